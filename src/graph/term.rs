//! RDF terms and triples, owned and borrowed.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::quoting::{bracketed, quoted};
use super::vocabulary::{RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING};

/// How deep triple terms may lie inside one another. Whatever recurses on a term relies on it.
pub(crate) const MAX_TERM_NESTING: usize = 64;

/// An RDF term. In JSON and JavaScript it is spelt as in ShExJ: an IRI, `"_:label"`, or an object for a literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "package", derive(tsify::Tsify), tsify(type = "string | TermObject"))]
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
    /// A string with a language tag and a base direction, from RDF 1.2.
    Directed {
        /// The text.
        value: String,
        /// The tag, in lower case.
        language: String,
        /// Which way the text runs.
        direction: Direction,
    },
    /// A triple term, from RDF 1.2. To a schema it is a node with no arcs, which fits no node constraint.
    Triple(Box<Triple>),
}

/// The base direction of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum Direction {
    /// Left to right.
    Ltr,
    /// Right to left.
    Rtl,
}

impl Direction {
    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Ltr, Self::Rtl].into_iter().find(|direction| direction.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ltr => "ltr",
            Self::Rtl => "rtl",
        }
    }
}

/// An RDF triple.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Deserialize, serde::Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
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
    Tagged { value: &'a str, language: &'a str, direction: Option<Direction> },
    Triple(&'a Triple),
}

impl Term {
    /// Reads ShExJ's spelling of a node: `_:label`, or else an IRI.
    pub(crate) fn node(text: &str) -> Self {
        TermRef::named(text).to_term()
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
            Self::Tagged { value, language } => TermRef::Tagged { value, language, direction: None },
            Self::Directed { value, language, direction } => {
                TermRef::Tagged { value, language, direction: Some(*direction) }
            }
            Self::Triple(triple) => TermRef::Triple(triple),
        }
    }
}

impl Triple {
    pub(crate) fn terms(&self) -> [TermRef<'_>; 3] {
        [self.subject.as_ref(), TermRef::Iri(&self.predicate), self.object.as_ref()]
    }
}

impl<'a> TermRef<'a> {
    /// As [`Term::node`].
    pub fn named(text: &'a str) -> Self {
        text.strip_prefix("_:").map_or(Self::Iri(text), Self::Blank)
    }

    /// What string facets look at: the IRI, the label or the lexical form. A triple term has none.
    pub fn lexical(self) -> &'a str {
        match self {
            Self::Iri(text) | Self::Blank(text) => text,
            Self::Typed { value, .. } | Self::Tagged { value, .. } => value,
            Self::Triple(_) => "",
        }
    }

    /// `None` unless this is a literal.
    pub fn datatype(self) -> Option<&'a str> {
        match self {
            Self::Iri(_) | Self::Blank(_) | Self::Triple(_) => None,
            Self::Typed { datatype, .. } => Some(datatype),
            Self::Tagged { direction: None, .. } => Some(RDF_LANG_STRING),
            Self::Tagged { direction: Some(_), .. } => Some(RDF_DIR_LANG_STRING),
        }
    }

    pub fn is_literal(self) -> bool {
        self.datatype().is_some()
    }

    /// Whether this is an IRI or a blank node, and so can be a subject.
    pub fn is_resource(self) -> bool {
        matches!(self, Self::Iri(_) | Self::Blank(_))
    }

    pub fn to_term(self) -> Term {
        match self {
            Self::Iri(iri) => Term::Iri(iri.to_owned()),
            Self::Blank(label) => Term::Blank(label.to_owned()),
            Self::Typed { value, datatype } => Term::typed(value, datatype),
            Self::Tagged { value, language, direction: None } => Term::tagged(value, language),
            Self::Tagged { value, language, direction: Some(direction) } => {
                Term::Directed { value: value.to_owned(), language: language.to_ascii_lowercase(), direction }
            }
            Self::Triple(triple) => Term::Triple(Box::new(triple.clone())),
        }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for TermRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Iri(iri) => f.write_str(&bracketed(iri)),
            Self::Blank(label) => write!(f, "_:{label}"),
            Self::Typed { value, datatype: XSD_STRING } => f.write_str(&quoted(value)),
            Self::Typed { value, datatype } => write!(f, "{}^^{}", quoted(value), bracketed(datatype)),
            Self::Tagged { value, language, direction } => {
                write!(f, "{}@{language}", quoted(value))?;
                direction.map_or(Ok(()), |direction| write!(f, "--{direction}"))
            }
            Self::Triple(triple) => write!(f, "<<( {triple} )>>"),
        }
    }
}

/// As in N-Triples.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_ref().fmt(f)
    }
}

/// As in N-Triples, without the full stop.
impl fmt::Display for Triple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [subject, predicate, object] = self.terms();
        write!(f, "{subject} {predicate} {object}")
    }
}

impl Serialize for TermRef<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = match *self {
            Self::Iri(iri) => return serializer.serialize_str(iri),
            Self::Blank(label) => return serializer.serialize_str(&["_:", label].concat()),
            _ => serializer.serialize_map(None)?,
        };
        if let Self::Triple(triple) = *self {
            object.serialize_entry("value", &self.to_string())?;
            object.serialize_entry("triple", triple)?;
        } else {
            object.serialize_entry("value", self.lexical())?;
        }
        match *self {
            Self::Typed { datatype, .. } if datatype != XSD_STRING => {
                object.serialize_entry("type", datatype)?
            }
            Self::Tagged { language, direction, .. } => {
                object.serialize_entry("language", language)?;
                if let Some(direction) = direction {
                    object.serialize_entry("direction", direction.name())?;
                }
            }
            _ => {}
        }
        object.end()
    }
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().serialize(serializer)
    }
}
