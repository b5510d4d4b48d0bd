//! The cost of one probe, for the benchmark.

use std::sync::Arc;
use std::time::Instant;

use crate::linear::{Matrix, Solver};
use crate::tape::{Computation, Context, LANE_PRIME_BITS, Recorder, Replay, Scalings, Stop};
use crate::text::Equations;
use crate::{Error, Options};

/// For the tape of the `wanted` unknowns: its steps, and the nanoseconds of one step on one thread in
/// vectors and in their portable twin. This is no part of the stable interface.
#[doc(hidden)]
pub fn replay_costs(equations: &Equations, wanted: &[&str]) -> Result<(usize, [f64; 2]), Error> {
    const TIMED_STEPS: usize = 1 << 27;
    let (options, variables) = (Options::new().threads(1), equations.variables().len());
    let matrix = Matrix::of_cells(Arc::clone(&equations.graph), variables, &equations.rows, 0);
    let (context, columns) =
        (&mut Context::new(&options, 0), wanted.iter().flat_map(|name| equations.find(name)));
    let mut solver = Solver::new(
        &matrix,
        matrix.columns() - 1,
        columns.map(|column| column as u32).collect(),
        &[],
        context,
    )?;
    context.persist(|context| {
        solver.choose_rows(context)?;
        let mut recorder = Recorder::new(context.working_point(crate::tape::Domain::free(variables)));
        let outputs = solver.reduction()?.run(&mut recorder, context)?;
        let mut tape = recorder.finish(&outputs.iter().map(|output| output.1).collect::<Vec<_>>());
        Scalings::drop_from(&mut tape, context);
        let (field, steps) = (context.working_field(LANE_PRIME_BITS), tape.len().max(1));
        let count = (TIMED_STEPS / steps).clamp(1, 1 << 16).next_multiple_of(64);
        let points: Vec<u64> =
            (0..count * tape.variables()).map(|_| field.random_unit(&mut context.random)).collect();
        let time = |replay: Replay| {
            let once = |_| {
                let start = Instant::now();
                replay.values(std::slice::from_ref(&field), &points, count, &context.workers)?;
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
