//! All the words of an explanation. This file says what is wrong with a node,
//! `absence` what it lacks, `needs` what would mend it, and `values` what a term should be.

mod absence;
mod needs;
mod values;

use super::comment::comment;
use super::describe::{Describer, SHOWN, some_of};
use super::fault::{Fault, Kind, Lead};
use super::naming::NAMELESS;
use crate::graph::TermId;
use crate::schema::{ExprKind, Goal, Schema, TripleId};
use crate::syntax::{Cardinality, Max};
use crate::text::words::{self, list};
use crate::typing::{DirectedArc, Labelling, Labels, Nodes, Orientation};

/// Looking for near misses is slow, so a report has only so many steps for it. A look costs [`HINT_COST`], and
/// two more for each name that it compares.
const HINT_STEPS: usize = 60_000;
const HINT_COST: usize = 25;

/// A reason names this many predicates of the way to its cause.
pub(super) const NAMED_PREDICATES: usize = 3;

/// What a result's one sentence says besides its first failure.
#[derive(PartialEq, Eq)]
pub(super) struct Reason {
    /// The first predicates on the way to that failure.
    pub predicates: [Option<TermId>; NAMED_PREDICATES],
    /// Whether the way goes on after them.
    pub goes_on: bool,
    /// How many other failures there are, if all of them were found.
    pub others: Option<usize>,
}

pub(super) struct Wording<'a> {
    schema: &'a Schema,
    nodes: &'a Nodes<'a>,
    labelling: &'a Labelling,
    pub names: Describer<'a>,
    hint_steps: std::cell::Cell<usize>,
}

impl<'a> Wording<'a> {
    pub fn new(schema: &'a Schema, nodes: &'a Nodes<'a>, labelling: &'a Labelling) -> Self {
        let names = Describer::labelled(schema, nodes.graph, labelling);
        Self { schema, nodes, labelling, names, hint_steps: HINT_STEPS.into() }
    }

