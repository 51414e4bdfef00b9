//! How one triple stands with each of the shapes in a formula.

use crate::bag::Atom;
use crate::schema::ShapeId;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Standing {
    pub shape: ShapeId,
    /// The atoms for the triple's predicate.
    pub candidates: Vec<Atom>,
    /// Those of them that it satisfies.
    pub atoms: Vec<Atom>,
    /// Whether EXTRA excuses it if it satisfies none.
    pub is_extra: bool,
    pub is_ignored: bool,
}

/// Triples with equal standings have the same derivatives: they are one letter.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Standings(pub Vec<Standing>);

impl Standings {
    /// `None` if `shape` ignores the triple.
    pub fn of(&self, shape: ShapeId) -> Option<&Standing> {
        self.0.iter().find(|standing| standing.shape == shape).filter(|standing| !standing.is_ignored)
    }

    pub fn is_ignored(&self) -> bool {
        self.0.iter().all(|standing| standing.is_ignored)
    }
}
