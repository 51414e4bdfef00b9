//! The grammar of RDF/XML (RDF 1.1 XML Syntax, section 7.2). The open elements are on a stack of their own,
//! so depth costs no call stack.

use std::borrow::Cow;

use hashbrown::HashSet;
use roxmltree::{Children, Node};

use super::canonical;
use super::element::{Attribute, Element, Name, Scope, is_in_vocabulary};
use super::xml::{Expanded, Fault, is_local_name, is_space};
use crate::graph::builder::MAX_HELD;
use crate::graph::iri::{Base, has_scheme};
use crate::graph::read::sink::{Sink, Written};
use crate::graph::vocabulary::{RDF, RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, RDF_XML_LITERAL, XSD_STRING};
use crate::graph::{TermId, TermRef};
use crate::text::words::shown;
use crate::text::{Diagnostic, Error, Span};

pub(super) fn read<'a>(
    root: Node<'a, 'a>,
    text: &'a Expanded,
    base: Base,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let mut reader = Reader { text, sink, open: Vec::new(), ids: HashSet::new() };
    let root = Element::new(root, &Scope { base: base.into(), language: "" }, text);
    reader.root(&root).map_err(|fault| reader.error(fault))?;
    while let Some(mut open) = reader.open.pop() {
        let result = match open.children.next() {
            Some(child) => {
                // Whatever the child opens goes on top of its parent.
                let height = reader.open.len();
                let result = reader.child(&mut open, child);
                reader.open.insert(height, open);
                result
            }
            None => reader.close(open),
        };
        if let Err(fault) = result {
            let error = reader.error(fault);
            reader.sink.recover(error)?;
        }
    }
    Ok(())
}

/// An element whose children are being read.
struct Open<'a> {
    children: Children<'a, 'a>,
    scope: Scope<'a>,
    content: Content,
}

enum Content {
    /// nodeElementList.
    Nodes,
    /// propertyEltList. `members` counts each `rdf:li`.
    Properties { subject: Written, members: usize },
    /// The nodeElementList of a collection. `link` will lead to the next cell.
    Collection { link: Link },
}

/// A triple that lacks only its object.
struct Link {
    subject: Written,
    predicate: Written,
    /// The IRI that `rdf:ID` gives the triple.
    reification: Option<Written>,
    span: Span,
}

struct Reader<'a, 's, 't> {
    text: &'a Expanded,
    sink: &'s mut Sink<'t>,
    open: Vec<Open<'a>>,
    /// What each `rdf:ID` has named.
    ids: HashSet<TermId>,
}

impl<'a> Reader<'a, '_, '_> {
    fn error(&self, Fault { error, span }: Fault) -> Error {
        error.or_at(&self.sink.source.range(span))
    }

    fn enter(&mut self, element: &Element<'a>, content: Content) -> Result<(), Fault> {
        // Each open element may hold a base of its own.
        if element.scope.base.as_str().len().saturating_mul(self.open.len()) > MAX_HELD {
            return Err(Fault::limit(
                "text-size",
                "xml:base is too long for elements this deep",
                element.name.span,
            ));
        }
        self.open.push(Open { children: element.node.children(), scope: element.scope.clone(), content });
        Ok(())
    }

    /// 7.2.8 doc and 7.2.9 RDF. `rdf:RDF` may be left out around one node element.
    fn root(&mut self, root: &Element<'a>) -> Result<(), Fault> {
        if root.name.in_rdf() != Some("RDF") {
            let subject = self.subject(root)?;
            return self.node_element(root, subject);
        }
        for attribute in root.attributes() {
            let message = format!(
                "the attribute {} of rdf:RDF says nothing in RDF, and is left out",
                shown(attribute.name.local)
            );
            self.sink.warn("rdf:RDF", Diagnostic::new("left-out", message), attribute.span);
        }
        self.enter(root, Content::Nodes)
    }

    fn child(&mut self, open: &mut Open<'a>, child: Node<'a, 'a>) -> Result<(), Fault> {
        if !child.is_element() {
            return self.refuse_text(child);
        }
        let element = Element::new(child, &open.scope, self.text);
        match &mut open.content {
            Content::Nodes => {
                let subject = self.subject(&element)?;
                self.node_element(&element, subject)
            }
            Content::Properties { subject, members } => self.property_element(&element, subject, members),
            // 7.2.19 parseTypeCollectionPropertyElt
            Content::Collection { link } => {
                let cell = self.sink.anonymous(element.span);
                let first = self.sink.iri(RDF_FIRST, element.span);
                let item = self.subject(&element)?;
                self.complete(link, &cell)?;
                self.add(&cell, &first, &Written { span: element.span, ..item.clone() })?;
                let rest = self.sink.iri(RDF_REST, element.span);
                *link = Link { subject: cell, predicate: rest, reification: None, span: element.span };
                self.node_element(&element, item)
            }
        }
    }

