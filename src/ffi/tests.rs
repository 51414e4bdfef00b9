//! The calls, made and answered in JSON in place of JavaScript's values.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::Answer;
use super::graph::*;
use super::names::{NameCall, Namer};
use super::questions::*;
use super::report::ReportTables;
use super::schema::*;
use super::values::Text;
use crate::graph::TripleReader;
use crate::{ErrorKind, Graph, Schema};

fn call<T: DeserializeOwned>(value: Value) -> T {
    serde_json::from_value(value).unwrap()
}

fn answer(value: impl Serialize) -> Value {
    serde_json::to_value(value).unwrap()
}

/// The numbers of a table that has gone through JSON.
fn numbers(table: &Value) -> Vec<u32> {
    call::<Vec<u8>>(table.clone()).as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)).collect()
}

fn text(text: &str) -> Text<'_> {
    Text { bytes: text.as_bytes(), is_string: true }
}

fn example() -> (Schema, Graph) {
    let options = || json!({"base": "http://e/", "prefixes": {"": "http://e/"}});
    let loader = call::<SchemaOptions>(options()).load(text("start = @:S :S { :p [1] %:x% }")).unwrap();
    (loader.finish().unwrap(), call::<GraphOptions>(options()).parse(text(":a :p 1 . :b :p 2 .")).unwrap())
}

#[test]
fn a_shape_map_is_a_text_a_list_or_nothing() {
    let (schema, graph) = example();
    let context = Context { schema: &schema, graph: &graph, dispatch: &|_, _| true };
    let list = json!([{"node": "a", "shape": "START"}, {"node": "http://e/b", "shape": "START"}]);
    for map in [json!({}), json!({"text": ":a@START, :b@START"}), json!({"list": list})] {
        let tables = answer(ReportTables::new(&call::<ValidateCall>(map).answer(context).unwrap()));
        assert_eq!(tables["terms"], json!(["http://e/a\nhttp://e/b\nSTART"]));
        assert_eq!(tables["results"], "71");
        assert_eq!(tables["why"]["failures"][0]["code"], "value");
    }
    let unknown =
        call::<ValidateCall>(json!({"list": [{"node": "a", "shape": "T"}]})).answer(context).unwrap_err();
    assert_eq!((unknown.kind, &unknown.diagnostics[0].range), (ErrorKind::Map, &None));
}

#[test]
fn only_the_named_extensions_are_dispatched() {
    let (schema, graph) = example();
    let context = Context { schema: &schema, graph: &graph, dispatch: &|_, _| false };
    for (extensions, conforms) in [(json!(["http://e/x"]), false), (json!(["http://e/y"]), true)] {
        let validate = call::<ValidateCall>(json!({"text": ":a@:S", "matching": {"extensions": extensions}}));
        assert_eq!(validate.answer(context).unwrap().conforms(), conforms);
    }
}

#[test]
fn each_question_has_its_answer() {
    let (schema, graph) = example();
    let context = Context { schema: &schema, graph: &graph, dispatch: &|_, _| true };
    let asked = || json!({"node": "b", "shape": "S", "roots": [{"shape": "S"}], "options": {"maxSteps": 0}, "matching": {}});
    for (found, pointer, expected) in [
        (answer(call::<TypingCall>(asked()).answer(context)), "/Ok/complete", json!(false)),
        (answer(call::<TraceCall>(asked()).answer(context)), "/Ok/truncated", json!(true)),
        (answer(call::<RepairsCall>(asked()).answer(context)), "/Ok/0/add/0/object/value", json!("1")),
        (answer(call::<ChecklistCall>(asked()).answer(context)), "/Ok/0/state", json!("FAIL")),
        (answer(call::<CoverageCall>(asked()).answer(context)), "/Ok/unaccounted", json!(["http://e/b"])),
        (answer(Answer::Ok(schema.compare(&schema))), "/Ok/shapes/0/change", json!("unchanged")),
        (answer(Outline::of(&schema)), "/predicates", json!(["http://e/p"])),
        (answer(locate_shape(&schema, "T")), "/Err/kind", json!("usage")),
    ] {
        assert_eq!(found.pointer(pointer), Some(&expected), "{found}");
    }
}

#[test]
fn terms_come_back_as_they_went_in() {
    let terms = json!([
        "_:s",
        "e:p",
        {"value": "<<( _:s <e:p> \"x\"@ar--rtl )>>",
         "triple": {"subject": "_:s", "predicate": "e:p", "object": {"value": "x", "language": "ar", "direction": "rtl"}}},
    ]);
    let mut reader = TripleReader::new(&Default::default()).unwrap();
    call::<QuadBatch>(json!({"terms": terms})).read_into(&mut reader).unwrap();
    let not_rdf =
        call::<QuadBatch>(json!({"terms": ["e:s", "_:p", "e:o"]})).read_into(&mut reader).unwrap_err();
    assert!(not_rdf.to_string().starts_with("quad 2 is not RDF"));
    assert_eq!(answer(TripleTable::page(&reader.finish(), 0))["terms"], terms);
}

#[test]
fn pages_hold_each_triple_once() {
    let data: String = (0..5000).map(|i| format!("<s{i}> <p> 1, 2 .")).collect();
    let graph = Graph::parse(&data, &Default::default()).unwrap();
    let page = |start: u64| answer(TripleTable::page(&graph, start as u32));
    let pages = std::iter::successors(Some(page(0)), |last| last["next"].as_u64().map(page));
    assert_eq!(Vec::from_iter(pages.map(|page| numbers(&page["rows"]).len() / 3)), [4096, 4096, 1808]);
}

#[test]
fn terms_take_the_names_of_the_data_and_shapes_those_of_the_schema() {
    let schema = Schema::parse("BASE <s:/> PREFIX x: <e:> PREFIX y: <f:>", &Default::default()).unwrap();
    let graph = Graph::parse("PREFIX x: <g:>", &Default::default()).unwrap();
    let mut namer = Namer::new(call(json!({})));
    namer.add_graph(&graph);
    namer.add_schema(&schema);
    namer.finish();
    for (asked, name) in [
        (json!({"term": "g:a"}), "x:a"),
        (json!({"term": "f:a"}), "y:a"),
        (json!({"term": {"value": "x", "type": "http://www.w3.org/2001/XMLSchema#date"}}), "\"x\"^^xsd:date"),
        (json!({"shape": "e:a"}), "x:a"),
        (json!({"shape": "s:/S"}), "<S>"),
    ] {
        assert_eq!(namer.name(&Graph::default(), &call::<NameCall>(asked)), name);
    }
    assert_eq!(["x:a", "<S>", "START"].map(|name| namer.label(name)), ["e:a", "s:/S", "START"]);
}
