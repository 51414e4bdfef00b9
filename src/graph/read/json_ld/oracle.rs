//! Holds the reader equal to `oxjsonld` on random documents, over so few words that they often meet.
//!
//! They have no type-scoped contexts, and no index, id or type maps: the library reads some of those in
//! the wrong context.

use oxrdf::graph::CanonicalizationAlgorithm;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::graph::Names;
use crate::{Graph, GraphOptions};

const BASE: &str = "http://e/a/b";

/// Each term with the definitions that it may have. `SCOPED` stands for another context.
const TERMS: &[(&str, &[&str])] = &[
    ("@vocab", &["'http://v/'", "'http://w/#'"]),
    ("@base", &["'http://b/c/'", "'d/'"]),
    ("@language", &["'en'", "null"]),
    ("x", &["'http://x/'", "'http://y/'", "{'@id': 'http://z/', '@prefix': true}"]),
    ("id", &["'@id'"]),
    ("T", &["'x:T'", "'e:T'"]),
    (
        "p",
        &[
            "'x:p'",
            "{'@id': 'e:p', '@type': '@id'}",
            "{'@id': 'e:p', '@type': '@vocab'}",
            "{'@id': 'e:p', '@type': 'x:t'}",
            "{'@id': 'e:p', '@language': 'fr'}",
        ],
    ),
    (
        "q",
        &[
            "'e:q'",
            "{'@id': 'x:q', '@context': SCOPED}",
            "{'@id': 'e:q', '@container': '@list'}",
            "{'@id': 'e:q', '@container': '@set'}",
        ],
    ),
    ("back", &["{'@reverse': 'x:back'}"]),
    ("label", &["{'@id': 'e:label', '@container': '@language'}"]),
    ("graph", &["{'@id': 'e:graph', '@container': '@graph'}"]),
];

const SCALARS: &[&str] =
    &["'a'", "'T'", "'x:a'", "'../a'", "'_:n'", "1", "-2.50", "1e3", "12e30", "true", "null"];
const VALUES: &[&str] = &[
    "{'@value': 'a', '@language': 'de'}",
    "{'@value': 2, '@type': 'x:t'}",
    "{'@value': 2, '@type': 'http://www.w3.org/2001/XMLSchema#double'}",
    "{'@value': {'b': [1.0, 'é'], 'a': null}, '@type': '@json'}",
];

fn word(words: &'static [&str]) -> impl Strategy<Value = String> + Clone {
    select(words).prop_map(str::to_owned)
}

fn object(members: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let members: Vec<_> = members.into_iter().map(|(key, value)| format!("'{key}': {value}")).collect();
    format!("{{{}}}", members.join(", "))
}

/// An object with some of `members`.
fn some_of(members: Vec<(&'static str, BoxedStrategy<String>)>, share: f64) -> BoxedStrategy<String> {
    let chosen = members.into_iter().map(|(key, value)| prop::option::weighted(share, (Just(key), value)));
    chosen.collect::<Vec<_>>().prop_map(|members| object(members.into_iter().flatten())).boxed()
}

fn context() -> BoxedStrategy<String> {
    let definition = |share| {
        some_of(TERMS.iter().map(|&(term, definitions)| (term, word(definitions).boxed())).collect(), share)
    };
    (definition(0.7), definition(0.3))
        .prop_map(|(outer, inner)| outer.replace("SCOPED", &inner.replace("SCOPED", "{}")))
        .boxed()
}

fn node(inner: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let item = prop_oneof![word(SCALARS), word(VALUES), inner.clone()];
    let array = vec(item.clone(), 0..3).prop_map(|items| format!("[{}]", items.join(", ")));
    let value =
        prop_oneof![item, array.clone(), array.prop_map(|items| format!("{{'@list': {items}}}"))].boxed();
    let members = vec![
        ("@context", context()),
        ("@id", word(&["'s'", "'x:s'", "'_:n'", "'#f'"]).boxed()),
        ("@type", word(&["'T'", "['x:U', 'T']"]).boxed()),
        ("p", value.clone()),
        ("q", value.clone()),
        ("x:r", value),
        ("back", inner.clone()),
        ("label", word(&["{'en': 'a', '@none': ['b', null]}"]).boxed()),
        ("graph", inner.clone()),
        ("@included", inner),
    ];
    some_of(members, 0.3)
}

fn document() -> impl Strategy<Value = String> {
    let leaves = word(&["{'e:leaf': 1}", "{'@id': 'o', 'p': 'a'}"]).boxed();
    let nodes = node(node(leaves));
    // With a vocabulary every key stands for an IRI, and the library's handling of the others is at fault.
    (context(), nodes).prop_map(|(context, node)| {
        format!("{{'@context': [{{'@vocab': 'http://u/'}}, {context}], '@graph': {node}}}")
            .replace('\'', "\"")
    })
}

fn canonical(mut graph: oxrdf::Graph) -> Vec<String> {
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    let mut lines: Vec<_> = graph.iter().map(|triple| triple.to_string()).collect();
    lines.sort();
    lines
}

fn ours(text: &str) -> Vec<String> {
    let graph = Graph::parse(text, &GraphOptions::default().with_base(BASE)).unwrap();
    let line = |ids: [_; 3]| ids.map(|id| Names::default().term(graph.term(id))).join(" ") + " .\n";
    let turtle: String = graph.id_triples().map(line).collect();
    canonical(oxttl::TurtleParser::new().for_slice(&turtle).map(Result::unwrap).collect())
}

fn theirs(text: &str) -> Vec<String> {
    let quads = oxjsonld::JsonLdParser::new().with_base_iri(BASE).unwrap().for_slice(text);
    canonical(quads.map(|quad| oxrdf::Triple::from(quad.unwrap())).collect())
}

proptest! {
    #![proptest_config(crate::testing::config(500))]

    #[test]
    fn the_library_reads_the_same_graph(text in document()) {
        prop_assert_eq!(ours(&text), theirs(&text), "{}", text);
    }
}
