//! Interned expressions: equal expressions are one [`State`], so comparing and hashing them is free.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::{Alphabet, Atom, Letter};
use crate::hash_index::HashIndex;
use crate::syntax::Cardinality;

/// An expression of one [`Pool`], and so a state of the automaton that its derivatives make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct State(u32);

impl State {
    /// ∅, which matches nothing.
    pub const FAIL: Self = Self(0);
    /// ε, which matches the empty bag.
    pub const EMPTY: Self = Self(1);

    /// Tells it from every other state of its pool.
    pub fn number(self) -> u32 {
        self.0
    }
}

/// Only the constructors in `simplify` make nodes, so each is in normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Fail,
    Empty,
    Atom(Atom),
    /// `E{m,n}`, counted and never unrolled.
    Repeat(State, Cardinality),
    /// `E ‖ F ‖ …`: two or more, sorted, none a `‖` itself, no two that repeat the same expression.
    Each(Box<[State]>),
    /// `E | F | …`: two or more, sorted, distinct, none a `|` itself.
    One(Box<[State]>),
}

#[derive(Debug)]
struct Entry {
    node: Node,
    nullable: bool,
}

#[derive(Debug)]
pub(crate) struct Pool {
    entries: Vec<Entry>,
    states: HashIndex,
    hasher: RandomState,
    /// The lengths of all member lists together.
    members: usize,
    /// The derivatives found so far: the automaton's transitions.
    pub(super) derivatives: HashMap<(State, Letter), State>,
    pub alphabet: Alphabet,
}

impl Default for Pool {
    fn default() -> Self {
        Self {
            entries: vec![
                Entry { node: Node::Fail, nullable: false },
                Entry { node: Node::Empty, nullable: true },
            ],
            states: HashIndex::default(),
            hasher: RandomState::default(),
            members: 0,
            derivatives: HashMap::new(),
            alphabet: Alphabet::default(),
        }
    }
}

impl Pool {
    pub fn node(&self, state: State) -> &Node {
        &self.entries[state.0 as usize].node
    }

    /// ν(E): whether the empty bag matches.
    pub fn nullable(&self, state: State) -> bool {
        self.entries[state.0 as usize].nullable
    }

    /// About how many bytes the pool holds.
    pub(super) fn bytes(&self) -> usize {
        64 * (self.entries.len() + self.alphabet.len()) + 4 * self.members + 32 * self.derivatives.len()
    }

    pub(super) fn intern(&mut self, node: Node) -> State {
        let hash = self.hasher.hash_one(&node) as u32;
        if let Some(state) = self.states.find(hash, |state| *self.node(State(state)) == node) {
            return State(state);
        }
        let nullable = match &node {
            Node::Fail | Node::Atom(_) => false,
            Node::Empty => true,
            Node::Repeat(body, cardinality) => cardinality.min == 0 || self.nullable(*body),
            Node::Each(members) => members.iter().all(|&member| self.nullable(member)),
            Node::One(members) => members.iter().any(|&member| self.nullable(member)),
        };
        if let Node::Each(members) | Node::One(members) = &node {
            self.members += members.len();
        }
        let state = State(self.entries.len() as u32);
        self.entries.push(Entry { node, nullable });
        self.states.insert(hash, state.0);
        state
    }
}
