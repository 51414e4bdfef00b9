//! When an OCL expression is true, and when it is false.
//!
//! With a missing or ill-typed value it is neither, which is OCL's `invalid`: `not` keeps it so, `true or`
//! and `false and` absorb it, and an invariant must be true. So each of the two has a formula of its own.

use std::rc::Rc;

use super::ast::{Clause, Expr, Form, IMPLICIT};
use super::formula::{self, Formula, Guard, THIS};
use super::value::{Case, Value, boolean};
use crate::graph::Names;
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, words};
use crate::translate::budget::{Budget, STEP, check_depth};
use crate::translate::query::{Relation, Variables};

const RELATIONS: [(&str, Relation); 6] = [
    ("=", Relation::Equal),
    ("<>", Relation::Unequal),
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    (">", Relation::Greater),
    (">=", Relation::AtLeast),
];

/// An expression, with the variables that it can see.
#[derive(Clone)]
pub(super) struct Scoped<'a> {
    pub expr: &'a Expr,
    scope: Option<Rc<Binding<'a>>>,
}

struct Binding<'a> {
    name: &'a str,
    /// A `let` stands for its expression, which may be a condition, a value or a collection.
    meaning: Result<Value, Scoped<'a>>,
    outer: Option<Rc<Binding<'a>>>,
}

impl<'a> Scoped<'a> {
    pub fn operands(&self) -> Vec<Self> {
        self.expr.operands.iter().map(|expr| Self { expr, scope: self.scope.clone() }).collect()
    }

    pub fn with(&self, name: &'a str, value: Value) -> Self {
        self.bind(name, Ok(value))
    }

    fn bind(&self, name: &'a str, meaning: Result<Value, Self>) -> Self {
        Self { expr: self.expr, scope: Some(Rc::new(Binding { name, meaning, outer: self.scope.clone() })) }
    }

    fn meaning(&self, name: &str) -> Option<&Result<Value, Self>> {
        let mut bindings = std::iter::successors(self.scope.as_deref(), |binding| binding.outer.as_deref());
        bindings.find(|binding| binding.name == name).map(|binding| &binding.meaning)
    }

    /// The value of `self` or of an iterator.
    pub fn variable(&self, name: &str) -> Option<Value> {
        self.meaning(name)?.as_ref().ok().cloned()
    }

    /// What this comes to once each `let` and each of their variables in front is replaced.
    pub fn unfolded(&self, budget: &mut Budget) -> Result<Self, Error> {
        let mut it = self.clone();
        loop {
            budget.spend(STEP)?;
            it = match (&it.expr.form, &it.operands()[..]) {
                (Form::Let(name), [value, body]) => body.bind(name, Err(value.clone())),
                (Form::Name(name), _) => match it.meaning(name) {
                    Some(Err(value)) => value.clone(),
                    _ => return Ok(it),
                },
                _ => return Ok(it),
            };
        }
    }
}

/// Translates one invariant. An error of the kind `Schema` means that it has no translation.
pub(super) struct Meaning<'a> {
    source: &'a SourceText,
    namespace: &'a str,
    pub names: &'a Names,
    pub variables: Variables,
    pub budget: Budget,
}

impl<'a> Meaning<'a> {
    pub fn of(
        clause: &'a Clause,
        source: &'a SourceText,
        namespace: &'a str,
        names: &'a Names,
    ) -> Result<Formula, Error> {
        let mut meaning =
            Self { source, namespace, names, variables: Variables::default(), budget: Budget::default() };
        // An engine binds these beforehand.
        for reserved in ["this", "shapesGraph", "currentShape"] {
            meaning.variables.fresh(reserved);
        }
        let mut body = Scoped { expr: &clause.body, scope: None };
        for name in [IMPLICIT, "self"].into_iter().chain(clause.alias.as_deref()) {
            body = body.with(name, Value::Node(THIS.to_owned()));
        }
        meaning.truth(&body, true).map_err(|error| error.or_at(&source.range(clause.span)))
    }

    pub fn iri(&self, name: &str) -> String {
        super::naming::iri(self.namespace, name)
    }

    pub fn refuse(&self, expr: &Expr, message: String) -> Error {
        Diagnostic::new("untranslatable", message)
            .at(self.source.range(expr.span))
            .into_error(ErrorKind::Schema)
    }

    /// The error for an expression that is not `wanted`, or is beyond every target.
    pub fn unknown(&self, expr: &Expr, wanted: &str) -> Error {
        let message = match &expr.form {
            Form::Foreign(what) => format!("{what} has no translation"),
            Form::Call(name) | Form::Arrow(name, _) => {
                format!("{}, used like this, has no translation as {wanted}", words::shown(name))
            }
            _ => format!("expected {wanted} here"),
        };
        self.refuse(expr, message)
    }

