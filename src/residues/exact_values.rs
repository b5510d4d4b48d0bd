//! Exact values from residues, by Chinese remaindering and rational reconstruction.
//!
//! The exact value at one huge point comes from its residues modulo many primes, one prime in each lane.
//! So the cost follows the size of the answer, however large the numbers on the way to it would be.

use num_traits::Zero;
use rand::RngExt;
use rustc_hash::FxHashSet;

use super::Sampler;
use crate::modular::{Field, Remainders};
use crate::probe::{Point, Request, Response, Selective, ValueKind, Want};
use crate::tape::MOST_LANES;
use crate::workers::Workers;
use crate::{BlackBox, Error, Fraction, Int, Integer, costs};

/// A fraction is believed with this many bits to spare.
const VALUE_MARGIN_BITS: u64 = 64;

/// The primes at first, as a share of those that a value is expected to take, and their growth after each
/// attempt to read it. A replay is cheaper than an attempt, and a user's box is dearer.
const REPLAY_PACE: Pace = Pace { start: 1.06, growth: 1.3 };
const EXTERNAL_PACE: Pace = Pace { start: 0.25, growth: 1.06 };

/// A value is seldom shorter than this share of what is expected.
const LEAST_VALUE_SHARE: f64 = 0.5;

/// The size of the numerators and the denominator in the point of [`ExactValues::measure`].
const MEASURING_BITS: u64 = 12;

#[derive(Clone, Copy)]
struct Pace {
    start: f64,
    growth: f64,
}

/// Hears that so many primes have not been enough for a value, and tells whether to add more.
pub(crate) type GoesOn<'a> = &'a mut dyn FnMut(&mut Sampler, usize) -> Result<bool, Error>;

/// The coordinates of one point modulo any prime.
type PointModulo<'a> = &'a dyn Fn(&Field) -> Vec<u64>;

/// A box of residues as a box of exact fractions.
pub(crate) struct ExactValues<'s, 'a, 'c> {
    sampler: &'s mut Sampler<'a, 'c>,
    /// The forecast time after which it gives up.
    allowance: f64,
    /// Drawn once, and used at every point.
    fields: Vec<Field>,
    primes: FxHashSet<u64>,
    /// The bits of the latest values for each bit of their largest coordinate.
    growth: f64,
}

impl<'s, 'a, 'c> ExactValues<'s, 'a, 'c> {
    pub(crate) fn new(sampler: &'s mut Sampler<'a, 'c>, allowance: f64) -> Self {
        Self { sampler, allowance, fields: Vec::new(), primes: FxHashSet::default(), growth: 1.0 }
    }

    /// The bits of the longest value at a random point of short fractions, or `None` at a pole.
    ///
    /// That is more than the degree of any output, and takes far fewer probes than a line would. The residues
    /// of the point look random, so a box that rounds, compares or overflows has no value of `most_bits`.
    /// It also ends with `None` once `goes_on` says so.
    pub(crate) fn measure<I: Integer>(
        &mut self,
        most_bits: u64,
        goes_on: GoesOn,
    ) -> Result<Option<u64>, Error> {
        let (variables, outputs) = (self.sampler.source.variables(), self.sampler.source.outputs());
        let (below, above): (u64, Vec<u64>) =
            (self.short_word(), (0..variables).map(|_| self.short_word()).collect());
        let point = |field: &Field| {
            let inverse = field.invert(field.of_word(below)).unwrap_or(0);
            above.iter().map(|&numerator| field.mul(field.of_word(numerator), inverse)).collect()
        };
        let bits = [0.0, most_bits as f64];
        Ok(self
            .fractions::<I>(&point, 0..outputs, bits, (REPLAY_PACE, goes_on), u64::MAX)?
            .map(|values| longest(&values)))
    }

    /// The denominator of the first output at a random point of short integers, or `None` at a pole.
    pub(super) fn first_denominator<I: Integer>(&mut self) -> Result<Option<Int<I>>, Error> {
        let (variables, max_bits) = (self.sampler.source.variables(), self.sampler.session.options.max_bits);
        let words: Vec<u64> = (0..variables).map(|_| self.short_word()).collect();
        let point = |field: &Field| words.iter().map(|&word| field.of_word(word)).collect();
        let pace = (REPLAY_PACE, &mut (|_: &mut Sampler, _| Ok(true)) as GoesOn);
        let values = self.fractions::<I>(&point, 0..1, [0.0, f64::INFINITY], pace, max_bits)?;
        Ok(values.map(|values| values[0].denominator().clone()))
    }

    fn short_word(&mut self) -> u64 {
        self.sampler.session.random.random_range(1 << (MEASURING_BITS - 1)..1 << MEASURING_BITS)
    }

