//! Turns the terms that the parsers give into a graph's own.

use hashbrown::{HashMap, HashSet};
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode};

use crate::graph::grammar::is_prefix;
use crate::graph::{GraphBuilder, Names, TermId, TermRef};
use crate::text::Error;

const NO_BASE: &str = "no-base://dshex./";

pub(super) fn base_of(names: &Names) -> &str {
    if names.base().is_empty() { NO_BASE } else { names.base() }
}

pub(super) fn unbased(iri: &str) -> &str {
    iri.strip_prefix(NO_BASE).unwrap_or(iri)
}

/// The parsers name an anonymous node with a random 128-bit number, in hexadecimal. One in 2^64 of
/// those is shorter than this, so a shorter label was written.
const LONG_LABEL: usize = 17;
/// The most that [`Collector::note_label`] looks at.
pub(super) const LONGEST_LABEL: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Collector {
    pub builder: GraphBuilder,
    /// The labels in the text that look like those of anonymous nodes.
    written_labels: HashSet<u128>,
    anonymous: HashMap<u128, TermId>,
    /// The subject of the last triple, which is most often that of the next.
    subject: Option<(NamedOrBlankNode, TermId)>,
}

impl Collector {
    /// Notes that `text` may start with a blank node's label. Every written label must be noted
    /// before its triple is added; to note anything else does no harm.
    pub fn note_label(&mut self, text: &str) {
        let digits = text.bytes().take(LONGEST_LABEL).take_while(u8::is_ascii_hexdigit).count();
        if digits >= LONG_LABEL {
            self.written_labels.extend(u128::from_str_radix(&text[..digits], 16));
        }
    }

    pub fn add(
        &mut self,
        subject: NamedOrBlankNode,
        predicate: &NamedNode,
        object: &oxrdf::Term,
    ) -> Result<(), Error> {
        let subject = match (&self.subject, &subject) {
            (Some((last, id)), _) if *last == subject => *id,
            (_, node) => {
                let id = match node {
                    NamedOrBlankNode::NamedNode(iri) => self.iri(iri),
                    NamedOrBlankNode::BlankNode(blank) => self.blank(blank),
                };
                self.subject = Some((subject, id));
                id
            }
        };
        let predicate = self.iri(predicate);
        let object = match object {
            oxrdf::Term::NamedNode(iri) => self.iri(iri),
            oxrdf::Term::BlankNode(blank) => self.blank(blank),
            oxrdf::Term::Literal(literal) => self.literal(literal),
            oxrdf::Term::Triple(_) => return Ok(()),
        };
        self.builder.add([subject, predicate, object])
    }

    fn iri(&mut self, iri: &NamedNode) -> TermId {
        self.builder.terms.intern(TermRef::Iri(unbased(iri.as_str())))
    }

    fn blank(&mut self, blank: &BlankNode) -> TermId {
        let is_anonymous =
            |id: &u128| *id >> (4 * (LONG_LABEL - 1)) != 0 && !self.written_labels.contains(id);
        match blank.as_ref().unique_id().filter(is_anonymous) {
            Some(id) => *self.anonymous.entry(id).or_insert_with(|| self.builder.terms.add_anonymous()),
            None => self.builder.terms.intern(TermRef::Blank(blank.as_str())),
        }
    }

    fn literal(&mut self, literal: &oxrdf::Literal) -> TermId {
        let value = literal.value();
        match literal.language() {
            None => self
                .builder
                .terms
                .intern(TermRef::Typed { value, datatype: unbased(literal.datatype().as_str()) }),
            Some(language) if language.bytes().any(|byte| byte.is_ascii_uppercase()) => self
                .builder
                .terms
                .intern(TermRef::Tagged { value, language: &language.to_ascii_lowercase(), direction: None }),
            Some(language) => self.builder.terms.intern(TermRef::Tagged { value, language, direction: None }),
        }
    }
}

/// Adds to `names` the base and the prefixes that a parser has come upon.
pub(super) fn declare(
    names: &mut Names,
    base: Option<&str>,
    prefixes: &mut dyn Iterator<Item = (&str, &str)>,
) {
    if let Some(base) = base.filter(|base| *base != NO_BASE && *base != names.base()) {
        // The parser has resolved it, so it is an IRI.
        let _ = names.set_base(base);
    }
    for (name, namespace) in prefixes.filter(|(name, _)| is_prefix(name)) {
        names.prefixes.insert(name.to_owned(), unbased(namespace).to_owned());
    }
}
