//! Tests that gcds, factoring and the forms stop when they are cancelled, and say so.

use std::cell::Cell;

use rand::SeedableRng;

use super::Factored;
use crate::Error;
use crate::algebra::{Common, are_coprime_metered};
use crate::meter::Meter;
use crate::modular::Random;

type Int = crate::Int<crate::TestEngine>;
type Polynomial = crate::Polynomial<crate::TestEngine>;
type RationalFunction = crate::RationalFunction<crate::TestEngine>;

/// Runs `job` with a poll after every `interval` products, of which number `last` cancels. Returns the
/// result and the number of polls.
fn cancel_at<T>(
    interval: u64,
    last: u64,
    job: &dyn Fn(&Meter) -> Result<T, Error>,
) -> (Result<T, Error>, u64) {
    let polls = Cell::new(0);
    let poll = || {
        polls.set(polls.get() + 1);
        if polls.get() == last { Err(Error::Cancelled) } else { Ok(()) }
    };
    (job(&Meter::polling_every(interval, &poll)), polls.get())
}

/// Cancels `job` at its first and last steps and at many between, and returns its uncancelled result.
fn sweep<T>(job: &dyn Fn(&Meter) -> Result<T, Error>) -> T {
    let (whole, steps) = cancel_at(1, u64::MAX, job);
    for last in (1..=steps).filter(|&step| step < 20 || step + 20 > steps || step % (steps / 150 + 1) == 0) {
        let (result, polls) = cancel_at(1, last, job);
        assert!(matches!(result, Err(Error::Cancelled)) && polls == last, "step {last} of {steps}");
    }
    whole.unwrap()
}

/// `job` would take seconds at least. It must poll again and again, and stop when it is told to.
fn stops<T>(job: &dyn Fn(&Meter) -> Result<T, Error>) {
    let (result, polls) = cancel_at(1 << 20, 12, job);
    assert!(matches!(result, Err(Error::Cancelled)) && polls == 12, "{polls} polls");
}

/// A polynomial in `x` and `y` with this degree in each, and few terms without a pattern.
fn scattered(degree: u32, seed: u32) -> Polynomial {
    let power = |i: u32| (i + seed).wrapping_mul(2_654_435_761).rotate_left(i) % degree;
    let terms = (0..40).map(|i| ([power(i), power(i + 40)], Int::from(i + seed)));
    Polynomial::from_terms(2, terms.chain([([degree, degree], 1.into()), ([0, 0], 1.into())])).unwrap()
}

#[test]
fn a_gcd_is_cancelled_at_any_step() {
    let [x, y] = Polynomial::generators();
    let ones: Polynomial = (0..9).map(|i| x.pow(i) * y.pow(8 - i)).sum();
    let cases = [
        [&x - 3, &x + 4, x.pow(3) + 5],
        [x.pow(4) + y.pow(5), x.pow(5) - y.pow(4), &x * &y * Int::from(3).pow(200) + &x + 1],
        [&x + &y, &x - &y, (&x + &y + 1).pow(4)],
        // The middle terms of the first product cancel, so the exponents are read from logarithms.
        [(&x - &y) * (x.pow(20) + y.pow(20) + 1), (&x + &y).pow(21) + 1, ones],
    ];
    for [a, b, common] in cases {
        let (f, g) = (&a * &common, &b * &common);
        assert_eq!(sweep(&|meter| Common::metered(&f, &g, meter)).unwrap().divisor, common);
        assert_eq!(sweep(&|meter| RationalFunction::metered(f.clone(), g.clone(), meter)).numerator(), &a);
        assert!(sweep(&|meter| are_coprime_metered(&a, &b, &mut Random::seed_from_u64(1), meter)));
        assert_eq!(sweep(&|meter| f.div_exact_metered(&a, meter)), Some(common));
    }
}

#[test]
fn cancelled_factoring_is_never_taken_for_giving_up() {
    let [x, y, z] = Polynomial::generators();
    let cases = [
        vec![x.pow(4) - 10 * x.pow(2) + 1, x.pow(3) + 2 * &x + 2, 3 * &x - 7, x.pow(3) + 4 * &x + 2],
        vec![&x * &y * Int::from(3).pow(100) + z.pow(2) + 1, x.pow(2) + y.pow(2) - &z, &y + 1],
        // Terms cancel in this product, so the exponents are read from a second curve.
        vec![&x + &y + &z, &x + &y - &z, &x - &y + &z, x.pow(2) + &x * &y + y.pow(2)],
    ];
    for planted in cases {
        let product = planted.iter().product::<Polynomial>() * &planted[2];
        let factored = sweep(&|meter| Factored::metered(&product, meter));
        assert_eq!(factored.factors().len(), planted.len());
        assert!(
            factored.factors().iter().all(|each| each.is_irreducible && planted.contains(&each.polynomial))
        );
    }
}

#[test]
fn the_forms_are_cancelled_at_any_step() {
    let [x, a] = RationalFunction::generators();
    let summands = [&a / (&x - &a), 3 / (&x - &a).pow(2), (&x + 1) / (x.pow(2) + &a)];
    let sum: RationalFunction = summands.iter().sum();
    let parts = sweep(&|meter| sum.apart_metered(0, meter));
    assert_eq!(parts.iter().map(|part| part.expand().unwrap()).collect::<Vec<_>>(), summands);

    let (geometric, mixed) = (1 / (&a - &x), &x / (&a + 1) + 1 / (&a * &x));
    let series = sweep(&|meter| geometric.series_metered(0, 5, meter));
    assert!(series.into_iter().map(|part| part.coefficient).eq((1..=6).map(|power| a.pow(-power))));
    let collected = sweep(&|meter| mixed.collect_metered(&[0], meter)).numerator;
    assert!(collected.into_iter().map(|part| part.coefficient).eq([1 / (&a + 1), 1 / &a]));
}

#[test]
fn long_computations_stop() {
    let [x, y] = Polynomial::generators();
    let [f, g] = [1, 1000].map(|seed| scattered(50_000, seed));
    stops(&|meter| Common::metered(&f, &g, meter));
    stops(&|meter| RationalFunction::metered(f.clone(), g.clone(), meter));
    stops(&|meter| are_coprime_metered(&f, &g, &mut Random::seed_from_u64(1), meter));
    stops(&|meter| (x.pow(30_000_000) - 1).div_exact_metered(&(&x - 1), meter));
    stops(&|meter| Factored::metered(&(x.pow(1800) + &x + 2), meter));

    let steep = RationalFunction::of_coprime(x.pow(0), (x.pow(1800) + &x + 2) * (&x + &y));
    stops(&|meter| steep.apart_metered(0, meter));
    stops(&|meter| (1 / (1 - &x - &y * x.pow(2))).series_metered(0, 100_000, meter));
    let [f, g] = [f, g].map(|side| side.with_variables(3, &[0, 1]).unwrap());
    let mixed = RationalFunction::of_coprime(f * Polynomial::variable(3, 2) + 1, g);
    stops(&|meter| mixed.collect_metered(&[2], meter));
}
