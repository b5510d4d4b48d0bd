//! Builds a circuit from products, quotients and linear systems. Sums have a file of their own.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use num_traits::{One, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::gate::{Gate, Sum, System};
use super::powers::{exponent, merge};
use super::{Circuit, GateProduct};
use crate::{Error, Int, Integer};

/// A longer constant becomes a gate, so that it is formed only after its size has been checked.
const MOST_FOLDED_BITS: u64 = 2048;

/// The same for a sum of constants, which is worth cancelling for longer.
const MOST_SUMMED_BITS: u64 = 1 << 19;

/// Gates may hold this many factors for each node of the input, and this many more, before long
/// products are packed. Unpacked, a chain of `n` sums could hold `n²` factors.
const FACTORS_PER_NODE: usize = 32;
const FREE_FACTORS: usize = 1 << 22;

pub(crate) struct Builder<I: Integer> {
    pub(super) variables: usize,
    gates: Vec<Gate<I>>,
    /// A sum gate for each hash. A collision only loses the sharing.
    known: FxHashMap<u64, u32>,
    /// How many more factors the gates may hold before long products are packed into one gate.
    pub(super) spare_factors: usize,
}

impl<I: Integer> Builder<I> {
    pub(crate) fn new(variables: usize, nodes: usize) -> Self {
        let gates = (0..variables).map(|_| Gate::Variable).collect();
        Self {
            variables,
            gates,
            known: FxHashMap::default(),
            spare_factors: FACTORS_PER_NODE * nodes + FREE_FACTORS,
        }
    }

    /// The gate that computes `sum`.
    pub(super) fn intern(&mut self, sum: Sum<I>) -> u32 {
        let (hash, next) = (FxBuildHasher.hash_one(&sum), self.gates.len() as u32);
        let known = *self.known.entry(hash).or_insert(next);
        if matches!(self.gates.get(known as usize), Some(Gate::Sum(other)) if *other == sum) {
            return known;
        }
        self.spare_factors = self.spare_factors.saturating_sub(sum.factors().len());
        self.gates.push(Gate::Sum(sum));
        next
    }

    /// The gate for `coefficient` times the factors of `value` whose exponents have the given sign.
    fn monomial(&mut self, coefficient: &Int<I>, value: &[(u32, i32)], sign: i32) -> u32 {
        let factors = value.iter().filter(|factor| factor.1.signum() == sign);
        let mut sum = Sum::with_capacity(1, value.len());
        sum.push(coefficient.clone(), factors.map(|&(gate, exponent)| (gate, exponent.unsigned_abs())));
        match sum.factors() {
            &[(gate, 1)] if coefficient.is_one() && sign > 0 => gate,
            _ => self.intern(sum),
        }
    }

    /// The gates of the numerator and the denominator of `value`.
    pub(super) fn quotient(&mut self, value: &GateProduct<I>) -> [u32; 2] {
        [
            self.monomial(&value.numerator, &value.factors, 1),
            self.monomial(&value.denominator, &value.factors, -1),
        ]
    }

    /// `product *= factor^power`, leaving the factors unsorted. A divisor must not be zero.
    pub(super) fn multiply(
        &mut self,
        product: &mut GateProduct<I>,
        factor: &GateProduct<I>,
        power: i32,
    ) -> Result<(), Error> {
        for &(gate, times) in &factor.factors {
            product.factors.push((gate, exponent(i64::from(times).checked_mul(power.into()))?));
        }
        for (part, power) in [(&factor.numerator, power), (&factor.denominator, -power)] {
            let side = if power < 0 { &mut product.denominator } else { &mut product.numerator };
            let times = u64::from(power.unsigned_abs());
            if part.is_zero() && power < 0 {
                return Err(Error::DivisionByZero { place: None });
            } else if part.is_one() {
                continue;
            } else if times == 1 && (side.bits() <= MOST_FOLDED_BITS || part.bits() < 2) {
                *side *= part;
            } else if part.bits() < 2 || side.bits() + part.bits() * times <= MOST_FOLDED_BITS {
                *side *= part.pow(times);
            } else {
                product.factors.push((self.monomial(part, &[], 1), power));
            }
        }
        Ok(())
    }

