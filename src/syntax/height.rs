//! Bounds the height of a schema's tree, so that whatever recurses on it stays within the stack.

use super::ast::{Document, ShapeExpr, ShapeExprKind, TripleExpr, TripleExprKind};
use crate::text::{MAX_HEIGHT, Span};

enum Node<'a> {
    Shape(&'a ShapeExpr),
    Triple(&'a TripleExpr),
}

/// The place of an expression that has more than [`MAX_HEIGHT`] others around it.
pub(super) fn too_high(document: &Document) -> Option<Span> {
    let roots = document.declarations.iter().filter_map(|declaration| declaration.expr.as_ref());
    let mut stack: Vec<_> = roots.chain(&document.start).map(|root| (Node::Shape(root), 0)).collect();
    while let Some((node, height)) = stack.pop() {
        let (span, shapes, triples): (_, &[ShapeExpr], &[TripleExpr]) = match node {
            Node::Shape(ShapeExpr { kind, span }) => match kind {
                ShapeExprKind::Or(operands) | ShapeExprKind::And(operands) => (span, operands, &[]),
                ShapeExprKind::Not(operand) => (span, std::slice::from_ref(operand), &[]),
                ShapeExprKind::Shape(shape) => (span, &[], shape.expr.as_slice()),
                ShapeExprKind::Node(_) | ShapeExprKind::Ref(_) => continue,
            },
            Node::Triple(TripleExpr { kind, span, .. }) => match kind {
                TripleExprKind::EachOf(members) | TripleExprKind::OneOf(members) => (span, &[], members),
                TripleExprKind::Constraint { value, .. } => (span, value.as_slice(), &[]),
                TripleExprKind::Include(_) => continue,
            },
        };
        if height == MAX_HEIGHT {
            return Some(*span);
        }
        stack.extend(shapes.iter().map(|shape| (Node::Shape(shape), height + 1)));
        stack.extend(triples.iter().map(|triple| (Node::Triple(triple), height + 1)));
    }
    None
}
