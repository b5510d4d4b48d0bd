//! Unlucky primes and points, forced by making the primes tiny.

use rand::{RngExt, SeedableRng};

use super::System;
use super::planner::Planner;
use super::system::Solved;
use crate::engines::NumBigint;
use crate::linear::Matrix;
use crate::modular::Random;
use crate::{Expression, Options, Route};

#[test]
fn accidents_cost_attempts_and_never_the_answer() {
    let mut setbacks = 0;
    for seed in 0..40 {
        let random = &mut Random::seed_from_u64(seed);
        let (rows, [x, y]) = (random.random_range(2..6), [0, 1].map(Expression::variable));
        let mut entry = || match (random.random_range(0..6), random.random_range(-40..40_i64)) {
            (0, _) => Expression::from(0),
            (1, number) => number.into(),
            (2, number) => &x * number + &y,
            (3, number) => &y / (&x + number),
            (_, number) => &x * &y - number,
        };
        let cells: Vec<Vec<Expression>> =
            (0..rows).map(|_| (0..rows + 2).map(|_| entry()).collect()).collect();
        let system = System::new(Matrix::from_rows(2, cells).unwrap(), rows + 2).want([0, 1]);
        let shown = |solved: Solved<NumBigint>| -> Vec<_> {
            let parts = solved
                .into_iter()
                .flat_map(|(unknown, parts)| parts.into_iter().map(move |part| (unknown, part)));
            parts.map(|(unknown, (column, value))| (unknown, column, value.into_function())).collect()
        };
        let expected = shown(system.find(&Options::new().route(Route::Exact)).unwrap().values);
        for route in [Route::Auto, Route::Residues] {
            let options = Options::new().route(route).seed(seed);
            let found = Planner::with(&options, 2, |planner| {
                planner.context.short_primes = Some(4 + seed % 9);
                system.solve_by(planner).inspect(|_| setbacks += planner.context.setbacks)
            });
            assert_eq!(shown(found.unwrap()), expected, "seed {seed}");
        }
    }
    assert!(setbacks > 50, "only {setbacks} accidents were forced");
}
