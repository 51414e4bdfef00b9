//! The graph as inference sees it: subjects, their types, and the links between them.

use crate::graph::vocabulary::{RDF_FIRST, RDF_REST, RDF_TYPE};
use crate::graph::{Graph, TermId, TermRef};

/// The graph, and the terms that inference knows.
pub(super) struct Data<'a> {
    pub graph: &'a Graph,
    pub rdf_type: Option<TermId>,
    pub first: Option<TermId>,
    pub rest: Option<TermId>,
    /// For each term, the IRIs that are its types.
    types: Vec<Vec<TermId>>,
    /// For each term, whether it has an `rdf:rest`.
    cells: Vec<bool>,
}

impl<'a> Data<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let [rdf_type, first, rest] =
            [RDF_TYPE, RDF_FIRST, RDF_REST].map(|iri| graph.find(TermRef::Iri(iri)));
        let (types, cells) = (vec![Vec::new(); graph.term_count()], vec![false; graph.term_count()]);
        let mut data = Self { graph, rdf_type, first, rest, types, cells };
        for [node, predicate, other] in graph.id_triples() {
            data.cells[node.index()] |= Some(predicate) == rest;
            if data.is_typing(predicate, other) {
                data.types[node.index()].push(other);
            }
        }
        data
    }

    pub fn is_subject(&self, node: TermId) -> bool {
        !self.graph.outgoing(node).is_empty()
    }

    pub fn is_iri(&self, node: TermId) -> bool {
        matches!(self.graph.term(node), TermRef::Iri(_))
    }

    /// Whether the arc names a type, and so is not followed even if the type is described.
    pub fn is_typing(&self, predicate: TermId, object: TermId) -> bool {
        Some(predicate) == self.rdf_type && self.is_iri(object)
    }

    pub fn types(&self, node: TermId) -> impl Iterator<Item = TermId> {
        self.types[node.index()].iter().copied()
    }

    /// The arcs from `node` that a shape has references for.
    pub fn links(&self, node: TermId) -> impl Iterator<Item = (TermId, TermId)> {
        let arcs = self.graph.outgoing(node).iter().map(|arc| (arc.predicate, arc.other));
        arcs.filter(|&(predicate, other)| self.is_subject(other) && !self.is_typing(predicate, other))
    }

    pub fn is_cell(&self, node: TermId) -> bool {
        self.cells[node.index()]
    }
}
