//! The scheduler: the only code that knows of more than one route.
//!
//! The first route that knows its cost is the *leader*. Some of the others win by far on one job and lose
//! by far on the next, and which it is shows only on the way. So whenever the leader's forecast changes, each
//! of those *rivals* may spend a share of it, and the first route to finish wins. The job then takes at most a
//! small multiple of what the best route takes.
//!
//! A long job whose outputs have little in common is halved, and each half gets a race of its own.
//!
//! If no route leads, the rivals get growing turns up to a fixed limit, and then one last turn.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::costs::Work;
use crate::probe::check_variables_together;
use crate::problem::{Found, Problem};
use crate::routes::{self, Forecast, Share, Started, Turn};
use crate::session::{Session, Stop};
use crate::{Error, Integer, Refusal, Route};

/// The share of the leader's forecast that a rival may spend. A user's box has fewer routes to share among.
const RIVAL_SHARE: f64 = 0.25;
const EXTERNAL_RIVAL_SHARE: f64 = 0.5;

/// A rival that restarts gets its first turn once it may spend this long, and each later one once it may
/// spend so many times as much as before.
const FIRST_RESTART_NANOSECONDS: f64 = 5e6;
const RESTART_GROWTH: f64 = 6.0;

/// The rivals that restart win on sparse answers, and those are rare in a few variables. So each variable
/// short of this many lowers their share, down to a third.
const FULL_SHARE_VARIABLES: usize = 7;

/// With no leader, the rivals take turns until each may spend about the first of these times. One that can
/// pause then goes on while it promises to end within the second.
const LAST_ALLOWANCE_NANOSECONDS: f64 = 1e10;
const LAST_HORIZON_NANOSECONDS: f64 = 3e11;

/// A job with a journal should lose little if it is killed, so work that the journal cannot keep gets no
/// longer turn than this while another route is in reach.
const UNJOURNALED_NANOSECONDS: f64 = 3e9;

/// Outputs are parted only once the job is forecast to take this long, and if that repeats at most this share
/// of the tape.
const LEAST_PARTED_NANOSECONDS: f64 = 2e9;
const MOST_SHARED_WORK: f64 = 0.1;

const UNLIMITED: Share = Share { allowance: f64::INFINITY, horizon: f64::INFINITY };

/// `Break` once a route has won.
type Flow<I> = Result<ControlFlow<Found<I>>, Stop>;

/// Returns from the function if a route has won.
macro_rules! unless_won {
    ($flow:expr) => {
        if let Break(found) = $flow? {
            return Ok(Break(found));
        }
    };
}

/// How much a route's refusal says about the job. The user is shown the one that says most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Weight {
    OfLimitedTurn,
    OfUnlimitedTurn,
    OfAnswer,
    Hopeless,
}

struct Scheduler<'a, 's, 'c, I: Integer> {
    problem: &'a Problem<'a>,
    session: &'s mut Session<'c>,
    /// A route that has given up leaves its place empty.
    routes: Vec<Option<Started<'a, I>>>,
    /// What the rivals that restart were last allowed.
    restart_allowance: f64,
    /// The forecast when `--explain` last showed a round. It skips rounds until that has doubled.
    shown_forecast: f64,
    has_tried_halves: bool,
    /// The refusal that says most, and how many there have been.
    refusal: Option<(Weight, Error)>,
    refusals: usize,
}

/// The outputs of `problem`, from whichever route finds them first. They are not yet checked.
pub(super) fn run<I: Integer>(problem: &Problem, session: &mut Session) -> Result<Found<I>, Stop> {
    let routes = routes::start_all(problem, session).into_iter().map(Some).collect();
    let restart_allowance = FIRST_RESTART_NANOSECONDS / RESTART_GROWTH;
    let mut scheduler = Scheduler {
        problem,
        session,
        routes,
        restart_allowance,
        shown_forecast: 0.0,
        has_tried_halves: false,
        refusal: None,
        refusals: 0,
    };
    match (scheduler.run()?, scheduler.refusal) {
        (Break(found), _) => Ok(found),
        (Continue(()), Some((_, refusal))) => Err(refusal.into()),
        (Continue(()), None) => Err(Error::invalid("the route that was chosen cannot do this job").into()),
    }
}

