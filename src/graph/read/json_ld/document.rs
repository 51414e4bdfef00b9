//! The texts of one reading: the data, and the remote contexts that the caller gave in place of the network.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::script;
use crate::graph::iri::Base;
use crate::text::{Diagnostic, Error, ErrorKind, Json, RepeatedKeys, SourceText, Span, words};

/// The algorithms recurse on nested values, on contexts, and on terms that are defined by other terms.
pub(super) const MAX_DEPTH: usize = 128;

pub(super) struct Document {
    /// What the URLs of its remote contexts resolve against.
    pub url: Base,
    pub source: SourceText,
    pub json: Json,
}

impl Document {
    pub fn parse(source: SourceText, url: Base) -> Result<Self, Error> {
        let parsed = if script::starts_with_tag(source.text()) {
            script::parse(&source)
        } else {
            let start = source.text().len() - source.text().trim_start_matches('\u{FEFF}').len();
            Json::parse_rest_with(&source, start, ErrorKind::Data, RepeatedKeys::Keep)
        };
        let json = parsed.map_err(|mut error| {
            // These are the codes of the same faults in the other formats of data.
            let code = if error.kind == ErrorKind::Limit { "data-nesting" } else { "syntax" };
            error.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.code = code);
            error
        })?;
        Ok(Self { url, source, json })
    }

    pub fn written(&self, json: &Json) -> &str {
        &self.source.text()[json.span.start as usize..json.span.end as usize]
    }

    /// `name` is what the specification calls the error.
    pub fn invalid(&self, span: Span, name: &str, cause: &str) -> Error {
        Diagnostic::new("json-ld", format!("this is not valid JSON-LD: {cause} ({name})"))
            .at(self.source.range(span))
            .into_error(ErrorKind::Data)
    }

    pub fn limit(&self, span: Span, code: &'static str, message: String) -> Error {
        Error::limit(code, message).or_at(&self.source.range(span))
    }

    pub fn too_deep(&self, span: Span) -> Error {
        let message = format!(
            "JSON-LD may nest {MAX_DEPTH} deep, in its values, its contexts and its terms that are defined by other terms; flatten it, or use Turtle"
        );
        self.limit(span, "data-nesting", message)
    }
}

/// Each is parsed when it is first named.
pub(super) struct RemoteContexts<'a>(HashMap<&'a str, Remote<'a>>);

struct Remote<'a> {
    text: &'a str,
    document: OnceCell<Result<Document, Error>>,
}

impl<'a> RemoteContexts<'a> {
    pub fn new(texts: &'a BTreeMap<String, String>) -> Self {
        Self(texts.iter().map(|(url, text)| (&**url, Remote { text, document: OnceCell::new() })).collect())
    }

    /// The document that `reference`, at `span` in `from`, names.
    pub fn load(&self, reference: &str, span: Span, from: &Document) -> Result<&Document, Error> {
        let url = from.url.resolve(reference);
        let Some(Remote { text, document }) = self.0.get(&*url) else {
            let name = words::clip(&url, 200);
            let message =
                format!("the JSON-LD context <{name}> is remote, and nothing is fetched from the network");
            let help = format!(
                "pass its text in the option `contexts`, under the key \"{name}\", or write it into the data"
            );
            let inside_quotes = Span { start: span.start + 1, end: span.end - 1 };
            let diagnostic = Diagnostic::new("missing-context", message)
                .with_arg("iri", &url)
                .at(from.source.range(inside_quotes));
            return Err(diagnostic.with_help(help).into_error(ErrorKind::Data));
        };
        let parse = || Document::parse(SourceText::new(*text, Some(url.clone())), Base::default().join(&url));
        document.get_or_init(parse).as_ref().map_err(Error::clone)
    }
}
