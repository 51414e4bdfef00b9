//! Membership in a value set. Terms are compared, not values: `1` is not `01`.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use crate::graph::TermRef;
use crate::hash_index::HashIndex;
use crate::syntax::ast::{Exclusion, StemKind, Value};

pub(super) fn matches(value: &Value, term: TermRef<'_>) -> bool {
    match value {
        Value::Term(member) => member.as_ref() == term,
        Value::Language(tag) => part(StemKind::Language, term) == Some(tag),
        Value::Stem { kind, stem, exclusions } => match part(*kind, term) {
            Some(text) => {
                stem.as_ref().is_none_or(|stem| has_stem(*kind, text, stem))
                    && !exclusions.iter().any(|exclusion| excludes(*kind, exclusion, text))
            }
            // The wildcard takes terms of every kind: in the specification, 123 is in `[. - <mailto:sales->~]`.
            None => stem.is_none() && !matches!(term, TermRef::Triple(_)),
        },
    }
}

/// The part of `term` that stems of this kind speak of.
pub(super) fn part(kind: StemKind, term: TermRef<'_>) -> Option<&str> {
    match (kind, term) {
        (StemKind::Iri, TermRef::Iri(iri)) => Some(iri),
        (StemKind::Literal, _) if term.is_literal() => Some(term.lexical()),
        (StemKind::Language, TermRef::Tagged { language, .. }) => Some(language),
        _ => None,
    }
}

/// A language stem ends where a subtag does: basic filtering, RFC 4647, 3.3.1.
pub(super) fn has_stem(kind: StemKind, text: &str, stem: &str) -> bool {
    text.strip_prefix(stem).is_some_and(|rest| {
        kind != StemKind::Language || stem.is_empty() || rest.is_empty() || rest.starts_with('-')
    })
}

pub(super) fn excludes(kind: StemKind, exclusion: &Exclusion, text: &str) -> bool {
    if exclusion.is_stem { has_stem(kind, text, &exclusion.text) } else { text == exclusion.text }
}

/// Up to this many members or exclusions, looking at each is quicker than hashing.
pub(super) const FEW: usize = 8;

/// Finds the texts of a list that another text begins with.
#[derive(Debug, Default)]
struct PrefixIndex {
    positions: HashMap<String, Vec<usize>>,
    /// In ascending order, each once.
    lengths: Vec<usize>,
}

impl PrefixIndex {
    fn add(&mut self, text: &str, position: usize) {
        self.positions.entry_ref(text).or_default().push(position);
        if let Err(place) = self.lengths.binary_search(&text.len()) {
            self.lengths.insert(place, text.len());
        }
    }

    /// Whether the position of a prefix of `text` passes `test`.
    fn any(&self, text: &str, test: &dyn Fn(usize) -> bool) -> bool {
        let lengths = self.lengths.iter().take_while(|&&length| length <= text.len());
        lengths
            .filter_map(|&length| self.positions.get(text.get(..length)?))
            .flatten()
            .any(|&position| test(position))
    }
}

/// Positions in a large value set.
#[derive(Debug, Default)]
pub(super) struct ValueIndex {
    terms: HashIndex,
    /// The languages and the stems, of every kind.
    stems: PrefixIndex,
    wildcards: Vec<usize>,
    /// For each member that has many exclusions, their index.
    exclusions: HashMap<usize, PrefixIndex>,
    hasher: RandomState,
}

impl ValueIndex {
    pub fn new(values: &[Value]) -> Self {
        let mut index = Self::default();
        for (i, value) in values.iter().enumerate() {
            match value {
                Value::Term(term) if index.lists(values, term.as_ref()) => {}
                Value::Term(term) => index.terms.insert(index.hash(term.as_ref()), i as u32),
                Value::Language(text) | Value::Stem { stem: Some(text), .. } => index.stems.add(text, i),
                Value::Stem { stem: None, .. } => index.wildcards.push(i),
            }
            if let Value::Stem { exclusions, .. } = value
                && exclusions.len() > FEW
            {
                let own = index.exclusions.entry(i).or_default();
                exclusions.iter().enumerate().for_each(|(j, exclusion)| own.add(&exclusion.text, j));
            }
        }
        index
    }

    /// `values` are those that the index was made from.
    pub fn contains(&self, values: &[Value], term: TermRef<'_>) -> bool {
        let is_match = |i: usize| self.matches(&values[i], i, term);
        let mut texts = [Some(term.lexical()), part(StemKind::Language, term)].into_iter().flatten();
        self.lists(values, term)
            || texts.any(|text| self.stems.any(text, &is_match))
            || self.wildcards.iter().copied().any(is_match)
    }

    fn hash(&self, term: TermRef<'_>) -> u32 {
        self.hasher.hash_one(term) as u32
    }

    fn lists(&self, values: &[Value], term: TermRef<'_>) -> bool {
        self.terms.find(self.hash(term), |i| matches(&values[i as usize], term)).is_some()
    }

    fn matches(&self, value: &Value, position: usize, term: TermRef<'_>) -> bool {
        if let (Value::Stem { kind, stem, exclusions }, Some(index)) = (value, self.exclusions.get(&position))
            && let Some(text) = part(*kind, term)
        {
            return stem.as_ref().is_none_or(|stem| has_stem(*kind, text, stem))
                && !index.any(text, &|j| excludes(*kind, &exclusions[j], text));
        }
        matches(value, term)
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::graph::Term;

    fn text() -> impl Strategy<Value = String> {
        vec(select(&["a", "b", "é", "-"][..]), 0..4).prop_map(|letters| letters.concat())
    }

    fn term() -> impl Strategy<Value = Term> {
        prop_oneof![
            text().prop_map(Term::Iri),
            text().prop_map(Term::Blank),
            text().prop_map(|text| Term::typed(text, "type")),
            (text(), text()).prop_map(|(text, tag)| Term::tagged(text, &tag)),
        ]
    }

    fn value() -> impl Strategy<Value = Value> {
        let kind = select(&[StemKind::Iri, StemKind::Literal, StemKind::Language][..]);
        let exclusion =
            (text(), proptest::bool::weighted(0.2)).prop_map(|(text, is_stem)| Exclusion { text, is_stem });
        let stem = (kind, proptest::option::weighted(0.9, text()), vec(exclusion, 0..2 * FEW));
        prop_oneof![
            term().prop_map(Value::Term),
            text().prop_map(Value::Language),
            stem.prop_map(|(kind, stem, exclusions)| Value::Stem { kind, stem, exclusions }),
        ]
    }

    proptest! {
        #![proptest_config(crate::testing::config(2000))]

        #[test]
        fn the_index_agrees_with_a_look_at_each_member(values in vec(value(), 0..12), terms in vec(term(), 8)) {
            let index = ValueIndex::new(&values);
            for term in terms.iter().map(Term::as_ref) {
                prop_assert_eq!(index.contains(&values, term), values.iter().any(|value| matches(value, term)));
            }
        }
    }
}
