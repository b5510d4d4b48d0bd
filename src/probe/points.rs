//! Random coordinates.

use rand::RngExt;

use crate::modular::Random;
use crate::{Int, Integer};

/// A uniform integer in `0..2^bits`.
pub(crate) fn random_bits<I: Integer>(random: &mut Random, bits: u64) -> Int<I> {
    let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| random.random()).collect();
    Int::from_limbs(false, &limbs) >> (bits.wrapping_neg() % 64)
}

/// `(r, m)`: the `round`-th random point of a run takes this coordinate congruent to `r` modulo `m`.
///
/// A box with a floor in it, such as `⌊x/2⌋`, is a polynomial on each residue class, so points that
/// fall in one class by chance would let it pass. Successive rounds are therefore put in different
/// classes: each variable takes both parities, in a pattern unlike its neighbours', and the first also moves modulo 3, 5, 7.
pub(crate) fn residue_class(round: u64, variable: usize) -> (u64, u64) {
    let parity = (variable as u64 % 6 + 1) >> (round % 3) & 1;
    if variable > 0 {
        return (parity, 2);
    }
    let residue = (round + 2) % 105;
    (if residue % 2 == parity { residue } else { residue + 105 }, 210)
}
