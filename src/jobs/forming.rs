//! From outputs as they were found to an answer in the form that was asked for.

use rustc_hash::FxHashMap;

use super::known::{Known, Listed};
use crate::forms::{Factored, PartialFraction};
use crate::options::Form;
use crate::tape::Monomial;
use crate::text::{Answer, Format};
use crate::workers::Workers;
use crate::{Error, Int, Integer, Options, Polynomial, RationalFunction, Recovered};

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
            // A factor keeps its usual order of terms, in which the first is positive.
            let leading = goal.collected.iter().copied().chain(goal.apart.filter(|_| !goal.is_factored));
            let mut zeros = self.split(monomials, leading.collect()).into_iter().peekable();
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

impl<I: Integer> RationalFunction<I> {
    /// As [`display_quoting`](Self::display_quoting), in the form that `options` ask for.
    ///
    /// # Errors
    /// As there, and as [`Answer::in_form`].
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Options, RationalFunction, engines::NumBigint, text::Format};
    /// let (h, options) = (RationalFunction::<NumBigint>::parse("1/(s + s^2)", &["s"])?, Options::new().apart("s"));
    /// assert_eq!(h.display_in_form(Format::Plain, &["s"], &[], &options)?, "1/s - 1/(s + 1)");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn display_in_form<S: AsRef<str>>(
        &self,
        format: Format,
        names: &[S],
        quoted: &[S],
        options: &Options,
    ) -> Result<String, Error> {
        let answer =
            Answer::new(names, Recovered { functions: vec![self.clone()], probes: 0, probe_bits: 0 })?;
        Ok(answer.quoting(quoted).in_form(options)?.written(format, true)?.to_string())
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
                    let fraction = upright(fraction, variable);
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

/// `fraction` with its pole as `x − a` and not `a − x`, however the variables are ordered.
fn upright<I: Integer>(mut fraction: PartialFraction<I>, x: usize) -> PartialFraction<I> {
    let degree = fraction.base.degrees()[x];
    if fraction.base.terms().find(|term| term.0[x] == degree).is_some_and(|term| term.1.is_negative()) {
        fraction.base = -fraction.base;
        if fraction.exponent % 2 == 1 {
            fraction.numerator = -fraction.numerator;
        }
    }
    fraction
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
    // The entries of a matrix share most of their denominators, so each polynomial is factored once.
    let (mut distinct, mut places, mut products) = (Vec::new(), FxHashMap::default(), Vec::new());
    for (value, fraction) in values.iter().zip(fractions) {
        let pole = fraction.iter().map(|fraction| (&fraction.base, -i64::from(fraction.exponent)));
        let powers = value.powers().into_iter().chain(pole).map(|(base, exponent)| {
            let place = *places.entry(base).or_insert_with(|| {
                distinct.push(base);
                distinct.len() - 1
            });
            (place, exponent)
        });
        products.push(powers.collect::<Vec<_>>());
    }
    let factored = workers.map(distinct, cost_of(values), |base| Factored::of(&base.widened(variables)));
    let factored = factored.into_iter().collect::<Result<Vec<_>, _>>()?;
    let join = |(value, powers): (&Known<I>, Vec<(usize, i64)>)| {
        let mut numbers = Vec::new();
        if let Known::Product(product) = value {
            for (number, exponent) in
                [(product.constant.numerator(), 1), (product.constant.denominator(), -1)]
            {
                numbers.push((Factored::of(&Polynomial::constant(variables, number.clone()))?, exponent));
            }
        }
        let powers = powers.into_iter().map(|(place, exponent)| (&factored[place], exponent));
        Factored::product(
            variables,
            powers.chain(numbers.iter().map(|(number, exponent)| (number, *exponent))),
        )
    };
    values.iter().zip(products).map(join).collect()
}
