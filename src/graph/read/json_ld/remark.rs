//! What JSON-LD leaves out of the graph without an error, and the warnings for it.

use crate::graph::read::sink::Sink;
use crate::text::words::shown;
use crate::text::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub(super) enum Remark<'a> {
    UnknownKey(&'a str),
    RepeatedKey(&'a str),
    MisplacedKeyword(&'a str),
    BlankProperty(&'a str),
    /// An `@id` or a type that is reserved, defined as null, or relative where the base was removed.
    NoIri(&'a str),
    FreeValue,
    LanguageWithoutValue,
    Direction,
    /// The key of a literal or a list in an id map or a type map.
    KeyOfValue,
}

impl Remark<'_> {
    pub fn report(self, span: Span, sink: &mut Sink<'_>) {
        let left_out = |message: &str| Diagnostic::new("left-out", message);
        let (topic, warning) = match self {
            Self::UnknownKey(key) => {
                let message = format!(
                    "the key {} stands for no IRI, so it is left out with all that is under it",
                    shown(key)
                );
                let help = "define it in the \"@context\", or give that a \"@vocab\"";
                (key, Diagnostic::new("unknown-key", message).with_help(help))
            }
            Self::RepeatedKey(key) => {
                let message = format!("the key {} is given twice in one object", shown(key));
                let help = "both values are read, but most tools keep only the last; write them as an array";
                (key, Diagnostic::new("repeated-key", message).with_help(help))
            }
            Self::MisplacedKeyword(key) => {
                (key, left_out(&format!("{} means nothing here, and is left out", shown(key))))
            }
            Self::BlankProperty(key) => {
                let message = format!(
                    "the key {} stands for a blank node, which cannot be a predicate, so its triples are left out",
                    shown(key)
                );
                (key, left_out(&message))
            }
            Self::NoIri(word) => (
                "@id",
                left_out(&format!("{} stands for no IRI here, so its triples are left out", shown(word))),
            ),
            Self::FreeValue => ("@value", left_out("this is the value of no property, and is left out")),
            Self::LanguageWithoutValue => {
                ("@language", left_out("a language or a direction with no @value beside it is left out"))
            }
            Self::Direction => (
                "@direction",
                left_out("the direction of this string is left out, as JSON-LD 1.1 gives it no form in RDF"),
            ),
            Self::KeyOfValue => (
                "@container",
                left_out("this key is left out, because only a node takes its id or its type from a map"),
            ),
        };
        sink.warn(topic, warning, span);
    }
}
