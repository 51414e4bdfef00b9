//! The explanations of a report. Many results can share one cause, so each failure and each path is held once.

use std::ops::Range;

use hashbrown::HashSet;

use super::FailureKind;
use super::causes::{Causes, NEAREST, PairId, Route, RouteId};
use super::diagnose::Explainer;
use super::failure::{Failure, PATH_LENGTH};
use super::fault::{Distinct, FailingPair};
use super::id::id;
use super::wording::{NAMED_PREDICATES, Reason, Wording};
use crate::graph::{Graph, TermId, Triple};
use crate::hash_index::{HashIndex, scatter_both};
use crate::schema::{Action, Schema};
use crate::typing::{Labelling, Nodes, Question, Validation};

/// No result lists more failures than this.
const MAX_FAILURES: usize = 1000;
/// In linked data every result has every other's failures too. So many such repetitions are shared out among
/// the results, though each may have its [`NEAREST`].
const REPETITIONS: usize = 10_000;

id!(pub(crate) struct FailureId);
id!(pub(crate) struct ReasonId);
id!(pub(crate) struct PathId);

#[derive(Debug, Default)]
pub(crate) struct Tables {
    /// One for each question that was explained, in their order.
    pub explanations: Vec<Explanation>,
    pub mentions: Vec<Mention>,
    /// Each with its path from the pair that has the fault.
    pub failures: Vec<Failure>,
    pub reasons: Vec<String>,
    pub paths: Vec<Path>,
}

/// Why one result is nonconformant.
#[derive(Debug)]
pub(crate) struct Explanation {
    pub reason: ReasonId,
    /// Indices into [`Tables::mentions`].
    pub mentions: Range<usize>,
    pub truncated: bool,
}

/// A failure as one result has it: at the end of a way of `depth` arcs, which begins with `path`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub failure: FailureId,
    pub path: Option<PathId>,
    pub depth: u32,
}

/// A linked list of triples. Paths that end alike share their ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub first: [TermId; 3],
    pub rest: Option<PathId>,
}

impl Tables {
    /// Explains each of the questions, whose nodes do not conform.
    pub fn new(validation: &mut Validation<'_>, failed: &[Question]) -> Self {
        if failed.is_empty() {
            return Self::default();
        }
        let (schema, labelling) = (validation.typer.schema, validation.labelling());
        if let Some(veto) = validation.veto() {
            return Self::vetoed(schema, &validation.typer.nodes, labelling, failed, veto);
        }
        let root = |question: &Question| FailingPair::root(schema, question.node, question.target.expr);
        let roots: Vec<FailingPair> = failed.iter().map(root).collect();
        let causes = Causes::find(&mut Explainer::new(&mut validation.typer), &roots);
        let mut filler = Filler::new(schema, &validation.typer.nodes, labelling, &causes);
        for &root in causes.roots() {
            filler.explain(root);
        }
        filler.tables
    }

    /// A start action that failed is the one cause of every result.
    fn vetoed(
        schema: &Schema,
        nodes: &Nodes<'_>,
        labelling: &Labelling,
        failed: &[Question],
        veto: &Action,
    ) -> Self {
        let message = Wording::new(schema, nodes, labelling).start_action(&veto.extension);
        let mut tables = Self::default();
        for (index, question) in failed.iter().enumerate() {
            let node = nodes.term(question.node).to_term();
            tables.failures.push(Failure::plain(
                FailureKind::Action,
                message.clone(),
                node,
                schema.range(veto.site),
            ));
            tables.mentions.push(Mention { failure: FailureId::at(index), path: None, depth: 0 });
            tables.explanations.push(Explanation {
                reason: ReasonId(0),
                mentions: index..index + 1,
                truncated: false,
            });
        }
        tables.reasons.push(message);
        tables
    }

    pub fn reason_of(&self, explanation: &Explanation) -> &str {
        &self.reasons[explanation.reason.index()]
    }

    /// Each with its path from the result's own node.
    pub fn failures_of(&self, explanation: &Explanation, graph: &Graph) -> Vec<Failure> {
        let complete = |mention: &Mention| {
            let cells = std::iter::successors(mention.path, |path| self.paths[path.index()].rest);
            let path: Vec<Triple> =
                cells.take(PATH_LENGTH).map(|path| graph.triple(self.paths[path.index()].first)).collect();
            let mut failure = self.failures[mention.failure.index()].clone();
            failure.prepend(&path, mention.depth);
            failure
        };
        self.mentions[explanation.mentions.clone()].iter().map(complete).collect()
    }
}

/// What a failure was worded from.
#[derive(Clone, Copy)]
struct Worded {
    cause: PairId,
    /// Which of the cause's faults it is.
    index: usize,
    is_named: bool,
}

/// Fills the tables result by result, and remembers what is in them already.
struct Filler<'a> {
    schema: &'a Schema,
    nodes: &'a Nodes<'a>,
    causes: &'a Causes,
    wording: Wording<'a>,
    /// How many failures of other nodes one result may list that an earlier result has listed.
    repetitions: usize,
    tables: Tables,
    /// The faults that the result at hand has listed.
    listed: Distinct<'a>,
    failure_ids: HashIndex,
    /// For each failure.
    worded: Vec<Worded>,
    reason_ids: HashIndex,
    /// For each reason, what it was worded from.
    reasoned: Vec<(FailureId, Reason)>,
    /// For each route, the path that has been entered for it.
    path_ids: Vec<Option<PathId>>,
}

