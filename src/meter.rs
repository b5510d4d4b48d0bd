//! Counts the work of a long computation, and asks now and then whether it has been cancelled.

use std::cell::Cell;

use crate::Error;

/// The question is asked after this many products of words, or some hundredths of a second.
const PRODUCTS_BETWEEN_POLLS: u64 = 1 << 23;

/// One thread's meter. Gcds, factoring and the forms take one, so that a user can cancel them.
pub(crate) struct Meter<'a> {
    unreported: Cell<u64>,
    poll: &'a dyn Fn() -> Result<(), Error>,
}

impl<'a> Meter<'a> {
    /// `poll` fails with [`Error::Cancelled`] once the computation should stop.
    pub(crate) fn new(poll: &'a dyn Fn() -> Result<(), Error>) -> Self {
        Self { unreported: Cell::new(0), poll }
    }

    /// A meter that never cancels, for the public methods that take no options.
    pub(crate) fn unwatched() -> Self {
        Self::new(&|| Ok(()))
    }

    /// Counts about this many `products` of words.
    #[inline]
    pub(crate) fn tick(&self, products: u64) -> Result<(), Error> {
        let unreported = self.unreported.get().saturating_add(products);
        let is_due = unreported >= PRODUCTS_BETWEEN_POLLS;
        self.unreported.set(if is_due { 0 } else { unreported });
        if is_due { (self.poll)() } else { Ok(()) }
    }
}
