//! The values that calls and answers are made of, where they are not the crate's own.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Answer;
use crate::graph::TermRef;
use crate::graph::vocabulary::XSD_STRING;
use crate::{Direction, ErrorKind, Term, Triple, text};

/// The main text of a call. It crosses beside the call's struct, as bytes, which is quickest.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// Whether the bytes are a string's, and not a file's.
    pub is_string: bool,
}

impl<'a> Text<'a> {
    /// A string's byte-order mark stays, so that offsets fit the string.
    pub fn decode(self, blame: ErrorKind) -> Answer<Cow<'a, str>> {
        match self.is_string.then(|| str::from_utf8(self.bytes)) {
            Some(Ok(text)) => Ok(text.into()),
            _ => text::decode(self.bytes, blame),
        }
    }
}

/// A text, or the bytes of a file in UTF-8 or, with a byte-order mark, UTF-16.
#[cfg_attr(feature = "package", derive(tsify::Tsify), tsify(type = "string | Uint8Array"))]
pub struct Source {
    bytes: Vec<u8>,
    is_string: bool,
}

impl Source {
    pub fn decode(&self, blame: ErrorKind) -> Answer<Cow<'_, str>> {
        Text { bytes: &self.bytes, is_string: self.is_string }.decode(blame)
    }
}

impl<'de> Deserialize<'de> for Source {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;

        impl Visitor<'_> for Either {
            type Value = Source;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string or a Uint8Array")
            }

            fn visit_str<E>(self, text: &str) -> Result<Source, E> {
                Ok(Source { bytes: text.into(), is_string: true })
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Source, E> {
                Ok(Source { bytes: bytes.into(), is_string: false })
            }
        }

        deserializer.deserialize_any(Either)
    }
}

/// A whole number from 0 up, or `Infinity`.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Count(f64);

impl Count {
    pub fn get(self) -> u64 {
        self.0 as u64
    }

    pub fn size(self) -> usize {
        self.0 as usize
    }
}

/// A table of 32-bit numbers, as its bytes. It crosses in one copy, however long it is.
#[derive(Default)]
#[cfg_attr(feature = "package", derive(tsify::Tsify), tsify(type = "Uint8Array"))]
pub struct Numbers(Vec<u8>);

impl Numbers {
    pub fn with_capacity(numbers: usize) -> Self {
        Self(Vec::with_capacity(4 * numbers))
    }

    pub fn push<const N: usize>(&mut self, row: [u32; N]) {
        let mut bytes = [[0; 4]; N];
        (0..N).for_each(|at| bytes[at] = row[at].to_le_bytes());
        self.0.extend_from_slice(bytes.as_flattened());
    }
}

impl Serialize for Numbers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

/// A literal, or a triple term.
#[derive(Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
struct TermObject {
    /// A literal's lexical form, or a triple term as N-Triples writes it.
    value: String,
    /// The datatype's IRI. A plain or tagged string has none.
    #[serde(default, rename = "type")]
    datatype: Option<String>,
    /// The language tag, in lower case.
    #[serde(default)]
    language: Option<String>,
    /// The base direction of a tagged string.
    #[serde(default)]
    direction: Option<Direction>,
    /// What a triple term stands for.
    #[serde(default)]
    triple: Option<Box<Triple>>,
}

impl From<TermObject> for Term {
    fn from(TermObject { value, datatype, language, direction, triple }: TermObject) -> Self {
        match (triple, language) {
            (Some(triple), _) => Self::Triple(triple),
            (None, Some(language)) => {
                TermRef::Tagged { value: &value, language: &language, direction }.to_term()
            }
            (None, None) => {
                Self::Typed { value, datatype: datatype.unwrap_or_else(|| XSD_STRING.to_owned()) }
            }
        }
    }
}

/// Reads what [`Term`] serialises to. Nothing is checked or resolved.
impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = Term;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an RDF term")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Term, E> {
                Ok(Term::node(text))
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Term, A::Error> {
                TermObject::deserialize(MapAccessDeserializer::new(map)).map(Term::from)
            }
        }

        deserializer.deserialize_any(Either)
    }
}
