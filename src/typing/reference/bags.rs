//! Which parts of a bag a rule matches, found by letting the rule take its items in every way.
//!
//! Of items that are alike, the first that is left is always the one taken. So twenty items of four kinds have
//! about a thousand parts to try, and not a million.

use std::collections::BTreeSet;

use crate::bag::{Atom, Rule, RuleKind};

/// A part of the bag, with a bit for each of its items.
pub(super) type Part = u64;
type Parts = BTreeSet<Part>;
/// A test of the rules' shares.
type Wanted<'w> = &'w dyn Fn(&[Part]) -> bool;

pub(super) struct Item {
    /// The atoms that can take it.
    pub atoms: Vec<Atom>,
    /// The earlier items that nothing can tell from it.
    pub alike: Part,
}

pub(super) struct Bag(pub Vec<Item>);

impl Bag {
    /// Whether the bag can be partitioned so that each rule matches its share, and the shares are `wanted`.
    pub fn has_partition(&self, rules: &[Rule], wanted: Option<Wanted<'_>>) -> bool {
        let whole = (1 << self.0.len()) - 1;
        self.after_each(rules, Parts::from([whole])).contains(&0)
            && wanted.is_none_or(|wanted| self.can_share(whole, rules, &[], wanted))
    }

    fn can_share(&self, part: Part, rules: &[Rule], shares: &[Part], wanted: Wanted<'_>) -> bool {
        let Some((first, others)) = rules.split_first() else { return part == 0 && wanted(shares) };
        let rests = self.after(first, Parts::from([part]));
        rests.into_iter().any(|rest| self.can_share(rest, others, &[shares, &[part - rest]].concat(), wanted))
    }

    /// All that can be left of one of `parts`, once `rule` has taken what it matches.
    fn after(&self, rule: &Rule, mut parts: Parts) -> Parts {
        let mut rests = Parts::new();
        for times in (0..).take_while(|&times| rule.cardinality.max.allows(times)) {
            if times > 0 {
                parts = self.after_once(rule, parts);
            }
            if times >= rule.cardinality.min {
                // What fewer repetitions have left already leads to nothing new.
                parts.retain(|&part| rests.insert(part));
            }
            if parts.is_empty() {
                break;
            }
        }
        rests
    }

    fn after_once(&self, rule: &Rule, parts: Parts) -> Parts {
        match &rule.kind {
            RuleKind::Atom(atom) => parts.iter().flat_map(|&part| self.after_atom(*atom, part)).collect(),
            RuleKind::Each(members) => self.after_each(members, parts),
            RuleKind::One(members) => {
                members.iter().flat_map(|member| self.after(member, parts.clone())).collect()
            }
        }
    }

    fn after_each(&self, rules: &[Rule], parts: Parts) -> Parts {
        rules.iter().fold(parts, |parts, rule| self.after(rule, parts))
    }

    fn after_atom(&self, atom: Atom, part: Part) -> impl Iterator<Item = Part> {
        self.0.iter().enumerate().filter_map(move |(index, item)| {
            let is_next = part & 1 << index != 0 && part & item.alike == 0;
            (is_next && item.atoms.contains(&atom)).then(|| part - (1 << index))
        })
    }
}
