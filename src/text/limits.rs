//! The limits on input, which `docs/input.md` states. The black boxes bound the size of values.

/// All the text that is held at one time, unpacked. Positions in it then fit 32 bits.
pub(super) const MAX_BYTES: usize = 512 << 20;

/// The limit on each of these in one system: its equations, its terms, the nodes of its coefficients, and the
/// bytes of its unknowns' names. It is checked between texts, and one more text cannot take them past 32
/// bits.
pub(super) const MAX_SYSTEM_SIZE: usize = 1 << 30;

/// The variables of a system that is built by calls, which is as many as `Formulas` may have.
pub(super) const MAX_BUILT_VARIABLES: usize = 1 << 20;

/// Brackets and powers that are open at once in one expression. That allows Horner's form of any
/// polynomial that could be recovered, and keeps the parser's stacks below 50 MB.
pub(super) const MAX_DEPTH: usize = 500_000;

/// Lists that are open at once. The contents of a list are scanned once for each list around it.
pub(super) const MAX_LIST_DEPTH: usize = 256;

/// The size of `n` in `x^n`. One value of such a power already takes about 100 MB.
pub(super) const MAX_EXPONENT: u64 = 10_000_000;

/// The size of `n` in `1e+n`, so that nine characters make a number of half a megabyte at most.
pub(super) const MAX_DECIMAL_EXPONENT: u64 = 1_000_000;

/// The rows, and the columns, of all the matrices that a text gives by their dimensions. A row
/// costs a word even if it is empty, and a text of `MAX_BYTES` can hardly fill more than these.
pub(super) const MAX_DIMENSION: usize = 1 << 25;

/// The entries that an answer lists although the text does not, such as the zeros of a sparse
/// matrix. Each becomes a rational function of its own, so these take a gigabyte or two.
pub(super) const MAX_LISTED_ENTRIES: usize = 1 << 23;
