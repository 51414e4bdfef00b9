//! What the tests of JSON-LD and RDF/XML share.

use super::tests::{self, slice};
use crate::{Diagnostic, Graph};

/// The triples in the graph's own order, with `a` for `rdf:type`.
pub(super) fn written(graph: &Graph) -> String {
    tests::written(graph).replace(" <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> ", " a ")
}

pub(super) fn marked(diagnostic: &Diagnostic, text: &str) -> String {
    slice(text, diagnostic.range.as_ref().unwrap())
}

/// The text at the place of each triple.
pub(super) fn places(graph: &Graph, text: &str) -> Vec<String> {
    graph.id_triples().map(|triple| slice(text, &graph.triple_range(triple).unwrap())).collect()
}

/// Each warning's code and the text at its place, in the order of the codes.
pub(super) fn warnings(graph: &Graph, text: &str) -> Vec<String> {
    let mut warnings = graph.warnings().to_vec();
    warnings.sort_by_key(|warning| warning.code);
    warnings.iter().map(|warning| format!("{} {}", warning.code, marked(warning, text))).collect()
}
