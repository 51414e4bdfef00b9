//! Where each triple and each node was written.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::TermId;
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

impl TripleSpans {
    /// The object, with the predicate if that stands right before it in `text`, or before JSON's colon.
    pub(super) fn shown(self, text: &str) -> Span {
        let Self { predicate, object, .. } = self;
        let between = text.get(predicate.end as usize..object.start as usize);
        let adjacent =
            between.is_some_and(|text| text.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b':')));
        if adjacent { Span { start: predicate.start, ..object } } else { object }
    }
}

/// One place where a triple stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Written {
    pub triple: [TermId; 3],
    pub spans: TripleSpans,
}

impl Written {
    /// Whether this is one of the triples that `( … )` stands for.
    pub fn is_of_list(&self) -> bool {
        self.spans.predicate == self.spans.object
    }
}

#[derive(Clone, Debug)]
pub(super) struct Locations {
    source: SourceText,
    /// In the order read, with repeats.
    written: Vec<Written>,
    /// Made when first asked for, which data that conforms never does.
    firsts: OnceLock<Firsts>,
}

/// What is written twice is found where it came first.
#[derive(Clone, Debug)]
struct Firsts {
    triples: HashMap<[TermId; 3], TripleSpans>,
    nodes: HashMap<TermId, Span>,
}

impl Locations {
    /// `spans[i]` belongs to `triples[i]`.
    pub fn new(source: SourceText, triples: &[[TermId; 3]], spans: &[TripleSpans]) -> Self {
        let written = triples.iter().zip(spans).map(|(&triple, &spans)| Written { triple, spans }).collect();
        Self { source, written, firsts: OnceLock::new() }
    }

    fn firsts(&self) -> &Firsts {
        self.firsts.get_or_init(|| {
            let backwards = || self.written.iter().rev();
            let objects = backwards().map(|written| (written.triple[2], written.spans.object));
            let subjects = backwards().map(|written| (written.triple[0], written.spans.subject));
            let triples = backwards().map(|written| (written.triple, written.spans)).collect();
            Firsts { triples, nodes: objects.chain(subjects).collect() }
        })
    }

    pub fn written(&self) -> &[Written] {
        &self.written
    }

    pub fn triple_spans(&self, triple: [TermId; 3]) -> Option<TripleSpans> {
        self.firsts().triples.get(&triple).copied()
    }

    pub fn triple_range(&self, triple: [TermId; 3]) -> Option<Range> {
        Some(self.source.range(self.triple_spans(triple)?.shown(self.source.text())))
    }

    pub fn node_range(&self, node: TermId) -> Option<Range> {
        Some(self.source.range(*self.firsts().nodes.get(&node)?))
    }
}
