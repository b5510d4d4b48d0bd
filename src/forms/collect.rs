//! A function as a sum over the powers of some of its variables.

use std::collections::BTreeMap;

use super::Tally;
use crate::algebra::check_variable;
use crate::{Error, Int, Integer, Polynomial, RationalFunction};

/// A coefficient, and the product of powers that it multiplies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Part<I: Integer> {
    /// One exponent for each of the chosen variables, in the order in which they were given.
    pub powers: Vec<i64>,
    /// It is not zero, and holds none of the chosen variables.
    pub coefficient: RationalFunction<I>,
}

/// The result of [`RationalFunction::collect`]: a sum of parts, or a quotient of two sums.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Collected<I: Integer> {
    /// In descending order of their powers.
    pub numerator: Vec<Part<I>>,
    /// `None` if the function is the sum above. Otherwise its coefficients are polynomials with no
    /// common factor.
    pub denominator: Option<Vec<Part<I>>>,
}

impl<I: Integer> RationalFunction<I> {
    /// One coefficient, in lowest terms, for each product of powers of the variables with these indices.
    ///
    /// Where they occur in the denominator only as one such product, that gives negative powers.
    /// Where they occur there in a sum, both sides are collected.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a variable does not exist or is given twice, and [`Error::TooLarge`] as for
    /// [`Polynomial::gcd`].
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{RationalFunction, engines::NumBigint};
    /// let [d, m] = RationalFunction::<NumBigint>::generators();
    /// let parts = (&m / (&d - 4) + 3 / (&d * &m)).collect(&[1])?.numerator;
    /// assert_eq!((&parts[0].powers[..], &parts[0].coefficient), (&[1][..], &(1 / (&d - 4))));
    /// assert_eq!((&parts[1].powers[..], &parts[1].coefficient), (&[-1][..], &(3 / &d)));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn collect(&self, variables: &[usize]) -> Result<Collected<I>, Error> {
        let mut is_chosen = vec![false; self.variables()];
        for &variable in variables {
            check_variable(variable, self.variables())?;
            if std::mem::replace(&mut is_chosen[variable], true) {
                return Err(Error::invalid(format!("the variable of index {variable} is given twice")));
            }
        }
        let below = self.denominator().coefficients_in(variables);
        let (lowest, common) = match &below[..] {
            [only] => only.clone(),
            _ => (vec![0; variables.len()], common_factor(below.iter().map(|(_, coefficient)| coefficient))?),
        };
        let parts = |coefficients: Vec<(Vec<u32>, Polynomial<I>)>| {
            let mut tally = Tally::default();
            let part = |(powers, coefficient): (Vec<u32>, Polynomial<I>)| {
                let coefficient = Self::new(coefficient, common.clone())?;
                tally.add(coefficient.denominator())?;
                let powers =
                    powers.iter().zip(&lowest).map(|(&power, &low)| i64::from(power) - i64::from(low));
                Ok(Part { powers: powers.collect(), coefficient })
            };
            coefficients.into_iter().map(part).collect::<Result<Vec<_>, Error>>()
        };
        Ok(Collected {
            numerator: parts(self.numerator().coefficients_in(variables))?,
            denominator: (below.len() > 1).then(|| parts(below)).transpose()?,
        })
    }
}

impl<I: Integer> Polynomial<I> {
    /// The non-zero coefficient of each product of powers of `variables`, in descending order.
    pub(super) fn coefficients_in(&self, variables: &[usize]) -> Vec<(Vec<u32>, Self)> {
        let (mut groups, mut powers) = (BTreeMap::<Vec<u32>, (Vec<u32>, Vec<Int<I>>)>::new(), Vec::new());
        for (row, value) in self.terms() {
            powers.clear();
            powers.extend(variables.iter().map(|&x| row[x]));
            let (exponents, values) = match groups.get_mut(&powers) {
                Some(group) => group,
                None => groups.entry(powers.clone()).or_default(),
            };
            let start = exponents.len();
            exponents.extend_from_slice(row);
            variables.iter().for_each(|&x| exponents[start + x] = 0);
            values.push(value.clone());
        }
        let polynomial = |(exponents, values)| Self::from_sorted(self.variables(), exponents, values);
        groups.into_iter().rev().map(|(powers, terms)| (powers, polynomial(terms))).collect()
    }
}

/// The gcd of several polynomials, shortest first, since that is likeliest to reach 1.
pub(super) fn common_factor<'a, I: Integer>(
    polynomials: impl Iterator<Item = &'a Polynomial<I>>,
) -> Result<Polynomial<I>, Error> {
    let mut sorted: Vec<_> = polynomials.collect();
    sorted.sort_by_key(|polynomial| polynomial.terms().len());
    let mut common = Polynomial::default();
    for polynomial in sorted {
        common = common.gcd(polynomial)?;
        if common.is_one() {
            break;
        }
    }
    Ok(common)
}