    fn close(&mut self, open: Open<'a>) -> Result<(), Fault> {
        let Content::Collection { link } = open.content else { return Ok(()) };
        let nil = self.sink.iri(RDF_NIL, link.span);
        self.complete(&link, &nil)
    }

    fn refuse_text(&self, node: Node<'_, '_>) -> Result<(), Fault> {
        if !node.is_text() || node.text().unwrap_or_default().chars().all(is_space) {
            return Ok(());
        }
        let written = &self.text.text()[node.range()];
        let start = node.range().end - written.trim_start_matches(is_space).len();
        let span = self.text.written(Span::new(start, start + written.trim_matches(is_space).len()));
        Err(Fault::syntax(
            "text can stand only in a property element that has no elements; for markup, give it rdf:parseType=\"Literal\"",
            span,
        ))
    }

    /// The subject of 7.2.11 nodeElement.
    fn subject(&mut self, element: &Element<'a>) -> Result<Written, Fault> {
        element.name.check(&["li"], "a node element")?;
        element.allow(&["ID", "nodeID", "about"], "a node element")?;
        match element.one_of(&["ID", "nodeID", "about"])? {
            Some(attribute) => self.resource(attribute, element),
            None => Ok(self.sink.anonymous(element.name.span)),
        }
    }

    /// The rest of 7.2.11 nodeElement.
    fn node_element(&mut self, element: &Element<'a>, subject: Written) -> Result<(), Fault> {
        if element.name.in_rdf() != Some("Description") {
            let predicate = self.sink.iri(RDF_TYPE, element.name.span);
            let class = self.name(element.name, element);
            self.add(&subject, &predicate, &class)?;
        }
        self.property_attributes(element, &subject)?;
        self.enter(element, Content::Properties { subject, members: 0 })
    }

    /// 7.2.25 propertyAttr
    fn property_attributes(&mut self, element: &Element<'a>, subject: &Written) -> Result<(), Fault> {
        for &Attribute { name, value, span } in &element.properties {
            let predicate = self.name(name, element);
            let object = match name.in_rdf() {
                Some("type") => self.sink.iri(&element.scope.base.resolve(value), span),
                _ => self.plain_literal(value, element, span),
            };
            self.add(subject, &predicate, &object)?;
        }
        Ok(())
    }

    /// 7.2.14 propertyElt
    fn property_element(
        &mut self,
        element: &Element<'a>,
        subject: &Written,
        members: &mut usize,
    ) -> Result<(), Fault> {
        element.name.check(&["Description"], "a property element")?;
        let predicate = if element.name.in_rdf() == Some("li") {
            *members += 1;
            self.sink.iri(&format!("{RDF}_{members}"), element.name.span)
        } else {
            self.name(element.name, element)
        };
        let reification = element.get("ID").map(|id| self.resource(id, element)).transpose()?;
        let link = Link { subject: subject.clone(), predicate, reification, span: element.span };

        if let Some(parse_type) = element.get("parseType") {
            return self.parse_type_property(element, parse_type, link);
        }
        if let Some(node) = element.node.first_element_child() {
            return self.resource_property(element, node, &link);
        }
        // White space beside the attributes of an empty element is layout, and not a literal.
        let text = text_of(element.node);
        let names_object =
            element.one_of(&["resource", "nodeID"])?.is_some() || !element.properties.is_empty();
        if names_object && text.chars().all(is_space) {
            self.empty_property(element, &link)
        } else {
            self.literal_property(element, &text, &link)
        }
    }

    /// 7.2.15 resourcePropertyElt
    fn resource_property(
        &mut self,
        element: &Element<'a>,
        node: Node<'a, 'a>,
        link: &Link,
    ) -> Result<(), Fault> {
        element.allow_only(&["ID"], "a property element that holds a node")?;
        element.node.children().try_for_each(|child| self.refuse_text(child))?;
        if let Some(second) = node.next_sibling_element() {
            let span = Element::new(second, &element.scope, self.text).name.span;
            return Err(Fault::syntax(
                "a property element holds one node; repeat the property for each",
                span,
            ));
        }
        let node = Element::new(node, &element.scope, self.text);
        let object = self.subject(&node)?;
        self.complete(link, &object)?;
        self.node_element(&node, object)
    }

    /// 7.2.16 literalPropertyElt, and 7.2.21 for an empty literal.
    fn literal_property(&mut self, element: &Element<'a>, value: &str, link: &Link) -> Result<(), Fault> {
        element.allow_only(&["ID", "datatype"], "a property element that holds text")?;
        let object = match element.get("datatype") {
            Some(datatype) => {
                let datatype = &element.scope.base.resolve(datatype.value);
                self.sink.term(TermRef::Typed { value, datatype }, element.span)
            }
            None => self.plain_literal(value, element, element.span),
        };
        self.complete(link, &object)
    }