impl<'a> Filler<'a> {
    fn new(schema: &'a Schema, nodes: &'a Nodes<'a>, labelling: &'a Labelling, causes: &'a Causes) -> Self {
        Self {
            schema,
            nodes,
            causes,
            wording: Wording::new(schema, nodes, labelling),
            repetitions: (REPETITIONS / causes.roots().len()).max(NEAREST),
            tables: Tables {
                explanations: Vec::with_capacity(causes.roots().len()),
                mentions: Vec::with_capacity(causes.roots().len()),
                paths: Vec::with_capacity(causes.route_count()),
                ..Tables::default()
            },
            listed: Distinct::new(schema),
            failure_ids: HashIndex::default(),
            worded: Vec::new(),
            reason_ids: HashIndex::default(),
            reasoned: Vec::new(),
            path_ids: vec![None; causes.route_count()],
        }
    }

    fn explain(&mut self, root: PairId) {
        let routes = self.causes.routes_from(root);
        let first = self.tables.mentions.len();
        let is_complete = self.mention_faults(&routes) && !self.causes.is_cut_short(root);
        let mentions = first..self.tables.mentions.len();
        let others = is_complete.then_some(mentions.len() - 1);
        let reason = self.reason(self.tables.mentions[first], routes[0], others);
        self.tables.explanations.push(Explanation { reason, mentions, truncated: !is_complete });
    }

    /// Mentions the faults at the ends of `routes`. Returns whether there was room for all of them.
    fn mention_faults(&mut self, routes: &[RouteId]) -> bool {
        let causes = self.causes;
        let end = self.tables.mentions.len() + MAX_FAILURES;
        let (mut repetitions, mut is_complete) = (self.repetitions, true);
        let mut undescribed = HashSet::new();
        let is_alone = matches!(routes, &[only] if causes.cause(only).faults.len() == 1);
        self.listed.clear();
        for &route in routes {
            let Route { cause, depth, .. } = causes[route];
            for (index, fault) in causes[cause].faults.iter().enumerate() {
                let is_told = fault.is_of_undescribed(self.nodes) && !undescribed.insert(fault.node);
                if is_told || !is_alone && !self.listed.admits(fault) {
                    continue;
                }
                if self.tables.mentions.len() == end {
                    return false;
                }
                if depth > 0 && self.known_failure(cause, index).is_some() {
                    if repetitions == 0 {
                        is_complete = false;
                        break;
                    }
                    repetitions -= 1;
                }
                let mention = Mention { failure: self.failure(route, index), path: self.path(route), depth };
                self.tables.mentions.push(mention);
            }
        }
        is_complete
    }

    /// Words a fault at the end of `route`, unless an earlier result has.
    fn failure(&mut self, route: RouteId, index: usize) -> FailureId {
        let id = self.causes[route].cause;
        self.known_failure(id, index).unwrap_or_else(|| {
            let cause = &self.causes[id];
            let failure = Failure::of(cause, &cause.faults[index], self.schema, self.nodes, &self.wording);
            self.failure_ids.insert(scatter_both(index as u32, id.0), self.worded.len() as u32);
            let is_named = !self.wording.names.is_nameless(cause.pair.node);
            self.worded.push(Worded { cause: id, index, is_named });
            self.tables.failures.push(failure);
            FailureId::at(self.tables.failures.len() - 1)
        })
    }

    fn known_failure(&self, cause: PairId, index: usize) -> Option<FailureId> {
        let is_it = |id: u32| matches!(self.worded[id as usize], known if known.cause == cause && known.index == index);
        self.failure_ids.find(scatter_both(index as u32, cause.0), is_it).map(FailureId)
    }

    /// Enters the first triples of `route`, and shares those that are there already.
    fn path(&mut self, route: RouteId) -> Option<PathId> {
        let paths = &mut self.tables.paths;
        let mut previous: Option<PathId> = None;
        let mut remaining = route;
        for _ in 0..PATH_LENGTH {
            let Some(start) = self.causes[remaining].start else { break };
            let id = *self.path_ids[remaining.index()].get_or_insert_with(|| {
                paths.push(Path { first: start.triple, rest: None });
                PathId::at(paths.len() - 1)
            });
            if let Some(previous) = previous.replace(id) {
                paths[previous.index()].rest = Some(id);
            }
            remaining = start.rest;
        }
        self.path_ids[route.index()]
    }

    /// The sentence for a result whose first failure is `mention`, at the end of `route`.
    fn reason(&mut self, mention: Mention, route: RouteId, others: Option<usize>) -> ReasonId {
        // A message names a nameless node by the way to it, which is then not told twice.
        let Worded { is_named, .. } = self.worded[mention.failure.index()];
        let mut predicates = [None; NAMED_PREDICATES];
        let mut hash = scatter_both(mention.failure.0, others.unwrap_or(0) as u32);
        if is_named {
            for (named, [_, predicate, _]) in predicates.iter_mut().zip(self.causes.path(route)) {
                (*named, hash) = (Some(predicate), scatter_both(predicate.0, hash));
            }
        }
        let goes_on = is_named && mention.depth as usize > NAMED_PREDICATES;
        let key = (mention.failure, Reason { predicates, goes_on, others });
        if let Some(known) = self.reason_ids.find(hash, |id| self.reasoned[id as usize] == key) {
            return ReasonId(known);
        }
        let id = ReasonId::at(self.reasoned.len());
        let message = &self.tables.failures[mention.failure.index()].message;
        self.tables.reasons.push(self.wording.reason(message, &key.1));
        self.reason_ids.insert(hash, id.0);
        self.reasoned.push(key);
        id
    }
}
