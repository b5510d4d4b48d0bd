//! The greatest common divisor of many integers.

use num_traits::{One, Zero};

use crate::{Int, Integer};

/// The gcd of `values`, or 0 if there are none. It stops at the first 1, which usually comes early.
pub(crate) fn content<'a, I: Integer>(values: impl Iterator<Item = &'a Int<I>>) -> Int<I> {
    let mut content = Int::zero();
    for value in values {
        content = content.gcd(value);
        if content.is_one() {
            break;
        }
    }
    content
}
