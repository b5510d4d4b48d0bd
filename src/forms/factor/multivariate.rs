//! Factors in several variables, at a cost that follows their terms.
//!
//! At nearly every point, the factors of the image in `y` are the images of the factors (Hilbert's
//! irreducibility theorem). The factors are interpolated from those. A candidate counts once it divides,
//! and it is irreducible because its image is.

use rand::RngExt;

use super::image::FactoredImage;
use super::layers::Layers;
use super::{Factor, Work, univariate};
use crate::algebra::{AnyPolynomial, are_coprime_metered};
use crate::modular::Random;
use crate::{Integer, Polynomial};

/// A point is bad only by accident, and each further one is drawn from a wider range.
const MOST_IMAGE_POINTS: u32 = 12;

/// The factors of a primitive square-free polynomial that no variable divides.
pub(super) fn split<I: Integer>(mut f: Polynomial<I>, work: &Work, random: &mut Random) -> Vec<Factor<I>> {
    let mut found = Vec::new();
    let is_irreducible =
        (0..MOST_IMAGE_POINTS).find_map(|attempt| take_factors(&mut f, &mut found, attempt, work, random));
    found.extend(
        f.degrees()
            .iter()
            .any(|&degree| degree > 0)
            .then(|| Factor::once(f, is_irreducible.unwrap_or(false))),
    );
    found
}

/// A point whose coordinates are small primes of either sign, since a product of two primes is no square.
fn random_point(variables: usize, attempt: u32, random: &mut Random) -> Vec<i64> {
    let mut draw = || loop {
        let candidate = random.random_range(2..32_u64 << (2 * attempt));
        if machine_prime::is_prime(candidate) {
            break candidate as i64 * if random.random() { 1 } else { -1 };
        }
    };
    (0..variables).map(|_| draw()).collect()
}

/// Moves factors from `f` to `found`. If that leaves one piece of the image, tells whether it is irreducible.
fn take_factors<I: Integer>(
    f: &mut Polynomial<I>,
    found: &mut Vec<Factor<I>>,
    attempt: u32,
    work: &Work,
    random: &mut Random,
) -> Option<bool> {
    let layers = Layers::new(f, work, random)?;
    let point = &random_point(f.variables(), attempt, random);
    let image = layers.image(point, work).filter(|image| image.lowest_powers() == [0])?;
    if !are_coprime_metered(&image, &image.derivative(0), random, work.meter).ok()? {
        return None;
    }
    let content = image.signed_content();
    let pieces = univariate::split(image.primitive(), work, random);
    let mut is_taken = vec![false; pieces.len()];
    if pieces.len() > 1 {
        let image =
            FactoredImage { layers: &layers, degrees: f.degrees().to_vec(), point, pieces: &pieces, content };
        // A piece that is no factor's image never settles, so there must be a limit.
        let longest = layers.0.iter().map(|layer| layer.terms().len()).max()?;
        let most_bits = 2 * f.height_bits() + f.support().degree_sum();
        image.interpolate(
            (2 * longest + 6) << attempt,
            most_bits,
            work,
            random,
            &mut |piece, candidate| {
                let Ok(Some(rest)) = f.div_exact_metered(&candidate, work.meter) else { return false };
                found.push(Factor::once(candidate, pieces[piece].is_irreducible));
                (*f, is_taken[piece]) = (rest, true);
                true
            },
        )?;
    }
    let mut left = pieces.iter().zip(is_taken).filter(|&(_, is_taken)| !is_taken);
    let is_irreducible = left.next().is_none_or(|(piece, _)| piece.is_irreducible);
    left.next().is_none().then_some(is_irreducible)
}
