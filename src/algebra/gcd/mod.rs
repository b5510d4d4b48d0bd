//! Greatest common divisors of polynomials. Chance guides the search, and every result is proved.
//!
//! In one variable the divisor is read from the digits of an integer gcd. In several, images modulo a
//! prime bound its degree in each variable, which usually shows that there is none. Otherwise it is
//! interpolated from such images. A divisor of both polynomials that meets the bounds is the greatest.

mod degrees;
mod digits;
mod separated;

use std::borrow::Cow;

pub(crate) use degrees::USUAL_FIELD;
pub(super) use degrees::shared_degrees;
use num_traits::One;
use rand::SeedableRng;

use super::{Polynomial, are_coprime, content};
use crate::modular::Random;
use crate::{Error, Int, Integer};

/// An image in one variable holds a word for each power, so this degree takes half a gigabyte.
const MOST_IMAGE_DEGREE: u64 = 1 << 26;

/// The products that one attempt may spend in Euclid's quadratic algorithm: some ten seconds.
const MOST_EUCLID_PRODUCTS: u64 = 1 << 32;

/// An attempt fails only by a rare accident, so this many failures mean that the work is over its limit.
const GCD_ATTEMPTS: usize = 4;

/// A greatest common divisor, and what is left of each of the two polynomials.
pub(crate) struct Common<I: Integer> {
    pub(crate) divisor: Polynomial<I>,
    pub(crate) cofactors: [Polynomial<I>; 2],
}

impl<I: Integer> Polynomial<I> {
    /// The greatest common divisor over the integers, with a positive first coefficient. That of 0 and
    /// 0 is 0. The result is proved.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the degrees are so high that it would take gigabytes, or over `2^32`
    /// steps of Euclid's algorithm.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Polynomial, engines::NumBigint};
    /// let [x, y] = Polynomial::<NumBigint>::generators();
    /// assert_eq!((6 * (y.pow(2) - x.pow(2))).gcd(&(4 * (&x + &y).pow(2)))?, 2 * (x + y));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        let variables = self.variables().max(other.variables());
        Ok(Common::of(self, other)?
            .map_or_else(|| Self::constant(variables, Int::one()), |common| common.divisor))
    }

    /// The gcd of the coefficients, with the sign of the first.
    pub(crate) fn signed_content(&self) -> Int<I> {
        let content = content(self.terms().map(|(_, coefficient)| coefficient));
        if self.leads_negative() { -content } else { content }
    }

    /// The polynomial over its [`signed_content`](Self::signed_content).
    pub(crate) fn primitive(self) -> Self {
        self.split_content().1
    }

    /// The [`signed_content`](Self::signed_content), and the polynomial over it.
    pub(crate) fn split_content(mut self) -> (Int<I>, Self) {
        let content = self.signed_content();
        self.divide_exactly(&content);
        (content, self)
    }

    /// The polynomial over the greatest monomial that divides it.
    pub(crate) fn without_monomial(self) -> Self {
        match shrink(&self, &self.lowest_powers(), &vec![1; self.variables()]) {
            Cow::Borrowed(_) => self,
            Cow::Owned(shrunk) => shrunk,
        }
    }

    /// The gcd of the exponents of `x`, counted from the `lowest`.
    pub(crate) fn stride(&self, x: usize, lowest: u32) -> u32 {
        let mut stride = 0;
        for (row, _) in self.terms().take_while(|_| self.degrees()[x] > lowest) {
            stride = exponent_gcd(row[x] - lowest, stride);
            if stride == 1 {
                break;
            }
        }
        stride
    }
}

fn exponent_gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { exponent_gcd(b, a % b) }
}

