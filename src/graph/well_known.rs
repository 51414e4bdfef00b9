//! Prefixes that everyone uses for the same namespace, and the advice for one left undeclared.

use super::Names;
use crate::text::{Diagnostic, Position, Range, words};

pub(crate) const NAMESPACES: &[(&str, &str)] = &[
    ("dbo", "http://dbpedia.org/ontology/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dct", "http://purl.org/dc/terms/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("ex", "http://example.org/"),
    ("fhir", "http://hl7.org/fhir/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("geo", "http://www.opengis.net/ont/geosparql#"),
    ("ldp", "http://www.w3.org/ns/ldp#"),
    ("obo", "http://purl.obolibrary.org/obo/"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("p", "http://www.wikidata.org/prop/"),
    ("pq", "http://www.wikidata.org/prop/qualifier/"),
    ("pqv", "http://www.wikidata.org/prop/qualifier/value/"),
    ("pr", "http://www.wikidata.org/prop/reference/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("ps", "http://www.wikidata.org/prop/statement/"),
    ("psn", "http://www.wikidata.org/prop/statement/value-normalized/"),
    ("psv", "http://www.wikidata.org/prop/statement/value/"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("schema", "http://schema.org/"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("solid", "http://www.w3.org/ns/solid/terms#"),
    ("vcard", "http://www.w3.org/2006/vcard/ns#"),
    ("void", "http://rdfs.org/ns/void#"),
    ("wd", "http://www.wikidata.org/entity/"),
    ("wdt", "http://www.wikidata.org/prop/direct/"),
    ("wikibase", "http://wikiba.se/ontology#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// The usual namespace of `prefix`.
pub(crate) fn namespace(prefix: &str) -> Option<&'static str> {
    NAMESPACES.iter().find(|(known, _)| *known == prefix).map(|(_, namespace)| *namespace)
}

/// Reports `prefix` at `range`, in a text that takes `PREFIX` lines and has declared `names`.
pub(crate) fn undeclared_prefix(prefix: &str, range: Range, names: &Names) -> Diagnostic {
    let top = Range { start: Position::START, end: Position::START, source: range.source.clone() };
    let message = format!("the prefix {}: is not declared", words::clip(prefix, 60));
    let diagnostic = Diagnostic::new("undeclared-prefix", message).with_arg("prefix", prefix).at(range);
    if let Some(namespace) = namespace(if prefix.is_empty() { "ex" } else { prefix }) {
        let declaration = format!("PREFIX {prefix}: <{namespace}>");
        let help = format!("add this line at the top: {declaration}");
        return diagnostic.with_help(help).with_fix(format!("Declare {prefix}:"), top, declaration + "\n");
    }
    diagnostic.with_help(match words::nearest(prefix, names.prefixes.keys().map(String::as_str)) {
        Some(near) => format!("did you mean {near}:?"),
        None => format!("declare it at the top: PREFIX {}: <…>", words::clip(prefix, 60)),
    })
}
