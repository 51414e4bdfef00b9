//! XML 1.0, as a tree whose nodes know where they were written.
//!
//! `roxmltree` checks the syntax, resolves namespaces and builds the tree. It is given a text with no
//! document type, because it leaves out default attributes and parameter entities, misreads character
//! references in entities, and looks through all the entities for each reference.

mod doctype;
mod entities;
mod expand;
mod fault;
mod markup;

use roxmltree::{Document, TextPos};

pub(super) use self::expand::Expanded;
pub(super) use self::fault::Fault;
pub(super) use self::markup::{is_local_name, is_space, written_name};
use crate::text::{Span, words};

/// The span of a fault is in the text as it was written.
pub(super) fn parse(expanded: &Expanded) -> Result<Document<'_>, Fault> {
    use roxmltree::Error as Cause;

    let text = expanded.text();
    Document::parse(text).map_err(|error| {
        let at = match error {
            Cause::UnexpectedEndOfStream | Cause::UnclosedRootNode | Cause::NoRootNode => {
                text.trim_end().len()
            }
            _ => offset_of(error.pos(), text),
        };
        let span = expanded.written(markup_around(at, text));
        let cause = match &error {
            Cause::NamespacesLimitReached => {
                return Fault::limit("data-size", "XML may declare 65,535 different namespaces", span);
            }
            Cause::UnexpectedEndOfStream | Cause::UnclosedRootNode => {
                "the text ends before its elements are closed".to_owned()
            }
            Cause::NoRootNode => "it has no element".to_owned(),
            Cause::UnknownNamespace(prefix, _) => {
                format!("the prefix {} is not declared with xmlns", words::shown(prefix))
            }
            Cause::UnexpectedCloseTag(open, found, _) => {
                format!("expected </{}>, and found </{}>", words::clip(open, 60), words::clip(found, 60))
            }
            Cause::MalformedEntityReference(_) => {
                "this `&` starts no reference to an entity or a character of XML; write it as `&amp;`"
                    .to_owned()
            }
            Cause::UnknownToken(_) => "this cannot stand here".to_owned(),
            // The library's line and column are not those of the text as it was written.
            other => words::clip(&other.to_string().replace(&format!(" at {}", other.pos()), ""), 200),
        };
        Fault::syntax(cause.replace(char::is_control, " "), span)
    })
}

/// The library counts lines and characters from 1.
fn offset_of(position: TextPos, text: &str) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>()
}

/// The tag that holds the byte `at` or ends the text there, or else the character at it.
fn markup_around(at: usize, text: &str) -> Span {
    let next = at + text[at..].chars().next().map_or(0, char::len_utf8);
    if let Some(start) = text[..next].rfind('<') {
        let end = text[start..].find('>').map_or(next, |length| start + length + 1);
        if at < end || text[end..].trim().is_empty() {
            return Span::new(start, end);
        }
    }
    Span::new(at, next)
}
