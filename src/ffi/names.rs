//! Short names for terms and shapes, the same that the messages use.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::graph::vocabulary::RDF_TYPE;
use crate::graph::{Names, well_known};
use crate::schema::START;
use crate::{Graph, Schema, Term};

/// The namespace of each prefix.
#[derive(Deserialize, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify), tsify(hashmap_as_object))]
pub struct Prefixes(pub BTreeMap<String, String>);

impl Prefixes {
    pub fn well_known() -> Self {
        Self(
            well_known::NAMESPACES.iter().map(|&(prefix, iri)| (prefix.to_owned(), iri.to_owned())).collect(),
        )
    }
}

/// Asks for the name of something.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum NameCall {
    Term(Term),
    Predicate(String),
    Shape(String),
}

/// Terms take the data's names before the schema's, and shapes the other way round.
pub struct Namer {
    terms: Names,
    shapes: Names,
}

impl Namer {
    /// `prefixes` come before all others.
    pub fn new(Prefixes(prefixes): Prefixes) -> Self {
        let names = Names { prefixes, ..Names::default() };
        Self { terms: names.clone(), shapes: names }
    }

    /// Adds the names of a graph, before those of any schema.
    pub fn add_graph(&mut self, graph: &Graph) {
        self.terms = self.terms.or(graph.names());
    }

    pub fn add_schema(&mut self, schema: &Schema) {
        self.shapes = self.shapes.or(&schema.names);
    }

    /// Lets each of the two fall back on the other.
    pub fn finish(&mut self) {
        (self.terms, self.shapes) = (self.terms.or(&self.shapes), self.shapes.or(&self.terms));
    }

    pub fn prefixes(&self) -> Prefixes {
        Prefixes(self.terms.prefixes.clone())
    }

    pub fn name(&self, call: &NameCall) -> String {
        match call {
            NameCall::Term(term) => self.terms.short_term(term.as_ref()),
            NameCall::Predicate(iri) if iri == RDF_TYPE => "a".to_owned(),
            NameCall::Predicate(iri) => self.terms.short(iri),
            NameCall::Shape(label) if label == START => label.clone(),
            NameCall::Shape(label) => self.shapes.short_term(Term::node(label).as_ref()),
        }
    }

    /// The label that a shape's name stands for: a prefixed name, an IRI in angle brackets, or a label itself.
    pub fn label(&self, name: &str) -> String {
        if let Some(reference) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return self.shapes.base.resolve(reference);
        }
        let expanded = name
            .split_once(':')
            .and_then(|(prefix, local)| Some([self.shapes.prefixes.get(prefix)?, local].concat()));
        expanded.unwrap_or_else(|| name.to_owned())
    }
}
