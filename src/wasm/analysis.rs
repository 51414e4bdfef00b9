//! The schema tools.

use wasm_bindgen::prelude::wasm_bindgen;

use super::graph::RawGraph;
use super::schema::RawSchema;
use super::{Answer, Request, json};
use crate::{InferMethod, infer_schema};

const METHODS: &[(&str, InferMethod)] =
    &[("deterministic", InferMethod::Deterministic), ("singular", InferMethod::Singular)];

#[wasm_bindgen]
pub fn infer(graph: &RawGraph, request: &str) -> Answer {
    json(&infer_schema(&graph.0, Request::new(request)?.choice("method", METHODS).unwrap_or_default())?)
}

#[wasm_bindgen]
pub fn containment(schema: &RawSchema, other: &RawSchema, shape: &str, request: &str) -> Answer {
    let request = Request::new(request)?;
    let others: Vec<&str> = request.list("otherShapes").iter().filter_map(|label| label.as_str()).collect();
    json(&schema.0.contained_in(&other.0, shape, &others)?)
}

#[wasm_bindgen]
pub fn compare(older: &RawSchema, newer: &RawSchema) -> Answer {
    json(&older.0.compare(&newer.0))
}

#[wasm_bindgen]
pub fn classes(schema: &RawSchema) -> Answer {
    json(&schema.0.classes())
}
