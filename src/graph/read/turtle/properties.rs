//! Seeded properties of the reader, on generated texts and on damaged ones.

use proptest::prelude::*;
use proptest::sample::select;

use super::oracle::compare_with_oxttl;
use super::{TurtleReader, Window};
use crate::graph::read::tests::{parse, slice, written};
use crate::graph::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST};
use crate::graph::{Graph, GraphFormat, GraphOptions, Names, OnError, TermRef};
use crate::text::{Error, Position};

const PROLOGUE: &str = "\u{FEFF}@prefix : <a:> . prefix graph: <b:>\n@base <c:/>.";
const NODES: &[&str] = &["<a#b>", ":", ":é.b", r":a\.", r":a\#\,%20:b", "graph:x", "_:a.b", "_:0"];
const LITERALS: &[&str] = &[
    "1",
    "-.5",
    "1.e3",
    "+1.0E-2",
    "true",
    "''",
    "'#]'",
    r#""\"\\""#,
    "\"\"\"a\"\"\r\n;.\"\"\"",
    "'''𠮷\\''''",
    "'x' @en-GB",
    "'x'^^ # c\n:t",
    "'x'^^<t>",
    r"'\u00e9\U00020BB7\t'@ar--rtl",
];

pub fn joined(
    item: impl Strategy<Value = String>,
    separators: &'static [&str],
) -> impl Strategy<Value = String> {
    (prop::collection::vec(item, 1..3), select(separators))
        .prop_map(|(items, separator)| items.join(separator))
}

pub fn properties(object: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let property = (select(&["a", ":p", "<q>"][..]), joined(object, &[",", " ,# '\r"]));
    joined(property.prop_map(|(verb, objects)| format!("{verb} {objects}")), &[";", ";\n; "])
}

fn document() -> impl Strategy<Value = String> {
    let leaf = select([NODES, LITERALS, &["[]", "( )"]].concat()).prop_map(str::to_owned);
    let object = leaf.prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            properties(inner.clone()).prop_map(|inside| format!("[{inside}]")),
            joined(inner, &[" ", " # (\n"]).prop_map(|inside| format!("({inside})")),
        ]
    });
    let subject = select([NODES, &["[]", "[ :p 1 ]", "()", "((1) [])"]].concat());
    let frame = select(&[("", ". "), ("{", "}"), ("GRAPH [] {", ".}"), (":g{", "}")][..]);
    let statement = (frame, subject, properties(object.boxed()));
    let statement =
        statement.prop_map(|((open, close), subject, rest)| format!("{open}{subject} {rest}{close}"));
    joined(statement, &["", "\n"]).prop_map(|statements| format!("{PROLOGUE}{statements}"))
}

/// As [`document`], with the forms of RDF 1.2 put in for some objects and subjects.
fn document_1_2() -> impl Strategy<Value = String> {
    let object = select(
        &["<<( :a a <<( [] :b 'c'@en )>> )>>", "<< _:0 :b 1 ~ >>", ":o ~ :r {| :q [], (1) |} {| a 2 |}"][..],
    );
    let subject = select(&["<< << :a :b :c >> :b [] ~ _:r >>", "graph:x"][..]);
    (document(), object, subject).prop_map(|(text, object, subject)| {
        text.replace("true", object)
            .replace("graph:x ", &format!("{subject} "))
            .replace("@base", "VERSION '1.2' @base")
    })
}

fn lines() -> impl Strategy<Value = String> {
    let node = || select(&["<a:b>", r"<a:\u00e9>", "_:a.b"][..]);
    let others = select(
        &[r#""x\"""#, r#""x"@en--ltr"#, r#""1"^^<a:t>"#, "<<( _:a <a:p> <<( <a:s> <a:p> \"o\" )>> )>>"][..],
    );
    let line = (node(), prop_oneof![node(), others], select(&["", "", " <a:g>", " _:g"][..]));
    joined(
        line.prop_map(|(subject, object, graph)| format!("{subject} <a:p> {object}{graph} .")),
        &["\n", " # c\r\n\n"],
    )
}

/// A text of the family in which up to two places may have been changed, or that is cut off.
fn any_text() -> impl Strategy<Value = String> {
    let insertion = r#"[\n\r "'\\<>@^_:.,;#%~|uUeé𠮷\[\](){}0-]{0,2}"#;
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, insertion), 0..3);
    (prop_oneof![document(), document_1_2(), lines()], edits, prop::bool::weighted(0.1)).prop_map(
        |(text, edits, is_cut)| {
            let mut chars: Vec<char> = text.chars().collect();
            for (at, removed, inserted) in edits {
                let at = at.index(chars.len() + 1);
                chars.splice(
                    at..if is_cut { chars.len() } else { chars.len().min(at + removed) },
                    inserted.chars(),
                );
            }
            String::from_iter(chars)
        },
    )
}

