//! The bound-free methods.

use crate::probe::Prober;
use crate::{Error, Integer, Method, Recovered};

pub(crate) fn recover<I: Integer>(_: Prober<'_, I>, method: Method) -> Result<Recovered<I>, Error> {
    Err(Error::invalid(format!("{method:?} is not built yet")))
}
