//! Reads Turtle, TriG, N-Triples and N-Quads, a piece at a time.

use oxrdf::{GraphName, Quad};
use oxttl::nquads::LowLevelNQuadsParser;
use oxttl::ntriples::LowLevelNTriplesParser;
use oxttl::trig::LowLevelTriGParser;
use oxttl::turtle::LowLevelTurtleParser;
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};

use super::collector::{Collector, LONGEST_LABEL, declare};
use super::tokens::Tokens;
use super::window::Window;
use super::{GraphFormat, spans, turtle_errors};
use crate::graph::names::is_language_tag;
use crate::graph::{Graph, Names};
use crate::text::{Error, ErrorKind, SourceText};

/// The fewest bytes that the parser is given at once.
pub(super) const PIECE: usize = 1 << 16;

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

impl Parser {
    fn new(format: GraphFormat, names: &Names, is_lenient: bool) -> Result<Self, Error> {
        macro_rules! plain {
            ($parser:ident) => {
                if is_lenient { $parser::new().lenient() } else { $parser::new() }
            };
        }
        macro_rules! with_names {
            ($parser:ident) => {{
                let mut parser = plain!($parser).with_base_iri(names.base());
                for (name, iri) in &names.prefixes {
                    parser = parser.and_then(|parser| parser.with_prefix(name, iri));
                }
                parser.map_err(|error| Error::usage("bad-base", error.to_string()))?
            }};
        }
        Ok(match format {
            GraphFormat::NTriples => Self::NTriples(plain!(NTriplesParser).low_level()),
            GraphFormat::NQuads => Self::NQuads(plain!(NQuadsParser).low_level()),
            GraphFormat::Turtle => Self::Turtle(with_names!(TurtleParser).low_level()),
            _ => Self::TriG(with_names!(TriGParser).low_level()),
        })
    }

    fn format(&self) -> GraphFormat {
        match self {
            Self::Turtle(_) => GraphFormat::Turtle,
            Self::TriG(_) => GraphFormat::TriG,
            Self::NTriples(_) => GraphFormat::NTriples,
            Self::NQuads(_) => GraphFormat::NQuads,
        }
    }

    fn next(&mut self) -> Option<Result<Quad, TurtleSyntaxError>> {
        let in_default_graph = |triple: oxrdf::Triple| triple.in_graph(GraphName::DefaultGraph);
        match self {
            Self::Turtle(parser) => Some(parser.parse_next()?.map(in_default_graph)),
            Self::NTriples(parser) => Some(parser.parse_next()?.map(in_default_graph)),
            Self::TriG(parser) => parser.parse_next(),
            Self::NQuads(parser) => parser.parse_next(),
        }
    }
}

pub(super) struct TurtleReader {
    parser: Parser,
    /// With no format given, the text is taken as N-Quads until it either names a graph in that way,
    /// or turns out to be something else. Then it is TriG, of which Turtle is a part.
    is_undecided: bool,
    names: Names,
    collector: Collector,
    /// The offset of the parser's first byte.
    origin: u64,
    /// The offset up to which the parser has been given the text.
    fed: u64,
    /// The offsets of the last two pieces that completed a triple, the earlier first.
    fruitful: [u64; 2],
}

impl TurtleReader {
    pub fn new(format: Option<GraphFormat>, names: Names) -> Result<Self, Error> {
        let parser = Parser::new(format.unwrap_or(GraphFormat::NQuads), &names, false)?;
        let collector = Collector::default();
        Ok(Self {
            parser,
            is_undecided: format.is_none(),
            names,
            collector,
            origin: 0,
            fed: 0,
            fruitful: [0; 2],
        })
    }

    /// Reads all of `text`.
    ///
    /// Turtle's grammar allows language tags that BCP 47 does not, such as Wikidata's `zh-classical`.
    /// The parser takes them only when it is told to check nothing, so such a text is read twice: with
    /// every check but without those tags, and then as it stands.
    pub fn whole(text: &str, format: Option<GraphFormat>, names: &Names) -> Result<Self, Error> {
        let read = |mut reader: Self, text: &str| reader.advance(&Window::new(text), true).map(|_| reader);
        read(Self::new(format, names.clone())?, text).or_else(|error| {
            let masked = without_odd_tags(text).ok_or(error)?;
            let format = read(Self::new(format, names.clone())?, &masked)?.parser.format();
            let parser = Parser::new(format, names, true)?;
            read(Self { parser, ..Self::new(Some(format), names.clone())? }, text)
        })
    }

