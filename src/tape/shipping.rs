//! A tape as bytes, for a replay in another process.
//!
//! A message is little-endian words: its kind, its body, and a checksum. Both ends are the same release,
//! so the format is no promise. Whatever is decoded is validated, since a replay trusts its tape.

use super::steps::{Step, Tape, Value};
use crate::Error;
use crate::options::MAX_VARIABLES;

/// The first word of a message tells its kind. Its digit changes whenever the meaning of any word does.
const TAPE_MESSAGE: u64 = u64::from_le_bytes(*b"rl-tape1");

pub(crate) fn seal(kind: u64, body: impl Iterator<Item = u64>) -> Vec<u8> {
    let mut bytes: Vec<u8> = std::iter::once(kind).chain(body).flat_map(u64::to_le_bytes).collect();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// What `read` makes of the body of a message of this `kind`, which an error calls `what`.
pub(crate) fn unseal<T>(
    kind: u64,
    what: &str,
    bytes: &[u8],
    read: impl FnOnce(&[u64]) -> Option<T>,
) -> Result<T, Error> {
    let open = || {
        let (sealed, checksum) = bytes.split_last_chunk()?;
        let (words, rest) = sealed.as_chunks();
        let words: Vec<u64> = words.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let is_whole = rest.is_empty() && crc32fast::hash(sealed) == u32::from_le_bytes(*checksum);
        read(words.strip_prefix(&[kind]).filter(|_| is_whole)?)
    };
    open()
        .ok_or_else(|| Error::invalid(format!("{what} is damaged, or comes from another release of ratlift")))
}

fn word_of(value: Value) -> u64 {
    (value.step() as u64) << 1 | u64::from(value.is_negative())
}

/// The value that `word` stands for, if it is that of one of the first `steps`.
fn value_of(word: u64, steps: usize) -> Option<Value> {
    (word >> 1 < steps as u64).then(|| Value::of_step((word >> 1) as usize).negated_if(word & 1 == 1))
}

pub(crate) fn encode_tape(tape: &Tape) -> Vec<u8> {
    let mut words = vec![tape.variables as u64, tape.outputs.len() as u64];
    words.extend(tape.outputs.iter().copied().map(word_of));
    for &step in &tape.steps {
        words.extend(match step {
            Step::Word(word) => [0, word],
            Step::Variable(index) => [1, index.into()],
            Step::Inverse(operand) => [2, word_of(operand)],
            Step::Sum(start, end) => [3, (end - start).into()],
        });
        words.extend(tape.terms_of(step).iter().map(|&[a, b]| word_of(a) << 32 | word_of(b)));
    }
    seal(TAPE_MESSAGE, words.into_iter())
}

pub(crate) fn decode_tape(bytes: &[u8]) -> Result<Tape, Error> {
    unseal(TAPE_MESSAGE, "the tape", bytes, tape_of)
}

fn tape_of(mut words: &[u64]) -> Option<Tape> {
    let &[variables, outputs] = words.split_off(..2)? else { return None };
    let outputs = words.split_off(..usize::try_from(outputs).ok()?)?;
    // Steps and terms are counted in 31 bits.
    if variables > MAX_VARIABLES as u64 || outputs.is_empty() || words.len() > i32::MAX as usize {
        return None;
    }
    let mut tape =
        Tape { variables: variables as usize, steps: Vec::new(), terms: Vec::new(), outputs: Vec::new() };
    while !words.is_empty() {
        let (earlier, start) = (tape.steps.len(), tape.terms.len() as u32);
        let unsigned = |word| value_of(word, earlier).filter(|value| !value.is_negative());
        tape.steps.push(match *words.split_off(..2)? {
            [0, word] => Step::Word(word),
            [1, index] if index < variables => Step::Variable(index as u32),
            [2, operand] => Step::Inverse(unsigned(operand)?),
            [3, length] => {
                for &term in words.split_off(..usize::try_from(length).ok()?)? {
                    tape.terms.push([value_of(term >> 32, earlier)?, unsigned(term & u64::from(u32::MAX))?]);
                }
                Step::Sum(start, tape.terms.len() as u32)
            }
            _ => return None,
        });
    }
    tape.outputs = outputs.iter().map(|&word| value_of(word, tape.steps.len())).collect::<Option<_>>()?;
    // A schedule counts on each computed step being needed.
    let is_needed =
        |(step, uses): (&Step, u32)| uses > 0 || matches!(step, Step::Word(_) | Step::Variable(_));
    let is_valid = matches!(tape.steps[..], [Step::Word(0), Step::Word(1), ..])
        && tape.steps.iter().zip(tape.uses_for(|_| true)).all(is_needed);
    is_valid.then_some(tape)
}
