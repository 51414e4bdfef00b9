//! Shape maps: which nodes are to be checked against which shapes.

use std::sync::Arc;

use super::Target;
use crate::graph::{Names, Term};
use crate::syntax::shape_map::Selector;
use crate::text::Span;

/// What to validate.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum ShapeMap<'a> {
    /// Every subject, as START.
    #[default]
    Subjects,
    /// A map in the compact syntax or in JSON.
    Text(&'a str),
    /// Fixed nodes, each with its shape.
    List(&'a [Association]),
}

impl<'a> From<Option<&'a str>> for ShapeMap<'a> {
    fn from(text: Option<&'a str>) -> Self {
        text.map_or(Self::Subjects, Self::Text)
    }
}

/// A node, and a shape that it is to be checked against.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Association {
    pub(super) node: Term,
    pub(super) shape: String,
    pub(super) conformant: bool,
}

impl Association {
    /// `shape` is an IRI, `_:label` or `START`. Relative IRIs are resolved as in a text.
    pub fn new(node: Term, shape: impl Into<String>) -> Self {
        Self { node, shape: shape.into(), conformant: true }
    }

    /// The verdict that is expected, which is otherwise that the node conforms.
    #[must_use]
    pub fn expecting(self, conformant: bool) -> Self {
        Self { conformant, ..self }
    }
}

/// An entry of a map, whose label has been found in a schema.
#[derive(Debug)]
pub(crate) struct MapEntry {
    pub selector: Selector,
    pub target: Target,
    /// The verdict asked for.
    pub conformant: bool,
    /// Where the selector was written, if in a text.
    pub span: Option<Span>,
}

/// One text often serves a run of documents, so the last is remembered.
#[derive(Debug)]
pub(crate) struct LastMap {
    pub text: String,
    /// What the text means depends on these as well as on the schema's.
    pub data_names: Names,
    pub entries: Arc<[MapEntry]>,
}
