//! From residues modulo more and more primes back to integers, by Chinese remaindering, or to fractions,
//! by rational reconstruction (Wang).
//!
//! A [`Lifter`] is a plain value that is fed one prime at a time, so its owner draws the primes and may
//! pause between them. It lifts several lists of numbers side by side, such as the coefficients of
//! several polynomials. A list retires once its owner accepts it, and later primes skip it.

use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use super::{Field, Remainders};
use crate::meter::{Meter, integer_work};
use crate::{Int, Integer};

/// Distinct primes, and the residues modulo each of the lists that are still open.
#[derive(Default)]
pub(crate) struct Lifter {
    fields: Vec<Field>,
    primes: FxHashSet<u64>,
    lists: Vec<ResidueList>,
}

/// One list of numbers, modulo each prime so far.
pub(crate) struct ResidueList {
    index: usize,
    length: usize,
    /// The whole list modulo the first prime, then modulo the second, and so on.
    residues: Vec<u64>,
    /// The number that did not fit at the last attempt, which is likely to be among the longest.
    hardest: usize,
    is_retired: bool,
}

impl Lifter {
    /// Adds a prime, with the residues of each [`open`](Self::open) list in order. The first call fixes
    /// the lists. `None`, and no change, if the prime is not new or the lists are not as before.
    pub(crate) fn push(&mut self, field: Field, images: &[impl AsRef<[u64]>]) -> Option<()> {
        if self.fields.is_empty() {
            self.lists = images
                .iter()
                .enumerate()
                .map(|(i, image)| ResidueList::new(i, image.as_ref().len()))
                .collect();
        }
        self.drop_retired();
        let fits =
            self.lists.iter().map(|list| list.length).eq(images.iter().map(|image| image.as_ref().len()));
        if !fits || !self.add_prime(field) {
            return None;
        }
        self.lists
            .iter_mut()
            .zip(images)
            .for_each(|(list, image)| list.residues.extend_from_slice(image.as_ref()));
        Some(())
    }

    fn add_prime(&mut self, field: Field) -> bool {
        self.primes.insert(field.prime()).then(|| self.fields.push(field)).is_some()
    }

    fn drop_retired(&mut self) {
        self.lists.retain(|list| !list.is_retired);
    }

    pub(crate) fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The product of the primes has more bits than this.
    pub(crate) fn modulus_bits(&self) -> u64 {
        self.fields.iter().map(|field| u64::from(field.prime().ilog2())).sum()
    }

    /// The lists that have not retired, in their first order.
    pub(crate) fn open(&self) -> impl Iterator<Item = &ResidueList> {
        self.lists.iter().filter(|list| !list.is_retired)
    }

    /// Whether to make an attempt now, if there are to be `2^frequency` of them while the number of primes
    /// doubles. Then at most a share `2^−frequency` of the primes are more than were needed.
    pub(crate) fn is_due(&self, frequency: u32) -> bool {
        let primes = self.fields.len();
        primes.checked_ilog2().is_some_and(|log| primes.is_multiple_of(1 << log.saturating_sub(frequency)))
    }

    /// The tables for Chinese remaindering, and the open lists, which threads may share out. Needs a prime.
    pub(crate) fn attempt<I: Integer>(&mut self) -> (Remainders<'_, I>, &mut [ResidueList]) {
        self.drop_retired();
        (Remainders::new(&self.fields), &mut self.lists)
    }
}

impl ResidueList {
    fn new(index: usize, length: usize) -> Self {
        Self { index, length, residues: Vec::new(), hardest: 0, is_retired: false }
    }

    /// Its place among the lists of the first prime.
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// Takes it out of all later primes and attempts.
    pub(crate) fn retire(&mut self) {
        self.is_retired = true;
    }

    fn residues_of(&self, place: usize) -> impl Iterator<Item = u64> {
        self.residues[place..].iter().step_by(self.length).copied()
    }

    /// The integer of least magnitude that has the residues of the number at `place`.
    pub(crate) fn integer<I: Integer>(&self, remainders: &Remainders<I>, place: usize) -> Int<I> {
        if self.residues_of(place).all(|residue| residue == 0) {
            return Int::zero();
        }
        remainders.combine(self.residues_of(place))
    }

    /// As [`integer`](Self::integer), times the number whose residues are `scales`. `None` if cancelled.
    fn scaled<I: Integer>(
        &self,
        remainders: &Remainders<I>,
        place: usize,
        scales: &[u64],
        meter: &Meter,
    ) -> Option<Int<I>> {
        let bits = remainders.modulus().bits();
        meter.proceed(4 * integer_work(bits, bits))?;
        let factors = remainders.fields().iter().zip(self.residues_of(place)).zip(scales);
        Some(remainders.combine(factors.map(|((field, residue), &scale)| field.mul(residue, scale))))
    }

