//! A loop is one triple. Where a shape names its predicate in both directions, it falls to only one.
//!
//! `bags` counts the two directions apart. So its condition is written twice, and each time one of the
//! directions leaves the loop out. Without a loop the two say the same.

use super::Translator;
use super::focus::Focus;
use crate::bag::{Atom, Rule};
use crate::schema::Plan;
use crate::syntax::ast::Predicate;
use crate::text::Error;
use crate::translate::query::{Condition, exists, triple};

/// The constraints on a predicate that is named in both directions.
struct TwoWay<'p> {
    forward: &'p [Atom],
    inverse: &'p [Atom],
}

impl Translator<'_> {
    /// That the arcs of the focus match one part of a shape.
    pub fn part(&mut self, focus: &mut Focus, plan: &Plan, part: &Rule) -> Result<Condition, Error> {
        let two_way = |atom: Atom| {
            let Predicate::Iri(iri) = &self.schema.constraint(plan.slots[atom as usize].constraint).predicate
            else {
                return None;
            };
            let [forward, inverse] =
                [false, true].map(|inverse| plan.atoms_for(self.schema.predicates[iri], inverse));
            (inverse.first() == Some(&atom) && !forward.is_empty()).then_some(TwoWay { forward, inverse })
        };
        let undecided: Vec<TwoWay<'_>> = part.atoms().filter_map(two_way).collect();
        self.place_loops(focus, plan, part, &undecided, &[])
    }

    /// `loopless` has the constraints that leave the loop out, for the predicates that are decided.
    fn place_loops(
        &mut self,
        focus: &mut Focus,
        plan: &Plan,
        part: &Rule,
        undecided: &[TwoWay<'_>],
        loopless: &[Atom],
    ) -> Result<Condition, Error> {
        let Some((&TwoWay { forward, inverse }, rest)) = undecided.split_first() else {
            let atoms: Vec<Atom> = part.atoms().collect();
            return self.factors(
                focus,
                plan,
                &atoms,
                loopless,
                part.factors().into_iter().cloned().collect(),
            );
        };
        self.budget.enter()?;
        let mut alternatives = Vec::new();
        for (taking, leaving) in [(forward, inverse), (inverse, forward)] {
            let mut condition = self.place_loops(focus, plan, part, rest, &[loopless, leaving].concat())?;
            // EXTRA must not excuse a loop in one direction when it satisfies a constraint in the other.
            let slot = &plan.slots[taking[0] as usize];
            if slot.is_extra {
                let pattern = triple(&focus.node, &self.path_of(slot.constraint), &focus.node);
                let is_excusable = !self.takes_loop(focus, plan, leaving)?;
                let is_taken = self.takes_loop(focus, plan, taking)?;
                condition =
                    condition.and((!exists(vec![pattern], &Condition::TRUE)).or(is_taken).or(is_excusable));
            }
            alternatives.push(condition);
        }
        self.budget.leave();
        Ok(Condition::any(alternatives))
    }

    /// That a loop would satisfy one of `atoms`. Its value is the focus itself.
    fn takes_loop(&mut self, focus: &mut Focus, plan: &Plan, atoms: &[Atom]) -> Result<Condition, Error> {
        let mut conditions = Vec::new();
        for slot in atoms.iter().map(|&atom| &plan.slots[atom as usize]) {
            let Some(value) = slot.value else { return Ok(Condition::TRUE) };
            conditions.push(self.satisfies(focus, value, Some(slot.constraint))?);
        }
        Ok(Condition::any(conditions))
    }
}
