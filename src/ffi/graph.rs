//! Reading graphs, looking into them, and writing them.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::Answer;
use super::values::{Count, Numbers, Source, Text};
use crate::graph::{TermId, TermRef, TripleReader, edit_text};
use crate::{Error, ErrorKind, Graph, GraphFormat, OnError, Range, Term, Triple};

/// How many triples a page has, unless its last subject has more or the graph ends.
const PAGE: usize = 4096;

/// How to read data.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify), tsify(hashmap_as_object))]
pub struct GraphOptions {
    /// What relative IRIs are resolved against. Without it they stay relative.
    base: Option<String>,
    /// Recognised from the text unless given. All named graphs are read as one.
    format: Option<GraphFormat>,
    /// Prefixes that count as declared.
    prefixes: Option<BTreeMap<String, String>>,
    /// Remember where each triple stands, for `dataRange` and `locate`.
    locations: Option<bool>,
    /// With `false`, a stream is not held for the sake of `locations`. Its ranges may then end where they start.
    #[cfg(not(feature = "lite"))]
    keep_text: Option<bool>,
    /// Remote JSON-LD contexts by URL. None is ever fetched.
    contexts: Option<BTreeMap<String, Source>>,
    /// `"skip"` leaves out a statement that cannot be read, with a warning for each. The default is `"throw"`.
    on_error: Option<OnError>,
}

impl GraphOptions {
    pub fn based_on(base: Option<String>) -> Self {
        Self { base, ..Self::default() }
    }

    pub fn parse(self, text: Text<'_>) -> Answer<Graph> {
        let options = self.into_options()?;
        if text.is_string {
            Graph::parse(&text.decode(ErrorKind::Data)?, &options)
        } else {
            Graph::parse_bytes(text.bytes, &options)
        }
    }

    pub fn into_options(self) -> Answer<crate::GraphOptions> {
        let mut options = crate::GraphOptions::default()
            .with_locations(self.locations.unwrap_or(false))
            .with_on_error(self.on_error.unwrap_or_default());
        #[cfg(not(feature = "lite"))]
        if let Some(keep_text) = self.keep_text {
            options = options.with_keep_text(keep_text);
        }
        if let Some(base) = self.base {
            options = options.with_base(base);
        }
        if let Some(format) = self.format {
            options = options.with_format(format);
        }
        for (name, namespace) in self.prefixes.unwrap_or_default() {
            options = options.with_prefix(name, namespace);
        }
        for (url, source) in self.contexts.unwrap_or_default() {
            let json = source.decode(ErrorKind::Data).map_err(|error| error.in_source(&url))?;
            options = options.with_context(url, json);
        }
        Ok(options)
    }
}

/// Some of the quads of an RDF/JS source, as three terms each.
#[derive(Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct QuadBatch {
    terms: Vec<Term>,
}

impl QuadBatch {
    pub(crate) fn read_into(self, reader: &mut TripleReader) -> Answer<()> {
        let mut terms = self.terms.into_iter();
        while let (Some(subject), Some(predicate), Some(object)) = (terms.next(), terms.next(), terms.next())
        {
            let triple = match predicate {
                Term::Iri(predicate) => Some(Triple { subject, predicate, object }).filter(is_rdf),
                _ => None,
            };
            let Some(triple) = triple else {
                let message = format!(
                    "quad {} is not RDF: a subject is an IRI or a blank node, and a predicate an IRI",
                    reader.count() + 1
                );
                return Err(Error::usage("bad-argument", message));
            };
            reader.push(&triple)?;
        }
        Ok(())
    }
}

pub(super) fn is_rdf(triple: &Triple) -> bool {
    let is_object = |term: &Term| if let Term::Triple(inner) = term { is_rdf(inner) } else { true };
    triple.subject.as_ref().is_resource() && !triple.predicate.starts_with("_:") && is_object(&triple.object)
}

/// Asks for the triples with the given subject or object, or else all, up to `limit`.
#[derive(Default, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct TriplePattern {
    subject: Option<Term>,
    object: Option<Term>,
    limit: Option<Count>,
}

impl TriplePattern {
    pub fn answer<'a>(&self, graph: &'a Graph) -> TripleTable<'a> {
        let triples = graph.id_triples_with(self.subject.as_ref(), self.object.as_ref());
        TripleTable::new(graph, &mut triples.take(self.limit.map_or(usize::MAX, Count::size)))
    }
}

/// Triples, with each of their terms once.
#[derive(Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct TripleTable<'a> {
    #[cfg_attr(feature = "package", tsify(type = "Term[]"))]
    terms: Vec<TermRef<'a>>,
    /// For each triple, the places in `terms` of its subject, predicate and object.
    rows: Numbers,
    /// Of a page: what to ask for to get the next, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<u32>,
}

impl<'a> TripleTable<'a> {
    /// The page that begins at `start`, which is 0 for the first.
    pub fn page(graph: &'a Graph, start: u32) -> Self {
        let mut subjects = (start..graph.term_count() as u32).map(TermId);
        let mut triples = Vec::new();
        while triples.len() < PAGE
            && let Some(subject) = subjects.next()
        {
            triples.extend(graph.outgoing(subject).iter().map(|arc| [subject, arc.predicate, arc.other]));
        }
        Self { next: subjects.next().map(|subject| subject.0), ..Self::new(graph, &mut triples.into_iter()) }
    }

    fn new(graph: &'a Graph, triples: &mut dyn Iterator<Item = [TermId; 3]>) -> Self {
        let (mut terms, mut places, mut rows) = (Vec::new(), HashMap::new(), Numbers::default());
        for triple in triples {
            rows.push(triple.map(|id| {
                *places.entry(id).or_insert_with(|| {
                    terms.push(graph.term(id));
                    terms.len() as u32 - 1
                })
            }));
        }
        Self { terms, rows, next: None }
    }
}

/// Asks where a node, or a whole triple, was written.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum LocateCall {
    Node(Term),
    Triple([Term; 3]),
}

impl LocateCall {
    pub fn answer(&self, graph: &Graph) -> Option<Range> {
        let id = |term: &Term| graph.find(term.as_ref());
        match self {
            Self::Node(node) => graph.node_range(id(node)?),
            Self::Triple([subject, predicate, object]) => {
                graph.triple_range([id(subject)?, id(predicate)?, id(object)?])
            }
        }
    }
}

/// A syntax that a graph can be written in.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum SerializeFormat {
    Turtle,
    NTriples,
}

/// How to write a graph.
#[derive(Default, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "package", derive(tsify::Tsify), tsify(hashmap_as_object))]
pub struct SerializeOptions {
    /// The default is `"turtle"`.
    format: Option<SerializeFormat>,
    /// Prefixes for Turtle to use, besides the graph's own.
    prefixes: Option<BTreeMap<String, String>>,
}

impl SerializeOptions {
    pub fn answer(&self, graph: &Graph) -> Answer<String> {
        let prefixes = self.prefixes.iter().flatten().map(|(name, iri)| (name.as_str(), iri.as_str()));
        match self.format {
            Some(SerializeFormat::NTriples) => Ok(graph.to_ntriples()),
            Some(SerializeFormat::Turtle) | None => graph.to_turtle_with_prefixes(prefixes),
        }
    }
}

/// Asks for a text with a repair made.
#[derive(Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct ApplyRepairCall {
    remove: Vec<Triple>,
    add: Vec<Triple>,
    options: GraphOptions,
}

impl ApplyRepairCall {
    pub fn answer(self, text: &str) -> Answer<String> {
        edit_text(text, &self.remove, &self.add, &self.options.into_options()?)
    }
}
