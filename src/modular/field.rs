//! Arithmetic modulo an odd prime `p` of up to 60 bits, in Montgomery form: `x` is held as `x · 2^64 mod p`.

use rand::RngExt;

use super::Random;
use crate::{Int, Integer};

/// How many limbs of an integer share one reduction. One more product must still fit 128 bits.
const BLOCK: usize = 12;

#[inline(always)]
fn sum_of_products(a: &[u64], b: &[u64]) -> u128 {
    a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum()
}

/// `1/odd` modulo `2^64`. Newton's iteration doubles the number of correct low bits, from 3.
pub(crate) fn inverse_modulo_word(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| x.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// A prime field. Its elements are `u64`s below the prime, and zero is held as 0.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    prime: u64,
    /// `1/p` modulo `2^64`.
    inverse: u64,
    /// `⌊2^64 / p⌋`.
    reciprocal: u64,
    /// The elements `2^(64·i)`.
    limb_weights: [u64; BLOCK + 2],
}

impl Field {
    /// The size of the largest primes. The four spare bits let 256 products be added before reducing.
    pub(crate) const BITS: u64 = 60;

    pub(crate) fn new(prime: u64) -> Self {
        let inverse = inverse_modulo_word(prime);
        let one = prime.wrapping_neg() % prime;
        let radix = ((u128::from(one) << 64) % u128::from(prime)) as u64;
        let mut field = Self { prime, inverse, reciprocal: u64::MAX / prime, limb_weights: [one; BLOCK + 2] };
        for i in 1..BLOCK + 2 {
            field.limb_weights[i] = field.mul(field.limb_weights[i - 1], radix);
        }
        field
    }

    /// The field of a prime drawn uniformly from those of 60 bits.
    pub(crate) fn random(random: &mut Random) -> Self {
        Self::random_of(Self::BITS, random)
    }

    /// The field of a prime drawn uniformly from those of `bits` bits, from 3 to 60.
    pub(crate) fn random_of(bits: u64, random: &mut Random) -> Self {
        loop {
            let candidate = random.random_range(1_u64 << (bits - 1)..1 << bits) | 1;
            if machine_prime::is_prime(candidate) {
                return Self::new(candidate);
            }
        }
    }

    /// A random field of so many `bits` that has an element of order `2^twos`, and that element.
    pub(crate) fn with_root_of_unity(bits: u64, twos: u32, random: &mut Random) -> (Self, u64) {
        loop {
            let cofactor = random.random_range(1_u64 << (bits - 1)..1 << bits) >> twos;
            if machine_prime::is_prime(cofactor << twos | 1) {
                let field = Self::new(cofactor << twos | 1);
                let root = field.pow(field.random_unit(random), cofactor);
                if field.pow(root, 1 << (twos - 1)) != field.one() {
                    return (field, root);
                }
            }
        }
    }

    /// The field of the largest prime below that of `previous`, or below `2^60`.
    pub(crate) fn after(previous: Option<&Self>) -> Self {
        let mut candidate = previous.map_or((1 << Self::BITS) + 1, Self::prime) - 2;
        while !machine_prime::is_prime(candidate) {
            candidate -= 2;
        }
        Self::new(candidate)
    }

    pub(crate) fn prime(&self) -> u64 {
        self.prime
    }

    pub(crate) fn one(&self) -> u64 {
        self.limb_weights[0]
    }

    pub(crate) fn random_unit(&self, random: &mut Random) -> u64 {
        random.random_range(1..self.prime)
    }

    /// `wide / 2^64`, for `wide < p · 2^64`.
    #[inline]
    pub(crate) fn reduce(&self, wide: u128) -> u64 {
        let multiple = u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((wide >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline]
    pub(crate) fn negate_if(&self, negative: bool, a: u64) -> u64 {
        if negative { self.sub(0, a) } else { a }
    }

    /// The product. One operand may be any word.
    #[inline]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// `wide / 2^64`, for any `wide`.
    #[inline]
    pub(crate) fn reduce_wide(&self, wide: u128) -> u64 {
        let high = (wide >> 64) as u64;
        // This quotient is at most 1 too small.
        let high = high - ((u128::from(high) * u128::from(self.reciprocal)) >> 64) as u64 * self.prime;
        self.reduce(u128::from(high.min(high.wrapping_sub(self.prime))) << 64 | u128::from(wide as u64))
    }

    /// `Σ aᵢ·bᵢ` as far as both go, with one reduction for many products.
    #[inline(always)]
    pub(crate) fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if a.len() <= 256 {
            return self.reduce_wide(sum_of_products(a, b));
        }
        a.chunks(256)
            .zip(b.chunks(256))
            .fold(0, |sum, (a, b)| self.add(sum, self.reduce_wide(sum_of_products(a, b))))
    }

    pub(crate) fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.one();
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// `1/a`, or `None` for 0. Kaliski's binary method needs no division, which is slow on many machines.
    pub(crate) fn invert(&self, a: u64) -> Option<u64> {
        // Throughout, `a·s ≡ ±v·2^twos` and `a·r ≡ ∓u·2^twos`.
        let mut twos = a.trailing_zeros();
        let (mut u, mut v, mut r, mut s, mut negative) =
            (self.prime, a.checked_shr(twos)?, 0_u64, 1_u64, false);
        while u != v {
            let (zeros, swapped) = ((u ^ v).trailing_zeros(), u < v);
            (u, v) = (u.abs_diff(v) >> zeros, u.min(v));
            (r, s) = (r + s, std::hint::select_unpredictable(swapped, r, s) << zeros);
            (twos, negative) = (twos + zeros, negative != swapped);
        }
        // Two factors 2^64 turn the inverse of the word into the form of the element's inverse.
        let power = 128 - twos;
        let correction = self.mul(1 << (power % 64), self.limb_weights[power as usize / 64 + 1]);
        Some(self.negate_if(negative, self.mul(s, correction)))
    }

    /// Inverts each element by Montgomery's batch inversion, or returns `None` if any is 0.
    pub(crate) fn invert_all(&self, elements: &mut [u64]) -> Option<()> {
        const SHARING: usize = 64;
        for elements in elements.chunks_mut(SHARING) {
            let (mut before, mut running) = ([0; SHARING], self.one());
            for (before, &element) in before.iter_mut().zip(&*elements) {
                (*before, running) = (running, self.mul(running, element));
            }
            running = self.invert(running)?;
            for (element, before) in elements.iter_mut().zip(before).rev() {
                (*element, running) = (self.mul(running, before), self.mul(running, *element));
            }
        }
        Some(())
    }

    /// `first`, `first·ratio`, `first·ratio²` and so on.
    pub(crate) fn powers(&self, first: u64, ratio: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(first), move |&power| Some(self.mul(power, ratio)))
    }

