//! The tools on real schemas and data. `--nocapture` shows the figures.

use std::path::{Path, PathBuf};

use super::infer::assert_sound;
use crate::graph::Term;
use crate::graph::vocabulary::{XSD_INTEGER, XSD_STRING};
use crate::syntax::ast::{ShapeExpr, ShapeExprKind, TripleExpr, TripleExprKind, Value};
use crate::syntax::{self, Cardinality, ReadOptions, shexc};
use crate::testing::shared;
use crate::text::SourceText;
use crate::{Change, Graph, GraphOptions, Schema, SchemaOptions, Verdict};

const BASE: &str = "http://example.org/base/";

fn turtle_files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { turtle_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "ttl")).collect()
}

/// The name and the text of each schema that other validators load.
fn real_schemas() -> Option<Vec<(String, String)>> {
    let folder = shared("real-world")?;
    let read = |file: &str| std::fs::read_to_string(folder.join(file)).unwrap();
    let entries: Vec<serde_json::Value> = serde_json::from_str(&read("schemas.json")).unwrap();
    let files =
        entries.iter().filter(|entry| entry["peers"] == "loads").map(|entry| entry["file"].as_str().unwrap());
    let schemas = Vec::from_iter(files.map(|file| (file.to_owned(), read(file))));
    assert!(schemas.len() >= 141, "only {} schemas", schemas.len());
    Some(schemas)
}

fn load(text: &str) -> Schema {
    Schema::parse(text, &SchemaOptions::default().with_base(BASE)).unwrap()
}

#[test]
fn drafts_of_real_data_are_sound() {
    let (Some(real), Some(fhir)) = (shared("real-world"), shared("fhir")) else { return };
    let files = [turtle_files(&real), turtle_files(&fhir)].concat();
    assert!(files.len() > 211, "only {} files", files.len());
    for file in &files {
        let graph =
            Graph::parse_bytes(&std::fs::read(file).unwrap(), &GraphOptions::default().with_base(BASE));
        assert_sound(
            &graph.unwrap_or_else(|error| panic!("{}: {error}", file.display())),
            &file.to_string_lossy(),
        );
    }
}

