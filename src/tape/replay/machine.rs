//! The loop that runs a schedule, over whichever lanes a processor has.

use super::schedule::{Code, Schedule, ShortSum};
use crate::modular::Field;

/// Residues side by side. Lane `i` is modulo the prime of field `i`, or of the only field.
pub(super) trait Lanes: Copy {
    type Block: Copy;

    fn width(self) -> usize;

    /// The block whose lane `i` is `element(i)`.
    fn load(self, element: impl Fn(usize) -> u64) -> Self::Block;

    fn element(self, block: &Self::Block, lane: usize) -> u64;

    /// The value of `sum`, which has these `products`.
    fn sum(self, slots: &[Self::Block], sum: ShortSum, products: &[[u32; 2]]) -> Self::Block;

    fn mul(self, a: Self::Block, b: Self::Block) -> Self::Block;

    /// `None` if any lane is zero.
    fn invert(self, a: Self::Block) -> Option<Self::Block>;
}

/// The points of one call, one after another, and the room for their values.
pub(super) struct Batch<'a> {
    pub(super) schedule: &'a Schedule,
    /// One for all points, or one for each.
    pub(super) fields: &'a [Field],
    pub(super) variables: usize,
    pub(super) points: &'a [u64],
    pub(super) values: &'a mut [u64],
}

impl Batch<'_> {
    pub(super) fn len(&self) -> usize {
        self.values.len() / self.schedule.outputs.len()
    }

    /// Computes the constants.
    #[inline(always)]
    pub(super) fn prepare<L: Lanes>(&self, lanes: L, fields: &[Field], slots: &mut [L::Block]) -> Option<()> {
        for &(slot, word) in &self.schedule.words {
            slots[slot as usize] = lanes.load(|lane| fields[lane.min(fields.len() - 1)].of_word(word));
        }
        execute(lanes, &self.schedule.constants, slots)
    }

    /// Computes the values of as many points from `first` on as there are lanes.
    #[inline(always)]
    pub(super) fn pass<L: Lanes>(&mut self, lanes: L, first: usize, slots: &mut [L::Block]) -> Option<()> {
        let (Schedule { inputs, body, outputs, .. }, count) = (self.schedule, self.len() - first);
        for &(slot, variable) in inputs {
            // Spare lanes repeat the last point, since any other might be a pole.
            slots[slot as usize] = lanes
                .load(|lane| self.points[(first + lane.min(count - 1)) * self.variables + variable as usize]);
        }
        execute(lanes, body, slots)?;
        let rows = self.values.chunks_exact_mut(outputs.len()).skip(first).take(lanes.width());
        for (lane, row) in rows.enumerate() {
            let field = &self.fields[(first + lane).min(self.fields.len() - 1)];
            for (value, &output) in row.iter_mut().zip(outputs) {
                *value = field.negate_if(output & 1 == 1, lanes.element(&slots[output as usize >> 1], lane));
            }
        }
        Some(())
    }
}

#[inline(always)]
fn execute<L: Lanes>(lanes: L, code: &Code, slots: &mut [L::Block]) -> Option<()> {
    let (mut inversions, mut sums, mut products) = (&code.inversions[..], &code.sums[..], &code.products[..]);
    for &[inversion_count, sum_count] in &code.rounds {
        // Montgomery's trick: one inversion of the product, and three products for each factor.
        if let [[first_target, first], ref others @ ..] = *inversions.split_off(..inversion_count as usize)? {
            let mut running = slots[first as usize];
            for &[target, source] in others {
                slots[target as usize] = running;
                running = lanes.mul(running, slots[source as usize]);
            }
            running = lanes.invert(running)?;
            for &[target, source] in others.iter().rev() {
                slots[target as usize] = lanes.mul(running, slots[target as usize]);
                running = lanes.mul(running, slots[source as usize]);
            }
            slots[first_target as usize] = running;
        }
        for &sum in sums.split_off(..sum_count as usize)? {
            slots[sum.target as usize] = lanes.sum(slots, sum, products.split_off(..sum.count as usize)?);
        }
    }
    Some(())
}

/// The portable twin of the vector lanes: one point at a time, in integers.
impl Lanes for &Field {
    type Block = u64;

    fn width(self) -> usize {
        1
    }

    fn load(self, element: impl Fn(usize) -> u64) -> u64 {
        element(0)
    }

    fn element(self, block: &u64, _: usize) -> u64 {
        *block
    }

    #[inline(always)]
    fn sum(self, slots: &[u64], sum: ShortSum, products: &[[u32; 2]]) -> u64 {
        let signed = |slot: u32| {
            let value = slots[slot as usize >> 1];
            std::hint::select_unpredictable(slot & 1 == 1, self.prime() - value, value)
        };
        let wide = products.iter().map(|&[a, b]| u128::from(signed(a)) * u128::from(slots[b as usize])).sum();
        self.add(self.reduce(wide), signed(sum.addend))
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        Field::mul(self, a, b)
    }

    fn invert(self, a: u64) -> Option<u64> {
        Field::invert(self, a)
    }
}
