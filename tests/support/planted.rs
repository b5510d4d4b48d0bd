//! Random polynomials to plant in a black box. Shared by the tests and the benchmarks.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::{Int, Integer, Polynomial};

pub struct Planter(pub ChaCha8Rng);

impl Planter {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, end: u64) -> u64 {
        self.0.random_range(0..end)
    }

    /// A non-zero integer of either sign and at most `bits` bits.
    pub fn coefficient<I: Integer>(&mut self, bits: u64) -> Int<I> {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.0.random()).collect();
        let magnitude = (Int::from_limbs(false, &limbs) >> (bits.wrapping_neg() % 64)).max(1.into());
        if self.0.random() { -magnitude } else { magnitude }
    }

    /// A uniform monomial among those of total degree at most `degree`.
    pub fn monomial(&mut self, variables: usize, degree: u32) -> Vec<u32> {
        let places = u64::from(degree) + variables as u64;
        let mut bars = std::collections::BTreeSet::new();
        for end in places - variables as u64..places {
            if !bars.insert(self.below(end + 1)) {
                bars.insert(end);
            }
        }
        let mut next = 0;
        bars.into_iter().map(|bar| (bar - std::mem::replace(&mut next, bar + 1)) as u32).collect()
    }

    /// `terms` distinct terms, or as many as turn up in three times that many draws.
    pub fn sparse<I: Integer>(
        &mut self,
        variables: usize,
        terms: usize,
        degree: u32,
        bits: u64,
    ) -> Polynomial<I> {
        let mut chosen = BTreeMap::new();
        for _ in 0..3 * terms {
            if chosen.len() < terms {
                chosen.insert(self.monomial(variables, degree), self.coefficient(bits));
            }
        }
        Polynomial::from_terms(variables, chosen).unwrap()
    }

    /// Every monomial of total degree at most `degree`.
    pub fn dense<I: Integer>(&mut self, variables: usize, degree: u32, bits: u64) -> Polynomial<I> {
        let mut rows = vec![Vec::new()];
        for _ in 0..variables {
            let extend = |row: Vec<u32>| {
                (0..=degree - row.iter().sum::<u32>()).map(move |exponent| [&row[..], &[exponent]].concat())
            };
            rows = rows.into_iter().flat_map(extend).collect();
        }
        Polynomial::from_terms(variables, rows.into_iter().map(|row| (row, self.coefficient(bits)))).unwrap()
    }

    /// The `f` and `g` of a named workload, with `scale` times the terms.
    pub fn workload<I: Integer>(&mut self, name: &str, scale: u32) -> Option<[Polynomial<I>; 2]> {
        let root =
            |variables: f64, degree: f64| (degree * f64::from(scale).powf(1.0 / variables)).round() as u32;
        let times = scale as usize;
        let mut side = || {
            Some(match name {
                "U1" => self.dense(1, 100 * scale, 20),
                "U2" => self.dense(1, 1_000 * scale, 20),
                "U3" => self.dense(1, 10_000 * scale, 20),
                "U4" => self.sparse(1, 100 * times, 40_000 * scale, 20),
                "U5" => self.dense(1, 200 * scale, 400),
                "M1" => self.dense(2, root(2.0, 30.0), 20),
                "M2" => self.dense(3, root(3.0, 15.0), 20),
                "M3" => self.sparse(5, 100 * times, 20, 20),
                "M4" => self.sparse(10, 100 * times, 20, 20),
                "M5" => self.sparse(20, 50 * times, 30, 20),
                "M6" => self.sparse(10, 1_000 * times, 20, 20),
                "M7" => self.sparse(50, 200 * times, 10, 20),
                _ => return None,
            })
        };
        Some([side()?, side()?])
    }
}
