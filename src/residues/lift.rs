//! From the images of a polynomial with rational coefficients to the polynomial.

use num_traits::One;

use super::view::Image;
use crate::modular::{Field, Remainders};
use crate::session::Stop;
use crate::{Int, Integer, Polynomial};

/// The images so far of one polynomial.
pub(super) struct Lift {
    pub(super) exponents: Vec<u32>,
    /// The coefficients modulo each prime.
    residues: Vec<Vec<u64>>,
    /// The term that did not fit last time, which is likely to be among the longest.
    hardest: usize,
}

impl Lift {
    pub(super) fn new(image: Image) -> Self {
        Self { exponents: image.exponents, residues: vec![image.coefficients], hardest: 0 }
    }

    /// Adds the image modulo one more prime. If its terms differ, one of the primes divides a coefficient.
    pub(super) fn add(&mut self, image: Image) -> Result<(), Stop> {
        if image.exponents != self.exponents || image.coefficients.len() != self.terms() {
            return Err(Stop::Unlucky);
        }
        self.residues.push(image.coefficients);
        Ok(())
    }

    pub(super) fn terms(&self) -> usize {
        self.residues[0].len()
    }

    /// The polynomial times a common denominator, and that denominator, if each coefficient has `margin`
    /// bits to spare. One that is really longer passes with probability about `2^−margin`.
    ///
    /// The denominator comes from the outer terms, which tend to be short. So the others need only as many
    /// primes as integers do, which is half of what fractions need.
    pub(super) fn attempt<I: Integer>(
        &mut self,
        variables: usize,
        (fields, remainders): (&[Field], &Remainders<I>),
        margin: u64,
    ) -> Option<(Polynomial<I>, Int<I>)> {
        let (bits, terms) = (remainders.modulus().bits(), self.terms());
        // Each of the many quotients of Euclid's algorithm may be long by chance.
        let gap = margin + u64::from(bits.ilog2()) + 4;
        let (mut denominator, mut scales) =
            (Int::<I>::one(), fields.iter().map(Field::one).collect::<Vec<_>>());
        let mut coefficients: Vec<Int<I>> = Vec::new();
        let scouts = [0, terms.saturating_sub(1), self.hardest].into_iter().filter(|_| terms > 2);
        for (term, is_scout) in scouts.map(|term| (term, true)).chain((0..terms).map(|term| (term, false))) {
            let scaled = fields.iter().zip(&self.residues).zip(&scales);
            let mut value = remainders
                .combine(scaled.map(|((field, residues), &scale)| field.mul(residues[term], scale)));
            if value.bits() + margin >= bits {
                let factor = remainders
                    .denominator(&value, gap)
                    .filter(|factor| factor.bits() + denominator.bits() < bits);
                let Some(factor) = factor else {
                    if is_scout && term != self.hardest {
                        continue;
                    }
                    self.hardest = term;
                    return None;
                };
                value = remainders.least(value * &factor);
                coefficients.iter_mut().for_each(|earlier| *earlier *= &factor);
                denominator *= factor;
                scales = fields.iter().map(|field| field.of_int(&denominator)).collect();
            }
            coefficients.extend((!is_scout).then_some(value));
        }
        Some((Polynomial::from_rows(variables, self.exponents.clone(), coefficients), denominator))
    }
}

/// Whether to try a lift with `primes` primes: each time at first, and then after an eighth more.
pub(super) fn is_due(primes: usize) -> bool {
    primes.is_multiple_of(1 << primes.ilog2().saturating_sub(3))
}
