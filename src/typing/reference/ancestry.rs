//! What a shape inherits: the reading of each of its ancestors.

use std::collections::BTreeMap;

use crate::syntax::ast::{Declaration, Document, Shape, ShapeExpr, ShapeExprKind};

/// What a declaration hands down, once a branch of its choices is taken.
#[derive(Clone, Default)]
pub(super) struct Reading<'a> {
    pub main: Option<&'a Shape>,
    parents: Vec<&'a str>,
    pub conjuncts: Vec<&'a ShapeExpr>,
}

/// A reading for each ancestor of a shape.
pub(super) type Ancestry<'a> = BTreeMap<&'a str, Reading<'a>>;

pub(super) fn ancestries<'a>(document: &'a Document, shape: &'a Shape) -> Vec<Ancestry<'a>> {
    completions(document, Ancestry::new(), &parents(shape))
}

/// Every way to add a reading of each of `labels`, and of their ancestors, to `known`.
fn completions<'a>(document: &'a Document, known: Ancestry<'a>, labels: &[&'a str]) -> Vec<Ancestry<'a>> {
    let Some(&label) = labels.iter().find(|&label| !known.contains_key(label)) else {
        return vec![known];
    };
    let continued = |reading: Reading<'a>| {
        let labels = [labels, &reading.parents].concat();
        completions(document, known.clone().into_iter().chain([(label, reading)]).collect(), &labels)
    };
    readings(definition(document, label)).into_iter().flat_map(continued).collect()
}

pub(super) fn definition<'a>(document: &'a Document, label: &str) -> &'a ShapeExpr {
    let is_it = |declaration: &&Declaration| declaration.label.text == label;
    document.declarations.iter().find(is_it).unwrap().expr.as_ref().unwrap()
}

/// Whether `label` is `ancestor`, or a chain of EXTENDS leads there.
pub(super) fn descends(document: &Document, label: &str, ancestor: &str) -> bool {
    let extends_it = |conjunct: &&ShapeExpr| match &conjunct.kind {
        ShapeExprKind::Shape(shape) => {
            shape.extends.iter().any(|parent| descends(document, &parent.text, ancestor))
        }
        _ => false,
    };
    label == ancestor || conjuncts(definition(document, label)).iter().any(extends_it)
}

/// Random schemas have the main shape, or the choice or reference in its place, before any other shape.
fn readings(expr: &ShapeExpr) -> Vec<Reading<'_>> {
    let mut others = conjuncts(expr);
    let is_main =
        |conjunct: &&ShapeExpr| !matches!(conjunct.kind, ShapeExprKind::Node(_) | ShapeExprKind::Not(_));
    let main = others.iter().position(is_main).map(|index| &others.remove(index).kind);
    let mut found = match main {
        Some(ShapeExprKind::Shape(shape)) => {
            vec![Reading { main: Some(shape), parents: parents(shape), ..Reading::default() }]
        }
        Some(ShapeExprKind::Ref(label)) => vec![Reading { parents: vec![label], ..Reading::default() }],
        Some(ShapeExprKind::Or(branches)) => branches.iter().flat_map(readings).collect(),
        _ => vec![Reading::default()],
    };
    found.iter_mut().for_each(|reading| reading.conjuncts.extend(&others));
    found
}

fn conjuncts(expr: &ShapeExpr) -> Vec<&ShapeExpr> {
    match &expr.kind {
        ShapeExprKind::And(members) => members.iter().flat_map(conjuncts).collect(),
        _ => vec![expr],
    }
}

fn parents(shape: &Shape) -> Vec<&str> {
    shape.extends.iter().map(|parent| parent.text.as_str()).collect()
}

pub(super) fn inherits(ancestry: &Ancestry<'_>, label: &str, from: &str) -> bool {
    label == from || ancestry[label].parents.iter().any(|parent| inherits(ancestry, parent, from))
}
