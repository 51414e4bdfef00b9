//! Expansion (JSON-LD 1.1 API, 5.1.2 and 5.3.2). The numbers are the steps of 5.1.2.
//!
//! Whatever the specification drops is noted as a [`Remark`].

mod keywords;
mod object;
mod property;

use std::rc::Rc;

use super::context::{Context, Meaning, Mode, Processor, Relative};
use super::document::{Document, MAX_DEPTH, RemoteContexts};
use super::expanded::{Annotation, Content, Item, List, Name, Node, Value};
use super::growth::Growth;
use super::keyword::Keyword;
use super::lexical;
use super::remark::Remark;
use crate::graph::read::sink::Sink;
use crate::text::{Error, Json, JsonValue, Span};

/// The active property: what an element is the value of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Under<'a> {
    /// The document, or `@graph`.
    Top,
    Reverse,
    Key(&'a str),
    /// A key, by way of an index, id or type map.
    Map(&'a str),
}

impl<'a> Under<'a> {
    fn key(self) -> Option<&'a str> {
        match self {
            Self::Key(key) | Self::Map(key) => Some(key),
            Self::Top | Self::Reverse => None,
        }
    }
}

#[derive(Default)]
enum Expansion<'a> {
    #[default]
    Null,
    One(Item<'a>),
    Array(Vec<Item<'a>>),
}

impl<'a> Expansion<'a> {
    fn into_items(self) -> Vec<Item<'a>> {
        match self {
            Self::Null => Vec::new(),
            Self::One(item) => vec![item],
            Self::Array(items) => items,
        }
    }
}

pub(super) struct Expanded<'a> {
    pub items: Vec<Item<'a>>,
    /// That of the first object which has one, for its base and its prefixes.
    pub context: Option<Rc<Context<'a>>>,
    /// Whether any key stood for an IRI or a keyword.
    pub has_known_key: bool,
}

pub(super) fn expand<'a>(
    document: &'a Document,
    remote: &'a RemoteContexts<'a>,
    sink: &mut Sink<'a>,
) -> Result<Expanded<'a>, Error> {
    let initial = Context::new(document.url.clone());
    let mut expander = Expander {
        document,
        processor: Processor::new(remote, initial.clone()),
        sink,
        first_context: None,
        has_known_key: false,
        depth: 0,
        growth: Growth::default(),
    };
    let items = expander.element(&Rc::new(initial), Under::Top, &document.json)?.into_items();
    Ok(Expanded { items, context: expander.first_context, has_known_key: expander.has_known_key })
}

struct Expander<'a, 's> {
    document: &'a Document,
    processor: Processor<'a>,
    sink: &'s mut Sink<'a>,
    first_context: Option<Rc<Context<'a>>>,
    has_known_key: bool,
    depth: usize,
    growth: Growth,
}

