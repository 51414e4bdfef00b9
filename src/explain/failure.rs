//! A fault as callers get it: worded, with its terms and its places.

use std::fmt;

use serde::Serialize;

use super::FailureKind;
use super::causes::Diagnosed;
use super::fault::{Fault, Kind};
use super::wording::Wording;
use crate::graph::{Term, Triple};
use crate::schema::Schema;
use crate::syntax::ast::Predicate;
use crate::syntax::{Cardinality, Max};
use crate::text::Range;
use crate::typing::Nodes;

/// A failure's `path` has at most this many arcs.
pub(super) const PATH_LENGTH: usize = 8;

/// One thing to fix, at the place where it must be fixed. Where a reference fails, this is the cause behind it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Failure {
    /// What sort of thing is wrong.
    #[serde(rename = "code")]
    pub kind: FailureKind,
    /// The [code](FailureKind::code) of `kind`.
    #[serde(skip)]
    pub code: &'static str,
    /// One sentence, with the prefixes of the user's texts.
    pub message: String,
    /// The node whose arcs are at fault: the focus, or one that it refers to.
    pub node: Term,
    /// The predicate at fault, if there is just one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predicate: Option<String>,
    /// The term at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Term>,
    /// The way from the focus node to `node`: up to eight triples of it.
    pub path: Vec<Triple>,
    /// How many triples that way has in all.
    pub depth: u32,
    /// For a choice, what each alternative lacks. Satisfying any one is enough.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "package", tsify(optional))]
    pub alternatives: Vec<Vec<Failure>>,
    /// The constraint that is not met.
    #[cfg_attr(feature = "package", tsify(optional))]
    pub schema_range: Range,
    /// The triple at fault, or the node if something is missing. The graph must have locations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data_range: Option<Range>,
}

/// The message.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Failure {
    /// For one of the faults of `cause`. All that a node with no triples lacks is told at once.
    pub(super) fn of(
        cause: &Diagnosed,
        fault: &Fault,
        schema: &Schema,
        nodes: &Nodes<'_>,
        wording: &Wording<'_>,
    ) -> Self {
        let mut failure = Self::new(fault, schema, nodes, wording);
        if fault.is_of_undescribed(nodes) {
            let is_alike = |other: &&Fault| other.node == fault.node && other.is_of_undescribed(nodes);
            let lacks: Vec<Fault> = cause.faults.iter().filter(is_alike).cloned().collect();
            if lacks.len() > 1 {
                failure.message = wording.undescribed(&lacks);
            }
            failure.message += &wording.meant_node(fault.node);
        }
        failure.message += &wording.remark(fault);
        failure.message.extend(cause.pair.implication.map(|goal| wording.implication(goal)));
        failure
    }

    /// With the path from the node that was diagnosed.
    fn new(fault: &Fault, schema: &Schema, nodes: &Nodes<'_>, wording: &Wording<'_>) -> Self {
        let (graph, arcs) = (nodes.graph, fault.arcs());
        // Of too many arcs, the first that is over the limit is blamed.
        let surplus = match fault.kind {
            Kind::TooMany { count: Cardinality { max: Max::Bounded(max), .. }, .. } => arcs.get(max as usize),
            _ => None,
        };
        let arc = surplus.or(arcs.last());
        let shared = arc.filter(|arc| arcs.iter().all(|other| other.predicate == arc.predicate));
        let predicate = match fault.absent().map(|constraint| &schema.constraint(constraint).predicate) {
            Some(Predicate::Iri(iri)) => Some(iri.clone()),
            _ => shared.map(|arc| graph.term(arc.predicate).lexical().to_owned()),
        };
        let value = match fault.kind {
            Kind::Value { arc: None, .. } => Some(fault.node),
            Kind::Choice { .. } | Kind::Group { .. } => None,
            _ => arc.map(|arc| arc.other),
        };
        let alternative = |faults: &Vec<Fault>| {
            faults.iter().map(|fault| Self::new(fault, schema, nodes, wording)).collect()
        };
        let node = nodes.term(fault.node).to_term();
        let mut failure = Self {
            predicate,
            value: value.map(|value| nodes.term(value).to_term()),
            alternatives: fault.alternatives().iter().map(alternative).collect(),
            data_range: arc
                .and_then(|arc| graph.triple_range(arc.triple(fault.node)))
                .or_else(|| graph.node_range(fault.node)),
            ..Self::plain(fault.failure_kind(), wording.message(fault), node, schema.range(fault.site))
        };
        let path: Vec<Triple> =
            fault.path.iter().take(PATH_LENGTH).map(|&triple| graph.triple(triple)).collect();
        failure.prepend(&path, fault.path.len() as u32);
        failure
    }

    /// A failure of `node` as a whole.
    pub(super) fn plain(kind: FailureKind, message: String, node: Term, schema_range: Range) -> Self {
        Self {
            kind,
            code: kind.code(),
            message,
            node,
            predicate: None,
            value: None,
            path: Vec::new(),
            depth: 0,
            alternatives: Vec::new(),
            schema_range,
            data_range: None,
        }
    }

    /// Puts a way of `depth` arcs, which begins with `path`, before this failure's own.
    pub(super) fn prepend(&mut self, path: &[Triple], depth: u32) {
        self.path.splice(..0, path.iter().cloned());
        self.path.truncate(PATH_LENGTH);
        self.depth += depth;
        self.alternatives.iter_mut().flatten().for_each(|failure| failure.prepend(path, depth));
    }
}
