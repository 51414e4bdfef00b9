//! From a graph to ShExJ's tree. A graph can share nodes and go round in circles, and a tree cannot.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::{RENAMED, SX};
use crate::graph::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, XSD_BOOLEAN, XSD_STRING};
use crate::graph::{Graph, TermId, TermRef};
use crate::syntax::keywords::{FacetForm, is_numeric_datatype};
use crate::syntax::too_deep;
use crate::text::words::is_among;
use crate::text::{Diagnostic, Error, ErrorKind, Json, JsonValue, MAX_HEIGHT, Member, SourceText, Span};

/// A few nodes lie above and below the expressions.
const MAX_DEPTH: usize = MAX_HEIGHT + 5;

const LISTS: &str =
    "imports startActs shapes shapeExprs extends extra expressions values exclusions semActs annotations";

/// The members whose values may be expressions, described by arcs of their own.
const NESTING: &str = "start shapes shapeExpr shapeExprs valueExpr expression expressions";

/// A value, and where it was written.
type Object = (TermId, Span);

/// `None` if no node has the type `sx:Schema`. `graph` was read from `source`, with locations.
pub(in crate::syntax) fn from_graph(graph: &Graph, source: &SourceText) -> Result<Option<Json>, Error> {
    let mut reader = Reader {
        graph,
        source,
        declared: HashSet::new(),
        homes: HashMap::new(),
        path: HashSet::new(),
        allowance: source.text().len().saturating_mul(32).saturating_add(32 << 20),
    };
    let mut schemas = graph.subjects().filter(|&node| type_of(graph, node) == Some("Schema"));
    let Some(schema) = schemas.next() else { return Ok(None) };
    if let Some(second) = schemas.next() {
        return Err(reader.error(reader.place(second), "two nodes have the type sx:Schema"));
    }
    reader.find_homes(schema)?;
    reader.describe((schema, reader.place(schema)), false).map(Some)
}

/// The node's class in ShEx's vocabulary.
fn type_of(graph: &Graph, node: TermId) -> Option<&str> {
    let types = graph.outgoing(node).iter().filter(|arc| graph.term(arc.predicate).lexical() == RDF_TYPE);
    types.filter_map(|arc| graph.term(arc.other).lexical().strip_prefix(SX)).next()
}

struct Reader<'a> {
    graph: &'a Graph,
    source: &'a SourceText,
    /// The nodes listed in `sx:shapes`. Anywhere else they are references.
    declared: HashSet<TermId>,
    /// For each expression not yet written out, the parent nearest to a declaration. RDF does not say
    /// where a labelled triple expression is defined and where included, so it is defined there.
    homes: HashMap<TermId, TermId>,
    /// The nodes being described, each inside the one before.
    path: HashSet<TermId>,
    /// How many more bytes the tree may take. Shared nodes are copied, and copies of copies multiply.
    allowance: usize,
}

impl<'a> Reader<'a> {
    fn error(&self, span: Span, message: &str) -> Error {
        Diagnostic::new("structure", message).at(self.source.range(span)).into_error(ErrorKind::Schema)
    }

    fn place(&self, node: TermId) -> Span {
        let arc = self.graph.outgoing(node).first();
        let spans = arc.and_then(|arc| self.graph.triple_spans([node, arc.predicate, arc.other]));
        spans.map(|spans| spans.subject).unwrap_or_default()
    }

    /// The arcs from `node`, at the price of copying them.
    fn arcs(&mut self, node: TermId) -> Result<Vec<(&'a str, Object)>, Error> {
        let (graph, mut arcs) = (self.graph, Vec::new());
        for arc in graph.outgoing(node) {
            let spans = graph.triple_spans([node, arc.predicate, arc.other]);
            let (span, object) = (spans.map(|spans| spans.object).unwrap_or_default(), graph.term(arc.other));
            let size = size_of::<Json>() + object.lexical().len() + object.datatype().map_or(0, str::len);
            self.allowance = self.allowance.checked_sub(size).ok_or_else(|| {
                Error::limit("too-large", "the schema is too large once its shared nodes are written out")
                    .or_at(&self.source.range(span))
            })?;
            arcs.push((graph.term(arc.predicate).lexical(), (arc.other, span)));
        }
        Ok(arcs)
    }

