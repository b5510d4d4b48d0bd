//! Other crates' numbers, into closures and out of them.

use ratlift::{Fraction, Int, Integer, RationalFunction, Values, recover};

/// Recovers `x/(x + 1)` and `x²` from closures that return an engine's own types.
fn own_values_are_read<I: Integer + Values<I>, R: Values<I>>(ratio: impl Fn(I, I) -> R) {
    let [x] = RationalFunction::<I>::generators();
    let found =
        recover(1, |p: &[Int<I>]| (p[0] != (-1).into()).then(|| ratio(p[0].0.clone(), (&p[0] + 1).0)));
    assert_eq!(found.unwrap().functions(), [&x / (&x + 1)]);
    assert_eq!(recover(1, |p: &[Int<I>]| [p[0].pow(2).0]).unwrap().functions(), [x.pow(2)]);
    let mut values = Vec::new();
    assert!(ratio(Int::from(6).0, Int::from(-4).0).append_to(&mut values).unwrap());
    assert_eq!(values.into_iter().map(Fraction::into_parts).collect::<Vec<_>>(), [((-3).into(), 2.into())]);
}

#[cfg(feature = "malachite")]
#[test]
fn malachite_values_are_read() {
    own_values_are_read(ratlift::engines::MalachiteRational::from_integers);
}

#[cfg(feature = "num-bigint")]
#[test]
fn num_bigint_values_are_read() {
    own_values_are_read(ratlift::engines::NumBigintRational::new_raw);
}

#[cfg(feature = "rug")]
#[test]
fn rug_values_are_read() {
    own_values_are_read::<ratlift::engines::Rug, _>(|p, q| ratlift::engines::RugRational::from((p, q)));
}

#[cfg(feature = "num-rational")]
mod big_rational {
    use num_rational::BigRational;
    use ratlift::{Fraction, Int, Integer, Options, RationalFunction, engines::NumBigint, from_rational_fn};

    use crate::support::planted::Planter;

    on_each_engine!(conversions_keep_the_value, closures_take_and_return_them);

    fn conversions_keep_the_value<I: Integer>() {
        for seed in 0..200 {
            let fraction = Planter::new(seed).any_fraction::<I>();
            let (text, theirs) = (fraction.clone().reduced().to_string(), BigRational::from(&fraction));
            assert_eq!(theirs.to_string(), text);
            assert_eq!(Int::<I>::from(theirs.numer()).to_string(), theirs.numer().to_string());
            assert_eq!(Fraction::from_big_rational(&theirs), Some(fraction));
            assert_eq!(Fraction::<NumBigint>::from(theirs).to_string(), text);
        }
        assert_eq!(Fraction::<I>::from_big_rational(&BigRational::new_raw(1.into(), 0.into())), None);
    }

    fn closures_take_and_return_them<I: Integer>() {
        let [x, y] = RationalFunction::<I>::generators();
        let mut quotient = from_rational_fn(2, |p: &[BigRational]| &p[0] / (&p[1] * &p[1] + p[0].pow(4)));
        assert_eq!(
            Options::new().recover::<I>(&mut quotient).unwrap().functions(),
            [&x / (y.pow(2) + x.pow(4))]
        );
        let mut whole = from_rational_fn(2, |p: &[BigRational]| (&p[0] - &p[1]).to_integer());
        assert_eq!(Options::new().recover::<I>(&mut whole).unwrap().functions(), [x - y]);
    }
}
