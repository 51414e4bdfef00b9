//! Comparisons and type tests: as node constraints and cardinalities where they can be, or else in SPARQL.

use super::ast::{Expr, Form};
use super::formula::{Class, Fact, Formula, Guard, Need, Step};
use super::meaning::Meaning;
use super::value::{Type, Value};
use crate::graph::Term;
use crate::graph::vocabulary::{RDF_TYPE, XSD, XSD_BOOLEAN, XSD_INTEGER};
use crate::syntax::ast::{self, Facet, NodeConstraint, NodeKind};
use crate::syntax::{Cardinality, Max};
use crate::text::Error;
use crate::translate::query::{Condition, Relation, call};
use crate::value::Check;

impl Value {
    /// For a constant or a node.
    fn satisfies(&self, constraint: NodeConstraint) -> Formula {
        match self {
            Self::Node(node) => is(node, constraint),
            Self::Constant(term) => {
                Formula::constant(Check::new(constraint).is_ok_and(|it| it.test(term.as_ref()).is_ok()))
            }
            _ => Formula::FALSE,
        }
    }
}

fn is(node: &str, constraint: NodeConstraint) -> Formula {
    Formula::atom(Fact::Is(node.to_owned(), Class::Constraint(Box::new(constraint))))
}

fn datatype(name: &str) -> NodeConstraint {
    NodeConstraint { datatype: Some([XSD, name].concat()), ..NodeConstraint::default() }
}

fn one_of(terms: Vec<Term>) -> NodeConstraint {
    NodeConstraint {
        values: Some(terms.into_iter().map(ast::Value::Term).collect()),
        ..NodeConstraint::default()
    }
}

pub(super) fn is_of_type(node: &str, wanted: Type, need: Need) -> Formula {
    match wanted {
        Type::Number => Formula::atom(Fact::Sparql(call("isNumeric", &[node]), need)),
        Type::Integer => Formula::atom(Fact::Is(node.to_owned(), Class::Integer)),
        Type::String => is(node, datatype("string")),
        Type::Boolean => is(node, datatype("boolean")),
        Type::Object => {
            is(node, NodeConstraint { kind: Some(NodeKind::NonLiteral), ..NodeConstraint::default() })
        }
    }
}

/// The counts that stand in `relation` to `bound`.
fn counts(relation: Relation, bound: i64) -> Vec<Cardinality> {
    let from = |least: i64| Cardinality { min: least.max(0) as u64, max: Max::Unbounded };
    let up_to =
        |most: i64| u64::try_from(most).ok().map(|most| Cardinality { min: 0, max: Max::Bounded(most) });
    let (below, above) = (up_to(bound.saturating_sub(1)), Some(from(bound.saturating_add(1))));
    let ranges = match relation {
        Relation::Less => [below, None],
        Relation::AtMost => [up_to(bound), None],
        Relation::Greater => [above, None],
        Relation::AtLeast => [Some(from(bound)), None],
        Relation::Unequal => [below, above],
        _ => [u64::try_from(bound).ok().map(Cardinality::exactly), None],
    };
    ranges.into_iter().flatten().collect()
}

fn has_length(node: &str, range: Cardinality) -> Formula {
    let least = (range.min > 0).then_some(Facet::MinLength(range.min));
    let most = if let Max::Bounded(max) = range.max { Some(Facet::MaxLength(max)) } else { None };
    is(node, NodeConstraint { facets: least.into_iter().chain(most).collect(), ..datatype("string") })
}

/// That the ways to pass `guards` are `range` in number, if a shape can count them.
fn has_count(guards: &[Guard], range: Cardinality) -> Option<Formula> {
    match (range.min, range.max, guards) {
        (0, Max::Unbounded, _) => Some(Formula::TRUE),
        (0, Max::Bounded(0), _) => Some(!Formula::TRUE.under(guards)),
        (1, Max::Unbounded, _) => Some(Formula::TRUE.under(guards)),
        (_, _, [Guard::Any(step), rest @ ..]) if rest.iter().all(|guard| !matches!(guard, Guard::Any(_))) => {
            Some(Formula::arcs(step.clone(), range, Formula::TRUE.under(rest), rest.is_empty()))
        }
        _ => None,
    }
}

/// A comparison of a constant or a node with the constant `bound`, if node constraints can make it.
fn as_constraint(value: &Value, relation: Relation, bound: &Term, need: Need) -> Option<Formula> {
    let text = bound.as_ref().lexical();
    let facets = |facets: &[fn(String) -> Facet]| {
        let facets = facets.iter().map(|facet| facet(text.to_owned())).collect();
        value.satisfies(NodeConstraint { facets, ..NodeConstraint::default() })
    };
    Some(match (Value::Constant(bound.clone()).static_type()?, relation) {
        (Type::Number, Relation::Less) => facets(&[Facet::MaxExclusive]),
        (Type::Number, Relation::AtMost) => facets(&[Facet::MaxInclusive]),
        (Type::Number, Relation::Greater) => facets(&[Facet::MinExclusive]),
        (Type::Number, Relation::AtLeast) => facets(&[Facet::MinInclusive]),
        (Type::Number, Relation::Unequal) => {
            facets(&[Facet::MaxExclusive]).or(facets(&[Facet::MinExclusive]))
        }
        // A value set would tell 1 from 1.0.
        (Type::Number, _) => facets(&[Facet::MinInclusive, Facet::MaxInclusive]),
        (Type::Boolean, Relation::Equal | Relation::Unequal) => {
            let forms = if (text == "true") == (relation == Relation::Equal) {
                ["true", "1"]
            } else {
                ["false", "0"]
            };
            value.satisfies(one_of(forms.map(|form| Term::typed(form, XSD_BOOLEAN)).into()))
        }
        (_, Relation::Equal) => value.satisfies(one_of(vec![bound.clone()])),
        (own, Relation::Unequal) => {
            let is_typed =
                if let Value::Node(node) = value { is_of_type(node, own, need) } else { Formula::TRUE };
            is_typed.and(!value.satisfies(one_of(vec![bound.clone()])))
        }
        _ => return None,
    })
}

