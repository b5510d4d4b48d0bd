//! From a file's bytes to text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::TextError;
use super::limits::MAX_BYTES;

/// The first bytes of files that are no text, with what they are and how to get text from them.
const BINARY_FORMATS: [(&[u8], &str, &str); 5] = [
    (b"PK\x03\x04", "a spreadsheet or another zip archive", "save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", "save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip", "unpack it, as in `zcat FILE | ratlift simplify`"),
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

/// The text in `bytes`: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Bytes that fit no character become U+FFFD, which a reader accepts only in comments and titles.
///
/// # Errors
/// If the bytes are over the limit of 512 MiB, or in a known binary format.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, TextError> {
    if bytes.len() > MAX_BYTES {
        return Err(too_long());
    }
    if let Some((_, what, help)) = BINARY_FORMATS.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
        return Err(TextError::unplaced(format!("the input is not text: it is {what}"), *help));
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
        String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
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
