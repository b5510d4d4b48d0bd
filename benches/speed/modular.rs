//! Plain arithmetic modulo `2^61 − 1`, for reference values and for the finite-field peer.

use ratlift::{Int, Integer, Polynomial};

pub const PRIME: u64 = (1 << 61) - 1;

pub fn add(a: u64, b: u64) -> u64 {
    (a + b).min((a + b).wrapping_sub(PRIME))
}

pub fn sub(a: u64, b: u64) -> u64 {
    add(a, PRIME - b)
}

pub fn mul(a: u64, b: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b);
    add(wide as u64 & PRIME, (wide >> 61) as u64)
}

pub fn invert(a: u64) -> Option<u64> {
    let (mut remainders, mut cofactors) = ((PRIME, a), (0_i64, 1_i64));
    while remainders.1 > 1 {
        cofactors = (cofactors.1, cofactors.0 - (remainders.0 / remainders.1) as i64 * cofactors.1);
        remainders = (remainders.1, remainders.0 % remainders.1);
    }
    (a != 0).then(|| of_word(cofactors.1))
}

pub fn of_word(word: i64) -> u64 {
    word.rem_euclid(PRIME as i64) as u64
}

/// The value that every tool gives a variable in order to compare answers. `common.py` agrees.
pub fn value_of_name(name: &str) -> u64 {
    let letters = name.replace('-', "m").into_bytes().into_iter().filter(u8::is_ascii_alphanumeric);
    letters.fold(1 << 40, |value, letter| add(mul(value, value), letter.into()))
}

/// A polynomial prepared for many evaluations.
pub struct Residues {
    terms: Vec<(u64, Vec<(usize, usize)>)>,
    degrees: Vec<u32>,
}

impl Residues {
    pub fn new<I: Integer>(polynomial: &Polynomial<I>) -> Self {
        let term = |(row, coefficient): (&[u32], &Int<I>)| {
            let residue = coefficient.floor_div_rem(&PRIME.into()).1.limbs().first().copied().unwrap_or(0);
            (
                residue,
                row.iter()
                    .map(|&exponent| exponent as usize)
                    .enumerate()
                    .filter(|factor| factor.1 > 0)
                    .collect(),
            )
        };
        Self { terms: polynomial.terms().map(term).collect(), degrees: polynomial.degrees().to_vec() }
    }

    pub fn at(&self, point: &[u64]) -> u64 {
        let powers = |(&x, &degree): (&u64, &u32)| {
            std::iter::successors(Some(1), |&power| Some(mul(power, x))).take(degree as usize + 1).collect()
        };
        let powers: Vec<Vec<u64>> = point.iter().zip(&self.degrees).map(powers).collect();
        let term = |(coefficient, factors): &(u64, Vec<(usize, usize)>)| {
            factors.iter().fold(*coefficient, |product, &(x, e)| mul(product, powers[x][e]))
        };
        self.terms.iter().map(term).fold(0, add)
    }
}

/// The determinant of the leading square, then the solution for the last column if there is one more.
pub fn eliminate(mut rows: Vec<Vec<u64>>) -> Option<Vec<u64>> {
    let (size, mut determinant) = (rows.len(), 1);
    for k in 0..size {
        let (done, rest) = rows.split_at_mut(k + 1);
        let inverse = invert(done[k][k])?;
        determinant = mul(determinant, done[k][k]);
        done[k][k..].iter_mut().for_each(|entry| *entry = mul(*entry, inverse));
        for row in rest.iter_mut().filter(|row| row[k] != 0) {
            let multiplier = row[k];
            row[k..]
                .iter_mut()
                .zip(&done[k][k..])
                .for_each(|(entry, &top)| *entry = sub(*entry, mul(multiplier, top)));
        }
    }
    if rows[0].len() == size {
        return Some(vec![determinant]);
    }
    let mut solution = vec![0; size];
    for (k, row) in rows.iter().enumerate().rev() {
        solution[k] = (k + 1..size).fold(row[size], |rest, j| sub(rest, mul(row[j], solution[j])));
    }
    Some(solution)
}
