//! UPolySIMod: a univariate polynomial with bounded integer coefficients, from one value.

use super::bounds::GivenBounds;
use super::mpoly_si_mod::Decoder;
use crate::{Error, Int, Integer, Polynomial};

/// The one `f` with `f(radix) = value` and no coefficient above `height` in size, if there is one.
///
/// The paper peels off one term at a time with [`min_deg`](super::min_deg) and
/// [`min_coef`](super::min_coef). Splitting `value` in halves finds the same terms in
/// `O(M(n) log n)` for `n` bits, however many there are.
///
/// # Errors
/// [`Error::Invalid`] unless `height ≥ 1` and `radix ≥ 2·height + 1`.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, engines::Malachite, paper::upoly_si_mod};
///
/// let f = upoly_si_mod(&Int::<Malachite>::from(298), &100.into(), &5.into())?.unwrap();
/// assert_eq!(f.display(&["x"]).to_string(), "3*x - 2");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "UPolySIMod")]
pub fn upoly_si_mod<I: Integer>(
    value: &Int<I>,
    radix: &Int<I>,
    height: &Int<I>,
) -> Result<Option<Polynomial<I>>, Error> {
    let bounds = GivenBounds::for_radix(radix, height)?;
    Ok(Decoder::new(std::slice::from_ref(radix), &bounds).read(value))
}
