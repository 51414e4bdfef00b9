//! Finds a triple or a node in a graph's text, by whichever table the graph has.

use super::locations::{Locations, TripleSpans, Written};
use super::vocabulary::RDF_REST;
use super::{Graph, TermId, TermRef};
use crate::text::Range;

impl Graph {
    /// Every triple at each of its places, if locations were kept.
    pub(super) fn written(&self) -> &[Written] {
        self.locations.as_ref().map_or(&[], Locations::written)
    }

    pub(crate) fn triple_spans(&self, triple: [TermId; 3]) -> Option<TripleSpans> {
        self.locations.as_ref()?.triple_spans(triple)
    }

    /// The triple's object, with its predicate if that stands right before it, or before JSON's colon.
    pub(crate) fn triple_range(&self, triple: [TermId; 3]) -> Option<Range> {
        if let Some(places) = self.places.get() {
            return places.triple_range(&self.outgoing, triple);
        }
        self.locations.as_ref()?.triple_range(triple)
    }

    /// Where `node` first is a subject, or else where it first is an object.
    pub(crate) fn node_range(&self, node: TermId) -> Option<Range> {
        if let Some(places) = self.places.get() {
            return places.node_range(node);
        }
        self.locations.as_ref()?.node_range(node)
    }
}

impl Written {
    /// Whether it leads from one cell of such a list to the next, so that its place is not its object's.
    pub fn is_link(&self, graph: &Graph) -> bool {
        self.is_of_list() && graph.term(self.triple[1]) == TermRef::Iri(RDF_REST)
    }
}
