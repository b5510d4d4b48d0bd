//! From outputs as they were found to an answer in the form that was asked for.

use rustc_hash::FxHashMap;

use super::known::{Known, Listed};
use crate::forms::{Factored, PartialFraction};
use crate::options::Form;
use crate::tape::Monomial;
use crate::text::Answer;
use crate::workers::Workers;
use crate::{Error, Int, Integer, Options, Polynomial, RationalFunction};

/// Giving one term its form costs about as much as arithmetic on so many bits.
const FORMED_TERM_BITS: u64 = 1 << 10;

/// One summand of an output: a value, and what it multiplies.
struct Summand<I: Integer> {
    monomial: Monomial,
    value: Known<I>,
    /// The same value, if it is one of some partial fractions.
    fraction: Option<PartialFraction<I>>,
}

impl<I: Integer> Answer<I> {
    /// This answer in the form that `options` ask for, with [`Options::factor`] and the like. One that has a
    /// form already stays as it is.
    ///
    /// A job on a text does that by itself, and often at far less cost. This is for other black boxes.
    ///
    /// # Errors
    /// [`Error::Invalid`] if an option names no variable or if two name the same, and [`Error::TooLarge`]
    /// if the parts would take several gigabytes.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Answer, Format};
    /// use ratlift::{Int, Options, engines::NumBigint, recover};
    ///
    /// let answer = Answer::new(["t"], recover(1, |point: &[Int<NumBigint>]| point[0].pow(2) - 1)?)?;
    /// let answer = answer.in_form(&Options::new().factor(true))?;
    /// assert_eq!(answer.display(Format::Plain)?.to_string(), "(t - 1)*(t + 1)");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn in_form(mut self, options: &Options) -> Result<Self, Error> {
        if self.is_formed || options.form.is_plain() {
            return Ok(self);
        }
        let options = options.aimed_at(self.variables(), &self.origin, |name| self.has_unknown(name))?;
        let values = self.take_functions().into_iter().map(Known::Whole).collect();
        self.filled(Listed { values, probes: 0, probe_bits: 0 }, &options)
    }

    /// This answer, which has no functions yet, with `results` in the form of the goal of `options`.
    pub(super) fn filled(mut self, results: Listed<I>, options: &Options) -> Result<Self, Error> {
        let (goal, workers, variables) =
            (&options.goal, Workers::new(options.threads), self.variables().len());
        let Listed { mut values, probes, probe_bits } = results;
        let mut fractions = Vec::new();
        if goal.has_parts() {
            let bits = cost_of(&values);
            let sums = workers.map(std::mem::take(&mut values), bits, |value| summands(value, goal));
            let mut sums = sums.into_iter().collect::<Result<Vec<_>, _>>()?;
            let monomials = sums
                .iter_mut()
                .map(|sum| sum.iter_mut().map(|part| std::mem::take(&mut part.monomial)).collect());
            let mut zeros = self.split(monomials, &goal.collected).into_iter().peekable();
            let zero = Known::from(RationalFunction::constant(variables, Int::from(0)));
            let mut parts = sums.into_iter().flatten().map(|part| (part.value, part.fraction));
            while let Some((value, fraction)) =
                zeros.next_if_eq(&values.len()).map(|_| (zero.clone(), None)).or_else(|| parts.next())
            {
                values.push(value);
                fractions.push(fraction);
            }
        }
        self.is_formed = !goal.is_plain();
        if goal.is_factored {
            fractions.resize(values.len(), None);
            self.append(Vec::new(), probes, probe_bits);
            self.set_factored(factor_all(&values, &fractions, variables, &workers)?);
        } else {
            self.append(values.into_iter().map(Known::into_function).collect(), probes, probe_bits);
            self.set_fractions(fractions);
        }
        Ok(self)
    }
}

fn cost_of<I: Integer>(values: &[Known<I>]) -> u64 {
    FORMED_TERM_BITS * values.iter().map(Known::terms).sum::<usize>() as u64
}

