//! Invariants as SPARQL queries for the instances that break them, and as SPIN constraints.

use super::context::{Context, Invariant};
use super::formula::{Arcs, Class, Fact, Formula, Guard, Step, THIS};
use super::turtle::{long_string, statement};
use crate::graph::Names;
use crate::graph::quoting::quoted;
use crate::syntax::{Cardinality, Max};
use crate::translate::logic::{Logic, block};
use crate::translate::query::{self, Condition, exists, has_several, separated, triple};
use crate::translate::values;

const KIND: &str = "a/rdfs:subClassOf*";

pub(super) fn write(contexts: &[Context], names: &Names) -> String {
    let mut out = String::new();
    for Context { class, invariants } in contexts {
        let mut properties = vec!["a rdfs:Class".to_owned()];
        for invariant in invariants {
            let text = long_string(&violations("ASK", class, invariant, names));
            let lines = vec![
                "a sp:Ask".to_owned(),
                format!("rdfs:comment {}", quoted(&invariant.name)),
                format!("sp:text {text}"),
            ];
            properties.push(block("spin:constraint [", &separated(lines, " ;"), "]"));
        }
        out += &statement(&names.iri(class), properties);
    }
    out
}

/// A query that begins with `head`, and matches `?this` where it breaks the invariant. It need not be bound beforehand.
pub(super) fn violations(head: &str, class: &str, invariant: &Invariant, names: &Names) -> String {
    let instance = triple(THIS, KIND, &names.iri(class));
    let mut writer = Writer { names, path: Vec::new(), counters: 0 };
    let mut patterns = vec![instance];
    let condition = writer.condition(&invariant.formula, &mut patterns);
    query::finish(&format!("{head} WHERE {}", query::group(patterns, &!condition)), names)
}

struct Writer<'a> {
    names: &'a Names,
    /// The steps that bind the variables in scope.
    path: Vec<Step>,
    counters: usize,
}

impl Writer<'_> {
    /// The aggregates that it takes are added to `patterns`, those of the group that it will filter.
    fn condition(&mut self, formula: &Formula, patterns: &mut Vec<String>) -> Condition {
        let (fact, is_negated) = match formula {
            Logic::Atom(fact, is_negated) => (fact, *is_negated),
            Logic::All(members) | Logic::Any(members) => {
                let members = members.iter().map(|member| self.condition(member, patterns)).collect();
                return Condition::junction(matches!(formula, Logic::All(_)), members);
            }
        };
        let condition = match fact {
            Fact::Is(node, Class::Constraint(constraint)) => values::satisfies(node, constraint, self.names),
            Fact::Is(node, Class::Integer) => {
                values::is_number_but(node, &["decimal", "float", "double"], self.names)
            }
            Fact::Is(node, Class::Kind(class)) => {
                exists(vec![triple(node, KIND, &self.names.iri(class))], &Condition::TRUE)
            }
            Fact::Arcs(arcs) => self.arcs(arcs, patterns),
            Fact::Sparql(condition, _) => condition.clone(),
            Fact::Given(given) => {
                self.aggregate(&given.0.function, &given.0.variable, &given.0.guards, patterns);
                self.condition(&given.1, patterns)
            }
        };
        condition.negated_if(is_negated)
    }

    fn triple(&self, step: &Step) -> String {
        triple(&step.from, &self.names.predicate(&step.property), &step.to)
    }

    fn has_several(&self, step: &Step) -> Condition {
        has_several(&step.from, &self.names.predicate(&step.property), &step.to)
    }

    fn some(&mut self, step: &Step, body: &Formula) -> Condition {
        let mut patterns = vec![self.triple(step)];
        self.path.push(step.clone());
        let filter = self.condition(body, &mut patterns);
        self.path.pop();
        exists(patterns, &filter)
    }

    /// Strict arcs are only ever one value, or a count of all values.
    fn arcs(&mut self, arcs: &Arcs, patterns: &mut Vec<String>) -> Condition {
        let Arcs { step, count, body, is_strict } = arcs;
        let at_least_one =
            |this: &mut Self| if count.min == 0 { Condition::TRUE } else { this.some(step, body) };
        match *count {
            Cardinality::PLUS => self.some(step, body),
            Cardinality { min: 0 | 1, max: Max::Bounded(1) } if *is_strict => {
                at_least_one(self).and(!self.has_several(step))
            }
            Cardinality { min: 2, max: Max::Unbounded } if *is_strict => self.has_several(step),
            _ => {
                self.counters += 1;
                let variable = format!("{}_count{}", step.to, self.counters);
                self.aggregate(
                    "COUNT(*)",
                    &variable,
                    &[Guard::Any(step.clone()), Guard::Holds(body.clone())],
                    patterns,
                );
                query::is_within(&format!("COALESCE({variable}, 0)"), *count)
            }
        }
    }

    /// A subquery sees no variable from outside, so it walks the path from `?this` again and groups by all on it.
    fn aggregate(&mut self, function: &str, variable: &str, guards: &[Guard], outer: &mut Vec<String>) {
        let depth = self.path.len();
        let keys: Vec<_> = [THIS].into_iter().chain(self.path.iter().map(|step| step.to.as_str())).collect();
        let keys = keys.join(" ");
        let mut patterns: Vec<_> = self.path.iter().map(|step| self.triple(step)).collect();
        let mut filters = Vec::new();
        for guard in guards {
            match guard {
                Guard::Any(step) | Guard::Only(step) => {
                    filters.extend(matches!(guard, Guard::Only(_)).then(|| !self.has_several(step)));
                    patterns.push(self.triple(step));
                    self.path.push(step.clone());
                }
                Guard::Holds(formula) => filters.push(self.condition(formula, &mut patterns)),
                Guard::Aggregate(inner) => {
                    self.aggregate(&inner.function, &inner.variable, &inner.guards, &mut patterns)
                }
            }
        }
        self.path.truncate(depth);
        let pattern =
            query::aggregate(&keys, function, variable, &query::group(patterns, &Condition::all(filters)));
        if !outer.contains(&pattern) {
            outer.push(pattern);
        }
    }
}
