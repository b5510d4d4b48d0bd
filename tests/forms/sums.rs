//! Collected coefficients, partial fractions and series.

use ratlift::forms::Part;
use ratlift::{Error, Int, Integer, Polynomial, RationalFunction};

use crate::support::planted::Planter;

on_each_engine!(
    collected_parts_add_up,
    partial_fractions_add_up,
    a_series_leaves_a_higher_power,
    known_forms,
    bad_requests
);

/// A function in one to three variables, with repeated poles.
fn any_function<I: Integer>(seed: u64) -> RationalFunction<I> {
    let (planter, variables) = (&mut Planter::new(seed), 1 + seed as usize % 3);
    let power =
        |_| planter.sparse::<I>(variables, 1 + seed as usize % 4, 2, 3).pow(1 + planter.below(3) / 2 * 2);
    let denominator: Polynomial<I> = (0..seed % 5 % 4).map(power).product();
    planter.sparse::<I>(variables, 4, 7, 5) / denominator
}

fn degree_in<I: Integer>(h: &RationalFunction<I>, x: usize) -> [u32; 2] {
    [h.numerator(), h.denominator()].map(|side| side.degrees()[x])
}

fn total<I: Integer>(parts: &[Part<I>], chosen: &[usize]) -> RationalFunction<I> {
    let whole = |part: &Part<I>| {
        assert!(
            !part.coefficient.is_zero() && chosen.iter().all(|&x| degree_in(&part.coefficient, x) == [0, 0])
        );
        let powers =
            chosen.iter().zip(&part.powers).map(|(&x, &power)| RationalFunction::variable(0, x).pow(power));
        powers.product::<RationalFunction<I>>() * &part.coefficient
    };
    parts.iter().map(whole).sum()
}

fn collected_parts_add_up<I: Integer>() {
    for seed in 0..120 {
        let h = any_function::<I>(seed);
        let chosen: Vec<usize> = (0..h.variables()).rev().filter(|&x| (seed / 5) >> x & 1 == 0).collect();
        let collected = h.collect(&chosen).unwrap();
        assert!(collected.numerator.is_sorted_by(|a, b| a.powers > b.powers), "seed {seed}");
        let mut whole = total(&collected.numerator, &chosen);
        if let Some(below) = &collected.denominator {
            let common = below.iter().fold(Polynomial::default(), |common, part| {
                common.gcd(part.coefficient.numerator()).unwrap()
            });
            assert!(below.len() > 1 && common.is_one(), "seed {seed}");
            whole /= total(below, &chosen);
        }
        assert_eq!(whole, h, "seed {seed}");
    }
}

/// These conditions leave only one decomposition.
fn partial_fractions_add_up<I: Integer>() {
    for seed in 0..120 {
        let h = any_function::<I>(seed);
        let x = seed as usize / 3 % h.variables();
        let parts = h.apart(x).unwrap();
        for (index, part) in parts.iter().enumerate() {
            let [above, below] = degree_in(&part.numerator, x);
            let is_proper =
                above < part.base.degrees()[x] && part.base.factor().unwrap().factors().len() == 1;
            assert!(below == 0 && (is_proper || (index, part.exponent) == (0, 0)), "seed {seed}");
            assert!(
                parts[..index].iter().all(|other| other.base != part.base || other.exponent < part.exponent)
            );
        }
        assert_eq!(
            parts.iter().map(|part| part.expand().unwrap()).sum::<RationalFunction<I>>(),
            h,
            "seed {seed}"
        );
    }
}

fn a_series_leaves_a_higher_power<I: Integer>() {
    for seed in 0..120 {
        let (h, order) = (any_function::<I>(seed), seed as i64 % 7 - 2);
        let x = seed as usize / 3 % h.variables();
        let parts = h.series(x, order).unwrap();
        assert!(
            parts.is_sorted_by(|a, b| a.powers < b.powers)
                && parts.iter().all(|part| part.powers[0] <= order)
        );
        let left = &h - total(&parts, &[x]);
        let lowest =
            |side: &Polynomial<I>| side.terms().map(|(row, _)| i64::from(row[x])).min().unwrap_or(i64::MAX);
        assert!(lowest(left.numerator()) - lowest(left.denominator()) > order, "seed {seed}");
    }
}

fn known_forms<I: Integer>() {
    let [x, a] = RationalFunction::<I>::generators();
    let fibonacci = (1 / (1 - &x - x.pow(2))).series(0, 90).unwrap();
    assert_eq!(fibonacci[90].coefficient, x.pow(0) * 4_660_046_610_375_530_309);
    assert_eq!((1 / (1 - x.pow(1 << 30))).series(0, 1 << 32).unwrap().len(), 5);
    assert_eq!((x.pow(3) + 1 / &x).series(0, i64::MAX).unwrap().len(), 2);
    assert_eq!((1 / &x).series(0, i64::MIN).unwrap(), []);

    let planted =
        [x.pow(2) / &a, 3 / (&x + &a).pow(3), (&a * &x + 1) / (&a - 1) / (x.pow(3) + &a * &x + 2).pow(2)];
    let parts = planted.iter().sum::<RationalFunction<I>>().apart(0).unwrap();
    assert_eq!(parts.iter().map(|part| part.expand().unwrap()).collect::<Vec<_>>(), planted);
    assert_eq!((x.pow(1 << 30) + x.pow(-1 << 30)).apart(0).unwrap().len(), 2);
    let zero = &x * Int::from(0);
    assert!(zero.apart(0).unwrap().is_empty() && zero.series(0, 3).unwrap().is_empty());
    assert_eq!(zero.collect(&[0]).unwrap().numerator, []);
}

fn bad_requests<I: Integer>() {
    let [x, _] = RationalFunction::<I>::generators();
    for error in [x.collect(&[2]).err(), x.collect(&[1, 1]).err(), x.apart(2).err(), x.series(2, 0).err()] {
        assert!(matches!(error, Some(Error::Invalid { .. })));
    }
    assert!(matches!((1 / (1 - &x)).series(0, i64::MAX), Err(Error::TooLarge { .. })));
    assert!(matches!((x.pow(1 << 30) / (&x + 2)).apart(0), Err(Error::TooLarge { .. })));
}
