//! Reads RDF/XML: [`xml`] makes a tree of the text, and [`grammar`] makes triples of the tree.

mod canonical;
mod element;
mod grammar;
#[cfg(test)]
mod tests;
mod xml;

use roxmltree::Node;

use self::xml::{Expanded, Fault};
use super::GraphOptions;
use super::sink::Sink;
use crate::graph::grammar::is_prefix;
use crate::graph::iri::has_scheme;
use crate::graph::soundness::{Flaw, check_iri};
use crate::graph::{Graph, Names};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

pub(super) fn read(text: &str, options: &GraphOptions, mut names: Names) -> Result<Graph, Error> {
    let source = SourceText::new(text, None);
    let place = |Fault { error, span }| error.or_at(&source.range(span));
    let expanded = Expanded::new(text).map_err(place)?;
    let document = xml::parse(&expanded).map_err(place)?;
    let root = document.root_element();
    if let Some(diagnostic) = other_format(root) {
        let span = expanded.written(element::name_span(root));
        return Err(diagnostic.at(source.range(span)).into_error(ErrorKind::Data));
    }

    let mut sink = Sink::new(&source, options, "syntax");
    for &span in &expanded.unread {
        let message = "the XML declarations in another file are left out, because nothing is fetched";
        sink.warn("DOCTYPE", Diagnostic::new("left-out", message), span);
    }
    grammar::read(root, &expanded, names.base.clone(), &mut sink)?;
    declare(root, &mut names);
    Ok(sink.finish(names))
}

/// What to say of XML that is often taken for RDF/XML.
fn other_format(root: Node<'_, '_>) -> Option<Diagnostic> {
    // RDF/XML may have owl:Ontology for its root too, but then its children are properties, as owl:imports is.
    let is_axiom = |child: Node<'_, '_>| {
        child.tag_name().namespace() == Some(OWL) && child.tag_name().name().starts_with(char::is_uppercase)
    };
    let (format, help) = match (root.tag_name().namespace()?, root.tag_name().name()) {
        (OWL, "Ontology") if root.has_attribute("ontologyIRI") || root.children().any(is_axiom) => {
            ("OWL/XML", "save the ontology as RDF/XML or Turtle")
        }
        ("http://www.w3.org/2004/03/trix/trix-1/", _) => ("TriX", "save the graphs as TriG or N-Quads"),
        ("http://www.w3.org/2005/sparql-results#", _) => {
            ("a table of SPARQL results", "a CONSTRUCT query gives a graph")
        }
        _ => return None,
    };
    Some(Diagnostic::new("other-format", format!("this is {format}, and not RDF/XML")).with_help(help))
}

/// Adds to `names` the root's base, and the namespaces in scope as far as the first property.
fn declare(root: Node<'_, '_>, names: &mut Names) {
    let is_writable = |iri: &str| !matches!(check_iri(iri), Err(Flaw::Malformed(_)));
    if let Some(base) = root.attribute((roxmltree::NS_XML_URI, "base")).filter(|base| is_writable(base)) {
        names.base = names.base.join(base);
    }
    let first_elements = std::iter::successors(Some(root), Node::first_element_child).take(3);
    for namespace in first_elements.flat_map(|element| element.namespaces()) {
        let (prefix, iri) = (namespace.name().unwrap_or_default(), namespace.uri());
        if is_prefix(prefix) && has_scheme(iri) && is_writable(iri) {
            names.prefixes.insert(prefix.to_owned(), iri.to_owned());
        }
    }
}
