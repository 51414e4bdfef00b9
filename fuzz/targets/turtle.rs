//! Any text, as each of the Turtle family. The reader must agree with `oxttl`, and must get to the end when it skips errors.
#![no_main]

#[path = "../../src/graph/read/turtle/oracle.rs"]
mod oracle;

use dshex::{ErrorKind, Graph, GraphFormat, GraphOptions, OnError};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for format in [GraphFormat::Turtle, GraphFormat::TriG, GraphFormat::NTriples, GraphFormat::NQuads] {
        assert_eq!(oracle::compare_with_oxttl(text, format), Ok(()), "as {format:?}");
    }
    if let Ok(graph) = Graph::parse(text, &GraphOptions::default().with_on_error(OnError::Skip)) {
        let written = graph.to_turtle();
        let copy = Graph::parse(&written, &GraphOptions::default().with_format(GraphFormat::Turtle))
            .expect(&written);
        assert_eq!(copy.len(), graph.len(), "{written}");
    }
});