    /// 7.2.17 to 7.2.20
    fn parse_type_property(
        &mut self,
        element: &Element<'a>,
        parse_type: Attribute<'a>,
        link: Link,
    ) -> Result<(), Fault> {
        element.allow_only(&["ID", "parseType"], "an element with rdf:parseType")?;
        match parse_type.value {
            "Resource" => {
                let subject = self.sink.anonymous(element.name.span);
                self.complete(&link, &subject)?;
                self.enter(element, Content::Properties { subject, members: 0 })
            }
            "Collection" => self.enter(element, Content::Collection { link }),
            other => {
                if other != "Literal" {
                    let message = format!(
                        "RDF 1.1 has no parseType {}, so the content is read as an XML literal",
                        shown(other)
                    );
                    self.sink.warn(other, Diagnostic::new("unknown-name", message), parse_type.span);
                }
                let value = &canonical::content(element.node).ok_or_else(|| {
                    Fault::limit(
                        "text-size",
                        "this XML literal is too long with its namespaces",
                        element.name.span,
                    )
                })?;
                let object =
                    self.sink.term(TermRef::Typed { value, datatype: RDF_XML_LITERAL }, element.span);
                self.complete(&link, &object)
            }
        }
    }

    /// 7.2.21 emptyPropertyElt, for an object that is no literal.
    fn empty_property(&mut self, element: &Element<'a>, link: &Link) -> Result<(), Fault> {
        element.allow(&["ID", "resource", "nodeID"], "a property element whose object is a resource")?;
        let object = match element.one_of(&["resource", "nodeID"])? {
            Some(attribute) => self.resource(attribute, element)?,
            None => self.sink.anonymous(element.name.span),
        };
        self.complete(link, &object)?;
        self.property_attributes(element, &object)
    }

    /// Adds the triple, and its reification (7.3). The whole element is the place of the object.
    fn complete(&mut self, link: &Link, object: &Written) -> Result<(), Fault> {
        let object = &Written { span: link.span, ..object.clone() };
        self.add(&link.subject, &link.predicate, object)?;
        let Some(statement) = &link.reification else { return Ok(()) };
        let class = self.sink.iri(&[RDF, "Statement"].concat(), statement.span);
        let parts = [
            ("type", &class),
            ("subject", &link.subject),
            ("predicate", &link.predicate),
            ("object", object),
        ];
        for (local, part) in parts {
            let predicate = self.sink.iri(&[RDF, local].concat(), statement.span);
            self.add(statement, &predicate, &Written { span: statement.span, ..part.clone() })?;
        }
        Ok(())
    }

    fn add(&mut self, subject: &Written, predicate: &Written, object: &Written) -> Result<(), Fault> {
        self.sink.add(subject, predicate, object).map_err(|error| Fault { error, span: object.span })
    }

    /// What `rdf:about`, `rdf:resource`, `rdf:nodeID` or `rdf:ID` names.
    fn resource(&mut self, attribute: Attribute<'a>, element: &Element<'a>) -> Result<Written, Fault> {
        let Attribute { name, value, span } = attribute;
        let refuse =
            |why: &str| Err(Fault::syntax(format!("the rdf:{} {} {why}", name.local, shown(value)), span));
        match name.local {
            "about" | "resource" => Ok(self.sink.iri(&element.scope.base.resolve(value), span)),
            _ if !is_local_name(value) => {
                refuse("is not an XML name: it starts with a letter or _, and has no colon or space")
            }
            "nodeID" => Ok(self.sink.term(TermRef::Blank(value), span)),
            _ => match self.sink.iri(&element.scope.base.resolve(&["#", value].concat()), span) {
                Written { id: Ok(id), .. } if !self.ids.insert(id) => refuse("is given twice"),
                named => Ok(named),
            },
        }
    }

    /// The IRI of an element's or an attribute's name.
    fn name(&mut self, name: Name<'a>, element: &Element<'a>) -> Written {
        if let Some(local) = name.in_rdf().filter(|local| !is_in_vocabulary(local)) {
            let message =
                format!("{} is no name of the RDF namespace, and is read like any other", shown(local));
            self.sink.warn(local, Diagnostic::new("unknown-name", message), name.span);
        }
        let iri = [name.namespace, name.local].concat();
        let iri = if has_scheme(&iri) { iri } else { element.scope.base.resolve(&iri) };
        self.sink.iri(&iri, name.span)
    }

    fn plain_literal(&mut self, value: &str, element: &Element<'a>, span: Span) -> Written {
        let term = match element.scope.language {
            "" => TermRef::Typed { value, datatype: XSD_STRING },
            language => TermRef::Tagged { value, language, direction: None },
        };
        self.sink.term(term, span)
    }
}

/// All of an element's character data. Comments and processing instructions may cut it into pieces.
fn text_of<'a>(element: Node<'a, 'a>) -> Cow<'a, str> {
    let pieces = element.children().filter(Node::is_text).filter_map(|piece| piece.text());
    pieces.fold(Cow::Borrowed(""), |text, piece| text + piece)
}
