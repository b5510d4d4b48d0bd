//! The residue route: rational functions from their values modulo primes.
//!
//! A few slices tell the degrees. The denominators come first, as powers of a few shared atoms. What is
//! left of each output is a polynomial, which takes one probe for each coefficient. Further primes
//! reuse its terms, until the coefficients can be lifted to the integers. `docs/residues.md` has more.

mod base;
mod denominators;
mod digits;
mod foreign;
mod lift;
mod lines;
mod numerators;
mod remote;
mod sampler;
mod staircase;
mod survey;
mod transform;
mod view;

pub(crate) use digits::Digits;
pub(crate) use foreign::Foreign;
pub(crate) use remote::source_of;
pub(crate) use sampler::{Sampler, Source};

use crate::Integer;
use crate::tape::{Product, Stop};

/// Each output of the sampler's source. The result is only probable, and must be checked.
pub(crate) fn interpolate<I: Integer>(sampler: &mut Sampler) -> Result<Vec<Product<I>>, Stop> {
    let (field, outputs) = (sampler.fresh_field()?, (0..sampler.source.outputs() as u32).collect());
    let view = view::View::new(sampler, &field, outputs, std::iter::empty())?;
    let survey = survey::Survey::of(sampler, &view, None)?;
    survey.foresee(sampler, &view)?;
    let factors = denominators::factors(sampler, &view, &survey)?;
    numerators::products(sampler, &survey, &factors)
}
