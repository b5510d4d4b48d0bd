//! Partial fractions in one variable, over the functions of the others.
//!
//! Here a function whose denominator lacks `x` stands for a polynomial in `x`.

use num_traits::One;

use super::by_power::ByPower;
use super::{Factor, Factored, Tally};
use crate::algebra::{AnyPolynomial, check_variable};
use crate::meter::Meter;
use crate::{Error, Int, Integer, Polynomial, RationalFunction};

/// The summand `numerator / base^exponent` of [`RationalFunction::apart`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PartialFraction<I: Integer> {
    /// A non-zero polynomial in the variable, over a denominator that lacks it. Except in the
    /// polynomial part, its degree there is below that of the base.
    pub numerator: RationalFunction<I>,
    /// A factor of the denominator, as in [`Factor::polynomial`], or 1 in the polynomial part.
    pub base: Polynomial<I>,
    /// Zero in the polynomial part.
    pub exponent: u32,
}

impl<I: Integer> PartialFraction<I> {
    /// The summand as one quotient.
    ///
    /// # Errors
    /// As [`RationalFunction::checked_mul`].
    pub fn expand(&self) -> Result<RationalFunction<I>, Error> {
        self.numerator.checked_div(&self.base.checked_pow(self.exponent.into())?.into())
    }
}

impl<I: Integer> RationalFunction<I> {
    /// The partial fractions in the variable with this index, which add up to the function. The
    /// polynomial part is first, unless it is zero. Each base follows, from its lowest power up.
    ///
    /// A factor of the denominator that is not proved irreducible stays one base.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such variable, and [`Error::TooLarge`] if a step would take
    /// several gigabytes.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{RationalFunction, engines::NumBigint};
    /// let [x, a] = RationalFunction::<NumBigint>::generators();
    /// let parts = (x.pow(2) / (x.pow(2) - a.pow(2))).apart(0)?;
    /// let summands = parts.iter().map(|part| part.expand()).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(summands, [x.pow(0), &a / 2 / (&x - &a), -&a / 2 / (&x + &a)]);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn apart(&self, variable: usize) -> Result<Vec<PartialFraction<I>>, Error> {
        self.apart_metered(variable, &Meter::unwatched())
    }

    /// As [`apart`](Self::apart), but it can be cancelled.
    pub(crate) fn apart_metered(
        &self,
        variable: usize,
        meter: &Meter,
    ) -> Result<Vec<PartialFraction<I>>, Error> {
        check_variable(variable, self.variables())?;
        let (ring, denominator) = (UnivariateRing { x: variable, meter }, self.denominator());
        let [whole, proper] = ring.divide(&self.numerator().clone().into(), denominator)?;
        let one = Polynomial::constant(self.variables(), Int::one());
        let mut parts = vec![PartialFraction { numerator: whole, base: one, exponent: 0 }];
        if !proper.is_zero() {
            let factored = Factored::from_powers_metered(&[(denominator, 1)], meter)?;
            for factor in factored.factors().iter().filter(|factor| factor.polynomial.degrees()[variable] > 0)
            {
                let mut summands = ring.at_pole(&proper, factor, &factored)?;
                summands.reverse();
                parts.append(&mut summands);
            }
        }
        parts.retain(|part| !part.numerator.is_zero());
        Ok(parts)
    }
}

/// The polynomials in `x` over the functions of the other variables.
struct UnivariateRing<'a> {
    x: usize,
    meter: &'a Meter<'a>,
}

