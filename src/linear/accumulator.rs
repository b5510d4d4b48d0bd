//! A sparse vector that is added to anywhere and read from its first entry on.

use crate::tape::Arithmetic;

const WORD_BITS: usize = u64::BITS as usize;

/// Dense values, with three levels of bits that tell which are in use.
pub(super) struct Accumulator<A: Arithmetic> {
    values: Vec<A::Value>,
    /// A bit of one level is set if any is in the word below it.
    levels: [Vec<u64>; 3],
}

impl<A: Arithmetic> Accumulator<A> {
    pub(super) fn new(length: usize) -> Self {
        let levels = [1, 2, 3].map(|level| vec![0; length.div_ceil(WORD_BITS.pow(level))]);
        Self { values: vec![A::Value::default(); length], levels }
    }

    /// Adds `multiple` times the vector `cells`.
    #[inline]
    pub(super) fn add(
        &mut self,
        numbers: &mut A,
        multiple: A::Value,
        cells: impl Iterator<Item = (u32, A::Value)>,
    ) {
        let (values, [low, middle, top]) =
            (&mut self.values[..], self.levels.each_mut().map(Vec::as_mut_slice));
        for (index, entry) in cells {
            let (index, word) = (index as usize, index as usize / WORD_BITS);
            values[index] = numbers.mul_add(values[index], multiple, entry);
            if low[word] == 0 {
                middle[word / WORD_BITS] |= 1 << (word % WORD_BITS);
                top[word / WORD_BITS / WORD_BITS] |= 1 << (word / WORD_BITS % WORD_BITS);
            }
            low[word] |= 1 << (index % WORD_BITS);
        }
    }

    /// The first index that has been added to since it was taken. Its entry may be zero.
    #[inline]
    pub(super) fn first(&self) -> Option<usize> {
        let top = self.levels[2].iter().position(|&word| word != 0)?;
        Some(
            self.levels
                .iter()
                .rev()
                .fold(top, |word, level| word * WORD_BITS + level[word].trailing_zeros() as usize),
        )
    }

    /// Takes the first non-zero entry out, if its index is below `end`.
    #[inline]
    pub(super) fn take_below(&mut self, numbers: &mut A, end: usize) -> Option<(u32, A::Value)> {
        loop {
            let first = self.first().filter(|&first| first < end)?;
            let mut index = first;
            for level in &mut self.levels {
                level[index / WORD_BITS] &= !(1 << (index % WORD_BITS));
                index /= WORD_BITS;
                if level[index] != 0 {
                    break;
                }
            }
            let value = std::mem::take(&mut self.values[first]);
            if !numbers.is_zero(value) {
                return Some((first as u32, numbers.settle(value)));
            }
        }
    }

    #[inline]
    pub(super) fn take(&mut self, numbers: &mut A) -> Option<(u32, A::Value)> {
        self.take_below(numbers, usize::MAX)
    }
}
