//! Numbers that remember how they were computed.
//!
//! Each has a residue at one random point, which decides whether it is zero and whether it equals an
//! earlier result. Either may be an accident, so whatever comes of a tape must be checked afresh.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::steps::{Step, Tape};
use super::{Arithmetic, AtPoint, Value};

#[derive(Clone, Copy)]
enum Action {
    /// The two halves of a word, which keep this type at 16 bytes with its tag.
    Word([u32; 2]),
    Variable(u32),
    Inverse(Value),
    /// `addend + a·b`, where `b` is not negative.
    MulAdd([Value; 3]),
}

pub(crate) struct Recorder {
    at: AtPoint,
    actions: Vec<Action>,
    residues: Vec<u64>,
    /// The results so far, by the smaller of their residue and its negative.
    results: FxHashMap<u64, Value>,
    /// The inverses so far, by the step that they invert.
    inverses: FxHashMap<Value, Value>,
    variables: Vec<Value>,
}

impl Recorder {
    pub(crate) fn new(at: AtPoint) -> Self {
        let mut recorder = Self {
            actions: vec![Action::Word([0, 0]), Action::Word([1, 0])],
            residues: vec![0, at.field.one()],
            results: FxHashMap::default(),
            inverses: FxHashMap::from_iter([(Value::ONE, Value::ONE)]),
            variables: Vec::new(),
            at,
        };
        recorder.settle(Value::ONE);
        for index in 0..recorder.at.point.len() {
            let variable = recorder.push(Action::Variable(index as u32), recorder.at.point[index]);
            recorder.settle(variable);
            recorder.variables.push(variable);
        }
        recorder
    }

    #[inline]
    fn residue(&self, value: Value) -> u64 {
        value.among(&self.at.field, &self.residues)
    }

    #[inline]
    fn push(&mut self, action: Action, residue: u64) -> Value {
        if residue == 0 {
            return Value::ZERO;
        }
        self.actions.push(action);
        self.residues.push(residue);
        Value::of_step(self.actions.len() - 1)
    }

    /// The tape of `outputs`, without the steps that they do not need. A partial sum that is used
    /// once becomes part of the sum that uses it.
    pub(crate) fn finish(self, outputs: &[Value]) -> Tape {
        let (variables, actions) = (self.variables.len(), self.actions);
        drop((self.residues, self.results, self.inverses));
        let fates = fates(&actions, outputs);
        let mut tape = Tape { variables, steps: Vec::new(), terms: Vec::new(), outputs: Vec::new() };
        let (mut renamed, mut pending) = (vec![Value::ZERO; actions.len()], Vec::new());
        let rename = |renamed: &[Value], old: Value| renamed[old.step()].negated_if(old.is_negative());
        for (index, &action) in actions.iter().enumerate().filter(|&(index, _)| fates[index] == Fate::Kept) {
            let start = tape.terms.len();
            tape.steps.push(match action {
                Action::Word([low, high]) => Step::Word(u64::from(high) << 32 | u64::from(low)),
                Action::Variable(variable) => Step::Variable(variable),
                Action::Inverse(operand) => Step::Inverse(rename(&renamed, operand)),
                Action::MulAdd(_) => {
                    pending.push(Value::of_step(index));
                    while let Some(part) = pending.pop() {
                        let Action::MulAdd([addend, a, b]) = actions[part.step()] else { continue };
                        for [a, b] in [[a, b], [addend, Value::ONE]] {
                            let a = a.negated_if(part.is_negative());
                            if fates[a.step()] == Fate::Merged {
                                pending.push(a);
                            } else if a != Value::ZERO {
                                tape.terms.push([rename(&renamed, a), rename(&renamed, b)]);
                            }
                        }
                    }
                    Step::Sum(start as u32, tape.terms.len() as u32)
                }
            });
            renamed[index] = Value::of_step(tape.steps.len() - 1);
        }
        tape.outputs = outputs.iter().map(|&output| rename(&renamed, output)).collect();
        tape
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Dropped,
    /// It is a summand of one other step, and nothing else.
    Merged,
    Kept,
}

fn fates(actions: &[Action], outputs: &[Value]) -> Vec<Fate> {
    let mut varies = Vec::with_capacity(actions.len());
    for action in actions {
        varies.push(match action {
            Action::Word(_) => false,
            Action::Variable(_) => true,
            Action::Inverse(operand) => varies[operand.step()],
            Action::MulAdd(operands) => operands.iter().any(|operand| varies[operand.step()]),
        });
    }
    let mut fates = vec![Fate::Dropped; actions.len()];
    outputs.iter().chain(&[Value::ZERO, Value::ONE]).for_each(|kept| fates[kept.step()] = Fate::Kept);
    for (index, action) in actions.iter().enumerate().rev() {
        match *action {
            _ if fates[index] == Fate::Dropped => {}
            Action::Inverse(operand) => fates[operand.step()] = Fate::Kept,
            Action::MulAdd([addend, a, b]) => {
                for (operand, is_summand) in [(addend, true), (a, b == Value::ONE), (b, false)] {
                    let step = operand.step();
                    // A constant stays apart, since it is computed only once for each prime.
                    let merges = is_summand
                        && fates[step] == Fate::Dropped
                        && varies[step] == varies[index]
                        && matches!(actions[step], Action::MulAdd(_));
                    fates[step] = if merges { Fate::Merged } else { Fate::Kept };
                }
            }
            Action::Word(_) | Action::Variable(_) => {}
        }
    }
    fates
}

impl Arithmetic for Recorder {
    type Value = Value;

