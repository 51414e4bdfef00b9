//! Rewrites a document so that it needs no document type, and holds it to the limits on the way.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::Fault;
use super::doctype::{AttributeList, Doctype};
use super::entities::{Allowance, is_predefined};
use super::markup::{Attribute, Cursor};
use crate::text::{Span, words};

const MAX_DEPTH: usize = 4096;
/// The parser compares each attribute with its siblings.
const MAX_ATTRIBUTES: usize = 4096;
const STRIDE: usize = 256;

/// A document with its entities expanded and its default attributes written out.
pub(crate) struct Expanded {
    text: String,
    /// In the order of the text.
    edits: Vec<Edit>,
    /// For each [`STRIDE`] bytes of `text`, how many edits start before them. It narrows the search.
    milestones: Vec<usize>,
    /// Where declarations in other files are called for.
    pub unread: Vec<Span>,
}

/// A stretch of the text that was replaced.
struct Edit {
    written: Span,
    expanded: Span,
}

impl Expanded {
    pub fn new(written: &str) -> Result<Self, Fault> {
        let written = &*without_lone_carriage_returns(written);
        let mut allowance = Allowance::for_text(written);
        let mut cursor = Cursor::new(written);
        let mut output =
            Output { written, copied: 0, text: String::with_capacity(written.len()), edits: Vec::new() };

        // The text is decoded already, which leaves the XML declaration nothing to say.
        cursor.eat("\u{FEFF}");
        cursor.skip_spaces();
        let mut instruction = cursor;
        if instruction.eat("<?") && instruction.name() == Some("xml") {
            cursor.skip_aside();
        }
        output.remove(cursor.span_from(0));
        cursor.skip_spaces();
        while cursor.skip_aside() {
            cursor.skip_spaces();
        }
        let (start, mut doctype) = (cursor.at, Doctype::default());
        if cursor.eat("<!DOCTYPE") {
            doctype = Doctype::read(&mut cursor, &mut allowance)?;
            output.remove(cursor.span_from(start));
        }

        let mut walk = Walk {
            doctype: &doctype,
            allowance,
            namespace_work: allowance,
            open: Vec::new(),
            reference: None,
        };
        walk.content(cursor, &mut output)?;
        output.copy_to(written.len());
        let Output { text, edits, .. } = output;
        let starts = (0..text.len() + 2 * STRIDE + 1).step_by(STRIDE);
        let milestones = starts.map(|start| count_before(start as u32, &edits)).collect();
        Ok(Self { text, edits, milestones, unread: doctype.unread })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a span of [`Self::text`] was written. What an entity holds is at the reference to it.
    pub fn written(&self, span: Span) -> Span {
        let start = match self.last_edit_before(span.start + 1) {
            Some(edit) if span.start < edit.expanded.end => edit.written.start,
            Some(edit) => edit.written.end + (span.start - edit.expanded.end),
            None => span.start,
        };
        let end = match self.last_edit_before(span.end) {
            Some(edit) => edit.written.end + span.end.saturating_sub(edit.expanded.end),
            None => span.end,
        };
        Span { start, end: end.max(start) }
    }

    fn last_edit_before(&self, offset: u32) -> Option<&Edit> {
        let block = offset as usize / STRIDE;
        let (first, end) = (self.milestones[block], self.milestones[block + 1]);
        self.edits[..first + count_before(offset, &self.edits[first..end])].last()
    }
}

fn count_before(offset: u32, edits: &[Edit]) -> usize {
    edits.partition_point(|edit| edit.expanded.start < offset)
}

/// A lone CR is a line end (XML 1.0, 2.11), which the parser misses beside a reference. No offset changes.
fn without_lone_carriage_returns(text: &str) -> Cow<'_, str> {
    let is_lone = |at: usize| !text[at..].starts_with("\r\n");
    if !memchr::memchr_iter(b'\r', text.as_bytes()).any(is_lone) {
        return text.into();
    }
    text.char_indices().map(|(at, c)| if c == '\r' && is_lone(at) { '\n' } else { c }).collect()
}

/// An edited copy of a text, which is made from left to right.
struct Output<'a> {
    written: &'a str,
    /// How much of `written` is accounted for.
    copied: usize,
    text: String,
    edits: Vec<Edit>,
}

impl Output<'_> {
    fn copy_to(&mut self, end: usize) {
        self.text.push_str(&self.written[self.copied..end]);
        self.copied = end;
    }

    fn replace(&mut self, written: Span, text: &str) {
        self.copy_to(written.start as usize);
        self.edits.push(Edit { written, expanded: Span::new(self.text.len(), self.text.len() + text.len()) });
        self.text.push_str(text);
        self.copied = written.end as usize;
    }

    fn remove(&mut self, written: Span) {
        self.replace(written, "");
    }
}

/// Goes through the elements. What is malformed is copied, for the parser to refuse.
struct Walk<'a> {
    doctype: &'a Doctype,
    allowance: Allowance,
    /// For each namespace that an element declares, the parser looks through all that are in scope.
    namespace_work: Allowance,
    /// For each open element, how many namespaces it and those around it declare.
    open: Vec<usize>,
    /// The outermost reference that is being expanded.
    reference: Option<Span>,
}

