//! The schema tools, on small cases, on random ones and on real schemas and data.

mod classes;
mod containment;
mod corpus;
mod infer;

use proptest::prelude::*;
use proptest::sample::select;

use crate::{Graph, GraphOptions, Schema, SchemaOptions};

const PREFIXES: &str = "PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

fn schema(shexc: &str) -> Schema {
    Schema::parse(&format!("{PREFIXES}{shexc}"), &SchemaOptions::default())
        .unwrap_or_else(|error| panic!("{shexc}: {error}"))
}

fn graph(turtle: &str) -> Graph {
    Graph::parse(&format!("{PREFIXES}{turtle}"), &GraphOptions::default()).unwrap()
}

/// Up to `most` triples over the given subjects, predicates and objects, which are separated by `|`.
fn turtle(terms: [&'static str; 3], most: usize) -> impl Strategy<Value = String> {
    let triple = terms.map(|terms| select(terms.split('|').collect::<Vec<_>>()));
    prop::collection::vec(triple.prop_map(|terms| terms.join(" ") + " .\n"), 0..most)
        .prop_map(|lines| lines.concat())
}
