//! A schema as it was written: ShExJ's structure, with the span of each part.
//!
//! IRIs are resolved, and references are not. No tree is higher than [`crate::text::MAX_HEIGHT`].

use super::Cardinality;
use crate::graph::{Names, Term};
use crate::text::Span;

/// An IRI, or `_:label`, with the place where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// One text's worth of schema.
#[derive(Clone, Debug, Default)]
pub(crate) struct Document {
    pub names: Names,
    pub imports: Vec<Name>,
    pub start_actions: Vec<Action>,
    pub start: Option<ShapeExpr>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub label: Name,
    pub is_abstract: bool,
    /// `None` for EXTERNAL.
    pub expr: Option<ShapeExpr>,
}

#[derive(Clone, Debug)]
pub(crate) struct ShapeExpr {
    pub kind: ShapeExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ShapeExprKind {
    Or(Vec<ShapeExpr>),
    And(Vec<ShapeExpr>),
    Not(Box<ShapeExpr>),
    Node(Box<NodeConstraint>),
    Shape(Box<Shape>),
    Ref(String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub extends: Vec<Name>,
    pub closed: bool,
    pub extra: Vec<String>,
    pub expr: Option<TripleExpr>,
    pub notes: Notes,
    /// Written as `.` and not as `{ }`. The two mean the same, unless every shape is taken as closed.
    pub is_dot: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct TripleExpr {
    pub kind: TripleExprKind,
    /// From `$label`.
    pub label: Option<Name>,
    pub cardinality: Cardinality,
    pub notes: Notes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TripleExprKind {
    EachOf(Vec<TripleExpr>),
    OneOf(Vec<TripleExpr>),
    /// `value` is `None` for `.`.
    Constraint {
        inverse: bool,
        predicate: Predicate,
        value: Option<ShapeExpr>,
    },
    /// `&label`.
    Include(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    Iri(String),
    /// Only in the 2014 syntax: `stem~`, or with an empty stem the wildcard `.`, less the exclusions.
    Stem {
        stem: String,
        exclusions: Vec<Exclusion>,
    },
}

/// The annotations and semantic actions that follow something.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub annotations: Vec<Annotation>,
    pub actions: Vec<Action>,
}

#[derive(Clone, Debug)]
pub(crate) struct Annotation {
    pub predicate: String,
    pub object: Term,
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub extension: String,
    pub code: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NodeConstraint {
    pub kind: Option<NodeKind>,
    pub datatype: Option<String>,
    pub facets: Vec<Facet>,
    pub values: Option<Vec<Value>>,
    pub notes: Notes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Iri,
    Blank,
    Literal,
    NonLiteral,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Facet {
    Length(u64),
    MinLength(u64),
    MaxLength(u64),
    /// `pattern` is in XPath's syntax, as ShExJ holds it.
    Pattern {
        pattern: String,
        flags: String,
    },
    /// Each bound is an INTEGER, DECIMAL or DOUBLE of Turtle's grammar, kept as text so that no digit is lost.
    MinInclusive(String),
    MinExclusive(String),
    MaxInclusive(String),
    MaxExclusive(String),
    TotalDigits(u64),
    FractionDigits(u64),
}

/// A member of a value set. Language tags and their stems are in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    /// An IRI or a literal.
    Term(Term),
    /// `@en`.
    Language(String),
    /// `stem~`, or with no stem the wildcard `.`, less the exclusions.
    Stem { kind: StemKind, stem: Option<String>, exclusions: Vec<Exclusion> },
}

/// The part of a term that a stem and its exclusions speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StemKind {
    Iri,
    Literal,
    Language,
}

/// `- text`, or `- text~` if `is_stem`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Exclusion {
    pub text: String,
    pub is_stem: bool,
}

impl ShapeExpr {
    /// Whether this was written as `.`.
    pub(super) fn is_dot(&self) -> bool {
        matches!(&self.kind, ShapeExprKind::Shape(shape) if shape.is_dot)
    }

    /// The datatype, if this is nothing more: in ShExC, an IRI on its own.
    pub(super) fn lone_datatype(&self) -> Option<&str> {
        let ShapeExprKind::Node(node) = &self.kind else { return None };
        node.datatype
            .as_deref()
            .filter(|_| node.kind.is_none() && node.facets.is_empty() && node.values.is_none())
    }
}

impl TripleExpr {
    /// Once, with no label and no notes.
    pub fn new(kind: TripleExprKind, span: Span) -> Self {
        Self { kind, label: None, cardinality: Cardinality::ONE, notes: Notes::default(), span }
    }

    /// Whether it is as [`Self::new`] makes it.
    pub(super) fn is_bare(&self) -> bool {
        self.label.is_none() && self.cardinality == Cardinality::ONE && self.notes.is_empty()
    }
}

impl Notes {
    pub fn is_empty(&self) -> bool {
        self.annotations.is_empty() && self.actions.is_empty()
    }
}
