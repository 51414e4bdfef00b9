//! The greatest fixed point as the slides' refinement finds it: in rounds, each of which checks every pair against
//! what the round before has left.
//!
//! Validation reaches the same typing by a worklist, in an order that tells nothing. Here a few nodes and shapes are
//! followed, and any other pair has its final verdict from the start. Strata take their turns from the lowest up,
//! since a negation must not see a mere assumption.

use std::cell::RefCell;

use serde::Serialize;

use super::causes::Causes;
use super::diagnose::Explainer;
use super::fault::FailingPair;
use super::wording::Wording;
use crate::graph::{Graph, Term, TermId, TermRef};
use crate::schema::{Goal, Schema, Target};
use crate::text::{Error, ErrorKind};
use crate::typing::{ValidateOptions, Validation};

/// Of a schema with more shapes than this, a node starts only with those that validation asks of it, and so many.
const MAX_SHAPES: usize = 6;
/// The search for a loss's reason looks through so many nested shapes.
const MAX_LEADS: usize = 50;

/// How the typing of some nodes shrinks to its fixed point.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Rounds {
    /// The names of the nodes that are followed. One that has none is `[ … ]`.
    pub nodes: Vec<String>,
    /// The triples among them, each from one place in `nodes` to another.
    pub arcs: Vec<RoundsArc>,
    /// The shapes that they start with.
    pub pairs: Vec<RoundsPair>,
    /// Whether `nodes` are all that the graph has.
    pub has_all_nodes: bool,
    /// Whether each of them starts with every shape.
    pub has_all_shapes: bool,
    /// Whether some shapes wait for others to settle, because of NOT or EXTRA.
    pub is_stratified: bool,
}

/// A triple between two nodes that are followed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct RoundsArc {
    /// The subject.
    pub from: usize,
    /// The object.
    pub to: usize,
    /// The predicate's name.
    pub predicate: String,
}

/// A node and a shape that it starts with.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct RoundsPair {
    /// A place in `nodes`.
    pub node: usize,
    /// The shape's name.
    pub shape: String,
    /// Absent if the node keeps the shape.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loss: Option<Loss>,
}

/// When a node loses a shape, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Loss {
    /// From 1.
    pub round: usize,
    /// One sentence.
    pub reason: String,
    /// The place in `nodes` of the neighbour whose own loss this one follows from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<usize>,
}

struct Pair {
    node: TermId,
    target: Target,
    goal: Goal,
    loss: Option<Loss>,
}

struct Refinement<'a> {
    schema: &'a Schema,
    graph: &'a Graph,
    /// The finished typing.
    validation: RefCell<Validation<'a>>,
    nodes: Vec<TermId>,
    pairs: Vec<Pair>,
}

impl Schema {
    /// Follows up to `max_nodes` nodes: `node`, the way to where it fails `shape`, and what is nearest to those.
    pub(crate) fn rounds(
        &self,
        graph: &Graph,
        node: &Term,
        shape: &str,
        max_nodes: usize,
        options: &ValidateOptions<'_>,
    ) -> Result<Rounds, Error> {
        let target = self.target(shape, ErrorKind::Usage)?;
        let mut validation = Validation::start(self, graph, options)?;
        let focus = validation.node(&self.focus(graph, node)?);
        let mut seeds = vec![focus];
        if !validation.typer.satisfies(focus, target.expr)? {
            let root = FailingPair::root(self, focus, target.expr);
            let causes = Causes::find(&mut Explainer::new(&mut validation.typer), &[root]);
            for route in causes.routes_from(causes.roots()[0]) {
                seeds.extend(
                    causes.path(route).take(max_nodes).flat_map(|[subject, _, object]| [subject, object]),
                );
            }
        }
        seeds.retain(|&seed| !validation.typer.nodes.is_unmentioned(seed));

        // The start shape may have no label.
        let mut targets = Vec::from_iter(
            self.decl_ids().map(|decl| Target { decl: Some(decl), expr: self[decl].referent }),
        );
        if targets.iter().all(|labelled| self.goal(labelled.expr) != self.goal(target.expr)) {
            targets.insert(0, target);
        }
        let is_asked = |node, target: &Target| {
            // A graph that was fetched has only what some pairs needed.
            let pair = || (graph.term(node).to_term(), self.label(*target).to_owned());
            validation.typer.has_taken_up(node, self.goal(target.expr))
                && graph.provenance().is_none_or(|provenance| provenance.answered.contains(&pair()))
        };
        let mut nodes = surroundings(
            graph,
            &mut seeds.iter().copied().chain(graph.subjects()),
            max_nodes.saturating_add(1),
            &|_| true,
        );
        let is_complete = graph.provenance().is_none();
        let has_all_nodes = is_complete && nodes.len() <= max_nodes;
        if !has_all_nodes {
            let matters = |node| targets.iter().any(|target| is_asked(node, target));
            nodes = surroundings(graph, &mut seeds.into_iter(), max_nodes, &matters);
        }
        let has_all_shapes = is_complete && self.decls.len() <= MAX_SHAPES;
        let mut pairs = Vec::new();
        for &node in &nodes {
            for &target in
                targets.iter().filter(|target| has_all_shapes || is_asked(node, target)).take(MAX_SHAPES + 1)
            {
                pairs.push(Pair { node, target, goal: self.goal(target.expr), loss: None });
            }
        }

        let validation = RefCell::new(validation);
        let mut refinement = Refinement { schema: self, graph, validation, nodes, pairs };
        refinement.refine()?;
        Ok(Rounds { has_all_nodes, has_all_shapes, ..refinement.finish() })
    }
}

