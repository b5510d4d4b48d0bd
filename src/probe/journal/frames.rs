//! An append-only file of checksummed records. `docs/journal.md` specifies the bytes.

use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

const MAGIC: &[u8; 16] = b"ratlift journal\n";

/// The magic and the version.
pub(crate) const FIRST_RECORD: u64 = 20;

/// A record's length, and the checksum of that length.
const HEAD: usize = 12;

/// The checksum of a record's contents.
const TAIL: u64 = 4;

/// A run that was killed holds its lock a moment longer, as does a child that it was starting.
const LOCK_PATIENCE: Duration = Duration::from_millis(300);
const LOCK_RETRY: Duration = Duration::from_millis(10);

/// The format allows no longer record, which makes a false head less likely still.
const RECORD_LENGTH_LIMIT: u64 = 1 << 48;

/// A locked file. The lock ends with this value or with the process.
pub(crate) struct Frames {
    file: File,
    size: u64,
    version: u32,
}

impl Frames {
    /// Opens or creates the file and locks it, but changes no byte. A file of another `version` is refused.
    pub(crate) fn open(path: &Path, version: u32) -> io::Result<Self> {
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        lock(|| file.try_lock())?;
        let frames = Self { size: file.metadata()?.len(), file, version };
        let mut start = Vec::new();
        (&frames.file).take(FIRST_RECORD).read_to_end(&mut start)?;
        if frames.preamble().starts_with(&start) {
            return Ok(frames);
        }
        Err(io::Error::other(match start.strip_prefix(MAGIC).and_then(|rest| rest.try_into().ok()) {
            Some(found) => match u32::from_le_bytes(found) {
                1 => "it holds exact probes (version 1), and this route keeps residues; leave the route open, or name another file".to_owned(),
                2 => "it holds residues (version 2), and this route keeps exact probes; take the route that wrote it, or name another file".to_owned(),
                later => format!("its format is version {later}, and this release reads versions 1 and 2"),
            },
            None => "the file is not a journal; give the name of a new file".to_owned(),
        }))
    }

    /// The record at `offset` and the offset of the next, or `None` at the end or at a torn tail.
    pub(crate) fn read(&mut self, offset: u64) -> io::Result<Option<(Vec<u8>, u64)>> {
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
    pub(crate) fn begin(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        self.truncate(0)?;
        self.write_synced(&[&self.preamble()])?;
        self.append(contents)?;
        // A new file outlives a power cut only if its folder is synced, which not every system can do.
        if let Some(folder) = path.canonicalize()?.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }

    /// Adds a record, whole and synced or not at all.
    pub(crate) fn append(&mut self, contents: &[u8]) -> io::Result<()> {
        let length = (contents.len() as u64).to_le_bytes();
        let checksum = |bytes| crc32fast::hash(bytes).to_le_bytes();
        self.write_synced(&[&length, &checksum(&length), contents, &checksum(contents)])
    }

    /// Drops everything from `size` on.
    pub(crate) fn truncate(&mut self, size: u64) -> io::Result<()> {
        if size < self.size {
            self.file.set_len(size)?;
            self.file.sync_data()?;
            self.size = size;
        }
        Ok(())
    }

    fn preamble(&self) -> Vec<u8> {
        [&MAGIC[..], &self.version.to_le_bytes()].concat()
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

pub(crate) fn damaged(offset: u64) -> io::Error {
    io::Error::other(format!(
        "the record at byte {offset} is damaged; restore the file, or cut it to {offset} bytes to keep the records before that"
    ))
}

/// Takes the lock by `try_lock`, or goes without if the file system has none to give.
///
/// Many clusters mount their disks without locks, and that is where a journal is needed. They say so
/// in many ways (`ENOSYS`, `ENOLCK`, `EOPNOTSUPP`, `EINVAL`), so only a sign of another holder refuses.
fn lock(mut try_lock: impl FnMut() -> Result<(), TryLockError>) -> io::Result<()> {
    let start = Instant::now();
    loop {
        let may_be_held = match try_lock() {
            Ok(()) => false,
            Err(TryLockError::WouldBlock) => true,
            // Some network file systems report a held lock as denied access.
            Err(TryLockError::Error(error)) => {
                matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::Interrupted)
            }
        };
        if !may_be_held {
            return Ok(());
        }
        if start.elapsed() >= LOCK_PATIENCE {
            return Err(io::Error::other("it is in use by another run"));
        }
        std::thread::sleep(LOCK_RETRY);
    }
}

fn length_in(head: &[u8; HEAD]) -> Option<u64> {
    let (bytes, checksum) = head.split_first_chunk()?;
    let length = u64::from_le_bytes(*bytes);
    (length < RECORD_LENGTH_LIMIT && crc32fast::hash(bytes).to_le_bytes() == checksum).then_some(length)
}

#[cfg(all(test, unix))]
mod tests {
    use rustix::io::Errno;

    use super::*;

    #[test]
    fn only_another_holder_keeps_a_file_from_being_used() {
        let failing = |errno: Errno| lock(|| Err(TryLockError::Error(errno.into())));
        for errno in [Errno::NOLCK, Errno::NOSYS, Errno::OPNOTSUPP, Errno::INVAL] {
            assert!(failing(errno).is_ok(), "{errno}");
        }
        for held in [failing(Errno::ACCESS), lock(|| Err(TryLockError::WouldBlock))] {
            assert!(held.unwrap_err().to_string().contains("in use"));
        }
    }
}
