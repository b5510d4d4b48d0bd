//! A gcd in several variables, interpolated from gcds in one, at a cost that follows its terms.
//!
//! Put `xᵢ = aᵢ·y^wᵢ`, with random weights for which one term of the target has the highest power of
//! `y`. A monic image is then the target over that term, so no leading coefficient is unknown. The
//! weights also spread the terms over many powers of `y`, so each power holds few.
//!
//! As `a` runs through a geometric sequence, each power's coefficient is a sum of geometric sequences,
//! one for each of its terms. Their ratios are usually found among those of a multiple's terms. If not,
//! starting again from an `a` that is multiplied by roots of unity turns each term's weight by an angle
//! that spells its exponents. Further primes reuse the terms.

use rand::RngExt;

use super::{Common, MOST_EUCLID_PRODUCTS, MOST_IMAGE_DEGREE, too_much_work};
use crate::algebra::AnyPolynomial;
use crate::algebra::content;
use crate::modular::sequences::{self, Recurrence};
use crate::modular::{Field, Random, Remainders, univariate};
use crate::{Error, Integer, Polynomial};

/// The exponents that one angle spells have this many bits together. Reading it is quadratic in them.
const ANGLE_BITS: u32 = 32;

/// Coefficients this far below the product of the primes are worth a trial division.
const SETTLED_BITS: u64 = 6;

/// What to do with a candidate for the target: `None` refuses it.
type Accept<'a, I> = &'a dyn Fn(Polynomial<I>) -> Result<Option<Common<I>>, Error>;

/// Finds the gcd, or if `is_cofactor` what is left of the first polynomial, given its `degrees`.
pub(super) fn interpolate<I: Integer>(
    pair: [&Polynomial<I>; 2],
    degrees: &[u32],
    is_cofactor: bool,
    random: &mut Random,
    accept: Accept<'_, I>,
) -> Result<Option<Common<I>>, Error> {
    let substitution = Substitution::new(pair, degrees, is_cofactor, random)?;
    let (field, root) = Field::with_root_of_unity(ANGLE_BITS, random);
    let Some((rows, first)) = substitution.find_terms(&field, root, random) else { return Ok(None) };
    // Mignotte's bound on a factor's coefficients, times the leading one.
    let most_bits =
        2 * pair[0].height_bits() + degrees.iter().map(|&degree| u64::from(degree)).sum::<u64>() + 256;
    let (mut fields, mut images) = (vec![field], vec![first]);
    loop {
        let remainders = Remainders::<I>::new(&fields);
        let room = remainders.modulus().bits() - SETTLED_BITS;
        let lift = |term: usize| {
            Some(remainders.combine(images.iter().map(|image| image[term]))).filter(|c| c.bits() < room)
        };
        if let Some(coefficients) = (0..images[0].len()).map(lift).collect() {
            let candidate =
                Polynomial::from_rows(degrees.len(), rows.concat(), coefficients).without_monomial();
            if !candidate.is_zero()
                && let Some(common) = accept(candidate.primitive())?
            {
                return Ok(Some(common));
            }
        }
        if room > most_bits {
            return Ok(None);
        }
        for _ in 0..fields.len().div_ceil(2) {
            let field = Field::random(random);
            let is_new = fields.iter().all(|other| other.prime() != field.prime());
            let Some(image) = substitution.find_coefficients(&field, &rows, random).filter(|_| is_new) else {
                return Ok(None);
            };
            fields.push(field);
            images.push(image);
        }
    }
}

