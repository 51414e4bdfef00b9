//! Reads graphs from text, in the formats of [`GraphFormat`].

mod collector;
mod json_ld;
mod options;
mod rdf_xml;
mod sink;
mod stream;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod triples;
mod turtle;

pub use self::options::{GraphFormat, GraphOptions, OnError};
pub use self::stream::GraphReader;
pub(crate) use self::triples::TripleReader;
use self::turtle::{TurtleReader, Window};
#[cfg(all(test, not(target_arch = "wasm32")))]
pub(super) use self::turtle::{
    oracle::fingerprint_of,
    properties::{joined, properties},
};
use super::builder::MAX_HELD;
use super::{Graph, Names};
use crate::edition::require_full;
use crate::text::{self, Diagnostic, Error, ErrorKind};

/// The format is told from this many bytes, and a stream is read in pieces of about as many.
const HEAD: usize = 1 << 16;

impl Graph {
    /// Reads a graph from text. Named graphs are merged into it.
    ///
    /// ```
    /// use dshex::{Graph, GraphOptions};
    ///
    /// let options = GraphOptions::default().with_prefix("", "http://example.org/");
    /// assert_eq!(Graph::parse(":ann :knows :bob, :eve .", &options)?.len(), 2);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn parse(text: &str, options: &GraphOptions) -> Result<Self, Error> {
        Self::parse_with(text, options, options.names()?)
    }

    /// As [`Self::parse`], with `names` in place of the base and the prefixes of `options`.
    pub(crate) fn parse_with(text: &str, options: &GraphOptions, names: Names) -> Result<Self, Error> {
        check_size(text)?;
        match format_of(text, options)? {
            Some(GraphFormat::JsonLd) => {
                require_full("JSON-LD")?;
                json_ld::read(text, options, names)
            }
            Some(GraphFormat::RdfXml) => {
                require_full("RDF/XML")?;
                rdf_xml::read(text, options, names)
            }
            format => {
                let mut reader = TurtleReader::new(format, names, options);
                reader.read(&Window::whole(text))?;
                Ok(reader.finish(text))
            }
        }
    }

    /// Reads a graph from a file's bytes: UTF-8, UTF-16 with a byte-order mark, or the ISO-8859-1 or
    /// windows-1252 that RDF/XML declares.
    pub fn parse_bytes(bytes: &[u8], options: &GraphOptions) -> Result<Self, Error> {
        Self::parse(&text::decode(bytes, ErrorKind::Data)?, options)
    }
}

/// Reads a text of the Turtle family with its locations, and tells which of the family it is.
pub(super) fn read_editable(text: &str, options: &GraphOptions) -> Result<(Graph, GraphFormat), Error> {
    check_size(text)?;
    let format = format_of(text, options)?;
    if matches!(format, Some(GraphFormat::JsonLd | GraphFormat::RdfXml)) {
        let message = "a repair can be written only into Turtle, TriG, N-Triples or N-Quads";
        let diagnostic =
            Diagnostic::new("unwritable-repair", message).with_help("convert the data to Turtle first");
        return Err(diagnostic.into_error(ErrorKind::Usage));
    }
    let mut reader = TurtleReader::new(format, options.names()?, &options.clone().with_locations(true));
    reader.read(&Window::whole(text))?;
    let format = reader.format();
    Ok((reader.finish(text), format))
}

fn check_size(text: &str) -> Result<(), Error> {
    if text.len() > MAX_HELD {
        let message = format!(
            "more than {} MiB of text would have to be held at once; stream it as Turtle or N-Triples, without locations",
            MAX_HELD >> 20
        );
        return Err(Error::limit("text-size", message));
    }
    Ok(())
}

/// The format that was given, or else that the start of the text shows. `None` is any of the Turtle family.
fn format_of(text: &str, options: &GraphOptions) -> Result<Option<GraphFormat>, Error> {
    let end = (0..=HEAD.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
    let head = text[..end].trim_start_matches('\u{FEFF}');
    match text::wrapping(head) {
        Some(diagnostic) => Err(diagnostic.into_error(ErrorKind::Data)),
        None => Ok(options.format.or_else(|| recognise(head.trim_start()))),
    }
}

/// Turtle and TriG may start with `<`, `[` or `{` too, but go on differently.
fn recognise(head: &str) -> Option<GraphFormat> {
    let (first, rest) = head.split_at_checked(1)?;
    let is_xml = || {
        // An IRI has no white space.
        let tag = rest.split('>').next().unwrap_or(rest);
        rest.starts_with("!--")
            || tag == "rdf:RDF"
            || tag.contains(char::is_whitespace) && (tag.starts_with(['?', '!']) || tag.contains("xmlns"))
    };
    match first {
        "{" | "[" if rest.trim_start().starts_with(['"', '{', '\'', '@']) || rest.trim() == "]" => {
            Some(GraphFormat::JsonLd)
        }
        "<" if json_ld::is_script(head) => Some(GraphFormat::JsonLd),
        "<" if is_xml() => Some(GraphFormat::RdfXml),
        // A directive, which N-Quads does not have.
        "@" | "P" | "p" | "B" | "b" => Some(GraphFormat::TriG),
        _ => None,
    }
}
