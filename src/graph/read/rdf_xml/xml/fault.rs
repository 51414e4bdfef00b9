//! What is wrong with XML, before its place is worked out.

use crate::text::{Diagnostic, Error, ErrorKind, Span};

/// An error, and the bytes of the text that it is about.
#[derive(Debug)]
pub(crate) struct Fault {
    pub error: Error,
    pub span: Span,
}

impl Fault {
    pub fn syntax(cause: impl AsRef<str>, span: Span) -> Self {
        let message = format!("this is not valid RDF/XML: {}", cause.as_ref());
        Self { error: Diagnostic::new("syntax", message).into_error(ErrorKind::Data), span }
    }

    pub fn limit(code: &'static str, message: impl Into<String>, span: Span) -> Self {
        Self { error: Error::limit(code, message), span }
    }
}
