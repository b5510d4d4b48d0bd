//! A tape run on sparse polynomials in the collected variables, which may have negative powers.

use rustc_hash::FxHashMap;

use super::{Coefficients, HIGHEST_SPLIT_POWER, Monomial};
use crate::tape::steps::Step;
use crate::tape::{Arithmetic, Tape};

/// Forming a new monomial costs as much as so many products of coefficients, besides its length.
const PRODUCTS_PER_MONOMIAL: usize = 16;

/// The monomials so far, each known by a number. That of 1 is 0.
struct Monomials {
    all: Vec<Monomial>,
    numbers: FxHashMap<Monomial, usize>,
    products: FxHashMap<[usize; 2], usize>,
    /// The products of coefficients that may still be spent.
    budget: usize,
}

impl Monomials {
    fn number(&mut self, monomial: Monomial) -> usize {
        *self.numbers.entry(monomial).or_insert_with_key(|monomial| {
            self.all.push(monomial.clone());
            self.all.len() - 1
        })
    }

    fn product(&mut self, a: usize, b: usize) -> Option<usize> {
        self.budget = self.budget.checked_sub(1)?;
        if a == 0 || b == 0 {
            return Some(a + b);
        }
        if let Some(&known) = self.products.get(&[a, b]) {
            return Some(known);
        }
        let mut powers = [&self.all[a][..], &self.all[b]].concat();
        self.budget = self.budget.checked_sub(PRODUCTS_PER_MONOMIAL + powers.len())?;
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        powers.retain(|power| power.1 != 0);
        powers.iter().all(|power| power.1.abs() < HIGHEST_SPLIT_POWER).then_some(())?;
        let number = self.number(powers);
        self.products.insert([a, b], number);
        Some(number)
    }
}

/// The coefficients in all variables but the `kept` ones. `None` if a divisor is not one term in those, or
/// if the polynomials grow too long.
pub(super) fn coefficients<A: Arithmetic>(
    tape: &Tape,
    kept: &[usize],
    numbers: &mut A,
) -> Option<Coefficients<A::Value>> {
    let mut monomials = Monomials {
        all: Vec::new(),
        numbers: FxHashMap::default(),
        products: FxHashMap::default(),
        budget: tape.split_budget(),
    };
    monomials.number(Monomial::new());
    let mut values: Vec<Vec<(usize, A::Value)>> = Vec::with_capacity(tape.steps.len());
    // The sum that is being formed: a coefficient for each monomial, and which of them are in use.
    let (mut sums, mut in_use) = (Vec::<Option<A::Value>>::new(), Vec::new());
    for &step in &tape.steps {
        let mut terms = match step {
            Step::Word(word) => vec![(0, numbers.word(word))],
            Step::Variable(variable) => match kept.binary_search(&(variable as usize)) {
                Ok(place) => vec![(0, numbers.variable(place))],
                Err(_) => vec![(monomials.number(vec![(variable as usize, 1)]), numbers.one())],
            },
            Step::Inverse(operand) => {
                let [(monomial, coefficient)] = values[operand.step()][..] else { return None };
                let inverse =
                    monomials.all[monomial].iter().map(|&(variable, power)| (variable, -power)).collect();
                vec![(monomials.number(inverse), numbers.invert(coefficient)?)]
            }
            Step::Sum(..) => {
                for [a, b] in tape.terms_of(step) {
                    for &(left, x) in &values[a.step()] {
                        let x = if a.is_negative() { numbers.negate(x) } else { x };
                        for &(right, y) in &values[b.step()] {
                            let monomial = monomials.product(left, right)?;
                            sums.resize(monomials.all.len(), None);
                            in_use.extend(sums[monomial].is_none().then_some(monomial));
                            sums[monomial] = Some(numbers.mul_add(sums[monomial].unwrap_or_default(), x, y));
                        }
                    }
                }
                let finish =
                    |monomial: usize| (monomial, numbers.settle(sums[monomial].take().unwrap_or_default()));
                in_use.drain(..).map(finish).collect()
            }
        };
        terms.retain(|term| !numbers.is_zero(term.1));
        values.push(terms);
    }
    let mut found = Vec::new();
    for (index, output) in tape.outputs.iter().enumerate() {
        for &(monomial, value) in &values[output.step()] {
            let value = if output.is_negative() { numbers.negate(value) } else { value };
            found.push(((index, monomials.all[monomial].clone()), value));
        }
    }
    found.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Some(found)
}
