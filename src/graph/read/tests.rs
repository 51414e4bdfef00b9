//! The readers, through their public interface.

use super::*;
use crate::graph::{Names, TermRef};
use crate::text::Range;

const RDF: &str = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/">"#;

pub(super) fn parse(text: &str) -> Result<Graph, Error> {
    Graph::parse(text, &GraphOptions::default())
}

fn stream(bytes: &[u8], chunk: usize) -> Result<Graph, Error> {
    let mut reader = GraphReader::new(GraphOptions::default())?;
    bytes.chunks(chunk).try_for_each(|chunk| reader.push(chunk))?;
    reader.finish()
}

/// The triples in the graph's own order.
pub(super) fn written(graph: &Graph) -> String {
    let triple = |ids: [_; 3]| ids.map(|id| Names::default().term(graph.term(id))).join(" ");
    graph.id_triples().map(triple).collect::<Vec<_>>().join(" . ")
}

pub(super) fn slice(text: &str, range: &Range) -> String {
    let units: Vec<u16> = text.encode_utf16().collect();
    String::from_utf16_lossy(&units[range.start.offset as usize..range.end.offset as usize])
}

#[test]
fn every_format_is_recognised_however_the_file_was_saved() {
    let expected = r#"<http://e/s> <http://e/p> "é"@en-gb . <http://e/s> <http://e/p> _:abc"#;
    let xml = format!(
        "<?xml version='1.0' encoding='UTF-16'?>\n<!DOCTYPE r [<!ENTITY e \"http://e/\">]>\n{RDF}<rdf:Description\n\
         rdf:about='&e;s'><e:p xml:lang='en-GB'>é</e:p><e:p rdf:nodeID='abc'/></rdf:Description></rdf:RDF>"
    );
    for text in [
        "PREFIX : <http://e/>\n:s :p 'é'@en-GB, # note\n _:abc . # end",
        "<http://e/s> <http://e/p> \"é\"@en-GB .\n<http://e/s> <http://e/p> _:abc .",
        "<http://e/s> <http://e/p> \"é\"@en-GB .\n<http://e/s> <http://e/p> _:abc <http://e/g> .",
        "<http://e/s> <http://e/p> \"é\"@en-GB\n; <http://e/p> _:abc .",
        "{ <http://e/s> <http://e/p> 'é'@en-GB }\n<g> { <http://e/s> <http://e/p> _:abc }",
        "[] { <http://e/s> <http://e/p> 'é'@en-GB, _:abc }",
        "[\n{\"@id\": \"http://e/s\", \"http://e/p\": [{\"@value\": \"é\", \"@language\": \"en-GB\"}, {\"@id\": \"_:abc\"}]}]",
        &xml,
    ] {
        for saved in
            [text.to_owned(), text.replace('\n', "\r"), format!("\u{FEFF}{}\r\n", text.replace('\n', "\r\n"))]
        {
            let utf16 = format!("\u{FEFF}{}", saved.trim_start_matches('\u{FEFF}'));
            let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for graph in [parse(&saved), stream(saved.as_bytes(), 1), stream(&utf16, 3)] {
                assert_eq!(graph.as_ref().map(written).as_deref(), Ok(expected), "{saved}");
            }
        }
    }
}

