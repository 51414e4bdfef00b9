//! EXTENDS with conjuncts: finding a split of a node's arcs that satisfies every ancestor.
//!
//! An ancestor's conjuncts see only the arcs that fall to it and to its own ancestors. The search
//! branches only on arcs that could fall on either side of such a line, and it counts, not orders,
//! the arcs that no constraint can tell apart.

use super::{DirectedArc, TestedArc, Typer};
use crate::bag::{Atom, Exhausted};
use crate::graph::TermId;
use crate::schema::{ExprKind, Form, Goal, Plan, ShapeId, TripleId};
use crate::text::{Error, MAX_NESTING};

/// What to do with a split that the shape's expression matches. Returning `true` ends the search.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Typer<'a>, &[TestedArc]) -> Result<bool, Error>;

struct Search<'s> {
    node: TermId,
    shape: ShapeId,
    barred: &'s [TripleId],
    neighbourhood: Vec<TestedArc>,
    /// For each arc, the end of the run of arcs that are interchangeable with it.
    run_ends: Vec<usize>,
}

impl<'a> Typer<'a> {
    pub(super) fn meets_restrictions(
        &mut self,
        node: TermId,
        shape: ShapeId,
        neighbourhood: Vec<TestedArc>,
        barred: &[TripleId],
    ) -> Result<bool, Error> {
        let plan = self.schema.plan(shape);
        self.any_split(node, shape, neighbourhood, barred, &mut |typer, neighbourhood| {
            for (index, restriction) in (0..).zip(&plan.restrictions) {
                let share = share(plan, index, neighbourhood);
                for &conjunct in &restriction.conjuncts {
                    if !typer.holds_within(node, typer.schema.goal(conjunct), &share)? {
                        return Ok(typer.waiting);
                    }
                }
            }
            Ok(true)
        })
    }

    /// For one split that the shape's expression matches, the arcs that each restriction sees.
    pub fn some_shares(
        &mut self,
        node: TermId,
        shape: ShapeId,
        neighbourhood: Vec<TestedArc>,
    ) -> Result<Vec<Vec<DirectedArc>>, Error> {
        let (plan, mut shares) = (self.schema.plan(shape), Vec::new());
        self.any_split(node, shape, neighbourhood, &[], &mut |_, neighbourhood| {
            shares =
                (0..plan.restrictions.len() as u32).map(|index| share(plan, index, neighbourhood)).collect();
            Ok(true)
        })?;
        Ok(shares)
    }

    fn any_split(
        &mut self,
        node: TermId,
        shape: ShapeId,
        neighbourhood: Vec<TestedArc>,
        barred: &[TripleId],
        visit: Visit<'_, 'a>,
    ) -> Result<bool, Error> {
        let plan = self.schema.plan(shape);
        let mut keyed = Vec::with_capacity(neighbourhood.len());
        for tested in neighbourhood.into_iter().filter(|tested| !tested.atoms.is_empty()) {
            let seen_as = if split_sides(plan, &tested).is_some() {
                self.seen_as(node, plan, tested.arc)?
            } else {
                Vec::new()
            };
            keyed.push(((tested.atoms.clone(), tested.arc.predicate, tested.arc.direction, seen_as), tested));
        }
        keyed.sort_by(|a, b| a.0.cmp(&b.0));
        let mut run_ends = Vec::with_capacity(keyed.len());
        for run in keyed.chunk_by(|a, b| a.0 == b.0) {
            run_ends.extend(std::iter::repeat_n(run_ends.len() + run.len(), run.len()));
        }
        let neighbourhood = keyed.into_iter().map(|(_, tested)| tested).collect();
        self.search(&mut Search { node, shape, barred, neighbourhood, run_ends }, 0, visit)
    }

    /// The constraints of the restrictions that `arc` satisfies.
    fn seen_as(&mut self, node: TermId, plan: &Plan, arc: DirectedArc) -> Result<Vec<TripleId>, Error> {
        let mut satisfied = Vec::new();
        for &id in plan.restrictions.iter().flat_map(|restriction| &restriction.constraints) {
            let constraint = self.schema.constraint(id);
            if arc.runs(constraint.inverse)
                && constraint.covers(self.nodes.term(arc.predicate).lexical())
                && constraint.value.map_or(Ok(true), |value| self.satisfies(arc.other, value))?
                && self.failing_triple_action(node, arc, id)?.is_none()
            {
                satisfied.push(id);
            }
        }
        Ok(satisfied)
    }

