//! The derivative as the rules give it before any simplification, and the names of those rules.

use super::formula::Formula;
use super::standing::{Standing, Standings};
use super::tree::{ExpressionKind, ExpressionTree, Notation};
use crate::algebra::law;
use crate::bag::{Node, State};
use crate::schema::ShapeId;
use crate::syntax::{Cardinality, Max};

/// In a wider `‖`, the choices that derive a member without the triple's predicate are left out: each is ∅.
const WIDE: usize = 3;

/// Rules in the order of their first use.
#[derive(Default)]
pub(super) struct Applied {
    pub rules: Vec<&'static str>,
}

impl Applied {
    fn note(&mut self, rule: &'static str) {
        if !self.rules.contains(&rule) {
            self.rules.push(rule);
        }
    }
}

impl Notation<'_> {
    pub fn unsimplified(
        &self,
        formula: &Formula,
        standings: &Standings,
        applied: &mut Applied,
    ) -> ExpressionTree {
        note_connectives(formula, applied);
        let tree = self.combine(formula, &mut |leaf| match standings.of(leaf.shape) {
            Some(standing) => self.derivative(leaf.shape, leaf.state, standing, applied),
            None => self.unchanged(leaf.shape, leaf.state),
        });
        with_own_nullability(tree)
    }

    fn unchanged(&self, shape: ShapeId, state: State) -> ExpressionTree {
        self.state(shape, state, &|_, _| false)
    }

    fn derivative(
        &self,
        shape: ShapeId,
        state: State,
        standing: &Standing,
        applied: &mut Applied,
    ) -> ExpressionTree {
        let (rule, kind) = match *self.pool.node(state) {
            Node::Fail => (law::OF_FAIL, ExpressionKind::Fail),
            Node::Empty => (law::OF_EMPTY, ExpressionKind::Fail),
            Node::Atom(atom) if standing.atoms.contains(&atom) => (law::OF_SATISFIED, ExpressionKind::Empty),
            Node::Atom(_) => (law::OF_UNSATISFIED, ExpressionKind::Fail),
            Node::Repeat(body, count) => {
                applied.note(match count {
                    Cardinality::STAR => law::OF_STAR,
                    Cardinality::PLUS => law::OF_PLUS,
                    Cardinality::OPTIONAL => law::OF_OPTIONAL,
                    _ => law::OF_RANGE,
                });
                let begun = self.derivative(shape, body, standing, applied);
                if count.max == Max::Bounded(1) {
                    return begun;
                }
                return ExpressionTree::new(
                    ExpressionKind::Each,
                    vec![begun, ExpressionTree::repeat(self.unchanged(shape, body), count.less_one())],
                );
            }
            Node::One(_) => {
                applied.note(law::OF_ONE);
                let choices = self.while_room(&self.members(state), &mut |&member| {
                    self.derivative(shape, member, standing, applied)
                });
                return ExpressionTree::new(ExpressionKind::One, choices);
            }
            Node::Each(_) => {
                applied.note(law::OF_EACH);
                return self.interleaved(shape, &self.members(state), standing, applied);
            }
        };
        applied.note(rule);
        ExpressionTree::outcome(kind)
    }

    fn interleaved(
        &self,
        shape: ShapeId,
        members: &[State],
        standing: &Standing,
        applied: &mut Applied,
    ) -> ExpressionTree {
        let mut derived = members.to_vec();
        derived.retain(|&member| members.len() <= WIDE || self.mentions(member, &standing.candidates));
        let mut choices = self.while_room(&derived, &mut |&chosen| {
            let member = &mut |&member: &State| {
                if member == chosen {
                    self.derivative(shape, member, standing, applied)
                } else {
                    self.unchanged(shape, member)
                }
            };
            ExpressionTree::new(ExpressionKind::Each, self.while_room(members, member))
        });
        choices
            .extend((derived.len() < members.len()).then(|| ExpressionTree::outcome(ExpressionKind::Fail)));
        if choices.len() == 1 { choices.remove(0) } else { ExpressionTree::new(ExpressionKind::One, choices) }
    }
}

fn note_connectives(formula: &Formula, applied: &mut Applied) {
    match formula {
        Formula::And(_) => applied.note(law::OF_AND),
        Formula::Or(_) => applied.note(law::OF_OR),
        Formula::Not(_) => applied.note(law::OF_NOT),
        Formula::Known(false, text) if text.is_empty() => applied.note(law::OF_FAIL),
        Formula::Known(..) | Formula::Leaf(_) => {}
    }
    formula.members().iter().for_each(|member| note_connectives(member, applied));
}

/// The connectives of a derived tree still have the nullability that they had before the step.
fn with_own_nullability(tree: ExpressionTree) -> ExpressionTree {
    match tree.kind {
        ExpressionKind::And | ExpressionKind::Or | ExpressionKind::Not => {
            ExpressionTree::new(tree.kind, tree.members.into_iter().map(with_own_nullability).collect())
        }
        _ => tree,
    }
}

/// The identities that lead from the `raw` derivative to the `simplified` one.
pub(super) fn simplifications(raw: &ExpressionTree, simplified: &ExpressionTree) -> Vec<&'static str> {
    let mut applied = Applied::default();
    if reduce(raw, &mut applied).arcs > reduce(simplified, &mut Applied::default()).arcs {
        applied.note("E | E = E, or E{a,b} ‖ E{c,d} = E{a+c,b+d}");
    }
    applied.rules
}

/// What the identities of ∅, ε and ⊤ leave of an expression.
#[derive(Clone, Copy)]
struct Reduced {
    kind: ExpressionKind,
    /// How many triple constraints it has.
    arcs: usize,
}

/// A constant, and the equation that says what it does as an operand.
struct Identity {
    constant: ExpressionKind,
    equation: &'static str,
}

fn reduce(tree: &ExpressionTree, applied: &mut Applied) -> Reduced {
    use ExpressionKind::{And, Arc, Each, Empty, Fail, Known, Not, One, Or};
    let mut members: Vec<Reduced> = tree.members.iter().map(|member| reduce(member, applied)).collect();
    let has = |kind| members.iter().any(|member| member.kind == kind);
    let arcs = members.iter().map(|member| member.arcs).sum();
    let constant = |kind| Reduced { kind, arcs: 0 };
    let identity = |constant, equation| Identity { constant, equation };
    let (absorbing, neutral) = match tree.kind {
        Each => (Some(identity(Fail, law::FAIL_EACH)), identity(Empty, law::EMPTY_EACH)),
        One => (None, identity(Fail, law::FAIL_ONE)),
        And => (Some(identity(Fail, law::FAIL_AND)), identity(Known, law::ANYTHING_AND)),
        Or => (Some(identity(Known, law::ANYTHING_OR)), identity(Fail, law::FAIL_OR)),
        Not if has(Fail) => {
            applied.note(law::NOT_FAIL);
            return constant(Known);
        }
        Not if has(Known) => {
            applied.note(law::NOT_ANYTHING);
            return constant(Fail);
        }
        Known if !tree.nullable => return constant(Fail),
        Arc => return Reduced { kind: Arc, arcs: 1 },
        kind => return Reduced { kind, arcs },
    };
    if let Some(absorbing) = absorbing.filter(|absorbing| has(absorbing.constant)) {
        applied.note(absorbing.equation);
        return constant(absorbing.constant);
    }
    if has(neutral.constant) {
        applied.note(neutral.equation);
    }
    members.retain(|member| member.kind != neutral.constant);
    match members[..] {
        [] => constant(neutral.constant),
        [only] => only,
        _ => Reduced { kind: tree.kind, arcs },
    }
}
