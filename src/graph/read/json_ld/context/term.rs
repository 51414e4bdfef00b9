//! Term definitions, what they mean, and the local contexts that they and objects carry.

use std::ptr;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::graph::read::json_ld::document::Document;
use crate::graph::read::json_ld::keyword::{Keyword, Keywords};
use crate::graph::read::json_ld::lexical;
use crate::text::Json;

/// What a key or a string expands to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Meaning {
    #[default]
    Nothing,
    Keyword(Keyword),
    /// It is relative only if the data is read with no base.
    Iri(Rc<str>),
    /// A blank node's label, without `_:`.
    Blank(Rc<str>),
}

impl Meaning {
    /// The IRI or the label, if it is one.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Iri(text) | Self::Blank(text) => Some(text),
            Self::Nothing | Self::Keyword(_) => None,
        }
    }

    pub(super) fn followed_by(&self, suffix: &str) -> Self {
        match self {
            Self::Iri(iri) => Self::Iri([iri, suffix].concat().into()),
            Self::Blank(label) => Self::Blank([label, suffix].concat().into()),
            Self::Nothing | Self::Keyword(_) => Self::Nothing,
        }
    }
}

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

/// Gives each local context its id.
#[derive(Default)]
pub(super) struct Locals<'a>(HashMap<Written<'a>, LocalId>);

#[derive(PartialEq, Eq, Hash)]
struct Written<'a> {
    document: *const Document,
    text: &'a str,
}

impl<'a> Locals<'a> {
    pub fn of(&mut self, json: &'a Json, document: &'a Document) -> Local<'a> {
        let next = LocalId(self.0.len());
        let written = Written { document: ptr::from_ref(document), text: document.written(json) };
        Local { id: *self.0.entry(written).or_insert(next), json, document }
    }
}
