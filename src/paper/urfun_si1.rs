//! URFunSI1: one point, and a search for `μ`.

use super::bounds::{Bounds, product_radix};
use super::mpoly_si_mod::Decoder;
use super::points::Points;
use super::run::Run;
use super::search::Search;
use crate::{BlackBox, Error, Int, Integer, Options, Recovered};

/// Recovers univariate functions with up to `T` terms and height up to `C` from one probe, at
/// `β = 2TC² + 1`.
///
/// With true bounds, the least `i` for which `i·a` and `i·b` have digits within the bounds is `μ`.
/// Costs one gcd, two digit readings and about `μ` word products. The search ends at `2^26`.
///
/// # Errors
/// As listed for the [module](super#errors).
#[doc(alias = "URFunSI1")]
pub fn urfun_si1<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    terms: u64,
    height: &Int<I>,
    options: &Options,
) -> Result<Recovered<I>, Error> {
    let bounds = Bounds::new(Some(terms), None, height)?;
    let mut run = Run::new("URFunSI1", black_box, &bounds, options)?.univariate()?;
    let probe = run.ask(&Points::univariate(product_radix(terms, height)))?;
    let decoder = Decoder::new(&probe.point, &bounds);
    run.finish(probe.values, |value| {
        Search { decoder: &decoder, value: &value.reduced(), witness: None }.run()
    })
}
