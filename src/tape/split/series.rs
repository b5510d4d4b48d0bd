//! A tape run on Laurent series in one variable.
//!
//! Each series knows up to which power it is right, so no result rests on a guess. A first run at one point
//! shows where each step's series starts. From that, a pass backwards finds how much of each is needed.

use super::{Coefficients, HIGHEST_SPLIT_POWER};
use crate::tape::steps::Step;
use crate::tape::{Arithmetic, AtPoint, Tape};

/// The first run keeps this many powers of each step, and then twice as many while a step loses them all.
const FIRST_SERIES_WIDTH: i64 = 4;

/// With longer series, the whole function and one long division cost less.
const MOST_SERIES_WIDTH: i64 = 64;

/// The end of a series that is right to every power.
const ENDLESS: i64 = 1 << 60;

/// `x^start·(c₀ + c₁·x + …) + O(x^end)`. Neither the first nor the last coefficient is zero. If there is
/// none, `start` is `end`.
struct Series<V> {
    start: i64,
    end: i64,
    coefficients: Vec<V>,
}

/// For each step, the power below which it is needed, for outputs up to the power `order`.
pub(super) fn plan(tape: &Tape, kept: &[usize], order: i64, at: &mut AtPoint) -> Option<Vec<i64>> {
    let mut widths =
        (0..).map(|round| FIRST_SERIES_WIDTH << round).take_while(|&width| width <= MOST_SERIES_WIDTH);
    let values = widths.find_map(|width| run(tape, kept, at, |_, start| start + width, true))?;
    let start = |step: usize| values[step].start;
    // That a series starts no earlier is always needed, since the ends of products rest on it.
    let mut ends: Vec<i64> = values.iter().map(|series| series.start).collect();
    let raise = |end: &mut i64, least: i64| *end = least.max(*end);
    tape.outputs.iter().for_each(|output| raise(&mut ends[output.step()], order + 1));
    for (index, &step) in tape.steps.iter().enumerate().rev() {
        let end = ends[index];
        if let Step::Inverse(operand) = step {
            let width = (end - start(index)).max(1);
            raise(&mut ends[operand.step()], start(operand.step()) + width);
        }
        for [a, b] in tape.terms_of(step) {
            raise(&mut ends[a.step()], end - start(b.step()));
            raise(&mut ends[b.step()], end - start(a.step()));
        }
    }
    ends.iter().zip(&values).all(|(end, series)| end - series.start <= MOST_SERIES_WIDTH).then_some(ends)
}

/// The coefficients up to the power `order` of the one variable that is not `kept`. `None` if the planned
/// `ends` do not suffice for them.
pub(super) fn coefficients<A: Arithmetic>(
    tape: &Tape,
    kept: &[usize],
    order: i64,
    ends: &[i64],
    numbers: &mut A,
) -> Option<Coefficients<A::Value>> {
    let variable = tape.steps.iter().find_map(|step| match *step {
        Step::Variable(variable) => kept.binary_search(&(variable as usize)).err().map(|_| variable as usize),
        _ => None,
    })?;
    let (values, mut found) = (run(tape, kept, numbers, |step, _| ends[step], false)?, Vec::new());
    for (index, output) in tape.outputs.iter().enumerate() {
        let series = Some(&values[output.step()]).filter(|series| series.end > order)?;
        for (power, &value) in (series.start..=order).zip(&series.coefficients) {
            let monomial = if power == 0 { Vec::new() } else { vec![(variable, power)] };
            let value = if output.is_negative() { numbers.negate(value) } else { value };
            found.extend((!numbers.is_zero(value)).then_some(((index, monomial), value)));
        }
    }
    found.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Some(found)
}

