//! Derivatives, substitutions, and values at fractions.

use num_traits::{One, Zero};

use super::gcd::Common;
use super::{Fraction, Polynomial, RationalFunction};
use crate::{Error, Int, Integer};

impl<I: Integer> Polynomial<I> {
    /// The derivative by the variable with this index. It is zero if there is no such variable.
    pub fn derivative(&self, variable: usize) -> Self {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (row, coefficient) in self.terms() {
            if let Some(&exponent) = row.get(variable).filter(|&&exponent| exponent > 0) {
                exponents.extend(
                    row.iter().enumerate().map(|(other, &power)| power - u32::from(other == variable)),
                );
                coefficients.push(coefficient * i64::from(exponent));
            }
        }
        Self::from_sorted(self.variables(), exponents, coefficients)
    }

    /// The value at a point of fractions, in lowest terms.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate).
    pub fn evaluate_at(&self, point: &[Fraction<I>]) -> Result<Fraction<I>, Error> {
        check_count(point.len(), self.variables())?;
        // With `x = p/q`, each power `x^e` becomes `p^e·q^(degree − e)`, over one denominator.
        let count = self.variables();
        let cleared = self.map_exponents(2 * count, |row, both| {
            both[..count].copy_from_slice(row);
            both[count..]
                .iter_mut()
                .zip(self.degrees().iter().zip(row))
                .for_each(|(slot, (top, power))| *slot = top - power);
        });
        let parts = point.iter().map(Fraction::numerator).chain(point.iter().map(Fraction::denominator));
        let parts: Vec<Int<I>> = parts.cloned().collect();
        let denominator =
            Self::from_sorted(count, self.degrees().to_vec(), vec![Int::one()]).evaluate(&parts[count..])?;
        Ok(Fraction::new(cleared.evaluate(&parts)?, denominator)
            .expect("denominators are positive")
            .reduced())
    }

    /// The polynomial with `value` in place of the variable with this index.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such variable, and those of [`checked_mul`](Self::checked_mul).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Polynomial, engines::NumBigint};
    /// let [x, y] = Polynomial::<NumBigint>::generators();
    /// assert_eq!((x.pow(2) - &y).substitute(0, &(&y + 1))?, y.pow(2) + &y + 1);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn substitute(&self, variable: usize, value: &Self) -> Result<Self, Error> {
        self.compose(&replacing(self.variables(), variable, value, Self::variable)?)
    }

    /// The polynomial with `values[i]` in place of each variable `i`, all at the same time.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one value for each variable, and those of
    /// [`checked_mul`](Self::checked_mul).
    pub fn compose(&self, values: &[Self]) -> Result<Self, Error> {
        check_count(values.len(), self.variables())?;
        let one = Self::one();
        let values: Vec<[&Self; 2]> = values.iter().map(|value| [value, &one]).collect();
        self.cleared_composition(&values, self.degrees())
    }

    /// The value at the quotients `pᵢ/qᵢ`, times each `qᵢ^degrees[i]`.
    ///
    /// Horner's rule runs from the last variable to the first, on all coefficients side by side.
    fn cleared_composition(&self, values: &[[&Self; 2]], degrees: &[u32]) -> Result<Self, Error> {
        let variables = values.iter().map(|[p, _]| p.variables()).max().unwrap_or(0);
        let mut parts: Vec<(&[u32], Self)> =
            self.terms().map(|(row, value)| (row, Self::constant(variables, value.clone()))).collect();
        for (variable, &[p, q]) in
            values.iter().enumerate().rev().filter(|&(variable, _)| degrees[variable] > 0)
        {
            let join = |alike: &[(&[u32], Self)]| {
                let powers: Vec<(u32, &Self)> =
                    alike.iter().map(|(row, part)| (row[variable], part)).collect();
                let (highest, lowest) = (powers[0].0, powers[powers.len() - 1].0);
                let ends = p
                    .checked_pow(lowest.into())?
                    .checked_mul(&q.checked_pow((degrees[variable] - highest).into())?)?;
                horner(&powers, p, q)?.checked_mul(&ends)
            };
            let groups = parts.chunk_by(|a, b| a.0[..variable] == b.0[..variable]);
            parts = groups.map(|alike| Ok((alike[0].0, join(alike)?))).collect::<Result<_, Error>>()?;
        }
        Ok(parts.pop().map_or_else(|| Self::constant(variables, Int::zero()), |(_, whole)| whole))
    }
}