    /// The members of ShExJ that `node` has, with lists unrolled. Other vocabularies are passed over.
    #[inline(never)]
    fn members(&mut self, node: TermId) -> Result<Vec<(&'a str, Vec<Object>)>, Error> {
        let (mut members, mut index) = (Vec::<(&str, Vec<Object>)>::new(), HashMap::new());
        for (predicate, object) in self.arcs(node)? {
            let Some(name) = predicate.strip_prefix(SX) else { continue };
            let key = RENAMED.iter().find(|(_, property)| *property == name).map_or(name, |(key, _)| key);
            let at = *index.entry(key).or_insert_with(|| {
                members.push((key, Vec::new()));
                members.len() - 1
            });
            if is_among(key, LISTS) {
                self.unroll(object, &mut members[at].1)?;
            } else if members[at].1.is_empty() {
                members[at].1.push(object);
            } else {
                return Err(self.error(object.1, "this property takes one value, and has two"));
            }
        }
        Ok(members)
    }

    /// Adds the items of a list, or the value itself if it is none: ShExR 2.1 repeats some properties.
    fn unroll(&mut self, head: Object, items: &mut Vec<Object>) -> Result<(), Error> {
        let (mut cell, mut seen) = (head, HashSet::new());
        while self.graph.term(cell.0) != TermRef::Iri(RDF_NIL) {
            let mut arcs = self.arcs(cell.0)?;
            arcs.retain(|(predicate, _)| [RDF_FIRST, RDF_REST].contains(predicate));
            match arcs[..] {
                [] if seen.is_empty() => {
                    items.push(head);
                    break;
                }
                [(RDF_FIRST, first), (RDF_REST, rest)] | [(RDF_REST, rest), (RDF_FIRST, first)]
                    if seen.insert(cell.0) =>
                {
                    items.push(first);
                    cell = rest;
                }
                _ => return Err(self.error(cell.1, "this list forks, breaks off or goes round in a circle")),
            }
        }
        Ok(())
    }

    /// Breadth first, so that a chain of inclusions does not become a nest of definitions.
    fn find_homes(&mut self, schema: TermId) -> Result<(), Error> {
        let mut queue = VecDeque::from([schema]);
        while let Some(parent) = queue.pop_front() {
            for (key, objects) in self.members(parent)? {
                for (node, _) in objects.into_iter().filter(|_| is_among(key, NESTING)) {
                    if key == "shapes" {
                        self.declared.insert(node);
                    }
                    if self.homes.try_insert(node, parent).is_ok() {
                        queue.push_back(node);
                    }
                }
            }
        }
        Ok(())
    }

    fn describe(&mut self, (node, span): Object, has_id: bool) -> Result<Json, Error> {
        let mut members = self.enter((node, span), has_id)?;
        for (key, objects) in self.members(node)? {
            let mut items = Vec::with_capacity(objects.len());
            for object in objects {
                items.push(match self.nested(node, key, object.0) {
                    Some(has_id) => self.describe(object, has_id)?,
                    None => self.term(key, object),
                });
            }
            add_member(key, items, span, &mut members);
        }
        self.path.remove(&node);
        Ok(Json { value: JsonValue::Object(members), span })
    }

