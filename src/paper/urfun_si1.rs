//! URFunSI1: one point, and a search for `μ`.

use super::bounds::{GivenBounds, product_radix};
use super::mpoly_si_mod::Decoder;
use super::points::Points;
use super::run::Run;
use super::search::Search;
use crate::probe::Task;
use crate::{BlackBox, Error, Int, Integer, Options, Recovered};

/// Recovers univariate functions with up to `T` terms and height up to `C` from one probe, at
/// `β = 2TC² + 1`.
///
/// With true bounds, the least `i` for which `i·a` and `i·b` have digits within the bounds is `μ`.
/// Costs one gcd, two digit readings and about `μ` word products. The search ends at `2^26`.
///
/// # Errors
/// As listed for the [module](super#errors).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, Options, engines::Malachite, from_fn, paper::urfun_si1};
///
/// let mut h = from_fn(1, |p: &[Int<Malachite>]| Fraction::new(p[0].pow(9) - 7, 3 * &p[0] + 1));
/// let found = urfun_si1(&mut h, 2, &7.into(), &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["x"]).to_string(), "(x^9 - 7)/(3*x + 1)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "URFunSI1")]
pub fn urfun_si1<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    terms: u64,
    height: &Int<I>,
    options: &Options,
) -> Result<Recovered<I>, Error> {
    recover(Task::new(black_box, options), terms, height)
}

pub(super) fn recover<I: Integer>(
    task: Task<'_, I>,
    terms: u64,
    height: &Int<I>,
) -> Result<Recovered<I>, Error> {
    let bounds = GivenBounds::new(Some(terms), None, height)?;
    let mut run = Run::new("URFunSI1", task, &bounds)?.univariate()?;
    let probe = run.ask(&Points::univariate(product_radix(terms, height)))?;
    let decoder = Decoder::new(&probe.point, &bounds);
    run.finish(probe.values, |value| {
        Search { decoder: &decoder, value: &value.reduced(), witness: None }.run()
    })
}