/// Up to `count` nodes: the `seeds`, and then those that they lead to and that matter, the nearest first.
fn surroundings(
    graph: &Graph,
    seeds: &mut dyn Iterator<Item = TermId>,
    count: usize,
    matters: &dyn Fn(TermId) -> bool,
) -> Vec<TermId> {
    let mut nodes = Vec::new();
    let add = |nodes: &mut Vec<TermId>, found: &mut dyn Iterator<Item = TermId>| {
        while nodes.len() < count
            && let Some(node) = found.next()
        {
            if graph.term(node).is_resource() && !nodes.contains(&node) {
                nodes.push(node);
            }
        }
    };
    add(&mut nodes, seeds);
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        add(
            &mut nodes,
            &mut graph.outgoing(node).iter().map(|arc| arc.other).filter(|&other| matters(other)),
        );
        next += 1;
    }
    nodes
}

impl Refinement<'_> {
    fn stratum(&self, pair: &Pair) -> u32 {
        self.schema.stratum(pair.goal)
    }

    fn refine(&mut self) -> Result<(), Error> {
        let (mut stratum, mut round) = (0, 1);
        while self.pairs.iter().any(|pair| self.stratum(pair) >= stratum) {
            let mut losses = Vec::new();
            for pair in &self.pairs {
                let is_due = pair.loss.is_none() && self.stratum(pair) == stratum;
                losses.push(if is_due { self.check(pair, round)? } else { None });
            }
            if losses.iter().any(Option::is_some) {
                round += 1;
            } else {
                stratum += 1;
            }
            for (pair, loss) in self.pairs.iter_mut().zip(losses) {
                pair.loss = pair.loss.take().or(loss);
            }
        }
        Ok(())
    }

    fn followed(&self, node: TermId, goal: Goal) -> Option<&Pair> {
        self.pairs.iter().find(|pair| pair.node == node && pair.goal == goal)
    }

    /// Checks one pair, taking the others as the last round has left them.
    fn check(&self, pair: &Pair, round: usize) -> Result<Option<Loss>, Error> {
        let so_far = |term: TermRef<'_>, goal: Goal| {
            let node = self.graph.find(term)?;
            match self.followed(node, goal) {
                _ if (node, goal) == (pair.node, pair.goal) => None,
                Some(other) => Some(Ok(other.loss.is_none())),
                // A nested shape of a node that is followed is a part of the check.
                None if self.nodes.contains(&node) && !self.is_labelled(goal) => None,
                None => Some(self.validation.borrow_mut().typer.holds(node, goal)),
            }
        };
        let mut validation = self.validation.borrow().on(self.graph);
        validation.typer.settled_elsewhere = Some(&so_far);
        if validation.conforms(pair.node, pair.target.expr)? {
            return Ok(None);
        }
        let (reason, after) = self.reason(&mut validation, pair);
        Ok(Some(Loss { round, reason, after }))
    }

    fn is_labelled(&self, goal: Goal) -> bool {
        let owner = self.schema[goal.expr()].owner;
        owner.is_some_and(|decl| self.schema.goal(self.schema[decl].referent) == goal)
    }

    /// A fault of the node's own, or else the shape that it leant on and that is gone.
    fn reason(&self, validation: &mut Validation<'_>, pair: &Pair) -> (String, Option<usize>) {
        let finished = || self.validation.borrow();
        let nodes = finished().typer.nodes.clone();
        let wording = Wording::new(self.schema, &nodes, finished().labelling());
        if let Some(action) = validation.veto() {
            return (wording.start_action(&action.extension), None);
        }
        let mut explainer = Explainer::new(&mut validation.typer);
        let mut failing = vec![FailingPair::root(self.schema, pair.node, pair.target.expr)];
        for next in 0..MAX_LEADS {
            let Some(&current) = failing.get(next) else { break };
            let diagnosis = explainer.diagnose(current);
            if let Some(fault) = diagnosis.faults.first() {
                return (wording.message(fault), None);
            }
            for lead in diagnosis.leads {
                let FailingPair { node, goal, .. } = lead.to;
                let is_gone = match self.followed(node, goal) {
                    Some(other) => other.loss.is_some(),
                    None => self.is_labelled(goal) || !self.nodes.contains(&node),
                };
                if is_gone {
                    let after =
                        self.nodes.iter().position(|&other| other == node).filter(|_| node != pair.node);
                    return (wording.leant_on(current.node, lead), after);
                }
                if !failing.contains(&lead.to) {
                    failing.push(lead.to);
                }
            }
        }
        (wording.message(&explainer.unexplained(pair.node, pair.goal)), None)
    }

    fn finish(&self) -> Rounds {
        let validation = self.validation.borrow();
        let wording = Wording::new(self.schema, &validation.typer.nodes, validation.labelling());
        let mut rounds = Rounds::default();
        for (from, &node) in self.nodes.iter().enumerate() {
            rounds.nodes.push(wording.names.value(node));
            for arc in self.graph.outgoing(node) {
                if let Some(to) = self.nodes.iter().position(|&other| other == arc.other) {
                    let predicate = wording.names.iri(self.graph.term(arc.predicate).lexical());
                    rounds.arcs.push(RoundsArc { from, to, predicate });
                }
            }
            for pair in self.pairs.iter().filter(|pair| pair.node == node) {
                rounds.is_stratified |= self.stratum(pair) != self.stratum(&self.pairs[0]);
                let shape = wording.names.label(pair.target.decl);
                rounds.pairs.push(RoundsPair { node: from, shape, loss: pair.loss.clone() });
            }
        }
        rounds
    }
}
