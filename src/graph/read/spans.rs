//! Finds where each triple of a well-formed text in the Turtle family was written.
//!
//! The parser gives no places, so this walks the text again and lists the triples in the parser's
//! order: one whose object is `[ … ]` comes after those inside, one whose object is `( … )` before,
//! and those that one token completes come last to first.

use super::tokens::Tokens;
use crate::graph::TripleSpans;
use crate::text::Span;

const QUOTES: [char; 2] = ['"', '\''];

pub(super) fn of_triples(text: &str) -> Vec<TripleSpans> {
    let mut tokens = Tokens::new(text, text.len() - text.trim_start_matches('\u{FEFF}').len());
    let mut walk = Walk::default();
    while let Some((token, span)) = tokens.next() {
        let is_keyword =
            |keyword: &str| token.strip_prefix('@').unwrap_or(token).eq_ignore_ascii_case(keyword);
        match token {
            "." | "{" | "}" => walk.current = Frame::default(),
            ";" => walk.current.next = Part::Predicate,
            "," => walk.current.next = Part::Object,
            "[" => walk.open(span, Part::Predicate),
            "(" => walk.open(span, Part::Item),
            "]" | ")" => walk.close(span),
            _ if is_keyword("prefix") => _ = tokens.nth(1),
            _ if is_keyword("base") => _ = tokens.next(),
            _ if is_keyword("graph") => {}
            _ => {
                walk.start_term();
                if token.starts_with(QUOTES) {
                    walk.end_batch();
                }
                walk.end_term(span, span, None);
            }
        }
        // Only the next token shows whether a list is empty, or a string has a tag.
        if token != "(" && !(token.starts_with(QUOTES) && token.ends_with(QUOTES)) {
            walk.end_batch();
        }
    }
    for batch in walk.batches {
        walk.triples[batch].reverse();
    }
    walk.triples
}

/// What the next term will be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Subject,
    Predicate,
    Object,
    /// The fourth term in N-Quads.
    Graph,
    /// A member of a list.
    Item,
}

/// A statement, or the inside of a pair of brackets.
#[derive(Default)]
struct Frame {
    next: Part,
    bracket: Span,
    /// In a list, the latest item.
    subject: Option<Span>,
    predicate: Span,
    /// In a list, its first item.
    first: Option<Span>,
    /// In a list, the triple that has the list as its object.
    owner: Option<usize>,
    /// In a list, the `rdf:rest` triple that leads to the item being read.
    link: Option<usize>,
}

#[derive(Default)]
struct Walk {
    triples: Vec<TripleSpans>,
    /// The runs of several triples that one token completed, and where the present run starts.
    batches: Vec<std::ops::Range<usize>>,
    batch_start: usize,
    current: Frame,
    outer: Vec<Frame>,
}

impl Walk {
    /// Takes the next place in the order for a triple whose spans are not all known yet.
    fn reserve(&mut self, subject: Span) -> usize {
        self.triples.push(TripleSpans { subject, predicate: subject, object: subject });
        self.triples.len() - 1
    }

    fn end_batch(&mut self) {
        let batch = std::mem::replace(&mut self.batch_start, self.triples.len())..self.triples.len();
        if batch.len() > 1 {
            self.batches.push(batch);
        }
    }

    fn start_term(&mut self) {
        if self.current.next == Part::Item {
            self.current.link = self.current.subject.map(|previous| self.reserve(previous));
        }
    }

    /// `whole` is all of the term, and `head` what stands for it as a subject.
    fn end_term(&mut self, whole: Span, head: Span, reserved: Option<usize>) {
        let Frame { next, subject, predicate, link, .. } = self.current;
        let triple = match next {
            Part::Subject => {
                return (self.current.subject, self.current.next) = (Some(head), Part::Predicate);
            }
            Part::Predicate => return (self.current.predicate, self.current.next) = (whole, Part::Object),
            Part::Graph => return,
            Part::Object => {
                self.current.next = Part::Graph;
                TripleSpans { subject: subject.unwrap_or(whole), predicate, object: whole }
            }
            Part::Item => {
                if let Some(link) = link {
                    self.triples[link] =
                        TripleSpans { predicate: whole, object: whole, ..self.triples[link] };
                }
                self.current.first.get_or_insert(whole);
                self.current.subject = Some(whole);
                TripleSpans { subject: whole, predicate: whole, object: whole }
            }
        };
        let place = reserved.unwrap_or_else(|| self.reserve(whole));
        self.triples[place] = triple;
    }

    fn open(&mut self, bracket: Span, next: Part) {
        self.start_term();
        self.end_batch();
        let is_list = next == Part::Item;
        let owner = (is_list && self.current.next != Part::Subject).then(|| self.reserve(bracket));
        let inner =
            Frame { next, bracket, subject: (!is_list).then_some(bracket), owner, ..Frame::default() };
        self.outer.push(std::mem::replace(&mut self.current, inner));
    }

    fn close(&mut self, bracket: Span) {
        let inner = std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default());
        if let (Part::Item, Some(last)) = (inner.next, inner.subject) {
            self.triples.push(TripleSpans { subject: last, predicate: bracket, object: bracket });
        }
        let whole = Span { start: inner.bracket.start, end: bracket.end };
        self.end_term(whole, inner.first.or(inner.subject).unwrap_or(whole), inner.owner);
    }
}
