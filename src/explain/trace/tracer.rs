//! What a trace and the figures begin with: a node, the formula of its shape, and the triples to take.

use super::answer::{Ignored, Status};
use super::formula::{Formula, Leaf};
use super::options::TraceOptions;
use super::standing::{Standing, Standings};
use super::tree::Notation;
use crate::bag::Budget;
use crate::explain::describe::Describer;
use crate::graph::{Graph, Term, TermId};
use crate::schema::{ExprId, Schema};
use crate::text::{Error, ErrorKind};
use crate::typing::{DirectedArc, TestedArc, Typer, ValidateOptions, Validation};

/// The work that all the derivatives of a trace may take.
const MAX_WORK: u64 = 3_000_000;
/// Past this many operands, an expression is decided as a whole and shown as its answer.
const MAX_OPERANDS: usize = 1500;

pub(crate) struct Tracer<'a> {
    pub(super) typer: Typer<'a>,
    pub(super) node: TermId,
    /// It has its own pool, whose states the typer's trimming cannot void.
    pub(super) notation: Notation<'a>,
    pub(super) budget: Budget,
    /// How many more operands may be written out.
    pub(super) room: usize,
    pub(super) has_inverse: bool,
}

/// What is to be derived, and by which triples.
pub(crate) struct Course {
    pub(super) expr: ExprId,
    pub(super) start: Formula,
    pub(super) status: Status,
    pub(super) is_vetoed: bool,
    /// In the order written.
    pub(super) arcs: Vec<DirectedArc>,
    /// The places among `arcs` of those to take.
    pub(super) order: Vec<usize>,
    /// How many of `arcs` every shape ignores, and how many of those are left out of `order`.
    pub(super) ignored: usize,
    pub(super) skipped: usize,
    pub(super) max_backtracking: u64,
}

impl Course {
    pub(super) fn is_cut_short_at(&self, steps: usize) -> bool {
        steps + self.skipped < self.arcs.len()
    }
}

impl<'a> Tracer<'a> {
    pub fn start(
        schema: &'a Schema,
        graph: &'a Graph,
        node: &Term,
        shape: &str,
        settings: &TraceOptions,
        options: &'a ValidateOptions<'a>,
    ) -> Result<(Self, Course), Error> {
        let expr = match settings.expression {
            Some(number) => schema.nested_expr(number)?,
            None => schema.target(shape, ErrorKind::Usage)?.expr,
        };
        let focus = schema.focus(graph, node)?;
        let mut validation = Validation::start(schema, graph, options)?;
        let node = validation.node(&focus);
        let status = validation.conforms(node, expr)?.into();
        let is_vetoed = validation.veto().is_some();
        let mut tracer = Self {
            typer: validation.typer,
            node,
            notation: Notation::new(schema, Describer::new(schema, graph)),
            budget: Budget::new(MAX_WORK),
            room: MAX_OPERANDS,
            has_inverse: false,
        };
        let start = match is_vetoed {
            true => Formula::Known(false, "the start actions".to_owned()),
            false => tracer.formula(schema.goal(expr), 0)?,
        };

        let arcs: Vec<DirectedArc> = DirectedArc::around(graph, node, tracer.has_inverse).collect();
        let ignored = tracer.ignored(&start, &arcs)?;
        let is_skipped =
            |why: &Option<Ignored>| settings.skips_unmentioned && *why == Some(Ignored::Unmentioned);
        let mut is_taken = Vec::from_iter(ignored.iter().map(is_skipped));
        let skipped = is_taken.iter().filter(|&&is_skipped| is_skipped).count();
        let order = settings.order.iter().copied().chain(0..arcs.len());
        let order = order
            .filter(|&index| is_taken.get_mut(index).is_some_and(|taken| !std::mem::replace(taken, true)))
            .take(settings.max_steps)
            .collect();
        let ignored = ignored.iter().flatten().count();
        let max_backtracking = settings.max_backtracking;
        Ok((
            tracer,
            Course { expr, start, status, is_vetoed, arcs, order, ignored, skipped, max_backtracking },
        ))
    }

    /// For each arc, why it means nothing to any shape of `formula`, if so.
    fn ignored(&mut self, formula: &Formula, arcs: &[DirectedArc]) -> Result<Vec<Option<Ignored>>, Error> {
        let mut ignored = vec![Some(Ignored::Unmentioned); arcs.len()];
        for Leaf { shape, .. } in formula.leaves() {
            let is_closed = self.typer.schema[shape].closed;
            for (why, tested) in ignored.iter_mut().zip(self.typer.test_arcs(self.node, shape, Some(arcs))?) {
                if !tested.is_ignored(is_closed) {
                    *why = None;
                } else if tested.is_extra && why.is_some() {
                    *why = Some(Ignored::Extra);
                }
            }
        }
        Ok(ignored)
    }

    pub(super) fn standings(&mut self, formula: &Formula, arc: DirectedArc) -> Result<Standings, Error> {
        let mut standings = Vec::new();
        for Leaf { shape, .. } in formula.leaves() {
            let tested = self.typer.test_arcs(self.node, shape, Some(&[arc]))?.remove(0);
            let is_ignored = tested.is_ignored(self.typer.schema[shape].closed);
            let TestedArc { candidates, atoms, is_extra, .. } = tested;
            standings.push(Standing { shape, candidates, atoms, is_extra, is_ignored });
        }
        Ok(Standings(standings))
    }

    /// The derivative, simplified. `None` if it is too large to work out.
    pub(super) fn advance(&mut self, formula: &Formula, standings: &Standings) -> Option<Formula> {
        formula.derive(&mut self.notation.pool, &mut self.budget, standings).ok().map(Formula::simplified)
    }

    /// The arc's predicate, with `^` if it comes in.
    pub(super) fn predicate_name(&self, arc: DirectedArc) -> String {
        let name = self.notation.names.iri(self.typer.nodes.term(arc.predicate).lexical());
        if arc.is_inverse() { format!("^{name}") } else { name }
    }

    pub(super) fn arc_name(&self, arc: DirectedArc) -> String {
        format!("{} {}", self.predicate_name(arc), self.notation.names.value(arc.other))
    }
}
