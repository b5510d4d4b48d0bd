//! URFunSI0: one point, so large that no search for `μ` is needed.

use num_traits::One;

use super::bounds::GivenBounds;
use super::points::{Points, check_forecast, log2};
use super::run::{Decoding, Run};
use super::upoly_si_rat::{least_radix, read};
use crate::probe::Task;
use crate::radix::Radix;
use crate::{BlackBox, Error, Fraction, Int, Integer, Options, Polynomial, Recovered};

/// Recovers univariate functions with degree up to `D` and height up to `C` from one probe, at
/// `β = 2CH(H−1) + 1` with `H = (D+1)^D · C^(2D)`.
///
/// `μ` divides the resultant of `f` and `g`, which is at most `H`, so
/// [`upoly_si_rat`](super::upoly_si_rat) reads `f/μ` and `g/μ`. With true bounds it always succeeds.
/// The value has about `2D²·log₂(DC²)` bits.
///
/// # Errors
/// As listed for the [module](super#errors).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, Options, engines::Malachite, from_fn, paper::urfun_si0};
///
/// let mut h = from_fn(1, |p: &[Int<Malachite>]| Fraction::new(p[0].pow(9) - 7, 3 * &p[0] + 1));
/// let found = urfun_si0(&mut h, 9, &7.into(), &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["x"]).to_string(), "(x^9 - 7)/(3*x + 1)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "URFunSI0")]
pub fn urfun_si0<I: Integer>(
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
    let max_bits = task.options.max_bits;
    let bounds = GivenBounds::new(None, Some(degree), height)?;
    let mut run = Run::new("URFunSI0", task, &bounds)?.univariate()?;
    let base = (Int::from(degree) + 1) * height * height;
    check_forecast(2.0 * degree as f64 * log2(&base) + log2(height) + 1.0, &bounds, max_bits)?;
    let denominators = base.pow(degree).max(Int::from(2));
    let mut probe = run.ask(&Points::univariate(least_radix(height, &denominators)))?;
    let radix = Radix::new(probe.point.remove(0));
    run.finish(probe.values, |value| -> Decoding<I> {
        decode(&value.reduced(), &radix, &bounds, &denominators)
            .map(|sides| (sides, None))
            .ok_or_else(|| "the value is that of no function within the bounds".to_owned())
    })
}

fn decode<I: Integer>(
    value: &Fraction<I>,
    radix: &Radix<I>,
    bounds: &GivenBounds<I>,
    denominators: &Int<I>,
) -> Option<[Polynomial<I>; 2]> {
    let read = |side| read(side, &Int::one(), radix, &bounds.height, denominators);
    let (f, g) = (read(value.numerator())?, read(value.denominator())?);
    let mut mu = Int::one();
    for (_, coefficient) in f.iter().chain(&g) {
        mu *= coefficient.denominator().div_exact(&mu.gcd(coefficient.denominator()));
    }
    let times_mu = |terms: Vec<(u64, Fraction<I>)>| {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (exponent, fraction) in terms {
            exponents.push(u32::try_from(exponent).ok().filter(|_| Some(exponent) <= bounds.degree)?);
            coefficients.push(fraction.numerator() * mu.div_exact(fraction.denominator()));
        }
        let is_within = coefficients.iter().all(|coefficient| bounds.admits(coefficient));
        is_within.then(|| Polynomial::from_rows(1, exponents, coefficients))
    };
    Some([times_mu(f)?, times_mu(g)?])
}
