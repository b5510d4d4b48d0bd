//! A checked result and what it cost.

use crate::{Integer, RationalFunction};

/// The functions that a black box computes, one for each output, each checked and in lowest terms.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, engines::Malachite, recover};
///
/// let found = recover(2, |p: &[Int<Malachite>]| [&p[0] + &p[1], &p[0] * &p[1]])?;
/// let shown: Vec<_> = found.functions().iter().map(|f| f.display(&["x", "y"]).to_string()).collect();
/// assert_eq!(shown, ["x + y", "x*y"]);
/// assert!(found.probes() < 20 && found.error_bits() >= 64);
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recovered<I: Integer> {
    pub(crate) functions: Vec<RationalFunction<I>>,
    pub(crate) cost: Cost,
}

/// What a job has cost. The methods of [`Recovered`] say what each field counts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub(crate) probes: u64,
    pub(crate) probe_bits: u64,
}

impl<I: Integer> Recovered<I> {
    /// The functions, in the order of the box's outputs.
    pub fn functions(&self) -> &[RationalFunction<I>] {
        &self.functions
    }

    /// The functions, without their cost.
    pub fn into_functions(self) -> Vec<RationalFunction<I>> {
        self.functions
    }

    /// The number of points asked, the checks and undefined points included.
    pub fn probes(&self) -> u64 {
        self.cost.probes
    }

    /// The sum over all probes of the longest numerator or denominator in use, in bits.
    pub fn probe_bits(&self) -> u64 {
        self.cost.probe_bits
    }

    /// Each function is wrong with probability below `2^−error_bits`, provided that the box computes
    /// a rational function of degree below `2^25` and does not depend on the seed.
    pub fn error_bits(&self) -> u32 {
        super::ERROR_BITS
    }
}
