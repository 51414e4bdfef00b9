//! A fault as callers get it: worded, with its terms and its places.

use serde::Serialize;

use super::fault::{Fault, Kind};
use super::wording::Wording;
use crate::graph::{Term, Triple};
use crate::schema::{Schema, Site};
use crate::syntax::Max;
use crate::syntax::ast::Predicate;
use crate::text::Range;
use crate::typing::Nodes;

/// A failure's `path` has at most this many arcs.
pub(super) const PATH_LENGTH: usize = 8;

/// One thing to fix, at the place where it must be fixed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Failure {
    /// `missing`, `too-many`, `value`, `closed`, `choice`, `group`, `negation`, `abstract` or `action`.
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
    /// The first arcs on the way from the focus to `node`.
    pub path: Vec<Triple>,
    /// How many arcs that way has in all.
    pub depth: u32,
    /// For a choice, what each alternative lacks. Satisfying any one is enough.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Vec<Failure>>,
    /// The constraint that is not met.
    pub schema_range: Range,
    /// The triple at fault, or the node if something is missing. The graph must have locations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data_range: Option<Range>,
}

impl Failure {
    /// With the path from the node that was diagnosed.
    pub(super) fn new(fault: &Fault, schema: &Schema, nodes: &Nodes<'_>, wording: &Wording<'_>) -> Self {
        let (graph, arcs) = (nodes.graph, fault.arcs());
        let arc = match &fault.kind {
            Kind::TooMany { count, .. } => {
                if let Max::Bounded(max) = count.max {
                    arcs.get(max as usize)
                } else {
                    None
                }
            }
            _ => None,
        };
        let arc = arc.or(arcs.last());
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
        let mut failure = Self {
            code: fault.code(),
            predicate,
            value: value.map(|value| nodes.term(value).to_term()),
            alternatives: fault.alternatives().iter().map(alternative).collect(),
            data_range: arc
                .and_then(|arc| graph.triple_range(arc.triple(fault.node)))
                .or_else(|| graph.node_range(fault.node)),
            ..Self::plain(wording.message(fault), nodes.term(fault.node).to_term(), schema, fault.site)
        };
        let path: Vec<Triple> =
            fault.path.iter().take(PATH_LENGTH).map(|&triple| graph.triple(triple)).collect();
        failure.prepend(&path, fault.path.len() as u32);
        failure
    }

    /// The failure of a semantic action that belongs to no triple.
    pub(super) fn plain(message: String, node: Term, schema: &Schema, site: Site) -> Self {
        let (path, alternatives, schema_range) = (Vec::new(), Vec::new(), schema.range(site));
        Self {
            code: "action",
            message,
            node,
            predicate: None,
            value: None,
            path,
            depth: 0,
            alternatives,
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
