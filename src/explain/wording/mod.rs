//! All the words of an explanation. This file says what is wrong with a node, and `values` what a term should be.

mod values;

use super::describe::{Describer, SHOWN, some_of};
use super::fault::{Fault, Kind};
use super::naming::NAMELESS;
use crate::graph::{TermId, TermRef};
use crate::schema::{Goal, Schema, TripleId};
use crate::syntax::ast::Predicate;
use crate::syntax::{Cardinality, Max};
use crate::text::words::{self, list};
use crate::typing::{DirectedArc, Labelling, Nodes};

/// Looking for a near miss is slow, so only the first failures of a report get one.
const MAX_HINTS: usize = 2000;

/// What a result's one sentence says besides its first failure.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Reason {
    /// The first predicates on the way to that failure.
    pub predicates: Vec<TermId>,
    /// Whether the way goes on after them.
    pub goes_on: bool,
    /// How many other failures there are, if all of them were found.
    pub others: Option<usize>,
}

pub(super) struct Wording<'a> {
    schema: &'a Schema,
    nodes: &'a Nodes<'a>,
    pub names: Describer<'a>,
    hints: std::cell::Cell<usize>,
}

impl<'a> Wording<'a> {
    pub fn new(schema: &'a Schema, nodes: &'a Nodes<'a>, labelling: &'a Labelling) -> Self {
        let names = Describer::labelled(schema, nodes.graph, labelling);
        Self { schema, nodes, names, hints: MAX_HINTS.into() }
    }

    pub fn message(&self, fault: &Fault) -> String {
        let (node, shape) = (self.node(fault.node), self.names.place(fault.by));
        match &fault.kind {
            Kind::Missing { .. } => self.missing(fault, &node, &shape),
            Kind::TooMany { count, value, arcs } => {
                let limit = if count.max == Max::Bounded(0) { "none".to_owned() } else { at_most(*count) };
                format!(
                    "{node} has {}, but {shape} allows {limit}{}",
                    self.tally(arcs, true),
                    self.that_is(*value)
                )
            }
            Kind::Excluded { arcs } => format!(
                "{node} has {}, which this alternative of {shape} does not allow",
                self.tally(arcs, true)
            ),
            Kind::Value { arc, expected } => {
                let value = self.nodes.term(arc.map_or(fault.node, |arc| arc.other));
                let hint = self.meant(value, expected);
                match (arc, self.ill_formed(value, expected)) {
                    (Some(arc), Some(datatype)) => {
                        format!("{node} has {}, which is not a valid {datatype}{hint}", self.arc(*arc))
                    }
                    (None, Some(datatype)) => format!("{node} is not a valid {datatype}{hint}"),
                    (Some(arc), None) => format!(
                        "{node} has {}, but {shape} needs {}{hint}",
                        self.arc(*arc),
                        self.expectation(value, expected)
                    ),
                    (None, None) => format!(
                        "{shape} needs {}, which {node} is not{hint}",
                        self.expectation(value, expected)
                    ),
                }
            }
            Kind::Closed { arc, near } => {
                let hint = near.map_or(String::new(), |near| {
                    did_you_mean(&self.predicate(*arc), &self.names.predicate(self.schema.constraint(near)))
                });
                format!(
                    "{node} has {}, but {shape} is closed and does not allow {}{hint}",
                    self.arc(*arc),
                    self.predicate(*arc)
                )
            }
            Kind::Choice { clash, .. } if clash.is_empty() => {
                format!("{node} fits no alternative of {shape}: it needs {}", self.options(fault))
            }
            Kind::Choice { clash, .. } => {
                let begun = list(&some_of(clash, |arc| self.arc(*arc)), "and");
                let remedies = some_of(fault.alternatives(), |faults| {
                    list(&some_of(faults, |fault| self.remedy(fault)), "and")
                });
                format!(
                    "{node} has {begun}, which belong to different alternatives of {shape}: {}",
                    remedies.join(", or else ")
                )
            }
            Kind::Group { group, arcs, .. } => {
                let has = if arcs.is_empty() { "no arcs for it".to_owned() } else { self.tally(arcs, false) };
                format!(
                    "{node} has {has}, which cannot be arranged to match {} in {shape}",
                    self.names.triple_expr(*group)
                )
            }
            Kind::Negation { arc: Some(arc), forbidden } => {
                format!(
                    "{node} has {}, but {shape} forbids a value that matches {}",
                    self.arc(*arc),
                    self.names.goal(self.schema.goal(*forbidden))
                )
            }
            Kind::Negation { arc: None, forbidden } => {
                format!(
                    "{node} matches {}, which {shape} forbids",
                    self.names.goal(self.schema.goal(*forbidden))
                )
            }
            Kind::Abstract { alternatives } if alternatives.is_empty() => {
                match self.schema.operands(fault.by) {
                    [] => format!(
                        "{node} cannot match {shape}, which is abstract and has no shape that extends it"
                    ),
                    _ => format!(
                        "{node} must match a shape that extends {shape}, and its arcs do not show which"
                    ),
                }
            }
            Kind::Abstract { alternatives } => {
                let option = |faults: &Vec<Fault>| {
                    format!("{} (for {})", self.needs(faults, fault.node), self.names.place(faults[0].by))
                };
                format!(
                    "{node} matches none of the shapes that extend {shape}: it needs {}",
                    some_of(alternatives, option).join(", or else ")
                )
            }
            Kind::Action { arc, extension } => {
                let target = arc.map_or(node.clone(), |arc| format!("{} of {node}", self.arc(arc)));
                format!("a semantic action of {} failed on {target}", self.names.iri(extension))
            }
            Kind::Unexplained => {
                format!("{node} does not match {shape}, and no single cause was found within the work limit")
            }
        }
    }

