//! What the workers of an executor are asked, and their end of the journey.
//!
//! A *batch* asks for the values at some points. A [`Task`] asks for the images of a group of outputs, which are
//! far less to send than the values that they come from.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};

use super::groups::Shape;
use super::staircase::Staircase;
use super::task::{Support, Task};
use super::view::Image;
use super::{Sampler, Source, TapeSource};
use crate::modular::Field;
use crate::session::{Session, Stop};
use crate::tape::{LANE_PRIME_BITS, decode_tape, seal, unseal};
use crate::workers::Workers;
use crate::{Error, Options};

const BATCH_MESSAGE: u64 = u64::from_le_bytes(*b"rl-batc3");
const VALUES_MESSAGE: u64 = u64::from_le_bytes(*b"rl-vals1");
const TASK_MESSAGE: u64 = u64::from_le_bytes(*b"rl-task2");
const IMAGES_MESSAGE: u64 = u64::from_le_bytes(*b"rl-imgs2");

/// A gigabyte of values is more than any batch is given.
const MOST_SHIPPED_VALUES: usize = 1 << 27;

/// No line is long enough to show a higher degree.
const MOST_SHIPPED_DEGREE: u32 = 1 << 18;

/// Appends the length of `list` and the bytes of an item, and then as many items to a word as fit. Most exponents
/// take one byte.
fn put_list(words: &mut Vec<u64>, list: &[u32]) {
    let bytes = list.iter().fold(1, |all, item| all | item).ilog2() as usize / 8 + 1;
    words.extend([list.len() as u64, bytes as u64]);
    let word = |items: &[u32]| items.iter().rev().fold(0, |high, &low| high << (8 * bytes) | u64::from(low));
    words.extend(list.chunks(8 / bytes).map(word));
}

fn take_list(words: &mut &[u64]) -> Option<Vec<u32>> {
    let &[length, bytes @ 1..=4] = words.split_off(..2)? else { return None };
    let (length, bits) = (usize::try_from(length).ok()?, 8 * bytes as usize);
    let packed = words.split_off(..length.div_ceil(64 / bits))?;
    let items =
        |&word: &u64| (0..64 / bits).map(move |item| (word >> (item * bits) & ((1 << bits) - 1)) as u32);
    Some(packed.iter().flat_map(items).take(length).collect())
}

/// A list of exponents, in whole rows of so many `variables`.
fn take_rows(words: &mut &[u64], variables: usize) -> Option<Vec<u32>> {
    let rows = take_list(words).filter(|rows| rows.len().checked_rem(variables) == Some(0))?;
    rows.iter().all(|&exponent| exponent <= MOST_SHIPPED_DEGREE).then_some(rows)
}

fn put_image(words: &mut Vec<u64>, image: &Image) {
    put_list(words, &image.exponents);
    words.extend(&image.coefficients);
}

fn take_image(words: &mut &[u64], variables: usize, field: &Field) -> Option<Image> {
    let exponents = take_rows(words, variables)?;
    let coefficients = words.split_off(..exponents.len() / variables)?.to_vec();
    are_elements(&coefficients, std::slice::from_ref(field)).then_some(Image { exponents, coefficients })
}

fn field_of(&prime: &u64) -> Option<Field> {
    (prime > 2 && prime >> LANE_PRIME_BITS == 0 && machine_prime::is_prime(prime)).then(|| Field::new(prime))
}

/// Whether `words` are elements, in equal runs of each of `fields`.
fn are_elements(words: &[u64], fields: &[Field]) -> bool {
    let mut runs = words.chunks((words.len() / fields.len()).max(1)).zip(fields);
    runs.all(|(run, field)| run.iter().all(|&word| word < field.prime()))
}

/// The `selected` outputs, or else all, at `count` points, with one of `fields` for all or one for each.
pub(super) fn encode_batch(selected: &[u32], fields: &[Field], points: &[u64], count: usize) -> Vec<u8> {
    let mut words = vec![count as u64, fields.len() as u64];
    put_list(&mut words, selected);
    seal(
        BATCH_MESSAGE,
        words.into_iter().chain(fields.iter().map(Field::prime)).chain(points.iter().copied()),
    )
}

/// The `length` values of a batch in these `fields`, or `None` if it had a pole.
pub(super) fn decode_values(
    bytes: &[u8],
    fields: &[Field],
    length: usize,
) -> Result<Option<Vec<u64>>, Error> {
    unseal(VALUES_MESSAGE, "the answer of a worker", bytes, |words| match words {
        [] => Some(None),
        _ => (words.len() == length && are_elements(words, fields)).then(|| Some(words.to_vec())),
    })
}

/// `task` in this `field`, with the `seed` of its random choices.
pub(super) fn encode_task(task: &Task, field: &Field, seed: u64) -> Vec<u8> {
    let (is_known, total, rows) = match &*task.support {
        Support::Within(shape) => (false, shape.total, &shape.degrees[..]),
        Support::Under(staircase) => (true, 0, staircase.rows()),
    };
    let mut words = vec![field.prime(), seed, task.points as u64, is_known.into(), total];
    [&task.outputs, rows].iter().for_each(|list| put_list(&mut words, list));
    for (image, signature) in &task.factors {
        put_image(&mut words, image);
        put_list(
            &mut words,
            &signature.iter().flat_map(|&(output, power)| [output, power as u32]).collect::<Vec<_>>(),
        );
    }
    seal(TASK_MESSAGE, words.into_iter())
}

