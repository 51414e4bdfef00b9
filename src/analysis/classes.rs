//! The slides' classes of expressions, and whether a shape is sure to be validated in polynomial time.

use hashbrown::HashMap;
use serde::Serialize;

use super::proof::{Claim, Model, Prover};
use crate::bag::{Atom, Budget, Rule, RuleKind, flow};
use crate::schema::{Constraint, DeclId, ExprId, ExprKind, Plan, START, Schema, ShapeId};
use crate::syntax::ast::Predicate;
use crate::syntax::{Max, shexc};
use crate::text::Range;

/// The steps for showing that constraints exclude each other. Past them, they are taken to overlap.
const WORK: u64 = 5_000_000;
const MAX_OVERLAPS: usize = 10;

/// What kind of expressions one declaration has, counting those that it inherits or has inline.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ShapeClass {
    /// Its label, or `START`.
    pub shape: String,
    /// The label as the schema would write it.
    pub name: String,
    /// RBE₀: triple constraints side by side, with no choice and no repeated group.
    pub rbe0: bool,
    /// No predicate occurs twice with the same value.
    pub single_occurrence: bool,
    /// No predicate occurs with two different values.
    pub deterministic: bool,
    /// Whether validation is sure to take polynomial time, with all that the shape refers to.
    pub polynomial: bool,
    /// The first of its own constraints that stand in the way of that.
    pub overlaps: Vec<Overlap>,
    /// If it has none and yet is not polynomial, the label of a shape with some that it depends on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<String>,
}

/// Two constraints that one triple may satisfy, where choosing between them can take a search.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Overlap {
    /// The same in words.
    pub message: String,
    /// Where the two are written.
    pub ranges: [Range; 2],
}

impl Schema {
    /// The class of the start shape, and of each declared one.
    pub fn classes(&self) -> Vec<ShapeClass> {
        let roots: Vec<_> = (0..self.exprs.len() as u32).map(|id| (self, ExprId(id))).collect();
        let (model, claims) = Model::new(&roots);
        let mut survey = Survey { schema: self, prover: Prover::new(&model, Budget::new(WORK)), claims };
        let owners = [None].into_iter().chain(self.decl_ids().map(Some));
        let mut classes: Vec<ShapeClass> = owners.map(|owner| self.simplest_class(owner)).collect();
        for id in (0..self.shapes.len() as u32).map(ShapeId) {
            survey.shape(self.plan(id), &mut classes[place(self[self[id].expr].owner)]);
        }
        self.spread_hardness(&mut classes);
        classes.split_off(usize::from(self.start.is_none()))
    }

    fn simplest_class(&self, owner: Option<DeclId>) -> ShapeClass {
        ShapeClass {
            shape: owner.map_or(START, |decl| &self[decl].label).to_owned(),
            name: self.name(owner),
            rbe0: true,
            single_occurrence: true,
            deterministic: true,
            polynomial: true,
            overlaps: Vec::new(),
            through: None,
        }
    }

    fn spread_hardness(&self, classes: &mut [ShapeClass]) {
        let mut users = vec![Vec::new(); classes.len()];
        for (id, expr) in (0..).zip(&self.exprs) {
            let mut used = self.operands(ExprId(id)).to_vec();
            if let ExprKind::Shape(shape) = expr.kind {
                let plan = self.plan(shape);
                used.extend(plan.slots.iter().filter_map(|slot| Some(slot.value?.expr())));
                used.extend(plan.restrictions.iter().flat_map(|restriction| &restriction.conjuncts));
            }
            used.into_iter().for_each(|used| users[place(self[used].owner)].push(place(expr.owner)));
        }
        let mut hard: Vec<(usize, usize)> =
            (0..classes.len()).filter(|&i| !classes[i].polynomial).map(|i| (i, i)).collect();
        while let Some((used, cause)) = hard.pop() {
            for &user in &users[used] {
                if std::mem::replace(&mut classes[user].polynomial, false) {
                    classes[user].through = Some(classes[cause].shape.clone());
                    hard.push((user, cause));
                }
            }
        }
    }
}

