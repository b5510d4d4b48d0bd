//! Sparse interpolation by the method of Ben-Or/Tiwari (1988), with early termination (Kaltofen and Lee).
//!
//! An [`ImageSource`] samples some polynomials modulo a prime. It may split each into *layers*, sums of
//! some of its terms, since the cost is quadratic in the terms of a layer. The samples of a layer are a
//! sum of geometric [`sequences`], one for each term: its monomial fixes the *ratio* of that sequence,
//! and its coefficient the *weight*.
//!
//! The first prime finds the monomials. Berlekamp-Massey gives the polynomial whose roots are the ratios,
//! and usually the source can name monomials that account for all of them. If not, the roots are found,
//! and the exponents are read from how the sequences change on a slightly different path. Further primes
//! reuse the monomials, as in Zippel's algorithm, until a [`Lifter`] can read the coefficients.
//!
//! Nothing here is proved: the caller tests what it gets. `None` stands for bad luck or a cancellation.

use super::sequences::{self, Recurrence};
use super::{Field, Lifter, Random};
use crate::meter::Meter;

/// The exponents that are read from one further path have this many bits together. A discrete logarithm
/// is quadratic in them, and `2^32` is far less than the distance between two random ratios.
const PACKED_EXPONENT_BITS: u32 = 32;

/// With so few coefficients, one more prime costs less than an attempt to lift them, so attempts are rarer.
const FEW_COEFFICIENTS: usize = 8;

/// Where the samples are taken. Both parts have one element for each variable.
#[derive(Clone)]
pub(crate) struct Path {
    pub(crate) start: Vec<u64>,
    pub(crate) step: Vec<u64>,
}

/// What sample number `i` on a [`Path`] is.
#[derive(Clone, Copy)]
pub(crate) enum Sampling<'a> {
    /// The value at `start·step^i`. The monomial `x^e` has the ratio `step^e`.
    Geometric,
    /// The `i`-th derivative at `t = 0` along `start·exp(step·t)`, after division by the monomial `top`.
    /// The start is always this `point`, and `x^e` has the ratio `step·(e − top)`.
    Derivatives { point: &'a [i64], top: &'a [u32] },
}

impl Sampling<'_> {
    /// The ratio of the monomial with the exponents `row`.
    pub(crate) fn ratio(self, field: &Field, path: &Path, row: &[u32]) -> u64 {
        let Self::Derivatives { top, .. } = self else { return monomial_value(field, row, &path.step) };
        let weigh = |row: &[u32]| {
            let sum = row.iter().zip(&path.step).map(|(&power, &step)| u128::from(power) * u128::from(step));
            field.reduce_wide(sum.sum())
        };
        // The reduction divides by `2^64`, and this undoes it.
        field.of_word(field.sub(weigh(row), weigh(top)))
    }
}

fn monomial_value(field: &Field, row: &[u32], point: &[u64]) -> u64 {
    let powers = row.iter().zip(point).filter(|&(&power, _)| power > 0);
    powers.fold(field.one(), |value, (&power, &x)| field.mul(value, field.pow(x, power.into())))
}

/// For each polynomial, one sample of each of its layers.
pub(crate) type Sample = Vec<Vec<u64>>;

/// The polynomials to be interpolated.
pub(crate) trait ImageSource {
    /// Their samples on `path`, or `None` if it or the prime is unlucky.
    fn along<'a>(&'a self, field: &'a Field, path: &'a Path) -> Option<Box<dyn Samples + 'a>>;

    /// The size of the primes that it takes.
    fn prime_bits(&self) -> u64 {
        Field::BITS
    }

    /// `None` refuses the work of finding the roots of a polynomial of this degree.
    fn allow_root_finding(&self, _degree: usize) -> Option<()> {
        Some(())
    }
}

/// The samples on one path.
pub(crate) trait Samples {
    fn next(&mut self) -> Option<Sample>;

    /// For each layer of a polynomial with so many `layers`, the exponents, end to end, of the monomials
    /// that the source expects there and for which `has_ratio(layer, ratio)` holds. It may expect none.
    fn likely_terms(&self, layers: usize, has_ratio: &dyn Fn(usize, u64) -> bool) -> Vec<Vec<u32>>;
}

