//! Collects triples, then indexes them.

use std::sync::OnceLock;

use super::dictionary::Dictionary;
use super::locations::Locations;
use super::store::Index;
use super::{Arc, Graph, Names, TermId, Triple, TripleSpans};
use crate::text::{Error, SourceText};

/// Bounds that leave room to validate within WebAssembly's 4 GiB.
const MAX_TRIPLES: usize = 50_000_000;
const MAX_TEXT: usize = 1 << 30;

#[derive(Debug)]
pub(crate) struct GraphBuilder {
    pub(super) terms: Dictionary,
    /// With their repeats.
    pub(super) triples: Vec<[TermId; 3]>,
}

impl Default for GraphBuilder {
    /// Has room for a small document, which so grows no table.
    fn default() -> Self {
        Self { terms: Dictionary::small(), triples: Vec::with_capacity(32) }
    }
}

impl GraphBuilder {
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
        let ids = triple.terms().map(|term| self.terms.intern(term));
        self.add(ids)
    }

    /// `written` is the text, with the spans of each triple in the order of the calls to `add`.
    pub fn finish(mut self, names: Names, written: Option<(SourceText, Vec<TripleSpans>)>) -> Graph {
        let anonymous = self.terms.label_anonymous();
        self.terms.trim();
        let arcs =
            self.triples.iter().map(|&[subject, predicate, other]| (subject, Arc { predicate, other }));
        Graph {
            outgoing: Index::new(self.terms.len(), arcs).without_duplicates(),
            incoming: OnceLock::new(),
            locations: written.map(|(source, spans)| Locations::new(source, &self.triples, &spans)),
            terms: self.terms,
            anonymous,
            names,
            warnings: Vec::new(),
        }
    }

    /// Parsers give the triples inside `[ … ]` before the triple that leads to it, and so meet the
    /// terms in another order than the text has.
    pub fn renumber_as_written(&mut self) {
        if !self.terms.has_anonymous() {
            return;
        }
        const UNSET: u32 = u32::MAX;
        // A triple starts where the first of those nested in it does, and goes before them.
        let mut node_starts = vec![UNSET; self.terms.len()];
        // For each start, a linked list of the triples that have it, the last first.
        let (mut heads, mut rests) =
            (vec![UNSET; self.triples.len()], Vec::with_capacity(self.triples.len()));
        for (i, &[subject, _, object]) in (0u32..).zip(&self.triples) {
            let start = if self.terms.is_anonymous(object) { node_starts[object.index()].min(i) } else { i };
            node_starts[subject.index()] = node_starts[subject.index()].min(start);
            rests.push(std::mem::replace(&mut heads[start as usize], i));
        }

        let mut new_ids = vec![TermId(UNSET); self.terms.len()];
        let mut count = 0;
        let mut number = |old: TermId| {
            if new_ids[old.index()].0 == UNSET {
                new_ids[old.index()] = TermId(count);
                count += 1;
            }
        };
        for mut i in heads {
            while let Some(&triple) = self.triples.get(i as usize) {
                triple.into_iter().for_each(&mut number);
                i = rests[i as usize];
            }
        }
        (0..self.terms.len() as u32).map(TermId).for_each(number);
        self.terms.renumber(&new_ids);
        for id in self.triples.as_flattened_mut() {
            *id = new_ids[id.index()];
        }
    }
}

impl Graph {
    /// The graph of the given triples, whose terms are taken as they are.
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