    /// Reads on in `window`, as far as is worth while or, if `is_last`, to its end.
    /// Tells whether [`Self::settled`] may have moved.
    pub fn advance(&mut self, window: &Window<'_>, is_last: bool) -> Result<bool, Error> {
        let before = self.fruitful;
        loop {
            // The parser scans an unfinished token afresh for each piece, so the pieces grow while no triple comes.
            let end = self.fed + (self.fed - self.fruitful[1]).saturating_sub(PIECE as u64).max(PIECE as u64);
            let is_end = end >= window.end();
            if is_end && !is_last {
                return Ok(self.fruitful != before);
            }
            match self.feed(window, window.index(end), is_end)? {
                Some(_) if self.is_undecided => self.restart_as_trig(window)?,
                Some(error) => return Err(self.explain(error, window)),
                None if is_end => return Ok(true),
                None => {}
            }
        }
    }

    /// The offset before which the text is no longer needed, for an error or for a restart.
    pub fn settled(&self, window: &Window<'_>) -> u64 {
        if !self.is_undecided {
            return self.fruitful[0];
        }
        let line_end = window.text[..window.index(self.fruitful[0])].rfind(['\n', '\r']);
        window.start + line_end.unwrap_or(0) as u64
    }

    /// `written` is the whole text, if locations are wanted.
    pub fn finish(self, written: Option<&str>) -> Graph {
        let names = self.declared_names();
        let written = written.map(|text| (SourceText::new(text, None), spans::of_triples(text)));
        self.collector.builder.finish(names, written)
    }

    fn feed(
        &mut self,
        window: &Window<'_>,
        end: usize,
        is_end: bool,
    ) -> Result<Option<TurtleSyntaxError>, Error> {
        let (offset, start) = (self.fed, window.index(self.fed));
        let overlap = &window.text[window.index(offset.saturating_sub(LONGEST_LABEL as u64 + 2))..end];
        for at in memchr::memchr_iter(b'_', overlap.as_bytes()) {
            self.collector.note_label(overlap[at..].strip_prefix("_:").unwrap_or_default());
        }
        on_any!(&mut self.parser, parser => parser.extend_from_slice(&window.text.as_bytes()[start..end]));
        if is_end {
            // The parser cannot finish every token without seeing what follows it.
            on_any!(&mut self.parser, parser => { parser.extend_from_slice(b" "); parser.end() });
        }
        self.fed = window.start + end as u64;
        let before = self.collector.builder.len();
        while let Some(result) = self.parser.next() {
            match result {
                Ok(quad) => {
                    self.is_undecided &= quad.graph_name.is_default_graph();
                    self.collector.add(quad.subject, &quad.predicate, &quad.object)?;
                }
                Err(error) => return Ok(Some(error)),
            }
        }
        if self.collector.builder.len() > before {
            self.fruitful = [self.fruitful[1], offset];
        }
        Ok(None)
    }

    /// The window starts between two lines of N-Triples. Those that are read again give the same triples.
    fn restart_as_trig(&mut self, window: &Window<'_>) -> Result<(), Error> {
        if window.start == 0 {
            self.collector = Collector::default();
        }
        self.parser = Parser::new(GraphFormat::TriG, &self.names, false)?;
        self.is_undecided = false;
        (self.origin, self.fed, self.fruitful) = (window.start, window.start, [window.start; 2]);
        Ok(())
    }

    fn declared_names(&self) -> Names {
        let mut names = self.names.clone();
        match &self.parser {
            Parser::Turtle(parser) => declare(&mut names, parser.base_iri(), &mut parser.prefixes()),
            Parser::TriG(parser) => declare(&mut names, parser.base_iri(), &mut parser.prefixes()),
            Parser::NTriples(_) | Parser::NQuads(_) => {}
        }
        names
    }

    fn explain(&mut self, mut error: TurtleSyntaxError, window: &Window<'_>) -> Error {
        let names = self.declared_names();
        // The parser gives the errors of one token last to first, and the first is the cause.
        while let Some(Err(earlier)) = self.parser.next()
            && earlier.location() == error.location()
        {
            error = earlier;
        }
        let (location, index) = (error.location(), |offset| window.index(self.origin + offset));
        let fault = turtle_errors::Fault {
            message: error.message(),
            start: index(location.start.offset),
            end: index(location.end.offset),
            has_triples: self.collector.builder.len() > 0,
        };
        turtle_errors::explain(&fault, window, &names).into_error(ErrorKind::Data)
    }
}

/// `text` with spaces for the language tags that are not BCP 47, if it has any.
fn without_odd_tags(text: &str) -> Option<String> {
    let mut masked = None;
    for (token, span) in Tokens::new(text, 0).filter(|(token, _)| token.starts_with(['"', '\''])) {
        let Some((_, tag)) = token.rsplit_once('@') else { continue };
        if is_language_tag(tag) && oxrdf::Literal::new_language_tagged_literal("", tag).is_err() {
            let place = span.end as usize - tag.len() - 1..span.end as usize;
            masked.get_or_insert_with(|| text.to_owned()).replace_range(place, &" ".repeat(tag.len() + 1));
        }
    }
    masked
}
