//! The image of `f` and `g` under `xᵢ = tagᵢ · y^weightᵢ`, as read from one sparse probe.
//!
//! A *slot* is the coefficient of one power of `y`. Several terms may collide in it.

use std::sync::Arc;

use num_traits::{One, Zero};

use super::tags::{Exponents, Tags};
use crate::algebra::content;
use crate::radix::{Radix, lift};
use crate::{Fraction, Int, Integer};

/// Fewer occupied slots than this give too noisy a measure of crowding.
const FEWEST_SLOTS_IN_BIN: usize = 48;

/// Crowding is measured in up to this many stretches of each side, since the middle is fullest.
const MOST_BINS: usize = 8;

/// Crowding is measured up to eight terms for each slot. There, under one slot in 300 holds a single
/// term, and such slots are too rare to give an estimate.
const MOST_CROWDING_TENTHS: u32 = 80;

/// So many terms of the exponential series are exact to rounding at that crowding.
const SERIES_TERMS: u32 = 40;

/// The substitution of one probe, at `y = 2^k`.
pub(super) struct Substitution<I: Integer> {
    pub(super) tags: Tags,
    pub(super) weights: Vec<u64>,
    pub(super) radix: Radix<I>,
}

impl<I: Integer> Substitution<I> {
    /// The power of `y` that a monomial goes to.
    pub(super) fn weigh(&self, exponents: &[(u32, u32)]) -> i64 {
        let weight = |&(variable, exponent): &(u32, u32)| {
            self.weights[variable as usize].saturating_mul(exponent.into())
        };
        exponents.iter().map(weight).fold(0, u64::saturating_add).min(i64::MAX as u64 / 2) as i64
    }
}

/// Which polynomial a term belongs to (0 for `f`, 1 for `g`), and its monomial.
pub(super) type TermKey = (usize, Exponents);

/// A slot read as if it held one term.
pub(super) struct Guess<I: Integer> {
    pub(super) key: TermKey,
    pub(super) coefficient: Int<I>,
    /// The power of `y` that must have cancelled for the guess to be right.
    pub(super) offset: i64,
}

/// The coefficients of each power of `y`, less the terms that are known.
pub(super) struct SparseImage<I: Integer> {
    pub(super) substitution: Arc<Substitution<I>>,
    pub(super) slots: [Vec<Int<I>>; 2],
    /// The power of `y` that cancelled between `f` and `g`.
    pub(super) offset: i64,
    /// Whether the slots hold `−f` and `−g`.
    pub(super) negated: bool,
    /// The number of non-zero slots.
    pub(super) open: usize,
}

impl<I: Integer> SparseImage<I> {
    /// Reads `value`. The offset and the sign are still to be found.
    pub(super) fn read(
        value: &Fraction<I>,
        substitution: &Arc<Substitution<I>>,
        has_mu: bool,
    ) -> Option<Self> {
        let radix = &substitution.radix;
        let rows = lift(
            &[value.numerator(), value.denominator()],
            radix,
            if has_mu { radix.value().bits() } else { 0 },
        )?;
        // A box that does not reduce may scale each value differently.
        let content = content(rows.iter().flatten().map(|(_, digit)| digit));
        let open = rows.iter().map(Vec::len).sum();
        let mut slots = [Vec::new(), Vec::new()];
        for (side, row) in slots.iter_mut().zip(rows) {
            side.resize(row.last().map_or(0, |&(top, _)| top as usize + 1), Int::zero());
            for (position, digit) in row {
                side[position as usize] = if content.is_one() { digit } else { digit.div_exact(&content) };
            }
        }
        Some(Self { substitution: Arc::clone(substitution), slots, offset: 0, negated: false, open })
    }

    /// The one term that the slot would hold, unless it is empty.
    pub(super) fn guess(&self, side: usize, position: usize) -> Option<Guess<I>> {
        let digit = Some(&self.slots[side][position]).filter(|digit| !digit.is_zero())?;
        let (exponents, coefficient) = self.substitution.tags.remove(digit);
        Some(Guess {
            offset: self.substitution.weigh(&exponents) - position as i64,
            key: (side, exponents),
            coefficient: if self.negated { -coefficient } else { coefficient },
        })
    }

    /// The slot of a term, if the image reaches that far.
    pub(super) fn position(&self, (side, exponents): &TermKey) -> Option<usize> {
        let position = usize::try_from(self.substitution.weigh(exponents) - self.offset).ok()?;
        (position < self.slots[*side].len()).then_some(position)
    }

    /// Takes a term out of its slot. Returns the slot if something is left in it.
    pub(super) fn subtract(&mut self, key: &TermKey, coefficient: &Int<I>) -> Option<usize> {
        let position = self.position(key)?;
        let amount = self.substitution.tags.attach(&key.1, coefficient);
        let slot = &mut self.slots[key.0][position];
        self.open -= usize::from(!slot.is_zero());
        *slot += if self.negated { amount } else { -amount };
        if slot.is_zero() {
            // Frees the digit's limbs.
            *slot = Int::zero();
            return None;
        }
        self.open += 1;
        Some(position)
    }
}

/// The mean number of terms in a slot where the image is fullest, or `None` if it is too full to
/// tell. `alone` says for each occupied slot of one side, in order, whether it holds one term.
///
/// If the terms in a slot are Poisson distributed with mean `λ`, the share of occupied slots that hold just
/// one is `λ / (e^λ − 1)`.
pub(super) fn crowding(alone: &[bool]) -> Option<f64> {
    let bins = (alone.len() / FEWEST_SLOTS_IN_BIN).clamp(1, MOST_BINS);
    let share = |bin: &[bool]| bin.iter().filter(|&&alone| alone).count() as f64 / bin.len() as f64;
    let least = alone.chunks(alone.len().div_ceil(bins).max(1)).map(share).fold(1.0, f64::min);
    // Tries each `λ` in steps of a tenth. `(e^λ − 1) / λ` is summed as a series, because `exp` may round
    // differently on another platform, and the probes would then differ.
    let inverse_share =
        |load: f64| (2..SERIES_TERMS).rev().fold(1.0, |sum, k| 1.0 + sum * load / f64::from(k));
    (1..MOST_CROWDING_TENTHS)
        .map(|tenths| f64::from(tenths) / 10.0)
        .find(|&load| least * inverse_share(load) >= 1.0)
}
