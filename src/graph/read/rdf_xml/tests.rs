//! RDF/XML through the public interface. The W3C's suite, which the package runs, has the plain grammar.

use crate::graph::read::testing::{marked, places, warnings, written};
use crate::{Error, ErrorKind, Graph, GraphOptions, OnError};

const ROOT: &str = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="e:">"#;

/// A document in which `<s>` has these property elements.
fn document(declarations: &str, properties: &str) -> String {
    format!(
        "<?xml\nversion='1.0'?><!DOCTYPE rdf:RDF [{declarations}]>{ROOT}<rdf:Description rdf:about='s'>{properties}</rdf:Description></rdf:RDF>"
    )
}

fn parse(text: &str) -> Result<Graph, Error> {
    Graph::parse(text, &GraphOptions::default().with_locations(true))
}

/// The lexical form of the object of the last triple.
fn value(declarations: &str, properties: &str) -> String {
    let graph =
        parse(&document(declarations, properties)).unwrap_or_else(|error| panic!("{properties}: {error}"));
    let [_, _, object] = graph.id_triples().last().unwrap();
    graph.term(object).lexical().to_owned()
}

#[test]
fn text_and_attributes_are_read_as_xml_says() {
    for (declarations, properties, expected) in [
        ("", "<e:p> <![CDATA[<b>&x;]]> </e:p>", " <b>&x; "),
        ("", "<e:p>a<!-- <b> -->b<?c d?>e</e:p>", "abe"),
        ("", "<e:p> \n</e:p>", " \n"),
        ("", "<e:p>a\r\nb\rc\r&amp;\r&#13;\n<![CDATA[\r\r\n]]></e:p>", "a\nb\nc\n&\n\r\n\n\n"),
        ("", "<e:p e:q='a\r\nb\tc\nd\re'/>", "a b c d e"),
        ("", "<e:p e:q='a\r\nb\"&#10;&#9;&lt;'/>", "a b\"\n\t<"),
        ("<!ENTITY x 'one'><!ENTITY x 'two'>", "<e:p>&x;</e:p>", "one"),
        ("<!-- <!ENTITY x 'one'> --><?pi ]>?><!ENTITY x \"]>'\">", "<e:p>&x;</e:p>", "]>'"),
        ("<!ENTITY x '&y;&y;'><!ENTITY y 'b'>", "<e:p>a&x;c</e:p>", "abbc"),
        ("<!ENTITY x '&#38;#38;&#38;#60;'>", "<e:p>&x;</e:p>", "&<"),
        ("<!ENTITY x '\"&lt;\r\n&#38;#10;'>", "<e:p e:q=\"&x;\"/>", "\"< \n"),
        ("<!ENTITY x 'a&#13;\r\n'>", "<e:p>&x;</e:p>", "a\r\n"),
        ("<!ENTITY x '&#60;e:p>&y;</e:p>'><!ENTITY y 'in'>", "&x;", "in"),
        ("<!ENTITY amp 'no'>", "<e:p>&amp;</e:p>", "&"),
        ("<!ENTITY % x '<!ENTITY x \"inner\">'>%x;<!ENTITY x 'outer'>", "<e:p>&x;</e:p>", "inner"),
        ("<!ELEMENT e:p ANY><!ATTLIST e:p e:q CDATA #FIXED '>'>", "<e:p/>", ">"),
        ("<!ATTLIST e:p e:q CDATA 'default'>", "<e:p e:q=' own '/>", " own "),
        ("<!ATTLIST e:p e:r (a|b) #IMPLIED e:q NMTOKENS #REQUIRED>", "<e:p e:q=' a\n b '/>", "a b"),
    ] {
        assert_eq!(value(declarations, properties), expected, "{declarations} {properties}");
    }
}

