//! The limits, randomness and progress of work that prepares a job.

use std::fmt;

use super::{PrimeField, Residue};
use crate::modular::Field;
use crate::session::Session;
use crate::{Error, Options};

/// Keeps the work that prepares a job within the limits of its [`Options`], and tells their hooks of it.
pub struct Workspace<'a>(pub(super) Session<'a>);

impl<'a> Workspace<'a> {
    /// Its random choices follow the seed of `options`.
    pub fn new(options: &'a Options) -> Self {
        Self(Session::new(options))
    }

    /// Its options for a small job on the way: the limits and the progress hook, but no form, route or journal.
    pub fn options(&self) -> Options {
        self.0.options.limits_alone()
    }

    /// Starts a stage, which [`Progress::stage`](crate::Progress::stage) then names.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the progress hook asks to stop.
    pub fn begin(&mut self, stage: &'static str) -> Result<(), Error> {
        self.0.reporter.progress.stage = stage;
        self.0.reporter.decoding(0)
    }

    /// Counts about so many `products` of words, and now and then lets the progress hook stop the work.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if it does.
    #[inline]
    pub fn proceed(&mut self, products: u64) -> Result<(), Error> {
        self.0.proceed(products, || 0)
    }

    /// Announces that `what` is about to take so many `bytes`.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the job may not hold them, or the system will not give them.
    pub fn reserve(&self, what: &'static str, bytes: f64) -> Result<(), Error> {
        self.0.check_memory(what, bytes)
    }

    /// Gives one line to the hook of [`Options::explain`].
    pub fn explain(&self, line: fmt::Arguments) {
        self.0.explain(line);
    }

    /// The field of a random prime.
    pub fn random_field(&mut self) -> PrimeField {
        PrimeField(Field::random(&mut self.0.random))
    }

    /// A random element of `field` that is not zero.
    pub fn random_unit(&mut self, field: &PrimeField) -> Residue {
        Residue(field.0.random_unit(&mut self.0.random))
    }
}

impl fmt::Debug for Workspace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").field("options", self.0.options).finish_non_exhaustive()
    }
}
