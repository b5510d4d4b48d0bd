//! A proof that two polynomials share no factor.
//!
//! A common factor `d` has positive degree in some variable `x`. Give the other variables values
//! at which `f` or `g` keeps its degree in `x`. Then `d` keeps its degree too, and divides both
//! images. So coprime images, one pair for each variable, prove that there is no such `d`.

use num_traits::{One, Zero};
use rand::RngExt;

use super::gcd::shared_degrees;
use super::{AnyPolynomial, Fraction, Polynomial};
use crate::meter::{Meter, integer_work};
use crate::modular::Random;
use crate::{Error, Int, Integer};

/// How many random images are tried before the polynomials are taken to share a factor.
const ATTEMPTS: usize = 3;

/// Bits above the coefficients that leave room for the small gcd of two unrelated values.
const CHANCE_GCD_BITS: u64 = 14;

/// The longest that Euclid's quadratic algorithm may run when it is the second choice.
const MAX_FALLBACK_NANOSECONDS: f64 = 1e9;

/// A value in lowest terms that a quotient in one variable is said to have. The claim is not trusted.
pub(crate) struct CommonValue<I: Integer> {
    pub(crate) point: Int<I>,
    pub(crate) value: Fraction<I>,
}

impl<I: Integer> CommonValue<I> {
    /// If `f` and `g` are `μ` times the two parts of the value, then `|μ|` is their gcd at the point.
    /// Each root of `f` is below `1 + ‖f‖∞` in size (Cauchy), so there a common factor would exceed
    /// `point − 1 − ‖f‖∞`, and yet divide `μ`.
    pub(super) fn proves_coprime(&self, f: &Polynomial<I>, g: &Polynomial<I>) -> bool {
        let [Ok(above), Ok(below)] = [f, g].map(|side| side.evaluate(std::slice::from_ref(&self.point)))
        else {
            return false;
        };
        let (mu, remainder) = below.floor_div_rem(self.value.denominator());
        let is_gcd =
            self.value.is_known_reduced() && remainder.is_zero() && above == &mu * self.value.numerator();
        let room = &self.point - mu.abs();
        let fits = |side: &Polynomial<I>| {
            side.terms().all(|(_, c)| c.bits() + 1 < room.bits() || c.clone().abs() < room)
        };
        is_gcd && !below.is_zero() && !room.is_negative() && (fits(f) || fits(g))
    }
}

/// `true` proves that the non-zero `f` and `g` have no common factor of positive degree.
/// `false` says that they almost surely have one.
pub(crate) fn are_coprime<I: Integer>(f: &Polynomial<I>, g: &Polynomial<I>, random: &mut Random) -> bool {
    are_coprime_metered(f, g, random, &Meter::unwatched()).unwrap_or(false)
}

/// As [`are_coprime`], but it can be cancelled.
pub(crate) fn are_coprime_metered<I: Integer>(
    f: &Polynomial<I>,
    g: &Polynomial<I>,
    random: &mut Random,
    meter: &Meter,
) -> Result<bool, Error> {
    let gcd_of_values = |point: &[u64], x: usize, k: u64| {
        let mut point: Vec<Int<I>> = point.iter().map(|&value| value.into()).collect();
        point[x] = Int::one() << k;
        let (a, b) = (f.evaluate(&point).ok()?, g.evaluate(&point).ok()?);
        meter.proceed(integer_work(a.bits(), b.bits()))?;
        Some([a.bits().max(b.bits()), a.gcd(&b).bits()])
    };
    prove_coprime([f, g], &gcd_of_values, random, meter)
}

/// Given a point, and a variable `x` and a `k` to put `x = 2^k` there: the bits of the longer of the two
/// polynomials' values, and those of their gcd.
type GcdOfValues<'a> = &'a dyn Fn(&[u64], usize, u64) -> Option<[u64; 2]>;

