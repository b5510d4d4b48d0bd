//! The irreducible factors of a polynomial in one variable over a prime field (Cantor-Zassenhaus).
//!
//! Distinct-degree factorisation: `x^(p^d) − x` is the product of all irreducible polynomials whose
//! degree divides `d`, so gcds with it part the factors by degree. Equal-degree factorisation then parts
//! those of one degree, by whether a random element is a square modulo each.

use super::univariate::{
    LinearMap, UNWATCHED, derivative, divide, divide_metered, gcd, gcd_within, inverse_modulo, multiply,
    power_modulo_metered, product_modulo, subtract,
};
use super::{Field, Random};
use crate::meter::Meter;

/// The monic irreducible factors of a monic square-free polynomial. Costs about `2n³` products at degree
/// `n`, and far fewer if nearly all factors are linear.
pub(crate) fn irreducible_factors(field: &Field, polynomial: &[u64], random: &mut Random) -> Vec<Vec<u64>> {
    irreducible_factors_metered(field, polynomial, random, &Meter::unwatched()).expect(UNWATCHED)
}

/// As [`irreducible_factors`], or `None` if the work is cancelled.
pub(crate) fn irreducible_factors_metered(
    field: &Field,
    polynomial: &[u64],
    random: &mut Random,
    meter: &Meter,
) -> Option<Vec<Vec<u64>>> {
    let x = [0, field.one()];
    let mut power = power_modulo_metered(field, &x, field.prime(), polynomial, meter)?;
    let linear = gcd(field, polynomial.to_vec(), subtract(field, &power, &x));
    let mut rest = divide(field, polynomial, &linear).0;
    let shifted_x = &mut || Some(vec![field.random_unit(random), field.one()]);
    let mut factors = of_one_degree(field, linear, 1, shifted_x, meter)?;
    // Below degree 4, a polynomial with no root is irreducible.
    if rest.len() > 4 {
        power = divide(field, &power, &rest).1;
        let (frobenius, length) = (frobenius(field, &power, &rest, meter)?, rest.len() - 1);
        let (step_work, mut least) = ((length * length) as u64, 2);
        while rest.len() > 2 * least {
            // Most degrees have no factor, and one gcd can show that for several.
            let degrees = least..(least + least.isqrt()).min(rest.len().div_ceil(2));
            let (mut tests, mut all) = (Vec::new(), vec![field.one()]);
            for _ in degrees.clone() {
                meter.proceed(3 * step_work)?;
                power = frobenius.apply(field, &power);
                let test = divide(field, &subtract(field, &power, &x), &rest).1;
                all = product_modulo(field, &all, &test, &rest);
                tests.push(test);
            }
            let mut found = gcd(field, rest.clone(), all);
            rest = divide(field, &rest, &found).0;
            least = degrees.end;
            for (degree, test) in degrees.zip(tests) {
                meter.proceed((3 * length * found.len()) as u64)?;
                let alike = gcd(field, found.clone(), divide(field, &test, &found).1);
                found = divide(field, &found, &alike).0;
                // The trace of an element, the sum of its conjugates, is a constant modulo each factor of
                // this degree.
                let trace = &mut || {
                    let element: Vec<u64> = (0..length).map(|_| field.random_unit(random)).collect();
                    (1..degree).try_fold(element.clone(), |sum, _| {
                        meter.proceed(step_work)?;
                        let conjugate = frobenius.apply(field, &sum).into_iter().chain(std::iter::repeat(0));
                        Some(element.iter().zip(conjugate).map(|(&a, b)| field.add(a, b)).collect())
                    })
                };
                factors.extend(of_one_degree(field, alike, degree, trace, meter)?);
            }
        }
    }
    factors.extend(Some(rest).filter(|rest| rest.len() > 1));
    Some(factors)
}

