//! What every reader fills: it judges each distinct term once, and keeps the triples, places and warnings.

use super::{GraphOptions, OnError};
use crate::graph::dictionary::Extent;
use crate::graph::soundness::{Flaw, check_datatype, check_iri, check_language};
use crate::graph::{Graph, GraphBuilder, MAX_TERM_NESTING, Names, TermId, TermRef, TripleSpans};
use crate::text::{Diagnostic, Error, ErrorKind, Range, SourceText, Span, Tally};

/// How many of the statements that are left out get a warning of their own. The rest share one.
const MAX_SKIPPED: usize = 100_000;

/// Where something was written, if anywhere. It is asked only when there is something to say.
pub(super) type Place<'a> = &'a dyn Fn() -> Option<Range>;

/// Why a term or a statement cannot be read. [`Collector::leave_out`] decides what follows.
pub(super) type Refusal = Box<Diagnostic>;

#[derive(Debug)]
pub(super) struct Collector {
    builder: GraphBuilder,
    /// One for each of the builder's triples, if locations are wanted.
    spans: Option<Vec<TripleSpans>>,
    on_error: OnError,
    skipped: Vec<Diagnostic>,
    tally: Tally,
    /// The odd terms since the latest checkpoint.
    oddities: Vec<Diagnostic>,
}

/// A state to go back to, when a statement turns out to be faulty or incomplete.
#[derive(Clone, Copy, Debug)]
pub(super) struct Checkpoint {
    dictionary: Extent,
    triples: usize,
}

impl Collector {
    pub fn new(options: &GraphOptions) -> Self {
        Self {
            builder: GraphBuilder::default(),
            spans: options.locations.then(Vec::new),
            on_error: options.on_error,
            skipped: Vec::new(),
            tally: Tally::default(),
            oddities: Vec::new(),
        }
    }

    /// Interns a term whose IRIs are resolved. Terms must come in the order written, which is that of results.
    #[inline(always)]
    pub fn term(&mut self, term: TermRef<'_>, place: Place<'_>) -> Result<TermId, Refusal> {
        let before = self.builder.terms.extent();
        let id = match term {
            TermRef::Triple(_) | TermRef::Tagged { .. } => return self.compound_term(term, place),
            _ => self.builder.terms.intern(term),
        };
        if id.index() == before.terms {
            self.judge(term, before, place)?;
        }
        Ok(id)
    }

    fn compound_term(&mut self, term: TermRef<'_>, place: Place<'_>) -> Result<TermId, Refusal> {
        let before = self.builder.terms.extent();
        let id = match term {
            TermRef::Triple(triple) => {
                let [subject, predicate, object] = triple.terms();
                let parts =
                    [self.term(subject, place)?, self.term(predicate, place)?, self.term(object, place)?];
                return self.triple_term(parts, place);
            }
            TermRef::Tagged { value, language, direction }
                if language.bytes().any(|b| b.is_ascii_uppercase()) =>
            {
                let language = &language.to_ascii_lowercase();
                self.builder.terms.intern(TermRef::Tagged { value, language, direction })
            }
            _ => self.builder.terms.intern(term),
        };
        self.judge(term, before, place).map(|()| id)
    }

    /// Judges what `term` has added to a dictionary that had the extent `before`.
    fn judge(&mut self, term: TermRef<'_>, before: Extent, place: Place<'_>) -> Result<(), Refusal> {
        let has_new_qualifier = self.builder.terms.extent().qualifiers > before.qualifiers;
        let verdict = match term {
            TermRef::Iri(iri) => check_iri(iri),
            TermRef::Typed { datatype, .. } if has_new_qualifier => check_datatype(datatype),
            TermRef::Tagged { language, .. } if has_new_qualifier => check_language(language),
            _ => Ok(()),
        };
        match verdict {
            Ok(()) => {}
            Err(Flaw::Odd(warning)) => self.oddities.push(Diagnostic { range: place(), ..*warning }),
            Err(Flaw::Malformed(error)) => {
                self.builder.terms.truncate(before);
                return Err(Diagnostic { range: place(), ..*error }.into());
            }
        }
        Ok(())
    }

