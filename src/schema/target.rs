//! Finds what a caller names: a shape by its label, and a node by its IRI.

use super::{ExprId, START, Schema, Target};
use crate::graph::{Graph, Term};
use crate::text::{Diagnostic, Error, ErrorKind, words};

impl Schema {
    /// The shape with `label`, or the start shape for `"START"`. A wrong label is an error of the given kind.
    pub(crate) fn target(&self, label: &str, kind: ErrorKind) -> Result<Target, Error> {
        let declared = |decl| Target { decl: Some(decl), expr: self[decl].referent };
        let start = self.start.filter(|_| label == START).map(|expr| Target { decl: None, expr });
        let resolved = || self.decl(&self.names.resolve(label).ok()?);
        start.or_else(|| self.decl(label).or_else(resolved).map(declared)).ok_or_else(|| {
            let near = words::nearest_name(label, &mut self.shapes()).map(|near| self.names.label(near));
            let diagnostic = match label {
                START => Diagnostic::new("no-start", "the schema has no start shape"),
                _ => Diagnostic::new(
                    "undefined-shape",
                    format!("the schema has no shape {}", self.names.label(label)),
                )
                .with_arg("shape", label),
            };
            let mut known: Vec<String> = self.decl_ids().take(6).map(|decl| self.name(Some(decl))).collect();
            known.extend(
                self.decls.len().checked_sub(6).filter(|&more| more > 0).map(|more| format!("{more} more")),
            );
            let help = match (label, near) {
                _ if known.is_empty() => "the schema declares no shapes".to_owned(),
                (START, _) => {
                    format!("name a shape in the shape map, or add `start = @{}` to the schema", known[0])
                }
                (_, Some(near)) => format!("did you mean {near}?"),
                (_, None) => format!("it has {}", words::list(&known, "and")),
            };
            diagnostic.with_help(help).into_error(kind)
        })
    }

    /// A node as a caller names it, with its IRI resolved as in a shape map.
    pub(crate) fn focus(&self, graph: &Graph, node: &Term) -> Result<Term, Error> {
        let iri = match node {
            Term::Iri(iri) if graph.find(node.as_ref()).is_none() => iri,
            _ => return Ok(node.clone()),
        };
        graph.names().or(&self.names).resolve(iri).map(Term::Iri).map_err(|reason| {
            Error::usage(
                "bad-argument",
                format!("the node {} is not a valid IRI: {reason}", words::shown(iri)),
            )
        })
    }

    /// The expression that a trace's reference gave this number.
    pub(crate) fn nested_expr(&self, number: u64) -> Result<ExprId, Error> {
        let id = (number < self.exprs.len() as u64).then_some(ExprId(number as u32));
        id.ok_or_else(|| Error::usage("bad-argument", "`expression` must come from a trace of this schema"))
    }

    pub(crate) fn label(&self, target: Target) -> &str {
        target.decl.map_or(START, |decl| &self[decl].label)
    }
}
