//! A peeling decoder, as for invertible Bloom lookup tables. A slot with one term reveals it, and taking
//! that term out of the other images leaves more slots with one term.
//!
//! A slot can mimic a term that is not there. That false term then shows, negated, in the other
//! images, and is peeled away like any other.

use std::collections::hash_map::Entry;

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::image::{Guess, SparseImage, TermKey, crowding};
use super::output::DecodedPair;
use crate::{Int, Integer, Polynomial};

/// Older images are the most crowded, and add little.
const MOST_IMAGES: usize = 6;

/// Bounds the work on images that contradict each other, in steps for each occupied slot.
const STEPS_PER_SLOT: usize = 12;

/// A slot to look at: image, side and position.
type Pending = (u8, u8, usize);

/// The terms found so far, and what is left of the images that they were found in.
pub(super) struct Peeler<I: Integer> {
    terms: FxHashMap<TermKey, Int<I>>,
    images: Vec<SparseImage<I>>,
}

impl<I: Integer> Default for Peeler<I> {
    fn default() -> Self {
        Self { terms: FxHashMap::default(), images: Vec::new() }
    }
}

/// What one more image achieved.
pub(super) struct PeelingReport {
    /// See [`crowding`].
    pub(super) crowding: Option<f64>,
    /// The share of its occupied slots that are still unexplained.
    pub(super) unexplained: f64,
    /// Whether it showed none of the known terms, so that they were dropped.
    pub(super) restarted: bool,
}

/// The most frequent vote; the least of those that tie.
fn mode(mut votes: Vec<[i64; 2]>) -> Option<[i64; 2]> {
    votes.sort_unstable();
    votes.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// The offset that most slots of both sides agree on, given each as `(position, offset)`.
fn likeliest_offset(offsets: &[Vec<(usize, i64)>; 2]) -> i64 {
    // A negative offset means a common monomial that the box did not cancel. That is rare, so it loses ties.
    let votes = offsets.iter().flatten().map(|&(_, offset)| [i64::from(offset < 0), offset]);
    mode(votes.collect()).map_or(0, |[_, offset]| offset)
}

/// The slots of an image whose guesses agree with its `offset`, and the [`crowding`] of its fuller side.
fn singletons(image: u8, offsets: [Vec<(usize, i64)>; 2], offset: i64) -> (Vec<Pending>, Option<f64>) {
    let alone = |side: &Vec<(usize, i64)>| side.iter().map(|slot| slot.1 == offset).collect::<Vec<_>>();
    let [top, bottom] = offsets.each_ref().map(|side| crowding(&alone(side)));
    let mut pending = Vec::new();
    for (side, offsets) in offsets.into_iter().enumerate() {
        let singles = offsets.into_iter().filter(|slot| slot.1 == offset);
        pending.extend(singles.map(|(position, _)| (image, side as u8, position)));
    }
    (pending, top.zip(bottom).map(|(a, b)| a.max(b)))
}

fn sort_distinct(pending: &mut Vec<Pending>) {
    pending.sort_unstable();
    pending.dedup();
}

impl<I: Integer> Peeler<I> {
    /// Adds an image and peels as far as possible.
    pub(super) fn add(&mut self, mut image: SparseImage<I>) -> PeelingReport {
        let occupied = image.open;
        let (mut offsets, mut matches) = ([Vec::new(), Vec::new()], Vec::new());
        for (side, offsets) in offsets.iter_mut().enumerate() {
            for position in 0..image.slots[side].len() {
                let Some(Guess { key, coefficient, offset }) = image.guess(side, position) else { continue };
                offsets.push((position, offset));
                if let Some(known) = self.terms.get(&key).filter(|known| known.limbs() == coefficient.limbs())
                {
                    matches.push([offset, i64::from(*known != coefficient)]);
                }
            }
        }
        let restarted = matches.is_empty();
        // Terms that are already known fix the offset and the sign. With none, start afresh.
        let [offset, negated] = mode(matches).unwrap_or_else(|| {
            *self = Self::default();
            [likeliest_offset(&offsets), 0]
        });
        (image.offset, image.negated) = (offset, negated == 1);

        if self.images.len() == MOST_IMAGES {
            self.images.remove(0);
        }
        let newest = self.images.len() as u8;
        let (mut pending, crowding) = singletons(newest, offsets, offset);
        let mut strays = Vec::new();
        for (key, coefficient) in &self.terms {
            if image.position(key).is_none() {
                strays.push((key.clone(), -coefficient));
            }
            pending.extend(image.subtract(key, coefficient).map(|position| (newest, key.0 as u8, position)));
        }
        sort_distinct(&mut pending);
        self.images.push(image);
        for (key, correction) in strays {
            self.accept(key, correction, &mut pending);
        }
        self.peel(pending);
        PeelingReport {
            restarted,
            crowding,
            unexplained: self.images[usize::from(newest)].open as f64 / occupied.max(1) as f64,
        }
    }

    fn peel(&mut self, mut pending: Vec<Pending>) {
        let open: usize = self.images.iter().map(|image| image.open).sum();
        for _ in 0..STEPS_PER_SLOT * (open + pending.len()) {
            let Some((image, side, position)) = pending.pop() else { return };
            let image = &self.images[usize::from(image)];
            let Some(guess) = image.guess(side.into(), position) else { continue };
            let fits_newest =
                || self.images.last().is_some_and(|newest| newest.position(&guess.key).is_some());
            if guess.offset == image.offset && fits_newest() {
                self.accept(guess.key, guess.coefficient, &mut pending);
            }
        }
    }

    fn accept(&mut self, key: TermKey, coefficient: Int<I>, pending: &mut Vec<Pending>) {
        for (index, image) in self.images.iter_mut().enumerate() {
            pending.extend(
                image.subtract(&key, &coefficient).map(|position| (index as u8, key.0 as u8, position)),
            );
        }
        match self.terms.entry(key) {
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// Whether the terms explain every image, so that more of the same cannot change them.
    pub(super) fn is_settled(&self) -> bool {
        self.images.iter().all(|image| image.open == 0)
    }

    /// The highest power of each variable among the terms found.
    pub(super) fn degrees_seen(&self, variables: usize) -> Vec<u64> {
        let mut degrees = vec![0; variables];
        for &(variable, exponent) in self.terms.keys().flat_map(|(_, exponents)| exponents) {
            degrees[variable as usize] = degrees[variable as usize].max(exponent.into());
        }
        degrees
    }

    pub(super) fn pair(&self, variables: usize) -> DecodedPair<I> {
        [0, 1].map(|side| {
            let (mut rows, mut coefficients) = (Vec::new(), Vec::new());
            for ((_, exponents), coefficient) in self.terms.iter().filter(|(key, _)| key.0 == side) {
                let start = rows.len();
                rows.resize(start + variables, 0);
                exponents.iter().for_each(|&(variable, exponent)| rows[start + variable as usize] = exponent);
                coefficients.push(coefficient.clone());
            }
            Polynomial::from_rows(variables, rows, coefficients)
        })
    }
}
