//! MinCoef: one coefficient of a polynomial, from one value.

use num_traits::Zero;

use super::bounds::GivenBounds;
use crate::{Error, Int, Integer};

/// The coefficient of `x^exponent` in the `f` with `f(radix) = value`, or `None` if that digit is
/// above `height` in size.
///
/// The paper asks only for the lowest term, where `radix^exponent` divides `value`. Rounding the
/// quotient serves every exponent. Costs one power and two divisions.
///
/// # Errors
/// [`Error::Invalid`] unless `height ≥ 1` and `radix ≥ 2·height + 1`.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, engines::Malachite, paper::min_coef};
///
/// let value = Int::<Malachite>::from(298); // 3x - 2 at x = 100
/// assert_eq!(min_coef(&value, &100.into(), 0, &5.into())?, Some((-2).into()));
/// assert_eq!(min_coef(&value, &100.into(), 1, &2.into())?, None);
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "MinCoef")]
pub fn min_coef<I: Integer>(
    value: &Int<I>,
    radix: &Int<I>,
    exponent: u64,
    height: &Int<I>,
) -> Result<Option<Int<I>>, Error> {
    let bounds = GivenBounds::for_radix(radix, height)?;
    if exponent.saturating_mul(radix.bits() - 1) > value.bits() {
        return Ok(Some(Int::zero()));
    }
    let power = radix.pow(exponent);
    let (rounded, _) = (value + (&power >> 1)).floor_div_rem(&power);
    let digit = (rounded + height).floor_div_rem(radix).1 - height;
    Ok(bounds.admits(&digit).then_some(digit))
}
