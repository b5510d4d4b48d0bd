//! Exact division of polynomials.

use std::collections::BTreeMap;

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::Polynomial;
use super::kronecker::Numbering;
use super::packing::{Key, Packing, Total, from_wide, to_word, with_key};
use super::size::{self, MOST_RESULT_BITS};
use crate::{Error, Int, Integer};

/// A bit of an integer division costs about as much as a pair of terms does in long division.
const BITS_PER_PAIR: f64 = 1.5;

/// A quotient whose coefficients outgrow the dividend's by this much is seldom exact.
const SUSPECT_GROWTH_BITS: u64 = 64;

/// Up to this degree, a value at a small point takes a fraction of a second.
const MOST_TRIAL_DEGREE: u64 = 1 << 22;

/// Why long division stopped.
enum Stop {
    Remainder,
    /// A coefficient of the quotient is longer than was allowed.
    Overflow,
    TooLarge(Error),
}

impl<I: Integer> Polynomial<I> {
    /// The `q` with integer coefficients and `self = q · divisor`, or `None` if there is none.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the divisor is zero, and [`Error::TooLarge`] if the quotient grows
    /// past four gigabytes.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Polynomial, engines::NumBigint};
    /// let [x, y] = Polynomial::<NumBigint>::generators();
    /// assert_eq!((&x * &x - &y * &y).div_exact(&(&x + &y))?, Some(&x - &y));
    /// assert_eq!(x.div_exact(&(2 * &x))?, None);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Option<Self>, Error> {
        let variables = self.variables().max(divisor.variables());
        let (a, b) = (&*self.widened(variables), &*divisor.widened(variables));
        let Some((_, last_divisor)) = b.terms().next_back() else {
            return Err(Error::DivisionByZero { place: None });
        };
        let Some((_, last)) = a.terms().next_back() else { return Ok(Some(a.clone())) };
        let degrees: Option<Vec<u32>> =
            a.degrees().iter().zip(b.degrees()).map(|(&p, &q)| p.checked_sub(q)).collect();
        let Some(degrees) = degrees.filter(|_| (last % last_divisor).is_zero()) else { return Ok(None) };

        let (height, divisor_height) = (a.height_bits(), b.height_bits());
        let spread = u64::from(b.terms().len().ilog2()) + 1;
        let width = height.max(divisor_height) + spread + 4;
        let bits = size::monomials_in_box(a.degrees()) * width as f64;
        let pairs = size::monomials_in_box(&degrees).min(a.terms().len() as f64) * b.terms().len() as f64;
        let limb_products = ((height / 128 + 1) * (divisor_height / 64 + 1)) as f64;
        if bits < BITS_PER_PAIR * pairs * limb_products && bits < MOST_RESULT_BITS as f64 / 4.0 {
            let numbering = Numbering::new(a.degrees());
            let below = numbering.value(b, width);
            let (above, below) =
                (numbering.value(a, width) * num_traits::Signed::signum(&below), below.abs());
            let (value, remainder) = above.floor_div_rem(&below);
            if !remainder.is_zero() {
                return Ok(None);
            }
            // If `q·b` too has its terms in the box and its coefficients in a digit, equal values prove it.
            let proves =
                |q: &Self| q.degrees() == degrees && q.height_bits() + divisor_height + spread < width;
            if let Some(quotient) = numbering.read(&value, width).filter(proves) {
                return Ok(Some(quotient));
            }
        }

        let mut outcome = Err(Stop::Overflow);
        // The remainder's coefficients stay below `2^126` if those of the quotient have this many bits.
        let room = 125_u64.saturating_sub(divisor_height + spread).min(63);
        if height < 125 && divisor_height < 64 {
            let total = |value: &Int<I>| num_traits::ToPrimitive::to_i128(value).unwrap_or_default();
            outcome = long_division(
                a,
                b,
                &degrees,
                total,
                |value| (value.bits() <= room).then(|| to_word(value)),
                from_wide,
            );
        }
        if let Err(Stop::Overflow) = outcome {
            let within = |most: u64| {
                let factor = |value: &Int<I>| (value.bits() <= most).then(|| value.clone());
                long_division(a, b, &degrees, Int::clone, factor, |total| total)
            };
            outcome = within(height.max(divisor_height) + SUSPECT_GROWTH_BITS);
            if matches!(outcome, Err(Stop::Overflow)) && !values_leave_remainder(a, b) {
                outcome = within(u64::MAX);
            }
        }
        match outcome {
            Err(Stop::TooLarge(error)) => Err(error),
            other => Ok(other.ok()),
        }
    }
}

