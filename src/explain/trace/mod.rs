//! A derivation, step by step, for people to follow.
//!
//! Validation splits a shape into parts and takes shortcuts. A trace takes none: it derives the whole
//! expression by one triple after another, in the order written. `formula` extends derivatives to AND,
//! OR and NOT, `tree` writes expressions in the paper's notation, and `rules` names what was applied.

mod answer;
mod formula;
mod origin;
mod rules;
mod tree;

pub use self::answer::{Backtracking, Ignored, Status, Trace, TraceReference, TraceStep, TracedConstraint};
use self::formula::{Formula, Leaf};
use self::tree::Notation;
pub use self::tree::{ExpressionKind, ExpressionTree};
use super::describe::Describer;
use crate::bag::{Atom, Budget, backtrack};
use crate::graph::{Graph, Term, TermId};
use crate::schema::{ExprId, ExprKind, START, Schema, ShapeId, TripleId};
use crate::text::{Error, ErrorKind};
use crate::typing::{DirectedArc, TestedArc, Typer, ValidateOptions, Validation};

/// The work that all the derivatives of a trace may take.
const MAX_WORK: u64 = 3_000_000;
/// A step lists at most this many constraints.
const MAX_CONSTRAINTS: usize = 24;

/// What to trace, and how far.
#[derive(Clone, Debug)]
#[must_use]
pub struct TraceOptions {
    max_steps: usize,
    max_backtracking: u64,
    order: Vec<usize>,
    expression: Option<u64>,
    skips_unmentioned: bool,
    finds_origins: bool,
}

impl Default for TraceOptions {
    fn default() -> Self {
        Self {
            max_steps: 1000,
            max_backtracking: 100_000,
            order: Vec::new(),
            expression: None,
            skips_unmentioned: false,
            finds_origins: false,
        }
    }
}

impl TraceOptions {
    /// Stops after this many triples. The default is 1,000.
    pub fn with_max_steps(self, max_steps: usize) -> Self {
        Self { max_steps, ..self }
    }

    /// Gives the backtracking matcher up after this many steps. The default is 100,000.
    pub fn with_max_backtracking(self, max_backtracking: u64) -> Self {
        Self { max_backtracking, ..self }
    }

    /// The triples to take first, each by its [`TraceStep::index`]. The others follow as written.
    pub fn with_order(self, order: impl IntoIterator<Item = usize>) -> Self {
        Self { order: order.into_iter().collect(), ..self }
    }

    /// Leaves out of the steps the triples whose predicates no shape mentions or forbids.
    pub fn with_skip_unmentioned(self, skips_unmentioned: bool) -> Self {
        Self { skips_unmentioned, ..self }
    }

    /// Whether to find the [`Trace::origins`] of a node's failures.
    pub fn with_origins(self, finds_origins: bool) -> Self {
        Self { finds_origins, ..self }
    }

    /// Traces an expression that is nested in the shape, by its [`TraceReference::expression`].
    pub fn with_expression(self, expression: impl Into<u64>) -> Self {
        Self { expression: Some(expression.into()), ..self }
    }
}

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
        let expr = match settings.expression {
            Some(number) => self.nested_expr(number)?,
            None => self.target(shape, ErrorKind::Usage)?.expr,
        };
        let focus = self.focus(graph, node)?;
        let mut validation = Validation::start(self, graph, options)?;
        let node = validation.node(&focus);
        let status = validation.conforms(node, expr)?.into();
        let veto = validation.veto();
        let mut tracer = Tracer {
            typer: &mut validation.typer,
            node,
            notation: Notation::new(self, Describer::new(self, graph)),
            budget: Budget::new(MAX_WORK),
            room: formula::MAX_OPERANDS,
            has_inverse: false,
        };
        let start = match veto {
            Some(_) => Formula::Known(false, "the start actions".to_owned()),
            None => tracer.formula(self.goal(expr), 0)?,
        };
        let mut trace = tracer.run(&start, status, settings)?;
        if settings.finds_origins && status == Status::Nonconformant && veto.is_none() {
            trace.origins = origin::origins(tracer.typer, &tracer.notation.names, node, expr);
        }
        Ok(trace)
    }
}