/// The monomials of one polynomial.
pub(crate) struct Skeleton {
    /// Its place in a [`Sample`].
    pub(crate) polynomial: usize,
    /// For each layer, the exponents of its terms, end to end. The coefficients are in the same order.
    pub(crate) layers: Vec<Vec<u32>>,
}

/// A layer whose ratios are known, but not its monomials.
struct UnreadLayer<'a> {
    /// The place of its skeleton, and its own place there.
    skeleton: usize,
    layer: usize,
    recurrence: &'a Recurrence,
    ratios: Vec<u64>,
}

/// One interpolation, in at least one variable.
pub(crate) struct SparseInterpolation<'a> {
    pub(crate) source: &'a dyn ImageSource,
    pub(crate) sampling: Sampling<'a>,
    /// Bounds on the degree in each variable.
    pub(crate) degrees: &'a [u32],
    /// Only so many of the polynomials are interpolated: those with the fewest terms.
    pub(crate) wanted: usize,
    /// A polynomial whose monomials have not shown after so many samples is left out.
    pub(crate) most_samples: usize,
    /// No more primes are drawn once their product has so many bits.
    pub(crate) most_bits: u64,
    pub(crate) meter: &'a Meter<'a>,
}

impl SparseInterpolation<'_> {
    /// Adds primes until `attempt` has retired all lists or the primes reach their limit. The list with
    /// index `i` holds the coefficients of skeleton `i`.
    pub(crate) fn run(
        &self,
        random: &mut Random,
        attempt: &mut dyn FnMut(&mut Lifter, &[Skeleton]),
    ) -> Option<()> {
        let (field, root) = match self.sampling {
            Sampling::Geometric => {
                Field::with_root_of_unity(self.source.prime_bits(), PACKED_EXPONENT_BITS, random)
            }
            Sampling::Derivatives { .. } => (Field::random_of(self.source.prime_bits(), random), 0),
        };
        let (skeletons, coefficients) = self.find_terms(&field, root, random)?;
        let mut lifter = Lifter::default();
        lifter.push(field, &coefficients)?;
        let frequency =
            if coefficients.iter().map(Vec::len).sum::<usize>() <= FEW_COEFFICIENTS { 2 } else { 3 };
        loop {
            if lifter.is_due(frequency) {
                attempt(&mut lifter, &skeletons);
                self.meter.proceed(0)?;
                if lifter.open().next().is_none() || lifter.modulus_bits() > self.most_bits {
                    return Some(());
                }
            }
            let field = Field::random_of(self.source.prime_bits(), random);
            let open: Vec<&Skeleton> = lifter.open().map(|list| &skeletons[list.index()]).collect();
            let coefficients = self.find_coefficients(&field, &open, random)?;
            lifter.push(field, &coefficients)?;
        }
    }

    fn random_path(&self, field: &Field, random: &mut Random) -> Path {
        let mut draw = || self.degrees.iter().map(|_| field.random_unit(random)).collect();
        let start = match self.sampling {
            Sampling::Geometric => draw(),
            Sampling::Derivatives { point, .. } => point.iter().map(|&x| field.of_signed(x)).collect(),
        };
        Path { start, step: draw() }
    }

    /// The skeletons and their coefficients. For geometric sampling, `root` has order `2^32`.
    fn find_terms(
        &self,
        field: &Field,
        root: u64,
        random: &mut Random,
    ) -> Option<(Vec<Skeleton>, Vec<Vec<u64>>)> {
        let (path, variables) = (self.random_path(field, random), self.degrees.len());
        let mut samples = self.source.along(field, &path)?;
        let all = self.recurrences(field, &mut *samples)?;
        let terms = |layers: &[Recurrence]| layers.iter().map(Recurrence::length).sum::<usize>() as u64;
        let mut settled: Vec<(u64, usize)> =
            (0..all.len()).filter(|&i| is_settled(&all[i])).map(|i| (terms(&all[i]), i)).collect();
        settled.sort_unstable();

        let (mut skeletons, mut unread) = (Vec::new(), Vec::new());
        for &(_, polynomial) in settled.iter().take(self.wanted) {
            let recurrences = &all[polynomial];
            let mut layers = samples.likely_terms(recurrences.len(), &|layer, ratio| {
                self.meter.proceed(4 * recurrences[layer].length() as u64 + 10).is_some()
                    && recurrences[layer].has_ratio(field, ratio)
            });
            for (layer, (rows, recurrence)) in layers.iter_mut().zip(recurrences).enumerate() {
                if rows.len() != recurrence.length() * variables {
                    self.source.allow_root_finding(recurrence.length())?;
                    let ratios = recurrence.ratios(field, random, self.meter)?;
                    *rows = vec![0; ratios.len() * variables];
                    unread.push(UnreadLayer { skeleton: skeletons.len(), layer, recurrence, ratios });
                }
            }
            skeletons.push(Skeleton { polynomial, layers });
        }
        if !unread.is_empty() {
            self.read_exponents((field, root), &path, &mut skeletons, &unread, random)?;
        }
        let solve = |skeleton: &Skeleton| {
            self.coefficients(field, &path, skeleton, &|layer| {
                Some(all[skeleton.polynomial][layer].values().to_vec())
            })
        };
        let coefficients = skeletons.iter().map(solve).collect::<Option<_>>()?;
        Some((skeletons, coefficients))
    }

    /// The recurrence of each layer of each polynomial, once enough of them have settled.
    fn recurrences(&self, field: &Field, samples: &mut dyn Samples) -> Option<Vec<Vec<Recurrence>>> {
        // Early termination is safe from a random start. A fixed point may be a root of a layer, whose
        // recurrence then seems settled at first, so it must see all later samples.
        let may_stop = matches!(self.sampling, Sampling::Geometric);
        let mut all: Vec<Vec<Recurrence>> = Vec::new();
        for count in 0..self.most_samples {
            let sample = samples.next()?;
            if count == 0 {
                all = sample.iter().map(|layers| vec![Recurrence::new(field); layers.len()]).collect();
            }
            if !all.iter().map(Vec::len).eq(sample.iter().map(Vec::len)) {
                return None;
            }
            for (recurrence, &value) in all.iter_mut().flatten().zip(sample.iter().flatten()) {
                if !(may_stop && recurrence.is_settled()) {
                    self.meter.proceed(4 * recurrence.length() as u64 + 20)?;
                    recurrence.push(field, value);
                }
            }
            if count > 0 && all.iter().filter(|layers| is_settled(layers)).count() >= self.wanted {
                break;
            }
        }
        Some(all)
    }

    /// Fills in the monomials of the `unread` layers. The exponents of several variables are packed into
    /// one number `n` for each term, by Kronecker substitution, and one further path shows each `n`.
    ///
    /// With geometric sampling the start is multiplied by powers of a root of unity `ω`. That multiplies
    /// a weight by `ω^n`, so `n` is a discrete logarithm. With derivatives, powers of two are added to the
    /// step. That adds `n`, less that of the top monomial, to a ratio.
    fn read_exponents(
        &self,
        (field, root): (&Field, u64),
        path: &Path,
        skeletons: &mut [Skeleton],
        unread: &[UnreadLayer],
        random: &mut Random,
    ) -> Option<()> {
        let (variables, bits) = (self.degrees.len(), |x: usize| self.degrees[x].ilog2() + 1);
        let longest = unread.iter().map(|layer| layer.ratios.len()).max()?;
        let (mut inverse_weights, mut count) = (vec![Vec::new(); unread.len()], 2 * longest);
        if let Sampling::Geometric = self.sampling {
            count = longest;
            for (inverses, layer) in inverse_weights.iter_mut().zip(unread) {
                *inverses = sequences::weights(field, &layer.ratios, layer.recurrence.values(), self.meter)?;
                field.invert_all(inverses)?;
            }
        }
        let mut left = (0..variables).filter(|&x| self.degrees[x] > 0).peekable();
        while left.peek().is_some() {
            let (mut shifts, mut used) = (Vec::new(), 0);
            while let Some(x) = left.next_if(|&x| used + bits(x) <= PACKED_EXPONENT_BITS) {
                shifts.push((x, used));
                used += bits(x);
            }
            let (root, mut moved, mut packed_top) =
                (field.pow(root, 1 << (PACKED_EXPONENT_BITS - used)), path.clone(), 0);
            for &(x, shift) in &shifts {
                if let Sampling::Derivatives { top, .. } = self.sampling {
                    moved.step[x] = field.add(path.step[x], field.of_word(1 << shift));
                    packed_top += u64::from(top[x]) << shift;
                } else {
                    moved.start[x] = field.mul(path.start[x], field.pow(root, 1 << shift));
                }
            }
            let samples = self.take_samples(field, &moved, count)?;
            for (UnreadLayer { skeleton, layer, ratios, .. }, inverses) in unread.iter().zip(&inverse_weights)
            {
                let values = column(&samples, &skeletons[*skeleton], *layer)?;
                let packed = match self.sampling {
                    Sampling::Geometric => self.logarithms(field, (root, used), ratios, inverses, &values)?,
                    Sampling::Derivatives { .. } => {
                        self.ratio_gaps(field, (packed_top, used), ratios, &values, random)?
                    }
                };
                for (row, packed) in skeletons[*skeleton].layers[*layer].chunks_mut(variables).zip(packed) {
                    shifts
                        .iter()
                        .for_each(|&(x, shift)| row[x] = (packed >> shift & ((1 << bits(x)) - 1)) as u32);
                }
            }
        }
        Some(())
    }

    /// For each of `ratios`, the logarithm of its weight in `values` times its entry of `inverses`, to the
    /// base `root`, which has order `2^bits`.
    fn logarithms(
        &self,
        field: &Field,
        (root, bits): (u64, u32),
        ratios: &[u64],
        inverses: &[u64],
        values: &[u64],
    ) -> Option<Vec<u64>> {
        let (weights, inverse_root) =
            (sequences::weights(field, ratios, values, self.meter)?, field.invert(root)?);
        let logarithm = |(&weight, &inverse): (&u64, &u64)| {
            self.meter.proceed(u64::from(2 * bits * bits))?;
            sequences::logarithm(field, inverse_root, bits, field.mul(weight, inverse))
        };
        weights.iter().zip(inverses).map(logarithm).collect()
    }

    /// For each of `ratios`, the `n < 2^bits` such that `ratio + n − offset` is a ratio of `values`.
    fn ratio_gaps(
        &self,
        field: &Field,
        (offset, bits): (u64, u32),
        ratios: &[u64],
        values: &[u64],
        random: &mut Random,
    ) -> Option<Vec<u64>> {
        self.source.allow_root_finding(ratios.len())?;
        let mut recurrence = Recurrence::new(field);
        for &value in values {
            self.meter.proceed(4 * recurrence.length() as u64)?;
            recurrence.push(field, value);
        }
        let moved = recurrence.ratios(field, random, self.meter)?;
        let gap = |&ratio: &u64| {
            self.meter.proceed(moved.len() as u64)?;
            let lowest = field.sub(ratio, field.of_word(offset));
            moved.iter().map(|&moved| field.to_word(field.sub(moved, lowest))).find(|gap| gap >> bits == 0)
        };
        ratios.iter().map(gap).collect()
    }

    /// The coefficients of known skeletons modulo one more prime.
    fn find_coefficients(
        &self,
        field: &Field,
        skeletons: &[&Skeleton],
        random: &mut Random,
    ) -> Option<Vec<Vec<u64>>> {
        let path = self.random_path(field, random);
        let longest = skeletons.iter().flat_map(|skeleton| &skeleton.layers).map(Vec::len).max()?;
        let samples = self.take_samples(field, &path, longest / self.degrees.len())?;
        let solve =
            |&skeleton| self.coefficients(field, &path, skeleton, &|layer| column(&samples, skeleton, layer));
        skeletons.iter().map(solve).collect()
    }

    fn take_samples(&self, field: &Field, path: &Path, count: usize) -> Option<Vec<Sample>> {
        let mut samples = self.source.along(field, path)?;
        (0..count).map(|_| samples.next()).collect()
    }

    /// The coefficients of a skeleton, given the first `samples` on `path` of each of its layers.
    fn coefficients(
        &self,
        field: &Field,
        path: &Path,
        skeleton: &Skeleton,
        samples: &dyn Fn(usize) -> Option<Vec<u64>>,
    ) -> Option<Vec<u64>> {
        // A weight is the value of its term at the start, over that of the top monomial if there is one.
        let mut inverse_start = path.start.clone();
        field.invert_all(&mut inverse_start)?;
        let scale = match self.sampling {
            Sampling::Geometric => field.one(),
            Sampling::Derivatives { top, .. } => monomial_value(field, top, &path.start),
        };
        let mut coefficients = Vec::new();
        for (layer, rows) in skeleton.layers.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
            self.meter.proceed(40 * rows.len() as u64)?;
            let rows = rows.chunks(self.degrees.len());
            let ratios: Vec<u64> = rows.clone().map(|row| self.sampling.ratio(field, path, row)).collect();
            for (row, weight) in rows.zip(sequences::weights(field, &ratios, &samples(layer)?, self.meter)?) {
                coefficients
                    .push(field.mul(field.mul(weight, scale), monomial_value(field, row, &inverse_start)));
            }
        }
        Some(coefficients)
    }
}

