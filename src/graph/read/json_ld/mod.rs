//! Reads JSON-LD 1.1, with the caller's contexts in place of the network.
//!
//! The steps are those of "JSON-LD 1.1 Processing Algorithms and API": [`context`] processing, [`expand`],
//! and [`to_rdf`]. `oxjsonld` gives no places, does not say what it drops, and processes a context for each
//! use: 400 objects that each name one of 3,000 terms took it 5 s, and take 0.14 s here. A property test
//! compares the two.

mod context;
mod document;
mod expand;
mod expanded;
mod growth;
mod keyword;
mod lexical;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod oracle;
mod remark;
mod script;
#[cfg(test)]
mod tests;
mod to_rdf;

use self::context::{Context, Meaning};
use self::document::{Document, RemoteContexts};
pub(super) use self::script::starts_with_tag as is_script;
use super::GraphOptions;
use super::sink::Sink;
use crate::graph::grammar::is_prefix;
use crate::graph::soundness::{Flaw, check_iri};
use crate::graph::{Graph, Names};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span};

pub(super) fn read(text: &str, options: &GraphOptions, mut names: Names) -> Result<Graph, Error> {
    let document = Document::parse(SourceText::new(text, None), names.base.clone())?;
    let remote = RemoteContexts::new(&options.contexts);
    let mut sink = Sink::new(&document.source, options, "json-ld");
    let expanded = expand::expand(&document, &remote, &mut sink)?;
    if !expanded.has_known_key && text.contains('"') && !text.contains("\"@") {
        let diagnostic =
            Diagnostic::new("json-ld", "this is JSON, but not JSON-LD: none of its keys stands for an IRI");
        let start = document.source.range(Span::default());
        return Err(diagnostic.at(start).with_help("add a \"@context\"").into_error(ErrorKind::Data));
    }
    to_rdf::graph(expanded.items, &mut sink)?;
    if let Some(context) = &expanded.context {
        declare(context, &mut names);
    }
    Ok(sink.finish(names))
}

/// Adds a context's base and prefixes to `names`.
fn declare(context: &Context<'_>, names: &mut Names) {
    let is_writable = |iri: &str| !matches!(check_iri(iri), Err(Flaw::Malformed(_)));
    if let Some(base) = context.base.as_deref().filter(|base| is_writable(base.as_str())) {
        names.base = base.clone();
    }
    for (name, term) in context.terms().filter(|(name, term)| term.is_prefix && is_prefix(name)) {
        if let Meaning::Iri(namespace) = &term.meaning
            && is_writable(namespace)
        {
            names.prefixes.insert(name.to_owned(), namespace.to_string());
        }
    }
}
