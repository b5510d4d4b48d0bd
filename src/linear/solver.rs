//! Which unknowns of a system are free, and the smallest part of it that gives the wanted ones.

use super::echelon::{Echelon, Order, dependent_rows};
use super::{Matrix, Reduction};
use crate::Error;
use crate::session::{Session, Stop};

/// The system `matrix · x = 0`, in which the columns after the first `unknowns` are given.
pub(crate) struct Solver<'a> {
    matrix: &'a Matrix,
    unknowns: usize,
    /// `None` if the unknowns' columns are an invertible square.
    echelon: Option<Echelon>,
    /// The columns that are wanted, and their latest reduction.
    wanted: Vec<u32>,
    reduction: Option<Reduction>,
}

impl<'a> Solver<'a> {
    /// Earlier columns get the pivots, except that the `free` ones come last, the first of them last of all.
    pub(crate) fn new(
        matrix: &'a Matrix,
        unknowns: usize,
        wanted: Vec<u32>,
        free: &[u32],
        session: &mut Session,
    ) -> Result<Self, Error> {
        let mut solver = Self { matrix, unknowns, echelon: None, wanted, reduction: None };
        // Without a right-hand side some unknown is surely meant to be free, so the order matters.
        let has_side = matrix.pattern.cells().iter().any(|cell| cell.0 as usize >= unknowns);
        if has_side && matrix.rows() == unknowns {
            if solver.proves_invertible(session)? {
                return Ok(solver);
            }
        } else if has_side && let Some(order) = Order::for_least_fill(matrix, unknowns) {
            let echelon = Echelon::generic(matrix, order, session)?;
            solver.echelon = (0..unknowns as u32).all(|column| echelon.has_pivot(column)).then_some(echelon);
        }
        if solver.echelon.is_none() {
            solver.echelon =
                Some(Echelon::generic(matrix, Order::simplest_first(matrix, unknowns, free), session)?);
        }
        Ok(solver)
    }

    /// For a matrix whose leading square must be invertible.
    pub(crate) fn of_invertible(
        matrix: &'a Matrix,
        wanted: Vec<u32>,
        session: &mut Session,
    ) -> Result<Self, Error> {
        let mut solver = Self { matrix, unknowns: matrix.rows(), echelon: None, wanted, reduction: None };
        if !solver.proves_invertible(session)? {
            matrix.require_invertible(session)?;
        }
        Ok(solver)
    }

    /// Reduces with all rows of a square system, and tests at one point whether that can be done.
    fn proves_invertible(&mut self, session: &mut Session) -> Result<bool, Error> {
        let diagonal: Vec<[u32; 2]> = (0..self.unknowns as u32).map(|place| [place; 2]).collect();
        self.reduction = Reduction::new(self.matrix, &diagonal, &self.wanted_with_pivots(), &|_| false);
        self.reduction
            .as_ref()
            .map_or(Ok(false), |reduction| session.retry(|session| reduction.is_invertible(session)))
    }

    pub(crate) fn columns(&self) -> usize {
        self.matrix.columns()
    }

    pub(crate) fn wanted(&self) -> &[u32] {
        &self.wanted
    }

    pub(crate) fn has_pivot(&self, column: u32) -> bool {
        self.echelon.as_ref().map_or((column as usize) < self.unknowns, |echelon| echelon.has_pivot(column))
    }

    /// The rank of the unknowns' columns.
    pub(crate) fn rank(&self) -> usize {
        (0..self.unknowns as u32).filter(|&column| self.has_pivot(column)).count()
    }

    /// Fails if some rows add up to an equation among the given columns alone.
    pub(crate) fn require_consistent(&mut self, session: &mut Session) -> Result<(), Error> {
        let given =
            (self.unknowns..self.matrix.columns()).rev().find(|&column| self.has_pivot(column as u32));
        let (Some(column), Some(echelon)) = (given, &mut self.echelon) else { return Ok(()) };
        let [rows, _] = echelon.rows_for(&[column as u32], session)?;
        Err(Error::Inconsistent { equations: rows.into_iter().map(|row| row as usize).collect() })
    }

    /// The place and the column of each wanted unknown that is not free.
    fn wanted_with_pivots(&self) -> Vec<(u32, u32)> {
        (0..).zip(self.wanted.iter().copied()).filter(|&(_, column)| self.has_pivot(column)).collect()
    }

    /// Chooses the rows for the wanted unknowns, at a random point.
    pub(crate) fn choose_rows(&mut self, session: &mut Session) -> Result<(), Stop> {
        let wanted = self.wanted_with_pivots();
        if let Some(echelon) = &mut self.echelon {
            let (pivots, occurs) = if wanted.len() >= echelon.rank() {
                (echelon.pivots(), vec![true; self.matrix.columns()])
            } else {
                echelon.pivots_for(
                    self.matrix,
                    &wanted.iter().map(|pair| pair.1).collect::<Vec<_>>(),
                    session,
                )?
            };
            self.reduction = Reduction::new(self.matrix, &pivots, &wanted, &|column| {
                !occurs[column as usize] || echelon.has_pivot(column)
            });
        }
        Ok(())
    }

    /// The computation of the wanted unknowns from the chosen rows.
    pub(crate) fn reduction(&self) -> Result<&Reduction, Stop> {
        self.reduction.as_ref().ok_or(Stop::Unlucky)
    }
}

impl Matrix {
    /// The rank for generic values of the variables.
    pub(crate) fn rank(&self, session: &mut Session) -> Result<usize, Error> {
        let order = Order::for_least_fill(self, self.columns().min(self.rows()));
        let order = order.unwrap_or_else(|| Order::simplest_first(self, self.columns(), &[]));
        Ok(Echelon::generic(self, order, session)?.rank())
    }

    /// Fails unless the leading square is invertible.
    pub(crate) fn require_invertible(&self, session: &mut Session) -> Result<(), Error> {
        let (size, square) = (self.rows(), self.leading(self.rows()));
        match square.rank(session)? {
            rank if rank == size => Ok(()),
            rank => Err(Error::Singular { rank, size, dependent_rows: dependent_rows(&square, session)? }),
        }
    }
}
