//! What would mend a fault, in words: the phrases that alternatives and near misses are listed with.

use super::{Wording, at_most};
use crate::explain::describe::some_of;
use crate::explain::fault::{Fault, Kind, Nearest};
use crate::graph::TermId;
use crate::text::words::list;

impl Wording<'_> {
    /// Why `fault`, a choice, holds in none of its ways: `as :Flag it needs …; as :Count it needs …`.
    pub(super) fn ways(&self, fault: &Fault, node: TermId) -> String {
        match &fault.kind {
            Kind::Choice { branches, alternatives, .. }
                if !branches.is_empty() && branches.iter().all(|&branch| self.names.has_label(branch)) =>
            {
                let ways = Vec::from_iter(branches.iter().zip(alternatives));
                some_of(&ways, |&(&branch, faults)| {
                    format!("as {} it needs {}", self.names.goal(branch), self.needs(faults, node))
                })
                .join("; ")
            }
            _ => format!("it needs {}", self.options(fault, node)),
        }
    }

    /// `:x needs :code`.
    pub(super) fn shortfall(&self, Nearest { arc, faults }: &Nearest) -> String {
        format!("{} needs {}", self.node(arc.other), self.needs(faults, arc.other))
    }

    pub(super) fn options(&self, fault: &Fault, node: TermId) -> String {
        some_of(fault.alternatives(), |faults| self.needs(faults, node)).join(", or else ")
    }

    /// What would mend `faults`, as things that `node` needs.
    pub(super) fn needs(&self, faults: &[Fault], node: TermId) -> String {
        let need = |fault: &Fault| {
            let need = self.need(fault);
            if fault.node == node { need } else { format!("{need} on {}", self.node(fault.node)) }
        };
        list(&some_of(faults, need), "and")
    }

    /// What would mend `fault`, as something to do.
    pub(super) fn remedy(&self, fault: &Fault) -> String {
        match fault.kind {
            Kind::Missing { .. } => format!("add {}", self.need(fault)),
            Kind::Excluded { .. } => format!("remove its {}", self.predicates(fault, "and")),
            _ => format!("have {}", self.need(fault)),
        }
    }

    fn predicates(&self, fault: &Fault, conjunction: &str) -> String {
        let mut predicates: Vec<String> = fault.arcs().iter().map(|&arc| self.predicate(arc)).collect();
        predicates.dedup();
        list(&some_of(&predicates, String::clone), conjunction)
    }

    fn need(&self, fault: &Fault) -> String {
        let first = fault.arcs().first().map(|&arc| self.predicate(arc)).unwrap_or_default();
        match &fault.kind {
            &Kind::Missing { constraint, count, taken, ref nearest, .. } => {
                let number = if count.min > 1 || taken > 0 {
                    format!("{} more ", count.min - taken)
                } else {
                    String::new()
                };
                let value = match self.schema.constraint(constraint).value {
                    Some(value) if self.is_value_set(constraint) => format!(" {}", self.names.expr(value)),
                    // To ask for the bare predicate would be false where the node has it.
                    Some(value) if self.present(fault.node, constraint).len() as u64 > taken => {
                        self.that_is(Some(self.schema.goal(value)))
                    }
                    _ => String::new(),
                };
                let why = nearest
                    .as_ref()
                    .map_or(String::new(), |nearest| format!(" ({})", self.shortfall(nearest)));
                format!("{number}{}{value}{why}", self.predicate_of(constraint))
            }
            Kind::TooMany { count, .. } if !count.max.allows(1) => format!("no {first}"),
            Kind::TooMany { count, .. } => format!("{} {first}", at_most(*count)),
            &Kind::Closed { near: Some(near), .. } => {
                format!("{} in place of {first}", self.predicate_of(near))
            }
            Kind::Excluded { .. } | Kind::Closed { .. } => format!("no {}", self.predicates(fault, "or")),
            Kind::Value { arc, expected } => {
                let value = self.nodes.term(arc.map_or(fault.node, |arc| arc.other));
                let whose = arc.map_or(String::new(), |_| format!("its {first} "));
                let hint = self.meant_term(value, expected).map(|meant| self.names.term(meant.as_ref()));
                let hint = hint.map_or(String::new(), |meant| format!(" (did you mean {meant}?)"));
                format!("{whose}to be {}{hint}", self.expectation(value, expected))
            }
            Kind::Choice { .. } => format!("({})", self.options(fault, fault.node)),
            Kind::Group { group, .. } => format!("arcs that match {}", self.names.triple_expr(*group)),
            Kind::Negation { arc, forbidden } => {
                let whose = arc.map_or(String::new(), |_| format!("its {first} "));
                format!("{whose}not to match {}", self.names.goal(self.schema.goal(*forbidden)))
            }
            Kind::Action { extension, .. } => format!("to pass the action of {}", self.names.iri(extension)),
            Kind::Abstract { .. } | Kind::Unexplained => format!("to match {}", self.names.place(fault.by)),
        }
    }
}
