//! OCL expressions that have one value: navigation, arithmetic and string functions.

use super::ast::{Expr, Form, IMPLICIT};
use super::compare::is_of_type;
use super::formula::{self, Aggregate, Fact, Formula, Guard, Need, Step};
use super::meaning::{Meaning, Scoped};
use super::value::{Case, Type, Value, boolean};
use crate::graph::Term;
use crate::text::{Error, words};
use crate::translate::budget::check_depth;
use crate::translate::query::attempt;

/// The names of an operation, the types of its operands and result, its SPARQL, and what else must hold
/// for it to be valid. `@0` is the first operand.
struct Operation(&'static str, &'static [Type], Type, &'static str, &'static str);

const OPERATIONS: &[Operation] = {
    use Type::{Integer, Number, String};
    &[
        Operation("+", &[Number, Number], Number, "(@0 + @1)", ""),
        Operation("-", &[Number, Number], Number, "(@0 - @1)", ""),
        Operation("-", &[Number], Number, "(0 - @0)", ""),
        Operation("*", &[Number, Number], Number, "(@0 * @1)", ""),
        Operation("/", &[Number, Number], Number, "(@0 / @1)", "@1 != 0"),
        Operation(
            "div",
            &[Integer, Integer],
            Number,
            "IF(@0 / @1 < 0, CEIL(@0 / @1), FLOOR(@0 / @1))",
            "@1 != 0",
        ),
        Operation(
            "mod",
            &[Integer, Integer],
            Number,
            "(@0 - (@1 * IF(@0 / @1 < 0, CEIL(@0 / @1), FLOOR(@0 / @1))))",
            "@1 != 0",
        ),
        Operation("abs", &[Number], Number, "ABS(@0)", ""),
        Operation("floor", &[Number], Number, "FLOOR(@0)", ""),
        Operation("round", &[Number], Number, "FLOOR(@0 + 0.5)", ""),
        Operation("max", &[Number, Number], Number, "IF(@0 > @1, @0, @1)", ""),
        Operation("min", &[Number, Number], Number, "IF(@0 < @1, @0, @1)", ""),
        Operation("size", &[String], Number, "STRLEN(@0)", ""),
        Operation("concat +", &[String, String], String, "CONCAT(@0, @1)", ""),
        Operation(
            "substring",
            &[String, Integer, Integer],
            String,
            "SUBSTR(@0, xsd:integer(@1), xsd:integer((@2 - @1) + 1))",
            "1 <= @1 && @1 <= @2 && @2 <= STRLEN(@0)",
        ),
        Operation("toUpper toUpperCase", &[String], String, "UCASE(@0)", ""),
        Operation("toLower toLowerCase", &[String], String, "LCASE(@0)", ""),
        Operation("toInteger", &[String], Number, "xsd:integer(@0)", r#"REGEX(@0, "^[+-]?[0-9]+$")"#),
        Operation(
            "toReal",
            &[String],
            Number,
            "xsd:double(@0)",
            r#"REGEX(@0, "^[+-]?[0-9]+([.][0-9]+)?([eE][+-]?[0-9]+)?$")"#,
        ),
    ]
};

impl<'a> Meaning<'a> {
    /// At most one of the cases applies.
    pub fn value(&mut self, it: &Scoped<'a>) -> Result<Vec<Case>, Error> {
        self.budget.enter()?;
        let it = it.unfolded(&mut self.budget)?;
        let mut cases = Vec::new();
        if let (Form::If, [test, then, otherwise]) = (&it.expr.form, &it.operands()[..]) {
            for (outcome, branch) in [(true, then), (false, otherwise)] {
                let (guard, inner) = (Guard::Holds(self.truth(test, outcome)?), self.value(branch)?);
                cases.extend(self.after(&[guard], inner)?);
            }
        } else {
            for outcome in [true, false] {
                let Some(formula) = self.condition(&it, outcome)? else { break };
                cases.push(Case { guards: vec![Guard::Holds(formula)], value: boolean(outcome) });
            }
            if cases.is_empty() {
                cases = self.scalar(&it)?;
            }
        }
        self.budget.leave();
        Ok(cases)
    }

    /// `cases`, each with `guards` before its own.
    pub fn after(&mut self, guards: &[Guard], mut cases: Vec<Case>) -> Result<Vec<Case>, Error> {
        for case in &mut cases {
            case.guards.splice(..0, guards.iter().cloned());
            let (size, depth) = formula::measure(&case.guards);
            check_depth(depth)?;
            self.budget.spend(size)?;
        }
        Ok(cases)
    }

    /// As [`Self::value`], for what is unfolded and is no condition.
    pub fn scalar(&mut self, it: &Scoped<'a>) -> Result<Vec<Case>, Error> {
        match (&it.expr.form, &it.operands()[..]) {
            (Form::Literal(term), _) => Ok(vec![Case::of(Value::Constant(term.clone()))]),
            (Form::Qualified(name), _) => Ok(vec![Case::of(Value::Constant(Term::Iri(self.iri(name))))]),
            (Form::Name(name), _) => self.name(it, name, Guard::Only),
            (Form::Property(name), [source]) => {
                let sources = self.value(source)?;
                self.navigate(sources, name, Guard::Only, it.expr)
            }
            (Form::Call(name), [source, class]) if name == "oclAsType" => {
                let mut cases = self.value(source)?;
                for case in &mut cases {
                    case.guards.push(Guard::Holds(self.has_type(&case.value, class.expr, true)?));
                }
                Ok(cases)
            }
            (Form::Call(name), operands) => self.operation(it.expr, name, operands),
            (Form::Arrow(name, _), _) => self.aggregate(it, name),
            _ => Err(self.unknown(it.expr, "a single value")),
        }
    }

    /// A variable, or else a property with no source written.
    pub fn name(
        &mut self,
        it: &Scoped<'a>,
        name: &str,
        guard: fn(Step) -> Guard,
    ) -> Result<Vec<Case>, Error> {
        match it.variable(name) {
            Some(value) => Ok(vec![Case::of(value)]),
            None => self.navigate(Vec::from_iter(it.variable(IMPLICIT).map(Case::of)), name, guard, it.expr),
        }
    }

    pub fn navigate(
        &mut self,
        mut cases: Vec<Case>,
        name: &str,
        guard: fn(Step) -> Guard,
        at: &Expr,
    ) -> Result<Vec<Case>, Error> {
        for case in &mut cases {
            let (property, to) = (self.iri(name), self.variables.fresh(name));
            let Value::Node(from) = std::mem::replace(&mut case.value, Value::Node(to.clone())) else {
                return Err(self.refuse(at, "only an object of the data has properties".to_owned()));
            };
            case.guards.push(guard(Step { from, property, to }));
        }
        Ok(cases)
    }

    fn operation(&mut self, at: &Expr, name: &str, operands: &[Scoped<'a>]) -> Result<Vec<Case>, Error> {
        let mut candidates =
            OPERATIONS.iter().filter(|it| words::is_among(name, it.0) && it.1.len() == operands.len());
        let usual = candidates.next().ok_or_else(|| self.unknown(at, "a single value"))?;
        // Every choice of a case for each operand.
        let mut choices = vec![(Vec::new(), Vec::new())];
        for operand in operands {
            let cases = self.value(operand)?;
            for (guards, values) in std::mem::take(&mut choices) {
                for case in self.after(&guards, cases.clone())? {
                    choices.push((case.guards, [&values[..], &[case.value]].concat()));
                }
            }
        }
        let mut cases = Vec::new();
        for (mut guards, values) in choices {
            // `+` joins strings, where an operand is seen to be one.
            let has_string = values.iter().any(|value| value.static_type() == Some(Type::String));
            let operation = candidates.clone().find(|_| has_string).unwrap_or(usual);
            let value = self.apply(operation, &values, &mut guards, at)?;
            cases.push(Case { guards, value });
        }
        Ok(cases)
    }

    fn apply(
        &mut self,
        operation: &Operation,
        values: &[Value],
        guards: &mut Vec<Guard>,
        at: &Expr,
    ) -> Result<Value, Error> {
        let &Operation(name, types, result, template, precondition) = operation;
        let need = Need {
            what: if types[0] == Type::String { "a string function" } else { "arithmetic" },
            span: at.span,
        };
        let mut texts = Vec::new();
        for (value, wanted) in values.iter().zip(types) {
            guards.push(Guard::Holds(self.require(value, *wanted, need, at)?));
            texts.push(self.text(value, guards)?);
        }
        Ok(match (name, values) {
            ("size", [Value::Node(node)]) => {
                // Comparing a length asks for a string by itself.
                guards.pop();
                Value::Length(node.clone(), need)
            }
            ("-", [Value::Constant(Term::Typed { value, datatype })]) => {
                let negated = value.strip_prefix('-').map_or_else(|| format!("-{value}"), str::to_owned);
                Value::Constant(Term::typed(negated, datatype))
            }
            _ => {
                if !precondition.is_empty() {
                    guards.push(Guard::Holds(Formula::atom(Fact::Sparql(
                        attempt(&fill(precondition, &texts)),
                        need,
                    ))));
                }
                Value::Computed(fill(template, &texts), result, need)
            }
        })
    }

    /// `value` in SPARQL. What that takes is added to `guards`.
    pub fn text(&mut self, value: &Value, guards: &mut Vec<Guard>) -> Result<String, Error> {
        let text = match value {
            Value::Constant(term) => self.names.term(term.as_ref()),
            Value::Node(text) | Value::Computed(text, ..) => text.clone(),
            Value::Length(node, need) => {
                guards.push(Guard::Holds(is_of_type(node, Type::String, *need)));
                format!("STRLEN({node})")
            }
            Value::Count(ways, need) => {
                let variable = self.variables.fresh("size");
                let text = format!("COALESCE({variable}, 0)");
                guards.push(Guard::Aggregate(Aggregate {
                    variable,
                    function: "COUNT(*)".to_owned(),
                    guards: ways.clone(),
                    need: *need,
                }));
                text
            }
        };
        self.budget.spend(text.len())?;
        Ok(text)
    }
}

fn fill(template: &str, operands: &[String]) -> String {
    let mut pieces = template.split('@');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        out.extend([&operands[usize::from(piece.as_bytes()[0] - b'0')], &piece[1..]]);
    }
    out
}