impl Walk<'_> {
    fn place(&self, span: Span) -> Span {
        self.reference.unwrap_or(span)
    }

    fn content(&mut self, mut cursor: Cursor<'_>, output: &mut Output<'_>) -> Result<(), Fault> {
        let outer = self.open.len();
        while let Some(length) = memchr::memchr3(b'<', b'&', b'\r', cursor.rest().as_bytes()) {
            cursor.at += length;
            let start = cursor.at;
            if let Some(name) = cursor.reference("&") {
                if !is_predefined(name) {
                    let reference = cursor.span_from(start);
                    output.replace(reference, &self.entity(name, self.place(reference))?);
                }
            } else if cursor.eat("\r") {
                // In an entity it was written as a reference, and so is no line end.
                if self.reference.is_some() {
                    output.replace(cursor.span_from(start), "&#13;");
                }
            } else if cursor.eat("<![CDATA[") {
                cursor.skip_past("]]>");
            } else if cursor.eat("</") {
                if let Some(reference) = self.reference.filter(|_| self.open.len() == outer) {
                    return Err(Fault::syntax(
                        "this entity closes an element that it did not open",
                        reference,
                    ));
                }
                self.open.pop();
            } else if cursor.skip_aside() || cursor.eat("&") {
                continue;
            } else {
                self.start_tag(&mut cursor, output)?;
            }
        }
        match self.reference {
            Some(reference) if self.open.len() > outer => {
                Err(Fault::syntax("this entity opens an element that it does not close", reference))
            }
            _ => Ok(()),
        }
    }

    /// What a reference in content stands for (4.4.2).
    fn entity(&mut self, name: &str, reference: Span) -> Result<String, Fault> {
        let written = self.doctype.entities.text(name, reference, &mut self.allowance)?;
        let mut output = Output { written, copied: 0, text: String::new(), edits: Vec::new() };
        let outer = self.reference.replace(reference);
        self.content(Cursor::new(written), &mut output)?;
        self.reference = outer;
        output.copy_to(written.len());
        Ok(output.text)
    }

    fn start_tag(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> Result<(), Fault> {
        let start = cursor.at;
        cursor.eat("<");
        let Some(element) = cursor.name() else { return Ok(()) };
        let span = self.place(cursor.span_from(start));
        let declared = self.doctype.attributes.get(element);
        let mut tag = Tag { span, declared, attributes: 0, namespaces: 0 };

        let mut given = HashSet::new();
        while let Some(Attribute { name, value, quoted }) = cursor.attribute() {
            tag.count(name)?;
            if declared.is_some() {
                given.insert(name);
            }
            if tag.is_tokenised(name) || value.contains('&') {
                let value = value.replace("\r\n", "\n");
                output.replace(quoted, &self.value(&value, tag.is_tokenised(name), self.place(quoted))?);
            }
        }
        let defaults = declared.map_or(&[][..], |list| &list.defaults);
        for default in defaults.iter().filter(|default| !given.contains(&*default.name)) {
            tag.count(&default.name)?;
            let value = self.value(&default.value, tag.is_tokenised(&default.name), span)?;
            let attribute = format!(" {}={value}", default.name);
            self.allowance.expand_by(attribute.len(), span)?;
            output.replace(cursor.span_from(cursor.at), &attribute);
        }

        let inherited = self.open.last().copied().unwrap_or(0);
        if !self.namespace_work.take(inherited.saturating_mul(tag.namespaces)) {
            let message = "too many XML elements declare namespaces where many are in scope; declare them once, on the root";
            return Err(Fault::limit("data-size", message, span));
        }
        cursor.skip_spaces();
        if cursor.eat(">") {
            if self.open.len() == MAX_DEPTH {
                let message =
                    format!("RDF/XML may nest {MAX_DEPTH} elements deep; flatten it, or use Turtle");
                return Err(Fault::limit("data-nesting", message, span));
            }
            self.open.push(inherited + tag.namespaces);
        }
        Ok(())
    }

    /// An attribute's value, normalised (3.3.3) and in quotes.
    fn value(&mut self, written: &str, is_tokenised: bool, span: Span) -> Result<String, Fault> {
        let mut value = String::new();
        self.doctype.entities.expand_value(written, span, &mut self.allowance, &mut value)?;
        if is_tokenised {
            value = value.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        }
        Ok(["\"", &value, "\""].concat())
    }
}

/// A start tag, while its attributes are read.
struct Tag<'a> {
    span: Span,
    declared: Option<&'a AttributeList>,
    attributes: usize,
    namespaces: usize,
}

impl Tag<'_> {
    fn is_tokenised(&self, attribute: &str) -> bool {
        self.declared.is_some_and(|list| list.is_tokenised.get(attribute) == Some(&true))
    }

    fn count(&mut self, attribute: &str) -> Result<(), Fault> {
        if attribute.ends_with(":xmlns") {
            // The parser would take it for the declaration of a namespace.
            return Err(Fault::syntax(
                format!("the name {} is reserved", words::shown(attribute)),
                self.span,
            ));
        }
        self.attributes += 1;
        self.namespaces += usize::from(attribute == "xmlns" || attribute.starts_with("xmlns:"));
        if self.attributes > MAX_ATTRIBUTES {
            let message = format!("an element may have {MAX_ATTRIBUTES} attributes");
            return Err(Fault::limit("data-size", message, self.span));
        }
        Ok(())
    }
}
