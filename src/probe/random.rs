//! Random coordinates.

use rand::RngExt;

use crate::modular::Random;
use crate::{Int, Integer};

/// A uniform integer in `0..2^bits`.
pub(crate) fn random_bits<I: Integer>(random: &mut Random, bits: u64) -> Int<I> {
    let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| random.random()).collect();
    Int::from_limbs(false, &limbs) >> (bits.wrapping_neg() % 64)
}

/// The first variable's class is fixed modulo `2·3·5·7`.
const FIRST_MODULUS: u64 = 210;

/// `(r, m)`: the `round`-th long random point of a run has this coordinate congruent to `r` modulo `m`.
///
/// A box with a floor in it, such as `⌊x/2⌋`, is a polynomial on each residue class, and would pass
/// for one if all points fell in the same class by chance. So the classes are prescribed, and differ
/// from round to round. Journals hold the points that follow from this rule.
pub(crate) fn residue_class(round: u64, variable: usize) -> (u64, u64) {
    // The parities in three successive rounds are the bits of a number from 1 to 6. None of those is
    // 000 or 111, so each variable is both even and odd, and six neighbours all differ in some round.
    let pattern = variable as u64 % 6 + 1;
    let parity = pattern >> (round % 3) & 1;
    if variable > 0 {
        return (parity, 2);
    }
    // The first variable also steps through the classes modulo 3, 5 and 7. Their product is odd, so
    // adding it changes the parity alone.
    let odd_part = FIRST_MODULUS / 2;
    let residue = (round + 2) % odd_part;
    (if residue % 2 == parity { residue } else { residue + odd_part }, FIRST_MODULUS)
}
