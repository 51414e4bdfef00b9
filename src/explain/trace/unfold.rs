//! Writes a goal out as a formula, as far as that tells something of the node.

use super::Tracer;
use super::formula::{Formula, Leaf};
use crate::explain::diagnose::Explainer;
use crate::schema::{ExprKind, Form, Goal};
use crate::text::Error;

/// Past this depth, an expression is decided as a whole and shown as its answer.
const MAX_DEPTH: usize = 32;
/// Of more operands than this, those that have nothing to do with the node are shown as one answer.
const MAX_UNFOLDED: usize = 8;

impl Tracer<'_> {
    pub(super) fn formula(&mut self, goal: Goal, depth: usize) -> Result<Formula, Error> {
        let (schema, node) = (self.typer.schema, self.node);
        self.room = self.room.saturating_sub(1);
        if goal.is_negated() {
            return Ok(Formula::Not(self.formula(goal.negated_if(true), depth)?.into()));
        }
        let is_open = !schema.is_local(goal) && depth < MAX_DEPTH && self.room > 0;
        Ok(match schema.form(goal) {
            form @ (Form::All(members) | Form::Any(members)) if is_open && !members.is_empty() => {
                let is_all = matches!(form, Form::All(_));
                let all = Vec::from_iter(members.iter().map(|&member| schema.goal(member)));
                let shown = if all.len() > MAX_UNFOLDED { self.telling(&all, is_all)? } else { all.clone() };
                let mut members: Vec<_> =
                    shown.iter().map(|&goal| self.formula(goal, depth + 1)).collect::<Result<_, _>>()?;
                match (all.len() - shown.len(), is_all) {
                    (0, _) => {}
                    (rest, true) => {
                        members.push(Formula::Known(true, format!("{rest} rules that do not apply")))
                    }
                    (rest, false) => {
                        members.push(Formula::Known(false, format!("{rest} shapes that fit less well")))
                    }
                }
                if is_all { Formula::And(members) } else { Formula::Or(members) }
            }
            Form::Leaf(&ExprKind::Shape(shape)) if is_open => {
                let plan = schema.plan(shape);
                self.has_inverse |= plan.has_inverse;
                let leaf = Formula::Leaf(Leaf { shape, state: self.notation.pool.rule(&plan.rule()) });
                if plan.is_plain() {
                    return Ok(leaf);
                }
                let neighbourhood = self.typer.test_arcs(node, shape, None)?;
                let is_spelled = neighbourhood
                    .iter()
                    .all(|tested| !tested.atoms.is_empty() || tested.is_ignored(schema[shape].closed));
                let is_matched = is_spelled && self.typer.fits(node, shape, &neighbourhood, &[])?;
                let text = if plan.restrictions.is_empty() {
                    "the semantic actions"
                } else {
                    "the ancestors' conjuncts"
                };
                Formula::And(vec![
                    leaf,
                    Formula::Known(!is_matched || self.typer.holds(node, goal)?, text.to_owned()),
                ])
            }
            _ => Formula::Known(self.typer.holds(node, goal)?, self.notation.names.goal(goal)),
        })
    }

    /// Of a conjunction, all but the rules that are waived. Of a disjunction, the members that hold or else fit best.
    fn telling(&mut self, members: &[Goal], is_all: bool) -> Result<Vec<Goal>, Error> {
        let mut telling = Vec::new();
        for &member in members {
            let is_telling =
                if is_all { !self.is_waived(member)? } else { self.typer.holds(self.node, member)? };
            telling.extend(is_telling.then_some(member));
        }
        if telling.is_empty() && !is_all {
            telling = Explainer::new(&mut self.typer).likeliest(self.node, members.to_vec());
        }
        Ok(telling)
    }

    /// Whether `goal` is a `NOT A OR B` that holds because the node is no `A`.
    fn is_waived(&mut self, goal: Goal) -> Result<bool, Error> {
        let schema = self.typer.schema;
        let Form::Any(members) = schema.form(goal) else { return Ok(false) };
        for premise in
            members.iter().map(|&member| schema.subgoal(goal, member)).filter(|goal| goal.is_negated())
        {
            if self.typer.holds(self.node, premise)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
