//! Holds the reader equal to `oxttl`. The property test and the fuzz target share it.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use oxrdf::{Term, Triple};
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};

use crate::{ErrorKind, Graph, GraphFormat, GraphOptions};

const BASE: &str = "http://example.org/a/b";

/// The two must give the same graph, or both refuse the text. The error says how they differ.
pub fn compare_with_oxttl(text: &str, format: GraphFormat) -> Result<(), String> {
    let ours = Graph::parse(text, &GraphOptions::default().with_base(BASE).with_format(format));
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    // In N-Triples and N-Quads, `oxttl` does not know RDF 1.2's VERSION.
    let knows_version = ours.is_err() || matches!(format, GraphFormat::Turtle | GraphFormat::TriG);
    let lines = text.split_inclusive(['\n', '\r']);
    let text =
        &String::from_iter(lines.filter(|line| knows_version || !line.trim_start().starts_with("VERSION")));
    let (ours, theirs) = match (ours, read(text, format, false)) {
        (Ok(ours), Ok(theirs)) => (ours, theirs),
        (Err(_), Err(_)) => return Ok(()),
        (Err(error), Ok(_)) if error.kind == ErrorKind::Limit => return Ok(()),
        (Err(error), Ok(_)) => return Err(format!("only oxttl reads it: {error}")),
        // Odd IRIs and tags are read by us alone, unless `oxttl` is told to check no term.
        (Ok(ours), Err(error)) if is_about_a_term(&error) => match read(text, format, true) {
            Ok(theirs) => (ours, theirs),
            // Even then it checks some of the IRIs that prefixed names make.
            Err(error) if is_about_a_term(&error) && !ours.warnings().is_empty() => return Ok(()),
            // We forget a graph's name, and so do not warn of an odd one.
            Err(error) if error.message().contains("builds IRI") && format == GraphFormat::TriG => {
                return Ok(());
            }
            Err(error) => return Err(format!("only oxttl refuses it: {error}")),
        },
        (Ok(_), Err(error)) => return Err(format!("only oxttl refuses it: {error}")),
    };
    // Against RFC 3986, `oxttl` keeps the dot segments of a base, and those that follow a reference's host.
    let may_keep_dots = text.contains("/.") && (text.contains("<//") || text.to_lowercase().contains("base"));
    if may_keep_dots || fingerprint_of(&ours) == fingerprint(&theirs) {
        Ok(())
    } else {
        Err(format!("{ours} is not {theirs:?}"))
    }
}

/// Graphs that differ only in the labels of blank nodes have the same one.
pub fn fingerprint_of(graph: &Graph) -> Vec<u64> {
    fingerprint(&graph.triples().map(|triple| Triple::try_from(&triple).unwrap()).collect())
}

fn is_about_a_term(error: &TurtleSyntaxError) -> bool {
    ["IRI", "ip", "IP", "host", "Invalid character", "scheme", "subtag", "language", "extlang"]
        .iter()
        .any(|word| error.message().contains(word))
}

fn read(text: &str, format: GraphFormat, is_lenient: bool) -> Result<HashSet<Triple>, TurtleSyntaxError> {
    macro_rules! triples {
        ($parser:expr) => {{
            let parser = if is_lenient { $parser.lenient() } else { $parser };
            // The parser cannot finish every token without seeing what follows it.
            parser.for_slice(&format!("{text}\n  ")).map(|item| item.map(Triple::from)).collect()
        }};
    }
    match format {
        GraphFormat::NTriples => triples!(NTriplesParser::new()),
        GraphFormat::NQuads => triples!(NQuadsParser::new()),
        GraphFormat::Turtle => triples!(TurtleParser::new().with_base_iri(BASE).unwrap()),
        _ => triples!(TriGParser::new().with_base_iri(BASE).unwrap()),
    }
}

/// A hash for each triple, in which a blank node counts by its surroundings and not by its label.
fn fingerprint(triples: &HashSet<Triple>) -> Vec<u64> {
    let rows: Vec<Vec<Term>> = triples.iter().cloned().map(flattened).collect();
    let mut colours: HashMap<&Term, u64> = HashMap::new();
    let mut hashes = Vec::new();
    for _ in 0..6 {
        let colour = |term| match term {
            &Term::BlankNode(_) => colours.get(term).copied().unwrap_or_default(),
            _ => hash(term),
        };
        hashes = rows.iter().map(|row| hash(Vec::from_iter(row.iter().map(colour)))).collect();
        colours.clear();
        for (row, row_hash) in rows.iter().zip(&hashes) {
            for (position, term) in row.iter().enumerate() {
                let colour = colours.entry(term).or_default();
                *colour = colour.wrapping_add(hash((row_hash, position)));
            }
        }
    }
    hashes.sort_unstable();
    hashes
}

/// The terms of a triple, with those of a triple term in its place.
fn flattened(triple: Triple) -> Vec<Term> {
    let mut terms = vec![triple.subject.into(), triple.predicate.into()];
    match triple.object {
        Term::Triple(inner) => terms.extend(flattened(*inner)),
        object => terms.push(object),
    }
    terms
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
