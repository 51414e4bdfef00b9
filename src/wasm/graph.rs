//! Graphs, and what reads them.

use tsify::Ts;
use wasm_bindgen::prelude::wasm_bindgen;

use super::{give, give_all, take};
use crate::edition::require_full;
use crate::ffi::Answer;
use crate::ffi::graph::{
    ApplyRepairCall, GraphOptions, LocateCall, QuadBatch, SerializeOptions, TriplePattern, TripleTable,
};
use crate::ffi::names::Prefixes;
use crate::ffi::tools::InferOptions;
use crate::ffi::values::Text;
use crate::graph::{Merger, TripleReader};
use crate::{Diagnostic, ErrorKind, Graph, GraphReader, Inferred, Range};

#[wasm_bindgen]
pub struct RawGraph(#[wasm_bindgen(skip)] pub Graph);

#[wasm_bindgen]
impl RawGraph {
    pub fn create() -> RawGraph {
        Self(Graph::default())
    }

    pub fn read(&mut self, bytes: &[u8], is_string: bool, options: Ts<GraphOptions>) -> Answer<()> {
        self.0 = take(options)?.parse(Text { bytes, is_string })?;
        Ok(())
    }

    /// The commonest call has no struct, since to read one takes as long as reading a few triples.
    #[wasm_bindgen(js_name = readPlainly)]
    pub fn read_plainly(&mut self, bytes: &[u8], is_string: bool, base: Option<String>) -> Answer<()> {
        self.0 = GraphOptions::based_on(base).parse(Text { bytes, is_string })?;
        Ok(())
    }

    pub fn clear(&mut self) {
        self.0 = Graph::default();
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn prefixes(&self) -> Ts<Prefixes> {
        give(&Prefixes(self.0.prefixes().clone()))
    }

    pub fn warnings(&self) -> Vec<Ts<Diagnostic>> {
        give_all(self.0.warnings())
    }

    pub fn triples(&self, pattern: Ts<TriplePattern>) -> Answer<Ts<TripleTable<'static>>> {
        Ok(give(&take(pattern)?.answer(&self.0)))
    }

    pub fn page(&self, start: u32) -> Ts<TripleTable<'static>> {
        give(&TripleTable::page(&self.0, start))
    }

    pub fn locate(&self, call: Ts<LocateCall>) -> Answer<Option<Ts<Range>>> {
        Ok(take(call)?.answer(&self.0).as_ref().map(give))
    }

    pub fn serialize(&self, options: Ts<SerializeOptions>) -> Answer<String> {
        require_full("serialize")?;
        take(options)?.answer(&self.0)
    }

    pub fn infer(&self, options: Ts<InferOptions>) -> Answer<Ts<Inferred>> {
        require_full("inferSchema")?;
        Ok(give(&take(options)?.answer(&self.0)?))
    }
}

#[wasm_bindgen]
pub struct RawStreamReader(GraphReader);

#[wasm_bindgen]
impl RawStreamReader {
    pub fn create(options: Ts<GraphOptions>) -> Answer<RawStreamReader> {
        GraphReader::new(take(options)?.into_options()?).map(Self)
    }

    pub fn push(&mut self, bytes: &[u8], is_string: bool) -> Answer<()> {
        if is_string {
            self.0.push_str(&Text { bytes, is_string }.decode(ErrorKind::Data)?)
        } else {
            self.0.push(bytes)
        }
    }

    pub fn finish(self) -> Answer<RawGraph> {
        self.0.finish().map(RawGraph)
    }
}

#[wasm_bindgen]
pub struct RawQuadReader(TripleReader);

#[wasm_bindgen]
impl RawQuadReader {
    pub fn create(options: Ts<GraphOptions>) -> Answer<RawQuadReader> {
        TripleReader::new(&take(options)?.into_options()?).map(Self)
    }

    pub fn push(&mut self, batch: Ts<QuadBatch>) -> Answer<()> {
        take(batch)?.read_into(&mut self.0)
    }

    pub fn finish(self) -> RawGraph {
        RawGraph(self.0.finish())
    }
}

#[wasm_bindgen]
pub struct RawMerger(Merger);

#[wasm_bindgen]
impl RawMerger {
    pub fn create() -> Answer<RawMerger> {
        require_full("merge")?;
        Ok(Self(Merger::default()))
    }

    pub fn push(&mut self, graph: &RawGraph) -> Answer<()> {
        require_full("merge")?;
        self.0.push(&graph.0, None)
    }

    pub fn finish(self) -> RawGraph {
        RawGraph(self.0.finish())
    }
}

#[cfg(not(feature = "lite"))]
#[wasm_bindgen]
impl RawMerger {
    #[wasm_bindgen(js_name = pushFrom)]
    pub fn push_from(&mut self, graph: &RawGraph, source: &str) -> Answer<()> {
        self.0.push(&graph.0, Some(source))
    }
}

#[wasm_bindgen(js_name = applyRepair)]
pub fn apply_repair(text: &str, call: Ts<ApplyRepairCall>) -> Answer<String> {
    require_full("applyRepair")?;
    take(call)?.answer(text)
}
