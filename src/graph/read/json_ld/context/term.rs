//! Term definitions, and the local contexts that they and objects carry.

use super::Meaning;
use crate::graph::read::json_ld::document::Document;
use crate::graph::read::json_ld::keyword::Keywords;
use crate::graph::read::json_ld::lexical;
use crate::text::Json;

/// A term definition (JSON-LD 1.1 API, 4.1).
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Term<'a> {
    pub meaning: Meaning,
    pub is_prefix: bool,
    pub is_protected: bool,
    pub is_reverse: bool,
    /// The type mapping: a datatype, or one of `@id`, `@vocab`, `@json` and `@none`.
    pub coercion: Meaning,
    pub container: Keywords,
    /// The property whose values the keys of an index map are.
    pub index: Option<&'a str>,
    pub context: Option<Local<'a>>,
    pub language: Setting<'a>,
    pub direction: Setting<'a>,
    pub nest: Option<&'a str>,
}

/// A term's language or direction.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Setting<'a> {
    #[default]
    OfContext,
    Own(Option<&'a str>),
}

impl<'a> Setting<'a> {
    pub fn or(self, of_context: Option<&'a str>) -> Option<&'a str> {
        match self {
            Self::OfContext => of_context,
            Self::Own(own) => own,
        }
    }
}

/// The same for local contexts that have the same text in the same document.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct LocalId(pub usize);

/// A local context: the value of an `@context`.
#[derive(Clone, Copy)]
pub(crate) struct Local<'a> {
    pub(super) id: LocalId,
    pub(super) json: &'a Json,
    pub(super) document: &'a Document,
}

impl PartialEq for Local<'_> {
    /// Equal as JSON, however they are laid out.
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
            || lexical::json(self.json).is_some_and(|text| Some(text) == lexical::json(other.json))
    }
}
