//! Every matcher against the backtracking one, on generated rules and bags.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::syntax::{Cardinality, Max};
use crate::testing::config;

fn cardinality() -> impl Strategy<Value = Cardinality> {
    prop_oneof![
        4 => Just(Cardinality::ONE),
        2 => (0..3u64).prop_map(|min| Cardinality { min, max: Max::Unbounded }),
        3 => (0..3u64, 0..4u64).prop_map(|(min, max)| Cardinality { min, max: Max::Bounded(max) }),
    ]
}

/// A rule whose atoms are numbered in the order written.
fn rule() -> impl Strategy<Value = Rule> {
    tree().prop_map(numbered)
}

/// Groups and choices side by side with catch-alls.
fn rule_with_catch_alls() -> impl Strategy<Value = Rule> {
    let catch_all = (0..3u64).prop_map(|min| atom(0, Cardinality { min, max: Max::Unbounded }));
    vec(prop_oneof![2 => tree(), 1 => catch_all], 2..5).prop_map(|factors| numbered(Rule::each(factors)))
}

fn numbered(mut rule: Rule) -> Rule {
    fn number(rule: &mut Rule, next: &mut Atom) {
        match &mut rule.kind {
            RuleKind::Atom(atom) => *atom = std::mem::replace(next, *next + 1),
            RuleKind::Each(members) | RuleKind::One(members) => {
                members.iter_mut().for_each(|rule| number(rule, next))
            }
        }
    }
    number(&mut rule, &mut 0);
    rule
}

fn tree() -> impl Strategy<Value = Rule> {
    let counted = |(kind, cardinality)| Rule { kind, cardinality, origin: None };
    let atom = (Just(RuleKind::Atom(0)), cardinality()).prop_map(counted);
    atom.prop_recursive(3, 8, 3, move |inner| {
        let group = prop_oneof![
            vec(inner.clone(), 0..4).prop_map(RuleKind::Each),
            vec(inner, 0..4).prop_map(RuleKind::One)
        ];
        (group, cardinality()).prop_map(counted)
    })
}

fn bag_of(items: &[Vec<Atom>], alphabet: &mut Alphabet) -> Vec<Run> {
    let mut letters: Vec<Letter> = items.iter().map(|atoms| alphabet.letter(atoms)).collect();
    letters.sort_unstable();
    let mut bag = Vec::new();
    runs(letters, &mut bag);
    bag
}

proptest! {
    #![proptest_config(config(20_000))]

    #[test]
    fn derivatives_and_shortcuts_agree_with_backtracking(
        rule in prop_oneof![rule(), rule_with_catch_alls()],
        picks in prop_oneof![vec(vec(0..60u32, 1), 0..6), vec(vec(0..60u32, 1..4), 0..6)],
    ) {
        let atoms = rule.atoms().count().max(1) as u32;
        let items: Vec<Vec<Atom>> = picks
            .iter()
            .map(|picks| (0..atoms).filter(|atom| picks.iter().any(|pick| pick % atoms == *atom)).collect())
            .collect();
        let (expected, _) = backtrack::accepts(&rule, &items.iter().map(Vec::as_slice).collect::<Vec<_>>(), u64::MAX);

        let (mut matcher, budget) = (Matcher::default(), &mut Budget::new(u64::MAX));
        let bag = bag_of(&items, &mut matcher.pool.alphabet);
        let start = matcher.pool.rule(&rule);
        prop_assert_eq!(matcher.pool.nullable(start), rule.nullable());
        prop_assert_eq!(matcher.pool.accepts(start, &bag, budget), expected);
        prop_assert_eq!(matcher.accepts_long(&rule, &bag, items.len() as u64, budget), expected);
        if let Ok(Some(verdict)) = matcher.accepts_in_parts(&rule.factors(), &bag, budget) {
            prop_assert_eq!(Ok(verdict), expected);
        }
    }
}

fn atom(atom: Atom, cardinality: Cardinality) -> Rule {
    Rule { kind: RuleKind::Atom(atom), cardinality, origin: None }
}

#[test]
fn a_huge_bound_is_counted_and_not_unrolled() {
    let mut pool = Pool::default();
    let start = pool.rule(&atom(0, Cardinality { min: 1, max: Max::Bounded(2_000_000_000) }));
    let rest = pool.rule(&atom(0, Cardinality { min: 0, max: Max::Bounded(1_999_999_999) }));
    assert_eq!(pool.derive(start, Letter::One(0), &mut Budget::new(2)), Ok(rest));
}

#[test]
fn a_known_transition_costs_nothing() {
    let mut pool = Pool::default();
    let start = pool.rule(&Rule::each(vec![atom(0, Cardinality::ONE), atom(1, Cardinality::STAR)]));
    let bag = [Run { letter: Letter::One(1), count: 1_000 }, Run { letter: Letter::One(0), count: 1 }];
    assert_eq!(pool.accepts(start, &bag, &mut Budget::new(0)), Err(Exhausted));
    assert_eq!(pool.accepts(start, &bag, &mut Budget::new(100)), Ok(true));
    assert_eq!(pool.accepts(start, &bag, &mut Budget::new(0)), Ok(true));
}