    /// Decides how many of the first undecided run go to one side, and goes on with the rest.
    fn search(&mut self, search: &mut Search<'_>, depth: usize, visit: Visit<'_, 'a>) -> Result<bool, Error> {
        let (node, shape, plan) = (search.node, search.shape, self.schema.plan(search.shape));
        if depth > MAX_NESTING / (1 + self.restricted.len())
            || self.budget.spend(4 * search.neighbourhood.len() + 1).is_err()
        {
            return Err(self.gave_up_on(node, shape));
        }
        if self.waiting || !self.fits(node, shape, &search.neighbourhood, search.barred)? {
            return Ok(self.waiting);
        }
        let undecided = search
            .neighbourhood
            .iter()
            .enumerate()
            .find_map(|(i, tested)| Some((i, split_sides(plan, tested)?)));
        let Some((first, (side, rest))) = undecided else { return visit(self, &search.neighbourhood) };
        let (whole, end) = (search.neighbourhood[first].atoms.clone(), search.run_ends[first]);
        let mut found = false;
        for cut in (first..=end).rev() {
            search.neighbourhood[first..cut].iter_mut().for_each(|tested| tested.atoms.clone_from(&side));
            search.neighbourhood[cut..end].iter_mut().for_each(|tested| tested.atoms.clone_from(&rest));
            found = self.search(search, depth + 1, visit)?;
            if found {
                break;
            }
        }
        search.neighbourhood[first..end].iter_mut().for_each(|tested| tested.atoms.clone_from(&whole));
        Ok(found)
    }

    /// Whether `node` would satisfy `goal` if it had only the given arcs.
    pub fn holds_within(&mut self, node: TermId, goal: Goal, arcs: &[DirectedArc]) -> Result<bool, Error> {
        if self.schema.is_local(goal) {
            return self.holds(node, goal);
        }
        // A conjunct may refer to a family that holds its own shape. As in any cycle, it is assumed.
        if self.restricted.contains(&(goal, arcs.len())) {
            return Ok(true);
        }
        let expr = &self.schema[goal.expr()];
        let spent = self.budget.spend(arcs.len() + 8);
        spent
            .and(if self.restricted.len() < MAX_NESTING / 2 { Ok(()) } else { Err(Exhausted) })
            .map_err(|Exhausted| self.gave_up(node, expr.owner, expr.site))?;
        self.restricted.push((goal, arcs.len()));
        let schema = self.schema;
        let mut member = |&member| self.holds_within(node, schema.subgoal(goal, member), arcs);
        let verdict = match schema.form(goal) {
            Form::All(members) => {
                members.iter().map(&mut member).find(|verdict| *verdict != Ok(true)).unwrap_or(Ok(true))
            }
            Form::Any(members) => {
                members.iter().map(&mut member).find(|verdict| *verdict != Ok(false)).unwrap_or(Ok(false))
            }
            Form::Complement(opposite) => self.holds_within(node, opposite, arcs).map(|holds| !holds),
            Form::Leaf(&ExprKind::Shape(shape)) => self.matches_shape(node, shape, Some(arcs)),
            Form::Leaf(_) => self.holds(node, goal),
        };
        self.restricted.pop();
        verdict
    }
}

/// If the arc's atoms are not all seen by the same restrictions: those that the most see, and the others.
fn split_sides(plan: &Plan, tested: &TestedArc) -> Option<(Vec<Atom>, Vec<Atom>)> {
    let seen_by = |atom: &Atom| &plan.slots[*atom as usize].seen_by;
    let most = tested.atoms.iter().map(seen_by).max_by_key(|seen| seen.len())?;
    let mixed = tested.atoms.iter().any(|atom| seen_by(atom) != most);
    mixed.then(|| tested.atoms.iter().partition(|atom| seen_by(atom) == most))
}

/// The arcs that fall to a restriction, once no arc is undecided.
fn share(plan: &Plan, restriction: u32, neighbourhood: &[TestedArc]) -> Vec<DirectedArc> {
    let is_seen = |tested: &&TestedArc| plan.slots[tested.atoms[0] as usize].seen_by.contains(&restriction);
    neighbourhood.iter().filter(is_seen).map(|tested| tested.arc).collect()
}
