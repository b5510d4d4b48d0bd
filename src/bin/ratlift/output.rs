//! Where the answer goes.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::report::Failure;

const BUFFER_BYTES: usize = 1 << 16;

pub enum Output {
    Standard,
    /// A regular file, which is replaced in one step once the answer is safely on disk.
    File(PathBuf),
    /// A pipe or a device, which cannot be replaced.
    Stream(PathBuf),
}

impl Output {
    /// Fails now, before any work is done, if the answer could not be written to `path`.
    pub fn new(path: Option<&Path>, journal: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return Ok(Self::Standard) };
        let fail = |error| cannot_write(path, error);
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(fail(io::ErrorKind::IsADirectory.into())),
            Ok(metadata) if !metadata.is_file() => return Ok(Self::Stream(path.to_owned())),
            Ok(metadata) if metadata.permissions().readonly() => {
                return Err(fail(io::ErrorKind::PermissionDenied.into()));
            }
            _ => {}
        }
        let target = resolved(path).map_err(fail)?;
        if journal.is_some_and(|journal| resolved(journal).is_ok_and(|journal| journal == target)) {
            return Err(Failure::usage("the answer would replace the journal").help("give -o another file"));
        }
        draft(&target).map_err(fail)?;
        Ok(Self::File(target))
    }

    /// Writes `text` and a newline.
    pub fn write(&self, text: &dyn Display) -> Result<(), Failure> {
        let (result, path): (_, &Path) = match self {
            Self::Standard => (write_line(&mut io::stdout().lock(), text), "standard output".as_ref()),
            Self::Stream(path) => {
                (File::create(path).and_then(|mut stream| write_line(&mut stream, text)), path)
            }
            Self::File(path) => (replace(path, text), path),
        };
        match result {
            // A reader such as `head` has all that it wants.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(cannot_write(path, error)),
            _ => Ok(()),
        }
    }
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    Failure::usage(format!("cannot write {}: {error}", path.display()))
}

fn write_line(sink: &mut dyn Write, text: &dyn Display) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(BUFFER_BYTES, sink);
    writeln!(buffered, "{text}")?;
    buffered.flush()
}

/// The absolute path with its links followed. The file itself need not exist.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let path = std::path::absolute(path)?;
        let names_folder = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        let (folder, name) = path.parent().zip(path.file_name()).filter(|_| !names_folder).ok_or(error)?;
        Ok(fs::canonicalize(folder)?.join(name))
    })
}

/// A new file beside `target`, which is removed unless it is renamed.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    tempfile::Builder::new().prefix(".ratlift-").make_in(folder, |path| File::create_new(path))
}

fn replace(target: &Path, text: &dyn Display) -> io::Result<()> {
    let mut draft = draft(target)?;
    if let Ok(metadata) = fs::metadata(target) {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    write_line(draft.as_file_mut(), text)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|error| error.error)
}
