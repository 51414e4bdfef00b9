//! From expanded form to triples (JSON-LD 1.1 API, 8.1 to 8.3).
//!
//! All graphs are merged and the builder drops repeats, so no node map is needed. Terms are met in the
//! order written, except that a node's `@id` and types come before its other keys.

use std::borrow::Cow;

use super::context::Meaning;
use super::expanded::{Annotation, Content, Entry, Item, List, Name, Node, Role, Type, Value};
use super::lexical::Number;
use super::remark::Remark;
use crate::graph::TermRef;
use crate::graph::read::sink::{Sink, Written};
use crate::graph::vocabulary::{
    RDF_FIRST, RDF_JSON, RDF_NIL, RDF_REST, RDF_TYPE, XSD_BOOLEAN, XSD_DOUBLE, XSD_INTEGER, XSD_STRING,
};
use crate::text::{Error, Span};

/// `None` for a name that stands for no term, which has had its warning.
type Term = Option<Written>;

/// Adds the nodes at the top of a graph.
pub(super) fn graph(items: Vec<Item<'_>>, sink: &mut Sink<'_>) -> Result<(), Error> {
    for item in items {
        let Item::Node(node) = item else {
            Remark::FreeValue.report(item.span(), sink);
            continue;
        };
        // An object that only wraps a graph takes no label from the anonymous nodes in it.
        let has_property =
            node.entries.iter().any(|entry| matches!(entry.role, Role::Objects(_) | Role::Subjects(_)));
        let is_used = has_property || !node.types.is_empty() || node.id.is_some() && !node.entries.is_empty();
        let subject = if is_used { identify(&node, sink) } else { None };
        describe(node, &subject, sink)?;
    }
    Ok(())
}

fn identify(node: &Node<'_>, sink: &mut Sink<'_>) -> Term {
    match &node.id {
        Some(id) => resource(id, sink),
        None => Some(sink.anonymous(Span { end: node.span.start + 1, ..node.span })),
    }
}

/// Adds the triples that are written inside a node object.
fn describe(node: Node<'_>, subject: &Term, sink: &mut Sink<'_>) -> Result<(), Error> {
    for Type { key, name } in &node.types {
        let predicate = Some(sink.iri(RDF_TYPE, *key));
        add(subject, &predicate, &resource(name, sink), sink)?;
    }
    for Entry { role, items } in node.entries.into_iter().filter(|entry| !entry.items.is_empty()) {
        match role {
            Role::Objects(property) => {
                let predicate = predicate(&property, sink);
                for item in items {
                    object(subject, &predicate, item, sink)?;
                }
            }
            Role::Subjects(property) => {
                let predicate = predicate(&property, sink);
                for item in items {
                    let Item::Node(other) = item else { continue };
                    let term = identify(&other, sink);
                    add(&term, &predicate, &placed(subject, other.span), sink)?;
                    describe(other, &term, sink)?;
                }
            }
            Role::Graph => match subject {
                Some(Written { id: Err(malformed_name), .. }) => sink.refuse(malformed_name)?,
                _ => graph(items, sink)?,
            },
            Role::Included => graph(items, sink)?,
        }
    }
    Ok(())
}

/// Adds the triple that leads to `item`, and then those inside it.
fn object(subject: &Term, predicate: &Term, item: Item<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    match item {
        Item::Value(value) => add(subject, predicate, &Some(literal(&value, sink)), sink),
        Item::Node(node) => {
            let term = identify(&node, sink);
            add(subject, predicate, &placed(&term, node.span), sink)?;
            describe(node, &term, sink)
        }
        Item::List(items) => list(subject, predicate, items, sink),
    }
}

/// List to RDF Conversion (8.3). A cell is placed at its item.
fn list(
    subject: &Term,
    predicate: &Term,
    List { items, span }: List<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let is_kept = [subject, predicate].iter().all(|term| term.as_ref().is_some_and(|term| term.id.is_ok()));
    if !is_kept {
        // Nothing would lead to the cells, but the nodes in them keep their own triples.
        return items.into_iter().try_for_each(|item| object(subject, predicate, item, sink));
    }
    let end = Span { start: span.end - 1, ..span };
    let mut cell = items.first().map(|item| sink.anonymous(item.span()));
    let head = cell.clone().unwrap_or_else(|| sink.iri(RDF_NIL, span));
    add(subject, predicate, &placed(&Some(head), span), sink)?;
    let mut items = items.into_iter().peekable();
    while let Some(item) = items.next() {
        object(&cell, &Some(sink.iri(RDF_FIRST, item.span())), item, sink)?;
        let next = items.peek().map(Item::span);
        let rest = Some(sink.iri(RDF_REST, next.unwrap_or(end)));
        let next = Some(match next {
            Some(span) => sink.anonymous(span),
            None => sink.iri(RDF_NIL, end),
        });
        add(&cell, &rest, &next, sink)?;
        cell = next;
    }
    Ok(())
}

fn add(subject: &Term, predicate: &Term, object: &Term, sink: &mut Sink<'_>) -> Result<(), Error> {
    match (subject, predicate, object) {
        (Some(subject), Some(predicate), Some(object)) => sink.add(subject, predicate, object),
        _ => Ok(()),
    }
}

fn placed(term: &Term, span: Span) -> Term {
    term.as_ref().map(|term| Written { id: term.id.clone(), span })
}

fn resource(name: &Name<'_>, sink: &mut Sink<'_>) -> Term {
    match &name.meaning {
        Meaning::Iri(iri) => Some(sink.iri(iri, name.span)),
        Meaning::Blank(label) => Some(sink.term(TermRef::Blank(label), name.span)),
        Meaning::Nothing | Meaning::Keyword(_) => {
            Remark::NoIri(name.written).report(name.span, sink);
            None
        }
    }
}

fn predicate(name: &Name<'_>, sink: &mut Sink<'_>) -> Term {
    if let Meaning::Blank(_) = name.meaning {
        Remark::BlankProperty(name.written).report(name.span, sink);
        return None;
    }
    resource(name, sink)
}

/// Object to RDF Conversion (8.2), for a value object.
fn literal(Value { content, annotation, span }: &Value<'_>, sink: &mut Sink<'_>) -> Written {
    let datatype = if let Annotation::Datatype(iri) = annotation { Some(&**iri) } else { None };
    let (value, implied): (Cow<'_, str>, _) = match content {
        Content::String(text) => ((*text).into(), XSD_STRING),
        Content::Boolean(value) => (value.to_string().into(), XSD_BOOLEAN),
        Content::Json(text) => (text.into(), RDF_JSON),
        Content::Number(written) => {
            let number = Number::new(written);
            match number.integer().filter(|_| datatype != Some(XSD_DOUBLE)) {
                Some(integer) => (integer.into(), XSD_INTEGER),
                None => (number.double().into(), XSD_DOUBLE),
            }
        }
    };
    let term = match annotation {
        Annotation::Language(language) => TermRef::Tagged { value: &value, language, direction: None },
        _ => TermRef::Typed { value: &value, datatype: datatype.unwrap_or(implied) },
    };
    sink.term(term, *span)
}
