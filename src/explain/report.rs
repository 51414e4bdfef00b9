//! Validation from end to end, and its report.
//!
//! Many results can share one cause, so a report holds each failure and each path once, in tables.

use hashbrown::HashMap;

use super::causes::Causes;
use super::diagnose::Explainer;
use super::failure::{Failure, PATH_LENGTH};
use super::fault::Vertex;
use super::wording::Wording;
use crate::graph::{Graph, Term, TermId, Triple};
use crate::schema::{Action, Schema};
use crate::text::{Diagnostic, Error};
use crate::typing::{Nodes, Printed, Query, Question, Typer, ValidateOptions};

/// The failures that all results together may list, which is shared out within [`FAILURES`] each.
const ALL_FAILURES: usize = 1_000_000;
const FAILURES: std::ops::RangeInclusive<usize> = 8..=1000;

/// The answers to a shape map.
#[derive(Debug)]
pub struct Report<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) nodes: Nodes<'a>,
    pub(crate) rows: Vec<Row>,
    pub(crate) tables: Tables,
    warnings: Vec<Diagnostic>,
    printed: Vec<Printed>,
}

/// The answer for one node and one shape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The focus node.
    pub node: Term,
    /// The shape's label, or `START`.
    pub shape: String,
    /// Whether the node has the shape.
    pub conformant: bool,
    /// Why not, in one sentence.
    pub reason: Option<String>,
    /// The things to fix, nearest first.
    pub failures: Vec<Failure>,
    /// Whether there are more failures than are listed.
    pub truncated: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub question: Question,
    pub conformant: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Tables {
    /// One for each nonconformant row, unless none was asked for.
    pub explanations: Vec<Explanation>,
    pub mentions: Vec<Mention>,
    pub failures: Vec<Failure>,
    pub reasons: Vec<String>,
    /// Each is an arc and the index of the next on its way.
    pub hops: Vec<([TermId; 3], Option<u32>)>,
}

#[derive(Debug)]
pub(crate) struct Explanation {
    pub reason: u32,
    pub mentions: std::ops::Range<usize>,
    pub truncated: bool,
}

/// A failure as one result has it: at the end of a way of `depth` arcs, which begins with `hop`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub failure: u32,
    pub hop: Option<u32>,
    pub depth: u32,
}

impl Schema {
    /// Answers a shape map, compact or JSON. With none, every subject is validated as START.
    ///
    /// ```
    /// use dshex::{Graph, Schema};
    ///
    /// let schema = Schema::parse("<Person> { <name> LITERAL + }", &Default::default())?;
    /// let graph = Graph::parse("<ann> <name> 'Ann' . <bob> <age> 7 .", &Default::default())?;
    /// let report = schema.validate(&graph, Some("<ann>@<Person>, <bob>@<Person>"), &Default::default())?;
    ///
    /// let reasons: Vec<_> = report.results().filter_map(|result| result.reason).collect();
    /// assert_eq!(reasons, ["<bob> has no <name>, but <Person> needs at least 1"]);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn validate<'a>(
        &'a self,
        graph: &'a Graph,
        map: Option<&str>,
        options: &ValidateOptions<'_>,
    ) -> Result<Report<'a>, Error> {
        let Query { nodes, questions, mut warnings } = Query::new(self, graph, map)?;
        let mut typer = Typer::new(self, &nodes, options);
        let veto = typer.failing_action(&self.start_actions, None, None)?;
        let mut rows = Vec::with_capacity(questions.len());
        for question in questions {
            let conformant = veto.is_none() && typer.satisfies(question.node, question.target.expr)?;
            rows.push(Row { question, conformant });
        }
        let (printed, skipped) = typer.action_log();
        warnings.extend(skipped);

        let failing =
            rows.iter().filter(|row| !row.conformant && !options.verdicts_only).map(|row| row.question);
        let vertex =
            |Question { node, target, .. }| Vertex { node, goal: self.goal(target.expr), implication: None };
        let tables = Tables::new(&mut typer, &failing.map(vertex).collect::<Vec<_>>(), veto);
        drop(typer);
        Ok(Report { schema: self, nodes, rows, tables, warnings, printed })
    }
}

impl Report<'_> {
    /// Whether every result is the verdict that its association asked for.
    pub fn conforms(&self) -> bool {
        self.rows.iter().all(|row| row.conformant == row.question.conformant)
    }

    /// In the map's order; the nodes of one pattern in the order of their first appearance in the data.
    pub fn results(&self) -> impl Iterator<Item = Outcome> {
        let mut explanations = self.tables.explanations.iter();
        self.rows.iter().map(move |row| {
            let explanation = if row.conformant { None } else { explanations.next() };
            Outcome {
                node: self.nodes.term(row.question.node).to_term(),
                shape: self.schema.label(row.question.target).to_owned(),
                conformant: row.conformant,
                reason: explanation
                    .map(|explanation| self.tables.reasons[explanation.reason as usize].clone()),
                failures: explanation
                    .map(|explanation| self.tables.failures_of(explanation, self.nodes.graph))
                    .unwrap_or_default(),
                truncated: explanation.is_some_and(|explanation| explanation.truncated),
            }
        })
    }

    /// For example, a pattern that selected no node, or a node that the data never mentions.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What the built-in Test extension printed.
    pub fn printed(&self) -> &[Printed] {
        &self.printed
    }
}