struct Substitution<'a, I: Integer> {
    pair: [&'a Polynomial<I>; 2],
    degrees: &'a [u32],
    is_cofactor: bool,
    /// For each term of each polynomial, its power of `y` above the lowest.
    powers: [Vec<u32>; 2],
    /// A multiple of the target's top term. Images are scaled by it, to be those of a polynomial.
    top: Polynomial<I>,
    /// Which of the pair is a multiple of the target with such a top term, and that term's exponents.
    multiple: (usize, &'a [u32]),
}

impl<'a, I: Integer> Substitution<'a, I> {
    fn new(
        pair: [&'a Polynomial<I>; 2],
        degrees: &'a [u32],
        is_cofactor: bool,
        random: &mut Random,
    ) -> Result<Self, Error> {
        // An image costs a pass over the terms and a quadratic gcd, so this makes the two about level.
        let terms = (pair[0].terms().len() + pair[1].terms().len()) as u64;
        let mut spread = (terms.isqrt() / pair[0].degree().max(pair[1].degree())).max(1);
        loop {
            let weights: Vec<u64> = degrees
                .iter()
                .map(|&degree| if degree == 0 { 0 } else { random.random_range(1..=spread) })
                .collect();
            let weigh = |row: &[u32]| {
                row.iter().zip(&weights).map(|(&power, weight)| u64::from(power) * weight).sum()
            };
            let powers = pair.map(|side| side.terms().map(|(row, _)| weigh(row)).collect::<Vec<u64>>());
            let ends = powers.each_ref().map(|side| {
                (side.iter().min().map_or(0, |&low| low), side.iter().max().map_or(0, |&top| top))
            });
            if ends[0].1.max(ends[1].1) > MOST_IMAGE_DEGREE {
                return Err(too_much_work(ends[0].1.max(ends[1].1)));
            }
            let top_terms = |side: usize| {
                pair[side]
                    .terms()
                    .zip(&powers[side])
                    .filter(move |&(_, &power)| power == ends[side].1)
                    .map(|(term, _)| term)
            };
            // The target's top part divides that of each multiple. If one of those has the same exponents
            // throughout in the target's variables, it is a single term.
            let multiples = 0..if is_cofactor { 1 } else { 2 };
            let single = |side: usize| {
                let (first, _) = top_terms(side).next()?;
                let agrees = |row: &[u32]| (0..row.len()).all(|x| degrees[x] == 0 || row[x] == first[x]);
                top_terms(side).all(|(row, _)| agrees(row)).then_some((side, first))
            };
            if let Some(multiple) = multiples.clone().find_map(single) {
                let row = multiple.1.iter().zip(degrees).map(|(&power, &degree)| power.min(degree)).collect();
                let coefficient = content(multiples.flat_map(top_terms).map(|(_, coefficient)| coefficient));
                return Ok(Self {
                    top: Polynomial::from_sorted(degrees.len(), row, vec![coefficient]),
                    powers: [0, 1]
                        .map(|side| powers[side].iter().map(|power| (power - ends[side].0) as u32).collect()),
                    pair,
                    degrees,
                    is_cofactor,
                    multiple,
                });
            }
            spread += spread / 4 + 1;
        }
    }

    /// For each power of `y`, the exponents of its terms end to end; and all their coefficients.
    fn find_terms(&self, field: &Field, root: u64, random: &mut Random) -> Option<(Vec<Vec<u32>>, Vec<u64>)> {
        let variables = self.degrees.len();
        let [start, ratio] =
            [(); 2].map(|()| (0..variables).map(|_| field.random_unit(random)).collect::<Vec<_>>());
        let steps = self.monomials(field, &ratio);
        let (mut images, mut recurrences) = (self.images(field, &start, &steps), Vec::new());
        while recurrences.is_empty() || !recurrences.iter().all(Recurrence::is_settled) {
            let image = images.next()?;
            if recurrences.is_empty() {
                recurrences = vec![Recurrence::new(field); image.len()];
            }
            if image.len() != recurrences.len() {
                return None;
            }
            let open = recurrences.iter_mut().zip(image).filter(|(recurrence, _)| !recurrence.is_settled());
            open.for_each(|(recurrence, value)| recurrence.push(field, value));
        }
        let known = self.terms_of_multiple(field, &recurrences, &ratio, &steps);
        let ratios: Vec<Vec<u64>> = match &known {
            Some(rows) => rows.iter().map(|rows| monomial_values(field, rows, &ratio).collect()).collect(),
            None => recurrences.iter().map(|found| found.ratios(field, random)).collect::<Option<_>>()?,
        };
        let weights = ratios
            .iter()
            .zip(&recurrences)
            .map(|(ratios, found)| sequences::weights(field, ratios, found.values()));
        let weights = weights.collect::<Option<Vec<_>>>()?.concat();
        if let Some(rows) = known {
            return unweighted(field, weights, &rows, &start).map(|coefficients| (rows, coefficients));
        }
        let inverses: Vec<u64> = weights.iter().map(|&weight| field.invert(weight)).collect::<Option<_>>()?;

        let mut rows = vec![0; variables * weights.len()];
        let bits =
            |x: usize| (self.degrees[x] + self.top.degrees()[x]).checked_ilog2().map_or(0, |top| top + 1);
        let mut unread = (0..variables).filter(|&x| bits(x) > 0).peekable();
        while unread.peek().is_some() {
            let (mut places, mut used) = (Vec::new(), 0);
            while let Some(x) = unread.next_if(|&x| used + bits(x) <= ANGLE_BITS) {
                places.push((x, used));
                used += bits(x);
            }
            let root = field.pow(root, 1 << (ANGLE_BITS - used));
            let mut turned = start.clone();
            places
                .iter()
                .for_each(|&(x, shift)| turned[x] = field.mul(start[x], field.pow(root, 1 << shift)));
            let (turned, inverse_root) =
                (self.weights(field, &turned, &steps, &ratios)?, field.invert(root)?);
            for ((row, turned), &inverse) in rows.chunks_mut(variables).zip(turned).zip(&inverses) {
                let angle = sequences::logarithm(field, inverse_root, used, field.mul(turned, inverse))?;
                places.iter().for_each(|&(x, shift)| row[x] = (angle >> shift & ((1 << bits(x)) - 1)) as u32);
            }
        }
        let mut rest = rows.into_iter();
        let rows: Vec<Vec<u32>> =
            ratios.iter().map(|ratios| rest.by_ref().take(variables * ratios.len()).collect()).collect();
        let coefficients = unweighted(field, weights, &rows, &start)?;
        Some((rows, coefficients))
    }

    /// The exponents at each power of `y`, if no term is missing from the multiple. That holds the target
    /// times its cofactor's top term, unless something cancels.
    fn terms_of_multiple(
        &self,
        field: &Field,
        recurrences: &[Recurrence],
        ratio: &[u64],
        steps: &[Vec<u64>; 3],
    ) -> Option<Vec<Vec<u32>>> {
        let (side, top) = self.multiple;
        let rescale = field.mul(steps[2][0], field.invert(sequences::monomial_value(field, top, ratio))?);
        let gap = (*self.powers[side].iter().max()? as usize + 1).checked_sub(recurrences.len())?;
        let mut rows = vec![Vec::new(); recurrences.len()];
        for (((row, _), &power), &step) in self.pair[side].terms().zip(&self.powers[side]).zip(&steps[side]) {
            if let Some(power) = (power as usize).checked_sub(gap)
                && recurrences[power].has_ratio(field, field.mul(step, rescale))
            {
                for x in 0..row.len() {
                    rows[power].push((row[x] + self.top.degrees()[x]).checked_sub(top[x])?);
                }
            }
        }
        rows.iter()
            .zip(recurrences)
            .all(|(rows, found)| rows.len() == found.length() * top.len())
            .then_some(rows)
    }

    /// The coefficients of known terms.
    fn find_coefficients(&self, field: &Field, rows: &[Vec<u32>], random: &mut Random) -> Option<Vec<u64>> {
        let [start, ratio] =
            [(); 2].map(|()| self.degrees.iter().map(|_| field.random_unit(random)).collect::<Vec<_>>());
        let ratios: Vec<Vec<u64>> =
            rows.iter().map(|rows| monomial_values(field, rows, &ratio).collect()).collect();
        let weights = self.weights(field, &start, &self.monomials(field, &ratio), &ratios)?;
        unweighted(field, weights, rows, &start)
    }

    /// The value at `start` of each term, given the `ratios` of those at each power of `y`.
    fn weights(
        &self,
        field: &Field,
        start: &[u64],
        steps: &[Vec<u64>; 3],
        ratios: &[Vec<u64>],
    ) -> Option<Vec<u64>> {
        let count = ratios.iter().map(Vec::len).max()?;
        let images = self.images(field, start, steps).take(count);
        let images: Vec<Vec<u64>> = images.take_while(|image| image.len() == ratios.len()).collect();
        let solve = |(power, ratios): (usize, &Vec<u64>)| {
            let values: Vec<u64> = images.get(..ratios.len())?.iter().map(|image| image[power]).collect();
            sequences::weights(field, ratios, &values)
        };
        Some(ratios.iter().enumerate().map(solve).collect::<Option<Vec<_>>>()?.concat())
    }

    /// The monomials of the two polynomials and of the top term, at `point`.
    fn monomials(&self, field: &Field, point: &[u64]) -> [Vec<u64>; 3] {
        [self.pair[0], self.pair[1], &self.top].map(|side| side.support().monomial_residues(field, point))
    }

    /// The target's images from `start` on, where each term is multiplied by its step from one to the next.
    fn images(&self, field: &Field, start: &[u64], steps: &[Vec<u64>; 3]) -> impl Iterator<Item = Vec<u64>> {
        let mut values = self.monomials(field, start);
        for (values, side) in values.iter_mut().zip([self.pair[0], self.pair[1], &self.top]) {
            values
                .iter_mut()
                .zip(side.terms())
                .for_each(|(value, (_, c))| *value = field.mul(*value, field.of_int(c)));
        }
        let lengths =
            self.powers.each_ref().map(|powers| powers.iter().max().map_or(0, |&top| top as usize + 1));
        let mut budget = MOST_EUCLID_PRODUCTS;
        std::iter::from_fn(move || {
            let [a, b] = [0, 1].map(|side| {
                let mut image = vec![0; lengths[side]];
                for ((value, &step), &power) in
                    values[side].iter_mut().zip(&steps[side]).zip(&self.powers[side])
                {
                    image[power as usize] = field.add(image[power as usize], *value);
                    *value = field.mul(*value, step);
                }
                image
            });
            if a.last() == Some(&0) || b.last() == Some(&0) {
                return None;
            }
            let mut image = univariate::gcd_within(field, a.clone(), b, &mut budget)?;
            if self.is_cofactor {
                image = univariate::monic(field, univariate::divide(field, &a, &image).0);
            }
            univariate::scale(field, &mut image, values[2][0]);
            values[2][0] = field.mul(values[2][0], steps[2][0]);
            Some(image)
        })
    }
}

fn monomial_values(field: &Field, rows: &[u32], point: &[u64]) -> impl Iterator<Item = u64> {
    rows.chunks(point.len()).map(move |row| sequences::monomial_value(field, row, point))
}

/// The coefficients of terms whose values at `start` are `weights`.
fn unweighted(field: &Field, weights: Vec<u64>, rows: &[Vec<u32>], start: &[u64]) -> Option<Vec<u64>> {
    let inverse: Vec<u64> = start.iter().map(|&x| field.invert(x)).collect::<Option<_>>()?;
    let monomials = rows.iter().flat_map(|rows| monomial_values(field, rows, &inverse));
    Some(weights.into_iter().zip(monomials).map(|(weight, monomial)| field.mul(weight, monomial)).collect())
}
