//! The algorithms of Huang and Gao, under the names that their paper gives them.

use crate::{BlackBox, Error, Integer, Options, Recovered};

/// Runs the paper's method that `options` names.
pub(crate) fn recover<I: Integer>(_: &mut dyn BlackBox<I>, options: &Options) -> Result<Recovered<I>, Error> {
    Err(Error::invalid(format!("{:?} is not built yet", options.method)))
}
