//! Where the failures of a node arise, which is where their derivations are worth following.

use super::TraceReference;
use crate::explain::causes::Causes;
use crate::explain::describe::Describer;
use crate::explain::diagnose::Explainer;
use crate::explain::fault::FailingPair;
use crate::graph::TermId;
use crate::schema::{ExprId, START};
use crate::typing::Typer;

const MAX_ORIGINS: usize = 20;

/// The nodes and expressions that have faults of their own, the nearest first. `node` fails `expr`.
pub(super) fn origins(
    typer: &mut Typer<'_>,
    names: &Describer<'_>,
    node: TermId,
    expr: ExprId,
) -> Vec<TraceReference> {
    let schema = typer.schema;
    let causes = Causes::find(&mut Explainer::new(typer), &[FailingPair::root(schema, node, expr)]);
    let mut places: Vec<(TermId, ExprId)> = Vec::new();
    for fault in
        causes.routes_from(causes.roots()[0]).into_iter().flat_map(|route| &causes.cause(route).faults)
    {
        if places.len() < MAX_ORIGINS && !places.contains(&(fault.node, fault.by)) {
            places.push((fault.node, fault.by));
        }
    }
    let reference = |(node, by): (TermId, ExprId)| {
        let owner = schema[by].owner;
        // A label stands for the shapes that extend it too, and so is not always its own definition.
        let is_labelled = owner.map_or(schema.start, |decl| Some(schema[decl].referent)) == Some(by);
        TraceReference {
            node: typer.nodes.term(node).to_term(),
            shape: owner.map_or(START, |decl| &schema[decl].label).to_owned(),
            expression: (!is_labelled).then_some(by.0),
            text: names.expr(by),
        }
    };
    places.into_iter().map(reference).collect()
}