    /// Steps into a node, and gives its `type` and `id`.
    #[inline(never)]
    fn enter(&mut self, (node, span): Object, has_id: bool) -> Result<Vec<Member>, Error> {
        if self.path.len() == MAX_DEPTH {
            return Err(too_deep(self.source, span));
        }
        if !self.path.insert(node) {
            return Err(self
                .error(span, "this expression contains itself: only a declared shape can refer to itself"));
        }
        let mut members = Vec::new();
        if let Some(name) = type_of(self.graph, node) {
            members.push(text_member("type", name, span));
        }
        if has_id {
            add_member("id", vec![self.term("id", (node, span))], span, &mut members);
        }
        Ok(members)
    }

    /// `None` if the value is written as a term. Otherwise it is described, and this is whether with an `id`.
    #[inline(never)]
    fn nested(&mut self, parent: TermId, key: &str, node: TermId) -> Option<bool> {
        if key == "shapes" {
            return Some(true);
        }
        let is_anonymous = self.graph.is_anonymous(node);
        let name = type_of(self.graph, node).or(is_anonymous.then_some(""))?;
        match key {
            "expression" | "expressions" if !is_anonymous => {
                (self.homes.get(&node) == Some(&parent)).then(|| self.homes.remove(&node).is_some())
            }
            _ if name == "ShapeDecl" || self.declared.contains(&node) => None,
            // A value set or an annotation may speak of any IRI, even one of the schema's own parts.
            _ if matches!(self.graph.term(node), TermRef::Iri(_)) && !is_among(key, NESTING) => {
                is_among(key, "startActs semActs annotations").then_some(false)
            }
            _ => Some(false),
        }
    }

    #[inline(never)]
    fn term(&self, key: &str, (node, span): Object) -> Json {
        let is_number = matches!(key, "min" | "max") || FacetForm::ALL.iter().any(|form| form.name == key);
        let literal = |value, qualifier: Option<(&str, &str)>| {
            let members = [("value", value)].into_iter().chain(qualifier);
            JsonValue::Object(members.map(|(key, text)| text_member(key, text, span)).collect())
        };
        let value = match (self.graph.term(node), key) {
            (TermRef::Iri(iri), "nodeKind") => {
                JsonValue::String(iri.strip_prefix(SX).unwrap_or(iri).to_owned())
            }
            (TermRef::Iri(iri), _) => JsonValue::String(iri.to_owned()),
            (TermRef::Blank(label), _) => JsonValue::String(format!("_:{label}")),
            (TermRef::Tagged { value, language, direction: None }, _) => {
                literal(value, Some(("language", language)))
            }
            // ShEx has no way to name the terms of RDF 1.2, so the reader of ShExJ is given what it refuses.
            (TermRef::Tagged { .. } | TermRef::Triple(_), _) => JsonValue::Null,
            (TermRef::Typed { value, datatype }, "values" | "object") => {
                literal(value, (datatype != XSD_STRING).then_some(("type", datatype)))
            }
            (TermRef::Typed { value: value @ ("true" | "false" | "1" | "0"), datatype: XSD_BOOLEAN }, _) => {
                JsonValue::Bool(matches!(value, "true" | "1"))
            }
            (TermRef::Typed { value, datatype }, _) if is_number && is_numeric_datatype(datatype) => {
                JsonValue::Number(value.to_owned())
            }
            (TermRef::Typed { value, .. }, _) => JsonValue::String(value.to_owned()),
        };
        Json { value, span }
    }
}

fn text_member(key: &str, text: &str, span: Span) -> Member {
    Member {
        key: key.to_owned(),
        key_span: span,
        value: Json { value: JsonValue::String(text.to_owned()), span },
    }
}

/// `items` has one item unless `key` is a list's. `owner` stands for the place of an empty list.
#[inline(never)]
fn add_member(key: &str, mut items: Vec<Json>, owner: Span, members: &mut Vec<Member>) {
    let span = items.first().map_or(owner, |first| first.span);
    let value =
        if is_among(key, LISTS) { Json { value: JsonValue::Array(items), span } } else { items.remove(0) };
    members.push(Member { key: key.to_owned(), key_span: span, value });
}