#[test]
fn real_schemas_contain_themselves() {
    let Some(schemas) = real_schemas() else { return };
    for (file, text) in schemas {
        let schema = load(&text);
        let comparison = schema.compare(&load(&text));
        assert!(comparison.shapes.len() >= schema.shapes().count(), "{file}");
        assert!(comparison.shapes.iter().all(|shape| shape.change == Change::Unchanged), "{file}");
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    Cardinality,
    Datatype,
    ValueSet,
}

/// Counts the parts of one kind, and changes the one with the number `chosen`.
struct Mutation {
    part: Part,
    chosen: Option<usize>,
    count: usize,
}

impl Mutation {
    fn is_next(&mut self, part: Part) -> bool {
        self.count += usize::from(part == self.part);
        part == self.part && self.chosen == Some(self.count - 1)
    }

    fn shape_expr(&mut self, expr: &mut ShapeExpr) {
        match &mut expr.kind {
            ShapeExprKind::Or(members) | ShapeExprKind::And(members) => {
                members.iter_mut().for_each(|member| self.shape_expr(member))
            }
            ShapeExprKind::Not(operand) => self.shape_expr(operand),
            ShapeExprKind::Shape(shape) => shape.expr.iter_mut().for_each(|body| self.triple_expr(body)),
            ShapeExprKind::Node(node) => {
                if let Some(datatype) = node.datatype.as_mut().filter(|_| self.is_next(Part::Datatype)) {
                    *datatype = if datatype == XSD_STRING { XSD_INTEGER } else { XSD_STRING }.to_owned();
                    node.facets.clear();
                }
                if let Some(values) = node.values.as_mut().filter(|_| self.is_next(Part::ValueSet)) {
                    if values.len() > 1 {
                        drop(values.pop())
                    } else {
                        values.push(Value::Term(Term::node("urn:example:added")))
                    }
                }
            }
            ShapeExprKind::Ref(_) => {}
        }
    }

    fn triple_expr(&mut self, expr: &mut TripleExpr) {
        if self.is_next(Part::Cardinality) {
            let usual = [Cardinality::ONE, Cardinality::OPTIONAL, Cardinality::STAR, Cardinality::PLUS];
            let others: Vec<_> = usual.into_iter().filter(|&other| other != expr.cardinality).collect();
            expr.cardinality = others[self.count % others.len()];
        }
        match &mut expr.kind {
            TripleExprKind::EachOf(members) | TripleExprKind::OneOf(members) => {
                members.iter_mut().for_each(|member| self.triple_expr(member))
            }
            TripleExprKind::Constraint { value, .. } => {
                value.iter_mut().for_each(|value| self.shape_expr(value))
            }
            TripleExprKind::Include(_) => {}
        }
    }
}

#[test]
fn nine_in_ten_changes_to_real_schemas_are_decided() {
    let Some(schemas) = real_schemas() else { return };
    let (mut mutants, mut whole, mut asked, mut decided) = (0, 0, 0, 0);
    let seed: usize = std::env::var("DSHEX_SEED").map_or(1, |seed| seed.parse().unwrap());
    for (index, (file, text)) in schemas.into_iter().enumerate() {
        let mut options = ReadOptions::default();
        options.names.set_base(BASE).unwrap();
        let (document, _) = syntax::read(&SourceText::new(&text, None), &options).unwrap();
        let mutate = |part, chosen| {
            let (mut document, mut mutation) = (document.clone(), Mutation { part, chosen, count: 0 });
            document
                .declarations
                .iter_mut()
                .flat_map(|declaration| &mut declaration.expr)
                .for_each(|expr| mutation.shape_expr(expr));
            (document, mutation.count)
        };
        let original = load(&text);
        for part in [Part::Cardinality, Part::Datatype, Part::ValueSet] {
            let Some(chosen) = ((index + 1) * 7919 * seed).checked_rem(mutate(part, None).1) else {
                continue;
            };
            let shapes = original.compare(&load(&shexc::write(&mutate(part, Some(chosen)).0))).shapes;
            // The shapes that the change leaves alone would flatter the figure.
            let affected = shapes.iter().filter(|shape| shape.change != Change::Unchanged);
            let answers: Vec<_> = affected
                .flat_map(|shape| {
                    shape.backward.iter().chain(&shape.forward).map(move |answer| (shape, answer))
                })
                .collect();
            let unknown: Vec<_> =
                answers.iter().filter(|(_, answer)| answer.verdict == Verdict::Unknown).collect();
            if let Some((shape, answer)) = unknown.first() {
                println!(
                    "{file}, {part:?} {chosen}: {} unknown, as {}: {}",
                    unknown.len(),
                    shape.name,
                    answer.reason
                );
            }
            (mutants, whole) = (mutants + 1, whole + usize::from(unknown.is_empty()));
            (asked, decided) = (asked + answers.len(), decided + answers.len() - unknown.len());
        }
    }
    println!(
        "{whole} of {mutants} changes decided for every shape; {decided} of {asked} containments of affected shapes"
    );
    assert!(mutants >= 200 && asked >= mutants);
    assert!(10 * whole >= 9 * mutants && 10 * decided >= 9 * asked);
}

#[test]
fn a_change_that_all_of_fhir_reaches_is_decided() {
    let Some(folder) = shared("fhir") else { return };
    let text = std::fs::read_to_string(folder.join("fhir.shex")).unwrap();
    let required = text.replacen("fhir:name @<String>?;", "fhir:name @<String>;", 1);
    let shapes = load(&text).compare(&load(&required)).shapes;
    let count = |change| shapes.iter().filter(|shape| shape.change == change).count();
    let counts = [Change::Unchanged, Change::Narrower, Change::Unknown].map(count);
    assert_eq!(counts, [224, 1218, 0]);
}
