//! One round of a repair: a change for each fault.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::change::{Change, RepairKind};
use crate::explain::causes::Causes;
use crate::explain::fault::{Distinct, Fault, Kind};
use crate::graph::{Term, TermId, Triple};
use crate::schema::{ExprId, Goal, TripleId};
use crate::syntax::Max;
use crate::syntax::ast::Predicate;
use crate::typing::{DirectedArc, Typer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tactic {
    /// Mend each fault where it is, keeping what was nearly right.
    Correct,
    /// Mend each fault where it is, by removals and additions alone.
    Remove,
    /// Remove the last arc on the way to a fault of another node.
    CutLast,
    /// Remove the first arc on that way.
    CutFirst,
}

/// Wherever there is a choice, `variant` says which option to take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    pub tactic: Tactic,
    pub variant: usize,
}

pub(super) struct Mender<'m, 'a> {
    /// Of the graph with the changes of earlier rounds.
    pub typer: &'m mut Typer<'a>,
    pub strategy: Strategy,
    pub changes: &'m mut Vec<Change>,
    /// The nodes that were made up to satisfy each goal.
    pub invented: &'m mut HashMap<Goal, Vec<Term>>,
    /// The datatypes that are usual for a predicate, at nodes that are reached by another or by none.
    pub usual: RefCell<HashMap<[Option<TermId>; 2], Vec<&'a str>>>,
    /// The first and the last arc on the way to the fault at hand.
    path: Vec<[TermId; 3]>,
    /// How many of `changes` are from earlier rounds.
    earlier: usize,
}

impl<'m, 'a> Mender<'m, 'a> {
    pub fn new(
        typer: &'m mut Typer<'a>,
        strategy: Strategy,
        changes: &'m mut Vec<Change>,
        invented: &'m mut HashMap<Goal, Vec<Term>>,
    ) -> Self {
        Self {
            typer,
            strategy,
            earlier: changes.len(),
            changes,
            invented,
            usual: RefCell::default(),
            path: Vec::new(),
        }
    }

    pub fn mend_all(&mut self, causes: &Causes) {
        let mut mended = Distinct::new(self.typer.schema);
        for route in causes.roots().iter().flat_map(|&root| causes.routes_from(root)) {
            self.path = causes.path(route).take(1).chain(causes.path(route).last()).collect();
            for fault in &causes.cause(route).faults {
                if self.changes.len() <= super::MAX_CHANGES && mended.admits(fault) {
                    self.mend(fault);
                }
            }
        }
    }

    fn mend(&mut self, fault: &Fault) {
        let (node, variant) = (fault.node, self.strategy.variant);
        let way: Vec<[TermId; 3]> = self.path.iter().chain(&fault.path).copied().collect();
        let cut = match self.strategy.tactic {
            Tactic::CutLast => way.last(),
            Tactic::CutFirst => way.first(),
            Tactic::Correct | Tactic::Remove => None,
        };
        // An arc that this repair has added leads to a node that is still to be filled in.
        if let Some(&arc) = cut.filter(|&&arc| !self.is_added(&self.typer.nodes.graph.triple(arc))) {
            return self.remove(arc, RepairKind::Escape);
        }
        match &fault.kind {
            &Kind::Missing { constraint, count, taken, beside, .. } => {
                match beside.filter(|_| self.strategy.tactic == Tactic::Remove) {
                    Some(arc) => self.remove(arc.triple(node), RepairKind::Escape),
                    None if count.min - taken > super::MAX_CHANGES as u64 => {}
                    None => self.supply(node, constraint, (count.min - taken) as usize),
                }
            }
            Kind::TooMany { count, arcs, .. } => {
                let kept = if let Max::Bounded(max) = count.max { max as usize } else { 0 };
                let surplus = arcs.iter().cycle().skip(variant + kept).take(arcs.len().saturating_sub(kept));
                surplus
                    .take(super::MAX_CHANGES + 1)
                    .for_each(|arc| self.remove(arc.triple(node), RepairKind::Removal));
            }
            Kind::Excluded { arcs } => arcs
                .iter()
                .take(super::MAX_CHANGES + 1)
                .for_each(|arc| self.remove(arc.triple(node), RepairKind::Removal)),
            &Kind::Value { arc: Some(arc), ref expected } => {
                let better =
                    self.meant_value(node, arc, expected).or_else(|| self.with_language(node, arc, expected));
                match better.filter(|_| self.corrects()) {
                    Some(value) => {
                        let kind = RepairKind::of_guess(self.typer.nodes.term(arc.other), value.as_ref());
                        self.rewrite(node, arc, self.iri(arc), value, kind)
                    }
                    None => self.remove(arc.triple(node), RepairKind::Removal),
                }
            }
            &Kind::Closed { arc, .. } => {
                match self.corrects().then(|| self.meant_predicate(node, fault.by, arc)).flatten() {
                    Some(predicate) => self.rename(node, arc, predicate),
                    None => self.remove(arc.triple(node), RepairKind::Removal),
                }
            }
            Kind::Choice { alternatives, .. } | Kind::Abstract { alternatives }
                if !alternatives.is_empty() =>
            {
                let outer = std::mem::replace(&mut self.path, way);
                let mut options: Vec<&Vec<Fault>> = alternatives.iter().collect();
                options.sort_by_cached_key(|faults| faults.len());
                options[variant % options.len()].iter().for_each(|fault| self.mend(fault));
                self.path = outer;
            }
            Kind::Group { remedy, .. } if !remedy.is_empty() && self.strategy.tactic != Tactic::Remove => {
                remedy.iter().for_each(|fault| self.mend(fault))
            }
            &Kind::Negation { arc: None, forbidden } if self.spoil(node, forbidden) => {}
            _ => match (fault.arcs().iter().rev().cycle().nth(variant), way.last()) {
                (Some(arc), _) => self.remove(arc.triple(node), RepairKind::Removal),
                (None, Some(&arrival)) => self.remove(arrival, RepairKind::Escape),
                (None, None) => {}
            },
        }
    }

