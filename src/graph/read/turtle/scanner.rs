//! Reads one plain statement: any of RDF 1.1. It interns as it goes, and knows the place of each triple.
//!
//! Brackets are kept on a stack of its own, so they nest to any depth.

use super::recent::RecentTokens;
use super::window::Window;
use crate::graph::iri::Base;
use crate::graph::lexer::{Kind, Lexer};
use crate::graph::read::collector::{Checkpoint, Collector, Refusal};
use crate::graph::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST};
use crate::graph::{GraphFormat, Names, TermId, TripleSpans};
use crate::text::{Error, Span};

/// Why a statement was not read.
#[derive(Debug)]
pub(super) enum Stop {
    /// It is RDF 1.2, or breaks the grammar. That is for `oxttl` to say.
    NotPlain,
    Refused(Refusal),
    /// It may go on past the window.
    Incomplete,
    /// The graph is too large.
    Fatal(Box<Error>),
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

/// What one statement leaves to the next.
#[derive(Debug, Default)]
pub(super) struct State {
    pub names: Names,
    /// Whether a `{` of TriG is open.
    pub is_in_graph: bool,
}

/// Room for the text of a term that is not in the source as it stands.
#[derive(Debug, Default)]
pub(super) struct Buffers<'a> {
    pub iri: String,
    /// The prefix, with its colon, whose namespace `iri` begins with, and the length of that.
    pub expanded: Option<(&'a [u8], usize)>,
    pub value: String,
}

pub(super) struct Scanner<'a> {
    pub window: &'a Window<'a>,
    pub lexer: Lexer<'a>,
    pub collector: &'a mut Collector,
    pub state: &'a mut State,
    /// Whether the statement is taken as N-Triples or N-Quads, where IRIs are absolute.
    pub is_in_lines: bool,
    pub buffers: Buffers<'a>,
    pub recent: RecentTokens<'a>,
    frames: Vec<Frame>,
}

/// A term with its place.
#[derive(Clone, Copy)]
struct Node {
    id: TermId,
    /// All of it, with its brackets and their contents.
    whole: Span,
    /// What stands for it as a subject: for `[ … ]` the bracket, for a list its first item.
    head: Span,
}

impl Node {
    #[inline(always)]
    fn new(id: TermId, span: Span) -> Self {
        Self { id, whole: span, head: span }
    }
}

/// What the next term belongs to.
#[derive(Clone, Copy)]
enum Frame {
    /// It is an object. The subject is the statement's, or a `[` that is still open.
    Properties { subject: Node, verb: Node, is_bracketed: bool },
    /// It is the item of `cell`. `list` has the place of the `(` and, once that is read, of the first item.
    List { list: Node, cell: TermId, previous: Option<Node> },
}

/// What follows once a frame has taken a term.
enum Next {
    Term,
    /// A bracket has closed, and this is the term that it makes.
    Closed(Node),
    End,
}

impl<'a> Scanner<'a> {
    pub fn new(
        window: &'a Window<'a>,
        at: usize,
        collector: &'a mut Collector,
        state: &'a mut State,
    ) -> Self {
        let (lexer, buffers) = (Lexer::new(window.text, at), Buffers::default());
        Self {
            window,
            lexer,
            collector,
            state,
            is_in_lines: false,
            buffers,
            recent: RecentTokens::new(window.text.len()),
            frames: Vec::new(),
        }
    }

    /// Consumes a directive, a subject with its properties, or a brace of TriG with the name before it.
    /// The state changes only if it succeeds, and the collector must otherwise go back to `start`.
    pub fn statement(&mut self, format: GraphFormat, start: Checkpoint) -> Result<(), Stop> {
        if self.is_in_lines {
            return self.line(format);
        }
        let may_open_graph = format == GraphFormat::TriG && !self.state.is_in_graph;
        match self.lexer.token.kind {
            Kind::Mark(b'}') if self.state.is_in_graph => return self.brace(false),
            Kind::Mark(b'{') if may_open_graph => return self.brace(true),
            Kind::Word if may_open_graph && self.is_at_graph_keyword() => {
                self.lexer.advance();
                return self.graph_opening(start);
            }
            Kind::Word | Kind::Tag if !self.state.is_in_graph => return self.directive(),
            Kind::Iri | Kind::Prefixed | Kind::Blank | Kind::Mark(b'[' | b'(') => {}
            _ => return Err(Stop::NotPlain),
        }
        let beginning = self.lexer.clone();
        match self.triples() {
            Ok(()) if self.lexer.eat(b'.') || self.state.is_in_graph && self.lexer.at(b'}') => Ok(()),
            Err(Stop::NotPlain) if may_open_graph && self.lexer.at(b'{') => {
                self.lexer = beginning;
                self.graph_opening(start)
            }
            outcome => outcome.and(Err(Stop::NotPlain)),
        }
    }