fn prove_coprime(
    pair: [&dyn AnyPolynomial; 2],
    gcd_of_values: GcdOfValues,
    random: &mut Random,
    meter: &Meter,
) -> Result<bool, Error> {
    let [f, g] = pair.map(|side| side.support());
    let degrees = [f.degrees, g.degrees];
    let mut open: Vec<usize> =
        (0..f.degrees.len()).filter(|&x| degrees[0][x] > 0 && degrees[1][x] > 0).collect();
    if open.iter().any(|&x| f.rows().rev().chain(g.rows().rev()).all(|row| row[x] > 0)) {
        return Ok(false);
    }
    // A monomial's only factors are variables, which were just ruled out.
    if open.is_empty() || f.terms == 1 || g.terms == 1 {
        return Ok(true);
    }
    let all_degrees: u64 = degrees[0].iter().zip(degrees[1]).map(|(&a, &b)| u64::from(a.max(b))).sum();
    let height = pair.map(|side| side.height() + u64::from(side.support().terms.ilog2()) + 1);
    let height = height[0].max(height[1]);
    let mut hopeless = false;
    open.retain(|&x| {
        let degree = u64::from(degrees[0][x].max(degrees[1][x]));
        let image_bits = height + SMALL_VALUE_BITS * (all_degrees - degree);
        // Measured costs, in nanoseconds.
        let euclid = 1.2 * f64::from(degrees[0][x]) * f64::from(degrees[1][x]);
        let integer_gcd = 5e3 + 0.16 * (degree as f64 * (image_bits + CHANCE_GCD_BITS) as f64).powf(1.45);
        if euclid <= integer_gcd {
            return true;
        }
        let unproved = meter.proceed(f.pass_work() + g.pass_work()).is_none()
            || !values_are_nearly_coprime(gcd_of_values, f.degrees.len(), x, degree, image_bits, random);
        hopeless |= unproved && euclid > MAX_FALLBACK_NANOSECONDS;
        unproved
    });
    meter.check()?;
    for attempt in 0..ATTEMPTS {
        if hopeless || open.is_empty() {
            break;
        }
        let mut degrees = shared_degrees(pair, &open, attempt, random, meter)?.into_iter();
        open.retain(|_| degrees.next() != Some(Some(0)));
    }
    Ok(open.is_empty())
}

/// The size of the values that the other variables take in [`values_are_nearly_coprime`].
const SMALL_VALUE_BITS: u64 = 6;

/// The subquadratic test. The images have coefficients below `2^image_bits`, so their roots are at
/// most that in size (Cauchy), and a common factor is at least `2^(k−1)` in size at `x = 2^k`.
fn values_are_nearly_coprime(
    gcd_of_values: GcdOfValues,
    variables: usize,
    x: usize,
    degree: u64,
    image_bits: u64,
    random: &mut Random,
) -> bool {
    let mut k = image_bits + CHANCE_GCD_BITS;
    for _ in 0..ATTEMPTS {
        let point: Vec<u64> =
            (0..variables).map(|_| random.random_range(2..1_u64 << SMALL_VALUE_BITS)).collect();
        let Some([value_bits, common_bits]) = gcd_of_values(&point, x, k) else { return false };
        let keeps_degree = value_bits >= k * degree;
        if keeps_degree && common_bits < k {
            return true;
        }
        if common_bits > 4 * k {
            return false;
        }
        k += common_bits;
    }
    false
}

#[cfg(all(test, feature = "num-bigint"))]
mod tests {
    use super::*;

    #[test]
    fn a_false_claim_proves_nothing() {
        let [x] = Polynomial::<crate::engines::NumBigint>::generators();
        let proves = |f: &Polynomial<_>, g: &Polynomial<_>, value: Fraction<_>| {
            CommonValue { point: 1000.into(), value }.proves_coprime(f, g)
        };
        let fraction = |p: i32, q: i32| Fraction::new(p.into(), q.into()).unwrap();
        let (f, g) = (&x + 2, &x + 4);
        assert!(proves(&f, &g, fraction(1002, 1004).reduced()));
        let (f, g) = (f * (&x - 7), g * (&x - 7));
        assert!(!proves(&f, &g, fraction(1002, 1004).reduced()));
        assert!(!proves(&f, &g, fraction(1002 * 993, 1004 * 993)));
        assert!(!proves(&f, &g, fraction(1, 1004 * 993).reduced()));
    }
}
