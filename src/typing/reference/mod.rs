//! The specification's semantics, written as it stands on the syntax tree. `tests` holds the engine to it.
//!
//! It shares only node constraints with the engine: every partition is tried, and every pair is checked again
//! until nothing changes.

mod ancestry;
mod bags;
mod shapes;
mod tests;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::{DirectedArc, Nodes, Orientation};
use crate::graph::TermId;
use crate::syntax::Node;
use crate::syntax::ast::{Action, Document, NodeConstraint, Shape, ShapeExpr, ShapeExprKind, TripleExpr};
use crate::testing::additions;
use crate::value::Check;

type Typing = BTreeSet<(TermId, *const Shape)>;

/// A schema and a graph.
struct World<'a> {
    document: &'a Document,
    nodes: &'a Nodes<'a>,
    shapes: Vec<&'a Shape>,
    /// The triple expressions that can be included.
    labelled: BTreeMap<&'a str, &'a TripleExpr>,
    checks: RefCell<BTreeMap<*const NodeConstraint, Check>>,
}

/// `typings[0]` answers for shapes under an even number of negations, `typings[1]` under an odd one.
#[derive(Clone, Copy)]
struct Semantics<'a> {
    world: &'a World<'a>,
    typings: [&'a Typing; 2],
    /// Right for every stratum below the one being worked out.
    settled: &'a Typing,
}

impl<'a> Semantics<'a> {
    fn negated(self) -> Self {
        Self { typings: [self.typings[1], self.typings[0]], ..self }
    }

    fn as_settled(self) -> Self {
        Self { typings: [self.settled; 2], ..self }
    }

    /// `within` is the part of the neighbourhood that an ancestor's conjunct sees.
    fn satisfies(self, node: TermId, expr: &'a ShapeExpr, within: Option<&[DirectedArc]>) -> bool {
        match &expr.kind {
            ShapeExprKind::Or(members) => members.iter().any(|member| self.satisfies(node, member, within)),
            ShapeExprKind::And(members) => members.iter().all(|member| self.satisfies(node, member, within)),
            ShapeExprKind::Not(operand) => !self.negated().satisfies(node, operand, within),
            ShapeExprKind::Node(constraint) => self.world.meets(node, constraint),
            ShapeExprKind::Ref(label) => self.has_label(node, label),
            ShapeExprKind::Shape(shape) => match within {
                Some(arcs) => self.matches(node, shape, arcs),
                None => self.typings[0].contains(&(node, &raw const **shape)),
            },
        }
    }

    /// A label stands for every declaration that is not abstract and is it or descends from it.
    fn has_label(self, node: TermId, label: &str) -> bool {
        let document = self.world.document;
        document.declarations.iter().filter(|declaration| !declaration.is_abstract).any(|declaration| {
            let is_heir = ancestry::descends(document, &declaration.label.text, label);
            is_heir && self.satisfies(node, declaration.expr.as_ref().unwrap(), None)
        })
    }
}

impl<'a> World<'a> {
    fn new(document: &'a Document, nodes: &'a Nodes<'a>) -> Self {
        let (mut shapes, mut labelled) = (Vec::new(), BTreeMap::new());
        document.walk(&mut |node, _| match node {
            Node::Shape(ShapeExpr { kind: ShapeExprKind::Shape(shape), .. }) => shapes.push(&**shape),
            Node::Triple(expr) => labelled.extend(expr.label.iter().map(|label| (label.text.as_str(), expr))),
            Node::Shape(_) => {}
        });
        Self { document, nodes, shapes, labelled, checks: RefCell::default() }
    }

    fn meets(&self, node: TermId, constraint: &NodeConstraint) -> bool {
        let mut checks = self.checks.borrow_mut();
        let check = checks.entry(constraint).or_insert_with(|| Check::new(constraint.clone()).unwrap());
        check.test(self.nodes.term(node)).is_ok() && self.succeed(&constraint.notes.actions, node)
    }

    /// `term` is the focus node or, for a triple constraint, the triple's object.
    fn succeed(&self, actions: &[Action], term: TermId) -> bool {
        let lexical = self.nodes.term(term).lexical();
        actions.iter().all(|action| additions::succeeds(action.code.as_deref(), lexical))
    }

    /// `neigh(G, n)`: each triple that has `node` as its subject or its object, once.
    fn neighbourhood(&self, node: TermId) -> Vec<DirectedArc> {
        let arc = |[subject, predicate, object]: [TermId; 3]| match (subject == node, object == node) {
            (true, true) => Some(DirectedArc { predicate, other: node, orientation: Orientation::Loop }),
            (true, false) => Some(DirectedArc { predicate, other: object, orientation: Orientation::Out }),
            (false, true) => Some(DirectedArc { predicate, other: subject, orientation: Orientation::In }),
            (false, false) => None,
        };
        self.nodes.graph.id_triples().filter_map(arc).collect()
    }

    /// The greatest fixed point, with negations read from the round before. Each round settles one more stratum.
    fn complete_typing(&self, terms: &[TermId]) -> Typing {
        let pairs: Vec<(TermId, &Shape)> =
            self.shapes.iter().flat_map(|&shape| terms.iter().map(move |&node| (node, shape))).collect();
        let key = |&(node, shape): &(TermId, &Shape)| (node, std::ptr::from_ref(shape));
        let fixed_point = |step: &dyn Fn(&Typing) -> Typing| {
            let mut typing = pairs.iter().map(key).collect();
            loop {
                match step(&typing) {
                    next if next == typing => return typing,
                    next => typing = next,
                }
            }
        };
        fixed_point(&|settled| {
            fixed_point(&|assumed| {
                let semantics = Semantics { world: self, typings: [assumed, settled], settled };
                let holds = |pair: &&(TermId, &Shape)| {
                    let (node, shape) = **pair;
                    assumed.contains(&key(pair)) && semantics.matches(node, shape, &self.neighbourhood(node))
                };
                pairs.iter().filter(holds).map(key).collect()
            })
        })
    }
}