#[test]
fn xml_literals_are_canonical() {
    for (content, expected) in [
        ("a &amp; <![CDATA[>]]>&#13;<br/>", "a &amp; &gt;&#xD;<br></br>"),
        ("<e:a><e:b/></e:a><e:c/>", r#"<e:a xmlns:e="e:"><e:b></e:b></e:a><e:c xmlns:e="e:"></e:c>"#),
        ("<a xmlns='n:' xmlns:unused='u:'><b xmlns=''/></a>", r#"<a xmlns="n:"><b xmlns=""></b></a>"#),
        (
            "<a xmlns:z='a:' xmlns:f='e:' f:y='1' z:x='\"&#9;' b='2' xml:lang='en'/>",
            r#"<a xmlns:f="e:" xmlns:z="a:" b="2" z:x="&quot;&#x9;" f:y="1" xml:lang="en"></a>"#,
        ),
        ("<!--a\r\nb--><?c  d?><?e?>", "<!--a\nb--><?c d?><?e?>"),
    ] {
        for parse_type in ["Literal", "Other"] {
            assert_eq!(value("", &format!("<e:p rdf:parseType='{parse_type}'>{content}</e:p>")), expected);
        }
    }
}

#[test]
fn triples_come_in_the_order_written() {
    for (properties, expected) in [
        ("<e:p rdf:type='T'/>", "<s> <e:p> _:b0 . _:b0 a <T>"),
        (
            "<e:p xml:lang='EN'><e:A e:q='a'><e:r xml:lang=''>b</e:r></e:A></e:p>",
            r#"<s> <e:p> _:b0 . _:b0 a <e:A> . _:b0 <e:q> "a"@en . _:b0 <e:r> "b""#,
        ),
        (
            "<e:p xml:base='http://e/a/'><rdf:Description xml:base='b/' about='c'/></e:p>",
            "<s> <e:p> <http://e/a/b/c>",
        ),
        ("<e:p rdf:resource='../a'>\n</e:p><e:p rdf:resource='/a'/>", "<s> <e:p> <../a> . <s> <e:p> </a>"),
        ("<e:p rdf:datatype='t'/>", r#"<s> <e:p> ""^^<t>"#),
        ("<e:p rdf:parseType='Resource'><e:q rdf:nodeID='b0'/></e:p>", "<s> <e:p> _:b1 . _:b1 <e:q> _:b0"),
    ] {
        assert_eq!(written(&parse(&document("", properties)).unwrap()), expected);
    }
}

#[test]
fn each_triple_has_its_place_whatever_entities_come_before() {
    let text = document(
        "<!ENTITY x 'a long text'><!ENTITY p '<e:s>c</e:s>'>",
        "\r\n<e:p>é&x;</e:p>\r<e:q e:r='&x;'/>&p;<e:t rdf:parseType='Collection'><rdf:Description/></e:t>",
    );
    let list = "<e:t rdf:parseType='Collection'><rdf:Description/></e:t>";
    assert_eq!(
        places(&parse(&text).unwrap(), &text),
        [
            "<e:p>é&x;</e:p>",
            "<e:q e:r='&x;'/>",
            "&p;",
            list,
            "e:r='&x;'",
            "<rdf:Description/>",
            "<rdf:Description/>"
        ]
    );
}

#[test]
fn errors_say_what_and_where() {
    let owl = "<Ontology xmlns='http://www.w3.org/2002/07/owl#'><Declaration/></Ontology>";
    for (text, place, expected) in [
        (document("<!-- <!ENTITY x 'a'> -->", "<e:p>&x;</e:p>"), "&x;", "&x; is not declared"),
        (document("<!ENTITY x SYSTEM 'x.xml'>", "<e:p>&x;</e:p>"), "&x;", "nothing is fetched"),
        (document("<!ENTITY x 'a&x;'>", ""), "<!ENTITY x 'a&x;'>", "contains itself"),
        (document("<!ENTITY x '<e:p>'>", "&x;</e:p>"), "&x;", "does not close"),
        (document("<!ENTITY x a>", ""), "a", "expected a text in quotes"),
        (document("<!ENTITY x 'long'>", "<e:p>&x; & é</e:p>"), "&", "write it as `&amp;`"),
        (document("", "<e:p>a <e:A/></e:p>"), "a", "rdf:parseType=\"Literal\""),
        (document("", "<e:p><e:A/><e:B/></e:p>"), "e:B", "holds one node"),
        (document("", "<e:p rdf:resource='o'>a</e:p>"), "rdf:resource='o'", "cannot have rdf:resource"),
        (document("", "<p/>"), "p", "has no namespace"),
        (document("", "<e:p rdf:resource='a b'/>"), "rdf:resource='a b'", "not a valid IRI"),
        (owl.to_owned(), "Ontology", "this is OWL/XML"),
    ] {
        let error = parse(&text).unwrap_err();
        assert!(error.kind == ErrorKind::Data && error.to_string().contains(expected), "{text}: {error}");
        assert_eq!(marked(&error.diagnostics[0], &text), place, "{error}");
    }
}

#[test]
fn what_is_odd_or_left_out_is_a_warning() {
    let text = document(
        "<!ENTITY % more SYSTEM 'more.dtd'>%more;",
        "<e:p rdf:resource='a#b#c'/><rdf:vaule/><e:p rdf:resource='a b'/><p/><e:q>kept</e:q>",
    );
    let graph = Graph::parse(&text, &GraphOptions::default().with_on_error(OnError::Skip)).unwrap();
    assert_eq!(graph.len(), 3);
    assert_eq!(
        warnings(&graph, &text),
        [
            "left-out %more;",
            "odd-iri rdf:resource='a#b#c'",
            "skipped rdf:resource='a b'",
            "skipped p",
            "unknown-name rdf:vaule"
        ]
    );
}

#[test]
fn size_works_or_meets_a_limit() {
    let times = |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let many = document(
        &times(50_000, &|i| format!("<!ENTITY x{i} '{i}'>")),
        &times(50_000, &|i| format!("<e:p>&x{i};</e:p>")),
    );
    let wide = document(&format!("<!ENTITY x 'a'><!ENTITY y '{}'>", "&x;".repeat(1000)), "<e:p>&y;</e:p>");
    let chain = |count| document(&times(count, &|i| format!("<!ENTITY x{i} '&x{};'>", i + 1)), "");
    let repeated =
        document(&format!("<!ENTITY x '{}'>", "a".repeat(10_000)), &"<e:p>&x;</e:p>".repeat(10_000));
    let attributes = |count| document("", &format!("<e:p {}/>", times(count, &|i| format!("e:a{i}='' "))));
    let literal =
        |depth| format!("<e:p rdf:parseType='Literal'>{}{}</e:p>", "<a>".repeat(depth), "</a>".repeat(depth));
    let namespaces = format!(
        "<e:p rdf:parseType='Resource' {}>{}</e:p>",
        times(1000, &|i| format!("xmlns:n{i}='n:' ")),
        "<p xmlns='e:'/>".repeat(20_000)
    );
    for (text, expected) in [
        (many, Ok(50_000)),
        (wide, Ok(1)),
        (chain(60), Ok(0)),
        (chain(10_000), Err("entity-expansion")),
        (repeated, Err("entity-expansion")),
        (document("<!ENTITY % x '&#37;x;'>%x;", ""), Err("entity-expansion")),
        (attributes(4096), Ok(4097)),
        (attributes(4097), Err("data-size")),
        (document("", &literal(4093)), Ok(1)),
        (document("", &literal(4094)), Err("data-nesting")),
        (document("", &namespaces), Err("data-size")),
    ] {
        let outcome = parse(&text).map(|graph| graph.len()).map_err(|error| error.diagnostics[0].code);
        assert_eq!(outcome, expected, "{}", &text[..99]);
    }
}