    fn corrects(&self) -> bool {
        self.strategy.tactic == Tactic::Correct
    }

    /// Gives `constraint` the arcs that it lacks: those that were meant for it, or else new ones.
    fn supply(&mut self, node: TermId, constraint: TripleId, lacking: usize) {
        let (subject, predicate) = (self.typer.nodes.term(node).to_term(), self.predicate(constraint));
        let is_renamed = |change: &&Change| match (&change.remove, &change.add) {
            (Some(old), Some(new)) => {
                old.object == new.object
                    && new.subject == subject
                    && Some(&new.predicate) == predicate.as_ref()
            }
            _ => false,
        };
        // Another shape's fault may have had an arc renamed in this same round.
        let renamed = self.changes.iter().skip(self.earlier).filter(is_renamed).count();
        for _ in renamed..lacking {
            if let Some(predicate) = predicate.clone().filter(|_| self.corrects())
                && let Some(arc) = self.misspelt_arc(node, constraint)
            {
                self.rename(node, arc, predicate);
            } else if let Some(change) = self.addition(node, constraint, false) {
                self.changes.push(change);
            } else {
                break;
            }
        }
    }

    /// Takes a step towards making `node` fail `forbidden`. Returns whether there is one.
    fn spoil(&mut self, node: TermId, forbidden: ExprId) -> bool {
        let moves = self.moves(node, self.typer.schema.goal(forbidden).negated_if(true));
        self.changes.extend(moves.iter().cycle().nth(self.strategy.variant).cloned());
        !moves.is_empty()
    }

    /// A new arc for `constraint`, whose value satisfies it or else `must_fail` it.
    pub fn addition(&mut self, node: TermId, constraint: TripleId, must_fail: bool) -> Option<Change> {
        let (schema, predicate) = (self.typer.schema, self.predicate(constraint)?);
        let constraint = schema.constraint(constraint);
        let goal = constraint.value.map(|value| schema.goal(value).negated_if(must_fail));
        let value = self.value_for(node, &predicate, constraint.inverse, goal)?;
        self.triple(node, predicate, constraint.inverse, value).map(Change::addition)
    }

    fn rename(&mut self, node: TermId, arc: DirectedArc, predicate: String) {
        let value = self.typer.nodes.term(arc.other).to_term();
        self.rewrite(node, arc, predicate, value, RepairKind::Correction);
    }

    /// Puts another arc in the place of `arc`. If the node has that one already, nothing is lost by the removal alone.
    fn rewrite(&mut self, node: TermId, arc: DirectedArc, predicate: String, value: Term, kind: RepairKind) {
        let is_rdf = !arc.is_inverse() || value.as_ref().is_resource();
        let new = self.triple(node, predicate, arc.is_inverse(), value);
        self.replace(arc.triple(node), new, if is_rdf { kind } else { RepairKind::Removal });
    }

    fn remove(&mut self, old: [TermId; 3], kind: RepairKind) {
        self.replace(old, None, kind);
    }

    /// Removes a triple of the edited graph, which may be one that an earlier round added.
    fn replace(&mut self, old: [TermId; 3], new: Option<Triple>, kind: RepairKind) {
        let old = self.typer.nodes.graph.triple(old);
        if let Some(change) = self.changes.iter_mut().find(|change| change.add.as_ref() == Some(&old)) {
            (change.add, change.kind) = (new, kind.max(change.kind));
            self.changes.retain(|change| change.triples().next().is_some());
        } else if !self.is_removed(&old) {
            self.changes.push(Change { remove: Some(old), add: new, kind });
        }
    }

    /// The triple for an arc of `node`, unless it is not RDF, is there already or has been removed.
    pub fn triple(&self, node: TermId, predicate: String, inverse: bool, value: Term) -> Option<Triple> {
        let (graph, own) = (self.typer.nodes.graph, self.typer.nodes.term(node).to_term());
        let other = graph.find(value.as_ref());
        let arcs = if inverse { graph.incoming(node) } else { graph.outgoing(node) };
        let is_there = other.is_some()
            && arcs
                .iter()
                .any(|arc| Some(arc.other) == other && graph.term(arc.predicate).lexical() == predicate);
        let (subject, object) = if inverse { (value, own) } else { (own, value) };
        let triple = Triple { subject, predicate, object };
        let is_changed = self.is_added(&triple) || self.is_removed(&triple);
        (!is_there && !is_changed && triple.subject.as_ref().is_resource()).then_some(triple)
    }

    pub fn is_added(&self, triple: &Triple) -> bool {
        self.changes.iter().any(|change| change.add.as_ref() == Some(triple))
    }

    pub fn is_removed(&self, triple: &Triple) -> bool {
        self.changes.iter().any(|change| change.remove.as_ref() == Some(triple))
    }

    fn iri(&self, arc: DirectedArc) -> String {
        self.typer.nodes.term(arc.predicate).lexical().to_owned()
    }

    pub fn predicate(&self, constraint: TripleId) -> Option<String> {
        let constraint = self.typer.schema.constraint(constraint);
        let iri = match &constraint.predicate {
            Predicate::Iri(iri) => iri.clone(),
            Predicate::Stem { stem, .. } if stem.is_empty() => "http://example.org/property".to_owned(),
            Predicate::Stem { stem, .. } => format!("{stem}property"),
        };
        constraint.covers(&iri).then_some(iri)
    }
}
