//! Splits the terms that several node constraints allow into listed terms and regions of like terms.

use std::ops::RangeInclusive;

use super::Check;
use super::datatype::Datatype;
use super::pattern::Pattern;
use super::value_set::{excludes, has_stem};
use crate::graph::Term;
use crate::graph::vocabulary::{RDF_LANG_STRING, XSD_BOOLEAN};
use crate::syntax::ast::{Facet, NodeKind, StemKind, Value};

/// Past this many combinations of stems, further value sets are not used to narrow the regions.
const MAX_REGIONS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort<'a> {
    Iri,
    Blank,
    Tagged,
    /// Well formed for this datatype; with `None`, of any datatype and in any form.
    Typed(Option<&'a str>),
}

impl Sort<'_> {
    pub fn has_kind(self, kind: NodeKind) -> bool {
        match kind {
            NodeKind::Iri => self == Self::Iri,
            NodeKind::Blank => self == Self::Blank,
            NodeKind::Literal => matches!(self, Self::Tagged | Self::Typed(_)),
            NodeKind::NonLiteral => matches!(self, Self::Iri | Self::Blank),
        }
    }

    pub fn has_datatype(self, datatype: &str) -> bool {
        self == if datatype == RDF_LANG_STRING { Sort::Tagged } else { Sort::Typed(Some(datatype)) }
    }

    /// Whether terms of this sort have the part that stems of `kind` speak of.
    pub fn has_part(self, kind: StemKind) -> bool {
        match kind {
            StemKind::Iri => self == Self::Iri,
            StemKind::Literal => self.has_kind(NodeKind::Literal),
            StemKind::Language => self == Self::Tagged,
        }
    }

    pub fn datatype(self) -> Datatype {
        if let Self::Typed(Some(iri)) = self { Datatype::of(iri) } else { Datatype::Other }
    }
}

/// The terms of one sort that match each of `members`, and meet the facets of `checks`.
#[derive(Clone)]
pub(super) struct Region<'a> {
    pub sort: Sort<'a>,
    /// Languages, stems and wildcards.
    pub members: Vec<&'a Value>,
    pub checks: &'a [&'a Check],
}

/// Every term that satisfies all of `checks` is one of the terms or lies in one of the regions.
/// The terms are yet to be tested.
pub(super) fn split<'a>(checks: &'a [&'a Check]) -> (Vec<Term>, Vec<Region<'a>>) {
    let constraints = || checks.iter().map(|check| check.constraint());
    let datatype = constraints().find_map(|constraint| constraint.datatype.as_deref());
    if datatype == Some(XSD_BOOLEAN) {
        return (["true", "false", "1", "0"].map(|form| Term::typed(form, XSD_BOOLEAN)).into(), Vec::new());
    }
    let is_allowed = |sort: &Sort<'_>| {
        constraints().all(|constraint| {
            constraint.kind.is_none_or(|kind| sort.has_kind(kind))
                && constraint.datatype.as_ref().is_none_or(|datatype| sort.has_datatype(datatype))
        })
    };
    let sorts = [Sort::Iri, Sort::Typed(datatype), Sort::Tagged, Sort::Blank].into_iter().filter(is_allowed);
    let mut regions: Vec<Region<'_>> =
        sorts.map(|sort| Region { sort, members: Vec::new(), checks }).collect();
    let mut terms = Vec::new();
    for values in constraints().filter_map(|constraint| constraint.values.as_ref()) {
        if regions.is_empty() {
            break;
        }
        let mut stems = Vec::new();
        for value in values {
            if let Value::Term(term) = value { terms.push(term.clone()) } else { stems.push(value) }
        }
        if regions.len() <= 4 || regions.len() * stems.len() <= MAX_REGIONS {
            let narrowed =
                regions.iter().flat_map(|region| stems.iter().filter_map(|stem| region.within(stem)));
            regions = narrowed.collect();
        }
    }
    (terms, regions)
}