/// Reads `text` as a stream does, but with a window that grows by `step` characters at a time.
fn in_steps(text: &str, step: usize, options: &GraphOptions) -> Result<Graph, Error> {
    let mut reader = TurtleReader::new(None, Names::default(), options);
    let (mut start, mut origin) = (0, Position::START);
    for (end, _) in text.char_indices().step_by(step) {
        let done = reader.read(&Window::new(&text[start..end], origin, false))?;
        origin = origin.after(0, &text.as_bytes()[start..start + done]);
        start += done;
    }
    reader.read(&Window::new(&text[start..], origin, true))?;
    Ok(reader.finish(""))
}

/// Whether `written`, read on its own, gives `id`'s term.
fn denotes(written: &str, graph: &Graph, id: crate::graph::TermId) -> bool {
    let alone = parse(&format!("{PROLOGUE}<s> <p> {written} .")).unwrap();
    let object = alone.outgoing(alone.subjects().next().unwrap())[0].other;
    if graph.is_anonymous(id) {
        alone.is_anonymous(object) && alone.outgoing(object).len() == graph.outgoing(id).len()
    } else {
        alone.term(object) == graph.term(id)
    }
}

proptest! {
    #![proptest_config(crate::testing::config(256))]

    #[test]
    fn each_triple_is_found_where_it_was_written(text in document()) {
        let graph = Graph::parse(&text, &GraphOptions::default().with_locations(true)).unwrap();
        for triple @ [subject, predicate, object] in graph.id_triples() {
            let found = slice(&text, &graph.triple_range(triple).unwrap());
            match graph.term(predicate).lexical() {
                RDF_REST if graph.term(object) == TermRef::Iri(RDF_NIL) => prop_assert_eq!(found, ")"),
                RDF_REST => prop_assert_eq!(graph.triple_range(triple), graph.node_range(object)),
                RDF_FIRST => prop_assert!(denotes(&found, &graph, object), "{}", found),
                _ => {
                    let verb = ["a ", ":p ", "<q> "].iter().find_map(|verb| found.strip_prefix(verb));
                    prop_assert!(denotes(verb.unwrap_or(&found), &graph, object), "{}", found);
                }
            }
            let found = slice(&text, &graph.node_range(subject).unwrap());
            prop_assert!(graph.is_anonymous(subject) || denotes(&found, &graph, subject), "{}", found);
        }
        let subjects = graph.subjects().filter(|&id| graph.is_anonymous(id));
        prop_assert!(subjects.map(|id| graph.node_range(id).unwrap().start.offset).is_sorted());
    }

    #[test]
    fn the_scanner_agrees_with_oxttl(text in any_text()) {
        for format in [GraphFormat::Turtle, GraphFormat::TriG, GraphFormat::NTriples, GraphFormat::NQuads] {
            prop_assert_eq!(compare_with_oxttl(&text, format), Ok(()), "{:?}", format);
        }
    }

    #[test]
    fn a_text_reads_with_its_places_or_has_a_placed_error(text in any_text()) {
        match Graph::parse(&text, &GraphOptions::default().with_locations(true)) {
            Ok(graph) => prop_assert!(graph.id_triples().all(|triple| graph.triple_range(triple).is_some())),
            Err(error) => prop_assert!(error.diagnostics[0].range.is_some()),
        }
    }

    #[test]
    fn where_a_stream_is_cut_changes_nothing(text in any_text(), step in 1..40usize, skips in any::<bool>()) {
        let options = GraphOptions::default().with_on_error(if skips { OnError::Skip } else { OnError::Throw });
        let outcome = |step| in_steps(&text, step, &options).map(|graph| (written(&graph), graph.warnings));
        prop_assert_eq!(outcome(step), outcome(usize::MAX));
    }

    #[test]
    fn skipping_warns_exactly_when_there_is_an_error(text in any_text()) {
        let read = |on_error| in_steps(&text, usize::MAX, &GraphOptions::default().with_on_error(on_error));
        let graph = read(OnError::Skip).unwrap();
        let has_skipped = graph.warnings.iter().any(|warning| warning.code == "skipped");
        prop_assert_eq!(has_skipped, read(OnError::Throw).is_err());
    }

    #[test]
    fn what_is_written_reads_back_the_same(text in any_text()) {
        let sorted = |graph: &Graph| {
            let mut lines = Vec::from_iter(graph.id_triples().map(|triple| graph.triple(triple)));
            lines.sort();
            lines
        };
        if let Ok(graph) = parse(&text) {
            for copy in [graph.to_turtle(), graph.to_ntriples()] {
                prop_assert_eq!(parse(&copy).map(|copy| sorted(&copy)), Ok(sorted(&graph)), "{}", copy);
            }
        }
    }
}