    /// [`Formula::under`], paid for.
    pub fn under(&mut self, guards: &[Guard], body: Formula) -> Result<Formula, Error> {
        let (outer, inner) = (formula::measure(guards), body.measure());
        check_depth(outer.1 + inner.1)?;
        self.budget.spend(outer.0 + inner.0)?;
        Ok(body.under(guards))
    }

    /// That in one of `cases` the value passes `test`.
    pub fn some(
        &mut self,
        cases: &[Case],
        test: &mut dyn FnMut(&mut Self, &Value) -> Result<Formula, Error>,
    ) -> Result<Formula, Error> {
        let mut alternatives = Vec::new();
        for case in cases {
            let body = test(self, &case.value)?;
            alternatives.push(self.under(&case.guards, body)?);
        }
        Ok(Formula::any(alternatives))
    }

    /// When `it` is `wanted`.
    pub fn truth(&mut self, it: &Scoped<'a>, wanted: bool) -> Result<Formula, Error> {
        self.budget.enter()?;
        let it = it.unfolded(&mut self.budget)?;
        let formula = match self.condition(&it, wanted)? {
            Some(formula) => formula,
            None => {
                let cases = self.scalar(&it)?;
                self.some(&cases, &mut |this, value| {
                    this.compare(value, Relation::Equal, &boolean(wanted), it.expr)
                })?
            }
        };
        self.budget.leave();
        Ok(formula)
    }

    /// As [`Self::truth`], if the form of `it` is a condition's. It is unfolded.
    pub fn condition(&mut self, it: &Scoped<'a>, wanted: bool) -> Result<Option<Formula>, Error> {
        let operands = it.operands();
        let name = match &it.expr.form {
            Form::Call(name) => name.as_str(),
            Form::Arrow(name, variables) => return self.collection_test(it, name, variables, wanted),
            Form::If => "if",
            _ => return Ok(None),
        };
        let relation = RELATIONS.iter().find(|(symbol, _)| *symbol == name).map(|(_, relation)| *relation);
        Ok(Some(match (name, &operands[..], relation) {
            ("not", [operand], _) => self.truth(operand, !wanted)?,
            ("and" | "or", [_, _, ..], _) => {
                let mut members = Vec::new();
                for operand in &operands {
                    members.push(self.truth(operand, wanted)?);
                }
                Formula::junction((name == "and") == wanted, members)
            }
            ("implies", [premise, conclusion], _) => Formula::junction(
                !wanted,
                vec![self.truth(premise, !wanted)?, self.truth(conclusion, wanted)?],
            ),
            ("xor", [first, second], _) => self.branch(first, [(second, !wanted), (second, wanted)])?,
            ("if", [test, then, otherwise], _) => self.branch(test, [(then, wanted), (otherwise, wanted)])?,
            ("oclIsUndefined", [operand], _) => self.is_empty(operand, wanted)?,
            ("oclIsTypeOf" | "oclTypeOf" | "oclIsKindOf" | "oclKindOf", [operand, class], _) => {
                let cases = self.value(operand)?;
                self.some(&cases, &mut |this, value| {
                    Ok(this.has_type(value, class.expr, name.ends_with("KindOf"))?.negated_if(!wanted))
                })?
            }
            (_, [left, right], Some(relation)) => {
                self.comparison(it, relation.negated_if(!wanted), [left, right])?
            }
            _ => return Ok(None),
        }))
    }

    /// The first of `branches` is as wanted if `test` is true, and the second if it is false.
    fn branch(&mut self, test: &Scoped<'a>, branches: [(&Scoped<'a>, bool); 2]) -> Result<Formula, Error> {
        let mut alternatives = Vec::new();
        for (outcome, (branch, wanted)) in [true, false].into_iter().zip(branches) {
            alternatives.push(self.truth(test, outcome)?.and(self.truth(branch, wanted)?));
        }
        Ok(Formula::any(alternatives))
    }

    fn comparison(
        &mut self,
        it: &Scoped<'a>,
        relation: Relation,
        sides: [&Scoped<'a>; 2],
    ) -> Result<Formula, Error> {
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            let is_null = matches!(other.unfolded(&mut self.budget)?.expr.form, Form::Null);
            if is_null && matches!(relation, Relation::Equal | Relation::Unequal) {
                return self.is_empty(side, relation == Relation::Equal);
            }
        }
        let (lefts, rights) = (self.value(sides[0])?, self.value(sides[1])?);
        // With each pair of cases on its own, the test of an `if` can stay outside the other side's steps.
        let mut alternatives = Vec::new();
        for case in rights.chunks(1) {
            alternatives.push(self.some(&lefts, &mut |this, left| {
                this.some(case, &mut |this, right| this.compare(left, relation, right, it.expr))
            })?);
        }
        Ok(Formula::any(alternatives))
    }
}
