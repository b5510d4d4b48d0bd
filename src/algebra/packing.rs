//! Packed monomials, for the inner loops of products and quotients.
//!
//! A monomial is packed into a key, with a field of bits for each variable. Keys compare as their
//! monomials do, and add when those are multiplied.

use std::hash::Hash;

use super::Support;

/// The words of a packed monomial. Short arrays are far faster than the boxed slice that fits any.
pub(super) trait PackedMonomial: Clone + Ord + Hash + AsRef<[u64]> + AsMut<[u64]> {
    fn zeros(words: usize) -> Self;

    /// The key of the product. No field may overflow.
    #[inline]
    fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        product.as_mut().iter_mut().zip(other.as_ref()).for_each(|(word, other)| *word += other);
        product
    }
}

impl<const N: usize> PackedMonomial for [u64; N] {
    fn zeros(_: usize) -> Self {
        [0; N]
    }
}

impl PackedMonomial for Box<[u64]> {
    fn zeros(words: usize) -> Self {
        vec![0; words].into()
    }
}

/// Evaluates `$job` with `$K` as the shortest [`PackedMonomial`] type that holds `$words` words.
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
    pub(super) fn pack<K: PackedMonomial>(&self, row: &[u32]) -> K {
        let mut key = K::zeros(self.words);
        for (&(word, shift, _), &exponent) in self.fields.iter().zip(row) {
            key.as_mut()[word as usize] |= u64::from(exponent) << shift;
        }
        key
    }

    /// The key of each monomial of some polynomials, with the word for its coefficient.
    pub(super) fn pack_terms<K: PackedMonomial>(
        &self,
        supports: &[Support],
        words: &[i128],
    ) -> Vec<(K, i64)> {
        let mut terms = Vec::with_capacity(words.len());
        for support in supports {
            let own = support.rows().zip(&words[terms.len()..]);
            terms.extend(own.map(|(row, &word)| (self.pack(row), word as i64)));
        }
        terms
    }

    #[inline]
    pub(super) fn unpack<'a>(&'a self, key: &'a impl PackedMonomial) -> impl Iterator<Item = u32> + 'a {
        self.fields.iter().map(|&(word, shift, mask)| (key.as_ref()[word as usize] >> shift) as u32 & mask)
    }
}
