//! Collects triples, then indexes them.

use std::sync::OnceLock;

use super::dictionary::Dictionary;
use super::locations::Locations;
use super::store::Index;
use super::{Arc, Graph, Names, TermId, TermRef, Triple, TripleSpans};
use crate::text::{Error, SourceText};

/// Bounds that leave room to validate within WebAssembly's 4 GiB.
const MAX_TRIPLES: usize = 50_000_000;
const MAX_TEXT: usize = 1 << 30;

#[derive(Debug, Default)]
pub(crate) struct GraphBuilder {
    terms: Dictionary,
    triples: Vec<[TermId; 3]>,
}

impl GraphBuilder {
    pub fn term(&mut self, term: TermRef<'_>) -> TermId {
        self.terms.intern(term)
    }

    /// A blank node that has no label yet. Equal keys give the same node.
    pub fn anonymous(&mut self, key: &str) -> TermId {
        self.terms.intern_anonymous(key)
    }

    pub fn add(&mut self, triple: [TermId; 3]) -> Result<(), Error> {
        if self.triples.len() >= MAX_TRIPLES || self.terms.text_len() >= MAX_TEXT {
            let message = format!(
                "the graph is too large: it may hold {MAX_TRIPLES} triples and {} MiB of distinct terms",
                MAX_TEXT >> 20
            );
            return Err(Error::limit("graph-size", message));
        }
        self.triples.push(triple);
        Ok(())
    }

    pub fn add_triple(&mut self, triple: &Triple) -> Result<(), Error> {
        let terms = [triple.subject.as_ref(), TermRef::Iri(&triple.predicate), triple.object.as_ref()];
        let ids = terms.map(|term| self.term(term));
        self.add(ids)
    }

    /// `written` is the text, with the spans of each triple in the order of the calls to `add`.
    pub fn finish(mut self, names: Names, written: Option<(SourceText, Vec<TripleSpans>)>) -> Graph {
        let anonymous = self.terms.label_anonymous();
        let arcs =
            self.triples.iter().map(|&[subject, predicate, other]| (subject, Arc { predicate, other }));
        Graph {
            outgoing: Index::new(self.terms.len(), arcs).without_duplicates(),
            incoming: OnceLock::new(),
            locations: written.map(|(source, spans)| Locations::new(source, &self.triples, &spans)),
            terms: self.terms,
            anonymous,
            names,
        }
    }
}

impl Graph {
    /// The graph of the given triples.
    pub fn from_triples(triples: impl IntoIterator<Item = Triple>) -> Result<Self, Error> {
        let mut builder = GraphBuilder::default();
        for triple in triples {
            builder.add_triple(&triple)?;
        }
        Ok(builder.finish(Names::default(), None))
    }

    /// A copy with some triples removed and others added. Terms keep their ids.
    pub(crate) fn edited(&self, remove: &[[TermId; 3]], add: &[Triple]) -> Result<Self, Error> {
        let remove: hashbrown::HashSet<_> = remove.iter().collect();
        let triples = self.id_triples().filter(|triple| !remove.contains(triple)).collect();
        let mut builder = GraphBuilder { terms: self.terms.clone(), triples };
        for triple in add {
            builder.add_triple(triple)?;
        }
        Ok(Self { anonymous: self.anonymous.clone(), ..builder.finish(self.names.clone(), None) })
    }
}
