//! Counting a node's arcs: with EXISTS where that will do, or else with a subquery.
//!
//! SPARQL gives a subquery no variable from outside, so each counts for all nodes at once. None goes inside
//! an EXISTS, where a store would run it again for each node.

use super::Translator;
use super::focus::{Arcs, Focus};
use crate::graph::Term;
use crate::schema::{ExprKind, TripleId};
use crate::syntax::ast::{NodeConstraint, Predicate, Value};
use crate::syntax::{Cardinality, Max};
use crate::text::Error;
use crate::translate::budget::STEP;
use crate::translate::query::{self, Condition, call, exists, has_several, triple};

impl Translator<'_> {
    /// That `arcs` are `range` in number.
    pub fn are_within(
        &mut self,
        focus: &mut Focus,
        arcs: &Arcs,
        range: Cardinality,
    ) -> Result<Condition, Error> {
        if range == Cardinality::STAR || range.is_empty() {
            return Ok(Condition::constant(!range.is_empty()));
        }
        if let Some(count) = focus.counts.get(arcs) {
            self.budget.spend(STEP)?;
            return Ok(query::is_within(count, range));
        }
        let path = self.path_of(arcs.like);
        self.budget.spend(STEP + path.len())?;
        let none_or_one = |has_one: Condition| match (range.contains(0), range.contains(1)) {
            (true, true) => Condition::TRUE,
            (false, false) => Condition::FALSE,
            (takes_none, _) => has_one.negated_if(takes_none),
        };
        if let Some(iri) = self.only_iri(arcs) {
            return Ok(none_or_one(exists(vec![triple(&focus.node, &path, &iri)], &Condition::TRUE)));
        }
        let (value, filter) = self.values(focus, arcs)?;
        let is_plain = value.patterns.len() == 1;
        Ok(match (range.min, range.max) {
            _ if filter.is(false) => Condition::constant(range.min == 0),
            (0, Max::Bounded(0)) | (1, Max::Unbounded) if is_plain => {
                none_or_one(exists(value.patterns, &filter))
            }
            (0 | 1, Max::Bounded(1)) if filter.is(true) => {
                let pattern = triple(&focus.node, &path, &value.node);
                none_or_one(exists(vec![pattern], &filter)).and(!has_several(&focus.node, &path, &value.node))
            }
            _ => query::is_within(&self.add_count(focus, arcs, value, &filter), range),
        })
    }

    /// An expression for the number of `arcs`.
    pub fn count(&mut self, focus: &mut Focus, arcs: &Arcs) -> Result<String, Error> {
        if let Some(count) = focus.counts.get(arcs) {
            return Ok(count.clone());
        }
        let (value, filter) = self.values(focus, arcs)?;
        Ok(self.add_count(focus, arcs, value, &filter))
    }

    fn add_count(&mut self, focus: &mut Focus, arcs: &Arcs, value: Focus, filter: &Condition) -> String {
        let variable = self.variables.fresh(&self.word(arcs.like)) + "_count";
        let (function, group) =
            (format!("COUNT(DISTINCT {})", value.node), query::group(value.patterns, filter));
        focus.patterns.push(query::aggregate(&focus.node, &function, &variable, &group));
        let count = format!("COALESCE({variable}, 0)");
        focus.counts.insert(arcs.clone(), count.clone());
        count
    }

    /// A variable for the values of the predicate, and the condition that picks those of `arcs`.
    fn values(&mut self, focus: &Focus, arcs: &Arcs) -> Result<(Focus, Condition), Error> {
        let (word, depth) = (self.word(arcs.like), focus.depth + 1);
        let node = if depth == 1 && word != "node" { format!("?{word}") } else { format!("?{word}_{depth}") };
        let pattern = triple(&focus.node, &self.path_of(arcs.like), &node);
        self.budget.spend(STEP + pattern.len())?;
        let mut value = Focus::new(node, depth, vec![pattern]);
        let mut satisfies_one = |constraints: &[TripleId]| {
            let mut conditions = Vec::new();
            for &id in constraints {
                let Some(expr) = self.schema.constraint(id).value else { return Ok(Condition::TRUE) };
                conditions.push(self.satisfies(&mut value, self.schema.goal(expr), Some(id))?);
            }
            Ok::<_, Error>(Condition::any(conditions))
        };
        let wanted = satisfies_one(&arcs.some)?.or(Condition::constant(arcs.some.is_empty()));
        let filter = wanted.and(!satisfies_one(&arcs.none)?);
        if arcs.skips_loop {
            let is_loop = call("sameTerm", &[&focus.node, &value.node]);
            return Ok((value, filter.and(!is_loop)));
        }
        Ok((value, filter))
    }

    fn word(&self, id: TripleId) -> String {
        let (Predicate::Iri(iri) | Predicate::Stem { stem: iri, .. }) = &self.schema.constraint(id).predicate;
        query::word(iri)
    }

    /// The value of `arcs`, if it can be only one IRI, as in `a [ex:Person]`.
    fn only_iri(&self, arcs: &Arcs) -> Option<String> {
        let ([id], [], false) = (&arcs.some[..], &arcs.none[..], arcs.skips_loop) else { return None };
        let ExprKind::Value(check) = &self.schema[self.schema.constraint(*id).value?].kind else {
            return None;
        };
        match check.constraint() {
            NodeConstraint { kind: None, datatype: None, facets, values: Some(values), .. } => {
                match &values[..] {
                    [Value::Term(Term::Iri(iri))] if facets.is_empty() => Some(self.names.iri(iri)),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
