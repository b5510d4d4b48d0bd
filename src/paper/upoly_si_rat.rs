//! UPolySIRat: a univariate polynomial with bounded rational coefficients, from one value.
//!
//! Fractions with denominators up to `H` are at least `ε = 1/(H(H−1))` apart, and the terms below
//! `x^d` move `f(β)/β^d` by less than `ε/2`. So the top coefficient is the nearest such fraction.
//! The value is first split into digits, so that each step handles a few of them and not the whole.

use std::cmp::Ordering;

use num_traits::{One, Signed, Zero};

use super::bounds::GivenBounds;
use crate::radix::{DigitList, Radix};
use crate::{Error, Fraction, Int, Integer};

/// The non-zero coefficients of a polynomial over the rationals with their exponents, highest first.
type RationalTerms<I> = Vec<(u64, Fraction<I>)>;

/// The `(exponent, coefficient)` terms, highest first, of the one `f` with `f(radix) = value` whose
/// coefficients are at most `C = height` in size and have denominators up to `H = denominators`.
///
/// The coefficients are in lowest terms. Costs `O(M(n) log n)` for `n` bits, plus one continued
/// fraction of the size of `radix` for each exponent.
///
/// # Errors
/// [`Error::Invalid`] unless `C ≥ 1`, `H ≥ 2` and `radix ≥ 2CH(H−1) + 1`.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, engines::Malachite, paper::upoly_si_rat};
///
/// let ratio = |p: i64, q: i64| ratlift::Fraction::new(Int::<Malachite>::from(p), q.into()).unwrap();
/// // x/2 - 2/3 at x = 100
/// let terms = upoly_si_rat(&ratio(148, 3), &100.into(), &1.into(), &3.into())?.unwrap();
/// assert_eq!(terms, [(1, ratio(1, 2)), (0, ratio(-2, 3))]);
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[doc(alias = "UPolySIRat")]
pub fn upoly_si_rat<I: Integer>(
    value: &Fraction<I>,
    radix: &Int<I>,
    height: &Int<I>,
    denominators: &Int<I>,
) -> Result<Option<RationalTerms<I>>, Error> {
    GivenBounds::new(None, None, height)?;
    if *denominators < Int::from(2) {
        return Err(Error::invalid("the bound H on the denominators must be at least 2"));
    }
    if *radix < least_radix(height, denominators) {
        return Err(Error::invalid("the radix must be at least 2CH(H - 1) + 1"));
    }
    Ok(read(value.numerator(), value.denominator(), &Radix::new(radix.clone()), height, denominators))
}

/// `2CH(H−1) + 1`.
pub(super) fn least_radix<I: Integer>(height: &Int<I>, denominators: &Int<I>) -> Int<I> {
    2 * height * denominators * (denominators - 1) + 1
}

/// As [`upoly_si_rat`], for the value `numerator / divisor` and hypotheses that are known to hold.
pub(super) fn read<I: Integer>(
    numerator: &Int<I>,
    divisor: &Int<I>,
    radix: &Radix<I>,
    height: &Int<I>,
    denominators: &Int<I>,
) -> Option<RationalTerms<I>> {
    let unread = radix.read(numerator, &|_| true).ok()?;
    // A coefficient below 1 shows first in the digit under its own.
    let exponent = unread.last().map_or(0, |&(position, _)| position + 1);
    let mut rest =
        Remainder { head: Int::zero(), scale: Int::one(), unread, exponent, divisor, radix: radix.value() };
    let mut terms = Vec::new();
    loop {
        let (p, q) = rest.nearest(denominators);
        if Signed::abs(&p) > height * &q {
            return None;
        }
        if !p.is_zero() {
            rest.subtract(&p, &q);
            terms.push((rest.exponent, Fraction::new(p, q)?.assume_reduced()));
        }
        if rest.exponent == 0 {
            return rest.head.is_zero().then_some(terms);
        }
        rest.descend();
    }
}

/// What is left of the value, over `radix^exponent`: `(head/scale + tail) / divisor`, where the tail
/// is the sum of the unread digits and is below 1 in size.
struct Remainder<'a, I: Integer> {
    head: Int<I>,
    scale: Int<I>,
    unread: DigitList<I>,
    exponent: u64,
    divisor: &'a Int<I>,
    radix: &'a Int<I>,
}

impl<I: Integer> Remainder<'_, I> {
    /// `head · radix + scale · digit`, for the unread digit at `position`.
    fn append(&self, head: &Int<I>, scale: &Int<I>, position: u64) -> Int<I> {
        match self.unread.binary_search_by_key(&position, |&(position, _)| position) {
            Ok(index) => head * self.radix + scale * &self.unread[index].1,
            Err(_) => head * self.radix,
        }
    }

    /// Moves to the next exponent that can have a term.
    fn descend(&mut self) {
        self.exponent -= 1;
        if self.head.is_zero() {
            self.exponent = self.unread.last().map_or(0, |&(position, _)| self.exponent.min(position + 1));
        }
        self.head = self.append(&self.head, &self.scale, self.exponent);
        self.unread.pop_if(|&mut (position, _)| position == self.exponent);
    }

    fn subtract(&mut self, p: &Int<I>, q: &Int<I>) {
        let common = self.scale.gcd(q);
        let missing = q.div_exact(&common);
        self.head = &self.head * &missing - p * self.divisor * self.scale.div_exact(&common);
        self.scale *= missing;
    }

    /// The nearest `(p, q)` with `q ≤ limit`, if the remainder is within `ε/2` of one.
    fn nearest(&self, limit: &Int<I>) -> (Int<I>, Int<I>) {
        // One more digit brings the error under ε/2, which leaves two candidates.
        let numerator = match self.exponent.checked_sub(1) {
            Some(below) => self.append(&self.head, &self.scale, below),
            None => &self.head * self.radix,
        };
        let [low, high] = neighbours(numerator, &self.scale * self.radix * self.divisor, limit);
        let middle = (&low.0 * &high.1 + &high.0 * &low.1, 2 * &low.1 * &high.1);
        if low == high || self.compare(&middle.0, &middle.1).is_lt() { low } else { high }
    }

    /// Compares with `p/q` exactly, reading as few digits as decide it.
    fn compare(&self, p: &Int<I>, q: &Int<I>) -> Ordering {
        let (mut excess, scale) = (&self.head * q - p * self.divisor * &self.scale, &self.scale * q);
        for position in (0..self.exponent).rev() {
            if excess.bits() > scale.bits() {
                break;
            }
            excess = self.append(&excess, &scale, position);
        }
        excess.cmp(&Int::zero())
    }
}

/// The closest `(p, q)` with `q ≤ limit` below and above a fraction; itself twice, if it is one.
fn neighbours<I: Integer>(
    mut numerator: Int<I>,
    mut denominator: Int<I>,
    limit: &Int<I>,
) -> [(Int<I>, Int<I>); 2] {
    let (mut before, mut last) = ((Int::zero(), Int::one()), (Int::one(), Int::zero()));
    let mut last_is_above = true;
    while !denominator.is_zero() {
        let (quotient, remainder) = numerator.floor_div_rem(&denominator);
        let step = |times: &Int<I>| (&before.0 + times * &last.0, &before.1 + times * &last.1);
        let next = step(&quotient);
        if next.1 > *limit {
            let other = step(&((limit - &before.1) / &last.1));
            return if last_is_above { [other, last] } else { [last, other] };
        }
        (before, last, last_is_above) = (last, next, !last_is_above);
        (numerator, denominator) = (denominator, remainder);
    }
    [last.clone(), last]
}
