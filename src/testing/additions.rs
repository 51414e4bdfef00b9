//! Adds inclusions and semantic actions to a random schema.

use std::rc::Rc;

use super::dice::Dice;
use super::random::Case;
use crate::syntax::ast::{Action, Name, Notes, ShapeExpr, ShapeExprKind, TripleExpr, TripleExprKind};
use crate::syntax::{self, ReadOptions, shexc};
use crate::text::{SourceText, Span};

/// The extension of all the actions. [`succeeds`] says what they do.
pub(crate) const EXTENSION: &str = "unless";

/// An action fails for a term whose text ends in a character of its code.
pub(crate) fn succeeds(code: Option<&str>, lexical: &str) -> bool {
    !lexical.ends_with(|last| code.unwrap().contains(last))
}

/// About half of the cases stay as they are.
pub(crate) fn added_to(case: Rc<Case>, dice: &mut Dice) -> Rc<Case> {
    let (includes, acts) = dice.pick(&[
        (false, false),
        (false, false),
        (false, false),
        (true, false),
        (false, true),
        (true, true),
    ]);
    if !includes && !acts {
        return case;
    }
    let (document, _) = syntax::read(&SourceText::new(&case.shexc, None), &ReadOptions::default()).unwrap();
    // An inclusion may make a cycle that is not allowed.
    let attempt = |_| {
        let mut document = document.clone();
        let mut adder = Adder { dice, includes, acts, labels: 0 };
        document
            .declarations
            .iter_mut()
            .flat_map(|declaration| &mut declaration.expr)
            .for_each(|expr| adder.add_to_shape(expr));
        Case::new(shexc::write(&document), case.turtle.clone()).ok()
    };
    (0..3).find_map(attempt).unwrap_or(case)
}

struct Adder<'d> {
    dice: &'d mut Dice,
    includes: bool,
    acts: bool,
    /// How many triple expressions have been given a label.
    labels: usize,
}

impl Adder<'_> {
    fn add_to_shape(&mut self, expr: &mut ShapeExpr) {
        match &mut expr.kind {
            ShapeExprKind::Or(members) | ShapeExprKind::And(members) => {
                members.iter_mut().for_each(|member| self.add_to_shape(member))
            }
            ShapeExprKind::Not(operand) => self.add_to_shape(operand),
            ShapeExprKind::Node(constraint) => self.add_action(&mut constraint.notes, 20),
            ShapeExprKind::Shape(shape) if !shape.is_dot => {
                shape.expr.iter_mut().for_each(|expr| self.add_to_triples(expr));
                self.add_action(&mut shape.notes, 10);
            }
            ShapeExprKind::Shape(_) | ShapeExprKind::Ref(_) => {}
        }
    }

    fn add_to_triples(&mut self, expr: &mut TripleExpr) {
        // The label that comes next is not yet given, so the inclusion may lead forwards, or to what holds it.
        if self.includes && self.labels > 0 && self.dice.one_in(5) {
            let reach = self.labels + usize::from(self.dice.one_in(4));
            expr.kind = TripleExprKind::Include(format!("e{}", self.dice.below(reach)));
            if !self.dice.one_in(3) {
                *expr = TripleExpr::new(expr.kind.clone(), expr.span);
            }
            return;
        }
        match &mut expr.kind {
            TripleExprKind::EachOf(members) | TripleExprKind::OneOf(members) => {
                members.iter_mut().for_each(|member| self.add_to_triples(member))
            }
            TripleExprKind::Constraint { value, .. } => {
                value.iter_mut().for_each(|value| self.add_to_shape(value))
            }
            TripleExprKind::Include(_) => {}
        }
        self.add_action(&mut expr.notes, 5);
        if self.includes && self.dice.one_in(2) {
            expr.label = Some(Name { text: format!("e{}", self.labels), span: Span::default() });
            self.labels += 1;
        }
    }

    fn add_action(&mut self, notes: &mut Notes, chances: usize) {
        while self.acts && notes.actions.len() < 2 && self.dice.one_in(chances) {
            let code = Some(self.dice.pick(&["-", "x", "x", "y", "1", "2z"]).to_owned());
            notes.actions.push(Action { extension: EXTENSION.to_owned(), code, span: Span::default() });
        }
    }
}
