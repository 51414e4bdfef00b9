//! A schema, a line of `---`, and data. The node `<s>` and the subjects of `<p>` meet every shape.
#![no_main]

use dshex::{Graph, GraphOptions, Schema, ValidateOptions};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let Some((schema, data)) = input.split_once("\n---\n") else { return };
    let graph = Graph::parse(data, &GraphOptions::default().with_locations(true));
    let (Ok(schema), Ok(graph)) = (Schema::parse(schema, &Default::default()), graph) else { return };
    let options = ValidateOptions::default().with_max_work(100_000);
    for shape in schema.shapes() {
        let _ = schema.to_sparql(shape);
    }
    let labels = schema.shapes().filter(|label| !label.starts_with("_:"));
    let map: String = labels.map(|label| format!("<s>@<{label}>, {{FOCUS <p> _}}@<{label}>\n")).collect();
    for report in [None, Some(&*map)].into_iter().flat_map(|map| schema.validate(&graph, map, &options)) {
        assert!(report.results().all(|result| result.conformant == result.failures.is_empty()));
    }
});
