//! Greatest common divisors of polynomials. Chance guides the search, and every result is proved.
//!
//! In one variable the heuristic gcd reads the divisor from the digits of an integer gcd. In several,
//! images modulo a prime bound its degree in each variable, which usually shows that there is none.
//! Otherwise Ben-Or/Tiwari interpolation finds it from such images. A divisor of both polynomials that
//! meets the bounds is the greatest.

mod deflation;
mod degrees;
mod digits;
mod separated;

use std::borrow::Cow;

use deflation::{Deflation, deflate, inflate};
pub(crate) use degrees::USUAL_FIELD;
pub(super) use degrees::shared_degrees;
use num_traits::One;
use rand::SeedableRng;

use super::content::{content, content_metered};
use super::{AnyPolynomial, Polynomial, Support, are_coprime_metered};
use crate::meter::Meter;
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
        self.gcd_metered(other, &Meter::unwatched())
    }

    /// As [`gcd`](Self::gcd), but it can be cancelled.
    pub(crate) fn gcd_metered(&self, other: &Self, meter: &Meter) -> Result<Self, Error> {
        let variables = self.variables().max(other.variables());
        Ok(Common::metered(self, other, meter)?
            .map_or_else(|| Self::constant(variables, Int::one()), |common| common.divisor))
    }

    /// The gcd of the coefficients, with the sign of the first.
    pub(crate) fn signed_content(&self) -> Int<I> {
        let content = content(self.coefficients().iter());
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
        match deflate(&self, &self.lowest_powers(), &vec![1; self.variables()]) {
            Cow::Borrowed(_) => self,
            Cow::Owned(deflated) => deflated,
        }
    }
}

impl<I: Integer> Common<I> {
    /// `None` if the divisor is 1, which is so common that it should copy nothing.
    pub(crate) fn of(a: &Polynomial<I>, b: &Polynomial<I>) -> Result<Option<Self>, Error> {
        Self::metered(a, b, &Meter::unwatched())
    }

    /// As [`of`](Self::of), but it can be cancelled.
    pub(crate) fn metered(
        a: &Polynomial<I>,
        b: &Polynomial<I>,
        meter: &Meter,
    ) -> Result<Option<Self>, Error> {
        if a.is_one() || b.is_one() {
            return Ok(None);
        }
        let variables = a.variables().max(b.variables());
        let wide = [a.widened(variables), b.widened(variables)];
        let pair = [&*wide[0], &*wide[1]];
        meter.tick(pair[0].support().pass_work() + pair[1].support().pass_work())?;
        if a.is_zero() || b.is_zero() || pair[0] == pair[1] {
            let whole = pair[usize::from(a.is_zero())];
            let sign = if whole.leads_negative() { -1 } else { 1 };
            let cofactors =
                pair.map(|side| Polynomial::constant(variables, (sign * i64::from(!side.is_zero())).into()));
            return Ok(Some(Self { divisor: whole * sign, cofactors }));
        }

        let [f, g] = [pair[0].coefficients(), pair[1].coefficients()];
        let number = content_metered(&mut f[..1].iter().chain(g).chain(f), meter)?;
        let deflation = Deflation::new([pair[0].support(), pair[1].support()]);
        let Deflation { lowest, shared, strides } = &deflation;
        let deflated = [deflate(pair[0], &lowest[0], strides), deflate(pair[1], &lowest[1], strides)];
        let is_term = f.len() == 1 || g.len() == 1;
        let found = if is_term { None } else { Self::of_deflated([&deflated[0], &deflated[1]], meter)? };
        if found.is_none() && number.is_one() && shared.iter().all(|&power| power == 0) {
            return Ok(None);
        }

        let Self { divisor, mut cofactors } = found.unwrap_or_else(|| Self {
            divisor: Polynomial::constant(variables, Int::one()),
            cofactors: deflated.map(Cow::into_owned),
        });
        for (side, cofactor) in cofactors.iter_mut().enumerate() {
            *cofactor = inflate(std::mem::take(cofactor), &deflation.unshared(side), strides);
            cofactor.divide_exactly(&number);
        }
        Ok(Some(Self { divisor: inflate(divisor, shared, strides) * number, cofactors }))
    }

