//! URFunSIP: two points whose size depends on the height alone.

use super::bounds::GivenBounds;
use super::points::Points;
use super::run::Run;
use super::two_points::TwoPoints;
use crate::probe::Task;
use crate::{BlackBox, Error, Int, Integer, Options, Recovered};

/// Recovers univariate functions with degree up to `D` and height up to `C` from two probes, at
/// `β = 3C + 1` and `β + 1`.
///
/// Success is only probable: another function within the bounds may have both values. The check then
/// refuses it. Costs two gcds, two digit readings, two evaluations and about `μ` word products, for the
/// smaller of the two points' `μ`. The search ends at `2^26`.
///
/// # Errors
/// As listed for the [module](super#errors).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, Options, engines::Malachite, from_fn, paper::urfun_sip};
///
/// let mut h = from_fn(1, |p: &[Int<Malachite>]| Fraction::new(p[0].pow(9) - 7, 3 * &p[0] + 1));
/// let found = urfun_sip(&mut h, 9, &7.into(), &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["x"]).to_string(), "(x^9 - 7)/(3*x + 1)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "URFunSIP")]
pub fn urfun_sip<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    degree: u64,
    height: &Int<I>,
    options: &Options,
) -> Result<Recovered<I>, Error> {
    recover(Task::new(black_box, options), degree, height)
}

pub(super) fn recover<I: Integer>(
    task: Task<'_, I>,
    degree: u64,
    height: &Int<I>,
) -> Result<Recovered<I>, Error> {
    let bounds = GivenBounds::new(None, Some(degree), height)?;
    let mut run = Run::new("URFunSIP", task, &bounds)?.univariate()?;
    let pair = run.ask_pair(&Points::univariate(3 * height + 1))?;
    let radix = &pair.points[0][0];
    let two_points = TwoPoints::new(&pair.points, &bounds, degree, radix * (radix - 1));
    run.finish(pair.values, |values| two_points.decode(values))
}
