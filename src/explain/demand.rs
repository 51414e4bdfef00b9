//! How much each of a shape's constraints still wants an arc, as the wrong values are handed out.

use hashbrown::HashMap;

use super::counting::{CountedArc, product};
use crate::bag::{Atom, RuleKind};
use crate::schema::{Plan, Schema, TripleId};
use crate::syntax::{Cardinality, Max};

pub(super) struct Demand {
    /// The constraints that have too few.
    short: Vec<TripleId>,
    /// For each atom, the arcs that no other can take.
    taken: HashMap<Atom, u64>,
    /// For each atom, the most arcs that it can take in all repetitions of the groups around it.
    capacities: Vec<Max>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Need {
    is_short: bool,
    has_room: bool,
}

impl Demand {
    /// `bag` has the arcs that fit.
    pub fn new(plan: &Plan, bag: &[CountedArc], short: Vec<TripleId>) -> Self {
        let mut capacities = vec![Max::Unbounded; plan.slots.len()];
        let mut stack = Vec::from_iter(plan.factors.iter().map(|rule| (rule, Cardinality::ONE)));
        while let Some((rule, times)) = stack.pop() {
            let times = product(rule.cardinality, times);
            if let RuleKind::Atom(atom) = rule.kind {
                capacities[atom as usize] = times.max;
            }
            stack.extend(rule.members().iter().map(|member| (member, times)));
        }
        let mut demand = Self { short, taken: HashMap::new(), capacities };
        bag.iter().for_each(|counted| demand.note(counted));
        demand
    }

    pub fn note(&mut self, counted: &CountedArc) {
        if let [atom] = counted.atoms[..] {
            *self.taken.entry(atom).or_default() += 1;
        }
    }

    /// Whether `atom` can take so many `more` arcs.
    pub fn has_room(&self, atom: Atom, more: u64) -> bool {
        self.capacities[atom as usize].allows(self.taken(atom) + more)
    }

    /// Of rival constraints, a wrong value was most likely meant for one that is still short, or else has room.
    pub fn neediest(&self, schema: &Schema, plan: &Plan, candidates: &[Atom]) -> Vec<Atom> {
        let need = |&atom: &Atom| {
            let constraint = plan.slots[atom as usize].constraint;
            Need {
                is_short: self.short.contains(&constraint)
                    && self.taken(atom) < schema[constraint].cardinality.min.max(1),
                has_room: self.has_room(atom, 1),
            }
        };
        let most = candidates.iter().map(need).max();
        candidates.iter().copied().filter(|atom| Some(need(atom)) == most).collect()
    }

    fn taken(&self, atom: Atom) -> u64 {
        self.taken.get(&atom).copied().unwrap_or(0)
    }
}
