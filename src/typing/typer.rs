//! Answers whether a node satisfies a shape expression, working out as much of the typing as that needs.
//!
//! A check of one pair may meet another that it must wait for, so within a check an answer is a [`Truth`].
//! Outside one, the typing is settled first, and an answer is a `bool`.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeSet;

use super::ValidateOptions;
use super::action_log::Actions;
use super::nodes::Nodes;
use super::pairs::{Pair, PairId, Pairs};
use super::recent::RecentValues;
use super::scratch::Scratch;
use super::truth::Truth;
use crate::bag::{Budget, Matcher};
use crate::edition::IS_LITE;
use crate::graph::{TermId, TermRef};
use crate::schema::{DeclId, ExprId, ExprKind, Form, Goal, Plan, Schema, ShapeId, Site};
use crate::text::{Diagnostic, Error, ErrorKind, words};

/// More pairs than this would not fit in WebAssembly's memory beside their graph.
pub(super) const MAX_PAIRS: usize = 40_000_000;

#[cold]
pub(super) fn too_many_pairs() -> Error {
    let message = format!("the answer depends on more than {MAX_PAIRS} pairs of a node and a shape");
    Error::limit("typing-size", message)
}

/// Gives a node's verdict for a goal, if that is not to be worked out from the graph at hand.
pub(crate) type Settled<'a> = &'a dyn Fn(TermRef<'_>, Goal) -> Option<Result<bool, Error>>;

/// Something that was asked of the typing from outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Look {
    Verdict(Goal),
    /// The arcs that a shape can see.
    Arcs(ShapeId),
}

pub(crate) struct Typer<'a> {
    pub schema: &'a Schema,
    pub nodes: Nodes<'a>,
    pub matcher: Matcher,
    pub budget: Budget,
    /// For a graph that is an excerpt: the verdicts of the nodes whose arcs it lacks.
    pub settled_elsewhere: Option<Settled<'a>>,
    /// If present, it gathers what is asked about each node.
    pub looks: Option<RefCell<BTreeSet<(TermId, Look)>>>,
    pub(super) actions: Actions<'a>,
    pub(super) scratch: Scratch,
    /// The goals being decided on a part of some node's arcs, each with the size of that part.
    pub(super) restricted: Vec<(Goal, usize)>,
    pairs: Pairs,
    recent: RecentValues,
    /// The pair being checked. With none, every answer is worked out before it is given.
    current: Option<PairId>,
}

impl<'a> Typer<'a> {
    pub(super) fn new(schema: &'a Schema, nodes: Nodes<'a>, options: &'a ValidateOptions<'a>) -> Self {
        Self {
            schema,
            matcher: schema.matcher.lock().ok().and_then(|mut cache| cache.take()).unwrap_or_default(),
            budget: Budget::new(options.work(nodes.graph)),
            settled_elsewhere: None,
            looks: None,
            actions: Actions::new(options),
            scratch: Scratch::default(),
            restricted: Vec::new(),
            pairs: Pairs::default(),
            recent: RecentValues::default(),
            current: None,
            nodes,
        }
    }

    pub fn satisfies(&mut self, node: TermId, expr: ExprId) -> Result<bool, Error> {
        self.holds(node, self.schema.goal(expr))
    }

    pub fn holds(&mut self, node: TermId, goal: Goal) -> Result<bool, Error> {
        self.ask(node, goal).map(Truth::known)
    }

    /// Whether the typing so far has had to check `node` against `goal`.
    pub fn has_taken_up(&self, node: TermId, goal: Goal) -> bool {
        self.pairs.find(node, goal).is_some()
    }

    /// What the typing says of `node` and `goal` at present.
    pub(super) fn ask(&mut self, node: TermId, goal: Goal) -> Result<Truth, Error> {
        let schema = self.schema;
        if schema.is_local(goal) {
            return Ok(self
                .recent
                .holds(node, goal, || schema.holds_locally(self.nodes.term(node), goal))
                .into());
        }
        if goal.is_negated()
            && let Form::Complement(opposite) = schema.form(goal)
        {
            return Ok(!self.consult(node, opposite)?);
        }
        self.consult(node, goal)
    }