#[test]
fn terms_keep_their_spelling_and_their_order() {
    let hex = "abcdef0123456789abcdef0123456789";
    let labelled = format!("_:{hex} <http://e/p> _:b0");
    for (text, expected) in [
        ("", ""),
        ("@prefix : <#> . <a> :b 'c'^^<d> .", r#"<a> <#b> "c"^^<d>"#),
        ("<a> <p> [ <q> [ <r> _:b0 ] ], 1, 1 .", "<a> <p> _:b1 . <a> <p> 1 . _:b1 <q> _:b2 . _:b2 <r> _:b0"),
        (&format!("_:{hex} <http://e/p> [] ."), &labelled),
        (&format!(r#"{{"@id": "_:{hex}", "http://e/p": {{}}}}"#), &labelled),
        (
            &format!(
                "{RDF}<rdf:Description rdf:nodeID='{hex}'><e:p rdf:parseType='Resource'/></rdf:Description></rdf:RDF>"
            ),
            &labelled,
        ),
        (
            &format!("{RDF}<rdf:Description rdf:about='s'><e:p>a\r\nb</e:p></rdf:Description></rdf:RDF>"),
            r#"<s> <http://e/p> "a\nb""#,
        ),
    ] {
        assert_eq!(written(&parse(text).unwrap()), expected, "{text}");
    }
}

#[test]
fn options_and_declarations_give_the_names() {
    let options = GraphOptions::default().with_base("http://e/a/").with_prefix("x", "http://x/");
    let graph = Graph::parse("BASE <b/> PREFIX y: <c#> <s> x:p y:o .", &options).unwrap();
    assert_eq!(written(&graph), "<http://e/a/b/s> <http://x/p> <http://e/a/b/c#o>");
    assert_eq!((graph.names().base(), &*graph.names().iri("http://e/a/b/c#o")), ("http://e/a/b/", "y:o"));
    assert_eq!(parse("PREFIX : <#>").unwrap().names().prefixes[""], "#");

    let options = GraphOptions::default().with_context("http://c/", r#"{"@context": {"e": "http://e/"}}"#);
    let graph = Graph::parse(r#"{"@context": "http://c/", "@id": "s", "e:p": 1}"#, &options).unwrap();
    assert_eq!((&*written(&graph), &*graph.names().iri("http://e/p")), ("<s> <http://e/p> 1", "e:p"));

    let default = GraphOptions::default;
    for bad in [
        default().with_base("a/b"),
        default().with_prefix("x:", "http://x/"),
        default().with_prefix("x", "a b"),
    ] {
        assert_eq!(Graph::parse("", &bad).unwrap_err().kind, ErrorKind::Usage);
    }
    for (format, text) in [(GraphFormat::Turtle, "{ <a> <b> <c> }"), (GraphFormat::NTriples, "<a> <b> <c> .")]
    {
        assert_eq!(Graph::parse(text, &default().with_format(format)).unwrap_err().kind, ErrorKind::Data);
    }
}

#[test]
fn errors_say_what_and_where() {
    for (text, marked, expected) in [
        ("\u{FEFF}<𠮷> foaf:name 1 .", "foaf:name", "line 1, column 6: the prefix foaf: is not declared"),
        ("<a> <b> 1\r<c> <d> 2 .", "<c>", "line 2, column 1: expected '.' at the end of the statement"),
        ("<a> <b> .", ".", "expected an object"),
        ("<a> <b> Ann .", "Ann", "put a string in quotes"),
        ("PREFIX a: <a> .", ".", "PREFIX and BASE take no '.'"),
        ("<a> <b> \"\"\"x", "\"\"\"x", "never closed"),
        ("<a> <b> \"x\n<c> <d> 1 .", "\"x", "never closed"),
        ("<a> <b> \"x\n<c> <d> \"y\" .", "\"x", "close the string"),
        ("<a b> <c> <d> .", "<a b>", "%20"),
        ("<S> { <p> <t> * }", "*", "looks like a ShEx schema"),
        ("<S> CLOSED { }", "CLOSED", "looks like a ShEx schema"),
        ("<!DOCTYPE html>\n<html>", "", "web page"),
        ("_:a <a:b> _:c _:g .\n_:a <a:b> .", ".", "line 2, column 11: expected an object"),
        ("{\"a\": 1,\n}", "}", "line 2, column 1: this is not valid JSON"),
        ("{\"a\": 1}", "", "not JSON-LD"),
        (r#"{"@context": "http://c/"}"#, "http://c/", "the option `contexts`"),
        (
            &format!("<?xml version='1.0'?>\r\n{RDF}\r\n<e:A>\r\n</e:B>"),
            "</e:B>",
            "line 4, column 1: this is not valid RDF/XML",
        ),
        (&format!("{RDF}<x:A/></rdf:RDF>"), "<x:A/>", "not valid RDF/XML"),
        (&format!("{RDF}<e:A/>"), "<e:A/>", "ends before"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.kind == ErrorKind::Data && error.to_string().contains(expected), "{text}: {error}");
        assert_eq!(slice(text, error.diagnostics[0].range.as_ref().unwrap()), marked, "{text}: {error}");
    }
}

#[test]
fn fixes_mend_the_text() {
    for (text, expected) in [
        ("<a> <b> 1 # one\n<c> <d> 2 .", "<a> <b> 1 . # one\n<c> <d> 2 ."),
        ("<a> <b> 1 <d> 2 .", "<a> <b> 1 ; <d> 2 ."),
        ("<a> <b> [ <c> 1 <d> [] ] .", "<a> <b> [ <c> 1 ; <d> [] ] ."),
        ("<a> <b> 1 'x' .", "<a> <b> 1 , 'x' ."),
        ("<a> <b> 1", "<a> <b> 1 ."),
        ("<a> <b> 'x'\n", "<a> <b> 'x' .\n"),
        ("<a> ex:b 1 .", "PREFIX ex: <http://example.org/>\n<a> ex:b 1 ."),
    ] {
        let error = parse(text).unwrap_err();
        let fix = error.diagnostics[0].fix.as_ref().unwrap_or_else(|| panic!("{text}: {error}"));
        let mut mended = text.to_owned();
        mended.replace_range(fix.range.start.offset as usize..fix.range.end.offset as usize, &fix.text);
        assert_eq!(mended, expected);
        parse(&mended).unwrap();
    }
    for text in ["<a> <b> 1 . <c> <d>", "<a> <b> [ <c> 1"] {
        assert_eq!(parse(text).unwrap_err().diagnostics[0].fix, None, "{text}");
    }
}

#[test]
fn depth_works_or_meets_a_limit() {
    let turtle = |n| format!("<s> <p> {}1{} .", "[ <p> ( ".repeat(n), " ) ]".repeat(n));
    let json = |n| format!("{}1{}", "{\"a:p\":".repeat(n), "}".repeat(n));
    let xml = |n| format!("{RDF}{}{}</rdf:RDF>", "<e:A><e:p>".repeat(n), "</e:p></e:A>".repeat(n));
    let terms = |n: usize| {
        let chain: String =
            (0..n).map(|i| format!(r#""t{i}": {{"@id": "t{}:/", "@prefix": true}},"#, i + 1)).collect();
        format!(r#"{{"@context": [{{{chain} "t{n}": "http://e/"}}], "t0": 1}}"#)
    };
    let laughs: String = (0..40).map(|i| format!("<!ENTITY e{} \"&e{i};&e{i};\">", i + 1)).collect();
    let laughs = format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{laughs}]>{RDF}</rdf:RDF>");
    let limit = Err(ErrorKind::Limit);
    for (text, expected) in [
        (turtle(20_000), Ok(60_001)),
        (json(128), Ok(128)),
        (json(20_000), limit),
        (terms(100), Ok(1)),
        (terms(20_000), limit),
        (xml(2000), Ok(4000)),
        (xml(20_000), limit),
        (laughs, limit),
    ] {
        let graph = Graph::parse(&text, &GraphOptions::default().with_locations(true));
        assert_eq!(graph.map(|graph| graph.len()).map_err(|error| error.kind), expected, "{}", &text[..99]);
    }
}

#[test]
fn a_long_stream_gives_what_the_whole_text_gives() {
    let lines = |end: &str| -> String {
        (0..9000u128).map(|i| format!("_:{:x} <a:𠮷> \"{i}\" .{end}", !i)).collect()
    };
    let long = format!("<s> <p> '''{}''' .", "é\n".repeat(200_000));
    for body in [lines("\r\n"), lines("\r"), lines(" "), lines("\n") + &long + &lines("\n")] {
        for (tail, is_valid) in
            [("", true), ("[] <p> 1 .", true), ("<s> <p> x:y .", false), ("<s> <p> '''x\n", false)]
        {
            let text = format!("{body}{tail}");
            let whole = parse(&text).map(|graph| written(&graph));
            assert!(
                whole.is_ok() == is_valid && !whole.as_ref().is_ok_and(|triples| triples.contains("_:b1"))
            );
            assert!(stream(text.as_bytes(), 1021).map(|graph| written(&graph)) == whole, "{tail}");
        }
        let latin1 = [body.as_bytes(), b"# caf\xE9 "].concat();
        let whole = Graph::parse_bytes(&latin1, &GraphOptions::default());
        assert_eq!(stream(&latin1, 1021).unwrap_err(), whole.unwrap_err());
    }
    let quads = lines("\n") + "_:s <a:p> _:o _:g .";
    assert_eq!(stream(quads.as_bytes(), 1021).unwrap().len(), 9001);
}

#[test]
fn a_literal_of_fifty_megabytes_streams() {
    let graph = stream(format!("<s> <p> '{}' .", "x".repeat(50 << 20)).as_bytes(), 1000).unwrap();
    let object = graph.outgoing(graph.find(TermRef::Iri("s")).unwrap())[0].other;
    assert_eq!(graph.term(object).lexical().len(), 50 << 20);
}

#[test]
fn tags_that_only_turtle_allows_are_read_and_other_faults_are_still_found() {
    let graph = parse("<s> <p> 'a'@zh-Classical, 'b@en-fr-jura', 'c'@en-fr-jura.").unwrap();
    assert_eq!(
        written(&graph),
        r#"<s> <p> "a"@zh-classical . <s> <p> "b@en-fr-jura" . <s> <p> "c"@en-fr-jura"#
    );
    for (fault, place) in [("<a b>", "<a b>"), ("'x'@en-", "-"), ("e:x", "e:x")] {
        let text = format!("<s> <p> 'a'@zh-classical, {fault} .");
        let error = parse(&text).unwrap_err();
        assert!(place.contains(&slice(&text, error.diagnostics[0].range.as_ref().unwrap())), "{error}");
    }
}

#[test]
fn an_anonymous_node_is_found_by_the_label_that_it_was_given() {
    let graph = parse("<s> <p> [], _:b1, [], _:b02 .").unwrap();
    let id = |label| graph.find(TermRef::Blank(label)).map(|id| (id.0, graph.is_anonymous(id)));
    assert_eq!(["b0", "b1", "b2", "b02"].map(id), [(2, true), (3, false), (4, true), (5, false)].map(Some));
    assert_eq!(["b00", "b+0", "b3", "b"].map(id), [None; 4]);
}

#[test]
fn json_ld_drops_no_triple_for_a_malformed_term() {
    let with = |value| parse(&format!(r#"{{"@id": "_:x/y", "http://e/p": {value}}}"#));
    assert_eq!(
        written(&with(r#"{"@value": "a", "@language": "zh-classical"}"#).unwrap()),
        r#"_:x/y <http://e/p> "a"@zh-classical"#
    );
    let unknown_key = r#"{"http://e/p": 1, "note": {"@id": "http://e/o", "http://e/q": 2}}"#;
    assert_eq!(parse(unknown_key).map(|graph| graph.len()), Ok(1));
    for (value, fault) in [
        (r#"{"@id": "b c"}"#, "`b c` is not a valid IRI"),
        (r#"{"@value": "a", "@language": "en_US"}"#, "`en_US`"),
    ] {
        let diagnostic = &with(value).unwrap_err().diagnostics[0];
        assert!(diagnostic.message.starts_with(fault) && diagnostic.range.is_some(), "{diagnostic:?}");
    }
}

#[test]
fn in_n_triples_a_version_has_double_quotes_and_a_line_of_its_own() {
    let options = GraphOptions::default().with_format(GraphFormat::NTriples);
    for (version, is_of_lines) in [
        ("VERSION \"1.2\" # new\n", true),
        ("VERSION '1.2'\n", false),
        ("VERSION\n\"1.2\"\n", false),
        ("VERSION \"1.2\" ", false),
    ] {
        let text = format!("{version}<e:s> <e:p> <e:o> .");
        assert_eq!(Graph::parse(&text, &options).is_ok(), is_of_lines, "{text}");
        assert_eq!(stream(text.as_bytes(), 1).unwrap().len(), 1, "{text}");
    }
}

#[test]
fn a_version_has_the_escapes_of_a_string() {
    for format in [GraphFormat::Turtle, GraphFormat::NTriples] {
        let options = GraphOptions::default().with_format(format);
        assert!(Graph::parse(r#"VERSION "\u0031.2""#, &options).is_ok());
        assert!(Graph::parse(r#"VERSION "1\.2""#, &options).is_err());
    }
}
