//! A rational function as a number times powers of variables and of *atoms*: polynomials that came
//! from sums. A product then only adds exponents, and equal atoms cancel without a gcd.

use std::cell::OnceCell;
use std::hash::BuildHasher;
use std::rc::{Rc, Weak};

use num_traits::One;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{Product, Side};
use crate::{Error, Fraction, Integer, Polynomial, costs};

/// A primitive polynomial with a positive first term, which no variable divides.
pub(super) struct Atom<I: Integer> {
    /// Atoms are numbered as they are made.
    pub(super) number: u64,
    pub(super) polynomial: Side<I>,
    /// Two atoms whose product this is, once a gcd has shown them.
    pub(super) parts: OnceCell<[Rc<Atom<I>>; 2]>,
}

/// The atoms that are in use, so that equal polynomials are one atom.
pub(super) struct Atoms<I: Integer> {
    by_hash: FxHashMap<u64, Weak<Atom<I>>>,
    made: u64,
}

impl<I: Integer> Atoms<I> {
    pub(super) fn new() -> Self {
        Self { by_hash: FxHashMap::default(), made: 0 }
    }

    pub(super) fn intern(&mut self, polynomial: Polynomial<I>) -> Rc<Atom<I>> {
        /// So many terms from each end tell nearly all polynomials apart.
        const HASHED_TERMS: usize = 8;
        let ends: Vec<_> = polynomial
            .terms()
            .take(HASHED_TERMS)
            .chain(polynomial.terms().rev().take(HASHED_TERMS))
            .collect();
        let hash = FxBuildHasher.hash_one((polynomial.terms().len(), ends));
        if let Some(atom) =
            self.by_hash.get(&hash).and_then(Weak::upgrade).filter(|atom| *atom.polynomial == polynomial)
        {
            return atom;
        }
        self.made += 1;
        let atom = Rc::new(Atom { number: self.made, polynomial: polynomial.into(), parts: OnceCell::new() });
        self.by_hash.insert(hash, Rc::downgrade(&atom));
        atom
    }

    /// The memory of those in use. The others are forgotten.
    pub(super) fn bytes(&mut self) -> f64 {
        self.by_hash.retain(|_, atom| atom.strong_count() > 0);
        let bytes = |atom: Rc<Atom<I>>| {
            let polynomial = &atom.polynomial;
            let bits = polynomial.terms().nth(polynomial.terms().len() / 2).map_or(0, |term| term.1.bits());
            costs::term_bytes(polynomial.terms().len() as f64, polynomial.variables(), bits as f64)
        };
        self.by_hash.values().filter_map(Weak::upgrade).map(bytes).sum()
    }
}

#[derive(Clone)]
pub(super) struct AtomProduct<I: Integer> {
    pub(super) constant: Fraction<I>,
    /// Both lists ascend, and have no exponent 0 once they are [tidied](Self::tidy).
    pub(super) monomial: Vec<(u32, i64)>,
    pub(super) atoms: Vec<(Rc<Atom<I>>, i64)>,
}

impl<I: Integer> AtomProduct<I> {
    pub(super) fn constant(constant: Fraction<I>) -> Self {
        Self { constant, monomial: Vec::new(), atoms: Vec::new() }
    }

    pub(super) fn times(mut self, other: &Self) -> Result<Self, Error> {
        if self.constant.is_one() {
            self.constant.clone_from(&other.constant);
        } else if !other.constant.is_one() {
            self.constant = (&self.constant * &other.constant).reduced();
        }
        self.monomial.extend_from_slice(&other.monomial);
        self.atoms.extend_from_slice(&other.atoms);
        self.tidy()
    }

    pub(super) fn negated_if(self, negative: bool) -> Self {
        if negative { Self { constant: -self.constant, ..self } } else { self }
    }

    pub(super) fn inverse(&self) -> Option<Self> {
        Some(Self {
            constant: self.constant.recip()?,
            monomial: self.monomial.iter().map(|&(variable, exponent)| (variable, -exponent)).collect(),
            atoms: self.atoms.iter().map(|(atom, exponent)| (Rc::clone(atom), -exponent)).collect(),
        })
    }

    /// Replaces atoms by their known parts, and joins equal factors.
    pub(super) fn tidy(mut self) -> Result<Self, Error> {
        let mut place = 0;
        while let Some((atom, exponent)) = self.atoms.get(place) {
            match atom.parts.get().cloned() {
                Some([first, second]) => {
                    self.atoms.push((second, *exponent));
                    self.atoms[place].0 = first;
                }
                None => place += 1,
            }
        }
        join(&mut self.monomial, |&variable| variable.into())?;
        join(&mut self.atoms, |atom| atom.number)?;
        Ok(self)
    }

    /// For a value that is in lowest terms.
    pub(super) fn into_product(self, variables: usize) -> Product<I> {
        let mut powers: Vec<_> =
            self.atoms.iter().map(|(atom, exponent)| (atom.polynomial.clone(), *exponent)).collect();
        for sign in [1, -1] {
            let mut row = vec![0; variables];
            self.monomial
                .iter()
                .for_each(|&(variable, exponent)| row[variable as usize] = (sign * exponent).max(0) as u32);
            if row.iter().any(|&exponent| exponent > 0) {
                powers.push((Polynomial::from_sorted(variables, row, vec![1.into()]).into(), sign));
            }
        }
        Product { constant: self.constant, powers, is_coprime: true }
    }
}

fn join<T>(powers: &mut Vec<(T, i64)>, key: impl Fn(&T) -> u64) -> Result<(), Error> {
    powers.sort_by_key(|power| key(&power.0));
    powers.dedup_by(|next, kept| {
        let is_same = key(&next.0) == key(&kept.0);
        kept.1 += if is_same { next.1 } else { 0 };
        is_same
    });
    powers.retain(|power| power.1 != 0);
    let largest = powers.iter().map(|power| power.1.unsigned_abs()).max().unwrap_or(0);
    Error::check_size("an exponent", (u64::BITS - largest.leading_zeros()).into(), 31)
}
