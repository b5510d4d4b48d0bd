//! The greatest common divisor of many integers.

use num_traits::{One, Zero};

use crate::meter::{Meter, integer_work};
use crate::{Error, Int, Integer};

/// The gcd of `values`, or 0 if there are none. It stops at the first 1, which usually comes early.
pub(crate) fn content<'a, I: Integer>(mut values: impl Iterator<Item = &'a Int<I>>) -> Int<I> {
    content_metered(&mut values, &Meter::unwatched()).unwrap_or_default()
}

/// As [`content`], but it can be cancelled.
pub(super) fn content_metered<I: Integer>(
    values: &mut dyn Iterator<Item = &Int<I>>,
    meter: &Meter,
) -> Result<Int<I>, Error> {
    let mut content = Int::zero();
    for value in values {
        meter.tick(integer_work(content.bits(), value.bits()))?;
        content = content.gcd(value);
        if content.is_one() {
            break;
        }
    }
    Ok(content)
}
