//! Pivots for a block whose pattern is far from symmetric, where minimum degree sees much fill that is none.
//!
//! The elimination is played through on bits. Each pivot is the entry that fills in least, among those of the
//! shortest rows and columns (Markowitz).

/// So many of the shortest rows, and of the shortest columns, are searched for each pivot.
const SEARCHED_LINES: usize = 4;

/// Of their entries, so many of those that take the fewest products have their fill counted.
const COMPARED_PIVOTS: usize = 8;

/// The rows of a pattern, or its columns.
struct Lines {
    bits: Vec<Vec<u64>>,
    counts: Vec<u32>,
    /// Those that have no pivot yet.
    open: Vec<usize>,
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().filter(|(_, word)| **word != 0).flat_map(|(index, &word)| {
        let rests =
            std::iter::successors(Some(word), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0));
        rests.map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

impl Lines {
    fn new(size: usize, cells: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut bits = vec![vec![0_u64; size.div_ceil(64)]; size];
        cells.for_each(|[line, place]| bits[line][place / 64] |= 1 << (place % 64));
        let counts = bits.iter().map(|words| words.iter().map(|word| word.count_ones()).sum()).collect();
        Self { bits, counts, open: (0..size).collect() }
    }

    fn shortest(&mut self) -> Vec<usize> {
        let count = SEARCHED_LINES.min(self.open.len());
        self.open.select_nth_unstable_by_key(count - 1, |&line| (self.counts[line], line));
        self.open[..count].to_vec()
    }

    /// How many entries the `others` would gain from the line `pivot`.
    fn fill(&self, pivot: usize, others: &[u64]) -> u32 {
        let gained =
            |other: usize| self.bits[pivot].iter().zip(&self.bits[other]).map(|(a, b)| (a & !b).count_ones());
        ones(others).flat_map(gained).sum()
    }

    /// Adds the line `pivot` to the `others`, and takes its `place` out of them.
    fn eliminate(&mut self, [pivot, place]: [usize; 2], others: &[usize]) {
        let added = std::mem::take(&mut self.bits[pivot]);
        for &other in others.iter().filter(|&&other| other != pivot) {
            self.bits[other].iter_mut().zip(&added).for_each(|(word, more)| *word |= more);
            self.bits[other][place / 64] &= !(1 << (place % 64));
            self.counts[other] = self.bits[other].iter().map(|word| word.count_ones()).sum();
        }
        self.open.retain(|&line| line != pivot);
    }
}

/// The row and the column of each pivot in turn, for a square pattern with no zero on its diagonal.
pub(super) fn pivots(pattern: &[Vec<u32>]) -> Option<Vec<[u32; 2]>> {
    let cells = || {
        pattern
            .iter()
            .enumerate()
            .flat_map(|(row, own)| own.iter().map(move |&column| [row, column as usize]))
    };
    let (mut rows, mut columns) = (
        Lines::new(pattern.len(), cells()),
        Lines::new(pattern.len(), cells().map(|[row, column]| [column, row])),
    );
    let (mut pivots, mut entries) = (Vec::new(), Vec::new());
    for _ in pattern {
        entries.clear();
        for row in rows.shortest() {
            entries.extend(ones(&rows.bits[row]).map(|column| [row, column]));
        }
        for column in columns.shortest() {
            entries.extend(ones(&columns.bits[column]).map(|row| [row, column]));
        }
        let products = |&[row, column]: &[usize; 2]| (rows.counts[row] - 1) * (columns.counts[column] - 1);
        entries.sort_unstable_by_key(|entry| (products(entry), *entry));
        entries.dedup();
        let fill = |&&[row, column]: &&[usize; 2]| rows.fill(row, &columns.bits[column]);
        let &[row, column] = entries.iter().take(COMPARED_PIVOTS).min_by_key(fill)?;
        let [in_row, in_column] =
            [&rows.bits[row], &columns.bits[column]].map(|words| Vec::from_iter(ones(words)));
        rows.eliminate([row, column], &in_column);
        columns.eliminate([column, row], &in_row);
        pivots.push([row as u32, column as u32]);
    }
    Some(pivots)
}
