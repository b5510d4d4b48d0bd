//! A linear system of any shape, of which some unknowns are wanted.

use super::job::{Job, recovered};
use super::tables::Reduced;
use crate::linear::{Matrix, Solver};
use crate::probe::Cost;
use crate::problem::Entry;
use crate::{Error, Integer, Options, RationalFunction, Recovered};

/// The system `A·x = b`, which may be redundant, rectangular or underdetermined.
///
/// Earlier unknowns are eliminated first, so later ones stay free. Only what the wanted unknowns need is
/// computed.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Error, Options, engines::NumBigint, jobs::System, text::Reader};
///
/// // x·u + v = 1, twice over.
/// let system = System::new(Reader::new().read("{{x, 1, 1}, {2*x, 2, 2}}")?.matrix()?, 2);
/// let solution = system.solve::<NumBigint>(&Options::new())?;
/// let parts: Vec<_> = solution.rules()[0].parts().map(|(column, f)| (column, f.to_string())).collect();
/// assert_eq!(parts, [(1, "-1/x".to_owned()), (2, "1/x".to_owned())]);
/// assert_eq!(system.free([0]).solve::<NumBigint>(&Options::new())?.rules()[0].unknown(), 1);
///
/// let conflicting = System::new(Reader::new().read("{{x, 1}, {x, 2}}")?.matrix()?, 1);
/// assert!(matches!(conflicting.solve::<NumBigint>(&Options::new()), Err(Error::Inconsistent { .. })));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct System {
    matrix: Matrix,
    unknowns: usize,
    wanted: Option<Vec<usize>>,
    free: Vec<usize>,
    /// Whether the further columns are on the left side of the equations, as constant terms.
    pub(super) has_constants_on_left: bool,
    /// Whether free unknowns are an error.
    pub(super) must_be_determined: bool,
}

/// The rules of a solved [`System`], and what they cost. That page has an example.
#[derive(Clone, Debug)]
pub struct Solution<I: Integer> {
    rules: Vec<Rule<I>>,
    cost: Cost,
}

/// One unknown of a [`System`] in terms of the free ones. That page has an example.
#[derive(Clone, Debug)]
pub struct Rule<I: Integer> {
    unknown: usize,
    parts: Vec<(usize, RationalFunction<I>)>,
}

/// For each wanted unknown, its column and the parts of its value by their columns.
pub(super) type Solved = Vec<(usize, Vec<(usize, Entry)>)>;

impl System {
    /// The first `unknowns` columns of `matrix` are `A`. Each further one is a right-hand side.
    pub fn new(matrix: Matrix, unknowns: usize) -> Self {
        Self {
            matrix,
            unknowns,
            wanted: None,
            free: Vec::new(),
            has_constants_on_left: false,
            must_be_determined: false,
        }
    }

    /// Gives rules for the unknowns in these columns alone, in this order. One that is free equals itself.
    /// By default, every unknown that is not free gets a rule.
    pub fn want(self, columns: impl IntoIterator<Item = usize>) -> Self {
        Self { wanted: Some(columns.into_iter().collect()), ..self }
    }

    /// Prefers the unknowns in these columns as the free ones, the first of them most.
    pub fn free(self, columns: impl IntoIterator<Item = usize>) -> Self {
        Self { free: columns.into_iter().collect(), ..self }
    }

    /// The solution for generic values of the variables, checked and in lowest terms.
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if there is none, [`Error::Invalid`] if a column is out of range, and those
    /// of [`simplify`](super::simplify).
    pub fn solve<I: Integer>(&self, options: &Options) -> Result<Solution<I>, Error> {
        let mut solved = Solved::new();
        let Recovered { functions, cost } = recovered(self.matrix.variables(), options, &mut |job| {
            solved = self.solved(job)?;
            Ok(solved.iter().flat_map(|(_, parts)| parts).map(|part| part.1).collect())
        })?;
        let mut functions = functions.into_iter();
        let rule = |(unknown, parts): (usize, Vec<(usize, Entry)>)| Rule {
            unknown,
            parts: parts.into_iter().map(|part| part.0).zip(&mut functions).collect(),
        };
        Ok(Solution { rules: solved.into_iter().map(rule).collect(), cost })
    }

    pub(super) fn solved(&self, job: &mut Job) -> Result<Solved, Error> {
        job.run(self.matrix.variables(), |job| self.rules(job))
    }

    fn rules(&self, job: &mut Job) -> Result<Solved, Error> {
        let (matrix, unknowns) = (&self.matrix, self.unknowns);
        if unknowns > matrix.columns() {
            return Err(Error::invalid(format!(
                "a matrix of {} columns cannot have {unknowns} unknowns",
                matrix.columns()
            )));
        }
        let wanted = self
            .wanted
            .as_ref()
            .map_or_else(|| Ok((0..unknowns as u32).collect()), |wanted| self.columns(wanted))?;
        let session = &mut *job.session;
        let mut solver = if self.must_be_determined && matrix.rows() == unknowns {
            Solver::of_invertible(matrix, wanted, session)?
        } else {
            Solver::new(matrix, unknowns, wanted, &self.columns(&self.free)?, session)?
        };
        solver.require_consistent(session)?;
        if self.must_be_determined && solver.rank() < unknowns {
            return Err(Error::invalid(format!(
                "the system has many solutions: its rank is {} for {unknowns} unknowns; option `general` gives them all",
                solver.rank()
            )));
        }
        let coefficients = job.reduce(&mut solver, None)?;
        let one = job.store.number(matrix.variables(), 1);
        let start = |&unknown: &u32| {
            let parts = if solver.has_pivot(unknown) { Vec::new() } else { vec![(unknown as usize, one)] };
            (unknown as usize, parts)
        };
        let mut rules: Solved = solver.wanted().iter().map(start).collect();
        for Reduced { wanted, column, entry } in coefficients {
            let is_moved = column >= unknowns && !self.has_constants_on_left;
            rules[wanted].1.push((column, if is_moved { -entry } else { entry }));
        }
        rules.retain(|&(unknown, _)| self.wanted.is_some() || solver.has_pivot(unknown as u32));
        Ok(rules)
    }

    fn columns(&self, chosen: &[usize]) -> Result<Vec<u32>, Error> {
        match chosen.iter().find(|&&column| column >= self.unknowns) {
            Some(column) => {
                Err(Error::invalid(format!("column {column} is not one of the {} unknowns", self.unknowns)))
            }
            None => Ok(chosen.iter().map(|&column| column as u32).collect()),
        }
    }
}

impl<I: Integer> Solution<I> {
    /// One rule for each wanted unknown.
    pub fn rules(&self) -> &[Rule<I>] {
        &self.rules
    }

    /// The number of points at which the system was solved.
    pub fn probes(&self) -> u64 {
        self.cost.probes
    }
}

impl<I: Integer> Rule<I> {
    /// The column of the unknown.
    pub fn unknown(&self) -> usize {
        self.unknown
    }

    /// The non-zero parts of its value, by ascending column. That of a free unknown has its coefficient,
    /// and that of a right-hand side has the constant term for that side.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (usize, &RationalFunction<I>)> {
        self.parts.iter().map(|(column, function)| (*column, function))
    }
}
