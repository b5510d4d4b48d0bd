//! Chooses the next probe. Each output takes the method, dense or sparse, whose past and forecast probes
//! have fewer bits in all. Outputs share a probe if that does not make their values much longer.

use super::degrees::FEW_VARIABLES;
use super::dense::DenseShape;
use super::output::OutputState;
use super::sparse::{Need, TagSupply};
use crate::algebra::sort_by_key;
use crate::{Error, Integer, Method};

/// A dense probe under this size is cheaper than the probes that would tighten its degrees.
const CHEAP_DENSE_BITS: u64 = 1 << 17;

/// Outputs share a probe while that costs at most this many times their separate sizes.
const SHARING_FACTOR: u64 = 3;

/// What one more call is worth, in bits to decode, for a box that computes all outputs each time
/// and for one that computes only those wanted.
const CALL_BITS: u64 = 1 << 21;
const PARTIAL_CALL_BITS: u64 = 1 << 14;

/// All the values or coordinates of one probe together may take this many times the limit on one.
const PROBE_TOTAL_FACTOR: u64 = 16;

/// A box's bound on the terms can be far too high. So it leads to a refusal only when sparse probes have
/// used `1/BELIEVED_SHARE` of the limit and are still too crowded to read, and only if the bound exceeds
/// the limit `BELIEVED_EXCESS` times.
const BELIEVED_SHARE: u64 = 16;
const BELIEVED_EXCESS: u64 = 1000;

/// A dense probe is worth a call of its own if it serves at least one in this many open outputs.
const WORTHWHILE_SHARE: usize = 3;

/// The degrees of the terms found so far underestimate the true ones. So the true ones are measured only
/// if a dense probe for the estimates would be this many times shorter than the sparse probes left.
const CLEAR_GAIN: u64 = 3;

pub(super) enum NextProbe {
    /// Measure the degree in each variable.
    Measure,
    Dense(DenseShape),
    Sparse(Need),
}

/// The costs of one output.
struct ProbeCosts {
    /// Its place among the open outputs.
    place: usize,
    shape: DenseShape,
    dense_bits: u64,
    need: Need,
    /// What the sparse method would cost beyond the dense one, if that is more.
    dense_saving: Option<u64>,
}

pub(super) struct ProbePlanner<'a> {
    pub(super) method: Method,
    pub(super) variables: usize,
    pub(super) max_bits: u64,
    /// Whether the box computes only the outputs that are wanted.
    pub(super) is_selective: bool,
    pub(super) supply: &'a TagSupply,
}

