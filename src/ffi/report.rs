//! A report as tables of numbers, in which results share their causes. `pkg/src/report.ts` expands them.

use hashbrown::HashMap;
use serde::Serialize;

use super::values::Numbers;
use crate::explain::PathId;
use crate::graph::{TermId, TermRef};
use crate::typing::Nodes;
use crate::{Diagnostic, Failure, Printed, Report};

/// The answers to a shape map.
#[derive(Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct ReportTables<'a> {
    /// Whether each association got the verdict that it expected.
    conforms: bool,
    /// Signs that the map does not ask what was meant, such as a pattern that selects nothing.
    warnings: &'a [Diagnostic],
    /// The output of the built-in Test extension, if there was any.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[cfg_attr(feature = "package", tsify(optional))]
    printed: &'a [Printed],
    #[cfg_attr(feature = "package", tsify(type = "Term[]"))]
    terms: Vec<TermRef<'a>>,
    shapes: Vec<&'a str>,
    /// For each result: its node, its shape, 1 if it conforms, and 1 if it was asked to.
    results: Numbers,
    /// Present if a result is explained.
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<ExplanationTables<'a>>,
}

/// Why the nonconformant results are so. A path is counted from 1, and 0 is none.
#[derive(Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
struct ExplanationTables<'a> {
    failures: &'a [Failure],
    reasons: &'a [String],
    /// For each nonconformant result: its reason, 1 if it is truncated, and how many mentions it has.
    explanations: Numbers,
    /// For each mention of a failure by a result: the failure, the path to it, and the length of that.
    mentions: Numbers,
    /// For each path: the subject, predicate and object of its first triple, and the rest of it.
    paths: Numbers,
}

/// The terms that the tables refer to, each once.
struct TermList<'a> {
    nodes: &'a Nodes<'a>,
    terms: Vec<TermRef<'a>>,
    /// For each id, its place in `terms` counted from 1.
    places: Vec<u32>,
}

impl TermList<'_> {
    fn place(&mut self, id: TermId) -> u32 {
        if self.places[id.index()] == 0 {
            self.terms.push(self.nodes.term(id));
            self.places[id.index()] = self.terms.len() as u32;
        }
        self.places[id.index()] - 1
    }
}

impl<'a> ReportTables<'a> {
    pub fn new(report: &'a Report<'a>) -> Self {
        let mut terms =
            TermList { nodes: &report.nodes, terms: Vec::new(), places: vec![0; report.nodes.len()] };
        let (mut shapes, mut targets, mut results) = (Vec::new(), HashMap::new(), Numbers::default());
        for row in &report.rows {
            let shape = *targets.entry(row.question.target).or_insert_with(|| {
                shapes.push(report.schema.label(row.question.target));
                shapes.len() as u32 - 1
            });
            results.push([
                terms.place(row.question.node),
                shape,
                row.conformant.into(),
                row.question.conformant.into(),
            ]);
        }
        let why =
            (!report.tables.explanations.is_empty()).then(|| ExplanationTables::new(report, &mut terms));
        let (warnings, printed) = (report.warnings(), report.printed());
        Self { conforms: report.conforms(), warnings, printed, terms: terms.terms, shapes, results, why }
    }
}

impl<'a> ExplanationTables<'a> {
    fn new(report: &'a Report<'a>, terms: &mut TermList<'a>) -> Self {
        let (tables, from_one) = (&report.tables, |path: Option<PathId>| path.map_or(0, |path| path.0 + 1));
        let [mut explanations, mut mentions, mut paths]: [Numbers; 3] = Default::default();
        for explanation in &tables.explanations {
            explanations.push([
                explanation.reason.0,
                explanation.truncated.into(),
                explanation.mentions.len() as u32,
            ]);
        }
        for mention in &tables.mentions {
            mentions.push([mention.failure.0, from_one(mention.path), mention.depth]);
        }
        for path in &tables.paths {
            let [subject, predicate, object] = path.first.map(|id| terms.place(id));
            paths.push([subject, predicate, object, from_one(path.rest)]);
        }
        Self { failures: &tables.failures, reasons: &tables.reasons, explanations, mentions, paths }
    }
}