    /// The `members` of a conjunction, in their order, without rules that are known not to apply to `node`.
    pub fn members_in_force(&self, node: TermId, goal: Goal, members: &'a [ExprId]) -> Cow<'a, [ExprId]> {
        // An excerpt, or a graph that is still being fetched, may lack the node's types.
        let is_whole = self.settled_elsewhere.is_none() && self.looks.is_none();
        match is_whole.then(|| self.schema.members_in_force(goal, self.nodes.graph, node)).flatten() {
            Some(fewer) => Cow::Owned(fewer),
            None => Cow::Borrowed(members),
        }
    }

    pub fn holds_locally(&self, node: TermId, goal: Goal) -> bool {
        self.schema.holds_locally(self.nodes.term(node), goal)
    }

    /// What one check asks of another pair is no look.
    #[inline(always)]
    pub(super) fn note(&self, node: TermId, look: Look) {
        if let (Some(looks), None, false) = (&self.looks, self.current, IS_LITE) {
            looks.borrow_mut().insert((node, look));
        }
    }

    fn consult(&mut self, node: TermId, goal: Goal) -> Result<Truth, Error> {
        self.note(node, Look::Verdict(goal));
        if let Some(settled) = self.settled_elsewhere
            && let Some(verdict) = settled(self.nodes.term(node), goal)
        {
            return verdict.map(Truth::from);
        }
        let id = match self.pairs.find(node, goal) {
            Some(id) => id,
            None => self.assume(node, goal)?,
        };
        match self.current {
            Some(reader) if !self.pairs.consult(id, reader) => return Ok(Truth::NotYetKnown),
            None if !self.pairs.is_final(id) => self.settle()?,
            _ => {}
        }
        Ok(self.pairs.get(id).holds.into())
    }

    fn assume(&mut self, node: TermId, goal: Goal) -> Result<PairId, Error> {
        if self.pairs.len() == MAX_PAIRS {
            return Err(too_many_pairs());
        }
        let graph = self.nodes.graph;
        let weight = match self.schema[goal.expr()].kind {
            ExprKind::Shape(shape) if self.plan(shape)?.has_inverse => {
                graph.outgoing(node).len() + graph.incoming(node).len()
            }
            ExprKind::Shape(_) => graph.outgoing(node).len(),
            _ => 0,
        };
        Ok(self.pairs.assume(node, goal, self.schema.stratum(goal), weight as u32))
    }

    /// A plan holds all that its shape inherits, so making those of a long chain is work to be paid for.
    pub(super) fn plan(&mut self, shape: ShapeId) -> Result<&'a Plan, Error> {
        let schema = self.schema;
        if let Some(plan) = schema.known_plan(shape) {
            return Ok(plan);
        }
        let plan = schema.plan(shape);
        if !schema[shape].parents.is_empty() && self.budget.spend(8 * plan.slots.len()).is_err() {
            let message = "no answer: the shapes inherit too many constraints in all";
            let diagnostic =
                Diagnostic::new("work-limit", message).at(schema.range(schema[schema[shape].expr].site));
            return Err(diagnostic
                .with_option_help("shorten the chains of EXTENDS", "maxWork", "raise the `maxWork` option")
                .into_error(ErrorKind::Limit));
        }
        Ok(plan)
    }

    /// Checks pairs until none is in doubt.
    fn settle(&mut self) -> Result<(), Error> {
        let outer = std::mem::take(&mut self.restricted);
        let mut outcome = Ok(());
        while let Some(id) = self.pairs.next() {
            self.current = Some(id);
            match self.check(id) {
                Ok(Truth::Yes) => {}
                Ok(Truth::No) => self.pairs.fall(id),
                Ok(Truth::NotYetKnown) => self.pairs.postpone(id),
                Err(error) => {
                    self.pairs.abandon();
                    outcome = Err(error);
                }
            }
        }
        (self.current, self.restricted) = (None, outer);
        outcome
    }

