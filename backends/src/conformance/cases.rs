//! The cases. Expected values come from machine words, identities or naive twins.

use std::panic::{AssertUnwindSafe, catch_unwind};

use num_traits::{Num, One, ToPrimitive, Zero};

use crate::euclid::close_convergent;
use crate::{Int, Integer};

const WORDS: [i64; 14] = [0, 1, -1, 2, -2, 3, 7, -7, -8, 10, -255, 1 << 32, i64::MAX, i64::MIN];

/// Edge values and irregular ones, of both signs, around limb edges and recursion thresholds.
fn samples<I: Integer>() -> Vec<Int<I>> {
    let mut values = vec![Int::zero()];
    for bits in [1, 63, 64, 65, 126, 127, 128, 253, 700, 3000] {
        let power = Int::<I>::one() << bits;
        values.extend([&power - 1, -&power, power + 1, Int::from(3).pow(bits), Int::from(-7).pow(bits / 3)]);
    }
    values
}

fn naive_gcd<I: Integer>(a: &Int<I>, b: &Int<I>) -> Int<I> {
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_zero() {
        (a, b) = (b.clone(), a % b);
    }
    a.abs()
}

pub fn agrees_with_words<I: Integer>() {
    for a in WORDS {
        let (x, a) = (Int::<I>::from(a), i128::from(a));
        assert_eq!(x.to_i128(), Some(a));
        assert_eq!(x.to_u128(), a.try_into().ok());
        assert_eq!(x.to_f64(), Some(a as f64));
        assert_eq!(-&x, Int::from(-a));
        assert_eq!(&x >> 1, Int::from(a >> 1), "a right shift floors");
        assert_eq!(&x >> 200, Int::from(a >> 127));
        assert_eq!(&x << 33, Int::from(a << 33));
        for b in WORDS {
            let (y, b) = (Int::<I>::from(b), i128::from(b));
            assert_eq!(x.cmp(&y), a.cmp(&b));
            assert_eq!([&x + &y, x.clone() + &y], [a + b; 2].map(Int::from));
            assert_eq!([&x - &y, x.clone() - &y], [a - b; 2].map(Int::from));
            assert_eq!(&x * &y, Int::from(a * b));
            if b != 0 {
                assert_eq!([&x / &y, &x % &y], [a / b, a % b].map(Int::from), "`/` and `%` truncate");
            }
            if b > 0 {
                assert_eq!(x.floor_div_rem(&y), (a.div_euclid(b).into(), a.rem_euclid(b).into()));
            }
        }
    }
}

pub fn limbs_round_trip<I: Integer>() {
    assert_eq!(Int::<I>::from_limbs(true, &[0, 0]), Int::zero());
    assert!(Int::<I>::from_limbs(true, &[]).limbs().is_empty());
    assert_eq!(*Int::<I>::from_limbs(true, &[5, 1, 0]).limbs(), [5, 1]);
    assert_eq!(Int::<I>::from_limbs(true, &[5, 1, 0]), Int::from(-(1_i128 << 64) - 5));
    for value in samples::<I>() {
        assert_eq!(Int::from_limbs(value.is_negative(), &value.limbs()), value);
    }
}

pub fn ring_laws<I: Integer>() {
    for a in &samples::<I>() {
        assert_eq!(a.pow(3), a * a * a);
        assert_eq!(a << 77 >> 77, *a);
        for b in &samples::<I>() {
            assert_eq!((a + b) * (a - b), a * a - b * b);
            assert_eq!([a.clone(), b.clone(), a.clone()].into_iter().product::<Int<I>>(), a * b * a);
            if !b.is_zero() {
                assert_eq!((a * b).div_exact(b), *a);
                let divisor = b.clone().abs();
                let (quotient, remainder) = a.floor_div_rem(&divisor);
                assert!(!remainder.is_negative() && remainder < divisor);
                assert_eq!(quotient * divisor + remainder, *a);
            }
        }
    }
}

pub fn zero_divisors_panic<I: Integer>() {
    let (one, zero) = (Int::<I>::one(), Int::<I>::zero());
    assert!(catch_unwind(AssertUnwindSafe(|| &one / &zero)).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| one.div_exact(&zero))).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| one.floor_div_rem(&-&one))).is_err());
}

