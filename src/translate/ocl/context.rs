//! What each target writes: the invariants of a class.

use super::formula::Formula;

pub(super) struct Context {
    pub class: String,
    pub invariants: Vec<Invariant>,
}

pub(super) struct Invariant {
    pub name: String,
    pub formula: Formula,
    pub needs_sparql: bool,
}
