//! Inference.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{graph, turtle};
use crate::InferMethod::{self, Deterministic, Singular, Typed};
use crate::{Graph, Schema, SchemaOptions, ValidateOptions, infer_schema, testing};

/// Panics unless each method's map names every subject, and all that it names conforms.
pub(super) fn assert_sound(graph: &Graph, name: &str) {
    for method in [Typed, Deterministic, Singular] {
        let draft = infer_schema(graph, method).unwrap_or_else(|error| panic!("{name}: {error}"));
        let shown = format!("{name}, {method:?}:\n{}\n{}", draft.schema, draft.map);
        let schema = Schema::parse(&draft.schema, &SchemaOptions::default())
            .unwrap_or_else(|error| panic!("{shown}{error}"));
        let report = schema
            .validate(graph, Some(&draft.map), &ValidateOptions::default())
            .unwrap_or_else(|error| panic!("{shown}{error}"));
        let named: BTreeSet<_> =
            report.results().map(|result| graph.find(result.node.as_ref()).unwrap()).collect();
        assert!(report.conforms() && named.into_iter().eq(graph.subjects()), "{shown}");
    }
}

/// The draft on one line, without its prefixes and comments.
fn bare(turtle: &str, method: InferMethod) -> String {
    let schema = infer_schema(&graph(turtle), method).unwrap().schema;
    let lines = schema.lines().filter(|line| !line.starts_with("PREFIX") && !line.starts_with("start"));
    Vec::from_iter(lines.flat_map(|line| line.split('#').next()).flat_map(str::split_whitespace))
        .join(" ")
        .replace("shape:", "")
}

#[test]
fn a_draft_reads_as_a_person_would_write_it() {
    let person = |i: usize| {
        let more = ["; :knows :p1, :p2", "; :home [ :city 'Oslo'@nb ]", ", 'Other'"][i % 3];
        format!(":p{i} a :Person ; :state :s{} ; :age {i} ; :name 'P{i}' {more} .", i % 2)
    };
    let draft = infer_schema(&graph(&String::from_iter((0..6).map(person))), Typed).unwrap();
    let expected = "\
PREFIX : <http://e/>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX shape: <http://example.org/shapes/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>

# 6 nodes
shape:Person {
  a [:Person] ;             # 6 of 6
  :state [:s0 :s1] ;        # 6 of 6
  :age xsd:integer ;        # 6 of 6
  :name xsd:string + ;      # 6 of 6, with 1 to 2 values
  :knows @shape:Person * ;  # 2 of 6, with 2 values
  :home @shape:Home ?       # 2 of 6
}

# 2 nodes
shape:Home {
  :city rdf:langString  # 2 of 2
}
";
    assert_eq!(
        (&*draft.schema, &*draft.map),
        (expected, "{FOCUS a :Person}@shape:Person,\n{_ :home FOCUS}@shape:Home\n")
    );
}

#[test]
fn each_method_groups_in_its_own_way() {
    let list = "Resource { :items @ItemsList } ItemsList { rdf:first xsd:integer ; rdf:rest (@ItemsList OR [rdf:nil]) }";
    let mixed = ":a :p [ :x 1 ], [ :y 1 ], [ :y 2 ; :z 3 ] .";
    for (turtle, method, expected) in [
        (":a :items (1 2 3 4) .", Typed, list),
        (":a :items (1 2 3 4) .", Deterministic, list),
        (":a :items (1 2 3 4) .", Singular, list),
        (
            ":a a :A, :B ; :p 1 . :b a :B .",
            Typed,
            "A EXTRA a { a [:A] ; :p xsd:integer } B EXTRA a { a [:B] ; :p xsd:integer ? }",
        ),
        (":a :p 'x'^^xsd:integer, 1 .", Typed, "Resource { :p LITERAL + }"),
        (
            mixed,
            Deterministic,
            "Resource { :p @P + } P { :x xsd:integer ? ; :y xsd:integer ? ; :z xsd:integer ? }",
        ),
        (
            mixed,
            Singular,
            "Resource { :p @P ; :p @ResourceP + } P { :x xsd:integer } ResourceP { :y xsd:integer ; :z xsd:integer ? }",
        ),
    ] {
        assert_eq!(bare(turtle, method), expected, "{turtle} by {method:?}");
    }
}

#[test]
fn a_long_list_and_deep_nesting_give_small_drafts() {
    let list = format!(":a :items ({}) .", "[ :p 1 ] ".repeat(20_000));
    let nested = format!(":a :p {} 1 {} .", "[ :p ".repeat(20_000), "]".repeat(20_000));
    for (turtle, method) in [
        (&list, Typed),
        (&list, Deterministic),
        (&list, Singular),
        (&nested, Typed),
        (&nested, Deterministic),
    ] {
        assert!(infer_schema(&graph(turtle), method).unwrap().schema.len() < 1000, "{method:?}");
    }
}

#[test]
fn a_node_with_many_neighbours_is_summarised() {
    let hub = graph(&String::from_iter((0..20_000).map(|i| format!(":a :p :n{i} . :n{i} a :T ; :q :a ."))));
    for method in [Typed, Deterministic, Singular] {
        assert!(infer_schema(&hub, method).unwrap().schema.contains(":p @shape:T +"), "{method:?}");
    }
}

proptest! {
    #![proptest_config(testing::config(400))]

    #[test]
    fn every_subject_conforms(turtle in turtle([
        "<x>|:y|:z|:A|_:a|_:b|[]",
        "a|a|:p|:p|<q>|<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>|<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>",
        "<x>|:y|:z|:A|<http://f/A>|_:a|_:b|[]|()|(1 :y)|1|'a\"#'|'a\"#'|'b'@en|'b'@en|'x'^^xsd:date|'x'^^<t>",
    ], 40)) {
        assert_sound(&graph(&turtle), "a random graph");
    }
}
