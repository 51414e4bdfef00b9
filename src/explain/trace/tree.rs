//! Expressions as trees, and as text in the paper's notation.

use std::cell::{Cell, RefCell};

use hashbrown::{HashMap, HashSet};
use serde::Serialize;

use super::formula::{Formula, Leaf};
use crate::bag::{Atom, Node, Pool, State};
use crate::explain::describe::{Describer, some_of};
use crate::schema::{ExprKind, Schema, ShapeId, TripleId};
use crate::syntax::Cardinality;
use crate::syntax::ast::NodeConstraint;
use crate::text::Range;

/// A tree is cut off with `…` when it has this many nodes.
const MAX_NODES: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    /// ∅
    Fail,
    /// ε
    Empty,
    Arc,
    Repeat,
    Each,
    One,
    And,
    Or,
    Not,
    /// ⊤, or a node constraint with its answer.
    Known,
    /// What was cut off.
    More,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tree {
    pub kind: Kind,
    /// The whole of a leaf, the operator of a node with members, or the suffix of a repetition.
    symbol: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<Tree>,
    pub nullable: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub changed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    schema_range: Option<Range>,
}

impl Tree {
    pub fn new(kind: Kind, members: Vec<Tree>) -> Self {
        let (all, any) =
            (members.iter().all(|member| member.nullable), members.iter().any(|member| member.nullable));
        let (symbol, nullable) = match kind {
            Kind::Fail => ("∅", false),
            Kind::Empty => ("ε", true),
            Kind::Each => ("‖", all),
            Kind::One => ("|", any),
            Kind::And => ("∧", all),
            Kind::Or => ("∨", any),
            Kind::Not => ("¬", !any),
            Kind::Known => ("⊤", true),
            Kind::Arc | Kind::Repeat | Kind::More => ("…", false),
        };
        Self { kind, symbol: symbol.to_owned(), members, nullable, changed: false, schema_range: None }
    }

    /// The ε or ∅ that a leaf has just become.
    pub fn outcome(kind: Kind) -> Self {
        Self { changed: true, ..Self::new(kind, Vec::new()) }
    }

    pub fn repeat(body: Tree, count: Cardinality) -> Self {
        let nullable = count.min == 0 || body.nullable;
        if count == Cardinality::ONE {
            body
        } else {
            Self { symbol: count.to_string(), nullable, ..Self::new(Kind::Repeat, vec![body]) }
        }
    }

    pub fn size(&self) -> usize {
        1 + self.members.iter().map(Self::size).sum::<usize>()
    }

    pub fn text(&self) -> String {
        let operand = |member: &Tree| {
            let is_bare = member.members.is_empty()
                || member.kind == Kind::Not
                || member.kind == Kind::Repeat && self.kind != Kind::Repeat;
            if is_bare { member.text() } else { format!("({})", member.text()) }
        };
        let members: Vec<String> = self.members.iter().map(operand).collect();
        match self.kind {
            _ if members.is_empty() => self.symbol.clone(),
            Kind::Repeat => format!("{}{}", members[0], self.symbol),
            Kind::Not => format!("¬{}", members[0]),
            _ => members.join(&format!(" {} ", self.symbol)),
        }
    }
}

pub(super) struct Notation<'a> {
    schema: &'a Schema,
    pub names: Describer<'a>,
    pub pool: Pool,
    /// How many more nodes the tree being made may have.
    room: Cell<usize>,
    ranks: RefCell<HashMap<State, (Atom, usize)>>,
}

impl<'a> Notation<'a> {
    pub fn new(schema: &'a Schema, names: Describer<'a>) -> Self {
        Self { schema, names, pool: Pool::default(), room: Cell::new(0), ranks: RefCell::default() }
    }

    /// A triple constraint without its cardinality: `p→v`.
    pub fn arc(&self, id: TripleId) -> String {
        let constraint = self.schema.constraint(id);
        let value = constraint.value.map_or(".".to_owned(), |value| match &self.schema[value].kind {
            ExprKind::Value(check) => match check.constraint() {
                NodeConstraint { values: Some(values), facets, .. } if facets.is_empty() => {
                    let members = some_of(values, |value| self.names.member(value)).join(",");
                    if values.len() == 1 { members } else { format!("{{{members}}}") }
                }
                constraint => self.names.node_constraint(constraint),
            },
            ExprKind::And(members) | ExprKind::Or(members) if members.len() > 1 => {
                format!("({})", self.names.expr(value))
            }
            _ => self.names.expr(value),
        });
        format!("{}→{value}", self.names.predicate(constraint))
    }