fn is_settled(layers: &[Recurrence]) -> bool {
    layers.iter().all(Recurrence::is_settled)
}

/// The values of one layer, or `None` if a sample does not have the skeleton's number of layers.
fn column(samples: &[Sample], skeleton: &Skeleton, layer: usize) -> Option<Vec<u64>> {
    let value = |sample: &Sample| {
        sample.get(skeleton.polynomial).filter(|all| all.len() == skeleton.layers.len()).map(|all| all[layer])
    };
    samples.iter().map(value).collect()
}

#[cfg(all(test, any(feature = "malachite", feature = "num-bigint")))]
mod tests {
    use rand::SeedableRng;

    use super::*;

    type Int = crate::Int<crate::TestEngine>;

    /// A black box of one layer, which names no likely terms.
    struct Planted(Vec<([u32; 3], Int)>);

    struct Values<'a>(&'a Planted, &'a Field, Path);

    impl ImageSource for Planted {
        fn along<'a>(&'a self, field: &'a Field, path: &'a Path) -> Option<Box<dyn Samples + 'a>> {
            Some(Box::new(Values(self, field, path.clone())))
        }
    }

    impl Samples for Values<'_> {
        fn next(&mut self) -> Option<Sample> {
            let Self(planted, field, Path { start, step }) = self;
            let term =
                |(row, c): &([u32; 3], Int)| field.mul(field.of_int(c), monomial_value(field, row, start));
            let value = planted.0.iter().map(term).fold(0, |sum, term| field.add(sum, term));
            start.iter_mut().zip(step).for_each(|(x, step)| *x = field.mul(*x, *step));
            Some(vec![vec![value]])
        }

        fn likely_terms(&self, layers: usize, _: &dyn Fn(usize, u64) -> bool) -> Vec<Vec<u32>> {
            vec![Vec::new(); layers]
        }
    }

    #[test]
    fn a_black_box_of_high_degree_and_long_coefficients_comes_back() {
        let term = |i: u32| ([i * i, u32::MAX - 77_777 * i, i % 3], Int::from(-3).pow((9 * i).into()));
        let (planted, meter) = (Planted((0..25).map(term).collect()), &Meter::unwatched());
        let (degrees, mut found) = (&[1000, u32::MAX, 2], Vec::new());
        let sampling = Sampling::Geometric;
        SparseInterpolation {
            source: &planted,
            sampling,
            degrees,
            wanted: 1,
            most_samples: 51,
            most_bits: 999,
            meter,
        }
        .run(&mut Random::seed_from_u64(1), &mut |lifter, skeletons| {
            let (remainders, lists) = lifter.attempt();
            if let Some(values) = lists[0].integers(&remainders, &Int::from(1), 20, meter) {
                found = skeletons[0].layers[0].as_chunks::<3>().0.iter().copied().zip(values).collect();
                lists[0].retire();
            }
        })
        .unwrap();
        found.sort();
        assert_eq!(found, planted.0);
    }
}
