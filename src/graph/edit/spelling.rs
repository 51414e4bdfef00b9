//! Spells new terms and lines as the text spells its own.

use crate::graph::lexer::{Kind, Lexer};
use crate::graph::quoting::bracketed;
use crate::graph::{Graph, Names, TermRef};

pub(super) struct Spelling {
    /// Those that hold throughout the text. `None` for N-Triples and N-Quads, which abbreviate nothing.
    names: Option<Names>,
    pub line_end: &'static str,
}

impl Spelling {
    pub fn new(text: &str, graph: &Graph, is_in_lines: bool) -> Self {
        let first_line_end = text.find(['\n', '\r']).map_or("", |at| &text[at..]);
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_line_end.starts_with(end)).unwrap_or("\n");
        Self { names: (!is_in_lines).then(|| steady_names(text, graph)), line_end }
    }

    pub fn is_in_lines(&self) -> bool {
        self.names.is_none()
    }

    pub fn term(&self, term: TermRef<'_>) -> String {
        match (&self.names, term) {
            (None, _) => term.to_string(),
            (Some(names), TermRef::Iri(iri)) => {
                names.prefixed(iri).unwrap_or_else(|| bracketed(names.relative(iri)))
            }
            (Some(names), _) => names.term(term),
        }
    }

    pub fn predicate(&self, iri: &str) -> String {
        match self.names.as_ref().map(|names| names.predicate(iri)) {
            Some(keyword) if keyword == "a" => keyword,
            _ => self.term(TermRef::Iri(iri)),
        }
    }
}

/// The graph's names, less those that a directive sets after the first triple.
fn steady_names(text: &str, graph: &Graph) -> Names {
    let mut names = graph.names().clone();
    let first_triple = graph.written().iter().map(|written| written.spans.subject.start as usize).min();
    let mut lexer = Lexer::new(text, first_triple.unwrap_or(text.len()));
    while let Some(token) = lexer.next_term() {
        if matches!(token.kind, Kind::Word | Kind::Tag) {
            match &*lexer.slice(token.span).trim_start_matches('@').to_ascii_lowercase() {
                "prefix" => _ = names.prefixes.remove(lexer.text().trim_end_matches(':')),
                "base" => names.base = Default::default(),
                _ => {}
            }
        }
    }
    names
}