    fn check(&mut self, id: PairId) -> Result<Truth, Error> {
        let Pair { node, goal, .. } = *self.pairs.get(id);
        match self.schema.form(goal) {
            Form::All(members) => self.all(node, goal, &self.members_in_force(node, goal, members)),
            Form::Any(members) => self.any(id, members),
            Form::Complement(_) => self.ask(node, goal),
            Form::Leaf(&ExprKind::Shape(shape)) => self.matches_shape(node, shape, None),
            Form::Leaf(ExprKind::Actions(actions)) => {
                Ok(self.failing_action(actions, Some(node), None)?.is_none().into())
            }
            Form::Leaf(_) => {
                Err(self.schema.unsupplied(self.schema[goal.expr()].owner).into_error(ErrorKind::Schema))
            }
        }
    }

    /// The answer for a shape or its negation, if the node's own arcs give it. Most members of a
    /// long choice are so ruled out without becoming pairs.
    fn at_a_glance(&mut self, node: TermId, goal: Goal) -> Result<Option<bool>, Error> {
        let ExprKind::Shape(shape) = self.schema[goal.expr()].kind else { return Ok(None) };
        Ok(self.glance(node, shape)?.map(|matches| matches != goal.is_negated()))
    }

    /// Whether `goal` is a `NOT A OR B` whose `A` fails at a glance.
    fn is_waived(&mut self, node: TermId, goal: Goal) -> Result<bool, Error> {
        let Some(guard) = self.schema.guard(goal) else { return Ok(false) };
        Ok(self.at_a_glance(node, guard)? == Some(true))
    }

    /// Node constraints come first: if one fails, the other members are never asked about. A member that is not
    /// known yet does not stop the others from being asked, so that one wait serves them all.
    fn all(&mut self, node: TermId, goal: Goal, members: &[ExprId]) -> Result<Truth, Error> {
        let schema = self.schema;
        let mut truth = Truth::Yes;
        for local in [true, false] {
            let goals = members.iter().map(|&member| schema.subgoal(goal, member));
            for member in goals.filter(|&member| schema.is_local(member) == local) {
                if !self.is_waived(node, member)? {
                    truth = truth.and(self.ask(node, member)?);
                }
                if truth == Truth::No {
                    return Ok(truth);
                }
            }
        }
        Ok(truth)
    }

    /// A member that has failed has done so for good, so each check goes on where the last one stopped.
    fn any(&mut self, id: PairId, members: &[ExprId]) -> Result<Truth, Error> {
        let Pair { node, goal, .. } = *self.pairs.get(id);
        let is_family = matches!(self.schema[goal.expr()].kind, ExprKind::Family(_));
        let prospects = self.schema.prospects(goal, self.nodes.graph, node);
        loop {
            let place = prospects.first_from(*self.pairs.failed_members(id) as usize);
            let Some(&member) = members.get(place) else { return Ok(Truth::No) };
            let member = self.schema.subgoal(goal, member);
            // A glance is wasted on what most likely holds: a family's own shape, and the last that is left.
            let is_likely = is_family && place == 0 || place + 1 == members.len();
            let truth = match if is_likely { None } else { self.at_a_glance(node, member)? } {
                Some(holds) => holds.into(),
                None => self.ask(node, member)?,
            };
            if truth != Truth::No {
                return Ok(truth);
            }
            *self.pairs.failed_members(id) = place as u32 + 1;
        }
    }

    /// The error for a budget that ran out while `node` was matched with the shape at `site`.
    pub(super) fn gave_up(&self, node: TermId, owner: Option<DeclId>, site: Site) -> Error {
        let node = self.nodes.graph.names().or(&self.schema.names).term(self.nodes.term(node));
        let message = format!(
            "no answer for {} as {}: matching it takes too much work",
            words::clip(&node, 120),
            self.schema.name(owner)
        );
        Diagnostic::new("work-limit", message)
            .at(self.schema.range(site))
            .with_option_help("many triples fit several of this shape's constraints; make those constraints exclude each other", "maxWork", "raise the `maxWork` option")
            .into_error(ErrorKind::Limit)
    }
}

impl Drop for Typer<'_> {
    fn drop(&mut self) {
        self.matcher.trim();
        if let Ok(mut cache) = self.schema.matcher.lock() {
            *cache = Some(std::mem::take(&mut self.matcher));
        }
    }
}
