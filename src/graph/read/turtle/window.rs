//! The part of a text that is still held, and places in it.

use crate::text::{Position, Range, Ruler, Span};

/// Indexes and spans count bytes from the start of the window.
#[derive(Debug)]
pub(in crate::graph::read) struct Window<'a> {
    pub text: &'a str,
    /// Whether the text ends here. If not, the window ends with white space, and so with no part of a name.
    pub is_last: bool,
    /// Whether the text begins here too.
    pub is_whole: bool,
    /// The index after the byte-order mark, if the window has one.
    pub start: usize,
    ruler: Ruler,
}

impl<'a> Window<'a> {
    pub fn whole(text: &'a str) -> Self {
        Self::new(text, Position::START, true)
    }

    /// `text` begins at `origin`, between two statements.
    pub fn new(text: &'a str, origin: Position, is_last: bool) -> Self {
        let text = if is_last { text } else { text.trim_end_matches(|c: char| !c.is_ascii_whitespace()) };
        let has_mark = origin.offset == 0 && text.starts_with('\u{FEFF}');
        let start = if has_mark { '\u{FEFF}'.len_utf8() } else { 0 };
        Self { text, is_last, is_whole: is_last && origin.offset == 0, start, ruler: Ruler::new(origin) }
    }

    /// The empty range where `span` begins.
    pub fn start_of(&self, span: Span) -> Range {
        let start = self.ruler.position(self.text, span.start as usize);
        Range { start, end: start, source: None }
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |index: u32| self.ruler.position(self.text, index as usize);
        Range { start: position(span.start), end: position(span.end), source: None }
    }
}
