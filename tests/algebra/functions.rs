//! The field of rational functions.

use num_traits::{Inv, One, Zero};
use ratlift::{Error, Fraction, Int, Integer, Polynomial, RationalFunction};

use crate::support::naive::times;
use crate::support::planted::Planter;

on_each_engine!(field_laws_hold, operands_mix, zero_is_no_divisor, a_long_sum_telescopes);

fn field_laws_hold<I: Integer>() {
    for seed in 0..120 {
        let planter = &mut Planter::new(seed);
        let factors = [(); 3].map(|()| planter.sparse::<I>(seed as usize % 4, 3, 2, 1 + seed % 70));
        let [a, b, c] = [(); 3].map(|()| planter.any_function(&factors));
        let ([f, g], [p, q]) = ([a.numerator(), a.denominator()], [b.numerator(), b.denominator()]);
        let quotient = |above, below| RationalFunction::new(above, below).unwrap();
        assert_eq!(&a + &b, quotient(times(f, q) + times(p, g), times(g, q)), "seed {seed}");
        assert_eq!(&a * &b, quotient(times(f, p), times(g, q)), "seed {seed}");
        assert_eq!(&a / &b, quotient(times(f, q), times(g, p)), "seed {seed}");
        assert_eq!((&a + &b) + &c, &c + (&b + &a), "seed {seed}");
        assert_eq!(&a * (&b - &c), &a * &b - &c * &a, "seed {seed}");
        assert_eq!((&a + &b) - &b, a, "seed {seed}");
        assert_eq!(a.pow(-2) * a.pow(3), a, "seed {seed}");
        assert_eq!(&a * RationalFunction::one() + RationalFunction::zero(), a, "seed {seed}");
        assert_eq!(&a + -&a, RationalFunction::constant(a.variables(), Int::zero()), "seed {seed}");
        assert!((&a * (&a).inv()).is_one() && a.pow(0).is_one(), "seed {seed}");
    }
}

fn operands_mix<I: Integer>() {
    let ([x, y], half) = (RationalFunction::<I>::generators(), "1/2".parse::<Fraction<I>>().unwrap());
    let (short, three) = (Polynomial::<I>::variable(1, 0), Int::<I>::from(3));
    let mut h = &x * &half + 1 / &y - &short;
    h *= &three;
    h /= half;
    h += short.clone() * 3;
    assert_eq!(h, 6 / y);
    assert_eq!(&short / (&short * &short) * &x, x.pow(0));
    let [u, v] = RationalFunction::<I>::generators();
    assert_eq!((1 / (&u - &v)).with_variables(2, &[1, 0]).unwrap(), -1 / (u - v));
}

fn zero_is_no_divisor<I: Integer>() {
    let [x] = RationalFunction::<I>::generators();
    let zero = &x * Int::from(0);
    assert!(matches!(x.checked_div(&zero), Err(Error::DivisionByZero { .. })));
    assert!(matches!(zero.checked_pow(-1), Err(Error::DivisionByZero { .. })));
    assert_eq!(zero.recip(), None);
    assert_eq!(&zero / (x + 1), zero);
}

fn a_long_sum_telescopes<I: Integer>() {
    let [x, y] = RationalFunction::<I>::generators();
    let terms = (0..101).map(|i| i * 37 % 101).map(|i| &y / ((&x + i * &y) * (&x + (i + 1) * &y)));
    assert_eq!(terms.sum::<RationalFunction<I>>(), 1 / &x - 1 / (&x + 101 * &y));
}
