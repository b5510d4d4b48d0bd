//! The jobs on a text that has been read.

use rustc_hash::FxHashMap;

use super::matrices::Table;
use super::planner::Planner;
use super::{Selection, System};
use crate::tape::NodeId;
use crate::text::{Answer, Document, Operation, Planned, Rules, Shape, brief};
use crate::{Error, Integer, Options, RationalFunction, Recovered};

impl Document {
    /// Every expression as one fraction in lowest terms, with the labels and nesting of the text.
    pub fn simplify<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        let (outline, entries) = self.listed()?;
        let mut answer = Answer::empty(self.variables.clone(), outline, self.origin.clone(), Vec::new());
        // Entries that are one node, as all the zeros of a matrix are, are recovered once.
        let (distinct, first_alike) = distinct(&entries);
        if !distinct.is_empty() {
            answer.extend(super::simplify(&self.formulas_of(distinct, options.seed.unwrap_or(0)), options)?);
            answer.repeat(&first_alike);
        }
        Ok(answer)
    }

    /// The determinant of a square matrix.
    pub fn determinant<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Determinant, options, &mut |planned| {
            super::determinant(&planned.matrix, options)
        })
    }

    /// The inverse of a square matrix, or [`Error::Singular`].
    pub fn inverse<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Inverse, options, &mut |planned| {
            self.require_listable(planned)?;
            super::inverse(&planned.matrix, options)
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
        self.operate(Operation::Solve, options, &mut |planned| {
            let (matrix, unknowns) = (planned.matrix.clone(), planned.unknowns);
            let (sides, variables) = (matrix.columns() - unknowns, matrix.variables());
            if !is_general && selection.wanted.is_none() && unknowns == matrix.rows() {
                self.require_listable(planned)?;
                return super::solve(&matrix, options);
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
                        Rules::split(solution.into_rules(unknowns), variables, |column| {
                            format!("{head}[{}]", column + 1)
                        });
                    planned.shape = Shape::Rules(rules);
                    return Ok(planner.recovered(functions));
                }
                if let Shape::Vector(rows) | Shape::Matrix { rows, .. } = &mut planned.shape {
                    *rows = solution.rules.len();
                }
                let mut table = Table::new([solution.rules.len(), sides], variables, &planner.context)?;
                for (row, rule) in solution.rules.into_iter().enumerate() {
                    rule.parts
                        .into_iter()
                        .for_each(|(column, value)| table.set(row, column - unknowns, value));
                }
                Ok(planner.recovered(table.functions))
            })
        })
    }

    /// The reduced row echelon form of any matrix.
    pub fn rref<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options, &mut |planned| {
            self.require_listable(planned)?;
            super::rref(&planned.matrix, options)
        })
    }

    /// A basis of the null space of any matrix, as a list of vectors. See [`jobs::nullspace`](super::nullspace).
    pub fn nullspace<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options, &mut |planned| {
            let (basis, length) = (super::nullspace(&planned.matrix, options)?, planned.matrix.columns());
            planned.shape = Shape::Vectors { count: basis.functions.len() / length, length };
            Ok(basis)
        })
    }

    /// The rank of any matrix, as a constant function.
    pub fn rank<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options, &mut |planned| {
            let rank = crate::Int::from(super::rank(&planned.matrix, options)? as u64);
            planned.shape = Shape::Entry;
            Ok(Recovered {
                functions: vec![RationalFunction::constant(self.variables.len(), rank)],
                probes: 0,
                probe_bits: 0,
            })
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
        let mut answer = self.operate(Operation::Inverse, options, &mut |planned| {
            planned.shape = Shape::Entry;
            super::determinant(&planned.matrix.characteristic(0), options)
        })?;
        answer.insert_variable(0, name)?;
        Ok(answer)
    }

    /// Does `job` on each matrix of the text. The job may change the shape of its answer.
    fn operate<I: Integer>(
        &self,
        operation: Operation,
        options: &Options,
        job: &mut dyn FnMut(&mut Planned) -> Result<Recovered<I>, Error>,
    ) -> Result<Answer<I>, Error> {
        let mut plan = self.plan(operation, options.seed.unwrap_or(0))?;
        let count = plan.matrices.len();
        if count > 1 && options.journal.is_some() {
            return Err(Error::invalid("a journal keeps one job, so give each matrix a file of its own"));
        }
        let (mut results, mut singular) = (Vec::new(), Vec::new());
        for (index, planned) in plan.matrices.iter_mut().enumerate() {
            match job(planned) {
                Err(error @ (Error::Singular { .. } | Error::Inconsistent { .. })) if count > 1 => {
                    singular.push((planned.at, format!("matrix {} of {count}: {error}", index + 1)));
                }
                result => results.push(result?),
            }
        }
        self.refuse_singular(singular)?;
        let mut answer = self.answer_to(&plan)?;
        results.into_iter().for_each(|recovered| answer.extend(recovered));
        Ok(answer)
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

/// `entries` without repeats, and for each entry the position where it first occurs.
fn distinct(entries: &[NodeId]) -> (Vec<NodeId>, Vec<usize>) {
    let (mut distinct, mut firsts) = (Vec::new(), FxHashMap::default());
    let first_alike = |(position, &entry)| {
        *firsts.entry(entry).or_insert_with(|| {
            distinct.push(entry);
            position
        })
    };
    let first_alike = entries.iter().enumerate().map(first_alike).collect();
    (distinct, first_alike)
}
