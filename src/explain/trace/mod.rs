//! A derivation, step by step, for people to follow.
//!
//! Validation splits a shape into parts and takes shortcuts. A trace takes none: it derives the whole
//! expression by one triple after another, in the order written. `formula` extends derivatives to AND,
//! OR and NOT, `tree` writes expressions in the paper's notation, and `rules` names what was applied.

mod formula;
mod rules;
mod tree;

use serde::Serialize;

use self::formula::{Formula, Leaf};
use self::tree::{Notation, Tree};
use super::describe::Describer;
use crate::bag::{Atom, Budget, backtrack};
use crate::graph::{Graph, Term, TermId, Triple};
use crate::schema::{ExprId, ExprKind, Schema};
use crate::text::{Error, Range};
use crate::typing::{DirectedArc, Nodes, Typer, ValidateOptions};

/// The work that all the derivatives of a trace may take.
const MAX_WORK: u64 = 3_000_000;
/// A step lists at most this many constraints.
const MAX_TESTS: usize = 24;

#[derive(Debug)]
pub(crate) struct TraceOptions {
    pub max_steps: usize,
    pub max_backtracking: u64,
    /// The triples to take first, by their places in the order written.
    pub order: Vec<usize>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Trace {
    start: String,
    start_tree: Tree,
    start_nullable: bool,
    steps: Vec<Step>,
    /// How many steps there are in all.
    length: usize,
    truncated: bool,
    status: &'static str,
    backtracking: Backtracking,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Step {
    triple: Triple,
    /// The triple's place in the order written.
    index: usize,
    derivative: String,
    nullable: bool,
    /// The expression before the step and after it, each with what differs marked.
    before: Tree,
    tree: Tree,
    unsimplified: String,
    unsimplified_tree: Tree,
    rules: Vec<&'static str>,
    simplifications: Vec<&'static str>,
    constraints: Vec<Test>,
    /// `unmentioned` or `extra`, if the triple leaves the expression as it is for that reason.
    #[serde(skip_serializing_if = "Option::is_none")]
    ignored: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data_range: Option<Range>,
}

/// A constraint with the triple's predicate, and whether the triple met it.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Test {
    text: String,
    satisfied: bool,
    schema_range: Range,
    #[serde(skip_serializing_if = "Option::is_none")]
    reference: Option<Reference>,
}

/// What the triple's other end had to satisfy, which can be traced in its turn.
#[derive(Debug, Serialize)]
struct Reference {
    node: Term,
    /// The label referred to, or else that of the declaration which the expression is written in.
    shape: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    expression: Option<u32>,
    text: String,
}

#[derive(Debug, Serialize)]
struct Backtracking {
    steps: u64,
    /// Left out if the cap was reached first.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'static str>,
}

fn status(conformant: bool) -> &'static str {
    if conformant { "conformant" } else { "nonconformant" }
}

impl Schema {
    pub(crate) fn trace(
        &self,
        graph: &Graph,
        node: &Term,
        expr: ExprId,
        settings: &TraceOptions,
        options: &ValidateOptions<'_>,
    ) -> Result<Trace, Error> {
        let mut nodes = Nodes::new(graph);
        let node = nodes.id(node);
        let mut typer = Typer::new(self, &nodes, options);
        let mut tracer = Tracer {
            typer: &mut typer,
            node,
            notation: Notation::new(self, Describer::new(self, graph)),
            budget: Budget::new(MAX_WORK),
            room: formula::MAX_OPERANDS,
            has_inverse: false,
        };
        tracer.run(expr, settings)
    }
}

struct Tracer<'t, 'a> {
    typer: &'t mut Typer<'a>,
    node: TermId,
    /// It has its own pool, whose states the typer's trimming cannot void.
    notation: Notation<'a>,
    budget: Budget,
    /// How many more operands may be written out.
    room: usize,
    has_inverse: bool,
}

impl Tracer<'_, '_> {
    fn run(&mut self, expr: ExprId, settings: &TraceOptions) -> Result<Trace, Error> {
        let (schema, graph) = (self.typer.schema, self.typer.nodes.graph);
        let is_vetoed = self.typer.failing_action(&schema.start_actions, None, None)?.is_some();
        let conformant = !is_vetoed && self.typer.satisfies(self.node, expr)?;
        let start = if is_vetoed {
            Formula::Known(false, "the start actions".to_owned())
        } else {
            self.formula(schema.goal(expr), 0)?
        };

        let arcs: Vec<DirectedArc> = DirectedArc::around(graph, self.node, self.has_inverse).collect();
        let mut is_taken = vec![false; arcs.len()];
        let order = settings.order.iter().copied().chain(0..arcs.len());
        let order = order
            .filter(|&index| is_taken.get_mut(index).is_some_and(|taken| !std::mem::replace(taken, true)));

        let (mut steps, mut current) = (Vec::new(), start.clone());
        for index in order.take(settings.max_steps) {
            let Some(step) = self.step(&start, &mut current, index, arcs[index])? else { break };
            steps.push(step);
        }
        let start_tree = self.notation.formula(&start, None);
        let mut spent = 0;
        let verdict = self.backtrack(&start, settings.max_backtracking, &mut spent)?;
        Ok(Trace {
            start: start_tree.text(),
            start_tree,
            start_nullable: start.nullable(&self.notation.pool),
            length: arcs.len(),
            truncated: steps.len() < arcs.len(),
            steps,
            status: status(conformant),
            backtracking: Backtracking { steps: spent, status: verdict.map(status) },
        })
    }

