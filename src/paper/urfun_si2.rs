//! URFunSI2: two points of half the length, and a search for `μ`.

use num_traits::One;

use super::bounds::GivenBounds;
use super::mpoly_si_mod::Decoder;
use super::points::Points;
use super::run::Run;
use super::search::Search;
use crate::probe::Task;
use crate::{BlackBox, Error, Int, Integer, Options, Recovered};

/// From this many terms up, `√(2T)·C ≥ 2C + 1`, as reading digits requires.
const LEAST_TERMS: u64 = 5;

/// Recovers univariate functions with up to `T` terms and height up to `C` from two probes, at
/// `β = ⌈√(2·max(T, 5))·C⌉` and `β + 1`.
///
/// With true bounds, the first candidate at `β` that has the right value at `β + 1` is `f/g`. Costs
/// one gcd, two digit readings, two evaluations and about `μ` word products. The search ends at `2^26`.
///
/// # Errors
/// As listed for the [module](super#errors).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, Options, engines::Malachite, from_fn, paper::urfun_si2};
///
/// let mut h = from_fn(1, |p: &[Int<Malachite>]| Fraction::new(p[0].pow(9) - 7, 3 * &p[0] + 1));
/// let found = urfun_si2(&mut h, 2, &7.into(), &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["x"]).to_string(), "(x^9 - 7)/(3*x + 1)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "URFunSI2")]
pub fn urfun_si2<I: Integer>(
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
    let mut run = Run::new("URFunSI2", task, &bounds)?.univariate()?;
    let radix = ceiling_sqrt(&(2 * Int::from(terms.max(LEAST_TERMS)) * height * height));
    let pair = run.ask_pair(&Points::univariate(radix))?;
    let decoder = Decoder::new(&pair.points[0], &bounds);
    run.finish(pair.values, |[first, second]| {
        Search { decoder: &decoder, value: &first.reduced(), witness: Some((&pair.points[1], &second)) }.run()
    })
}

/// `⌈√square⌉` for `square ≥ 2`, which is `⌊√(square − 1)⌋ + 1`, by Newton's iteration from above.
fn ceiling_sqrt<I: Integer>(square: &Int<I>) -> Int<I> {
    let below = square - 1;
    let mut root = Int::one() << below.bits().div_ceil(2);
    loop {
        let next = (&below / &root + &root) >> 1;
        if next >= root {
            return root + 1;
        }
        root = next;
    }
}
