//! The derivative as the rules give it before any simplification, and the names of those rules.

use super::formula::{Effect, Formula};
use super::tree::{ExpressionKind, ExpressionTree, Notation};
use crate::bag::{Node, State};
use crate::schema::ShapeId;
use crate::syntax::{Cardinality, Max};
use crate::typing::TestedArc;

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
        effect: Effect<'_>,
        applied: &mut Applied,
    ) -> ExpressionTree {
        note_connectives(formula, applied);
        let tree = self.combine(formula, &mut |leaf| match effect(leaf) {
            Some(tested) => self.derivative(leaf.shape, leaf.state, tested, applied),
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
        tested: &TestedArc,
        applied: &mut Applied,
    ) -> ExpressionTree {
        let (rule, kind) = match *self.pool.node(state) {
            Node::Fail => ("∂(∅) = ∅", ExpressionKind::Fail),
            Node::Empty => ("∂(ε) = ∅", ExpressionKind::Fail),
            Node::Atom(atom) if tested.atoms.contains(&atom) => {
                ("∂(p→v) = ε, if the triple satisfies it", ExpressionKind::Empty)
            }
            Node::Atom(_) => ("∂(p→v) = ∅, if the triple does not satisfy it", ExpressionKind::Fail),
            Node::Repeat(body, count) => {
                applied.note(match count {
                    Cardinality::STAR => "∂(E*) = ∂(E) ‖ E*",
                    Cardinality::PLUS => "∂(E+) = ∂(E) ‖ E*",
                    Cardinality::OPTIONAL => "∂(E?) = ∂(E)",
                    _ => "∂(E{m,n}) = ∂(E) ‖ E{m−1,n−1}",
                });
                let begun = self.derivative(shape, body, tested, applied);
                if count.max == Max::Bounded(1) {
                    return begun;
                }
                return ExpressionTree::new(
                    ExpressionKind::Each,
                    vec![begun, ExpressionTree::repeat(self.unchanged(shape, body), count.less_one())],
                );
            }
            Node::One(_) => {
                applied.note("∂(E | F) = ∂(E) | ∂(F)");
                let choices = self.while_room(&self.members(state), &mut |&member| {
                    self.derivative(shape, member, tested, applied)
                });
                return ExpressionTree::new(ExpressionKind::One, choices);
            }
            Node::Each(_) => {
                applied.note("∂(E ‖ F) = ∂(E) ‖ F | E ‖ ∂(F)");
                return self.interleaved(shape, &self.members(state), tested, applied);
            }
        };
        applied.note(rule);
        ExpressionTree::outcome(kind)
    }

    fn interleaved(
        &self,
        shape: ShapeId,
        members: &[State],
        tested: &TestedArc,
        applied: &mut Applied,
    ) -> ExpressionTree {
        let mut derived = members.to_vec();
        derived.retain(|&member| {
            members.len() <= WIDE || self.mentions(member, tested, &mut hashbrown::HashSet::new())
        });
        let mut choices = self.while_room(&derived, &mut |&chosen| {
            let member = &mut |&member: &State| {
                if member == chosen {
                    self.derivative(shape, member, tested, applied)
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

    fn mentions(&self, state: State, tested: &TestedArc, seen: &mut hashbrown::HashSet<State>) -> bool {
        match self.pool.node(state) {
            Node::Fail | Node::Empty => false,
            Node::Atom(atom) => tested.candidates.contains(atom),
            Node::Repeat(body, _) => self.mentions(*body, tested, seen),
            Node::Each(members) | Node::One(members) => {
                seen.insert(state) && members.iter().any(|&member| self.mentions(member, tested, seen))
            }
        }
    }
}

fn note_connectives(formula: &Formula, applied: &mut Applied) {
    match formula {
        Formula::And(_) => applied.note("∂(E ∧ F) = ∂(E) ∧ ∂(F)"),
        Formula::Or(_) => applied.note("∂(E ∨ F) = ∂(E) ∨ ∂(F)"),
        Formula::Not(_) => applied.note("∂(¬E) = ¬∂(E)"),
        Formula::Known(false, text) if text.is_empty() => applied.note("∂(∅) = ∅"),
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
        Each => (Some(identity(Fail, "∅ ‖ E = ∅")), identity(Empty, "ε ‖ E = E")),
        One => (None, identity(Fail, "∅ | E = E")),
        And => (Some(identity(Fail, "∅ ∧ E = ∅")), identity(Known, "⊤ ∧ E = E")),
        Or => (Some(identity(Known, "⊤ ∨ E = ⊤")), identity(Fail, "∅ ∨ E = E")),
        Not if has(Fail) => {
            applied.note("¬∅ = ⊤");
            return constant(Known);
        }
        Not if has(Known) => {
            applied.note("¬⊤ = ∅");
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
