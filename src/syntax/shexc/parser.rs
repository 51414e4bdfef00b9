//! Recursive descent over declarations, shape expressions and triple expressions (specification, §6).
//!
//! The functions that recurse hold little and leave the rest to others that are never inlined, so
//! that the deepest schema allowed fits in a small stack.

use super::layout::{Member, Recovery};
use crate::edition::IS_LITE;
use crate::graph::Names;
use crate::syntax::ast::{
    Declaration, Document, Name, Notes, Predicate, Shape, ShapeExpr, ShapeExprKind, StemKind, TripleExpr,
    TripleExprKind,
};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;
use crate::syntax::{Cardinality, Damage, Dialect};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span};

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    /// Whether the forms of 2014 are taken as well.
    pub is_2014: bool,
    pub warnings: Vec<Diagnostic>,
    pub damage: Damage,
    /// Where a parser that does not recover would have stopped.
    pub obstacle: Option<Error>,
    /// Whether the 2014 syntax would have got past any error.
    pub may_be_2014: bool,
    /// `None` while the text is read strictly.
    pub recovery: Option<Recovery>,
}

/// In a triple constraint and after `start =` a shape expression is inline: the annotations and
/// actions that follow it are not its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Inline,
    Free,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a SourceText, names: Names, dialect: Dialect) -> Self {
        let cursor = Cursor::new(source, names, ErrorKind::Schema);
        Self {
            cursor,
            is_2014: dialect == Dialect::Papers2014,
            warnings: Vec::new(),
            damage: Damage::default(),
            obstacle: None,
            may_be_2014: false,
            recovery: None,
        }
    }

    /// Reads a directive, an action of the schema's, the start shape or a declaration.
    pub fn statement(&mut self, document: &mut Document) -> Result<(), Error> {
        let is_first = document.start.is_none() && document.declarations.is_empty();
        if self.cursor.eat_keyword("IMPORT") {
            let text = self.cursor.iri("the IRI of a schema to import")?;
            document.imports.push(Name { text, span: self.cursor.previous });
        } else if self.cursor.at_keyword("START") {
            self.start(document)?;
        } else if self.cursor.at('%') && (is_first || self.is_2014) {
            document.start_actions.push(self.action()?);
        } else if !self.cursor.directive()? {
            let declaration = self.declaration(document.declarations.last())?;
            document.declarations.push(declaration);
        }
        Ok(())
    }

    fn start(&mut self, document: &mut Document) -> Result<(), Error> {
        let keyword = self.cursor.bump();
        if document.start.is_some() {
            let problem = self.cursor.problem(keyword, "the start shape is given twice");
            return Err(self.cursor.fail(problem.with_help("keep one, or join them: start = @<A> OR @<B>")));
        }
        if !self.cursor.eat('=') {
            return Err(self.cursor.expected("`=` after `start`"));
        }
        document.start = Some(if self.is_2014 && self.cursor.at_label() {
            let Name { text, span } = self.cursor.label("the start shape")?;
            ShapeExpr { kind: ShapeExprKind::Ref(text), span }
        } else {
            self.shape_expr(Place::Inline)?
        });
        Ok(())
    }

    fn declaration(&mut self, previous: Option<&Declaration>) -> Result<Declaration, Error> {
        let is_abstract =
            self.cursor.eat_keyword("ABSTRACT") || (self.is_2014 && self.cursor.eat_keyword("VIRTUAL"));
        if !self.cursor.at_label() {
            return Err(self.no_declaration(previous));
        }
        let (first, label) = (self.cursor.token, self.cursor.label("a shape's label")?);
        if self.cursor.eat_keyword("EXTERNAL") {
            return Ok(Declaration { label, is_abstract, expr: None });
        }
        let expr = match self.shape_expr(Place::Free) {
            Err(error) if !IS_LITE => self.skip_declaration(error, first)?,
            expr => expr?,
        };
        Ok(Declaration { label, is_abstract, expr: Some(expr) })
    }

    /// Operands joined by OR, AND and NOT, which bind ever more tightly.
    fn shape_expr(&mut self, place: Place) -> Result<ShapeExpr, Error> {
        let (mut alternatives, mut conjuncts) = (Vec::new(), Vec::new());
        let mut starts = [self.cursor.token.span; 2];
        loop {
            let (not, first) = (self.cursor.token.span, conjuncts.len());
            let is_negated = self.cursor.eat_keyword("NOT");
            self.atom(place, &mut conjuncts)?;
            if is_negated {
                self.negate(&mut conjuncts, first, not);
            }
            if self.cursor.eat_keyword("AND") {
                continue;
            }
            let conjunction = self.junction(ShapeExprKind::And, &mut conjuncts, starts[1]);
            if alternatives.is_empty() && !self.cursor.at_keyword("OR") {
                return Ok(conjunction);
            }
            alternatives.push(conjunction);
            if !self.cursor.eat_keyword("OR") {
                return Ok(self.junction(ShapeExprKind::Or, &mut alternatives, starts[0]));
            }
            starts[1] = self.cursor.token.span;
        }
    }

    /// Empties `operands` into one expression.
    #[inline(never)]
    fn junction(
        &self,
        join: fn(Vec<ShapeExpr>) -> ShapeExprKind,
        operands: &mut Vec<ShapeExpr>,
        start: Span,
    ) -> ShapeExpr {
        match operands.len() {
            1 => operands.remove(0),
            _ => ShapeExpr { kind: join(std::mem::take(operands)), span: self.cursor.since(start) },
        }
    }

    #[inline(never)]
    fn negate(&self, conjuncts: &mut Vec<ShapeExpr>, first: usize, not: Span) {
        let start = conjuncts[first].span;
        let operand = self.junction(ShapeExprKind::And, &mut conjuncts.split_off(first), start);
        conjuncts
            .push(ShapeExpr { kind: ShapeExprKind::Not(Box::new(operand)), span: self.cursor.since(not) });
    }

    /// Adds one conjunct, or two for a shape that stands beside a node constraint, as in `IRI @<S>`.
    fn atom(&mut self, place: Place, conjuncts: &mut Vec<ShapeExpr>) -> Result<(), Error> {
        if self.cursor.at('(') && !self.at_old_value_set() {
            self.cursor.open()?;
            conjuncts.push(self.shape_expr(Place::Free)?);
            return self.close_parenthesis(conjuncts);
        }
        let is_shape_first = self.at_shape_or_reference();
        let has_shape =
            is_shape_first || self.node_constraint(place, conjuncts)? && self.at_shape_or_reference();
        if !has_shape {
            return Ok(());
        }
        let start = self.cursor.token.span;
        let kind = if self.cursor.eat('@') { self.reference()? } else { self.shape(place)? };
        conjuncts.push(ShapeExpr { kind, span: self.cursor.since(start) });
        if is_shape_first && self.at_non_literal_constraint() {
            self.node_constraint(place, conjuncts)?;
        }
        Ok(())
    }

    fn at_shape_or_reference(&self) -> bool {
        match self.cursor.token.kind {
            Kind::Mark('@' | '{') => true,
            Kind::Mark('&') => self.is_2014,
            Kind::Word => {
                ["CLOSED", "EXTRA", "EXTENDS"].iter().any(|keyword| self.cursor.at_keyword(keyword))
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn reference(&mut self) -> Result<ShapeExprKind, Error> {
        if !self.cursor.at_label() {
            return Err(self.no_reference());
        }
        Ok(ShapeExprKind::Ref(self.cursor.label("a shape's label")?.text))
    }

    pub fn shape(&mut self, place: Place) -> Result<ShapeExprKind, Error> {
        let mut shape = self.shape_head()?;
        if !self.cursor.close('}') {
            let mut root = Vec::with_capacity(1);
            self.triple_expr('}', &mut root)?;
            shape.expr = root.pop();
        }
        if place == Place::Free {
            self.notes(&mut shape.notes)?;
        }
        Ok(ShapeExprKind::Shape(shape))
    }

    /// Everything up to and including `{`.
    #[inline(never)]
    fn shape_head(&mut self) -> Result<Box<Shape>, Error> {
        let mut shape = Box::<Shape>::default();
        while !self.cursor.at('{') {
            if self.cursor.eat_keyword("CLOSED") {
                shape.closed = true;
            } else if self.cursor.eat_keyword("EXTRA") {
                if !self.cursor.at_predicate() {
                    let help =
                        "list the predicates that may have other values too, as in EXTRA a, or remove it";
                    return Err(self.cursor.expected_with("a predicate after EXTRA", help));
                }
                while self.cursor.at_predicate() {
                    shape.extra.push(self.cursor.predicate("a predicate")?);
                }
            } else if self.cursor.eat_keyword("EXTENDS") || (self.is_2014 && self.cursor.eat('&')) {
                let start = self.cursor.token.span;
                if !self.cursor.eat('@') && !self.is_2014 {
                    return Err(self.no_parent());
                }
                let parent = self.cursor.label("the label of the shape to extend")?;
                shape.extends.push(Name { span: self.cursor.since(start), ..parent });
            } else {
                return Err(self.no_body());
            }
        }
        self.cursor.open()?;
        Ok(shape)
    }

    /// Adds to `out` the groups, joined by `|`, that stand before `closer`, and consumes that too.
    fn triple_expr(&mut self, closer: char, out: &mut Vec<TripleExpr>) -> Result<(), Error> {
        let (first, start) = (out.len(), self.cursor.token.span);
        loop {
            let (first_member, group_start) = (out.len(), self.cursor.token.span);
            let end = loop {
                let member = Member { first: self.cursor.token, depth: self.cursor.brackets.len(), closer };
                let read = self.unary(out);
                let end = self.cursor.previous.end;
                if self.end_member(read, member, out)? {
                    break end;
                }
            };
            group(TripleExprKind::EachOf, out, first_member, Span { end, ..group_start });
            if !self.cursor.eat('|') {
                // After an error the closer may be missing.
                self.cursor.eat(closer);
                self.cursor.brackets.pop();
                group(TripleExprKind::OneOf, out, first, Span { end, ..start });
                return Ok(());
            }
        }
    }

    /// Consumes the separator after `member`, the last of `out` if it was `read`. Says whether its group ends.
    #[inline(never)]
    fn end_member(
        &mut self,
        read: Result<(), Error>,
        member: Member,
        out: &[TripleExpr],
    ) -> Result<bool, Error> {
        let error = match read.map(|()| self.eat_separator()) {
            Ok(_) if self.cursor.at('|') || self.cursor.at(member.closer) => return Ok(true),
            Ok(true) if !self.cursor.at(')') && !self.cursor.at('}') => return Ok(false),
            Ok(_) => self.no_separator(member.closer, out),
            Err(error) => error,
        };
        if IS_LITE {
            return Err(error);
        }
        self.skip_member(error, member)?;
        Ok(matches!(self.cursor.token.kind, Kind::Mark('|' | '}') | Kind::End)
            || self.cursor.at(member.closer))
    }

    pub fn eat_separator(&mut self) -> bool {
        self.cursor.eat(';') || (self.is_2014 && self.cursor.eat(','))
    }

    /// Whether the next token can begin a member of a triple expression.
    pub fn at_member(&self) -> bool {
        self.cursor.at_predicate() || matches!(self.cursor.token.kind, Kind::Mark('^' | '$' | '&' | '('))
    }

    /// Adds a triple constraint, an inclusion or a group in parentheses.
    fn unary(&mut self, out: &mut Vec<TripleExpr>) -> Result<(), Error> {
        let start = self.cursor.token.span;
        if self.cursor.eat('&') {
            return self.inclusion(start, out);
        }
        let label = if self.cursor.eat('$') { Some(self.cursor.label("a label after `$`")?) } else { None };
        if self.cursor.at('(') {
            self.cursor.open()?;
            self.triple_expr(')', out)?;
        } else {
            let (inverse, predicate) = (self.cursor.eat('^'), self.predicate()?);
            let value = self.shape_expr(Place::Inline)?;
            push_constraint(out, inverse, predicate, value);
        }
        self.suffixes(label, start, out)
    }

    #[inline(never)]
    fn inclusion(&mut self, start: Span, out: &mut Vec<TripleExpr>) -> Result<(), Error> {
        let label = self.cursor.label("the label of a triple expression after `&`")?;
        out.push(TripleExpr::new(TripleExprKind::Include(label.text), self.cursor.since(start)));
        Ok(())
    }

    #[inline(never)]
    fn predicate(&mut self) -> Result<Predicate, Error> {
        let stem = if self.is_2014 && self.cursor.eat('.') {
            String::new()
        } else if self.cursor.at_predicate() {
            let iri = self.cursor.predicate("a predicate")?;
            if !(self.is_2014 && self.cursor.eat('~')) {
                return Ok(Predicate::Iri(iri));
            }
            iri
        } else {
            return Err(self.no_predicate());
        };
        Ok(Predicate::Stem { stem, exclusions: self.exclusions(StemKind::Iri)? })
    }

    /// Gives the last of `out` its label, and the cardinality and notes that follow it.
    #[inline(never)]
    fn suffixes(&mut self, label: Option<Name>, start: Span, out: &mut Vec<TripleExpr>) -> Result<(), Error> {
        let (cardinality, mut notes) = (self.cardinality()?, Notes::default());
        self.notes(&mut notes)?;
        let Some(mut expr) = out.pop() else { return Ok(()) };
        // What follows parentheses goes on the expression inside them, unless that would change what
        // its own label or cardinality says.
        let is_repeated = cardinality != Cardinality::ONE;
        let is_fixed = expr.label.is_some() || matches!(expr.kind, TripleExprKind::Include(_));
        if (is_fixed && (is_repeated || label.is_some() || !notes.is_empty()))
            || (is_repeated && expr.cardinality != Cardinality::ONE)
        {
            expr = TripleExpr::new(TripleExprKind::EachOf(vec![expr]), start);
        }
        if is_repeated {
            expr.cardinality = cardinality;
        }
        expr.label = expr.label.or(label);
        expr.notes.annotations.append(&mut notes.annotations);
        expr.notes.actions.append(&mut notes.actions);
        expr.span = self.cursor.since(start);
        out.push(expr);
        Ok(())
    }
}

#[inline(never)]
fn push_constraint(out: &mut Vec<TripleExpr>, inverse: bool, predicate: Predicate, value: ShapeExpr) {
    let (span, value) = (value.span, (!value.is_dot()).then_some(value));
    out.push(TripleExpr::new(TripleExprKind::Constraint { inverse, predicate, value }, span));
}

/// Makes one expression of `out[first..]`, unless it is one already.
#[inline(never)]
fn group(join: fn(Vec<TripleExpr>) -> TripleExprKind, out: &mut Vec<TripleExpr>, first: usize, span: Span) {
    if out.len() > first + 1 {
        let members = out.drain(first..).collect();
        out.push(TripleExpr::new(join(members), span));
    }
}