/// `Σ c·p^(e − lowest)·q^(highest − e)` over the descending `(e, c)`, split in halves.
fn horner<I: Integer>(
    powers: &[(u32, &Polynomial<I>)],
    p: &Polynomial<I>,
    q: &Polynomial<I>,
) -> Result<Polynomial<I>, Error> {
    if let [(_, only)] = powers {
        return Ok((*only).clone());
    }
    let (high, low) = powers.split_at(powers.len() / 2);
    let raised = horner(high, p, q)?
        .checked_mul(&p.checked_pow((high[high.len() - 1].0 - low[low.len() - 1].0).into())?)?;
    Ok(raised + horner(low, p, q)?.checked_mul(&q.checked_pow((high[0].0 - low[0].0).into())?)?)
}

impl<I: Integer> RationalFunction<I> {
    /// The derivative by the variable with this index. It is zero if there is no such variable.
    ///
    /// # Errors
    /// As [`checked_add`](Self::checked_add).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{RationalFunction, engines::NumBigint};
    /// let [x, y] = RationalFunction::<NumBigint>::generators();
    /// assert_eq!((&x / (&x + &y)).derivative(0)?, &y / (&x + &y).pow(2));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn derivative(&self, variable: usize) -> Result<Self, Error> {
        let (f, g) = (self.numerator(), self.denominator());
        // What `g` shares with its derivative is taken out first, so that it is never squared.
        let slope = g.derivative(variable);
        let [simple, slope] =
            Common::of(g, &slope)?.map_or_else(|| [g.clone(), slope], |common| common.cofactors);
        Self::new(
            f.derivative(variable).checked_mul(&simple)? - f.checked_mul(&slope)?,
            g.checked_mul(&simple)?,
        )
    }

    /// The value at a point of fractions, in lowest terms, or `None` at a pole.
    ///
    /// # Errors
    /// As [`Polynomial::evaluate`].
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{RationalFunction, engines::NumBigint};
    /// let [x, y] = RationalFunction::<NumBigint>::generators();
    /// let h = 1 / (2 * x - y);
    /// assert_eq!(h.evaluate_at(&["1/2".parse()?, "1/3".parse()?])?, Some("3/2".parse()?));
    /// assert_eq!(h.evaluate_at(&["1/2".parse()?, "1".parse()?])?, None);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn evaluate_at(&self, point: &[Fraction<I>]) -> Result<Option<Fraction<I>>, Error> {
        Ok(self.numerator().evaluate_at(point)?.checked_div(&self.denominator().evaluate_at(point)?))
    }

    /// The function with `value` in place of the variable with this index.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such variable, and those of [`compose`](Self::compose).
    pub fn substitute(&self, variable: usize, value: &Self) -> Result<Self, Error> {
        self.compose(&replacing(self.variables(), variable, value, Self::variable)?)
    }

    /// The function with `values[i]` in place of each variable `i`, all at the same time.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one value for each variable, [`Error::DivisionByZero`] if the
    /// denominator becomes zero, and those of [`checked_add`](Self::checked_add).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{RationalFunction, engines::NumBigint};
    /// let [x, y] = RationalFunction::<NumBigint>::generators();
    /// assert_eq!((&x / (&x + &y)).compose(&[1 / &y, 1 / &x])?, &x / (&x + &y));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn compose(&self, values: &[Self]) -> Result<Self, Error> {
        check_count(values.len(), self.variables())?;
        let values: Vec<_> = values.iter().map(|value| [value.numerator(), value.denominator()]).collect();
        let (f, g) = (self.numerator(), self.denominator());
        let degrees: Vec<u32> = f.degrees().iter().zip(g.degrees()).map(|(&a, &b)| a.max(b)).collect();
        Self::new(f.cleared_composition(&values, &degrees)?, g.cleared_composition(&values, &degrees)?)
    }
}

/// Each of `variables` as itself, except that one has `value`.
fn replacing<T: Clone>(
    variables: usize,
    variable: usize,
    value: &T,
    itself: fn(usize, usize) -> T,
) -> Result<Vec<T>, Error> {
    check_variable(variable, variables)?;
    super::size::check_terms(variables as f64, variables, 0)?;
    Ok((0..variables)
        .map(|index| if index == variable { value.clone() } else { itself(variables, index) })
        .collect())
}

pub(crate) fn check_variable(variable: usize, variables: usize) -> Result<(), Error> {
    if variable < variables {
        return Ok(());
    }
    Err(Error::invalid(format!("there is no variable of index {variable} among {variables}")))
}

pub(super) fn check_count(values: usize, variables: usize) -> Result<(), Error> {
    if values == variables {
        return Ok(());
    }
    Err(Error::invalid(format!("{values} values were given for {variables} variables")))
}
