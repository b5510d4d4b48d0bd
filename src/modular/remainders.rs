//! Chinese remaindering in `O(M(n) log n)`, by a subproduct tree, and rational reconstruction.

use num_traits::{One, Zero};
use ratlift_backends::internal::close_convergent;

use super::Field;
use crate::{Int, Integer};

/// This many primes are joined in machine words, which beats a tree of tiny integers.
const PRIMES_IN_LEAF: usize = 16;

/// The integers modulo the product `M` of some distinct primes.
pub(crate) struct Remainders<'a, I: Integer> {
    fields: &'a [Field],
    /// For each leaf, the limbs of its product over each of its primes: the lowest limbs, then the next.
    leaves: Vec<Vec<u64>>,
    /// The products of the leaves, their products in pairs, and so on up to `M`.
    products: Vec<Vec<Int<I>>>,
    /// The inverse of `M/p` modulo each prime `p`, as a plain word.
    weights: Vec<u64>,
    half: Int<I>,
}

impl<'a, I: Integer> Remainders<'a, I> {
    /// Needs at least one field.
    pub(crate) fn new(fields: &'a [Field]) -> Self {
        let product = |leaf: &[Field]| leaf.iter().map(|field| Int::from(field.prime())).product();
        let mut products: Vec<Vec<Int<I>>> = vec![fields.chunks(PRIMES_IN_LEAF).map(product).collect()];
        while let Some(level) = products.last().filter(|level| level.len() > 1) {
            products.push(level.chunks(2).map(|pair| pair.iter().cloned().product()).collect());
        }
        // Going down the tree, each node gets the product of all primes outside it, reduced.
        let mut outside = vec![Int::one()];
        for level in products.iter().rev().skip(1) {
            let reduce = |(node, product): (usize, &Int<I>)| match level.get(node ^ 1) {
                Some(sibling) => (&outside[node / 2] * sibling).floor_div_rem(product).1,
                None => outside[node / 2].clone(),
            };
            outside = level.iter().enumerate().map(reduce).collect();
        }
        let (mut leaves, mut weights) = (Vec::new(), Vec::with_capacity(fields.len()));
        for ((leaf, product), outside) in fields.chunks(PRIMES_IN_LEAF).zip(&products[0]).zip(&outside) {
            let mut limbs = vec![0; leaf.len() * leaf.len()];
            for (place, field) in leaf.iter().enumerate() {
                let others = product.div_exact(&field.prime().into());
                let all_others = field.mul(field.of_int(&others), field.of_int(outside));
                weights.push(field.to_word(field.invert(all_others).expect("the primes are distinct")));
                limbs[place..]
                    .iter_mut()
                    .step_by(leaf.len())
                    .zip(&*others.limbs())
                    .for_each(|(slot, &limb)| *slot = limb);
            }
            leaves.push(limbs);
        }
        let half = &products[products.len() - 1][0] >> 1;
        Self { fields, leaves, products, weights, half }
    }

    pub(super) fn fields(&self) -> &[Field] {
        self.fields
    }

    /// The residue of `value` in each field.
    pub(super) fn residues(&self, value: &Int<I>) -> Vec<u64> {
        self.fields.iter().map(|field| field.of_int(value)).collect()
    }

    /// `M`.
    pub(crate) fn modulus(&self) -> &Int<I> {
        &self.products[self.products.len() - 1][0]
    }

    /// The integer of least magnitude with these residues, one for each field.
    pub(crate) fn combine(&self, residues: impl Iterator<Item = u64>) -> Int<I> {
        let mut weighted = self.fields.iter().zip(&self.weights).zip(residues);
        self.join(&mut |words| {
            for (word, ((field, &weight), residue)) in words.iter_mut().zip(&mut weighted) {
                *word = field.mul(residue, weight);
            }
        })
    }

    /// `Σ wordᵢ · M/pᵢ`, reduced, where `fill` writes the words of each leaf in turn.
    fn join(&self, fill: &mut dyn FnMut(&mut [u64])) -> Int<I> {
        let mut parts = self.leaves.iter().map(|limbs| {
            let (sum, length) = join_leaf(limbs, fill);
            Int::from_limbs(false, &sum[..length])
        });
        let sum = if self.leaves.len() == 1 {
            parts.next().unwrap_or_default()
        } else {
            let mut parts: Vec<Int<I>> = parts.collect();
            for level in &self.products[..self.products.len() - 1] {
                let join = |(parts, products): (&[Int<I>], &[Int<I>])| match (parts, products) {
                    ([a, b], [p, q]) => a * q + b * p,
                    _ => parts[0].clone(),
                };
                parts = parts.chunks(2).zip(level.chunks(2)).map(join).collect();
            }
            parts.swap_remove(0)
        };
        self.least(sum)
    }

    /// The integer of least magnitude that is congruent to `value`.
    pub(crate) fn least(&self, mut value: Int<I>) -> Int<I> {
        // The sum of a few primes' terms is only a few times the modulus.
        if value.is_negative() || value.bits() > self.half.bits() + 3 {
            value = value.floor_div_rem(self.modulus()).1;
        }
        while value > self.half {
            value -= self.modulus();
        }
        value
    }

    /// Rational reconstruction: a denominator `q` such that `q · value` is congruent to a `p` with
    /// `|p|·q` about `margin` bits below the modulus. A random value has one with probability about
    /// `log M / 2^margin`.
    pub(crate) fn denominator(&self, value: &Int<I>, margin: u64) -> Option<Int<I>> {
        if value.is_zero() { Some(Int::one()) } else { close_convergent(value, self.modulus(), margin) }
    }
}

/// The limbs of `Σ wordᵢ · (product / primeᵢ)` over the primes of one leaf, and their number.
fn join_leaf(limbs: &[u64], fill: &mut dyn FnMut(&mut [u64])) -> ([u64; PRIMES_IN_LEAF + 1], usize) {
    let count = limbs.len().isqrt();
    let (mut factors, mut sum, mut carry) = ([0; PRIMES_IN_LEAF], [0; PRIMES_IN_LEAF + 1], 0_u128);
    fill(&mut factors[..count]);
    for (slot, limbs) in sum.iter_mut().zip(limbs.chunks_exact(count)) {
        // Sixteen products of a limb and 60 bits fit 128 bits, with room for the carry.
        carry += limbs
            .iter()
            .zip(factors)
            .map(|(&limb, factor)| u128::from(limb) * u128::from(factor))
            .sum::<u128>();
        (*slot, carry) = (carry as u64, carry >> 64);
    }
    sum[count] = carry as u64;
    (sum, count + 1)
}
