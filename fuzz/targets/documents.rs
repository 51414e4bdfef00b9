//! JSON-LD or RDF/XML, from the text to explained results. Each triple must have a place in the text, and the graph
//! must stay the same when it is written and read again: as Turtle, and by Oxigraph's writers in both formats.
#![no_main]

#[allow(dead_code)]
#[path = "../../src/graph/read/turtle/oracle.rs"]
mod oracle;

use std::sync::LazyLock;

use dshex::{ErrorKind, Graph, GraphFormat, GraphOptions, Schema};
use oxrdf::{Term, Triple};
use serde_json::json;

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/// Every subject fails it.
static NO_TRIPLES: LazyLock<Schema> =
    LazyLock::new(|| Schema::parse("start = CLOSED { }", &Default::default()).unwrap());

fn check_places(graph: &Graph, text: &str) {
    let subjects = graph.triples().take(20).map(|triple| match triple.subject {
        dshex::Term::Iri(iri) => iri,
        blank => blank.to_string(),
    });
    let map: Vec<_> = subjects.map(|node| json!({ "node": node, "shape": "START" })).collect();
    let report = NO_TRIPLES.validate(graph, Some(&json!(map).to_string()), &Default::default()).unwrap();
    for result in report.results() {
        assert!(!result.conformant && !result.failures.is_empty(), "{result:?}");
        for failure in &result.failures {
            let range = failure.data_range.as_ref().expect(&failure.message);
            assert!(range.start.offset < range.end.offset && range.end.offset as usize <= text.len());
        }
    }
}

fn check_copy(graph: &Graph, written: &[u8], format: GraphFormat) {
    let written = str::from_utf8(written).unwrap();
    let copy = Graph::parse(written, &GraphOptions::default().with_format(format)).expect(written);
    assert_eq!(oracle::fingerprint_of(&copy), oracle::fingerprint_of(graph), "{graph}\n{written}");
}

fn as_json_ld(triples: &[Triple]) -> Option<Vec<u8>> {
    let mut writer = oxjsonld::JsonLdSerializer::new().for_writer(Vec::new());
    for triple in triples {
        // Its text would be read as a JSON string.
        if matches!(&triple.object, Term::Literal(literal) if literal.datatype().as_str() == format!("{RDF}JSON"))
        {
            return None;
        }
        writer.serialize_quad(triple.as_ref().in_graph(oxrdf::GraphNameRef::DefaultGraph)).ok()?;
    }
    writer.finish().ok()
}

/// `None` if the library does not get the graph into XML, which cannot hold every name and character.
fn as_rdf_xml(triples: &[Triple]) -> Option<Vec<u8>> {
    let mut writer = oxrdfxml::RdfXmlSerializer::new().for_writer(Vec::new());
    triples.iter().try_for_each(|triple| writer.serialize_triple(triple)).ok()?;
    let written = writer.finish().ok()?;
    let text = str::from_utf8(&written).ok().filter(|text| !text.contains('\r'))?;
    roxmltree::Document::parse(text).ok()?;
    let read: Result<Vec<Triple>, _> = oxrdfxml::RdfXmlParser::new().for_slice(text).collect();
    (read.ok()? == triples).then_some(written)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let is_xml = text.starts_with('<') && !text.starts_with("<script");
    let format = if is_xml { GraphFormat::RdfXml } else { GraphFormat::JsonLd };
    let options = GraphOptions::default().with_format(format).with_base("http://e/a/b").with_locations(true);
    let Some(graph) = Graph::parse(text, &options).ok().filter(|graph| !graph.is_empty()) else { return };
    check_copy(&graph, graph.to_turtle().as_bytes(), GraphFormat::Turtle);
    // Odd IRIs are read with a warning, and cannot be named in a map or given to another library.
    if !graph.warnings().is_empty() {
        return;
    }
    check_places(&graph, text);
    let triples: Vec<Triple> = graph.triples().map(|triple| Triple::try_from(&triple).unwrap()).collect();
    if let Some(written) = as_json_ld(&triples) {
        check_copy(&graph, &written, GraphFormat::JsonLd);
    }
    if let Some(written) = as_rdf_xml(&triples) {
        check_copy(&graph, &written, GraphFormat::RdfXml);
    }
});
