//! Finds edits that work, by trying each on a copy of the graph.

use hashbrown::HashMap;

use super::mend::{Mender, Strategy, Tactic};
use super::{Change, MAX_CHANGES};
use crate::bag::Budget;
use crate::explain::causes::Causes;
use crate::explain::diagnose::Explainer;
use crate::explain::fault::FailingPair;
use crate::graph::{Graph, Term, TermId, TermRef, Triple};
use crate::schema::{ExprId, Schema};
use crate::typing::{Typer, Validation};

const MAX_ROUNDS: usize = 24;
/// A trial costs as much as copying this many triples more than the graph has.
const OVERHEAD: usize = 500;
/// The strategies may copy this many triples in all, or else make [`MIN_TRIALS`] trials.
const MAX_COPIED: u64 = 3_000_000;
const MIN_TRIALS: u64 = 24;
/// What the search for a smaller edit than theirs may copy besides.
const MAX_COPIED_TO_SHRINK: u64 = 400_000;

pub(super) struct Search<'a> {
    /// Of the graph as it is.
    validation: &'a Validation<'a>,
    schema: &'a Schema,
    graph: &'a Graph,
    focus: &'a Term,
    expr: ExprId,
    copies: Budget,
    /// For the hard matches of all trials together.
    work: Budget,
}

impl<'a> Search<'a> {
    /// `work` is what one validation of the graph may take.
    pub fn new(validation: &'a Validation<'a>, focus: &'a Term, expr: ExprId, work: u64) -> Self {
        let (schema, graph) = (validation.typer.schema, validation.typer.nodes.graph);
        let copies = Budget::new(MAX_COPIED.max(MIN_TRIALS * (graph.len() + OVERHEAD) as u64));
        Self { validation, schema, graph, focus, expr, copies, work: Budget::new(work / 10) }
    }

    /// The changes that `strategy` arrives at, if they make the focus conform.
    pub fn follow(&mut self, strategy: Strategy) -> Option<Vec<Change>> {
        let (schema, expr) = (self.schema, self.expr);
        let (mut changes, mut invented) = (Vec::new(), HashMap::new());
        for _ in 0..MAX_ROUNDS {
            let before = changes.clone();
            let conforms = self.trial(&before, &mut |typer, node| {
                let causes =
                    Causes::find(&mut Explainer::new(typer), &[FailingPair::root(schema, node, expr)]);
                Mender { typer, strategy, changes: &mut changes, invented: &mut invented, path: Vec::new() }
                    .mend_all(&causes);
            })?;
            if conforms || changes == before || changes.len() > MAX_CHANGES {
                return conforms.then_some(changes);
            }
        }
        None
    }

    /// `changes`, which work, less those that they work without.
    pub fn minimal(&mut self, mut changes: Vec<Change>) -> Vec<Change> {
        // Last first, as what an invented node has is not needed once the arc to it is gone.
        loop {
            let count = changes.len();
            for index in (0..count).rev() {
                let change = changes.remove(index);
                if changes.is_empty() || !self.works(&changes) {
                    changes.insert(index, change);
                }
            }
            if changes.len() == count {
                return changes;
            }
        }
    }

