//! Refers a statement that the scanner does not take to `oxttl`, which reads it or says what is wrong with it.
//!
//! `oxttl` is asked about the grammar alone. Each term is still read by the scanner, and is replaced by a
//! numbered stand-in of its kind: `:a :b "c" ~ _:d .` goes out as `<t:0> <t:1> "2"@en ~ _:t3 .`
//! So the terms of every statement are resolved and judged alike, and come back with their places.

use hashbrown::HashMap;
use oxrdf::{BlankNode, Term, Triple};
use oxttl::nquads::LowLevelNQuadsParser;
use oxttl::ntriples::LowLevelNTriplesParser;
use oxttl::trig::LowLevelTriGParser;
use oxttl::turtle::LowLevelTurtleParser;
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};

use super::errors::{Fault, explain};
use super::scanner::{Scanner, Stop};
use crate::graph::lexer::{Kind, Token};
use crate::graph::read::collector::too_deep;
use crate::graph::{GraphFormat, MAX_TERM_NESTING, TermId, TermRef, TripleSpans};
use crate::text::Span;

/// How many tokens are sent before `oxttl` is asked for an error, and so how far past one they are read.
const BATCH: usize = 8;

impl Scanner<'_> {
    /// As [`Self::statement`], for any statement. It never fails with [`Stop::NotPlain`].
    pub fn refer(&mut self, format: GraphFormat) -> Result<(), Stop> {
        let start = self.lexer.token.span;
        let mut referral = Referral::new(format);
        let outcome = referral.send_statement(self);
        self.require_complete()?;
        match outcome {
            Ok(()) => referral.collect(self),
            Err(Failure::Stop(stop)) => Err(stop),
            Err(Failure::Syntax(error)) => {
                let fault = Fault {
                    message: error.message(),
                    span: referral.span_of(&error),
                    statement: start.start as usize,
                    is_in_graph: self.state.is_in_graph,
                    has_triples: self.collector.has_triples() || !referral.triples.is_empty(),
                };
                Err(explain(&fault, self.window)
                    .map_or(Stop::Incomplete, |found| Stop::Refused(found.into())))
            }
        }
    }
}

enum Failure {
    Syntax(TurtleSyntaxError),
    Stop(Stop),
}

enum Parser {
    Turtle(LowLevelTurtleParser),
    TriG(LowLevelTriGParser),
    NTriples(LowLevelNTriplesParser),
    NQuads(LowLevelNQuadsParser),
}

/// The parsers have the same methods, but share no trait.
macro_rules! on_any {
    ($parser:expr, $inner:ident => $body:expr) => {
        match $parser {
            Parser::Turtle($inner) => $body,
            Parser::TriG($inner) => $body,
            Parser::NTriples($inner) => $body,
            Parser::NQuads($inner) => $body,
        }
    };
}

/// A stretch of what was sent.
struct Piece {
    /// Where it begins in what was sent.
    offset: u64,
    /// What it stands for in the text.
    span: Span,
    /// Whether it was sent as it is written.
    is_verbatim: bool,
}

/// A term, and its place if it has a token of its own.
#[derive(Clone, Copy)]
struct Placed {
    id: TermId,
    span: Option<Span>,
}

struct Referral {
    parser: Parser,
    pieces: Vec<Piece>,
    sent: u64,
    /// What each stand-in stands for.
    terms: Vec<Placed>,
    triples: Vec<Triple>,
    anonymous: HashMap<BlankNode, TermId>,
}

impl Referral {
    fn new(format: GraphFormat) -> Self {
        let parser = match format {
            GraphFormat::NTriples => Parser::NTriples(NTriplesParser::new().low_level()),
            GraphFormat::NQuads => Parser::NQuads(NQuadsParser::new().low_level()),
            GraphFormat::Turtle => Parser::Turtle(TurtleParser::new().low_level()),
            _ => Parser::TriG(TriGParser::new().low_level()),
        };
        let (pieces, terms, triples, anonymous) = Default::default();
        Self { parser, pieces, sent: 0, terms, triples, anonymous }
    }

