//! Invariants as ShExC: a shape for each context, which is the AND of its invariants.

use std::fmt::Write;

use super::context::Context;
use super::formula::{Class, Fact, Formula};
use crate::graph::Names;
use crate::syntax::Cardinality;
use crate::syntax::shexc::write_node_constraint;
use crate::translate::logic::{Operators, block, indented};
use crate::translate::query::{comment, word};

const OPERATORS: Operators = Operators { all: ["AND", "."], any: ["OR", "NOT ."] };

pub(super) fn write(contexts: &[Context], names: &Names) -> String {
    let (mut writer, mut out) = (Writer { names, kinds: Vec::new() }, String::new());
    for Context { class, invariants } in contexts {
        let (mut lines, mut operator) = (Vec::new(), "");
        for invariant in invariants {
            lines.push(comment(&invariant.name));
            for conjunct in invariant.formula.conjuncts() {
                lines.push([std::mem::replace(&mut operator, "AND "), &writer.expression(conjunct)].concat());
            }
        }
        lines.extend(operator.is_empty().then(|| "{ }".to_owned()));
        let _ = writeln!(out, "{}{}\n", names.iri(class), indented(&lines));
    }
    // A shape holds of a cycle unless something refutes it. So it can say that a class is not reached,
    // but not that it is.
    for (index, class) in writer.kinds.iter().enumerate() {
        let (label, class) = (outside(index, class), names.iri(class));
        let remark = comment(&format!("A class that is neither {class} nor a subclass of it"));
        let _ = writeln!(out, "{remark}\n{label} NOT [{class}] AND {{ rdfs:subClassOf @{label} * }}\n");
    }
    out
}

fn outside(index: usize, class: &str) -> String {
    format!("_:outside{}_{}", word(class), index + 1)
}

struct Writer<'a> {
    names: &'a Names,
    /// The classes whose subclasses are asked about.
    kinds: Vec<String>,
}

impl Writer<'_> {
    fn expression(&mut self, formula: &Formula) -> String {
        formula.write(&OPERATORS, &mut |fact, is_negated| {
            let (text, is_negated) = self.fact(fact, is_negated);
            if is_negated { format!("NOT {text}") } else { text }
        })
    }

    /// An atom of ShExC, and whether it is to be negated.
    fn fact(&mut self, fact: &Fact, is_negated: bool) -> (String, bool) {
        match fact {
            Fact::Is(_, Class::Constraint(constraint)) => {
                (write_node_constraint(constraint, self.names), is_negated)
            }
            Fact::Is(_, Class::Integer) => ("(FRACTIONDIGITS 0 AND NOT xsd:decimal)".to_owned(), is_negated),
            Fact::Is(_, Class::Kind(class)) => {
                let index = self.kinds.iter().position(|known| known == class).unwrap_or_else(|| {
                    self.kinds.push(class.clone());
                    self.kinds.len() - 1
                });
                (format!("{{ a @{} * }}", outside(index, class)), !is_negated)
            }
            Fact::Arcs(arcs) => {
                let (arcs, is_negated) = arcs.signed(is_negated);
                let predicate = self.names.predicate(&arcs.step.property);
                let gap = if arcs.count == Cardinality::ONE { "" } else { " " };
                let constraint = format!("{predicate} {}{gap}{}", self.expression(&arcs.body), arcs.count);
                let open = if arcs.is_strict || arcs.body.is(true) {
                    "{".to_owned()
                } else {
                    format!("EXTRA {predicate} {{")
                };
                (block(&open, &[constraint], "}"), is_negated)
            }
            Fact::Sparql(..) | Fact::Given(_) => unreachable!("an invariant that needs SPARQL is skipped"),
        }
    }
}
