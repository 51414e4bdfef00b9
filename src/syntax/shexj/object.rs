//! The members of ShExJ's objects, each checked for its type as it is taken.

use std::cell::RefCell;

use crate::graph::soundness::{Oddities, check_iri, check_language};
use crate::graph::{Names, Term};
use crate::syntax::ast::{Declaration, Name};
use crate::syntax::lexer::{Kind, is_one_token};
use crate::syntax::term_from_json;
use crate::text::words::shown;
use crate::text::{Diagnostic, Error, ErrorKind, Json, JsonValue, SourceText, Span, words};

pub(super) struct Reader<'a> {
    pub source: &'a SourceText,
    pub names: Names,
    /// Nested shape expressions that have an `id`, as ShExJ 2.1 allows. Each becomes a declaration.
    pub hoisted: Vec<Declaration>,
    pub oddities: RefCell<Oddities>,
}

/// The `type` of an object, or nothing.
pub(super) fn type_of(json: &Json) -> &str {
    json.get("type").and_then(Json::as_str).unwrap_or_default()
}

impl Reader<'_> {
    pub fn problem(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::new("structure", message).at(self.source.range(span))
    }

    #[cold]
    pub fn expected(&self, what: &str, json: &Json) -> Error {
        let (found, span) = match (&json.value, json.get("type")) {
            (_, Some(name)) if name.as_str().is_some() => {
                (format!("the type {}", shown(type_of(json))), name.span)
            }
            (JsonValue::Object(_), _) => ("an object with no type".to_owned(), json.span),
            (JsonValue::Array(items), _) if items.is_empty() => ("an empty list".to_owned(), json.span),
            (JsonValue::Array(_), _) => ("a list".to_owned(), json.span),
            (JsonValue::String(text), _) => (format!("the string {}", shown(text)), json.span),
            _ => (shown(json.pretty().trim_end()), json.span),
        };
        self.problem(span, format!("expected {what}, but found {found}")).into_error(ErrorKind::Schema)
    }

    /// Checks that `json` has no members but its `type` and `keys`, which are separated by spaces.
    #[inline(never)]
    pub fn only(&self, json: &Json, keys: &str) -> Result<(), Error> {
        let is_known = |key: &str| key == "type" || words::is_among(key, keys);
        let Some(member) = json.as_object().into_iter().flatten().find(|member| !is_known(&member.key))
        else {
            return Ok(());
        };
        let help = match words::nearest(&member.key, keys.split(' ')) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("it may have: {}", keys.replace(' ', ", ")),
        };
        let message = format!("{} has no member {}", type_of(json), shown(&member.key));
        Err(self.problem(member.key_span, message).with_help(help).into_error(ErrorKind::Schema))
    }

    #[inline(never)]
    pub fn required<'j>(&self, json: &'j Json, key: &str) -> Result<&'j Json, Error> {
        json.get(key).ok_or_else(|| {
            self.problem(json.span, format!("this {} lacks `{key}`", type_of(json)))
                .into_error(ErrorKind::Schema)
        })
    }

    /// The items of the member `key`; none if it is absent.
    pub fn list<'j>(&self, json: &'j Json, key: &str) -> Result<&'j [Json], Error> {
        json.get(key).map_or(Ok(&[]), |list| list.as_array().ok_or_else(|| self.expected("a list", list)))
    }

    /// The items of the member `key`, of which there must be some.
    #[inline(never)]
    pub fn members<'j>(&self, json: &'j Json, key: &str) -> Result<&'j [Json], Error> {
        let list = self.required(json, key)?;
        list.as_array()
            .filter(|items| !items.is_empty())
            .ok_or_else(|| self.expected("a list of expressions", list))
    }

    /// Reads each item of the member `key`.
    pub fn each<T>(
        &self,
        json: &Json,
        key: &str,
        read: impl Fn(&Json) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        for item in self.list(json, key)? {
            items.push(read(item)?);
        }
        Ok(items)
    }

    /// The member `key`; false if it is absent.
    pub fn flag(&self, json: &Json, key: &str) -> Result<bool, Error> {
        json.get(key)
            .map_or(Ok(false), |flag| flag.as_bool().ok_or_else(|| self.expected("true or false", flag)))
    }

    pub fn count(&self, json: &Json) -> Result<u64, Error> {
        json.as_u64().ok_or_else(|| self.expected("a whole number that is not negative", json))
    }

    pub fn string<'j>(&self, json: &'j Json) -> Result<&'j str, Error> {
        json.as_str().ok_or_else(|| self.expected("a string", json))
    }

    pub fn iri(&self, json: &Json) -> Result<String, Error> {
        let reference = json.as_str().filter(|text| !text.starts_with("_:"));
        self.resolve(reference.ok_or_else(|| self.expected("an IRI", json))?, json.span)
    }

    fn resolve(&self, reference: &str, span: Span) -> Result<String, Error> {
        let iri = self.names.resolve(reference).map_err(|reason| {
            let message = format!("{} is not a valid IRI: {reason}", shown(reference));
            self.problem(span, message).into_error(ErrorKind::Schema)
        })?;
        self.oddities.borrow_mut().note(&iri, check_iri, || self.source.range(span));
        Ok(iri)
    }

    /// A tag that fits the grammar, in lower case.
    pub fn language(&self, tag: &str, span: Span) -> String {
        let tag = tag.to_ascii_lowercase();
        self.oddities.borrow_mut().note(&tag, check_language, || self.source.range(span));
        tag
    }

    #[inline(never)]
    pub fn label(&self, json: &Json) -> Result<Name, Error> {
        let text = match json.as_str() {
            Some(label) if is_one_token(label, Kind::Blank) => label.to_owned(),
            Some(iri) if !iri.starts_with("_:") => self.resolve(iri, json.span)?,
            _ => return Err(self.expected("a label: an IRI or a blank node", json)),
        };
        Ok(Name { text, span: json.span })
    }

    pub fn iri_or_literal(&self, json: &Json) -> Result<Term, Error> {
        match term_from_json(json) {
            Some(Term::Iri(iri)) => self.resolve(&iri, json.span).map(Term::Iri),
            Some(Term::Typed { value, datatype }) => {
                Ok(Term::typed(value, self.resolve(&datatype, json.span)?))
            }
            Some(Term::Tagged { value, language }) => {
                Ok(Term::Tagged { value, language: self.language(&language, json.span) })
            }
            _ => {
                Err(self
                    .expected("an IRI, or a literal: a string `value` with a `type` or a `language`", json))
            }
        }
    }
}
