//! Reading ShExJ's node constraints: kinds, datatypes, facets and value sets.

use super::object::{Reader, type_of};
use crate::graph::grammar::is_language_tag;
use crate::syntax::ast::{Exclusion, Facet, NodeConstraint, NodeKind, ShapeExprKind, StemKind, Value};
use crate::syntax::keywords::{Argument, FacetForm};
use crate::syntax::lexer::{PATTERN_FLAGS, is_number};
use crate::text::{Error, Json, Member};

const MEMBERS: &str = "id nodeKind datatype values length minlength maxlength pattern flags mininclusive \
    minexclusive maxinclusive maxexclusive totaldigits fractiondigits semActs annotations";

impl Reader<'_> {
    #[inline(never)]
    pub fn node_constraint(&self, json: &Json) -> Result<ShapeExprKind, Error> {
        self.only(json, MEMBERS)?;
        let mut node = Box::new(NodeConstraint { notes: self.notes(json)?, ..NodeConstraint::default() });
        for Member { key, value, .. } in json.as_object().into_iter().flatten() {
            match key.as_str() {
                "nodeKind" => {
                    let kind = NodeKind::ALL.into_iter().find(|kind| value.as_str() == Some(kind.name()));
                    node.kind =
                        Some(kind.ok_or_else(|| self.expected("iri, bnode, literal or nonliteral", value))?);
                }
                "datatype" => node.datatype = Some(self.iri(value)?),
                "values" => node.values = Some(self.each(json, key, |value| self.value(value))?),
                "pattern" => node.facets.push(self.pattern(value, json.get("flags"))?),
                "flags" => self.required(json, "pattern").map(drop)?,
                _ => match FacetForm::ALL.iter().find(|form| form.name == key).map(|form| form.argument) {
                    Some(Argument::Count(make)) => node.facets.push(make(self.count(value)?)),
                    Some(Argument::Bound(make)) => {
                        let bound = value.as_number().filter(|number| is_number(number));
                        node.facets
                            .push(make(bound.ok_or_else(|| self.expected("a number", value))?.to_owned()));
                    }
                    None => {}
                },
            }
        }
        Ok(ShapeExprKind::Node(node))
    }

    fn pattern(&self, pattern: &Json, flags: Option<&Json>) -> Result<Facet, Error> {
        let flags = flags.map_or(Ok(""), |json| {
            let flags = json.as_str().filter(|flags| flags.bytes().all(|flag| PATTERN_FLAGS.contains(&flag)));
            flags.ok_or_else(|| self.expected("flags out of s, m, i, x and q", json))
        })?;
        Ok(Facet::Pattern { pattern: self.string(pattern)?.to_owned(), flags: flags.to_owned() })
    }

    fn value(&self, json: &Json) -> Result<Value, Error> {
        let name = type_of(json);
        if json.as_str().is_some() || json.get("value").is_some() {
            return self.iri_or_literal(json).map(Value::Term);
        }
        if name == "Language" {
            self.only(json, "languageTag")?;
            return self.text(StemKind::Language, self.required(json, "languageTag")?).map(Value::Language);
        }
        let plain = name.strip_suffix("Range").unwrap_or(name);
        let Some(kind) = StemKind::ALL.into_iter().find(|kind| kind.name() == plain) else {
            return Err(self.expected("an IRI, a literal, a Language, a stem or a stem range", json));
        };
        self.only(json, if plain == name { "stem" } else { "stem exclusions" })?;
        let exclusions = self.each(json, "exclusions", |exclusion| self.exclusion(kind, exclusion))?;
        let stem = self.required(json, "stem")?;
        let stem = match stem.as_str() {
            Some("") if kind == StemKind::Language => Some(String::new()),
            None if type_of(stem) == "Wildcard" && !exclusions.is_empty() => None,
            None if type_of(stem) == "Wildcard" => return Err(self.expected("a range with exclusions", json)),
            _ => Some(self.text(kind, stem)?),
        };
        Ok(Value::Stem { kind, stem, exclusions })
    }

    fn exclusion(&self, kind: StemKind, json: &Json) -> Result<Exclusion, Error> {
        let is_stem = type_of(json) == kind.name();
        let text =
            if is_stem { self.only(json, "stem").and_then(|()| self.required(json, "stem"))? } else { json };
        Ok(Exclusion { text: self.text(kind, text)?, is_stem })
    }

    fn text(&self, kind: StemKind, json: &Json) -> Result<String, Error> {
        match kind {
            StemKind::Iri => self.iri(json),
            StemKind::Literal => self.string(json).map(str::to_owned),
            StemKind::Language => match json.as_str() {
                Some(tag) if is_language_tag(tag) => Ok(self.language(tag, json.span)),
                _ => Err(self.expected("a language tag", json)),
            },
        }
    }
}
