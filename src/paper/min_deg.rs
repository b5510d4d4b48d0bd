//! MinDeg: the lowest exponent of a polynomial, from one value.

use num_traits::Zero;

use crate::{Error, Int, Integer};

/// The greatest `d` for which `radix^d` divides `value`, or `None` if `value` is 0.
///
/// If `value = f(radix)` and the coefficients of `f` are below `radix` in size, `d` is the lowest
/// exponent in `f`. Costs `O(log d)` divisions, by `radix`, `radix²`, `radix⁴` and so on.
///
/// # Errors
/// [`Error::Invalid`] if `radix < 2`.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, engines::Malachite, paper::min_deg};
///
/// let value = Int::<Malachite>::from(50_300); // 5x^4 + 3x^2 at x = 10
/// assert_eq!(min_deg(&value, &10.into())?, Some(2));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "MinDeg")]
pub fn min_deg<I: Integer>(value: &Int<I>, radix: &Int<I>) -> Result<Option<u64>, Error> {
    if *radix < Int::from(2) {
        return Err(Error::invalid("the radix must be at least 2"));
    }
    Ok((!value.is_zero()).then(|| value.remove_factor(radix).1))
}
