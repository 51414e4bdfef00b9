//! The members of a wide AND or OR, by the IRIs that make them matter to a node. `members` makes and reads it.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::ExprId;

/// The index of each wide expression, made on first use.
pub(super) type MemberIndexes = HashMap<ExprId, OnceLock<MemberIndex>>;

/// Places among the members of one expression, in ascending order.
#[derive(Debug, Default)]
pub(super) struct MemberIndex {
    /// Those that matter to every node.
    pub unindexed: Vec<usize>,
    /// The others: a rule under each type that its guard allows, and a closed shape under each of its predicates.
    pub by_iri: HashMap<String, Vec<usize>>,
}

/// The members of a choice that one node might satisfy. With no lists, that is all of them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Prospects<'a>(pub(super) Option<[&'a [usize]; 2]>);

impl Prospects<'_> {
    /// The place of the first from `place` on.
    pub fn first_from(self, place: usize) -> usize {
        let first =
            |list: &[usize]| *list.get(list.partition_point(|&other| other < place)).unwrap_or(&usize::MAX);
        self.0.map_or(place, |[a, b]| first(a).min(first(b)))
    }
}

impl MemberIndex {
    pub fn under(&self, iri: &str) -> &[usize] {
        self.by_iri.get(iri).map_or(&[], Vec::as_slice)
    }
}
