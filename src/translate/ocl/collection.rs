//! OCL's collections: their elements, the tests on them, and their aggregates.

use super::ast::{Form, IMPLICIT};
use super::formula::{Aggregate, Formula, Guard, Need};
use super::meaning::{Meaning, Scoped};
use super::value::{Case, Type, Value};
use crate::graph::Term;
use crate::graph::vocabulary::XSD_INTEGER;
use crate::text::Error;
use crate::translate::budget::STEP;
use crate::translate::query::Relation;

/// A bag with an element for each way to pass the guards of each case.
struct Collection {
    cases: Vec<Case>,
    /// When it is valid: a `select`, for one, is not if its condition is invalid for some element.
    is_valid: Formula,
}

impl<'a> Meaning<'a> {
    fn collection(&mut self, it: &Scoped<'a>) -> Result<Collection, Error> {
        self.budget.enter()?;
        let it = it.unfolded(&mut self.budget)?;
        let mut bag = Collection { cases: Vec::new(), is_valid: Formula::TRUE };
        match (&it.expr.form, &it.operands()[..]) {
            (Form::Null, _) => {}
            (Form::Name(name), _) => bag.cases = self.name(&it, name, Guard::Any)?,
            (Form::Property(name), [source]) => {
                bag = self.collection(source)?;
                bag.cases = self.navigate(bag.cases, name, Guard::Any, it.expr)?;
            }
            (Form::Collection, items) => {
                for item in items {
                    self.add_item(item, &mut bag)?;
                }
            }
            (Form::If, [test, then, otherwise]) => {
                bag.is_valid = Formula::FALSE;
                for (outcome, branch) in [(true, then), (false, otherwise)] {
                    let (condition, inner) = (self.truth(test, outcome)?, self.collection(branch)?);
                    bag.is_valid = bag.is_valid.or(condition.clone().and(inner.is_valid));
                    bag.cases.extend(self.after(&[Guard::Holds(condition)], inner.cases)?);
                }
            }
            (Form::Arrow(name, variables), [source, body]) if variables.len() < 2 && name != "count" => {
                bag = self.derived(&it, name, source, body)?;
            }
            _ => self.add_item(&it, &mut bag)?,
        }
        self.budget.leave();
        Ok(bag)
    }

    /// Adds one value, or a range of integers.
    fn add_item(&mut self, item: &Scoped<'a>, bag: &mut Collection) -> Result<(), Error> {
        if matches!(&item.expr.form, Form::Call(name) if name == "..") {
            let mut ends = Vec::new();
            for end in item.operands() {
                let constant = match &self.value(&end)?[..] {
                    [case] if case.guards.iter().all(|it| matches!(it, Guard::Holds(it) if it.is(true))) => {
                        case.value.integer()
                    }
                    _ => None,
                };
                ends.push(constant.ok_or_else(|| {
                    self.refuse(end.expr, "the ends of a range must be written as integers".to_owned())
                })?);
            }
            for number in ends[0]..=ends[1] {
                self.budget.spend(STEP)?;
                bag.cases.push(Case::of(Value::Constant(Term::typed(number.to_string(), XSD_INTEGER))));
            }
            return Ok(());
        }
        let cases = self.value(item)?;
        let is_valid = self.some(&cases, &mut |_, _| Ok(Formula::TRUE))?;
        bag.is_valid = std::mem::replace(&mut bag.is_valid, Formula::TRUE).and(is_valid);
        bag.cases.extend(cases);
        Ok(())
    }

    /// The collection that the operation `name` makes of `source`. `one` and `count` select what they count.
    fn derived(
        &mut self,
        it: &Scoped<'a>,
        name: &str,
        source: &Scoped<'a>,
        body: &Scoped<'a>,
    ) -> Result<Collection, Error> {
        let variable = match &it.expr.form {
            Form::Arrow(_, variables) => variables.first().map_or(IMPLICIT, String::as_str),
            _ => IMPLICIT,
        };
        let Collection { cases: elements, is_valid } = self.collection(source)?;
        let (mut cases, mut conditions) = (Vec::new(), vec![is_valid]);
        for Case { guards, value } in elements {
            let scoped = body.with(variable, value.clone());
            let kept_if = |condition, is_valid| Collection {
                cases: vec![Case { guards: vec![Guard::Holds(condition)], value: value.clone() }],
                is_valid,
            };
            let inner = match name {
                "collect" => self.collection(&scoped)?,
                "select" | "reject" | "one" => {
                    let kept = self.truth(&scoped, name != "reject")?;
                    kept_if(kept.clone(), kept.or(self.truth(&scoped, name == "reject")?))
                }
                "selectByKind" | "selectByType" => {
                    kept_if(self.has_type(&value, body.expr, name == "selectByKind")?, Formula::TRUE)
                }
                "count" => {
                    let sought = self.value(body)?;
                    let is_equal = self.some(&sought, &mut |this, other| {
                        this.compare(&value, Relation::Equal, other, it.expr)
                    })?;
                    kept_if(is_equal, self.some(&sought, &mut |_, _| Ok(Formula::TRUE))?)
                }
                _ => return Err(self.unknown(it.expr, "a collection")),
            };
            conditions.push(!self.under(&guards, !inner.is_valid)?);
            cases.extend(self.after(&guards, inner.cases)?);
        }
        Ok(Collection { cases, is_valid: Formula::all(conditions) })
    }

