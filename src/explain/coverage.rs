//! Whether a graph has the roots that it should, and whether they account for all of its subjects.

use std::fmt;

use hashbrown::HashSet;
use serde::Serialize;

use crate::graph::{Graph, Term, TermId};
use crate::schema::{ExprKind, Form, Goal, Schema};
use crate::text::{Error, ErrorKind};
use crate::typing::{Typer, ValidateOptions, Validation};

/// A shape that a number of a graph's subjects must have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Root {
    /// A label, or `"START"`.
    pub shape: String,
    /// The fewest subjects that may have it.
    pub min: u64,
    /// The most, if there is a bound.
    pub max: Option<u64>,
}

/// How far some roots account for a graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Coverage {
    /// `FAIL` if a root has too few nodes or too many; else `ALL` if `unaccounted` is empty, or `PASS`.
    pub verdict: CoverageVerdict,
    /// One for each root that was asked about.
    pub roots: Vec<CoveredRoot>,
    /// The subjects that are no root, and that no root leads to through a shape that they satisfy.
    pub unaccounted: Vec<Term>,
}

/// What a graph's coverage comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "UPPERCASE")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum CoverageVerdict {
    /// A root has too few nodes or too many.
    Fail,
    /// Each root has a right number of nodes, and some subjects are unaccounted for.
    Pass,
    /// Each root has a right number of nodes, and they account for every subject.
    All,
}

/// The subjects that have the shape of a root.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CoveredRoot {
    /// The shape's label, or `"START"`.
    pub shape: String,
    /// In the order of their first appearance.
    pub nodes: Vec<Term>,
    /// Whether they are neither too few nor too many.
    pub satisfied: bool,
}

impl fmt::Display for CoverageVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fail => "FAIL",
            Self::Pass => "PASS",
            Self::All => "ALL",
        })
    }
}

impl Schema {
    /// Whether `graph` has the given roots, and which of its subjects they leave unaccounted for.
    ///
    /// ```
    /// use dshex::{CoverageVerdict, Graph, Root, Schema, Term};
    ///
    /// let schema = Schema::parse("<Order> { <item> { <price> . } + }", &Default::default())?;
    /// let graph = Graph::parse("<o> <item> <a> . <a> <price> 1 . <b> <price> 2 .", &Default::default())?;
    ///
    /// let one_order = Root { shape: "Order".into(), min: 1, max: Some(1) };
    /// let coverage = schema.coverage(&graph, &[one_order], &Default::default())?;
    /// assert_eq!(coverage.verdict, CoverageVerdict::Pass);
    /// assert_eq!(coverage.unaccounted, [Term::Iri("b".into())]);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn coverage(
        &self,
        graph: &Graph,
        roots: &[Root],
        options: &ValidateOptions<'_>,
    ) -> Result<Coverage, Error> {
        let targets = roots.iter().map(|root| self.target(&root.shape, ErrorKind::Usage));
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        let mut validation = Validation::start(self, graph, options)?;
        let (mut covered, mut holding) = (Vec::new(), Vec::new());
        for (root, target) in roots.iter().zip(targets) {
            let mut nodes = Vec::new();
            for node in graph.subjects() {
                if validation.conforms(node, target.expr)? {
                    nodes.push(graph.term(node).to_term());
                    holding.push((node, self.goal(target.expr)));
                }
            }
            let satisfied = (root.min..=root.max.unwrap_or(u64::MAX)).contains(&(nodes.len() as u64));
            covered.push(CoveredRoot { shape: self.label(target).to_owned(), nodes, satisfied });
        }
        let accounted = support(&mut validation.typer, holding)?;
        let others = graph.subjects().filter(|node| !accounted.contains(node));
        let unaccounted: Vec<Term> = others.map(|node| graph.term(node).to_term()).collect();
        let verdict = match covered.iter().all(|root| root.satisfied) {
            false => CoverageVerdict::Fail,
            true if unaccounted.is_empty() => CoverageVerdict::All,
            true => CoverageVerdict::Pass,
        };
        Ok(Coverage { verdict, roots: covered, unaccounted })
    }
}

/// The nodes of `pairs`, which hold, and those that they lead to by satisfied references and nested shapes.
fn support(typer: &mut Typer<'_>, mut pairs: Vec<(TermId, Goal)>) -> Result<HashSet<TermId>, Error> {
    let (schema, mut seen) = (typer.schema, HashSet::new());
    while let Some((node, goal)) = pairs.pop() {
        if !seen.insert((node, goal)) {
            continue;
        }
        match schema.form(goal) {
            Form::All(members) | Form::Any(members) => {
                for member in members.iter().map(|&member| schema.subgoal(goal, member)) {
                    pairs.extend(typer.holds(node, member)?.then_some((node, member)));
                }
            }
            Form::Leaf(&ExprKind::Shape(shape)) => {
                let plan = schema.plan(shape);
                for tested in typer.test_arcs(node, shape, None)? {
                    let values = tested.atoms.iter().filter_map(|&atom| plan.slots[atom as usize].value);
                    pairs.extend(
                        values
                            .filter(|&value| !schema.is_local(value) && !value.is_negated())
                            .map(|value| (tested.arc.other, value)),
                    );
                }
                for conjunct in plan.restrictions.iter().flat_map(|restriction| &restriction.conjuncts) {
                    pairs.extend(typer.satisfies(node, *conjunct)?.then_some((node, schema.goal(*conjunct))));
                }
            }
            _ => {}
        }
    }
    Ok(seen.into_iter().map(|(node, _)| node).collect())
}
