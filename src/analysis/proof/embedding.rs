//! Embeddings: one expression is within another because each of its parts has a counterpart there.
//!
//! They settle most cases at once, and cases such as `(a ; b)*` that have no end of bags to try.

use super::arcs::Side;
use super::{Key, Prover};
use crate::bag::{Exhausted, Rule, RuleKind, flow};
use crate::syntax::{Cardinality, Max};

/// The side that holds, and the side that is to fail.
type Sides<'s> = (&'s Side<'s>, &'s Side<'s>);

fn is_within(inner: Cardinality, outer: Cardinality) -> bool {
    inner.min >= outer.min && inner.max <= outer.max
}

impl Prover<'_> {
    /// Whether every bag of `inner` is one of `outer`.
    pub(super) fn embeds(&mut self, sides: Sides<'_>, inner: &Rule, outer: &Rule) -> Result<bool, Exhausted> {
        self.budget.spend(inner.walk().count() + outer.walk().count())?;
        if is_within(inner.cardinality, outer.cardinality) && self.body_embeds(sides, inner, outer)? {
            return Ok(true);
        }
        if flow::is_counter(outer)
            && outer.cardinality.max == Max::Unbounded
            && outer.cardinality.min <= u64::from(!inner.nullable())
        {
            return self.atoms_embed(sides, inner, outer);
        }
        if !matches!(inner.kind, RuleKind::Atom(_))
            && counts_fit(sides, inner, outer)
            && self.atoms_embed(sides, inner, outer)?
        {
            return Ok(true);
        }
        if outer.cardinality.contains(1) && inner.cardinality != Cardinality::ONE {
            return self.embeds_in_body(sides, inner, outer);
        }
        Ok(false)
    }

    /// The same, for one repetition of each.
    fn body_embeds(&mut self, sides: Sides<'_>, inner: &Rule, outer: &Rule) -> Result<bool, Exhausted> {
        match (&inner.kind, &outer.kind) {
            (RuleKind::Atom(_), RuleKind::Atom(_)) => self.atoms_embed(sides, inner, outer),
            (RuleKind::Each(members), RuleKind::Each(others)) => {
                self.factors_embed(sides, &factors(members), others)
            }
            (RuleKind::One(branches), _) => {
                for branch in branches {
                    if !self.embeds_in_body(sides, branch, outer)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (RuleKind::Each(_), RuleKind::Atom(_)) => Ok(false),
            _ => self.embeds_in_body(sides, &Rule { cardinality: Cardinality::ONE, ..inner.clone() }, outer),
        }
    }

    /// Whether every bag of `inner` is one repetition of `outer`.
    fn embeds_in_body(&mut self, sides: Sides<'_>, inner: &Rule, outer: &Rule) -> Result<bool, Exhausted> {
        match &outer.kind {
            RuleKind::Atom(_) => {
                Ok(inner.cardinality == Cardinality::ONE && self.body_embeds(sides, inner, outer)?)
            }
            RuleKind::Each(others) => self.factors_embed(sides, &inner.factors(), others),
            RuleKind::One(branches) => {
                for branch in branches {
                    if self.embeds(sides, inner, branch)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    /// Each factor takes the first counterpart that is free. A starred one is never used up.
    fn factors_embed(
        &mut self,
        sides: Sides<'_>,
        inner: &[&Rule],
        outer: &[Rule],
    ) -> Result<bool, Exhausted> {
        let outer = factors(outer);
        let mut is_used = vec![false; outer.len()];
        'factors: for (start, factor) in inner.iter().enumerate() {
            for i in (0..outer.len()).map(|i| (start + i) % outer.len()) {
                if (!is_used[i] || outer[i].cardinality.max == Max::Unbounded)
                    && self.embeds(sides, factor, outer[i])?
                {
                    is_used[i] = true;
                    continue 'factors;
                }
            }
            return Ok(false);
        }
        Ok(outer.iter().zip(is_used).all(|(factor, is_used)| is_used || factor.nullable()))
    }

    /// Whether each atom of `inner` implies one of `outer`.
    fn atoms_embed(
        &mut self,
        (holding, failing): Sides<'_>,
        inner: &Rule,
        outer: &Rule,
    ) -> Result<bool, Exhausted> {
        for (key, value) in inner.atoms().map(|atom| holding.arc(atom)) {
            let denials =
                outer.atoms().map(|atom| failing.arc(atom)).filter(|arc| arc.0 == key).map(|arc| arc.1);
            let claims: Vec<_> = denials.chain([value]).collect();
            if claims.len() == 1 || self.ask(&claims)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether `outer` only counts the arcs with each key, and allows every count that `inner` can have.
fn counts_fit(sides: Sides<'_>, inner: &Rule, outer: &Rule) -> bool {
    let mut keys = Vec::new();
    outer.factors().iter().all(|factor| {
        let RuleKind::Atom(atom) = factor.kind else { return false };
        let key = sides.1.arc(atom).0;
        let is_first = !keys.contains(&key);
        keys.push(key);
        is_first && is_within(counts(sides.0, inner, key), factor.cardinality)
    })
}

/// Bounds on the number of arcs with `key` in a bag of `rule`.
fn counts(side: &Side<'_>, rule: &Rule, key: Key) -> Cardinality {
    let members = rule.members().iter().map(|member| counts(side, member, key));
    let hull = |a: Cardinality, b: Cardinality| Cardinality { min: a.min.min(b.min), max: a.max.max(b.max) };
    let once = match rule.kind {
        RuleKind::Atom(atom) => Cardinality::exactly((side.arc(atom).0 == key).into()),
        RuleKind::Each(_) => members.fold(Cardinality::exactly(0), Cardinality::plus),
        RuleKind::One(_) => members.reduce(hull).unwrap_or(Cardinality::exactly(0)),
    };
    let max = match (rule.cardinality.max, once.max) {
        (Max::Bounded(times), _) => once.times(times).max,
        (Max::Unbounded, Max::Bounded(0)) => once.max,
        (Max::Unbounded, _) => Max::Unbounded,
    };
    Cardinality { min: once.times(rule.cardinality.min).min, max }
}

fn factors(members: &[Rule]) -> Vec<&Rule> {
    members.iter().flat_map(Rule::factors).collect()
}