    /// For a failure within the `B` of `NOT A OR B`.
    pub fn implication(&self, goal: Goal) -> String {
        let members: Vec<Goal> =
            self.schema.operands(goal.expr()).iter().map(|&member| self.schema.goal(member)).collect();
        let (guards, duties): (Vec<Goal>, Vec<Goal>) =
            members.into_iter().partition(|member| member.is_negated());
        if guards.is_empty() {
            return String::new();
        }
        let guards = list(&some_of(&guards, |guard| self.names.goal(guard.negated_if(true))), "and");
        format!(
            " (if a node matches {guards}, then it must match {})",
            list(&some_of(&duties, |&duty| self.names.goal(duty)), "or")
        )
    }

    pub fn start_action(&self, extension: &str) -> String {
        format!("a start action of {} failed", self.names.iri(extension))
    }

    /// One sentence for a result: its first failure, the way there, and how many others it has.
    pub fn reason(&self, message: &str, reason: &Reason) -> String {
        let mut steps: Vec<String> =
            reason.predicates.iter().map(|&predicate| self.names.value(predicate)).collect();
        steps.extend(reason.goes_on.then(|| "…".to_owned()));
        let through = if steps.is_empty() { String::new() } else { format!("through {}, ", steps.join("/")) };
        match reason.others {
            Some(0) => format!("{through}{message}"),
            Some(1) => format!("{through}{message} (and 1 more failure)"),
            Some(others) => format!("{through}{message} (and {others} more failures)"),
            None => format!("{through}{message} (and many more failures)"),
        }
    }

    pub fn node(&self, node: TermId) -> String {
        self.names.node(node, self.nodes.term(node))
    }

    fn missing(&self, fault: &Fault, node: &str, shape: &str) -> String {
        let Kind::Missing { constraint, count, ref found, taken, beside } = fault.kind else {
            return String::new();
        };
        let (graph, written) = (self.nodes.graph, self.schema.constraint(constraint));
        let arcs =
            DirectedArc::around(graph, fault.node, written.inverse).filter(|arc| arc.runs(written.inverse));
        let present: Vec<DirectedArc> =
            arcs.filter(|arc| written.covers(graph.term(arc.predicate).lexical())).collect();
        let (predicate, least) = (self.predicate_of(constraint), at_least(count));
        let value = written.value.map(|value| self.schema.goal(value));
        let kind = self.that_is(value);
        let beside = beside.map_or(String::new(), |arc| format!(" to go with its {}", self.predicate(arc)));

        if present.is_empty() {
            let kind = if self.is_value_set(constraint) { &kind } else { "" };
            return format!(
                "{node} has no {predicate}, but {shape} needs {least}{kind}{beside}{}",
                self.absence_hint(fault.node, constraint)
            );
        }
        let has = self.tally(&present, true);
        if found.len() as u64 >= count.min {
            return format!(
                "{node} has {has}, but {shape} needs {} more{kind}: each arc counts for one constraint only",
                count.min - taken
            );
        }
        let hint = match (value, &present[..]) {
            (Some(value), &[only]) if found.is_empty() => self.meant(self.nodes.term(only.other), &[value]),
            _ => String::new(),
        };
        format!(
            "{node} has {has}, but {shape} needs {least}{}{beside}{hint}",
            if found.len() < present.len() { &kind } else { "" }
        )
    }

    /// Why a predicate may be absent: it is misspelt, or the whole node is.
    fn absence_hint(&self, node: TermId, constraint: TripleId) -> String {
        let (graph, constraint) = (self.nodes.graph, self.schema.constraint(constraint));
        let (Predicate::Iri(iri), false) = (&constraint.predicate, constraint.inverse) else {
            return String::new();
        };
        if graph.outgoing(node).is_empty() && matches!(self.nodes.term(node), TermRef::Iri(_)) {
            return " (the data has no triples about it)".to_owned();
        }
        let written = graph.outgoing(node).iter().take(200).map(|arc| graph.term(arc.predicate).lexical());
        let mut unknown = written.filter(|&predicate| !self.schema.predicates.contains_key(predicate));
        let near = self.may_hint().then(|| words::misspelt(iri, &mut unknown)).flatten();
        near.map_or(String::new(), |near| {
            format!(
                "; should its {} be {}?{}",
                self.names.iri(near),
                self.names.iri(iri),
                words::likeness(near, iri)
            )
        })
    }

