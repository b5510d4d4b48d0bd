//! An order of rows and columns in which elimination fills in little.
//!
//! A matching puts non-zeros on the diagonal. The strongly connected components then make the matrix
//! block triangular, and within each block the order is that of approximate minimum degree, or of Markowitz's
//! rule if the block is far from symmetric.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Sparse, markowitz};

const UNMATCHED: u32 = u32::MAX;

/// Smaller blocks are dense enough as they are.
const LEAST_ORDERED_BLOCK: usize = 4;

/// Markowitz's rule takes a bit for each place of a block, and time to match. In a small one it gains little.
const MARKOWITZ_BLOCKS: std::ops::RangeInclusive<usize> = 16..=2048;

/// An order for the first columns of a matrix, and as many of its rows, that is block upper triangular.
pub(crate) struct Ordering {
    /// The row and the column at each place of the diagonal.
    pub(crate) diagonal: Vec<[u32; 2]>,
    /// The place after each block.
    pub(crate) ends: Vec<u32>,
}

impl Ordering {
    /// `None` if no rows put a non-zero in each of the first `size` columns.
    pub(crate) fn of<T>(matrix: &Sparse<T>, size: usize) -> Option<Self> {
        let (row_of, mut blocks) = Self::blocks(matrix, size)?;
        let (mut ordering, mut place) =
            (Self { diagonal: Vec::new(), ends: Vec::new() }, vec![UNMATCHED; size]);
        while let Some(block) = blocks.pop() {
            let mut pivots = None;
            if block.len() >= LEAST_ORDERED_BLOCK {
                block.iter().zip(0..).for_each(|(&column, index)| place[column as usize] = index);
                let neighbours = |&column: &u32| {
                    let cells = matrix.row(row_of[column as usize] as usize).iter();
                    let inside = cells
                        .filter_map(|cell| place.get(cell.0 as usize).filter(|&&index| index != UNMATCHED));
                    let mut inside: Vec<u32> = inside.copied().collect();
                    inside.sort_unstable();
                    inside.dedup();
                    inside
                };
                pivots = pivots_of(&block.iter().map(neighbours).collect::<Vec<_>>());
                block.iter().for_each(|&column| place[column as usize] = UNMATCHED);
            }
            let pivot = |index: usize| pivots.as_ref().map_or([index as u32; 2], |pivots| pivots[index]);
            let pairs = (0..block.len()).map(|index| pivot(index).map(|index| block[index as usize]));
            ordering.diagonal.extend(pairs.map(|[matched, column]| [row_of[matched as usize], column]));
            ordering.ends.push(ordering.diagonal.len() as u32);
        }
        Some(ordering)
    }

    /// The row that is matched to each column, and sets of columns, each after those that its rows use.
    pub(crate) fn blocks<T>(matrix: &Sparse<T>, size: usize) -> Option<(Vec<u32>, Vec<Vec<u32>>)> {
        let row_of = matching(matrix, size)?;
        let mut uses = DiGraph::<(), ()>::with_capacity(size, matrix.cells().len());
        (0..size).for_each(|_| _ = uses.add_node(()));
        for (&row, own) in row_of.iter().zip(0_u32..) {
            let others =
                matrix.row(row as usize).iter().filter(|cell| cell.0 != own && (cell.0 as usize) < size);
            others.for_each(|cell| _ = uses.add_edge(own.into(), cell.0.into(), ()));
        }
        let columns =
            |set: Vec<petgraph::graph::NodeIndex>| set.into_iter().map(|node| node.index() as u32).collect();
        Some((row_of, kosaraju_scc(&uses).into_iter().map(columns).collect()))
    }

    /// The place of each column, of `columns` in all. Those beyond the diagonal stay where they are.
    pub(crate) fn places_of_columns(&self, columns: usize) -> Vec<u32> {
        let mut places: Vec<u32> = (0..columns as u32).collect();
        self.diagonal.iter().zip(0..).for_each(|(&[_, column], place)| places[column as usize] = place);
        places
    }
}

/// The row and the column of each pivot of a block, given the ascending columns of each of its `rows`.
fn pivots_of(rows: &[Vec<u32>]) -> Option<Vec<[u32; 2]>> {
    let cells = || rows.iter().zip(0..).flat_map(|(own, row)| own.iter().map(move |&column| [row, column]));
    let is_mirrored = |&[row, column]: &[u32; 2]| rows[column as usize].binary_search(&row).is_ok();
    if MARKOWITZ_BLOCKS.contains(&rows.len()) && 4 * cells().filter(is_mirrored).count() < 3 * cells().count()
    {
        return markowitz::pivots(rows);
    }
    let (mut starts, columns): (_, Vec<i64>) = (vec![0], cells().map(|[_, column]| column.into()).collect());
    rows.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len() as i64));
    let (order, ..) = amd::order(rows.len() as i64, &starts, &columns, &amd::Control::default()).ok()?;
    Some(order.into_iter().map(|index| [index as u32; 2]).collect())
}

/// A distinct row for each of the first `size` columns, by augmenting paths (Pothen and Fan).
///
/// A row prefers the column of its own number, and then its first cell, since that is where systems
/// are written with their diagonal.
fn matching<T>(matrix: &Sparse<T>, size: usize) -> Option<Vec<u32>> {
    let columns_of = |row: u32| matrix.row(row as usize).iter().map(|cell| cell.0 as usize);
    let height = matrix.height() as u32;
    if height as usize >= size && (0..size).all(|row| columns_of(row as u32).any(|column| column == row)) {
        return Some((0..size as u32).collect());
    }
    let (mut row_of, mut visited, mut matched) = (vec![UNMATCHED; size], vec![0_u32; size], 0);
    let (mut open, mut path): (Vec<u32>, Vec<(u32, usize)>) = ((0..height).collect(), Vec::new());
    for phase in 1.. {
        // Searching from each end in turn finds the paths far sooner (Duff, Kaya and Uçar).
        let nth_cell = |row: u32, nth: usize| {
            let cells = matrix.row(row as usize);
            cells.get(if phase % 2 == 0 { nth } else { cells.len().wrapping_sub(nth + 1) })
        };
        let before = matched;
        open.retain(|&start| {
            // Each entry is a row, and how many of its cells have been tried.
            path.clear();
            path.push((start, 0));
            while let Some(&mut (row, ref mut tried)) = path.last_mut() {
                let is_vacant = |&column: &usize| row_of.get(column) == Some(&UNMATCHED);
                if let Some(mut column) = (*tried == 0).then(|| columns_of(row).find(is_vacant)).flatten() {
                    while let Some((row, _)) = path.pop() {
                        row_of[column] = row;
                        column = path
                            .last()
                            .and_then(|&(row, tried)| nth_cell(row, tried - 1))
                            .map_or(0, |cell| cell.0 as usize);
                    }
                    matched += 1;
                    return false;
                }
                // The first phase only takes vacant columns, so that no row is pushed off its first cell.
                let Some(cell) = nth_cell(row, *tried).filter(|_| phase > 1) else {
                    path.pop();
                    continue;
                };
                *tried += 1;
                if visited.get(cell.0 as usize).is_some_and(|&last| last != phase) {
                    visited[cell.0 as usize] = phase;
                    path.push((row_of[cell.0 as usize], 0));
                }
            }
            true
        });
        if matched == size || (matched == before && phase > 1) {
            break;
        }
    }
    (matched == size).then_some(row_of)
}
