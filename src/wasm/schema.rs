//! Reading schemas, and asking questions of them.

use js_sys::Function;
use serde::Serialize;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use super::graph::RawGraph;
use super::wire::WireReport;
use super::{Answer, Request, json, text_of};

use crate::schema::Loader;

use crate::text::Json;

use crate::{
    ActionCall, Diagnostic, Dialect, Error, ErrorKind, Root, Schema, SchemaFormat, SchemaOptions,
    TraceOptions, TypingMode, ValidateOptions,
};

const FORMATS: &[(&str, SchemaFormat)] =
    &[("shexc", SchemaFormat::ShExC), ("shexj", SchemaFormat::ShExJ), ("shexr", SchemaFormat::ShExR)];
const DIALECTS: &[(&str, Dialect)] = &[("shex2", Dialect::Shex2), ("2014", Dialect::Papers2014)];

fn schema_options(request: &Request) -> SchemaOptions {
    let mut options = SchemaOptions::default().with_closed(request.flag("closed") == Some(true));
    options = request.text("base").into_iter().fold(options, SchemaOptions::with_base);
    options = request.text("externals").into_iter().fold(options, SchemaOptions::with_externals);
    options = request.choice("format", FORMATS).into_iter().fold(options, SchemaOptions::with_format);
    options = request.choice("dialect", DIALECTS).into_iter().fold(options, SchemaOptions::with_dialect);
    request.pairs("prefixes").fold(options, |options, (name, iri)| options.with_prefix(name, iri))
}

/// `handle` is called with an extension's IRI and an [`ActionCall`], for each of the request's `extensions`.
fn validate_options<'a>(request: &'a Request, handle: &'a Option<Function>) -> ValidateOptions<'a> {
    let options = ValidateOptions::default().with_explain(request.flag("explain") != Some(false));
    let options = request.count("maxWork").into_iter().fold(options, ValidateOptions::with_max_work);
    let Some(handle) = handle else { return options };
    request.list("extensions").iter().filter_map(|iri| iri.as_str()).fold(options, |options, iri| {
        options.with_action(iri, move |call: &ActionCall<'_>| {
            let call = JsValue::from(json(call).unwrap_or_default());
            handle
                .call2(&JsValue::NULL, &iri.into(), &call)
                .is_ok_and(|outcome| outcome.as_bool() == Some(true))
        })
    })
}

fn trace_options(request: &Request) -> TraceOptions {
    let size = |count| usize::try_from(count).unwrap_or(usize::MAX);
    let mut options =
        TraceOptions::default().with_order(request.list("order").iter().filter_map(Json::as_u64).map(size));
    if let Some(steps) = request.count("maxSteps") {
        options = options.with_max_steps(size(steps));
    }
    if let Some(steps) = request.count("maxBacktracking") {
        options = options.with_max_backtracking(steps);
    }
    if let Some(number) = request.count("expression") {
        options = options.with_expression(number);
    }
    options
}

/// The text of a file that is part of a schema.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Answer {
    text_of(bytes, false, ErrorKind::Schema).map(String::from)
}

#[wasm_bindgen]
pub fn convert(bytes: &[u8], is_string: bool, request: &str) -> Answer {
    let request = Request::new(request)?;
    let to = request.choice("to", FORMATS).unwrap_or(SchemaFormat::ShExC);
    Schema::convert(&text_of(bytes, is_string, ErrorKind::Schema)?, &schema_options(&request), to)
}

#[wasm_bindgen]
pub struct RawLoader(Loader);

#[wasm_bindgen]
impl RawLoader {
    pub fn create(bytes: &[u8], is_string: bool, request: &str) -> Answer<RawLoader> {
        Loader::new(&text_of(bytes, is_string, ErrorKind::Schema)?, &schema_options(&Request::new(request)?))
            .map(Self)
    }

    pub fn wanted(&self) -> Option<String> {
        self.0.wanted().map(str::to_owned)
    }

    pub fn supply(&mut self, bytes: &[u8], is_string: bool, base: Option<String>) -> Answer<()> {
        match text_of(bytes, is_string, ErrorKind::Schema) {
            Ok(text) => self.0.supply(&text, base.as_deref()),
            Err(error) => self.0.refuse(Some(&error.to_string())),
        }
    }

    /// Gives the error for an import that has no text.
    pub fn refuse(&mut self, reason: Option<String>) -> Answer<()> {
        self.0.refuse(reason.as_deref())
    }

    pub fn finish(self) -> Answer<RawSchema> {
        self.0.finish().map(RawSchema)
    }
}

#[wasm_bindgen]
pub struct RawSchema(#[wasm_bindgen(skip)] pub Schema);

#[derive(Serialize)]
struct Outline<'a> {
    start: bool,
    prefixes: &'a std::collections::BTreeMap<String, String>,
    predicates: Vec<&'a str>,
}

#[wasm_bindgen]
impl RawSchema {
    pub fn summary(&self) -> Answer {
        json(&(self.0.shapes().collect::<Vec<_>>(), self.0.warnings() as &[Diagnostic]))
    }

    pub fn outline(&self) -> Answer {
        json(&Outline {
            start: self.0.start.is_some(),
            prefixes: &self.0.names.prefixes,
            predicates: self.0.predicate_iris(),
        })
    }

    pub fn locate(&self, label: &str) -> Answer {
        let (schema, target) = (&self.0, self.0.target(label, ErrorKind::Usage)?);
        json(&schema.range(target.decl.map_or(schema[target.expr].site, |decl| schema[decl].site)))
    }

    pub fn validate(
        &self,
        graph: &RawGraph,
        map: Option<String>,
        request: &str,
        handle: Option<Function>,
    ) -> Answer {
        let request = Request::new(request)?;
        json(&WireReport::new(&self.0.validate(
            &graph.0,
            map.as_deref(),
            &validate_options(&request, &handle),
        )?))
    }

    /// The other questions that take a graph and the options of a validation.
    pub fn ask(&self, graph: &RawGraph, request: &str, handle: Option<Function>) -> Answer {
        let (schema, graph, request) = (&self.0, &graph.0, Request::new(request)?);
        let options = validate_options(&request, &handle);
        let (node, shape) = (|| request.term("node"), || request.required("shape"));
        match request.required("question")? {
            "typing" => {
                let mode =
                    request.choice("mode", &[("single", TypingMode::Single)]).unwrap_or(TypingMode::Multi);
                json(&schema.typing(graph, mode, &options)?)
            }
            "trace" => json(&schema.trace(graph, &node()?, shape()?, &trace_options(&request), &options)?),
            "checklist" => json(&schema.checklist(graph, &node()?, shape()?, &options)?),
            "repairs" => json(&schema.repairs(graph, &node()?, shape()?, &options)?),
            "coverage" => {
                let roots: Vec<Root> = request.list("roots").iter().map(root).collect();
                json(&schema.coverage(graph, &roots, &options)?)
            }
            other => Err(Error::usage("bad-argument", format!("there is no question `{other}`"))),
        }
    }
}

fn root(json: &Json) -> Root {
    let shape = json.get("shape").and_then(Json::as_str).unwrap_or_default().to_owned();
    let count = |key| json.get(key).and_then(Json::as_u64);
    Root { shape, min: count("min").unwrap_or(0), max: count("max") }
}
