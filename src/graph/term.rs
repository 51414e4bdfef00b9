//! RDF terms and triples, owned and borrowed.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::vocabulary::{RDF_LANG_STRING, XSD_STRING};

/// An RDF term. It serialises as in ShExJ.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Term {
    /// An IRI. It is relative only if it was written so and no base was given.
    Iri(String),
    /// A blank node's label, without `_:`.
    Blank(String),
    /// A literal with a datatype; a plain string has `xsd:string`.
    Typed {
        /// The lexical form.
        value: String,
        /// The datatype's IRI.
        datatype: String,
    },
    /// A string with a language tag.
    Tagged {
        /// The text.
        value: String,
        /// The tag, in lower case.
        language: String,
    },
}

/// An RDF triple.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
pub struct Triple {
    /// An IRI or a blank node.
    pub subject: Term,
    /// The predicate's IRI.
    pub predicate: String,
    /// Any term.
    pub object: Term,
}

/// A [`Term`] that borrows its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermRef<'a> {
    Iri(&'a str),
    Blank(&'a str),
    Typed { value: &'a str, datatype: &'a str },
    Tagged { value: &'a str, language: &'a str },
}

impl Term {
    /// Reads ShExJ's spelling of a node: `_:label`, or else an IRI.
    pub(crate) fn node(text: &str) -> Self {
        match text.strip_prefix("_:") {
            Some(label) => Self::Blank(label.to_owned()),
            None => Self::Iri(text.to_owned()),
        }
    }

    pub(crate) fn typed(value: impl Into<String>, datatype: impl Into<String>) -> Self {
        Self::Typed { value: value.into(), datatype: datatype.into() }
    }

    pub(crate) fn tagged(value: impl Into<String>, language: &str) -> Self {
        Self::Tagged { value: value.into(), language: language.to_ascii_lowercase() }
    }

    pub(crate) fn as_ref(&self) -> TermRef<'_> {
        match self {
            Self::Iri(iri) => TermRef::Iri(iri),
            Self::Blank(label) => TermRef::Blank(label),
            Self::Typed { value, datatype } => TermRef::Typed { value, datatype },
            Self::Tagged { value, language } => TermRef::Tagged { value, language },
        }
    }
}

impl<'a> TermRef<'a> {
    /// What string facets look at: the IRI, the label or the lexical form.
    pub fn lexical(self) -> &'a str {
        match self {
            Self::Iri(text) | Self::Blank(text) => text,
            Self::Typed { value, .. } | Self::Tagged { value, .. } => value,
        }
    }

    /// `None` unless this is a literal.
    pub fn datatype(self) -> Option<&'a str> {
        match self {
            Self::Iri(_) | Self::Blank(_) => None,
            Self::Typed { datatype, .. } => Some(datatype),
            Self::Tagged { .. } => Some(RDF_LANG_STRING),
        }
    }

    pub fn is_literal(self) -> bool {
        self.datatype().is_some()
    }

    pub fn to_term(self) -> Term {
        match self {
            Self::Iri(iri) => Term::Iri(iri.to_owned()),
            Self::Blank(label) => Term::Blank(label.to_owned()),
            Self::Typed { value, datatype } => Term::typed(value, datatype),
            Self::Tagged { value, language } => Term::tagged(value, language),
        }
    }
}

impl Serialize for TermRef<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let qualifier = match *self {
            Self::Iri(iri) => return serializer.serialize_str(iri),
            Self::Blank(label) => return serializer.serialize_str(&["_:", label].concat()),
            Self::Typed { datatype: XSD_STRING, .. } => None,
            Self::Typed { datatype, .. } => Some(("type", datatype)),
            Self::Tagged { language, .. } => Some(("language", language)),
        };
        let mut literal = serializer.serialize_map(None)?;
        literal.serialize_entry("value", self.lexical())?;
        if let Some((key, text)) = qualifier {
            literal.serialize_entry(key, text)?;
        }
        literal.end()
    }
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().serialize(serializer)
    }
}
