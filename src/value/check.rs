//! A node constraint, ready to test terms: `nodeSatisfies` of the specification.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::sync::OnceLock;

use super::datatype::Datatype;
use super::number::Number;
use super::pattern::Pattern;
use super::value_set::{self, FEW, ValueIndex};
use crate::graph::{Term, TermRef};
use crate::syntax::ast::{Facet, NodeConstraint, NodeKind, Value};
use crate::text::Error;

/// The first part of a node constraint that a term fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation<'a> {
    /// The term is not of this kind.
    Kind(NodeKind),
    /// The term is not a literal with this datatype.
    Datatype(&'a str),
    /// The term has this datatype, but not one of its lexical forms.
    IllFormed(&'a str),
    Facet(&'a Facet),
    NotInSet,
}

/// A node constraint with its patterns checked. Whatever is costly is built on first use.
#[derive(Debug)]
pub(crate) struct Check {
    constraint: NodeConstraint,
    /// What is known of the constraint's datatype.
    datatype: Datatype,
    /// One for each pattern facet, in their order.
    pub(super) patterns: Vec<Pattern>,
    /// There is none for a value set that is as quickly looked through.
    index: Option<OnceLock<Box<ValueIndex>>>,
}

impl Check {
    /// Fails, with no range, if a pattern is malformed or too large.
    pub fn new(constraint: NodeConstraint) -> Result<Self, Error> {
        let mut patterns = Vec::new();
        for facet in &constraint.facets {
            if let Facet::Pattern { pattern, flags } = facet {
                patterns.push(Pattern::new(pattern, flags)?);
            }
        }
        let datatype = constraint.datatype.as_deref().map_or(Datatype::Other, Datatype::of);
        let is_long =
            |value: &Value| matches!(value, Value::Stem { exclusions, .. } if exclusions.len() > FEW);
        let values = constraint.values.as_deref().unwrap_or_default();
        let index = (values.len() > FEW || values.iter().any(is_long)).then(OnceLock::new);
        Ok(Self { constraint, datatype, patterns, index })
    }

    pub fn constraint(&self) -> &NodeConstraint {
        &self.constraint
    }

    pub fn accepts(&self, term: &Term) -> bool {
        self.test(term.as_ref()).is_ok()
    }

    pub fn test(&self, term: TermRef<'_>) -> Result<(), Violation<'_>> {
        let NodeConstraint { kind, datatype, facets, values, .. } = &self.constraint;
        if let Some(kind) = *kind
            && !has_kind(term, kind)
        {
            return Err(Violation::Kind(kind));
        }
        if let Some(datatype) = datatype {
            if term.datatype() != Some(datatype) {
                return Err(Violation::Datatype(datatype));
            }
            if !self.datatype.admits(term.lexical()) {
                return Err(Violation::IllFormed(datatype));
            }
        }
        if values.as_ref().is_some_and(|values| !self.is_member(term, values)) {
            return Err(Violation::NotInSet);
        }
        if facets.is_empty() { Ok(()) } else { self.test_facets(term) }
    }

    fn is_member(&self, term: TermRef<'_>, values: &[Value]) -> bool {
        match &self.index {
            Some(index) => index.get_or_init(|| Box::new(ValueIndex::new(values))).contains(values, term),
            None => values.iter().any(|value| value_set::matches(value, term)),
        }
    }

    fn test_facets(&self, term: TermRef<'_>) -> Result<(), Violation<'_>> {
        let text = term.lexical();
        let length = || text.chars().count() as u64;
        let mut parsed = None;
        let parse = || match self.constraint.datatype {
            Some(_) => Number::new(text, self.datatype),
            None => Number::of(term),
        };
        let mut number = || *parsed.get_or_insert_with(parse);
        let compare = |number: Option<Number<'_>>, bound: &str| number?.compare(Number::bound(bound)?);
        let mut patterns = self.patterns.iter();
        let mut holds = |facet: &Facet| match facet {
            _ if matches!(term, TermRef::Triple(_)) => false,
            Facet::Length(n) => length() == *n,
            Facet::MinLength(n) => length() >= *n,
            Facet::MaxLength(n) => length() <= *n,
            Facet::Pattern { .. } => patterns.next().is_some_and(|pattern| pattern.is_match(text)),
            Facet::MinInclusive(bound) => matches!(compare(number(), bound), Some(Greater | Equal)),
            Facet::MinExclusive(bound) => compare(number(), bound) == Some(Greater),
            Facet::MaxInclusive(bound) => matches!(compare(number(), bound), Some(Less | Equal)),
            Facet::MaxExclusive(bound) => compare(number(), bound) == Some(Less),
            Facet::TotalDigits(n) => number().and_then(|x| x.exact).is_some_and(|x| x.total_digits() <= *n),
            Facet::FractionDigits(n) => {
                number().and_then(|x| x.exact).is_some_and(|x| x.fraction_digits() <= *n)
            }
        };
        self.constraint
            .facets
            .iter()
            .find(|facet| !holds(facet))
            .map_or(Ok(()), |facet| Err(Violation::Facet(facet)))
    }
}

/// Whether `term` is a literal that its own datatype admits.
pub(crate) fn is_well_formed(term: TermRef<'_>) -> bool {
    term.datatype().is_some_and(|datatype| Datatype::of(datatype).admits(term.lexical()))
}

fn has_kind(term: TermRef<'_>, kind: NodeKind) -> bool {
    match kind {
        NodeKind::Iri => matches!(term, TermRef::Iri(_)),
        NodeKind::Blank => matches!(term, TermRef::Blank(_)),
        NodeKind::Literal => term.is_literal(),
        NodeKind::NonLiteral => term.is_resource(),
    }
}
