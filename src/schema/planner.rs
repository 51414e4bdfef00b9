//! Makes a shape's plan, when it is first asked for.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::ancestors::Ancestor;
use super::plan::{Part, Plan, Restriction, Slot};
use super::{Constraint, DeclId, ExprId, ExprKind, Schema, Shape, ShapeId, TripleId, TripleKind};
use crate::bag::{Atom, Rule, RuleKind};
use crate::syntax::Cardinality;
use crate::syntax::ast::Predicate;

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
        let mut sets = plan.shared_predicates();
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
