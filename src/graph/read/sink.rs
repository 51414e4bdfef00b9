//! The [`Collector`] as the readers of JSON-LD and RDF/XML use it: over one whole text, a triple at a time.

use super::GraphOptions;
use super::collector::{Collector, Refusal};
use crate::graph::{Graph, Names, TermId, TermRef, TripleSpans};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span};

/// A term where it was written. A malformed one refuses each triple that has it.
#[derive(Clone)]
pub(super) struct Written {
    pub id: Result<TermId, Refusal>,
    pub span: Span,
}

pub(super) struct Sink<'a> {
    collector: Collector,
    pub source: &'a SourceText,
    /// The format's code for a malformed term.
    code: &'static str,
}

impl<'a> Sink<'a> {
    pub fn new(source: &'a SourceText, options: &GraphOptions, code: &'static str) -> Self {
        Self { collector: Collector::new(options), source, code }
    }

    pub fn term(&mut self, term: TermRef<'_>, span: Span) -> Written {
        let id = self.collector.term(term, &|| Some(self.source.range(span)));
        Written { id, span }
    }

    pub fn iri(&mut self, iri: &str, span: Span) -> Written {
        self.term(TermRef::Iri(iri), span)
    }

    pub fn anonymous(&mut self, span: Span) -> Written {
        Written { id: Ok(self.collector.anonymous()), span }
    }

    pub fn add(&mut self, subject: &Written, predicate: &Written, object: &Written) -> Result<(), Error> {
        let spans = TripleSpans { subject: subject.span, predicate: predicate.span, object: object.span };
        match (&subject.id, &predicate.id, &object.id) {
            (&Ok(subject), &Ok(predicate), &Ok(object)) => {
                self.collector.add([subject, predicate, object], spans)
            }
            (Err(refusal), _, _) | (_, Err(refusal), _) | (_, _, Err(refusal)) => self.refuse(refusal),
        }
    }

    /// Fails, or notes that something is left out, as the options say.
    pub fn refuse(&mut self, refusal: &Diagnostic) -> Result<(), Error> {
        self.collector.leave_out(Diagnostic { code: self.code, ..refusal.clone() }.into())
    }

    /// Turns an error in the data into a warning, if the options say to read on.
    pub fn recover(&mut self, error: Error) -> Result<(), Error> {
        match error.diagnostics.first() {
            Some(cause) if error.kind == ErrorKind::Data && self.collector.skips_errors() => {
                self.refuse(cause)
            }
            _ => Err(error),
        }
    }

    /// Counts `warning` with the others that have its code and its `topic`.
    pub fn warn(&mut self, topic: &str, warning: Diagnostic, span: Span) {
        self.collector.warn(topic, warning.at(self.source.range(span)));
    }

    pub fn finish(self, names: Names) -> Graph {
        self.collector.finish(names, self.source.text())
    }
}
