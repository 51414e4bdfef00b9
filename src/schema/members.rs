//! Indexes of wide ANDs and ORs, which tell from a node's own triples that most members need not be looked at.
//!
//! A *rule* is a `NOT A OR B`, and `A` is its *guard*. FHIR's start shape is an AND of some 230 rules, and all but one
//! hold for want of a triple such as `a fhir:Account`. Its `@<Element>` is a choice among hundreds of closed shapes,
//! and nearly all of them fail for a predicate that they do not have. `dshex/lite` has no room for either index.

use std::sync::OnceLock;

use super::member_index::{MemberIndex, MemberIndexes, Prospects};
use super::{Constraint, ExprId, ExprKind, Goal, Schema, TripleId, TripleKind};
use crate::edition::IS_LITE;
use crate::graph::vocabulary::RDF_TYPE;
use crate::graph::{Graph, TermId, TermRef};
use crate::syntax::ast::Predicate;

/// With fewer members than this, looking at each is as quick.
const WIDE: usize = 8;
/// So many of a node's predicates are looked up for a choice.
const MAX_PREDICATES: usize = 8;
/// Heirs multiply what they inherit. Once so many ancestors and constraints are read, the other members go unindexed.
const MAX_STEPS: usize = 100_000;

impl Schema {
    pub(super) fn member_indexes(&self) -> MemberIndexes {
        let wide = (0..self.exprs.len() as u32).map(ExprId).filter(|&id| self.is_indexed(id));
        wide.map(|id| (id, OnceLock::new())).collect()
    }

    #[inline(always)]
    fn is_indexed(&self, expr: ExprId) -> bool {
        !IS_LITE && self.operands(expr).len() >= WIDE
    }

    /// For a wide AND, its members in their order, without the rules for types that `node` does not have.
    pub(crate) fn members_in_force(&self, goal: Goal, graph: &Graph, node: TermId) -> Option<Vec<ExprId>> {
        let index = self.member_index(goal)?;
        let rdf_type = graph.find(TermRef::Iri(RDF_TYPE));
        let mut places = index.unindexed.clone();
        for arc in graph.outgoing(node).iter().filter(|arc| Some(arc.predicate) == rdf_type) {
            places.extend(index.under(graph.term(arc.other).lexical()));
        }
        places.sort_by_cached_key(|&place| place);
        places.dedup();
        Some(places.into_iter().map(|place| self.operands(goal.expr())[place]).collect())
    }

    /// For an OR. The closed shapes that lack the rarest of the node's predicates are left out.
    pub(crate) fn prospects(&self, goal: Goal, graph: &Graph, node: TermId) -> Prospects<'_> {
        let Some(index) = self.member_index(goal) else { return Prospects::default() };
        let mut fewest: Option<&[usize]> = None;
        // An inverse constraint may take a loop.
        for arc in graph.outgoing(node).iter().take(MAX_PREDICATES).filter(|arc| arc.other != node) {
            let places = index.under(graph.term(arc.predicate).lexical());
            fewest = fewest.filter(|fewest| fewest.len() < places.len()).or(Some(places));
        }
        Prospects(fewest.map(|fewest| [&index.unindexed, fewest]))
    }

    fn member_index(&self, goal: Goal) -> Option<&MemberIndex> {
        if !self.is_indexed(goal.expr()) || goal.is_negated() {
            return None;
        }
        Some(self.member_indexes.get(&goal.expr())?.get_or_init(|| self.index_members(goal.expr())))
    }

    fn index_members(&self, expr: ExprId) -> MemberIndex {
        let (mut index, mut steps) = (MemberIndex::default(), MAX_STEPS);
        for (place, &member) in self.operands(expr).iter().enumerate() {
            let iris = match (&self[expr].kind, self.goal(member)) {
                (ExprKind::And(_), rule) => {
                    self.guard(rule).and_then(|guard| self.required_type(self.as_shape(guard.expr())?.body?))
                }
                (_, branch) => self.allowed_predicates(branch, &mut steps),
            };
            index.unindexed.extend(iris.is_none().then_some(place));
            for iri in iris.unwrap_or_default() {
                let places = index.by_iri.entry_ref(iri).or_default();
                places.extend((places.last() != Some(&place)).then_some(place));
            }
        }
        index
    }

    /// If `branch` is a closed shape, all that a node may have.
    fn allowed_predicates(&self, branch: Goal, steps: &mut usize) -> Option<Vec<&str>> {
        let shape = self
            .as_shape(branch.expr())
            .filter(|shape| shape.closed && !branch.is_negated() && *steps > 0)?;
        let mut shapes = vec![Some(shape)];
        shapes.extend(self.ancestors(shape).iter().map(|ancestor| ancestor.main));
        *steps = steps.saturating_sub(shapes.len());
        let mut iris = Vec::new();
        for shape in shapes.into_iter().flatten() {
            for (_, constraint) in self.constraints(shape) {
                *steps = steps.checked_sub(1)?;
                let Predicate::Iri(iri) = &constraint.predicate else { return None };
                iris.push(iri.as_str());
            }
        }
        Some(iris)
    }

    /// Types of which a node must have one to match `id`.
    fn required_type(&self, id: TripleId) -> Option<Vec<&str>> {
        match &self[id].kind {
            _ if self[id].cardinality.min == 0 => None,
            TripleKind::Each(members) => members.iter().find_map(|&member| self.required_type(member)),
            &TripleKind::Constraint(Constraint {
                inverse: false,
                predicate: Predicate::Iri(ref iri),
                value,
            }) if iri == RDF_TYPE => {
                let types = self.listed_terms(self.goal(value?), usize::MAX)?;
                Some(types.into_iter().map(|term| term.as_ref().lexical()).collect())
            }
            _ => None,
        }
    }
}
