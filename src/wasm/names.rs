//! Short names.

use tsify::Ts;
use wasm_bindgen::prelude::wasm_bindgen;

use super::graph::RawGraph;
use super::schema::RawSchema;
use super::{give, take};
use crate::Graph;
use crate::ffi::Answer;
use crate::ffi::names::{LabelCall, NameCall, Namer, Prefixes};

#[wasm_bindgen]
pub struct RawNames(Namer);

#[wasm_bindgen]
impl RawNames {
    pub fn create(prefixes: Ts<Prefixes>) -> Answer<RawNames> {
        take(prefixes).map(Namer::new).map(Self)
    }

    #[wasm_bindgen(js_name = wellKnown)]
    pub fn well_known() -> Ts<Prefixes> {
        give(&Prefixes::well_known())
    }

    #[wasm_bindgen(js_name = addGraph)]
    pub fn add_graph(&mut self, graph: &RawGraph) {
        self.0.add_graph(&graph.0);
    }

    #[wasm_bindgen(js_name = addSchema)]
    pub fn add_schema(&mut self, schema: &RawSchema) {
        self.0.add_schema(&schema.0);
    }

    #[wasm_bindgen(js_name = setLabels)]
    pub fn set_labels(&mut self, call: Ts<LabelCall>) -> Answer<()> {
        take(call).map(|call| self.0.set_labels(call))
    }

    pub fn finish(&mut self) {
        self.0.finish();
    }

    pub fn prefixes(&self) -> Ts<Prefixes> {
        give(&self.0.prefixes())
    }

    pub fn name(&self, call: Ts<NameCall>) -> Answer<String> {
        Ok(self.0.name(&Graph::default(), &take(call)?))
    }

    #[wasm_bindgen(js_name = nameIn)]
    pub fn name_in(&self, graph: &RawGraph, call: Ts<NameCall>) -> Answer<String> {
        Ok(self.0.name(&graph.0, &take(call)?))
    }

    pub fn caption(&self, iri: &str) -> Option<String> {
        self.0.caption(&Graph::default(), iri)
    }

    #[wasm_bindgen(js_name = captionIn)]
    pub fn caption_in(&self, graph: &RawGraph, iri: &str) -> Option<String> {
        self.0.caption(&graph.0, iri)
    }

    pub fn label(&self, name: &str) -> String {
        self.0.label(name)
    }
}
