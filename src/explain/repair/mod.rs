//! Small edits after which a node conforms.
//!
//! Each of a few strategies mends the faults that it sees, validates again, and goes on until none is
//! left. Every change that is not needed is then dropped. What is offered has been validated as it stands.

mod invent;
mod mend;

use hashbrown::HashMap;
use serde::Serialize;

use self::mend::{Mender, Strategy, Tactic};
use super::causes::Causes;
use super::describe::Describer;
use super::diagnose::Explainer;
use super::fault::Vertex;
use crate::bag::Budget;
use crate::graph::{Graph, Term, TermId, Triple};
use crate::schema::{ExprId, Schema};
use crate::sorting::Sort as _;
use crate::text::{Error, words};
use crate::typing::{Nodes, Typer, ValidateOptions};

const MAX_REPAIRS: usize = 5;
const MAX_ROUNDS: usize = 24;
/// More changes than this are no small edit.
const MAX_CHANGES: usize = 300;
const VARIANTS: usize = 4;
/// Trying an edit copies the graph. This many triples may be copied in all, or else [`MIN_TRIALS`] graphs.
const MAX_COPIED: u64 = 3_000_000;
const MIN_TRIALS: u64 = 24;

#[derive(Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Repair {
    pub description: String,
    pub remove: Vec<Triple>,
    pub add: Vec<Triple>,
}

impl Repair {
    fn is_like(&self, other: &Self) -> bool {
        let same =
            |a: &[Triple], b: &[Triple]| a.len() == b.len() && a.iter().all(|triple| b.contains(triple));
        same(&self.remove, &other.remove) && same(&self.add, &other.add)
    }
}

/// A removal, an addition, or both where the one only corrects the other.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Change {
    remove: Option<Triple>,
    add: Option<Triple>,
}

impl Schema {
    /// Fewest changes first. A node that conforms, or that no edit was found for, has none.
    pub(crate) fn repairs(
        &self,
        graph: &Graph,
        focus: &Term,
        expr: ExprId,
        options: &ValidateOptions<'_>,
    ) -> Result<Vec<Repair>, Error> {
        let cost = graph.len() + 500;
        let copies = Budget::new(MAX_COPIED.max(MIN_TRIALS * cost as u64));
        let work = Budget::new(options.work(graph) / 10);
        let mut search = Search { schema: self, graph, focus, expr, options, copies, work, cost };
        let mut nodes = Nodes::new(graph);
        let node = nodes.id(focus);
        let mut typer = Typer::new(self, &nodes, options);
        if typer.failing_action(&self.start_actions, None, None)?.is_some() || typer.satisfies(node, expr)? {
            return Ok(Vec::new());
        }
        drop(typer);

        let (mut tried, mut repairs) = (Vec::new(), Vec::new());
        let tactics = [Tactic::Correct, Tactic::Remove, Tactic::CutLast, Tactic::CutFirst];
        for strategy in (0..VARIANTS).flat_map(|variant| tactics.map(|tactic| Strategy { tactic, variant })) {
            if let Some(changes) = search.follow(strategy).filter(|changes| !tried.contains(changes)) {
                let repair = describe(self, graph, &search.minimal(changes.clone()));
                if !repairs.iter().any(|other| repair.is_like(other)) {
                    repairs.push(repair);
                }
                tried.push(changes);
            }
        }
        repairs.order_by_key(|repair| repair.remove.len() + repair.add.len());
        repairs.truncate(MAX_REPAIRS);
        Ok(repairs)
    }
}

struct Search<'a> {
    schema: &'a Schema,
    graph: &'a Graph,
    focus: &'a Term,
    expr: ExprId,
    options: &'a ValidateOptions<'a>,
    copies: Budget,
    /// For the hard matches of all trials together.
    work: Budget,
    cost: usize,
}