impl<'a> Region<'a> {
    /// `None` if nothing is left.
    fn within(&self, member: &'a Value) -> Option<Self> {
        let region = Self { members: [&self.members[..], &[member]].concat(), ..*self };
        let is_consistent = |kind| {
            let (own, is_exact) = region.stem(kind);
            region.members.iter().all(|member| match member {
                Value::Language(tag) => kind != StemKind::Language || self.sort == Sort::Tagged && tag == own,
                Value::Stem { kind: theirs, stem, exclusions }
                    if *theirs == kind && self.sort.has_part(kind) =>
                {
                    stem.as_ref().is_none_or(|stem| has_stem(kind, own, stem))
                        && !exclusions.iter().any(|out| (out.is_stem || is_exact) && excludes(kind, out, own))
                }
                Value::Stem { kind: theirs, stem, .. } => *theirs != kind || stem.is_none(),
                Value::Term(_) => true,
            })
        };
        [StemKind::Iri, StemKind::Literal, StemKind::Language]
            .into_iter()
            .all(is_consistent)
            .then_some(region)
    }

    /// The longest stem of this kind, and whether it is a whole language tag.
    pub fn stem(&self, kind: StemKind) -> (&'a str, bool) {
        let stems = self.members.iter().filter_map(|member| match member {
            Value::Language(tag) if kind == StemKind::Language => Some((tag.as_str(), true)),
            Value::Stem { kind: own, stem: Some(stem), .. } if *own == kind => Some((stem.as_str(), false)),
            _ => None,
        });
        stems.max_by_key(|&(stem, is_exact)| (is_exact, stem.len())).unwrap_or_default()
    }

    /// What every IRI or lexical form in the region starts with.
    pub fn prefix(&self) -> &'a str {
        self.stem(if self.sort == Sort::Iri { StemKind::Iri } else { StemKind::Literal }).0
    }

    pub fn facets(&self) -> impl Iterator<Item = &'a Facet> + use<'a> {
        self.checks.iter().flat_map(|check| &check.constraint().facets)
    }

    pub fn patterns(&self) -> Vec<&'a Pattern> {
        self.checks.iter().flat_map(|check| &check.patterns).collect()
    }

    pub fn lengths(&self) -> RangeInclusive<u64> {
        let all = self.prefix().chars().count() as u64..=u64::MAX;
        self.facets().filter_map(lengths).fold(all, |a, b| *a.start().max(b.start())..=*a.end().min(b.end()))
    }

    /// Those of the facets, and those of the datatype.
    pub fn bounds(&self) -> Vec<Bound<'a>> {
        let mut bounds: Vec<Bound<'_>> = self.facets().filter_map(Bound::of).collect();
        if let Datatype::Integer(least, greatest) = self.sort.datatype() {
            for (text, is_lower) in [(least, true), (greatest, false)] {
                bounds.extend(text.map(|text| Bound { text, is_lower, is_strict: false }));
            }
        }
        bounds
    }
}

/// The lengths that `facet` allows, if it speaks of them.
pub(super) fn lengths(facet: &Facet) -> Option<RangeInclusive<u64>> {
    match *facet {
        Facet::Length(n) => Some(n..=n),
        Facet::MinLength(n) => Some(n..=u64::MAX),
        Facet::MaxLength(n) => Some(0..=n),
        _ => None,
    }
}

/// One end of a range of numbers.
#[derive(Clone, Copy)]
pub(super) struct Bound<'a> {
    pub text: &'a str,
    pub is_lower: bool,
    pub is_strict: bool,
}

impl<'a> Bound<'a> {
    pub fn of(facet: &'a Facet) -> Option<Self> {
        let (text, is_lower, is_strict) = match facet {
            Facet::MinInclusive(text) => (text, true, false),
            Facet::MinExclusive(text) => (text, true, true),
            Facet::MaxInclusive(text) => (text, false, false),
            Facet::MaxExclusive(text) => (text, false, true),
            _ => return None,
        };
        Some(Self { text, is_lower, is_strict })
    }
}
