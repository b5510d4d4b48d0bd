//! MRFunSI1: one point whose coordinates form a tower, and a search for `μ`.

use super::bounds::{GivenBounds, product_radix};
use super::mpoly_si_mod::Decoder;
use super::points::Points;
use super::run::Run;
use super::search::Search;
use crate::probe::Task;
use crate::{BlackBox, Error, Int, Integer, Options, Recovered};

/// Recovers functions of `n` variables with up to `T` terms, total degree up to `D` and height up to
/// `C` from one probe, at `βᵢ = (2TC² + 1 + cᵢ)^((2D+1)^(i−1))`.
///
/// The `c₁ ≤ … ≤ cₙ` are random in `1..=spread`, the paper's `N`. With true bounds, a result is certain
/// whatever they are; they only keep `μ` small, so another seed may succeed where a search failed. The
/// value has about `D·(2D+1)^(n−1)·log₂(2TC² + N)` bits.
///
/// # Errors
/// As listed for the [module](super#errors).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, Options, engines::Malachite, from_fn, paper::mrfun_si1};
///
/// let mut h = from_fn(2, |p: &[Int<Malachite>]| Fraction::new(&p[0] * &p[1] - 3, &p[0] + 2));
/// let found = mrfun_si1(&mut h, 2, 2, &3.into(), 1 << 16, &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["x", "y"]).to_string(), "(x*y - 3)/(x + 2)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "MRFunSI1")]
pub fn mrfun_si1<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    terms: u64,
    degree: u64,
    height: &Int<I>,
    spread: u64,
    options: &Options,
) -> Result<Recovered<I>, Error> {
    recover(Task::new(black_box, options), terms, degree, height, spread)
}

pub(super) fn recover<I: Integer>(
    task: Task<'_, I>,
    terms: u64,
    degree: u64,
    height: &Int<I>,
    spread: u64,
) -> Result<Recovered<I>, Error> {
    let bounds = GivenBounds::new(Some(terms), Some(degree), height)?;
    let points = Points::multivariate(product_radix(terms, height), degree.saturating_mul(2) | 1, spread)?;
    let mut run = Run::new("MRFunSI1", task, &bounds)?;
    let probe = run.ask(&points)?;
    let decoder = Decoder::new(&probe.point, &bounds);
    run.finish(probe.values, |value| {
        Search { decoder: &decoder, value: &value.reduced(), witness: None }.run()
    })
}
