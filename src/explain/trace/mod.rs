//! A derivation, step by step, for people to follow.
//!
//! Validation splits a shape into parts and takes shortcuts. A trace takes none: it derives the whole
//! expression by one triple after another, in the order written. `formula` extends derivatives to AND,
//! OR and NOT, `tree` writes expressions in the paper's notation, and `rules` names what was applied.
//!
//! The figures for teaching come of the same walk: the `derivation` law by law, the `automaton` that the
//! derivatives make, and the backtracking matcher's `splits`. `written` gives all three their expressions.

mod answer;
mod automaton;
mod derivation;
mod formula;
mod options;
mod origin;
mod rules;
mod splits;
mod standing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tracer;
mod tree;
mod unfold;
mod written;

pub use self::answer::{Backtracking, Ignored, Status, Trace, TraceReference, TraceStep, TracedConstraint};
pub(crate) use self::automaton::Automaton;
use self::formula::{Formula, Leaf};
pub use self::options::TraceOptions;
pub(crate) use self::splits::Splits;
use self::standing::{Standing, Standings};
pub(crate) use self::tracer::{Course, Tracer};
use self::tree::Occurrence;
pub use self::tree::{ExpressionKind, ExpressionTree};
use crate::graph::{Graph, Term, TermId};
use crate::schema::{ExprId, ExprKind, START, Schema};
use crate::text::Error;
use crate::typing::{DirectedArc, ValidateOptions};

/// A step lists at most this many constraints.
const MAX_CONSTRAINTS: usize = 24;

impl Schema {
    /// Derives the expression of `shape`, a label or `"START"`, by each of the triples of `node` in turn.
    ///
    /// ```
    /// use dshex::{Graph, Schema, Status, Term, TraceOptions};
    ///
    /// let schema = Schema::parse("<S> { <a> . ; <b> . * }", &Default::default())?;
    /// let graph = Graph::parse("<n> <a> 1 ; <b> 2 .", &Default::default())?;
    ///
    /// let node = Term::Iri("n".into());
    /// let trace = schema.trace(&graph, &node, "S", &TraceOptions::default(), &Default::default())?;
    /// assert_eq!(trace.start, "<a>→. ‖ <b>→.*");
    /// assert_eq!(trace.steps[0].derivative, "<b>→.*");
    /// assert_eq!(trace.status, Status::Conformant);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn trace(
        &self,
        graph: &Graph,
        node: &Term,
        shape: &str,
        settings: &TraceOptions,
        options: &ValidateOptions<'_>,
    ) -> Result<Trace, Error> {
        let (mut tracer, course) = Tracer::start(self, graph, node, shape, settings, options)?;
        let mut trace = tracer.trace(&course)?;
        if settings.finds_origins && course.status == Status::Nonconformant && !course.is_vetoed {
            trace.origins =
                origin::origins(&mut tracer.typer, &tracer.notation.names, tracer.node, course.expr);
        }
        Ok(trace)
    }
}

/// A constraint on the triple's predicate. Those that it satisfies sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    fails: bool,
    is_used_up: bool,
    occurrence: Occurrence,
}

impl Tracer<'_> {
    fn trace(&mut self, course: &Course) -> Result<Trace, Error> {
        let Course { start, arcs, .. } = course;
        let (mut steps, mut current) = (Vec::new(), start.clone());
        for &index in &course.order {
            let Some(step) = self.step(start, &mut current, index, arcs[index])? else { break };
            steps.push(step);
        }
        let start_tree = self.notation.formula(start, None);
        Ok(Trace {
            start: start_tree.text(),
            start_tree,
            start_nullable: start.nullable(&self.notation.pool),
            length: arcs.len(),
            ignored: course.ignored,
            skipped: course.skipped,
            truncated: course.is_cut_short_at(steps.len()),
            origins: Vec::new(),
            steps,
            status: course.status,
            backtracking: self.backtracking(start, course.max_backtracking)?,
        })
    }

    /// `None` if the derivative is too large to work out.
    fn step(
        &mut self,
        start: &Formula,
        current: &mut Formula,
        index: usize,
        arc: DirectedArc,
    ) -> Result<Option<TraceStep>, Error> {
        let (graph, triple) = (self.typer.nodes.graph, arc.triple(self.node));
        let standings = self.standings(if current.leaves().is_empty() { start } else { current }, arc)?;
        let Ok(derived) = current.derive(&mut self.notation.pool, &mut self.budget, &standings) else {
            return Ok(None);
        };
        let next = derived.simplified();
        let mut applied = rules::Applied::default();
        let unsimplified_tree = self.notation.unsimplified(current, &standings, &mut applied);
        let tree = self.notation.formula(&next, Some(current));
        if self.budget.spend(20 * tree.size()).is_err() {
            return Ok(None);
        }

        let is_extra = standings.0.iter().any(|standing| standing.is_extra);
        let ignored = if is_extra { Ignored::Extra } else { Ignored::Unmentioned };
        let step = TraceStep {
            triple: graph.triple(triple),
            index,
            derivative: tree.text(),
            nullable: next.nullable(&self.notation.pool),
            before: self.notation.formula(current, Some(&next)),
            unsimplified: unsimplified_tree.text(),
            simplifications: rules::simplifications(&unsimplified_tree, &tree),
            rules: applied.rules,
            tree,
            unsimplified_tree,
            constraints: self.constraints(arc, &standings, current),
            ignored: standings.is_ignored().then_some(ignored),
            data_range: graph.triple_range(triple),
        };
        *current = next;
        Ok(Some(step))
    }

    fn constraints(
        &self,
        arc: DirectedArc,
        standings: &Standings,
        before: &Formula,
    ) -> Vec<TracedConstraint> {
        let (schema, leaves) = (self.typer.schema, before.leaves());
        let mut candidates = Vec::new();
        for Standing { shape, candidates: atoms, atoms: satisfied, .. } in &standings.0 {
            for &atom in atoms {
                let fails = !satisfied.contains(&atom);
                let has_room =
                    |leaf: &Leaf| leaf.shape == *shape && self.notation.mentions(leaf.state, &[atom]);
                let is_used_up = !fails && !leaves.is_empty() && !leaves.iter().any(has_room);
                let occurrence = Occurrence::from(&schema.plan(*shape).slots[atom as usize]);
                candidates.push(Candidate { fails, is_used_up, occurrence });
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        let traced = |&Candidate { fails, is_used_up, occurrence }: &Candidate| {
            let value =
                schema.constraint(occurrence.constraint).value.filter(|_| !occurrence.takes_any_value);
            TracedConstraint {
                text: self.notation.arc(occurrence),
                satisfied: !fails,
                used_up: is_used_up,
                schema_range: schema.range(schema[occurrence.constraint].site),
                reference: value.and_then(|value| self.reference(arc.other, value)),
            }
        };
        candidates.iter().take(MAX_CONSTRAINTS).map(traced).collect()
    }

    fn reference(&self, node: TermId, value: ExprId) -> Option<TraceReference> {
        let schema = self.typer.schema;
        let (decl, expression) = match schema[value].kind {
            _ if schema.is_local(schema.goal(value)) => return None,
            ExprKind::Ref(decl) => (Some(decl), None),
            _ => (schema[value].owner, Some(value.0)),
        };
        let shape = decl.map_or(START, |decl| &schema[decl].label).to_owned();
        Some(TraceReference {
            node: self.typer.nodes.term(node).to_term(),
            shape,
            expression,
            text: self.notation.names.expr(value),
        })
    }
}
