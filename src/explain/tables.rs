//! The explanations of a report. Many results can share one cause, so each failure and each path is held once.

use hashbrown::HashMap;

use super::causes::Causes;
use super::diagnose::Explainer;
use super::failure::{Failure, PATH_LENGTH};
use super::fault::Vertex;
use super::wording::Wording;
use crate::graph::{Graph, TermId, Triple};
use crate::schema::{Action, Schema};
use crate::typing::{Nodes, Typer};

/// The failures that all results together may list, which is shared out within [`FAILURES`] each.
const ALL_FAILURES: usize = 1_000_000;
const FAILURES: std::ops::RangeInclusive<usize> = 8..=1000;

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

impl Tables {
    /// Explains each of `roots`. A `veto` is a start action that failed, and so is the cause of them all.
    pub(super) fn new(typer: &mut Typer<'_>, roots: &[Vertex], veto: Option<&Action>) -> Self {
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
            let others = (!truncated).then_some(self.mentions.len() - first - 1);
            let key = (failure, way, is_named && depth as usize > STEPS, others);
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

    pub(super) fn failures_of(&self, explanation: &Explanation, graph: &Graph) -> Vec<Failure> {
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
