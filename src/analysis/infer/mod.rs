//! Drafts a schema from data.
//!
//! A method only sorts the subjects into classes. `summary` then describes each class so loosely that
//! all its members fit, which is why every draft is sound however good or bad the sorting is.

mod fuse;
mod map;
mod singular;
mod summary;
mod write;

use serde::Serialize;

use crate::graph::vocabulary::{RDF_FIRST, RDF_REST, RDF_TYPE};
use crate::graph::{Graph, TermId, TermRef};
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

/// The graph, and the terms that inference knows.
struct Data<'a> {
    graph: &'a Graph,
    rdf_type: Option<TermId>,
    first: Option<TermId>,
    rest: Option<TermId>,
    /// For each term, the IRIs that are its types.
    types: Vec<Vec<TermId>>,
    /// For each term, whether it has an `rdf:rest`.
    cells: Vec<bool>,
}

impl<'a> Data<'a> {
    fn new(graph: &'a Graph) -> Self {
        let [rdf_type, first, rest] =
            [RDF_TYPE, RDF_FIRST, RDF_REST].map(|iri| graph.find(TermRef::Iri(iri)));
        let (types, cells) = (vec![Vec::new(); graph.term_count()], vec![false; graph.term_count()]);
        let mut data = Self { graph, rdf_type, first, rest, types, cells };
        for [node, predicate, other] in graph.id_triples() {
            data.cells[node.index()] |= Some(predicate) == rest;
            if data.is_typing(predicate, other) {
                data.types[node.index()].push(other);
            }
        }
        data
    }

    fn is_subject(&self, node: TermId) -> bool {
        !self.graph.outgoing(node).is_empty()
    }

    fn is_iri(&self, node: TermId) -> bool {
        matches!(self.graph.term(node), TermRef::Iri(_))
    }

    /// Whether the arc names a type, and so is not followed even if the type is described.
    fn is_typing(&self, predicate: TermId, object: TermId) -> bool {
        Some(predicate) == self.rdf_type && self.is_iri(object)
    }

    fn types(&self, node: TermId) -> impl Iterator<Item = TermId> {
        self.types[node.index()].iter().copied()
    }

    /// The arcs from `node` that a shape has references for.
    fn links(&self, node: TermId) -> impl Iterator<Item = (TermId, TermId)> {
        let arcs = self.graph.outgoing(node).iter().map(|arc| (arc.predicate, arc.other));
        arcs.filter(|&(predicate, other)| self.is_subject(other) && !self.is_typing(predicate, other))
    }

    fn is_cell(&self, node: TermId) -> bool {
        self.cells[node.index()]
    }
}

/// Subjects, sorted into classes that are numbered in the order of their first members.
#[derive(Default)]
struct Classes {
    /// For each term, its classes. A subject has at least one.
    of: Vec<Vec<u32>>,
    members: Vec<Vec<TermId>>,
    /// For each class, the type that it stands for.
    types: Vec<Option<TermId>>,
}

impl Classes {
    /// With `by_type`, a typed node is in the class of each of its types. The others go by `group`.
    fn new(data: &Data<'_>, by_type: bool, group: &mut dyn FnMut(TermId) -> u32) -> Self {
        let mut classes = Self { of: vec![Vec::new(); data.graph.term_count()], ..Self::default() };
        let mut ids: hashbrown::HashMap<(u32, u32), u32> = hashbrown::HashMap::new();
        for node in data.graph.subjects() {
            let mut types: Vec<Option<TermId>> = data.types(node).filter(|_| by_type).map(Some).collect();
            types.resize(types.len().max(1), None);
            for kind in types {
                let key = kind.map_or_else(|| (0, group(node)), |kind| (1, kind.0));
                let class = *ids.entry(key).or_insert(classes.members.len() as u32);
                if class as usize == classes.members.len() {
                    classes.members.push(Vec::new());
                    classes.types.push(kind);
                }
                classes.members[class as usize].push(node);
                classes.of[node.index()].push(class);
            }
        }
        classes
    }
}