    /// An edit that weighs less than `known`, or with none known any edit. One move may stand in for
    /// several of the known changes; failing that, sets of moves are tried, the smallest first.
    pub fn shrink(&mut self, known: Option<&[Change]>) -> Option<Vec<Change>> {
        self.copies = Budget::new(MAX_COPIED_TO_SHRINK);
        let (mut best, mut bound) = (None, known.map_or(MAX_CHANGES, |known| self.weight(known)));
        let mut edits = vec![Vec::new()];
        for next in 0.. {
            let Some(edit) = edits.get(next).filter(|edit| edit.len() < bound).cloned() else { break };
            let mut moves = Vec::new();
            let (schema, expr, has_room) = (self.schema, self.expr, edit.len() + 1 < bound);
            let conforms = self.trial(&edit, &mut |typer, node| {
                let (changes, invented) = (&mut edit.clone(), &mut HashMap::new());
                let strategy = Strategy { tactic: Tactic::Remove, variant: 0 };
                let mut mender = Mender { typer, strategy, changes, invented, path: Vec::new() };
                moves = if has_room { mender.moves(node, schema.goal(expr)) } else { Vec::new() };
            });
            let found = match (conforms, best.as_deref().or(known), &edit[..]) {
                (None, ..) => break,
                (Some(true), ..) => Some(edit.clone()),
                (_, Some(others), [only]) if bound > 2 && !others.contains(only) => {
                    Some([&edit, others].concat())
                        .filter(|both| self.works(both))
                        .map(|both| self.minimal(both))
                }
                _ => None,
            };
            if let Some(found) = found.filter(|found| self.weight(found) < bound) {
                (bound, best) = (self.weight(&found), Some(found));
            }
            // No more are listed than could be tried.
            for change in moves {
                let larger = [&edit[..], &[change]].concat();
                if edits.len() < MAX_COPIED_TO_SHRINK as usize / OVERHEAD
                    && !edits[next..].iter().any(|other| is_same(other, &larger))
                {
                    edits.push(larger);
                }
            }
        }
        best
    }

    /// The triples that an edit changes, and those that it cuts loose: what a removed `[ … ]` or list held.
    pub fn weight(&self, changes: &[Change]) -> usize {
        let graph = self.graph;
        let is_moved = |change: &&Change| matches!((&change.remove, &change.add), (Some(old), Some(new)) if old.object == new.object);
        let cut =
            changes.iter().filter(|change| !is_moved(change)).filter_map(|change| change.remove.as_ref());
        let mut loose: Vec<TermId> = cut.filter_map(|triple| graph.find(triple.object.as_ref())).collect();
        let mut weight = super::size(changes);
        while let Some(node) = loose.pop().filter(|_| weight < MAX_CHANGES) {
            let arcs = if graph.is_anonymous(node) { graph.outgoing(node) } else { &[] };
            weight += arcs.len();
            loose.extend(arcs.iter().map(|arc| arc.other));
        }
        weight
    }

    fn works(&mut self, changes: &[Change]) -> bool {
        self.trial(changes, &mut |_, _| ()) == Some(true)
    }

    /// Whether the focus conforms after `changes`, if that can be found out. If it does not, `inspect` is called.
    fn trial(&mut self, changes: &[Change], inspect: &mut dyn FnMut(&mut Typer<'_>, TermId)) -> Option<bool> {
        self.copies.spend(self.graph.len() + OVERHEAD + 20 * changes.len()).ok()?;
        let ids = |triple: &Triple| {
            let [subject, object] =
                [&triple.subject, &triple.object].map(|term| self.graph.find(term.as_ref()));
            Some([subject?, self.graph.find(TermRef::Iri(&triple.predicate))?, object?])
        };
        let remove: Vec<[TermId; 3]> =
            changes.iter().filter_map(|change| ids(change.remove.as_ref()?)).collect();
        let add: Vec<Triple> = changes.iter().filter_map(|change| change.add.clone()).collect();
        let graph = self.graph.edited(&remove, &add).ok()?;
        let mut validation = self.validation.on(&graph);
        let node = validation.node(self.focus);
        std::mem::swap(&mut validation.typer.budget, &mut self.work);
        let conforms = validation.conforms(node, self.expr).ok();
        if conforms == Some(false) {
            inspect(&mut validation.typer, node);
        }
        std::mem::swap(&mut validation.typer.budget, &mut self.work);
        conforms
    }
}

/// Whether two edits have the same changes, in any order.
fn is_same(a: &[Change], b: &[Change]) -> bool {
    a.len() == b.len() && a.iter().all(|change| b.contains(change))
}
