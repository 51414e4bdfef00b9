//! Why a node fails a goal: follows ANDs and ORs down to the shapes and node constraints at fault.

use hashbrown::HashMap;

use super::fault::{Diagnosis, FailingPair, Fault, Kind, Lead};
use crate::bag::Budget;
use crate::graph::TermId;
use crate::hash_index::NumberSet;
use crate::schema::{ExprId, ExprKind, Form, Goal, ShapeId, Site, TripleId};
use crate::text::Error;
use crate::typing::{DirectedArc, Typer};

/// Choices within choices, and conjuncts within conjuncts, are looked into this deep.
pub(super) const MAX_CHOICE_DEPTH: usize = 3;

pub(super) struct Explainer<'e, 'a> {
    pub typer: &'e mut Typer<'a>,
    /// For weighing alternatives. Once it is spent, the first of them is taken.
    pub effort: Budget,
    pub nesting: usize,
    /// For a closed shape and a predicate that it does not know, the constraint with a similar one.
    pub near_misses: HashMap<(ShapeId, TermId), Option<TripleId>>,
}

/// The node that is being blamed, and how it was come to.
#[derive(Clone, Copy)]
pub(super) struct Spot<'s> {
    pub node: TermId,
    pub arrival: Option<Arrival>,
    /// The arcs that an ancestor's conjunct sees, if not all.
    pub within: Option<&'s [DirectedArc]>,
    pub implication: Option<Goal>,
    /// The expression that has the NOT, where the goal is negated.
    pub forbidder: Option<ExprId>,
}

/// An arc from `subject`, which was to satisfy the constraint at `site` of `shape`.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub subject: TermId,
    pub arc: DirectedArc,
    pub shape: ExprId,
    pub site: Site,
}

/// The members of a disjunction that fit a node best.
pub(super) struct Likeliest {
    pub branches: Vec<Goal>,
    /// Whether the disjunction is `NOT A OR B`. The branches are then among the `B`s.
    pub is_implication: bool,
}

impl Spot<'_> {
    pub fn at(node: TermId) -> Self {
        Self { node, arrival: None, within: None, implication: None, forbidder: None }
    }

    pub fn lead(&self, goal: Goal) -> Lead {
        let via = self.arrival.map(|arrival| arrival.arc.triple(arrival.subject));
        let forbidder = self.forbidder.filter(|_| goal.is_negated());
        Lead { via, to: FailingPair { node: self.node, goal, implication: self.implication, forbidder } }
    }

    fn arc(&self) -> Option<DirectedArc> {
        self.arrival.map(|arrival| arrival.arc)
    }
}

impl<'e, 'a> Explainer<'e, 'a> {
    pub fn new(typer: &'e mut Typer<'a>) -> Self {
        let effort = Budget::new(2_000_000 + 50 * typer.nodes.graph.len() as u64);
        Self { typer, effort, nesting: 0, near_misses: HashMap::new() }
    }

    /// Never empty, and never an error: the verdict stands even where its cause is out of reach.
    pub fn diagnose(&mut self, FailingPair { node, goal, implication, forbidder }: FailingPair) -> Diagnosis {
        let (schema, nesting) = (self.typer.schema, self.nesting);
        let mut diagnosis = Diagnosis::default();
        let outcome = match schema.form(goal) {
            Form::Leaf(&ExprKind::Shape(shape)) => self.blame_arcs(&mut diagnosis, node, shape, None),
            _ => self.blame(&mut diagnosis, Spot { implication, forbidder, ..Spot::at(node) }, goal),
        };
        self.nesting = nesting;
        if (outcome.is_err() || diagnosis.leads.is_empty()) && diagnosis.faults.is_empty() {
            diagnosis.faults.push(self.unexplained(node, goal));
        }
        diagnosis
    }

    pub fn unexplained(&self, node: TermId, goal: Goal) -> Fault {
        Fault::new(node, goal.expr(), self.typer.schema[goal.expr()].site, Kind::Unexplained)
    }

    pub fn holds(&mut self, spot: Spot<'_>, goal: Goal) -> Result<bool, Error> {
        match spot.within {
            Some(arcs) => self.typer.holds_within(spot.node, goal, arcs),
            None => self.typer.holds(spot.node, goal),
        }
    }

