//! A gcd in several variables, by sparse interpolation from gcds in one.
//!
//! The *target* is the gcd or a cofactor. Put `xᵢ = aᵢ·y^wᵢ`, with random weights for which one term of
//! the target has the highest power of `y`. A monic image is then the target over that term, so there is
//! no leading coefficient problem. The weights also separate the terms: each power of `y` is a layer of
//! the [Ben-Or/Tiwari interpolation](crate::modular::sparse), and holds few of them.

use num_traits::One;
use rand::RngExt;

use super::{Common, MOST_EUCLID_PRODUCTS, MOST_IMAGE_DEGREE, too_much_work};
use crate::algebra::{AnyPolynomial, Support, content};
use crate::meter::Meter;
use crate::modular::sparse::{ImageSource, Path, Sample, Samples, Sampling, SparseInterpolation};
use crate::modular::{Field, Random, univariate};
use crate::{Error, Int, Integer, Polynomial};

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
    meter: &Meter,
) -> Result<Option<Common<I>>, Error> {
    let separation =
        Separation::new([pair[0].support(), pair[1].support()], degrees, is_cofactor, random, meter)?;
    let lead = content(separation.top_terms.iter().map(|&(side, term)| &pair[side].coefficients()[term]));
    let top = Polynomial::from_sorted(degrees.len(), separation.top.clone(), vec![lead]);
    let interpolation = SparseInterpolation {
        source: &GcdImages { sides: [pair[0], pair[1], &top], separation: &separation, is_cofactor, meter },
        sampling: Sampling::Geometric,
        degrees: &separation.scaled_degrees,
        wanted: 1,
        most_samples: usize::MAX,
        // Mignotte's bound on a factor's coefficients, times the leading one.
        most_bits: 2 * pair[0].height_bits()
            + degrees.iter().map(|&degree| u64::from(degree)).sum::<u64>()
            + 256,
        meter,
    };
    let mut found = Ok(None);
    interpolation.run(random, &mut |lifter, skeletons| {
        let (remainders, [list]) = lifter.attempt::<I>() else { return };
        let Some(coefficients) = list.integers(&remainders, &Int::one(), SETTLED_BITS, meter) else { return };
        let candidate = Polynomial::from_rows(degrees.len(), skeletons[0].layers.concat(), coefficients);
        if !candidate.is_zero() {
            found = accept(candidate.without_monomial().primitive());
        }
        if !matches!(found, Ok(None)) {
            list.retire();
        }
    });
    meter.check()?;
    found
}

/// The powers of `y` under weights that give the target a single top term.
struct Separation {
    /// For each term of each polynomial, its power of `y` above the lowest.
    powers: [Vec<u32>; 2],
    /// One of the pair that is a multiple of the target, and one of its terms with the highest power.
    multiple: (usize, usize),
    /// A multiple of the target's top monomial. Images are scaled by it, to be those of a polynomial.
    top: Vec<u32>,
    /// The `(side, term)` of coefficients that the target's top coefficient divides.
    top_terms: Vec<(usize, usize)>,
    /// Bounds on the degrees of the target after that scaling.
    scaled_degrees: Vec<u32>,
}

impl Separation {
    fn new(
        pair: [Support; 2],
        degrees: &[u32],
        is_cofactor: bool,
        random: &mut Random,
        meter: &Meter,
    ) -> Result<Self, Error> {
        // An image costs a pass over the terms and a quadratic gcd, so this makes the two about level.
        let terms = (pair[0].terms + pair[1].terms) as u64;
        let mut spread = (terms.isqrt() / pair[0].degree().max(pair[1].degree())).max(1);
        loop {
            meter.tick(pair[0].pass_work() + pair[1].pass_work())?;
            let weights: Vec<u64> = degrees
                .iter()
                .map(|&degree| if degree == 0 { 0 } else { random.random_range(1..=spread) })
                .collect();
            let weigh = |row: &[u32]| {
                row.iter().zip(&weights).map(|(&power, weight)| u64::from(power) * weight).sum()
            };
            let powers = pair.map(|side| side.rows().map(weigh).collect::<Vec<u64>>());
            let highest = powers.each_ref().map(|side| side.iter().copied().max().unwrap_or(0));
            if highest[0].max(highest[1]) > MOST_IMAGE_DEGREE {
                return Err(too_much_work(highest[0].max(highest[1])));
            }
            let multiples = 0..if is_cofactor { 1 } else { 2 };
            let terms =
                multiples.clone().flat_map(|side| (0..pair[side].terms).map(move |term| (side, term)));
            let top_terms: Vec<_> =
                terms.filter(|&(side, term)| powers[side][term] == highest[side]).collect();
            // The target's top part divides that of each multiple. If one of those has the same exponents
            // throughout in the target's variables, it is a single term.
            let single = |own: &[(usize, usize)]| {
                let first = pair[own[0].0].row(own[0].1);
                let agrees = |row: &[u32]| (0..row.len()).all(|x| degrees[x] == 0 || row[x] == first[x]);
                own.iter().all(|&(side, term)| agrees(pair[side].row(term))).then_some(own[0])
            };
            if let Some(multiple) = top_terms.chunk_by(|a, b| a.0 == b.0).find_map(single) {
                let row = pair[multiple.0].row(multiple.1).iter().zip(degrees);
                let top: Vec<u32> = row.map(|(&power, &degree)| power.min(degree)).collect();
                let powers = powers.map(|side| {
                    let lowest = side.iter().copied().min().unwrap_or(0);
                    side.iter().map(|power| (power - lowest) as u32).collect()
                });
                let scaled_degrees = degrees.iter().zip(&top).map(|(degree, power)| degree + power).collect();
                return Ok(Self { powers, multiple, top, top_terms, scaled_degrees });
            }
            spread += spread / 4 + 1;
        }
    }
}

