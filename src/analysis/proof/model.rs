//! Shape expressions of several schemas in one table, and claims about them.
//!
//! Expressions that are written alike, down through all their references, become one entry.

use hashbrown::HashMap;

use crate::bag::Rule;
use crate::graph::{Names, Term};
use crate::value::Check;

/// That a formula holds of a node, or that it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::analysis) struct Claim(u32);

impl Claim {
    pub const ANYTHING: Self = Self::holds(0);
    pub const RESOURCE: Self = Self::holds(1);
    pub const NO_OUTGOING_ARCS: Self = Self::holds(2);
    const FAILS: u32 = 1;
    const TRACED: u32 = 2;

    pub(super) const fn holds(formula: u32) -> Self {
        Self(formula << 2)
    }

    /// The same claim about another formula.
    pub(super) fn about(self, formula: u32) -> Self {
        Self(formula << 2 | self.0 & (Self::FAILS | Self::TRACED))
    }

    pub fn formula(self) -> u32 {
        self.0 >> 2
    }

    pub fn is_failure(self) -> bool {
        self.0 & Self::FAILS != 0
    }

    /// Whether this failure is among those that the proof's induction is on.
    pub fn is_traced(self) -> bool {
        self.0 & Self::TRACED != 0
    }

    /// Traced, if it is a failure.
    pub fn traced(self) -> Self {
        Self(self.0 | if self.is_failure() { Self::TRACED } else { 0 })
    }

    pub fn negated(self) -> Self {
        Self(self.0 & !Self::TRACED ^ Self::FAILS)
    }

    /// What this claim says of a part of its formula: it holds where the whole does, and fails likewise.
    pub fn of_part(self, part: Self) -> Self {
        match (self.is_failure(), self.is_traced()) {
            (false, _) => part,
            (true, false) => part.negated(),
            (true, true) => part.negated().traced(),
        }
    }
}

/// A predicate and a direction: an index into [`Model::predicates`], doubled, and odd for incoming arcs.
pub(in crate::analysis) type Key = u32;

pub(in crate::analysis) fn is_inverse(key: Key) -> bool {
    key % 2 == 1
}

pub(in crate::analysis) enum Formula<'a> {
    Value(&'a Check),
    Shape(Outline),
    All(Vec<Claim>),
    Any(Vec<Claim>),
    /// Nothing is known of it, for this reason.
    Opaque(String),
}

/// A shape in which every arc with a key that it mentions must match an atom.
#[derive(Default)]
pub(in crate::analysis) struct Outline {
    pub closed: bool,
    pub atoms: Vec<(Key, Claim)>,
    /// The shape is the `‖` of these, and no two share a key.
    pub parts: Vec<Rule>,
    pub part_of: HashMap<Key, usize>,
    /// Set if the shape asks for more than its outline, to the reason.
    pub unseen: Option<String>,
}

pub(in crate::analysis) struct Model<'a> {
    pub(super) formulas: Vec<Formula<'a>>,
    /// Those that the schemas name, and one to stand for each set of others that they treat alike.
    pub predicates: Vec<String>,
    /// The last of `predicates`, from this one on, repeat others and stand for loops with them. Only an inverse
    /// constraint can tell a loop from any other outgoing arc, so only its predicates are repeated.
    pub(super) first_loop: usize,
    pub names: Names,
}

impl<'a> Model<'a> {
    pub fn formula(&self, claim: Claim) -> &Formula<'a> {
        &self.formulas[claim.formula() as usize]
    }

    /// The node constraints among `claims` that hold, and those that fail.
    pub fn checks(&self, claims: &[Claim]) -> [Vec<&'a Check>; 2] {
        let mut checks = [Vec::new(), Vec::new()];
        for &claim in claims {
            if let Formula::Value(check) = self.formula(claim) {
                checks[usize::from(claim.is_failure())].push(*check);
            }
        }
        checks
    }

    /// If `claim` shows within `depth` levels that it is true of only finitely many terms, a list that has them all.
    pub fn listed(&self, claim: Claim, depth: u32) -> Option<Vec<Term>> {
        let of = |&part: &Claim| self.listed(claim.of_part(part), depth - 1);
        match (self.formula(claim), claim.is_failure()) {
            (Formula::Value(check), false) => check.listed(),
            _ if depth == 0 => None,
            (Formula::All(parts), false) | (Formula::Any(parts), true) => {
                parts.iter().filter_map(of).min_by_key(Vec::len)
            }
            (Formula::Any(parts), false) | (Formula::All(parts), true) => {
                Some(parts.iter().map(of).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    /// Whether a look at `term`, and `depth` levels into `claim`, leaves the claim possible.
    pub fn may_be_true(&self, claim: Claim, term: &Term, depth: u32) -> bool {
        let of = |&part: &Claim| self.may_be_true(claim.of_part(part), term, depth - 1);
        match (self.formula(claim), claim.is_failure()) {
            (Formula::Value(check), is_failure) => check.accepts(term) != is_failure,
            _ if depth == 0 => true,
            (Formula::All(parts), false) | (Formula::Any(parts), true) => parts.iter().all(of),
            (Formula::Any(parts), false) | (Formula::All(parts), true) => parts.iter().any(of),
            _ => true,
        }
    }

    pub fn is_loop(&self, key: Key) -> bool {
        key as usize / 2 >= self.first_loop
    }

    pub fn predicate(&self, key: Key) -> &str {
        &self.predicates[key as usize / 2]
    }
}
