//! Patterns. The input is a line of flags, a line with the pattern, and the text to match.
#![no_main]

use dshex::{Graph, Schema};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let [flags, pattern, text] = input.splitn(3, '\n').collect::<Vec<_>>()[..] else { return };
    let start = json!({ "type": "NodeConstraint", "pattern": pattern, "flags": flags });
    let shexj = json!({ "type": "Schema", "start": start }).to_string();
    if let Ok(schema) = Schema::parse(&shexj, &Default::default()) {
        let map = json!([{ "node": { "value": text }, "shape": "START" }]).to_string();
        schema.validate(&Graph::from_triples([]).unwrap(), Some(&map), &Default::default()).unwrap();
    }
});
