//! Some rows of one sector on its maximal cut, in the order of elimination, for any point.

use std::cmp::Reverse;

use ratlift::Error;
use ratlift::finite_field::{Residue, Workspace};
use rustc_hash::FxHashMap;

use super::indices::Packed;
use super::rows::{Generator, Row};
use super::scalars::{DIMENSION, Scalar, Scalars};

/// Where the coefficients are evaluated.
#[derive(Clone, Copy)]
pub(super) enum Point<'a> {
    /// The kinematics of one of the first two points of [`Scalars`], and any dimension.
    Known { kinematics: usize, dimension: Residue },
    /// The value of each scalar.
    Listed(&'a [Residue]),
}

#[derive(Default)]
pub(super) struct Columns {
    /// The hardest first, and the masters last.
    pub(super) integrals: Vec<Packed>,
    pub(super) numbers: FxHashMap<Packed, u32>,
}

pub(super) struct CutMatrix {
    pub(super) columns: Columns,
    /// Each row, and where its cells start and end.
    rows: Vec<(Row, [usize; 2])>,
    /// A column, and two factors of its entry.
    cells: Vec<(u32, i32, Scalar)>,
}

impl Columns {
    fn number(&mut self, indices: Packed) -> u32 {
        *self.numbers.entry(indices).or_insert_with(|| {
            self.integrals.push(indices);
            self.integrals.len() as u32 - 1
        })
    }
}

impl CutMatrix {
    pub(super) fn new(
        rows: &[Row],
        masters: &[Packed],
        generator: &mut Generator,
        work: &mut Workspace,
    ) -> Result<Self, Error> {
        let (packing, mut columns, mut own) = (generator.packing, Columns::default(), Vec::new());
        masters.iter().for_each(|&master| _ = columns.number(master));
        let (mut cells, mut spans) = (Vec::new(), Vec::with_capacity(rows.len()));
        for &row in rows {
            generator.on_cut(row, &mut own);
            work.proceed(16 * own.len() as u64)?;
            spans.push((row, [cells.len(), cells.len() + own.len()]));
            cells.extend(
                own.drain(..).map(|cell| (columns.number(cell.indices), cell.factor, cell.coefficient)),
            );
        }

        let Columns { integrals, numbers } = &mut columns;
        integrals[masters.len()..].sort_by_cached_key(|&indices| packing.weight(indices));
        integrals.reverse();
        let mut moved = vec![0; integrals.len()];
        for (&indices, column) in integrals.iter().zip(0..) {
            moved[numbers.insert(indices, column).unwrap_or_default() as usize] = column;
        }
        cells.iter_mut().for_each(|cell| cell.0 = moved[cell.0 as usize]);
        // The simplest rows go first, and of those the shortest (Laporta). The rows that are kept then fill in least.
        spans.sort_by_cached_key(|&(_, [start, end])| {
            (Reverse(cells[start..end].iter().map(|cell| cell.0).min()), end - start)
        });
        Ok(Self { columns, rows: spans, cells })
    }

    pub(super) fn width(&self) -> usize {
        self.columns.integrals.len()
    }

    pub(super) fn entries(&self) -> usize {
        self.cells.len()
    }

    /// Each row, with its entries at `point`.
    pub(super) fn at(
        &self,
        point: Point,
        scalars: &Scalars,
    ) -> impl Iterator<Item = (Row, impl Iterator<Item = (u32, Residue)>)> {
        let entry = move |&(column, factor, coefficient): &(u32, i32, Scalar)| {
            let value = match point {
                Point::Known { dimension, .. } if coefficient == DIMENSION => dimension,
                Point::Known { kinematics, .. } => scalars.values(coefficient)[kinematics],
                Point::Listed(values) => values[coefficient.index()],
            };
            (column, scalars.field().mul(scalars.field().integer(factor.into()), value))
        };
        self.rows.iter().map(move |&(row, [start, end])| (row, self.cells[start..end].iter().map(entry)))
    }
}