    #[inline]
    pub(crate) fn of_word(&self, word: u64) -> u64 {
        self.mul(word, self.limb_weights[1])
    }

    pub(crate) fn of_signed(&self, word: i64) -> u64 {
        self.negate_if(word < 0, self.of_word(word.unsigned_abs()))
    }

    /// The residue of least magnitude that `a` stands for.
    pub(crate) fn to_signed(&self, a: u64) -> i64 {
        let word = self.to_word(a);
        word as i64 - if word > self.prime / 2 { self.prime as i64 } else { 0 }
    }

    /// The bits of the largest of the residues that `elements` stand for, and at least 1.
    pub(crate) fn longest(&self, elements: impl Iterator<Item = u64>) -> u64 {
        u64::from(elements.fold(1, |all, element| all | self.to_word(element)).ilog2()) + 1
    }

    /// Rational reconstruction: the numerator and the positive denominator of `a`, if both are below the
    /// square root of `p/2`.
    pub(crate) fn small_fraction(&self, a: u64) -> Option<(i64, i64)> {
        let bound = (self.prime / 2).isqrt() as i64;
        let (mut earlier, mut later) = ((self.prime as i64, 0_i64), (self.to_word(a) as i64, 1));
        while later.0 > bound {
            let quotient = earlier.0 / later.0;
            (earlier, later) = (later, (earlier.0 - quotient * later.0, earlier.1 - quotient * later.1));
        }
        (later.1.abs() <= bound).then(|| (later.0 * later.1.signum(), later.1.abs()))
    }

    /// The element `2^64`.
    pub(crate) fn limb_radix(&self) -> u64 {
        self.limb_weights[1]
    }

    pub(crate) fn of_int<I: Integer>(&self, value: &Int<I>) -> u64 {
        self.negate_if(value.is_negative(), self.of_limbs(&value.limbs()))
    }

    #[inline]
    pub(crate) fn of_limbs(&self, limbs: &[u64]) -> u64 {
        if limbs.len() <= BLOCK {
            return self.reduce_wide(sum_of_products(limbs, &self.limb_weights[1..]));
        }
        limbs.chunks(BLOCK).rev().fold(0, |high, block| {
            let carried = u128::from(high) * u128::from(self.limb_weights[BLOCK]);
            self.reduce_wide(carried + sum_of_products(block, &self.limb_weights[1..]))
        })
    }

    /// The ordinary residue, in `0..p`, that `a` stands for.
    pub(crate) fn to_word(&self, a: u64) -> u64 {
        self.reduce(a.into())
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn agrees_with_wide_remainders() {
        let mut random = Random::seed_from_u64(1);
        for field in
            [Field::after(None), Field::random(&mut random), Field::random_of(50, &mut random), Field::new(7)]
        {
            let prime = u128::from(field.prime());
            for length in [0, 1, 12, 13, 24, 256, 257, 600] {
                let words: Vec<u64> = (0..length)
                    .map(|i| if i % 3 == 0 { random.random() } else { field.prime() - 1 })
                    .collect();
                let elements: Vec<u64> = words.iter().map(|&word| field.of_word(word)).collect();
                let wide = || words.iter().map(|&word| u128::from(word));
                let squares = wide().map(|word| word * word % prime).sum::<u128>() % prime;
                assert_eq!(u128::from(field.to_word(field.dot(&elements, &elements))), squares);
                let whole = wide().rev().fold(0, |high, word| (high << 64 | word) % prime);
                assert_eq!(u128::from(field.to_word(field.of_limbs(&words))), whole);
                for &element in elements.iter().filter(|&&element| element != 0) {
                    assert_eq!(field.invert(element), Some(field.pow(element, field.prime() - 2)));
                }
            }
            assert_eq!(field.invert(0), None);
        }
    }
}
