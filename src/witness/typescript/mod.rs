//! The TypeScript types of what `objects` reads.
//!
//! `syntax` is the types and their text, `names` what they are called, `scalars` the type of a node constraint,
//! `outlook` what a goal may be read as, `forms` what becomes a union or an interface, and `shapes` the type of a
//! shape. This file has AND and OR.

mod forms;
mod names;
mod outlook;
mod scalars;
mod shapes;
mod syntax;

use std::collections::VecDeque;

use hashbrown::HashSet;

use self::names::TypeNames;
use self::outlook::Outlooks;
use self::syntax::{Helper, Member, Module, Type};
use crate::explain::shape_comment;
use crate::schema::{ExprKind, Form, Goal, Schema};
use crate::text::{Error, MAX_HEIGHT};

/// TypeScript multiplies an intersection of unions out. Past so many members, further keys are left untyped.
const MAX_WAYS: usize = 256;

impl Schema {
    /// A TypeScript module that exports, for each shape and under its local name, the type of what the npm
    /// package's `read` gives for it.
    ///
    /// ```
    /// let schema = dshex::Schema::parse("<Person> { <nick> ['a' 'b'] ? ; <knows> @<Person> * }", &Default::default())?;
    /// assert!(schema.to_typescript()?.contains("  nick?: \"a\" | \"b\";\n  knows: Person[];\n"));
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn to_typescript(&self) -> Result<String, Error> {
        let mut typist = Typist {
            schema: self,
            outlooks: Outlooks::new(self),
            names: TypeNames::new(self),
            written_inline: HashSet::new(),
            unwritten: VecDeque::new(),
            depth: 0,
        };
        let mut module = Module::default();
        for decl in self.decl_ids() {
            let (referent, definition) = (self.goal(self[decl].referent), self.goal(self[decl].definition));
            let comment = shape_comment(self, decl);
            let name = typist.names.of_decl(decl).to_owned();
            match typist.names.of_base(decl).map(str::to_owned) {
                Some(base) => {
                    module.declare(&name, comment, typist.definition(referent)?);
                    module.declare(&base, None, typist.declared(definition, &base)?);
                }
                None => module.declare(&name, comment, typist.declared(definition, &name)?),
            }
        }
        if let Some(start) = self.start {
            let name = typist.names.fresh("Start");
            module.declare(&name, None, typist.type_of(Some(self.goal(start)))?);
        }
        while let Some((name, goal)) = typist.unwritten.pop_front() {
            module.declare(&name, None, typist.definition(goal)?);
        }
        Ok(module.finish(&mut |name| typist.names.fresh(name)))
    }
}

struct Typist<'a> {
    schema: &'a Schema,
    outlooks: Outlooks<'a>,
    names: TypeNames,
    /// A nested shape is written where it stands. If it comes again, by inheritance or inclusion, it gets a name.
    written_inline: HashSet<Goal>,
    unwritten: VecDeque<(String, Goal)>,
    depth: usize,
}

impl Typist<'_> {
    /// What `name` is declared as. A label may be only another's alias.
    fn declared(&mut self, goal: Goal, name: &str) -> Result<Type, Error> {
        match self.names.of_goal(goal) {
            Some(other) if other != name => Ok(Type::Named(other.to_owned())),
            _ => self.definition(goal),
        }
    }

    /// `None` is any value.
    fn type_of(&mut self, goal: Option<Goal>) -> Result<Type, Error> {
        let Some(goal) = goal else { return Ok(Type::Helper(Helper::Value)) };
        if let Some(name) = self.names.of_goal(goal) {
            return Ok(Type::Named(name.to_owned()));
        }
        if self.outlooks.of(goal).has_shape() && !self.written_inline.insert(goal) {
            let owner = self.schema[goal.expr()].owner.map_or("Start", |decl| self.names.of_decl(decl));
            let name = self.names.fresh(&format!("{owner}Part"));
            self.names.bind(goal, name.clone());
            self.unwritten.push_back((name.clone(), goal));
            return Ok(Type::Named(name));
        }
        self.definition(goal)
    }

    fn definition(&mut self, goal: Goal) -> Result<Type, Error> {
        if self.depth == MAX_HEIGHT / 4 {
            return Err(Error::limit("too-deep", "the schema nests too deeply for its types to be written"));
        }
        self.depth += 1;
        let schema = self.schema;
        let goals =
            |members: &[_]| Vec::from_iter(members.iter().map(|&member| schema.subgoal(goal, member)));
        let outlook = self.outlooks.of(goal);
        let written = match schema.form(goal) {
            _ if goal.is_negated() && !outlook.has_shape() && !outlook.may_be_empty_list => {
                Ok(Type::Helper(Helper::Value))
            }
            Form::Leaf(ExprKind::Value(check)) => Ok(scalars::type_of(check)),
            Form::Leaf(&ExprKind::Shape(shape)) => self.shape(shape),
            Form::Leaf(_) | Form::Complement(_) => Ok(Type::Helper(Helper::Value)),
            Form::Any(members) => self.union(&goals(members)),
            Form::All(members) => self.conjunction(&goals(members)),
        };
        self.depth -= 1;
        written
    }

    fn union(&mut self, goals: &[Goal]) -> Result<Type, Error> {
        goals.iter().map(|&goal| self.type_of(Some(goal))).collect::<Result<_, _>>().map(Type::union)
    }

    /// The first shape that a node matches says whether it is an object, and the first that has a key gives its value.
    fn conjunction(&mut self, goals: &[Goal]) -> Result<Type, Error> {
        let shaped = Vec::from_iter(goals.iter().copied().filter(|&goal| self.outlooks.of(goal).has_shape()));
        let may_be_empty_list = goals.iter().any(|&goal| self.outlooks.of(goal).may_be_empty_list);
        let Some((&first, later)) = shaped.split_first() else {
            if may_be_empty_list {
                return self.union(goals);
            }
            let types = goals.iter().map(|&goal| self.type_of(Some(goal))).collect::<Result<Vec<_>, _>>()?;
            return Ok(types.into_iter().min_by_key(Type::width).unwrap_or(Type::Helper(Helper::Value)));
        };
        if !self.outlooks.of(first).is_always_object() {
            let ends = goals
                .iter()
                .filter(|&goal| self.outlooks.of(*goal).may_be_empty_list && !shaped.contains(goal));
            return self.union(&Vec::from_iter(shaped.iter().chain(ends).copied()));
        }

        let mut parts = vec![self.type_of(Some(first))?];
        let (mut ways, mut keys) = (self.outlooks.of(first).ways, self.outlooks.keys(&[first]));
        for (count, &goal) in (2..).zip(later) {
            ways = ways.saturating_mul(self.outlooks.of(goal).ways);
            if ways > MAX_WAYS || !self.outlooks.of(goal).is_always_object() {
                parts.push(Type::object(vec![Member::any_other()]));
                break;
            }
            let own = self.outlooks.keys(&[goal]);
            let is_hidden = |key: &&str| keys.get(key).is_some_and(|earlier| !earlier.reads_like(&own[key]));
            let hidden = Vec::from_iter(own.keys().copied().filter(is_hidden));
            parts.push(self.type_of(Some(goal))?.without(&hidden));
            let unsure = Vec::from_iter(
                hidden.iter().filter(|key| !keys[*key].is_always_there).map(|key| Member::unknown(key)),
            );
            parts.extend((!unsure.is_empty()).then(|| Type::object(unsure)));
            keys = self.outlooks.keys(&shaped[..count]);
        }
        Ok(Type::intersection(parts))
    }
}