    fn variable(&mut self, index: usize) -> Value {
        self.variables[index]
    }

    fn word(&mut self, word: u64) -> Value {
        let value = self.push(Action::Word([word as u32, (word >> 32) as u32]), self.at.field.of_word(word));
        self.settle(value)
    }

    #[inline]
    fn negate(&mut self, a: Value) -> Value {
        a.negated_if(true)
    }

    #[inline]
    fn mul_add(&mut self, addend: Value, a: Value, b: Value) -> Value {
        if a == Value::ZERO || b == Value::ZERO {
            return addend;
        }
        let (a, b) = if a.unsigned() == Value::ONE { (b, a) } else { (a, b) };
        let (a, b) = (a.negated_if(b.is_negative()), b.unsigned());
        if addend == Value::ZERO && b == Value::ONE {
            return a;
        }
        let residue = self.at.mul_add(self.residue(addend), self.residue(a), self.residue(b));
        self.push(Action::MulAdd([addend, a, b]), residue)
    }

    fn invert(&mut self, a: Value) -> Option<Value> {
        let operand = a.unsigned();
        if !self.inverses.contains_key(&operand) {
            let residue = self.at.invert(self.residue(operand))?;
            let inverse = self.push(Action::Inverse(operand), residue);
            let inverse = self.settle(inverse);
            self.inverses.insert(operand, inverse);
        }
        Some(self.inverses[&operand].negated_if(a.is_negative()))
    }

    #[inline]
    fn is_zero(&self, a: Value) -> bool {
        a == Value::ZERO
    }

    fn settle(&mut self, a: Value) -> Value {
        let residue = self.residue(a);
        let is_upper = residue > self.at.field.prime() / 2;
        match self.results.entry(self.at.field.negate_if(is_upper, residue)) {
            Entry::Occupied(earlier) => earlier.get().negated_if(is_upper),
            Entry::Vacant(slot) => slot.insert(a.negated_if(is_upper)).negated_if(is_upper),
        }
    }

    fn bytes(&self) -> usize {
        // A step's number must fit 31 bits.
        if self.actions.len() >> 30 > 0 {
            usize::MAX / 4
        } else {
            24 * self.actions.len() + 20 * self.results.len()
        }
    }

    #[inline]
    fn one(&mut self) -> Value {
        Value::ONE
    }
}
