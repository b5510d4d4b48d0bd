//! The main loop: estimate the size of each output, probe until each has a candidate, and accept a
//! candidate only once it has passed the check.

use std::sync::Arc;

use super::batch::{digest, wants_of};
use super::dense::{DenseShape, Layout};
use super::output::{OutputState, Rejection};
use super::plan::{NextProbe, ProbePlanner};
use super::sizing::Sizer;
use super::sparse::{self, Need, TagSupply};
use crate::algebra::sorted_distinct;
use crate::probe::{Checker, Evidence, Prober, Task};
use crate::{Error, Fraction, Integer, Recovered};

/// Recovers every output by the method of `task`, which is one of the bound-free ones.
pub(crate) fn recover<I: Integer>(task: Task<'_, I>) -> Result<Recovered<I>, Error> {
    let (method, mut checker) =
        (task.options.method, Checker::for_values(task.black_box.kind_of_values(), task.options.checks));
    let mut prober = Prober::new(task)?;
    let (sizer, mut outputs) = Sizer::start(&mut prober)?;
    let (variables, max_bits, count) = (prober.variables(), prober.max_bits(), outputs.len());
    let is_selective = prober.is_selective();
    let mut supply = TagSupply::new(variables);
    while outputs.iter().any(|output| !output.candidate.has_passed()) {
        let open: Vec<&mut OutputState<I>> =
            outputs.iter_mut().filter(|output| output.candidate.is_missing()).collect();
        prober.set_finished(count - open.len());
        if open.is_empty() {
            check(&mut checker, &mut prober, &mut outputs)?;
            continue;
        }
        if let Some(output) = open.iter().find(|output| variables == 0 || output.is_hopeless()) {
            return Err(prober.not_rational(output.index()));
        }
        let planner = ProbePlanner { method, variables, max_bits, is_selective, supply: &supply };
        let (step, places) = planner.next(&open).map_err(|error| prober.diagnose(error))?;
        let places = sorted_distinct(places);
        let chosen = open.into_iter().enumerate().filter(|(place, _)| places.binary_search(place).is_ok());
        let chosen: &mut [&mut OutputState<I>] = &mut chosen.map(|(_, output)| output).collect::<Vec<_>>();
        match step {
            NextProbe::Measure => sizer.measure_degrees(&mut prober, chosen)?,
            NextProbe::Dense(shape) => probe_dense(&mut prober, &sizer, &shape, chosen)?,
            NextProbe::Sparse(need) => probe_sparse(&mut prober, &mut supply, need, chosen)?,
        }
    }
    checker
        .finish(prober, outputs.into_iter().filter_map(|output| output.candidate.into_function()).collect())
}

fn probe_dense<I: Integer>(
    prober: &mut Prober<'_, I>,
    sizer: &Sizer<I>,
    shape: &DenseShape,
    chosen: &mut [&mut OutputState<I>],
) -> Result<(), Error> {
    let mut layout = None;
    let probe = prober.ask_until_defined(&wants_of(prober.outputs(), chosen), |random, attempt| {
        let (new, point) = Layout::new(shape, random, attempt);
        layout = Some(new);
        Ok(point)
    })?;
    let (layout, evidence) = (layout.expect("a point was chosen"), prober.evidence());
    let sizer = (prober.variables() == 1).then_some(sizer);
    drop(probe.point);
    digest(prober, chosen, probe.values, &|output, value| {
        absorb_dense(output, value, &layout, sizer, evidence)
    });
    Ok(())
}

/// Decodes one output's value at a dense probe. `sizer` is given for a function of one variable. That was
/// sized from a single value, so a probe that fails to decode serves as its second.
fn absorb_dense<I: Integer>(
    output: &mut OutputState<I>,
    mut value: Fraction<I>,
    layout: &Layout<I>,
    sizer: Option<&Sizer<I>>,
    evidence: &Evidence,
) {
    output.dense_spent += value.bits();
    let Err(mut refusal) = layout.offer(&value, output, evidence) else { return };
    if !output.reduction().is_needed()
        && (refusal == Rejection::Unreduced
            || (sizer.is_some() && output.bounds().is_none() && output.sample_cancels()))
    {
        output.fail(Rejection::Unreduced, layout.width());
        value.reduce();
        let Err(again) = layout.offer(&value, output, evidence) else { return };
        refusal = again;
    }
    output.fail(refusal, layout.width());
    if let Some(sizer) = sizer {
        output.size_from_failure(value.bits(), layout.width(), sizer.scale);
        if output.degrees().total() == 0 {
            output.offer_constant(1, evidence);
        }
    }
}

fn probe_sparse<I: Integer>(
    prober: &mut Prober<'_, I>,
    supply: &mut TagSupply,
    need: Need,
    chosen: &mut [&mut OutputState<I>],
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
fn check<I: Integer>(
    checker: &mut Checker<I>,
    prober: &mut Prober<'_, I>,
    outputs: &mut [OutputState<I>],
) -> Result<(), Error> {
    let unchecked = outputs.iter().filter(|output| !output.candidate.has_passed());
    let candidates: Vec<_> =
        unchecked.filter_map(|output| Some((output.index(), output.candidate.function()?))).collect();
    let verdicts = checker.check(prober, &candidates)?;
    for (output, passed) in outputs.iter_mut().filter(|output| !output.candidate.has_passed()).zip(verdicts) {
        output.take_verdict(passed);
    }
    Ok(())
}
