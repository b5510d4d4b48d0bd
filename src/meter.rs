//! Counts the work of a long computation, and asks now and then whether it has been cancelled.
//!
//! A cancelled meter stays cancelled. So a search that returns `None` for bad luck may return `None`
//! for a cancellation too: every retry then ends at its first step. Whoever draws a conclusion from
//! such a `None`, as in "not proved irreducible", must call [`Meter::check`] first.

use std::cell::Cell;

use crate::Error;

/// The question is asked after this many products of words, or some hundredths of a second.
const PRODUCTS_BETWEEN_POLLS: u64 = 1 << 23;

/// One thread's meter. Gcds, factoring and the forms take one, so that a user can cancel them.
pub(crate) struct Meter<'a> {
    /// The products that may still be counted before the next poll. Zero once cancelled.
    allowance: Cell<u64>,
    interval: u64,
    poll: &'a dyn Fn() -> Result<(), Error>,
}

impl<'a> Meter<'a> {
    /// `poll` fails with [`Error::Cancelled`] once the computation should stop.
    pub(crate) fn new(poll: &'a dyn Fn() -> Result<(), Error>) -> Self {
        Self::polling_every(PRODUCTS_BETWEEN_POLLS, poll)
    }

    /// As [`new`](Self::new), with a positive number of `products` between two polls.
    pub(crate) fn polling_every(products: u64, poll: &'a dyn Fn() -> Result<(), Error>) -> Self {
        Self { allowance: Cell::new(products), interval: products, poll }
    }

    /// A meter that never cancels, for the public methods that take no options.
    pub(crate) fn unwatched() -> Self {
        Self::new(&|| Ok(()))
    }

    /// Counts about this many `products` of words, or nanoseconds of other work.
    #[inline]
    pub(crate) fn tick(&self, products: u64) -> Result<(), Error> {
        if self.proceed(products).is_some() { Ok(()) } else { Err(Error::Cancelled) }
    }

    /// As [`tick`](Self::tick), for inner loops and searches: `None` if the computation is cancelled.
    #[inline]
    pub(crate) fn proceed(&self, products: u64) -> Option<()> {
        if products >= self.allowance.get() {
            return self.renew();
        }
        self.allowance.set(self.allowance.get() - products);
        Some(())
    }

    /// Fails if an earlier step found the computation cancelled.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.tick(0)
    }

    #[cold]
    fn renew(&self) -> Option<()> {
        let goes_on = self.allowance.get() > 0 && (self.poll)().is_ok();
        self.allowance.set(if goes_on { self.interval } else { 0 });
        goes_on.then_some(())
    }
}

/// What to count for a product or a quotient of integers with so many bits. It is too much for long
/// ones, which only brings the next poll forward.
#[inline]
pub(crate) fn integer_work(bits: u64, other_bits: u64) -> u64 {
    const ALLOCATION: u64 = 50;
    (bits / 64 + 1).saturating_mul(other_bits / 64 + 1).saturating_add(ALLOCATION)
}
