//! Schemas, what reads them, and the questions that they answer.

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use super::graph::RawGraph;
use super::{give, give_all, take};
use crate::edition::require_full;
use crate::ffi::Answer;
use crate::ffi::questions::{
    ChecklistCall, Context, CoverageCall, Dispatch, RepairsCall, TraceCall, TypingCall, ValidateCall,
};
use crate::ffi::report::ReportTables;
use crate::ffi::schema::{ConvertCall, Import, Outline, SchemaNotes, SchemaOptions, locate_shape};
use crate::ffi::tools::{ContainmentCall, DecodeOptions, OclOptions, SparqlCall};
use crate::ffi::values::Text;
use crate::schema::Loader;
use crate::{
    ActionCall, ChecklistEntry, Comparison, Containment, Coverage, OclTranslation, Range, Repair, Schema,
    ShapeClass, Summary, Trace, Typing,
};

#[wasm_bindgen]
pub struct RawLoader(Loader);

#[wasm_bindgen]
impl RawLoader {
    pub fn create(bytes: &[u8], is_string: bool, options: Ts<SchemaOptions>) -> Answer<RawLoader> {
        take(options)?.load(Text { bytes, is_string }).map(Self)
    }

    pub fn wanted(&self) -> Option<String> {
        self.0.wanted().map(str::to_owned)
    }

    pub fn supply(&mut self, import: Ts<Import>) -> Answer<()> {
        take(import)?.supply_to(&mut self.0)
    }

    /// Notes that the wanted import has no text.
    pub fn refuse(&mut self, reason: Option<String>) {
        self.0.refuse(reason.as_deref());
    }

    pub fn finish(self) -> Answer<RawSchema> {
        self.0.finish().map(RawSchema)
    }
}

#[wasm_bindgen]
pub struct RawSchema(#[wasm_bindgen(skip)] pub Schema);

/// `handler` takes an extension's IRI and an [`ActionCall`], and returns whether the action succeeds.
pub(super) fn dispatch_to(handler: Option<Function>) -> impl Fn(&str, &ActionCall<'_>) -> bool {
    move |extension, call| {
        let run = |handler: &Function| {
            handler.call2(&JsValue::NULL, &extension.into(), &give::<_, ActionCall<'_>>(call).into()).ok()
        };
        handler.as_ref().and_then(run).is_some_and(|outcome| outcome.is_truthy())
    }
}

impl RawSchema {
    pub(super) fn about<'a>(&'a self, graph: &'a RawGraph, dispatch: Dispatch<'a>) -> Context<'a> {
        Context { schema: &self.0, graph: &graph.0, dispatch }
    }
}

#[wasm_bindgen]
impl RawSchema {
    pub fn notes(&self) -> Ts<SchemaNotes<'static>> {
        give(&SchemaNotes::of(&self.0))
    }

    pub fn outline(&self) -> Answer<Ts<Outline<'static>>> {
        require_full("outline")?;
        Ok(give(&Outline::of(&self.0)))
    }

    pub fn locate(&self, label: &str) -> Answer<Ts<Range>> {
        Ok(give(&locate_shape(&self.0, label)?))
    }

    pub fn validate(
        &self,
        graph: &RawGraph,
        call: Ts<ValidateCall>,
        handler: Option<Function>,
    ) -> Answer<Ts<ReportTables<'static>>> {
        Ok(give(&ReportTables::new(&take(call)?.answer(self.about(graph, &dispatch_to(handler)))?)))
    }

    /// The commonest call has no struct, since to read one takes as long as validating a small document.
    #[wasm_bindgen(js_name = validatePlainly)]
    pub fn validate_plainly(
        &self,
        graph: &RawGraph,
        map: Option<String>,
    ) -> Answer<Ts<ReportTables<'static>>> {
        Ok(give(&ReportTables::new(&self.0.validate(&graph.0, map.as_deref(), &Default::default())?)))
    }

    pub fn summarize(
        &self,
        graph: &RawGraph,
        call: Ts<ValidateCall>,
        handler: Option<Function>,
    ) -> Answer<Ts<Summary>> {
        require_full("summarize")?;
        Ok(give(&take(call)?.summary(self.about(graph, &dispatch_to(handler)))?))
    }

    pub fn typing(
        &self,
        graph: &RawGraph,
        call: Ts<TypingCall>,
        handler: Option<Function>,
    ) -> Answer<Ts<Typing<'static>>> {
        require_full("typing")?;
        Ok(give(&take(call)?.answer(self.about(graph, &dispatch_to(handler)))?))
    }

    pub fn trace(
        &self,
        graph: &RawGraph,
        call: Ts<TraceCall>,
        handler: Option<Function>,
    ) -> Answer<Ts<Trace>> {
        require_full("trace")?;
        Ok(give(&take(call)?.answer(self.about(graph, &dispatch_to(handler)))?))
    }

    pub fn repairs(
        &self,
        graph: &RawGraph,
        call: Ts<RepairsCall>,
        handler: Option<Function>,
    ) -> Answer<Vec<Ts<Repair>>> {
        require_full("repairs")?;
        Ok(give_all(&take(call)?.answer(self.about(graph, &dispatch_to(handler)))?))
    }

    pub fn checklist(
        &self,
        graph: &RawGraph,
        call: Ts<ChecklistCall>,
        handler: Option<Function>,
    ) -> Answer<Vec<Ts<ChecklistEntry>>> {
        require_full("checklist")?;
        Ok(give_all(&take(call)?.answer(self.about(graph, &dispatch_to(handler)))?))
    }

    pub fn coverage(
        &self,
        graph: &RawGraph,
        call: Ts<CoverageCall>,
        handler: Option<Function>,
    ) -> Answer<Ts<Coverage>> {
        require_full("coverage")?;
        Ok(give(&take(call)?.answer(self.about(graph, &dispatch_to(handler)))?))
    }

    pub fn containment(&self, other: &RawSchema, call: Ts<ContainmentCall>) -> Answer<Ts<Containment>> {
        require_full("containedIn")?;
        Ok(give(&take(call)?.answer(&self.0, &other.0)?))
    }

    pub fn compare(&self, newer: &RawSchema) -> Answer<Ts<Comparison>> {
        require_full("compare")?;
        Ok(give(&self.0.compare(&newer.0)))
    }

    pub fn classes(&self) -> Answer<Vec<Ts<ShapeClass>>> {
        require_full("classes")?;
        Ok(give_all(&self.0.classes()))
    }

    pub fn sparql(&self, call: Ts<SparqlCall>) -> Answer<String> {
        require_full("toSparql")?;
        take(call)?.answer(&self.0)
    }
}

#[wasm_bindgen]
pub fn convert(bytes: &[u8], is_string: bool, call: Ts<ConvertCall>) -> Answer<String> {
    require_full("convertSchema")?;
    take(call)?.answer(Text { bytes, is_string })
}

#[wasm_bindgen]
pub fn ocl(bytes: &[u8], is_string: bool, options: Ts<OclOptions>) -> Answer<Ts<OclTranslation>> {
    require_full("fromOcl")?;
    Ok(give(&take(options)?.answer(Text { bytes, is_string })?))
}

#[wasm_bindgen]
pub fn decode(bytes: &[u8], options: Ts<DecodeOptions>) -> Answer<String> {
    require_full("decodeText")?;
    Ok(take(options)?.answer(bytes)?.into_owned())
}
