//! The cost of one probe, for the benchmark.

use std::sync::Arc;
use std::time::Instant;

use crate::linear::{Matrix, Solver};
use crate::options::Form;
use crate::problem::Problem;
use crate::session::{Session, Stop};
use crate::tape::{LANE_PRIME_BITS, Replay, Scalings};
use crate::text::Equations;
use crate::{Error, Options};

/// For the tape of the `wanted` unknowns: its steps, and the nanoseconds of one step on one thread in
/// vectors and in their portable twin. This is no part of the stable interface.
#[doc(hidden)]
pub fn replay_costs(equations: &Equations, wanted: &[&str]) -> Result<(usize, [f64; 2]), Error> {
    const TIMED_STEPS: usize = 1 << 27;
    let (options, variables) = (Options::new().threads(1), equations.variables().len());
    let matrix = Matrix::of_cells(Arc::clone(&equations.graph), variables, &equations.rows, 0);
    let (session, columns) =
        (&mut Session::new(&options), wanted.iter().flat_map(|name| equations.find(name)));
    let mut solver = Solver::new(
        &matrix,
        matrix.columns() - 1,
        columns.map(|column| column as u32).collect(),
        &[],
        session,
    )?;
    session.retry(|session| {
        solver.choose_rows(session)?;
        let mut tape =
            Arc::new(Problem::new(solver.reduction()?, None, Form::default()).tape(session)?.clone());
        Scalings::drop_from(&mut tape, session);
        let (field, steps) = (session.working_field(LANE_PRIME_BITS), tape.len().max(1));
        let count = (TIMED_STEPS / steps).clamp(1, 1 << 16).next_multiple_of(64);
        let points: Vec<u64> =
            (0..count * tape.variables()).map(|_| field.random_unit(&mut session.random)).collect();
        let time = |replay: Replay| {
            let once = |_| {
                let start = Instant::now();
                replay.values(std::slice::from_ref(&field), &points, count, &session.workers)?;
                Some(start.elapsed())
            };
            Ok::<_, Stop>(
                (0..3).map(once).min().flatten().ok_or(Stop::Unlucky)?.as_nanos() as f64
                    / (count * steps) as f64,
            )
        };
        Ok((steps, [time(Replay::of(&tape))?, time(Replay::of(&tape).portable())?]))
    })
}
