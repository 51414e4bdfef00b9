//! Finds the items of a list by their nodes. Most nodes have one item, and then nothing is hashed.

use std::num::NonZeroU32;

use super::TermId;
use crate::hash_index::{HashIndex, scatter_both};

/// The table of first items has at most so many entries for each item.
const SPARSEST: usize = 256;

/// The items are places in a list that is kept elsewhere. Each has a node and a *detail*, which is any number.
#[derive(Debug, Default)]
pub(crate) struct NodeIndex {
    /// Each node's first item, counted from 1.
    firsts: Vec<Option<NonZeroU32>>,
    others: HashIndex,
    /// Whether `others` has the first item of a node that lay too far beyond the end of `firsts`.
    has_strays: bool,
}

impl NodeIndex {
    /// An item of `node` that `is_wanted`, which only one with this `detail` may be.
    #[inline(always)]
    pub fn find(&self, node: TermId, detail: u32, is_wanted: impl Fn(u32) -> bool) -> Option<u32> {
        match self.firsts.as_slice().get(node.index()) {
            Some(Some(first)) if is_wanted(first.get() - 1) => Some(first.get() - 1),
            Some(None) | None if !self.has_strays => None,
            // For one detail, no two nodes have the same hash.
            _ => self.others.find(scatter_both(node.0, detail), is_wanted),
        }
    }

    /// Adds the list's next item.
    pub fn push(&mut self, node: TermId, detail: u32, item: u32) {
        // A question about one node of a large graph must not cost as much as the graph has nodes.
        if self.firsts.len() <= node.index() && node.index() / SPARSEST <= item as usize + 1 {
            self.firsts.resize((node.index() + 1 + node.index() / 8).next_multiple_of(16), None);
        }
        match self.firsts.as_mut_slice().get_mut(node.index()) {
            Some(first @ None) => *first = NonZeroU32::new(item + 1),
            first => {
                self.has_strays |= first.is_none();
                self.others.insert(scatter_both(node.0, detail), item);
            }
        }
    }

    /// Removes the list's last item.
    pub fn pop(&mut self, node: TermId, detail: u32, item: u32) {
        self.others.remove(scatter_both(node.0, detail), item);
        if let Some(first) = self.firsts.get_mut(node.index()) {
            first.take_if(|first| first.get() == item + 1);
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::config(500))]

        /// The nodes lie so far apart that some begin as strays. A step with no key removes the last item.
        #[test]
        fn it_finds_what_a_search_of_the_list_does(
            steps in proptest::collection::vec(proptest::option::weighted(0.8, (0..8u32, 0..3u32)), 0..60),
        ) {
            let (mut index, mut list) = (NodeIndex::default(), Vec::new());
            let node = |number: u32| TermId(number * 700);
            for step in steps {
                match step {
                    Some(key) if list.contains(&key) => {}
                    Some(key) => {
                        index.push(node(key.0), key.1, list.len() as u32);
                        list.push(key);
                    }
                    None => list.pop().into_iter().for_each(|key| index.pop(node(key.0), key.1, list.len() as u32)),
                }
                for key in (0..8).flat_map(|number| (0..3).map(move |detail| (number, detail))) {
                    let found = index.find(node(key.0), key.1, |item| list[item as usize].1 == key.1);
                    prop_assert_eq!(found.map(|item| item as usize), list.iter().position(|&known| known == key));
                }
            }
        }
    }
}
