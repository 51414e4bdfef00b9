//! What a node that satisfies a goal may be read as, whichever branches it takes.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::schema::{ExprKind, Field, Form, Goal, Schema, ShapeId, is_end_of_list};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outlook {
    pub may_be_object: bool,
    pub may_be_array: bool,
    /// Whether it may match no shape.
    pub may_be_term: bool,
    pub may_be_empty_list: bool,
    /// About how many members its type has, as a union.
    pub ways: usize,
}

impl Outlook {
    pub fn has_shape(self) -> bool {
        self.may_be_object || self.may_be_array
    }

    pub fn is_always_object(self) -> bool {
        !self.may_be_array && !self.may_be_term
    }
}

/// How the shapes of a goal have one key.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyUse {
    pub is_always_there: bool,
    /// If each of them reads all of the predicate's values as mere terms, and alike: whether as an array.
    plainly: Option<bool>,
}

impl KeyUse {
    /// Whether the value that one gives is the one that the other would.
    pub fn reads_like(&self, other: &Self) -> bool {
        self.plainly.is_some() && self.plainly == other.plainly
    }
}

pub(super) type Keys<'a> = BTreeMap<&'a str, KeyUse>;

pub(super) struct Outlooks<'a> {
    schema: &'a Schema,
    known: HashMap<Goal, Outlook>,
}

impl<'a> Outlooks<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let mut known = HashMap::new();
        let goals = (0..schema.exprs.len() as u32).map(|expr| schema.goal(crate::schema::ExprId(expr)));
        for goal in members_first(schema, goals.flat_map(|goal| [goal, goal.negated_if(true)])) {
            let members = members_of(schema, goal).map(|member| known[&member]);
            known.insert(goal, outlook_of(schema, goal, &Vec::from_iter(members)));
        }
        Self { schema, known }
    }

    pub fn of(&self, goal: Goal) -> Outlook {
        self.known[&goal]
    }

    /// The keys of an object that satisfies all of `goals`.
    pub fn keys(&self, goals: &[Goal]) -> Keys<'a> {
        let mut known: HashMap<Goal, Keys<'a>> = HashMap::new();
        for goal in members_first(self.schema, goals.iter().copied()) {
            let members = Vec::from_iter(members_of(self.schema, goal).map(|member| &known[&member]));
            let keys = match self.schema.form(goal) {
                Form::Leaf(&ExprKind::Shape(shape)) => self.keys_of_shape(shape),
                form => merged(&members, matches!(form, Form::Any(_))),
            };
            known.insert(goal, keys);
        }
        merged(&Vec::from_iter(goals.iter().map(|goal| &known[goal])), false)
    }

    fn keys_of_shape(&self, shape: ShapeId) -> Keys<'a> {
        let (plan, layout) = (self.schema.plan(shape), self.schema.layout(shape));
        let key_use = |field: &Field| {
            let mut slots = field.atoms.iter().map(|&atom| &plan.slots[atom as usize]);
            let is_term = |goal| !self.of(goal).has_shape() && !self.of(goal).may_be_empty_list;
            let is_plain =
                !layout.has_given_keys && slots.all(|slot| !slot.is_extra && slot.value.is_none_or(is_term));
            KeyUse { is_always_there: true, plainly: is_plain.then_some(field.is_array()) }
        };
        layout
            .fields
            .iter()
            .filter(|_| layout.cell.is_none())
            .map(|field| (field.key.as_str(), key_use(field)))
            .collect()
    }
}

fn merged<'a>(all: &[&Keys<'a>], is_choice: bool) -> Keys<'a> {
    let mut merged = Keys::new();
    for (&key, &own) in all.iter().copied().flatten() {
        let known = merged.entry(key).or_insert(own);
        known.plainly = known.plainly.filter(|_| known.plainly == own.plainly);
        known.is_always_there |= own.is_always_there;
    }
    for (key, known) in merged.iter_mut().filter(|_| is_choice) {
        known.is_always_there = all.iter().all(|keys| keys.get(key).is_some_and(|own| own.is_always_there));
    }
    merged
}

fn outlook_of(schema: &Schema, goal: Goal, members: &[Outlook]) -> Outlook {
    let any = |test: fn(&Outlook) -> bool| members.iter().any(test);
    let combined = |may_be_term, ways| Outlook {
        may_be_object: any(|member| member.may_be_object),
        may_be_array: any(|member| member.may_be_array),
        may_be_empty_list: any(|member| member.may_be_empty_list),
        may_be_term,
        ways,
    };
    let ways = members.iter().map(|member| member.ways);
    match schema.form(goal) {
        Form::Any(_) => combined(any(|member| member.may_be_term), ways.fold(0, usize::saturating_add)),
        Form::All(_) => combined(!any(|member| !member.may_be_term), ways.fold(1, usize::saturating_mul)),
        Form::Leaf(&ExprKind::Shape(shape)) => {
            let may_be_array = schema.layout(shape).cell.is_some();
            let ways = super::forms::choices(schema, shape)
                .iter()
                .map(|choice| choice.members().len() + 1)
                .product();
            Outlook { may_be_array, may_be_object: !may_be_array, ways, ..Outlook::default() }
        }
        form => {
            let may_be_empty_list =
                matches!(form, Form::Leaf(ExprKind::Value(check)) if is_end_of_list(check));
            Outlook { may_be_term: true, may_be_empty_list, ways: 1, ..Outlook::default() }
        }
    }
}

fn members_of(schema: &Schema, goal: Goal) -> impl Iterator<Item = Goal> {
    let (Form::All(members) | Form::Any(members)) = schema.form(goal) else { return Vec::new().into_iter() };
    Vec::from_iter(members.iter().map(|&member| schema.subgoal(goal, member))).into_iter()
}

/// `roots` and all their members, each after its own. No goal is its own member.
fn members_first(schema: &Schema, roots: impl Iterator<Item = Goal>) -> Vec<Goal> {
    let (mut order, mut seen) = (Vec::new(), hashbrown::HashSet::new());
    let mut stack = Vec::from_iter(roots.map(|root| (root, false)));
    while let Some((goal, is_ready)) = stack.pop() {
        if is_ready {
            order.push(goal);
        } else if seen.insert(goal) {
            stack.push((goal, true));
            stack.extend(members_of(schema, goal).map(|member| (member, false)));
        }
    }
    order
}
