//! A numerator, a denominator or a factor, which many functions may share.
//!
//! A polynomial has an exponent for each variable in each term. Where a few variables of thousands occur,
//! it is held in those alone, or term by term if each has others. It is written out in all of them only if
//! someone asks for its terms.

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
    Terms(Box<Terms<I>>),
}

struct Terms<I: Integer> {
    /// Two or more in descending order, each of which is spread.
    parts: Vec<Side<I>>,
    /// Their sum, once it has been asked for.
    sum: OnceLock<Polynomial<I>>,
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
            Held::Terms(_) => {
                return Self::of_terms(
                    self.parts().iter().map(|term| term.spread(variables, places)).collect(),
                );
            }
            Held::Spread(own) => {
                (own.narrow.clone(), own.places.iter().map(|&place| places[place]).collect())
            }
        };
        Self(Arc::new(Held::Spread(Box::new(Spread { narrow, variables, places, whole: OnceLock::new() }))))
    }

    /// The sum of one or more `terms`, which descend and are spread.
    pub(crate) fn of_terms(mut terms: Vec<Self>) -> Self {
        if terms.len() == 1 {
            terms.swap_remove(0)
        } else {
            Self(Arc::new(Held::Terms(Terms { parts: terms, sum: OnceLock::new() }.into())))
        }
    }

    /// The sides whose sum it is, in descending order. Asking how each of those is [held](Self::held) costs nothing.
    pub(crate) fn parts(&self) -> &[Self] {
        if let Held::Terms(terms) = &*self.0 { &terms.parts } else { std::slice::from_ref(self) }
    }

    pub(crate) fn term_count(&self) -> usize {
        self.parts().iter().map(|part| part.held().0.terms().len()).sum()
    }

    /// A polynomial whose first term is this side's, perhaps in fewer variables.
    pub(crate) fn leading_part(&self) -> &Polynomial<I> {
        self.parts()[0].held().0
    }

    /// The polynomial as it is held, and if that is in fewer variables, the number of all and their places.
    pub(crate) fn held(&self) -> (&Polynomial<I>, Option<(usize, &[usize])>) {
        match &*self.0 {
            Held::Whole(_) | Held::Terms(_) => (self, None),
            Held::Spread(spread) => (&spread.narrow, Some((spread.variables, &spread.places))),
        }
    }

    /// The places of its variables, if it is held in fewer than all.
    pub(crate) fn places(&self) -> Option<&Arc<[usize]>> {
        if let Held::Spread(spread) = &*self.0 { Some(&spread.places) } else { None }
    }

    /// Whether the variable `x` occurs.
    pub(crate) fn has(&self, x: usize) -> bool {
        self.parts().iter().map(Self::held).any(|(held, spread)| {
            spread
                .map_or(Some(x), |(_, places)| places.binary_search(&x).ok())
                .is_some_and(|x| held.degrees()[x] > 0)
        })
    }

    /// The variables that occur, perhaps more than once.
    pub(crate) fn occurring(&self) -> impl Iterator<Item = usize> {
        self.parts().iter().map(Self::held).flat_map(|(held, spread)| {
            let own = (0..held.variables()).filter(|&x| held.degrees()[x] > 0);
            own.map(move |x| spread.map_or(x, |(_, places)| places[x]))
        })
    }

    pub(crate) fn residue_at(&self, field: &Field, point: &[u64]) -> u64 {
        self.parts().iter().map(Self::held).fold(0, |sum, (held, spread)| {
            let narrow: Option<Vec<u64>> =
                spread.map(|(_, places)| places.iter().map(|&x| point[x]).collect());
            field.add(sum, held.residues_at(field, &[narrow.as_deref().unwrap_or(point)])[0])
        })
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
            Held::Terms(terms) => terms.sum.get_or_init(|| {
                let spread_out = |(held, spread): (&Polynomial<I>, Option<(usize, &[usize])>)| {
                    spread.map_or_else(
                        || held.clone(),
                        |(variables, places)| held.spread_out(variables, places),
                    )
                };
                terms.parts.iter().map(Self::held).map(spread_out).sum()
            }),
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
            Held::Terms(_) => Self::of_terms(self.parts().iter().cloned().map(Neg::neg).collect()),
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
