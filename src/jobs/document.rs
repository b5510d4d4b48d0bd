//! The jobs on a text that has been read.

use rustc_hash::FxHashMap;

use crate::tape::NodeId;
use crate::text::{Answer, Document, Operation, Planned};
use crate::{Error, Integer, Options};

impl Document {
    /// Every expression as one fraction in lowest terms, with the labels and nesting of the text.
    pub fn simplify<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        let (outline, entries) = self.listed()?;
        let mut answer = Answer::empty(self.variables.clone(), outline, self.origin.clone(), Vec::new());
        // Entries that are one node, as all the zeros of a matrix are, are recovered once.
        let (distinct, first_alike) = distinct(&entries);
        if !distinct.is_empty() {
            let formulas = self.formulas_of(distinct, options.seed.unwrap_or(0));
            answer.extend(options.recover(&mut formulas.black_box::<I>()?)?);
            answer.repeat(&first_alike);
        }
        Ok(answer)
    }

    /// The determinant of a square matrix.
    pub fn determinant<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Determinant, options)
    }

    /// The inverse of a square matrix, or [`Error::Singular`].
    pub fn inverse<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Inverse, options)
    }

    /// `X` with `A·X = B`, or [`Error::Singular`]. The text holds the augmented matrix `(A | B)`,
    /// or `A` and then `B`. One right-hand side gives a list, and several give a matrix.
    pub fn solve<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Solve, options)
    }

    /// The reduced row echelon form of any matrix.
    pub fn rref<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options)
    }

    fn operate<I: Integer>(&self, operation: Operation, options: &Options) -> Result<Answer<I>, Error> {
        let plan = self.plan(operation, options.seed.unwrap_or(0))?;
        let (mut answer, matrices) = (self.answer_to(&plan)?, &plan.matrices);
        if matrices.len() > 1 && options.journal.is_some() {
            return Err(Error::invalid("a journal keeps one job, so give each matrix a file of its own"));
        }
        let (mut circuits, mut singular) = (Vec::new(), Vec::new());
        for (index, Planned { matrix, at, unknowns, .. }) in matrices.iter().enumerate() {
            let circuit = match operation {
                Operation::Determinant => matrix.determinant::<I>(),
                Operation::Inverse => matrix.inverse::<I>(),
                Operation::Solve if *unknowns != matrix.rows() => {
                    Err(Error::invalid("the matrix of a system must be square"))
                }
                Operation::Solve => matrix.solve::<I>(),
                Operation::Rref => matrix.rref::<I>(),
            };
            match circuit {
                Err(error @ Error::Singular { .. }) if matrices.len() > 1 => {
                    singular.push((*at, format!("matrix {} of {}: {error}", index + 1, matrices.len())));
                }
                circuit => circuits.push(circuit?),
            }
        }
        self.refuse_singular(singular)?;

        for mut circuit in circuits {
            answer.extend(options.recover(&mut circuit)?);
        }
        Ok(answer)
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
