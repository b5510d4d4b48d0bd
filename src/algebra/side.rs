//! A numerator, a denominator or a factor, which many functions may share.
//!
//! A polynomial has an exponent for each variable in each term. Where a few variables of thousands occur,
//! it is held in those alone, and written out in all of them only if someone asks for its terms.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Neg};
use std::sync::{Arc, OnceLock};

use super::Polynomial;
use crate::Integer;
use crate::modular::Field;

#[derive(Clone)]
pub(crate) struct Side<I: Integer>(Arc<Held<I>>);

enum Held<I: Integer> {
    Whole(Polynomial<I>),
    Spread(Box<Spread<I>>),
}

struct Spread<I: Integer> {
    /// It is held whole.
    narrow: Side<I>,
    variables: usize,
    /// The place of each of the narrow polynomial's variables, ascending.
    places: Arc<[usize]>,
    whole: OnceLock<Polynomial<I>>,
}

impl<I: Integer> Side<I> {
    /// This side among `variables` variables, in which its own have the ascending `places`.
    pub(crate) fn spread(&self, variables: usize, places: &Arc<[usize]>) -> Self {
        let (narrow, places) = match &*self.0 {
            Held::Whole(_) => (self.clone(), Arc::clone(places)),
            Held::Spread(own) => {
                (own.narrow.clone(), own.places.iter().map(|&place| places[place]).collect())
            }
        };
        Self(Arc::new(Held::Spread(Box::new(Spread { narrow, variables, places, whole: OnceLock::new() }))))
    }

    /// The polynomial as it is held, and if that is in fewer variables, the number of all and their places.
    pub(crate) fn held(&self) -> (&Polynomial<I>, Option<(usize, &[usize])>) {
        match &*self.0 {
            Held::Whole(polynomial) => (polynomial, None),
            Held::Spread(spread) => (&spread.narrow, Some((spread.variables, &spread.places))),
        }
    }

    /// Whether the variable `x` occurs.
    pub(crate) fn has(&self, x: usize) -> bool {
        let (held, spread) = self.held();
        spread
            .map_or(Some(x), |(_, places)| places.binary_search(&x).ok())
            .is_some_and(|x| held.degrees()[x] > 0)
    }

    /// The variables that occur, ascending.
    pub(crate) fn occurring(&self) -> impl Iterator<Item = usize> {
        let (held, spread) = self.held();
        let own = (0..held.variables()).filter(|&x| held.degrees()[x] > 0);
        own.map(move |x| spread.map_or(x, |(_, places)| places[x]))
    }

    pub(crate) fn residue_at(&self, field: &Field, point: &[u64]) -> u64 {
        let (held, spread) = self.held();
        let narrow: Option<Vec<u64>> = spread.map(|(_, places)| places.iter().map(|&x| point[x]).collect());
        held.residues_at(field, &[narrow.as_deref().unwrap_or(point)])[0]
    }

    pub(crate) fn into_polynomial(self) -> Polynomial<I> {
        match Arc::try_unwrap(self.0) {
            Ok(Held::Whole(polynomial)) => polynomial,
            Ok(spread) => Polynomial::clone(&Self(Arc::new(spread))),
            Err(shared) => Polynomial::clone(&Self(shared)),
        }
    }
}

impl<I: Integer> Deref for Side<I> {
    type Target = Polynomial<I>;

    fn deref(&self) -> &Polynomial<I> {
        match &*self.0 {
            Held::Whole(polynomial) => polynomial,
            Held::Spread(spread) => {
                spread.whole.get_or_init(|| spread.narrow.spread_out(spread.variables, &spread.places))
            }
        }
    }
}

impl<I: Integer> Polynomial<I> {
    /// The same among `variables` variables, in which its own have the ascending `places`.
    pub(crate) fn spread_out(&self, variables: usize, places: &[usize]) -> Self {
        self.map_exponents(variables, |row, wide| {
            places.iter().zip(row).for_each(|(&place, &exponent)| wide[place] = exponent);
        })
    }
}

impl<I: Integer> Neg for Side<I> {
    type Output = Self;

    fn neg(self) -> Self {
        match &*self.0 {
            Held::Whole(_) => (-self.into_polynomial()).into(),
            Held::Spread(spread) => (-spread.narrow.clone()).spread(spread.variables, &spread.places),
        }
    }
}

impl<I: Integer> From<Polynomial<I>> for Side<I> {
    fn from(polynomial: Polynomial<I>) -> Self {
        Self(Arc::new(Held::Whole(polynomial)))
    }
}

impl<I: Integer> PartialEq for Side<I> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || **self == **other
    }
}

impl<I: Integer> Eq for Side<I> {}

impl<I: Integer> Hash for Side<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<I: Integer> fmt::Debug for Side<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
