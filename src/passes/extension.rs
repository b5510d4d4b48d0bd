//! An answer in an algebraic extension. Its coordinates in the power basis are rational functions of the free
//! variables, so any route can find them.
//!
//! Coordinates are unique, so the form is canonical. No root is left in a denominator, and none has a power
//! as high as the degree of its relation.
//!
//! A cosine and its sine are found as free variables, and reduced afterwards. Only an angle in which the sides then hide a
//! common factor is found again, by the tangent of its half.

use super::half_angles::to_whole_angles;
use super::{Outcome, Rest, circles};
use crate::algebra::{Common, Product};
use crate::meter::Meter;
use crate::options::Form;
use crate::probe::check_variables_together;
use crate::problem::{Output, Problem};
use crate::session::{Session, Stop};
use crate::tape::{Coordinates, Domain, Tape, Tower};
use crate::{Error, Int, Integer, Polynomial, RationalFunction};

/// Divisors often hide a common factor, and a tangent saves a variable. But each tangent multiplies the terms, and the
/// way back from one is cubic in its degree. So the work starts with tangents only within these limits.
const MOST_TANGENTS: usize = 2;
const HIGHEST_TANGENT_DEGREE: f64 = 100.0;

type Circle = [usize; 2];

pub(super) fn run<I: Integer>(problem: &Problem, rest: Rest<I>, session: &mut Session) -> Outcome<I> {
    let Some(tower) = &problem.domain.tower else { return Ok(None) };
    check_variables_together(problem.domain.variables)?;
    // Each division brings a norm, which is far larger than its divisor.
    let tape = problem.tape_with_fewest_divisions(session)?;
    let mut halved =
        Tower { circles: first_halved(tape, tower, session), relations: tower.relations.clone() };
    loop {
        let (degree, angles, tangents) = (tower.degree(), tower.circles.len(), halved.circles.len());
        session.explain(format_args!(
            "pass extension: degree {degree}, with {angles} angles, {tangents} of them by tangents"
        ));
        match attempt(problem, Coordinates { tape, tower: &halved }, &tower.circles, rest, session)? {
            Ok(outputs) => return problem.placed(outputs).map(Some),
            Err(more) => halved.circles.extend(more),
        }
        halved.circles.sort_unstable();
    }
}

/// The angles that are taken by the tangents of their halves from the start.
fn first_halved(tape: &Tape, tower: &Tower, session: &Session) -> Vec<Circle> {
    // A journal of exact probes holds the values of one box, and the paper's bounds are on one function.
    if session.journal.is_exact() || session.options.method.takes_bounds() || tower.circles.is_empty() {
        return tower.circles.clone();
    }
    let below = tape.in_divisors();
    let is_below = |circle: &Circle| circle.iter().any(|x| below.binary_search(x).is_ok());
    let halved: Vec<Circle> = tower.circles.iter().copied().filter(is_below).collect();
    if halved.len() <= MOST_TANGENTS && tape.highest_powers()[0] <= HIGHEST_TANGENT_DEGREE {
        halved
    } else {
        Vec::new()
    }
}