/// That two nodes are of types which `relation` can compare.
fn are_comparable(nodes: [&str; 2], relation: Relation) -> Condition {
    let both = |function| Condition::all(nodes.map(|node| call(function, &[node])).into());
    let [first, second] = nodes.map(|node| format!("DATATYPE({node})"));
    let alike = both("isNumeric").or(Relation::Equal.attempt(&first, &second));
    match relation {
        Relation::Equal => Condition::TRUE,
        Relation::Unequal => alike.or(Condition::all(nodes.map(|node| !call("isLiteral", &[node])).into())),
        _ => alike,
    }
}

impl Meaning<'_> {
    /// What it takes for `value` to have the type `wanted`.
    pub fn require(&self, value: &Value, wanted: Type, need: Need, at: &Expr) -> Result<Formula, Error> {
        match (value, value.static_type()) {
            (Value::Node(node), _) => Ok(is_of_type(node, wanted, need)),
            (_, Some(own)) if own != wanted && (own, wanted) != (Type::Number, Type::Integer) => {
                Err(self.refuse(at, format!("this has {} where it needs {}", own.name(), wanted.name())))
            }
            _ => Ok(Formula::TRUE),
        }
    }

    /// That the two are of one type, and stand in `relation`.
    pub fn compare(
        &mut self,
        left: &Value,
        relation: Relation,
        right: &Value,
        at: &Expr,
    ) -> Result<Formula, Error> {
        let has_constant = matches!(right, Value::Constant(_));
        if matches!(left, Value::Constant(_)) && !has_constant {
            return self.compare(right, relation.mirrored(), left, at);
        }
        let what = if has_constant {
            "an order on anything but numbers"
        } else {
            "a comparison between two properties"
        };
        let need = left.need().or(right.need()).unwrap_or(Need { what, span: at.span });
        let mut guards = Vec::new();
        if let Some(wanted) = right.static_type().or(left.static_type()) {
            for value in [left, right] {
                guards.push(Guard::Holds(self.require(value, wanted, need, at)?));
            }
        }
        let ranges = right.integer().map(|bound| counts(relation, bound));
        let as_shape = match (left, right, ranges) {
            (Value::Node(_) | Value::Constant(_), Value::Constant(bound), _) => {
                as_constraint(left, relation, bound, need)
            }
            (Value::Length(node, _), _, Some(ranges)) => {
                Some(Formula::any(ranges.into_iter().map(|range| has_length(node, range)).collect()))
            }
            (Value::Count(ways, _), _, Some(ranges)) => ranges
                .into_iter()
                .map(|range| has_count(ways, range))
                .collect::<Option<_>>()
                .map(Formula::any),
            _ => None,
        };
        if let Some(formula) = as_shape {
            return Ok(formula);
        }
        let (first, second) = (self.text(left, &mut guards)?, self.text(right, &mut guards)?);
        let mut condition = relation.attempt(&first, &second);
        if let (Value::Node(_), Value::Node(_)) = (left, right) {
            condition = are_comparable([&first, &second], relation).and(condition);
        }
        self.under(&guards, Formula::atom(Fact::Sparql(condition, need)))
    }

    /// That `value` has the type that `class` names, or if `is_kind` one that conforms to it.
    pub fn has_type(&mut self, value: &Value, class: &Expr, is_kind: bool) -> Result<Formula, Error> {
        let (Form::Name(name) | Form::Qualified(name)) = &class.form else {
            return Err(self.unknown(class, "a type"));
        };
        let Value::Node(node) = value else {
            return Err(self.refuse(class, "only a value of the data can be tested for its type".to_owned()));
        };
        let of = |class| Formula::atom(Fact::Is(node.clone(), class));
        Ok(match name.as_str() {
            "OclAny" => Formula::constant(is_kind),
            "String" => is(node, datatype("string")),
            "Boolean" => is(node, datatype("boolean")),
            "Integer" => of(Class::Integer),
            "UnlimitedNatural" => {
                let zero = Value::Constant(Term::typed("0", XSD_INTEGER));
                of(Class::Integer).and(self.compare(value, Relation::AtLeast, &zero, class)?)
            }
            "Real" => {
                let reals = ["decimal", "double", "float"].map(|name| is(node, datatype(name)));
                Formula::any(reals.into_iter().chain(is_kind.then(|| of(Class::Integer))).collect())
            }
            _ if is_kind => of(Class::Kind(self.iri(name))),
            _ => {
                let step = Step {
                    from: node.clone(),
                    property: RDF_TYPE.to_owned(),
                    to: self.variables.fresh("type"),
                };
                is(&step.to, one_of(vec![Term::Iri(self.iri(name))])).under(&[Guard::Any(step)])
            }
        })
    }
}
