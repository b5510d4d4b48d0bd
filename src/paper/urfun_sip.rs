//! URFunSIP: two points whose size depends on the height alone.

use super::bounds::Bounds;
use super::points::Points;
use super::run::Run;
use super::two_points::TwoPoints;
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
#[doc(alias = "URFunSIP")]
pub fn urfun_sip<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    degree: u64,
    height: &Int<I>,
    options: &Options,
) -> Result<Recovered<I>, Error> {
    let bounds = Bounds::new(None, Some(degree), height)?;
    let mut run = Run::new("URFunSIP", black_box, &bounds, options)?.univariate()?;
    let pair = run.ask_pair(&Points::univariate(3 * height + 1))?;
    let radix = &pair.points[0][0];
    let two_points = TwoPoints::new(&pair.points, &bounds, degree, radix * (radix - 1));
    run.finish(pair.values, |values| two_points.decode(values))
}
