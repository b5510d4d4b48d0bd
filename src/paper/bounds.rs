//! The bounds `T`, `D` and `C`, and the hypotheses that tie a radix to them.

use num_traits::Signed;

use crate::{Error, Int, Integer};

/// Bounds that hold for the numerator and for the denominator.
pub(super) struct GivenBounds<I: Integer> {
    pub(super) terms: Option<u64>,
    pub(super) degree: Option<u64>,
    pub(super) height: Int<I>,
}

impl<I: Integer> GivenBounds<I> {
    pub(super) fn new(terms: Option<u64>, degree: Option<u64>, height: &Int<I>) -> Result<Self, Error> {
        if terms == Some(0) {
            return Err(Error::invalid(
                "the bound on the number of terms (option `terms`) must be at least 1",
            ));
        }
        if !height.is_positive() {
            return Err(Error::invalid("the bound on the coefficients (option `height`) must be at least 1"));
        }
        Ok(Self { terms, degree, height: height.clone() })
    }

    /// The bound `C` alone, for digits in `radix`, which must be at least `2C + 1`.
    pub(super) fn for_radix(radix: &Int<I>, height: &Int<I>) -> Result<Self, Error> {
        let bounds = Self::new(None, None, height)?;
        if *radix <= height << 1 {
            return Err(Error::invalid("the radix must be at least 2C + 1, where C bounds the coefficients"));
        }
        Ok(bounds)
    }

    /// Whether `|coefficient| ≤ C`.
    pub(super) fn admits(&self, coefficient: &Int<I>) -> bool {
        let (bits, most) = (coefficient.bits(), self.height.bits());
        bits < most || bits == most && Signed::abs(coefficient) <= self.height
    }
}

/// `2TC² + 1`: in this radix, the product of two polynomials within the bounds can be read.
pub(super) fn product_radix<I: Integer>(terms: u64, height: &Int<I>) -> Int<I> {
    2 * Int::from(terms) * height * height + 1
}
