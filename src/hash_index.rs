//! Finds the items of a list by their hashes, with linear probing.
//!
//! Built for size, a lookup in `hashbrown` is a chain of calls. With one of its tables in the place of this, `people`
//! and `records` take 8% longer from text to results, by the best of nine warm runs.

/// The items are numbers, such as places in a list that is kept elsewhere. Hashes must differ in their high bits.
#[derive(Clone, Debug, Default)]
pub(crate) struct HashIndex {
    /// A hash, and its item counted from 1. A quarter of them at least are [`FREE`], and their number is a power of 2.
    slots: Box<[(u32, u32)]>,
    len: usize,
}

const FREE: (u32, u32) = (0, 0);

/// A hash for a number of our own making. No two numbers have the same.
#[inline(always)]
pub(crate) fn scatter(number: u32) -> u32 {
    number.wrapping_mul(0x9E37_79B9)
}

/// A hash for two such numbers.
#[inline(always)]
pub(crate) fn scatter_both(first: u32, second: u32) -> u32 {
    scatter(first ^ scatter(second).rotate_left(15))
}

impl HashIndex {
    pub fn with_capacity(items: usize) -> Self {
        Self { slots: vec![FREE; (items + items / 3 + 1).next_power_of_two()].into(), len: 0 }
    }

    /// An item that has this hash, and that `is_wanted`.
    #[inline(always)]
    pub fn find(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let mut at = self.home(hash);
        while let Some(&(known, item @ 1..)) = self.slots.get(at) {
            if known == hash && is_wanted(item - 1) {
                return Some(item - 1);
            }
            at = self.after(at);
        }
        None
    }

    /// Adds an item that is not there yet.
    pub fn insert(&mut self, hash: u32, item: u32) {
        self.len += 1;
        if 4 * self.len > 3 * self.slots.len() {
            self.grow();
        }
        self.place((hash, item + 1));
    }

    pub fn remove(&mut self, hash: u32, item: u32) {
        let mut at = self.home(hash);
        while *self.slots.get(at).unwrap_or(&FREE) != (hash, item + 1) {
            if *self.slots.get(at).unwrap_or(&FREE) == FREE {
                return;
            }
            at = self.after(at);
        }
        (self.slots[at], self.len) = (FREE, self.len - 1);
        // The gap would hide the rest of the run, which is therefore placed anew.
        while self.slots[self.after(at)] != FREE {
            at = self.after(at);
            let slot = std::mem::replace(&mut self.slots[at], FREE);
            self.place(slot);
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![FREE; (2 * self.slots.len()).max(8)].into();
        for &slot in &std::mem::replace(&mut self.slots, larger) {
            if slot != FREE {
                self.place(slot);
            }
        }
    }

    #[inline(always)]
    fn place(&mut self, slot @ (hash, _): (u32, u32)) {
        let mut at = self.home(hash);
        while let (_, 1..) = self.slots[at] {
            at = self.after(at);
        }
        self.slots[at] = slot;
    }

    /// Where the search for a hash begins.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn after(&self, at: usize) -> usize {
        (at + 1) & (self.slots.len() - 1)
    }
}

/// A set of numbers of our own making.
#[derive(Debug, Default)]
pub(crate) struct NumberSet(HashIndex);

impl NumberSet {
    /// Whether `number` is new.
    pub fn insert(&mut self, number: u32) -> bool {
        let is_new = self.0.find(scatter(number), |_| true).is_none();
        if is_new {
            self.0.insert(scatter(number), 0);
        }
        is_new
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::config(500))]

        /// Three items share each hash, so that runs form, and some go round the end.
        #[test]
        fn it_holds_what_a_set_does(toggled in proptest::collection::vec(0..60u32, 0..200), room in 0..9usize) {
            let hash = |item: u32| !scatter(item / 3);
            let (mut index, mut set) = (HashIndex::with_capacity(room), std::collections::HashSet::new());
            for item in toggled {
                index.remove(hash(item), item);
                if !set.remove(&item) {
                    set.insert(item);
                    index.insert(hash(item), item);
                }
                for item in 0..60 {
                    prop_assert_eq!(index.find(hash(item), |found| found == item), set.get(&item).copied());
                }
            }
        }
    }
}