pub fn bit_lengths<I: Integer>() {
    assert_eq!([0, 1, -8, 7].map(|word| Int::<I>::from(word).bits()), [0, 1, 4, 3]);
    assert_eq!([0, 1, -8].map(|word| Int::<I>::from(word).trailing_zeros()), [None, Some(0), Some(3)]);
    if cfg!(target_pointer_width = "64") {
        // Half a gigabyte: the smallest value whose bit counts overflow 32 bits.
        let huge = Int::<I>::one() << (1 << 32);
        assert_eq!((huge.bits(), huge.trailing_zeros()), ((1 << 32) + 1, Some(1 << 32)));
    }
}

pub fn gcd<I: Integer>() {
    let common = Int::<I>::from(11).pow(40);
    for a in &samples::<I>() {
        for b in &samples::<I>() {
            let expected = naive_gcd(a, b);
            assert_eq!(a.gcd(b), expected);
            assert_eq!((a * &common).gcd(&(b * &common)), expected * &common);
        }
    }
    // gcd(x^m − 1, x^n − 1) = x^gcd(m, n) − 1, and powers of distinct primes are coprime.
    let power = |base: i32, exponent| Int::<I>::from(base).pow(exponent);
    assert_eq!((power(3, 70_000) - 1).gcd(&(power(3, 49_000) - 1)), power(3, 7_000) - 1);
    assert_eq!((power(3, 60_000) * &common).gcd(&(power(5, 41_000) * &common)), common);
}

pub fn convergents<I: Integer>() {
    // The numerator and denominator of the continued fraction [0; quotients].
    let fraction = |quotients: &[u64]| {
        let fold = |(p, q): (Int<I>, Int<I>), &quotient| (q.clone(), q * Int::from(quotient) + p);
        quotients.iter().rev().fold((Int::zero(), Int::one()), fold)
    };
    let small = |count: u64| (0..count).map(|i| 2 + i * i % 11).collect::<Vec<_>>();
    for (before, after) in [(1, 0), (2, 1), (9, 3), (3, 200), (200, 3), (61, 60), (900, 900)] {
        let (numerator, denominator) = fraction(&[small(before), vec![1 << 43], small(after)].concat());
        assert_eq!(close_convergent(&-numerator, &denominator, 40), Some(fraction(&small(before)).1));
    }
    let (numerator, denominator) = fraction(&small(999));
    assert_eq!(close_convergent(&numerator, &denominator, 8), None);
}

pub fn factors<I: Integer>() {
    let (six, rest) = (Int::<I>::from(6), Int::<I>::from(-35));
    for count in [0, 1, 2, 3, 64, 1001] {
        assert_eq!((six.pow(count) * &rest).remove_factor(&six), (rest.clone(), count));
    }
    for factor in [1, 0, -1] {
        assert_eq!(rest.remove_factor(&factor.into()), (rest.clone(), 0));
    }
    assert_eq!(Int::zero().remove_factor(&six), (Int::zero(), 0));
}

pub fn strict_grammar<I: Integer>() {
    for (text, value) in [("+5", 5), ("-0", 0), ("007", 7), ("-12", -12)] {
        assert_eq!(text.parse(), Ok(Int::<I>::from(value)));
    }
    for text in ["", "-", "+-5", "--5", "0x1f", "1_0", "1_", " 5", "5\n", "1 2", "1.0", "٣"] {
        assert!(text.parse::<Int<I>>().is_err(), "{text:?}");
        assert!(Int::<I>::from_str_radix(text, 16).is_err(), "{text:?}");
    }
}

pub fn text<I: Integer>() {
    assert_eq!(format!("{0:x} {0:#x} {0:>6}", Int::<I>::from(-255)), "-ff -0xff   -255");
    for digits in [1, 17, 18, 19, 36, 37, 5000] {
        let nines = Int::<I>::from(10).pow(digits) - 1;
        assert_eq!(nines.to_string(), "9".repeat(digits as usize));
        assert_eq!(
            Int::from_str_radix(&"6".repeat(digits as usize), 7),
            Ok(Int::<I>::from(7).pow(digits) - 1)
        );
    }
    for value in samples::<I>() {
        assert_eq!(value.to_string().parse().as_ref(), Ok(&value));
        assert_eq!(Int::from_str_radix(&format!("{value:x}"), 16), Ok(value));
    }
}
