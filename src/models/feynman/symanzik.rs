//! The polynomial `U + F` of a sector in its Feynman parameters, which tells whether the sector is zero (Lee,
//! arXiv:1310.1145) and which sectors are equal (Pak, arXiv:1111.0868).

use std::hash::BuildHasher;

use ratlift::Error;
use ratlift::finite_field::{PrimeField, RowEchelon, Workspace};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::indices::{Packed, Packing, lines_of};
use super::legs::Legs;
use super::scalars::{MINUS_ONE, ONE, Scalar, Scalars, ZERO};
use super::topology::Topology;

/// The search for a canonical order keeps so many candidates. Past that it may miss a symmetry, but it finds
/// no false one.
const MOST_ORDERS: usize = 5040;

/// The monomials, and their coefficients.
pub(super) type Polynomial = FxHashMap<Packed, Scalar>;

/// `sum += factor·a·b`.
pub(super) fn add_product(
    sum: &mut Polynomial,
    factor: Scalar,
    a: &Polynomial,
    b: &Polynomial,
    scalars: &mut Scalars,
) {
    for (monomial, &coefficient) in a {
        let weight = scalars.mul(factor, coefficient);
        for (other, &coefficient) in b {
            let term = sum.entry(monomial + other).or_insert(ZERO);
            *term = scalars.mul_add(*term, weight, coefficient);
        }
    }
    sum.retain(|_, coefficient| *coefficient != ZERO);
}

/// The minors of a matrix of polynomials, by expansion along their first rows.
struct Minors<'a> {
    matrix: &'a [Vec<Polynomial>],
    known: FxHashMap<[u32; 2], Polynomial>,
}

impl Minors<'_> {
    fn of(&mut self, rows: u32, columns: u32, scalars: &mut Scalars) -> Polynomial {
        let Some(row) = lines_of(rows).next() else { return Polynomial::from_iter([(0, ONE)]) };
        if let Some(known) = self.known.get(&[rows, columns]) {
            return known.clone();
        }
        let mut sum = Polynomial::default();
        for (column, sign) in lines_of(columns).zip([ONE, MINUS_ONE].into_iter().cycle()) {
            let rest = self.of(rows ^ 1 << row, columns ^ 1 << column, scalars);
            add_product(&mut sum, sign, &self.matrix[row][column], &rest, scalars);
        }
        self.known.insert([rows, columns], sum.clone());
        sum
    }
}

/// A sector up to the order of its lines: its terms, and which lines are cut, both in the canonical order.
pub(super) type CanonicalForm = (Vec<(Packed, Scalar)>, Vec<bool>);

#[derive(Clone)]
pub(super) struct Symanzik {
    packing: Packing,
    sector: u32,
    terms: Vec<(Packed, Scalar)>,
}

impl Symanzik {
    /// With `Σ xₖ·Dₖ = k·M·k + 2·Q·k + J` for the loop momenta `k`, `U = det M` and `F = Q·adj M·Q − U·J`.
    pub(super) fn of(topology: &Topology, sector: u32, legs: &Legs, scalars: &mut Scalars) -> Self {
        let (packing, loops, momenta) =
            (Packing::new(topology.lines.len()), topology.loops, topology.products.len());
        let linear = |entry: &dyn Fn(usize) -> Scalar| -> Polynomial {
            lines_of(sector)
                .map(|line| (packing.step(line), entry(line)))
                .filter(|term| term.1 != ZERO)
                .collect()
        };
        let row =
            |i: usize| (0..momenta).map(|j| linear(&|line| topology.lines[line].products[i][j])).collect();
        let matrix: Vec<Vec<Polynomial>> = (0..loops).map(row).collect();
        let (mut minors, all) = (Minors { matrix: &matrix, known: FxHashMap::default() }, (1 << loops) - 1);

        let first = minors.of(all, all, scalars);
        let mut sum = first.clone();
        add_product(&mut sum, MINUS_ONE, &first, &linear(&|line| topology.lines[line].constant), scalars);
        for (i, j) in (0..loops).flat_map(|i| (0..loops).map(move |j| (i, j))) {
            let mut product = Polynomial::default();
            for (a, known) in matrix[i][loops..].iter().zip(&legs.products) {
                for (b, &factor) in matrix[j][loops..].iter().zip(known) {
                    add_product(&mut product, factor, a, b, scalars);
                }
            }
            let cofactor = minors.of(all ^ 1 << i, all ^ 1 << j, scalars);
            add_product(
                &mut sum,
                if (i + j) % 2 == 0 { ONE } else { MINUS_ONE },
                &product,
                &cofactor,
                scalars,
            );
        }
        Self { packing, sector, terms: sum.into_iter().collect() }
    }