/// Whether their values at a small point prove that `b` does not divide `a`.
fn values_leave_remainder<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>) -> bool {
    let point: Vec<Int<I>> = (0..a.variables()).map(|x| Int::from(16 + 3 * x)).collect();
    a.degree() <= MOST_TRIAL_DEGREE
        && matches!([a, b].map(|side| side.evaluate(&point)), [Ok(p), Ok(q)] if !q.is_zero() && !(&p % &q).is_zero())
}

/// Takes the first term of the remainder away until none is left. `degrees` are those of the quotient.
///
/// In an exact division nearly every product lands on a monomial of `a`, so those are found by their
/// hash, and only the few others need to be kept in order.
fn long_division<I: Integer, T: Total>(
    a: &Polynomial<I>,
    b: &Polynomial<I>,
    degrees: &[u32],
    total: impl Fn(&Int<I>) -> T,
    factor: impl Fn(&Int<I>) -> Option<T::Factor>,
    coefficient: impl Fn(T) -> Int<I>,
) -> Result<Polynomial<I>, Stop> {
    let packing = Packing::new(a.degrees());
    let (lead_row, lead) = b.terms().next().ok_or(Stop::Remainder)?;
    let (mut exponents, mut coefficients, mut height) = (Vec::new(), Vec::new(), 0);
    with_key!(packing.words, K => {
        let negated = b.terms().skip(1).map(|(row, value)| Some((packing.pack::<K>(row), factor(&-value)?)));
        let negated: Vec<_> = negated.collect::<Option<_>>().ok_or(Stop::Overflow)?;
        let keys: Vec<K> = a.terms().map(|(row, _)| packing.pack(row)).collect();
        let mut known: FxHashMap<K, T> = keys.iter().cloned().zip(a.terms().map(|(_, value)| total(value))).collect();
        let (mut keys, mut others) = (keys.into_iter().peekable(), BTreeMap::<K, T>::new());
        loop {
            let (key, left) = match keys.next_if(|key| others.last_key_value().is_none_or(|other| key > other.0)) {
                Some(key) => {
                    let left = known.get_mut(&key).map_or_else(T::zero, |left| std::mem::replace(left, T::zero()));
                    (key, left)
                }
                None => match others.pop_last() {
                    Some(term) => term,
                    None => return Ok(Polynomial::from_sorted(degrees.len(), exponents, coefficients)),
                },
            };
            if left.is_zero() {
                continue;
            }
            for ((exponent, &lead), &degree) in packing.unpack(&key).zip(lead_row).zip(degrees) {
                exponents.push(exponent.checked_sub(lead).filter(|&rest| rest <= degree).ok_or(Stop::Remainder)?);
            }
            let left = coefficient(left);
            let quotient = &left / lead;
            if &quotient * lead != left {
                return Err(Stop::Remainder);
            }
            let multiplier = factor(&quotient).ok_or(Stop::Overflow)?;
            let monomial: K = packing.pack(&exponents[exponents.len() - degrees.len()..]);
            for (other, value) in &negated {
                let (key, product) = (monomial.times(other), T::product(&multiplier, value));
                match known.get_mut(&key) {
                    Some(left) => left.add_total(&product),
                    None => others.entry(key).or_insert_with(T::zero).add_total(&product),
                }
            }
            height = quotient.bits().max(height);
            coefficients.push(quotient);
            size::check_terms((coefficients.len() + 2 * others.len()) as f64, degrees.len(), height).map_err(Stop::TooLarge)?;
        }
    })
}
