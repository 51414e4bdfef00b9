//! Reads RDF/XML.

use hashbrown::HashMap;
use oxrdfxml::RdfXmlParser;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::MAX_HELD;
use super::old_collector::{Collector, base_of, declare};
use super::window::Window;
use crate::graph::{Graph, Names};
use crate::text::words::plain;
use crate::text::{Diagnostic, Error, ErrorKind, Range};

/// For each element, the parser looks through all that are open; for each attribute, through its siblings.
const MAX_DEPTH: usize = 4096;
const MAX_ATTRIBUTES: usize = 4096;

pub(super) fn read(window: &Window<'_>, mut names: Names) -> Result<Graph, Error> {
    // The text is decoded already, so the parser must not see what encoding it declares.
    let declaration = window.text.trim_start().starts_with("<?xml").then(|| window.text.find("?>")).flatten();
    let start = declaration.map_or(0, |end| end + 2);
    // XML 1.0, 2.11: every line end reads as a line feed.
    let xml = window.text[start..].replace("\r\n", "\n").replace('\r', "\n");
    let place = |error: Error, offset: u64| error.or_at(&tag_before(window, start, offset));

    let mut survey = Survey::new(&xml);
    survey.run().map_err(|error| place(error, survey.reader.buffer_position()))?;
    let mut collector = survey.collector;
    let parser = RdfXmlParser::new().with_base_iri(base_of(&names));
    let mut parser = parser.map_err(|error| Error::usage("bad-base", error.to_string()))?.for_slice(&xml);
    while let Some(triple) = parser.next() {
        let triple =
            triple.map_err(|error| place(malformed(&error.to_string()), parser.buffer_position()))?;
        if collector.builder.triples.is_empty() {
            // Declarations go out of scope with their element, and the root's are in scope now.
            declare(&mut names, parser.base_iri(), &mut parser.prefixes());
        }
        collector.add(triple.subject, &triple.predicate, &triple.object)?;
    }
    collector.builder.renumber_as_written();
    Ok(collector.builder.finish(names, None))
}

fn malformed(cause: &str) -> Error {
    Diagnostic::new("syntax", format!("this is not valid RDF/XML: {}", plain(cause)))
        .into_error(ErrorKind::Data)
}

/// The last tag before `offset`, which counts from `start` and takes a CRLF as one byte.
fn tag_before(window: &Window<'_>, start: usize, offset: u64) -> Range {
    let bytes = window.text.as_bytes();
    let mut counted = (start..bytes.len()).filter(|&i| !bytes[..=i].ends_with(b"\r\n"));
    let end = window.index(counted.nth(offset as usize).unwrap_or(bytes.len()) as u64);
    window.range(window.text[..end].rfind('<').unwrap_or(end), end)
}

/// A first pass, for what the parser does not check: that the text is complete and within bounds.
struct Survey<'a> {
    reader: Reader<&'a [u8]>,
    collector: Collector,
    /// The length of each entity when it is expanded.
    entities: HashMap<String, usize>,
    /// How many more bytes entities may expand to.
    allowance: usize,
}

impl<'a> Survey<'a> {
    fn new(xml: &'a str) -> Self {
        let allowance = xml.len().saturating_mul(20).clamp(1 << 24, MAX_HELD);
        Self {
            reader: Reader::from_str(xml),
            collector: Collector::default(),
            entities: HashMap::new(),
            allowance,
        }
    }

    fn run(&mut self) -> Result<(), Error> {
        let mut depth = 0;
        loop {
            match self.reader.read_event().map_err(|error| malformed(&error.to_string()))? {
                Event::Start(_) if depth == MAX_DEPTH => {
                    let message =
                        format!("RDF/XML may nest {MAX_DEPTH} elements deep; flatten it, or use Turtle");
                    return Err(Error::limit("data-nesting", message));
                }
                Event::Start(tag) => {
                    depth += 1;
                    self.tag(&tag)?;
                }
                Event::Empty(tag) => self.tag(&tag)?,
                Event::End(_) => depth = depth.saturating_sub(1),
                Event::Text(text) => _ = self.expand(as_text(&text))?,
                Event::DocType(text) => self.declare_entities(as_text(&text))?,
                Event::Eof if depth > 0 => {
                    return Err(malformed("the text ends before its elements are closed"));
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    fn tag(&mut self, tag: &BytesStart<'_>) -> Result<(), Error> {
        for (i, attribute) in tag.attributes().with_checks(false).map_while(Result::ok).enumerate() {
            if i == MAX_ATTRIBUTES {
                return Err(Error::limit(
                    "data-size",
                    format!("an element may have {MAX_ATTRIBUTES} attributes"),
                ));
            }
            if attribute.key.as_ref().ends_with(b"nodeID") {
                self.collector.note_label(as_text(&attribute.value));
            }
        }
        self.expand(as_text(tag)).map(drop)
    }

    fn declare_entities(&mut self, doctype: &str) -> Result<(), Error> {
        for declaration in doctype.split("<!ENTITY").skip(1) {
            let declaration = declaration.trim_start().strip_prefix('%').unwrap_or(declaration).trim_start();
            let (name, rest) = declaration.split_once(|c: char| c.is_ascii_whitespace()).unwrap_or_default();
            let length = self.expand(rest.split('"').nth(1).unwrap_or_default())?;
            // A declaration may be commented out, so the longest of a name's values counts.
            let longest = self.entities.entry(name.to_owned()).or_default();
            *longest = length.max(*longest);
        }
        Ok(())
    }

    /// Charges for the entities that `text` refers to, and gives a bound on its expanded length.
    fn expand(&mut self, text: &str) -> Result<usize, Error> {
        let names = text.split('&').skip(1).filter_map(|rest| rest.split(';').next());
        let added = names.filter_map(|name| self.entities.get(name).copied()).fold(0, usize::saturating_add);
        self.allowance = (self.allowance.checked_sub(added)).ok_or_else(|| {
            Error::limit("entity-expansion", "the XML entities expand to far more text than the file has")
        })?;
        Ok(text.len() + added)
    }
}

/// Markup is ASCII, so the parts of a text between it are text too.
fn as_text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}