/// How the triple at hand stands with one of the shapes in the expression.
struct Standing {
    shape: ShapeId,
    tested: TestedArc,
}

/// A constraint on the triple's predicate. Those that it satisfies sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    fails: bool,
    constraint: TripleId,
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
    fn run(&mut self, start: &Formula, status: Status, settings: &TraceOptions) -> Result<Trace, Error> {
        let graph = self.typer.nodes.graph;
        let arcs: Vec<DirectedArc> = DirectedArc::around(graph, self.node, self.has_inverse).collect();
        let ignored = self.ignored(start, &arcs)?;
        let is_skipped =
            |why: &Option<Ignored>| settings.skips_unmentioned && *why == Some(Ignored::Unmentioned);
        let mut is_taken = Vec::from_iter(ignored.iter().map(is_skipped));
        let skipped = is_taken.iter().filter(|&&is_skipped| is_skipped).count();
        let order = settings.order.iter().copied().chain(0..arcs.len());
        let order = order
            .filter(|&index| is_taken.get_mut(index).is_some_and(|taken| !std::mem::replace(taken, true)));

        let (mut steps, mut current) = (Vec::new(), start.clone());
        for index in order.take(settings.max_steps) {
            let Some(step) = self.step(start, &mut current, index, arcs[index])? else { break };
            steps.push(step);
        }
        let start_tree = self.notation.formula(start, None);
        let mut spent = 0;
        let verdict = self.backtrack(start, settings.max_backtracking, &mut spent)?;
        Ok(Trace {
            start: start_tree.text(),
            start_tree,
            start_nullable: start.nullable(&self.notation.pool),
            length: arcs.len(),
            ignored: ignored.iter().flatten().count(),
            skipped,
            truncated: steps.len() + skipped < arcs.len(),
            origins: Vec::new(),
            steps,
            status,
            backtracking: Backtracking { steps: spent, status: verdict.map(Status::from) },
        })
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

    /// `None` if the derivative is too large to work out.
    fn step(
        &mut self,
        start: &Formula,
        current: &mut Formula,
        index: usize,
        arc: DirectedArc,
    ) -> Result<Option<TraceStep>, Error> {
        let (schema, graph, triple) = (self.typer.schema, self.typer.nodes.graph, arc.triple(self.node));
        let live = current.leaves();
        let leaves = if live.is_empty() { start.leaves() } else { live };
        let mut standings = Vec::new();
        for &Leaf { shape, .. } in &leaves {
            let tested = self.typer.test_arcs(self.node, shape, Some(&[arc]))?.remove(0);
            standings.push(Standing { shape, tested });
        }
        let effect = |leaf: &Leaf| {
            let Standing { tested, .. } = standings.iter().find(|standing| standing.shape == leaf.shape)?;
            (!tested.is_ignored(schema[leaf.shape].closed)).then_some(tested)
        };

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

        let is_ignored = leaves.iter().all(|leaf| effect(leaf).is_none());
        let is_extra = standings.iter().any(|standing| standing.tested.is_extra);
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
            constraints: self.constraints(arc, &standings),
            ignored: is_ignored.then_some(if is_extra { Ignored::Extra } else { Ignored::Unmentioned }),
            data_range: graph.triple_range(triple),
        };
        *current = next;
        Ok(Some(step))
    }

    fn constraints(&self, arc: DirectedArc, standings: &[Standing]) -> Vec<TracedConstraint> {
        let schema = self.typer.schema;
        let mut candidates = Vec::new();
        for Standing { shape, tested } in standings {
            for atom in &tested.candidates {
                let constraint = schema.plan(*shape).slots[*atom as usize].constraint;
                candidates.push(Candidate { fails: !tested.atoms.contains(atom), constraint });
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        let traced = |&Candidate { fails, constraint }: &Candidate| TracedConstraint {
            text: self.notation.arc(constraint),
            satisfied: !fails,
            schema_range: schema.range(schema[constraint].site),
            reference: schema.constraint(constraint).value.and_then(|value| self.reference(arc.other, value)),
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
