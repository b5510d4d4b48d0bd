//! Exact division of polynomials: by one integer division if they are dense, and otherwise term by term.

use num_traits::Zero;

use super::Polynomial;
use super::kronecker::Numbering;
use super::long_division::{Division, Stop};
use super::packing::{from_wide, to_word};
use super::size::{self, MOST_RESULT_BITS};
use crate::{Error, Int, Integer};

/// Measured costs in nanoseconds: a bit of an integer division, and a pair of terms in long division.
const QUOTIENT_BIT_COST: f64 = 3.0;
const ARRAY_STEP_COST: f64 = 1.5;
const HASHED_STEP_COST: f64 = 6.0;

/// A pair of coefficients too long for machine words costs this much more, besides its limbs' products.
const LONG_STEP_COST: f64 = 40.0;

/// An array is used if it has at most this many cells for each term of the dividend.
const MOST_CELLS_PER_TERM: f64 = 16.0;

/// A quotient whose coefficients outgrow the dividend's by this much is seldom exact.
const SUSPECT_GROWTH_BITS: u64 = 64;

/// Up to this degree, a value at a small point takes a fraction of a second.
const MOST_TRIAL_DEGREE: u64 = 1 << 22;

impl<I: Integer> Polynomial<I> {
    /// The `q` with integer coefficients and `self = q · divisor`, or `None` if there is none.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the divisor is zero, and [`Error::TooLarge`] if the quotient grows
    /// past four gigabytes.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Polynomial, engines::NumBigint};
    /// let [x, y] = Polynomial::<NumBigint>::generators();
    /// assert_eq!((&x * &x - &y * &y).div_exact(&(&x + &y))?, Some(&x - &y));
    /// assert_eq!(x.div_exact(&(2 * &x))?, None);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Option<Self>, Error> {
        let variables = self.variables().max(divisor.variables());
        let (a, b) = (&*self.widened(variables), &*divisor.widened(variables));
        let Some((_, last_divisor)) = b.terms().next_back() else {
            return Err(Error::DivisionByZero { place: None });
        };
        let Some((_, last)) = a.terms().next_back() else { return Ok(Some(a.clone())) };
        let degrees: Option<Vec<u32>> =
            a.degrees().iter().zip(b.degrees()).map(|(&p, &q)| p.checked_sub(q)).collect();
        let Some(degrees) = degrees.filter(|_| (last % last_divisor).is_zero()) else { return Ok(None) };

        let (height, divisor_height) = (a.height_bits(), b.height_bits());
        let spread = u64::from(b.terms().len().ilog2()) + 1;
        let width = height.max(divisor_height) + spread + 4;
        let (cells, fits_words) = (size::monomials_in_box(a.degrees()), height < 125 && divisor_height < 64);
        let is_crowded = cells <= MOST_CELLS_PER_TERM * a.terms().len() as f64;
        let limb_products = ((height / 128 + 1) * (divisor_height / 64 + 1)) as f64;
        let step = if is_crowded { ARRAY_STEP_COST } else { HASHED_STEP_COST }
            + if fits_words { 0.0 } else { LONG_STEP_COST + limb_products };
        let pairs = size::monomials_in_box(&degrees).min(a.terms().len() as f64) * b.terms().len() as f64;
        let bits = cells * width as f64;
        if bits * QUOTIENT_BIT_COST < pairs * step && bits < MOST_RESULT_BITS as f64 / 4.0 {
            let numbering = Numbering::new(a.degrees());
            let below = numbering.value(b, width);
            let (above, below) =
                (numbering.value(a, width) * num_traits::Signed::signum(&below), below.abs());
            let (value, remainder) = above.floor_div_rem(&below);
            if !remainder.is_zero() {
                return Ok(None);
            }
            // If `q·b` too has its terms in the box and its coefficients in a digit, equal values prove it.
            let proves =
                |q: &Self| q.degrees() == degrees && q.height_bits() + divisor_height + spread < width;
            if let Some(quotient) = numbering.read(&value, width).filter(proves) {
                return Ok(Some(quotient));
            }
        }

        let (division, mut outcome) = (Division { a, b, degrees: &degrees, is_crowded }, Err(Stop::Overflow));
        // The remainder's coefficients stay below `2^126` if those of the quotient have this many bits.
        let room = 125_u64.saturating_sub(divisor_height + spread).min(63);
        if fits_words {
            let total = |value: &Int<I>| num_traits::ToPrimitive::to_i128(value).unwrap_or_default();
            outcome = division.run(total, |value| (value.bits() <= room).then(|| to_word(value)), from_wide);
        }
        if let Err(Stop::Overflow) = outcome {
            let within = |most: u64| {
                let factor = |value: &Int<I>| (value.bits() <= most).then(|| value.clone());
                division.run(Int::clone, factor, |total| total)
            };
            outcome = within(height.max(divisor_height) + SUSPECT_GROWTH_BITS);
            if matches!(outcome, Err(Stop::Overflow)) && !values_leave_remainder(a, b) {
                outcome = within(u64::MAX);
            }
        }
        match outcome {
            Err(Stop::TooLarge(error)) => Err(error),
            other => Ok(other.ok()),
        }
    }
}

/// Whether their values at a small point prove that `b` does not divide `a`.
fn values_leave_remainder<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>) -> bool {
    let point: Vec<Int<I>> = (0..a.variables()).map(|x| Int::from(16 + 3 * x)).collect();
    a.degree() <= MOST_TRIAL_DEGREE
        && matches!([a, b].map(|side| side.evaluate(&point)), [Ok(p), Ok(q)] if !q.is_zero() && !(&p % &q).is_zero())
}
