//! What a caller can choose about a recovery.

mod executor;
mod explain;
mod form;
mod memory;
mod method;
mod progress;
mod route;

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

pub use executor::Executor;
pub(crate) use form::Form;
pub(crate) use method::Bound;
pub use method::Method;
pub use progress::Progress;
pub(crate) use progress::Reporter;
pub use route::Route;

use crate::error::Note;
use crate::{Int, Integer};

/// The default of [`Options::max_bits`]: 128 MiB for one number.
pub(crate) const DEFAULT_MAX_BITS: u64 = 1 << 30;

/// The most variables that a black box or a polynomial on the way may have. Every term holds an exponent for each.
pub(crate) const MAX_VARIABLES: usize = 10_000;

/// A job on exact values may hold this many times the limit on one number.
pub(crate) const NUMBERS_IN_MEMORY: u64 = 32;

/// GMP cannot hold more than `2^37` bits, and a product of two values must fit.
const HIGHEST_MAX_BITS: u64 = 1 << 35;

type ProgressHook = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// The options of a recovery. Set some, then call [`recover`](Self::recover).
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Error, Int, Options, engines::Malachite, from_fn};
///
/// let mut power = from_fn(1, |p: &[Int<Malachite>]| p[0].pow(1000));
/// let options = Options::new().seed(7).threads(1);
/// assert_eq!(options.recover(&mut power)?.functions()[0].numerator().degree(), 1000);
/// assert!(matches!(options.max_bits(500).recover(&mut power), Err(Error::TooLarge { .. })));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) route: Route,
    /// The name of the one route that may run.
    pub(crate) only_route: Option<&'static str>,
    pub(crate) seed: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) max_bits: u64,
    memory: Option<u64>,
    pub(crate) max_variables: usize,
    pub(crate) terms: Option<u64>,
    pub(crate) degree: Option<u64>,
    /// As limbs, so that one set of options serves every engine.
    pub(crate) height: Option<Vec<u64>>,
    /// The number of points that a formula is checked at.
    pub(crate) checks: Option<u64>,
    progress: Option<Arc<ProgressHook>>,
    pub(crate) executor: Option<Arc<dyn Executor>>,
    /// The file, and the text that identifies the job.
    pub(crate) journal: Option<(PathBuf, String)>,
    pub(crate) form: Form<String>,
    explain: Option<Arc<explain::Hook>>,
    /// The size of the first attempt's working primes, where a test forces accidents.
    pub(crate) short_primes: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            route: Route::Auto,
            only_route: None,
            seed: None,
            threads: None,
            max_bits: DEFAULT_MAX_BITS,
            memory: None,
            max_variables: MAX_VARIABLES,
            terms: None,
            degree: None,
            height: None,
            checks: None,
            progress: None,
            executor: None,
            journal: None,
            form: Form::default(),
            explain: None,
            short_primes: None,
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

    /// Forces the route of a job on expressions, a matrix or equations. A black box has no choice of one.
    pub fn route(self, route: Route) -> Self {
        Self { route, only_route: None, ..self }
    }

    /// Seeds every random choice. One seed gives the same probes on every engine and any threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Uses at most this many threads; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: (threads > 0).then_some(threads), ..self }
    }

    /// Caps the size of one coordinate or value, and moves the default of [`memory`](Self::memory). No engine
    /// goes past `2^35`, so neither does this.
    pub fn max_bits(self, bits: u64) -> Self {
        Self { max_bits: bits.min(HIGHEST_MAX_BITS), ..self }
    }

    /// Lets a job on formulas or a matrix have this many variables in all, and not 10,000. No more than 10,000 may
    /// be left together in one output or collected coefficient, unless that is given expanded and in lowest terms.
    /// Pass these options to [`Reader::limits`](crate::text::Reader::limits) too.
    ///
    /// Such an answer is for [writing out](crate::text::Answer::display) as formulas. Its polynomials, its
    /// factors and its JSON have an exponent for every variable in every term, and may not fit the memory.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Format, Reader};
    /// use ratlift::{Options, engines::NumBigint};
    ///
    /// let text: String = (0..12_000).map(|k| format!("x{k}^2/x{k};")).collect();
    /// let options = Options::new().max_variables(12_000);
    /// let answer = Reader::new().limits(&options).read(&text)?.simplify::<NumBigint>(&options)?;
    /// assert!(answer.display(Format::Plain)?.to_string().starts_with("x0;\nx1;"));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn max_variables(self, variables: usize) -> Self {
        Self { max_variables: variables, ..self }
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

    /// Checks each formula at this many points, and never at fewer than one.
    ///
    /// One long random point settles it if the box is rational. The others are short, of every sign,
    /// size and residue, and expose a box with a floor, an absolute value or a branch in it. Each costs
    /// one call. The default is 9, but 1 for the paper's methods and for this crate's expressions,
    /// matrices and rational functions.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "malachite")] {
    /// use ratlift::{Error, Int, Options, engines::Malachite, from_fn};
    ///
    /// // This is x*y except at one point in a hundred.
    /// let mut rare = from_fn(2, |p: &[Int<Malachite>]| {
    ///     &p[0] * &p[1] + i64::from(&p[0] % 101 == Int::from(0))
    /// });
    /// let outcome = Options::new().checks(2000).recover(&mut rare);
    /// assert!(matches!(outcome, Err(Error::NotRational { .. })));
    /// # }
    /// ```
    pub fn checks(self, checks: u64) -> Self {
        Self { checks: Some(checks.max(1)), ..self }
    }

    /// Calls `hook` before and after each probe, and now and then during long eliminations, gcds and
    /// factoring, always on the calling thread. If it breaks, the recovery ends with [`Error::Cancelled`](crate::Error::Cancelled).
    ///
    /// A hook that borrows or changes its surroundings goes to [`recover_with`](Self::recover_with).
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
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "malachite")] {
    /// use ratlift::{Int, Options, engines::Malachite, from_fn};
    ///
    /// let folder = tempfile::tempdir().unwrap();
    /// let options = Options::new().journal(folder.path().join("square.journal"), "square of x");
    /// options.recover(&mut from_fn(1, |p: &[Int<Malachite>]| p[0].pow(2)))?;
    ///
    /// let mut calls = 0;
    /// options.recover(&mut from_fn(1, |p: &[Int<Malachite>]| {
    ///     calls += 1;
    ///     p[0].pow(2)
    /// }))?;
    /// assert_eq!(calls, 1);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn journal(self, path: impl Into<PathBuf>, job: impl Into<String>) -> Self {
        Self { journal: Some((path.into(), job.into())), ..self }
    }

    /// A note for each bound that is set, but that the method does not use.
    ///
    /// # Examples
    /// ```
    /// use ratlift::{Method, Options};
    ///
    /// let options = Options::new().terms(3);
    /// assert_eq!(options.notes()[0].message(), "option `terms` is ignored: the method auto does not use it");
    /// assert!(options.method(Method::Urfunsi1).notes().is_empty());
    /// ```
    pub fn notes(&self) -> Vec<Note> {
        let ignored = Bound::ALL.into_iter().filter(|&bound| self.has(bound) && !self.method.needs(bound));
        let method = self.method.name();
        let message = |bound: Bound| {
            format!("option `{}` is ignored: the method {method} does not use it", bound.option())
        };
        ignored.map(message).map(Note::without_place).collect()
    }

    /// Makes the first attempt's working primes so short that accidents are common. This is for the
    /// crate's own tests, and no part of the stable interface.
    #[doc(hidden)]
    pub fn short_primes(self, bits: u64) -> Self {
        Self { short_primes: Some(bits.max(4)), ..self }
    }

    /// These options for a recovery within another, which does the reporting and keeps the journal.
    pub(crate) fn unwatched(&self) -> Self {
        Self { progress: None, explain: None, journal: None, ..self.clone() }
    }

    /// These options for a small job that prepares another. The method, route, form, executor and journal
    /// belong to that other job. A pool of threads for each small one would cost more than it saves.
    pub(crate) fn limits_alone(&self) -> Self {
        let Self { seed, max_bits, memory, checks, progress, .. } = self.clone();
        Self { seed, max_bits, memory, checks, progress, threads: Some(1), ..Self::default() }
    }

    /// How long a number may grow in a job that is out of reach unless it cancels: the share `2^−share_bits`
    /// of the limit on one number. It rises with that limit, but does not fall below its default.
    pub(crate) fn trial_bits(&self, share_bits: u32) -> u64 {
        (self.max_bits.max(DEFAULT_MAX_BITS) >> share_bits).min(self.max_bits)
    }

    pub(crate) fn has(&self, bound: Bound) -> bool {
        match bound {
            Bound::Terms => self.terms.is_some(),
            Bound::Degree => self.degree.is_some(),
            Bound::Height => self.height.is_some(),
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("route", &self.route)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .field("max_bits", &self.max_bits)
            .field("memory", &self.memory)
            .field("checks", &self.checks)
            .field("journal", &self.journal)
            .field("form", &self.form)
            .finish_non_exhaustive()
    }
}
