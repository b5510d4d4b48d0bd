//! The reference: dense elimination modulo one prime, at one point.

use std::ops::{Add, Mul, Sub};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::boxes::Matrix;
use ratlift::jobs::Solution;
use ratlift::{Expression, Int, Integer, Polynomial, RationalFunction};

const PRIME: u64 = (1 << 61) - 1;

fn times(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..64)
        .rev()
        .fold(1, |so_far, bit| times(times(so_far, so_far), if exponent >> bit & 1 == 1 { base } else { 1 }))
}

pub fn negative(a: u64) -> u64 {
    (PRIME - a) % PRIME
}

/// Powers of one number would be special: a minor such as `x³ − y` could vanish there.
fn coordinate(variable: usize) -> u64 {
    ChaCha8Rng::seed_from_u64(variable as u64).random_range(1..PRIME)
}

/// An expression, and its value at the point.
#[derive(Clone)]
pub struct Entry(pub Expression, pub u64);

impl Entry {
    pub fn number(value: i64) -> Self {
        Self(value.into(), value.rem_euclid(PRIME as i64) as u64)
    }

    pub fn variable(index: usize) -> Self {
        Self(Expression::variable(index), coordinate(index))
    }

    pub fn inverse(&self) -> Self {
        Self(1 / &self.0, power(self.1, PRIME - 2))
    }
}

impl Add for &Entry {
    type Output = Entry;
    fn add(self, other: Self) -> Entry {
        Entry(&self.0 + &other.0, (self.1 + other.1) % PRIME)
    }
}

impl Sub for &Entry {
    type Output = Entry;
    fn sub(self, other: Self) -> Entry {
        Entry(&self.0 - &other.0, (self.1 + PRIME - other.1) % PRIME)
    }
}

impl Mul for &Entry {
    type Output = Entry;
    fn mul(self, other: Self) -> Entry {
        Entry(&self.0 * &other.0, times(self.1, other.1))
    }
}

pub fn matrix_of(variables: usize, rows: &[Vec<Entry>]) -> Matrix {
    Matrix::from_rows(variables, rows.iter().map(|row| row.iter().map(|entry| entry.0.clone()))).unwrap()
}

/// The value of `function`, which must be in lowest terms.
pub fn value<I: Integer>(function: &RationalFunction<I>) -> u64 {
    assert!(function.numerator().gcd(function.denominator()).unwrap().is_one(), "{function} is not reduced");
    let side = |side: &Polynomial<I>| {
        let term = |(row, coefficient): (&[u32], &Int<I>)| {
            let residue = coefficient.floor_div_rem(&PRIME.into()).1.limbs().first().copied().unwrap_or(0);
            let powers = row.iter().enumerate().filter(|power| *power.1 > 0);
            powers.fold(residue, |term, (variable, &exponent)| {
                times(term, power(coordinate(variable), exponent.into()))
            })
        };
        side.terms().map(term).fold(0, |sum, term| (sum + term) % PRIME)
    };
    times(side(function.numerator()), power(side(function.denominator()), PRIME - 2))
}

/// The reduced row echelon form.
pub struct Reduced {
    pub rows: Vec<Vec<u64>>,
    pub pivots: Vec<usize>,
    /// For a square matrix.
    pub determinant: u64,
}

impl Reduced {
    pub fn of(entries: &[Vec<Entry>]) -> Self {
        let mut rows: Vec<Vec<u64>> =
            entries.iter().map(|row| row.iter().map(|entry| entry.1).collect()).collect();
        let (mut pivots, mut determinant) = (Vec::new(), 1);
        for column in 0..rows[0].len() {
            let top = pivots.len();
            let Some(found) = (top..rows.len()).find(|&row| rows[row][column] != 0) else {
                determinant = 0;
                continue;
            };
            rows.swap(top, found);
            determinant =
                times(if found == top { determinant } else { negative(determinant) }, rows[top][column]);
            let inverse = power(rows[top][column], PRIME - 2);
            let pivot: Vec<u64> = rows[top].iter().map(|&entry| times(entry, inverse)).collect();
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let multiple = negative(row[column]);
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(entry, &own)| *entry = (*entry + times(multiple, own)) % PRIME);
            }
            rows[top] = pivot;
            pivots.push(column);
        }
        Self { rows, pivots, determinant }
    }

    /// Fails unless `solution` has just the rules of the `wanted` unknowns, of `unknowns` in all.
    #[track_caller]
    pub fn assert_gives<I: Integer>(
        &self,
        solution: &Solution<I>,
        wanted: &[usize],
        unknowns: usize,
        case: &str,
    ) {
        assert!(solution.rules().iter().map(|rule| rule.unknown()).eq(wanted.iter().copied()), "{case}");
        for rule in solution.rules() {
            let expected: Vec<(usize, u64)> = match self.pivots.binary_search(&rule.unknown()) {
                Ok(row) => {
                    let cells = self.rows[row]
                        .iter()
                        .enumerate()
                        .filter(|cell| *cell.1 != 0 && cell.0 != rule.unknown());
                    cells
                        .map(|(column, &entry)| {
                            (column, if column < unknowns { negative(entry) } else { entry })
                        })
                        .collect()
                }
                Err(_) => vec![(rule.unknown(), 1)],
            };
            assert_eq!(
                rule.parts().map(|(column, part)| (column, value(part))).collect::<Vec<_>>(),
                expected,
                "{case}"
            );
        }
    }
}
