//! How tightly each operator binds. That says where ShExC needs parentheses, and so, in every notation,
//! what counts as a level of nesting.

use super::ast::{NodeKind, ShapeExpr, ShapeExprKind, TripleExprKind};

/// Between triple expressions, `|` ranks as OR and `;` as AND.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Or,
    And,
    Not,
    Atom,
}

impl Rank {
    pub fn of(kind: &ShapeExprKind) -> Self {
        match kind {
            ShapeExprKind::Or(_) => Self::Or,
            ShapeExprKind::And(_) => Self::And,
            ShapeExprKind::Not(_) => Self::Not,
            _ => Self::Atom,
        }
    }

    pub fn of_triples(kind: &TripleExprKind) -> Self {
        match kind {
            TripleExprKind::OneOf(_) => Self::Or,
            TripleExprKind::EachOf(_) => Self::And,
            _ => Self::Atom,
        }
    }
}

impl ShapeExpr {
    /// Whether this is a conjunction that ShExC writes with no AND, as in `IRI @<S>`. The grammar
    /// allows the other order too, but shex.js cannot read it.
    pub(super) fn is_pair(&self) -> bool {
        let is_non_literal = |expr: &Self| match &expr.kind {
            ShapeExprKind::Node(node) => {
                node.kind.map_or(!node.facets.is_empty(), |kind| kind != NodeKind::Literal)
                    && (node.datatype.is_none() && node.values.is_none() && node.notes.is_empty())
                    && node.atoms().len() == 1
                    && !node.facets.iter().any(|facet| facet.is_numeric())
            }
            _ => false,
        };
        let is_shape = |expr: &Self| match &expr.kind {
            ShapeExprKind::Shape(shape) => !shape.is_dot && shape.notes.is_empty(),
            kind => matches!(kind, ShapeExprKind::Ref(_)),
        };
        match &self.kind {
            ShapeExprKind::And(both) if both.len() == 2 => is_non_literal(&both[0]) && is_shape(&both[1]),
            _ => false,
        }
    }
}
