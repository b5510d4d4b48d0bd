//! The values of a circuit at one point, with every size checked before anything is formed.

use num_traits::One;

use super::Circuit;
use super::bounds::{Measure, log_size};
use super::gate::Gate;
use crate::algebra::{Scaled, sum_of_products};
use crate::integer_matrix;
use crate::options::NUMBERS_IN_MEMORY;
use crate::probe::{Point, Request, Want};
use crate::{Error, Fraction, Int, Integer};

/// Gates are spread over threads in windows of about this many bits, which bounds the memory.
const WINDOW_BITS: f64 = 4e6;

/// However large its gates are, a window has this many, so that the threads have some to share.
const FEWEST_GATES_IN_WINDOW: usize = 64;

/// In deciding whether to wake the threads, a sum counts as this share of its size, since most of its
/// bits are only shifted, and as a word for each term.
const SUM_WORK_PER_BIT: f64 = 0.25;
const SUM_WORK_PER_TERM: f64 = 64.0;

/// With more factors than this in a denominator, one gcd is cheaper than one for each.
const MOST_SEPARATE_GCDS: usize = 24;

/// The gates that a request needs, in an order that lets each be dropped soon.
struct Schedule {
    order: Vec<usize>,
    uses: Vec<u32>,
}

impl<I: Integer> Circuit<I> {
    pub(super) fn values_at(
        &self,
        point: &Point<I>,
        request: &Request<'_>,
    ) -> Result<Option<Vec<Fraction<I>>>, Error> {
        let wanted: Vec<usize> =
            (0..self.outputs.len()).filter(|&output| request.want(output) != Want::Skip).collect();
        let Schedule { order, mut uses } = self.schedule(&wanted, request);
        let coordinates: Vec<f64> = point.coordinates().iter().map(log_size).collect();
        let fits = |sizes: &[f64]| self.check_sizes(&order, uses.clone(), &wanted, sizes, request.max_bits);
        let mut sizes = self.rough_sizes(coordinates.iter().copied().fold(0.0, f64::max));
        if fits(&sizes).is_err() {
            sizes = self.measure(Measure::Size, &coordinates, &mut order.iter().copied());
            fits(&sizes)?;
        }

        let mut values: Vec<Option<Scaled<I>>> =
            (0..self.variables).map(|variable| Some(point.scaled(variable))).collect();
        values.resize(self.gates.len(), None);
        let (mut levels, mut rest) = (vec![0_u32; self.gates.len()], &order[..]);
        while !rest.is_empty() {
            let mut bits = 0.0;
            let within = rest.iter().take_while(|&&gate| {
                bits += sizes[gate];
                bits <= WINDOW_BITS
            });
            let window;
            (window, rest) = rest.split_at(within.count().max(FEWEST_GATES_IN_WINDOW).min(rest.len()));
            for level in self.independent_sets(window, &mut levels).chunk_by(|a, b| a.0 == b.0) {
                let gates: Vec<usize> = level.iter().map(|&(_, gate)| gate).collect();
                if !self.compute(&gates, &sizes, &mut values, request) {
                    return Ok(None);
                }
                for &gate in &gates {
                    self.gates[gate].for_each_operand(self.variables, |operand| {
                        uses[operand] -= 1;
                        if uses[operand] == 0 {
                            values[operand] = None;
                        }
                    });
                }
            }
        }
        let is_cheap = wanted.iter().all(|&output| request.want(output) == Want::AsIs);
        let bits = if is_cheap {
            0.0
        } else {
            wanted.iter().map(|&output| sizes[self.outputs[output][1] as usize]).sum()
        };
        let quotients = request
            .workers
            .map(wanted.clone(), bits as u64, |output| self.quotient(output, &values, request));
        let mut fractions = vec![Fraction::default(); self.outputs.len()];
        for (output, quotient) in wanted.into_iter().zip(quotients) {
            let Some(quotient) = quotient else { return Ok(None) };
            fractions[output] = quotient;
        }
        Ok(Some(fractions))
    }

    /// Depth first from the wanted outputs. Their own gates have a use that is never taken.
    fn schedule(&self, wanted: &[usize], request: &Request<'_>) -> Schedule {
        let mut uses = vec![0_u32; self.gates.len()];
        let (mut order, mut seen, mut stack) = (Vec::new(), vec![false; self.gates.len()], Vec::new());
        for &output in wanted {
            for gate in self.outputs[output].map(|gate| gate as usize) {
                uses[gate] += 1;
                stack.push((gate, false));
            }
            if request.want(output) == Want::Reduced {
                self.gates[self.outputs[output][1] as usize]
                    .for_each_operand(self.variables, |factor| uses[factor] += 1);
            }
            while let Some((gate, is_ready)) = stack.pop() {
                if is_ready {
                    order.push(gate);
                } else if gate >= self.variables && !std::mem::replace(&mut seen[gate], true) {
                    stack.push((gate, true));
                    self.gates[gate].for_each_operand(self.variables, |operand| {
                        uses[operand] += 1;
                        if !seen[operand] {
                            stack.push((operand, false));
                        }
                    });
                }
            }
        }
        Schedule { order, uses }
    }

