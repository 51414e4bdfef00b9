//! Where each triple and each node was written.

use hashbrown::HashMap;

use super::{Graph, TermId};
use crate::text::{Range, SourceText, Span};

/// Where the parts of one triple were written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TripleSpans {
    /// The subject's token: for an anonymous node its `[`, for a list's cell its item.
    pub subject: Span,
    /// The predicate's token; the same as `object` for the triples that spell a list.
    pub predicate: Span,
    /// The whole object, with the brackets and contents of a nested node or list.
    pub object: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Locations {
    source: SourceText,
    triples: HashMap<[TermId; 3], TripleSpans>,
    nodes: HashMap<TermId, Span>,
}

impl Locations {
    /// `spans[i]` belongs to `triples[i]`. What is written twice is found where it came first.
    pub fn new(source: SourceText, triples: &[[TermId; 3]], spans: &[TripleSpans]) -> Self {
        let written = || triples.iter().copied().zip(spans.iter().copied()).rev();
        let objects = written().map(|([_, _, object], spans)| (object, spans.object));
        let subjects = written().map(|([subject, _, _], spans)| (subject, spans.subject));
        Self { source, triples: written().collect(), nodes: objects.chain(subjects).collect() }
    }

    fn triple_range(&self, triple: [TermId; 3]) -> Option<Range> {
        let TripleSpans { predicate, object, .. } = *self.triples.get(&triple)?;
        let between = self.source.text().get(predicate.end as usize..object.start as usize);
        let adjacent =
            between.is_some_and(|text| text.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b':')));
        Some(self.source.range(if adjacent { Span { start: predicate.start, ..object } } else { object }))
    }
}

impl Graph {
    pub(crate) fn triple_spans(&self, triple: [TermId; 3]) -> Option<TripleSpans> {
        self.locations.as_ref()?.triples.get(&triple).copied()
    }

    /// The triple's object, with its predicate if that stands right before it, or before JSON's colon.
    pub(crate) fn triple_range(&self, triple: [TermId; 3]) -> Option<Range> {
        self.locations.as_ref()?.triple_range(triple)
    }

    /// Where `node` first is a subject, or else where it first is an object.
    pub(crate) fn node_range(&self, node: TermId) -> Option<Range> {
        let locations = self.locations.as_ref()?;
        Some(locations.source.range(*locations.nodes.get(&node)?))
    }
}