    /// `None` if the derivative is too large to work out.
    fn step(
        &mut self,
        start: &Formula,
        current: &mut Formula,
        index: usize,
        arc: DirectedArc,
    ) -> Result<Option<Step>, Error> {
        let (schema, graph, triple) = (self.typer.schema, self.typer.nodes.graph, arc.triple(self.node));
        let live = current.leaves();
        let leaves = if live.is_empty() { start.leaves() } else { live };
        let mut neighbourhood = Vec::new();
        for leaf in &leaves {
            neighbourhood
                .push((leaf.shape, self.typer.test_arcs(self.node, leaf.shape, Some(&[arc]))?.remove(0)));
        }
        let tested_by = |leaf: &Leaf| {
            neighbourhood.iter().find(|(shape, _)| *shape == leaf.shape).map(|(_, tested)| tested)
        };
        let effect =
            |leaf: &Leaf| tested_by(leaf).filter(|tested| !tested.is_ignored(schema[leaf.shape].closed));

        let Ok(derived) = current.derive(&mut self.notation.pool, &mut self.budget, &effect) else {
            return Ok(None);
        };
        let next = derived.simplified();
        let mut applied = rules::Applied::default();
        let unsimplified_tree = self.notation.unsimplified(current, &effect, &mut applied);
        let tree = self.notation.formula(&next, Some(current));
        if self.budget.spend(20 * tree.size()).is_err() {
            return Ok(None);
        }

        let ignored = leaves.iter().all(|leaf| effect(leaf).is_none()).then(|| {
            if neighbourhood.iter().any(|(_, tested)| tested.is_extra) { "extra" } else { "unmentioned" }
        });
        let mut tests: Vec<_> = neighbourhood
            .iter()
            .flat_map(|(shape, tested)| {
                tested.candidates.iter().map(|atom| {
                    (!tested.atoms.contains(atom), schema.plan(*shape).slots[*atom as usize].constraint)
                })
            })
            .collect();
        tests.sort_unstable();
        tests.dedup();
        let constraints = tests.iter().take(MAX_TESTS).map(|&(fails, id)| Test {
            text: self.notation.arc(id),
            satisfied: !fails,
            schema_range: schema.range(schema[id].site),
            reference: schema.constraint(id).value.and_then(|value| self.reference(arc.other, value)),
        });
        let step = Step {
            triple: graph.triple(triple),
            index,
            derivative: tree.text(),
            nullable: next.nullable(&self.notation.pool),
            before: self.notation.formula(current, Some(&next)),
            unsimplified: unsimplified_tree.text(),
            simplifications: rules::simplifications(&unsimplified_tree, &tree),
            rules: applied.0,
            tree,
            unsimplified_tree,
            constraints: constraints.collect(),
            ignored,
            data_range: graph.triple_range(triple),
        };
        *current = next;
        Ok(Some(step))
    }

    fn reference(&self, node: TermId, value: ExprId) -> Option<Reference> {
        let schema = self.typer.schema;
        let (decl, expression) = match schema[value].kind {
            _ if schema.is_local(schema.goal(value)) => return None,
            ExprKind::Ref(decl) => (Some(decl), None),
            _ => (schema[value].owner, Some(value.0)),
        };
        let shape = decl.map_or(crate::schema::START, |decl| &schema[decl].label).to_owned();
        Some(Reference {
            node: self.typer.nodes.term(node).to_term(),
            shape,
            expression,
            text: self.notation.names.expr(value),
        })
    }

    /// Puts the same question to the paper's inference rules. `None` if they take more than `cap` steps.
    fn backtrack(&mut self, formula: &Formula, cap: u64, spent: &mut u64) -> Result<Option<bool>, Error> {
        let (members, decisive) = match formula {
            Formula::Known(holds, _) => return Ok(Some(*holds)),
            Formula::Not(operand) => return Ok(self.backtrack(operand, cap, spent)?.map(|holds| !holds)),
            Formula::And(members) => (members, false),
            Formula::Or(members) => (members, true),
            Formula::Leaf(leaf) => {
                let (schema, neighbourhood) =
                    (self.typer.schema, self.typer.test_arcs(self.node, leaf.shape, None)?);
                let counted =
                    neighbourhood.iter().filter(|tested| !tested.is_ignored(schema[leaf.shape].closed));
                let bag: Vec<&[Atom]> = counted.map(|tested| &tested.atoms[..]).collect();
                let (verdict, steps) =
                    backtrack::accepts(&schema.plan(leaf.shape).rule(), &bag, cap - *spent);
                *spent += steps;
                return Ok(verdict.ok());
            }
        };
        for member in members {
            match self.backtrack(member, cap, spent)? {
                Some(holds) if holds != decisive => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Some(!decisive))
    }
}
