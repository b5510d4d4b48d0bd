//! Sorts that are compiled once.
//!
//! The standard sorts are compiled anew, at several kilobytes each, for every closure and every engine.

use std::cmp::Ordering;

/// As `items.sort_by(compare)`, which is stable.
pub(crate) fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let swaps = sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    swaps.iter().enumerate().for_each(|(place, &other)| items.swap(place, other));
}

/// As `items.sort_by_key(key)`, which is stable.
pub(crate) fn sort_by_key<T>(items: &mut [T], key: &dyn Fn(&T) -> u64) {
    sort_by(items, &|a, b| key(a).cmp(&key(b)));
}

/// For each place in turn, the place to swap it with.
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    for place in 0..count {
        // An item that stood at an earlier place has been swapped away, perhaps more than once.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

/// The distinct `numbers`, ascending.
pub(crate) fn sorted_distinct(mut numbers: Vec<usize>) -> Vec<usize> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use crate::modular::Random;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut random = Random::seed_from_u64(1);
        for length in 0..100 {
            let mut items: Vec<(u64, usize)> = (0..length).map(|i| (random.random_range(0..9), i)).collect();
            let mut expected = items.clone();
            expected.sort();
            super::sort_by_key(&mut items, &|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
