//! A document in expanded form: free of contexts, and with the place of each part.

use std::rc::Rc;

use super::context::Meaning;
use crate::text::Span;

pub(super) enum Item<'a> {
    Node(Node<'a>),
    Value(Value<'a>),
    List(List<'a>),
}

impl Item<'_> {
    pub fn span(&self) -> Span {
        match self {
            Self::Node(Node { span, .. })
            | Self::Value(Value { span, .. })
            | Self::List(List { span, .. }) => *span,
        }
    }
}

/// A key or a string that names something.
#[derive(Clone)]
pub(super) struct Name<'a> {
    pub meaning: Meaning,
    pub written: &'a str,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Node<'a> {
    pub id: Option<Name<'a>>,
    pub types: Vec<Type<'a>>,
    /// In the order written.
    pub entries: Vec<Entry<'a>>,
    pub span: Span,
}

impl<'a> Node<'a> {
    pub fn reference(id: Name<'a>) -> Self {
        Self { span: id.span, id: Some(id), ..Self::default() }
    }

    /// An anonymous graph.
    pub fn graph_of(item: Item<'a>) -> Self {
        Self {
            span: item.span(),
            entries: vec![Entry { role: Role::Graph, items: vec![item] }],
            ..Self::default()
        }
    }

    /// Whether it is a graph object: one with nothing but a graph, and perhaps a name.
    pub fn is_graph(&self) -> bool {
        self.types.is_empty() && matches!(self.entries[..], [Entry { role: Role::Graph, .. }])
    }
}

pub(super) struct Type<'a> {
    /// Where `@type`, or its alias, stands.
    pub key: Span,
    pub name: Name<'a>,
}

pub(super) struct Entry<'a> {
    pub role: Role<'a>,
    pub items: Vec<Item<'a>>,
}

/// What items are to the node that holds them.
pub(super) enum Role<'a> {
    Objects(Name<'a>),
    /// Of a reverse property. They are all nodes.
    Subjects(Name<'a>),
    Graph,
    Included,
}

pub(super) struct Value<'a> {
    pub content: Content<'a>,
    pub annotation: Annotation<'a>,
    pub span: Span,
}

pub(super) enum Content<'a> {
    String(&'a str),
    /// As it was written.
    Number(&'a str),
    Boolean(bool),
    /// In canonical form.
    Json(String),
}

pub(super) enum Annotation<'a> {
    None,
    Datatype(Rc<str>),
    Language(&'a str),
}

pub(super) struct List<'a> {
    pub items: Vec<Item<'a>>,
    pub span: Span,
}