/// The images of the target, as polynomials in `y`.
struct GcdImages<'a> {
    /// The two polynomials, and the term that scales each image.
    sides: [&'a dyn AnyPolynomial; 3],
    separation: &'a Separation,
    is_cofactor: bool,
    meter: &'a Meter<'a>,
}

/// Those images at the points of one path.
struct GcdSamples<'a> {
    images: &'a GcdImages<'a>,
    field: &'a Field,
    /// For each term of each side, its value at the next point, and what each step multiplies that by.
    values: [Vec<u64>; 3],
    ratios: [Vec<u64>; 3],
    /// The number of powers of `y` in each of the two polynomials.
    lengths: [usize; 2],
    /// The products that Euclid's algorithm may still spend.
    budget: u64,
}

impl ImageSource for GcdImages<'_> {
    fn along<'a>(&'a self, field: &'a Field, path: &'a Path) -> Option<Box<dyn Samples + 'a>> {
        self.meter.proceed(self.sides.iter().map(|side| side.residue_work()).sum())?;
        let length = |powers: &Vec<u32>| powers.iter().max().map_or(0, |&top| top as usize + 1);
        Some(Box::new(GcdSamples {
            images: self,
            field,
            values: self.sides.map(|side| side.term_residues(field, &path.start)),
            ratios: self.sides.map(|side| side.support().monomial_residues(field, &path.step)),
            lengths: self.separation.powers.each_ref().map(length),
            budget: MOST_EUCLID_PRODUCTS,
        }))
    }
}

impl Samples for GcdSamples<'_> {
    fn next(&mut self) -> Option<Sample> {
        let (field, &GcdImages { separation, is_cofactor, meter, .. }) = (self.field, self.images);
        meter.proceed(
            3 * (self.values[0].len() + self.values[1].len() + self.lengths[0] + self.lengths[1]) as u64,
        )?;
        let [a, b] = [0, 1].map(|side| {
            let mut image = vec![0; self.lengths[side]];
            for ((value, &ratio), &power) in
                self.values[side].iter_mut().zip(&self.ratios[side]).zip(&separation.powers[side])
            {
                image[power as usize] = field.add(image[power as usize], *value);
                *value = field.mul(*value, ratio);
            }
            image
        });
        if a.last() == Some(&0) || b.last() == Some(&0) {
            return None;
        }
        let mut image = univariate::gcd_within(field, a.clone(), b, &mut self.budget, meter)?;
        if is_cofactor {
            image = univariate::monic(field, univariate::divide_metered(field, &a, &image, meter)?.0);
        }
        univariate::scale(field, &mut image, self.values[2][0]);
        self.values[2][0] = field.mul(self.values[2][0], self.ratios[2][0]);
        Some(vec![image])
    }

    /// A multiple holds the target times its cofactor's top term, except where terms cancel.
    fn likely_terms(&self, layers: usize, has_ratio: &dyn Fn(usize, u64) -> bool) -> Vec<Vec<u32>> {
        let (field, Separation { powers, multiple: (side, top_term), top, .. }) =
            (self.field, self.images.separation);
        let (multiple, ratios) = (self.images.sides[*side].support(), &self.ratios[*side]);
        let (own_top, mut found) = (multiple.row(*top_term), vec![Vec::new(); layers]);
        let rescale = field.mul(self.ratios[2][0], field.invert(ratios[*top_term]).unwrap_or(0));
        for ((row, &power), &ratio) in multiple.rows().zip(&powers[*side]).zip(ratios) {
            if let Some(layer) = (power as usize + layers).checked_sub(self.lengths[*side])
                && has_ratio(layer, field.mul(ratio, rescale))
                && (0..row.len()).all(|x| row[x] + top[x] >= own_top[x])
            {
                found[layer].extend((0..row.len()).map(|x| row[x] + top[x] - own_top[x]));
            }
        }
        found
    }
}
