//! The arithmetic of fractions, polynomials and rational functions, against its laws and naive twins.
#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

#[macro_use]
#[allow(dead_code, unused_imports, reason = "other test programs use the rest")]
#[path = "../support/mod.rs"]
mod support;

mod calculus;
mod foreign;
mod fractions;
mod functions;
mod gcd;
mod polynomials;
#[cfg(feature = "serde")]
mod serialised;

use ratlift::{Fraction, Integer, Polynomial, RationalFunction};
use support::planted::Planter;

/// Sizes of coefficients on both sides of one word, of two, and of their halves.
const HEIGHTS: [u64; 14] = [1, 2, 8, 20, 31, 33, 58, 62, 63, 64, 65, 124, 128, 300];

impl Planter {
    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// A non-zero polynomial of at most `terms` terms, from crowded to very sparse.
    fn any_polynomial<I: Integer>(&mut self, variables: usize, terms: u64) -> Polynomial<I> {
        let (terms, degree, bits) =
            (1 + self.below(terms), self.one_of(&[1, 2, 3, 6, 25]), self.one_of(&HEIGHTS));
        self.sparse(variables, terms as usize, degree, bits)
    }

    /// A quotient of two products of few factors, so that two of them often share one.
    fn any_function<I: Integer>(&mut self, factors: &[Polynomial<I>]) -> RationalFunction<I> {
        let mut side = || {
            let own = self.sparse(factors[0].variables(), 2, 1, 3);
            factors.iter().filter(|_| self.below(3) == 0).fold(own, |side, factor| side * factor)
        };
        RationalFunction::new(side(), side()).unwrap()
    }

    /// A fraction that is seldom in lowest terms, and now and then zero.
    fn any_fraction<I: Integer>(&mut self) -> Fraction<I> {
        let (common, bits) = (self.coefficient::<I>(5), self.one_of(&HEIGHTS));
        let numerator = self.coefficient(bits) * &common * i64::from(self.below(8) != 0);
        Fraction::new(numerator, self.coefficient(bits) * common).unwrap()
    }
}
