//! The limits on input, which `docs/input.md` states. The black boxes bound the size of values.

/// All the text of one document. Positions and node numbers then fit 32 bits.
pub(super) const MAX_BYTES: usize = 512 << 20;

/// Brackets and powers that are open at once in one expression.
pub(super) const MAX_DEPTH: usize = 500_000;

/// Lists that are open at once.
pub(super) const MAX_LIST_DEPTH: usize = 256;

/// The size of `n` in `x^n`.
pub(super) const MAX_EXPONENT: u64 = 10_000_000;

/// The size of `n` in `1e+n`.
pub(super) const MAX_DECIMAL_EXPONENT: u64 = 1_000_000;

/// The entries of all matrices that are given by their dimensions, zeros included.
pub(super) const MAX_GRID_ENTRIES: usize = crate::linear::MOST_CELLS;