/// The summands of `value` in the order in which they are written. Zero has none.
fn summands<I: Integer>(value: Known<I>, goal: &Form<usize>) -> Result<Vec<Summand<I>>, Error> {
    let (mut pending, mut parts) = (vec![(Monomial::new(), value)], Vec::new());
    while let Some((monomial, value)) = pending.pop() {
        let times = |further: Monomial| [&monomial[..], &further].concat();
        let further = match &value {
            Known::Parts(inner) => Some(inner.to_vec()),
            Known::Whole(function) if function.is_zero() => continue,
            Known::Whole(function) => further_parts(function, goal)?,
            Known::Product(_) => None,
        };
        match further {
            Some(further) => pending.extend(further.into_iter().map(|(inner, part)| (times(inner), part))),
            None => parts.push((monomial, value)),
        }
    }
    let power_in =
        |monomial: &Monomial, x| monomial.iter().find(|power| power.0 == x).map_or(0, |power| power.1);
    parts.retain(|(monomial, _)| goal.series.is_none_or(|(x, order)| power_in(monomial, x) <= order));
    sort(&mut parts, goal);

    let mut summands = Vec::new();
    for (monomial, value) in parts {
        match (goal.apart, &value) {
            (Some(variable), Known::Whole(function)) => {
                for fraction in function.apart(variable)? {
                    // Where it is to be factored, its pieces serve better than the whole.
                    let value =
                        if goal.is_factored { fraction.numerator.clone() } else { fraction.expand()? };
                    summands.push(Summand {
                        monomial: monomial.clone(),
                        value: value.into(),
                        fraction: Some(fraction),
                    });
                }
            }
            _ => summands.push(Summand { monomial, value, fraction: None }),
        }
    }
    Ok(summands)
}

/// A sum of coefficients, each with what it multiplies.
type Coefficients<I> = Vec<(Monomial, Known<I>)>;

/// The series of `function`, or else its collected coefficients. `None` if it has neither to give.
fn further_parts<I: Integer>(
    function: &RationalFunction<I>,
    goal: &Form<usize>,
) -> Result<Option<Coefficients<I>>, Error> {
    let occurs =
        |&x: &usize| function.numerator().degrees()[x] > 0 || function.denominator().degrees()[x] > 0;
    let (variables, parts) = match goal.series.filter(|(x, _)| occurs(x)) {
        Some((x, order)) => (vec![x], function.series(x, order)?),
        None => {
            let occurring: Vec<usize> = goal.collected.iter().copied().filter(occurs).collect();
            if occurring.is_empty() || is_sum_in(function.denominator(), &occurring) {
                return Ok(None);
            }
            let parts = function.collect(&occurring)?.numerator;
            (occurring, parts)
        }
    };
    let monomial =
        |powers: Vec<i64>| variables.iter().copied().zip(powers).filter(|power| power.1 != 0).collect();
    Ok(Some(parts.into_iter().map(|part| (monomial(part.powers), part.coefficient.into())).collect()))
}

/// Whether the terms of `polynomial` differ in their powers of `variables`.
pub(super) fn is_sum_in<I: Integer>(polynomial: &Polynomial<I>, variables: &[usize]) -> bool {
    let lowest = polynomial.lowest_powers();
    variables.iter().any(|&x| lowest[x] < polynomial.degrees()[x])
}

/// Collected powers descend, with the variables in the order of the list. Among equals, the series ascends.
fn sort<I: Integer>(parts: &mut [(Monomial, Known<I>)], goal: &Form<usize>) {
    if parts.is_empty() {
        return;
    }
    let ranks: FxHashMap<usize, i64> = goal.collected.iter().copied().zip(0..).collect();
    for (monomial, _) in parts.iter_mut() {
        monomial.sort_by_key(|power| ranks.get(&power.0).copied().unwrap_or(i64::MAX));
    }
    parts.sort_by_cached_key(|(monomial, _)| {
        let (mut key, mut series_power) = (Vec::new(), 0);
        for &(variable, power) in monomial {
            // A positive power comes before a missing one, and a negative power after it.
            match ranks.get(&variable) {
                Some(&rank) if power > 0 => key.push((-1, rank, -power)),
                Some(&rank) => key.push((1, -rank, -power)),
                None => series_power = power,
            }
        }
        key.push((0, 0, series_power));
        key
    });
}

/// Each of `values`, over the pole of its partial fraction if it is one, as irreducible factors.
fn factor_all<I: Integer>(
    values: &[Known<I>],
    fractions: &[Option<PartialFraction<I>>],
    variables: usize,
    workers: &Workers,
) -> Result<Vec<Factored<I>>, Error> {
    let factor = |(value, fraction): (&Known<I>, &Option<PartialFraction<I>>)| {
        let numbers = match value {
            Known::Product(product) => {
                [product.constant.numerator().clone(), product.constant.denominator().clone()]
            }
            _ => [Int::from(1), Int::from(1)],
        };
        let [above, below] = numbers.map(|number| Polynomial::constant(variables, number));
        let pole = fraction.iter().map(|fraction| (&fraction.base, -i64::from(fraction.exponent)));
        Factored::from_powers(value.powers().into_iter().chain(pole).chain([(&above, 1), (&below, -1)]))
    };
    workers.map(values.iter().zip(fractions).collect(), cost_of(values), factor).into_iter().collect()
}
