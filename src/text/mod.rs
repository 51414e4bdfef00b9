//! Text as users bring it: decoding, places in it, and what we say about those places.

mod decode;
mod diagnostic;
mod json;
mod source;
mod web_page;
pub(crate) mod words;

pub(crate) use decode::{Decoder, decode};
pub use diagnostic::{Diagnostic, Error, ErrorKind, Fix};
pub(crate) use json::{Json, JsonValue, Member};
pub use source::{Position, Range};
pub(crate) use source::{SourceText, Span};
pub(crate) use web_page::web_page;

/// How deep a schema, a pattern or an invariant may nest. Everything that recurses on a syntax
/// tree relies on this bound to stay within the stack.
pub(crate) const MAX_NESTING: usize = 400;
