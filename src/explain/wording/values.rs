//! What a term should have been, in words.

use super::{Wording, did_you_mean};
use crate::explain::describe::some_of;
use crate::explain::near_miss::{self, Alternatives};
use crate::graph::vocabulary::{RDF_LANG_STRING, XSD};
use crate::graph::{Term, TermRef};
use crate::schema::{ExprKind, Goal, TripleId};
use crate::syntax::ast::{Facet, NodeConstraint, NodeKind, StemKind, Value};
use crate::text::words::{self, list};
use crate::value::{Check, Violation, is_sensible_datatype};

impl Wording<'_> {
    pub(super) fn is_value_set(&self, constraint: TripleId) -> bool {
        let value = self
            .schema
            .constraint(constraint)
            .value
            .map(|value| &self.schema[self.schema.goal(value).expr()].kind);
        matches!(value, Some(ExprKind::Value(check)) if check.constraint().values.is_some())
    }

    pub(super) fn ill_formed(&self, value: TermRef<'_>, expected: &[Goal]) -> Option<String> {
        near_miss::alternatives(self.schema, expected).checks.iter().find_map(|check| {
            match check.test(value) {
                Err(Violation::IllFormed(datatype)) => Some(self.names.iri(datatype)),
                _ => None,
            }
        })
    }

    /// What `value` should have been. If it only misses a facet, that facet is all that is said.
    pub(super) fn expectation(&self, value: TermRef<'_>, expected: &[Goal]) -> String {
        let Alternatives { checks, others } = near_miss::alternatives(self.schema, expected);
        let missed = |check: &&Check| match check.test(value) {
            Err(Violation::Facet(facet)) => Some(self.facet(facet, value)),
            _ => None,
        };
        let facets: Vec<String> = checks.iter().filter_map(missed).collect();
        let mut options = if facets.is_empty() { self.kinds(&checks, &others) } else { facets };
        let mut seen = hashbrown::HashSet::new();
        options.retain(|option| seen.insert(option.clone()));
        list(&some_of(&options, String::clone), "or")
    }

    pub(super) fn that_is(&self, value: Option<Goal>) -> String {
        let Some(value) = value else { return String::new() };
        let Alternatives { checks, others } = near_miss::alternatives(self.schema, &[value]);
        if checks.is_empty() {
            return format!(" that matches {}", list(&some_of(&others, |&goal| self.names.goal(goal)), "or"));
        }
        format!(" that is {}", list(&some_of(&self.kinds(&checks, &others), String::clone), "or"))
    }

    fn kinds(&self, checks: &[&Check], others: &[Goal]) -> Vec<String> {
        let kind = |check: &&Check| match check.constraint() {
            NodeConstraint { values: Some(values), .. } if values.is_empty() => {
                "a member of an empty value set".to_owned()
            }
            NodeConstraint { values: Some(values), .. } => {
                let members = list(&some_of(values, |value| self.member(value)), "or");
                if values.len() > 2 { format!("one of {members}") } else { members }
            }
            NodeConstraint { datatype: Some(datatype), .. } if datatype == RDF_LANG_STRING => {
                "a string with a language tag".to_owned()
            }
            NodeConstraint { datatype: Some(datatype), .. } => {
                let remark = match self.schema.decl(datatype) {
                    Some(_) => " (the schema has no @ before this shape's label)",
                    None if !is_sensible_datatype(datatype) && datatype.starts_with(XSD) => {
                        " (XML Schema has no such datatype)"
                    }
                    None => "",
                };
                format!("a literal of type {}{remark}", self.names.iri(datatype))
            }
            NodeConstraint { kind: Some(NodeKind::Iri), .. } => "an IRI".to_owned(),
            NodeConstraint { kind: Some(NodeKind::Blank), .. } => "a blank node".to_owned(),
            NodeConstraint { kind: Some(NodeKind::Literal), .. } => "a literal".to_owned(),
            NodeConstraint { kind: Some(NodeKind::NonLiteral), .. } => "an IRI or a blank node".to_owned(),
            constraint => format!("a value that matches {}", self.names.node_constraint(constraint)),
        };
        let other = |&goal: &Goal| {
            format!(
                "a {} that matches {}",
                if self.schema.is_local(goal) { "value" } else { "node" },
                self.names.goal(goal)
            )
        };
        checks.iter().map(kind).chain(others.iter().map(other)).collect()
    }

    fn member(&self, value: &Value) -> String {
        let written = self.names.member(value);
        match value {
            Value::Term(_) => written,
            Value::Language(_) | Value::Stem { kind: StemKind::Language, .. } => {
                format!("a string tagged {written}")
            }
            Value::Stem { kind: StemKind::Iri, .. } => format!("an IRI in {written}"),
            Value::Stem { kind: StemKind::Literal, .. } => format!("a literal in {written}"),
        }
    }

    fn facet(&self, facet: &Facet, value: TermRef<'_>) -> String {
        let length = |bound: &str, n: &u64| {
            format!("a value of {bound} {n} characters, not {}", value.lexical().chars().count())
        };
        match facet {
            Facet::Length(n) => length("exactly", n),
            Facet::MinLength(n) => length("at least", n),
            Facet::MaxLength(n) => length("at most", n),
            Facet::Pattern { .. } => {
                let pattern = self
                    .names
                    .node_constraint(&NodeConstraint { facets: vec![facet.clone()], ..Default::default() });
                format!("a value that matches {}", words::clip(&pattern, 200))
            }
            Facet::MinInclusive(bound) => format!("a number of at least {bound}"),
            Facet::MinExclusive(bound) => format!("a number above {bound}"),
            Facet::MaxInclusive(bound) => format!("a number of at most {bound}"),
            Facet::MaxExclusive(bound) => format!("a number below {bound}"),
            Facet::TotalDigits(n) => format!("a decimal of at most {n} digits"),
            Facet::FractionDigits(n) => format!("a decimal with at most {n} digits after the point"),
        }
    }

    pub(super) fn meant(&self, value: TermRef<'_>, expected: &[Goal]) -> String {
        self.meant_term(value, expected).map_or(String::new(), |meant| {
            did_you_mean(&self.names.term(value), &self.names.term(meant.as_ref()))
        })
    }

    pub(super) fn meant_term(&self, value: TermRef<'_>, expected: &[Goal]) -> Option<Term> {
        let may_look = self.may_hint(near_miss::cost(self.schema, expected));
        may_look.then(|| near_miss::meant_for(self.schema, value, expected))?
    }

    /// Whether `goals` are several, and each is a shape with a label.
    pub(super) fn are_shapes(&self, goals: &[Goal]) -> bool {
        goals.len() > 1
            && goals
                .iter()
                .all(|&goal| !goal.is_negated() && !self.schema.is_local(goal) && self.names.has_label(goal))
    }
}