/// The Frobenius map `a ↦ a^p` modulo `modulus`, which is linear, given `x^p`.
fn frobenius(field: &Field, power: &[u64], modulus: &[u64], meter: &Meter) -> Option<LinearMap> {
    let degree = modulus.len() - 1;
    let shifted = |column: &Vec<u64>| Some(divide(field, &[&[0], &column[..]].concat(), modulus).1);
    let times_power = LinearMap::new(degree, std::iter::successors(Some(power.to_vec()), shifted));
    let powers = std::iter::successors(Some(vec![field.one()]), |last| {
        meter.proceed((degree * degree) as u64).map(|()| times_power.apply(field, last))
    });
    let map = LinearMap::new(degree, powers);
    meter.proceed(0).map(|()| map)
}

/// Equal-degree factorisation. `draw` gives a random element that is a constant modulo each factor.
fn of_one_degree(
    field: &Field,
    product: Vec<u64>,
    degree: usize,
    draw: &mut dyn FnMut() -> Option<Vec<u64>>,
    meter: &Meter,
) -> Option<Vec<Vec<u64>>> {
    let mut parts = Vec::from_iter(Some(product).filter(|product| product.len() > 1));
    while parts.iter().any(|part| part.len() > degree + 1) {
        let element = draw()?;
        for index in 0..parts.len() {
            if parts[index].len() > degree + 1
                && let Some([squares, others]) = split_by_squares(field, &parts[index], &element, meter)
            {
                parts[index] = others;
                parts.push(squares);
            }
        }
        meter.proceed(0)?;
    }
    Some(parts)
}

/// The product of the factors modulo which `element` is a square, and that of the others. `None` if
/// either is 1, or if the work is cancelled.
pub(super) fn split_by_squares(
    field: &Field,
    polynomial: &[u64],
    element: &[u64],
    meter: &Meter,
) -> Option<[Vec<u64>; 2]> {
    let element = divide(field, element, polynomial).1;
    let power = power_modulo_metered(field, &element, field.prime() / 2, polynomial, meter)?;
    let test = subtract(field, &power, &[field.one()]);
    let squares = gcd_within(field, polynomial.to_vec(), test, &mut { u64::MAX }, meter)
        .filter(|factor| (2..polynomial.len()).contains(&factor.len()))?;
    let others = divide_metered(field, polynomial, &squares, meter)?.0;
    Some([squares, others])
}

/// Partial fractions over fixed monic factors `gⱼ`, whose product is `g`. Each step of linear
/// Hensel lifting solves one such problem.
pub(crate) struct PartialFractions {
    factors: Vec<Vec<u64>>,
    /// The inverse of `g/gⱼ` modulo each `gⱼ`.
    inverses: Vec<Vec<u64>>,
}

impl PartialFractions {
    /// `None` if the product has a repeated factor.
    pub(crate) fn new(field: &Field, factors: Vec<Vec<u64>>) -> Option<Self> {
        let product =
            factors.iter().fold(vec![field.one()], |product, factor| multiply(field, &product, factor));
        // Modulo `gⱼ`, the derivative of the product is `gⱼ′·g/gⱼ`.
        let slope = derivative(field, &product);
        let inverse = |factor: &Vec<u64>| {
            Some(product_modulo(
                field,
                &inverse_modulo(field, &slope, factor)?,
                &derivative(field, factor),
                factor,
            ))
        };
        Some(Self { inverses: factors.iter().map(inverse).collect::<Option<_>>()?, factors })
    }

    pub(crate) fn factors(&self) -> &[Vec<u64>] {
        &self.factors
    }

    /// The `δⱼ`, each of lower degree than `gⱼ`, with `Σ δⱼ/gⱼ = numerator/g`.
    pub(crate) fn numerators(&self, field: &Field, numerator: &[u64]) -> Vec<Vec<u64>> {
        let part = |(factor, inverse): (&Vec<u64>, &Vec<u64>)| {
            product_modulo(field, &divide(field, numerator, factor).1, inverse, factor)
        };
        self.factors.iter().zip(&self.inverses).map(part).collect()
    }
}
