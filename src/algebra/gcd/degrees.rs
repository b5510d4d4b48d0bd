//! Bounds on the degrees of a common factor, from images modulo a prime.
//!
//! Give all variables but `x` values at which `f` or `g` keeps its degree in `x`. Then a common factor
//! keeps its degree too, and divides both images. So the degree of their gcd is a proved bound, and
//! it is exact at all but a few points.

use std::sync::LazyLock;

use rand::SeedableRng;

use super::MOST_EUCLID_PRODUCTS;
use crate::Error;
use crate::algebra::AnyPolynomial;
use crate::meter::Meter;
use crate::modular::{Field, Random, univariate};

/// The field of a first attempt. Finding a prime takes longer than a whole gcd of short polynomials.
pub(crate) static USUAL_FIELD: LazyLock<Field> =
    LazyLock::new(|| Field::random(&mut Random::seed_from_u64(0)));

/// For each of `variables`, a bound on the degree of any common factor; `None` if the point was
/// unlucky or the work is over the limit.
pub(in crate::algebra) fn shared_degrees(
    pair: [&dyn AnyPolynomial; 2],
    variables: &[usize],
    attempt: usize,
    random: &mut Random,
    meter: &Meter,
) -> Result<Vec<Option<u32>>, Error> {
    meter.tick(pair[0].support().pass_work() + pair[1].support().pass_work())?;
    let field = if attempt == 0 { USUAL_FIELD.clone() } else { Field::random(random) };
    let point: Vec<u64> = pair[0].support().degrees.iter().map(|_| field.random_unit(random)).collect();
    let [f_images, g_images] = pair.map(|side| images(side, variables, &field, &point));
    let mut budget = MOST_EUCLID_PRODUCTS;
    let degree = |(f, g): (Vec<u64>, Vec<u64>)| {
        if f.last() == Some(&0) || g.last() == Some(&0) {
            return None;
        }
        Some(univariate::gcd_within(&field, f, g, &mut budget, meter)?.len() as u32 - 1)
    };
    let degrees = f_images.into_iter().zip(g_images).map(degree).collect();
    meter.check().map(|()| degrees)
}

/// For each of `variables`, the coefficients in `t` when that coordinate is multiplied by `t`.
fn images(
    polynomial: &dyn AnyPolynomial,
    variables: &[usize],
    field: &Field,
    point: &[u64],
) -> Vec<Vec<u64>> {
    let support = polynomial.support();
    let mut images: Vec<Vec<u64>> =
        variables.iter().map(|&x| vec![0; support.degrees[x] as usize + 1]).collect();
    for (row, value) in support.rows().zip(polynomial.term_residues(field, point)) {
        for (image, &x) in images.iter_mut().zip(variables) {
            let slot = &mut image[row[x] as usize];
            *slot = field.add(*slot, value);
        }
    }
    images
}
