//! Where a tape is replayed.

use super::Source;
use crate::Error;
use crate::tape::{Context, Replay, Tape};

/// The replay of `tape`.
pub(crate) fn source_of(tape: &Tape, context: &Context) -> Result<Box<dyn Source>, Error> {
    let replay = Replay::of(tape);
    context.check_memory("the replay", replay.bytes())?;
    Ok(Box::new(replay))
}
