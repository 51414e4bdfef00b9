//! The derivative as the rules give it before any simplification, and the names of those rules.

use super::formula::{Effect, Formula};
use super::tree::{Kind, Notation, Tree};
use crate::bag::{Node, State};
use crate::schema::ShapeId;
use crate::syntax::{Cardinality, Max};
use crate::typing::TestedArc;

/// In a wider `‖`, the choices that derive a member without the triple's predicate are left out: each is ∅.
const WIDE: usize = 3;

/// Rules in the order of their first use.
#[derive(Default)]
pub(super) struct Applied(pub Vec<&'static str>);

impl Applied {
    fn note(&mut self, rule: &'static str) {
        if !self.0.contains(&rule) {
            self.0.push(rule);
        }
    }
}

impl Notation<'_> {
    pub fn unsimplified(&self, formula: &Formula, effect: Effect<'_>, applied: &mut Applied) -> Tree {
        note_connectives(formula, applied);
        let tree = self.combine(formula, &mut |leaf| match effect(leaf) {
            Some(tested) => self.derivative(leaf.shape, leaf.state, tested, applied),
            None => self.unchanged(leaf.shape, leaf.state),
        });
        with_own_nullability(tree)
    }

    fn unchanged(&self, shape: ShapeId, state: State) -> Tree {
        self.state(shape, state, &|_, _| false)
    }

    fn derivative(&self, shape: ShapeId, state: State, tested: &TestedArc, applied: &mut Applied) -> Tree {
        let (rule, kind) = match *self.pool.node(state) {
            Node::Fail => ("∂(∅) = ∅", Kind::Fail),
            Node::Empty => ("∂(ε) = ∅", Kind::Fail),
            Node::Atom(atom) if tested.atoms.contains(&atom) => {
                ("∂(p→v) = ε, if the triple satisfies it", Kind::Empty)
            }
            Node::Atom(_) => ("∂(p→v) = ∅, if the triple does not satisfy it", Kind::Fail),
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
                return Tree::new(
                    Kind::Each,
                    vec![begun, Tree::repeat(self.unchanged(shape, body), count.less_one())],
                );
            }
            Node::One(_) => {
                applied.note("∂(E | F) = ∂(E) | ∂(F)");
                let choices = self.while_room(&self.members(state), &mut |&member| {
                    self.derivative(shape, member, tested, applied)
                });
                return Tree::new(Kind::One, choices);
            }
            Node::Each(_) => {
                applied.note("∂(E ‖ F) = ∂(E) ‖ F | E ‖ ∂(F)");
                return self.interleaved(shape, &self.members(state), tested, applied);
            }
        };
        applied.note(rule);
        Tree::outcome(kind)
    }

    fn interleaved(
        &self,
        shape: ShapeId,
        members: &[State],
        tested: &TestedArc,
        applied: &mut Applied,
    ) -> Tree {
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
            Tree::new(Kind::Each, self.while_room(members, member))
        });
        choices.extend((derived.len() < members.len()).then(|| Tree::outcome(Kind::Fail)));
        if choices.len() == 1 { choices.remove(0) } else { Tree::new(Kind::One, choices) }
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
fn with_own_nullability(tree: Tree) -> Tree {
    match tree.kind {
        Kind::And | Kind::Or | Kind::Not => {
            Tree::new(tree.kind, tree.members.into_iter().map(with_own_nullability).collect())
        }
        _ => tree,
    }
}

/// The identities that lead from the `raw` derivative to the `simplified` one.
pub(super) fn simplifications(raw: &Tree, simplified: &Tree) -> Vec<&'static str> {
    let mut applied = Applied::default();
    let (_, arcs) = reduce(raw, &mut applied);
    if arcs > reduce(simplified, &mut Applied::default()).1 {
        applied.note("E | E = E, or E{a,b} ‖ E{c,d} = E{a+c,b+d}");
    }
    applied.0
}

/// What kind of expression the identities of ∅, ε and ⊤ leave of `tree`, and with how many arcs.
fn reduce(tree: &Tree, applied: &mut Applied) -> (Kind, usize) {
    let members: Vec<(Kind, usize)> = tree.members.iter().map(|member| reduce(member, applied)).collect();
    let has = |kind| members.iter().any(|member| member.0 == kind);
    // Each is what absorbs the others and what drops out, with its identity.
    let (absorbing, neutral) = match tree.kind {
        Kind::Each => (Some((Kind::Fail, "∅ ‖ E = ∅")), (Kind::Empty, "ε ‖ E = E")),
        Kind::One => (None, (Kind::Fail, "∅ | E = E")),
        Kind::And => (Some((Kind::Fail, "∅ ∧ E = ∅")), (Kind::Known, "⊤ ∧ E = E")),
        Kind::Or => (Some((Kind::Known, "⊤ ∨ E = ⊤")), (Kind::Fail, "∅ ∨ E = E")),
        Kind::Not if has(Kind::Fail) || has(Kind::Known) => {
            applied.note(if has(Kind::Fail) { "¬∅ = ⊤" } else { "¬⊤ = ∅" });
            return (if has(Kind::Fail) { Kind::Known } else { Kind::Fail }, 0);
        }
        Kind::Known if !tree.nullable => return (Kind::Fail, 0),
        kind => {
            return (
                kind,
                usize::from(kind == Kind::Arc) + members.iter().map(|member| member.1).sum::<usize>(),
            );
        }
    };
    if let Some((kind, identity)) = absorbing.filter(|(kind, _)| has(*kind)) {
        applied.note(identity);
        return (kind, 0);
    }
    if has(neutral.0) {
        applied.note(neutral.1);
    }
    match members.iter().filter(|member| member.0 != neutral.0).collect::<Vec<_>>()[..] {
        [] => (neutral.0, 0),
        [only] => *only,
        ref kept => (tree.kind, kept.iter().map(|member| member.1).sum()),
    }
}
