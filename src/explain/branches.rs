//! Among the branches of an OR or the shapes of a family, which one was the data meant for?

use hashbrown::HashSet;

use super::describe::{Describer, SHOWN};
use super::diagnose::{Explainer, Likeliest, MAX_CHOICE_DEPTH, Spot};
use super::fault::{Diagnosis, Fault, Key, Kind};
use crate::graph::TermId;
use crate::graph::vocabulary::RDF_TYPE;
use crate::hash_index::NumberSet;
use crate::schema::{ExprKind, Form, Goal, ShapeId, Slot};
use crate::text::Error;
use crate::typing::DirectedArc;

/// An alternative whose faults are spread over more pairs than this is not written out.
const MAX_PAIRS: usize = 24;
/// A second look takes in this many of a node's values.
const MAX_VALUES: usize = 24;
const MAX_ALTERNATIVES: usize = 64;

/// A branch, and all that is wrong with it.
struct Alternative {
    branch: Goal,
    faults: Vec<Fault>,
}

impl Explainer<'_, '_> {
    pub fn likeliest_branches(&mut self, node: TermId, goal: Goal) -> Likeliest {
        let schema = self.typer.schema;
        let (mut branches, mut stack, mut seen) = (Vec::new(), vec![goal], NumberSet::default());
        while let Some(goal) = stack.pop() {
            match schema.form(goal) {
                Form::Any(members) if !goal.is_negated() && !schema.is_local(goal) => {
                    let members = members.iter().rev().map(|&member| schema.subgoal(goal, member));
                    stack.extend(members.filter(|member| seen.insert(member.0)));
                }
                _ => branches.push(goal),
            }
        }
        let is_implication =
            branches.iter().any(|goal| goal.is_negated()) && !branches.iter().all(|goal| goal.is_negated());
        branches.retain(|goal| !is_implication || !goal.is_negated());
        Likeliest { branches: self.likeliest(node, branches), is_implication }
    }

    /// Those of `goals` that fit `node` best. A shape that fits no better than its ancestor is left out.
    pub fn likeliest(&mut self, node: TermId, goals: Vec<Goal>) -> Vec<Goal> {
        if goals.len() < 2 {
            return goals;
        }
        let schema = self.typer.schema;
        let mut tied = best(goals, &mut |goal| self.affinity(node, goal, 0));
        if tied.len() == 1 {
            return tied;
        }
        tied = best(tied, &mut |goal| self.misspellings(node, goal));
        if tied.len() > SHOWN {
            tied = best(tied, &mut |goal| self.affinity_of_values(node, goal));
        }
        let all: HashSet<Goal> = tied.iter().copied().collect();
        tied.retain(|goal| {
            let ancestors =
                schema.as_shape(goal.expr()).map(|shape| schema.ancestors(shape)).unwrap_or_default();
            !ancestors.iter().any(|ancestor| all.contains(&schema.goal(schema[ancestor.decl].definition)))
        });
        tied
    }

    /// How much of `node` the goal accounts for, at a glance: of other nodes, only its classes are looked at.
    pub fn affinity(&mut self, node: TermId, goal: Goal, depth: usize) -> i64 {
        let schema = self.typer.schema;
        if depth > 16 || goal.is_negated() || self.effort.spend(1).is_err() {
            return 0;
        }
        let mut member = |&member| self.affinity(node, schema.subgoal(goal, member), depth + 1);
        match schema.form(goal) {
            Form::All(members) => members.iter().map(&mut member).sum(),
            Form::Any(members) => members.iter().map(&mut member).max().unwrap_or(0),
            Form::Leaf(&ExprKind::Shape(shape)) => {
                self.typer.arcs(node, shape).map(|arc| self.arc_affinity(shape, arc)).sum()
            }
            _ => 0,
        }
    }

    /// How many of the predicates of `node` that no shape knows are misspellings of the goal's.
    fn misspellings(&mut self, node: TermId, goal: Goal) -> i64 {
        let (schema, graph) = (self.typer.schema, self.typer.nodes.graph);
        let Form::Leaf(&ExprKind::Shape(shape)) = schema.form(goal) else { return 0 };
        let predicates = graph.outgoing(node).iter().take(MAX_VALUES).map(|arc| arc.predicate);
        let unknown =
            predicates.filter(|&predicate| !schema.predicates.contains_key(graph.term(predicate).lexical()));
        unknown.filter(|&predicate| self.near_miss(shape, predicate).is_some()).count() as i64
    }

