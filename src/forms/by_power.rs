//! The coefficients of a sparse polynomial in one variable, while a long division changes them.

use std::collections::BTreeMap;

/// An ordered map from powers to coefficients. Its tree holds only places, so it is compiled once.
#[derive(Default)]
pub(super) struct ByPower<T> {
    places: PlaceTree,
    values: Vec<T>,
}

#[derive(Default)]
struct PlaceTree {
    of_power: BTreeMap<i64, usize>,
    free: Vec<usize>,
}

impl<T: Default> ByPower<T> {
    /// The coefficient of `power`, which is zero at first.
    pub(super) fn entry(&mut self, power: i64) -> &mut T {
        let place = self.places.place_of(power);
        if place == self.values.len() {
            self.values.push(T::default());
        }
        &mut self.values[place]
    }

    /// Takes out the lowest power and its coefficient.
    pub(super) fn pop_lowest(&mut self) -> Option<(i64, T)> {
        let (power, place) = self.places.pop_lowest()?;
        Some((power, std::mem::take(&mut self.values[place])))
    }
}

impl PlaceTree {
    fn place_of(&mut self, power: i64) -> usize {
        let fresh = self.of_power.len();
        *self.of_power.entry(power).or_insert_with(|| self.free.pop().unwrap_or(fresh))
    }

    fn pop_lowest(&mut self) -> Option<(i64, usize)> {
        self.of_power.pop_first().inspect(|&(_, place)| self.free.push(place))
    }
}
