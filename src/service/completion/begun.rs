//! Finds the word that a completion replaces.

use crate::service::page::Page;
use crate::syntax::lexer::{Kind, token_at};
use crate::text::Span;

/// The word that is being typed.
#[derive(Clone, Copy)]
pub(super) struct Begun {
    /// Empty if none has been begun.
    pub span: Span,
    /// How many tokens come before it.
    pub index: usize,
}

impl Page<'_> {
    /// `None` in a comment, a literal, a pattern or code.
    pub(super) fn begun_at(&self, at: u32) -> Option<Begun> {
        let count = self.count_before(at);
        let last = self.before(count);
        let begun = |end| Some(Begun { span: Span { end, ..last.span }, index: count - 1 });
        match last.kind {
            _ if last.span.end < at => {
                let gap = self.slice(Span { start: last.span.end, end: at });
                (!ends_in_comment(gap)).then_some(Begun { span: Span { start: at, end: at }, index: count })
            }
            Kind::Iri => begun(last.span.end),
            Kind::Prefixed | Kind::Blank | Kind::Word => begun(at),
            Kind::Unclosed if self.slice(last.span).starts_with('<') => begun(at),
            Kind::Mark(_) | Kind::Carets | Kind::Slashes | Kind::End if last.span.end == at => {
                Some(Begun { span: Span { start: at, end: at }, index: count })
            }
            _ => None,
        }
    }
}

/// Whether a word written after `gap`, which has only spaces and comments, would be part of a comment.
fn ends_in_comment(gap: &str) -> bool {
    token_at(&format!("{gap}a"), 0).kind != Kind::Word
}