impl Search<'_> {
    /// The changes that `strategy` arrives at, if they make the focus conform.
    fn follow(&mut self, strategy: Strategy) -> Option<Vec<Change>> {
        let (schema, mut changes, mut invented) = (self.schema, Vec::new(), HashMap::new());
        for _ in 0..MAX_ROUNDS {
            let before = changes.clone();
            let conforms = self.trial(&before, &mut |typer, node, expr| {
                let root = Vertex { node, goal: schema.goal(expr), implication: None };
                let causes = Causes::find(&mut Explainer::new(typer), &[root]);
                Mender { typer, strategy, changes: &mut changes, invented: &mut invented, path: Vec::new() }
                    .mend_all(&causes);
            })?;
            if conforms || changes == before || changes.len() > MAX_CHANGES {
                return conforms.then_some(changes);
            }
        }
        None
    }

    fn minimal(&mut self, mut changes: Vec<Change>) -> Vec<Change> {
        // Last first, as what an invented node has is not needed once the arc to it is gone.
        loop {
            let count = changes.len();
            for index in (0..count).rev() {
                let change = changes.remove(index);
                if changes.is_empty() || self.trial(&changes, &mut |_, _, _| ()) != Some(true) {
                    changes.insert(index, change);
                }
            }
            if changes.len() == count {
                return changes;
            }
        }
    }

    /// Whether the focus conforms after `changes`, if that can be found out. If it does not, `inspect` is called.
    fn trial(
        &mut self,
        changes: &[Change],
        inspect: &mut dyn FnMut(&mut Typer<'_>, TermId, ExprId),
    ) -> Option<bool> {
        self.copies.spend(self.cost + 20 * changes.len()).ok()?;
        let ids = |triple: &Triple| {
            let [subject, object] =
                [&triple.subject, &triple.object].map(|term| self.graph.find(term.as_ref()));
            Some([subject?, self.graph.find(crate::graph::TermRef::Iri(&triple.predicate))?, object?])
        };
        let remove: Vec<[TermId; 3]> =
            changes.iter().filter_map(|change| ids(change.remove.as_ref()?)).collect();
        let add: Vec<Triple> = changes.iter().filter_map(|change| change.add.clone()).collect();
        let graph = self.graph.edited(&remove, &add).ok()?;
        let mut nodes = Nodes::new(&graph);
        let node = nodes.id(self.focus);
        let mut typer = Typer::new(self.schema, &nodes, self.options);
        std::mem::swap(&mut typer.budget, &mut self.work);
        let conforms = typer.satisfies(node, self.expr).ok();
        if conforms == Some(false) {
            inspect(&mut typer, node, self.expr);
        }
        std::mem::swap(&mut typer.budget, &mut self.work);
        conforms
    }
}

fn describe(schema: &Schema, graph: &Graph, changes: &[Change]) -> Repair {
    let names = Describer::new(schema, graph);
    let node = |term: &Term| {
        graph
            .find(term.as_ref())
            .map_or_else(|| names.term(term.as_ref()), |id| names.node(id, term.as_ref()))
    };
    let value = |term: &Term| {
        graph.find(term.as_ref()).map_or_else(|| names.term(term.as_ref()), |id| names.value(id))
    };
    let arc = |triple: &Triple| format!("{} {}", names.iri(&triple.predicate), value(&triple.object));
    let phrase = |change: &Change| match (&change.remove, &change.add) {
        (Some(old), Some(new)) if old.subject == new.subject => {
            format!("change {} to {} on {}", arc(old), arc(new), node(&old.subject))
        }
        (Some(old), Some(new)) => {
            format!("move {} from {} to {}", arc(old), node(&old.subject), node(&new.subject))
        }
        (Some(old), None) => format!("remove {} from {}", arc(old), node(&old.subject)),
        (None, new) => {
            new.as_ref().map_or(String::new(), |new| format!("add {} to {}", arc(new), node(&new.subject)))
        }
    };
    Repair {
        description: words::list(&super::describe::some_of(changes, phrase), "and"),
        remove: changes.iter().filter_map(|change| change.remove.clone()).collect(),
        add: changes.iter().filter_map(|change| change.add.clone()).collect(),
    }
}
