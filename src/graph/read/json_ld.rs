//! Reads JSON-LD, with the caller's contexts in place of the network.

use std::sync::{Arc, OnceLock};

use hashbrown::HashSet;
use json_event_parser::{JsonEvent, SliceJsonParser};
use oxjsonld::{JsonLdParser, JsonLdRemoteDocument};
use oxrdf::{Quad, TermRef};

use super::GraphOptions;
use super::old_collector::{Collector, base_of, declare, unbased};
use super::window::Window;
use crate::graph::grammar::is_language_tag;
use crate::graph::{Graph, Names};
use crate::text::words::plain;
use crate::text::{Diagnostic, Error, ErrorKind, words};

/// The parser recurses on nested values, and on terms that are defined by other terms.
const MAX_DEPTH: usize = 128;

/// A strict parser drops in silence each triple that has a malformed term, so a lenient one goes first and
/// the terms are checked here. But only the strict one leaves out all that stands under an unknown key.
pub(super) fn read(window: &Window<'_>, options: &GraphOptions, names: Names) -> Result<Graph, Error> {
    match read_with(JsonLdParser::new().lenient(), window, options, names.clone())? {
        (graph, false) => Ok(graph),
        (_, true) => Ok(read_with(JsonLdParser::new(), window, options, names)?.0),
    }
}

/// The graph, and whether a key stood for no IRI.
fn read_with(
    parser: JsonLdParser,
    window: &Window<'_>,
    options: &GraphOptions,
    mut names: Names,
) -> Result<(Graph, bool), Error> {
    let mut has_unknown_key = false;
    let mut collector = Collector::default();
    survey(window, &mut collector)?;

    // The parser keeps only the words of a loader's error, so the error itself is left here.
    let unloaded = Arc::new(OnceLock::new());
    let (options_for_loader, report) = (options.clone(), Arc::clone(&unloaded));
    let mut parser = parser
        .with_base_iri(base_of(&names))
        .map_err(|error| Error::usage("bad-base", error.to_string()))?
        .for_slice(window.text.as_bytes())
        .with_load_document_callback(move |url, _| {
            load(url, &options_for_loader)
                .map_err(|error| report.get_or_init(|| (url.to_owned(), error)).1.clone().into())
        });
    for quad in &mut parser {
        let quad = quad.map_err(|error| match unloaded.get() {
            Some((url, cause)) => match window.text.find(unbased(url)) {
                Some(at) => cause.clone().or_at(&window.range(at, at + unbased(url).len())),
                None => cause.clone(),
            },
            None => Diagnostic::new(
                "json-ld",
                format!("this is not valid JSON-LD: {}", plain(&error.to_string())),
            )
            .into_error(ErrorKind::Data),
        })?;
        if quad.predicate.as_str().split_once(':').is_none_or(|(scheme, _)| scheme == "_") {
            has_unknown_key = true;
            continue;
        }
        check_terms(&quad, window)?;
        collector.add(quad.subject, &quad.predicate, &quad.object)?;
    }
    if collector.builder.triples.is_empty() && window.text.contains('"') && !window.text.contains("\"@") {
        let diagnostic =
            Diagnostic::new("json-ld", "this is JSON, but not JSON-LD: none of its keys stands for an IRI");
        return Err(diagnostic
            .at(window.range(0, 0))
            .with_help("add a \"@context\"")
            .into_error(ErrorKind::Data));
    }
    declare(&mut names, parser.base_iri(), &mut parser.prefixes());
    collector.builder.renumber_as_written();
    Ok((collector.builder.finish(names, None), has_unknown_key))
}

fn check_terms(quad: &Quad, window: &Window<'_>) -> Result<(), Error> {
    let refuse = |text: &str, what: &str| {
        let mut diagnostic =
            Diagnostic::new("json-ld", format!("{} is not a valid {what}", words::shown(text)));
        // The text may be written relative to a base or a prefix.
        let written = [text, words::local_name(text)].into_iter().filter(|part| !part.is_empty());
        let place = written.filter_map(|part| Some((window.text.find(part)?, part.len()))).next();
        diagnostic.range = place.map(|(at, length)| window.range(at, at + length));
        diagnostic.into_error(ErrorKind::Data)
    };
    let (subject, predicate) = (quad.subject.as_ref().into(), quad.predicate.as_ref().into());
    for term in [subject, predicate, quad.object.as_ref()] {
        let iri = match term {
            TermRef::NamedNode(iri) => iri.as_str(),
            TermRef::BlankNode(_) | TermRef::Triple(_) => continue,
            TermRef::Literal(literal) => match literal.language() {
                Some(tag) if !is_language_tag(tag) => return Err(refuse(tag, "language tag")),
                _ => literal.datatype().as_str(),
            },
        };
        oxiri::IriRef::parse(iri).map_err(|cause| refuse(unbased(iri), &format!("IRI: {cause}")))?;
    }
    Ok(())
}

