//! One round of a repair: a change for each fault.

use hashbrown::HashMap;

use super::Change;
use crate::explain::causes::Causes;
use crate::explain::fault::{Distinct, Fault, Kind};
use crate::explain::near_miss;
use crate::graph::{Term, TermId, Triple};
use crate::schema::{ExprId, Goal, TripleId};
use crate::syntax::Max;
use crate::syntax::ast::Predicate;
use crate::typing::{DirectedArc, Typer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tactic {
    /// Mend each fault where it is, keeping a value that was nearly right.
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
    /// The first and the last arc on the way to the fault at hand.
    pub path: Vec<[TermId; 3]>,
}

impl Mender<'_, '_> {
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
            return self.replace(arc, None);
        }
        match &fault.kind {
            &Kind::Missing { constraint, count, taken, beside, .. } => {
                match beside.filter(|_| self.strategy.tactic == Tactic::Remove) {
                    Some(arc) => self.replace(arc.triple(node), None),
                    None if count.min - taken > super::MAX_CHANGES as u64 => {}
                    None => {
                        for _ in taken..count.min {
                            let Some(change) = self.addition(node, constraint, false) else { break };
                            self.changes.push(change);
                        }
                    }
                }
            }
            Kind::TooMany { count, arcs, .. } => {
                let kept = if let Max::Bounded(max) = count.max { max as usize } else { 0 };
                let surplus = arcs.iter().cycle().skip(variant + kept).take(arcs.len().saturating_sub(kept));
                surplus.take(super::MAX_CHANGES + 1).for_each(|arc| self.replace(arc.triple(node), None));
            }
            Kind::Excluded { arcs } => {
                arcs.iter().take(super::MAX_CHANGES + 1).for_each(|arc| self.replace(arc.triple(node), None))
            }
            Kind::Value { arc: Some(arc), expected } => {
                let better = self.corrected(*arc, expected);
                self.replace(
                    arc.triple(node),
                    better.and_then(|value| self.triple(node, self.iri(*arc), arc.is_inverse(), value)),
                );
            }
            &Kind::Closed { arc, near } => {
                let meant = near
                    .filter(|_| self.strategy.tactic == Tactic::Correct)
                    .and_then(|near| self.predicate(near));
                let value = self.typer.nodes.term(arc.other).to_term();
                self.replace(
                    arc.triple(node),
                    meant.and_then(|predicate| self.triple(node, predicate, false, value)),
                );
            }
            Kind::Choice { alternatives, .. } | Kind::Abstract { alternatives }
                if !alternatives.is_empty() =>
            {
                let outer = std::mem::replace(&mut self.path, way);
                let mut options: Vec<&Vec<Fault>> = alternatives.iter().collect();
                options.sort_by_key(|faults| faults.len());
                options[variant % options.len()].iter().for_each(|fault| self.mend(fault));
                self.path = outer;
            }
            Kind::Group { remedy, .. } if !remedy.is_empty() && self.strategy.tactic != Tactic::Remove => {
                remedy.iter().for_each(|fault| self.mend(fault))
            }
            &Kind::Negation { arc: None, forbidden } if self.spoil(node, forbidden) => {}
            _ => {
                let arc = fault.arcs().iter().rev().cycle().nth(variant).map(|arc| arc.triple(node));
                arc.or(way.last().copied()).into_iter().for_each(|arc| self.replace(arc, None));
            }
        }
    }

    /// What a wrong value should become, if the tactic is to keep the triple.
    fn corrected(&mut self, arc: DirectedArc, expected: &[Goal]) -> Option<Term> {
        if self.strategy.tactic != Tactic::Correct {
            return None;
        }
        let written = self.typer.nodes.term(arc.other);
        near_miss::meant_for(self.typer.schema, written, expected)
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
        Some(Change { remove: None, add: Some(self.triple(node, predicate, constraint.inverse, value)?) })
    }

    /// Removes a triple of the edited graph, which may be one that an earlier round added.
    fn replace(&mut self, old: [TermId; 3], new: Option<Triple>) {
        let old = self.typer.nodes.graph.triple(old);
        if let Some(change) = self.changes.iter_mut().find(|change| change.add.as_ref() == Some(&old)) {
            change.add = new;
            self.changes.retain(|change| change.add.is_some() || change.remove.is_some());
        } else if self.changes.iter().all(|change| change.remove.as_ref() != Some(&old)) {
            self.changes.push(Change { remove: Some(old), add: new });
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
        let is_changed = self.is_added(&triple)
            || self.changes.iter().any(|change| change.remove.as_ref() == Some(&triple));
        (!is_there && !is_changed && triple.subject.as_ref().is_resource()).then_some(triple)
    }

    pub fn is_added(&self, triple: &Triple) -> bool {
        self.changes.iter().any(|change| change.add.as_ref() == Some(triple))
    }

    fn iri(&self, arc: DirectedArc) -> String {
        self.typer.nodes.term(arc.predicate).lexical().to_owned()
    }

    fn predicate(&self, constraint: TripleId) -> Option<String> {
        let constraint = self.typer.schema.constraint(constraint);
        let iri = match &constraint.predicate {
            Predicate::Iri(iri) => iri.clone(),
            Predicate::Stem { stem, .. } if stem.is_empty() => "http://example.org/property".to_owned(),
            Predicate::Stem { stem, .. } => format!("{stem}property"),
        };
        constraint.covers(&iri).then_some(iri)
    }
}
