//! The arcs of a node: the triples of its neighbourhood, as seen from it.

use crate::bag::Atom;
use crate::graph::{Arc, Graph, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Orientation {
    Out,
    In,
    /// From the node to itself. A neighbourhood is a set of triples, so this is one arc: a constraint in
    /// either direction may take it, and only one does.
    Loop,
}

/// A triple of the node at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DirectedArc {
    pub predicate: TermId,
    /// The node at its other end.
    pub other: TermId,
    pub orientation: Orientation,
}

/// An arc, and how it stands with a shape.
#[derive(Clone, Debug)]
pub(crate) struct TestedArc {
    pub arc: DirectedArc,
    /// The atoms for its predicate.
    pub candidates: Vec<Atom>,
    /// Those of them that it satisfies: its letter.
    pub atoms: Vec<Atom>,
    /// Whether EXTRA excuses it if it satisfies none.
    pub is_extra: bool,
}

/// An arc, and the slot of a shape's plan that takes it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taken {
    pub arc: DirectedArc,
    pub atom: Atom,
}

impl DirectedArc {
    /// The arcs out of `node` in the order written, and then, if they are wanted, those into it.
    pub fn around(graph: &Graph, node: TermId, with_incoming: bool) -> impl Iterator<Item = Self> + Clone {
        let incoming = if with_incoming { graph.incoming(node) } else { &[] };
        Self::among(node, graph.outgoing(node), incoming)
    }

    /// As [`Self::around`], for arcs that are not in a graph.
    pub fn among<'g>(
        node: TermId,
        outgoing: &'g [Arc],
        incoming: &'g [Arc],
    ) -> impl Iterator<Item = Self> + Clone {
        Around { node, outgoing, incoming }
    }

    /// Whether it comes in from another node. CLOSED does not speak of such arcs.
    pub fn is_inverse(self) -> bool {
        self.orientation == Orientation::In
    }

    /// Whether it runs the way that a constraint, `inverse` or not, asks for.
    pub fn runs(self, inverse: bool) -> bool {
        self.orientation == Orientation::Loop || self.is_inverse() == inverse
    }

    pub fn triple(self, node: TermId) -> [TermId; 3] {
        let Self { predicate, other, .. } = self;
        if self.is_inverse() { [other, predicate, node] } else { [node, predicate, other] }
    }
}

/// The arcs that are still to come. Every match walks these, and a chain of adapters is slower when built for size.
#[derive(Clone)]
struct Around<'g> {
    node: TermId,
    outgoing: &'g [Arc],
    incoming: &'g [Arc],
}

impl Iterator for Around<'_> {
    type Item = DirectedArc;

    #[inline(always)]
    fn next(&mut self) -> Option<DirectedArc> {
        if let &[Arc { predicate, other }, ref rest @ ..] = self.outgoing {
            self.outgoing = rest;
            let orientation = if other == self.node { Orientation::Loop } else { Orientation::Out };
            return Some(DirectedArc { predicate, other, orientation });
        }
        while let &[Arc { predicate, other }, ref rest @ ..] = self.incoming {
            self.incoming = rest;
            if other != self.node {
                return Some(DirectedArc { predicate, other, orientation: Orientation::In });
            }
        }
        None
    }
}

impl TestedArc {
    /// Whether a shape, `closed` or not, lets it go unmatched.
    pub fn is_ignored(&self, closed: bool) -> bool {
        if self.candidates.is_empty() {
            self.arc.is_inverse() || !closed
        } else {
            self.is_extra && self.atoms.is_empty()
        }
    }
}
