//! Chooses the keys of each shape's objects, and so makes its layout.
//!
//! A key is its predicate's local name, unless an annotation gives one. Shapes that are combined by AND, OR or EXTENDS
//! choose their keys together. Where two predicates of theirs have one local name, each gets its prefix before it, or
//! else its whole IRI; and a predicate that runs both ways is `inverse_…` against its direction.

use std::sync::OnceLock;

use hashbrown::{HashMap, HashSet};

use super::layout::{Field, ID_KEY, Layout, Layouts, count_of, is_end_of_list};
use super::{ExprId, ExprKind, Form, Goal, Plan, Schema, ShapeId, TripleId};
use crate::bag::Atom;
use crate::digraph::Digraph;
use crate::graph::vocabulary::{RDF_FIRST, RDF_REST};
use crate::syntax::Cardinality;
use crate::syntax::ast::Predicate;
use crate::text::words;

/// The annotation that names a constraint's key.
const KEY: &str = "urn:dshex:key";

impl Schema {
    pub(crate) fn layout(&self, shape: ShapeId) -> &Layout {
        let layouts = self.layouts.get_or_init(|| self.choose_keys().into());
        layouts.layouts[shape.0 as usize].get_or_init(|| self.lay_out(layouts, shape))
    }

    fn given_key(&self, constraint: TripleId) -> Option<&str> {
        let annotation =
            self[constraint].annotations.iter().find(|annotation| annotation.predicate == KEY)?;
        Some(annotation.object.as_ref().lexical()).filter(|&key| key != ID_KEY)
    }

    fn choose_keys(&self) -> Layouts {
        // A node constraint that two shapes share ties nothing together.
        let is_tie = |expr: &ExprId| self.leads_to_shape.get(expr.0 as usize).is_none_or(|&leads| leads);
        let mut ties = vec![Vec::new(); self.exprs.len()];
        for expr in (0..self.exprs.len() as u32).map(ExprId) {
            let parents = self.as_shape(expr).into_iter().flat_map(|shape| &shape.parents);
            let others =
                self.operands(expr).iter().copied().chain(parents.map(|&parent| self[parent].definition));
            for other in others.filter(|other| is_tie(other) && !matches!(self[expr].kind, ExprKind::Not(_)))
            {
                ties[expr.0 as usize].push(other.0);
                ties[other.0 as usize].push(expr.0);
            }
        }
        let set_of =
            Digraph::new(ties.len(), &mut |expr, out| out.extend(&ties[expr as usize])).components().of;

        let mut sets: HashMap<u32, KeySet<'_>> = HashMap::new();
        for shape in &self.shapes {
            let set = sets.entry(set_of[shape.expr.0 as usize]).or_default();
            for (id, constraint) in self.constraints(shape) {
                match (self.given_key(id), &constraint.predicate) {
                    (Some(key), _) => _ = set.given.insert(key),
                    (None, Predicate::Iri(iri)) => _ = set.paths.insert((iri, constraint.inverse)),
                    (None, Predicate::Stem { .. }) => {}
                }
            }
        }
        let mut keys = HashMap::new();
        for (&number, set) in &sets {
            keys.extend(set.keys(self).map(|((iri, inverse), key)| ((number, iri.to_owned(), inverse), key)));
        }
        Layouts { set_of, keys, layouts: self.shapes.iter().map(|_| OnceLock::new()).collect() }
    }

    fn lay_out(&self, layouts: &Layouts, shape: ShapeId) -> Layout {
        let (plan, set) = (self.plan(shape), layouts.set_of[self[shape].expr.0 as usize]);
        let (mut fields, mut places) = (Vec::<Field>::new(), HashMap::new());
        let mut field_of = vec![None; plan.slots.len()];
        for atom in self.ancestors_first(plan) {
            let id = plan.slots[atom as usize].constraint;
            let key = match (self.given_key(id), &self.constraint(id).predicate) {
                (Some(key), _) => key,
                (None, Predicate::Iri(iri)) => {
                    &layouts.keys[&(set, iri.clone(), self.constraint(id).inverse)]
                }
                (None, Predicate::Stem { .. }) => continue,
            };
            let place = *places.entry(key).or_insert_with(|| {
                fields.push(Field { key: key.to_owned(), atoms: Vec::new(), count: Cardinality::exactly(0) });
                fields.len() - 1
            });
            fields[place].atoms.push(atom);
            field_of[atom as usize] = Some(place);
        }
        for factor in &plan.factors {
            for place in
                HashSet::<usize>::from_iter(factor.atoms().filter_map(|atom| field_of[atom as usize]))
            {
                fields[place].count = fields[place].count.plus(count_of(factor, &fields[place].atoms));
            }
        }
        let has_given_keys = plan.slots.iter().any(|slot| self.given_key(slot.constraint).is_some());
        Layout { fields, field_of, has_given_keys, cell: self.list_items(shape).and(self.as_cell(shape)) }
    }

