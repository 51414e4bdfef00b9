//! The arguments of a call.

use std::borrow::Cow;

use super::Answer;
use crate::syntax::term_from_json;
use crate::text::{self, Json, JsonValue, SourceText, Span};
use crate::{Error, ErrorKind, Term};

/// A JSON object. What it lacks, or has with another type, reads as `None`.
pub(super) struct Request(pub Json);

/// The text of a string or of a file. A string's byte-order mark stays, so that offsets fit the string.
pub(super) fn text_of(bytes: &[u8], is_string: bool, kind: ErrorKind) -> Answer<Cow<'_, str>> {
    match is_string.then(|| str::from_utf8(bytes)) {
        Some(Ok(text)) => Ok(text.into()),
        _ => text::decode(bytes, kind),
    }
}

impl Request {
    pub fn new(json: &str) -> Answer<Self> {
        if json == "{}" {
            return Ok(Self(Json { value: JsonValue::Object(Vec::new()), span: Span::default() }));
        }
        Json::parse(&SourceText::new(json, None), ErrorKind::Usage).map(Self)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key)?.as_str()
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.0.get(key)?.as_bool()
    }

    pub fn count(&self, key: &str) -> Option<u64> {
        self.0.get(key)?.as_u64()
    }

    pub fn list(&self, key: &str) -> &[Json] {
        self.0.get(key).and_then(Json::as_array).unwrap_or_default()
    }

    /// The members of an object of strings.
    pub fn pairs(&self, key: &str) -> impl Iterator<Item = (&str, &str)> {
        let members = self.0.get(key).and_then(Json::as_object).unwrap_or_default();
        members.iter().filter_map(|member| Some((member.key.as_str(), member.value.as_str()?)))
    }

    /// The value that `options` has for the text under `key`.
    pub fn choice<T: Copy>(&self, key: &str, options: &[(&str, T)]) -> Option<T> {
        options.iter().find(|(name, _)| Some(*name) == self.text(key)).map(|(_, value)| *value)
    }

    pub fn required(&self, key: &str) -> Answer<&str> {
        self.text(key).ok_or_else(|| Error::usage("bad-argument", format!("`{key}` must be a string")))
    }

    pub fn term(&self, key: &str) -> Answer<Term> {
        let term = self.0.get(key).and_then(term_from_json);
        term.ok_or_else(|| Error::usage("bad-argument", format!("`{key}` must be an RDF term")))
    }
}
