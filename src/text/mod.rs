//! Text as users bring it: decoding, places in it, and what we say about those places.

mod diagnostic;
mod json;
mod source;
pub(crate) mod words;

pub use diagnostic::{Diagnostic, Error, ErrorKind, Fix};
pub(crate) use json::{Json, JsonValue, Member};
pub use source::{Position, Range};
pub(crate) use source::{SourceText, Span};

/// How deep a schema, a pattern or an invariant may nest. Everything that recurses on a syntax
/// tree relies on this bound to stay within the stack.
pub(crate) const MAX_NESTING: usize = 400;
