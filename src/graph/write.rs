//! Writes a graph as text, with `oxttl`.

use std::collections::BTreeMap;

use oxrdf::{BlankNode, NamedNode};
use oxttl::{NTriplesSerializer, TurtleSerializer};

use super::grammar::is_blank_label;
use super::vocabulary::{RDF_TYPE, XSD_BOOLEAN, XSD_INTEGER, XSD_STRING};
use super::{Graph, GraphOptions, TermId, TermRef};
use crate::text::Error;

const IN_MEMORY: &str = "writing to memory does not fail";

impl Graph {
    /// The graph in Turtle, with those of its prefixes that it has a use for.
    ///
    /// ```
    /// let graph = dshex::Graph::parse("PREFIX : <http://e/> :a :p 1 . :a :p 2 .", &Default::default())?;
    /// assert_eq!(graph.to_turtle(), "@prefix : <http://e/> .\n:a :p 1 , 2 .\n");
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn to_turtle(&self) -> String {
        self.turtle_with(&self.names.prefixes)
    }

    /// The graph in Turtle, with these prefixes as well. It fails if one of them is malformed.
    pub fn to_turtle_with_prefixes<'a>(
        &self,
        prefixes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<String, Error> {
        let with_prefix = |options: GraphOptions, (name, iri)| options.with_prefix(name, iri);
        let given = prefixes.into_iter().fold(GraphOptions::default(), with_prefix).names()?;
        let mut names = self.names.clone();
        // Of two prefixes for one namespace, the given one is to be used.
        names.prefixes.retain(|_, namespace| !given.prefixes.values().any(|other| other == namespace));
        Ok(self.turtle_with(&given.or(&names).prefixes))
    }

    /// The graph in N-Triples. An IRI that was read with no base stays relative.
    pub fn to_ntriples(&self) -> String {
        let (mut serializer, mut out) = (NTriplesSerializer::new().low_level(), Vec::new());
        for triple in self.id_triples() {
            serializer.serialize_triple(&self.writable_triple(triple), &mut out).expect(IN_MEMORY);
        }
        String::from_utf8(out).expect(IN_MEMORY)
    }

    fn turtle_with(&self, prefixes: &BTreeMap<String, String>) -> String {
        let mut serializer = TurtleSerializer::new();
        // The serializer takes only the namespaces that are absolute and sound. Other IRIs are written in full.
        for (name, namespace) in
            prefixes.iter().filter(|(_, iri)| oxiri::Iri::parse(iri.as_str()).is_ok() && self.has_iri_in(iri))
        {
            serializer = serializer.with_prefix(name, namespace).expect("the namespace has been parsed");
        }
        let mut writer = serializer.for_writer(Vec::new());
        for triple in self.id_triples() {
            writer.serialize_triple(&self.writable_triple(triple)).expect(IN_MEMORY);
        }
        String::from_utf8(writer.finish().expect(IN_MEMORY)).expect(IN_MEMORY)
    }

    fn has_iri_in(&self, namespace: &str) -> bool {
        (0..self.term_count() as u32).any(|id| match self.term(TermId(id)) {
            TermRef::Typed { datatype: XSD_STRING | XSD_INTEGER | XSD_BOOLEAN, .. } => false,
            TermRef::Iri(RDF_TYPE) => false,
            TermRef::Iri(iri) | TermRef::Typed { datatype: iri, .. } => iri.starts_with(namespace),
            _ => false,
        })
    }

    fn writable_triple(&self, [subject, predicate, object]: [TermId; 3]) -> oxrdf::Triple {
        let iri = |id| NamedNode::new_unchecked(self.term(id).lexical());
        let object = self.writable(object);
        match self.writable(subject) {
            oxrdf::Term::BlankNode(blank) => oxrdf::Triple::new(blank, iri(predicate), object),
            _ => oxrdf::Triple::new(iri(subject), iri(predicate), object),
        }
    }

    fn writable(&self, id: TermId) -> oxrdf::Term {
        if let Some(parts) = self.terms.parts(id) {
            return self.writable_triple(parts).into();
        }
        match self.term(id) {
            // JSON-LD and RDF/JS allow labels that Turtle cannot write.
            TermRef::Blank(label) if !is_blank_label(label) => {
                let mut label = format!("n{}", id.0);
                while self.find(TermRef::Blank(&label)).is_some() {
                    label.push('_');
                }
                BlankNode::new_unchecked(label).into()
            }
            term => term.to_oxrdf().expect("only a triple term can fail to convert"),
        }
    }
}
