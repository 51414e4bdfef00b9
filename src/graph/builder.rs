//! Collects triples, then indexes them.

use std::sync::OnceLock;

use super::dictionary::Dictionary;
use super::index::Index;
use super::locations::Locations;
use super::places::Places;
use super::{Arc, Graph, Names, TermId, TermRef, Triple, TripleSpans};
use crate::edition::FullOnly;
use crate::text::{Diagnostic, Error, SourceText};

/// Bounds that leave room to validate within WebAssembly's 4 GiB.
const MAX_TRIPLES: usize = 50_000_000;
const MAX_TEXT: usize = 1 << 30;
/// The most text that a reader holds at once.
pub(super) const MAX_HELD: usize = 1 << 30;

#[derive(Debug)]
pub(crate) struct GraphBuilder {
    pub(super) terms: Dictionary,
    /// With their repeats.
    pub(super) triples: Vec<[TermId; 3]>,
    /// If present, it takes over all the triples: see [`Self::file`].
    pub(super) places: FullOnly<Places>,
}

impl Default for GraphBuilder {
    /// Has room for a small document, which so grows no table.
    fn default() -> Self {
        Self { terms: Dictionary::small(), triples: Vec::with_capacity(32), places: FullOnly::default() }
    }
}

impl GraphBuilder {
    #[inline(always)]
    pub fn add(&mut self, triple: [TermId; 3]) -> Result<(), Error> {
        if self.triples.len() >= MAX_TRIPLES || self.terms.text_len() >= MAX_TEXT {
            return Err(too_large());
        }
        self.triples.push(triple);
        Ok(())
    }

    /// Makes room for so many `times` what there is, in at most `most` bytes for each table. A table that doubles
    /// its way there leaves as much memory behind as it ends up with.
    pub(super) fn foresee(&mut self, times: usize, most: usize) {
        self.terms.foresee(times, most);
        let more = self.triples.len().saturating_mul(times - 1);
        self.triples.reserve_exact(more.min(most / size_of::<[TermId; 3]>()));
    }

    /// Hands the triples since the last call to `file`, which must put each into the places that it is given.
    pub(super) fn file(&mut self, file: &mut dyn FnMut(&mut Places, [TermId; 3])) -> Result<(), Error> {
        let mut places = self.places.take().unwrap_or_default();
        self.triples.drain(..).for_each(|triple| file(&mut places, triple));
        let is_too_large = places.len() > MAX_TRIPLES;
        self.places.set(places);
        if is_too_large { Err(too_large()) } else { Ok(()) }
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
        let mut places = FullOnly::default();
        let outgoing = match self.places.take() {
            Some(mut filed) => {
                let index = filed.index(self.terms.len());
                places.set(Box::new(filed));
                index
            }
            None => Index::new(self.terms.len(), arcs).without_duplicates(),
        };
        Graph {
            outgoing,
            places,
            incoming: OnceLock::new(),
            locations: written.map(|(source, spans)| Locations::new(source, &self.triples, &spans)),
            terms: self.terms,
            anonymous,
            names,
            warnings: Vec::new(),
            provenance: None,
        }
    }
}

#[cold]
fn too_large() -> Error {
    let most = format!("{MAX_TRIPLES} triples and {} MiB of distinct terms", MAX_TEXT >> 20);
    Error::limit("graph-size", format!("the graph is too large: it may hold {most}"))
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

    /// The graph of some of the triples, with ids of its own.
    pub(crate) fn excerpt(&self, triples: &[[TermId; 3]]) -> Self {
        let (mut builder, mut anonymous) = (GraphBuilder::default(), Vec::new());
        for triple in triples {
            let ids = triple.map(|id| {
                let (count, copy) = (builder.terms.len(), builder.terms.intern(self.term(id)));
                anonymous.extend((copy.index() >= count && self.is_anonymous(id)).then_some(copy));
                copy
            });
            builder.triples.push(ids);
        }
        Self { anonymous, ..builder.finish(self.names.clone(), None) }
    }

    pub(crate) fn with_names(self, names: Names) -> Self {
        Self { names, ..self }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<Diagnostic>) -> Self {
        Self { warnings, ..self }
    }

    /// The blank nodes whose labels are `made_up` count as written without any.
    pub(crate) fn with_anonymous(self, made_up: &dyn Fn(&str) -> bool) -> Self {
        let ids = (0..self.term_count() as u32).map(TermId);
        let anonymous =
            ids.filter(|&id| matches!(self.term(id), TermRef::Blank(label) if made_up(label))).collect();
        Self { anonymous, ..self }
    }

    /// A copy with some triples removed and others added. Terms keep their ids.
    pub(crate) fn edited(&self, remove: &[[TermId; 3]], add: &[Triple]) -> Result<Self, Error> {
        let remove: hashbrown::HashSet<_> = remove.iter().collect();
        let triples = self.id_triples().filter(|triple| !remove.contains(triple)).collect();
        let mut builder = GraphBuilder { terms: self.terms.clone(), triples, places: FullOnly::default() };
        for triple in add {
            builder.add_triple(triple)?;
        }
        Ok(Self { anonymous: self.anonymous.clone(), ..builder.finish(self.names.clone(), None) })
    }
}
