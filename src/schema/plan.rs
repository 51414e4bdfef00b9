//! A shape as a bag expression: its own constraints and those it inherits, split into independent parts.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::ancestors::Ancestor;
use super::{
    Constraint, DeclId, ExprId, ExprKind, Goal, PredicateId, Schema, Shape, ShapeId, TripleId, TripleKind,
};
use crate::bag::{Atom, Rule, RuleKind};
use crate::hash_index::{HashIndex, scatter};
use crate::syntax::Cardinality;
use crate::syntax::ast::Predicate;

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

    fn name(&mut self, predicate: PredicateId, inverse: bool, atom: Atom) {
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

impl Schema {
    pub(crate) fn plan(&self, shape: ShapeId) -> &Plan {
        let shape = &self.shapes.as_slice()[shape.0 as usize];
        shape.plan.get_or_init(|| Planner { schema: self, shape, plan: Plan::default() }.plan().into())
    }

    pub(crate) fn known_plan(&self, shape: ShapeId) -> Option<&Plan> {
        self[shape].plan.get().map(|plan| &**plan)
    }

    /// The constraint with this id, as a [`Slot`] has it.
    pub(crate) fn constraint(&self, id: TripleId) -> &Constraint {
        match &self[id].kind {
            TripleKind::Constraint(constraint) => constraint,
            _ => unreachable!("a slot holds a constraint, never a group"),
        }
    }

    /// The constraints that `roots` may put to a node's own arcs.
    fn constraints_on_focus(&self, roots: &[ExprId]) -> Vec<TripleId> {
        let (mut found, mut seen, mut stack) = (Vec::new(), HashSet::new(), roots.to_vec());
        while let Some(expr) = stack.pop() {
            if seen.insert(expr) {
                stack.extend(self.operands(expr));
                if let Some(shape) = self.as_shape(expr) {
                    found.extend(self.constraints(shape).map(|(id, _)| id));
                    stack.extend(shape.parents.iter().map(|&parent| self[parent].definition));
                }
            }
        }
        found
    }
}

impl Part {
    /// Adds a further factor. Only the `‖` that this makes has no origin.
    fn join(&mut self, factor: Rule, nullable: bool) {
        let is_atom = |rule: &Rule| matches!(rule.kind, RuleKind::Atom(_));
        self.is_counters = (self.is_counters || is_atom(&self.rule)) && is_atom(&factor);
        self.nullable &= nullable;
        match &mut self.rule {
            Rule { kind: RuleKind::Each(factors), origin: None, .. } => factors.push(factor),
            first => *first = Rule::each(vec![first.clone(), factor]),
        }
    }
}

struct Planner<'a> {
    schema: &'a Schema,
    shape: &'a Shape,
    plan: Plan,
}

