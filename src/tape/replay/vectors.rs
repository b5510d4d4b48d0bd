//! Residues modulo primes of 50 bits, in vectors of doubles.
//!
//! A residue is an integer of magnitude at most about `p/2`, so a product has up to 98 bits. A fused
//! multiply-add into a huge double rounds it to a multiple of `2^50`, and a second one gives exactly
//! what was rounded off. Seven products are added up in that way before one reduction.

use pulp::{Simd, WithSimd};

use super::machine::{Batch, Lanes};
use super::schedule::{MOST_PRODUCTS_IN_SUM, ShortSum};
use crate::modular::Field;

/// The size of the largest primes that the vectors can hold.
pub(crate) const LANE_PRIME_BITS: u64 = 50;

/// Four independent vectors hide the latency of each, and their sums still fit the registers.
const VECTORS_IN_BLOCK: usize = 4;

/// The lanes of a block of AVX-512.
pub(crate) const MOST_LANES: usize = 32;

/// Adding `1.5·2^52` rounds a number below `2^51` to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// Adding `1.5·2^102` rounds a number below `2^101` to a multiple of `2^50`.
const SPLITTER: f64 = (3_u128 << 101) as f64;

pub(super) type Block<S> = [<S as Simd>::f64s; VECTORS_IN_BLOCK];

#[derive(Clone, Copy)]
pub(super) struct Vectors<'a, S: Simd> {
    simd: S,
    fields: &'a [Field],
    primes: Block<S>,
    reciprocals: Block<S>,
}

/// Spells a block out, since a closure passed to `array::from_fn` may not get the processor's features.
macro_rules! each {
    ($i:ident => $vector:expr) => {
        [
            {
                let $i = 0;
                $vector
            },
            {
                let $i = 1;
                $vector
            },
            {
                let $i = 2;
                $vector
            },
            {
                let $i = 3;
                $vector
            },
        ]
    };
}

#[inline(always)]
fn block_of<S: Simd>(lane_value: impl Fn(usize) -> f64) -> Block<S> {
    let mut block: Block<S> = bytemuck::Zeroable::zeroed();
    for (lane, slot) in bytemuck::cast_slice_mut::<_, f64>(&mut block).iter_mut().enumerate() {
        *slot = lane_value(lane);
    }
    block
}

impl<'a, S: Simd> Vectors<'a, S> {
    #[inline(always)]
    pub(super) fn alike(simd: S, fields: &'a [Field]) -> Self {
        let prime = fields[0].prime() as f64;
        let [primes, reciprocals] = [simd.splat_f64s(prime), simd.splat_f64s(1.0 / prime)];
        Self {
            simd,
            fields,
            primes: [primes; VECTORS_IN_BLOCK],
            reciprocals: [reciprocals; VECTORS_IN_BLOCK],
        }
    }

    #[inline(always)]
    fn distinct(simd: S, fields: &'a [Field]) -> Self {
        let prime = |lane: usize| fields[lane.min(fields.len() - 1)].prime() as f64;
        Self {
            simd,
            fields,
            primes: block_of::<S>(prime),
            reciprocals: block_of::<S>(|lane| 1.0 / prime(lane)),
        }
    }

    #[inline(always)]
    fn field(self, lane: usize) -> &'a Field {
        &self.fields[lane.min(self.fields.len() - 1)]
    }

    /// `x` less the nearest multiple of the prime, for `|x| < 2^51·p`.
    #[inline(always)]
    fn reduce(self, x: S::f64s, vector: usize) -> S::f64s {
        let (simd, rounder) = (self.simd, self.simd.splat_f64s(ROUNDER));
        let quotient = simd.sub_f64s(simd.mul_add_f64s(x, self.reciprocals[vector], rounder), rounder);
        simd.negate_mul_add_f64s(quotient, self.primes[vector], x)
    }

    #[inline(always)]
    fn product(self, a: S::f64s, b: S::f64s, vector: usize) -> S::f64s {
        let (simd, high) = (self.simd, self.simd.mul_f64s(a, b));
        let excess = simd.negate_mul_add_f64s(a, b, high);
        self.reduce(simd.sub_f64s(self.reduce(high, vector), excess), vector)
    }

    /// Adds `a·b` to the two parts of a sum: the multiples of `2^50` on top of the splitter, and the rest.
    #[inline(always)]
    fn accumulate(self, high: &mut S::f64s, low: S::f64s, a: S::f64s, b: S::f64s) -> S::f64s {
        let (simd, next) = (self.simd, self.simd.mul_add_f64s(a, b, *high));
        simd.add_f64s(low, simd.mul_add_f64s(a, b, simd.sub_f64s(std::mem::replace(high, next), next)))
    }

    /// The residue of such a sum.
    #[inline(always)]
    fn total(self, high: S::f64s, low: S::f64s, vector: usize) -> S::f64s {
        let high = self.reduce(self.simd.sub_f64s(high, self.simd.splat_f64s(SPLITTER)), vector);
        self.reduce(self.simd.add_f64s(high, low), vector)
    }

    /// `addend + Σ weights[i]·blocks[i]`, as far as the blocks go.
    #[inline(always)]
    pub(super) fn weighted_sum(self, mut addend: Block<S>, blocks: &[Block<S>], weights: &[f64]) -> Block<S> {
        for (blocks, weights) in blocks.chunks(MOST_PRODUCTS_IN_SUM).zip(weights.chunks(MOST_PRODUCTS_IN_SUM))
        {
            let (mut high, mut low) = ([self.simd.splat_f64s(SPLITTER); VECTORS_IN_BLOCK], addend);
            for (block, &weight) in blocks.iter().zip(weights) {
                let weight = self.simd.splat_f64s(weight);
                low = each!(i => self.accumulate(&mut high[i], low[i], block[i], weight));
            }
            addend = each!(i => self.total(high[i], low[i], i));
        }
        addend
    }

    #[inline(always)]
    fn sign(self, slot: u32) -> S::f64s {
        self.simd.splat_f64s([0.0, -0.0][slot as usize & 1])
    }
}

