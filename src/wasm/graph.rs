//! Reading graphs, and looking into them.

use wasm_bindgen::prelude::wasm_bindgen;

use super::{Answer, Request, json, text_of};
use crate::graph::{TermId, TripleReader};
use crate::syntax::term_from_json;
use crate::{Error, ErrorKind, Graph, GraphFormat, GraphOptions, GraphReader, Term, Triple};

const FORMATS: &[(&str, GraphFormat)] = &[
    ("turtle", GraphFormat::Turtle),
    ("ntriples", GraphFormat::NTriples),
    ("trig", GraphFormat::TriG),
    ("nquads", GraphFormat::NQuads),
    ("jsonld", GraphFormat::JsonLd),
    ("rdfxml", GraphFormat::RdfXml),
];

/// The base comes apart from the request, which is then most often empty.
fn options(base: Option<String>, request: &str) -> Answer<GraphOptions> {
    let request = Request::new(request)?;
    let mut options = GraphOptions::default().with_locations(request.flag("locations") == Some(true));
    options = base.into_iter().fold(options, GraphOptions::with_base);
    options = request.choice("format", FORMATS).into_iter().fold(options, GraphOptions::with_format);
    options = request.pairs("prefixes").fold(options, |options, (name, iri)| options.with_prefix(name, iri));
    Ok(request.pairs("contexts").fold(options, |options, (url, json)| options.with_context(url, json)))
}

#[wasm_bindgen]
pub struct RawGraph(#[wasm_bindgen(skip)] pub Graph);

#[wasm_bindgen]
impl RawGraph {
    pub fn create() -> RawGraph {
        Self(Graph::default())
    }

    pub fn read(&mut self, bytes: &[u8], is_string: bool, base: Option<String>, request: &str) -> Answer<()> {
        self.0 = Graph::parse(&text_of(bytes, is_string, ErrorKind::Data)?, &options(base, request)?)?;
        Ok(())
    }

    pub fn clear(&mut self) {
        self.0 = Graph::default();
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn prefixes(&self) -> Answer {
        json(&self.0.names().prefixes)
    }

    pub fn triples(&self, request: &str) -> Answer {
        let (graph, request) = (&self.0, Request::new(request)?);
        let end = |key| request.term(key).ok().map(|term| graph.find(term.as_ref()));
        let triples: Box<dyn Iterator<Item = [TermId; 3]>> = match (end("subject"), end("object")) {
            (Some(None), _) | (_, Some(None)) => Box::new(std::iter::empty()),
            (Some(Some(subject)), object) => {
                let arcs = graph
                    .outgoing(subject)
                    .iter()
                    .filter(move |arc| object.is_none_or(|object| object == Some(arc.other)));
                Box::new(arcs.map(move |arc| [subject, arc.predicate, arc.other]))
            }
            (None, Some(Some(object))) => {
                Box::new(graph.incoming(object).iter().map(move |arc| [arc.other, arc.predicate, object]))
            }
            (None, None) => Box::new(graph.id_triples()),
        };
        let limit =
            request.count("limit").and_then(|limit| usize::try_from(limit).ok()).unwrap_or(usize::MAX);
        json(&triples.take(limit).map(|triple| graph.triple(triple)).collect::<Vec<_>>())
    }

    /// Where a node, or a whole triple, was written.
    pub fn locate(&self, request: &str) -> Answer {
        let (graph, request) = (&self.0, Request::new(request)?);
        let id = |key| graph.find(request.term(key).ok()?.as_ref());
        let of_triple = || graph.triple_range([id("subject")?, id("predicate")?, id("object")?]);
        json(&id("node").map_or_else(of_triple, |node| graph.node_range(node)))
    }
}

#[wasm_bindgen]
pub struct RawReader(GraphReader);

#[wasm_bindgen]
impl RawReader {
    pub fn create(base: Option<String>, request: &str) -> Answer<RawReader> {
        GraphReader::new(options(base, request)?).map(Self)
    }

    pub fn push(&mut self, chunk: &[u8]) -> Answer<()> {
        self.0.push(chunk)
    }

    pub fn finish(self) -> Answer<RawGraph> {
        self.0.finish().map(RawGraph)
    }
}

#[wasm_bindgen]
pub struct RawBuilder(TripleReader);

#[wasm_bindgen]
impl RawBuilder {
    pub fn create(request: &str) -> Answer<RawBuilder> {
        TripleReader::new(&options(None, request)?).map(Self)
    }

    /// `terms` has a subject, a predicate and an object for each triple.
    pub fn push(&mut self, request: &str) -> Answer<()> {
        for terms in Request::new(request)?.list("terms").as_chunks().0 {
            match terms.each_ref().map(term_from_json) {
                [
                    Some(subject @ (Term::Iri(_) | Term::Blank(_))),
                    Some(Term::Iri(predicate)),
                    Some(object),
                ] => {
                    self.0.push(&Triple { subject, predicate, object })?;
                }
                _ => {
                    let place = self.0.count() + 1;
                    let message = format!(
                        "quad {place} is not RDF: a subject is an IRI or a blank node, and a predicate an IRI"
                    );
                    return Err(Error::usage("bad-argument", message));
                }
            }
        }
        Ok(())
    }

    pub fn finish(self) -> RawGraph {
        RawGraph(self.0.finish())
    }
}
