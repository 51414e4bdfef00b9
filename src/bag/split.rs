//! Splits the match of a group into smaller matches that cannot affect each other.
//!
//! A *catch-all* is a counter such as `a*` that has room for every item that it could take. The other factors
//! need not agree on which of those items they leave to it. So they are tied together only by the letters that
//! they share with each other, and one that may be empty is left so unless it has an item that no catch-all takes.

use hashbrown::HashMap;

use super::flow::is_counter;
use super::{Alphabet, Atom, Rule, RuleKind, Run};
use crate::digraph::Digraph;
use crate::syntax::Cardinality;

/// Catch-alls may need this many items between them. Each way to set those aside is tried.
const MAX_RESERVED: u64 = 2;

/// A rule, and the bag that must match it.
pub(super) struct Problem {
    pub rule: Rule,
    pub bag: Vec<Run>,
}

pub(super) struct Split<'b> {
    bag: &'b [Run],
    factors: Vec<Rule>,
    is_catch_all: Vec<bool>,
    /// For each run, the factors that can take its items.
    takers: Vec<Vec<usize>>,
}

impl<'b> Split<'b> {
    /// For the `‖` of `factors`.
    pub fn new(factors: &[&Rule], bag: &'b [Run], alphabet: &Alphabet) -> Self {
        let factors: Vec<Rule> = factors.iter().flat_map(|factor| unstarred(factor)).collect();
        let mut owners: HashMap<Atom, usize> = HashMap::new();
        for (index, factor) in factors.iter().enumerate() {
            owners.extend(factor.atoms().map(|atom| (atom, index)));
        }
        let (mut takers, mut offered) = (Vec::new(), vec![0; factors.len()]);
        for run in bag {
            let atoms = alphabet.atoms(&run.letter).iter();
            let mut own: Vec<usize> = atoms.filter_map(|atom| owners.get(atom).copied()).collect();
            own.dedup();
            own.iter().for_each(|&factor| offered[factor] += u64::from(run.count));
            takers.push(own);
        }
        let mut reservable = MAX_RESERVED;
        let mut is_catch_all = Vec::new();
        for (factor, offered) in factors.iter().zip(offered) {
            let Cardinality { min, max } = factor.cardinality;
            // One with a minimum and a maximum is more likely a plain requirement, which ties nothing much.
            let has_room = if min == 0 { max.allows(offered) } else { max == Cardinality::STAR.max };
            let catches_all = is_counter(factor) && has_room && min <= reservable;
            reservable -= if catches_all { min } else { 0 };
            is_catch_all.push(catches_all);
        }
        Self { bag, factors, is_catch_all, takers }
    }

    /// Problems that must all match for the group to, each with fewer factors besides its catch-alls. They leave
    /// out the catch-alls' minimums. `None` if the group does not come apart.
    pub fn parts(&self) -> Option<Vec<Problem>> {
        let mut is_needed: Vec<bool> = self.factors.iter().map(|factor| !factor.nullable()).collect();
        for takers in self.takers.iter().filter(|takers| self.catch_all(takers).is_none()) {
            takers.iter().for_each(|&factor| is_needed[factor] = true);
        }
        let is_kept = |factor: &usize| is_needed[*factor] && !self.is_catch_all[*factor];
        let kept = |takers: &[usize]| Vec::from_iter(takers.iter().copied().filter(is_kept));

        // A ring through the takers of each run puts them in one component.
        let mut ties = vec![Vec::new(); self.factors.len()];
        for takers in self.takers.iter().map(|takers| kept(takers)) {
            for (&factor, &next) in takers.iter().zip(takers.iter().cycle().skip(1)) {
                ties[factor].push(next as u32);
            }
        }
        let component =
            Digraph::new(ties.len(), &mut |factor, out| out.extend(&ties[factor as usize])).components().of;
        let mut members = vec![Vec::new(); self.factors.len()];
        for factor in (0..self.factors.len()).filter(is_kept) {
            members[component[factor] as usize].push(factor);
        }
        let others = self.is_catch_all.iter().filter(|&&is_catch_all| !is_catch_all).count();
        if others == 0 || members.iter().any(|members| members.len() == others) {
            return None;
        }

        let mut bags = vec![Vec::new(); self.factors.len()];
        for (&run, takers) in self.bag.iter().zip(&self.takers) {
            match (kept(takers).first(), self.catch_all(takers)) {
                (Some(&factor), catch_all) => {
                    bags[component[factor] as usize].push(run);
                    members[component[factor] as usize].extend(catch_all);
                }
                (None, Some(_)) => {}
                (None, None) => return Some(vec![Problem { rule: Rule::each(Vec::new()), bag: vec![run] }]),
            }
        }
        let parts = members.into_iter().zip(bags).filter(|(members, _)| !members.is_empty());
        Some(parts.map(|(members, bag)| Problem { rule: self.rule_of(members), bag }).collect())
    }

    /// If a catch-all needs an item, the ways to give it one: the group matches just if one of them does.
    pub fn reservations(&self) -> Option<impl Iterator<Item = Problem>> {
        let needs_item =
            |&factor: &usize| self.is_catch_all[factor] && self.factors[factor].cardinality.min > 0;
        let needy = (0..self.factors.len()).find(needs_item)?;
        let runs = (0..self.bag.len()).filter(move |&run| self.takers[run].contains(&needy));
        Some(runs.map(move |run| {
            let (mut factors, mut bag) = (self.factors.clone(), self.bag.to_vec());
            factors[needy].cardinality = factors[needy].cardinality.less_one();
            bag[run].count -= 1;
            bag.retain(|run| run.count > 0);
            Problem { rule: Rule::each(factors), bag }
        }))
    }

    /// The steps that splitting takes.
    pub fn cost(&self) -> usize {
        self.factors.len() + self.takers.iter().map(Vec::len).sum::<usize>()
    }

    fn catch_all(&self, takers: &[usize]) -> Option<usize> {
        takers.iter().copied().find(|&factor| self.is_catch_all[factor])
    }

    fn rule_of(&self, mut members: Vec<usize>) -> Rule {
        members.sort_unstable();
        members.dedup();
        let factor = |index: usize| match self.factors[index].clone() {
            factor if self.is_catch_all[index] => Rule { cardinality: Cardinality::STAR, ..factor },
            factor => factor,
        };
        Rule::each(members.into_iter().map(factor).collect())
    }
}

/// `(E | F)*` is `E* ‖ F*`.
fn unstarred(factor: &Rule) -> Vec<Rule> {
    let starred = |branch: &Rule| {
        let is_once = branch.cardinality.contains(1);
        let kind = if is_once { branch.kind.clone() } else { RuleKind::Each(vec![branch.clone()]) };
        Rule { kind, cardinality: Cardinality::STAR, origin: None }
    };
    match &factor.kind {
        RuleKind::One(branches) if factor.cardinality == Cardinality::STAR && !is_counter(factor) => {
            branches.iter().flat_map(|branch| unstarred(&starred(branch))).collect()
        }
        _ => vec![factor.clone()],
    }
}
