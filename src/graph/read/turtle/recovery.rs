//! Finds where a statement that cannot be read ends, so that the reading can go on after it.

use super::window::Window;
use crate::graph::lexer::{Kind, Lexer};
use crate::graph::read::collector::Refusal;
use crate::text::{Diagnostic, Span};

/// Where the line that has `start` ends. `None` if the window ends first.
pub(super) fn end_of_line(window: &Window<'_>, start: usize) -> Option<usize> {
    let length = memchr::memchr2(b'\n', b'\r', &window.text.as_bytes()[start..]);
    length.map(|length| start + length).or(window.is_last.then_some(window.text.len()))
}

/// Where the faulty statement of Turtle or TriG that begins at `start` ends. `None` if the window ends first.
///
/// That is at its full stop or, in case that is what it lacks, before a line that begins as a statement
/// does. To end it too early does no harm: the rest is then no statement, and is left out as well.
pub(super) fn end_of_statement(window: &Window<'_>, start: usize, is_in_graph: bool) -> Option<usize> {
    let mut lexer = Lexer::new(window.text, start);
    let mut depth = 0usize;
    loop {
        let (token, text) = (lexer.token, lexer.text());
        let begin = token.span.start as usize;
        if token.kind == Kind::Broken && lexer.is_at_end() && window.is_last {
            // A long string that is never closed must not take the rest of the text with it.
            lexer = Lexer::new(window.text, end_of_line(window, begin)?);
        } else {
            lexer.advance();
        }
        if lexer.is_at_end() && !window.is_last {
            return None;
        }
        match token.kind {
            Kind::Mark(b'[' | b'(') | Kind::Opening => depth += 1,
            Kind::Mark(b']' | b')') | Kind::Closing => depth = depth.saturating_sub(1),
            _ => {}
        }
        let next = lexer.token;
        let is_full_stop = match token.kind {
            // A stray quote can leave the dots of a sentence outside its string. Those have no space before them.
            Kind::Mark(b'.') => next.begins_line || window.text[..begin].ends_with(char::is_whitespace),
            Kind::Broken => next.begins_line && text.trim_end().ends_with('.'),
            _ => false,
        };
        let is_unindented = window.text[..next.span.start as usize].ends_with(['\n', '\r']);
        let goes_on = depth > 0 || matches!(token.kind, Kind::Mark(b';' | b','));
        let begins_statement =
            is_unindented && !goes_on && !matches!(next.kind, Kind::Mark(b'.' | b';' | b','));
        if is_full_stop || begins_statement || next.kind == Kind::End || is_in_graph && lexer.at(b'}') {
            return Some(lexer.previous_end);
        }
    }
}

/// A statement that is cut short shows its fault only in the next, which is kept. The warning belongs on the first.
pub(super) fn within(window: &Window<'_>, statement: Span, refusal: Refusal) -> Refusal {
    let range = window.range(statement);
    if refusal.range.as_ref().is_none_or(|fault| fault.start.line <= range.end.line) {
        return refusal;
    }
    Diagnostic::new("syntax", "it breaks off before its full stop").at(range).into()
}
