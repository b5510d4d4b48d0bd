//! The heuristic gcd in one variable, read from the digits of `gcd(f(β), g(β))` (GCDHEU, by Char, Geddes
//! and Gonnet).
//!
//! If `β > 2·‖f‖∞ + 2` and the primitive part of those digits divides both `f` and `g`, it is their
//! gcd. The integer gcd has a further factor, which is bounded, so a larger `β` succeeds in the end.

use super::Common;
use crate::algebra::kronecker::Numbering;
use crate::algebra::size;
use crate::meter::{Meter, integer_work};
use crate::{Error, Integer, Polynomial};

/// The narrowest digit to try, which leaves short coefficients room for the further factor.
const LEAST_DIGIT_BITS: u64 = 16;

/// The primitive part of the gcd of two polynomials in the same single variable; `None` if it is 1.
pub(super) fn common<I: Integer>(
    pair: [&Polynomial<I>; 2],
    meter: &Meter,
) -> Result<Option<Common<I>>, Error> {
    let degrees: Vec<u32> =
        pair[0].degrees().iter().zip(pair[1].degrees()).map(|(&a, &b)| a.max(b)).collect();
    let numbering = Numbering::new(&degrees);
    let mut width = (pair[0].height_bits().min(pair[1].height_bits()) + 3).max(LEAST_DIGIT_BITS);
    loop {
        // An integer gcd holds some sixteen numbers of this size at once.
        let bits = size::monomials_in_box(&degrees) * width as f64;
        size::check_bits(16.0 * bits)?;
        let value = numbering.value(pair[0], width).gcd(&numbering.value(pair[1], width));
        meter.tick(integer_work(bits as u64, bits as u64))?;
        if let Some(digits) = numbering.read(&value, width) {
            if digits.degree() == 0 {
                return Ok(None);
            }
            if let Some(common) = Common::dividing(pair, digits.primitive(), meter)? {
                return Ok(Some(common));
            }
        }
        width += width / 2;
    }
}
