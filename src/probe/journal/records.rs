//! What the records hold, in a form that names no engine. `docs/journal.md` specifies the bytes.

use crate::probe::Want;
use crate::{Fraction, Int, Integer};

/// The tag of an output is its position here.
const TAGS: [Want; 3] = [Want::Skip, Want::AsIs, Want::Reduced];

/// The first record: whose journal this is.
pub(super) struct Header {
    pub(super) seed: u64,
    pub(super) variables: u64,
    pub(super) job: String,
}

impl Header {
    pub(super) fn encode(&self) -> Vec<u8> {
        [&self.seed.to_le_bytes(), &self.variables.to_le_bytes(), self.job.as_bytes()].concat()
    }

    pub(super) fn decode(mut bytes: &[u8]) -> Option<Self> {
        let (seed, variables) = (take_word(&mut bytes)?, take_word(&mut bytes)?);
        Some(Self { seed, variables, job: str::from_utf8(bytes).ok()?.to_owned() })
    }
}

/// Every later record: a point and the answer there.
pub(super) struct Entry<I: Integer> {
    pub(super) point: Vec<Int<I>>,
    /// How each output was asked for.
    pub(super) wants: Vec<Want>,
    pub(super) answer: Option<Vec<Fraction<I>>>,
}

impl<I: Integer> Entry<I> {
    pub(super) fn decode(mut bytes: &[u8], variables: usize) -> Option<Self> {
        let bytes = &mut bytes;
        let point = (0..variables).map(|_| take_integer(bytes)).collect::<Option<_>>()?;
        let (mut wants, mut values) = (Vec::new(), Vec::new());
        let defined = *bytes.split_off_first()?;
        while let Some(&tag) = bytes.split_off_first() {
            let want = *TAGS.get(usize::from(tag))?;
            wants.push(want);
            values.push(match want {
                Want::Skip => Fraction::default(),
                _ => Fraction::new(take_integer(bytes)?, take_integer(bytes)?)?,
            });
        }
        (defined <= 1).then_some(Self { point, wants, answer: (defined == 1).then_some(values) })
    }

    /// Whether each output that `wants` asks for is held in that form.
    pub(super) fn covers(&self, wants: &[Want]) -> bool {
        let covered = |(output, &held)| [Want::Skip, held].contains(&Want::of(wants, output));
        self.wants.iter().enumerate().all(covered)
    }

    /// Whether `answer`, to the same request, is the same.
    pub(super) fn agrees_with(&self, answer: Option<&[Fraction<I>]>) -> bool {
        let (Some(old), Some(new)) = (&self.answer, answer) else {
            return self.answer.is_none() && answer.is_none();
        };
        let same = |output: usize| self.wants[output] == Want::Skip || old[output] == new[output];
        old.len() == new.len() && (0..old.len()).all(same)
    }
}

/// The start of every record of this point.
pub(super) fn encode_point<I: Integer>(point: &[Int<I>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    point.iter().for_each(|coordinate| put_integer(&mut bytes, coordinate));
    bytes
}

pub(super) fn encode_entry<I: Integer>(
    point: &[Int<I>],
    wants: &[Want],
    answer: Option<&[Fraction<I>]>,
) -> Vec<u8> {
    let mut bytes = encode_point(point);
    bytes.push(answer.is_some().into());
    for (output, value) in answer.into_iter().flatten().enumerate() {
        let want = Want::of(wants, output);
        bytes.extend(TAGS.iter().position(|&tag| tag == want).map(|tag| tag as u8));
        if want != Want::Skip {
            put_integer(&mut bytes, value.numerator());
            put_integer(&mut bytes, value.denominator());
        }
    }
    bytes
}

/// The bytes of a record that hold its point.
pub(super) fn point_of(record: &[u8], variables: usize) -> Option<&[u8]> {
    let mut rest = record;
    (0..variables).try_for_each(|_| take_limbs(&mut rest).map(drop))?;
    Some(&record[..record.len() - rest.len()])
}

fn put_integer<I: Integer>(bytes: &mut Vec<u8>, value: &Int<I>) {
    let limbs = value.limbs();
    bytes.extend((2 * limbs.len() as u64 + u64::from(value.is_negative())).to_le_bytes());
    bytes.extend(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
}

fn take_word(bytes: &mut &[u8]) -> Option<u64> {
    Some(u64::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?))
}

fn take_limbs<'a>(bytes: &mut &'a [u8]) -> Option<(bool, &'a [u8])> {
    let head = take_word(bytes)?;
    let length = usize::try_from(head / 2).ok()?.checked_mul(8)?;
    Some((head % 2 == 1, bytes.split_off(..length)?))
}

fn take_integer<I: Integer>(bytes: &mut &[u8]) -> Option<Int<I>> {
    let (negative, magnitude) = take_limbs(bytes)?;
    let limbs: Vec<u64> = magnitude.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
    Some(Int::from_limbs(negative, &limbs))
}
