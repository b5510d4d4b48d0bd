//! One matrix as each tool saves it, and again as editors, Windows and web pages leave it.

use std::fs;
use std::io::Write;

use ratlift::text::{Reader, decode};

use crate::{check, one_line, path, perform, read};

const MATRIX: &str = "[[(R*s + 1)/R, -1/R, 0], [-1/R, (4*s - 3)/2, x^2], [1/4, -x, (s + 1)/(x - 2)]]";

pub fn samples() -> Vec<String> {
    let mut paths: Vec<_> =
        fs::read_dir(path("tests/samples/matrix")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap().replace("\r\n", "\n")).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let texts = [
        text.to_owned(),
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "  \n"),
        text.trim_end().to_owned(),
        format!("\n\n{text}\n\n\u{1a}"),
        format!("```text\n{text}```\n"),
        text.replace("-1/R", "−1/R").replace("-x", "–x").replace(" + ", "\u{a0}+\u{2009}"),
    ];
    let mut variants: Vec<Vec<u8>> = texts.map(String::into_bytes).into();
    for text in [text, &marked] {
        variants.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        variants.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        variants.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
    }
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    variants.extend([gzip(&variants[variants.len() - 1]), [gzip(first), gzip(b""), gzip(second)].concat()]);
    variants
}

#[test]
fn every_saved_form_gives_the_same_matrix() {
    check(&[(MATRIX, MATRIX)]);
    let results =
        |document| ["simplify", "det"].map(|command| perform(command, &document).unwrap().into_functions());
    let (expected, samples) = (results(read(MATRIX)), samples());
    assert_eq!(samples.len(), 12);
    for bytes in samples.iter().flat_map(|sample| variants(sample)) {
        let text = decode(bytes).unwrap();
        assert_eq!(results(read(&text)), expected, "{text}");
    }
}

#[test]
fn other_bytes_matter_only_outside_comments() {
    let in_comment = decode(b"(* M\xfcller *) x".to_vec()).unwrap();
    assert_eq!(one_line(&perform("simplify", &read(&in_comment)).unwrap()), "x");
    let error = Reader::new().read(&decode(b"x + \xb5".to_vec()).unwrap()).unwrap_err();
    assert!(error.to_string().starts_with("line 1, column 5: these bytes are not text in UTF-8"));
    assert!(decode(b"PK\x03\x04...".to_vec()).unwrap_err().message().contains("spreadsheet"));
}

#[test]
fn a_damaged_or_endless_gzip_file_is_refused() {
    let packed = gzip(MATRIX.as_bytes());
    for length in 2..packed.len() {
        assert!(decode(packed[..length].to_vec()).unwrap_err().message().contains("damaged or cut short"));
    }
    let mut flipped = packed.clone();
    flipped[packed.len() - 6] ^= 1;
    assert!(decode(flipped).unwrap_err().message().contains("damaged"));
    assert!(decode(gzip(&packed)).unwrap_err().message().contains("gzip twice"));
    // Each member holds 1 MiB.
    let endless = gzip(&[b' '; 1 << 20]).repeat(4000);
    assert!(decode(endless).unwrap_err().message().contains("longer than the limit of 512 MiB"));
}
