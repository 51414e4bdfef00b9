//! Tries an edit: validates a copy of the graph, or of the [`Region`] that matters, with the changes made.

use std::cell::RefCell;

use hashbrown::HashSet;

use super::change::Change;
use super::region::Region;
use crate::bag::Budget;
use crate::explain::causes::Causes;
use crate::explain::diagnose::Explainer;
use crate::explain::fault::{FailingPair, Fault};
use crate::graph::{Graph, Term, TermId, TermRef, Triple};
use crate::schema::{ExprId, Goal, Schema};
use crate::typing::{Typer, Validation};

/// A trial costs as much as copying this many triples more than its graph has.
pub(super) const OVERHEAD: usize = 500;

pub(super) struct Trials<'a> {
    pub schema: &'a Schema,
    pub graph: &'a Graph,
    pub expr: ExprId,
    focus: &'a Term,
    /// Of the graph as it is.
    validation: RefCell<Validation<'a>>,
    /// `None` where the graph is small enough to be copied whole.
    region: Option<Region<'a>>,
    /// How many more triples may be copied.
    pub copies: Budget,
    /// For the hard matches of all trials together.
    work: Budget,
}

impl<'a> Trials<'a> {
    /// `focus` fails `expr` in `validation`. A graph of up to `small` triples is copied whole.
    pub fn new(
        mut validation: Validation<'a>,
        focus: &'a Term,
        expr: ExprId,
        work: Budget,
        small: usize,
    ) -> Self {
        let (schema, graph) = (validation.typer.schema, validation.typer.nodes.graph);
        let region = (graph.len() > small).then(|| {
            let root = FailingPair::root(schema, validation.node(focus), expr);
            let causes = Causes::find(&mut Explainer::new(&mut validation.typer), &[root]);
            let mut seeds = HashSet::new();
            for route in causes.routes_from(causes.roots()[0]) {
                seeds.insert(causes.cause(route).pair.node);
                causes.cause(route).faults.iter().for_each(|fault| note_nodes(fault, &mut seeds));
            }
            Region::new(schema, graph, graph.find(focus.as_ref()), seeds)
        });
        Self {
            schema,
            graph,
            expr,
            focus,
            validation: RefCell::new(validation),
            region,
            copies: Budget::new(0),
            work,
        }
    }

    /// How many triples one trial copies.
    pub fn size(&self) -> usize {
        self.region.as_ref().map_or(self.graph, |region| &region.excerpt).len() + OVERHEAD
    }

    /// Whether `changes` reach past the region in which they were found, so that they rest on too little.
    pub fn outgrown_by(&mut self, changes: &[Change]) -> bool {
        self.region.as_mut().is_some_and(|region| region.grow_for(changes))
    }

    pub fn works(&mut self, changes: &[Change]) -> bool {
        self.run(changes, &mut |_, _| ()) == Some(true)
    }

    /// Whether the focus conforms after `changes`, if that can be found out. If it does not, `inspect` is called.
    pub fn run(
        &mut self,
        changes: &[Change],
        inspect: &mut dyn FnMut(&mut Typer<'_>, TermId),
    ) -> Option<bool> {
        self.outgrown_by(changes);
        self.copies.spend(self.size() + 20 * changes.len()).ok()?;
        let start = self.region.as_ref().map_or(self.graph, |region| &region.excerpt);
        let remove: Vec<_> =
            changes.iter().filter_map(|change| start.find_triple(change.remove.as_ref()?)).collect();
        let add: Vec<Triple> = changes.iter().filter_map(|change| change.add.clone()).collect();
        let edited = start.edited(&remove, &add).ok()?;

        let outside = |term: TermRef<'_>, goal: Goal| {
            let region = self.region.as_ref()?;
            let node = self.graph.find(term).filter(|&node| !region.has(node))?;
            Some(self.validation.borrow_mut().typer.holds(node, goal))
        };
        let mut validation = self.validation.borrow().on(&edited);
        validation.typer.settled_elsewhere = Some(&outside);
        let node = validation.node(self.focus);
        std::mem::swap(&mut validation.typer.budget, &mut self.work);
        let conforms = validation.conforms(node, self.expr).ok();
        if conforms == Some(false) {
            inspect(&mut validation.typer, node);
        }
        std::mem::swap(&mut validation.typer.budget, &mut self.work);
        conforms
    }
}

fn note_nodes(fault: &Fault, nodes: &mut HashSet<TermId>) {
    nodes.insert(fault.node);
    fault.alternatives().iter().flatten().for_each(|inner| note_nodes(inner, nodes));
}
