//! The tape: a straight-line program of sums of products, and of inverses.

use super::Arithmetic;
use crate::modular::Field;
use crate::session::{Session, Stop};

/// An inversion that nothing else shares costs each lane about as much as this many products.
pub(crate) const PRODUCTS_PER_INVERSION: usize = 24;

/// The result of a step, or its negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Value(u32);

impl Value {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(2);

    pub(crate) fn of_step(step: usize) -> Self {
        Self((step as u32) << 1)
    }

    #[inline]
    pub(crate) fn step(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn negated_if(self, negative: bool) -> Self {
        Self(self.0 ^ u32::from(negative && self != Self::ZERO))
    }

    #[inline]
    pub(crate) fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }

    /// Its residue, given that of each step.
    #[inline]
    pub(crate) fn among(self, field: &Field, residues: &[u64]) -> u64 {
        field.negate_if(self.is_negative(), residues[self.step()])
    }
}

/// A product. Only its first factor may be negative, and only its second may be [`Value::ONE`].
pub(crate) type Term = [Value; 2];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Word(u64),
    Variable(u32),
    /// The operand is not negative.
    Inverse(Value),
    /// The sum of this range of the tape's terms.
    Sum(u32, u32),
}

/// Steps 0 and 1 are the numbers 0 and 1. Every other step follows its operands, and leads to an output.
#[derive(Clone, Debug)]
pub(crate) struct Tape {
    pub(crate) variables: usize,
    pub(crate) steps: Vec<Step>,
    pub(crate) terms: Vec<Term>,
    pub(crate) outputs: Vec<Value>,
}

impl Tape {
    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The number of products and inverses.
    pub(crate) fn len(&self) -> usize {
        self.terms.len() + self.steps.iter().filter(|step| matches!(step, Step::Inverse(_))).count()
    }

