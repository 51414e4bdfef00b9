//! The prefixed names that came lately. Most names are predicates and classes that come again and again, and
//! to find one here spares expanding it and hashing its IRI.

use crate::graph::TermId;

const SLOTS: usize = 128;

/// Each name has one slot, which the next name with the same slot takes over.
pub(super) struct RecentNames<'a>([(&'a [u8], TermId); SLOTS]);

impl<'a> RecentNames<'a> {
    pub fn new() -> Self {
        Self([(&[], TermId(0)); SLOTS])
    }

    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<TermId> {
        let (known, id) = self.0[slot(name)];
        if known == name { Some(id) } else { None }
    }

    #[inline(always)]
    pub fn note(&mut self, name: &'a [u8], id: TermId) {
        self.0[slot(name)] = (name, id);
    }
}

/// Names differ most at their ends. `name` is not empty.
#[inline(always)]
fn slot(name: &[u8]) -> usize {
    let (last, middle) = (name.len() - 1, name.len() / 2);
    let mixed = name[last] as usize + 7 * name[last.saturating_sub(1)] as usize + 29 * name[middle] as usize;
    (mixed + 13 * name.len()) % SLOTS
}
