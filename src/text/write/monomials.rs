//! The powers of the variables in a term. A long answer is mostly these, so the usual ones are spelled only once.

use std::sync::OnceLock;

use super::Format;

/// The powers below this are kept, of so many first variables.
const KEPT_POWERS: u32 = 128;
const KEPT_VARIABLES: usize = 32;

/// A short text, with its length in the last byte. A copy of fixed size takes no call and no branch.
type Padded = [u8; 16];

/// For each of the first variables, the powers that are kept.
#[derive(Default)]
pub(super) struct Monomials([OnceLock<Vec<Padded>>; KEPT_VARIABLES]);

/// Appends the sign of a product, which is one byte, and a power of `name`.
fn push_power(text: &mut Vec<u8>, name: &str, exponent: u32, format: Format) {
    let (times, raise, raised) = match format {
        Format::Latex => (" ", "^{", "}"),
        Format::Python => ("*", "**", ""),
        _ => ("*", "^", ""),
    };
    let mut digits = itoa::Buffer::new();
    let pieces = [times, name, raise, digits.format(exponent), raised];
    let count = if exponent > 1 { pieces.len() } else { 2 * exponent as usize };
    pieces[..count].iter().for_each(|piece| text.extend_from_slice(piece.as_bytes()));
}

/// The first powers of `name`, as far as they are short.
fn padded_powers(name: &str, format: Format) -> Vec<Padded> {
    let padded = |exponent| {
        let (mut text, mut padded) = (Vec::new(), Padded::default());
        push_power(&mut text, name, exponent, format);
        let (length, room) = padded.split_last_mut()?;
        room.get_mut(..text.len())?.copy_from_slice(&text);
        *length = text.len() as u8;
        Some(padded)
    };
    (0..KEPT_POWERS).map_while(padded).collect()
}

impl Monomials {
    /// Appends each of `powers` with the sign of a product before it. Keeping them pays if there `are_many` terms.
    #[inline]
    pub(super) fn push(
        &self,
        text: &mut Vec<u8>,
        powers: impl Iterator<Item = (usize, u32)>,
        (names, format): (&[String], Format),
        are_many: bool,
    ) {
        for (variable, exponent) in powers {
            let kept = self.0.get(variable).filter(|_| are_many);
            let kept = kept.map(|kept| kept.get_or_init(|| padded_powers(&names[variable], format)));
            match kept.and_then(|kept| kept.get(exponent as usize)) {
                Some(padded @ [.., length]) => {
                    let end = text.len() + usize::from(*length);
                    text.extend_from_slice(padded);
                    text.truncate(end);
                }
                None if exponent == 0 => {}
                None => push_power(text, &names[variable], exponent, format),
            }
        }
    }
}