    /// The `wanted` outputs at `point`, and zeros for the others. The two sides of a value together are
    /// `expected` to have so many bits, and a rational function gives at `most` so many.
    fn fractions<I: Integer>(
        &mut self,
        point: PointModulo,
        wanted: impl Iterator<Item = usize>,
        [expected, most]: [f64; 2],
        (pace, goes_on): (Pace, GoesOn),
        max_bits: u64,
    ) -> Result<Response<I>, Error> {
        let mut values = vec![Fraction::zero(); self.sampler.source.outputs()];
        let mut open: Vec<(usize, Vec<u64>)> = wanted.map(|output| (output, Vec::new())).collect();
        let (prime_bits, lanes) =
            (self.sampler.prime_bits() as f64, self.sampler.free_points(MOST_LANES / 2));
        self.require_allowance((LEAST_VALUE_SHARE * expected / prime_bits) as usize, open.len())?;
        let mut bits = (pace.start * expected).min(max_bits as f64).max(VALUE_MARGIN_BITS as f64);
        while let Some(&(output, _)) = open.last() {
            Error::check_size("a value", bits as u64 / 2, max_bits)?;
            let count = ((bits / prime_bits) as usize + 1).next_multiple_of(lanes);
            if open[0].1.len() as f64 * prime_bits > most {
                return Err(Error::NotRational {
                    output,
                    probes: self.sampler.session.reporter.progress.probe,
                });
            }
            if !self.sample(point, count, &mut open)? {
                return Ok(None);
            }
            read(&Remainders::<I>::new(&self.fields[..count]), &mut open, &mut values);
            if !open.is_empty() && !goes_on(self.sampler, count)? {
                return Ok(None);
            }
            bits = pace.growth * count as f64 * prime_bits;
        }
        Ok(Some(values))
    }

    /// Fails unless `primes` more probes for so many `outputs` are allowed, and returns the time that they
    /// take outside the box.
    fn require_allowance(&self, primes: usize, outputs: usize) -> Result<f64, Error> {
        let own =
            primes as f64 * (costs::PRIME + costs::residue(self.fields.len().max(primes)) * outputs as f64);
        if self.sampler.spent + own + primes as f64 * self.sampler.source.nanoseconds(true) > self.allowance {
            return Err(Error::too_large("the work", u64::MAX, 0));
        }
        Ok(own)
    }

    /// Appends to each column the residues of its output at `point`, for the primes up to number `end`.
    fn sample(
        &mut self,
        point: PointModulo,
        end: usize,
        columns: &mut [(usize, Vec<u64>)],
    ) -> Result<bool, Error> {
        let (start, outputs) = (columns[0].1.len(), self.sampler.source.outputs());
        self.sampler.spent += self.require_allowance(end - start, columns.len())?;
        self.sampler
            .session
            .check_memory("the table of values", (end * (8 * columns.len() + size_of::<Field>())) as f64)?;
        while self.fields.len() < end {
            let field = Field::random_of(self.sampler.prime_bits(), &mut self.sampler.session.random);
            self.fields.extend(self.primes.insert(field.prime()).then_some(field));
        }
        for fields in self.fields[start..end].chunks(self.sampler.source.slice_length(true)) {
            let points: Vec<u64> = fields.iter().flat_map(point).collect();
            let Some(values) = self.sampler.ask(fields, &points, fields.len())? else { return Ok(false) };
            columns
                .iter_mut()
                .for_each(|(output, column)| column.extend(values[*output..].iter().step_by(outputs)));
        }
        Ok(true)
    }
}

/// Turns the `open` columns into `values`, from the last, until one needs more primes.
fn read<I: Integer>(
    remainders: &Remainders<I>,
    open: &mut Vec<(usize, Vec<u64>)>,
    values: &mut [Fraction<I>],
) {
    // Outputs often have one denominator, and then need no gcd of their own.
    let mut latest = Int::<I>::from(1);
    while let Some((output, column)) = open.last() {
        let residue = remainders.combine(column.iter().copied());
        let shared = remainders.least(&residue * &latest);
        values[*output] = if shared.bits() + latest.bits() + VALUE_MARGIN_BITS < remainders.modulus().bits() {
            Fraction::new(shared, latest.clone()).expect("a denominator is not zero").reduced()
        } else {
            let Some(own) = remainders.denominator(&residue, VALUE_MARGIN_BITS) else { break };
            latest = own.clone();
            Fraction::new(remainders.least(residue * &own), own)
                .expect("a denominator is not zero")
                .assume_reduced()
        };
        open.pop();
    }
}

/// The most bits that the two sides of one of `values` have together.
fn longest<I: Integer>(values: &[Fraction<I>]) -> u64 {
    values.iter().map(|value| value.numerator().bits() + value.denominator().bits()).max().unwrap_or(0)
}

impl<I: Integer> Selective<I> for ExactValues<'_, '_, '_> {
    fn evaluate_request(&mut self, point: &Point<I>, request: &Request<'_>) -> Result<Response<I>, Error> {
        let (source, coordinate_bits) = (self.sampler.source, point.bits().max(1) as f64);
        let wanted = (0..source.outputs()).filter(|&output| request.want(output) != Want::Skip);
        let pace = if source.is_external() { EXTERNAL_PACE } else { REPLAY_PACE };
        // The bound on a line is above the degrees and the bits of the coefficients alike.
        let bits =
            [self.growth * coordinate_bits, source.most_points_on_line() as f64 * (coordinate_bits + 1.0)];
        let values = self.fractions(
            &|field| point.residues(field).collect(),
            wanted,
            bits,
            (pace, &mut |_, _| Ok(true)),
            request.max_bits,
        )?;
        self.growth = values.as_ref().map_or(self.growth, |values| longest(values) as f64 / coordinate_bits);
        Ok(values)
    }
}

impl<I: Integer> BlackBox<I> for ExactValues<'_, '_, '_> {
    fn variables(&self) -> usize {
        self.sampler.source.variables()
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Response<I>, Error> {
        let request = Request {
            wants: &[],
            max_bits: self.sampler.session.options.max_bits,
            workers: &Workers::new(Some(1)),
        };
        self.evaluate_request(&point.iter().cloned().collect(), &request)
    }

    fn kind_of_values(&self) -> ValueKind {
        ValueKind::Rational
    }

    fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
        Some(self)
    }
}