    /// That of the sector without `line`.
    pub(super) fn without(&self, line: usize) -> Self {
        let terms = self.terms.iter().filter(|term| self.packing.exponent(term.0, line) == 0);
        Self { packing: self.packing, sector: self.sector ^ 1 << line, terms: terms.copied().collect() }
    }

    /// Whether some scaling of the parameters multiplies every term alike. The sector's integrals are then zero
    /// in dimensional regularisation.
    pub(super) fn is_scaleless(&self, field: &PrimeField, work: &mut Workspace) -> Result<bool, Error> {
        let last = self.packing.lines as u32;
        let mut weights = RowEchelon::new(field, last as usize + 1);
        for &(monomial, _) in &self.terms {
            let exponents =
                lines_of(self.sector).map(|line| (line as u32, self.packing.exponent(monomial, line)));
            let row =
                exponents.chain([(last, 1)]).map(|(column, entry)| (column, field.integer(entry.into())));
            if weights.add_row(row, work)? && weights.has_pivot(last) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The canonical form, and every order of the lines that gives it.
    ///
    /// An order grows by one line at a time, and only those survive whose terms, as far as they are known, have
    /// the least hash. The hash of a set of terms does not depend on their order.
    pub(super) fn canonical(
        &self,
        cuts: u32,
        work: &mut Workspace,
    ) -> Result<(CanonicalForm, Vec<Vec<usize>>), Error> {
        let mix = |hash: u64, more: u32| FxBuildHasher.hash_one((hash, more));
        let extended = |hashes: &[u64], line: usize| -> Vec<u64> {
            let own = |&(monomial, _): &(Packed, Scalar)| {
                2 * self.packing.exponent(monomial, line) + (cuts >> line & 1)
            };
            hashes.iter().zip(&self.terms).map(|(&hash, term)| mix(hash, own(term))).collect()
        };
        let start = self.terms.iter().map(|term| mix(1, term.1.index() as u32)).collect();
        let mut orders: Vec<(Vec<usize>, Vec<u64>)> = vec![(Vec::new(), start)];
        for _ in lines_of(self.sector) {
            let (mut least, mut longer) = (u64::MAX, Vec::new());
            for (order, hashes) in &orders {
                work.proceed(64 * self.terms.len() as u64)?;
                for line in lines_of(self.sector).filter(|line| !order.contains(line)) {
                    let hashes = extended(hashes, line);
                    let total = hashes
                        .iter()
                        .fold(0_u64, |sum, &hash| sum.wrapping_add(hash.wrapping_mul(hash >> 29 | 1)));
                    if total < least {
                        (least, longer) = (total, Vec::new());
                    }
                    if total == least && longer.len() < MOST_ORDERS {
                        longer.push(([&order[..], &[line]].concat(), hashes));
                    }
                }
            }
            orders = longer;
        }
        // Equal hashes prove nothing, so the forms themselves are compared.
        let form = self.in_order(&orders[0].0, cuts);
        let orders = orders
            .into_iter()
            .map(|order| order.0)
            .filter(|order| self.in_order(order, cuts) == form)
            .collect();
        Ok((form, orders))
    }

    fn in_order(&self, order: &[usize], cuts: u32) -> CanonicalForm {
        let moved = |monomial: Packed| -> Packed {
            let exponents = order.iter().map(|&line| Packed::from(self.packing.exponent(monomial, line)));
            exponents.enumerate().map(|(place, exponent)| exponent * self.packing.step(place)).sum()
        };
        let mut terms: Vec<_> =
            self.terms.iter().map(|&(monomial, coefficient)| (moved(monomial), coefficient)).collect();
        terms.sort_unstable();
        (terms, order.iter().map(|line| cuts >> line & 1 == 1).collect())
    }
}
