//! The node that a condition is about, and which of its arcs have been counted.

use hashbrown::HashMap;

use crate::schema::TripleId;

/// A variable, and the group that a condition on it will filter.
pub(super) struct Focus {
    pub node: String,
    /// How many arcs away from `?node` it is.
    pub depth: usize,
    pub patterns: Vec<String>,
    /// What `patterns` count already.
    pub counts: HashMap<Arcs, String>,
}

/// Some of the arcs with one predicate and direction.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Arcs {
    /// A constraint with that predicate and direction.
    pub like: TripleId,
    /// Their values satisfy one of these constraints, unless there are none,
    pub some: Vec<TripleId>,
    /// and none of these.
    pub none: Vec<TripleId>,
    /// Whether a loop is left out, since it falls to the other direction.
    pub skips_loop: bool,
}

impl Focus {
    pub fn new(node: String, depth: usize, patterns: Vec<String>) -> Self {
        Self { node, depth, patterns, counts: HashMap::new() }
    }
}
