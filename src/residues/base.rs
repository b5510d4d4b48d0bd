//! A coprime base of polynomials in one variable, found by gcds alone.
//!
//! Each *atom* of the base is the product of all irreducible factors that have one *signature*: the
//! same power in each of the polynomials. The signature does not depend on the line or the prime, so it
//! tells which atom is which.

use rustc_hash::FxHashMap;

use super::view::Signature;
use crate::modular::Field;
use crate::modular::univariate::{divide, gcd, multiply, trim};

/// From so many atoms on, one gcd with their product tells whether any need be tried.
const MANY_ATOMS: usize = 64;

/// The atoms of the monic `polynomials`, each of which comes with the number of its output, ascending.
pub(super) fn atoms_of<'a>(
    field: &Field,
    polynomials: impl Iterator<Item = (u32, &'a [u64])>,
) -> Vec<(Vec<u64>, Signature)> {
    let (mut atoms, mut product) = (Vec::<(Vec<u64>, Signature)>::new(), vec![field.one()]);
    for (output, polynomial) in polynomials.filter(|(_, polynomial)| polynomial.len() > 1) {
        let mut rest = polynomial.to_vec();
        // The degree of what it shares with the atoms that are yet to be tried.
        let atoms_are_few = atoms.len() < MANY_ATOMS;
        let mut shared = match atoms_are_few {
            true => usize::MAX,
            false => gcd(field, divide(field, &product, polynomial).1, rest.clone()).len() - 1,
        };
        for (atom, signature) in &mut atoms {
            if shared == 0 || rest.len() == 1 {
                break;
            }
            let mut exponent = 0;
            while rest.len() >= atom.len() {
                let (quotient, remainder) = divide(field, &rest, atom);
                if !remainder.is_empty() {
                    break;
                }
                (rest, exponent) = (quotient, exponent + 1);
            }
            if exponent > 0 {
                signature.push((output, exponent));
                // A factor of this atom may be left, to a higher power than the others.
                let is_gone =
                    atom.len() == 2 || atoms_are_few || gcd(field, atom.clone(), rest.clone()).len() == 1;
                shared -= if is_gone { atom.len() - 1 } else { 0 };
            }
        }
        // What is left is new, or splits an atom.
        for (mut part, exponent) in square_free_parts(field, rest) {
            for index in 0..if shared == 0 { 0 } else { atoms.len() } {
                let common = gcd(field, atoms[index].0.clone(), part.clone());
                if common.len() > 1 {
                    part = divide(field, &part, &common).0;
                    atoms[index].0 = divide(field, &atoms[index].0, &common).0;
                    let mut signature = atoms[index].1.clone();
                    let earlier = signature.pop_if(|last| last.0 == output).map_or(0, |last| last.1);
                    signature.push((output, earlier + exponent));
                    atoms.push((common, signature));
                }
                if part.len() == 1 {
                    break;
                }
            }
            product = multiply(field, &product, &part);
            atoms.push((part, vec![(output, exponent)]));
            if shared > 0 {
                atoms.retain(|(atom, _)| atom.len() > 1);
            }
        }
    }
    atoms
}

/// The monic `(part, exponent)` pairs whose powers multiply to `polynomial` (Yun).
pub(super) fn square_free_parts(field: &Field, polynomial: Vec<u64>) -> Vec<(Vec<u64>, i32)> {
    let derivative = |of: &[u64]| -> Vec<u64> {
        of.iter()
            .zip(0..)
            .skip(1)
            .map(|(&coefficient, power)| field.mul(coefficient, field.of_word(power)))
            .collect()
    };
    if polynomial.len() <= 2 {
        return if polynomial.len() == 2 { vec![(polynomial, 1)] } else { Vec::new() };
    }
    let (mut parts, mut slope, degree) = (Vec::new(), derivative(&polynomial), polynomial.len() as i32);
    let mut rest = polynomial;
    // Only a prime below the degree would keep this from ending sooner.
    for exponent in 0..degree {
        trim(&mut slope);
        let part = gcd(field, rest.clone(), slope.clone());
        (rest, slope) = (divide(field, &rest, &part).0, divide(field, &slope, &part).0);
        parts.extend((exponent > 0 && part.len() > 1).then_some((part, exponent)));
        if rest.len() == 1 {
            break;
        }
        slope.resize(slope.len().max(rest.len() - 1), 0);
        slope.iter_mut().zip(derivative(&rest)).for_each(|(term, own)| *term = field.sub(*term, own));
    }
    parts
}

/// The part of `signature` that concerns the ascending `outputs`.
pub(super) fn restricted(signature: &Signature, outputs: &[u32]) -> Signature {
    signature.iter().copied().filter(|(output, _)| outputs.binary_search(output).is_ok()).collect()
}

/// A few outputs of little `cost`, ascending, in which all `signatures` occur and those that differ still do.
pub(super) fn telling_outputs(signatures: &[&Signature], cost: impl Fn(u32) -> usize) -> Vec<u32> {
    let mut occurrences: Vec<(usize, u32, usize, i32)> = Vec::new();
    for (atom, signature) in signatures.iter().enumerate() {
        occurrences
            .extend(signature.iter().map(|&(output, exponent)| (cost(output), output, atom, exponent)));
    }
    occurrences.sort_unstable();
    // Atoms that no chosen output tells apart share a class. Class 0 also has "no atom", so it always splits.
    let (mut classes, mut sizes, mut chosen) =
        (vec![0; signatures.len()], vec![signatures.len() + 1], Vec::new());
    for within in occurrences.chunk_by(|a, b| a.1 == b.1) {
        let mut groups: FxHashMap<(usize, i32), Vec<usize>> = FxHashMap::default();
        within.iter().for_each(|&(_, _, atom, exponent)| {
            groups.entry((classes[atom], exponent)).or_default().push(atom)
        });
        if groups.iter().any(|(&(class, _), atoms)| atoms.len() < sizes[class]) {
            chosen.push(within[0].1);
            for ((class, _), atoms) in groups {
                sizes[class] -= atoms.len();
                atoms.iter().for_each(|&atom| classes[atom] = sizes.len());
                sizes.push(atoms.len());
            }
        }
    }
    chosen.sort_unstable();
    chosen
}