    /// The atoms for `rdf:first` and `rdf:rest`, if the shape has one of each and no more.
    fn as_cell(&self, shape: ShapeId) -> Option<[Atom; 2]> {
        let plan = Some(self.plan(shape)).filter(|plan| plan.slots.len() == 2 && plan.factors.len() == 2)?;
        let only = |iri: &str| {
            let &[atom] = plan.atoms_for(*self.predicates.get(iri)?, false) else { return None };
            (count_of(&plan.rule(), &[atom]) == Cardinality::ONE).then_some(atom)
        };
        Some([only(RDF_FIRST)?, only(RDF_REST)?])
    }

    /// What the items satisfy, if `shape` is a cell whose rest can only be another such cell or `rdf:nil`.
    pub(crate) fn list_items(&self, shape: ShapeId) -> Option<Vec<Option<Goal>>> {
        let (mut items, mut stack, mut seen) = (Vec::new(), vec![Goal::of(self[shape].expr)], HashSet::new());
        while let Some(goal) = stack.pop() {
            let goals =
                |members: &[ExprId]| Vec::from_iter(members.iter().map(|&member| self.subgoal(goal, member)));
            match self.form(goal) {
                _ if !seen.insert(goal) => {}
                Form::Leaf(ExprKind::Value(check)) if is_end_of_list(check) => {}
                Form::Leaf(&ExprKind::Shape(cell)) => {
                    let [first, rest] =
                        self.as_cell(cell)?.map(|atom| self.plan(cell).slots[atom as usize].value);
                    items.extend((!items.contains(&first)).then_some(first));
                    stack.push(rest?);
                }
                Form::Any(members) => stack.extend(goals(members)),
                Form::All(members) => {
                    stack.push(goals(members).into_iter().find(|&member| !self.is_local(member))?)
                }
                _ => return None,
            }
        }
        Some(items)
    }

    /// A plan has the shape's own slots, and then each ancestor's.
    fn ancestors_first(&self, plan: &Plan) -> Vec<Atom> {
        let atoms = Vec::from_iter(0..plan.main_slots as Atom);
        let owner = |&atom: &Atom| self[plan.slots[atom as usize].constraint].owner;
        atoms.chunk_by(|a, b| owner(a) == owner(b)).rev().flatten().copied().collect()
    }
}

/// A predicate, and whether it runs against its direction.
type Path<'a> = (&'a str, bool);

/// The constraints of shapes that are combined.
#[derive(Default)]
struct KeySet<'a> {
    given: HashSet<&'a str>,
    paths: HashSet<Path<'a>>,
}

impl<'a> KeySet<'a> {
    /// Each path takes the first of its names that no other path has at that stage, and that none has taken before.
    fn keys(&self, schema: &Schema) -> impl Iterator<Item = (Path<'a>, String)> {
        let name = |(iri, inverse): Path<'_>, stage: usize| {
            let local = words::local_name(iri);
            let name = match stage {
                0 if !local.is_empty() => local.to_owned(),
                1 => schema.names.prefixed(iri)?.replacen(':', "_", 1),
                _ => return None,
            };
            Some(if inverse && self.paths.contains(&(iri, false)) { format!("inverse_{name}") } else { name })
        };
        let mut taken: HashSet<String> =
            self.given.iter().chain(&[ID_KEY]).map(|&key| key.to_owned()).collect();
        let mut keys: HashMap<Path<'a>, String> = HashMap::new();
        for stage in 0..2 {
            let mut claims: HashMap<String, Vec<Path<'a>>> = HashMap::new();
            for &path in self.paths.iter().filter(|path| !keys.contains_key(*path)) {
                name(path, stage).into_iter().for_each(|name| claims.entry(name).or_default().push(path));
            }
            for (name, paths) in claims {
                if paths.len() == 1 && taken.insert(name.clone()) {
                    keys.insert(paths[0], name);
                }
            }
        }
        let whole = |(iri, inverse): Path<'_>| format!("{}<{iri}>", if inverse { "^" } else { "" });
        self.paths.iter().map(move |&path| (path, keys.remove(&path).unwrap_or_else(|| whole(path))))
    }
}
