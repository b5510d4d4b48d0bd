//! An append-only file of checksummed records. `docs/journal.md` specifies the bytes.

use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

const MAGIC: &[u8; 16] = b"ratlift journal\n";
const VERSION: u32 = 1;

/// The magic and the version.
pub(super) const FIRST_RECORD: u64 = 20;

/// A record's length, and the checksum of that length.
const HEAD: usize = 12;

/// The checksum of a record's contents.
const TAIL: u64 = 4;

/// A run that was killed holds its lock a moment longer, as does a child that it was starting.
const LOCK_PATIENCE: Duration = Duration::from_millis(300);

/// A locked file. The lock ends with this value or with the process.
pub(super) struct Frames {
    file: File,
    size: u64,
}

impl Frames {
    /// Opens or creates the file and locks it, but changes no byte.
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        match lock(&file) {
            Err(TryLockError::WouldBlock) => return Err(io::Error::other("it is in use by another run")),
            // Many clusters mount their disks without locks, and that is where a journal is needed.
            Err(TryLockError::Error(error)) if error.kind() == io::ErrorKind::Unsupported => {}
            other => other?,
        }
        let frames = Self { size: file.metadata()?.len(), file };
        let mut start = Vec::new();
        (&frames.file).take(FIRST_RECORD).read_to_end(&mut start)?;
        if preamble().starts_with(&start) {
            return Ok(frames);
        }
        Err(io::Error::other(match start.strip_prefix(MAGIC).and_then(|rest| rest.try_into().ok()) {
            Some(version) => format!(
                "its format is version {}, and this release reads version {VERSION}",
                u32::from_le_bytes(version)
            ),
            None => "the file is not a journal; give the name of a new file".to_owned(),
        }))
    }

    /// The record at `offset` and the offset of the next, or `None` at the end or at a torn tail.
    pub(super) fn read(&mut self, offset: u64) -> io::Result<Option<(Vec<u8>, u64)>> {
        let Some(room) = self.size.checked_sub(offset + HEAD as u64 + TAIL) else { return Ok(None) };
        let mut head = [0; HEAD];
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(&mut head)?;
        let Some(length) = length_in(&head) else {
            let torn = offset > FIRST_RECORD && !self.head_follows(head)?;
            return if torn { Ok(None) } else { Err(damaged(offset)) };
        };
        if length > room {
            return Ok(None);
        }
        let (mut contents, mut checksum) = (Vec::new(), [0; TAIL as usize]);
        contents.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
        (&self.file).take(length).read_to_end(&mut contents)?;
        self.file.read_exact(&mut checksum)?;
        if crc32fast::hash(&contents).to_le_bytes() == checksum {
            return Ok(Some((contents, offset + HEAD as u64 + length + TAIL)));
        }
        // A record is synced before the next is begun, so only the last can be half written.
        if length == room && offset > FIRST_RECORD { Ok(None) } else { Err(damaged(offset)) }
    }

    /// Makes this a journal whose only record is `contents`.
    pub(super) fn begin(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        self.truncate(0)?;
        self.write_synced(&[&preamble()])?;
        self.append(contents)?;
        // A new file outlives a power cut only if its folder is synced, which not every system can do.
        if let Some(folder) = path.canonicalize()?.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }

    /// Adds a record, whole and synced or not at all.
    pub(super) fn append(&mut self, contents: &[u8]) -> io::Result<()> {
        let length = (contents.len() as u64).to_le_bytes();
        let checksum = |bytes| crc32fast::hash(bytes).to_le_bytes();
        self.write_synced(&[&length, &checksum(&length), contents, &checksum(contents)])
    }

    /// Drops everything from `size` on.
    pub(super) fn truncate(&mut self, size: u64) -> io::Result<()> {
        if size < self.size {
            self.file.set_len(size)?;
            self.file.sync_data()?;
            self.size = size;
        }
        Ok(())
    }

    fn write_synced(&mut self, parts: &[&[u8]]) -> io::Result<()> {
        let size = self.size + parts.iter().map(|part| part.len() as u64).sum::<u64>();
        // Writing past this limit would kill the process by a signal, with no message.
        #[cfg(unix)]
        if rustix::process::getrlimit(rustix::process::Resource::Fsize)
            .current
            .is_some_and(|most| size > most)
        {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.file.seek(SeekFrom::Start(self.size))?;
        let written = parts.iter().try_for_each(|part| self.file.write_all(part));
        if let Err(error) = written.and_then(|()| self.file.sync_data()) {
            // If this fails too, the next run finds a torn tail.
            let _ = self.file.set_len(self.size);
            return Err(error);
        }
        self.size = size;
        Ok(())
    }

    /// Whether a record starts anywhere after `window`, the bytes that were read last.
    fn head_follows(&self, mut window: [u8; HEAD]) -> io::Result<bool> {
        for byte in BufReader::new(&self.file).bytes() {
            window.copy_within(1.., 0);
            window[HEAD - 1] = byte?;
            if length_in(&window).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        // Closing is not enough: a forked child shares the lock.
        let _ = self.file.unlock();
    }
}

pub(super) fn damaged(offset: u64) -> io::Error {
    io::Error::other(format!(
        "the record at byte {offset} is damaged; restore the file, or cut it to {offset} bytes to keep the records before that"
    ))
}

fn lock(file: &File) -> Result<(), TryLockError> {
    let start = Instant::now();
    loop {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) if start.elapsed() < LOCK_PATIENCE => {
                std::thread::sleep(LOCK_PATIENCE / 30)
            }
            outcome => return outcome,
        }
    }
}

fn preamble() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

fn length_in(head: &[u8; HEAD]) -> Option<u64> {
    let (bytes, checksum) = head.split_first_chunk()?;
    let length = u64::from_le_bytes(*bytes);
    (length < 1 << 48 && crc32fast::hash(bytes).to_le_bytes() == checksum).then_some(length)
}
