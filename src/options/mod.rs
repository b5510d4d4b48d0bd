//! What a caller can choose about a recovery.

mod progress;

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

pub use progress::Progress;

use crate::{Int, Integer};

/// The default of [`Options::max_bits`]: 128 MiB for one number.
pub(crate) const DEFAULT_MAX_BITS: u64 = 1 << 30;

/// GMP cannot hold more than `2^37` bits, and a product of two values must fit.
const HIGHEST_MAX_BITS: u64 = 1 << 35;

pub(crate) type ProgressHook = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// How to recover a function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Dense or sparse, whichever is forecast to cost less. Needs no bounds.
    #[default]
    Auto,
    /// One digit for each possible monomial. Best for up to three variables. Needs no bounds.
    Dense,
    /// Tagged probes and peeling, polynomial in the number of variables. Needs no bounds.
    Sparse,
    /// The paper's URFunSI0. Needs the degree and the height.
    Urfunsi0,
    /// The paper's URFunSI1. Needs the terms and the height.
    Urfunsi1,
    /// The paper's URFunSI2. Needs the terms and the height.
    Urfunsi2,
    /// The paper's URFunSIP. Needs the degree and the height.
    Urfunsip,
    /// The paper's MRFunSI1. Needs the terms, the degree and the height.
    Mrfunsi1,
    /// The paper's MRFunSI2. Needs the degree and the height.
    Mrfunsi2,
}

/// The options of a recovery. Set some, then call [`recover`](Self::recover).
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) seed: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) max_bits: u64,
    pub(crate) terms: Option<u64>,
    pub(crate) degree: Option<u64>,
    /// As limbs, so that one set of options serves every engine.
    pub(crate) height: Option<Vec<u64>>,
    pub(crate) progress: Option<Arc<ProgressHook>>,
    /// The file, and the text that identifies the job.
    pub(crate) journal: Option<(PathBuf, String)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            seed: None,
            threads: None,
            max_bits: DEFAULT_MAX_BITS,
            terms: None,
            degree: None,
            height: None,
            progress: None,
            journal: None,
        }
    }
}

impl Options {
    /// The defaults: no bounds, seed 0, all cores, and values of up to `2^30` bits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Seeds every random choice. One seed gives the same probes on every engine and any threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Uses at most this many threads; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: (threads > 0).then_some(threads), ..self }
    }

    /// Caps the size of one coordinate or value. No engine goes past `2^35`, so neither does this.
    pub fn max_bits(self, bits: u64) -> Self {
        Self { max_bits: bits.min(HIGHEST_MAX_BITS), ..self }
    }

    /// For the paper's methods: `T`, a bound on the number of terms of `f` and of `g`.
    pub fn terms(self, terms: u64) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// For the paper's methods: `D`, a bound on the total degrees of `f` and `g`.
    pub fn degree(self, degree: u64) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// For the paper's methods: `C`, a bound on the size of each coefficient. Its sign is ignored.
    pub fn height<I: Integer>(self, height: &Int<I>) -> Self {
        Self { height: Some(height.limbs().into_owned()), ..self }
    }

    /// Calls `hook` before and after each probe, on the calling thread. If it breaks, the
    /// recovery ends with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn progress(self, hook: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(hook)), ..self }
    }

    /// Keeps every answer of the black box in the file `path`, and resumes from those already there.
    ///
    /// `job` is any text that identifies the box, such as its command line and the names of its
    /// variables. Without a [`seed`](Self::seed), the journal's is used. A stored point is not asked
    /// again, except that the final check is always a fresh call.
    ///
    /// The recovery fails with [`Error::Journal`](crate::Error::Journal) if the file is in use, is
    /// damaged, cannot be written, has another job or seed, or holds answers that the box contradicts.
    pub fn journal(self, path: impl Into<PathBuf>, job: impl Into<String>) -> Self {
        Self { journal: Some((path.into(), job.into())), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .field("max_bits", &self.max_bits)
            .field("journal", &self.journal)
            .finish_non_exhaustive()
    }
}
