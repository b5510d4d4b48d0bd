//! A tape laid out for replay: slots that are reused, short sums, and inverses in batches.

use crate::tape::Value;
use crate::tape::steps::{Step, Tape};

/// So many products fit the two doubles that the lanes add them up in.
pub(super) const MOST_PRODUCTS_IN_SUM: usize = 7;

/// Steps are reordered within windows of this many. Longer ones share more inversions, and hold more values.
const WINDOW_STEPS: usize = 1024;

/// A slot's number times two, plus one for its negative.
pub(super) type Signed = u32;

/// `target ← addend + Σ products`, where the products are the next `count`.
#[derive(Clone, Copy)]
pub(super) struct ShortSum {
    pub(super) target: u32,
    pub(super) addend: Signed,
    pub(super) count: u32,
}

/// Rounds of independent inversions and then sums.
#[derive(Default)]
pub(super) struct Code {
    /// The number of inversions and of sums in each round.
    pub(super) rounds: Vec<[u32; 2]>,
    /// `[target, source]`. No target of a round is one of its sources.
    pub(super) inversions: Vec<[u32; 2]>,
    pub(super) sums: Vec<ShortSum>,
    /// A signed slot, and a slot.
    pub(super) products: Vec<[u32; 2]>,
}

pub(super) struct Schedule {
    pub(super) slots: usize,
    /// `(slot, number)`. Slot 0 holds zero.
    pub(super) words: Vec<(u32, u64)>,
    /// `(slot, variable)`.
    pub(super) inputs: Vec<(u32, u32)>,
    /// The steps that need no variable, to be run once for each prime.
    pub(super) constants: Code,
    pub(super) body: Code,
    pub(super) outputs: Vec<Signed>,
}

/// Gives each value a slot, and takes it back after the value's last use.
struct Slots {
    of_step: Vec<u32>,
    uses: Vec<u32>,
    free: Vec<u32>,
    count: u32,
}

impl Slots {
    fn claim(&mut self, step: usize) -> u32 {
        // The slot that was freed last is the likeliest to be in the cache.
        self.of_step[step] = self.free.pop().unwrap_or(self.count);
        self.count = self.count.max(self.of_step[step] + 1);
        self.of_step[step]
    }

    fn release(&mut self, step: usize) {
        self.uses[step] -= 1;
        if self.uses[step] == 0 {
            self.free.push(self.of_step[step]);
        }
    }

    fn signed(&self, value: Value) -> Signed {
        self.of_step[value.step()] << 1 | u32::from(value.is_negative())
    }
}

impl Schedule {
    /// For the outputs that are `wanted`, and only the steps that lead to them.
    pub(super) fn of(tape: &Tape, wanted: &dyn Fn(usize) -> bool) -> Self {
        let count = tape.steps.len();
        let mut slots =
            Slots { of_step: vec![0; count], uses: tape.uses_for(wanted), free: Vec::new(), count: 0 };
        let (mut words, mut inputs, mut varies) = (Vec::new(), Vec::new(), vec![false; count]);
        let [mut constants, mut body] = [Vec::new(), Vec::new()];
        for (index, &step) in tape.steps.iter().enumerate() {
            match step {
                _ if slots.uses[index] == 0 && index > Value::ONE.step() => {}
                Step::Word(word) => {
                    words.push((slots.claim(index), word));
                    slots.uses[index] += 1;
                }
                Step::Variable(variable) => {
                    inputs.push((slots.claim(index), variable));
                    varies[index] = true;
                }
                _ if tape.operands(index).any(|operand| varies[operand]) => {
                    // A constant must outlast every pass of the body.
                    let lasting = tape.operands(index).filter(|&operand| !varies[operand]);
                    lasting.for_each(|operand| slots.uses[operand] += 1);
                    body.push(index as u32);
                    varies[index] = true;
                }
                _ => constants.push(index as u32),
            }
        }
        let [constants, body] = [constants, body].map(|steps| Code::of(tape, &steps, &mut slots));
        let outputs = (0..tape.outputs())
            .filter(|&index| wanted(index))
            .map(|index| slots.signed(tape.outputs[index]))
            .collect();
        Self { slots: slots.count as usize, words, inputs, constants, body, outputs }
    }
}

/// Where a step goes within its window.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The most inversions on a path to it, itself included.
    round: u32,
    /// The most sums on a path to it within that round, itself included.
    level: u32,
}

impl Code {
    fn of(tape: &Tape, steps: &[u32], slots: &mut Slots) -> Self {
        let (mut code, mut ranks) = (Self::default(), vec![Rank::default(); tape.steps.len()]);
        for window in steps.chunks(WINDOW_STEPS) {
            let mut ranked = Vec::with_capacity(window.len());
            for index in window.iter().map(|&index| index as usize) {
                let latest = tape.operands(index).map(|operand| ranks[operand]).max().unwrap_or_default();
                ranks[index] = match tape.steps[index] {
                    Step::Inverse(_) => Rank { round: latest.round + 1, level: 0 },
                    _ => Rank { level: latest.level + 1, ..latest },
                };
                // Sums of one length in a row are branches that the processor can foresee.
                ranked.push((ranks[index], tape.terms_of(tape.steps[index]).len(), index));
            }
            window.iter().for_each(|&index| ranks[index as usize] = Rank::default());
            ranked.sort_unstable();
            for round in ranked.chunk_by(|a, b| a.0.round == b.0.round) {
                let (inverses, sums) = round.split_at(round.partition_point(|step| step.0.level == 0));
                for &(.., index) in inverses {
                    let source = tape.operands(index).map(|operand| slots.of_step[operand]).sum();
                    code.inversions.push([slots.claim(index), source]);
                }
                inverses.iter().flat_map(|step| tape.operands(step.2)).for_each(|used| slots.release(used));
                let earlier = code.sums.len();
                sums.iter().for_each(|&(.., index)| code.push_sum(tape, index, slots));
                code.rounds.push([inverses.len() as u32, (code.sums.len() - earlier) as u32]);
            }
        }
        code
    }

    fn push_sum(&mut self, tape: &Tape, index: usize, slots: &mut Slots) {
        let (terms, target) = (tape.terms_of(tape.steps[index]), slots.claim(index));
        let plain = terms.iter().position(|term| term[1] == Value::ONE);
        let mut addend = plain.map_or(0, |place| slots.signed(terms[place][0]));
        let start = self.products.len();
        let products = terms.iter().enumerate().filter(|&(place, _)| Some(place) != plain);
        self.products.extend(products.map(|(_, &[a, b])| [slots.signed(a), slots.of_step[b.step()]]));
        let mut left = self.products.len() - start;
        loop {
            let count = left.min(MOST_PRODUCTS_IN_SUM);
            self.sums.push(ShortSum { target, addend, count: count as u32 });
            (addend, left) = (target << 1, left - count);
            if left == 0 {
                break;
            }
        }
        tape.operands(index).for_each(|operand| slots.release(operand));
    }
}
