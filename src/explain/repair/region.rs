//! The part of a large graph in which edits are tried, so that a trial costs what the fault touches.
//!
//! A node's verdicts *lean on* the nodes that its arcs lead to through references. Two sets of nodes will do:
//! all that the focus leans on, as nothing else is asked about; or all that lean on an edited node, as every
//! other keeps the verdicts that it has in the whole graph. Both are searched for, and the first found is taken.

use hashbrown::{HashMap, HashSet};

use super::change::Change;
use crate::graph::{Graph, TermId, Triple};
use crate::schema::{Constraint, Schema, TripleKind};
use crate::typing::DirectedArc;

/// What the schema makes of a predicate.
#[derive(Clone, Copy, Default)]
struct Role {
    /// Some constraint looks at the arcs of its object, or of its subject.
    follows_forwards: bool,
    follows_backwards: bool,
    /// Some constraint has it as an inverse arc, so that it is a part of its object's neighbourhood too.
    is_inverse: bool,
}

pub(super) struct Region<'a> {
    schema: &'a Schema,
    whole: &'a Graph,
    focus: Option<TermId>,
    roles: HashMap<TermId, Role>,
    /// The nodes that may be edited, or newly referred to.
    seeds: HashSet<TermId>,
    /// The nodes that have all their arcs in `excerpt`.
    nodes: HashSet<TermId>,
    pub excerpt: Graph,
}

/// A search that is taken one node at a time.
struct Closure {
    found: HashSet<TermId>,
    pending: Vec<TermId>,
    work: usize,
}

impl Closure {
    fn of(starts: impl Iterator<Item = TermId>) -> Self {
        let found: HashSet<TermId> = starts.collect();
        Self { pending: found.iter().copied().collect(), found, work: 0 }
    }
}

impl<'a> Region<'a> {
    pub fn new(schema: &'a Schema, whole: &'a Graph, focus: Option<TermId>, seeds: HashSet<TermId>) -> Self {
        let (roles, nodes, excerpt) = Default::default();
        let mut region = Self { schema, whole, focus, roles, seeds, nodes, excerpt };
        region.find();
        region
    }

    /// Whether the excerpt has all the arcs of `node`, an id of the whole graph.
    pub fn has(&self, node: TermId) -> bool {
        self.nodes.contains(&node)
    }

    /// Makes the region fit to try `changes` in, and tells whether it had to grow for that.
    pub fn grow_for(&mut self, changes: &[Change]) -> bool {
        let mut has_grown = false;
        for change in changes {
            for triple @ Triple { subject, object, .. } in change.triples() {
                let role = self.role_of_iri(&triple.predicate);
                let is_object_touched =
                    role.is_inverse || role.follows_forwards && change.add.as_ref() == Some(triple);
                let touched = [Some(subject), is_object_touched.then_some(object)].into_iter().flatten();
                for node in touched.filter_map(|term| self.whole.find(term.as_ref())) {
                    self.seeds.insert(node);
                    has_grown |= !self.has(node);
                }
            }
        }
        if has_grown {
            self.find();
        }
        has_grown
    }

    fn find(&mut self) {
        let starts = || self.seeds.iter().copied().chain(self.focus);
        let (mut leaned_on, mut leaning) = (Closure::of(starts()), Closure::of(starts()));
        while !leaned_on.pending.is_empty() && !leaning.pending.is_empty() {
            match leaned_on.work <= leaning.work {
                true => self.step(&mut leaned_on, true),
                false => self.step(&mut leaning, false),
            }
        }
        self.nodes = if leaned_on.pending.is_empty() { leaned_on.found } else { leaning.found };

        let mut nodes: Vec<TermId> = self.nodes.iter().copied().collect();
        nodes.sort_unstable();
        let (whole, mut triples) = (self.whole, Vec::new());
        for node in nodes {
            let arcs = DirectedArc::around(whole, node, true);
            triples.extend(
                arcs.filter(|arc| !arc.is_inverse() || self.role(arc.predicate).is_inverse)
                    .map(|arc| arc.triple(node)),
            );
        }
        self.excerpt = whole.excerpt(&triples);
    }

    /// Adds what one more node leans on or, if not `is_forwards`, what leans on it.
    fn step(&mut self, closure: &mut Closure, is_forwards: bool) {
        let (Some(node), whole) = (closure.pending.pop(), self.whole) else { return };
        for (arcs, is_along) in [(whole.outgoing(node), is_forwards), (whole.incoming(node), !is_forwards)] {
            closure.work += 1 + arcs.len();
            for arc in arcs {
                let role = self.role(arc.predicate);
                let is_followed = if is_along { role.follows_forwards } else { role.follows_backwards };
                if is_followed && closure.found.insert(arc.other) {
                    closure.pending.push(arc.other);
                }
            }
        }
    }

    fn role(&mut self, predicate: TermId) -> Role {
        if let Some(&role) = self.roles.get(&predicate) {
            return role;
        }
        let role = self.role_of_iri(self.whole.term(predicate).lexical());
        self.roles.insert(predicate, role);
        role
    }

    fn role_of_iri(&self, iri: &str) -> Role {
        let (schema, mut role) = (self.schema, Role::default());
        for triple in &schema.triples {
            if let TripleKind::Constraint(constraint @ Constraint { inverse, value, .. }) = &triple.kind
                && constraint.covers(iri)
            {
                let is_followed = value.is_some_and(|value| !schema.is_local(schema.goal(value)));
                role.follows_forwards |= is_followed && !inverse;
                role.follows_backwards |= is_followed && *inverse;
                role.is_inverse |= *inverse;
            }
        }
        role
    }
}
