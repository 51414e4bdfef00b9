//! Reading node constraints: kinds, datatypes, facets and value sets.

use super::parser::{Parser, Place};
use crate::graph::Term;
use crate::syntax::ast::{
    Exclusion, Facet, NodeConstraint, NodeKind, Shape, ShapeExpr, ShapeExprKind, StemKind, Value,
};
use crate::syntax::keywords::{Argument, FacetForm, is_numeric_datatype};
use crate::syntax::lexer::{Kind, is_number};
use crate::syntax::terms::Escapes;
use crate::text::words::shown;
use crate::text::{Error, Span};

/// The classes that stood for node kinds in 2014.
const OLD_KINDS: [(&str, NodeKind); 3] = [
    ("http://www.w3.org/1999/02/22-rdf-syntax-ns#Resource", NodeKind::Iri),
    ("http://www.w3.org/1999/02/22-rdf-syntax-ns#Literal", NodeKind::Literal),
    ("http://www.w3.org/2000/01/rdf-schema#Literal", NodeKind::Literal),
];

impl Parser<'_> {
    /// Adds a node constraint or `.` to `out`, and says whether a shape may stand beside it.
    #[inline(never)]
    pub fn node_constraint(&mut self, place: Place, out: &mut Vec<ShapeExpr>) -> Result<bool, Error> {
        let (start, is_non_literal) = (self.cursor.token.span, self.at_non_literal_constraint());
        let mut constraint = Box::<NodeConstraint>::default();
        if self.cursor.eat('.') {
            if !(self.is_2014 && self.cursor.at('-')) {
                let dot = Box::new(Shape { is_dot: true, ..Shape::default() });
                out.push(ShapeExpr { kind: ShapeExprKind::Shape(dot), span: start });
                return Ok(false);
            }
            constraint.values = Some(vec![self.wildcard()?]);
        } else if let Some(kind) = self.node_kind() {
            self.cursor.bump();
            constraint.kind = Some(kind);
        } else if self.cursor.at_iri() {
            self.datatype(&mut constraint)?;
        } else if self.cursor.at('[') || self.cursor.at('(') {
            constraint.values = Some(self.value_set()?);
        } else if !is_non_literal && self.facet_form().is_none() {
            return Err(self.no_shape_expr());
        }
        self.facets(&mut constraint)?;
        if place == Place::Free {
            self.notes(&mut constraint.notes)?;
        }
        out.push(ShapeExpr { kind: ShapeExprKind::Node(constraint), span: self.cursor.since(start) });
        Ok(is_non_literal)
    }

    pub fn at_non_literal_constraint(&self) -> bool {
        self.node_kind().is_some_and(|kind| kind != NodeKind::Literal)
            || self.at_pattern()
            || self.facet_form().is_some_and(|form| !form.is_numeric)
    }

    fn node_kind(&self) -> Option<NodeKind> {
        self.cursor
            .at_word()
            .then(|| NodeKind::ALL.into_iter().find(|kind| self.cursor.at_keyword(kind.name())))?
    }

    fn at_pattern(&self) -> bool {
        self.cursor.token.kind == Kind::Pattern || (self.is_2014 && self.cursor.at_keyword("PATTERN"))
    }

    fn facet_form(&self) -> Option<&'static FacetForm> {
        self.cursor.at_word().then(|| FacetForm::ALL.iter().find(|form| self.cursor.at_keyword(form.name)))?
    }

    fn datatype(&mut self, constraint: &mut NodeConstraint) -> Result<(), Error> {
        let iri = self.cursor.iri("a datatype")?;
        if self.is_2014 && self.cursor.eat('~') {
            constraint.values = Some(vec![self.stem(StemKind::Iri, iri)?]);
        } else if let Some((_, kind)) = OLD_KINDS.iter().find(|(class, _)| self.is_2014 && *class == iri) {
            constraint.kind = Some(*kind);
        } else {
            constraint.datatype = Some(iri);
        }
        Ok(())
    }

    fn facets(&mut self, constraint: &mut NodeConstraint) -> Result<(), Error> {
        loop {
            let start = self.cursor.token.span;
            let facet = match self.facet_form() {
                Some(form) => self.facet(form)?,
                None if self.at_pattern() => self.pattern()?,
                None => return Ok(()),
            };
            let name = facet.name().to_ascii_uppercase();
            let (message, help) = if constraint.facets.iter().any(|other| other.name() == facet.name()) {
                (format!("{name} is given twice"), "keep one, or join two constraints with AND")
            } else if facet.is_numeric() && !constraint.admits_numbers() {
                let help =
                    "put it after a numeric datatype, such as xsd:integer or xsd:decimal, or after LITERAL";
                (format!("{name} applies only to numbers, and the constraint before it admits none"), help)
            } else {
                constraint.facets.push(facet);
                continue;
            };
            return Err(self
                .cursor
                .fail(self.cursor.problem(self.cursor.since(start), message).with_help(help)));
        }
    }

    fn facet(&mut self, form: &FacetForm) -> Result<Facet, Error> {
        self.cursor.bump();
        let start = self.cursor.token.span;
        let make = match form.argument {
            Argument::Count(make) => return self.count("a whole number that is not negative").map(make),
            Argument::Bound(make) => make,
        };
        match self.cursor.iri_or_literal("a number")? {
            Term::Typed { value, datatype } if is_numeric_datatype(&datatype) && is_number(&value) => {
                Ok(make(value))
            }
            _ => {
                let span = self.cursor.since(start);
                let message = format!("expected a number, but found {}", shown(self.cursor.slice(span)));
                let help = "a bound is a number with no quotes; ShEx has no bounds for dates or strings";
                Err(self.cursor.fail(self.cursor.problem(span, message).with_help(help)))
            }
        }
    }

    fn pattern(&mut self) -> Result<Facet, Error> {
        if self.cursor.eat_keyword("PATTERN") {
            return Ok(Facet::Pattern {
                pattern: self.cursor.string("a pattern in quotes")?,
                flags: String::new(),
            });
        }
        let flags = self.cursor.text().rsplit('/').next().unwrap_or_default();
        let Span { start, end } = self.cursor.bump();
        let body = Span { start: start + 1, end: end - 1 - flags.len() as u32 };
        let pattern = self.cursor.unescape(body, Escapes::Pattern)?.into_owned();
        Ok(Facet::Pattern { pattern, flags: flags.to_owned() })
    }

    /// Whether the `(` that is next holds nothing but values, as a value set did in 2014.
    #[inline(never)]
    pub fn at_old_value_set(&self) -> bool {
        if !self.is_2014 {
            return false;
        }
        let mut token = self.cursor.token;
        loop {
            let last = token;
            token = self.cursor.after(last);
            let touches = last.span.end == token.span.start;
            match (last.kind, token.kind) {
                (Kind::Mark('.'), Kind::Mark('-')) => {}
                (Kind::Mark('.'), _) => return false,
                (Kind::Mark('@'), Kind::Word | Kind::Mark('~')) if touches => {}
                (Kind::Mark('@'), _) => return false,
                (_, Kind::Mark(')') | Kind::End) => return true,
                (_, Kind::Word) if matches!(self.cursor.slice(token.span), "true" | "false") => {}
                (_, Kind::Iri | Kind::Prefixed | Kind::String | Kind::Carets) => {}
                (
                    _,
                    Kind::Integer | Kind::Decimal | Kind::Double | Kind::Mark('.' | '-' | '~' | '@' | ','),
                ) => {}
                _ => return false,
            }
        }
    }

    fn value_set(&mut self) -> Result<Vec<Value>, Error> {
        let closer = if self.cursor.at('[') { ']' } else { ')' };
        self.cursor.open()?;
        let mut values = Vec::new();
        while !self.cursor.close(closer) {
            values.push(self.value(closer)?);
            if closer == ')' {
                self.cursor.eat(',');
            }
        }
        Ok(values)
    }

    fn value(&mut self, closer: char) -> Result<Value, Error> {
        if self.cursor.eat('.') {
            return self.wildcard();
        }
        if let Some(tag) = self.cursor.language_tag() {
            return if self.cursor.eat('~') {
                self.stem(StemKind::Language, tag)
            } else {
                Ok(Value::Language(tag))
            };
        }
        if self.cursor.at('@') && self.cursor.after(self.cursor.token).kind == Kind::Mark('~') {
            self.cursor.bump();
            self.cursor.bump();
            return self.stem(StemKind::Language, String::new());
        }
        if !self.cursor.at_iri() && !self.cursor.at_literal() {
            return Err(self.no_value(closer));
        }
        let term = self.cursor.iri_or_literal("a value")?;
        if !self.cursor.eat('~') {
            return Ok(Value::Term(term));
        }
        let kind = if term.as_ref().is_literal() { StemKind::Literal } else { StemKind::Iri };
        self.stem(kind, term.as_ref().lexical().to_owned())
    }

    fn stem(&mut self, kind: StemKind, stem: String) -> Result<Value, Error> {
        Ok(Value::Stem { kind, stem: Some(stem), exclusions: self.exclusions(kind)? })
    }

    /// What follows `.`. The first exclusion decides the kind.
    fn wildcard(&mut self) -> Result<Value, Error> {
        if !self.cursor.at('-') {
            let help =
                "in a value set `.` needs an exclusion, as in [. - ex:a]; for any value, write `.` alone";
            return Err(self.cursor.expected_with("`-`", help));
        }
        let kind = match self.cursor.after(self.cursor.token).kind {
            Kind::Iri | Kind::Prefixed => StemKind::Iri,
            Kind::Mark('@') => StemKind::Language,
            _ => StemKind::Literal,
        };
        Ok(Value::Stem { kind, stem: None, exclusions: self.exclusions(kind)? })
    }

    pub fn exclusions(&mut self, kind: StemKind) -> Result<Vec<Exclusion>, Error> {
        let mut exclusions = Vec::new();
        while self.cursor.eat('-') {
            let (what, fits) = match kind {
                StemKind::Iri => ("an IRI to exclude", self.cursor.at_iri()),
                StemKind::Literal => ("a literal to exclude", self.cursor.at_literal()),
                StemKind::Language => ("a language tag to exclude", false),
            };
            let text = if fits {
                self.cursor.iri_or_literal(what)?.as_ref().lexical().to_owned()
            } else {
                let tag = if kind == StemKind::Language { self.cursor.language_tag() } else { None };
                let help = "a stem and its exclusions are all IRIs, all literals or all language tags";
                tag.ok_or_else(|| self.cursor.expected_with(what, help))?
            };
            exclusions.push(Exclusion { text, is_stem: self.cursor.eat('~') });
        }
        Ok(exclusions)
    }
}
