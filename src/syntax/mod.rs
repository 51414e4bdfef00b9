//! The schema's syntax tree, and the notations that it is read from and written to.

pub(crate) mod ast;
mod cardinality;
mod cursor;
mod dialect;
mod keywords;
pub(crate) mod lexer;
mod notation;
mod rank;
mod reading;
pub(crate) mod shape_map;
pub(crate) mod shexc;
mod shexj;
mod shexr;
mod terms;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use cardinality::{Cardinality, Max};
pub use dialect::Dialect;
pub(crate) use keywords::{FacetForm, NUMERIC_DATATYPES, is_numeric_datatype};
pub use notation::SchemaFormat;
pub(crate) use notation::{ReadOptions, read, read_leniently, write};
pub(crate) use reading::{Damage, Reading};
pub(crate) use terms::{resolve_name, term_from_json};
pub(crate) use walk::Node;

use crate::text::{Error, MAX_HEIGHT, MAX_NESTING, SourceText, Span};

fn too_deep(source: &SourceText, span: Span) -> Error {
    Error::limit(
        "too-deep",
        format!(
            "the schema is nested more than {MAX_NESTING} levels deep, or {MAX_HEIGHT} counting each operator"
        ),
    )
    .or_at(&source.range(span))
}

/// How far a reader got before it failed. Of two readings of a text, the one that gets further was meant.
fn reach(error: &Error) -> u32 {
    let places = error
        .diagnostics
        .iter()
        .take(1)
        .flat_map(|d| d.range.iter().chain(d.fix.iter().map(|fix| &fix.range)));
    places.map(|range| range.start.offset).max().unwrap_or(0)
}