    fn check_sizes(
        &self,
        order: &[usize],
        mut uses: Vec<u32>,
        wanted: &[usize],
        sizes: &[f64],
        limit: u64,
    ) -> Result<(), Error> {
        // Outputs that share a gate each get a copy of it.
        let copies = wanted
            .iter()
            .flat_map(|&output| self.outputs[output])
            .map(|gate| sizes[gate as usize])
            .sum::<f64>();
        Error::check_size("each share of the outputs", (copies / NUMBERS_IN_MEMORY as f64) as u64, limit)?;
        let mut held = 0.0;
        for &gate in order {
            Error::check_size("a value on the way", sizes[gate] as u64, limit)?;
            held += match &self.gates[gate] {
                Gate::System(system) => sizes[gate..=gate + system.size * system.sides].iter().sum(),
                Gate::Part { .. } => 0.0,
                _ => sizes[gate],
            };
            Error::check_size(
                "each share of the values held at once",
                (held / NUMBERS_IN_MEMORY as f64) as u64,
                limit,
            )?;
            self.gates[gate].for_each_operand(self.variables, |operand| {
                uses[operand] -= 1;
                if uses[operand] == 0 {
                    held -= sizes[operand];
                }
            });
        }
        Ok(())
    }

    /// The `(level, gate)` pairs of `window`, such that gates of one level do not use each other.
    fn independent_sets(&self, window: &[usize], levels: &mut [u32]) -> Vec<(u32, usize)> {
        for &gate in window {
            let mut level = 0;
            self.gates[gate].for_each_operand(self.variables, |operand| level = level.max(levels[operand]));
            levels[gate] = level + 1;
        }
        let mut sets: Vec<(u32, usize)> =
            window.iter().map(|&gate| (std::mem::take(&mut levels[gate]), gate)).collect();
        sets.sort_by_key(|&(level, _)| level);
        sets
    }

    /// Computes independent `gates`. Returns false if a system among them is singular here.
    fn compute(
        &self,
        gates: &[usize],
        sizes: &[f64],
        values: &mut [Option<Scaled<I>>],
        request: &Request<'_>,
    ) -> bool {
        let known =
            |gate: u32| values[gate as usize].as_ref().expect("operands are computed before their users");
        let sums = gates.iter().filter_map(|&gate| match &self.gates[gate] {
            Gate::Sum(sum) => Some((gate, sum)),
            _ => None,
        });
        let bits = sums
            .clone()
            .map(|(gate, sum)| SUM_WORK_PER_BIT * sizes[gate] + SUM_WORK_PER_TERM * sum.terms().len() as f64)
            .sum::<f64>();
        let mut results = request.workers.map(sums.collect(), bits as u64, |(gate, sum)| {
            (gate, sum_of_products(&mut sum.terms(), &known))
        });
        for &gate in gates {
            let Gate::System(system) = &self.gates[gate] else { continue };
            let row = |row: &Vec<(usize, u32)>| {
                row.iter().map(|&(column, entry)| (column, known(entry).to_int())).collect()
            };
            let Some(solution) =
                integer_matrix::solve(system.rows.iter().map(row).collect(), system.sides, request.workers)
            else {
                return false;
            };
            results.extend((gate..).zip(solution.into_iter().map(Scaled::from)));
        }
        results.into_iter().for_each(|(gate, value)| values[gate] = Some(value));
        true
    }

    fn quotient(
        &self,
        output: usize,
        values: &[Option<Scaled<I>>],
        request: &Request<'_>,
    ) -> Option<Fraction<I>> {
        let value = |gate: u32| values[gate as usize].as_ref().expect("outputs are kept").to_int();
        let [above, below] = self.outputs[output];
        let fraction = Fraction::new(value(above), value(below))?;
        let factored = match &self.gates[below as usize] {
            Gate::Sum(product) if request.want(output) == Want::Reduced => product.terms().next(),
            _ => None,
        };
        let Some(factored) = factored.filter(|term| (2..=MOST_SEPARATE_GCDS).contains(&term.factors.len()))
        else {
            return Some(fraction);
        };
        // Against a short factor, a gcd is one division and a short gcd.
        let (mut numerator, mut cancelled) = (fraction.numerator().clone(), Int::one());
        let factors = factored.factors.iter().map(|&(gate, power)| (value(gate), power));
        for (factor, power) in factors.chain([(factored.coefficient.clone(), 1)]) {
            let mut common = numerator.gcd(&factor);
            if !common.is_one() {
                if power > 1 {
                    common = numerator.gcd(&common.pow(power.into()));
                }
                numerator = numerator.div_exact(&common);
                cancelled *= common;
            }
        }
        Fraction::new(numerator, fraction.denominator().div_exact(&cancelled)).map(Fraction::assume_reduced)
    }
}
