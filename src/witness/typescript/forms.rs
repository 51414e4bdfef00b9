//! Which choices of a shape are written as unions, and which shapes as interfaces that others extend.

use hashbrown::HashSet;

use crate::bag::{Rule, RuleKind};
use crate::schema::{DeclId, ExprKind, Field, Schema, ShapeId, TripleId};

/// A shape's choices are written as unions while those multiply to no more members than this.
const MAX_WAYS: usize = 64;

/// The choices that are made once, among single values that nothing else in the shape gives.
pub(super) fn choices(schema: &Schema, shape: ShapeId) -> Vec<&Rule> {
    let (plan, layout) = (schema.plan(shape), schema.layout(shape));
    let is_apart = |rule: &Rule, field: &Field| {
        !field.is_array() && field.atoms.iter().all(|atom| rule.atoms().any(|own| own == *atom))
    };
    let mut ways = 1usize;
    let is_union = |rule: &&Rule| {
        matches!(rule.kind, RuleKind::One(_))
            && rule.cardinality.contains(1)
            && !rule.cardinality.max.allows(2)
            && ways * (rule.members().len() + 1) <= MAX_WAYS
            && rule.atoms().all(|atom| {
                layout.field_of[atom as usize].is_some_and(|place| is_apart(rule, &layout.fields[place]))
            })
            && {
                ways *= rule.members().len() + 1;
                true
            }
    };
    plan.factors.iter().filter(is_union).collect()
}

/// The shape of `decl`, if its type is an interface that can be extended.
pub(super) fn interface_of(schema: &Schema, decl: DeclId) -> Option<ShapeId> {
    let ExprKind::Shape(shape) = schema[schema[decl].definition].kind else { return None };
    let is_plain = schema[shape].variants.is_none()
        && schema.layout(shape).cell.is_none()
        && schema.plan(shape).stems.is_empty();
    (is_plain && choices(schema, shape).is_empty()).then_some(shape)
}

/// The keys of `ancestor` to which `heir` adds constraints.
pub(super) fn changed_keys(schema: &Schema, heir: ShapeId, ancestor: ShapeId) -> Vec<String> {
    let constraints = |shape: ShapeId, key: &str| -> HashSet<TripleId> {
        let atoms = schema
            .layout(shape)
            .fields
            .iter()
            .filter(|field| field.key == key)
            .flat_map(|field| &field.atoms);
        atoms.map(|&atom| schema.plan(shape).slots[atom as usize].constraint).collect()
    };
    let keys = schema.layout(ancestor).fields.iter().map(|field| &field.key);
    keys.filter(|key| constraints(heir, key) != constraints(ancestor, key)).cloned().collect()
}

/// The extended labels whose own interface is all that is ever read. They are open, and their heirs only add keys,
/// so whatever conforms to an heir conforms to them first.
pub(super) fn covering_heirs(schema: &Schema) -> HashSet<DeclId> {
    let is_open = |&decl: &DeclId| {
        schema[decl].referent != schema[decl].definition
            && !schema[decl].is_abstract
            && interface_of(schema, decl).is_some_and(|shape| !schema[shape].closed)
    };
    let mut covering: HashSet<DeclId> = schema.decl_ids().filter(is_open).collect();
    for (heir, shape) in (0..).map(ShapeId).zip(&schema.shapes) {
        for ancestor in schema.ancestors(shape) {
            let is_changed = |own: ShapeId| {
                shape.extra != schema[own].extra || !changed_keys(schema, heir, own).is_empty()
            };
            if covering.contains(&ancestor.decl) && interface_of(schema, ancestor.decl).is_none_or(is_changed)
            {
                covering.remove(&ancestor.decl);
            }
        }
    }
    covering
}