    /// The numbers times `scale`, as integers, if each is `margin` bits shorter than the modulus. One that
    /// is really longer passes with probability about `2^−margin`. `None` also if the work is cancelled.
    pub(crate) fn integers<I: Integer>(
        &self,
        remainders: &Remainders<I>,
        scale: &Int<I>,
        margin: u64,
        meter: &Meter,
    ) -> Option<Vec<Int<I>>> {
        let (scales, mut integers) = (remainders.residues(scale), Vec::new());
        for place in 0..self.length {
            let value = self.scaled(remainders, place, &scales, meter)?;
            if value.bits() + margin >= remainders.modulus().bits() {
                return None;
            }
            integers.push(value);
        }
        Some(integers)
    }

    /// The numbers as numerators over one positive denominator, by rational reconstruction, if each has
    /// `margin` bits to spare. `None` also if the work is cancelled.
    ///
    /// The denominator is first sought at the two ends of the list, where a polynomial's coefficients tend
    /// to be short. The others then need only as many primes as integers do: half of what fractions need.
    pub(crate) fn fractions<I: Integer>(
        &mut self,
        remainders: &Remainders<I>,
        margin: u64,
        meter: &Meter,
    ) -> Option<(Vec<Int<I>>, Int<I>)> {
        let bits = remainders.modulus().bits();
        // Each of the many quotients of Euclid's algorithm may be long by chance.
        let gap = margin + u64::from(bits.ilog2()) + 4;
        let (mut numerators, mut denominator) = (Vec::<Int<I>>::new(), Int::one());
        let mut scales = remainders.residues(&denominator);
        let trials = [0, self.length.saturating_sub(1), self.hardest];
        let trials = if self.length > 2 { &trials[..] } else { &[] };
        for step in 0..trials.len() + self.length {
            let is_trial = step < trials.len();
            let place = if is_trial { trials[step] } else { step - trials.len() };
            let mut value = self.scaled(remainders, place, &scales, meter)?;
            if value.bits() + margin >= bits {
                let factor = remainders.denominator(&value, gap);
                let Some(factor) = factor.filter(|factor| factor.bits() + denominator.bits() < bits) else {
                    if is_trial && place != self.hardest {
                        continue;
                    }
                    self.hardest = place;
                    return None;
                };
                value = remainders.least(value * &factor);
                numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                denominator *= factor;
                scales = remainders.residues(&denominator);
            }
            if !is_trial {
                numerators.push(value);
            }
        }
        Some((numerators, denominator))
    }
}

#[cfg(all(test, any(feature = "malachite", feature = "num-bigint")))]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::modular::Random;

    type Int = crate::Int<crate::TestEngine>;

    #[test]
    fn planted_fractions_come_back_and_retire_in_order_of_length() {
        let (random, meter) = (&mut Random::seed_from_u64(1), &Meter::unwatched());
        let power = |base: i64, exponent| Int::from(base).pow(exponent);
        let planted = [
            (vec![power(2, 0), power(-3, 2001), power(0, 1), power(5, 1)], power(7, 30)),
            (vec![power(-2, 3), power(3, 1)], power(1, 1)),
            (vec![power(3, 100), power(2, 100), power(-1, 1)], power(11, 40)),
            (Vec::new(), power(1, 1)),
        ];
        let (mut lifter, mut retired) = (Lifter::default(), Vec::new());
        while retired.len() < planted.len() {
            let field = Field::random(random);
            let image = |(above, below): &(Vec<Int>, Int)| -> Vec<u64> {
                let inverse = field.invert(field.of_int(below)).unwrap();
                above.iter().map(|value| field.mul(field.of_int(value), inverse)).collect()
            };
            let images: Vec<_> =
                (0..4).filter(|i| !retired.contains(i)).map(|i| image(&planted[i])).collect();
            lifter.push(field, &images).unwrap();
            // The longest numerator has 3172 bits. As a fraction by itself it would take more primes.
            assert!(lifter.fields().len() <= 56);
            if lifter.is_due(3) {
                let (remainders, lists) = lifter.attempt();
                for list in lists {
                    let Some(found) = list.fractions(&remainders, 20, meter) else { continue };
                    assert_eq!(found, planted[list.index()]);
                    assert_eq!(list.integers(&remainders, &found.1, 20, meter), Some(found.0));
                    retired.push(list.index());
                    list.retire();
                }
            }
        }
        assert_eq!((retired, lifter.open().count()), (vec![1, 3, 2, 0], 0));
    }

    #[test]
    fn a_repeated_prime_or_another_shape_changes_nothing() {
        let (mut lifter, [p, q]) = (Lifter::default(), [7, 11].map(Field::new));
        assert!(!lifter.is_due(3));
        assert_eq!(lifter.push(p.clone(), &[[p.of_signed(-30)]]), Some(()));
        assert_eq!(lifter.push(p, &[[1]]), None);
        assert_eq!(lifter.push(q.clone(), &[[1, 2]]), None);
        assert_eq!(lifter.push(q.clone(), &[[1], [2]]), None);
        assert_eq!(lifter.push(q.clone(), &[[q.of_signed(-30)]]), Some(()));
        let (remainders, lists) = lifter.attempt();
        assert_eq!(lists[0].integer(&remainders, 0), Int::from(-30));
    }
}
