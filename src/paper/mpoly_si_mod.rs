//! MPolySIMod: a multivariate polynomial with bounded integer coefficients, from one value.
//!
//! Each coordinate dwarfs every polynomial in those before it. So the digits of the value in the
//! last coordinate are the values of polynomials in one variable fewer.

use std::cell::Cell;

use super::bounds::GivenBounds;
use crate::radix::Radix;
use crate::{Error, Int, Integer, Polynomial};

/// The one `f` with `f(point) = value` that is within the bounds, if there is one.
///
/// `terms` may be `None`, as in MRFunSI2. Costs `O(M(n) log n)` for a value of `n` bits.
///
/// # Errors
/// [`Error::Invalid`] unless `terms ≥ 1`, `height ≥ 1`, `point[0] ≥ 2·height + 1` and each later
/// coordinate is at least the one before it to the power `degree + 1`.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, engines::Malachite, paper::mpoly_si_mod};
///
/// let point = [10, 1000].map(Int::<Malachite>::from);
/// let f = mpoly_si_mod(&19_997.into(), &point, None, 2, &3.into())?.unwrap();
/// assert_eq!(f.display(&["x", "y"]).to_string(), "2*x*y - 3");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "MPolySIMod")]
pub fn mpoly_si_mod<I: Integer>(
    value: &Int<I>,
    point: &[Int<I>],
    terms: Option<u64>,
    degree: u64,
    height: &Int<I>,
) -> Result<Option<Polynomial<I>>, Error> {
    let first = point.first().ok_or_else(|| Error::invalid("the point has no coordinates"))?;
    GivenBounds::for_radix(first, height)?;
    let ratio = degree.saturating_add(1);
    let is_too_small = |pair: &[Int<I>]| {
        ratio.saturating_mul(pair[0].bits() - 1) >= pair[1].bits() || pair[1] < pair[0].pow(ratio)
    };
    if let Some(before) = point.windows(2).position(is_too_small) {
        return Err(Error::invalid(format!(
            "coordinate {} must be at least the one before it to the power {ratio}",
            before + 2
        )));
    }
    Ok(Decoder::new(point, &GivenBounds::new(terms, Some(degree), height)?).read(value))
}

/// Reads polynomials from their values at one point, keeping the powers of its coordinates.
pub(super) struct Decoder<'a, I: Integer> {
    /// One for each variable; there is at least one.
    pub(super) radices: Vec<Radix<I>>,
    pub(super) bounds: &'a GivenBounds<I>,
}

/// The value of the polynomial that multiplies one monomial in the variables read so far.
struct CoefficientValue<I: Integer> {
    exponents: Vec<u32>,
    degree_left: u64,
    value: Int<I>,
}

impl<'a, I: Integer> Decoder<'a, I> {
    pub(super) fn new(point: &[Int<I>], bounds: &'a GivenBounds<I>) -> Self {
        Self { radices: point.iter().cloned().map(Radix::new).collect(), bounds }
    }

    /// The radix of the last variable, which is the largest.
    pub(super) fn outer(&self) -> &Radix<I> {
        &self.radices[self.radices.len() - 1]
    }

    pub(super) fn read(&self, value: &Int<I>) -> Option<Polynomial<I>> {
        let (variables, degree_left) = (self.radices.len(), self.bounds.degree.unwrap_or(u64::MAX));
        let mut parts =
            vec![CoefficientValue { exponents: vec![0; variables], degree_left, value: value.clone() }];
        for variable in (1..variables).rev() {
            let mut finer = Vec::new();
            self.split(variable, parts, |part, exponent, value| {
                let mut exponents = part.exponents.clone();
                exponents[variable] = exponent;
                finer.push(CoefficientValue {
                    exponents,
                    degree_left: part.degree_left - u64::from(exponent),
                    value,
                });
            })?;
            parts = finer;
        }
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        self.split(0, parts, |part, exponent, coefficient| {
            exponents.push(exponent);
            exponents.extend_from_slice(&part.exponents[1..]);
            coefficients.push(coefficient);
        })?;
        Some(Polynomial::from_rows(variables, exponents, coefficients))
    }

    /// Passes on each digit of each part in the radix of `variable`, unless one breaks a bound.
    fn split(
        &self,
        variable: usize,
        parts: Vec<CoefficientValue<I>>,
        mut take: impl FnMut(&CoefficientValue<I>, u32, Int<I>),
    ) -> Option<()> {
        let (radix, count) = (&self.radices[variable], Cell::new(0));
        let fits = |digit: &Int<I>| {
            count.set(count.get() + 1);
            self.bounds.terms.is_none_or(|terms| count.get() <= terms)
                && (variable > 0 || self.bounds.admits(digit))
        };
        for part in parts {
            if part.value.bits() / radix.value().bits() > part.degree_left.saturating_add(1) {
                return None;
            }
            for (position, digit) in radix.read(&part.value, &fits).ok()? {
                take(&part, u32::try_from(position).ok().filter(|_| position <= part.degree_left)?, digit);
            }
        }
        Some(())
    }
}
