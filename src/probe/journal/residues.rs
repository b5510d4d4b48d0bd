//! The journal of the residue route: batches of values modulo primes. `docs/journal.md` specifies the bytes.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::frames::{FIRST_RECORD, Frames, damaged};
use super::records::Header;
use super::{EXACT_PROBES_VERSION, failure, same_job};
use crate::Error;
use crate::modular::Field;

const RESIDUES_VERSION: u32 = 2;

/// Batches are gathered for this long, since each record costs a wait for the disk.
const WRITE_INTERVAL: Duration = Duration::from_secs(1);

/// A record is read whole, and threads that resume side by side take turns with theirs.
const MOST_UNWRITTEN_BYTES: usize = 1 << 23;

/// A batch starts with its first prime, a checksum of what was asked, and the number of its values.
type Key = [u64; 3];

pub(crate) struct ResidueJournal {
    path: PathBuf,
    frames: Frames,
    header: Header,
    has_begun: bool,
    /// Tells the box of this run from that of another.
    identity: u32,
    /// For each batch of an earlier run, the offset of its record and the word at which its values start.
    index: FxHashMap<Key, (u64, usize)>,
    loaded: (u64, Vec<u64>),
    unwritten: Vec<u8>,
    last_write: Instant,
}

fn words(bytes: &[u8]) -> Vec<u64> {
    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
}

impl ResidueJournal {
    /// Whether the file at `path` is a journal of exact probes.
    pub(crate) fn is_exact(path: &Path) -> bool {
        let mut start = [0; FIRST_RECORD as usize];
        let is_read = path.is_file()
            && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
        is_read && start.ends_with(&EXACT_PROBES_VERSION.to_le_bytes())
    }

    /// Opens and locks the journal of `job`. A new file stays empty until there is something to keep.
    pub(crate) fn open(path: &Path, job: &str, variables: usize, seed: Option<u64>) -> Result<Self, Error> {
        let open = || {
            let mut journal = Self {
                path: path.to_owned(),
                frames: Frames::open(path, RESIDUES_VERSION)?,
                header: Header { seed: seed.unwrap_or(0), variables: variables as u64, job: job.to_owned() },
                has_begun: false,
                identity: 0,
                index: FxHashMap::default(),
                loaded: (0, Vec::new()),
                unwritten: Vec::new(),
                last_write: Instant::now(),
            };
            if let Some((record, next)) = journal.frames.read(FIRST_RECORD)? {
                let found = Header::decode(&record).ok_or_else(|| damaged(FIRST_RECORD))?;
                same_job(&found, &journal.header, seed)?;
                (journal.header, journal.has_begun) = (found, true);
                journal.index_from(next)?;
            }
            Ok(journal)
        };
        open().map_err(|error: io::Error| failure(path, error))
    }

    fn index_from(&mut self, mut offset: u64) -> io::Result<()> {
        while let Some((record, next)) = self.frames.read(offset)? {
            let (words, mut at) = (words(&record), 0);
            while at < words.len() {
                let key = *words[at..]
                    .first_chunk::<3>()
                    .filter(|key| key[2] <= (words.len() - at - 3) as u64)
                    .ok_or_else(|| damaged(offset))?;
                self.index.insert(key, (offset, at + 3));
                at += 3 + key[2] as usize;
            }
            offset = next;
        }
        self.frames.truncate(offset)
    }

    pub(crate) fn seed(&self) -> u64 {
        self.header.seed
    }

    /// Whether the file holds anything.
    pub(crate) fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// Batches match only those that were stored for a box with the same `fingerprint`.
    pub(crate) fn identify(&mut self, fingerprint: &[u64]) {
        self.identity =
            crc32fast::hash(&fingerprint.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
    }

    /// The key of the `length` values at `points`. `selected` are their outputs, unless those are all.
    pub(crate) fn key(&self, fields: &[Field], points: &[u64], selected: &[u32], length: usize) -> Key {
        let words = fields.iter().map(Field::prime).chain(points.iter().copied());
        let mut asked: Vec<u8> = words.flat_map(u64::to_le_bytes).collect();
        asked.extend(selected.iter().flat_map(|output| output.to_le_bytes()));
        [
            fields[0].prime(),
            u64::from(self.identity) << 32 | u64::from(crc32fast::hash(&asked)),
            length as u64,
        ]
    }

    /// The values of an earlier run, in equal runs of each of `fields`.
    pub(crate) fn stored(&mut self, key: Key, fields: &[Field]) -> Result<Option<Vec<u64>>, Error> {
        let (Some(&(offset, start)), length) = (self.index.get(&key), key[2] as usize) else {
            return Ok(None);
        };
        if self.loaded.0 != offset {
            let record = self.frames.read(offset).and_then(|record| record.ok_or_else(|| damaged(offset)));
            self.loaded = (offset, words(&record.map_err(|error| failure(&self.path, error))?.0));
        }
        let stored = self.loaded.1.get(start..start + length).filter(|stored| {
            let mut runs = stored.chunks((length / fields.len()).max(1)).zip(fields);
            runs.all(|(values, field)| values.iter().all(|&value| value < field.prime()))
        });
        Ok(Some(stored.ok_or_else(|| failure(&self.path, damaged(offset)))?.to_vec()))
    }

    pub(crate) fn store(&mut self, key: Key, values: &[u64]) -> Result<(), Error> {
        key.iter().chain(values).for_each(|word| self.unwritten.extend(word.to_le_bytes()));
        let is_due =
            self.last_write.elapsed() >= WRITE_INTERVAL || self.unwritten.len() >= MOST_UNWRITTEN_BYTES;
        if is_due { self.write() } else { Ok(()) }
    }

    /// Puts all batches so far on the disk.
    pub(crate) fn write(&mut self) -> Result<(), Error> {
        let mut write = || {
            if !self.has_begun {
                self.frames.begin(&self.path, &self.header.encode())?;
                self.has_begun = true;
            }
            if self.unwritten.is_empty() {
                Ok(())
            } else {
                self.frames.append(&std::mem::take(&mut self.unwritten))
            }
        };
        let outcome = write();
        self.last_write = Instant::now();
        outcome.map_err(|error| super::unstored(&self.path, &error))
    }
}
