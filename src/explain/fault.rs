//! What is wrong, as data. `wording` says it, and `repair` mends it.

use crate::graph::TermId;
use crate::schema::{ExprId, Goal, Schema, Site, TripleId};
use crate::syntax::Cardinality;
use crate::syntax::ast::Predicate;
use crate::typing::Link;

/// One thing to fix at `node`.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub node: TermId,
    /// The expression that asks for it.
    pub by: ExprId,
    pub site: Site,
    pub kind: Kind,
    /// The arcs that lead to `node` from the node that was diagnosed.
    pub path: Vec<[TermId; 3]>,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// `found` are the links that satisfy the constraint, of which it could take `taken`. `beside` is
    /// a link that made an optional group's members required.
    Missing {
        constraint: TripleId,
        count: Cardinality,
        found: Vec<Link>,
        taken: u64,
        beside: Option<Link>,
    },
    /// `value` is what the links were counted for, if others with their predicate may count for something else.
    TooMany {
        count: Cardinality,
        value: Option<Goal>,
        links: Vec<Link>,
    },
    /// Within an alternative: links that only other alternatives take.
    Excluded {
        links: Vec<Link>,
    },
    /// The link's other end, or with no link the node itself, should satisfy one of `expected`.
    Value {
        link: Option<Link>,
        expected: Vec<Goal>,
    },
    /// `near` is a constraint whose predicate the link's resembles.
    Closed {
        link: Link,
        near: Option<TripleId>,
    },
    /// `clash` has a link of each alternative that the node has begun, if it has begun several.
    Choice {
        clash: Vec<Link>,
        alternatives: Vec<Vec<Fault>>,
    },
    /// Links that make no allowed number of repetitions, and what one such number would take.
    Group {
        group: TripleId,
        links: Vec<Link>,
        remedy: Vec<Fault>,
    },
    Negation {
        link: Option<Link>,
        forbidden: ExprId,
    },
    /// The node is none of the shapes in the family `by`.
    Abstract {
        alternatives: Vec<Vec<Fault>>,
    },
    Action {
        link: Option<Link>,
        extension: String,
    },
    /// Finding the cause would take more work than is allowed.
    Unexplained,
}

/// A node and a goal that it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Vertex {
    pub node: TermId,
    pub goal: Goal,
    /// The `NOT A OR B` whose `B` the goal is a part of.
    pub implication: Option<Goal>,
    /// If the goal is negated, the expression that has the NOT.
    pub forbidder: Option<ExprId>,
}

impl Vertex {
    /// The pair for a question about `expr`.
    pub fn root(schema: &Schema, node: TermId, expr: ExprId) -> Self {
        let goal = schema.goal(expr);
        Self { node, goal, implication: None, forbidder: goal.is_negated().then_some(expr) }
    }
}

/// A failure elsewhere that this one follows from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
    /// `None` if it is of the same node.
    pub via: Option<[TermId; 3]>,
    pub to: Vertex,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Diagnosis {
    pub faults: Vec<Fault>,
    pub leads: Vec<Lead>,
}

/// Faults with equal keys are of one kind and at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key<'a> {
    code: &'static str,
    node: TermId,
    link: Option<Link>,
    absent: Option<(&'a Predicate, bool)>,
    /// Tells apart the faults that have neither a link nor a predicate.
    written_at: Option<(u32, u32)>,
}

impl Fault {
    pub fn new(node: TermId, by: ExprId, site: Site, kind: Kind) -> Self {
        Self { node, by, site, kind, path: Vec::new() }
    }

    pub fn code(&self) -> &'static str {
        match self.kind {
            Kind::Missing { .. } => "missing",
            Kind::TooMany { .. } | Kind::Excluded { .. } => "too-many",
            Kind::Value { .. } => "value",
            Kind::Closed { .. } => "closed",
            Kind::Choice { .. } => "choice",
            Kind::Group { .. } | Kind::Unexplained => "group",
            Kind::Negation { .. } => "negation",
            Kind::Abstract { .. } => "abstract",
            Kind::Action { .. } => "action",
        }
    }

    /// The links at fault.
    pub fn links(&self) -> &[Link] {
        match &self.kind {
            Kind::TooMany { links, .. } | Kind::Excluded { links } | Kind::Group { links, .. } => links,
            Kind::Choice { clash, .. } => clash,
            Kind::Value { link, .. } | Kind::Negation { link, .. } | Kind::Action { link, .. } => {
                link.as_slice()
            }
            Kind::Closed { link, .. } => std::slice::from_ref(link),
            Kind::Missing { .. } | Kind::Abstract { .. } | Kind::Unexplained => &[],
        }
    }

    pub fn alternatives(&self) -> &[Vec<Fault>] {
        match &self.kind {
            Kind::Choice { alternatives, .. } | Kind::Abstract { alternatives } => alternatives,
            _ => &[],
        }
    }

    /// The constraint whose arcs are missing.
    pub fn absent(&self) -> Option<TripleId> {
        if let Kind::Missing { constraint, .. } = self.kind { Some(constraint) } else { None }
    }

    pub fn key<'a>(&self, schema: &'a Schema) -> Key<'a> {
        let absent =
            self.absent().map(|id| (&schema.constraint(id).predicate, schema.constraint(id).inverse));
        let link = self.links().first().copied();
        let is_placed = link.is_some() || absent.is_some() || matches!(self.kind, Kind::Value { .. });
        let site = match self.kind {
            Kind::Negation { forbidden, .. } => schema[forbidden].site,
            _ => self.site,
        };
        let written_at = (!is_placed).then_some((site.source, site.span.start));
        Key { code: self.code(), node: self.node, link, absent, written_at }
    }
}