    /// With the parts that `other` does not have marked as changed.
    pub fn formula(&self, formula: &Formula, other: Option<&Formula>) -> Tree {
        let mut shared = HashSet::new();
        let mut stack = other.map(Formula::leaves).unwrap_or_default();
        while let Some(Leaf { shape, state }) = stack.pop() {
            // The body of a repetition is not there in its own right: in `E ‖ E*`, the `E` is new.
            if let (true, Node::Each(members) | Node::One(members)) =
                (shared.insert((shape, state)), self.pool.node(state))
            {
                stack.extend(members.iter().map(|&state| Leaf { shape, state }));
            }
        }
        let is_new = |shape, state| other.is_some() && !shared.contains(&(shape, state));
        let mut tree = self.combine(formula, &mut |leaf| self.state(leaf.shape, leaf.state, &is_new));
        tree.changed |= matches!(formula, Formula::Known(..)) && other.is_some_and(|other| other != formula);
        tree
    }

    /// The tree of `formula`, with `leaf` to make those of its bag expressions.
    pub fn combine(&self, formula: &Formula, leaf: &mut dyn FnMut(&Leaf) -> Tree) -> Tree {
        self.room.set(MAX_NODES);
        self.operand(formula, leaf)
    }

    fn operand(&self, formula: &Formula, leaf: &mut dyn FnMut(&Leaf) -> Tree) -> Tree {
        let kind = match formula {
            Formula::Leaf(inner) => return leaf(inner),
            Formula::Known(holds, text) if text.is_empty() => {
                if *holds {
                    Kind::Known
                } else {
                    Kind::Fail
                }
            }
            Formula::Known(holds, text) => {
                let symbol = format!("[{text}: {}]", if *holds { "⊤" } else { "∅" });
                return Tree { symbol, nullable: *holds, ..Tree::new(Kind::Known, Vec::new()) };
            }
            Formula::And(_) => Kind::And,
            Formula::Or(_) => Kind::Or,
            Formula::Not(_) => Kind::Not,
        };
        let members = self.while_room(formula.members(), &mut |member| self.operand(member, leaf));
        Tree { nullable: formula.nullable(&self.pool), ..Tree::new(kind, members) }
    }

    pub fn state(&self, shape: ShapeId, state: State, is_new: &dyn Fn(ShapeId, State) -> bool) -> Tree {
        let members =
            || self.while_room(&self.members(state), &mut |&member| self.state(shape, member, is_new));
        let tree = match *self.pool.node(state) {
            Node::Fail => Tree::new(Kind::Fail, Vec::new()),
            Node::Empty => Tree::new(Kind::Empty, Vec::new()),
            Node::Atom(atom) => {
                let id = self.schema.plan(shape).slots[atom as usize].constraint;
                Tree {
                    symbol: self.arc(id),
                    schema_range: Some(self.schema.range(self.schema[id].site)),
                    ..Tree::new(Kind::Arc, Vec::new())
                }
            }
            Node::Repeat(body, count) => Tree::repeat(self.state(shape, body, &|_, _| false), count),
            Node::Each(_) => Tree::new(Kind::Each, members()),
            Node::One(_) => Tree::new(Kind::One, members()),
        };
        let changed = !matches!(tree.kind, Kind::Each | Kind::One) && is_new(shape, state);
        Tree { nullable: self.pool.nullable(state), changed, ..tree }
    }

    pub fn while_room<T>(&self, members: &[T], make: &mut dyn FnMut(&T) -> Tree) -> Vec<Tree> {
        let mut trees = Vec::new();
        for member in members {
            if self.room.replace(self.room.get().saturating_sub(1)) == 0 {
                trees.push(Tree::new(Kind::More, Vec::new()));
                break;
            }
            trees.push(make(member));
        }
        trees
    }

    /// The members of a `‖` or a `|` in the order written, and what is left of a repetition before the repetition.
    pub fn members(&self, state: State) -> Vec<State> {
        let (Node::Each(members) | Node::One(members)) = self.pool.node(state) else { return Vec::new() };
        let mut members = members.to_vec();
        members.sort_by_key(|&member| self.rank(member));
        members
    }

    /// The last atom in a state, and its depth.
    fn rank(&self, state: State) -> (Atom, usize) {
        if let Some(&known) = self.ranks.borrow().get(&state) {
            return known;
        }
        let members = match self.pool.node(state) {
            Node::Atom(atom) => return (*atom, 0),
            Node::Fail | Node::Empty => return (Atom::MAX, 0),
            Node::Repeat(body, _) => std::slice::from_ref(body),
            Node::Each(members) | Node::One(members) => members,
        };
        let ranks = members.iter().map(|&member| self.rank(member));
        let rank = ranks.fold((0, 0), |(last, depth), (atom, inner)| (last.max(atom), depth.max(inner + 1)));
        *self.ranks.borrow_mut().entry(state).or_insert(rank)
    }
}
