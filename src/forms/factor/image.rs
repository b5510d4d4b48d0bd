//! From the factors of one image to the factors themselves.
//!
//! One lifting along a [`Curve`] gives each factor's terms, by the method of Ben-Or and Tiwari. Further
//! primes reuse the terms. A factor is found times the top term of its cofactor, so its terms are terms
//! of the product, unless they cancelled there, and are always within the product's degrees.

use super::curve::{Curve, Direction};
use super::layers::Layers;
use super::{Factor, Work};
use crate::modular::sequences::{Recurrence, monomial_value, weights};
use crate::modular::{Field, Random, Remainders};
use crate::{Int, Integer, Polynomial};

/// One nudge of the direction spells exponents of this many bits together, which is far less than the
/// distance between two random rates.
const NUDGE_BITS: u32 = 32;

/// Coefficients this far below the product of the primes are worth a trial division.
const SPARE_MODULUS_BITS: u64 = 4;

/// The work of finding the roots of a recurrence, over the square of their number.
const ROOT_FINDING_COST: f64 = 500.0;

/// The image at a point, with its factors.
pub(super) struct Image<'a, I: Integer> {
    pub(super) layers: &'a Layers<I>,
    /// Those of the polynomial.
    pub(super) degrees: Vec<u32>,
    pub(super) point: Vec<Int<I>>,
    pub(super) pieces: &'a [Factor<I>],
    /// The integer that the pieces' product lacks.
    pub(super) content: Int<I>,
}

/// What is known of the factor above one piece of the image.
struct Sought {
    piece: usize,
    /// For each layer but the top, the exponents of its terms, end to end.
    rows: Vec<Vec<u32>>,
    /// For each prime, the coefficients of all those terms, over that of the top term.
    residues: Vec<Vec<u64>>,
}