fn load(url: &str, options: &GraphOptions) -> Result<JsonLdRemoteDocument, Error> {
    let key = unbased(url);
    let name = words::clip(key, 200);
    let Some(json) = options.contexts.get(key) else {
        let message =
            format!("the JSON-LD context <{name}> is remote, and nothing is fetched from the network");
        let help = format!(
            "pass its text in the option `contexts`, under the key \"{name}\", or write it into the data"
        );
        return Err(Diagnostic::new("missing-context", message).with_help(help).into_error(ErrorKind::Data));
    };
    let window = Window::new(json);
    survey(&window, &mut Collector::default()).map_err(|mut error| {
        for range in error.diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.range.as_mut()) {
            range.source = Some(key.to_owned());
        }
        error
    })?;
    Ok(JsonLdRemoteDocument { document: window.text.as_bytes().to_vec(), document_url: url.to_owned() })
}

/// An object or an array that is being read.
#[derive(Default)]
struct Container {
    is_context: bool,
    /// The latest key.
    key: String,
    /// In a context, each term with a name that its definition uses.
    uses: Vec<(String, String)>,
    /// The depth of the deepest value so far.
    depth: usize,
}

impl Container {
    fn note_use(&mut self, iri: &str) {
        let prefix = iri.split(':').next().unwrap_or(iri);
        for name in [iri, prefix] {
            if self.is_context && name != self.key && !self.key.starts_with('@') {
                self.uses.push((self.key.clone(), name.to_owned()));
            }
        }
    }

    /// A bound on the length of a chain of terms, each defined by the next.
    fn longest_chain(&self) -> usize {
        let mut uses: Vec<_> = self.uses.iter().collect();
        for length in 0..MAX_DEPTH {
            let (unresolved, before): (HashSet<_>, _) =
                (uses.iter().map(|(term, _)| term).collect(), uses.len());
            uses.retain(|(_, name)| unresolved.contains(name));
            if uses.len() == before {
                // What is left is in a cycle, or leads to one.
                return length + unresolved.len();
            }
        }
        MAX_DEPTH
    }
}

/// Checks the syntax and the depth, and notes the labels of blank nodes.
fn survey(window: &Window<'_>, collector: &mut Collector) -> Result<(), Error> {
    let mut parser = SliceJsonParser::new(window.text.as_bytes());
    let mut open: Vec<Container> = Vec::new();
    loop {
        let event = parser.parse_next().map_err(|error| {
            let range = window.range(
                window.index(error.location().start.offset),
                window.index(error.location().end.offset),
            );
            let message = format!("this is not valid JSON: {}", plain(error.message()));
            Diagnostic::new("syntax", message).at(range).into_error(ErrorKind::Data)
        })?;
        if let JsonEvent::String(text) | JsonEvent::ObjectKey(text) = &event {
            collector.note_label(text.strip_prefix("_:").unwrap_or_default());
        }
        let mut depth = 0;
        match (event, &mut open[..]) {
            (JsonEvent::Eof, _) => return Ok(()),
            (JsonEvent::StartObject | JsonEvent::StartArray, outer) => {
                let is_context =
                    outer.last().is_some_and(|c| c.key == "@context" || c.is_context && c.key.is_empty());
                open.push(Container { is_context, ..Container::default() });
            }
            (JsonEvent::EndObject | JsonEvent::EndArray, _) => {
                depth = open.pop().map_or(0, |closed| 1 + closed.depth + closed.longest_chain());
                if let Some(outer) = open.last_mut() {
                    outer.depth = outer.depth.max(depth);
                }
            }
            (JsonEvent::ObjectKey(key), [.., object]) => {
                object.key = key.to_string();
                object.note_use(&key);
            }
            (JsonEvent::String(iri), [.., context, definition])
                if context.is_context
                    && matches!(&*definition.key, "@id" | "@type" | "@reverse" | "@index") =>
            {
                context.note_use(&iri);
            }
            (JsonEvent::String(iri), [.., object]) => object.note_use(&iri),
            _ => {}
        }
        if open.len() + depth > MAX_DEPTH {
            let message = format!(
                "JSON-LD may nest {MAX_DEPTH} deep, counting terms that are defined by other terms; flatten it, or use Turtle"
            );
            return Err(Error::limit("data-nesting", message));
        }
    }
}
