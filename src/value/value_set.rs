//! Membership in a value set. Terms are compared, not values: `1` is not `01`.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::graph::TermRef;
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

/// Positions in a large value set.
#[derive(Debug, Default)]
pub(super) struct ValueIndex {
    terms: HashTable<(usize, u64)>,
    /// The languages, stems and wildcards.
    others: Vec<usize>,
    hasher: RandomState,
}

impl ValueIndex {
    pub fn new(values: &[Value]) -> Self {
        let mut index = Self::default();
        for (i, value) in values.iter().enumerate() {
            if let Value::Term(term) = value {
                let hash = index.hasher.hash_one(term.as_ref());
                let entry = index.terms.entry(hash, |&(j, _)| values[j] == *value, |&(_, hash)| hash);
                entry.or_insert((i, hash));
            } else {
                index.others.push(i);
            }
        }
        index
    }

    /// `values` are those that the index was made from.
    pub fn contains(&self, values: &[Value], term: TermRef<'_>) -> bool {
        self.terms.find(self.hasher.hash_one(term), |&(i, _)| matches(&values[i], term)).is_some()
            || self.others.iter().any(|&i| matches(&values[i], term))
    }
}
