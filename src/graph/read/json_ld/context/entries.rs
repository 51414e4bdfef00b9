//! The entries of a context definition, which may come from two documents, and the forms of their values.

use super::Local;
use crate::graph::read::json_ld::document::Document;
use crate::graph::read::json_ld::keyword::{Keyword, Keywords};
use crate::text::{Error, Json};

/// A context definition on top of the one that it imports (JSON-LD 1.1 API, 4.1.2, step 5.6.8).
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub own: Local<'a>,
    pub imported: Option<Local<'a>>,
}

impl<'a> Entries<'a> {
    pub fn get(self, key: &str) -> Option<Entry<'a>> {
        let get = |local: Local<'a>| Entry { value: local.json, document: local.document }.get(key);
        get(self.own).or_else(|| get(self.imported?))
    }

    /// Of the entries that have the same key, the last holds.
    pub fn iter(self) -> impl Iterator<Item = (&'a str, Entry<'a>)> {
        self.imported.into_iter().chain([self.own]).flat_map(|Local { json, document, .. }| {
            let members = json.as_object().unwrap_or_default();
            members.iter().map(move |member| (&*member.key, Entry { value: &member.value, document }))
        })
    }
}

/// In its methods, `name` is what the specification calls the error, and `key` is that of the entry.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub value: &'a Json,
    pub document: &'a Document,
}

impl<'a> Entry<'a> {
    pub fn get(self, key: &str) -> Option<Self> {
        Some(Self { value: self.value.get(key)?, ..self })
    }

    pub fn invalid(self, name: &str, cause: &str) -> Error {
        self.document.invalid(self.value.span, name, cause)
    }

    pub fn boolean(self, name: &str, key: &str) -> Result<bool, Error> {
        self.value.as_bool().ok_or_else(|| self.invalid(name, &format!("{key} takes true or false")))
    }

    pub fn string(self, name: &str, key: &str) -> Result<&'a str, Error> {
        self.value.as_str().ok_or_else(|| self.invalid(name, &format!("{key} takes a string")))
    }

    pub fn string_or_null(self, name: &str, key: &str) -> Result<Option<&'a str>, Error> {
        if self.value.is_null() { Ok(None) } else { self.string(name, key).map(Some) }
    }

    pub fn direction(self) -> Result<Option<&'a str>, Error> {
        match self.value.as_str() {
            direction @ Some("ltr" | "rtl") => Ok(direction),
            None if self.value.is_null() => Ok(None),
            _ => Err(self.invalid("invalid base direction", "@direction takes \"ltr\", \"rtl\" or null")),
        }
    }

    pub fn container(self) -> Result<Keywords, Error> {
        use Keyword::{Graph, Id, Index, Language, List, Set, Type};
        const KINDS: [&[Keyword]; 5] =
            [&[List], &[Graph, Id, Set], &[Graph, Index, Set], &[Type, Set], &[Language, Set]];

        let invalid = || self.invalid("invalid container mapping", "this is no kind of container");
        let mut container = Keywords::default();
        for item in self.value.one_or_many().iter().filter(|_| !self.value.is_null()) {
            container.insert(item.as_str().and_then(Keyword::parse).ok_or_else(invalid)?);
        }
        if KINDS.iter().any(|kind| container.are_among(kind)) { Ok(container) } else { Err(invalid()) }
    }
}