    pub fn message(&self, fault: &Fault) -> String {
        let (node, shape) = (self.node(fault.node), self.names.place(fault.by));
        match &fault.kind {
            Kind::Missing { .. } => self.missing(fault, &node, &shape),
            Kind::TooMany { count, value, arcs, fitting } => {
                let limit = if count.max == Max::Bounded(0) { "none".to_owned() } else { at_most(*count) };
                format!(
                    "{node} has {}, but {shape} allows {limit}{}{}",
                    self.tally(fault.node, arcs, true),
                    self.that_is(*value),
                    fitting.map_or(String::new(), |fitting| self.to_keep(arcs, fitting, *count))
                )
            }
            Kind::Excluded { arcs } => format!(
                "{node} has {}, which this alternative of {shape} does not allow",
                self.tally(fault.node, arcs, true)
            ),
            Kind::Value { arc: Some(arc), expected } if self.are_shapes(expected) => {
                let shapes = some_of(expected, |&goal| self.names.goal(goal));
                let (none, nor) = if shapes.len() == 2 { ("neither", "nor") } else { ("none of", "and") };
                format!(
                    "{node} has {}, which fits {none} {}, so {shape} has no place for it",
                    self.arc(*arc),
                    list(&shapes, nor)
                )
            }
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
                // A prefixed name may end in a colon of its own.
                let colon = if shape.ends_with(':') { " –" } else { ":" };
                format!("{node} fits no alternative of {shape}{colon} {}", self.ways(fault, fault.node))
            }
            Kind::Choice { clash, branches, .. } if !branches.is_empty() => format!(
                "{node} has {}, which fits no constraint of {shape}: {}",
                self.arc(clash[0]),
                self.ways(fault, clash[0].other)
            ),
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
                let has = if arcs.is_empty() {
                    "no arcs for it".to_owned()
                } else {
                    self.tally(fault.node, arcs, false)
                };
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

    /// With labels on, what the schema's author wrote about the constraint. It names what the data cannot, such
    /// as a property that is missing.
    pub fn remark(&self, fault: &Fault) -> String {
        let (&ExprKind::Shape(shape), false) =
            (&self.schema[fault.by].kind, self.labelling.labels == Labels::None)
        else {
            return String::new();
        };
        let mut constraints = self.schema.plan(shape).slots.iter().map(|slot| slot.constraint);
        let constraint = constraints.find(|&constraint| self.schema[constraint].site == fault.site);
        let comment = constraint.and_then(|constraint| comment(self.schema, constraint, self.labelling));
        comment.map_or(String::new(), |comment| format!(" (the schema says: {})", words::clip(&comment, 100)))
    }

    pub fn start_action(&self, extension: &str) -> String {
        format!("a start action of {} failed", self.names.iri(extension))
    }

    /// Why `node` loses a shape in a round of the fixed point: `lead` goes to a pair that has fallen before.
    pub fn leant_on(&self, node: TermId, Lead { via, to }: Lead) -> String {
        let (name, shape) = (self.node(node), self.names.goal(to.goal));
        let Some([subject, predicate, _]) = via else {
            return format!("{name} needs {shape} for this, and has lost that");
        };
        let orientation = if subject == node { Orientation::Out } else { Orientation::In };
        let arc = self.arc(DirectedArc { predicate, other: to.node, orientation });
        format!("{name} has {arc}, which has lost {shape}")
    }

    /// One sentence for a result: its first failure, the way there, and how many others it has.
    pub fn reason(&self, message: &str, reason: &Reason) -> String {
        let mut steps: Vec<String> =
            reason.predicates.iter().flatten().map(|&predicate| self.names.value(predicate)).collect();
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

    /// Which of too many `arcs` to keep, when only the first so many are `fitting`.
    fn to_keep(&self, arcs: &[DirectedArc], fitting: usize, count: Cardinality) -> String {
        let name = |arc: &DirectedArc| match self.names.value(arc.other) {
            value if value == NAMELESS => self.node(arc.other),
            value => value,
        };
        match &arcs[..fitting] {
            _ if count.max == Max::Bounded(0) => String::new(),
            [] => format!("; none fits, and {} comes nearest", name(&arcs[0])),
            [only] => format!("; keep {}, the only one that fits", name(only)),
            several => format!("; only {} fit", list(&some_of(several, name), "and")),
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

    /// `2 foaf:age values (50, 65)`, for each predicate of `arcs`. If `node` has others too, that is said.
    fn tally(&self, node: TermId, arcs: &[DirectedArc], with_values: bool) -> String {
        let mut arcs = arcs.to_vec();
        arcs.sort_by_cached_key(|arc| arc.predicate.index());
        arcs.sort_by_cached_key(|arc| usize::from(arc.is_inverse()));
        let groups: Vec<&[DirectedArc]> =
            arcs.chunk_by(|a, b| (a.is_inverse(), a.predicate) == (b.is_inverse(), b.predicate)).collect();
        let count = |group: &&[DirectedArc]| {
            let noun = if group[0].is_inverse() { "arc" } else { "value" };
            let (graph, predicate) = (self.nodes.graph, group[0].predicate);
            let all = if group[0].is_inverse() { graph.incoming(node) } else { graph.outgoing(node) };
            let total = all.iter().filter(|arc| arc.predicate == predicate).count();
            let mut text =
                format!("{total} {} {noun}{}", self.predicate(group[0]), if total == 1 { "" } else { "s" });
            if group.len() < total {
                text += &format!(
                    ", of which {} count{} here",
                    group.len(),
                    if group.len() == 1 { "s" } else { "" }
                );
            }
            let values = some_of(group, |arc| self.names.value(arc.other));
            if !with_values || values.iter().take(SHOWN).all(|value| value == NAMELESS) {
                return text;
            }
            format!("{text} ({})", values.join(", "))
        };
        list(&some_of(&groups, count), "and")
    }

    /// Whether there are steps left to compare so many `names`, which are then spent.
    fn may_hint(&self, names: usize) -> bool {
        let left = self.hint_steps.get().checked_sub(HINT_COST + 2 * names);
        left.map(|left| self.hint_steps.set(left)).is_some()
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
