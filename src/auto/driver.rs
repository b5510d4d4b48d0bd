//! The loop: size the outputs, probe until each has a candidate, and believe only the check.

use std::sync::Arc;

use super::batch::{digest, wants_of};
use super::dense::{Layout, Shape};
use super::output::{Output, Refusal};
use super::plan::{Planner, Step};
use super::sizing::Sizer;
use super::sparse::{self, Need, TagSupply};
use crate::probe::{Evidence, Prober};
use crate::{Error, Fraction, Integer, Method, Recovered};

/// Recovers every output by `method`, which is one of the bound-free ones.
pub(crate) fn recover<I: Integer>(mut prober: Prober<'_, I>, method: Method) -> Result<Recovered<I>, Error> {
    let (sizer, mut outputs) = Sizer::start(&mut prober)?;
    let (variables, max_bits, count) = (prober.variables(), prober.max_bits(), outputs.len());
    let mut supply = TagSupply::new(variables);
    while outputs.iter().any(|output| !output.checked) {
        let open: Vec<&mut Output<I>> =
            outputs.iter_mut().filter(|output| output.candidate.is_none()).collect();
        prober.set_finished(count - open.len());
        if open.is_empty() {
            check(&mut prober, &mut outputs)?;
            continue;
        }
        if let Some(output) = open.iter().find(|output| variables == 0 || output.is_hopeless()) {
            let error = Error::NotRational { output: output.index, probes: prober.probes() };
            return Err(prober.diagnose(error));
        }
        let planner = Planner { method, variables, max_bits, supply: &supply };
        let (step, mut places) = planner.next(&open).map_err(|error| prober.diagnose(error))?;
        places.sort_unstable();
        let chosen = open.into_iter().enumerate().filter(|(place, _)| places.binary_search(place).is_ok());
        let chosen: &mut [&mut Output<I>] = &mut chosen.map(|(_, output)| output).collect::<Vec<_>>();
        match step {
            Step::Measure => sizer.measure_degrees(&mut prober, chosen)?,
            Step::Dense(shape) => probe_dense(&mut prober, &sizer, &shape, chosen)?,
            Step::Sparse(need) => probe_sparse(&mut prober, &mut supply, need, chosen)?,
        }
    }
    Ok(prober.finish(outputs.into_iter().filter_map(|output| output.candidate).collect()))
}

fn probe_dense<I: Integer>(
    prober: &mut Prober<'_, I>,
    sizer: &Sizer<I>,
    shape: &Shape,
    chosen: &mut [&mut Output<I>],
) -> Result<(), Error> {
    let mut layout = None;
    let probe = prober.ask_until_defined(&wants_of(prober.outputs(), chosen), |random, attempt| {
        let (new, point) = Layout::new(shape, random, attempt);
        layout = Some(new);
        Ok(point)
    })?;
    let (layout, evidence) = (layout.expect("a point was chosen"), prober.evidence());
    let sizer = (probe.point.len() == 1).then_some(sizer);
    drop(probe.point);
    digest(prober, chosen, probe.values, &|output, value| {
        absorb_dense(output, value, &layout, sizer, evidence)
    });
    Ok(())
}

/// `sizer` is given for a function of one variable, whose sizing is finished only on a failure.
fn absorb_dense<I: Integer>(
    output: &mut Output<I>,
    mut value: Fraction<I>,
    layout: &Layout<I>,
    sizer: Option<&Sizer<I>>,
    evidence: &Evidence,
) {
    output.dense_spent += value.bits();
    let Err(mut refusal) = layout.offer(&value, output, evidence) else { return };
    if !output.cancels
        && (refusal == Refusal::Unreduced
            || (sizer.is_some() && output.bounds.is_none() && output.reduce_sample()))
    {
        output.fail(Refusal::Unreduced, layout.width());
        value.reduce();
        let Err(again) = layout.offer(&value, output, evidence) else { return };
        refusal = again;
    }
    output.fail(refusal, layout.width());
    if let Some(sizer) = sizer {
        sizer.learn_from_failure(output, value.bits(), layout.width());
        if output.degree == 0 {
            output.offer_constant(1, evidence);
        }
    }
}

fn probe_sparse<I: Integer>(
    prober: &mut Prober<'_, I>,
    supply: &mut TagSupply,
    need: Need,
    chosen: &mut [&mut Output<I>],
) -> Result<(), Error> {
    let mut substitution = None;
    let wants = wants_of(prober.outputs(), chosen);
    let probe = prober.ask_until_defined(&wants, |random, _| {
        let (new, point) = supply.substitute(need, random);
        substitution = Some(new);
        Ok(point)
    })?;
    let (substitution, evidence) = (Arc::new(substitution.expect("a point was chosen")), prober.evidence());
    drop(probe.point);
    digest(prober, chosen, probe.values, &|output, value| {
        sparse::absorb(output, value, &substitution, need, evidence)
    });
    Ok(())
}

/// Checks all new candidates with one probe.
fn check<I: Integer>(prober: &mut Prober<'_, I>, outputs: &mut [Output<I>]) -> Result<(), Error> {
    let unchecked = outputs.iter().filter(|output| !output.checked);
    let candidates: Vec<_> =
        unchecked.filter_map(|output| Some((output.index, output.candidate.as_ref()?))).collect();
    let verdicts = prober.check(&candidates)?;
    for (output, passed) in outputs.iter_mut().filter(|output| !output.checked).zip(verdicts) {
        output.checked = passed;
        if !passed {
            output.refuse_candidate();
        }
    }
    Ok(())
}
