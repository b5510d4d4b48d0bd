//! MRFunSI2: two points on a lower tower than that of MRFunSI1.

use super::bounds::GivenBounds;
use super::points::Points;
use super::run::Run;
use super::two_points::TwoPoints;
use crate::probe::Task;
use crate::{BlackBox, Error, Int, Integer, Options, Recovered};

/// Recovers functions of `n` variables with total degree up to `D` and height up to `C` from two
/// probes, at `βᵢ = (3C + 1 + cᵢ)^((D+1)^(i−1))` and with `βₙ + 1` in place of `βₙ`.
///
/// `last_degree`, the paper's `Dₙ`, bounds the numerator's degree in the last variable; `D` will do.
/// The `c₁ ≤ … ≤ cₙ` are random in `1..=spread`, the paper's `N`. Success is only probable, as for
/// [`urfun_sip`](super::urfun_sip). The values have about `D·(D+1)^(n−1)·log₂(3C + N)` bits.
///
/// # Errors
/// As listed for the [module](super#errors).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, Options, engines::Malachite, from_fn, paper::mrfun_si2};
///
/// let mut h = from_fn(2, |p: &[Int<Malachite>]| Fraction::new(&p[0] * &p[1] - 3, &p[0] + 2));
/// let found = mrfun_si2(&mut h, 2, 1, &3.into(), 1 << 16, &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["x", "y"]).to_string(), "(x*y - 3)/(x + 2)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "MRFunSI2")]
pub fn mrfun_si2<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    degree: u64,
    last_degree: u64,
    height: &Int<I>,
    spread: u64,
    options: &Options,
) -> Result<Recovered<I>, Error> {
    recover(Task::new(black_box, options), degree, last_degree, height, spread)
}

pub(super) fn recover<I: Integer>(
    task: Task<'_, I>,
    degree: u64,
    last_degree: u64,
    height: &Int<I>,
    spread: u64,
) -> Result<Recovered<I>, Error> {
    let bounds = GivenBounds::new(None, Some(degree), height)?;
    let points = Points::multivariate(3 * height + 1, degree.saturating_add(1), spread)?;
    let mut run = Run::new("MRFunSI2", task, &bounds)?;
    let pair = run.ask_pair(&points)?;
    let point = &pair.points[0];
    let drift_divisor = (&point[0] - 1) * (&point[point.len() - 1] - 1);
    let two_points = TwoPoints::new(&pair.points, &bounds, last_degree.min(degree), drift_divisor);
    run.finish(pair.values, |values| two_points.decode(values))
}
