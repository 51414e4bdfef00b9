//! What an invariant asks of a graph, in two-valued logic and in terms that the targets share.

use crate::syntax::Cardinality;
use crate::syntax::ast::NodeConstraint;
use crate::text::Span;
use crate::translate::budget::STEP;
use crate::translate::logic::Logic;
use crate::translate::query::{Condition, Test};

/// The variable for `self`, as SPIN and SHACL both know it.
pub(super) const THIS: &str = "?this";

pub(super) type Formula = Logic<Fact>;

/// Nodes are named by SPARQL variables.
#[derive(Clone)]
pub(super) enum Fact {
    Is(String, Class),
    Arcs(Box<Arcs>),
    Sparql(Condition, Need),
    /// A formula that may use the aggregate's variable.
    Given(Box<(Aggregate, Formula)>),
}

/// A set of terms.
#[derive(Clone)]
pub(super) enum Class {
    Constraint(Box<NodeConstraint>),
    /// Of `xsd:integer` or a type derived from it.
    Integer,
    /// The instances of this class and of its subclasses.
    Kind(String),
}

/// The values of the step that satisfy `body` are `count` in number.
#[derive(Clone)]
pub(super) struct Arcs {
    pub step: Step,
    pub count: Cardinality,
    pub body: Formula,
    /// Whether there may be no other values.
    pub is_strict: bool,
}

#[derive(Clone)]
pub(super) struct Step {
    pub from: String,
    pub property: String,
    pub to: String,
}

/// The part of an invariant that takes SPARQL to say.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub what: &'static str,
    pub span: Span,
}

/// `function` over every way to pass `guards`. The variable is unbound if there is none.
#[derive(Clone)]
pub(super) struct Aggregate {
    pub variable: String,
    pub function: String,
    pub guards: Vec<Guard>,
    pub need: Need,
}

/// One of the things that it takes to reach a value.
#[derive(Clone)]
pub(super) enum Guard {
    /// Any value of the step.
    Any(Step),
    /// Its only value.
    Only(Step),
    Holds(Formula),
    Aggregate(Aggregate),
}

impl Arcs {
    /// The same arcs and sign, or the opposite arcs with no sign: "not some" reads better as "all are not".
    pub fn signed(&self, is_negated: bool) -> (Self, bool) {
        let mut arcs = self.clone();
        if !is_negated || self.count != Cardinality::PLUS || self.is_strict {
            return (arcs, is_negated);
        }
        match self.body.is(true) {
            true => arcs.count = Cardinality::exactly(0),
            false => (arcs.count, arcs.body) = (Cardinality::STAR, !arcs.body),
        }
        (Self { is_strict: true, ..arcs }, false)
    }
}

impl Formula {
    pub fn arcs(step: Step, count: Cardinality, body: Self, is_strict: bool) -> Self {
        Self::atom(Fact::Arcs(Box::new(Arcs { step, count, body, is_strict })))
    }

    /// That there is a way to pass `guards` on which this holds.
    pub fn under(self, guards: &[Guard]) -> Self {
        guards.iter().rev().fold(self, |body, guard| match guard {
            _ if body.is(false) => body,
            Guard::Holds(condition) => condition.clone().and(body),
            Guard::Aggregate(aggregate) => Self::atom(Fact::Given(Box::new((aggregate.clone(), body)))),
            Guard::Any(step) | Guard::Only(step) => {
                // A shape cannot look back from a value, so what does not concern the value stays outside.
                let (inner, outer) = body.conjuncts().iter().cloned().partition(|it| it.may_use(&step.to));
                let is_only = matches!(guard, Guard::Only(_));
                let count = if is_only { Cardinality::ONE } else { Cardinality::PLUS };
                Self::arcs(step.clone(), count, Self::all(inner), is_only).and(Self::all(outer))
            }
        })
    }

    fn may_use(&self, node: &str) -> bool {
        self.atoms().into_iter().any(|fact| match fact {
            Fact::Is(subject, _) => subject == node,
            Fact::Arcs(arcs) => arcs.step.from == node || arcs.body.may_use(node),
            Fact::Sparql(..) | Fact::Given(_) => true,
        })
    }

    /// Why no shape can say this of `node`, if none can. `whole` is the place to blame for want of a better.
    pub fn need(&self, node: &str, whole: Span) -> Option<Need> {
        self.atoms().into_iter().find_map(|fact| {
            let (subject, inner) = match fact {
                Fact::Sparql(_, need) => return Some(*need),
                Fact::Given(given) => return Some(given.0.need),
                Fact::Is(subject, _) => (subject, None),
                Fact::Arcs(arcs) => (&arcs.step.from, arcs.body.need(&arcs.step.to, whole)),
            };
            inner
                .or((subject != node)
                    .then_some(Need { what: "a condition on two objects at once", span: whole }))
        })
    }

    /// Roughly the bytes that it takes to write, and the levels that it nests.
    pub fn measure(&self) -> (usize, usize) {
        let (own, (size, depth)) = match self {
            Self::All(members) | Self::Any(members) => (0, total(members.iter().map(Self::measure))),
            Self::Atom(Fact::Is(_, Class::Constraint(constraint)), _) => (text_size(constraint), (0, 0)),
            Self::Atom(Fact::Is(..), _) => (0, (0, 0)),
            Self::Atom(Fact::Arcs(arcs), _) => (arcs.step.property.len(), arcs.body.measure()),
            Self::Atom(Fact::Sparql(condition, _), _) => {
                (condition.atoms().into_iter().map(Test::size).sum(), (0, 0))
            }
            Self::Atom(Fact::Given(given), _) => {
                (0, total([given.0.measure(), given.1.measure()].into_iter()))
            }
        };
        (STEP + own + size, depth + 1)
    }
}

impl Aggregate {
    fn measure(&self) -> (usize, usize) {
        let (size, depth) = measure(&self.guards);
        (size + self.function.len(), depth + 1)
    }
}

/// As [`Formula::measure`]. Each guard may put those after it a level deeper.
pub(super) fn measure(guards: &[Guard]) -> (usize, usize) {
    let (size, depth) = total(guards.iter().map(|guard| match guard {
        Guard::Any(step) | Guard::Only(step) => (STEP + step.property.len(), 0),
        Guard::Holds(formula) => formula.measure(),
        Guard::Aggregate(aggregate) => aggregate.measure(),
    }));
    (size, depth + guards.iter().filter(|guard| !matches!(guard, Guard::Holds(_))).count())
}

fn total(measures: impl Iterator<Item = (usize, usize)>) -> (usize, usize) {
    measures.fold((0, 0), |(size, depth), next| (size + next.0, depth.max(next.1)))
}

fn text_size(constraint: &NodeConstraint) -> usize {
    crate::syntax::shexc::write_node_constraint(constraint, &Default::default()).len()
}