    /// Forgets the terms and triples since `checkpoint`.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        if let Some(first) = self.collector.roll_back(checkpoint) {
            self.recent.forget(first);
        }
    }

    pub fn is_at_graph_keyword(&self) -> bool {
        self.lexer.text().eq_ignore_ascii_case("GRAPH")
    }

    /// A graph's name and its `{`. All graphs are merged, so the name is judged and forgotten.
    fn graph_opening(&mut self, start: Checkpoint) -> Result<(), Stop> {
        match self.lexer.token.kind {
            Kind::Iri | Kind::Prefixed | Kind::Blank => _ = self.term()?,
            _ => self.require(b'[').and_then(|()| self.require(b']'))?,
        }
        self.roll_back(start);
        if self.lexer.at(b'{') { self.brace(true) } else { Err(Stop::NotPlain) }
    }

    fn brace(&mut self, opens: bool) -> Result<(), Stop> {
        self.lexer.advance();
        self.require_complete()?;
        self.state.is_in_graph = opens;
        Ok(())
    }

    fn directive(&mut self) -> Result<(), Stop> {
        let written = self.lexer.text();
        let needs_dot = written.starts_with('@');
        let is =
            |name: &str| if needs_dot { written[1..] == *name } else { written.eq_ignore_ascii_case(name) };
        self.lexer.advance();
        let (argument, kind) = (self.lexer.text(), self.lexer.token.kind);
        let prefix =
            argument.strip_suffix(':').filter(|prefix| kind == Kind::Prefixed && !prefix.contains(':'));
        let iri = if is("prefix") && prefix.is_some() {
            self.lexer.advance();
            Some(self.declared_iri()?)
        } else if is("base") {
            Some(self.declared_iri()?)
        } else if is("version") {
            self.version()?;
            None
        } else {
            return Err(Stop::NotPlain);
        };
        if needs_dot {
            self.require(b'.')?;
        }
        self.require_complete()?;
        match (prefix, iri) {
            (Some(prefix), Some(namespace)) => {
                let old = self.state.names.prefixes.insert(prefix.to_owned(), namespace);
                if old.is_some() {
                    self.recent.forget(TermId(0));
                    self.buffers = Buffers::default();
                }
            }
            (None, Some(base)) if base.starts_with(':') => {
                self.state.names.base = self.state.names.base.join(&base)
            }
            (None, Some(base)) => self.state.names.base = Base::default().join(&base),
            (_, None) => {}
        }
        Ok(())
    }

    /// A line of N-Triples or N-Quads.
    fn line(&mut self, format: GraphFormat) -> Result<(), Stop> {
        let start = self.lexer.token.span;
        if self.lexer.text() == "VERSION" {
            self.lexer.advance();
            if self.lexer.text().starts_with('\'') {
                return Err(Stop::NotPlain);
            }
            self.version()?;
            return self.require_own_line(start);
        }
        let subject = self.line_term(|kind| matches!(kind, Kind::Iri | Kind::Blank))?;
        let predicate = self.line_term(|kind| matches!(kind, Kind::Iri))?;
        let object = self.line_term(|kind| matches!(kind, Kind::Iri | Kind::Blank | Kind::String))?;
        if format == GraphFormat::NQuads && !self.lexer.at(b'.') {
            self.graph_label()?;
        }
        self.require(b'.')?;
        self.require_own_line(start)?;
        self.add(subject, predicate, object)
    }

    /// Fails unless what has been read since `start` is on one line, and ends that.
    #[inline(always)]
    fn require_own_line(&self, start: Span) -> Result<(), Stop> {
        let line = self.lexer.slice(self.lexer.since(start)).as_bytes();
        let is_last_on_line = self.lexer.token.begins_line || self.lexer.token.kind == Kind::End;
        if is_last_on_line && memchr::memchr2(b'\n', b'\r', line).is_none() {
            Ok(())
        } else {
            Err(Stop::NotPlain)
        }
    }

    #[inline(always)]
    fn line_term(&mut self, is_allowed: fn(Kind) -> bool) -> Result<Node, Stop> {
        let span = self.lexer.token.span;
        if !is_allowed(self.lexer.token.kind) || self.lexer.text().starts_with('\'') {
            return Err(Stop::NotPlain);
        }
        Ok(Node::new(self.term()?, self.lexer.since(span)))
    }

    /// The fourth term of a quad, which is judged and forgotten.
    pub fn graph_label(&mut self) -> Result<(), Stop> {
        match self.lexer.token.kind {
            Kind::Iri => _ = self.declared_iri()?,
            Kind::Blank => self.lexer.advance(),
            _ => return Err(Stop::NotPlain),
        }
        Ok(())
    }

    /// A subject and its properties, up to the full stop.
    fn triples(&mut self) -> Result<(), Stop> {
        self.frames.clear();
        loop {
            let Some(mut node) = self.term_or_opening()? else { continue };
            loop {
                let next = match self.frames.last() {
                    None => self.take_subject(node)?,
                    Some(&Frame::Properties { subject, verb, is_bracketed }) => {
                        self.add(subject, verb, node)?;
                        self.after_object(subject, is_bracketed)?
                    }
                    Some(&Frame::List { list, cell, previous }) => {
                        self.take_item(list, cell, previous, node)?
                    }
                };
                match next {
                    Next::Term => break,
                    Next::Closed(closed) => node = closed,
                    Next::End => return Ok(()),
                }
            }
        }
    }

    /// Consumes a term, or else opens the bracket that begins one.
    #[inline(always)]
    fn term_or_opening(&mut self) -> Result<Option<Node>, Stop> {
        let start = self.lexer.token.span;
        let id = if self.lexer.eat(b'[') {
            let id = self.collector.anonymous();
            if !self.lexer.eat(b']') {
                return self.open_properties(Node::new(id, start), true).map(|()| None);
            }
            return Ok(Some(Node { id, whole: self.lexer.since(start), head: start }));
        } else if self.lexer.eat(b'(') {
            if !self.lexer.eat(b')') {
                let cell = self.collector.anonymous();
                self.implied(RDF_FIRST)?;
                self.frames.push(Frame::List { list: Node::new(cell, start), cell, previous: None });
                return Ok(None);
            }
            self.implied(RDF_NIL)?
        } else {
            self.term()?
        };
        Ok(Some(Node::new(id, self.lexer.since(start))))
    }

    fn take_subject(&mut self, subject: Node) -> Result<Next, Stop> {
        // `[ :p :o ]` is a statement by itself, and `[]` is not.
        let has_properties = || {
            let mut inside = Lexer::new(self.window.text, subject.whole.start as usize);
            inside.eat(b'[') && !inside.at(b']')
        };
        if (self.lexer.at(b'.') || self.lexer.at(b'}')) && has_properties() {
            return Ok(Next::End);
        }
        self.open_properties(subject, false).map(|()| Next::Term)
    }

    /// Consumes a predicate, whose objects come next.
    #[inline(always)]
    fn open_properties(&mut self, subject: Node, is_bracketed: bool) -> Result<(), Stop> {
        let span = self.lexer.token.span;
        let verb = Node::new(self.verb()?, span);
        self.frames.push(Frame::Properties { subject, verb, is_bracketed });
        Ok(())
    }

    #[inline(always)]
    fn after_object(&mut self, subject: Node, is_bracketed: bool) -> Result<Next, Stop> {
        if self.lexer.eat(b',') {
            return Ok(Next::Term);
        }
        self.frames.pop();
        while self.lexer.eat(b';') {
            if !matches!(self.lexer.token.kind, Kind::Mark(_)) {
                return self.open_properties(subject, is_bracketed).map(|()| Next::Term);
            }
        }
        if !is_bracketed {
            return Ok(Next::End);
        }
        self.require(b']')?;
        Ok(Next::Closed(Node { whole: self.lexer.since(subject.whole), ..subject }))
    }

    /// The triples of a list have no predicate in the text, so the place of their object stands for it.
    fn take_item(
        &mut self,
        list: Node,
        cell: TermId,
        previous: Option<Node>,
        item: Node,
    ) -> Result<Next, Stop> {
        let (first, rest) = (self.implied(RDF_FIRST)?, self.implied(RDF_REST)?);
        let cell = Node::new(cell, item.whole);
        if let Some(previous) = previous {
            self.add(previous, Node::new(rest, item.whole), cell)?;
        }
        self.add(cell, Node::new(first, item.whole), item)?;
        self.frames.pop();

        let list = if previous.is_none() { Node { head: item.whole, ..list } } else { list };
        let bracket = self.lexer.token.span;
        if self.lexer.eat(b')') {
            let nil = self.implied(RDF_NIL)?;
            self.add(cell, Node::new(rest, bracket), Node::new(nil, bracket))?;
            return Ok(Next::Closed(Node { whole: self.lexer.since(list.whole), ..list }));
        }
        self.frames.push(Frame::List { list, cell: self.collector.anonymous(), previous: Some(cell) });
        Ok(Next::Term)
    }

    #[inline(always)]
    fn add(&mut self, subject: Node, verb: Node, object: Node) -> Result<(), Stop> {
        let spans = TripleSpans { subject: subject.head, predicate: verb.whole, object: object.whole };
        self.collector.add([subject.id, verb.id, object.id], spans).map_err(|error| Stop::Fatal(error.into()))
    }

    fn require(&mut self, mark: u8) -> Result<(), Stop> {
        if self.lexer.eat(mark) { Ok(()) } else { Err(Stop::NotPlain) }
    }

    /// Fails if text that is still to come could change what has been read.
    pub fn require_complete(&self) -> Result<(), Stop> {
        if self.window.is_last || !self.lexer.is_at_end() { Ok(()) } else { Err(Stop::Incomplete) }
    }
}
