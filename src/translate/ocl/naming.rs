//! The IRIs of classes and properties, and the prefixes that a translation uses.

use std::fmt::Write;

use crate::graph::{Names, well_known};
use crate::text::{Error, words};

pub(super) fn names(namespace: &str) -> Result<Names, Error> {
    if let Err(reason) = oxiri::Iri::parse(iri(namespace, "name")) {
        let message =
            format!("the namespace {} does not begin an absolute IRI: {reason}", words::shown(namespace));
        return Err(Error::usage("invalid-option", message));
    }
    let own = [("", namespace), ("sp", "http://spinrdf.org/sp#"), ("spin", "http://spinrdf.org/spin#")];
    let usual = ["rdf", "rdfs", "sh", "xsd"]
        .map(|prefix| (prefix, well_known::namespace(prefix).unwrap_or_default()));
    let mut names = Names::default();
    for (prefix, namespace) in own.into_iter().chain(usual) {
        names.prefixes.insert(prefix.to_owned(), namespace.to_owned());
    }
    Ok(names)
}

/// A quoted name may hold anything, so what is no letter or digit is percent-encoded.
pub(super) fn iri(namespace: &str, name: &str) -> String {
    let mut iri = namespace.to_owned();
    for c in name.chars() {
        if c.is_alphanumeric() || "_-$".contains(c) {
            iri.push(c);
        } else {
            c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(iri, "%{byte:02X}"));
        }
    }
    iri
}
