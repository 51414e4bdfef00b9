//! Builds the model of some schemas, with EXTENDS, EXTRA and stems worked out.

use std::fmt::Write;
use std::sync::LazyLock;

use hashbrown::hash_map::Entry;
use hashbrown::{HashMap, HashSet};

use super::model::{Claim, Formula, Key, Model, Outline};
use crate::analysis::refine::{Numbering, refine};
use crate::bag::{Atom, Rule, RuleKind};
use crate::graph::Names;
use crate::schema::{Action, Constraint, ExprId, ExprKind, Schema, ShapeId};
use crate::syntax::ast::{NodeConstraint, NodeKind, Predicate};
use crate::syntax::{Cardinality, shexc};
use crate::value::Check;

impl<'a> Model<'a> {
    /// The model of all that `roots` refer to, and the claim that each root holds.
    pub fn new(roots: &[(&'a Schema, ExprId)]) -> (Self, Vec<Claim>) {
        let mut builder = Builder::default();
        let mut schemas: Vec<&Schema> = roots.iter().map(|root| root.0).collect();
        schemas.dedup_by_key(|schema| std::ptr::from_ref(*schema));
        builder.add_basics(&schemas);
        let claims: Vec<Claim> = roots.iter().map(|&(schema, expr)| builder.root(schema, expr)).collect();
        while let Some((schema, expr, id)) = builder.pending.pop() {
            builder.define(schema, expr, id);
        }

        let Builder { mut formulas, mut classes, edges, predicates, loops, .. } = builder;
        let first_loop = predicates.len() - loops.len();
        refine(&mut classes, &edges);
        let mut first: HashMap<u32, u32> = HashMap::new();
        let merged: Vec<u32> =
            (0..).zip(classes).map(|(id, class)| *first.entry(class).or_insert(id)).collect();
        let merge = |claim: Claim| claim.about(merged[claim.formula() as usize]);
        for formula in &mut formulas {
            match formula {
                Formula::All(members) | Formula::Any(members) => {
                    members.iter_mut().for_each(|m| *m = merge(*m))
                }
                Formula::Shape(outline) => outline.atoms.iter_mut().for_each(|atom| atom.1 = merge(atom.1)),
                Formula::Value(_) | Formula::Opaque(_) => {}
            }
        }
        let names = schemas.iter().fold(Names::default(), |names, schema| names.or(&schema.names));
        (Self { formulas, predicates, first_loop, names }, claims.into_iter().map(merge).collect())
    }
}

#[derive(Default)]
struct Builder<'a> {
    formulas: Vec<Formula<'a>>,
    /// For each formula, a number for all that it says besides its edges to others.
    classes: Vec<u32>,
    edges: Vec<Vec<(u32, u32)>>,
    signatures: Numbering,
    ids: HashMap<(*const Schema, ExprId), u32>,
    pending: Vec<(&'a Schema, ExprId, u32)>,
    predicates: Vec<String>,
    predicate_ids: Numbering,
    /// For the outgoing key of each predicate that an inverse constraint speaks of, the key of a loop with it.
    loops: HashMap<Key, Key>,
}

impl<'a> Builder<'a> {
    fn add_basics(&mut self, schemas: &[&Schema]) {
        static RESOURCE: LazyLock<Check> = LazyLock::new(|| {
            let constraint = NodeConstraint { kind: Some(NodeKind::NonLiteral), ..NodeConstraint::default() };
            Check::new(constraint).expect("only a pattern can be at fault")
        });
        self.add(Formula::All(Vec::new()));
        self.add(Formula::Value(&RESOURCE));
        self.add(Formula::Shape(Outline { closed: true, ..Outline::default() }));

        let (mut named, mut stems) = (Vec::new(), vec!["http://example.org/"]);
        for schema in schemas {
            for shape in &schema.shapes {
                named.extend(shape.extra.iter().map(String::as_str));
                for (_, constraint) in schema.constraints(shape) {
                    match &constraint.predicate {
                        Predicate::Iri(iri) => named.push(iri),
                        Predicate::Stem { stem, exclusions } => {
                            stems.push(if stem.is_empty() { "urn:example:" } else { stem });
                            for out in exclusions {
                                if out.is_stem { &mut stems } else { &mut named }.push(&out.text);
                            }
                        }
                    }
                }
            }
        }
        // A name under each stem that is under no longer one. The last stem is none at all.
        let taken: HashSet<&str> = named.iter().copied().collect();
        let mut fresh = Vec::new();
        for stem in stems.iter().chain(&[""]) {
            let words = ('a'..='z').chain('\u{100}'..).map(|c| format!("{c}:other"));
            let mut names = ["other".to_owned()].into_iter().chain(words).map(|word| format!("{stem}{word}"));
            let is_longer = |name: &str, other: &&str| other.len() > stem.len() && name.starts_with(other);
            fresh.extend(
                names.find(|name| {
                    !taken.contains(&**name) && !stems.iter().any(|other| is_longer(name, other))
                }),
            );
        }
        fresh.iter().map(String::as_str).chain(named).for_each(|iri| _ = self.key(iri, false));
        self.add_loops(schemas);
    }

    fn add_loops(&mut self, schemas: &[&Schema]) {
        let constraints = schemas
            .iter()
            .flat_map(|schema| schema.shapes.iter().flat_map(|shape| schema.constraints(shape)));
        for (_, constraint) in constraints.filter(|(_, constraint)| constraint.inverse) {
            for key in self.keys_of(constraint) {
                let outgoing = key & !1;
                if let Entry::Vacant(entry) = self.loops.entry(outgoing) {
                    entry.insert(self.predicates.len() as Key * 2);
                    self.predicates.push(self.predicates[key as usize / 2].clone());
                }
            }
        }
    }

    /// The keys that `constraint` speaks of, but for loops.
    fn keys_of(&mut self, constraint: &Constraint) -> Vec<Key> {
        if let Predicate::Iri(iri) = &constraint.predicate {
            return vec![self.key(iri, constraint.inverse)];
        }
        let named = &self.predicates[..self.predicates.len() - self.loops.len()];
        let covered = (0..).zip(named).filter(|(_, iri)| constraint.covers(iri));
        covered.map(|(id, _)| id * 2 + u32::from(constraint.inverse)).collect()
    }

    /// The key of a loop with the predicate of `key`, if it has one of its own.
    fn loop_key(&self, key: Key) -> Option<Key> {
        self.loops.get(&(key & !1)).copied()
    }

    fn key(&mut self, iri: &str, inverse: bool) -> Key {
        let id = self.predicate_ids.of(iri);
        if id as usize == self.predicates.len() {
            self.predicates.push(iri.to_owned());
        }
        id * 2 + u32::from(inverse)
    }

    fn reserve(&mut self) -> u32 {
        self.formulas.push(Formula::Any(Vec::new()));
        self.classes.push(0);
        self.edges.push(Vec::new());
        self.formulas.len() as u32 - 1
    }

    fn add(&mut self, formula: Formula<'a>) -> Claim {
        let id = self.reserve();
        self.set(id, formula, String::new(), &[]);
        Claim::holds(id)
    }

    /// `signature` and `hidden` are whatever else the formula's meaning depends on.
    fn set(&mut self, id: u32, formula: Formula<'a>, mut signature: String, hidden: &[Claim]) {
        let edge =
            |(place, claim): (u32, Claim)| (place * 2 + u32::from(claim.is_failure()), claim.formula());
        let edges = &mut self.edges[id as usize];
        match &formula {
            Formula::Value(check) => {
                signature =
                    format!("value {}", shexc::write_node_constraint(check.constraint(), &Names::default()));
            }
            Formula::All(members) | Formula::Any(members) => {
                signature.push(if matches!(formula, Formula::All(_)) { '&' } else { '|' });
                edges.extend(members.iter().map(|&member| edge((0, member))));
            }
            Formula::Shape(outline) => {
                signature.push(if outline.closed { ']' } else { '}' });
                for rule in outline.parts.iter().flat_map(Rule::walk) {
                    let (kind, number) = match &rule.kind {
                        RuleKind::Atom(atom) => {
                            (format!("{atom}:"), outline.atoms[*atom as usize].0 as usize)
                        }
                        RuleKind::Each(members) => (";".to_owned(), members.len()),
                        RuleKind::One(members) => ("|".to_owned(), members.len()),
                    };
                    let _ = write!(signature, " {kind}{number}{}", rule.cardinality);
                }
                edges.extend(
                    (0..)
                        .zip(outline.atoms.iter().map(|atom| atom.1).chain(hidden.iter().copied()))
                        .map(edge),
                );
            }
            Formula::Opaque(_) => signature.push('?'),
        }
        self.classes[id as usize] = self.signatures.of(&signature);
        self.formulas[id as usize] = formula;
    }

    /// A start action that fails takes every shape from every node.
    fn root(&mut self, schema: &'a Schema, expr: ExprId) -> Claim {
        let claim = self.claim(schema, expr);
        if schema.start_actions.is_empty() {
            return claim;
        }
        let (id, reason) = (self.reserve(), "the start actions may fail".to_owned());
        self.set(id, Formula::Opaque(reason), format!("start {}", code(&schema.start_actions)), &[]);
        self.add(Formula::All(vec![claim, Claim::holds(id)]))
    }

    fn claim(&mut self, schema: &'a Schema, expr: ExprId) -> Claim {
        let goal = schema.goal(expr);
        let place = (std::ptr::from_ref(schema), goal.expr());
        let id = self.ids.get(&place).copied().unwrap_or_else(|| {
            let id = self.reserve();
            self.ids.insert(place, id);
            self.pending.push((schema, goal.expr(), id));
            id
        });
        if goal.is_negated() { Claim::holds(id).negated() } else { Claim::holds(id) }
    }

    fn define(&mut self, schema: &'a Schema, expr: ExprId, id: u32) {
        let members = schema.operands(expr).iter().map(|&member| self.claim(schema, member)).collect();
        let owner = || schema.name(schema[expr].owner);
        let (formula, signature) = match &schema[expr].kind {
            ExprKind::Shape(shape) => return self.define_shape(schema, *shape, id),
            ExprKind::Value(check) => (Formula::Value(check), String::new()),
            ExprKind::Or(_) | ExprKind::Family(_) => (Formula::Any(members), String::new()),
            ExprKind::Actions(actions) => {
                (Formula::Opaque(format!("{} has semantic actions", owner())), code(actions))
            }
            ExprKind::External => {
                let label = schema[expr].owner.map(|decl| schema[decl].label.clone());
                (
                    Formula::Opaque(format!("{} is EXTERNAL", owner())),
                    format!("external {}", label.unwrap_or_default()),
                )
            }
            // A goal is never a reference or a NOT.
            _ => (Formula::All(members), String::new()),
        };
        self.set(id, formula, signature, &[]);
    }

    fn define_shape(&mut self, schema: &'a Schema, id_in_schema: ShapeId, id: u32) {
        let (shape, plan) = (&schema[id_in_schema], schema.plan(id_in_schema));
        let owner = schema.name(schema[shape.expr].owner);
        let mut outline = Outline { closed: shape.closed, ..Outline::default() };
        for (part, rule) in plan.parts.iter().map(|part| &part.rule).enumerate() {
            let first = outline.atoms.len();
            let rule = self.rule(schema, id_in_schema, rule, &mut outline.atoms);
            outline.parts.push(rule);
            outline.part_of.extend(outline.atoms[first..].iter().map(|&(key, _)| (key, part)));
        }
        // EXTRA admits any number of arcs that satisfy none of the constraints on their predicate.
        let mut excused = Vec::new();
        for iri in &shape.extra {
            let outgoing = self.key(iri, false);
            excused.extend([outgoing, self.key(iri, true)].into_iter().chain(self.loop_key(outgoing)));
        }
        for key in excused {
            let Some(&part) = outline.part_of.get(&key) else { continue };
            let others =
                outline.atoms.iter().filter(|atom| atom.0 == key).map(|atom| atom.1.negated()).collect();
            let extra = atom(outline.atoms.len(), Cardinality::STAR);
            outline.atoms.push((key, self.add(Formula::All(others))));
            outline.parts[part] = Rule::each(vec![outline.parts[part].clone(), extra]);
        }

        let (mut signature, mut beside, mut hidden) = (String::new(), Vec::new(), Vec::new());
        let acting_rules = plan.parts.iter().flat_map(|part| part.rule.walk()).enumerate();
        let on_rules = acting_rules
            .filter_map(|(i, rule)| Some((i + 1, &schema.triples[rule.origin? as usize].actions)));
        for (place, actions) in
            on_rules.chain(plan.acting_shapes.iter().map(|&shape| (0, &schema[shape].actions)))
        {
            if !actions.is_empty() {
                let _ = write!(signature, "{place}{}", code(actions));
                outline.unseen = Some(format!("{owner} has semantic actions"));
            }
        }
        for (index, restriction) in (0..).zip(&plan.restrictions) {
            let sees_all = sees_all_it_asks_about(schema, id_in_schema, index);
            for &conjunct in &restriction.conjuncts {
                if sees_all || schema.is_local(schema.goal(conjunct)) {
                    beside.push(self.claim(schema, conjunct));
                    continue;
                }
                hidden.push(self.claim(schema, conjunct));
                signature.extend(
                    plan.slots.iter().map(|slot| if slot.seen_by.contains(&index) { '1' } else { '0' }),
                );
                outline.unseen = Some(format!("{owner} inherits a conjunct that sees only some of its arcs"));
            }
        }
        let own = if beside.is_empty() { id } else { self.reserve() };
        self.set(own, Formula::Shape(outline), signature, &hidden);
        if own != id {
            beside.push(Claim::holds(own));
            self.set(id, Formula::All(beside), String::new(), &[]);
        }
    }

    /// A copy of one of the plan's rules, over `atoms`. A constraint with several keys becomes a choice of them.
    fn rule(
        &mut self,
        schema: &'a Schema,
        shape: ShapeId,
        rule: &Rule,
        atoms: &mut Vec<(Key, Claim)>,
    ) -> Rule {
        let members = rule.members().iter().map(|member| self.rule(schema, shape, member, atoms)).collect();
        let kind = match rule.kind {
            RuleKind::Each(_) => RuleKind::Each(members),
            RuleKind::One(_) => RuleKind::One(members),
            RuleKind::Atom(slot) => self.atoms(schema, shape, slot, atoms),
        };
        Rule { kind, ..*rule }
    }

    fn atoms(
        &mut self,
        schema: &'a Schema,
        shape: ShapeId,
        slot: Atom,
        atoms: &mut Vec<(Key, Claim)>,
    ) -> RuleKind {
        let slot = &schema.plan(shape).slots[slot as usize];
        let (constraint, first) = (schema.constraint(slot.constraint), atoms.len());
        let value = constraint.value.filter(|_| slot.value.is_some());
        let value = value.map_or(Claim::ANYTHING, |value| self.claim(schema, value));
        for key in self.keys_of(constraint) {
            atoms.push((key, value));
            atoms.extend(self.loop_key(key).map(|key| (key, value)));
        }
        if atoms.len() == first + 1 {
            return RuleKind::Atom(first as Atom);
        }
        RuleKind::One((first..atoms.len()).map(|index| atom(index, Cardinality::ONE)).collect())
    }
}

pub(super) fn atom(index: usize, cardinality: Cardinality) -> Rule {
    Rule { kind: RuleKind::Atom(index as Atom), cardinality, origin: None }
}

fn code(actions: &[Action]) -> String {
    let quoted = |action: &Action| {
        let code = action.code.as_deref().unwrap_or_default();
        format!("%<{}>{}:{code}", action.extension, code.len())
    };
    actions.iter().map(quoted).collect()
}

/// Whether an ancestor's conjuncts mean the same on the node's whole neighbourhood as on their share of it.
fn sees_all_it_asks_about(schema: &Schema, shape: ShapeId, index: u32) -> bool {
    let plan = schema.plan(shape);
    let restriction = &plan.restrictions[index as usize];
    let (mut seen, mut stack) = (HashSet::new(), restriction.conjuncts.clone());
    while let Some(expr) = stack.pop() {
        if seen.insert(expr) {
            stack.extend(schema.operands(expr));
            if schema.as_shape(expr).is_some_and(|shape| shape.closed || !shape.parents.is_empty()) {
                return false;
            }
        }
    }
    let sees = |&atom: &Atom| {
        plan.slots[atom as usize].seen_by.contains(&index) && !plan.slots[atom as usize].is_extra
    };
    plan.stems.is_empty()
        && restriction.constraints.iter().map(|&id| schema.constraint(id)).all(|constraint| {
            let Predicate::Iri(iri) = &constraint.predicate else { return false };
            let [alike, opposite] = [constraint.inverse, !constraint.inverse]
                .map(|inverse| plan.atoms_for(schema.predicates[iri], inverse));
            // A loop may fall to a constraint in the opposite direction.
            !alike.is_empty() && alike.iter().chain(opposite).all(sees)
        })
}