/// The outputs, by way of these `coordinates`, or else those of `all` angles that need their tangents too.
fn attempt<I: Integer>(
    problem: &Problem,
    coordinates: Coordinates,
    all: &[Circle],
    rest: Rest<I>,
    session: &mut Session,
) -> Result<Result<Vec<Output<I>>, Vec<Circle>>, Stop> {
    let (tower, variables) = (coordinates.tower, problem.domain.variables);
    let whole: Vec<Circle> = all.iter().copied().filter(|circle| !tower.circles.contains(circle)).collect();
    let is_factored = problem.form.is_factored && all.is_empty();
    let free = problem.derived(&coordinates, Form { is_factored, ..Form::default() });
    // Release 0.1.0 read `%i` as a free variable, so what it journaled for such a job is of no use here.
    if session.journal.is_exact() && tower.is_imaginary_unit_alone() {
        let mut black_box = free.tape(session)?.clone();
        session.set_aside_outdated_journal::<I>(&mut black_box)?;
    }
    let (mut cells, degree) = (rest(&free, session)?.into_cells(), tower.degree() as u64);
    let on_circles =
        Domain { variables, tower: Tower { circles: whole.clone(), relations: Vec::new() }.shared() };
    let at = (!whole.is_empty()).then(|| on_circles.trial_point(session));
    let poll = session.reporter.poll();
    let (meter, mut outputs, mut hiding) = (Meter::new(&poll), Vec::new(), Vec::new());
    for parts in cells.chunk_by_mut(|a, b| a.0 / degree == b.0 / degree) {
        // A product that only has roots in front of it need not be multiplied out.
        if let [(position, Output(terms))] = &*parts
            && let [term] = &terms[..]
            && is_factored
        {
            let mut product = term.product.clone();
            product.include(on_basis(&Polynomial::constant(variables, 1.into()), *position, tower), 1)?;
            outputs.push(product.into());
            continue;
        }
        let function = |(position, Output(terms)): &mut (u64, Output<I>)| {
            Ok((*position, Output(std::mem::take(terms)).into_function(variables, &meter)?))
        };
        let mut sides =
            over_basis(&parts.iter_mut().map(function).collect::<Result<Vec<_>, Error>>()?, tower, &meter)?;
        if let Some(at) = &at {
            sides = on_circles_alone(sides, &whole, session, &meter)?;
            let hides = |circle: &&Circle| {
                !hiding.contains(*circle) && !circles::are_coprime([&sides.0, &sides.1], **circle, at)
            };
            let more: Vec<Circle> = whole.iter().filter(hides).copied().collect();
            hiding.extend(more);
        }
        if hiding.is_empty() {
            let (above, below) = to_whole_angles(sides, &tower.circles, session, &meter)?;
            outputs.push(Product::from(RationalFunction::of_coprime(above, below)).into());
        }
    }
    Ok(if hiding.is_empty() { Ok(outputs) } else { Err(hiding) })
}

/// Coprime `sides`, reduced on these circles, and without the common factor that this may bring out.
fn on_circles_alone<I: Integer>(
    (mut above, mut below): (Polynomial<I>, Polynomial<I>),
    whole: &[Circle],
    session: &Session,
    meter: &Meter,
) -> Result<(Polynomial<I>, Polynomial<I>), Stop> {
    if whole.iter().all(|&[_, sine]| above.degrees()[sine] < 2 && below.degrees()[sine] < 2) {
        return Ok((above, below));
    }
    for &circle in whole {
        (above, below) = (
            circles::reduced(above, circle, session, meter)?,
            circles::reduced(below, circle, session, meter)?,
        );
    }
    if above.is_zero() || below.is_zero() {
        return Err(Stop::Unlucky);
    }
    let function = RationalFunction::metered(above, below, meter)?;
    Ok((function.numerator().clone(), function.denominator().clone()))
}

/// `polynomial` times the powers of the roots that the coordinate at `position` multiplies.
fn on_basis<I: Integer>(polynomial: &Polynomial<I>, position: u64, tower: &Tower) -> Polynomial<I> {
    polynomial.map_exponents(polynomial.variables(), |old, new| {
        new.copy_from_slice(old);
        tower.relations.iter().fold(position as usize, |digits, relation| {
            new[relation.variable] = (digits % relation.lower.len()) as u32;
            digits / relation.lower.len()
        });
    })
}

/// The numerator and the denominator of the element with these coordinates. They are coprime, since the
/// coordinates are in lowest terms and each multiplies other powers of the roots.
fn over_basis<I: Integer>(
    coordinates: &[(u64, RationalFunction<I>)],
    tower: &Tower,
    meter: &Meter,
) -> Result<(Polynomial<I>, Polynomial<I>), Error> {
    let variables = coordinates[0].1.variables();
    let [mut above, mut below] = [0, 1].map(|number| Polynomial::constant(variables, Int::from(number)));
    for (position, coordinate) in coordinates {
        let part = on_basis(coordinate.numerator(), *position, tower);
        let other = coordinate.denominator();
        if *other == below {
            above = &above + &part;
            continue;
        }
        let common = Common::metered(&below, other, meter)?;
        let [own, new] = common.map_or_else(|| [below.clone(), other.clone()], |common| common.cofactors);
        above = &above.mul_metered(&new, meter)? + &part.mul_metered(&own, meter)?;
        below = below.mul_metered(&new, meter)?;
    }
    Ok((above, below))
}