    /// Adds the reasons why the spot fails `goal`. What is wrong with a term is a fault of the arc
    /// that has it as its value; what is wrong with its arcs is a lead.
    pub fn blame(&mut self, out: &mut Diagnosis, spot: Spot<'_>, goal: Goal) -> Result<(), Error> {
        let schema = self.typer.schema;
        let is_literal_value = spot.arrival.is_some() && self.typer.nodes.term(spot.node).is_literal();
        let (mut first, mut stack) = (Some((spot, goal)), Vec::new());
        let (mut seen, mut is_wrong_value) = (NumberSet::default(), false);
        while let Some((spot, goal)) = first.take().or_else(|| stack.pop()) {
            let is_of_term = is_literal_value || schema.is_local(goal);
            match schema.form(goal) {
                Form::All(members) => {
                    let members = match spot.within {
                        None => self.typer.members_in_force(spot.node, goal, members),
                        Some(_) => members.into(),
                    };
                    for &written in members.iter().rev() {
                        let member = schema.subgoal(goal, written);
                        if seen.insert(member.0) && !self.holds(spot, member)? {
                            let forbidder = if goal.is_negated() { spot.forbidder } else { Some(written) };
                            stack.push((Spot { forbidder, ..spot }, member));
                        }
                    }
                }
                Form::Leaf(ExprKind::Actions(actions)) => {
                    let extension = self
                        .typer
                        .failing_action(actions, Some(spot.node), None)?
                        .map(|action| action.extension.clone());
                    let kind = extension.map(|extension| Kind::Action { arc: spot.arc(), extension });
                    out.faults.extend(kind.map(|kind| self.of_term(spot, goal, kind)));
                }
                // A value that fails several conjuncts is still one thing to fix.
                _ if is_of_term && std::mem::replace(&mut is_wrong_value, true) => {}
                _ if is_of_term && goal.is_negated() => {
                    out.faults.push(self.of_term(
                        spot,
                        goal,
                        Kind::Negation { arc: spot.arc(), forbidden: goal.expr() },
                    ));
                }
                _ if is_of_term => out.faults.push(self.of_term(
                    spot,
                    goal,
                    Kind::Value { arc: spot.arc(), expected: vec![goal] },
                )),
                Form::Any(_) if !goal.is_negated() => {
                    let Likeliest { branches, is_implication } = self.likeliest_branches(spot.node, goal);
                    let implication = is_implication.then_some(goal).or(spot.implication);
                    let inner = Spot { implication, forbidder: Some(goal.expr()), ..spot };
                    match branches[..] {
                        [only] => stack.extend(seen.insert(only.0).then_some((inner, only))),
                        [_, ..]
                            if !is_implication && branches.iter().all(|&branch| schema.is_local(branch)) =>
                        {
                            let kind = Kind::Value { arc: spot.arc(), expected: branches };
                            out.faults.push(self.of_term(spot, goal, kind));
                        }
                        _ if spot.arrival.is_some() => out.leads.push(spot.lead(goal)),
                        _ => self.blame_branches(out, inner, goal, &branches)?,
                    }
                }
                Form::Any(_) | Form::Complement(_) if spot.arrival.is_none() => {
                    out.faults.push(self.of_term(
                        spot,
                        goal,
                        Kind::Negation { arc: None, forbidden: goal.expr() },
                    ));
                }
                Form::Leaf(&ExprKind::Shape(shape))
                    if spot.within.is_some() && self.nesting < MAX_CHOICE_DEPTH =>
                {
                    self.nesting += 1;
                    self.blame_arcs(out, spot.node, shape, spot.within)?;
                    self.nesting -= 1;
                }
                _ if spot.within.is_some() => out.faults.push(self.unexplained(spot.node, goal)),
                _ => out.leads.push(spot.lead(goal)),
            }
        }
        Ok(())
    }

    pub fn of_term(&self, spot: Spot<'_>, goal: Goal, kind: Kind) -> Fault {
        match spot.arrival {
            Some(Arrival { subject, shape, site, .. }) => Fault::new(subject, shape, site, kind),
            None => {
                let by = spot.forbidder.filter(|_| goal.is_negated()).unwrap_or(goal.expr());
                Fault::new(spot.node, by, self.typer.schema[by].site, kind)
            }
        }
    }
}
