//! JSON-LD through the public interface. The W3C's suite, which the package runs, has the algorithms.

use std::rc::Rc;

use super::context::{Context, Mode, Processor};
use super::document::{Document, RemoteContexts};
use crate::graph::iri::Base;
use crate::graph::read::testing::{marked, places, warnings, written};
use crate::text::SourceText;
use crate::{Error, ErrorKind, Graph, GraphOptions, OnError};

/// The cases are written with single quotes.
fn json(text: &str) -> String {
    text.replace('\'', "\"")
}

fn parse(text: &str) -> Result<Graph, Error> {
    Graph::parse(text, &GraphOptions::default().with_locations(true))
}

#[test]
fn a_base_that_begins_with_a_colon_leaves_no_iri_relative() {
    for text in [
        r#"{"@context": {"@base": ":x?/y"}, "@id": "s", "e:p": 1}"#,
        r#"<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xml:base=":x?/y"><r:Bag r:about="s"/></r:RDF>"#,
        "BASE <:x?/y> <s> <e:p> 1 .",
    ] {
        let graph = Graph::parse(text, &GraphOptions::default().with_base("http://e/a/b")).unwrap();
        assert_eq!(graph.triples().next().unwrap().subject.to_string(), "<http://e/a/s>", "{text}");
    }
}

