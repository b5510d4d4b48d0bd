//! Bounds on the degree, height, terms and value of each gate, from one pass over the circuit.
//!
//! All four add up over a product, as logarithms. They differ in how a sum and a constant count.

use super::Circuit;
use super::gate::Gate;
use crate::algebra::Monomial;
use crate::integer_matrix::{determinant_bounds, log_of_sum};
use crate::probe::Bounds;
use crate::{Int, Integer, costs};

/// Far beyond any limit, yet small enough that sums and products of it stay finite.
const HUGE: f64 = 1e30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Degree,
    /// The logarithm of the number of terms.
    Terms,
    /// The logarithm of the magnitude. On the unit torus, this bounds each coefficient.
    Size,
}

/// The binary logarithm of the magnitude, from above.
pub(super) fn log_size<I: Integer>(value: &Int<I>) -> f64 {
    match value.bits() {
        0 | 1 => 0.0,
        2..=52 => (value.limbs()[0] as f64).log2(),
        bits => bits as f64,
    }
}

impl<I: Integer> Circuit<I> {
    /// The measure of each gate, given those of the variables. Gates not in `order` get 0.
    pub(super) fn measure(
        &self,
        measure: Measure,
        variables: &[f64],
        order: &mut dyn Iterator<Item = usize>,
    ) -> Vec<f64> {
        let mut values = variables.to_vec();
        values.resize(self.gates.len(), 0.0);
        let (norm, mut terms) = (if measure == Measure::Degree { f64::INFINITY } else { 1.0 }, Vec::new());
        for index in order {
            match &self.gates[index] {
                Gate::Sum(sum) => {
                    terms.clear();
                    terms.extend(sum.terms().map(|term| {
                        let own = if measure == Measure::Size { log_size(term.coefficient) } else { 0.0 };
                        term.factors.iter().fold(own, |total, &(gate, power)| {
                            total + values[gate as usize] * f64::from(power)
                        })
                    }));
                    values[index] = log_of_sum(&terms, norm).min(HUGE);
                }
                Gate::System(system) => {
                    let row = |row: &Vec<(usize, u32)>| {
                        row.iter().map(|&(column, gate)| (column, values[gate as usize])).collect()
                    };
                    let rows: Vec<Vec<(usize, f64)>> = system.rows.iter().map(row).collect();
                    let bounds = determinant_bounds(
                        &rows,
                        system.sides,
                        if measure == Measure::Size { 2.0 } else { norm },
                    );
                    values[index..][..bounds.len()].copy_from_slice(&bounds);
                }
                Gate::Variable | Gate::Part { .. } => {}
            }
        }
        values
    }

    fn measure_all(&self, measure: Measure, variables: &[f64]) -> Vec<f64> {
        self.measure(measure, variables, &mut (0..self.gates.len()))
    }

    fn of_outputs<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.outputs.iter().map(|&[above, below]| values[above as usize].max(values[below as usize]))
    }

    /// The total degree and the height of each gate.
    fn degrees_and_heights(&self) -> &[Vec<f64>; 2] {
        let measures = [(Measure::Degree, 1.0), (Measure::Size, 0.0)];
        self.degrees_and_heights.get_or_init(|| {
            measures.map(|(measure, each)| self.measure_all(measure, &vec![each; self.variables]))
        })
    }

    /// Bounds on the size of each gate's value, from that of the largest coordinate alone.
    pub(super) fn rough_sizes(&self, coordinate: f64) -> Vec<f64> {
        let [degrees, heights] = self.degrees_and_heights();
        degrees.iter().zip(heights).map(|(degree, height)| degree * coordinate + height).collect()
    }

    /// The time of one probe: the part for each bit of its coordinates, and the part that is fixed.
    pub(crate) fn nanoseconds(&self) -> [f64; 2] {
        let ([degrees, heights], mut total) = (self.degrees_and_heights(), [0.0; 2]);
        for (index, gate) in self.gates.iter().enumerate() {
            let (terms, each_bit) = match gate {
                Gate::Sum(sum) => {
                    let gates = |term: Monomial<I>| {
                        term.factors.iter().filter(|factor| factor.0 as usize >= self.variables).count()
                    };
                    let each = |gates: usize| {
                        gates.min(1) as f64 * costs::SHIFTED_BIT
                            + gates.saturating_sub(1) as f64 * costs::MULTIPLIED_BIT
                    };
                    (sum.terms().len(), costs::SHIFTED_BIT + sum.terms().map(gates).map(each).sum::<f64>())
                }
                // Each prime of 60 bits is sought, has its elimination, and is joined to the others.
                Gate::System(system) => {
                    (0, (system.size.pow(2) * (system.size + 3 * system.sides)) as f64 / 200.0 + 300.0)
                }
                Gate::Part { .. } => (0, 10.0 * costs::MULTIPLIED_BIT),
                Gate::Variable => continue,
            };
            total = [
                total[0] + each_bit * degrees[index],
                total[1] + each_bit * heights[index] + costs::CIRCUIT_TERM * terms as f64,
            ];
        }
        total
    }

    pub(super) fn output_degrees(&self, weights: &[u64]) -> Vec<u64> {
        let weights: Vec<f64> = weights.iter().map(|&weight| weight as f64).collect();
        self.of_outputs(&self.measure_all(Measure::Degree, &weights)).map(|degree| degree as u64).collect()
    }

    pub(super) fn output_bounds(&self) -> Vec<Bounds> {
        let mut longest = Vec::<u64>::with_capacity(self.gates.len());
        for gate in &self.gates {
            let mut terms = if let Gate::Sum(sum) = gate { sum.terms().len() as u64 } else { 1 };
            gate.for_each_operand(self.variables, |operand| terms = terms.max(longest[operand]));
            longest.push(terms);
        }
        let ([degrees, heights], terms) =
            (self.degrees_and_heights(), self.measure_all(Measure::Terms, &vec![0.0; self.variables]));
        let degrees = self.of_outputs(degrees).map(|degree| degree as u64);
        let sizes = self.of_outputs(heights).zip(self.of_outputs(&terms));
        let bounds = |((&[above, below], degree), (height, terms)): ((&[u32; 2], u64), (f64, f64))| {
            let monomials = (1..=self.variables.min(degree as usize)).fold(1.0, |count: f64, i| {
                count * (degree.max(self.variables as u64) as f64 + i as f64) / i as f64
            });
            Bounds {
                degree,
                // A number has one bit more than its logarithm, which may have been rounded down.
                height: (height + 1.001) as u64,
                terms: terms.exp2().min(monomials).round() as u64,
                written_terms: longest[above as usize].max(longest[below as usize]),
            }
        };
        self.outputs.iter().zip(degrees).zip(sizes).map(bounds).collect()
    }
}
