//! A proof that two polynomials share no factor.
//!
//! A common factor `d` has positive degree in some variable `x`. Give the other variables values
//! at which `f` or `g` keeps its degree in `x`. Then `d` keeps its degree too, and divides both
//! images. So coprime images, one pair for each variable, prove that there is no such `d`.

use num_traits::One;
use rand::RngExt;

use super::Polynomial;
use crate::modular::{Field, Random};
use crate::{Int, Integer};

/// How many random images are tried before the polynomials are taken to share a factor.
const ATTEMPTS: usize = 3;

/// Bits above the coefficients that leave room for the small gcd of two unrelated values.
const CHANCE_GCD_BITS: u64 = 14;

/// The longest that Euclid's quadratic algorithm may run when it is the second choice.
const MAX_FALLBACK_NANOSECONDS: f64 = 1e9;

/// The fact that `gcd(f(point), g(point)) ≤ bound`, for polynomials in one variable.
pub(crate) struct CommonValue<I: Integer> {
    pub(crate) point: Int<I>,
    pub(crate) bound: Int<I>,
}

impl<I: Integer> CommonValue<I> {
    /// Each root of `f` is below `1 + ‖f‖∞` in size (Cauchy), so at the point a common factor would
    /// exceed `point − 1 − ‖f‖∞`, and yet divide the gcd.
    pub(super) fn proves_coprime(&self, f: &Polynomial<I>, g: &Polynomial<I>) -> bool {
        let room = &self.point - &self.bound;
        let fits = |side: &Polynomial<I>| {
            side.terms().all(|(_, c)| c.bits() + 1 < room.bits() || c.clone().abs() < room)
        };
        f.variables() == 1 && !room.is_negative() && (fits(f) || fits(g))
    }
}

/// `true` proves that the non-zero `f` and `g` have no common factor of positive degree.
/// `false` says that they almost surely have one.
pub(crate) fn are_coprime<I: Integer>(f: &Polynomial<I>, g: &Polynomial<I>, random: &mut Random) -> bool {
    let pair = [f, g];
    let degrees = pair.map(Polynomial::degrees);
    let mut open: Vec<usize> =
        (0..f.variables()).filter(|&x| degrees[0][x] > 0 && degrees[1][x] > 0).collect();
    if open.iter().any(|&x| f.terms().rev().chain(g.terms().rev()).all(|(row, _)| row[x] > 0)) {
        return false;
    }
    // A monomial's only factors are variables, which were just ruled out.
    if open.is_empty() || pair.iter().any(|side| side.terms().len() == 1) {
        return true;
    }
    let all_degrees: u64 = degrees[0].iter().zip(degrees[1]).map(|(&a, &b)| u64::from(a.max(b))).sum();
    let height = pair.map(|side| side.height_bits() + u64::from(side.terms().len().ilog2()) + 1);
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
        let unproved = !values_are_nearly_coprime(pair, x, degree, image_bits, random);
        hopeless |= unproved && euclid > MAX_FALLBACK_NANOSECONDS;
        unproved
    });
    for _ in 0..ATTEMPTS {
        if hopeless || open.is_empty() {
            break;
        }
        let field = Field::random(random);
        let point: Vec<u64> = (0..f.variables()).map(|_| field.random_unit(random)).collect();
        let [f_images, g_images] = pair.map(|side| images(side, &open, &field, &point));
        let mut pairs = f_images.into_iter().zip(g_images);
        open.retain(|_| !pairs.next().is_some_and(|(a, b)| images_are_coprime(&field, a, b)));
    }
    open.is_empty()
}

/// For each of `variables`, the coefficients in `t` when that coordinate is multiplied by `t`.
fn images<I: Integer>(
    polynomial: &Polynomial<I>,
    variables: &[usize],
    field: &Field,
    point: &[u64],
) -> Vec<Vec<u64>> {
    let mut images: Vec<Vec<u64>> =
        variables.iter().map(|&x| vec![0; polynomial.degrees()[x] as usize + 1]).collect();
    let monomials = polynomial.monomial_residues(field, point);
    for ((row, coefficient), monomial) in polynomial.terms().zip(monomials) {
        let value = field.mul(field.of_int(coefficient), monomial);
        for (image, &x) in images.iter_mut().zip(variables) {
            let slot = &mut image[row[x] as usize];
            *slot = field.add(*slot, value);
        }
    }
    images
}

/// Euclid's algorithm. Fails if an image has lost its leading coefficient.
fn images_are_coprime(field: &Field, mut a: Vec<u64>, mut b: Vec<u64>) -> bool {
    if a.last() == Some(&0) || b.last() == Some(&0) {
        return false;
    }
    while b.len() > 1 {
        let lead = b[b.len() - 1];
        let inverse = field.invert(lead).unwrap_or(0);
        while a.len() >= b.len() {
            let (quotient, offset) = (field.mul(a[a.len() - 1], inverse), a.len() - b.len());
            for (slot, &coefficient) in a[offset..].iter_mut().zip(&b) {
                *slot = field.sub(*slot, field.mul(quotient, coefficient));
            }
            while a.pop_if(|top| *top == 0).is_some() {}
        }
        std::mem::swap(&mut a, &mut b);
    }
    b.len() == 1
}

/// The size of the values that the other variables take in [`values_are_nearly_coprime`].
const SMALL_VALUE_BITS: u64 = 6;

/// The subquadratic test. The images have coefficients below `2^image_bits`, so their roots are at
/// most that in size (Cauchy), and a common factor is at least `2^(k−1)` in size at `x = 2^k`.
fn values_are_nearly_coprime<I: Integer>(
    pair: [&Polynomial<I>; 2],
    x: usize,
    degree: u64,
    image_bits: u64,
    random: &mut Random,
) -> bool {
    let mut k = image_bits + CHANCE_GCD_BITS;
    for _ in 0..ATTEMPTS {
        let mut point: Vec<Int<I>> = (0..pair[0].variables())
            .map(|_| random.random_range(2..1_u64 << SMALL_VALUE_BITS).into())
            .collect();
        point[x] = Int::one() << k;
        let [Ok(a), Ok(b)] = pair.map(|side| side.evaluate(&point)) else { return false };
        let keeps_degree = a.bits().max(b.bits()) >= k * degree;
        let common_bits = a.gcd(&b).bits();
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
