//! The jobs on a text that has been read.

use rustc_hash::FxHashMap;

use super::equations::into_rules;
use super::known::Listed;
use super::matrices::{Table, find_determinant, find_nullspace, find_rref, find_simplified, find_solution};
use super::planner::Planner;
use super::{Selection, System};
use crate::tape::NodeId;
use crate::text::{Answer, Document, Operation, Planned, Rules, Shape, brief};
use crate::{Error, Integer, Options, RationalFunction};

type Job<'a, I> = &'a mut dyn FnMut(&mut Planned, &Options) -> Result<Listed<I>, Error>;

impl Document {
    /// Every expression as one fraction in lowest terms, with the labels and nesting of the text.
    pub fn simplify<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        let (outline, entries) = self.listed()?;
        let answer = Answer::empty(self.variables.clone(), outline, self.origin.clone(), Vec::new());
        let options = &options.aimed_at(&self.variables, &self.origin, |_| false)?;
        // Entries that are one node, as all the zeros of a matrix are, are recovered once.
        let (distinct, places) = distinct(&entries);
        let mut results = Listed::default();
        if !distinct.is_empty() {
            let formulas = self.formulas_of(distinct, options.seed.unwrap_or(0));
            self.origin.check_divisors(&formulas, options)?;
            results = find_simplified(&formulas, options)?;
            results.values = places.into_iter().map(|place| results.values[place].clone()).collect();
        }
        answer.filled(results, options)
    }

    /// The determinant of a square matrix.
    pub fn determinant<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Determinant, options, &mut |planned, options| {
            find_determinant(&planned.matrix, options)
        })
    }

    /// The inverse of a square matrix, or [`Error::Singular`].
    pub fn inverse<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Inverse, options, &mut |planned, options| {
            self.require_listable(planned)?;
            find_solution(&planned.matrix.beside_identity(), options)
        })
    }

    /// `X` with `A·X = B`, or [`Error::Singular`]. The text holds the augmented matrix `(A | B)`,
    /// or `A` and then `B`. One right-hand side gives a list, and several give a matrix. `A` may have more
    /// rows than columns, if there is one solution.
    pub fn solve<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.solve_for(&Selection::new(), options)
    }

    /// As [`solve`](Self::solve), for the selected unknowns.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Format, Reader};
    /// use ratlift::{Options, engines::NumBigint, jobs::Selection};
    ///
    /// let system = Reader::new().read("{{1, a, 1}, {a, a^2, a}}")?;
    /// assert!(system.solve::<NumBigint>(&Options::new()).is_err());
    /// let answer = system.solve_for::<NumBigint>(&Selection::new().general(true), &Options::new())?;
    /// assert!(answer.multiplies().eq([Some("x[2]"), None]));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn solve_for<I: Integer>(
        &self,
        selection: &Selection,
        options: &Options,
    ) -> Result<Answer<I>, Error> {
        let is_general = selection.is_general || !selection.free.is_empty();
        self.operate(Operation::Solve, options, &mut |planned, options| {
            let (matrix, unknowns) = (planned.matrix.clone(), planned.unknowns);
            let (sides, variables) = (matrix.columns() - unknowns, matrix.variables());
            if !is_general && selection.wanted.is_none() && unknowns == matrix.rows() {
                self.require_listable(planned)?;
                return find_solution(&matrix, options);
            }
            if is_general && sides > 1 {
                return Err(Error::invalid(format!(
                    "option `general` takes one right-hand side, and there are {sides}"
                )));
            }
            let mut system = selection
                .apply(System::new(matrix, unknowns), |name, option| position(name, option, unknowns))?;
            system.must_be_determined = !is_general;
            Planner::with(options, variables, |planner| {
                let solution = system.solve_by::<I>(planner)?;
                if is_general {
                    let head = self.unused_head();
                    let (rules, functions) =
                        Rules::split::<I, _>(into_rules(solution, unknowns), variables, |column| {
                            format!("{head}[{}]", column + 1)
                        });
                    planned.shape = Shape::Rules(rules);
                    return Ok(planner.results(functions));
                }
                if let Shape::Vector(rows) | Shape::Matrix { rows, .. } = &mut planned.shape {
                    *rows = solution.len();
                }
                let mut table = Table::new([solution.len(), sides], variables, &planner.context)?;
                for (row, (_, parts)) in solution.into_iter().enumerate() {
                    parts.into_iter().for_each(|(column, value)| table.set(row, column - unknowns, value));
                }
                Ok(planner.results(table.functions))
            })
        })
    }

    /// The reduced row echelon form of any matrix.
    pub fn rref<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options, &mut |planned, options| {
            self.require_listable(planned)?;
            find_rref(&planned.matrix, options)
        })
    }

    /// A basis of the null space of any matrix, as a list of vectors. See [`jobs::nullspace`](super::nullspace).
    pub fn nullspace<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options, &mut |planned, options| {
            let (basis, length) = (find_nullspace(&planned.matrix, options)?, planned.matrix.columns());
            planned.shape = Shape::Vectors { count: basis.values.len() / length, length };
            Ok(basis)
        })
    }

    /// The rank of any matrix, as a constant function.
    pub fn rank<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options, &mut |planned, options| {
            let rank = crate::Int::from(super::rank(&planned.matrix, options)? as u64);
            planned.shape = Shape::Entry;
            let values = vec![RationalFunction::constant(self.variables.len(), rank).into()];
            Ok(Listed { values, probes: 0, probe_bits: 0 })
        })
    }

    /// `det(z − A)` for a square matrix, where `z` is a new first variable called `name`.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Format, Reader};
    /// use ratlift::{Options, engines::NumBigint};
    ///
    /// let matrix = Reader::new().read("{{0, 1}, {-k, -c}}")?;
    /// let answer = matrix.charpoly::<NumBigint>("s", &Options::new())?;
    /// assert_eq!(answer.display(Format::Plain)?.to_string(), "s^2 + s*c + k");
    /// assert!(matrix.charpoly::<NumBigint>("k", &Options::new()).is_err());
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn charpoly<I: Integer>(&self, name: &str, options: &Options) -> Result<Answer<I>, Error> {
        let mut names =
            Answer::<I>::empty(self.variables.clone(), Default::default(), self.origin.clone(), Vec::new());
        names.insert_variable(0, name).map_err(|_| {
            Error::invalid(format!(
                "the polynomial needs a new variable, and `{}` is not one; option `in` names it",
                brief(name)
            ))
        })?;
        let options = &options.aimed_at(names.variables(), &self.origin, |_| false)?;
        let (mut answer, results) = self.on_each(Operation::Inverse, options, &mut |planned, options| {
            planned.shape = Shape::Entry;
            find_determinant(&planned.matrix.characteristic(0), options)
        })?;
        answer.insert_variable(0, name)?;
        answer.filled(results, options)
    }

    /// Does `job` on each matrix of the text. The job may change the shape of its answer.
    fn operate<I: Integer>(
        &self,
        operation: Operation,
        options: &Options,
        job: Job<I>,
    ) -> Result<Answer<I>, Error> {
        let options = &options.aimed_at(&self.variables, &self.origin, |_| false)?;
        let (answer, results) = self.on_each(operation, options, job)?;
        answer.filled(results, options)
    }

    /// An answer with no functions yet, and the results of `job` for it.
    fn on_each<I: Integer>(
        &self,
        operation: Operation,
        options: &Options,
        job: Job<I>,
    ) -> Result<(Answer<I>, Listed<I>), Error> {
        let mut plan = self.plan(operation, options.seed.unwrap_or(0))?;
        let count = plan.matrices.len();
        if count > 1 && options.journal.is_some() {
            return Err(Error::invalid("a journal keeps one job, so give each matrix a file of its own"));
        }
        let (mut results, mut singular) = (Listed::default(), Vec::new());
        for (index, planned) in plan.matrices.iter_mut().enumerate() {
            self.origin.check_ranks(&planned.matrix, planned.unknowns, options)?;
            match job(planned, options) {
                Err(error @ (Error::Singular { .. } | Error::Inconsistent { .. })) if count > 1 => {
                    singular.push((planned.at, format!("matrix {} of {count}: {error}", index + 1)));
                }
                result => results.append(result?),
            }
        }
        self.refuse_singular(singular)?;
        Ok((self.answer_to(&plan)?, results))
    }

    /// A name for indexed unknowns that is no variable's, nor the start of one.
    fn unused_head(&self) -> String {
        let is_taken = |head: &String| {
            self.variables.iter().any(|name| {
                name.strip_prefix(head).is_some_and(|rest| rest.is_empty() || rest.starts_with(['[', '(']))
            })
        };
        (1..).map(|length| "x".repeat(length)).find(|head| !is_taken(head)).unwrap_or_default()
    }
}

/// The column of the unknown whose position, from 1, is `name`.
fn position(name: &str, option: &str, unknowns: usize) -> Result<Vec<usize>, Error> {
    match name.trim().parse::<usize>() {
        Ok(position) if (1..=unknowns).contains(&position) => Ok(vec![position - 1]),
        _ => Err(Error::invalid(format!(
            "option `{option}` names `{}`, but the unknowns of a matrix are its positions, from 1 to {unknowns}",
            brief(name)
        ))),
    }
}

/// `entries` without repeats, and the place of each entry among those.
fn distinct(entries: &[NodeId]) -> (Vec<NodeId>, Vec<usize>) {
    let (mut distinct, mut known) = (Vec::new(), FxHashMap::default());
    let place = |&entry| {
        *known.entry(entry).or_insert_with(|| {
            distinct.push(entry);
            distinct.len() - 1
        })
    };
    let places = entries.iter().map(place).collect();
    (distinct, places)
}
