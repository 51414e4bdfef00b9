//! A report as tables of numbers, which are quick to parse and which `pkg/src/report.ts` expands.

use hashbrown::HashMap;
use serde::Serialize;

use crate::explain::PathId;
use crate::graph::{TermId, TermRef};
use crate::{Diagnostic, Failure, Printed, Report};

#[derive(Serialize)]
pub(super) struct WireReport<'a> {
    conforms: bool,
    terms: Vec<TermRef<'a>>,
    shapes: Vec<&'a str>,
    /// For each result: its node, its shape, and 1 if it conforms plus 2 if it was asked not to.
    rows: Vec<u32>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [Diagnostic],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    printed: &'a [Printed],
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Why<'a>>,
}

#[derive(Serialize)]
struct Why<'a> {
    failures: &'a [Failure],
    reasons: &'a [String],
    /// For each nonconformant result: its reason, 1 if it is truncated, and how many mentions it has.
    explanations: Vec<u32>,
    /// For each mention: its failure, its first hop counted from 1, and its depth.
    mentions: Vec<u32>,
    /// For each hop: a subject, a predicate, an object, and the next hop counted from 1.
    hops: Vec<u32>,
}

impl<'a> WireReport<'a> {
    pub fn new(report: &'a Report<'a>) -> Self {
        let (mut terms, mut places) = (Vec::new(), vec![0u32; report.nodes.len()]);
        let mut term = |id: TermId| {
            if places[id.index()] == 0 {
                terms.push(report.nodes.term(id));
                places[id.index()] = terms.len() as u32;
            }
            places[id.index()] - 1
        };
        let (mut shapes, mut targets) = (Vec::new(), HashMap::new());
        let mut rows = Vec::with_capacity(3 * report.rows.len());
        for row in &report.rows {
            let shape = *targets.entry(row.question.target).or_insert_with(|| {
                shapes.push(report.schema.label(row.question.target));
                shapes.len() as u32 - 1
            });
            rows.extend([
                term(row.question.node),
                shape,
                u32::from(row.conformant) | u32::from(!row.question.conformant) << 1,
            ]);
        }
        let (tables, from_one) = (&report.tables, |path: Option<PathId>| path.map_or(0, |path| path.0 + 1));
        let why = (!tables.explanations.is_empty()).then(|| Why {
            failures: &tables.failures,
            reasons: &tables.reasons,
            explanations: tables
                .explanations
                .iter()
                .flat_map(|e| [e.reason.0, u32::from(e.truncated), e.mentions.len() as u32])
                .collect(),
            mentions: tables
                .mentions
                .iter()
                .flat_map(|mention| [mention.failure.0, from_one(mention.path), mention.depth])
                .collect(),
            hops: tables
                .paths
                .iter()
                .flat_map(|path| path.first.map(&mut term).into_iter().chain([from_one(path.rest)]))
                .collect(),
        });
        let (warnings, printed) = (report.warnings(), report.printed());
        Self { conforms: report.conforms(), terms, shapes, rows, warnings, printed, why }
    }
}
