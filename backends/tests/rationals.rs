//! Each engine's own rational type comes apart in lowest terms.
#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

use ratlift_backends::{Integer, Rational};

fn assert_is_minus_two_thirds(value: impl Rational) {
    let (numerator, denominator) = value.into_lowest_terms();
    assert_eq!([numerator.to_decimal(), denominator.to_decimal()], ["-2", "3"]);
}

#[cfg(feature = "malachite")]
#[test]
fn malachite() {
    assert_is_minus_two_thirds(malachite_q::Rational::from_signeds(4, -6));
}

#[cfg(feature = "num-bigint")]
#[test]
fn num_bigint() {
    assert_is_minus_two_thirds(num_rational::Ratio::<num_bigint::BigInt>::new_raw(4.into(), (-6).into()));
}

#[cfg(feature = "rug")]
#[test]
fn rug() {
    assert_is_minus_two_thirds(rug::Rational::from((4, -6)));
}