impl ProbePlanner<'_> {
    /// The next step, and the places in `open` of the outputs that it is for.
    pub(super) fn next<I: Integer>(
        &self,
        open: &[&mut OutputState<I>],
    ) -> Result<(NextProbe, Vec<usize>), Error> {
        let forecasts: Vec<ProbeCosts> =
            open.iter().enumerate().map(|(place, output)| self.forecast(place, output)).collect();
        let mut unmeasured = forecasts
            .iter()
            .filter(|forecast| self.needs_measuring(open[forecast.place], forecast))
            .peekable();
        if unmeasured.peek().is_some() {
            let places = if self.is_selective {
                unmeasured.map(|forecast| forecast.place).collect()
            } else {
                (0..open.len()).collect()
            };
            return Ok((NextProbe::Measure, places));
        }
        // Refuse before spending anything on the other outputs.
        for forecast in &forecasts {
            self.check_size(open[forecast.place], forecast)?;
        }
        Ok(self.choose_batch(&forecasts))
    }

    fn choose_batch(&self, forecasts: &[ProbeCosts]) -> (NextProbe, Vec<usize>) {
        let call_bits = if self.is_selective { PARTIAL_CALL_BITS } else { CALL_BITS };
        let (dense, mut sparse): (Vec<&ProbeCosts>, Vec<&ProbeCosts>) =
            forecasts.iter().partition(|forecast| forecast.dense_saving.is_some());
        if let Some((shape, batch)) = self.dense_batch(dense.clone(), call_bits) {
            let saving =
                batch.iter().filter_map(|forecast| forecast.dense_saving).fold(0, u64::saturating_add);
            if self.is_selective || saving >= call_bits || WORTHWHILE_SHARE * batch.len() >= forecasts.len() {
                return (NextProbe::Dense(shape), batch.iter().map(|forecast| forecast.place).collect());
            }
            // A few small outputs are not worth a call of their own.
            sparse.extend(dense.into_iter().filter(|forecast| forecast.need.bits() <= self.max_bits));
        }
        self.sparse_batch(sparse, call_bits)
    }

    fn forecast<I: Integer>(&self, place: usize, output: &OutputState<I>) -> ProbeCosts {
        let (shape, need) = (DenseShape::of(output, self.variables), Need::of(output, self.supply));
        let dense_bits = shape.bits();
        let sparse_total = output.sparse.spent.saturating_add(need.remaining_bits(output));
        let dense_saving = match self.method {
            Method::Sparse => None,
            _ if self.method == Method::Dense || self.variables == 1 => Some(u64::MAX),
            _ if need.bits() > self.max_bits && dense_bits < need.bits() => Some(u64::MAX),
            _ if dense_bits > self.max_bits => None,
            _ => sparse_total.checked_sub(output.dense_spent + dense_bits),
        };
        ProbeCosts { place, shape, dense_bits, need, dense_saving }
    }

    fn needs_measuring<I: Integer>(&self, output: &OutputState<I>, forecast: &ProbeCosts) -> bool {
        if output.degrees().are_tight()
            || self.method == Method::Sparse
            || forecast.dense_bits <= CHEAP_DENSE_BITS
        {
            return false;
        }
        let occurring = forecast.shape.degrees.iter().filter(|&&degree| degree > 0).count();
        if self.method == Method::Dense || occurring <= FEW_VARIABLES {
            return true;
        }
        // Measuring takes a probe for each variable, so with many it must promise a clear gain.
        let sparse_bits = forecast.need.remaining_bits(output);
        let Some(seen) = output.sparse.degrees_seen(self.variables) else {
            return sparse_bits > self.max_bits;
        };
        let mut hoped = forecast.shape.clone();
        hoped.degrees = seen;
        sparse_bits > CHEAP_DENSE_BITS && hoped.bits() < sparse_bits / CLEAR_GAIN
    }

    fn check_size<I: Integer>(&self, output: &OutputState<I>, forecast: &ProbeCosts) -> Result<(), Error> {
        if forecast.dense_saving.is_some() {
            return Error::check_size("the answer", forecast.dense_bits, self.max_bits);
        }
        let need = forecast.need;
        if let Some(bounds) =
            output.bounds().filter(|_| output.reduction().is_exact_pair() && output.sparse.is_saturated)
            && output.sparse.spent >= self.max_bits / BELIEVED_SHARE
        {
            let bits = bounds.terms.saturating_mul(need.digit_bits).min(forecast.dense_bits);
            if bits / BELIEVED_EXCESS > self.max_bits {
                return Err(Error::too_large("the answer", bits, self.max_bits));
            }
        }
        Error::check_size("the answer", need.bits(), self.max_bits)?;
        // The weights are uniform, so the mean coordinate is half as long as the largest.
        let point_bits = need.coordinate_bits().saturating_mul(self.variables as u64) / 2;
        Error::check_size("each part of the next point", point_bits / PROBE_TOTAL_FACTOR, self.max_bits)
    }

    /// Starting from the cheapest output, takes each that does not inflate the probe for the others.
    fn dense_batch<'f>(
        &self,
        mut candidates: Vec<&'f ProbeCosts>,
        call_bits: u64,
    ) -> Option<(DenseShape, Vec<&'f ProbeCosts>)> {
        sort_by_key(&mut candidates, &|forecast| forecast.dense_bits);
        let mut shape = candidates.first()?.shape.clone();
        let (mut batch, mut apart, mut degree_sums) = (Vec::new(), 0, vec![0_u64; self.variables]);
        for forecast in candidates {
            let joint = shape.join(&forecast.shape);
            let (widths, bits) = joint.widths(0);
            let sums = degree_sums.iter().zip(&forecast.shape.degrees).map(|(sum, degree)| sum + degree);
            let together = sums
                .clone()
                .zip(&widths)
                .fold(0_u64, |total, (sum, &width)| total.saturating_add(sum.saturating_mul(width)));
            let is_fair = together <= SHARING_FACTOR * (apart + forecast.dense_bits) + call_bits;
            if batch.is_empty() || (is_fair && self.fits(bits, together)) {
                (degree_sums, shape) = (sums.collect(), joint);
                apart += forecast.dense_bits;
                batch.push(forecast);
            }
        }
        Some((shape, batch))
    }

    fn sparse_batch(&self, mut candidates: Vec<&ProbeCosts>, call_bits: u64) -> (NextProbe, Vec<usize>) {
        sort_by_key(&mut candidates, &|forecast| forecast.need.coordinate_bits());
        let mut need = candidates[0].need;
        let (mut places, mut apart, mut lengths) = (Vec::new(), 0, 0_u64);
        for forecast in candidates {
            let (joint, length) =
                (need.join(forecast.need), forecast.need.bits() / forecast.need.coordinate_bits());
            let together = (lengths + length).saturating_mul(joint.coordinate_bits());
            let is_fair = together <= SHARING_FACTOR * (apart + forecast.need.bits()) + call_bits;
            if places.is_empty() || (is_fair && self.fits(joint.bits(), together)) {
                (need, apart, lengths) = (joint, apart + forecast.need.bits(), lengths + length);
                places.push(forecast.place);
            }
        }
        (NextProbe::Sparse(need), places)
    }

    fn fits(&self, largest: u64, together: u64) -> bool {
        largest <= self.max_bits && together / PROBE_TOTAL_FACTOR <= self.max_bits
    }
}
