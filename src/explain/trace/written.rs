//! A formula as an expression that the laws can rewrite.
//!
//! A real shape has dozens of optional constraints. Those that the triples at hand do not concern are folded into
//! one note.

use super::Tracer;
use super::formula::{Formula, Leaf};
use super::standing::Standings;
use crate::algebra::{Expression, Kind};
use crate::bag::{Atom, Node, State};
use crate::schema::ShapeId;

/// A shape of up to so many constraints is written out in full.
pub(super) const NARROW: usize = 8;
/// An expression is cut off with `…` when it has this many parts.
const MAX_PARTS: usize = 300;

pub(super) struct Writer<'t, 'a> {
    tracer: &'t mut Tracer<'a>,
    /// The one triple at hand. With none, all of the node's are.
    standings: Option<&'t Standings>,
    room: usize,
}

impl<'t, 'a> Writer<'t, 'a> {
    pub fn new(tracer: &'t mut Tracer<'a>, standings: Option<&'t Standings>) -> Self {
        Self { tracer, standings, room: MAX_PARTS }
    }

    /// Whether nothing was cut off. What was cannot be rewritten.
    pub fn is_whole(&self) -> bool {
        self.room > 0
    }

    pub fn formula(&mut self, formula: &Formula) -> Expression {
        let kind = match formula {
            Formula::Leaf(leaf) => return self.leaf(leaf),
            Formula::Known(holds, text) if text.is_empty() => {
                return Expression::constant(if *holds { Kind::Anything } else { Kind::Fail });
            }
            Formula::Known(holds, text) => {
                let answer = if *holds { "⊤" } else { "∅" };
                return Expression::leaf(Kind::Test(*holds), format!("[{text}: {answer}]"));
            }
            Formula::And(_) => Kind::And,
            Formula::Or(_) => Kind::Or,
            Formula::Not(_) => Kind::Not,
        };
        let mut members = Vec::new();
        for member in formula.members() {
            if !self.has_room(&mut members) {
                break;
            }
            members.push(self.formula(member));
        }
        Expression::new(kind, members)
    }

    fn leaf(&mut self, leaf: &Leaf) -> Expression {
        let typer = &mut self.tracer.typer;
        let plan = typer.schema.plan(leaf.shape);
        let mut is_used = vec![plan.slots.len() <= NARROW; plan.slots.len()];
        let mut mark = |atoms: &[Atom]| atoms.iter().for_each(|&atom| is_used[atom as usize] = true);
        match self.standings {
            Some(standings) => {
                standings.of(leaf.shape).iter().for_each(|standing| mark(&standing.candidates))
            }
            None => {
                typer.arcs(self.tracer.node, leaf.shape).for_each(|arc| mark(&typer.candidates(plan, arc)))
            }
        }
        let used = Vec::from_iter((0..is_used.len() as Atom).filter(|&atom| is_used[atom as usize]));
        let expression = self.state(leaf.shape, leaf.state, &used);
        match self.standings {
            Some(standings) if standings.of(leaf.shape).is_none() => expression.under(Kind::Ignoring),
            _ => expression,
        }
    }

    fn state(&mut self, shape: ShapeId, state: State, used: &[Atom]) -> Expression {
        let notation = &mut self.tracer.notation;
        let kind = match *notation.pool.node(state) {
            Node::Fail => return Expression::constant(Kind::Fail),
            Node::Empty => return Expression::constant(Kind::Empty),
            Node::Atom(atom) => {
                let slot = &self.tracer.typer.schema.plan(shape).slots[atom as usize];
                return Expression::leaf(Kind::Atom { scope: shape.0, atom }, notation.arc(slot.into()));
            }
            Node::Repeat(body, count) => return self.state(shape, body, used).repeated(count),
            Node::Each(_) => Kind::Each,
            Node::One(_) => Kind::One,
        };
        let mut shown = notation.members(state);
        let mut unused = shown.clone();
        unused.retain(|&member| notation.pool.nullable(member) && !notation.mentions(member, used));
        let mut fold = None;
        if kind == Kind::Each && unused.len() > 1 {
            shown.retain(|member| !unused.contains(member));
            let text = format!("[{} optional]", unused.len());
            fold = Some(Expression::leaf(Kind::Fold(notation.pool.each(unused).number()), text));
        }
        let mut members = Vec::new();
        for member in shown {
            if !self.has_room(&mut members) {
                break;
            }
            members.push(self.state(shape, member, used));
        }
        members.extend(fold);
        Expression::new(kind, members)
    }

    /// Takes the room for one more member. If there is none, it ends `members` with `…`.
    fn has_room(&mut self, members: &mut Vec<Expression>) -> bool {
        self.room = self.room.saturating_sub(1);
        if !self.is_whole() {
            members.push(Expression::leaf(Kind::Fold(u32::MAX), "…".to_owned()));
        }
        self.is_whole()
    }
}

impl Tracer<'_> {
    pub(super) fn written(&mut self, formula: &Formula) -> Expression {
        Writer::new(self, None).formula(formula)
    }
}
