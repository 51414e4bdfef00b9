//! Buffers that are reused from node to node.

use crate::bag::{Atom, Letter, Run};
use crate::schema::PredicateId;

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// For each term of the graph that has been met as a predicate, the schema's id for it.
    pub predicates: Vec<Option<Option<PredicateId>>>,
    /// Whether the schema has one of those, other than `rdf:type`.
    pub has_met_property: bool,
    pub letters: Vec<(u32, Letter)>,
    /// How many matches are under way. Their letters would not survive a trimming of the matcher.
    pub matching: usize,
    pub atoms: Vec<Atom>,
    /// For each part, how many letters it has. They are all 0 between two matches.
    pub counts: Vec<u32>,
    pub bag: Vec<Run>,
}
