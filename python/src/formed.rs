//! An answer in the form that its job was asked for, part by part.

use pyo3::prelude::*;
use ratlift::text::{Answer, Note};

use crate::forms::{Factors, listed};
use crate::messages::with_keywords;
use crate::reading::Names;
use crate::{Engine, Function};

#[derive(IntoPyObject)]
pub(crate) enum Coefficient {
    Whole(Function),
    Factored(Factors),
}

/// A coefficient, its place in the nesting, its label, and the powers that it multiplies.
type Part = (Coefficient, Vec<usize>, Option<String>, Vec<(String, i64)>);

/// The variables, the parts, the notes, and the number of probes.
pub(crate) type Formed = (Names, Vec<Part>, Vec<String>, u64);

pub(crate) fn formed<'a>(
    answer: &'a Answer<Engine>,
    variables: Names,
    notes: impl Iterator<Item = &'a Note>,
) -> Formed {
    let whole = answer.functions().iter().map(|function| Coefficient::Whole(Function(function.clone())));
    let coefficients = whole.chain(answer.factored().iter().map(listed).map(Coefficient::Factored));
    let addresses = answer.paths().zip(answer.labels()).zip(answer.multipliers());
    let parts = coefficients.zip(addresses).map(|(coefficient, ((path, label), powers))| {
        (coefficient, path, label.map(str::to_owned), powers.to_vec())
    });
    (variables, parts.collect(), notes.chain(answer.notes()).map(with_keywords).collect(), answer.probes())
}
