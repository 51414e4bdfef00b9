//! A shape as a bag expression: its own constraints and those it inherits, split into independent parts.

use super::{ExprId, Goal, PredicateId, ShapeId, TripleId};
use crate::bag::{Atom, Rule, RuleKind};
use crate::hash_index::{HashIndex, scatter};

#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// The whole expression is the `‖` of these, in the order written. A rule's origin is a [`TripleId`].
    pub factors: Vec<Rule>,
    /// What each atom stands for.
    pub slots: Vec<Slot>,
    /// How many of the slots come from the shape itself and from the main shapes of its ancestors.
    pub main_slots: usize,
    pub parts: Vec<Part>,
    /// How many of the parts are not nullable.
    pub required_parts: usize,
    /// The atoms for each predicate and direction.
    named: Vec<Atoms>,
    /// Places in `named`, by [`arc_hash`].
    by_predicate: HashIndex,
    /// The atoms whose predicate is a stem or a wildcard.
    pub stems: Vec<Atom>,
    pub has_inverse: bool,
    pub is_closed: bool,
    /// Whether the shape is plain and every slot cheap, so that no other pair matters to it.
    pub is_flat: bool,
    /// The shape itself and the main shapes of its ancestors, if they have semantic actions.
    pub acting_shapes: Vec<ShapeId>,
    /// Whether a group or a choice has semantic actions.
    pub has_acting_groups: bool,
    pub restrictions: Vec<Restriction>,
}

/// Most predicates have one atom, which then needs no list of its own.
#[derive(Debug)]
enum Atoms {
    One(Atom),
    Several(Vec<Atom>),
}

/// Factors that share no predicate with the others, and so are matched on their own.
#[derive(Debug)]
pub(crate) struct Part {
    pub rule: Rule,
    pub nullable: bool,
    /// Whether it is just the `‖` of several triple constraints.
    pub is_counters: bool,
}

/// One occurrence of a triple constraint.
#[derive(Debug)]
pub(crate) struct Slot {
    pub constraint: TripleId,
    /// `None` for any value.
    pub value: Option<Goal>,
    pub part: u32,
    /// Whether the shape's EXTRA excuses an arc that has this predicate and satisfies no constraint.
    pub is_extra: bool,
    pub has_actions: bool,
    /// Whether a look at the value alone decides it.
    pub is_cheap: bool,
    /// The restrictions that see the triples which this slot takes, in ascending order.
    pub seen_by: Vec<u32>,
}

/// The conjuncts that an ancestor has beside its main shape. They must hold of the triples that fall
/// to that ancestor and to its own ancestors.
#[derive(Debug)]
pub(crate) struct Restriction {
    pub conjuncts: Vec<ExprId>,
    /// Every constraint that the conjuncts may put to those triples. With none, any share will do.
    pub constraints: Vec<TripleId>,
}

/// No two have the same hash.
#[inline(always)]
fn arc_hash(predicate: PredicateId, inverse: bool) -> u32 {
    scatter(predicate.0 << 1 | u32::from(inverse))
}

impl Plan {
    /// The atoms that name `predicate` in the given direction.
    pub fn atoms_for(&self, predicate: PredicateId, inverse: bool) -> &[Atom] {
        match self.by_predicate.find(arc_hash(predicate, inverse), |_| true) {
            None => &[],
            Some(place) => match &self.named.as_slice()[place as usize] {
                Atoms::One(atom) => std::slice::from_ref(atom),
                Atoms::Several(atoms) => atoms,
            },
        }
    }

    /// The atoms of each predicate and direction that has several.
    pub(super) fn shared_predicates(&self) -> Vec<Vec<Atom>> {
        let several =
            |atoms: &Atoms| if let Atoms::Several(atoms) = atoms { Some(atoms.clone()) } else { None };
        self.named.iter().filter_map(several).collect()
    }

    pub(super) fn name(&mut self, predicate: PredicateId, inverse: bool, atom: Atom) {
        let hash = arc_hash(predicate, inverse);
        match self.by_predicate.find(hash, |_| true).map(|place| &mut self.named[place as usize]) {
            Some(Atoms::Several(atoms)) => atoms.push(atom),
            Some(atoms @ &mut Atoms::One(first)) => *atoms = Atoms::Several(vec![first, atom]),
            None => {
                self.by_predicate.insert(hash, self.named.len() as u32);
                self.named.push(Atoms::One(atom));
            }
        }
    }

    /// Whether matching the expression is all that the shape asks.
    pub fn is_plain(&self) -> bool {
        self.restrictions.is_empty() && self.acting_shapes.is_empty() && !self.has_acting_groups
    }

    /// The whole expression.
    pub fn rule(&self) -> Rule {
        Rule::each(self.factors.clone())
    }
}

impl Part {
    /// Adds a further factor. Only the `‖` that this makes has no origin.
    pub(super) fn join(&mut self, factor: Rule, nullable: bool) {
        let is_atom = |rule: &Rule| matches!(rule.kind, RuleKind::Atom(_));
        self.is_counters = (self.is_counters || is_atom(&self.rule)) && is_atom(&factor);
        self.nullable &= nullable;
        match &mut self.rule {
            Rule { kind: RuleKind::Each(factors), origin: None, .. } => factors.push(factor),
            first => *first = Rule::each(vec![first.clone(), factor]),
        }
    }
}