impl Planner<'_> {
    fn plan(mut self) -> Plan {
        let schema = self.schema;
        self.add_shape(self.shape);
        let ancestors = schema.ancestors(self.shape);
        let mut shares: HashMap<DeclId, Range<usize>> = HashMap::new();
        for ancestor in &ancestors {
            let first = self.plan.slots.len();
            if let Some(main) = ancestor.main {
                self.add_shape(main);
            }
            shares.insert(ancestor.decl, first..self.plan.slots.len());
        }
        self.plan.main_slots = self.plan.slots.len();
        // Conjuncts are judged, and their failures listed, from the top of the hierarchy down.
        let restricting = ancestors.iter().filter(|ancestor| !ancestor.conjuncts.is_empty());
        let mut lineages: Vec<Vec<Ancestor<'_>>> =
            restricting.map(|ancestor| schema.lineage(&[ancestor.decl], &self.shape.branches)).collect();
        lineages.sort_by_cached_key(Vec::len);
        for lineage in lineages {
            let share = lineage.iter().flat_map(|ancestor| shares[&ancestor.decl].clone()).collect();
            self.add_restriction(&lineage[0].conjuncts, share);
        }
        self.split();
        self.plan.is_closed = self.shape.closed;
        self.plan.is_flat = self.plan.is_plain() && self.plan.slots.iter().all(|slot| slot.is_cheap);
        self.plan
    }

    fn add_shape(&mut self, shape: &Shape) {
        if let (false, &ExprKind::Shape(id)) = (shape.actions.is_empty(), &self.schema[shape.expr].kind) {
            self.plan.acting_shapes.push(id);
        }
        shape.body.into_iter().for_each(|body| self.add_factors(body));
    }

    fn add_factors(&mut self, id: TripleId) {
        let expr = &self.schema[id];
        match &expr.kind {
            TripleKind::Each(members) if expr.cardinality == Cardinality::ONE && expr.actions.is_empty() => {
                members.iter().for_each(|&member| self.add_factors(member));
            }
            _ => {
                let rule = self.rule(id);
                self.plan.factors.push(rule);
            }
        }
    }

    fn rule(&mut self, id: TripleId) -> Rule {
        let expr = &self.schema[id];
        let members = expr.members().iter().map(|&member| self.rule(member)).collect();
        let kind = match &expr.kind {
            TripleKind::Constraint(constraint) => {
                RuleKind::Atom(self.add_slot(id, constraint.value, !expr.actions.is_empty()))
            }
            TripleKind::Each(_) => RuleKind::Each(members),
            TripleKind::One(_) => RuleKind::One(members),
        };
        self.plan.has_acting_groups |= !expr.actions.is_empty() && !matches!(kind, RuleKind::Atom(_));
        Rule { kind, cardinality: expr.cardinality, origin: Some(id.0) }
    }

    fn add_slot(&mut self, id: TripleId, value: Option<ExprId>, has_actions: bool) -> Atom {
        let (atom, constraint) = (self.plan.slots.len() as Atom, self.schema.constraint(id));
        match self.schema[id].predicate {
            Some(predicate) => self.plan.name(predicate, constraint.inverse, atom),
            None => self.plan.stems.push(atom),
        }
        let is_extra = matches!(&constraint.predicate, Predicate::Iri(iri) if self.shape.extra.contains(iri));
        self.plan.has_inverse |= constraint.inverse;
        let value = value.map(|value| self.schema.goal(value));
        let is_cheap = !has_actions && value.is_none_or(|value| self.schema.is_local(value));
        self.plan.slots.push(Slot {
            constraint: id,
            value,
            // Until the plan is split, a slot has the factor that is being added.
            part: self.plan.factors.len() as u32,
            is_extra,
            has_actions,
            is_cheap,
            seen_by: Vec::new(),
        });
        atom
    }

    /// `share` has the slots of the ancestor's main shape, and of those of its own ancestors.
    fn add_restriction(&mut self, conjuncts: &[ExprId], mut share: Vec<usize>) {
        let schema = self.schema;
        let constraints = schema.constraints_on_focus(conjuncts);
        share.extend(constraints.iter().filter_map(|&id| self.slot_for_ignored(id)));
        share.sort_unstable();
        share.dedup();
        // An empty CLOSED shape has no constraints, and yet cares what it sees.
        if conjuncts.iter().any(|&conjunct| !schema.is_local(schema.goal(conjunct))) {
            for slot in share {
                self.plan.slots[slot].seen_by.push(self.plan.restrictions.len() as u32);
            }
        }
        self.plan.restrictions.push(Restriction { conjuncts: conjuncts.to_vec(), constraints });
    }

    /// The specification lets a conjunct speak only of predicates that its share has. Where the constraint `id`
    /// speaks of arcs that the shape would ignore, this is a slot `p .*` through which the conjunct sees them.
    /// A conjunct never makes the shape accept an arc that it would refuse.
    fn slot_for_ignored(&mut self, id: TripleId) -> Option<usize> {
        let schema = self.schema;
        let wanted = schema.constraint(id);
        if self.shape.closed && !wanted.inverse {
            return None;
        }
        let is_alike = |&slot: &usize| {
            let other = schema.constraint(self.plan.slots[slot].constraint);
            other.inverse == wanted.inverse
                && match &wanted.predicate {
                    Predicate::Iri(iri) => other.covers(iri),
                    stem => other.predicate == *stem,
                }
        };
        let named =
            schema[id].predicate.map_or(&[][..], |predicate| self.plan.atoms_for(predicate, wanted.inverse));
        match named.iter().chain(&self.plan.stems).map(|&atom| atom as usize).filter(is_alike).min() {
            Some(slot) => (slot >= self.plan.main_slots).then_some(slot),
            None => {
                let atom = self.add_slot(id, None, false);
                let kind = RuleKind::Atom(atom);
                self.plan.factors.push(Rule { kind, cardinality: Cardinality::STAR, origin: Some(id.0) });
                Some(atom as usize)
            }
        }
    }

    /// Joins the factors that could compete for a triple, and makes a part of each group.
    fn split(&mut self) {
        let leaders = self.leaders();
        let plan = &mut self.plan;
        let mut part_of: Vec<u32> = Vec::with_capacity(leaders.len());
        plan.parts.reserve_exact(leaders.len());
        for (factor, (rule, leader)) in plan.factors.iter().zip(leaders).enumerate() {
            let (rule, nullable) = (rule.clone(), rule.nullable());
            if leader == factor {
                part_of.push(plan.parts.len() as u32);
                plan.parts.push(Part { rule, nullable, is_counters: false });
            } else {
                part_of.push(part_of[leader]);
                plan.parts[part_of[leader] as usize].join(rule, nullable);
            }
        }
        plan.slots.iter_mut().for_each(|slot| slot.part = part_of[slot.part as usize]);
        plan.required_parts = plan.parts.iter().filter(|part| !part.nullable).count();
    }

    /// For each factor, itself or an earlier one of its part. All lead in the end to the part's first.
    fn leaders(&self) -> Vec<usize> {
        let mut leaders = Vec::from_iter(0..self.plan.factors.len());
        let first = |leaders: &mut [usize], atom: Atom| {
            let mut factor = self.plan.slots[atom as usize].part as usize;
            while leaders[factor] < factor {
                leaders[factor] = leaders[leaders[factor]];
                factor = leaders[factor];
            }
            factor
        };
        for atoms in self.rival_sets() {
            for &atom in &atoms {
                let (a, b) = (first(&mut leaders, atoms[0]), first(&mut leaders, atom));
                leaders[a.max(b)] = a.min(b);
            }
        }
        leaders
    }

    /// Sets of atoms that one arc may satisfy. A loop runs in both directions, and a stem may rival anything.
    fn rival_sets(&self) -> Vec<Vec<Atom>> {
        let plan = &self.plan;
        if !plan.stems.is_empty() {
            return vec![(0..plan.slots.len() as Atom).collect()];
        }
        let mut sets = Vec::new();
        for atoms in &plan.named {
            if let Atoms::Several(atoms) = atoms {
                sets.push(atoms.clone());
            }
        }
        for (atom, slot) in (0..).zip(&plan.slots).filter(|_| plan.has_inverse) {
            if self.schema.constraint(slot.constraint).inverse
                && let Some(predicate) = self.schema[slot.constraint].predicate
                && let Some(&forward) = plan.atoms_for(predicate, false).first()
            {
                sets.push(vec![atom, forward]);
            }
        }
        sets
    }
}