impl Tables {
    /// Explains each of `roots`. A `veto` is a start action that failed, and so is the cause of them all.
    fn new(typer: &mut Typer<'_>, roots: &[Vertex], veto: Option<&Action>) -> Self {
        let (schema, nodes, mut tables) = (typer.schema, typer.nodes, Self::default());
        if roots.is_empty() {
            return tables;
        }
        let wording = Wording::new(schema, nodes);
        let Some(action) = veto else {
            tables.fill(
                &Causes::find(&mut Explainer::new(typer), roots),
                roots.len(),
                schema,
                nodes,
                &wording,
            );
            return tables;
        };
        tables.reasons.push(wording.start_action(&action.extension));
        for (index, root) in roots.iter().enumerate() {
            tables.failures.push(Failure::plain(
                tables.reasons[0].clone(),
                nodes.term(root.node).to_term(),
                schema,
                action.site,
            ));
            tables.mentions.push(Mention { failure: index as u32, hop: None, depth: 0 });
            tables.explanations.push(Explanation { reason: 0, mentions: index..index + 1, truncated: false });
        }
        tables
    }

    fn fill(
        &mut self,
        causes: &Causes,
        roots: usize,
        schema: &Schema,
        nodes: &Nodes<'_>,
        wording: &Wording<'_>,
    ) {
        /// A reason names this many predicates of the way to its cause.
        const STEPS: usize = 3;
        let most = (ALL_FAILURES / roots).clamp(*FAILURES.start(), *FAILURES.end());
        let (mut worded, mut reasons, mut listed) = (HashMap::new(), HashMap::new(), HashMap::new());
        let mut hop_ids = vec![None; causes.routes.len()];
        for root in 0..roots {
            let (first, routes) = (self.mentions.len(), causes.of(root));
            let faults = routes.iter().flat_map(|&route| {
                let cause = causes.routes[route as usize].cause;
                causes.vertices[cause as usize]
                    .1
                    .iter()
                    .enumerate()
                    .map(move |(index, fault)| (route, cause, index, fault))
            });
            // Two shapes that ask the same of one node make one thing to fix.
            listed.clear();
            let mut faults = faults
                .filter(|(_, _, _, fault)| *listed.entry(fault.key(schema)).or_insert(fault.by) == fault.by);
            for (route, cause, index, fault) in faults.by_ref().take(most) {
                let failure = *worded.entry((cause, index)).or_insert_with(|| {
                    let mut failure = Failure::new(fault, schema, nodes, wording);
                    failure.message.extend(
                        causes.vertices[cause as usize].0.implication.map(|goal| wording.implication(goal)),
                    );
                    self.failures.push(failure);
                    self.failures.len() as u32 - 1
                });
                let hop = self.hops_of(causes, route, &mut hop_ids);
                self.mentions.push(Mention { failure, hop, depth: causes.routes[route as usize].depth });
            }
            let truncated = faults.next().is_some() || causes.is_cut_short(root);

            let Mention { failure, depth, .. } = self.mentions[first];
            let is_named = !nodes
                .graph
                .is_anonymous(causes.vertices[causes.routes[routes[0] as usize].cause as usize].0.node);
            let way: Vec<TermId> = causes
                .arcs(routes[0])
                .take(if is_named { STEPS } else { 0 })
                .map(|triple| triple[1])
                .collect();
            let key = (failure, way, is_named && depth as usize > STEPS, self.mentions.len() - first - 1);
            let reason = *reasons.entry(key).or_insert_with_key(|(_, way, is_longer, others)| {
                self.reasons.push(wording.reason(
                    &self.failures[failure as usize].message,
                    way,
                    *is_longer,
                    *others,
                ));
                self.reasons.len() as u32 - 1
            });
            self.explanations.push(Explanation { reason, mentions: first..self.mentions.len(), truncated });
        }
    }

    /// Enters the first arcs of `route`, sharing those that are there already, and returns the first.
    fn hops_of(&mut self, causes: &Causes, route: u32, ids: &mut [Option<u32>]) -> Option<u32> {
        let (mut at, mut previous) = (route as usize, None::<u32>);
        for _ in 0..PATH_LENGTH {
            let Some((triple, rest)) = causes.routes[at].first else { break };
            let id = *ids[at].get_or_insert_with(|| {
                self.hops.push((triple, None));
                self.hops.len() as u32 - 1
            });
            if let Some(previous) = previous {
                self.hops[previous as usize].1 = Some(id);
            }
            (at, previous) = (rest as usize, Some(id));
        }
        ids[route as usize]
    }

    fn failures_of(&self, explanation: &Explanation, graph: &Graph) -> Vec<Failure> {
        let complete = |&Mention { failure, hop, depth }: &Mention| {
            let hops = std::iter::successors(hop, |&hop| self.hops[hop as usize].1).take(PATH_LENGTH);
            let path: Vec<Triple> = hops.map(|hop| graph.triple(self.hops[hop as usize].0)).collect();
            let mut failure = self.failures[failure as usize].clone();
            failure.prepend(&path, depth);
            failure
        };
        self.mentions[explanation.mentions.clone()].iter().map(complete).collect()
    }
}
