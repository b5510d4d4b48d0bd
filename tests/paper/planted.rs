//! Random functions with a known numerator and denominator, for the tests and the benchmarks.

use std::collections::BTreeSet;

use num_traits::{One, Zero};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::{BlackBox, Error, Fraction, Int, Integer, Method, Options, Polynomial, RationalFunction};

/// `T`, `D` and `C` in some number of variables.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub variables: usize,
    pub terms: u64,
    pub degree: u64,
    pub height: i128,
}

impl Shape {
    pub fn options<I: Integer>(self, method: Method) -> Options {
        Options::new()
            .method(method)
            .terms(self.terms)
            .degree(self.degree)
            .height(&Int::<I>::from(self.height))
    }

    /// Has exactly `T` terms, among them a constant and one of degree `D`, if `T ≥ 2`.
    fn polynomial<I: Integer>(self, random: &mut ChaCha8Rng) -> Polynomial<I> {
        let mut monomials = BTreeSet::from([vec![0; self.variables]]);
        while (monomials.len() as u64) < self.terms {
            let mut cuts: Vec<u32> =
                (0..self.variables).map(|_| random.random_range(0..=self.degree as u32)).collect();
            if monomials.len() == 1 {
                cuts[0] = self.degree as u32;
            }
            cuts.sort_unstable();
            monomials
                .insert(cuts.iter().scan(0, |last, &cut| Some(cut - std::mem::replace(last, cut))).collect());
        }
        let terms = monomials.into_iter().map(|monomial| {
            let size = random.random_range(1..=self.height);
            (monomial, Int::from(if random.random() { -size } else { size }))
        });
        Polynomial::from_terms(self.variables, terms).unwrap()
    }
}

/// The black box `f/g`. Its values are not reduced.
#[derive(Clone, Debug)]
pub struct Planted<I: Integer> {
    pub f: Polynomial<I>,
    pub g: Polynomial<I>,
}

impl<I: Integer> Planted<I> {
    /// The same on every engine. The sides have no common integer factor, and unless they are tiny they
    /// almost surely have no other.
    pub fn random(shape: Shape, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        loop {
            let (f, g) = (shape.polynomial(&mut random), shape.polynomial(&mut random));
            if f.terms().chain(g.terms()).fold(Int::zero(), |content, term| content.gcd(term.1)).is_one() {
                return Self { f, g };
            }
        }
    }

    /// Whether `found` is `f/g` or `(−f)/(−g)`, term by term.
    pub fn is(&self, found: &RationalFunction<I>) -> bool {
        let sides = [(&self.f, found.numerator()), (&self.g, found.denominator())];
        [1, -1].into_iter().any(|sign: i64| {
            sides.iter().all(|(planted, found)| {
                planted
                    .terms()
                    .map(|(row, c)| (row, sign * c))
                    .eq(found.terms().map(|(row, c)| (row, c.clone())))
            })
        })
    }
}

impl<I: Integer> BlackBox<I> for Planted<I> {
    fn variables(&self) -> usize {
        self.f.variables()
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        Ok(Fraction::new(self.f.evaluate(point)?, self.g.evaluate(point)?).map(|value| vec![value]))
    }
}