/// The series of every step, up to the end that `limit` gives for its index and its lowest possible start.
/// `None` if that takes too long, or if no coefficient is left of a divisor, or of any step that
/// `must_show` one.
fn run<A: Arithmetic>(
    tape: &Tape,
    kept: &[usize],
    numbers: &mut A,
    limit: impl Fn(usize, i64) -> i64,
    must_show: bool,
) -> Option<Vec<Series<A::Value>>> {
    let (mut values, mut budget) = (Vec::with_capacity(tape.steps.len()), tape.split_budget());
    for (index, &step) in tape.steps.iter().enumerate() {
        let monomial = |start, coefficient| Series { start, end: ENDLESS, coefficients: vec![coefficient] };
        let mut series = match step {
            Step::Word(word) => monomial(0, numbers.word(word)),
            Step::Variable(variable) => match kept.binary_search(&(variable as usize)) {
                Ok(place) => monomial(0, numbers.variable(place)),
                Err(_) => monomial(1, numbers.one()),
            },
            Step::Inverse(operand) => {
                let divisor: &Series<_> = &values[operand.step()];
                inverse(divisor, limit(index, -divisor.start), numbers, &mut budget)?
            }
            Step::Sum(..) => {
                let terms = tape.terms_of(step).iter();
                let terms = terms.map(|[a, b]| (a.is_negative(), &values[a.step()], &values[b.step()]));
                sum(terms, |start| limit(index, start), numbers, &mut budget)?
            }
        };
        let zeros = series.coefficients.iter().take_while(|&&value| numbers.is_zero(value)).count();
        series.coefficients.drain(..zeros);
        while series.coefficients.pop_if(|value| numbers.is_zero(*value)).is_some() {}
        let is_blank = series.coefficients.is_empty();
        series.start = if is_blank { series.end } else { series.start + zeros as i64 };
        // Step 0 is the number 0, which no other step uses.
        if index > 0 && (is_blank && must_show || series.start.abs() >= HIGHEST_SPLIT_POWER) {
            return None;
        }
        values.push(series);
    }
    Some(values)
}

/// The sum of some products, each with whether it is subtracted.
fn sum<'a, A: Arithmetic<Value: 'a>>(
    terms: impl Iterator<Item = (bool, &'a Series<A::Value>, &'a Series<A::Value>)> + Clone,
    limit: impl Fn(i64) -> i64,
    numbers: &mut A,
    budget: &mut usize,
) -> Option<Series<A::Value>> {
    let (mut start, mut end, mut past_last) = (ENDLESS, ENDLESS, -ENDLESS);
    for (_, a, b) in terms.clone() {
        start = start.min(a.start + b.start);
        end = end.min(a.end + b.start).min(b.end + a.start);
        past_last =
            past_last.max(a.start + b.start + (a.coefficients.len() + b.coefficients.len()) as i64 - 1);
    }
    let end = end.min(limit(start)).max(start);
    let length = (end.min(past_last) - start).max(0) as usize;
    *budget = budget.checked_sub(length)?;
    let mut coefficients = vec![A::Value::default(); length];
    for (is_negative, a, b) in terms {
        for (place, &x) in ((a.start + b.start - start) as usize..length).zip(&a.coefficients) {
            let x = if is_negative { numbers.negate(x) } else { x };
            *budget = budget.checked_sub(b.coefficients.len().min(length - place))?;
            for (sum, &y) in coefficients[place..].iter_mut().zip(&b.coefficients) {
                *sum = numbers.mul_add(*sum, x, y);
            }
        }
    }
    coefficients.iter_mut().for_each(|value| *value = numbers.settle(*value));
    Some(Series { start, end, coefficients })
}

/// `1/divisor` below the power `limit`, by long division.
fn inverse<A: Arithmetic>(
    divisor: &Series<A::Value>,
    limit: i64,
    numbers: &mut A,
    budget: &mut usize,
) -> Option<Series<A::Value>> {
    let (&lead, rest) = divisor.coefficients.split_first()?;
    let (start, first) = (-divisor.start, numbers.invert(lead)?);
    let width = (divisor.end - divisor.start).min(limit - start).max(1);
    let (mut coefficients, scale) = (vec![first], numbers.negate(first));
    while !rest.is_empty() && (coefficients.len() as i64) < width {
        *budget = budget.checked_sub(rest.len().min(coefficients.len()) + 1)?;
        let products = rest.iter().zip(coefficients.iter().rev());
        let sum = products.fold(A::Value::default(), |sum, (&a, &b)| numbers.mul_add(sum, a, b));
        coefficients.push(numbers.mul(sum, scale));
    }
    Some(Series { start, end: start + width, coefficients })
}
