//! Whether a graph has the roots that it should, and whether they account for all of its subjects.

use hashbrown::HashSet;
use serde::Serialize;

use crate::graph::{Graph, TermId, TermRef};
use crate::schema::{ExprKind, Form, Goal, Schema, Target};
use crate::syntax::Cardinality;
use crate::text::Error;
use crate::typing::{Nodes, Typer, ValidateOptions};

#[derive(Debug, Serialize)]
pub(crate) struct Coverage<'a> {
    /// `FAIL` if a root's count is wrong, else `ALL` if no subject is unaccounted for, else `PASS`.
    verdict: &'static str,
    roots: Vec<Root<'a>>,
    unaccounted: Vec<TermRef<'a>>,
}

#[derive(Debug, Serialize)]
struct Root<'a> {
    shape: &'a str,
    nodes: Vec<TermRef<'a>>,
    satisfied: bool,
}

impl Schema {
    pub(crate) fn coverage<'a>(
        &'a self,
        graph: &'a Graph,
        wanted: &[(Target, Cardinality)],
        options: &ValidateOptions<'_>,
    ) -> Result<Coverage<'a>, Error> {
        let nodes = Nodes::new(graph);
        let mut typer = Typer::new(self, &nodes, options);
        let is_vetoed = typer.failing_action(&self.start_actions, None, None)?.is_some();
        let (mut roots, mut holding) = (Vec::new(), Vec::new());
        for &(target, count) in wanted {
            let mut found = Vec::new();
            for node in graph.subjects().filter(|_| !is_vetoed) {
                if typer.satisfies(node, target.expr)? {
                    found.push(graph.term(node));
                    holding.push((node, self.goal(target.expr)));
                }
            }
            roots.push(Root {
                shape: self.label(target),
                satisfied: count.contains(found.len() as u64),
                nodes: found,
            });
        }
        let accounted = support(&mut typer, holding)?;
        let unaccounted: Vec<_> =
            graph.subjects().filter(|node| !accounted.contains(node)).map(|node| graph.term(node)).collect();
        let verdict = match roots.iter().all(|root| root.satisfied) {
            false => "FAIL",
            true if unaccounted.is_empty() => "ALL",
            true => "PASS",
        };
        Ok(Coverage { verdict, roots, unaccounted })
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
