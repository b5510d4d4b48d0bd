//! The irreducible factors of a polynomial in one variable over a prime field (Cantor and Zassenhaus).
//!
//! `x^(p^d) − x` is the product of all irreducible polynomials whose degree divides `d`, so gcds part
//! the factors by degree. Those of one degree are parted by whether a random number is a square.

use super::univariate::{
    LinearMap, derivative, divide, gcd, inverse_modulo, multiply, power_modulo, product_modulo, subtract,
};
use super::{Field, Random};

/// The monic irreducible factors of a monic polynomial with no repeated factor. Costs about `2n³`
/// products at degree `n`, and far fewer if nearly all factors are linear.
pub(crate) fn irreducible_factors(field: &Field, polynomial: &[u64], random: &mut Random) -> Vec<Vec<u64>> {
    let x = [0, field.one()];
    let mut power = power_modulo(field, &x, field.prime(), polynomial);
    let linear = gcd(field, polynomial.to_vec(), subtract(field, &power, &x));
    let mut rest = divide(field, polynomial, &linear).0;
    let mut factors = of_one_degree(field, linear, 1, || vec![field.random_unit(random), field.one()]);
    // Below degree 4, a polynomial with no root is irreducible.
    if rest.len() > 4 {
        power = divide(field, &power, &rest).1;
        let (frobenius, length) = (frobenius(field, &power, &rest), rest.len() - 1);
        let mut least = 2;
        while rest.len() > 2 * least {
            // Most degrees have no factor, and one gcd can show that for several.
            let degrees = least..(least + least.isqrt()).min(rest.len().div_ceil(2));
            let next = |_| {
                power = frobenius.apply(field, &power);
                divide(field, &subtract(field, &power, &x), &rest).1
            };
            let tests: Vec<Vec<u64>> = degrees.clone().map(next).collect();
            let all = tests[1..]
                .iter()
                .fold(tests[0].clone(), |all, test| product_modulo(field, &all, test, &rest));
            let mut found = gcd(field, rest.clone(), all);
            rest = divide(field, &rest, &found).0;
            least = degrees.end;
            for (degree, test) in degrees.zip(tests) {
                let alike = gcd(field, found.clone(), divide(field, &test, &found).1);
                found = divide(field, &found, &alike).0;
                // The sum of an element's conjugates is a mere number modulo each factor of this degree.
                let trace = || {
                    let element: Vec<u64> = (0..length).map(|_| field.random_unit(random)).collect();
                    (1..degree).fold(element.clone(), |sum, _| {
                        let conjugate = frobenius.apply(field, &sum).into_iter().chain(std::iter::repeat(0));
                        element.iter().zip(conjugate).map(|(&a, b)| field.add(a, b)).collect()
                    })
                };
                factors.extend(of_one_degree(field, alike, degree, trace));
            }
        }
    }
    factors.extend(Some(rest).filter(|rest| rest.len() > 1));
    factors
}

/// The map `a ↦ a^p` modulo `modulus`, which is linear, given `x^p`.
fn frobenius(field: &Field, power: &[u64], modulus: &[u64]) -> LinearMap {
    let degree = modulus.len() - 1;
    let shifted = |column: &Vec<u64>| Some(divide(field, &[&[0], &column[..]].concat(), modulus).1);
    let times_power = LinearMap::new(degree, std::iter::successors(Some(power.to_vec()), shifted));
    let powers = std::iter::successors(Some(vec![field.one()]), |last| Some(times_power.apply(field, last)));
    LinearMap::new(degree, powers)
}

/// Parts a product of factors of one degree. `numbers` draws an element that is a number modulo each.
fn of_one_degree(
    field: &Field,
    product: Vec<u64>,
    degree: usize,
    mut numbers: impl FnMut() -> Vec<u64>,
) -> Vec<Vec<u64>> {
    let mut parts = Vec::from_iter(Some(product).filter(|product| product.len() > 1));
    while parts.iter().any(|part| part.len() > degree + 1) {
        let element = numbers();
        for index in 0..parts.len() {
            if parts[index].len() > degree + 1
                && let Some(factor) = where_square(field, &parts[index], &element)
            {
                parts[index] = divide(field, &parts[index], &factor).0;
                parts.push(factor);
            }
        }
    }
    parts
}

/// The product of the factors modulo which `element` is a square number, unless that is all or none.
pub(super) fn where_square(field: &Field, polynomial: &[u64], element: &[u64]) -> Option<Vec<u64>> {
    let power = power_modulo(field, &divide(field, element, polynomial).1, field.prime() / 2, polynomial);
    Some(gcd(field, polynomial.to_vec(), subtract(field, &power, &[field.one()])))
        .filter(|factor| (2..polynomial.len()).contains(&factor.len()))
}

/// Partial fractions over fixed monic factors `gⱼ`, whose product is `g`: each step of Hensel's lifting.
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
