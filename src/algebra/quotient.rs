//! Exact division of polynomials: by Kronecker substitution if they are dense, or else by long division.

use num_traits::Zero;

use super::coefficients::CoefficientTable;
use super::kronecker::Numbering;
use super::long_division::{LongDivision, NoQuotient};
use super::size::{self, MOST_RESULT_BITS};
use super::{AnyPolynomial, Polynomial, Support};
use crate::meter::Meter;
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
        self.div_exact_metered(divisor, &Meter::unwatched())
    }

    /// As [`div_exact`](Self::div_exact), but it can be cancelled.
    pub(crate) fn div_exact_metered(&self, divisor: &Self, meter: &Meter) -> Result<Option<Self>, Error> {
        let variables = self.variables().max(divisor.variables());
        let (a, b) = (&*self.widened(variables), &*divisor.widened(variables));
        let Some(last_divisor) = b.coefficients().last() else {
            return Err(Error::DivisionByZero { place: None });
        };
        let Some(last) = a.coefficients().last() else { return Ok(Some(a.clone())) };
        meter.tick(a.support().pass_work())?;
        if !(last % last_divisor).is_zero() {
            return Ok(None);
        }
        let heights = [a.height_bits(), b.height_bits()];
        let Some(plan) = DivisionPlan::new(a.support(), b.support(), heights) else { return Ok(None) };
        if let Some(width) = plan.kronecker_width {
            let numbering = Numbering::new(a.degrees());
            let (above, below) = (numbering.value(a, width), numbering.value(b, width));
            let above = if below.is_negative() { -above } else { above };
            let (value, remainder) = above.floor_div_rem(&below.abs());
            meter.tick(above.bits())?;
            if !remainder.is_zero() {
                return Ok(None);
            }
            // If `q·b` too has its terms in the box and its coefficients in a digit, equal values prove it.
            let proves = |q: &Self| q.degrees() == plan.degrees && q.height_bits() + plan.growth < width;
            if let Some(quotient) = numbering.read(&value, width).filter(proves) {
                return Ok(Some(quotient));
            }
        }

        // The remainder's coefficients stay below `2^126` if those of the quotient have this many bits.
        let room = 125_u64.saturating_sub(plan.growth).min(63);
        let modest = heights[0].max(heights[1]) + SUSPECT_GROWTH_BITS;
        let attempts = [(true, room), (false, modest), (false, u64::MAX)];
        for &(in_words, most_bits) in &attempts[usize::from(!plan.fits_words)..] {
            if most_bits == u64::MAX && values_leave_remainder(a, b) {
                break;
            }
            let mut table = CoefficientTable::new(in_words);
            let words = table.load([a, b], true);
            let division = LongDivision {
                dividend: (a.support(), &words[..a.terms().len()]),
                negated_divisor: (b.support(), &words[a.terms().len()..]),
                degrees: &plan.degrees,
                most_bits,
                arithmetic: table.arithmetic(heights, meter),
            };
            match if plan.is_crowded { division.in_array() } else { division.hashed() } {
                Ok(terms) => return table.into_polynomial(variables, terms, meter).map(Some),
                Err(NoQuotient::Overflow) => {}
                Err(NoQuotient::Remainder) => break,
                Err(NoQuotient::Failed(error)) => return Err(error),
            }
        }
        Ok(None)
    }
}

/// What the sizes of the operands say about a division.
struct DivisionPlan {
    /// Those of the quotient.
    degrees: Vec<u32>,
    /// A product with the divisor has coefficients that are longer by at most this many bits.
    growth: u64,
    /// The width of a digit, if Kronecker substitution is forecast to beat long division.
    kronecker_width: Option<u64>,
    /// Whether the dividend fills enough of its box to be held in an array.
    is_crowded: bool,
    fits_words: bool,
}

impl DivisionPlan {
    /// For non-zero operands. `None` if their degrees show that there is no quotient.
    fn new(a: Support, b: Support, [height, divisor_height]: [u64; 2]) -> Option<Self> {
        let degrees: Vec<u32> =
            a.degrees.iter().zip(b.degrees).map(|(&p, &q)| p.checked_sub(q)).collect::<Option<_>>()?;
        let spread = u64::from(b.terms.ilog2()) + 1;
        let width = height.max(divisor_height) + spread + 4;
        let (cells, fits_words) = (size::monomials_in_box(a.degrees), height < 125 && divisor_height < 64);
        let is_crowded = cells <= MOST_CELLS_PER_TERM * a.terms as f64;
        let limb_products = ((height / 128 + 1) * (divisor_height / 64 + 1)) as f64;
        let step = if is_crowded { ARRAY_STEP_COST } else { HASHED_STEP_COST }
            + if fits_words { 0.0 } else { LONG_STEP_COST + limb_products };
        let pairs = size::monomials_in_box(&degrees).min(a.terms as f64) * b.terms as f64;
        let bits = cells * width as f64;
        let is_cheaper = bits * QUOTIENT_BIT_COST < pairs * step && bits < MOST_RESULT_BITS as f64 / 4.0;
        let kronecker_width = is_cheaper.then_some(width);
        Some(Self { degrees, growth: divisor_height + spread, kronecker_width, is_crowded, fits_words })
    }
}

/// Whether their values at a small point prove that `b` does not divide `a`.
fn values_leave_remainder<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>) -> bool {
    let point: Vec<Int<I>> = (0..a.variables()).map(|x| Int::from(16 + 3 * x)).collect();
    a.degree() <= MOST_TRIAL_DEGREE
        && matches!([a, b].map(|side| side.evaluate(&point)), [Ok(p), Ok(q)] if !q.is_zero() && !(&p % &q).is_zero())
}
