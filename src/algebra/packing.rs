//! Terms in machine words, for the inner loops of products and quotients.
//!
//! A monomial is packed into a key, with a field of bits for each variable. Keys compare as their
//! monomials do, and add when those are multiplied.

use std::hash::Hash;

use num_traits::Zero;

use crate::{Int, Integer};

/// The words of a packed monomial. Short arrays are far faster than the boxed slice that fits any.
pub(super) trait Key: Clone + Ord + Hash + AsRef<[u64]> + AsMut<[u64]> {
    fn zeros(words: usize) -> Self;

    /// The key of the product. No field may overflow.
    #[inline]
    fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        product.as_mut().iter_mut().zip(other.as_ref()).for_each(|(word, other)| *word += other);
        product
    }
}

impl<const N: usize> Key for [u64; N] {
    fn zeros(_: usize) -> Self {
        [0; N]
    }
}

impl Key for Box<[u64]> {
    fn zeros(words: usize) -> Self {
        vec![0; words].into()
    }
}

/// Evaluates `$job` with `$K` as the shortest [`Key`] type that holds `$words` words.
macro_rules! with_key {
    ($words:expr, $K:ident => $job:expr) => {
        match $words {
            1 => {
                type $K = [u64; 1];
                $job
            }
            2 => {
                type $K = [u64; 2];
                $job
            }
            3 | 4 => {
                type $K = [u64; 4];
                $job
            }
            _ => {
                type $K = Box<[u64]>;
                $job
            }
        }
    };
}
pub(super) use with_key;

/// Where each variable's exponent lies in a key.
pub(super) struct Packing {
    /// The word, the shift and the mask.
    fields: Vec<(u32, u32, u32)>,
    pub(super) words: usize,
}

impl Packing {
    /// For monomials with at most these degrees.
    pub(super) fn new(degrees: &[u32]) -> Self {
        let (mut word, mut free) = (0, u64::BITS);
        let mut field = |&degree: &u32| {
            let Some(bits) = degree.checked_ilog2().map(|top| top + 1) else { return (0, 0, 0) };
            if bits > free {
                (word, free) = (word + 1, u64::BITS);
            }
            free -= bits;
            (word, free, u32::MAX >> (u32::BITS - bits))
        };
        Self { fields: degrees.iter().map(&mut field).collect(), words: word as usize + 1 }
    }

    #[inline]
    pub(super) fn pack<K: Key>(&self, row: &[u32]) -> K {
        let mut key = K::zeros(self.words);
        for (&(word, shift, _), &exponent) in self.fields.iter().zip(row) {
            key.as_mut()[word as usize] |= u64::from(exponent) << shift;
        }
        key
    }

    #[inline]
    pub(super) fn unpack<'a>(&'a self, key: &'a impl Key) -> impl Iterator<Item = u32> + 'a {
        self.fields.iter().map(|&(word, shift, mask)| (key.as_ref()[word as usize] >> shift) as u32 & mask)
    }
}

/// A sum of products of coefficients: in `i128` where that cannot overflow, and otherwise in [`Int`].
pub(super) trait Total: Clone + Zero {
    type Factor;

    fn product(a: &Self::Factor, b: &Self::Factor) -> Self;

    fn add_total(&mut self, other: &Self);
}

impl Total for i128 {
    type Factor = i64;

    #[inline]
    fn product(a: &i64, b: &i64) -> Self {
        Self::from(*a) * Self::from(*b)
    }

    #[inline]
    fn add_total(&mut self, other: &Self) {
        *self += other;
    }
}

impl<I: Integer> Total for Int<I> {
    type Factor = Self;

    fn product(a: &Self, b: &Self) -> Self {
        a * b
    }

    fn add_total(&mut self, other: &Self) {
        *self += other;
    }
}

/// The value of an integer of at most 63 bits.
#[inline]
pub(super) fn to_word<I: Integer>(value: &Int<I>) -> i64 {
    let magnitude = value.limbs().first().map_or(0, |&limb| limb as i64);
    if value.is_negative() { -magnitude } else { magnitude }
}

#[inline]
pub(super) fn from_wide<I: Integer>(value: i128) -> Int<I> {
    i64::try_from(value).map_or_else(|_| value.into(), Int::from)
}
