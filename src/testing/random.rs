//! Random schemas and graphs, as text, over so few names that they often meet.

use std::rc::Rc;

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{Error, Graph, GraphOptions, Schema, SchemaOptions};

pub(crate) const NODES: [&str; 3] = ["x", "y", "z"];
pub(crate) const LABELS: [&str; 4] = ["A", "B", "C", "D"];
const PREDICATES: &[&str] = &["<p>", "<p>", "<q>", "<r>"];
const CARDINALITIES: &[&str] = &["", "", "", "?", "?", "*", "*", "*", "+", "{2}", "{0,2}", "{0}"];
const NODE_CONSTRAINTS: &[&str] =
    &[".", ".", "IRI", "LITERAL", "[1]", "[1 2]", "[<x> <y>]", "MININCLUSIVE 2"];

/// A schema that meets the specification's requirements and a graph, each with its text.
pub(crate) struct Case {
    pub shexc: String,
    pub turtle: String,
    pub schema: Schema,
    pub graph: Graph,
}

impl Case {
    pub fn new(shexc: String, turtle: String) -> Result<Rc<Self>, Error> {
        let schema = Schema::parse(&shexc, &SchemaOptions::default())?;
        let graph = Graph::parse(&turtle, &GraphOptions::default()).unwrap();
        Ok(Self { shexc, turtle, schema, graph }.into())
    }
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\n{}\n\n{}", self.shexc, self.turtle)
    }
}

/// With recursion, negation, CLOSED, EXTRA, inverse arcs, loops and EXTENDS.
pub(crate) fn case() -> impl Strategy<Value = Rc<Case>> {
    let declarations: Vec<_> = (0..LABELS.len()).map(declaration).collect();
    (declarations, turtle()).prop_map(|(mut declarations, turtle)| {
        // Blanking declarations one by one breaks a forbidden cycle, and wastes no case.
        let mut blanked = LABELS.iter().enumerate().rev();
        loop {
            if let Ok(case) = Case::new(declarations.join("\n"), turtle.clone()) {
                return case;
            }
            let (index, label) = blanked.next().unwrap();
            declarations[index] = format!("<{label}> {{ <q> .? }}");
        }
    })
}

fn turtle() -> impl Strategy<Value = String> {
    let object = select(&["<x>", "<y>", "<z>", "1", "2"][..]);
    let triple = (select(&["x", "x", "y", "z"][..]), select(PREDICATES), object);
    vec(triple.prop_map(|(s, p, o)| format!("<{s}> {p} {o} .\n")), 0..8).prop_map(|lines| lines.concat())
}

fn declaration(index: usize) -> impl Strategy<Value = String> {
    // As the specification requires, a conjunct speaks only of a predicate that the main shape has.
    let restricted = (select(PREDICATES), constraint_on(value()), constraint_on(value()), any::<bool>())
        .prop_map(|(predicate, own, other, negated)| {
            format!(
                "{{ {predicate} {own} }} AND {}{{ {predicate} {other} }}",
                if negated { "NOT " } else { "" }
            )
        });
    // Beyond the specification, it may speak of any.
    let conjunct = prop_oneof![Just("[<x> <y>]".to_owned()), combination(shape(atom()))];
    let conjoined = (shape(value()), conjunct).prop_map(|(main, conjunct)| format!("{main} AND {conjunct}"));
    let extendable = prop_oneof![4 => shape(value()), 1 => restricted, 2 => conjoined];

    let parents = vec(0..index.max(1), if index == 0 { 0..1 } else { 0..3 });
    let extending =
        (proptest::bool::weighted(0.1), parents, extendable).prop_map(move |(is_abstract, parents, body)| {
            let extends: String =
                parents.iter().map(|&parent| format!("EXTENDS @<{}> ", LABELS[parent])).collect();
            format!("{}<{}> {extends}{body}", if is_abstract { "ABSTRACT " } else { "" }, LABELS[index])
        });
    let plain = shape(value()).prop_map(move |body| format!("<{}> {body}", LABELS[index]));
    // Nothing extends the last label, so it may be any expression.
    let combined = combination(prop_oneof![2 => shape(value()), 1 => atom()].boxed());
    let free = combined.prop_map(move |body| format!("<{}> {body}", LABELS[index]));
    let chosen = choice(index).prop_map(move |body| format!("<{}> {body}", LABELS[index]));
    prop_oneof![2 => plain, 3 => extending, 1 => chosen, if index == LABELS.len() - 1 { 6 } else { 0 } => free]
}

/// A choice that later declarations may extend. Its branches may refer to earlier ones.
fn choice(index: usize) -> impl Strategy<Value = String> {
    let reference = (0..index.max(1)).prop_map(|earlier| format!("@<{}>", LABELS[earlier]));
    let conjoined = (shape(atom()), shape(atom())).prop_map(|(main, other)| format!("({main} AND {other})"));
    let negated = shape(atom()).prop_map(|shape| format!("NOT {shape}"));
    let branch =
        prop_oneof![4 => shape(atom()), 1 => conjoined, 1 => negated, index.min(2) as u32 => reference];
    (select(&["", "", "[<x> <y>] AND "][..]), shape(atom()), branch)
        .prop_map(|(before, first, second)| format!("{before}({first} OR {second})"))
}

fn atom() -> BoxedStrategy<String> {
    let reference = select(&LABELS[..]).prop_map(|label| format!("@<{label}>"));
    prop_oneof![3 => select(NODE_CONSTRAINTS).prop_map(str::to_owned), 2 => reference].boxed()
}

fn value() -> BoxedStrategy<String> {
    prop_oneof![10 => atom(), 2 => combination(atom()), 1 => shape(atom())].boxed()
}

fn combination(operand: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let combined = operand.prop_recursive(2, 5, 2, |inner| {
        prop_oneof![
            2 => (inner.clone(), select(&["AND", "OR"][..]), inner.clone()).prop_map(|(a, op, b)| format!("({a} {op} {b})")),
            1 => inner.prop_map(|operand| format!("(NOT {operand})")),
        ]
    });
    combined.boxed()
}

fn constraint_on(value: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    (value, select(CARDINALITIES)).prop_map(|(value, cardinality)| format!("{value} {cardinality}"))
}

fn shape(value: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let constraint = (proptest::bool::weighted(0.15), select(PREDICATES), constraint_on(value)).prop_map(
        |(inverse, predicate, rest)| format!("{}{predicate} {rest}", if inverse { "^" } else { "" }),
    );
    let body = constraint.prop_recursive(2, 5, 3, |inner| {
        (vec(inner, 2..4), select(&[" ; ", " ; ", " | "][..]), select(CARDINALITIES))
            .prop_map(|(members, operator, cardinality)| format!("({}){cardinality}", members.join(operator)))
    });
    let qualified = (proptest::bool::weighted(0.2), weighted(0.2, select(PREDICATES)), weighted(0.95, body));
    let written = qualified.prop_map(|(closed, extra, body)| {
        let extra = extra.map_or(String::new(), |predicate| format!("EXTRA {predicate} "));
        format!("{}{extra}{{ {} }}", if closed { "CLOSED " } else { "" }, body.unwrap_or_default())
    });
    written.boxed()
}