    /// The primitive part of the divisor, for polynomials that no variable divides; `None` if it is 1.
    fn of_deflated(pair: [&Polynomial<I>; 2], meter: &Meter) -> Result<Option<Self>, Error> {
        let [f, g] = [pair[0].support(), pair[1].support()];
        let Some(mut bounds) = first_bounds(f, g)? else { return Ok(None) };
        if f.degrees.iter().zip(g.degrees).filter(|&(&p, &q)| p > 0 || q > 0).count() == 1 {
            return digits::common(pair, meter);
        }
        let random = &mut Random::seed_from_u64(0);
        for attempt in 0..GCD_ATTEMPTS {
            let are_tight = tighten([pair[0], pair[1]], &mut bounds, attempt, random, meter)?;
            if bounds.iter().all(|&bound| bound == 0)
                || !are_tight && are_coprime_metered(pair[0], pair[1], random, meter)?
            {
                return Ok(None);
            }
            if let Some(common) = Self::with_degrees(pair, &bounds, random, meter)? {
                return Ok(Some(common));
            }
        }
        Err(too_much_work(f.degree_sum() + g.degree_sum()))
    }

    /// The common divisor with exactly these degrees, unless there is none or luck is bad.
    fn with_degrees(
        pair: [&Polynomial<I>; 2],
        degrees: &[u32],
        random: &mut Random,
        meter: &Meter,
    ) -> Result<Option<Self>, Error> {
        let (side, cofactor) = smallest_part([pair[0].degrees(), pair[1].degrees()], degrees);
        let (is_cofactor, target) = (cofactor.is_some(), cofactor.as_deref().unwrap_or(degrees));
        let accept = |mut part: Polynomial<I>| {
            if is_cofactor {
                let Some(divisor) = pair[side].div_exact_metered(&part, meter)? else { return Ok(None) };
                part = divisor.primitive();
            }
            if part.degrees() == degrees { Self::dividing(pair, part, meter) } else { Ok(None) }
        };
        if target.iter().all(|&degree| degree == 0) {
            return accept(Polynomial::constant(degrees.len(), Int::one()));
        }
        separated::interpolate([pair[side], pair[1 - side]], target, is_cofactor, random, &accept, meter)
    }

    /// `divisor` with its cofactors, if it divides both.
    fn dividing(
        pair: [&Polynomial<I>; 2],
        divisor: Polynomial<I>,
        meter: &Meter,
    ) -> Result<Option<Self>, Error> {
        let Some(first) = pair[0].div_exact_metered(&divisor, meter)? else { return Ok(None) };
        Ok(pair[1]
            .div_exact_metered(&divisor, meter)?
            .map(|second| Self { divisor, cofactors: [first, second] }))
    }
}

/// The refusal of a gcd whose images have this degree. Its bits count the work of Euclid's algorithm.
fn too_much_work(degree: u64) -> Error {
    let bits = degree.saturating_mul(degree).max(MOST_EUCLID_PRODUCTS + 1).saturating_mul(64);
    Error::too_large("the work of a gcd", bits, 64 * MOST_EUCLID_PRODUCTS).at_fixed_limit()
}

/// Bounds on the degrees of a common factor, or `None` if all are 0. Fails if images would be too large.
fn first_bounds(f: Support, g: Support) -> Result<Option<Vec<u32>>, Error> {
    let bounds: Vec<u32> = f.degrees.iter().zip(g.degrees).map(|(&p, &q)| p.min(q)).collect();
    if bounds.iter().all(|&bound| bound == 0) {
        return Ok(None);
    }
    Error::check_size("a gcd", 64 * (f.degree_sum() + g.degree_sum()), 64 * MOST_IMAGE_DEGREE)
        .map_err(Error::at_fixed_limit)?;
    Ok(Some(bounds))
}

/// Lowers the `bounds` by images at one more point, and returns whether each variable's image gave one.
fn tighten(
    pair: [&dyn AnyPolynomial; 2],
    bounds: &mut [u32],
    attempt: usize,
    random: &mut Random,
    meter: &Meter,
) -> Result<bool, Error> {
    let open: Vec<usize> = (0..bounds.len()).filter(|&x| bounds[x] > 0).collect();
    let degrees = shared_degrees(pair, &open, attempt, random, meter)?;
    for (&x, degree) in open.iter().zip(&degrees) {
        bounds[x] = bounds[x].min(degree.unwrap_or(u32::MAX));
    }
    Ok(!degrees.contains(&None))
}

/// Of a divisor with these `degrees` and its two cofactors, the one with the fewest possible terms is
/// interpolated. Returns the side with the smaller cofactor, and that cofactor's degrees if it is the one.
fn smallest_part(pair: [&[u32]; 2], degrees: &[u32]) -> (usize, Option<Vec<u32>>) {
    let [a, b] =
        pair.map(|side| side.iter().zip(degrees).map(|(all, shared)| all - shared).collect::<Vec<_>>());
    let size = |degrees: &[u32]| degrees.iter().map(|&degree| f64::from(degree).ln_1p()).sum::<f64>();
    let (side, cofactor) = if size(&b) < size(&a) { (1, b) } else { (0, a) };
    (side, Some(cofactor).filter(|cofactor| size(cofactor) < size(degrees)))
}