impl<'a> Expander<'a, '_> {
    fn element(
        &mut self,
        active: &Rc<Context<'a>>,
        under: Under<'a>,
        element: &'a Json,
    ) -> Result<Expansion<'a>, Error> {
        match (&element.value, scalar(element)) {
            (JsonValue::Array(items), _) => self.deeper(element, |this| this.array(active, under, items)),
            (JsonValue::Object(_), _) => self
                .deeper(element, |this| this.object(active, under, element))
                .or_else(|error| self.recover(error)),
            // 1
            (_, None) => Ok(Expansion::Null),
            // 4
            (_, Some(content)) => match under.key() {
                Some(key) => {
                    let active = self.in_scope_of(key, active, Rc::clone(active))?;
                    self.value(&active, key, content, element.span).map(Expansion::One)
                }
                None => Ok(self.leave_out(Remark::FreeValue, element.span)),
            },
        }
    }

    /// Leaves out an invalid object, if the options say so. A context's fault would spoil all that uses it.
    fn recover(&mut self, error: Error) -> Result<Expansion<'a>, Error> {
        if self.depth == 0 || self.processor.has_failed {
            return Err(error);
        }
        self.sink.recover(error).map(|()| Expansion::Null)
    }

    /// Runs `work` on the inside of an array or an object.
    fn deeper<T>(
        &mut self,
        element: &Json,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth == MAX_DEPTH {
            return Err(self.document.too_deep(element.span));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// 5
    fn array(
        &mut self,
        active: &Rc<Context<'a>>,
        under: Under<'a>,
        elements: &'a [Json],
    ) -> Result<Expansion<'a>, Error> {
        let term = under.key().and_then(|key| active.term(key));
        let is_list = term.is_some_and(|term| term.container.has(Keyword::List));
        let mut result = Vec::with_capacity(elements.len());
        for element in elements {
            match self.element(active, under, element)? {
                Expansion::Null => {}
                Expansion::One(item) => result.push(item),
                Expansion::Array(items) if is_list => {
                    result.push(Item::List(List { items, span: element.span }))
                }
                Expansion::Array(items) => result.extend(items),
            }
        }
        Ok(Expansion::Array(result))
    }

    /// 3 and 8: `active`, with the context that `key` has in `defining`.
    fn in_scope_of(
        &mut self,
        key: &str,
        defining: &Context<'a>,
        active: Rc<Context<'a>>,
    ) -> Result<Rc<Context<'a>>, Error> {
        match defining.term(key).and_then(|term| term.context) {
            Some(scoped) => self.processor.process(&active, scoped, Mode::PROPERTY_SCOPED),
            None => Ok(active),
        }
    }

    /// Value Expansion.
    fn value(
        &mut self,
        active: &Context<'a>,
        key: &str,
        content: Content<'a>,
        span: Span,
    ) -> Result<Item<'a>, Error> {
        let term = active.term(key);
        let mut reference =
            |word, relative| Ok(Item::Node(Node::reference(self.name(active, word, relative, span)?)));
        let annotation = match (term.map(|term| &term.coercion), &content) {
            (Some(Meaning::Keyword(Keyword::Id)), &Content::String(word)) => {
                return reference(word, Relative::Base);
            }
            (Some(Meaning::Keyword(Keyword::Vocab)), &Content::String(word)) => {
                return reference(word, Relative::VocabularyOrBase);
            }
            (Some(Meaning::Iri(datatype)), _) => Annotation::Datatype(Rc::clone(datatype)),
            (_, Content::String(_)) => {
                if term.map_or(active.direction, |term| term.direction.or(active.direction)).is_some() {
                    self.remark(Remark::Direction, span);
                }
                let language = term.map_or(active.language, |term| term.language.or(active.language));
                language.map_or(Annotation::None, Annotation::Language)
            }
            _ => Annotation::None,
        };
        Ok(Item::Value(Value { content, annotation, span }))
    }

    fn json_literal(&self, json: &Json, span: Span) -> Result<Item<'a>, Error> {
        let text = lexical::json(json).ok_or_else(|| self.document.too_deep(json.span))?;
        Ok(Item::Value(Value { content: Content::Json(text), annotation: Annotation::None, span }))
    }

    fn name(
        &mut self,
        active: &Context<'a>,
        written: &'a str,
        relative: Relative,
        span: Span,
    ) -> Result<Name<'a>, Error> {
        let meaning = active.expand(written, relative);
        self.growth.count(&meaning, span, self.document)?;
        Ok(Name { meaning, written, span })
    }

    fn remark(&mut self, remark: Remark<'_>, span: Span) {
        remark.report(span, self.sink);
    }

    fn leave_out(&mut self, remark: Remark<'_>, span: Span) -> Expansion<'a> {
        self.remark(remark, span);
        Expansion::Null
    }
}

fn scalar(json: &Json) -> Option<Content<'_>> {
    match &json.value {
        JsonValue::String(text) => Some(Content::String(text)),
        JsonValue::Number(text) => Some(Content::Number(text)),
        JsonValue::Bool(value) => Some(Content::Boolean(*value)),
        JsonValue::Null | JsonValue::Array(_) | JsonValue::Object(_) => None,
    }
}
