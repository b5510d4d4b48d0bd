//! Fractions as a field, and as numbers that are ordered, hashed, read and rounded.

use std::hash::{BuildHasher, RandomState};

use num_traits::{FromPrimitive, Inv, Num, One, Signed, ToPrimitive, Zero};
use rand::RngExt;
use ratlift::{Error, Fraction, Int, Integer};

use crate::support::planted::Planter;

on_each_engine!(
    field_laws_hold,
    order_hash_and_text_agree,
    doubles_are_rounded_correctly,
    literal_cases,
    a_borrowed_operand_is_still_inferred
);

fn field_laws_hold<I: Integer>() {
    for seed in 0..1000 {
        let planter = &mut Planter::new(seed);
        let [a, b, c] = [1, 2, 4].map(|bit| {
            let fraction = planter.any_fraction::<I>();
            if seed & bit == 0 { fraction.reduced() } else { fraction }
        });
        let ((p, q), (r, s)) = (a.clone().into_parts(), b.clone().into_parts());
        // The parts are compared, since `==` would forgive a result that is not in lowest terms.
        let check = |found: Option<Fraction<I>>, above: Int<I>, below: Int<I>| {
            let expected = Fraction::new(above, below).map(Fraction::reduced);
            assert_eq!(found.map(Fraction::into_parts), expected.map(Fraction::into_parts), "seed {seed}");
        };
        check(Some(&a + &b), &p * &s + &r * &q, &q * &s);
        check(Some(&a - &b), &p * &s - &r * &q, &q * &s);
        check(Some(&a + -&a), Int::zero(), Int::one());
        check(Some(&a * &b), &p * &r, &q * &s);
        check(a.checked_div(&b), &p * &s, &q * &r);
        check(a.checked_pow(-3).ok(), q.pow(3), p.pow(3));
        assert_eq!(&a * (&b + &c), &c * &a + &a * &b, "seed {seed}");
        assert_eq!([&a, &b, &c].into_iter().sum::<Fraction<I>>(), &a + (&b + &c), "seed {seed}");
        assert_eq!([&a, &b, &c].into_iter().product::<Fraction<I>>(), &a * (&b * &c), "seed {seed}");
        assert!(a.is_zero() || (&a * (&a).inv()).is_one(), "seed {seed}");
    }
}

fn order_hash_and_text_agree<I: Integer>() {
    let hasher = RandomState::new();
    for seed in 0..500 {
        let planter = &mut Planter::new(seed);
        let [a, b] = [(); 2].map(|()| planter.any_fraction::<I>());
        assert_eq!(a.cmp(&b), (&a - &b).numerator().cmp(&Int::zero()), "seed {seed}");
        assert_eq!(hasher.hash_one(&a) == hasher.hash_one(&b), a == b, "seed {seed}");
        assert_eq!(hasher.hash_one(&a), hasher.hash_one(a.clone().reduced()), "seed {seed}");
        assert_eq!(a.to_string().parse::<Fraction<I>>().unwrap(), a, "seed {seed}");
    }
}

/// The machine's division of two doubles is rounded correctly, down to zero and up to infinity.
fn doubles_are_rounded_correctly<I: Integer>() {
    let planter = &mut Planter::new(1);
    let mut pairs =
        vec![[5e-324, 2.0], [1.5e-323, 2.0], [5e-324, 1.9], [f64::MAX, 1.0], [f64::MAX, 0.99], [0.0, 3.0]];
    pairs.extend((0..3000).map(|_| [(); 2].map(|()| f64::from_bits(planter.0.random()))));
    for [a, b] in pairs.into_iter().filter(|pair| pair.iter().all(|x| x.is_finite())) {
        let [p, q] = [a, b].map(|x| Fraction::<I>::from_f64(x).unwrap());
        assert_eq!((p.to_f64(), (p / q).to_f64()), (Some(a), Some(a / b)), "{a:e} / {b:e}");
    }
    assert!([f64::NAN, f64::INFINITY].iter().all(|&x| Fraction::<I>::from_f64(x).is_none()));
}

fn literal_cases<I: Integer>() {
    let read = |text: &str| text.parse::<Fraction<I>>();
    let q = read("14/-4").unwrap();
    assert_eq!((q.to_string(), q.to_i64(), q.to_u64()), ("-7/2".to_owned(), Some(-3), None));
    assert_eq!([&q % read("2").unwrap(), q.abs(), q.signum()].map(|x| x.to_string()), ["-3/2", "7/2", "-1"]);
    assert_eq!(Fraction::<I>::from_str_radix("-ff/a", 16).unwrap().to_string(), "-51/2");
    assert!(["", "1/", "/2", "1/2/3", "0.5", " 1", "x"].iter().all(|text| read(text).is_err()));
    assert!(matches!(read("1/0"), Err(Error::DivisionByZero { .. })));
    assert!(matches!(q.checked_pow(i64::MIN), Err(Error::TooLarge { .. })));
    assert_eq!(read("-1").unwrap().pow(i64::MAX).to_string(), "-1");

    let mut mixed = 2 * &q + Int::from(1) / q.clone() - 1;
    mixed *= 7;
    mixed /= &Int::from(2);
    assert_eq!(mixed.to_string(), "-29");
}

/// These compile only while each left operand takes one kind of borrowed right operand.
fn a_borrowed_operand_is_still_inferred<I: Integer>() {
    let (seven, two) = (|| Int::<I>::from(7), || Int::<I>::from(2));
    let q = Fraction::from(seven());
    assert_eq!(
        [&q + &two().into(), &q - &two().into(), &q * &two().into()].map(|x| x.to_string()),
        ["9", "5", "14"]
    );
    macro_rules! check {
        ($($op:tt $assign:tt),*) => {$(
            let mut assigned = seven();
            assigned $assign &2.into();
            assert_eq!([seven() $op &2.into(), &seven() $op &2.into(), assigned], [(); 3].map(|()| Int::from(7 $op 2)));
        )*};
    }
    check!(+ +=, - -=, * *=, / /=, % %=);
}
