//! Goals: shape expressions with their references followed and their negations pushed inwards.
//!
//! Pushing NOT through AND and OR is what lets two negations on a cycle cancel, as the
//! specification's negation requirement allows.

use super::{ExprId, ExprKind, Goal, Schema};
use crate::graph::{Term, TermRef};
use crate::syntax::ast::Value;

/// How a goal is decided. Members are to be negated if the goal is.
pub(crate) enum Form<'a> {
    All(&'a [ExprId]),
    Any(&'a [ExprId]),
    /// By the opposite of another goal, whose answer must be final first.
    Complement(Goal),
    /// By looking at the node. The goal is not negated.
    Leaf(&'a ExprKind),
}

impl Schema {
    pub(crate) fn goal(&self, expr: ExprId) -> Goal {
        self.goals.as_slice()[expr.0 as usize]
    }

    /// The goal that `member` of `parent`'s [`Form`] stands for.
    pub(crate) fn subgoal(&self, parent: Goal, member: ExprId) -> Goal {
        self.goal(member).negated_if(parent.is_negated())
    }

    pub(crate) fn form(&self, goal: Goal) -> Form<'_> {
        match (&self[goal.expr()].kind, goal.is_negated()) {
            (ExprKind::And(members), false) | (ExprKind::Or(members), true) => Form::All(members),
            (ExprKind::Or(members) | ExprKind::Family(members), false) | (ExprKind::And(members), true) => {
                Form::Any(members)
            }
            (_, true) => Form::Complement(goal.negated_if(true)),
            (leaf, false) => Form::Leaf(leaf),
        }
    }

    /// For a rule `NOT A OR B`, its `NOT A`.
    pub(crate) fn guard(&self, rule: Goal) -> Option<Goal> {
        let Form::Any(&[first, ..]) = self.form(rule) else { return None };
        Some(self.subgoal(rule, first)).filter(|guard| guard.is_negated())
    }

    /// A goal depends only on goals of its own stratum or lower, and on the complement of none but lower ones.
    pub(crate) fn stratum(&self, goal: Goal) -> u32 {
        self.strata[goal.0 as usize]
    }

    /// Whether `goal` is a small combination of node constraints, to be decided on the spot.
    pub(crate) fn is_local(&self, goal: Goal) -> bool {
        self.local.as_slice()[goal.expr().0 as usize]
    }

    /// If `goal` asks for one of a list of terms, that list.
    pub(crate) fn listed_terms(&self, goal: Goal, most: usize) -> Option<Vec<&Term>> {
        let Form::Leaf(ExprKind::Value(check)) = self.form(goal) else { return None };
        let values = check.constraint().values.as_ref().filter(|values| values.len() <= most)?;
        values.iter().map(|value| if let Value::Term(term) = value { Some(term) } else { None }).collect()
    }

    /// `goal` must be [local](Self::is_local).
    pub(crate) fn holds_locally(&self, term: TermRef<'_>, goal: Goal) -> bool {
        let member = |&member: &ExprId| self.holds_locally(term, self.subgoal(goal, member));
        match self.form(goal) {
            Form::Leaf(kind) => matches!(kind, ExprKind::Value(check) if check.test(term).is_ok()),
            Form::Complement(opposite) => !self.holds_locally(term, opposite),
            Form::All(members) => members.iter().all(member),
            Form::Any(members) => members.iter().any(member),
        }
    }
}
