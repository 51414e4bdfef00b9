//! Expands the entries of an object whose keys are keywords (steps 13.4 and 14).

use std::rc::Rc;

use super::object::{Parts, Scope};
use super::{Expander, Under};
use crate::graph::read::json_ld::context::Relative;
use crate::graph::read::json_ld::expanded::{Entry, Item, Role, Type};
use crate::graph::read::json_ld::keyword::Keyword;
use crate::graph::read::json_ld::remark::Remark;
use crate::text::{Error, Json, Member, words};

impl<'a> Expander<'a, '_> {
    pub(super) fn keyword(
        &mut self,
        scope: Scope<'a, '_>,
        keyword: Keyword,
        member: &'a Member,
        parts: &mut Parts<'a>,
    ) -> Result<(), Error> {
        let (Member { key, key_span, value }, document) = (member, self.document);
        if scope.under == Under::Reverse {
            return Err(document.invalid(
                *key_span,
                "invalid reverse property map",
                "the keys in @reverse are properties, and not keywords",
            ));
        }
        let may_repeat = matches!(keyword, Keyword::Included | Keyword::Type | Keyword::Nest);
        if parts.keywords.has(keyword) && !may_repeat {
            let cause = format!("the object already has the keyword that {} stands for", words::shown(key));
            return Err(document.invalid(*key_span, "colliding keywords", &cause));
        }
        let invalid = |name, takes: &str| {
            document.invalid(value.span, name, &format!("{} takes {takes}", words::shown(key)))
        };
        let string = |name| value.as_str().ok_or_else(|| invalid(name, "a string"));
        match keyword {
            Keyword::Id => {
                parts.node.id = Some(self.name(
                    scope.active,
                    string("invalid @id value")?,
                    Relative::Base,
                    value.span,
                )?);
            }
            Keyword::Type => {
                parts.has_array_of_types |= value.as_array().is_some();
                for item in value.one_or_many() {
                    let word = item
                        .as_str()
                        .ok_or_else(|| invalid("invalid type value", "a string, or an array of strings"))?;
                    let name = self.name(scope.for_types, word, Relative::VocabularyOrBase, item.span)?;
                    parts.node.types.push(Type { key: *key_span, name });
                }
            }
            Keyword::Graph => {
                let items = self.element(scope.active, Under::Top, value)?.into_items();
                parts.node.entries.push(Entry { role: Role::Graph, items });
            }
            Keyword::Included => {
                let items = self.element(scope.active, Under::Key("@included"), value)?.into_items();
                if !items.iter().all(|item| matches!(item, Item::Node(_))) {
                    return Err(invalid("invalid @included value", "node objects"));
                }
                parts.node.entries.push(Entry { role: Role::Included, items });
            }
            Keyword::Value => parts.value = Some(value),
            Keyword::Language => parts.language = Some(string("invalid language-tagged string")?),
            Keyword::Direction if matches!(value.as_str(), Some("ltr" | "rtl")) => {}
            Keyword::Direction => return Err(invalid("invalid base direction", "\"ltr\" or \"rtl\"")),
            // An index is for programs that use the JSON, and says nothing in RDF.
            Keyword::Index => _ = string("invalid @index value")?,
            Keyword::List if scope.under == Under::Top => {
                self.remark(Remark::FreeValue, value.span);
                return Ok(());
            }
            Keyword::List | Keyword::Set => parts.items = self.element(scope.active, scope.under, value)?,
            Keyword::Reverse if value.as_object().is_some() => self.reverse(scope, value, parts)?,
            Keyword::Reverse => return Err(invalid("invalid @reverse value", "an object")),
            Keyword::Nest => return self.nest(scope, member, parts),
            _ => {
                self.remark(Remark::MisplacedKeyword(key), *key_span);
                return Ok(());
            }
        }
        parts.keywords.insert(keyword);
        Ok(())
    }

    /// 13.4.13
    fn reverse(&mut self, scope: Scope<'a, '_>, map: &'a Json, parts: &mut Parts<'a>) -> Result<(), Error> {
        for item in self.element(scope.active, Under::Reverse, map)?.into_items() {
            let Item::Node(reversed) = item else { continue };
            for Entry { role, items } in reversed.entries {
                let role = match role {
                    Role::Objects(property) => self.reverse_role(property, &items)?,
                    Role::Subjects(property) => Role::Objects(property),
                    other => other,
                };
                parts.node.entries.push(Entry { role, items });
            }
        }
        Ok(())
    }

    /// 14
    fn nest(&mut self, scope: Scope<'a, '_>, member: &'a Member, parts: &mut Parts<'a>) -> Result<(), Error> {
        let active = self.in_scope_of(&member.key, scope.active, Rc::clone(scope.active))?;
        let is_value = |member: &Member| scope.active.keyword(&member.key) == Some(Keyword::Value);
        for nested in member.value.one_or_many() {
            if nested.as_object().is_none_or(|members| members.iter().any(is_value)) {
                return Err(self.document.invalid(
                    nested.span,
                    "invalid @nest value",
                    "what is nested is an object with no @value",
                ));
            }
            if let Some(context) = nested.get("@context") {
                self.remark(Remark::MisplacedKeyword("@context"), context.span);
            }
            let scope = Scope { active: &active, for_types: scope.for_types, under: Under::Key(&member.key) };
            self.deeper(nested, |this| this.keys(scope, nested, parts))?;
        }
        Ok(())
    }
}
