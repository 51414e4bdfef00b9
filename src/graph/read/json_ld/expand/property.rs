//! Expands the entries of an object whose keys are properties, with their containers (steps 13.5 to 13.14).

use std::rc::Rc;

use super::{Expander, Expansion, Under};
use crate::graph::read::json_ld::context::{Context, Meaning, Mode, Relative, Term};
use crate::graph::read::json_ld::expanded::{
    Annotation, Content, Entry, Item, List, Name, Node, Role, Type, Value,
};
use crate::graph::read::json_ld::keyword::Keyword;
use crate::graph::read::json_ld::remark::Remark;
use crate::text::{Error, Json, Member};

impl<'a> Expander<'a, '_> {
    pub(super) fn property(
        &mut self,
        active: &Rc<Context<'a>>,
        name: Name<'a>,
        value: &'a Json,
        node: &mut Node<'a>,
    ) -> Result<(), Error> {
        use Keyword::{Graph, Id, Index, Language};

        let (key, undefined) = (name.written, Term::default());
        let term = active.term(key).map_or(&undefined, Rc::as_ref);
        let container = term.container;
        let expansion = match value.as_object() {
            _ if term.coercion == Meaning::Keyword(Keyword::Json) => {
                Expansion::One(self.json_literal(value, value.span)?)
            }
            Some(map) if container.has(Language) => self.language_map(active, term, map)?,
            Some(map) if container.has_any(&[Index, Id, Keyword::Type]) => {
                self.deeper(value, |this| this.map(active, key, term, map))?
            }
            _ => self.element(active, Under::Key(key), value)?,
        };
        let mut items = match expansion {
            Expansion::Null => return Ok(()),
            Expansion::One(list @ Item::List(_)) => vec![list],
            other if container.has(Keyword::List) => {
                vec![Item::List(List { items: other.into_items(), span: value.span })]
            }
            other => other.into_items(),
        };
        if container.has(Graph) && !container.has_any(&[Id, Index]) {
            items = items.into_iter().map(|item| Item::Node(Node::graph_of(item))).collect();
        }
        let role = if term.is_reverse { self.reverse_role(name, &items)? } else { Role::Objects(name) };
        node.entries.push(Entry { role, items });
        Ok(())
    }

    pub(super) fn reverse_role(&self, property: Name<'a>, items: &[Item<'a>]) -> Result<Role<'a>, Error> {
        match items.iter().find(|item| !matches!(item, Item::Node(_))) {
            Some(item) => Err(self.document.invalid(
                item.span(),
                "invalid reverse property value",
                "the value of a reverse property is a node",
            )),
            None => Ok(Role::Subjects(property)),
        }
    }

    /// 13.7
    fn language_map(
        &mut self,
        active: &Context<'a>,
        term: &Term<'a>,
        map: &'a [Member],
    ) -> Result<Expansion<'a>, Error> {
        let mut result = Vec::new();
        for Member { key: tag, value, .. } in map {
            let is_none = active.keyword(tag) == Some(Keyword::None);
            for item in value.one_or_many().iter().filter(|item| !item.is_null()) {
                let Some(text) = item.as_str() else {
                    return Err(self.document.invalid(
                        item.span,
                        "invalid language map value",
                        "the values in a language map are strings",
                    ));
                };
                if term.direction.or(active.direction).is_some() {
                    self.remark(Remark::Direction, item.span);
                }
                let annotation = if is_none { Annotation::None } else { Annotation::Language(tag) };
                result.push(Item::Value(Value {
                    content: Content::String(text),
                    annotation,
                    span: item.span,
                }));
            }
        }
        Ok(Expansion::Array(result))
    }

    /// 13.8: a map by index, by id or by type.
    fn map(
        &mut self,
        active: &Rc<Context<'a>>,
        key: &'a str,
        term: &Term<'a>,
        map: &'a [Member],
    ) -> Result<Expansion<'a>, Error> {
        let outer =
            active.previous.as_ref().filter(|_| !term.container.has(Keyword::Index)).unwrap_or(active);
        let mut result = Vec::new();
        for member in map {
            let context = match outer.term(&member.key).and_then(|index| index.context) {
                Some(scoped) if term.container.has(Keyword::Type) => {
                    self.processor.process(outer, scoped, Mode::EMBEDDED)?
                }
                _ => Rc::clone(outer),
            };
            for mut item in self.element(&context, Under::Map(key), &member.value)?.into_items() {
                if term.container.has(Keyword::Graph) && !matches!(&item, Item::Node(node) if node.is_graph())
                {
                    item = Item::Node(Node::graph_of(item));
                }
                if active.keyword(&member.key) != Some(Keyword::None) {
                    self.apply_index(active, term, member, &mut item)?;
                }
                result.push(item);
            }
        }
        Ok(Expansion::Array(result))
    }

    /// 13.8.3.7.2 to 13.8.3.7.5: what the key of `member` says about an item under it.
    fn apply_index(
        &mut self,
        active: &Context<'a>,
        term: &Term<'a>,
        member: &'a Member,
        item: &mut Item<'a>,
    ) -> Result<(), Error> {
        let (index, span) = (&*member.key, member.key_span);
        match (item, term.index) {
            (Item::Node(node), Some(property)) => {
                let role = Role::Objects(self.name(active, property, Relative::Vocabulary, span)?);
                let items = vec![self.value(active, property, Content::String(index), span)?];
                node.entries.insert(0, Entry { role, items });
            }
            (item, Some(_)) => {
                return Err(self.document.invalid(
                    item.span(),
                    "invalid value object",
                    "only a node can be indexed by a property",
                ));
            }
            _ if term.container.has(Keyword::Index) => {}
            (Item::Node(node), None) if term.container.has(Keyword::Type) => {
                let name = self.name(active, index, Relative::VocabularyOrBase, span)?;
                node.types.insert(0, Type { key: span, name });
            }
            (Item::Node(node), None) if node.id.is_none() => {
                node.id = Some(self.name(active, index, Relative::Base, span)?)
            }
            (Item::Node(_), None) => {}
            (Item::Value(_) | Item::List(_), None) => self.remark(Remark::KeyOfValue, span),
        }
        Ok(())
    }
}
