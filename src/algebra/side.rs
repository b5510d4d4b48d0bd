//! A numerator or a denominator, which many functions may share.
//!
//! A polynomial has an exponent for each variable in each term. Where a few variables of thousands occur,
//! it is held in those alone, and written out only if someone asks for its terms.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::Polynomial;
use crate::Integer;

#[derive(Clone)]
pub(crate) struct Side<I: Integer> {
    shared: Arc<Held<I>>,
}

type Held<I> = (Polynomial<I>, Option<Box<Spread<I>>>);

struct Spread<I: Integer> {
    variables: usize,
    /// The place of each of the held polynomial's variables, ascending.
    places: Arc<[usize]>,
    whole: OnceLock<Polynomial<I>>,
}

impl<I: Integer> Side<I> {
    /// This side among `variables` variables, in which its own have the ascending `places`.
    pub(super) fn spread(&self, variables: usize, places: &Arc<[usize]>) -> Self {
        let spread = Spread { variables, places: Arc::clone(places), whole: OnceLock::new() };
        Self { shared: Arc::new((Polynomial::clone(self), Some(Box::new(spread)))) }
    }

    /// The polynomial as it is held, and if that is in fewer variables, the number of all and their places.
    pub(crate) fn held(&self) -> (&Polynomial<I>, Option<(usize, &[usize])>) {
        (&self.shared.0, self.shared.1.as_ref().map(|spread| (spread.variables, &*spread.places)))
    }

    pub(super) fn into_polynomial(self) -> Polynomial<I> {
        match Arc::try_unwrap(self.shared) {
            Ok((polynomial, None)) => polynomial,
            Ok(spread) => Polynomial::clone(&Self { shared: Arc::new(spread) }),
            Err(shared) => Polynomial::clone(&Self { shared }),
        }
    }
}

impl<I: Integer> Deref for Side<I> {
    type Target = Polynomial<I>;

    fn deref(&self) -> &Polynomial<I> {
        let (held, Some(spread)) = &*self.shared else { return &self.shared.0 };
        spread.whole.get_or_init(|| {
            held.map_exponents(spread.variables, |row, wide| {
                spread.places.iter().zip(row).for_each(|(&place, &exponent)| wide[place] = exponent);
            })
        })
    }
}

impl<I: Integer> From<Polynomial<I>> for Side<I> {
    fn from(polynomial: Polynomial<I>) -> Self {
        Self { shared: Arc::new((polynomial, None)) }
    }
}

impl<I: Integer> PartialEq for Side<I> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared) || **self == **other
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
