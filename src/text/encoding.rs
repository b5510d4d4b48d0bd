//! From a file's bytes to text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::TextError;
use super::limits::MAX_BYTES;

pub(super) const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// One byte of a gzip file unpacks to at most this many, so a length beyond that is damaged.
const MOST_GZIP_RATIO: usize = 1032;

/// A tar archive has this mark at this offset.
const TAR_MAGIC: (usize, &[u8]) = (257, b"ustar");

/// The first bytes of files that are no text, with what they are and how to get text from them.
const BINARY_FORMATS: [(&[u8], &str, &str); 8] = [
    (b"PK\x03\x04", "a spreadsheet or another zip archive", "save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", "save the sheet as CSV"),
    (GZIP_MAGIC, "compressed with gzip twice", "unpack it once"),
    (b"BZh91AY&SY", "compressed with bzip2", "unpack it, or compress it with gzip"),
    (b"\xfd7zXZ", "compressed with xz", "unpack it, or compress it with gzip"),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it, or compress it with gzip"),
    (b"%PDF-", "a PDF document", "save the formulas as text"),
    (b"MATLAB 5.0", "a binary MATLAB file", "write the matrix as text"),
];

pub(super) fn too_long() -> TextError {
    TextError::unplaced(
        format!("the input is longer than the limit of {} MiB", MAX_BYTES >> 20),
        "split it into several files",
    )
}

/// The text in a file, or in standard input if there is no path. See [`decode`].
///
/// # Errors
/// The system's error, or one of kind `InvalidData` that wraps a [`TextError`]. A file that is
/// over the limit is not read.
///
/// # Examples
/// ```
/// use std::path::Path;
///
/// let text = ratlift::text::read_file(Some(Path::new("examples/data/low_pass.csv")))?;
/// assert!(ratlift::text::Reader::new().read(&text)?.matrix().is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_file(path: Option<&Path>) -> io::Result<String> {
    let invalid = |error| io::Error::new(io::ErrorKind::InvalidData, error);
    let (source, length): (Box<dyn Read>, u64) = match path.map(File::open).transpose()? {
        Some(file) => {
            let length = file.metadata()?.len();
            (Box::new(file), length)
        }
        None => (Box::new(io::stdin()), 0),
    };
    if length > MAX_BYTES as u64 {
        return Err(invalid(too_long()));
    }
    let mut bytes = Vec::with_capacity(length as usize + 1);
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    decode(bytes).map_err(invalid)
}

/// The text in `bytes`: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and
/// compressed with gzip or not.
///
/// Bytes that fit no character become U+FFFD, which a reader accepts only in comments and titles.
///
/// # Errors
/// If the bytes unpack to more than the limit of 512 MiB, are a damaged gzip file, or are in a known
/// binary format.
///
/// # Examples
/// ```
/// use ratlift::text::decode;
///
/// assert_eq!(decode(b"\xff\xfex\0+\0y\0".to_vec())?, "x+y");
/// assert!(decode(b"%PDF-1.7".to_vec()).is_err());
/// # Ok::<(), ratlift::text::TextError>(())
/// ```
pub fn decode(mut bytes: Vec<u8>) -> Result<String, TextError> {
    if bytes.starts_with(GZIP_MAGIC) && bytes.len() <= MAX_BYTES {
        bytes = unpack(&bytes)?;
    }
    decode_unpacked(bytes)
}

pub(super) fn from_utf8(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
}

/// As [`decode`], for bytes that gzip has unpacked or never packed.
pub(super) fn decode_unpacked(mut bytes: Vec<u8>) -> Result<String, TextError> {
    if bytes.len() > MAX_BYTES {
        return Err(too_long());
    }
    if let Some((_, what, help)) = BINARY_FORMATS.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
        return Err(TextError::unplaced(format!("the input is not text: it is {what}"), *help));
    }
    if bytes.get(TAR_MAGIC.0..).is_some_and(|rest| rest.starts_with(TAR_MAGIC.1))
        && bytes[..TAR_MAGIC.0].contains(&0)
    {
        return Err(TextError::unplaced(
            "the input is not text: it is a tar archive",
            "take the file out of it",
        ));
    }
    // Without a mark, the zero bytes of the first ASCII characters give the encoding away.
    let (width, big_endian) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] | [_, _, 1..=0xff, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] | [_, _, 0, 1..=0xff, ..] => (2, true),
        _ => (1, false),
    };
    let mut text = if width == 1 {
        from_utf8(bytes)
    } else {
        let is_cut = !bytes.len().is_multiple_of(width);
        let units = bytes.chunks_exact_mut(width).map(|unit| {
            if !big_endian {
                unit.reverse();
            }
            unit.iter().fold(0, |value, &byte| value << 8 | u32::from(byte))
        });
        let chars: Box<dyn Iterator<Item = Option<char>>> = match width {
            2 => Box::new(char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok)),
            _ => Box::new(units.map(char::from_u32)),
        };
        chars.chain(is_cut.then_some(None)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

/// The contents of all the members of a gzip file, up to one byte past the limit.
fn unpack(packed: &[u8]) -> Result<Vec<u8>, TextError> {
    // The file ends with the length of its last member, which is usually the only one.
    let declared = packed.last_chunk().map_or(0, |&length| u32::from_le_bytes(length) as usize);
    let expected = declared.min(packed.len().saturating_mul(MOST_GZIP_RATIO)).min(MAX_BYTES);
    let mut bytes = Vec::new();
    let reserved = bytes.try_reserve_exact(expected + 1).map_err(io::Error::from);
    let mut unpacked = MultiGzDecoder::new(packed).take(MAX_BYTES as u64 + 1);
    reserved.and_then(|()| unpacked.read_to_end(&mut bytes)).map_err(gzip_failure)?;
    Ok(bytes)
}

pub(super) fn gzip_failure(error: io::Error) -> TextError {
    match error.kind() {
        io::ErrorKind::OutOfMemory => TextError::unplaced(
            "there is not enough memory to unpack the gzip file",
            "split it into several files",
        ),
        _ => TextError::unplaced(
            format!("the gzip file is damaged or cut short ({error})"),
            "copy or compress it again",
        ),
    }
}
