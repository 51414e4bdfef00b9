//! What differs inside WebAssembly: a 32-bit `usize`, a fixed stack, and no second chance after a panic.
#![cfg(target_arch = "wasm32")]

use dshex::{Error, ErrorKind, Graph, GraphOptions, Schema, SchemaOptions};
use wasm_bindgen_test::wasm_bindgen_test;

/// Why `<n>` is no `<S>`, or `None` if it is one.
fn reason(schema: &str, data: &str) -> Result<Option<String>, Error> {
    let schema = Schema::parse(schema, &SchemaOptions::default())?;
    let graph = Graph::parse(data, &GraphOptions::default())?;
    let report = schema.validate(&graph, Some("<n>@<S>"), &Default::default())?;
    Ok(report.results().find_map(|result| result.reason))
}

#[wasm_bindgen_test]
fn a_cycle_conforms_unless_one_of_its_nodes_is_at_fault() {
    let (schema, cycle) = ("<S> { <next> @<S> ; <id> [1] ? }", "<n> <next> [ <next> <m> ] . <m> <next> <n>");
    assert_eq!(reason(schema, &format!("{cycle} .")), Ok(None));
    let expected = "through <next>/<next>, <m> has <id> 2, but <S> needs 1";
    assert_eq!(reason(schema, &format!("{cycle} ; <id> 2 .")), Ok(Some(expected.to_owned())));
}

#[wasm_bindgen_test]
fn counts_are_wider_than_a_pointer() {
    assert_eq!(reason("<S> { <p> MAXLENGTH 4294967296 {1,4294967296} }", "<n> <p> 'a', 'b' ."), Ok(None));
    for schema in ["<S> { <p> . {4294967297} }", "<S> { (<p> . {65536} ; <q> . ?) {65536} }"] {
        assert!(reason(schema, "<n> <p> 1 .").unwrap().is_some(), "{schema}");
    }
}

#[wasm_bindgen_test]
fn deep_data_takes_no_stack() {
    let data = format!("<n> <p> {}1{} .", "[ <p> ".repeat(20_000), "]".repeat(20_000));
    assert_eq!(reason("<S> [1] OR { <p> @<S> }", &data), Ok(None));
    assert!(reason("<S> [2] OR { <p> @<S> }", &data).unwrap().is_some());
}

#[wasm_bindgen_test]
fn a_deep_schema_fits_the_stack_or_is_refused() {
    let nested = |depth| format!("<S> {}.{}", "{ <p> ".repeat(depth), "}".repeat(depth));
    assert_eq!(reason(&nested(256), "<n> <p> <n> ."), Ok(None));
    assert_eq!(reason(&nested(100_000), "").map_err(|error| error.kind), Err(ErrorKind::Limit));
}
