//! A validation in progress. Every question about a graph begins here.

use super::{Labelling, Nodes, Typer, ValidateOptions};
use crate::graph::{Graph, Term, TermId};
use crate::schema::{Action, ExprId, Schema};
use crate::text::Error;

pub(crate) struct Validation<'a> {
    /// The typing so far, which knows nothing of the veto.
    pub typer: Typer<'a>,
    options: &'a ValidateOptions<'a>,
    veto: Option<&'a Action>,
}

impl<'a> Validation<'a> {
    /// Runs the schema's start actions.
    pub fn start(
        schema: &'a Schema,
        graph: &'a Graph,
        options: &'a ValidateOptions<'a>,
    ) -> Result<Self, Error> {
        Self::start_with(schema, Nodes::new(graph), options)
    }

    /// As [`Self::start`], for nodes that already have their ids.
    pub fn start_with(
        schema: &'a Schema,
        nodes: Nodes<'a>,
        options: &'a ValidateOptions<'a>,
    ) -> Result<Self, Error> {
        let mut typer = Typer::new(schema, nodes, options);
        let veto = typer.failing_action(&schema.start_actions, None, None)?;
        Ok(Self { typer, options, veto })
    }

    /// The same validation, begun afresh on another graph. The start actions see no graph, and do not run again.
    pub fn on<'b>(&self, graph: &'b Graph) -> Validation<'b>
    where
        'a: 'b,
    {
        let typer = Typer::new(self.typer.schema, Nodes::new(graph), self.options);
        Validation { typer, options: self.options, veto: self.veto }
    }

    /// The start action that failed, if one did. No node then has any shape.
    pub fn veto(&self) -> Option<&'a Action> {
        self.veto
    }

    pub fn labelling(&self) -> &'a Labelling {
        &self.options.labelling
    }

    /// The id of a term, which the graph need not mention.
    pub fn node(&mut self, term: &Term) -> TermId {
        self.typer.nodes.id(term)
    }

    /// The verdict.
    pub fn conforms(&mut self, node: TermId, expr: ExprId) -> Result<bool, Error> {
        Ok(self.veto.is_none() && self.typer.satisfies(node, expr)?)
    }

    /// Gives up the typing and the options, and keeps the meaning of the ids. `graph` is the one that was validated.
    pub fn into_nodes(mut self, graph: &Graph) -> Nodes<'_> {
        self.typer.nodes.move_to(graph)
    }
}
