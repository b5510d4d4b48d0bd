//! What the progress hook is told.

/// How far a recovery has come. See [`Options::progress`](super::Options::progress).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The number of the current probe, from 1.
    pub probe: u64,
    /// Whether the black box is about to be asked for it; otherwise its values are being decoded.
    pub asking: bool,
    /// The size of its largest coordinate while asking, and of its largest value after.
    pub bits: u64,
    /// The number of outputs, or 0 until the box has answered once.
    pub outputs: usize,
    /// How many outputs have a formula.
    pub finished: usize,
}
