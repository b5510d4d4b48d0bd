//! Masters that bring no poles of their own in the kinematics.
//!
//! A sector's true singularities are poles in every basis. A poor basis adds others, which are often long
//! polynomials, and those then enter every coefficient of every master below. So the poles of a random sum of
//! integrals are counted along one line in the kinematics, and masters are exchanged while that count falls.

use ratlift::Error;
use ratlift::finite_field::{PrimeField, Residue, Samples, Workspace};

use super::coefficients::{Coefficients, Exchange, Table, dot, exchange};
use super::cut_matrix::Point;

/// The points on the line at first, and at most.
const FIRST_POINTS: usize = 16;
const MOST_POINTS: usize = 256;

/// A sector is left as it is once its points, times the entries of its matrix, pass this. That is about a second.
const MOST_ENTRIES: usize = 1 << 23;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Poles {
    /// Each pole counts one more than its order.
    weight: usize,
    distinct: usize,
}

#[derive(Clone)]
struct Line<'a> {
    field: &'a PrimeField,
    samples: &'a Samples,
    /// At each point. The last tested integral is the random sum of the others.
    tables: Vec<Table>,
    /// The weight of each master in the one function whose poles are counted.
    weights: &'a [Residue],
    exchanges: Vec<Exchange>,
}

impl Line<'_> {
    /// The poles that there would be after one more exchange, if any. `None` if that is no basis, or the points
    /// are too few.
    fn poles(&self, pair: Option<Exchange>) -> Option<Poles> {
        let value = |table: &Table| {
            let (master, integral) = pair.map_or((0, 0), |[master, integral]| (master, integral));
            let mut small: Table = table.iter().map(|row| vec![row[integral], row[row.len() - 1]]).collect();
            if pair.is_some() {
                (!small[master][0].is_zero()).then(|| exchange(&mut small, [master, 0], self.field))?;
            }
            Some(dot(self.field, self.weights, small.iter().map(|row| row[1])))
        };
        let [_, below] =
            self.samples.fraction(&self.tables.iter().map(value).collect::<Option<Vec<_>>>()?)?;
        let distinct = below.distinct_roots(self.field);
        Some(Poles { weight: distinct + below.degree(), distinct })
    }

    fn exchange(&mut self, pair: Exchange) {
        self.tables.iter_mut().for_each(|table| exchange(table, pair, self.field));
        self.exchanges.push(pair);
    }

    /// Takes the best exchange for one of the first `candidates` while that lowers the count, which it returns.
    fn descend(&mut self, candidates: usize, work: &mut Workspace) -> Result<Poles, Error> {
        let (mut poles, masters) = (
            self.poles(None).unwrap_or(Poles { weight: usize::MAX, distinct: usize::MAX }),
            self.weights.len(),
        );
        loop {
            work.proceed((8 * masters * candidates * self.tables.len().pow(2)) as u64)?;
            // The simplest master stays.
            let pairs =
                (0..candidates).flat_map(|integral| (1..masters).rev().map(move |master| [master, integral]));
            let best =
                pairs.filter_map(|pair| Some((self.poles(Some(pair))?, pair))).min_by_key(|choice| choice.0);
            let Some((fewer, pair)) = best.filter(|choice| choice.0 < poles) else { return Ok(poles) };
            poles = fewer;
            self.exchange(pair);
        }
    }

    /// Makes the first independent ones of these `integrals` the masters, as far as they go.
    fn prefer(&mut self, integrals: &[usize]) {
        let mut open: Vec<usize> = (0..self.weights.len()).collect();
        for &integral in integrals {
            if let Some(place) = open.iter().position(|&master| !self.tables[0][master][integral].is_zero()) {
                self.exchange([open.remove(place), integral]);
            }
        }
    }
}

/// `exchanges` and further ones, if those lower the count of poles. New masters are among the first `candidates`
/// of the tested integrals, of which the `dotted` ones have no numerator.
pub(super) fn fewer_poles(
    coefficients: &Coefficients,
    exchanges: &[Exchange],
    (candidates, dotted): (usize, &[usize]),
    work: &mut Workspace,
) -> Result<Option<Vec<Exchange>>, Error> {
    if coefficients.masters.len() < 2 {
        return Ok(None);
    }
    let (scalars, field) = (coefficients.scalars, coefficients.scalars.field());
    let most = MOST_POINTS.min(MOST_ENTRIES / coefficients.matrix.entries());
    let samples = &Samples::new(field, MOST_POINTS, work);
    let [weights, sum] = [&coefficients.masters, &coefficients.tested]
        .map(|all| Vec::from_iter(all.iter().map(|_| work.random_unit(field))));
    let mut line =
        Line { field, samples, tables: Vec::new(), weights: &weights, exchanges: exchanges.to_vec() };
    // Another basis may have higher degrees, so the points grow once more after they have been enough.
    let mut first = None;
    while first.is_none() {
        let known = line.tables.len();
        first = (known > 0).then(|| line.poles(None)).flatten();
        if first.is_none() && known >= most {
            return Ok(None);
        }
        for index in known..(known + known / 3).max(FIRST_POINTS).min(most.max(known)) {
            let mut table =
                coefficients.table(Point::Listed(&scalars.on_line(samples.point(index))), exchanges, work)?;
            table.iter_mut().for_each(|row| row.push(dot(field, &sum, row.iter().copied())));
            line.tables.push(table);
        }
    }
    // One exchange at a time may not get from numerators to dots, or from one set of dots to the best. So the
    // search also starts from each run of dotted integrals, after the corner.
    let mut starts = vec![line.clone(); dotted.len().max(1)];
    for (shift, start) in starts.iter_mut().enumerate().skip(1) {
        start.prefer(&[&dotted[..1], &dotted[shift..], &dotted[1..shift]].concat());
    }
    let mut ends = Vec::new();
    for mut start in starts {
        ends.push((start.descend(candidates, work)?, start.exchanges));
    }
    // Lower orders alone are no reason to leave the simplest masters.
    let is_better = |end: &(Poles, _)| first.is_some_and(|first| end.0.distinct < first.distinct);
    let best = ends.into_iter().filter(is_better).min_by_key(|end| end.0);
    Ok(best.map(|end| end.1))
}