    /// A second look, where too many shapes fit alike: how well the values of `node` fit what a shape asks of them.
    fn affinity_of_values(&mut self, node: TermId, goal: Goal) -> i64 {
        let Form::Leaf(&ExprKind::Shape(shape)) = self.typer.schema.form(goal) else { return 0 };
        let plan = self.typer.schema.plan(shape);
        let arcs = self.typer.arcs(node, shape).take(MAX_VALUES);
        let fit = |arc: DirectedArc| {
            let candidates = self.typer.candidates(plan, arc);
            let values = candidates.iter().filter_map(|&atom| plan.slots[atom as usize].value);
            values.map(|value| self.affinity(arc.other, value, 0)).max().unwrap_or(0)
        };
        arcs.map(fit).sum()
    }

    /// A value from a set is strong evidence, and a type that the shape does not allow is strong against.
    fn arc_affinity(&mut self, shape: ShapeId, arc: DirectedArc) -> i64 {
        let (schema, plan) = (self.typer.schema, self.typer.schema.plan(shape));
        if self.effort.spend(1).is_err() {
            return 0;
        }
        let candidates = self.typer.candidates(plan, arc);
        let is_type = self.typer.nodes.term(arc.predicate).lexical() == RDF_TYPE;
        let mut score = |slot: &Slot| match slot.value.filter(|&value| is_type || schema.is_local(value)) {
            None => 2,
            Some(class) if !schema.is_local(class) => match self.typer.holds(arc.other, class) {
                Ok(true) => 6,
                _ => i64::from(!slot.is_extra),
            },
            Some(value) if self.typer.holds_locally(arc.other, value) => match &schema[value.expr()].kind {
                ExprKind::Value(check) if check.constraint().values.is_some() && !value.is_negated() => 6,
                _ => 2,
            },
            Some(_) if !is_type => 1,
            Some(_) if slot.is_extra => 0,
            Some(_) => -4,
        };
        candidates.iter().map(|&atom| score(&plan.slots[atom as usize])).max().unwrap_or(0)
    }

    /// Blames branches that fit equally well. What they all need is said once, and the rest is a choice.
    pub fn blame_branches(
        &mut self,
        out: &mut Diagnosis,
        spot: Spot<'_>,
        whole: Goal,
        branches: &[Goal],
    ) -> Result<(), Error> {
        let is_family =
            spot.arrival.is_none() && matches!(self.typer.schema[whole.expr()].kind, ExprKind::Family(_));
        if is_family && (branches.is_empty() || branches.len() > MAX_ALTERNATIVES) {
            out.faults.push(self.of_term(spot, whole, Kind::Abstract { alternatives: Vec::new() }));
            return Ok(());
        }
        let mut alternatives = Vec::new();
        for &branch in branches.iter().take(MAX_ALTERNATIVES) {
            let Some(faults) = self.written_out(spot, branch)? else {
                // Its faults lie far away, which is itself a sign that it was meant.
                match spot.within {
                    None => out.leads.push(spot.lead(branch)),
                    Some(_) => out.faults.push(self.unexplained(spot.node, branch)),
                }
                return Ok(());
            };
            alternatives.push(Alternative { branch, faults });
        }
        out.faults.extend(self.take_common(&mut alternatives));
        let (branches, mut alternatives): (Vec<Goal>, Vec<Vec<Fault>>) =
            alternatives.into_iter().map(|Alternative { branch, faults }| (branch, faults)).unzip();
        if alternatives.len() == 1 {
            out.faults.append(&mut alternatives[0]);
        } else {
            let kind = if is_family {
                Kind::Abstract { alternatives }
            } else {
                Kind::Choice {
                    clash: Vec::from_iter(spot.arrival.map(|arrival| arrival.arc)),
                    branches,
                    alternatives,
                }
            };
            out.faults.push(self.of_term(spot, whole, kind));
        }
        Ok(())
    }

