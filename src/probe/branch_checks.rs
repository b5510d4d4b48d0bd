//! Checks that expose a box with branches, which is only piecewise rational.
//!
//! A floor, an absolute value or a maximum is rational on each of several regions or residue classes.
//! The points that a formula is read from are much alike, and may all lie in one of those. So the formula
//! is also compared with the box at *spots*: short points of every sign, length and residue.
//!
//! Independent random choices would leave gaps: in one run of ten, none of eight points would have both
//! `x` and `y` odd. So the sampling is stratified. Each trait of a point is dealt from a shuffled deck,
//! and every card comes up before any does again.

use num_traits::One;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Evidence, Point, Prober, random_bits};
use crate::modular::{Field, Random};
use crate::options::DEFAULT_MAX_BITS;
use crate::{Error, Int, Integer};

/// One pass through the decks of signs, of parities and of lengths.
pub(super) const DEFAULT_SPOTS: u64 = 8;

/// The ends of eight bands of lengths, in bits. They grow by a fifth or so, which makes `x` longer than
/// `y²` at some points. Below the first, an honest program would meet its poles and special cases, as at
/// `x = y`. The last keeps each value shorter than that of the long check.
const LENGTH_BANDS: [u64; 9] = [21, 25, 30, 36, 44, 54, 66, 80, 96];

/// The moduli whose residues are dealt, each with the number of neighbouring variables that share a deck.
const DEALT_MODULI: [(u32, u32); 4] = [(2, 3), (3, 2), (5, 1), (7, 1)];

/// So many neighbours get every combination of signs in eight points.
const SIGNS_PER_DECK: u32 = 3;

/// A box that has a value at none of this many points with a negative coordinate gets no more of them.
const MOST_NEGATIVE_TRIES: u32 = 3;

/// Keeping a point costs about this many words besides its residues.
const WORDS_PER_POINT: u64 = 16;

/// The spots draw from a random stream of their own, so that their number does not change the other probes.
const SPOT_STREAM: u64 = u64::MAX;

/// The box's values at `count` spots. One where it is undefined is not replaced.
pub(super) fn ask<I: Integer>(prober: &mut Prober<'_, I>, count: u64) -> Result<Evidence, Error> {
    if count > DEFAULT_SPOTS {
        let words = prober.variables() as u64 + 2 * prober.outputs() as u64 + WORDS_PER_POINT;
        let bits = count.saturating_mul(words).saturating_mul(u64::BITS.into());
        Error::check_size(
            "keeping the values of so many checks",
            bits,
            prober.max_bits().max(DEFAULT_MAX_BITS),
        )?;
    }
    let mut random = prober.side_random(SPOT_STREAM);
    let mut evidence = Evidence::new(Field::random(&mut random));
    let mut dealer = Dealer::new(prober.variables());
    // `None` once the box has had a value at a negative coordinate.
    let mut negative_tries = Some(0);
    for _ in 0..count {
        let point = dealer.point(negative_tries != Some(MOST_NEGATIVE_TRIES), &mut random);
        let answer = prober.ask_aside(&point, &[])?;
        if point.coordinates().iter().any(Int::is_negative) {
            negative_tries = negative_tries.filter(|_| answer.is_none()).map(|tries| tries + 1);
        }
        answer.iter().for_each(|values| evidence.record(point.coordinates(), values, &[]));
    }
    Ok(evidence)
}

/// Deals one trait, a number below `choices`, to every variable.
///
/// Each `group` neighbours share a deck, whose cards are all the combinations of their choices.
struct Decks {
    choices: u32,
    group: u32,
    cards_left: Vec<Vec<u32>>,
}

impl Decks {
    fn new(variables: usize, choices: u32, group: u32) -> Self {
        Self { choices, group, cards_left: vec![Vec::new(); variables.div_ceil(group as usize)] }
    }

    /// The next choice of each variable, and a few to spare if the last group is not full.
    fn deal(&mut self, random: &mut Random) -> Vec<u32> {
        let mut dealt = Vec::new();
        for deck in &mut self.cards_left {
            if deck.is_empty() {
                deck.extend(0..self.choices.pow(self.group));
                deck.shuffle(random);
            }
            let card = deck.pop().unwrap_or(0);
            dealt.extend((0..self.group).map(|place| card / self.choices.pow(place) % self.choices));
        }
        dealt
    }
}

/// Makes the spots.
struct Dealer {
    variables: usize,
    signs: Decks,
    bands: Decks,
    residues: [Decks; DEALT_MODULI.len()],
}

impl Dealer {
    fn new(variables: usize) -> Self {
        Self {
            variables,
            signs: Decks::new(variables, 2, SIGNS_PER_DECK),
            bands: Decks::new(variables, LENGTH_BANDS.len() as u32 - 1, 1),
            residues: DEALT_MODULI.map(|(modulus, group)| Decks::new(variables, modulus, group)),
        }
    }

    fn point<I: Integer>(&mut self, may_be_negative: bool, random: &mut Random) -> Point<I> {
        let (signs, bands) = (self.signs.deal(random), self.bands.deal(random));
        let residues = self.residues.each_mut().map(|decks| decks.deal(random));
        let period: u32 = DEALT_MODULI.iter().map(|&(modulus, _)| modulus).product();
        let coordinate = |variable: usize| {
            let band = bands[variable] as usize;
            let bits = random.random_range(LENGTH_BANDS[band]..LENGTH_BANDS[band + 1]);
            let size: Int<I> = (Int::one() << (bits - 1)) + random_bits(random, bits - 1);
            let near = if may_be_negative && signs[variable] == 1 { -size } else { size };
            let has_residues = |class: &u32| {
                DEALT_MODULI
                    .iter()
                    .zip(&residues)
                    .all(|(&(modulus, _), dealt)| class % modulus == dealt[variable])
            };
            let class = (0..period).find(has_residues).unwrap_or(0);
            near.floor_div_rem(&period.into()).0 * Int::from(period) + Int::from(class)
        };
        (0..self.variables).map(coordinate).collect()
    }
}
