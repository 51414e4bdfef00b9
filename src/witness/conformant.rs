//! Where each reader of a witness begins: with a node that has been found to conform.

use crate::graph::{Graph, Term, TermId};
use crate::schema::{Goal, Schema};
use crate::text::{Error, ErrorKind};
use crate::typing::{Typer, ValidateOptions, Validation};

pub(super) struct Conformant<'a> {
    /// It has the typing by which `node` meets `goal`.
    pub typer: Typer<'a>,
    pub node: TermId,
    pub goal: Goal,
}

impl Schema {
    /// `None` unless `node` conforms to `shape`, a label or `"START"`.
    pub(super) fn conformant<'a>(
        &'a self,
        graph: &'a Graph,
        node: &Term,
        shape: &str,
        options: &'a ValidateOptions<'a>,
    ) -> Result<Option<Conformant<'a>>, Error> {
        let (focus, expr) = (self.focus(graph, node)?, self.target(shape, ErrorKind::Usage)?.expr);
        let mut validation = Validation::start(self, graph, options)?;
        let node = validation.node(&focus);
        let conforms = validation.conforms(node, expr)?;
        Ok(conforms.then(|| Conformant { typer: validation.typer, node, goal: self.goal(expr) }))
    }
}
