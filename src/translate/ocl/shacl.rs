//! Invariants as SHACL: in the core vocabulary where it suffices, or else as SPARQL constraints.

use hashbrown::HashSet;

use super::context::{Context, Invariant};
use super::formula::{Arcs, Class, Fact, Formula};
use super::spin;
use super::turtle::{long_string, statement};
use crate::graph::Names;
use crate::graph::quoting::quoted;
use crate::syntax::ast::{Facet, NodeConstraint, Value};
use crate::syntax::{Max, NUMERIC_DATATYPES};
use crate::translate::logic::{Logic, block};
use crate::translate::query::{number, separated};

pub(super) fn write(contexts: &[Context], names: &Names) -> String {
    let mut out = String::new();
    for Context { class, invariants } in contexts {
        let mut properties =
            vec!["a sh:NodeShape".to_owned(), format!("sh:targetClass {}", names.iri(class))];
        for invariant in invariants {
            properties.extend(constraints_of(class, invariant, names));
        }
        out += &statement(&names.iri(class), properties);
    }
    out
}

fn constraints_of(class: &str, invariant: &Invariant, names: &Names) -> Vec<String> {
    let named = |property: &str, mut lines: Vec<String>| {
        lines.insert(0, format!("sh:message {}", quoted(&invariant.name)));
        [property, &node(lines)].concat()
    };
    if invariant.needs_sparql {
        let query = spin::violations("SELECT DISTINCT ?this", class, invariant, names);
        return vec![named("sh:sparql ", vec![format!("sh:select {}", long_string(&query))])];
    }
    let constraint = |conjunct: &Formula| {
        if let Logic::Atom(Fact::Arcs(arcs), is_negated) = conjunct
            && let (arcs, false) = arcs.signed(*is_negated)
        {
            return named("sh:property ", property_shape(&arcs, names));
        }
        named("sh:node ", constraints(conjunct, names))
    };
    invariant.formula.conjuncts().iter().map(constraint).collect()
}

fn node(properties: Vec<String>) -> String {
    if properties.is_empty() { "[ ]".to_owned() } else { block("[", &separated(properties, " ;"), "]") }
}

fn nested(properties: Vec<String>) -> Vec<String> {
    vec![format!("sh:node {}", node(properties))]
}

fn is_shape(property: &str) -> bool {
    property.starts_with("sh:property ")
}

fn list(property: &str, items: &[String]) -> String {
    format!("{property} {}", block("(", items, ")"))
}

/// The properties of a shape whose value nodes satisfy `formula`.
fn constraints(formula: &Formula, names: &Names) -> Vec<String> {
    let (properties, is_negated) = match formula {
        Logic::Any(members) if members.is_empty() => return vec![list("sh:in", &[])],
        Logic::Any(members) => {
            return vec![list(
                "sh:or",
                &Vec::from_iter(members.iter().map(|member| node(constraints(member, names)))),
            )];
        }
        Logic::All(members) => {
            // A shape may have only one datatype, one bound of each kind and so on.
            let key = |property: &String| property.split(' ').next().map(str::to_owned);
            let (mut all, mut keys) = (Vec::new(), HashSet::new());
            for own in members.iter().map(|member| constraints(member, names)) {
                let is_new = own.iter().all(|property| is_shape(property) || keys.insert(key(property)));
                all.extend(if is_new { own } else { nested(own) });
            }
            return all;
        }
        Logic::Atom(Fact::Is(_, class), is_negated) => (of_class(class, names), *is_negated),
        Logic::Atom(Fact::Arcs(arcs), is_negated) => {
            let (arcs, is_negated) = arcs.signed(*is_negated);
            (vec![format!("sh:property {}", node(property_shape(&arcs, names)))], is_negated)
        }
        Logic::Atom(Fact::Sparql(..) | Fact::Given(_), _) => unreachable!("such an invariant needs SPARQL"),
    };
    if is_negated { vec![format!("sh:not {}", node(properties))] } else { properties }
}

fn property_shape(arcs: &Arcs, names: &Names) -> Vec<String> {
    let mut properties = vec![format!("sh:path {}", names.iri(&arcs.step.property))];
    let (body, is_plain) = (constraints(&arcs.body, names), arcs.is_strict || arcs.body.is(true));
    let [least, most] =
        if is_plain { ["minCount", "maxCount"] } else { ["qualifiedMinCount", "qualifiedMaxCount"] };
    if arcs.count.min > 0 {
        properties.push(format!("sh:{least} {}", number(arcs.count.min)));
    }
    if let Max::Bounded(max) = arcs.count.max {
        properties.push(format!("sh:{most} {}", number(max)));
    }
    properties.extend(match is_plain {
        // A property shape directly inside another would be reported of the value, and not of the instance.
        true if body.iter().any(|property| is_shape(property)) => nested(body),
        true => body,
        false => vec![format!("sh:qualifiedValueShape {}", node(body))],
    });
    properties
}

fn of_class(class: &Class, names: &Names) -> Vec<String> {
    match class {
        Class::Constraint(constraint) => of_constraint(constraint, names),
        Class::Kind(class) => vec![format!("sh:class {}", names.iri(class))],
        Class::Integer => {
            let integers =
                NUMERIC_DATATYPES.split(' ').filter(|name| !matches!(*name, "decimal" | "float" | "double"));
            vec![list("sh:or", &Vec::from_iter(integers.map(|name| format!("[ sh:datatype xsd:{name} ]"))))]
        }
    }
}

/// Covers the node constraints that comparisons come to.
fn of_constraint(constraint: &NodeConstraint, names: &Names) -> Vec<String> {
    let mut properties = Vec::from_iter(constraint.kind.map(|_| "sh:nodeKind sh:BlankNodeOrIRI".to_owned()));
    properties.extend(constraint.datatype.iter().map(|iri| format!("sh:datatype {}", names.iri(iri))));
    properties.extend(constraint.values.iter().map(|values| {
        let term = |value: &Value| crate::syntax::shexc::write_value(value, names);
        list("sh:in", &Vec::from_iter(values.iter().map(term)))
    }));
    properties.extend(constraint.facets.iter().map(|facet| match facet {
        Facet::MinLength(count) => format!("sh:minLength {}", number(*count)),
        Facet::MaxLength(count) => format!("sh:maxLength {}", number(*count)),
        Facet::MinInclusive(bound) => format!("sh:minInclusive {bound}"),
        Facet::MinExclusive(bound) => format!("sh:minExclusive {bound}"),
        Facet::MaxInclusive(bound) => format!("sh:maxInclusive {bound}"),
        Facet::MaxExclusive(bound) => format!("sh:maxExclusive {bound}"),
        _ => unreachable!("no comparison comes to another facet"),
    }));
    properties
}
