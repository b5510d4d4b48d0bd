//! From the images of some polynomials with rational coefficients to the polynomials.

use super::Sampler;
use super::view::Image;
use crate::meter::Meter;
use crate::modular::{Field, Lifter, ResidueList};
use crate::session::Stop;
use crate::{Error, Int, Integer, Polynomial, costs};

/// An attempt follows each of the first 16 primes, and then eight for each doubling.
const ATTEMPT_FREQUENCY: u32 = 3;

/// Among very many polynomials, so many show whether it is time to try them all.
const SAMPLED_LIFTS: usize = 16;

/// A polynomial's index, the polynomial times a common denominator, and that denominator.
pub(super) type Lifted<I> = (usize, Polynomial<I>, Int<I>);

/// The images so far of some polynomials, each known by its place among those of the first prime.
#[derive(Default)]
pub(super) struct Lifts {
    lifter: Lifter,
    exponents: Vec<Vec<u32>>,
}

impl Lifts {
    /// Adds the image of each [`open`](Self::open) polynomial modulo one more prime. If its terms differ from
    /// the earlier ones, one of the primes divides a coefficient.
    pub(super) fn push(&mut self, field: Field, images: Vec<Image>) -> Result<(), Stop> {
        let (exponents, coefficients): (Vec<_>, Vec<_>) =
            images.into_iter().map(|image| (image.exponents, image.coefficients)).unzip();
        if self.primes() == 0 {
            self.exponents = exponents;
        } else if !self.open().map(|index| &self.exponents[index]).eq(&exponents) {
            return Err(Stop::Unlucky);
        }
        self.lifter.push(field, &coefficients).ok_or(Stop::Unlucky)
    }

    pub(super) fn primes(&self) -> usize {
        self.lifter.fields().len()
    }

    /// The polynomials that need more primes.
    pub(super) fn open(&self) -> impl Iterator<Item = usize> {
        self.lifter.open().map(ResidueList::index)
    }

    /// The exponents of an open polynomial's terms, end to end.
    pub(super) fn exponents(&self, index: usize) -> &[u32] {
        &self.exponents[index]
    }

    /// If an attempt is due, retires each polynomial whose coefficients have `margin` bits to spare, and that
    /// `accepts` agrees with. One that is really longer passes the margin with probability about `2^−margin`.
    pub(super) fn retire<I: Integer>(
        &mut self,
        sampler: &mut Sampler,
        margin: u64,
        accepts: &(dyn Fn(&Lifted<I>) -> bool + Sync),
    ) -> Result<Vec<Lifted<I>>, Error> {
        if !self.lifter.is_due(ATTEMPT_FREQUENCY) {
            return Ok(Vec::new());
        }
        let variables = sampler.source.variables();
        sampler.spent += (self.open().count() * self.primes()) as f64 * costs::residue(self.primes());
        let session = &*sampler.session;
        let words =
            self.primes() * self.open().map(|index| self.exponents[index].len() / variables).sum::<usize>();
        session.check_memory("the answer", 24.0 * words as f64)?;
        let (remainders, lists) = self.lifter.attempt::<I>();
        sampler.check_growth("a coefficient", remainders.modulus().bits(), session.options.max_bits)?;
        let attempt = |list: &mut ResidueList, meter: &Meter| {
            let (coefficients, denominator) = list.fractions(&remainders, margin, meter)?;
            let polynomial =
                Polynomial::from_rows(variables, self.exponents[list.index()].clone(), coefficients);
            Some((list.index(), polynomial, denominator)).filter(accepts)
        };
        // A failed attempt costs a gcd.
        let (stride, meter) = (lists.len() / SAMPLED_LIFTS, Meter::unwatched());
        if stride >= SAMPLED_LIFTS
            && lists.iter_mut().step_by(stride).all(|list| attempt(list, &meter).is_none())
        {
            return Ok(Vec::new());
        }
        let retire =
            |list: &mut ResidueList, meter: &Meter| Ok(attempt(list, meter).inspect(|_| list.retire()));
        let lifted = session.map_metered(lists.iter_mut().collect(), 64 * words as u64, retire)?;
        let lifted: Vec<Lifted<I>> = lifted.into_iter().flatten().collect();
        lifted.iter().for_each(|(index, ..)| self.exponents[*index] = Vec::new());
        Ok(lifted)
    }
}
