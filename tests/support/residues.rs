//! Plain arithmetic modulo any prime, for boxes of residues. Shared by the tests and the benchmarks.

use ratlift::{Int, Integer, ModularBox, Polynomial, from_modular_fn};

pub fn times(a: u64, b: u64, prime: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(prime)) as u64
}

pub fn power(base: u64, exponent: u64, prime: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |high, bit| {
        let square = times(high, high, prime);
        if exponent >> bit & 1 == 1 { times(square, base, prime) } else { square }
    })
}

pub fn over(a: u64, b: u64, prime: u64) -> Option<u64> {
    (b != 0).then(|| times(a, power(b, prime - 2, prime), prime))
}

fn value<I: Integer>(polynomial: &Polynomial<I>, prime: u64, point: &[u64]) -> u64 {
    let term = |(row, coefficient): (&[u32], &Int<I>)| {
        let residue = coefficient.floor_div_rem(&prime.into()).1.limbs().first().copied().unwrap_or(0);
        row.iter()
            .zip(point)
            .fold(residue, |product, (&e, &x)| times(product, power(x, e.into(), prime), prime))
    };
    polynomial.terms().map(term).fold(0, |sum, term| (sum + term) % prime)
}

/// The values of each `f/g`.
pub fn quotients<I: Integer>(pairs: &[[Polynomial<I>; 2]], prime: u64, point: &[u64]) -> Option<Vec<u64>> {
    pairs.iter().map(|[f, g]| over(value(f, prime, point), value(g, prime, point), prime)).collect()
}

/// The box whose outputs are each `f/g`.
pub fn planted_box<I: Integer>(pairs: &[[Polynomial<I>; 2]]) -> impl ModularBox {
    from_modular_fn(pairs[0][0].variables(), |prime, point| quotients(pairs, prime, point))
}
