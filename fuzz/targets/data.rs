//! JSON-LD or RDF/XML. It is read, with a place for each warning, or refused, with a place for the error.
//! To skip errors changes nothing if there are none. JSON-LD may name itself as the context `self:`.
#![no_main]

use dshex::{Graph, GraphFormat, GraphOptions, OnError};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let is_xml = text.starts_with('<') && !text.starts_with("<script");
    let format = if is_xml { GraphFormat::RdfXml } else { GraphFormat::JsonLd };
    let options =
        GraphOptions::default().with_format(format).with_locations(true).with_context("self:", text);
    let skipping = Graph::parse(text, &options.clone().with_on_error(OnError::Skip));
    let diagnostics = match Graph::parse(text, &options) {
        Ok(graph) => {
            assert_eq!(skipping.map(|skipping| skipping.len()), Ok(graph.len()));
            graph.warnings().to_vec()
        }
        Err(error) => error.diagnostics,
    };
    for diagnostic in diagnostics {
        let range = diagnostic.range.expect(&diagnostic.message);
        assert!(range.start.offset <= range.end.offset && range.end.offset as usize <= text.len());
    }
});