    pub fn is_empty(&mut self, source: &Scoped<'a>, wanted: bool) -> Result<Formula, Error> {
        let bag = self.collection(source)?;
        Ok(bag.is_valid.and(self.some(&bag.cases, &mut |_, _| Ok(Formula::TRUE))?.negated_if(wanted)))
    }

    /// As [`Self::truth`], if the operation `name` is a test.
    pub fn collection_test(
        &mut self,
        it: &Scoped<'a>,
        name: &str,
        variables: &'a [String],
        wanted: bool,
    ) -> Result<Option<Formula>, Error> {
        Ok(Some(match (name, &it.operands()[..]) {
            ("isEmpty" | "notEmpty", [source]) => self.is_empty(source, (name == "isEmpty") == wanted)?,
            ("forAll" | "exists", [source, body]) => {
                self.quantify(source, variables, body, (name == "forAll") == wanted, wanted)?
            }
            ("one", [source, body]) if variables.len() < 2 => {
                let bag = self.derived(it, name, source, body)?;
                let (sizes, one) =
                    (self.total(it, "size", bag)?, Value::Constant(Term::typed("1", XSD_INTEGER)));
                self.some(&sizes, &mut |this, size| {
                    this.compare(size, Relation::Equal.negated_if(!wanted), &one, it.expr)
                })?
            }
            ("includes" | "excludes", [source, element]) if variables.is_empty() => {
                let (bag, sought) = (self.collection(source)?, self.value(element)?);
                let is_absent = (name == "excludes") == wanted;
                let test = self.some(&sought, &mut |this, value| {
                    Ok(this.includes(&bag, value, it)?.negated_if(is_absent))
                })?;
                bag.is_valid.and(test)
            }
            ("includesAll" | "includeAll" | "excludesAll" | "excludeAll", [source, others])
                if variables.is_empty() =>
            {
                let (bag, others) = (self.collection(source)?, self.collection(others)?);
                let has_exception = self.some(&others.cases, &mut |this, value| {
                    Ok(this.includes(&bag, value, it)?.negated_if(name.starts_with("in")))
                })?;
                Formula::all(vec![bag.is_valid, others.is_valid, has_exception.negated_if(wanted)])
            }
            _ => return Ok(None),
        }))
    }

    fn includes(&mut self, bag: &Collection, value: &Value, it: &Scoped<'a>) -> Result<Formula, Error> {
        self.some(&bag.cases, &mut |this, element| this.compare(element, Relation::Equal, value, it.expr))
    }

    /// That `body` is `wanted` for all, or else for some, of the ways to take `variables` from `source`.
    fn quantify(
        &mut self,
        source: &Scoped<'a>,
        variables: &'a [String],
        body: &Scoped<'a>,
        is_for_all: bool,
        wanted: bool,
    ) -> Result<Formula, Error> {
        self.budget.enter()?;
        let (first, rest) =
            variables.split_first().map_or((IMPLICIT, variables), |(first, rest)| (first, rest));
        let bag = self.collection(source)?;
        let witness = self.some(&bag.cases, &mut |this, element| {
            let body = body.with(first, element.clone());
            let inner = if rest.is_empty() {
                this.truth(&body, wanted)
            } else {
                this.quantify(source, rest, &body, is_for_all, wanted)
            };
            Ok(inner?.negated_if(is_for_all))
        })?;
        self.budget.leave();
        Ok(bag.is_valid.and(witness.negated_if(is_for_all)))
    }

    /// The value of the operation `name` on a collection.
    pub fn aggregate(&mut self, it: &Scoped<'a>, name: &str) -> Result<Vec<Case>, Error> {
        let bag = match (name, &it.operands()[..]) {
            ("size" | "sum" | "min" | "max", [source]) => self.collection(source)?,
            ("count", [source, element]) => self.derived(it, name, source, element)?,
            _ => return Err(self.unknown(it.expr, "a single value")),
        };
        self.total(it, name, bag)
    }

    fn total(&mut self, it: &Scoped<'a>, name: &str, mut bag: Collection) -> Result<Vec<Case>, Error> {
        let is_navigated = |case: &Case| case.guards.iter().any(|guard| matches!(guard, Guard::Any(_)));
        let Some(Case { guards: mut ways, value }) =
            bag.cases.pop().filter(|case| bag.cases.is_empty() && is_navigated(case))
        else {
            let message = "only the values that one path leads to can be counted or added up";
            return Err(self.refuse(it.expr, message.to_owned()));
        };
        let (need, mut guards) =
            (Need { what: "this aggregate", span: it.expr.span }, vec![Guard::Holds(bag.is_valid)]);
        if matches!(name, "size" | "count") {
            return Ok(vec![Case { guards, value: Value::Count(ways, need) }]);
        }
        let is_number = self.require(&value, Type::Number, need, it.expr)?;
        let mut own = vec![Guard::Holds(is_number)];
        let function = format!("{}({})", name.to_ascii_uppercase(), self.text(&value, &mut own)?);
        let is_number = self.under(&own, Formula::TRUE)?;
        guards.push(Guard::Holds(!self.under(&ways, !is_number)?));
        ways.extend(own);
        let variable = self.variables.fresh(name);
        let text = if name == "sum" { format!("COALESCE({variable}, 0)") } else { variable.clone() };
        guards.push(Guard::Aggregate(Aggregate { variable, function, guards: ways, need }));
        Ok(vec![Case { guards, value: Value::Computed(text, Type::Number, need) }])
    }
}
