//! Unlucky primes and points, forced by making the primes tiny.

use rand::{RngExt, SeedableRng};
use ratlift::boxes::Matrix;
use ratlift::jobs::System;
use ratlift::{Expression, Options, Route};

use crate::Engine;
use crate::routes::Account;

#[test]
fn accidents_cost_attempts_and_never_the_answer() {
    let mut retries = 0;
    for seed in 0..40 {
        let random = &mut rand_chacha::ChaCha8Rng::seed_from_u64(seed);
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
        let solved = |options: &Options| format!("{:?}", system.solve::<Engine>(options).unwrap().rules());
        let expected = solved(&Options::new().route(Route::Exact));
        for route in [Route::Auto, Route::Residues] {
            let (options, account) =
                Account::of(Options::new().route(route).seed(seed).short_primes(4 + seed % 9));
            assert_eq!(solved(&options), expected, "seed {seed}");
            retries += account.retries();
        }
    }
    assert!(retries > 50, "only {retries} accidents were forced");
}