    /// Sends the tokens up to the end of the statement, or up to its first fault.
    fn send_statement(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Failure> {
        let (first, is_in_graph) = (scanner.lexer.token, scanner.state.is_in_graph);
        let is_directive = matches!(first.kind, Kind::Word | Kind::Tag) && !scanner.is_at_graph_keyword();
        if is_in_graph {
            self.send("{", Span { end: first.span.start, ..first.span }, false);
        }
        let (mut depth, mut terms) = (0usize, 0);
        for count in 0.. {
            let token = scanner.lexer.token;
            if scanner.is_in_lines && count > 0 && (token.begins_line || token.kind == Kind::End) {
                self.send("\n", Span::new(scanner.lexer.previous_end, scanner.lexer.previous_end), false);
                break;
            }
            if token.kind == Kind::End || is_in_graph && scanner.lexer.at(b'}') {
                self.send(scanner.lexer.text(), token.span, true);
                break;
            }
            match scanner.lexer.text() {
                "<<(" if depth == MAX_TERM_NESTING => {
                    let refusal = too_deep().at(scanner.window.range(token.span));
                    return Err(Failure::Stop(Stop::Refused(refusal.into())));
                }
                "<<(" => depth += 1,
                ")>>" => depth = depth.saturating_sub(1),
                _ => {}
            }
            let sent = match stand_in(token, scanner, self.terms.len()) {
                // A directive takes no prefixed name in the place of an IRI, and no other literal for a string.
                Some(_) if is_directive && token.kind != Kind::Iri => self.send_verbatim(scanner),
                Some(stand_in) => self.send_term(&stand_in, scanner, scanner.is_in_lines && terms == 3),
                None => self.send_verbatim(scanner),
            };
            if let Err(stop) = sent {
                // A fault of the grammar that comes earlier is the one to report.
                return self.receive().and(Err(Failure::Stop(stop)));
            }
            terms += usize::from(depth == 0);
            if token.kind == Kind::Broken || token.kind == Kind::Mark(b'.') && !scanner.is_in_lines {
                if is_in_graph && token.kind != Kind::Broken {
                    self.send("}", token.span, false);
                }
                break;
            }
            if count % BATCH == BATCH - 1 {
                self.receive()?;
            }
        }
        on_any!(&mut self.parser, parser => parser.end());
        self.receive()
    }

    /// Consumes a term and sends its stand-in, or else the term itself if it is broken.
    fn send_term(
        &mut self,
        stand_in: &str,
        scanner: &mut Scanner<'_>,
        is_graph_label: bool,
    ) -> Result<(), Stop> {
        let before = scanner.lexer.clone();
        let read =
            if is_graph_label { scanner.graph_label().map(|()| None) } else { scanner.term().map(Some) };
        if matches!(read, Err(Stop::NotPlain)) {
            scanner.lexer = before;
            return self.send_verbatim(scanner);
        }
        let span = scanner.lexer.since(before.token.span);
        self.terms.extend(read?.map(|id| Placed { id, span: Some(span) }));
        self.send(stand_in, span, false);
        Ok(())
    }

    fn send_verbatim(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Stop> {
        let token = scanner.lexer.next_term().ok_or(Stop::Incomplete)?;
        self.send(scanner.lexer.slice(token.span), token.span, true);
        Ok(())
    }

    /// The parser looks up to two bytes past a token, so two spaces follow each.
    fn send(&mut self, text: &str, span: Span, is_verbatim: bool) {
        self.pieces.push(Piece { offset: self.sent, span, is_verbatim });
        for bytes in [text.as_bytes(), b"  "] {
            self.sent += bytes.len() as u64;
            on_any!(&mut self.parser, parser => parser.extend_from_slice(bytes));
        }
    }

    fn next(&mut self) -> Option<Result<Triple, TurtleSyntaxError>> {
        match &mut self.parser {
            Parser::Turtle(parser) => parser.parse_next(),
            Parser::NTriples(parser) => parser.parse_next(),
            Parser::TriG(parser) => Some(parser.parse_next()?.map(Triple::from)),
            Parser::NQuads(parser) => Some(parser.parse_next()?.map(Triple::from)),
        }
    }

    /// Takes what the parser has made of the tokens so far.
    fn receive(&mut self) -> Result<(), Failure> {
        while let Some(result) = self.next() {
            let mut error = match result {
                Ok(triple) => {
                    self.triples.push(triple);
                    continue;
                }
                Err(error) => error,
            };
            // The parser gives the errors of one token last to first, and the first is the cause.
            while let Some(Err(earlier)) = self.next()
                && earlier.location() == error.location()
            {
                error = earlier;
            }
            return Err(Failure::Syntax(error));
        }
        Ok(())
    }

    /// Where in the text an error lies.
    fn span_of(&self, error: &TurtleSyntaxError) -> Span {
        let (start, end) = (error.location().start.offset, error.location().end.offset);
        let piece =
            &self.pieces[self.pieces.partition_point(|piece| piece.offset <= start).saturating_sub(1)];
        let inside =
            |offset: u64| (u64::from(piece.span.start) + offset - piece.offset).min(piece.span.end.into());
        if piece.is_verbatim {
            Span { start: inside(start) as u32, end: inside(end) as u32 }
        } else {
            piece.span
        }
    }

    /// Gives the collector the triples, in the order written.
    fn collect(mut self, scanner: &mut Scanner<'_>) -> Result<(), Stop> {
        let mut triples = Vec::with_capacity(self.triples.len());
        for triple in std::mem::take(&mut self.triples) {
            let parts @ [subject, predicate, object] = self.parts(triple, scanner)?;
            // What has no token of its own, such as an anonymous node, has the place of what is beside it.
            let beside = object.span.or(predicate.span).or(subject.span).unwrap_or(self.pieces[0].span);
            let [subject, predicate, object] = parts.map(|part| part.span.unwrap_or(beside));
            triples.push((parts.map(|part| part.id), TripleSpans { subject, predicate, object }));
        }
        triples.sort_by_cached_key(|(_, spans)| spans.object.start as usize);
        let added = triples.into_iter().try_for_each(|(triple, spans)| scanner.collector.add(triple, spans));
        added.map_err(|error| Stop::Fatal(error.into()))
    }

    fn parts(&mut self, triple: Triple, scanner: &mut Scanner<'_>) -> Result<[Placed; 3], Stop> {
        let terms = [triple.subject.into(), triple.predicate.into(), triple.object];
        let [subject, predicate, object] = terms.map(|term| self.term(term, scanner));
        Ok([subject?, predicate?, object?])
    }

    /// What a term from the parser stands for.
    fn term(&mut self, term: Term, scanner: &mut Scanner<'_>) -> Result<Placed, Stop> {
        let stood_for = |number: Option<&str>| self.terms.get(number?.parse::<usize>().ok()?).copied();
        let implied = |id| Placed { id, span: None };
        Ok(match term {
            Term::NamedNode(iri) => match stood_for(iri.as_str().strip_prefix("t:")) {
                Some(placed) => placed,
                None => implied(scanner.collector.term(TermRef::Iri(iri.as_str()), &|| None)?),
            },
            Term::BlankNode(blank) => stood_for(blank.as_str().strip_prefix('t')).unwrap_or_else(|| {
                implied(*self.anonymous.entry(blank).or_insert_with(|| scanner.collector.anonymous()))
            }),
            Term::Literal(literal) => {
                stood_for(Some(literal.value())).expect("the scanner reads every literal")
            }
            Term::Triple(triple) => {
                let parts = self.parts(*triple, scanner)?;
                let spans = parts.iter().filter_map(|part| part.span);
                let span = spans.reduce(|all, next| Span {
                    start: all.start.min(next.start),
                    end: all.end.max(next.end),
                });
                let place = || span.map(|span| scanner.window.range(span));
                Placed { id: scanner.collector.triple_term(parts.map(|part| part.id), &place)?, span }
            }
        })
    }
}

/// What goes in the place of the term that `token` begins, if the format has such terms.
fn stand_in(token: Token, scanner: &Scanner<'_>, number: usize) -> Option<String> {
    let text = scanner.lexer.text();
    // A literal's has a tag, so that nothing which follows can be taken for a part of it.
    let (iri, literal) = (|| format!("<t:{number}>"), || format!("\"{number}\"@en"));
    match token.kind {
        Kind::Iri => Some(iri()),
        Kind::Blank => Some(format!("_:t{number}")),
        Kind::String if text.starts_with('"') => Some(literal()),
        _ if scanner.is_in_lines => None,
        Kind::Prefixed => Some(iri()),
        Kind::String | Kind::LongString | Kind::Integer | Kind::Decimal | Kind::Double => Some(literal()),
        Kind::Word if matches!(text, "true" | "false") => Some(literal()),
        _ => None,
    }
}
