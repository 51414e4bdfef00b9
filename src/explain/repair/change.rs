//! The changes that an edit is made of, and how edits are ranked.

use serde::Serialize;

use crate::graph::vocabulary::XSD;
use crate::graph::{Graph, TermId, TermRef, Triple};
use crate::text::words::local_name;

/// What a lost triple costs, and one that had to be made up. A correction costs nothing.
const LOSS: usize = 4;
const INVENTION: usize = 3;
/// What a removed `[ … ]` or list held is counted up to this many triples.
const MAX_LOOSE: usize = 300;

/// What an edit does to the information in the data. An edit of several changes has the last kind that any has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum RepairKind {
    /// It mends a slip, such as a misspelt predicate or a number in quotes. Nothing is lost or made up.
    Correction,
    /// It supplies what is missing, with sample values for a person to replace.
    Addition,
    /// It takes away what is not allowed.
    Removal,
    /// It leaves the fault in the data, and takes away the type or the arc that made the rule apply.
    Escape,
}

impl RepairKind {
    /// For `meant` in the place of the value `written`. A language is information, and so is a datatype such as a unit.
    pub(super) fn of_guess(written: TermRef<'_>, meant: TermRef<'_>) -> Self {
        match (qualifier(written), qualifier(meant)) {
            (None, Some(_)) => Self::Addition,
            // One of XML Schema's, in a wrong namespace.
            (Some(old), None) if meant.datatype().map(local_name) == Some(local_name(old)) => {
                Self::Correction
            }
            (Some(old), new) if Some(old) != new => Self::Removal,
            _ => Self::Correction,
        }
    }
}

/// What a term says beside its text: its language, or a datatype that is not one of XML Schema's.
fn qualifier(term: TermRef<'_>) -> Option<&str> {
    match term {
        TermRef::Tagged { language, .. } => Some(language),
        _ => term.datatype().filter(|datatype| !datatype.starts_with(XSD)),
    }
}

/// A removal, an addition, or both where the one only corrects the other.
#[derive(Clone, Debug)]
pub(super) struct Change {
    pub remove: Option<Triple>,
    pub add: Option<Triple>,
    pub kind: RepairKind,
}

/// Changes are the same if they do the same, however they were come to.
impl PartialEq for Change {
    fn eq(&self, other: &Self) -> bool {
        self.remove == other.remove && self.add == other.add
    }
}

impl Change {
    pub fn addition(triple: Triple) -> Self {
        Self { remove: None, add: Some(triple), kind: RepairKind::Addition }
    }

    pub fn triples(&self) -> impl Iterator<Item = &Triple> {
        self.remove.iter().chain(&self.add)
    }
}

/// The lower, the likelier that an edit is what the author meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub is_escape: bool,
    /// For what is lost and what is made up.
    cost: usize,
    changes: usize,
}

impl Rank {
    pub const WORST: Self = Self { is_escape: true, cost: usize::MAX, changes: usize::MAX };

    pub fn of(edit: &[Change], graph: &Graph) -> Self {
        let cost = |change: &Change| match (&change.remove, &change.add) {
            _ if change.kind == RepairKind::Correction => 0,
            (Some(old), None) => LOSS * (1 + loose(old, graph)),
            (Some(old), Some(new)) if old.object != new.object => INVENTION + LOSS * loose(old, graph),
            _ => INVENTION,
        };
        Self {
            is_escape: kind_of(edit) == RepairKind::Escape,
            cost: edit.iter().map(cost).sum(),
            changes: edit.len(),
        }
    }

    /// The lowest rank that an edit of this rank can have with one more change that is no correction.
    pub fn extended(self) -> Self {
        Self { cost: self.cost + INVENTION, changes: self.changes + 1, ..self }
    }
}

pub(super) fn kind_of(edit: &[Change]) -> RepairKind {
    edit.iter().map(|change| change.kind).max().unwrap_or(RepairKind::Correction)
}

/// Whether two edits have the same changes, in any order.
pub(super) fn is_same(a: &[Change], b: &[Change]) -> bool {
    a.len() == b.len() && a.iter().all(|change| b.contains(change))
}

/// How many triples nothing leads to without `triple`: those in its object's brackets.
fn loose(triple: &Triple, graph: &Graph) -> usize {
    let (mut nodes, mut count): (Vec<TermId>, _) = (Vec::from_iter(graph.find(triple.object.as_ref())), 0);
    while let Some(node) = nodes.pop().filter(|_| count < MAX_LOOSE) {
        let arcs = if graph.is_anonymous(node) { graph.outgoing(node) } else { &[] };
        count += arcs.len();
        nodes.extend(arcs.iter().map(|arc| arc.other));
    }
    count
}
