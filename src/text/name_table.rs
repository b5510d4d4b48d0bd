//! A set of names, numbered as they arrive. They share one string, so none has an allocation of its own.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug, Default)]
pub(super) struct NameTable {
    /// The names, end to end.
    text: String,
    ends: Vec<u32>,
    /// A hash table with linear probing, at most half full, whose length is a power of two. A slot
    /// holds a name's hash and its number plus 1, or two zeros.
    slots: Vec<(u32, u32)>,
}

impl NameTable {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The length of all names together.
    pub(super) fn bytes(&self) -> usize {
        self.text.len()
    }

    pub(super) fn name(&self, number: u32) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[number as usize] as usize]
    }

    pub(super) fn get(&self, name: &str) -> Option<u32> {
        let (hash, mask) = (hash(name), self.slots.len().checked_sub(1)?);
        let mut at = hash as usize;
        loop {
            let (other_hash, number) = self.slots[at & mask];
            let number = number.checked_sub(1)?;
            if other_hash == hash && self.name(number) == name {
                return Some(number);
            }
            at += 1;
        }
    }

    /// The number of `name`, which is added if it is new.
    pub(super) fn number(&mut self, name: &str) -> u32 {
        self.get(name).unwrap_or_else(|| self.add(name))
    }

    /// Adds a name that is not in the table yet.
    pub(super) fn add(&mut self, name: &str) -> u32 {
        self.text += name;
        self.ends.push(self.text.len() as u32);
        if 2 * self.len() > self.slots.len() {
            let larger = vec![(0, 0); (2 * self.len()).next_power_of_two()];
            let old = std::mem::replace(&mut self.slots, larger);
            old.into_iter().filter(|slot| slot.1 > 0).for_each(|slot| self.place(slot));
        }
        self.place((hash(name), self.len() as u32));
        self.len() as u32 - 1
    }

    fn place(&mut self, slot: (u32, u32)) {
        let (mask, mut at) = (self.slots.len() - 1, slot.0 as usize);
        while self.slots[at & mask].1 > 0 {
            at += 1;
        }
        self.slots[at & mask] = slot;
    }
}

fn hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}
