//! What the steps of each route cost, in nanoseconds of one thread with AVX2.
//!
//! The scheduler compares routes by these counts and never reads a clock, so one seed takes one course on
//! every machine. Only their ratios matter. `benches/speed/costs.py` sets each route's count beside its
//! measured time, and gives the factor by which to refit that route's constants.

use std::fmt;

// Replaying a tape, and the staircase.

/// One product in one lane of the replay.
pub(crate) const REPLAY_STEP: f64 = 0.45;

/// Reading one output from one lane.
pub(crate) const REPLAY_OUTPUT: f64 = 2.0;

/// Laying out a replay of so much `work`, which is a part of a tape that takes so much in the `whole`.
pub(crate) fn pruned_replay(work: f64, whole: f64) -> f64 {
    20.0 * work + 2.0 * whole
}

/// What a group of outputs takes, however small it is.
pub(crate) const GROUP_SETUP: f64 = 2e5;

/// One probe of a user's modular box. Its real cost is unknown. This is that of a small reduction, which is
/// enough for the probes to outweigh the work on their values.
pub(crate) const EXTERNAL_PROBE: f64 = 2e5;

/// Finding a fraction from `n` values by Euclid's algorithm takes this times `n²`.
pub(crate) const RATIONAL_INTERPOLATION: f64 = 2.5;

/// Setting the staircase up, however small the job, and its first lines for each step and each variable.
pub(crate) const STAIRCASE_SETUP: f64 = 4e5;
pub(crate) const STAIRCASE_SETUP_STEP: f64 = 200.0;

/// What each output takes the staircase for each variable, however small it is: its lines, its lift and its gcd.
pub(crate) const STAIRCASE_SETUP_OUTPUT: f64 = 1.2e4;

/// One output on one line, besides Euclid's algorithm.
pub(crate) const LINE: f64 = 1.5e3;

/// One value on its way through the table, the transform and the lift, if the degrees add up to `degrees`.
pub(crate) fn staircase_value(degrees: f64) -> f64 {
    40.0 + 0.3 * degrees
}

// Exact values from residues.

/// Drawing one prime and joining it to the others.
pub(crate) const PRIME: f64 = 6e3;

/// One output's residue modulo one of so many `primes`, on its way to a fraction.
pub(crate) fn residue(primes: usize) -> f64 {
    (150.0 + 15.0 * primes as f64).min(2e4)
}

/// The first primes for a tape that has no variables: in all, and for each step. An output counts as 64 steps.
pub(crate) const NUMBERS_SETUP: f64 = 1.5e5;
pub(crate) const NUMBERS_SETUP_STEP: f64 = 60.0;

// Sparse interpolation.

/// A sequence of `n` samples takes this times `n²` to show its recurrence, and as much again for each of its
/// roots' sixty bits if it has one.
pub(crate) const RECURRENCE: f64 = 1.0;

/// One output on a ray that follows so many `earlier` ones: solving for some `unknowns` among its `layers`.
pub(crate) fn ray(unknowns: usize, layers: usize, earlier: usize) -> f64 {
    let [unknowns, layers, earlier] = [unknowns, layers, earlier].map(|count| count as f64);
    unknowns.powi(3) + 30.0 * unknowns * layers + RECURRENCE * layers * earlier
}

// The circuit.

/// Compiling one node or cell.
pub(crate) const COMPILED_NODE: f64 = 100.0;

/// A term of a sum; a bit of a term that is only shifted; and a bit of a product of gates.
pub(crate) const CIRCUIT_TERM: f64 = 60.0;
pub(crate) const SHIFTED_BIT: f64 = 0.03;
pub(crate) const MULTIPLIED_BIT: f64 = 1.0;

/// Finding the terms in one bit of an exact value.
pub(crate) const DECODED_BIT: f64 = 40.0;

// Arithmetic on polynomials.

/// Any operation, since it allocates a few vectors.
pub(crate) const OPERATION: f64 = 200.0;

/// The gcd of two numbers, of which the shorter has so many `bits`.
pub(crate) fn gcd(bits: u64) -> f64 {
    150.0 + 250.0 * (bits as f64 / 64.0).powf(1.3)
}

/// A bit of the integer that a dense product becomes by Kronecker substitution.
pub(crate) const DENSE_BIT: f64 = 1.5;

/// Forming, copying or adding so many `terms`, with coefficients of this many `bits`.
pub(crate) fn terms(terms: f64, variables: usize, bits: f64) -> f64 {
    terms * (25.0 + 1.5 * variables as f64 + if bits < 64.0 { 0.0 } else { 80.0 + bits / 30.0 })
}

/// Multiplying so many `pairs` of terms into coefficients of this many `bits`.
pub(crate) fn pairs(pairs: f64, bits: f64) -> f64 {
    pairs * (20.0 + if bits < 128.0 { 0.0 } else { 50.0 + (bits / 128.0).powf(1.6) })
}

/// The memory of so many `terms`, in bytes.
pub(crate) fn term_bytes(terms: f64, variables: usize, bits: f64) -> f64 {
    terms * (32.0 + 4.0 * variables as f64 + if bits < 64.0 { 0.0 } else { 16.0 + bits / 8.0 })
}

/// A count of nanoseconds, shown in a unit that suits it.
pub(crate) struct Work(pub(crate) f64);

impl fmt::Display for Work {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..1e7 => write!(f, "{:.2} ms", self.0 / 1e6),
            ..1e10 => write!(f, "{:.0} ms", self.0 / 1e6),
            _ => write!(f, "{:.0} s", self.0 / 1e9),
        }
    }
}
