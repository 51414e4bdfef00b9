//! An element as the grammar sees it: its IRI, its base and language, and its attributes sorted by role
//! (RDF 1.1 XML Syntax, 5.1 and 6.1).

use std::rc::Rc;

use roxmltree::{NS_XML_URI, Node};

use super::xml::{Expanded, Fault, written_name};
use crate::graph::iri::Base;
use crate::graph::vocabulary::RDF;
use crate::text::Span;
use crate::text::words::shown;

/// The productions coreSyntaxTerms and oldTerms: the names in the RDF namespace that no IRI of the data may have.
const SYNTAX_TERMS: &[&str] = &[
    "RDF",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "aboutEach",
    "aboutEachPrefix",
    "bagID",
];
/// The attributes that old documents write with no prefix (6.1.4).
const UNPREFIXED: &[&str] = &["ID", "about", "resource", "parseType", "type"];

/// The classes, properties and resources of the RDF namespace (5.1), with those added since.
#[rustfmt::skip]
const VOCABULARY: &[&str] = &[
    "Seq", "Bag", "Alt", "Statement", "Property", "XMLLiteral", "List", "subject", "predicate", "object", "type",
    "value", "first", "rest", "nil", "HTML", "JSON", "langString", "dirLangString", "PlainLiteral",
    "langRange", "CompoundLiteral", "language", "direction", "reifies",
];

/// Whether the RDF namespace has this name for use in data.
pub(super) fn is_in_vocabulary(local: &str) -> bool {
    VOCABULARY.contains(&local) || local.strip_prefix('_').is_some_and(|number| number.parse::<u64>().is_ok())
}

/// What an element inherits.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    pub base: Rc<Base>,
    /// Empty for none.
    pub language: &'a str,
}

/// The name of an element or an attribute.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub namespace: &'a str,
    pub local: &'a str,
    pub span: Span,
}

impl<'a> Name<'a> {
    /// The local name, if it is in the RDF namespace.
    pub fn in_rdf(self) -> Option<&'a str> {
        (self.namespace == RDF).then_some(self.local)
    }

    /// Refuses the names of the syntax, and the `others` of the RDF namespace, for the name of `what`.
    pub fn check(self, others: &[&str], what: &str) -> Result<(), Fault> {
        match self.in_rdf() {
            Some(local) if SYNTAX_TERMS.contains(&local) || others.contains(&local) => {
                Err(Fault::syntax(format!("rdf:{local} cannot be {what}"), self.span))
            }
            _ if self.namespace.is_empty() => {
                let cause = format!("{} has no namespace, so it stands for no IRI", shown(self.local));
                Err(Fault::syntax(cause, self.span))
            }
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Attribute<'a> {
    pub name: Name<'a>,
    pub value: &'a str,
    /// The name and the value.
    pub span: Span,
}

/// Its spans are in the text as it was written.
pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    pub name: Name<'a>,
    pub span: Span,
    pub scope: Scope<'a>,
    /// Those that steer the grammar, such as `rdf:about`.
    syntax: Vec<Attribute<'a>>,
    pub properties: Vec<Attribute<'a>>,
}

impl<'a> Element<'a> {
    pub fn new(node: Node<'a, 'a>, outer: &Scope<'a>, text: &Expanded) -> Self {
        let place = |range: std::ops::Range<usize>| text.written(Span::new(range.start, range.end));
        let namespace = node.tag_name().namespace().unwrap_or_default();
        let name = Name { namespace, local: node.tag_name().name(), span: text.written(name_span(node)) };
        let (span, scope) = (place(node.range()), outer.clone());
        let mut element = Self { node, name, span, scope, syntax: Vec::new(), properties: Vec::new() };
        for attribute in node.attributes() {
            let (local, value) = (attribute.name(), attribute.value());
            let is_reserved = text.text()[attribute.range()]
                .get(..3)
                .is_some_and(|start| start.eq_ignore_ascii_case("xml"));
            let namespace = match (attribute.namespace(), local) {
                (Some(NS_XML_URI), "base") => {
                    element.scope.base = outer.base.join(value).into();
                    continue;
                }
                (Some(NS_XML_URI), "lang") => {
                    element.scope.language = value;
                    continue;
                }
                _ if is_reserved => continue,
                (None, _) if UNPREFIXED.contains(&local) => RDF,
                (namespace, _) => namespace.unwrap_or_default(),
            };
            let name = Name { namespace, local, span: place(attribute.range_qname()) };
            let is_syntax = name.in_rdf().is_some_and(|local| SYNTAX_TERMS.contains(&local));
            let list = if is_syntax { &mut element.syntax } else { &mut element.properties };
            list.push(Attribute { name, value, span: place(attribute.range()) });
        }
        element
    }

    pub fn attributes(&self) -> impl Iterator<Item = &Attribute<'a>> {
        self.syntax.iter().chain(&self.properties)
    }

    /// The attribute of the syntax that has this local name.
    pub fn get(&self, local: &str) -> Option<Attribute<'a>> {
        self.syntax.iter().find(|attribute| attribute.name.local == local).copied()
    }

    /// The attribute of the syntax that has one of `names`. They exclude each other.
    pub fn one_of(&self, names: &[&str]) -> Result<Option<Attribute<'a>>, Fault> {
        let mut found = self.syntax.iter().filter(|attribute| names.contains(&attribute.name.local));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let cause = format!(
                    "an element cannot have both rdf:{} and rdf:{}",
                    first.name.local, second.name.local
                );
                Err(Fault::syntax(cause, second.span))
            }
            (only, _) => Ok(only.copied()),
        }
    }

    /// Refuses the attributes of the syntax that are not `allowed` on `what` the element is.
    pub fn allow(&self, allowed: &[&str], what: &str) -> Result<(), Fault> {
        match self.syntax.iter().find(|attribute| !allowed.contains(&attribute.name.local)) {
            Some(other) => {
                Err(Fault::syntax(format!("{what} cannot have rdf:{}", other.name.local), other.span))
            }
            None => self
                .properties
                .iter()
                .try_for_each(|property| property.name.check(&["li", "Description"], "an attribute")),
        }
    }

    /// As [`Self::allow`], where there can be no property attributes.
    pub fn allow_only(&self, allowed: &[&str], what: &str) -> Result<(), Fault> {
        self.allow(allowed, what)?;
        match self.properties.first() {
            Some(other) => Err(Fault::syntax(
                format!("{what} cannot have the attribute {}", shown(other.name.local)),
                other.span,
            )),
            None => Ok(()),
        }
    }
}

/// Where an element's name is, in the text that the parser was given.
pub(super) fn name_span(element: Node<'_, '_>) -> Span {
    let start = element.range().start + 1;
    Span::new(start, start + written_name(&element.document().input_text()[start..]).len())
}
