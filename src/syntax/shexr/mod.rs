//! ShExR, the RDF form. It is ShExJ read as JSON-LD, so it is translated from and to ShExJ's tree,
//! and ShExJ's reader does the checking.

mod read;
mod write;

pub(super) use read::from_graph;
pub(super) use write::to_turtle;

use crate::text::SourceText;

const SX: &str = "http://www.w3.org/ns/shex#";

/// The members of ShExJ whose properties have another name, with that name.
const RENAMED: [(&str, &str); 2] = [("annotations", "annotation"), ("exclusions", "exclusion")];

/// Whether the text names ShEx's vocabulary, as one meant for ShExR does.
pub(super) fn is_mentioned(source: &SourceText) -> bool {
    source.text().contains(SX)
}
