//! Where answers come from: the caller's box, or that box inside a journal.

use super::journal::Journaled;
use super::{BlackBox, Point, Request, Response};
use crate::{Error, Integer, Options};

pub(super) enum Source<'a, I: Integer> {
    Direct(&'a mut dyn BlackBox<I>),
    Journaled(Journaled<'a, I>),
}

impl<'a, I: Integer> Source<'a, I> {
    /// Opens the journal that `options` name, if they name one.
    pub(super) fn open(black_box: &'a mut dyn BlackBox<I>, options: &Options) -> Result<Self, Error> {
        Ok(match &options.journal {
            Some((path, job)) => Self::Journaled(Journaled::open(black_box, path, job, options.seed)?),
            None => Self::Direct(black_box),
        })
    }

    pub(super) fn black_box(&mut self) -> &mut dyn BlackBox<I> {
        match self {
            Self::Direct(black_box) => &mut **black_box,
            Self::Journaled(journaled) => journaled,
        }
    }

    pub(super) fn journaled(&mut self) -> Option<&mut Journaled<'a, I>> {
        match self {
            Self::Direct(_) => None,
            Self::Journaled(journaled) => Some(journaled),
        }
    }
}

/// Asks for what `request` wants, or for everything if the box cannot leave outputs out.
pub(super) fn call<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    point: &Point<I>,
    request: &Request<'_>,
) -> Result<Response<I>, Error> {
    match black_box.as_selective() {
        Some(selective) => selective.evaluate_request(point, request),
        None => black_box.evaluate(point.coordinates()),
    }
}
