//! Cancelling quotients that are already expanded, which takes no tape.

use crate::modular::Field;
use crate::tape::{Computation, Context, Formulas};
use crate::{Error, Integer, Method, Options, Polynomial, RationalFunction, Recovered, Route};

/// `formulas` in lowest terms, if they are all expanded and the options leave the route open.
///
/// The result is proved. It is compared with the input at one point all the same, as every answer is.
pub(super) fn cancel<I: Integer>(
    formulas: &Formulas,
    options: &Options,
) -> Result<Option<Recovered<I>>, Error> {
    if (options.route, options.method) != (Route::Auto, Method::Auto)
        || formulas.has_relations()
        || options.journal.is_some()
        || options.checks > Some(1)
    {
        return Ok(None);
    }
    crate::probe::check_variables(formulas.variables)?;
    let mut context = Context::new(options, options.seed.unwrap_or(0));
    let Some(quotients) = formulas.as_written::<I>(context.memory_bytes() / 4.0) else { return Ok(None) };
    if quotients.iter().flatten().any(|side| side.height_bits() > options.max_bits) {
        return Ok(None);
    }
    (context.reporter.progress.probe, context.reporter.progress.outputs) = (1, quotients.len());
    context.reporter.asking(Field::BITS)?;
    let terms: usize = quotients.iter().flatten().map(|side| side.terms().len()).sum();
    let mut at = context.trial_point(formulas.domain());
    let Ok(expected) = formulas.values(&mut at, &mut context) else { return Ok(None) };
    let probe_bits = at.field.longest(expected.iter().copied());
    let cancel = |([above, below], value): ([Polynomial<I>; 2], u64)| {
        let function = RationalFunction::new(above, below).ok()?;
        let [above, below] = [function.numerator(), function.denominator()]
            .map(|side| side.residues_at(&at.field, &[&at.point])[0]);
        (above == at.field.mul(below, value)).then_some(function)
    };
    let functions =
        context.workers.map(quotients.into_iter().zip(expected).collect(), 64 * terms as u64, cancel);
    context.reporter.decoding(Field::BITS)?;
    let recovered = |functions| Recovered { functions, probes: 1, probe_bits };
    Ok(functions.into_iter().collect::<Option<_>>().map(recovered))
}