    /// All faults behind a branch, with their paths, unless they are too many or too far.
    pub fn written_out(&mut self, spot: Spot<'_>, branch: Goal) -> Result<Option<Vec<Fault>>, Error> {
        if self.nesting >= MAX_CHOICE_DEPTH {
            return Ok(None);
        }
        self.nesting += 1;
        let mut first = Diagnosis::default();
        self.blame(&mut first, spot, branch)?;
        let (mut found, mut seen, mut faults) = (vec![(first, Vec::new())], HashSet::new(), Vec::new());
        let mut is_complete = true;
        while let Some((diagnosis, path)) = found.pop() {
            for fault in diagnosis.faults {
                faults.push(Fault { path: [&path[..], &fault.path].concat(), ..fault });
            }
            for lead in diagnosis.leads {
                let cost = 20 + 4 * self.typer.nodes.graph.outgoing(lead.to.node).len();
                is_complete &= seen.len() < MAX_PAIRS && self.effort.spend(cost).is_ok();
                if is_complete && seen.insert(lead.to) {
                    found.push((self.diagnose(lead.to), [&path[..], lead.via.as_slice()].concat()));
                }
            }
        }
        self.nesting -= 1;
        faults.sort_by_cached_key(|fault| fault.path.len());
        Ok((is_complete && (1..=MAX_ALTERNATIVES).contains(&faults.len())).then_some(faults))
    }

    /// Takes out the faults that every alternative has, and the alternatives that ask for more than another.
    fn take_common(&self, alternatives: &mut Vec<Alternative>) -> Vec<Fault> {
        let schema = self.typer.schema;
        let describer = Describer::new(schema, self.typer.nodes.graph);
        let key = |fault: &Fault| {
            let asked = match &fault.kind {
                Kind::Value { expected, .. } => expected.iter().map(|&goal| describer.goal(goal)).collect(),
                _ => Vec::from_iter(fault.absent().map(|constraint| describer.triple_expr(constraint))),
            };
            (fault.key(schema), asked)
        };
        let keys: Vec<HashSet<(Key<'_>, Vec<String>)>> =
            alternatives.iter().map(|alternative| alternative.faults.iter().map(key).collect()).collect();
        // Where one declaration allows several things of a value, they make one list.
        let asker = |fault: &Fault| {
            matches!(fault.kind, Kind::Value { .. })
                .then(|| (fault.key(schema), schema[fault.by].owner, schema[fault.by].under))
        };
        let askers: Vec<HashSet<_>> = alternatives
            .iter()
            .map(|alternative| alternative.faults.iter().filter_map(asker).collect())
            .collect();
        let is_common = |fault: &mut Fault| {
            let own = key(fault);
            keys.iter().all(|keys| keys.contains(&own))
                || asker(fault).is_some_and(|own| askers.iter().all(|askers| askers.contains(&own)))
        };

        let mut common: Vec<Fault> = Vec::new();
        for Alternative { faults, .. } in alternatives.iter_mut() {
            for fault in faults.extract_if(.., is_common) {
                let is_same = |earlier: &&mut Fault| {
                    key(earlier) == key(&fault) || asker(earlier).is_some() && asker(earlier) == asker(&fault)
                };
                let Some(earlier) = common.iter_mut().find(is_same) else {
                    common.push(fault);
                    continue;
                };
                if let (Kind::Value { expected, .. }, Kind::Value { expected: more, .. }) =
                    (&mut earlier.kind, fault.kind)
                {
                    expected.extend(more);
                }
            }
        }
        let keys: Vec<HashSet<_>> =
            alternatives.iter().map(|alternative| alternative.faults.iter().map(key).collect()).collect();
        let is_outdone = |i: usize| {
            (0..keys.len()).any(|j| keys[j].is_subset(&keys[i]) && (keys[j].len(), j) < (keys[i].len(), i))
        };
        let mut index = 0..;
        alternatives.retain(|_| index.next().is_some_and(|i| !is_outdone(i)));
        common
    }
}

/// Those of `goals` that have the highest score.
fn best(mut goals: Vec<Goal>, score: &mut dyn FnMut(Goal) -> i64) -> Vec<Goal> {
    let (mut highest, mut tied) = (i64::MIN, 0);
    for at in 0..goals.len() {
        let own = score(goals[at]);
        if own > highest {
            (highest, tied) = (own, 0);
        }
        if own == highest {
            goals.swap(tied, at);
            tied += 1;
        }
    }
    goals.truncate(tied);
    goals
}
