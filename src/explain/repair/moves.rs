//! The single changes that could bring a node nearer to a goal, whichever branch its data was meant for.

use super::Change;
use super::mend::Mender;
use crate::graph::{Term, TermId};
use crate::schema::{ExprKind, Form, Goal, ShapeId};

/// This many pairs of a node and a goal are looked at, the nearest first, and this many changes taken.
const MAX_PAIRS: usize = 64;
const MAX_MOVES: usize = 64;
/// A predicate to make a closed shape fail.
const STRAY: &str = "http://example.org/other";

impl Mender<'_, '_> {
    pub fn moves(&mut self, node: TermId, goal: Goal) -> Vec<Change> {
        let (schema, mut moves) = (self.typer.schema, Vec::new());
        let mut pairs = vec![(node, goal)];
        for next in 0..MAX_PAIRS {
            let Some(&(node, goal)) = pairs.get(next).filter(|_| moves.len() < MAX_MOVES) else { break };
            let mut reach = |node, goal| {
                let is_new = pairs.len() < MAX_PAIRS && !pairs.contains(&(node, goal));
                pairs.extend((is_new && !schema.is_local(goal)).then_some((node, goal)));
            };
            match (schema.form(goal), &schema[goal.expr()].kind) {
                _ if self.typer.holds(node, goal) != Ok(false) => {}
                (Form::All(members) | Form::Any(members), _) => {
                    for member in members.iter().map(|&member| schema.subgoal(goal, member)) {
                        if self.typer.holds(node, member) == Ok(false) {
                            reach(node, member);
                        }
                    }
                }
                (_, &ExprKind::Shape(shape)) => {
                    self.moves_on_arcs(node, shape, goal.is_negated(), &mut moves, &mut reach)
                }
                (_, ExprKind::Family(members)) => {
                    members.iter().for_each(|&member| reach(node, schema.subgoal(goal, member)))
                }
                _ => {}
            }
        }
        moves
    }

    /// Those that could make `node` match `shape`, or else fail it. `reach` takes the pairs whose verdicts
    /// would help by turning.
    fn moves_on_arcs(
        &mut self,
        node: TermId,
        shape: ShapeId,
        must_fail: bool,
        moves: &mut Vec<Change>,
        reach: &mut dyn FnMut(TermId, Goal),
    ) {
        let (schema, plan) = (self.typer.schema, self.typer.schema.plan(shape));
        let mut offer = |change: Option<Change>| {
            moves.extend(change.filter(|change| moves.len() < MAX_MOVES && !moves.contains(change)));
        };
        for tested in self.typer.test_arcs(node, shape, None).unwrap_or_default().iter().take(MAX_MOVES) {
            let triple = self.typer.nodes.graph.triple(tested.arc.triple(node));
            let is_seen = !tested.candidates.is_empty() || schema[shape].closed && !tested.arc.is_inverse();
            offer((is_seen && !self.is_added(&triple)).then_some(Change { remove: Some(triple), add: None }));
            for atom in &tested.candidates {
                let is_met = tested.atoms.contains(atom);
                if let Some(value) = plan.slots[*atom as usize].value
                    && (is_met == must_fail || tested.is_extra)
                {
                    reach(tested.arc.other, value.negated_if(is_met));
                }
            }
        }
        for slot in plan.slots.iter().take(MAX_MOVES) {
            if must_fail && slot.value.is_some() {
                offer(self.addition(node, slot.constraint, true));
            }
            if must_fail || schema[slot.constraint].cardinality.min > 0 {
                offer(self.addition(node, slot.constraint, false));
            }
        }
        if must_fail && schema[shape].closed {
            let add = self.triple(node, STRAY.to_owned(), false, Term::Iri(STRAY.to_owned()));
            offer(add.map(|add| Change { remove: None, add: Some(add) }));
        }
        for &conjunct in plan.restrictions.iter().flat_map(|restriction| &restriction.conjuncts) {
            reach(node, schema.goal(conjunct).negated_if(must_fail));
        }
    }
}