impl<S: Simd> Lanes for Vectors<'_, S> {
    type Block = Block<S>;

    #[inline(always)]
    fn width(self) -> usize {
        VECTORS_IN_BLOCK * S::F64_LANES
    }

    #[inline(always)]
    fn load(self, element: impl Fn(usize) -> u64) -> Block<S> {
        let words = block_of::<S>(|lane| self.field(lane).to_word(element(lane)) as i64 as f64);
        each!(i => self.reduce(words[i], i))
    }

    #[inline(always)]
    fn element(self, block: &Block<S>, lane: usize) -> u64 {
        let (field, residue) = (self.field(lane), bytemuck::cast_slice::<_, f64>(block)[lane]);
        field.of_word(field.prime().wrapping_add_signed(residue as i64))
    }

    #[inline(always)]
    fn sum(self, slots: &[Block<S>], sum: ShortSum, products: &[[u32; 2]]) -> Block<S> {
        let (simd, splitter) = (self.simd, self.simd.splat_f64s(SPLITTER));
        let (addend, sign) = (&slots[sum.addend as usize >> 1], self.sign(sum.addend));
        let (mut high, mut low) = ([splitter; VECTORS_IN_BLOCK], each!(i => simd.xor_f64s(addend[i], sign)));
        for &[a, b] in products {
            let (sign, a, b) = (self.sign(a), &slots[a as usize >> 1], &slots[b as usize]);
            low = each!(i => self.accumulate(&mut high[i], low[i], simd.xor_f64s(a[i], sign), b[i]));
        }
        each!(i => self.total(high[i], low[i], i))
    }

    #[inline(always)]
    fn mul(self, a: Block<S>, b: Block<S>) -> Block<S> {
        each!(i => self.product(a[i], b[i], i))
    }

    #[inline(always)]
    fn invert(self, a: Block<S>) -> Option<Block<S>> {
        let mut elements = [0; MOST_LANES];
        if let [field] = self.fields {
            // The four vectors share one inverse, and so do the lanes of their product.
            let halves = [self.product(a[0], a[1], 0), self.product(a[2], a[3], 0)];
            let (all, elements) = ([self.product(halves[0], halves[1], 0); 4], &mut elements[..S::F64_LANES]);
            for (lane, element) in elements.iter_mut().enumerate() {
                *element = self.element(&all, lane);
            }
            field.invert_all(elements)?;
            let all = self.load(|lane| elements[lane % S::F64_LANES])[0];
            let halves = [self.product(all, halves[1], 0), self.product(all, halves[0], 0)];
            return Some(each!(i => self.product(halves[i / 2], a[i ^ 1], 0)));
        }
        for (lane, element) in elements[..self.width()].iter_mut().enumerate() {
            *element = self.field(lane).invert(self.element(&a, lane))?;
        }
        Some(self.load(|lane| elements[lane]))
    }
}

/// The slots of one thread, which keep their constants while the prime stays.
#[derive(Default)]
pub(super) struct Memory {
    doubles: Vec<f64>,
    prime: u64,
}

pub(super) struct VectorRun<'a>(pub(super) Batch<'a>, pub(super) &'a mut Memory);

impl WithSimd for VectorRun<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<()> {
        const CACHE_LINE: usize = 64;
        let (Self(mut batch, memory), width) = (self, VECTORS_IN_BLOCK * S::F64_LANES);
        let length = batch.schedule.slots * width;
        if memory.doubles.is_empty() {
            memory.doubles = vec![0.0; length + CACHE_LINE];
        }
        let skipped = memory.doubles.as_ptr().align_offset(CACHE_LINE);
        let slots: &mut [Block<S>] = bytemuck::cast_slice_mut(&mut memory.doubles[skipped..][..length]);
        let (fields, prepared) = (batch.fields, std::mem::take(&mut memory.prime));
        if let [field] = fields {
            let lanes = Vectors::alike(simd, fields);
            if prepared != field.prime() {
                batch.prepare(lanes, fields, slots)?;
            }
            memory.prime = field.prime();
            for first in (0..batch.len()).step_by(width) {
                batch.pass(lanes, first, slots)?;
            }
        } else {
            for (index, fields) in fields.chunks(width).enumerate() {
                let lanes = Vectors::distinct(simd, fields);
                batch.prepare(lanes, fields, slots)?;
                batch.pass(lanes, index * width, slots)?;
            }
        }
        Some(())
    }
}
