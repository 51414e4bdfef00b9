//! Whether a node's letters fit a shape's expression: each part takes its own bag.

use super::{TestedArc, Typer};
use crate::bag::{Exhausted, Letter, Rule, RuleKind, runs};
use crate::graph::TermId;
use crate::schema::{Part, Plan, ShapeId, TripleId};
use crate::text::Error;

impl Typer<'_> {
    /// Each letter comes with its part.
    pub(super) fn fits_letters(
        &mut self,
        node: TermId,
        shape: ShapeId,
        plan: &Plan,
        letters: &mut [(u32, Letter)],
    ) -> Result<bool, Error> {
        let Some((mut required, others)) = self.count_lone_parts(plan, letters) else { return Ok(false) };
        if others.is_empty() {
            return Ok(required == plan.required_parts);
        }
        others.sort_unstable();
        for group in others.chunk_by(|a, b| a.0 == b.0) {
            let part = group[0].0;
            let Part { rule, nullable, is_counters } = &plan.parts[part as usize];
            let fits = match group {
                // Letters with several atoms sort last. Without any, there is no choice to make.
                [.., (_, Letter::One(_))] if *is_counters => counts_fit(rule.members(), group),
                _ => {
                    runs(group.iter().map(|&(_, letter)| letter), &mut self.scratch.bag);
                    let key = u64::from(shape.0) << 32 | u64::from(part);
                    let verdict = self.matcher.accepts(rule, Some(key), &self.scratch.bag, &mut self.budget);
                    verdict.map_err(|Exhausted| self.gave_up_on(node, shape))?
                }
            };
            if !fits {
                return Ok(false);
            }
            required += usize::from(!nullable);
        }
        Ok(required == plan.required_parts)
    }

    /// Most parts are one constraint, whose letters need only be counted. If each of those that has letters has a right
    /// number, this tells how many of them are required, and gives the letters of the other parts.
    fn count_lone_parts<'l>(
        &mut self,
        plan: &Plan,
        letters: &'l mut [(u32, Letter)],
    ) -> Option<(usize, &'l mut [(u32, Letter)])> {
        if self.scratch.counts.len() < plan.parts.len() {
            self.scratch.counts = vec![0; plan.parts.len()];
        }
        let (parts, counts) = (plan.parts.as_slice(), self.scratch.counts.as_mut_slice());
        letters.iter().for_each(|&(part, _)| counts[part as usize] += 1);
        let (mut fits, mut required, mut others) = (true, 0, 0);
        for at in 0..letters.len() {
            let letter @ (part, _) = letters[at];
            let (Part { rule, nullable, .. }, count) =
                (&parts[part as usize], std::mem::take(&mut counts[part as usize]));
            if !matches!(rule.kind, RuleKind::Atom(_)) {
                letters[others] = letter;
                others += 1;
            } else if count > 0 {
                fits &= rule.cardinality.contains(count.into());
                required += usize::from(!nullable);
            }
        }
        fits.then_some((required, &mut letters[..others]))
    }

    /// Whether the arcs' letters match the shape's expression, with no repetition of the `barred` groups.
    /// Arcs without a letter are left out.
    pub fn fits(
        &mut self,
        node: TermId,
        shape: ShapeId,
        neighbourhood: &[TestedArc],
        barred: &[TripleId],
    ) -> Result<bool, Error> {
        let (plan, alphabet) = (self.schema.plan(shape), &mut self.matcher.pool.alphabet);
        let spelled = neighbourhood
            .iter()
            .filter_map(|tested| Some((plan.slots[*tested.atoms.first()? as usize].part, &tested.atoms)));
        let mut letters: Vec<(u32, Letter)> =
            spelled.map(|(part, atoms)| (part, alphabet.letter(atoms))).collect();
        if barred.is_empty() {
            return self.fits_letters(node, shape, plan, &mut letters);
        }
        if !self.fits_letters(node, shape, plan, &mut letters.clone())? {
            return Ok(false);
        }
        letters.sort_unstable();
        let is_barred = |rule: &Rule| rule.origin.is_some_and(|origin| barred.contains(&TripleId(origin)));
        for (part, Part { rule, .. }) in
            (0..).zip(&plan.parts).filter(|(_, part)| part.rule.walk().any(is_barred))
        {
            runs(
                letters.iter().filter(|letter| letter.0 == part).map(|letter| letter.1),
                &mut self.scratch.bag,
            );
            let verdict =
                self.matcher.accepts(&rule.without(&is_barred), None, &self.scratch.bag, &mut self.budget);
            if !verdict.map_err(|Exhausted| self.gave_up_on(node, shape))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn gave_up_on(&self, node: TermId, shape: ShapeId) -> Error {
        let expr = &self.schema[self.schema[shape].expr];
        self.gave_up(node, expr.owner, expr.site)
    }
}

/// Whether each of `constraints` has a right number of `letters`, which are single atoms. Both are in ascending order.
fn counts_fit(constraints: &[Rule], mut letters: &[(u32, Letter)]) -> bool {
    for constraint in constraints {
        let RuleKind::Atom(atom) = constraint.kind else { return false };
        let mut count = 0;
        while let [(_, letter), rest @ ..] = letters
            && *letter == Letter::One(atom)
        {
            count += 1;
            letters = rest;
        }
        if !constraint.cardinality.contains(count) {
            return false;
        }
    }
    true
}
