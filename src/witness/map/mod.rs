//! ShExMap: one schema binds variables, and another builds a graph from them.
//!
//! It follows shex.js's *iteration scopes*. `code` reads what stands in `%Map:{ … %}`, `scopes` makes of a witness a
//! tree with a list for each repetition, `lists` finds the list that a repetition of the output runs over, and `build`
//! makes the triples.

mod build;
mod code;
mod lists;
mod scopes;

use self::build::Builder;
pub(crate) use self::build::Transformation;
pub(crate) use self::code::Captures;
use self::code::Codes;
use self::scopes::Scopes;
use super::conformant::Conformant;
use crate::graph::{Graph, Term};
use crate::schema::{Association, Schema, ShapeMap};
use crate::text::{Diagnostic, Error, ErrorKind};
use crate::typing::ValidateOptions;

impl Schema {
    /// An error whose place is in the schema `to` has that name as its argument `schema`.
    pub(crate) fn transform(
        &self,
        graph: &Graph,
        node: &Term,
        shape: &str,
        transformation: &Transformation<'_>,
        options: &ValidateOptions<'_>,
    ) -> Result<Graph, Error> {
        let Transformation { to, root, .. } = *transformation;
        let target = to.target(transformation.shape, ErrorKind::Usage)?;
        let (reading, writing) = (Codes::of(self)?, Codes::of(to).map_err(in_output)?);
        let Some(Conformant { mut typer, node, goal }) = self.conformant(graph, node, shape, options)? else {
            let failure = first_failure(self, graph, &self.focus(graph, node)?, shape, options)?;
            return Err(failure.map_or(
                Error::usage("nonconformant", "the node does not conform"),
                |(reason, range)| {
                    let message = format!("the node does not conform, so nothing was built: {reason}");
                    Diagnostic::new("nonconformant", message).at(range).into_error(ErrorKind::Data)
                },
            ));
        };

        let scopes = Scopes::bind(&mut typer, &reading, transformation.captures, node, goal)?;
        let root = to.focus(&Graph::default(), root)?;
        if !root.as_ref().is_resource() {
            return Err(Error::usage("bad-argument", "the root must be an IRI or a blank node"));
        }
        let builder = Builder::new(self, &reading, goal, &scopes, transformation, &writing);
        let built = builder.build(&root, to.goal(target.expr), graph).map_err(in_output)?;
        match first_failure(to, &built, &root, transformation.shape, &ValidateOptions::default())? {
            None => Ok(built),
            Some((reason, range)) => {
                let message = format!("what was built does not conform to the output schema: {reason}");
                Err(in_output(Diagnostic::new("bad-output", message).at(range).into_error(ErrorKind::Schema)))
            }
        }
    }
}

fn first_failure(
    schema: &Schema,
    graph: &Graph,
    node: &Term,
    shape: &str,
    options: &ValidateOptions<'_>,
) -> Result<Option<(String, crate::text::Range)>, Error> {
    let report =
        schema.validate_map(graph, ShapeMap::List(&[Association::new(node.clone(), shape)]), options)?;
    Ok(report
        .results()
        .find_map(|result| Some((result.reason?, result.failures.into_iter().next()?.schema_range))))
}

fn in_output(error: Error) -> Error {
    let diagnostics =
        error.diagnostics.into_iter().map(|diagnostic| diagnostic.with_arg("schema", "to")).collect();
    Error { diagnostics, ..error }
}