    /// `sum`, with its constants in gates if they have grown too long to go on folding.
    pub(super) fn bounded(&mut self, mut sum: GateProduct<I>) -> Result<GateProduct<I>, Error> {
        for (part, power) in [(&mut sum.numerator, 1), (&mut sum.denominator, -1)] {
            if part.bits() > MOST_SUMMED_BITS {
                sum.factors.push((self.monomial(&std::mem::replace(part, Int::one()), &[], 1), power));
            }
        }
        merge(&mut sum.factors)?;
        Ok(sum)
    }

    /// Brings a product made by [`multiply`](Self::multiply) to normal form.
    pub(super) fn normalise(mut product: GateProduct<I>) -> Result<GateProduct<I>, Error> {
        if product.denominator.is_negative() {
            (product.numerator, product.denominator) = (-product.numerator, -product.denominator);
        }
        merge(&mut product.factors)?;
        product.cancel();
        Ok(product)
    }

    /// `∏ factor^power`.
    pub(crate) fn product(&mut self, factors: &[(&GateProduct<I>, i32)]) -> Result<GateProduct<I>, Error> {
        let mut product = GateProduct::constant(Int::one());
        for &(factor, power) in factors {
            self.multiply(&mut product, factor, power)?;
        }
        Self::normalise(product)
    }

    /// `det A` and, row by row, `A⁻¹B`, for the `rows` of `[A | B]`, by elimination at each point.
    pub(crate) fn system(
        &mut self,
        mut rows: Vec<Vec<GateProduct<I>>>,
    ) -> Result<Vec<GateProduct<I>>, Error> {
        let (size, width) = (rows.len(), rows[0].len());
        // Each row of A, then each column of B, is divided by what its entries have in common.
        let mut row_scales = Vec::new();
        for row in &mut rows {
            let scale = Self::common_factor(row[..size].iter());
            for entry in row.iter_mut().filter(|entry| !entry.is_zero()) {
                *entry = Self::cofactor(entry, &scale)?;
            }
            row_scales.push(scale);
        }
        let side_scales: Vec<_> =
            (size..width).map(|side| Self::common_factor(rows.iter().map(|row| &row[side]))).collect();
        let mut system = System { size, sides: width - size, rows: Vec::new() };
        for row in &rows {
            let mut gates = Vec::new();
            for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                let scaled = column
                    .checked_sub(size)
                    .map(|side| Self::cofactor(entry, &side_scales[side]))
                    .transpose()?;
                let entry = scaled.as_ref().unwrap_or(entry);
                gates.push((column, self.monomial(&entry.numerator, &entry.factors, 1)));
            }
            system.rows.push(gates);
        }
        let first = self.gates.len() as u32;
        self.gates.push(Gate::System(Box::new(system)));
        self.gates.extend((0..size * side_scales.len()).map(|_| Gate::Part { system: first }));
        let determinant = GateProduct::gate(first);
        let scaled: Vec<_> = row_scales.iter().chain([&determinant]).map(|factor| (factor, 1)).collect();
        let mut results = vec![self.product(&scaled)?];
        for (part, scale) in (first + 1..).zip(side_scales.iter().cycle().take(size * side_scales.len())) {
            results.push(self.product(&[(&GateProduct::gate(part), 1), (scale, 1), (&determinant, -1)])?);
        }
        Ok(results)
    }

    pub(crate) fn finish<'a>(mut self, outputs: impl IntoIterator<Item = &'a GateProduct<I>>) -> Circuit<I> {
        let zero = self.quotient(&GateProduct::constant(Int::zero()));
        let outputs = outputs
            .into_iter()
            .map(|output| if output.is_zero() { zero } else { self.quotient(output) })
            .collect();
        Circuit {
            variables: self.variables,
            gates: self.gates,
            outputs,
            degrees_and_heights: OnceLock::new(),
        }
    }
}
