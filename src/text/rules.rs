//! The solution of a system as rules: `x -> (coefficient)*free + ... + constant`.

use super::outline::{Item, Label, Link, Multiplier, Outline, Style};
use super::{Answer, Equations};
use crate::{Integer, Polynomial, RationalFunction};

/// A solved unknown, and the parts of its value: each coefficient with the free unknown that it
/// multiplies, or with `None` for the constant. No parts means 0.
pub(crate) type Rule<V> = (usize, Vec<(Option<usize>, V)>);

/// The names in some rules, without their coefficients.
pub(crate) struct Rules(Vec<(String, Vec<Option<String>>)>);

impl Rules {
    /// Separates the names of `rules` from their functions, which are in `variables` variables.
    pub(crate) fn split<I: Integer, V: From<RationalFunction<I>>>(
        rules: Vec<Rule<V>>,
        variables: usize,
        name: impl Fn(usize) -> String,
    ) -> (Self, Vec<V>) {
        let (mut names, mut functions) = (Vec::with_capacity(rules.len()), Vec::new());
        let constant = |value: i32| Polynomial::constant(variables, value.into());
        let zero = RationalFunction::new(constant(0), constant(1)).expect("0/1 is in lowest terms");
        for (solved, mut parts) in rules {
            if parts.is_empty() {
                parts.push((None, zero.clone().into()));
            }
            names.push((name(solved), parts.iter().map(|(free, _)| free.map(&name)).collect()));
            functions.extend(parts.into_iter().map(|(_, coefficient)| coefficient));
        }
        (Self(names), functions)
    }

    pub(super) fn lay_out(&self, outline: &mut Outline) {
        outline.items.push(Item::Open(Style::Rules, 0));
        for (solved, free) in &self.0 {
            outline.push_label(Label { text: solved.clone(), quoted: false, link: Link::Unknown });
            outline.push_sum(free.iter().map(|name| Some(Multiplier::new(vec![(name.clone()?, 1)]))));
        }
        outline.items.push(Item::Close);
    }
}

impl<I: Integer> Answer<I> {
    /// The solution of `equations`, in which an unknown is known by its column: an answer with no functions
    /// yet, and the coefficients for it.
    pub(crate) fn of_rules<V: From<RationalFunction<I>>>(
        equations: &Equations,
        rules: Vec<Rule<V>>,
    ) -> (Self, Vec<V>) {
        let name = |column| equations.unknown(column).to_owned();
        let (rules, values) = Rules::split::<I, V>(rules, equations.variables.len(), name);
        let mut outline = Outline::default();
        rules.lay_out(&mut outline);
        (Self::empty(equations.variables.clone(), outline, equations.origin.clone(), Vec::new()), values)
    }
}