#[test]
fn what_is_under_an_unknown_key_changes_nothing() {
    let deep = format!("{}{}", "[".repeat(1000), "]".repeat(1000));
    for hidden in [
        "{'id': 's', '@type': 'e:T', 'e:p': 2}",
        "{'@context': 'http://absent/', '@graph': {'@id': 'a b', 'e:p': 3}}",
        "{'@id': 1, '@id': 2, '@value': {}, '@reverse': 3}",
        &deep,
    ] {
        for key in ["note", "nulled", "@note", "a note: b"] {
            let text = json(&format!(
                "{{'@context': {{'id': '@id', 'nulled': null}}, '{key}': {hidden}, 'id': 's', 'e:p': {{'@value': 'a', '@language': 'zh-classical'}}}}"
            ));
            let graph = parse(&text).unwrap();
            assert_eq!(written(&graph), r#"<s> <e:p> "a"@zh-classical"#);
            assert_eq!(warnings(&graph, &text)[1..], [format!("unknown-key \"{key}\"")]);
        }
    }
    let graph = parse(&json("[{'a': 1, 'b': 1, 'e:p': 1},\n{'a': 1}]")).unwrap();
    let counts: Vec<_> =
        graph.warnings().iter().map(|warning| (warning.count, warning.places.len())).collect();
    assert_eq!(counts, [(Some(2), 2), (Some(1), 1)]);
}

#[test]
fn what_is_odd_or_left_out_is_a_warning() {
    let options = GraphOptions::default().with_base("e:/").with_on_error(OnError::Skip);
    for (members, triples, warning) in [
        ("'e:p': 1, 'e:p': 2", 2, "repeated-key 'e:p'"),
        ("'@vocab': 'e:'", 0, "left-out '@vocab'"),
        ("'_:p': {'e:q': 1}", 1, "left-out '_:p'"),
        ("'e:p': {'@id': '@reserved'}", 0, "left-out '@reserved'"),
        ("'@context': {'@base': null}, '@type': 'T'", 0, "left-out 'T'"),
        ("'@graph': [1]", 0, "left-out 1"),
        (
            "'@context': {'e:p': {'@container': '@graph'}}, 'e:p': {'@list': [1]}",
            1,
            "left-out {'@list': [1]}",
        ),
        ("'@context': {'@direction': 'rtl'}, 'e:p': 'a'", 1, "left-out 'a'"),
        ("'e:p': {'@language': 'en'}", 0, "left-out {'@language': 'en'}"),
        ("'@context': {'e:p': {'@container': '@id'}}, 'e:p': {'k': 1}", 1, "left-out 'k'"),
        ("'e:p': {'@id': 'e:100%'}", 1, "odd-iri 'e:100%'"),
        ("'e:p': [{'@id': 'e:a b'}, 1]", 1, "skipped 'e:a b'"),
        ("'e:a b': {'@list': [1]}, 'e:p': 1", 1, "skipped 'e:a b'"),
        ("'e:p': [{'@id': 7}, 1]", 1, "skipped 7"),
    ] {
        let text = json(&format!("{{{members}}}"));
        let graph = Graph::parse(&text, &options).unwrap();
        assert_eq!((graph.len(), warnings(&graph, &text)), (triples, vec![json(warning)]), "{text}");
    }
    let absent = Graph::parse(&json("[{'@context': 'http://absent/'}]"), &options);
    assert_eq!(absent.unwrap_err().diagnostics[0].code, "missing-context");
}

#[test]
fn terms_come_in_the_order_written_and_keep_their_digits() {
    for (text, expected) in [
        (
            "{'@graph': [{'e:p': {'e:q': {}}, 'e:r': {}}]}",
            "_:b0 <e:p> _:b1 . _:b0 <e:r> _:b3 . _:b1 <e:q> _:b2",
        ),
        ("{'@id': '../a', 'e:p': [{'@id': '/a'}, {'@id': './a'}]}", "<../a> <e:p> </a> . <../a> <e:p> <a>"),
        ("{'@context': {'@vocab': '#', 'id': '@id'}, 'id': 'id', 'p': 1.0}", "<id> <#p> 1"),
        (
            "{'e:p': [9007199254740993, -0, {'@value': 1e21, '@type': 'e:t'}, {'@value': 0.0250, '@type': 'e:t'}]}",
            "_:b0 <e:p> 9007199254740993 . _:b0 <e:p> 0 . _:b0 <e:p> '1.0E21'^^<e:t> . _:b0 <e:p> '2.5E-2'^^<e:t>",
        ),
    ] {
        assert_eq!(written(&parse(&json(text)).unwrap()), json(expected));
    }
}

#[test]
fn a_type_scoped_context_reaches_as_far_as_the_specification_says() {
    for (container, value, expected) in [
        ("@set", "{'@id': 'x:o'}", "<t:o>"),
        ("@set", "{'@id': 'x:o', '@type': 'x:U'}", "<x:o> . <x:o> a <x:U>"),
        ("@index", "{'k': {'@id': 'x:o'}}", "<t:o>"),
        ("@id", "{'x:k': {'@context': {'x': 'own:'}}}", "<t:k>"),
        ("@type", "{'@none': {'@id': 'x:o'}}", "<x:o>"),
    ] {
        let terms = format!("'e:T': {{'@context': {{'x': 't:'}}}}, 'e:p': {{'@container': '{container}'}}");
        let graph =
            parse(&json(&format!("{{'@context': {{{terms}}}, '@type': 'e:T', 'e:p': {value}}}"))).unwrap();
        assert_eq!(written(&graph), format!("_:b0 a <e:T> . _:b0 <e:p> {expected}"));
    }
}

#[test]
fn scripts_are_read_with_their_places() {
    let text = json(
        "\u{FEFF}<!-- é -->\n<SCRIPT id='a' type='application/ld+json'>\r\n{'@id': '_:a', '@type': 'e:T', 'e:p': '</script>'}\n</script >\n\
         <script type=application/ld+json>[{'@id': '_:a', 'e:q': [{'@id': 'o'}]}]",
    );
    let graph = parse(&text).unwrap();
    assert_eq!(written(&graph), r#"_:a a <e:T> . _:a <e:p> "</script>" . _:a <e:q> <o>"#);
    assert_eq!(places(&graph, &text), ["'@type': 'e:T'", "'e:p': '</script>'", "{'@id': 'o'}"].map(json));
}

#[test]
fn errors_say_what_and_where() {
    let script = "<script type='application/ld+json'>";
    for (text, place, expected) in [
        ("{'@context': {'name': 'name'}}", "'name'", "`name` stands for no IRI"),
        ("{'@context': {'a': 'b:c', 'b': 'a:c'}}", "'b:c'", "(cyclic IRI mapping)"),
        ("{'e:p': {'@value': 1, '@language': 'en'}}", "1", "only a string can have a language"),
        ("{'e:p': {'@id': 'e:a b'}}", "'e:a b'", "not a valid IRI"),
        (&format!("{script}\n{{'e:p': 1,}}</script>"), "}", "line 2, column 11: this is not valid JSON"),
        (&format!("{script}{{}}</script><p>"), "<p>", "remove the other HTML"),
    ] {
        let text = json(text);
        let error = parse(&text).unwrap_err();
        assert!(error.kind == ErrorKind::Data && error.to_string().contains(expected), "{text}: {error}");
        assert_eq!(marked(&error.diagnostics[0], &text), json(place), "{error}");
    }
    let options = GraphOptions::default().with_context("e:c", json("{'@context':\n{'@vocab': 1}}"));
    let error = Graph::parse(&json("{'@context': 'e:c'}"), &options).unwrap_err();
    assert!(error.to_string().starts_with("e:c, line 2, column 12"), "{error}");
}

#[test]
fn a_context_is_defined_again_only_where_it_would_differ() {
    let options = GraphOptions::default().with_context("e:c", json("{'@context': {'p': 'x:p', 'q': {}}}"));
    let remote = RemoteContexts::new(&options.contexts);
    let contexts = "[[{'@vocab': 'v:'}, 'e:c'], [{'@vocab': 'v:', 'other': 'o:'}, 'e:c', {'more': 'm:'}], \
                    [{'@vocab': 'v:', 'x': 'y:'}, 'e:c'], [{'@vocab': 'w:', 'x': 'y:'}, 'e:c']]";
    let document = Document::parse(SourceText::new(json(contexts), None), Base::default()).unwrap();
    let (mut processor, initial) = (Processor::new(&remote, Context::default()), Rc::default());
    let mut process = |json| {
        let local = processor.local(json, &document);
        processor.process(&initial, local, Mode::EMBEDDED).unwrap()
    };
    let results: Vec<_> = document.json.one_or_many().iter().map(&mut process).collect();
    assert!(Rc::ptr_eq(&process(&document.json.one_or_many()[0]), &results[0]));
    assert!(Rc::ptr_eq(results[0].term("p").unwrap(), results[1].term("p").unwrap()));
    let meanings = results
        .iter()
        .map(|context| ["p", "q"].map(|name| context.term(name).unwrap().meaning.text().unwrap()));
    assert_eq!(
        meanings.collect::<Vec<_>>(),
        [["x:p", "v:q"], ["x:p", "v:q"], ["y:p", "v:q"], ["y:p", "w:q"]]
    );
}

#[test]
fn size_works_or_meets_a_limit() {
    let nested = |open: &str, inner: &str, close: &str, depth| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    let layers: Vec<_> = (0..10_000).map(|i| format!("{{'t{}': 'e:{i}'}}", i % 5000)).collect();
    let mut options = GraphOptions::default().with_context("e:40", json("{'@context': {}}"));
    for i in 0..40 {
        options = options
            .with_context(format!("e:{i}"), json(&format!("{{'@context': ['e:{0}', 'e:{0}']}}", i + 1)));
    }
    for (text, expected) in [
        (format!("{{'@context': [{}], 't7': 1}}", layers.join(",")), Ok("_:b0 <e:5007> 1")),
        (nested("{'@nest':", "{'e:p': 1}", "}", 127), Ok("_:b0 <e:p> 1")),
        (nested("{'@nest':", "{}", "}", 200), Err("data-nesting")),
        (nested("{'@context': {'e:p':", "{}", "}}", 1000), Err("data-nesting")),
        (
            format!("{{'e:p': {{'@type': '@json', '@value': {}}}}}", nested("[", "", "]", 1000)),
            Err("data-nesting"),
        ),
        ("{'@context': 'e:0'}".to_owned(), Err("data-size")),
    ] {
        let outcome = Graph::parse(&json(&text), &options).map(|graph| written(&graph));
        assert_eq!(outcome.as_deref().map_err(|error| error.diagnostics[0].code), expected, "{:.60}", text);
    }
}
