//! Drafts a schema from data.
//!
//! A method only sorts the subjects into classes. `summary` then describes each class so loosely that
//! all its members fit, which is why every draft is sound however good or bad the sorting is.

mod classes;
mod data;
mod fuse;
mod map;
mod singular;
mod summary;
mod write;

use serde::Serialize;

use self::data::Data;
use crate::graph::Graph;
use crate::text::Error;

/// How inference decides which nodes share a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum InferMethod {
    /// A shape for each `rdf:type`. Untyped nodes are grouped by their structure and by what refers to them.
    #[default]
    Typed,
    /// Quotient determinisation: all that one shape reaches by one predicate has one shape.
    Deterministic,
    /// A node shares the shape of one that has all its structure, and perhaps more.
    Singular,
}

/// A draft of a schema.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Inferred {
    /// In ShExC.
    pub schema: String,
    /// A shape map that names every subject, and under which each conforms.
    pub map: String,
}

/// Drafts a schema that `graph` conforms to. Only [`InferMethod::Singular`] can meet a limit.
///
/// ```
/// use dshex::{Graph, GraphOptions, InferMethod, infer_schema};
///
/// let graph = Graph::parse("<ann> a <Person> ; <knows> <ann> .", &GraphOptions::default())?;
/// assert!(infer_schema(&graph, InferMethod::Typed)?.schema.contains("<knows> @shape:Person"));
/// # Ok::<(), dshex::Error>(())
/// ```
pub fn infer_schema(graph: &Graph, method: InferMethod) -> Result<Inferred, Error> {
    let data = Data::new(graph);
    let classes = match method {
        InferMethod::Typed => fuse::classes(&data, true),
        InferMethod::Deterministic => fuse::classes(&data, false),
        InferMethod::Singular => singular::classes(&data)?,
    };
    let shapes = summary::summarise(&data, &classes, method == InferMethod::Singular);
    let (schema, labels) = write::schema(&data, &shapes);
    Ok(Inferred { schema, map: map::write(&data, &classes, &labels) })
}