impl<I: Integer> Scheduler<'_, '_, '_, I> {
    fn run(&mut self) -> Flow<I> {
        loop {
            let goes_first = |route: &Option<Started<I>>| {
                route.as_ref().is_some_and(|(_, runner)| runner.goes_first(self.session))
            };
            if let Some(first) = self.routes.iter().position(goes_first) {
                unless_won!(self.turn(first, UNLIMITED, false));
                continue;
            } else if self.problem.is_zero(self.session)? {
                return Ok(Break(Found::new(Vec::new(), Vec::new())));
            }
            check_variables_together(self.problem.domain.variables)?;
            let Some((leader, forecast)) = self.leader()? else { return self.without_leader() };
            match forecast {
                // A rival that finishes within the floor is surely the better, so it may spend all of that.
                Forecast::AtLeast(floor) => unless_won!(self.round(Some(leader), floor, floor, false)),
                Forecast::About(forecast) => {
                    let share = if self.problem.has_tape() { RIVAL_SHARE } else { EXTERNAL_RIVAL_SHARE };
                    let may_restart = share * forecast >= RESTART_GROWTH * self.restart_allowance;
                    unless_won!(self.round(Some(leader), share * forecast, forecast, may_restart));
                    if forecast >= LEAST_PARTED_NANOSECONDS {
                        unless_won!(self.in_halves());
                    }
                }
            }
            unless_won!(self.turn(leader, UNLIMITED, false));
        }
    }

    fn leader(&mut self) -> Result<Option<(usize, Forecast)>, Stop> {
        for (index, route) in self.routes.iter().enumerate() {
            if let Some((_, runner)) = route
                && let Some(forecast) = runner.forecast(self.session)?
            {
                return Ok(Some((index, forecast)));
            }
        }
        Ok(None)
    }

    /// Gives each rival of `leader` a turn within `allowance`, against a `forecast` of the whole job.
    fn round(&mut self, leader: Option<usize>, allowance: f64, forecast: f64, may_restart: bool) -> Flow<I> {
        let is_shown = forecast > 2.0 * self.shown_forecast || leader.is_none();
        if is_shown {
            self.shown_forecast = forecast;
            if let Some((profile, _)) = leader.and_then(|leader| self.routes[leader].as_ref()) {
                self.session.explain(format_args!("route {}: forecasts {}", profile.name, Work(forecast)));
            }
        }
        // The routes that restart all read digits, so they tend to win or lose together. Each after the first
        // gets only a share of what the one before it had.
        let mut restarted = allowance;
        if leader.is_some() && may_restart && self.problem.has_tape() {
            let variables = self.problem.source(self.session)?.variables();
            restarted /= FULL_SHARE_VARIABLES.saturating_sub(variables).clamp(1, 3) as f64;
        }
        for index in (0..self.routes.len()).filter(|&index| Some(index) != leader) {
            let Some((profile, runner)) = &self.routes[index] else { continue };
            let mut share = Share { allowance, horizon: forecast };
            if profile.restarts {
                (share.allowance, restarted) = (restarted, RIVAL_SHARE * restarted);
            }
            if !profile.is_journaled && self.session.journal.residues().is_some() {
                share.allowance = share.allowance.min(UNJOURNALED_NANOSECONDS);
            }
            if (may_restart || !profile.restarts) && runner.may_win(share, self.session)? {
                self.restart_allowance = if profile.restarts { allowance } else { self.restart_allowance };
                unless_won!(self.turn(index, share, is_shown || profile.restarts));
            }
        }
        Ok(Continue(()))
    }

    /// If the first and the second half of the outputs have hardly a step in common, gives each a race of its own,
    /// since they may need different routes. This is tried once.
    fn in_halves(&mut self) -> Flow<I> {
        let may_part = self.problem.may_have_many_outputs() && self.session.route() == Route::Auto;
        if std::mem::replace(&mut self.has_tried_halves, true)
            || !may_part
            || self.session.options.only_route.is_some()
        {
            return Ok(Continue(()));
        }
        let (problem, tape) = (self.problem, self.problem.tape(self.session)?);
        let all: Vec<u32> = (0..tape.outputs() as u32).collect();
        let (first, second) = all.split_at(all.len() / 2);
        let (both, alone) =
            (tape.growing_work([first, second].into_iter()), tape.growing_work([second].into_iter())[0]);
        if first.is_empty() || (both[0] + alone) as f64 > (1.0 + MOST_SHARED_WORK) * both[1] as f64 {
            return Ok(Continue(()));
        }
        self.session.explain(format_args!(
            "halves: {} and {} outputs share few steps",
            first.len(),
            second.len()
        ));
        self.routes.clear();
        let parts = [0..first.len(), first.len()..all.len()].into_iter().map(|outputs| tape.part(outputs));
        problem
            .by_parts(&mut parts.map(|(tape, places)| (tape, places.into())), &run, self.session)
            .map(Break)
    }

    fn without_leader(&mut self) -> Flow<I> {
        let mut allowance = self.restart_allowance;
        // Taking turns serves no purpose once the first route that is left would go on without limit anyway.
        while allowance < self.last_allowance() && !self.first_is_last_resort()? {
            allowance = (RESTART_GROWTH * allowance).min(LAST_ALLOWANCE_NANOSECONDS);
            unless_won!(self.round(None, allowance, allowance / RIVAL_SHARE, true));
            if allowance >= RIVAL_SHARE * LEAST_PARTED_NANOSECONDS {
                unless_won!(self.in_halves());
            }
        }
        for index in 0..self.routes.len() {
            if self.is_last_resort(index)? {
                // If it refuses, the later ones would only take longer to do so.
                let earlier = self.refusals;
                unless_won!(self.turn(index, UNLIMITED, true));
                if self.refusals > earlier {
                    break;
                }
            } else if self.routes[index].as_ref().is_some_and(|(profile, _)| !profile.restarts) {
                unless_won!(self.turn(index, Share { horizon: LAST_HORIZON_NANOSECONDS, ..UNLIMITED }, true));
            }
        }
        Ok(Continue(()))
    }

    fn is_hopeless(&self) -> bool {
        matches!(self.refusal, Some((Weight::Hopeless, _)))
    }

    /// The allowance past which the rivals get no further round.
    fn last_allowance(&self) -> f64 {
        LAST_ALLOWANCE_NANOSECONDS / if self.is_hopeless() { RESTART_GROWTH.powi(2) } else { 2.0 }
    }

    fn first_is_last_resort(&mut self) -> Result<bool, Stop> {
        self.routes.iter().position(Option::is_some).map_or(Ok(true), |first| self.is_last_resort(first))
    }

    /// Whether this route may run with no limit on time. One that the user has forced always may.
    fn is_last_resort(&mut self, index: usize) -> Result<bool, Stop> {
        let is_forced = self.session.route() != Route::Auto || self.session.options.only_route.is_some();
        match &self.routes[index] {
            Some((_, runner)) if !self.is_hopeless() => Ok(is_forced || runner.is_last_resort(self.session)?),
            _ => Ok(false),
        }
    }

    fn keep_only_last_resorts(&mut self) -> Result<(), Stop> {
        for index in 0..self.routes.len() {
            if !self.is_last_resort(index)? {
                self.routes[index] = None;
            }
        }
        Ok(())
    }

    /// Lets one route work. `--explain` tells of a pause only if it `is_shown`.
    fn turn(&mut self, index: usize, share: Share, is_shown: bool) -> Flow<I> {
        let Some((profile, runner)) = &mut self.routes[index] else { return Ok(Continue(())) };
        let (turn, name, spent) = (runner.advance(share, self.session)?, profile.name, Work(runner.spent()));
        let refusal = match turn {
            Turn::Done(found) => {
                self.session.explain(format_args!("route {name}: done after {spent}"));
                self.session.explain(format_args!("winner: {name}"));
                return Ok(Break(found));
            }
            Turn::Paused => {
                if is_shown {
                    self.session.explain(format_args!("route {name}: paused after {spent}"));
                }
                return Ok(Continue(()));
            }
            Turn::Hopeless(error) => Some((Weight::Hopeless, error)),
            Turn::Oversized(error) => {
                self.keep_only_last_resorts()?;
                Some((Weight::OfAnswer, error))
            }
            Turn::Unable(error) => error.map(|error| (weight_of(&error, share), error)),
        };
        self.routes[index] = None;
        self.note(name, refusal);
        Ok(Continue(()))
    }

    /// Takes note that the route `name` has given up.
    fn note(&mut self, name: &str, refusal: Option<(Weight, Error)>) {
        let Some((weight, error)) = refusal else {
            return self.session.explain(format_args!("route {name}: does not apply"));
        };
        self.session.explain(format_args!("route {name}: gives up, since {error}"));
        self.refusals += 1;
        if self.refusal.as_ref().is_none_or(|(earlier, _)| weight >= *earlier) {
            self.refusal = Some((weight, error));
        }
    }
}

fn weight_of(error: &Error, share: Share) -> Weight {
    match error {
        // A forecast of the answer tells the user more than the size of a value on the way does.
        Error::TooLarge { refusal: Refusal::Answer, .. } => Weight::OfAnswer,
        _ if share.horizon.is_infinite() => Weight::OfUnlimitedTurn,
        _ => Weight::OfLimitedTurn,
    }
}
