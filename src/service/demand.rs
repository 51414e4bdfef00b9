//! What a shape or a constraint demands, in plain words.

use serde::Serialize;

use super::Service;
use crate::explain::some_of;
use crate::graph::Names;
use crate::graph::quoting::quoted;
use crate::graph::vocabulary::{RDF_LANG_STRING, XSD};
use crate::syntax::ast::{
    Facet, NodeConstraint, NodeKind, Predicate, Shape, ShapeExpr, ShapeExprKind, StemKind, TripleExpr,
    TripleExprKind, Value,
};
use crate::syntax::{Cardinality, Max, shexc};
use crate::text::words::{clip, list};

/// Deeper parts, and further ones, are left out.
const DEEPEST: usize = 4;
const MOST_PARTS: usize = 15;
const LONGEST_NAME: usize = 120;

/// A phrase. One that ends with a colon has `parts`.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Demand {
    pub(super) text: String,
    pub(super) parts: Vec<Demand>,
}

impl Demand {
    pub(super) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), parts: Vec::new() }
    }

    pub(super) fn after(self, lead: &str) -> Self {
        Self { text: [lead, &self.text].concat(), ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Wording<'a> {
    service: &'a Service,
    names: &'a Names,
    depth: usize,
}

impl<'a> Wording<'a> {
    pub fn new(service: &'a Service, names: &'a Names) -> Self {
        Self { service, names, depth: 0 }
    }

    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    fn name(self, iri: &str) -> String {
        clip(&if iri.starts_with("_:") { iri.to_owned() } else { self.names.short(iri) }, LONGEST_NAME)
    }

    /// The first few of `count` parts.
    fn parts(self, count: usize, part: &dyn Fn(Self, usize) -> Demand) -> Vec<Demand> {
        if self.depth >= DEEPEST {
            return Vec::from_iter((count > 0).then(|| Demand::plain("…")));
        }
        let most = if self.depth == 0 { MOST_PARTS } else { MOST_PARTS / 3 };
        let shown = if count > most + 1 { most } else { count };
        let more = (shown < count).then(|| Demand::plain(format!("and {} more", count - shown)));
        (0..shown).map(|index| part(self.deeper(), index)).chain(more).collect()
    }

    /// As a noun: `an IRI`, `a node with:`.
    pub fn shape_expr(self, expr: &ShapeExpr) -> Demand {
        match &expr.kind {
            ShapeExprKind::Ref(label) => Demand::plain(self.references(&[label], "")),
            ShapeExprKind::Node(constraint) => Demand::plain(self.node_constraint(constraint)),
            ShapeExprKind::Shape(shape) => self.shape("a node", shape),
            ShapeExprKind::Not(operand) => self.shape_expr(operand).after("anything but "),
            ShapeExprKind::Or(operands) => self.junction(operands, "or", "at least one of these:"),
            ShapeExprKind::And(operands) => match operands.as_slice() {
                [] => Demand::plain("anything"),
                [only] => self.shape_expr(only),
                [
                    first @ ShapeExpr { kind: ShapeExprKind::Node(_) | ShapeExprKind::Ref(_), .. },
                    ShapeExpr { kind: ShapeExprKind::Shape(shape), .. },
                ] => self.shape(&self.shape_expr(first).text, shape),
                _ => self.junction(operands, "and", "all of these:"),
            },
        }
    }

    fn junction(self, operands: &[ShapeExpr], conjunction: &str, heading: &str) -> Demand {
        let mut labels = Vec::new();
        let mut is_short = operands.len() <= 4;
        for operand in operands {
            match &operand.kind {
                ShapeExprKind::Ref(label) => labels.push(label),
                kind => is_short &= matches!(kind, ShapeExprKind::Node(_)),
            }
        }
        if labels.len() == operands.len() {
            return Demand::plain(self.references(&labels, conjunction));
        }
        if is_short {
            let nouns = Vec::from_iter(operands.iter().map(|operand| self.shape_expr(operand).text));
            return Demand::plain(nouns.join(if conjunction == "or" { ", or " } else { ", and also " }));
        }
        let parts = self.parts(operands.len(), &|wording, index| wording.shape_expr(&operands[index]));
        Demand { text: heading.to_owned(), parts }
    }

    fn references(self, labels: &[&String], conjunction: &str) -> String {
        let definition =
            self.service.declaration(labels[0]).and_then(|declaration| declaration.item.expr.as_ref());
        let is_value = definition.is_some_and(|expr| matches!(expr.kind, ShapeExprKind::Node(_)));
        let names = list(&some_of(labels, |label| self.name(label)), conjunction);
        format!("a {} that matches {names}", if is_value { "value" } else { "node" })
    }

    fn shape(self, subject: &str, shape: &Shape) -> Demand {
        let mut parts = Vec::new();
        if !shape.extends.is_empty() {
            let parents = list(&some_of(&shape.extends, |parent| self.name(&parent.text)), "and");
            parts.push(Demand::plain(format!("all that it inherits from {parents}")));
        }
        let members = match &shape.expr {
            Some(TripleExpr {
                kind: TripleExprKind::EachOf(members), cardinality: Cardinality::ONE, ..
            }) => members,
            expr => expr.as_slice(),
        };
        parts.extend(self.parts(members.len(), &|wording, index| wording.triple_expr(&members[index])));
        if !shape.extra.is_empty() {
            let predicates = list(&some_of(&shape.extra, |predicate| self.name(predicate)), "and");
            parts.push(Demand::plain(format!(
                "perhaps other values of {predicates}, which fit none of these"
            )));
        }
        if shape.closed {
            parts.push(Demand::plain(if parts.is_empty() { "no predicates" } else { "no other predicates" }));
        }
        match subject {
            _ if !parts.is_empty() => Demand { text: format!("{subject} with:"), parts },
            "a node" => Demand::plain("anything"),
            _ => Demand::plain(subject),
        }
    }

    /// `exactly one foaf:age, an integer of at least 0`.
    pub fn triple_expr(self, expr: &TripleExpr) -> Demand {
        let (members, heading) = match &expr.kind {
            TripleExprKind::Constraint { inverse, predicate, value } => {
                return self.constraint(expr.cardinality, *inverse, predicate, value.as_ref());
            }
            TripleExprKind::Include(label) => (&[][..], format!("all that ${} demands", self.name(label))),
            TripleExprKind::EachOf(members) => (&members[..], "all of these:".to_owned()),
            TripleExprKind::OneOf(members) => (&members[..], "just one of these:".to_owned()),
        };
        let text = match expr.cardinality {
            Cardinality::ONE => heading,
            Cardinality::OPTIONAL => format!("optionally, {heading}"),
            times => format!("{} times, {heading}", how_many(times)),
        };
        Demand {
            text,
            parts: self.parts(members.len(), &|wording, index| wording.triple_expr(&members[index])),
        }
    }

    fn constraint(
        self,
        count: Cardinality,
        inverse: bool,
        predicate: &Predicate,
        value: Option<&ShapeExpr>,
    ) -> Demand {
        let predicate = match predicate {
            Predicate::Iri(iri) => self.name(iri),
            stem => format!("predicate in {}", shexc::write_predicate(stem, self.names)),
        };
        let arcs = format!("{} {}{predicate}", how_many(count), if inverse { "incoming " } else { "" });
        let link = match (count.max, inverse) {
            (Max::Bounded(0), false) => " that is ",
            (Max::Bounded(0), true) => " from ",
            (Max::Bounded(1), false) => ", ",
            (Max::Bounded(1), true) => ", from ",
            (_, false) => ", each ",
            (_, true) => ", each from ",
        };
        match value {
            Some(value) => self.shape_expr(value).after(&(arcs + link)),
            None if inverse || !count.max.allows(1) => Demand::plain(arcs),
            None => Demand::plain(arcs + ", with any value"),
        }
    }

    fn node_constraint(self, constraint: &NodeConstraint) -> String {
        let mut noun = match constraint {
            NodeConstraint { values: Some(values), .. } => match values.as_slice() {
                [] => "a member of an empty set".to_owned(),
                [term @ Value::Term(_)] => format!("the value {}", self.value(term)),
                values => {
                    let members = list(&some_of(values, |value| self.value(value)), "or");
                    if values.len() > 2 { format!("one of {members}") } else { members }
                }
            },
            NodeConstraint { datatype: Some(datatype), .. } => match datatype_noun(datatype) {
                Some(noun) => noun.to_owned(),
                None => format!("a literal of type {}", self.name(datatype)),
            },
            NodeConstraint { kind: Some(NodeKind::Iri), .. } => "an IRI".to_owned(),
            NodeConstraint { kind: Some(NodeKind::Blank), .. } => "a blank node".to_owned(),
            NodeConstraint { kind: Some(NodeKind::NonLiteral), .. } => "an IRI or a blank node".to_owned(),
            _ if constraint.facets.iter().any(Facet::is_numeric) => "a number".to_owned(),
            NodeConstraint { kind: Some(NodeKind::Literal), .. } => "a literal".to_owned(),
            _ => "a value".to_owned(),
        };
        let mut last = String::new();
        for phrase in constraint.facets.iter().map(facet) {
            // "of at least 0 and at most 150"
            let rest = phrase.strip_prefix("of ").filter(|_| last.starts_with("of ")).unwrap_or(&phrase);
            noun = [noun.as_str(), if last.is_empty() { " " } else { " and " }, rest].concat();
            last = phrase;
        }
        noun
    }

    fn value(self, value: &Value) -> String {
        let (kind, stem, exclusions) = match value {
            Value::Term(term) => return clip(&self.names.short_term(term.as_ref()), LONGEST_NAME),
            Value::Language(tag) => return format!("a string tagged @{tag}"),
            Value::Stem { kind, stem, exclusions } => (kind, stem.as_deref().unwrap_or_default(), exclusions),
        };
        let spelt = |text: &str| match kind {
            StemKind::Iri => self.name(text),
            StemKind::Literal => clip(&quoted(text), LONGEST_NAME),
            StemKind::Language => format!("@{text}"),
        };
        let noun = match kind {
            StemKind::Iri => "an IRI",
            StemKind::Literal => "a literal",
            StemKind::Language => "a string with a language tag",
        };
        let start =
            if stem.is_empty() { String::new() } else { format!(" that begins with {}", spelt(stem)) };
        let excluded = some_of(exclusions, |it| spelt(&it.text) + if it.is_stem { "…" } else { "" });
        let but =
            if excluded.is_empty() { String::new() } else { format!(" (but not {})", list(&excluded, "or")) };
        [noun, &start, &but].concat()
    }
}

fn how_many(count: Cardinality) -> String {
    let number = |n: u64| if n == 1 { "one".to_owned() } else { n.to_string() };
    match (count.min, count.max) {
        (0, Max::Bounded(0)) => "no".to_owned(),
        (0, Max::Unbounded) => "any number of".to_owned(),
        (min, Max::Unbounded) => format!("{} or more", number(min)),
        (0, Max::Bounded(max)) => format!("at most {}", number(max)),
        (min, Max::Bounded(max)) if min == max => format!("exactly {}", number(min)),
        (min, Max::Bounded(max)) => format!("from {min} to {max}"),
    }
}

fn datatype_noun(datatype: &str) -> Option<&'static str> {
    if datatype == RDF_LANG_STRING {
        return Some("a string with a language tag");
    }
    Some(match datatype.strip_prefix(XSD)? {
        "string" => "a string",
        "integer" => "an integer",
        "decimal" => "a decimal",
        "double" => "a double",
        "boolean" => "a boolean",
        "date" => "a date",
        "dateTime" => "a date with a time",
        "gYear" => "a year",
        _ => return None,
    })
}

fn facet(facet: &Facet) -> String {
    let counted =
        |bound: &str, n: &u64, noun: &str| format!("of {bound} {n} {noun}{}", if *n == 1 { "" } else { "s" });
    match facet {
        Facet::Length(n) => counted("exactly", n, "character"),
        Facet::MinLength(n) => counted("at least", n, "character"),
        Facet::MaxLength(n) => counted("at most", n, "character"),
        Facet::Pattern { pattern, flags } => format!("that matches /{}/{flags}", clip(pattern, LONGEST_NAME)),
        Facet::MinInclusive(bound) => format!("of at least {bound}"),
        Facet::MinExclusive(bound) => format!("above {bound}"),
        Facet::MaxInclusive(bound) => format!("of at most {bound}"),
        Facet::MaxExclusive(bound) => format!("below {bound}"),
        Facet::TotalDigits(n) => counted("at most", n, "digit"),
        Facet::FractionDigits(n) => counted("at most", n, "decimal place"),
    }
}
