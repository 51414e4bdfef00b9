//! A report as tables of numbers, in which results share their causes. `pkg/src/report.ts` expands them.

use serde::Serialize;

use super::values::Numbers;
use crate::explain::PathId;
use crate::graph::{TermId, TermRef};
use crate::validate::Row;
use crate::{Diagnostic, Failure, Printed, Report};

/// The answers to a shape map.
#[derive(Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct ReportTables<'a> {
    /// Whether each association got the verdict that it expected.
    conforms: bool,
    /// Signs that the map does not ask what was meant, such as a pattern that selects nothing.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[cfg_attr(feature = "package", tsify(optional))]
    warnings: &'a [Diagnostic],
    /// The output of the built-in Test extension, if there was any.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[cfg_attr(feature = "package", tsify(optional))]
    printed: &'a [Printed],
    /// The results' nodes in their order, the label of each run of results that have one shape, and then the other
    /// terms that the tables refer to. A string has several, a line each.
    #[cfg_attr(feature = "package", tsify(type = "(string | [Term])[]"))]
    terms: Vec<Terms<'a>>,
    /// A digit for each result: 4 if it begins a run, plus 2 if it conforms, plus 1 if it was asked to.
    results: String,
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

/// To make a string in JavaScript costs many times what it does to cut one out of another.
#[derive(Serialize)]
#[serde(untagged)]
enum Terms<'a> {
    Lines(String),
    One([TermRef<'a>; 1]),
}

#[derive(Default)]
struct TermList<'a> {
    runs: Vec<Terms<'a>>,
    len: u32,
}

impl<'a> TermList<'a> {
    /// Gives the term's place.
    fn push(&mut self, term: TermRef<'a>) -> u32 {
        /// A line may keep its whole string from the garbage collector.
        const LONGEST: usize = 1 << 16;
        let mark = if matches!(term, TermRef::Blank(_)) { "_:" } else { "" };
        match (term, self.runs.last_mut()) {
            (TermRef::Iri(text) | TermRef::Blank(text), last)
                if memchr::memchr(b'\n', text.as_bytes()).is_none() =>
            {
                match last {
                    Some(Terms::Lines(lines)) if lines.len() < LONGEST => {
                        lines.push('\n');
                        lines.push_str(mark);
                        lines.push_str(text);
                    }
                    _ => self.runs.push(Terms::Lines([mark, text].concat())),
                }
            }
            _ => self.runs.push(Terms::One([term])),
        }
        self.len += 1;
        self.len - 1
    }
}

impl<'a> ReportTables<'a> {
    pub fn new(report: &'a Report<'a>) -> Self {
        let (mut terms, mut results) = (TermList::default(), String::with_capacity(report.rows.len()));
        for row in &report.rows {
            terms.push(report.nodes.term(row.question.node));
        }
        let mut target = None;
        for &Row { question, conformant } in &report.rows {
            let begins_run = target.replace(question.target) != Some(question.target);
            if begins_run {
                terms.push(TermRef::named(report.schema.label(question.target)));
            }
            results.push(
                (b'0' + 4 * u8::from(begins_run) + 2 * u8::from(conformant) + u8::from(question.conformant))
                    .into(),
            );
        }
        let why =
            (!report.tables.explanations.is_empty()).then(|| ExplanationTables::new(report, &mut terms));
        let (warnings, printed) = (report.warnings(), report.printed());
        Self { conforms: report.conforms(), warnings, printed, terms: terms.runs, results, why }
    }
}

impl<'a> ExplanationTables<'a> {
    fn new(report: &'a Report<'a>, terms: &mut TermList<'a>) -> Self {
        let (tables, from_one) = (&report.tables, |path: Option<PathId>| path.map_or(0, |path| path.0 + 1));
        let mut explanations = Numbers::with_capacity(3 * tables.explanations.len());
        let mut mentions = Numbers::with_capacity(3 * tables.mentions.len());
        let mut paths = Numbers::with_capacity(4 * tables.paths.len());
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
        if !tables.paths.is_empty() {
            let mut places = vec![None; report.nodes.len()];
            for (place, row) in (0..).zip(&report.rows) {
                places[row.question.node.index()] = Some(place);
            }
            for path in &tables.paths {
                let mut place =
                    |id: TermId| *places[id.index()].get_or_insert_with(|| terms.push(report.nodes.term(id)));
                let [subject, predicate, object] = path.first;
                paths.push([place(subject), place(predicate), place(object), from_one(path.rest)]);
            }
        }
        Self { failures: &tables.failures, reasons: &tables.reasons, explanations, mentions, paths }
    }
}
