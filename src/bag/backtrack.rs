//! The paper's inference rules, run as they stand: try every way to split the bag.
//!
//! This takes exponential time. It is the definition that the other matchers are tested against, and
//! the cost that a trace compares them with.

use super::{Atom, Budget, Exhausted, Rule, RuleKind};
use crate::syntax::Cardinality;

/// The rules recurse on the bag, so a large one is given up before it can exhaust the stack.
const MAX_DEPTH: usize = 600;

type Bag<'a> = [&'a [Atom]];

/// Whether the bag matches, if that was found within `max_steps`, and how many rules were tried.
pub(crate) fn accepts(rule: &Rule, bag: &Bag<'_>, max_steps: u64) -> (Result<bool, Exhausted>, u64) {
    let mut search =
        Search { steps: 0, max_steps, depth: 0, copies: Budget::new(max_steps.saturating_mul(64)) };
    (search.rule(rule, bag), search.steps)
}

struct Search {
    steps: u64,
    max_steps: u64,
    depth: usize,
    /// A step copies the bag, so steps alone do not bound the time.
    copies: Budget,
}

impl Search {
    fn rule(&mut self, rule: &Rule, bag: &Bag<'_>) -> Result<bool, Exhausted> {
        match rule.cardinality {
            Cardinality::ONE => self.once(rule, bag),
            count => self.repeated(rule, count, bag),
        }
    }

    fn once(&mut self, rule: &Rule, bag: &Bag<'_>) -> Result<bool, Exhausted> {
        match &rule.kind {
            // Arc
            RuleKind::Atom(atom) => self.step(|_| Ok(matches!(bag, [letter] if letter.contains(atom)))),
            // Or₁ and Or₂
            RuleKind::One(members) => self.step(|search| {
                members.iter().try_fold(false, |found, member| Ok(found || search.rule(member, bag)?))
            }),
            RuleKind::Each(members) => self.each(members, bag),
        }
    }

    fn each(&mut self, members: &[Rule], bag: &Bag<'_>) -> Result<bool, Exhausted> {
        match members {
            // Empty
            [] => self.step(|_| Ok(bag.is_empty())),
            [only] => self.rule(only, bag),
            // And
            [first, rest @ ..] => self.any_split(bag, &mut |search, left, right| {
                Ok(search.rule(first, left)? && search.each(rest, right)?)
            }),
        }
    }

    fn repeated(&mut self, rule: &Rule, count: Cardinality, bag: &Bag<'_>) -> Result<bool, Exhausted> {
        if bag.is_empty() || count.is_empty() || !count.max.allows(1) {
            // Star₁, or as many empty repetitions as the minimum asks for
            return self.step(|search| {
                Ok(bag.is_empty() && !count.is_empty() && (count.min == 0 || search.once(rule, bag)?))
            });
        }
        // Star₂
        self.any_split(bag, &mut |search, left, right| {
            Ok(!left.is_empty()
                && search.once(rule, left)?
                && search.repeated(rule, count.less_one(), right)?)
        })
    }

    /// Tries each decomposition of the bag in two, a step for each.
    fn any_split(
        &mut self,
        bag: &Bag<'_>,
        test: &mut dyn FnMut(&mut Self, &Bag<'_>, &Bag<'_>) -> Result<bool, Exhausted>,
    ) -> Result<bool, Exhausted> {
        let mut on_left = vec![false; bag.len()];
        loop {
            self.copies.spend(bag.len())?;
            let side = |left| {
                bag.iter().zip(&on_left).filter(|(_, on)| **on == left).map(|(letter, _)| *letter).collect()
            };
            let (left, right): (Vec<_>, Vec<_>) = (side(true), side(false));
            if self.step(|search| test(search, &left, &right))? {
                return Ok(true);
            }
            // Count up in binary.
            let Some(lowest) = on_left.iter().position(|on| !on) else { return Ok(false) };
            on_left[..lowest].fill(false);
            on_left[lowest] = true;
        }
    }

    fn step(
        &mut self,
        premises: impl FnOnce(&mut Self) -> Result<bool, Exhausted>,
    ) -> Result<bool, Exhausted> {
        if self.steps == self.max_steps || self.depth == MAX_DEPTH {
            return Err(Exhausted);
        }
        self.steps += 1;
        self.depth += 1;
        let verdict = premises(self);
        self.depth -= 1;
        verdict
    }
}
