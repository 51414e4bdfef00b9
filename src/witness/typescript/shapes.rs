//! The type of one shape: an array, or an object with its fields, what it extends and its choices.

use hashbrown::HashSet;

use super::Typist;
use super::forms::{changed_keys, choices, interface_of};
use super::syntax::{Member, Type};
use crate::bag::Rule;
use crate::explain::constraint_comment;
use crate::schema::{Field, ID_KEY, ShapeId, count_of};
use crate::text::Error;

impl Typist<'_> {
    pub(super) fn shape(&mut self, shape: ShapeId) -> Result<Type, Error> {
        let (schema, layout) = (self.schema, self.schema.layout(shape));
        if let Some(items) = schema.list_items(shape) {
            let items = items.into_iter().map(|item| self.type_of(item)).collect::<Result<_, _>>()?;
            return Ok(Type::Array(Type::union(items).into()));
        }
        let (mut parents, mut written_elsewhere) = (Vec::new(), HashSet::new());
        for (&decl, parent) in
            schema[shape].parents.iter().filter_map(|decl| Some((decl, interface_of(schema, *decl)?)))
        {
            let changed = changed_keys(schema, shape, parent);
            let keys = schema.layout(parent).fields.iter().map(|field| &field.key);
            written_elsewhere.extend(keys.filter(|key| !changed.contains(key)));
            let name = Type::Named(self.names.of_base(decl).unwrap_or(self.names.of_decl(decl)).to_owned());
            parents.push(if changed.is_empty() { name } else { Type::Without(name.into(), changed, false) });
        }

        let mut unions = Vec::new();
        for choice in choices(schema, shape) {
            let places: HashSet<usize> =
                choice.atoms().filter_map(|atom| layout.field_of[atom as usize]).collect();
            let fields = Vec::from_iter(
                (0..layout.fields.len())
                    .filter(|place| places.contains(place))
                    .map(|place| &layout.fields[place]),
            );
            if fields.iter().all(|field| !written_elsewhere.contains(&field.key)) {
                written_elsewhere.extend(fields.iter().map(|field| &field.key));
                unions.push(self.choice(shape, choice, &fields)?);
            }
        }

        let mut members =
            Vec::from_iter(parents.is_empty().then(|| Member::new(ID_KEY, false, Type::Keyword("string"))));
        for field in layout.fields.iter().filter(|field| !written_elsewhere.contains(&field.key)) {
            members.push(self.member(shape, field, None)?);
        }
        members.extend((!schema.plan(shape).stems.is_empty()).then(Member::any_other));
        Ok(Type::intersection([Type::Object(parents, members)].into_iter().chain(unions).collect()))
    }

    /// Each branch has its own fields, and says that the others are absent.
    fn choice(&mut self, shape: ShapeId, choice: &Rule, fields: &[&Field]) -> Result<Type, Error> {
        let none = Rule::each(Vec::new());
        let mut branches = Vec::new();
        for branch in choice.members().iter().chain((choice.cardinality.min == 0).then_some(&none)) {
            let members = fields.iter().map(|field| self.member(shape, field, Some(branch)));
            branches.push(Type::object(members.collect::<Result<_, _>>()?));
        }
        Ok(Type::union(branches))
    }

    /// A field as the whole shape has it, or as one `branch` does.
    fn member(&mut self, shape: ShapeId, field: &Field, branch: Option<&Rule>) -> Result<Member, Error> {
        let count = branch.map_or(field.count, |branch| count_of(branch, &field.atoms));
        let atoms = field.atoms.iter().filter(|&&atom| {
            count.max.allows(1) && branch.is_none_or(|branch| branch.atoms().any(|own| own == atom))
        });
        let slots = Vec::from_iter(atoms.map(|&atom| &self.schema.plan(shape).slots[atom as usize]));
        let value = Type::union(slots.iter().map(|slot| self.type_of(slot.value)).collect::<Result<_, _>>()?);
        let comment = slots.iter().find_map(|slot| constraint_comment(self.schema, slot.constraint));
        let value = if field.is_array() { Type::Array(value.into()) } else { value };
        Ok(Member { comment, ..Member::new(&field.key, count.min == 0 && !field.is_array(), value) })
    }
}