impl<I: Integer> Common<I> {
    /// `None` if the divisor is 1, which is so common that it should copy nothing.
    pub(crate) fn of(a: &Polynomial<I>, b: &Polynomial<I>) -> Result<Option<Self>, Error> {
        if a.is_one() || b.is_one() {
            return Ok(None);
        }
        let variables = a.variables().max(b.variables());
        let wide = [a.widened(variables), b.widened(variables)];
        let pair = [&*wide[0], &*wide[1]];
        if a.is_zero() || b.is_zero() || pair[0] == pair[1] {
            let whole = pair[usize::from(a.is_zero())];
            let sign = if whole.leads_negative() { -1 } else { 1 };
            let cofactors =
                pair.map(|side| Polynomial::constant(variables, (sign * i64::from(!side.is_zero())).into()));
            return Ok(Some(Self { divisor: whole * sign, cofactors }));
        }

        let number =
            content(pair[0].terms().take(1).chain(pair[1].terms()).chain(pair[0].terms()).map(|term| term.1));
        let lowest = pair.map(Polynomial::lowest_powers);
        let shared: Vec<u32> = lowest[0].iter().zip(&lowest[1]).map(|(&p, &q)| p.min(q)).collect();
        let strides = strides(pair, &lowest);
        let shrunk = [0, 1].map(|side| shrink(pair[side], &lowest[side], &strides));
        let is_term = pair.iter().any(|side| side.terms().len() == 1);
        let found = if is_term { None } else { Self::of_shrunk([&shrunk[0], &shrunk[1]])? };
        if found.is_none() && number.is_one() && shared.iter().all(|&power| power == 0) {
            return Ok(None);
        }

        let Self { divisor, mut cofactors } = found.unwrap_or_else(|| Self {
            divisor: Polynomial::constant(variables, Int::one()),
            cofactors: shrunk.map(Cow::into_owned),
        });
        for (cofactor, lowest) in cofactors.iter_mut().zip(&lowest) {
            let own: Vec<u32> = lowest.iter().zip(&shared).map(|(low, shared)| low - shared).collect();
            *cofactor = stretch(std::mem::take(cofactor), &own, &strides);
            cofactor.divide_exactly(&number);
        }
        Ok(Some(Self { divisor: stretch(divisor, &shared, &strides) * number, cofactors }))
    }

    /// The primitive part of the divisor, for polynomials that no variable divides; `None` if it is 1.
    fn of_shrunk(pair: [&Polynomial<I>; 2]) -> Result<Option<Self>, Error> {
        let degree = |variable: usize| pair.map(|side| side.degrees()[variable]);
        let variables = 0..pair[0].variables();
        let mut bounds: Vec<u32> = variables.clone().map(|x| degree(x)[0].min(degree(x)[1])).collect();
        if bounds.iter().all(|&bound| bound == 0) {
            return Ok(None);
        }
        let all_degrees =
            pair.iter().flat_map(|side| side.degrees()).map(|&degree| u64::from(degree)).sum::<u64>();
        Error::check_size("a gcd", 64 * all_degrees, 64 * MOST_IMAGE_DEGREE)
            .map_err(Error::at_fixed_limit)?;
        if variables.clone().filter(|&x| degree(x) != [0, 0]).count() == 1 {
            return digits::common(pair);
        }
        let random = &mut Random::seed_from_u64(0);
        for attempt in 0..GCD_ATTEMPTS {
            let open: Vec<usize> = variables.clone().filter(|&x| bounds[x] > 0).collect();
            let degrees = shared_degrees(pair, &open, attempt, random);
            for (&x, degree) in open.iter().zip(&degrees) {
                bounds[x] = bounds[x].min(degree.unwrap_or(u32::MAX));
            }
            if bounds.iter().all(|&bound| bound == 0)
                || degrees.contains(&None) && are_coprime(pair[0], pair[1], random)
            {
                return Ok(None);
            }
            if let Some(common) = Self::with_degrees(pair, &bounds, random)? {
                return Ok(Some(common));
            }
        }
        Err(too_much_work(all_degrees))
    }

