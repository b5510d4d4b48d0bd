//! The schoolbook product, which forms every pair of terms: in an array if it is dense, or else by sorting.
//!
//! Each method takes the monomials of the two operands, and the words for their coefficients end to end.

use super::coefficients::{Coefficients, PackedTerms};
use super::kronecker::Numbering;
use super::packing::{PackedMonomial, Packing, with_key};
use super::support::Support;

/// This many pairs are formed before like terms are joined, which keeps the sort within the cache.
const PAIRS_PER_SORT: usize = 1 << 14;

/// The work of sorting one term into place, in nanoseconds.
const SORTING_WORK: u64 = 25;

/// The product, which has these `degrees`, summed in an array with a cell for each monomial within them.
/// `None` if the work is cancelled.
pub(super) fn in_array(
    operands: &[Support],
    words: &[i128],
    degrees: &[u32],
    arithmetic: &mut Coefficients,
) -> Option<PackedTerms> {
    let numbering = Numbering::new(degrees);
    let terms = numbering.positions(operands, words);
    let (a, b) = terms.split_at(operands[0].terms);
    let mut cells = vec![0; numbering.position(degrees) as usize + 1];
    for &(offset, multiplier) in a {
        arithmetic.add_multiple(&mut cells[offset..], multiplier, b)?;
    }
    let mut positions = Vec::with_capacity(cells.len().min(4 * terms.len()));
    for position in 0..cells.len() {
        if cells[position] != 0 {
            cells[positions.len()] = cells[position];
            positions.push(position as u64);
        }
    }
    cells.truncate(positions.len());
    cells.reverse();
    positions.reverse();
    Some((numbering.rows(&positions), cells))
}

/// The sum of the products of `operands`, two by two, which is within these `degrees`, by a merge sort of all pairs
/// of terms. `None` if the work is cancelled.
pub(super) fn by_sorting(
    operands: &[Support],
    words: &[i128],
    degrees: &[u32],
    arithmetic: &mut Coefficients,
) -> Option<PackedTerms> {
    let packing = Packing::new(degrees);
    with_key!(packing.words, K => {
        let packed = packing.pack_terms::<K>(operands, words);
        let (mut rest, mut multiples) = (&packed[..], Vec::new());
        for pair in operands.chunks(2) {
            let (a, b) = (rest.split_off(..pair[0].terms)?, rest.split_off(..pair[1].terms)?);
            multiples.extend(a.iter().map(|term| (term, b)));
        }
        let mut terms = Vec::new();
        append_sorted_products(&multiples, arithmetic, &mut terms)?;
        let (mut exponents, mut totals) =
            (Vec::with_capacity(terms.len() * degrees.len()), Vec::with_capacity(terms.len()));
        for (key, total) in terms.iter().filter(|term| term.1 != 0) {
            arithmetic.meter.proceed(4 * degrees.len() as u64)?;
            exponents.extend(packing.unpack(key));
            totals.push(*total);
        }
        Some((exponents, totals))
    })
}

/// A term, and the polynomial that it multiplies.
type Multiple<'a, K> = (&'a (K, i64), &'a [(K, i64)]);

/// Appends the terms of the sum of `multiples` in order. Like terms are joined in each half, so memory follows the
/// result.
fn append_sorted_products<K: PackedMonomial>(
    multiples: &[Multiple<K>],
    arithmetic: &mut Coefficients,
    terms: &mut Vec<(K, i128)>,
) -> Option<()> {
    let (start, pairs) = (terms.len(), multiples.iter().map(|multiple| multiple.1.len()).sum());
    if multiples.len() <= 2 || pairs <= PAIRS_PER_SORT {
        terms.reserve(pairs);
        for &((key, p), b) in multiples {
            for (other, q) in b {
                terms.push((key.times(other), arithmetic.add_product(0, *p, *q)?));
            }
        }
    } else {
        let (high, low) = multiples.split_at(multiples.len() / 2);
        append_sorted_products(high, arithmetic, terms)?;
        append_sorted_products(low, arithmetic, terms)?;
    }
    arithmetic.meter.proceed(SORTING_WORK * (terms.len() - start) as u64)?;
    // The stable sort finds the sorted runs, and only merges them.
    terms[start..].sort_by(|x, y| y.0.cmp(&x.0));
    let mut last = start;
    for next in start + 1..terms.len() {
        if terms[last].0 == terms[next].0 {
            terms[last].1 = arithmetic.add(terms[last].1, terms[next].1);
        } else {
            last += 1;
            if last < next {
                terms.swap(last, next);
            }
        }
    }
    terms.truncate(last + 1);
    Some(())
}
