//! The single changes that could bring a node nearer to a goal, whichever branch its data was meant for.

use super::change::{Change, RepairKind};
use super::mend::Mender;
use crate::bag::Atom;
use crate::graph::{Term, TermId};
use crate::schema::{ExprKind, Form, Goal, ShapeId};

/// This many pairs of a node and a goal are looked at, the nearest first, and this many changes taken.
const MAX_PAIRS: usize = 64;
const MAX_MOVES: usize = 64;
/// A predicate to make a closed shape fail.
const STRAY: &str = "http://example.org/other";

/// A verdict that would help by turning.
#[derive(Clone, Copy, PartialEq)]
struct Wish {
    node: TermId,
    goal: Goal,
    /// Whether the goal lies in the `NOT A` of a `NOT A OR B`, so that to meet it only escapes the rule.
    is_premise: bool,
}

impl Mender<'_, '_> {
    pub fn moves(&mut self, node: TermId, goal: Goal) -> Vec<Change> {
        let (schema, mut moves) = (self.typer.schema, Vec::new());
        let mut wishes = vec![Wish { node, goal, is_premise: false }];
        for next in 0..MAX_PAIRS {
            let Some(&wish @ Wish { node, goal, .. }) = wishes.get(next).filter(|_| moves.len() < MAX_MOVES)
            else {
                break;
            };
            let mut reach = |further: Wish| {
                let is_new = wishes.len() < MAX_PAIRS && !wishes.contains(&further);
                wishes.extend((is_new && !schema.is_local(further.goal)).then_some(further));
            };
            match (schema.form(goal), &schema[goal.expr()].kind) {
                _ if self.typer.holds(node, goal) != Ok(false) => {}
                (form @ (Form::All(members) | Form::Any(members)), _) => {
                    let goals = || members.iter().map(|&member| schema.subgoal(goal, member));
                    let has_consequence =
                        matches!(form, Form::Any(_)) && goals().any(|goal| !goal.is_negated());
                    for goal in goals() {
                        if self.typer.holds(node, goal) == Ok(false) {
                            reach(Wish {
                                node,
                                goal,
                                is_premise: wish.is_premise || has_consequence && goal.is_negated(),
                            });
                        }
                    }
                }
                (_, &ExprKind::Shape(shape)) => self.moves_on_arcs(wish, shape, &mut moves, &mut reach),
                (_, ExprKind::Family(members)) => members
                    .iter()
                    .for_each(|&member| reach(Wish { goal: schema.subgoal(goal, member), ..wish })),
                _ => {}
            }
        }
        moves
    }

    /// Those that could make the node match `shape` or, if the goal is negated, fail it.
    fn moves_on_arcs(
        &mut self,
        wish: Wish,
        shape: ShapeId,
        moves: &mut Vec<Change>,
        reach: &mut dyn FnMut(Wish),
    ) {
        let (schema, plan) = (self.typer.schema, self.typer.schema.plan(shape));
        let (node, must_fail) = (wish.node, wish.goal.is_negated());
        let mut offer = |change: Option<Change>| {
            if let Some(change) = change.filter(|change| moves.len() < MAX_MOVES && !moves.contains(change)) {
                moves.push(if wish.is_premise {
                    Change { kind: RepairKind::Escape, ..change }
                } else {
                    change
                });
            }
        };
        for tested in self.typer.test_arcs(node, shape, None).unwrap_or_default().iter().take(MAX_MOVES) {
            let triple = self.typer.nodes.graph.triple(tested.arc.triple(node));
            let is_seen = !tested.candidates.is_empty() || schema[shape].closed && !tested.arc.is_inverse();
            let is_reference =
                |atom: &Atom| plan.slots[*atom as usize].value.is_some_and(|value| !schema.is_local(value));
            let leads_to_fault = tested.atoms.is_empty() && tested.candidates.iter().any(is_reference);
            let is_escape = leads_to_fault && self.typer.nodes.term(tested.arc.other).is_resource();
            let kind = if is_escape { RepairKind::Escape } else { RepairKind::Removal };
            offer((is_seen && !self.is_added(&triple)).then_some(Change {
                remove: Some(triple),
                add: None,
                kind,
            }));
            for atom in &tested.candidates {
                let is_met = tested.atoms.contains(atom);
                if let Some(value) = plan.slots[*atom as usize].value
                    && (is_met == must_fail || tested.is_extra)
                {
                    reach(Wish { node: tested.arc.other, goal: value.negated_if(is_met), ..wish });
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
            offer(add.map(Change::addition));
        }
        for &conjunct in plan.restrictions.iter().flat_map(|restriction| &restriction.conjuncts) {
            reach(Wish { goal: schema.goal(conjunct).negated_if(must_fail), ..wish });
        }
    }
}