fn place(owner: Option<DeclId>) -> usize {
    owner.map_or(0, |decl| decl.0 as usize + 1)
}

struct Survey<'a> {
    schema: &'a Schema,
    prover: Prover<'a>,
    /// For each of the schema's expressions.
    claims: Vec<Claim>,
}

impl<'a> Survey<'a> {
    fn shape(&mut self, plan: &Plan, class: &mut ShapeClass) {
        class.rbe0 &=
            plan.factors.iter().flat_map(Rule::factors).all(|rule| matches!(rule.kind, RuleKind::Atom(_)));
        for rule in plan.parts.iter().map(|part| &part.rule) {
            let atoms: Vec<Atom> = rule.atoms().collect();
            let mut values: HashMap<(&Predicate, bool), Vec<Claim>> = HashMap::new();
            for (constraint, value) in atoms.iter().map(|&atom| self.arc(plan, atom)) {
                let earlier = values.entry((&constraint.predicate, constraint.inverse)).or_default();
                class.single_occurrence &= !earlier.contains(&value);
                class.deterministic &= earlier.first().is_none_or(|&first| first == value);
                earlier.push(value);
            }
            let is_flow = is_flow(rule);
            if is_flow && plan.restrictions.is_empty() || values.len() == atoms.len() && plan.stems.is_empty()
            {
                continue;
            }
            for (a, b) in (0..atoms.len())
                .flat_map(|j| atoms[..j].iter().map(move |&a| (a, j)))
                .map(|(a, j)| (a, atoms[j]))
            {
                if class.overlaps.len() == MAX_OVERLAPS {
                    break;
                }
                let is_split = plan.slots[a as usize].seen_by != plan.slots[b as usize].seen_by;
                if (is_split || !is_flow) && self.may_overlap(plan, a, b) {
                    class.polynomial = false;
                    // The variants of a shape have constraints in common.
                    let overlap = self.overlap(plan, a, b);
                    if !class.overlaps.contains(&overlap) {
                        class.overlaps.push(overlap);
                    }
                }
            }
        }
    }

    fn arc(&self, plan: &Plan, atom: Atom) -> (&'a Constraint, Claim) {
        let slot = &plan.slots[atom as usize];
        let constraint = self.schema.constraint(slot.constraint);
        let value = constraint.value.filter(|_| slot.value.is_some());
        (constraint, value.map_or(Claim::ANYTHING, |value| self.claims[value.0 as usize]))
    }

    fn may_overlap(&mut self, plan: &Plan, a: Atom, b: Atom) -> bool {
        let ((a, x), (b, y)) = (self.arc(plan, a), self.arc(plan, b));
        let share_predicate = match (&a.predicate, &b.predicate) {
            (Predicate::Iri(iri), _) => b.covers(iri),
            (_, Predicate::Iri(iri)) => a.covers(iri),
            _ => self.prover.model.predicates.iter().any(|iri| a.covers(iri) && b.covers(iri)),
        };
        a.inverse == b.inverse && share_predicate && !matches!(self.prover.decide(&[x, y]), Ok(None))
    }

    fn overlap(&self, plan: &Plan, a: Atom, b: Atom) -> Overlap {
        let schema = self.schema;
        let ranges = [a, b].map(|atom| schema.range(schema[plan.slots[atom as usize].constraint].site));
        let predicate = shexc::write_predicate(&self.arc(plan, a).0.predicate, &schema.names);
        let [first, second] = ranges
            .each_ref()
            .map(|range| format!("line {}, column {}", range.start.line, range.start.column));
        Overlap {
            message: format!(
                "one {predicate} triple may satisfy both the constraint at {first} and that at {second}"
            ),
            ranges,
        }
    }
}

/// Whether the matcher shares a bag among the rule's constraints by flows, however they overlap.
fn is_flow(rule: &Rule) -> bool {
    flow::is_counter(rule)
        || match &rule.kind {
            RuleKind::One(branches) => {
                rule.cardinality.max <= Max::Bounded(1) && branches.iter().all(is_flow)
            }
            _ => rule.members().iter().flat_map(Rule::factors).all(flow::is_counter),
        }
}
