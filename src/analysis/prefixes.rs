//! Writes terms with prefixes, and then declares just those that were used.

use std::collections::BTreeSet;

use crate::graph::quoting::bracketed;
use crate::graph::vocabulary::RDF_TYPE;
use crate::graph::{Names, TermRef, well_known};

pub(super) struct Prefixes {
    names: Names,
    used: BTreeSet<String>,
}

impl Prefixes {
    /// The prefixes of `names`, and a few common ones for the namespaces that it has none for.
    pub fn new(names: &Names) -> Self {
        let mut names = names.clone();
        for prefix in ["rdf", "rdfs", "xsd", "owl", "foaf", "schema", "skos", "dct", "ex"] {
            let namespace = well_known::namespace(prefix).unwrap_or_default();
            if !names.prefixes.values().any(|known| known == namespace) {
                names.prefixes.entry(prefix.to_owned()).or_insert_with(|| namespace.to_owned());
            }
        }
        Self { names, used: BTreeSet::new() }
    }

    pub fn iri(&mut self, iri: &str) -> String {
        self.term(TermRef::Iri(iri))
    }

    pub fn predicate(&mut self, iri: &str) -> String {
        if iri == RDF_TYPE { "a".to_owned() } else { self.iri(iri) }
    }

    pub fn term(&mut self, term: TermRef<'_>) -> String {
        let written = self.names.term(term);
        let name = match term {
            TermRef::Iri(iri) => self.names.prefixed(iri),
            TermRef::Typed { datatype, .. } => {
                self.names.prefixed(datatype).filter(|name| written.ends_with(name))
            }
            _ => None,
        };
        self.used.extend(name.and_then(|name| Some(name.split_once(':')?.0.to_owned())));
        written
    }

    /// `body` under the declarations that it needs.
    pub fn declared_for(&self, body: &str) -> String {
        let line =
            |prefix: &String| format!("PREFIX {prefix}: {}\n", bracketed(&self.names.prefixes[prefix]));
        let declarations: String = self.used.iter().map(line).collect();
        format!("{declarations}{}{body}", if declarations.is_empty() { "" } else { "\n" })
    }
}