impl UnivariateRing<'_> {
    /// The summands with one base, highest power first, of `numerator` over the `denominator`.
    fn at_pole<I: Integer>(
        &self,
        numerator: &RationalFunction<I>,
        factor: &Factor<I>,
        denominator: &Factored<I>,
    ) -> Result<Vec<PartialFraction<I>>, Error> {
        let (base, mut parts) = (&factor.polynomial, Vec::new());
        let mut modulus = base.pow_metered(factor.exponent.unsigned_abs(), self.meter)?;
        let content = (RationalFunction::constant(base.variables(), denominator.constant().clone()), 1);
        let others = denominator.factors().iter().filter(|&other| other != factor);
        let others = others.map(|other| (other.polynomial.clone().into(), other.exponent)).chain([content]);
        // Each other factor is inverted by itself, which keeps the remainders of Euclid's algorithm small.
        let (mut cofactor, mut inverse) = (RationalFunction::one(), RationalFunction::one());
        for (other, exponent) in others {
            inverse = self.times_power(inverse, self.inverse(&other, base)?, exponent, base)?;
            if factor.exponent > 1 {
                cofactor = self.times_power(cofactor, other, exponent, &modulus)?;
            }
        }
        let (mut left, mut tally) = (self.remainder(numerator, &modulus)?, Tally::default());
        let mut exponent = factor.exponent as u32;
        // The base `x` can have a huge exponent and few summands, so runs of zero summands are skipped.
        let is_x = base.terms().len() == 1;
        while !left.is_zero() {
            let numerator =
                self.remainder(&self.remainder(&left, base)?.mul_metered(&inverse, self.meter)?, base)?;
            let mut step = exponent;
            if exponent > 1 {
                left = left.add_metered(&-numerator.mul_metered(&cofactor, self.meter)?, self.meter)?;
                step = if is_x && !left.is_zero() {
                    left.numerator().lowest_powers()[self.x].min(exponent)
                } else {
                    1
                };
            }
            if step < exponent {
                let power = base.pow_metered(step.into(), self.meter)?;
                modulus =
                    modulus.div_exact_metered(&power, self.meter)?.expect("it is a higher power of the base");
                left = self.remainder(&self.divide(&left, &power)?[0], &modulus)?;
            } else {
                left = RationalFunction::default();
            }
            tally.add(numerator.numerator())?;
            tally.add(numerator.denominator())?;
            parts.push(PartialFraction { numerator, base: base.clone(), exponent });
            exponent -= step;
        }
        Ok(parts)
    }

    /// `product·base^exponent` modulo `modulus`.
    fn times_power<I: Integer>(
        &self,
        mut product: RationalFunction<I>,
        mut base: RationalFunction<I>,
        mut exponent: i64,
        modulus: &Polynomial<I>,
    ) -> Result<RationalFunction<I>, Error> {
        loop {
            if exponent % 2 == 1 {
                product = self.remainder(&product.mul_metered(&base, self.meter)?, modulus)?;
            }
            exponent /= 2;
            if exponent == 0 {
                return Ok(product);
            }
            base = self.remainder(&base.pow_metered(2, self.meter)?, modulus)?;
        }
    }

    /// `1/a` modulo a polynomial that shares no factor with it, by the extended Euclidean algorithm.
    fn inverse<I: Integer>(
        &self,
        a: &RationalFunction<I>,
        modulus: &Polynomial<I>,
    ) -> Result<RationalFunction<I>, Error> {
        // Each remainder is its cofactor times `a`.
        let (mut earlier, mut earlier_cofactor) = (modulus.clone().into(), RationalFunction::default());
        let (mut remainder, mut cofactor) = (self.remainder(a, modulus)?, RationalFunction::one());
        while let [(_, lead), ..] = &remainder.numerator().coefficients_in(&[self.x])[..]
            && remainder.numerator().degrees()[self.x] > 0
        {
            // Made monic, the remainders lose the factors that would otherwise pile up.
            let scale = RationalFunction::metered(remainder.denominator().clone(), lead.clone(), self.meter)?;
            (remainder, cofactor) =
                (remainder.mul_metered(&scale, self.meter)?, cofactor.mul_metered(&scale, self.meter)?);
            let [quotient, next] = self.divide(&earlier, remainder.numerator())?;
            let quotient = quotient.mul_metered(&remainder.denominator().clone().into(), self.meter)?;
            let next_cofactor =
                earlier_cofactor.add_metered(&-quotient.mul_metered(&cofactor, self.meter)?, self.meter)?;
            (earlier, earlier_cofactor, remainder, cofactor) = (remainder, cofactor, next, next_cofactor);
        }
        cofactor.div_metered(&remainder, self.meter)
    }

    fn remainder<I: Integer>(
        &self,
        dividend: &RationalFunction<I>,
        divisor: &Polynomial<I>,
    ) -> Result<RationalFunction<I>, Error> {
        let ([_, remainder], scale) = self.pseudo_divide(dividend.numerator(), divisor)?;
        RationalFunction::metered(remainder, scale, self.meter)?
            .div_metered(&dividend.denominator().clone().into(), self.meter)
    }

    /// The quotient and the remainder.
    fn divide<I: Integer>(
        &self,
        dividend: &RationalFunction<I>,
        divisor: &Polynomial<I>,
    ) -> Result<[RationalFunction<I>; 2], Error> {
        let (parts, scale) = self.pseudo_divide(dividend.numerator(), divisor)?;
        let denominator = scale.mul_metered(dividend.denominator(), self.meter)?;
        let [quotient, remainder] =
            parts.map(|part| RationalFunction::metered(part, denominator.clone(), self.meter));
        Ok([quotient?, remainder?])
    }

    /// `([q, r], scale)` with `scale·a = q·b + r`, where `scale` lacks `x` and `r` is lower in it than `b`.
    fn pseudo_divide<I: Integer>(
        &self,
        a: &Polynomial<I>,
        b: &Polynomial<I>,
    ) -> Result<([Polynomial<I>; 2], Polynomial<I>), Error> {
        let constant = |value: i32| Polynomial::constant(b.variables(), value.into());
        self.meter.tick(a.support().pass_work() + b.support().pass_work())?;
        let (a, degree) = (a.widened(b.variables()), b.degrees()[self.x]);
        let Some(gap) = a.degrees()[self.x].checked_sub(degree) else {
            return Ok(([constant(0), a.into_owned()], constant(1)));
        };
        let divisor = b.coefficients_in(&[self.x]);
        let lead = &divisor[0].1;
        if divisor.len() > 1 {
            Tally::check_pieces(f64::from(gap) / f64::from(degree - divisor[1].0[0]))?;
        }
        // With this scale every step's division by `lead` is exact.
        let scale = lead.pow_metered(if divisor.len() == 1 { 1 } else { u64::from(gap) + 1 }, self.meter)?;
        // The keys are the negated powers, so that the highest comes first.
        let mut left = ByPower::default();
        for (powers, coefficient) in a.mul_metered(&scale, self.meter)?.coefficients_in(&[self.x]) {
            *left.entry(-i64::from(powers[0])) = coefficient;
        }
        let (mut quotient, mut remainder, mut tally) = (Vec::new(), Vec::new(), Tally::default());
        while let Some((key, top)) = left.pop_lowest() {
            let Some(shift) = (-key as u32).checked_sub(degree) else {
                remainder.push((-key as u32, top));
                continue;
            };
            let multiple = top.div_exact_metered(lead, self.meter)?.expect("the dividend was scaled");
            for (powers, coefficient) in divisor[1..].iter().filter(|_| !multiple.is_zero()) {
                let later = left.entry(-i64::from(shift + powers[0]));
                self.meter.tick(later.support().pass_work())?;
                *later -= multiple.mul_metered(coefficient, self.meter)?;
            }
            tally.add(&multiple)?;
            quotient.push((shift, multiple));
        }
        Ok(([self.joined(b.variables(), &quotient), self.joined(b.variables(), &remainder)], scale))
    }

    /// The sum of each coefficient times its power of `x`.
    fn joined<I: Integer>(&self, variables: usize, powers: &[(u32, Polynomial<I>)]) -> Polynomial<I> {
        let (mut exponents, mut values) = (Vec::new(), Vec::new());
        for (power, coefficient) in powers {
            for (row, value) in coefficient.terms() {
                exponents.extend_from_slice(row);
                exponents[values.len() * variables + self.x] = *power;
                values.push(value.clone());
            }
        }
        Polynomial::from_rows(variables, exponents, values)
    }
}
