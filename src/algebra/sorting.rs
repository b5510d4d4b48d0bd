//! A stable sort that is compiled once.
//!
//! The standard sorts are compiled anew, at several kilobytes each, for every closure and every engine.

/// As `items.sort_by_key(key)`.
pub(crate) fn sort_by_key<T>(items: &mut [T], key: &dyn Fn(&T) -> u64) {
    let swaps = sorting_swaps(items.len(), &|index| key(&items[index]));
    for place in 0..swaps.len() {
        items.swap(place, swaps[place].1);
    }
}

/// For each place in turn, the key that belongs there and the place to swap it with.
fn sorting_swaps(count: usize, key: &dyn Fn(usize) -> u64) -> Vec<(u64, usize)> {
    let mut order: Vec<(u64, usize)> = (0..count).map(|index| (key(index), index)).collect();
    order.sort_unstable();
    for place in 0..count {
        // An item that stood at an earlier place has been swapped away, perhaps more than once.
        while order[place].1 < place {
            order[place].1 = order[order[place].1].1;
        }
    }
    order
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