    pub(crate) fn divides(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Inverse(_)))
    }

    /// The work of one point in products, if no inversion were shared.
    pub(crate) fn work(&self) -> usize {
        self.terms.len() + PRODUCTS_PER_INVERSION * (self.len() - self.terms.len())
    }

    pub(crate) fn terms_of(&self, step: Step) -> &[Term] {
        if let Step::Sum(start, end) = step { &self.terms[start as usize..end as usize] } else { &[] }
    }

    /// The steps that `step` uses, once for each use.
    pub(crate) fn operands(&self, step: usize) -> impl Iterator<Item = usize> {
        let step = self.steps[step];
        let inverted = if let Step::Inverse(operand) = step { Some(operand) } else { None };
        self.terms_of(step).as_flattened().iter().copied().chain(inverted).map(Value::step)
    }

    /// How often each step is used on the way to the `wanted` outputs, as one of them too.
    pub(crate) fn uses_for(&self, wanted: impl Fn(usize) -> bool) -> Vec<u32> {
        let mut uses = vec![0; self.steps.len()];
        let outputs = self.outputs.iter().enumerate().filter(|&(index, _)| wanted(index));
        outputs.for_each(|(_, output)| uses[output.step()] += 1);
        for step in (0..self.steps.len()).rev() {
            if uses[step] > 0 {
                self.operands(step).for_each(|operand| uses[operand] += 1);
            }
        }
        uses
    }

    /// For each list of `outputs`, the products that it takes to replay it together with those before it.
    pub(crate) fn growing_work<'a>(&self, lists: impl Iterator<Item = &'a [u32]>) -> Vec<usize> {
        let (mut firsts, mut work) = (vec![u32::MAX; self.steps.len()], Vec::new());
        for (outputs, list) in lists.zip(0..) {
            let steps = outputs.iter().map(|&output| self.outputs[output as usize].step());
            steps.for_each(|step| firsts[step] = firsts[step].min(list));
            work.push(0);
        }
        for (index, &step) in self.steps.iter().enumerate().rev() {
            let first = firsts[index];
            if let Some(work) = work.get_mut(first as usize) {
                *work += if let Step::Inverse(_) = step { 4 } else { self.terms_of(step).len() + 1 };
                self.operands(index).for_each(|operand| firsts[operand] = firsts[operand].min(first));
            }
        }
        (1..work.len()).for_each(|list| work[list] += work[list - 1]);
        work
    }

    /// The highest degree, and the most bits of a number, that a power reaches by its squarings alone.
    /// Unless such a power cancels, the answer is about that large.
    pub(crate) fn highest_powers(&self) -> [f64; 2] {
        let larger = |a: [f64; 2], b: [f64; 2]| [a[0].max(b[0]), a[1].max(b[1])];
        let mut sizes: Vec<[f64; 2]> = Vec::with_capacity(self.steps.len());
        for (index, &step) in self.steps.iter().enumerate() {
            sizes.push(match (step, self.terms_of(step)) {
                (Step::Word(word), _) => [0.0, (word.max(1) as f64).log2()],
                (Step::Variable(_), _) => [1.0, 0.0],
                (_, [[a, b]]) if a.step() == b.step() => sizes[a.step()].map(|size| 2.0 * size),
                _ => self.operands(index).map(|operand| sizes[operand]).fold([0.0; 2], larger),
            });
        }
        sizes.into_iter().fold([0.0; 2], larger)
    }

    /// The variables that some divisor depends on, ascending.
    pub(crate) fn in_divisors(&self) -> Vec<usize> {
        let (mut is_below, mut found) = (vec![false; self.steps.len()], Vec::new());
        for (index, &step) in self.steps.iter().enumerate().rev() {
            match step {
                Step::Variable(variable) if is_below[index] => found.push(variable as usize),
                _ if is_below[index] || matches!(step, Step::Inverse(_)) => {
                    self.operands(index).for_each(|operand| is_below[operand] = true)
                }
                _ => {}
            }
        }
        found.sort_unstable();
        found
    }

    /// The tape whose first output is the product of the divisors that are no mere numbers, and whose others are
    /// these outputs times that.
    pub(crate) fn times_divisors(&self) -> Self {
        let (mut tape, mut varies, mut product) = (self.clone(), Vec::new(), Value::ONE);
        for (index, &step) in self.steps.iter().enumerate() {
            varies.push(
                matches!(step, Step::Variable(_)) || self.operands(index).any(|operand| varies[operand]),
            );
            if let (Step::Inverse(divisor), true) = (step, varies[index]) {
                product = tape.push_product([product, divisor]);
            }
        }
        let multiples = self.outputs.iter().map(|&output| tape.push_product([output, product]));
        tape.outputs = std::iter::once(product).chain(multiples).collect();
        tape
    }

    fn push_product(&mut self, [a, b]: Term) -> Value {
        if a.unsigned() == Value::ONE {
            return b.negated_if(a.is_negative());
        }
        self.terms.push([a, b]);
        self.steps.push(Step::Sum(self.terms.len() as u32 - 1, self.terms.len() as u32));
        Value::of_step(self.steps.len() - 1)
    }

    /// The variables that occur, ascending.
    pub(crate) fn occurring(&self) -> Vec<usize> {
        let variable =
            |step: &Step| if let Step::Variable(index) = *step { Some(index as usize) } else { None };
        self.steps.iter().filter_map(variable).collect()
    }

    /// The tape of these `outputs` alone, in the variables that they use, and the place of each of those here.
    pub(crate) fn part(&self, outputs: std::ops::Range<usize>) -> (Self, Vec<usize>) {
        let uses = self.uses_for(|output| outputs.contains(&output));
        let mut part = Self { variables: 0, steps: Vec::new(), terms: Vec::new(), outputs: Vec::new() };
        let (mut places, mut renamed) = (Vec::new(), vec![Value::ZERO; self.steps.len()]);
        let rename = |renamed: &[Value], old: Value| renamed[old.step()].negated_if(old.is_negative());
        for (index, &step) in self.steps.iter().enumerate().filter(|&(index, _)| index < 2 || uses[index] > 0)
        {
            let start = part.terms.len() as u32;
            part.terms
                .extend(self.terms_of(step).iter().map(|term| term.map(|value| rename(&renamed, value))));
            renamed[index] = Value::of_step(part.steps.len());
            part.steps.push(match step {
                Step::Word(_) => step,
                Step::Variable(variable) => {
                    places.push(variable as usize);
                    Step::Variable(places.len() as u32 - 1)
                }
                Step::Inverse(operand) => Step::Inverse(rename(&renamed, operand)),
                Step::Sum(..) => Step::Sum(start, part.terms.len() as u32),
            });
        }
        part.outputs = self.outputs[outputs].iter().map(|&output| rename(&renamed, output)).collect();
        part.variables = places.len();
        (part, places)
    }

    /// Every output in other `numbers`, one product of which takes about `weight` products of words.
    pub(super) fn run_on<A: Arithmetic>(
        &self,
        numbers: &mut A,
        weight: u64,
        session: &mut Session,
    ) -> Result<Vec<A::Value>, Stop> {
        let mut values = Vec::with_capacity(self.steps.len());
        let signed = |numbers: &mut A, values: &[A::Value], value: Value| {
            if value.is_negative() { numbers.negate(values[value.step()]) } else { values[value.step()] }
        };
        for &step in &self.steps {
            let mut value = match step {
                Step::Word(word) => numbers.word(word),
                Step::Variable(index) => numbers.variable(index as usize),
                Step::Inverse(operand) => numbers.invert(values[operand.step()]).ok_or(Stop::Unlucky)?,
                Step::Sum(..) => A::Value::default(),
            };
            for &[a, b] in self.terms_of(step) {
                let a = signed(numbers, &values, a);
                value = numbers.mul_add(value, a, values[b.step()]);
                session.proceed(weight, || numbers.bytes())?;
            }
            values.push(numbers.settle(value));
        }
        Ok(self.outputs.iter().map(|&output| signed(numbers, &values, output)).collect())
    }

    /// The residue of every step at `point`, or `None` if one divides by zero.
    pub(crate) fn residues(&self, field: &Field, point: &[u64]) -> Option<Vec<u64>> {
        let mut residues = Vec::with_capacity(self.steps.len());
        for &step in &self.steps {
            residues.push(match step {
                Step::Word(word) => field.of_word(word),
                Step::Variable(index) => point[index as usize],
                Step::Inverse(operand) => field.invert(residues[operand.step()])?,
                Step::Sum(..) => self.terms_of(step).iter().fold(0, |sum, [a, b]| {
                    field.add(sum, field.mul(a.among(field, &residues), residues[b.step()]))
                }),
            });
        }
        Some(residues)
    }
}