    /// The triple term with these parts.
    pub fn triple_term(&mut self, parts: [TermId; 3], place: Place<'_>) -> Result<TermId, Refusal> {
        let terms = &mut self.builder.terms;
        let mut nested = std::iter::successors(Some(parts), |[_, _, object]| terms.parts(*object));
        if nested.nth(MAX_TERM_NESTING).is_some() {
            return Err(Diagnostic { range: place(), ..too_deep() }.into());
        }
        Ok(terms.intern_triple(parts))
    }

    /// A new blank node that was written with no label.
    pub fn anonymous(&mut self) -> TermId {
        self.builder.terms.add_anonymous()
    }

    /// Fails only when the graph is too large.
    #[inline(always)]
    pub fn add(&mut self, triple: [TermId; 3], spans: TripleSpans) -> Result<(), Error> {
        if let Some(all) = &mut self.spans {
            all.push(spans);
        }
        self.builder.add(triple)
    }

    /// Turns the spans so far into places that need no text. `start_of` is given each, and they lie in `text`.
    pub fn note_places(&mut self, text: &str, start_of: &dyn Fn(Span) -> Range) -> Result<(), Error> {
        let Some(spans) = &mut self.spans else { return Ok(()) };
        let mut spans = spans.drain(..);
        self.builder.file(&mut |places, triple| {
            let spans = spans.next().unwrap_or_default();
            places.push(triple, None, Some(start_of(spans.shown(text))), &|| Some(start_of(spans.subject)));
        })
    }

    /// Expects so many `times` what has come, from a text of `length` bytes.
    pub fn foresee(&mut self, times: usize, length: usize) {
        /// The start of a text may be unlike its rest, and a wrong guess must not use up the memory.
        const MOST: usize = 1 << 28;
        self.builder.foresee(times, length.min(MOST));
    }

    pub fn has_triples(&self) -> bool {
        !self.builder.triples.is_empty()
    }

    /// Keeps what has come so far.
    pub fn checkpoint(&mut self) -> Checkpoint {
        if !self.oddities.is_empty() {
            self.oddities.drain(..).for_each(|warning| self.tally.note("", warning));
        }
        Checkpoint { dictionary: self.builder.terms.extent(), triples: self.builder.triples.len() }
    }

    /// Forgets the terms and triples since `checkpoint`, which must be the latest. Gives the first of those terms.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) -> Option<TermId> {
        let known = checkpoint.dictionary.terms;
        let first = (self.builder.terms.len() > known).then_some(TermId(known as u32));
        self.builder.terms.truncate(checkpoint.dictionary);
        self.builder.triples.truncate(checkpoint.triples);
        self.spans.iter_mut().for_each(|spans| spans.truncate(checkpoint.triples));
        self.oddities.clear();
        first
    }

    /// Counts `warning` with the others that have its code and its `topic`.
    pub fn warn(&mut self, topic: &str, warning: Diagnostic) {
        self.tally.note(topic, warning);
    }

    /// Whether the reading goes on after a refusal.
    pub fn skips_errors(&self) -> bool {
        self.on_error == OnError::Skip
    }

    /// Gives the error for a refused statement, or notes that it is left out, as the options say.
    pub fn leave_out(&mut self, refusal: Refusal) -> Result<(), Error> {
        if !self.skips_errors() {
            let kind = if refusal.code == TOO_DEEP { ErrorKind::Limit } else { ErrorKind::Data };
            return Err(refusal.into_error(kind));
        }
        let message = format!("this statement is left out: {}", refusal.message);
        let warning = Diagnostic { code: "skipped", message, ..*refusal };
        if self.skipped.len() < MAX_SKIPPED {
            self.skipped.push(warning);
        } else {
            self.warn("", warning);
        }
        Ok(())
    }

    /// `text` is what the spans lie in. It is copied only if locations are wanted.
    pub fn finish(mut self, names: Names, text: &str) -> Graph {
        self.checkpoint();
        let mut warnings = self.tally.into_warnings();
        warnings.append(&mut self.skipped);
        let spans = self.spans.filter(|_| self.builder.places.get().is_none());
        let written = spans.map(|spans| (SourceText::new(text, None), spans));
        Graph { warnings, ..self.builder.finish(names, written) }
    }
}

const TOO_DEEP: &str = "data-nesting";

/// For triple terms that nest deeper than they may.
pub(super) fn too_deep() -> Diagnostic {
    Diagnostic::new(TOO_DEEP, format!("triple terms may nest {MAX_TERM_NESTING} deep"))
}