/// The number of probes that a task took, and its images in so many `variables`. `None` if it was unlucky.
pub(super) fn decode_images(
    bytes: &[u8],
    task: &Task,
    variables: usize,
    field: &Field,
) -> Result<Option<(u64, Vec<Image>)>, Error> {
    unseal(IMAGES_MESSAGE, "the answer of a worker", bytes, |mut words| {
        let Some(&probes) = words.split_off_first() else { return Some(None) };
        let images = task.outputs.iter().map(|_| take_image(&mut words, variables, field));
        Some(Some((probes, images.collect::<Option<_>>()?)))
    })
}

/// A tape that has reached a worker. [`Executor`](crate::jobs::Executor) has an example.
pub struct ShippedTape {
    whole: Arc<TapeSource>,
    /// The outputs of the latest batch, which the next one is likely to ask for too.
    latest: Mutex<Arc<TapeSource>>,
}

impl ShippedTape {
    /// Reads the bytes that an executor was given.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless they are a valid tape of this release.
    pub fn decode(tape: &[u8]) -> Result<Self, Error> {
        let whole = Arc::new(TapeSource::here(decode_tape(tape)?.into()));
        Ok(Self { latest: Arc::clone(&whole).into(), whole })
    }

    /// The answer to `batch`, computed on this thread.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless it is a valid batch for this tape, and [`Error::TooLarge`] if this machine lacks
    /// the memory for it.
    pub fn replay(&self, batch: &[u8]) -> Result<Vec<u8>, Error> {
        if !batch.starts_with(&TASK_MESSAGE.to_le_bytes()) {
            let values = unseal(BATCH_MESSAGE, "the batch", batch, |words| self.values(words))??;
            return Ok(seal(VALUES_MESSAGE, values.into_iter().flatten()));
        }
        let (task, field, seed) = unseal(TASK_MESSAGE, "the batch", batch, |words| self.task(words))?;
        let (options, mut words) = (Options::new().threads(1), Vec::new());
        let session = &mut Session::seeded(&options, seed);
        match task.run(&mut Sampler::direct(&*self.whole, session), &field) {
            Ok(images) => {
                words.push(session.cost().probes);
                images.iter().for_each(|image| put_image(&mut words, image));
            }
            Err(Stop::Unlucky) => {}
            Err(Stop::Failed(error)) => return Err(error),
        }
        Ok(seal(IMAGES_MESSAGE, words.into_iter()))
    }

    /// Some outputs of the tape, ascending.
    fn take_outputs(&self, words: &mut &[u64]) -> Option<Vec<u32>> {
        let outputs = take_list(words).filter(|outputs| outputs.is_sorted_by(|a, b| a < b))?;
        outputs.iter().all(|&output| (output as usize) < self.whole.outputs()).then_some(outputs)
    }

    fn values(&self, mut words: &[u64]) -> Option<Result<Option<Vec<u64>>, Error>> {
        let (&[count, primes], selected) =
            (words.split_off(..2)?.first_chunk()?, self.take_outputs(&mut words)?);
        let source = {
            let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
            if latest.selected() != selected {
                *latest = self.whole.selecting(selected).into();
            }
            Arc::clone(&latest)
        };
        if count == 0
            || count > (MOST_SHIPPED_VALUES / source.outputs()) as u64
            || ![1, count].contains(&primes)
        {
            return None;
        }
        let fields: Vec<Field> =
            words.split_off(..primes as usize)?.iter().map(field_of).collect::<Option<_>>()?;
        let is_valid =
            (count as usize).checked_mul(source.variables())? == words.len() && are_elements(words, &fields);
        is_valid.then(|| source.values(&fields, words, count as usize, &Workers::new(Some(1))))
    }

    fn task(&self, mut words: &[u64]) -> Option<(Task<'static>, Field, u64)> {
        let (&[prime, seed, points, is_known, total], variables) =
            (words.split_off(..5)?.first_chunk()?, self.whole.variables());
        let (field, outputs) =
            (field_of(&prime)?, self.take_outputs(&mut words).filter(|all| !all.is_empty())?);
        let support = match take_rows(&mut words, variables)? {
            rows if is_known != 0 => Support::Under(Staircase::of_rows(variables, &rows)?),
            degrees => {
                let degrees = Some(degrees).filter(|all| all.len() == variables && Staircase::fits(all))?;
                Support::Within(Shape { degrees, total })
            }
        };
        let mut factors = Vec::new();
        while !words.is_empty() {
            let (image, pairs) = (take_image(&mut words, variables, &field)?, take_list(&mut words)?);
            factors.push((
                image,
                pairs.as_chunks().0.iter().map(|&[output, power]| (output, power as i32)).collect(),
            ));
        }
        let (outputs, support) = (Cow::Owned(outputs), Cow::Owned(support));
        Some((Task { outputs, support, factors, points: points as f64, nanoseconds: 0.0 }, field, seed))
    }
}