    /// The common divisor with exactly these degrees, unless there is none or luck is bad.
    fn with_degrees(
        pair: [&Polynomial<I>; 2],
        degrees: &[u32],
        random: &mut Random,
    ) -> Result<Option<Self>, Error> {
        // Of the divisor and the two cofactors, the one with the fewest possible terms is interpolated.
        let left = pair.map(|side| {
            side.degrees().iter().zip(degrees).map(|(all, shared)| all - shared).collect::<Vec<_>>()
        });
        let size = |degrees: &[u32]| degrees.iter().map(|&degree| f64::from(degree).ln_1p()).sum::<f64>();
        let side = usize::from(size(&left[1]) < size(&left[0]));
        let is_cofactor = size(&left[side]) < size(degrees);
        let target = if is_cofactor { &left[side][..] } else { degrees };
        let ordered = [pair[side], pair[1 - side]];
        let accept = |part: Polynomial<I>| {
            let divisor = if is_cofactor {
                pair[side].div_exact(&part)?.map(Polynomial::primitive)
            } else {
                Some(part)
            };
            divisor
                .filter(|divisor| divisor.degrees() == degrees)
                .map_or(Ok(None), |divisor| Self::dividing(pair, divisor))
        };
        if target.iter().all(|&degree| degree == 0) {
            return accept(Polynomial::constant(degrees.len(), Int::one()));
        }
        separated::interpolate(ordered, target, is_cofactor, random, &accept)
    }

    /// `divisor` with its cofactors, if it divides both.
    fn dividing(pair: [&Polynomial<I>; 2], divisor: Polynomial<I>) -> Result<Option<Self>, Error> {
        let Some(first) = pair[0].div_exact(&divisor)? else { return Ok(None) };
        Ok(pair[1].div_exact(&divisor)?.map(|second| Self { divisor, cofactors: [first, second] }))
    }
}

/// The refusal of a gcd whose images have this degree. Its bits count the work of Euclid's algorithm.
fn too_much_work(degree: u64) -> Error {
    let bits = degree.saturating_mul(degree).max(MOST_EUCLID_PRODUCTS + 1).saturating_mul(64);
    Error::too_large("the work of a gcd", bits, 64 * MOST_EUCLID_PRODUCTS).at_fixed_limit()
}

/// For each variable, the greatest `s` such that both are polynomials in its `s`-th power, apart from a monomial.
fn strides<I: Integer>(pair: [&Polynomial<I>; 2], lowest: &[Vec<u32>; 2]) -> Vec<u32> {
    let stride =
        |x: usize| exponent_gcd(pair[0].stride(x, lowest[0][x]), pair[1].stride(x, lowest[1][x])).max(1);
    (0..lowest[0].len()).map(stride).collect()
}

fn is_unchanged(lowest: &[u32], strides: &[u32]) -> bool {
    lowest.iter().zip(strides).all(|(&low, &stride)| low == 0 && stride == 1)
}

/// The polynomial with each exponent `lowest + e·stride` replaced by `e`.
fn shrink<'a, I: Integer>(
    polynomial: &'a Polynomial<I>,
    lowest: &[u32],
    strides: &[u32],
) -> Cow<'a, Polynomial<I>> {
    if is_unchanged(lowest, strides) {
        return Cow::Borrowed(polynomial);
    }
    Cow::Owned(polynomial.map_exponents(lowest.len(), |row, new| {
        (0..row.len()).for_each(|x| new[x] = (row[x] - lowest[x]) / strides[x])
    }))
}

/// The inverse of [`shrink`].
fn stretch<I: Integer>(polynomial: Polynomial<I>, lowest: &[u32], strides: &[u32]) -> Polynomial<I> {
    if is_unchanged(lowest, strides) {
        return polynomial;
    }
    polynomial.map_exponents(lowest.len(), |row, new| {
        (0..row.len()).for_each(|x| new[x] = lowest[x] + row[x] * strides[x])
    })
}
