//! The numbers that a computation is written against: residues at a point, or a recording of them.

use crate::modular::{Field, Random};

/// So many decimal digits fit a word.
const DIGITS_IN_WORD: usize = 18;

/// The operations of a field in which the variables have values.
pub(crate) trait Arithmetic {
    /// The default is zero.
    type Value: Copy + Default;

    fn variable(&mut self, index: usize) -> Self::Value;

    fn word(&mut self, word: u64) -> Self::Value;

    fn negate(&mut self, a: Self::Value) -> Self::Value;

    /// `addend + a·b`.
    fn mul_add(&mut self, addend: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value;

    /// `1/a`, or `None` for zero.
    fn invert(&mut self, a: Self::Value) -> Option<Self::Value>;

    fn is_zero(&self, a: Self::Value) -> bool;

    /// Marks `a` as a result and not a partial sum, so that an earlier equal result may stand for it.
    fn settle(&mut self, a: Self::Value) -> Self::Value {
        a
    }

    /// The memory that the values take, beyond their handles.
    fn bytes(&self) -> usize {
        0
    }

    fn one(&mut self) -> Self::Value {
        self.word(1)
    }

    fn add(&mut self, a: Self::Value, b: Self::Value) -> Self::Value {
        let one = self.one();
        self.mul_add(a, b, one)
    }

    fn mul(&mut self, a: Self::Value, b: Self::Value) -> Self::Value {
        let product = self.mul_add(Self::Value::default(), a, b);
        self.settle(product)
    }

    fn pow(&mut self, base: Self::Value, exponent: u64) -> Self::Value {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        (0..top).rev().fold(base, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The number with these decimal digits. Halving keeps an exact replay of it subquadratic.
    fn digits(&mut self, digits: &[u8]) -> Self::Value {
        if digits.len() <= DIGITS_IN_WORD {
            return self.word(digits.iter().fold(0, |high, digit| 10 * high + u64::from(digit - b'0')));
        }
        let words = 1 << ((digits.len() - 1) / DIGITS_IN_WORD).ilog2();
        let (high, low) = digits.split_at(digits.len() - words * DIGITS_IN_WORD);
        let (high, low) = (self.digits(high), self.digits(low));
        let radix = self.word(10_u64.pow(DIGITS_IN_WORD as u32));
        let weight = self.pow(radix, words as u64);
        let number = self.mul_add(low, high, weight);
        self.settle(number)
    }
}

/// A prime field, with a value in it for each variable.
#[derive(Clone)]
pub(crate) struct AtPoint {
    pub(crate) field: Field,
    pub(crate) point: Vec<u64>,
}

impl AtPoint {
    pub(crate) fn random(field: Field, variables: usize, random: &mut Random) -> Self {
        Self { point: (0..variables).map(|_| field.random_unit(random)).collect(), field }
    }
}

impl Arithmetic for AtPoint {
    type Value = u64;

    fn variable(&mut self, index: usize) -> u64 {
        self.point[index]
    }

    fn word(&mut self, word: u64) -> u64 {
        self.field.of_word(word)
    }

    #[inline]
    fn negate(&mut self, a: u64) -> u64 {
        self.field.sub(0, a)
    }

    #[inline]
    fn mul_add(&mut self, addend: u64, a: u64, b: u64) -> u64 {
        self.field.add(addend, self.field.mul(a, b))
    }

    fn invert(&mut self, a: u64) -> Option<u64> {
        let one = self.field.one();
        // Most pivots of a sparse system are 1 or −1.
        if a == one || self.field.add(a, one) == 0 { Some(a) } else { self.field.invert(a) }
    }

    #[inline]
    fn is_zero(&self, a: u64) -> bool {
        a == 0
    }

    fn one(&mut self) -> u64 {
        self.field.one()
    }

    #[inline]
    fn add(&mut self, a: u64, b: u64) -> u64 {
        self.field.add(a, b)
    }
}
