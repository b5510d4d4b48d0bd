//! Files of equations. One in Kira's layout is read in pieces of whole equations, and any other at once.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;

use super::encoding::{GZIP_MAGIC, decode_unpacked, from_utf8, gzip_failure, too_long};
use super::limits::MAX_BYTES;
use super::{TextError, is_kira_layout};

/// A coefficient is parsed once in each piece that has it, so pieces should not be much shorter than this.
const PIECE_BYTES: usize = 8 << 20;

/// The layout of a long file is told from the whole lines among this many of its first bytes.
const TELLING_BYTES: usize = 1 << 20;

const GZIP_BUFFER_BYTES: usize = 1 << 16;

/// An open file whose start can be looked at before it is read. A pipe could not be opened twice for that.
#[doc(hidden)]
pub struct TextFile {
    pub(super) name: Arc<Path>,
    /// The first piece, until it is taken.
    start: Option<String>,
    stream: Stream,
}

impl TextFile {
    /// Opens a file, or standard input if there is no path.
    ///
    /// # Errors
    /// As [`read_file`](super::read_file), except that a file in Kira's layout may have any length.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let (mut source, length): (Box<dyn Read + Send>, u64) = match path.map(File::open).transpose()? {
            Some(file) => {
                let length = file.metadata()?.len();
                (Box::new(file), length)
            }
            None => (Box::new(io::stdin()), 0),
        };
        let mut magic = Vec::new();
        source.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut magic)?;
        let is_packed = magic == GZIP_MAGIC;
        source = Box::new(io::Cursor::new(magic).chain(source));
        if is_packed {
            source = Box::new(MultiGzDecoder::new(BufReader::with_capacity(GZIP_BUFFER_BYTES, source)));
        }
        let mut stream = Stream { source, is_packed, bytes: Vec::new(), has_ended: false };
        stream.fill(PIECE_BYTES)?;
        let telling = &stream.bytes[..stream.bytes.len().min(TELLING_BYTES)];
        let lines = &telling[..memchr::memrchr(b'\n', telling).unwrap_or(0)];
        let bytes = if !stream.has_ended && is_kira_layout(&String::from_utf8_lossy(lines)) {
            stream.piece()?
        } else if length > MAX_BYTES as u64 {
            return Err(invalid(too_long()));
        } else {
            stream.fill(MAX_BYTES + 1)?;
            std::mem::take(&mut stream.bytes)
        };
        let start = Some(decode_unpacked(bytes).map_err(invalid)?);
        Ok(Self { name: path.unwrap_or("<stdin>".as_ref()).into(), start, stream })
    }

    /// The whole text, or the first equations of a long file in Kira's layout.
    pub fn start(&self) -> &str {
        self.start.as_deref().unwrap_or_default()
    }

    /// The whole text.
    ///
    /// # Errors
    /// If the rest cannot be read, or the text is past the limit.
    pub fn into_text(mut self) -> Result<String, TextError> {
        let mut text = self.next_piece()?;
        while self.has_more() {
            text += &self.next_piece()?;
            if text.len() > MAX_BYTES {
                return Err(unreadable(&self.name, &invalid(too_long())));
            }
        }
        Ok(text)
    }

    /// Whether anything follows the start.
    pub(super) fn has_more(&self) -> bool {
        !self.stream.has_ended || !self.stream.bytes.is_empty()
    }

    /// The whole text, in pieces of whole equations. It ends after an error.
    pub(super) fn pieces(mut self) -> impl Iterator<Item = Result<String, TextError>> + Send {
        let mut goes_on = true;
        std::iter::from_fn(move || {
            let piece = goes_on.then(|| self.next_piece())?;
            goes_on = piece.is_ok() && self.has_more();
            Some(piece)
        })
    }

    fn next_piece(&mut self) -> Result<String, TextError> {
        let next = self.start.take().map_or_else(|| self.stream.piece().map(from_utf8), Ok);
        next.map_err(|error| unreadable(&self.name, &error))
    }
}

struct Stream {
    source: Box<dyn Read + Send>,
    is_packed: bool,
    /// What has been read and not handed on.
    bytes: Vec<u8>,
    has_ended: bool,
}

impl Stream {
    /// Reads until there are `length` bytes or the file ends.
    fn fill(&mut self, length: usize) -> io::Result<()> {
        if !self.has_ended {
            let missing = length.saturating_sub(self.bytes.len());
            let read = self.source.by_ref().take(missing as u64).read_to_end(&mut self.bytes);
            let read =
                read.map_err(|error| if self.is_packed { invalid(gzip_failure(error)) } else { error });
            self.has_ended = read? < missing;
        }
        Ok(())
    }

    /// The next bytes, up to the end of an equation or of the file.
    fn piece(&mut self) -> io::Result<Vec<u8>> {
        let mut length = PIECE_BYTES;
        loop {
            self.fill(length)?;
            let end = if self.has_ended { Some(self.bytes.len()) } else { after_last_equation(&self.bytes) };
            if let Some(end) = end {
                let rest = self.bytes.split_off(end);
                return Ok(std::mem::replace(&mut self.bytes, rest));
            } else if length > MAX_BYTES {
                let message = format!("one equation is longer than the limit of {} MiB", MAX_BYTES >> 20);
                return Err(invalid(TextError::unplaced(message, "end each equation with a blank line")));
            }
            length = (2 * length).min(MAX_BYTES + 1);
        }
    }
}

/// The position after the last blank line that no backslash joins to the line before it.
fn after_last_equation(bytes: &[u8]) -> Option<usize> {
    let mut breaks = memchr::memrchr_iter(b'\n', bytes);
    let mut end = breaks.next()?;
    for start in breaks {
        if bytes[start..end].trim_ascii().is_empty() {
            let before = bytes[..start].iter().rfind(|byte| !b" \t\r".contains(byte));
            if before != Some(&b'\\') {
                return Some(end + 1);
            }
        }
        end = start;
    }
    None
}

fn invalid(error: TextError) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> TextError {
    TextError::bare(format!("cannot read {}: {error}", path.display()))
}

/// `path` itself, or the files directly in it if it is a folder: sorted by name, and without hidden ones.
pub(super) fn files_at(path: &Path) -> Result<Vec<PathBuf>, TextError> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries.map_err(|error| unreadable(path, &error))?;
    let visible = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut files: Vec<PathBuf> = visible.map(fs::DirEntry::path).filter(|path| !path.is_dir()).collect();
    files.sort_unstable();
    match files.is_empty() {
        true => Err(TextError::bare(format!("the folder {} holds no file", path.display()))),
        false => Ok(files),
    }
}
