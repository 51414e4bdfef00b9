//! Short names.

use tsify::Ts;
use wasm_bindgen::prelude::wasm_bindgen;

use super::graph::RawGraph;
use super::schema::RawSchema;
use super::{give, take};
use crate::ffi::Answer;
use crate::ffi::names::{NameCall, Namer, Prefixes};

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

    pub fn finish(&mut self) {
        self.0.finish();
    }

    pub fn prefixes(&self) -> Ts<Prefixes> {
        give(&self.0.prefixes())
    }

    pub fn name(&self, call: Ts<NameCall>) -> Answer<String> {
        Ok(self.0.name(&take(call)?))
    }

    pub fn label(&self, name: &str) -> String {
        self.0.label(name)
    }
}
