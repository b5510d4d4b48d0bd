//! Tapes, batches of points and their values as bytes, for a replay in another process.
//!
//! A message is little-endian words: its kind, its body, and a checksum. Both ends are the same release,
//! so the format is no promise. Whatever is decoded is validated, since a replay trusts its tape.

use super::steps::{Step, Tape, Value};
use super::{LANE_PRIME_BITS, Replay};
use crate::Error;
use crate::modular::Field;
use crate::probe::MAX_VARIABLES;
use crate::workers::Workers;

/// The first word of each kind of message. The digit changes whenever the meaning of any word does.
const TAPE_MESSAGE: u64 = u64::from_le_bytes(*b"rl-tape1");
const BATCH_MESSAGE: u64 = u64::from_le_bytes(*b"rl-batc1");
const VALUES_MESSAGE: u64 = u64::from_le_bytes(*b"rl-vals1");

/// A gigabyte of values is more than any batch is given.
const MOST_SHIPPED_VALUES: usize = 1 << 27;

fn seal(kind: u64, body: impl Iterator<Item = u64>) -> Vec<u8> {
    let mut bytes: Vec<u8> = std::iter::once(kind).chain(body).flat_map(u64::to_le_bytes).collect();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// What `read` makes of the body of a message of this `kind`, which an error calls `what`.
fn unseal<T>(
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

fn decode_tape(mut words: &[u64]) -> Option<Tape> {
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

/// `count` points, with one of `fields` for all or one for each.
pub(crate) fn encode_batch(fields: &[Field], points: &[u64], count: usize) -> Vec<u8> {
    let sizes = [count as u64, fields.len() as u64];
    seal(
        BATCH_MESSAGE,
        sizes.into_iter().chain(fields.iter().map(Field::prime)).chain(points.iter().copied()),
    )
}

/// Whether `words` are `length` elements, in equal runs of each of `fields`.
fn are_elements(words: &[u64], length: usize, fields: &[Field]) -> bool {
    let mut runs = words.chunks((length / fields.len()).max(1)).zip(fields);
    words.len() == length && runs.all(|(run, field)| run.iter().all(|&word| word < field.prime()))
}

/// The `length` values of a batch in these `fields`, or `None` if it had a pole.
pub(crate) fn decode_values(
    bytes: &[u8],
    fields: &[Field],
    length: usize,
) -> Result<Option<Vec<u64>>, Error> {
    unseal(VALUES_MESSAGE, "the answer of a worker", bytes, |words| match words {
        [] => Some(None),
        _ => are_elements(words, length, fields).then(|| Some(words.to_vec())),
    })
}

/// A tape that has reached a worker. [`Executor`](crate::jobs::Executor) has an example.
pub struct ShippedTape(Replay);

impl ShippedTape {
    /// Reads the bytes that an executor was given.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless they are a valid tape of this release.
    pub fn decode(tape: &[u8]) -> Result<Self, Error> {
        unseal(TAPE_MESSAGE, "the tape", tape, decode_tape).map(|tape| Self(Replay::of(&tape)))
    }

    /// The answer to `batch`, computed on this thread.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless it is a valid batch for this tape.
    pub fn replay(&self, batch: &[u8]) -> Result<Vec<u8>, Error> {
        let values = unseal(BATCH_MESSAGE, "the batch", batch, |mut words| {
            let &[count, primes] = words.split_off(..2)? else { return None };
            if count == 0
                || count > (MOST_SHIPPED_VALUES / self.0.outputs()) as u64
                || ![1, count].contains(&primes)
            {
                return None;
            }
            let field = |&prime: &u64| {
                (prime > 2 && prime >> LANE_PRIME_BITS == 0 && machine_prime::is_prime(prime))
                    .then(|| Field::new(prime))
            };
            let fields: Vec<Field> =
                words.split_off(..primes as usize)?.iter().map(field).collect::<Option<_>>()?;
            are_elements(words, (count as usize).checked_mul(self.0.variables())?, &fields)
                .then(|| self.0.values(&fields, words, count as usize, &Workers::new(Some(1))))
        })?;
        Ok(seal(VALUES_MESSAGE, values.into_iter().flatten()))
    }
}