    fn options(&self, fault: &Fault) -> String {
        some_of(fault.alternatives(), |faults| self.needs(faults, fault.node)).join(", or else ")
    }

    /// What would mend `faults`, as things that `node` needs.
    fn needs(&self, faults: &[Fault], node: TermId) -> String {
        let need = |fault: &Fault| {
            let need = self.need(fault);
            if fault.node == node { need } else { format!("{need} on {}", self.node(fault.node)) }
        };
        list(&some_of(faults, need), "and")
    }

    /// What would mend `fault`, as something to do.
    fn remedy(&self, fault: &Fault) -> String {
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
            &Kind::Missing { constraint, count, taken, .. } => {
                let number = if count.min > 1 || taken > 0 {
                    format!("{} more ", count.min - taken)
                } else {
                    String::new()
                };
                let value =
                    self.schema.constraint(constraint).value.filter(|_| self.is_value_set(constraint));
                let value = value.map_or(String::new(), |value| format!(" {}", self.names.expr(value)));
                format!("{number}{}{value}", self.predicate_of(constraint))
            }
            Kind::TooMany { count, .. } => format!("{} {first}", at_most(*count)),
            Kind::Excluded { .. } | Kind::Closed { .. } => format!("no {}", self.predicates(fault, "or")),
            Kind::Value { arc, expected } => {
                let value = self.nodes.term(arc.map_or(fault.node, |arc| arc.other));
                let whose = arc.map_or(String::new(), |_| format!("its {first} "));
                format!("{whose}to be {}", self.expectation(value, expected))
            }
            Kind::Choice { .. } => format!("({})", self.options(fault)),
            Kind::Group { group, .. } => format!("arcs that match {}", self.names.triple_expr(*group)),
            Kind::Negation { arc, forbidden } => {
                let whose = arc.map_or(String::new(), |_| format!("its {first} "));
                format!("{whose}not to match {}", self.names.goal(self.schema.goal(*forbidden)))
            }
            Kind::Action { extension, .. } => format!("to pass the action of {}", self.names.iri(extension)),
            Kind::Abstract { .. } | Kind::Unexplained => format!("to match {}", self.names.place(fault.by)),
        }
    }

    fn predicate(&self, arc: DirectedArc) -> String {
        format!("{}{}", if arc.is_inverse() { "incoming " } else { "" }, self.names.value(arc.predicate))
    }

    fn predicate_of(&self, constraint: TripleId) -> String {
        let written = self.names.predicate(self.schema.constraint(constraint));
        written.strip_prefix('^').map_or(written.clone(), |predicate| format!("incoming {predicate}"))
    }

    fn arc(&self, arc: DirectedArc) -> String {
        let (predicate, other) = (self.predicate(arc), self.names.value(arc.other));
        if arc.is_inverse() { format!("an {predicate} from {other}") } else { format!("{predicate} {other}") }
    }

    /// `2 foaf:age values (50, 65)`, for each predicate of `arcs`.
    fn tally(&self, arcs: &[DirectedArc], with_values: bool) -> String {
        let mut arcs = arcs.to_vec();
        arcs.sort_by_cached_key(|arc| arc.predicate.index());
        arcs.sort_by_cached_key(|arc| usize::from(arc.is_inverse()));
        let groups: Vec<&[DirectedArc]> =
            arcs.chunk_by(|a, b| (a.is_inverse(), a.predicate) == (b.is_inverse(), b.predicate)).collect();
        let count = |group: &&[DirectedArc]| {
            let noun = if group[0].is_inverse() { "arc" } else { "value" };
            let text = format!(
                "{} {} {noun}{}",
                group.len(),
                self.predicate(group[0]),
                if group.len() == 1 { "" } else { "s" }
            );
            let values = some_of(group, |arc| self.names.value(arc.other));
            if !with_values || values.iter().take(SHOWN).all(|value| value == NAMELESS) {
                return text;
            }
            format!("{text} ({})", values.join(", "))
        };
        list(&some_of(&groups, count), "and")
    }

    fn may_hint(&self) -> bool {
        self.hints.replace(self.hints.get().saturating_sub(1)) > 0
    }
}

fn did_you_mean(written: &str, meant: &str) -> String {
    format!("; did you mean {meant}?{}", words::likeness(written, meant))
}

fn at_least(count: Cardinality) -> String {
    format!("{} {}", if count.max == Max::Bounded(count.min) { "exactly" } else { "at least" }, count.min)
}

fn at_most(count: Cardinality) -> String {
    match count.max {
        Max::Bounded(max) if max != count.min => format!("at most {max}"),
        _ => at_least(count),
    }
}
