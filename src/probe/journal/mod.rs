//! The journal: every answer of a black box, on disk before it is used.
//!
//! Probes depend only on the seed and on earlier answers, so resuming is a replay. Answers are looked
//! up by their point, so a run that asks in another order still uses those that it can.

pub(crate) mod frames;
mod job;
mod journaled;
mod records;
mod residues;
#[cfg(test)]
mod tests;

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Want;
use crate::{BlackBox, Error, Fraction, Int, Integer, Options};
use frames::{FIRST_RECORD, Frames, damaged};
pub(super) use journaled::Journaled;
use records::{Entry, Header};
pub(crate) use residues::ResidueJournal;

/// The version of the format whose records are exact probes.
const EXACT_PROBES_VERSION: u32 = 1;

/// An open journal. Values stay on disk until they are asked for.
struct Journal {
    path: PathBuf,
    frames: Frames,
    seed: u64,
    variables: usize,
    /// The offsets of the records of earlier runs, by the checksum of their point.
    index: FxHashMap<u32, Vec<u64>>,
}

impl Journal {
    /// Begins or resumes the journal of `job`. A file that is refused is left as it was.
    fn open(path: &Path, job: &str, variables: usize, seed: Option<u64>) -> Result<Self, Error> {
        let open = || {
            let mut journal = Self {
                path: path.to_owned(),
                frames: Frames::open(path, EXACT_PROBES_VERSION)?,
                seed: seed.unwrap_or(0),
                variables,
                index: FxHashMap::default(),
            };
            let wanted = Header { seed: journal.seed, variables: variables as u64, job: job.to_owned() };
            match journal.frames.read(FIRST_RECORD)? {
                None => journal.frames.begin(path, &wanted.encode())?,
                Some((record, next)) => {
                    let found = Header::decode(&record).ok_or_else(|| damaged(FIRST_RECORD))?;
                    same_job(&found, &wanted, seed)?;
                    journal.seed = found.seed;
                    journal.index_from(next)?;
                }
            }
            Ok(journal)
        };
        open().map_err(|error: io::Error| failure(path, error))
    }

    fn index_from(&mut self, mut offset: u64) -> io::Result<()> {
        while let Some((record, next)) = self.frames.read(offset)? {
            let point = records::point_of(&record, self.variables).ok_or_else(|| damaged(offset))?;
            self.index.entry(crc32fast::hash(point)).or_default().push(offset);
            offset = next;
        }
        self.frames.truncate(offset)
    }

    /// A stored answer at `point` that serves `wants`, with its offset.
    fn find<I: Integer>(
        &mut self,
        point: &[Int<I>],
        wants: &[Want],
    ) -> Result<Option<(u64, Entry<I>)>, Error> {
        let key = crc32fast::hash(&records::encode_point(point));
        for offset in self.index.get(&key).cloned().unwrap_or_default() {
            let entry = self.entry(offset)?;
            if entry.point == point && entry.covers(wants) {
                return Ok(Some((offset, entry)));
            }
        }
        Ok(None)
    }

    fn entry<I: Integer>(&mut self, offset: u64) -> Result<Entry<I>, Error> {
        let record = self.frames.read(offset).map_err(|error| failure(&self.path, error))?;
        let entry = record.and_then(|(record, _)| Entry::decode(&record, self.variables));
        entry.ok_or_else(|| failure(&self.path, damaged(offset)))
    }

    fn store<I: Integer>(
        &mut self,
        point: &[Int<I>],
        wants: &[Want],
        answer: Option<&[Fraction<I>]>,
    ) -> Result<(), Error> {
        self.frames
            .append(&records::encode_entry(point, wants, answer))
            .map_err(|error| unstored(&self.path, &error))
    }

    fn contradicted(&self) -> Error {
        failure(
            &self.path,
            "the black box now contradicts the answers that are stored, so it has been edited or it answers \
             one point in two ways; to start afresh, delete the journal or name another",
        )
    }
}

/// Whether the first answer in the journal of exact probes that `options` name is that of `black_box`, or
/// there is none.
pub(crate) fn fits<I: Integer>(black_box: &mut dyn BlackBox<I>, options: &Options) -> Result<bool, Error> {
    let Some((path, job)) = &options.journal else { return Ok(true) };
    let mut journal = Journal::open(path, job, black_box.variables(), options.seed)?;
    let Some(&first) = journal.index.values().flatten().min() else { return Ok(true) };
    let entry = journal.entry::<I>(first)?;
    Ok(entry.agrees_with(black_box.evaluate(&entry.point)?.as_deref()))
}

fn same_job(found: &Header, wanted: &Header, seed: Option<u64>) -> io::Result<()> {
    let difference = if !job::is_same(&found.job, &wanted.job) {
        format!("it belongs to another job\n  stored: {}\n  asked:  {}\n", found.job, wanted.job)
    } else if found.variables != wanted.variables {
        format!(
            "it belongs to another job, with {} variables and not {}. ",
            found.variables, wanted.variables
        )
    } else if seed.is_some_and(|seed| seed != found.seed) {
        format!("it was begun with seed {}, not {}. ", found.seed, wanted.seed)
    } else {
        return Ok(());
    };
    Err(io::Error::other(difference + "Repeat that job as it was, or name another file"))
}

fn unstored(path: &Path, error: &io::Error) -> Error {
    let advice = "The earlier ones are kept: make room, then run the job again";
    failure(path, format!("an answer could not be stored: {error}. {advice}"))
}

/// The error for the journal at `path`.
pub(crate) fn failure(path: &Path, reason: impl ToString) -> Error {
    Error::Journal { path: path.to_owned(), reason: reason.to_string() }
}
