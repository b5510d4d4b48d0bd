//! The conformance suite on each engine, and on one that has only the required methods.

#[cfg(feature = "malachite")]
ratlift_backends::conformance_tests!(malachite, ratlift_backends::engines::Malachite);
#[cfg(feature = "num-bigint")]
ratlift_backends::conformance_tests!(num_bigint, ratlift_backends::engines::NumBigint);
#[cfg(feature = "rug")]
ratlift_backends::conformance_tests!(rug, ratlift_backends::engines::Rug);

#[cfg(feature = "num-bigint")]
mod fourth_engine {
    use std::{borrow::Cow, cmp::Ordering};

    use ratlift_backends::{Integer, engines::NumBigint};

    #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Minimal(NumBigint);

    impl Integer for Minimal {
        const NAME: &'static str = "minimal";
        fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
            Self(NumBigint::from_limbs(negative, limbs))
        }
        fn magnitude_limbs(&self) -> Cow<'_, [u64]> {
            self.0.magnitude_limbs()
        }
        fn sign_ordering(&self) -> Ordering {
            self.0.sign_ordering()
        }
        fn bit_length(&self) -> u64 {
            self.0.bits()
        }
        fn negated(self) -> Self {
            Self(-self.0)
        }
        fn plus(&self, other: &Self) -> Self {
            Self(&self.0 + &other.0)
        }
        fn minus(&self, other: &Self) -> Self {
            Self(&self.0 - &other.0)
        }
        fn times(&self, other: &Self) -> Self {
            Self(&self.0 * &other.0)
        }
        fn floor_div_rem(&self, divisor: &Self) -> (Self, Self) {
            let (quotient, remainder) = self.0.floor_div_rem(&divisor.0);
            (Self(quotient), Self(remainder))
        }
        fn shifted_left(&self, bits: u64) -> Self {
            Self(&self.0 << bits)
        }
        fn shifted_right(&self, bits: u64) -> Self {
            Self(&self.0 >> bits)
        }
    }

    ratlift_backends::conformance_tests!(minimal, Minimal);
}
