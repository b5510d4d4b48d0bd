//! Chinese remaindering over a tree of products, in `O(M(n) log n)`.

use num_traits::One;

use crate::modular::Field;
use crate::{Int, Integer};

/// The integers modulo the product `M` of some distinct primes.
pub(crate) struct Remainders<'a, I: Integer> {
    fields: &'a [Field],
    /// The primes, their products in pairs, and so on up to `M`.
    products: Vec<Vec<Int<I>>>,
    /// The inverse of `M/p` modulo each prime `p`.
    weights: Vec<u64>,
}

impl<'a, I: Integer> Remainders<'a, I> {
    pub(crate) fn new(fields: &'a [Field]) -> Self {
        let mut products: Vec<Vec<Int<I>>> = vec![fields.iter().map(|field| field.prime().into()).collect()];
        while let Some(level) = products.last().filter(|level| level.len() > 1) {
            products.push(
                level
                    .chunks(2)
                    .map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |other| &pair[0] * other))
                    .collect(),
            );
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
        let invert = |(field, rest): (&Field, &Int<I>)| {
            field.invert(field.of_int(rest)).expect("the primes are distinct")
        };
        Self { weights: fields.iter().zip(&outside).map(invert).collect(), fields, products }
    }

    /// The integer of least magnitude with these residues, one for each field.
    pub(crate) fn combine(&self, residues: impl Iterator<Item = u64>) -> Int<I> {
        let weighted = self.fields.iter().zip(&self.weights).zip(residues);
        let mut parts: Vec<Int<I>> = weighted
            .map(|((field, &weight), residue)| field.to_word(field.mul(residue, weight)).into())
            .collect();
        let (top, lower) = self.products.split_last().expect("there is at least one prime");
        for level in lower {
            let join = |(parts, products): (&[Int<I>], &[Int<I>])| match (parts, products) {
                ([a, b], [p, q]) => a * q + b * p,
                _ => parts[0].clone(),
            };
            parts = parts.chunks(2).zip(level.chunks(2)).map(join).collect();
        }
        let half = &top[0] >> 1;
        (&parts[0] + &half).floor_div_rem(&top[0]).1 - half
    }
}