impl<I: Integer> Image<'_, I> {
    /// Offers candidates to `accept`, for all pieces but the one with most terms.
    pub(super) fn interpolate(
        &self,
        most_derivatives: usize,
        most_bits: u64,
        work: &mut Work,
        random: &mut Random,
        accept: &mut dyn FnMut(usize, Polynomial<I>) -> bool,
    ) -> Option<()> {
        let mut fields = vec![Field::random(random)];
        let mut sought = self.find_terms(&fields[0], most_derivatives, work, random)?;
        loop {
            let remainders = Remainders::new(&fields);
            sought.retain(|one| {
                !self.candidate(one, &fields, &remainders).is_some_and(|f| accept(one.piece, f))
            });
            if sought.is_empty() || remainders.modulus().bits() > most_bits + Field::BITS {
                return Some(());
            }
            for _ in 0..fields.len().div_ceil(4) {
                let field = Some(Field::random(random))
                    .filter(|new| fields.iter().all(|old| old.prime() != new.prime()))?;
                self.find_coefficients(&field, &mut sought, work, random)?;
                fields.push(field);
            }
        }
    }

    fn curve<'a>(&self, field: &'a Field, direction: &Direction) -> Option<Curve<'a>> {
        Curve::new(field, self.layers, &self.point, self.pieces, direction)
    }

    fn direction(&self, field: &Field, random: &mut Random) -> Direction {
        Direction(self.degrees.iter().map(|_| field.random_unit(random)).collect())
    }

    /// The recurrence of each layer of each piece, once `is_enough` holds or after `most` derivatives.
    fn recurrences(
        &self,
        field: &Field,
        curve: &mut Curve<'_>,
        most: usize,
        work: &mut Work,
        is_enough: impl Fn(&[Vec<Recurrence>]) -> bool,
    ) -> Option<Vec<Vec<Recurrence>>> {
        let fresh = |piece: &Factor<I>| vec![Recurrence::new(field); piece.polynomial.degrees()[0] as usize];
        let mut all: Vec<Vec<Recurrence>> = self.pieces.iter().map(fresh).collect();
        for order in 0..most {
            let values = curve.next(work)?.into_iter().flatten();
            all.iter_mut()
                .flatten()
                .zip(values)
                .for_each(|(recurrence, value)| recurrence.push(field, value));
            if order > 0 && is_enough(&all) {
                break;
            }
        }
        Some(all)
    }

    fn find_terms(
        &self,
        field: &Field,
        most: usize,
        work: &mut Work,
        random: &mut Random,
    ) -> Option<Vec<Sought>> {
        let is_settled = |layers: &Vec<Recurrence>| layers.iter().all(Recurrence::is_settled);
        let direction = self.direction(field, random);
        let mut curve = self.curve(field, &direction)?;
        let all = self.recurrences(field, &mut curve, most, work, |all| {
            all.iter().filter(|&one| !is_settled(one)).count() <= 1
        })?;
        let mut settled: Vec<usize> = (0..all.len()).filter(|&piece| is_settled(&all[piece])).collect();
        settled.sort_by_key(|&piece| all[piece].iter().map(Recurrence::length).sum::<usize>());
        settled.truncate(all.len() - 1);

        let (mut sought, mut unknown) = (Vec::new(), Vec::new());
        for piece in settled {
            let mut rows = Vec::new();
            for (layer, recurrence) in all[piece].iter().enumerate() {
                let above = layer + self.layers.degree() - all[piece].len();
                let terms = self.layers.0[above].terms().zip(curve.rates(above));
                let known = terms.filter(|&(_, &rate)| recurrence.has_ratio(field, rate));
                rows.push(known.flat_map(|((row, _), _)| row).copied().collect::<Vec<u32>>());
                if rows[layer].len() != recurrence.length() * self.degrees.len() {
                    work.spend(ROOT_FINDING_COST * (recurrence.length() as f64).powi(2))?;
                    rows[layer] = vec![0; recurrence.length() * self.degrees.len()];
                    unknown.push((sought.len(), layer, recurrence.ratios(field, random)?));
                }
            }
            sought.push(Sought { piece, rows, residues: Vec::new() });
        }
        if !unknown.is_empty() {
            self.read_exponents(field, &direction, &mut sought, &unknown, work, random)?;
        }
        for one in &mut sought {
            let values: Vec<&[u64]> = all[one.piece].iter().map(Recurrence::values).collect();
            one.residues.push(self.coefficients(field, &direction, &one.rows, &values)?);
        }
        Some(sought)
    }

    /// Fills in the layers that have terms which the product lacks, given as `(factor, layer, rates)`.
    /// Adding powers of two to the direction moves each rate by a small number that spells its exponents.
    fn read_exponents(
        &self,
        field: &Field,
        direction: &Direction,
        sought: &mut [Sought],
        unknown: &[(usize, usize, Vec<u64>)],
        work: &mut Work,
        random: &mut Random,
    ) -> Option<()> {
        let (top, bits) = (self.layers.top().0, |x: usize| self.degrees[x].ilog2() + 1);
        let derivatives = 2 * unknown.iter().map(|(.., rates)| rates.len()).max()?;
        let mut unread = (0..top.len()).filter(|&x| self.degrees[x] > 0).peekable();
        while unread.peek().is_some() {
            let (mut nudged, mut places, mut used, mut offset) = (direction.clone(), Vec::new(), 0, 0);
            while let Some(x) = unread.next_if(|&x| used + bits(x) <= NUDGE_BITS) {
                nudged.0[x] = field.add(nudged.0[x], field.of_word(1 << used));
                places.push((x, used));
                (offset, used) = (offset + (u64::from(top[x]) << used), used + bits(x));
            }
            let all =
                self.recurrences(field, &mut self.curve(field, &nudged)?, derivatives, work, |_| false)?;
            for (index, layer, rates) in unknown {
                let one = &mut sought[*index];
                work.spend(ROOT_FINDING_COST * (rates.len() as f64).powi(2))?;
                let moved = all[one.piece][*layer].ratios(field, random)?;
                for (row, &rate) in one.rows[*layer].chunks_mut(top.len()).zip(rates) {
                    let start = field.sub(rate, field.of_word(offset));
                    let mut gaps = moved.iter().map(|&moved| field.to_word(field.sub(moved, start)));
                    let spelled = gaps.find(|gap| gap >> used == 0)?;
                    places
                        .iter()
                        .for_each(|&(x, shift)| row[x] = (spelled >> shift & ((1 << bits(x)) - 1)) as u32);
                }
            }
        }
        Some(())
    }

    /// Adds the coefficients modulo one more prime.
    fn find_coefficients(
        &self,
        field: &Field,
        sought: &mut [Sought],
        work: &mut Work,
        random: &mut Random,
    ) -> Option<()> {
        let direction = self.direction(field, random);
        let count = sought.iter().flat_map(|one| &one.rows).map(Vec::len).max()? / self.degrees.len();
        let all = self.recurrences(field, &mut self.curve(field, &direction)?, count, work, |_| false)?;
        for one in sought {
            let values: Vec<&[u64]> = all[one.piece].iter().map(Recurrence::values).collect();
            one.residues.push(self.coefficients(field, &direction, &one.rows, &values)?);
        }
        Some(())
    }

    /// The coefficients of the terms in `rows`, from the derivatives of their layers.
    fn coefficients(
        &self,
        field: &Field,
        direction: &Direction,
        rows: &[Vec<u32>],
        derivatives: &[&[u64]],
    ) -> Option<Vec<u64>> {
        let (top, point) =
            (self.layers.top().0, self.point.iter().map(|x| field.of_int(x)).collect::<Vec<_>>());
        let inverse: Vec<u64> = point.iter().map(|&x| field.invert(x)).collect::<Option<_>>()?;
        let top_value = monomial_value(field, top, &point);
        let mut coefficients = Vec::new();
        for (rows, derivatives) in rows.iter().zip(derivatives) {
            let rates: Vec<u64> = rows.chunks(top.len()).map(|row| direction.rate(field, row, top)).collect();
            for (row, value) in rows.chunks(top.len()).zip(weights(field, &rates, derivatives)?) {
                coefficients
                    .push(field.mul(field.mul(value, top_value), monomial_value(field, row, &inverse)));
            }
        }
        Some(coefficients)
    }

    /// The factor, if the primes so far seem enough for its coefficients.
    fn candidate(
        &self,
        sought: &Sought,
        fields: &[Field],
        remainders: &Remainders<'_, I>,
    ) -> Option<Polynomial<I>> {
        // The factor's top coefficient divides that of the product, and that of its own image.
        let (top, lead) = self.layers.top();
        let piece = &self.pieces[sought.piece].polynomial;
        let scale = lead.gcd(&(piece.terms().next()?.1 * &self.content));
        let scales: Vec<u64> = fields.iter().map(|field| field.of_int(&scale)).collect();
        let coefficient = |term: usize| {
            let residues = fields.iter().zip(&scales).zip(&sought.residues);
            let value = remainders
                .combine(residues.map(|((field, &scale), residues)| field.mul(scale, residues[term])));
            (value.bits() + SPARE_MODULUS_BITS < remainders.modulus().bits()).then_some(value)
        };
        let mut coefficients: Vec<Int<I>> =
            (0..sought.residues[0].len()).map(coefficient).collect::<Option<_>>()?;
        coefficients.push(scale);
        let raised = Polynomial::from_rows(top.len(), [&sought.rows.concat(), top].concat(), coefficients);
        Some(raised.without_monomial().primitive()).filter(|factor| !factor.is_one())
    }
}
