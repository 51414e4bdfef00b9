//! Proofs that some node constraints imply others.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::Check;
use super::datatype::Datatype;
use super::decimal::Decimal;
use super::number::{Number, Precision};
use super::pattern::{Pattern, find_text};
use super::region::{self, Bound, Region, Sort};
use super::value_set::{excludes, has_stem};
use crate::graph::Term;
use crate::syntax::ast::{Exclusion, Facet, StemKind, Value};

/// Whether each term that satisfies all of `all` is sure to satisfy one of `any`. With `any` empty,
/// whether `all` exclude each other. `false` only means that no proof was found.
pub(crate) fn implies(all: &[&Check], any: &[&Check]) -> bool {
    if all.iter().any(|a| any.iter().any(|b| a.is_same(b))) {
        return true;
    }
    let (terms, regions) = region::split(all);
    terms.iter().all(|term| !all.iter().all(|a| a.accepts(term)) || any.iter().any(|b| b.accepts(term)))
        && regions.iter().all(|region| any.iter().any(|check| region.satisfies(check)) || region.is_empty())
}

impl Check {
    /// If only finitely many terms satisfy it, a list that has them all.
    pub fn listed(&self) -> Option<Vec<Term>> {
        let checks = [self];
        let (terms, regions) = region::split(&checks);
        regions.is_empty().then_some(terms)
    }

    /// About how many steps it takes to reason about it.
    pub fn weight(&self) -> usize {
        20 + self.constraint().values.as_ref().map_or(0, Vec::len) + 2000 * self.patterns.len()
    }

    /// Whether the two are written alike.
    fn is_same(&self, other: &Self) -> bool {
        let (a, b) = (self.constraint(), other.constraint());
        a.kind == b.kind && a.datatype == b.datatype && a.facets == b.facets && a.values == b.values
    }
}

impl Region<'_> {
    fn is_empty(&self) -> bool {
        let is_numeric =
            |facet: &Facet| region::lengths(facet).is_none() && !matches!(facet, Facet::Pattern { .. });
        let may_be_number = self.sort == Sort::Typed(None)
            || matches!(
                self.sort.datatype(),
                Datatype::Integer(..) | Datatype::Decimal | Datatype::Float | Datatype::Double
            );
        let opposite = |bound: &Bound<'_>| {
            self.is_within(Bound { is_lower: !bound.is_lower, is_strict: !bound.is_strict, ..*bound })
        };
        self.lengths().is_empty()
            || !may_be_number && self.facets().any(is_numeric)
            || self.bounds().iter().any(opposite)
            || !self.patterns().is_empty() && self.has_no_text_outside(&[])
    }

    fn satisfies(&self, check: &Check) -> bool {
        let constraint = check.constraint();
        let mut patterns = check.patterns.iter();
        constraint.kind.is_none_or(|kind| self.sort.has_kind(kind))
            && constraint.datatype.as_ref().is_none_or(|datatype| self.sort.has_datatype(datatype))
            && constraint.values.as_ref().is_none_or(|values| values.iter().any(|value| self.matches(value)))
            && constraint.facets.iter().all(|facet| {
                let pattern = matches!(facet, Facet::Pattern { .. }).then(|| patterns.next()).flatten();
                self.facets().any(|own| own == facet)
                    || pattern
                        .map_or_else(|| self.meets(facet), |pattern| self.has_no_text_outside(&[pattern]))
            })
    }

    fn has_no_text_outside(&self, patterns: &[&Pattern]) -> bool {
        find_text(self.prefix(), &self.lengths(), &self.patterns(), patterns, 0) == Ok(None)
    }

    fn matches(&self, value: &Value) -> bool {
        match value {
            Value::Term(_) => false,
            Value::Language(tag) => self.stem(StemKind::Language) == (tag, true),
            Value::Stem { kind, stem, .. } if !self.sort.has_part(*kind) => stem.is_none(),
            Value::Stem { kind, stem, exclusions } => {
                stem.as_ref().is_none_or(|stem| self.starts_with(*kind, stem))
                    && exclusions.iter().all(|exclusion| self.avoids(*kind, exclusion))
            }
        }
    }

    fn starts_with(&self, kind: StemKind, stem: &str) -> bool {
        let as_pattern = || Pattern::new(&format!("^{}", regex_syntax::escape(stem)), "");
        has_stem(kind, self.stem(kind).0, stem)
            || kind != StemKind::Language
                && !self.patterns().is_empty()
                && as_pattern().is_ok_and(|pattern| self.has_no_text_outside(&[&pattern]))
    }

    fn avoids(&self, kind: StemKind, theirs: &Exclusion) -> bool {
        let (stem, is_exact) = self.stem(kind);
        let covers = |own: &Exclusion| (own.is_stem || !theirs.is_stem) && excludes(kind, own, &theirs.text);
        !excludes(kind, theirs, stem) && (is_exact || !has_stem(kind, &theirs.text, stem))
            || self.members.iter().any(|member| {
                matches!(member, Value::Stem { kind: own, exclusions, .. } if *own == kind && exclusions.iter().any(covers))
            })
    }

    fn meets(&self, facet: &Facet) -> bool {
        if let Some(bound) = Bound::of(facet) {
            return self.is_within(bound);
        }
        if let Some(allowed) = region::lengths(facet) {
            let own = self.lengths();
            let is_never = |lengths| find_text(self.prefix(), &lengths, &self.patterns(), &[], 0) == Ok(None);
            return (own.start() >= allowed.start() || is_never(*own.start()..=allowed.start() - 1))
                && (own.end() <= allowed.end() || is_never(allowed.end() + 1..=*own.end()));
        }
        let is_integer = matches!(self.sort.datatype(), Datatype::Integer(..));
        is_integer && matches!(facet, Facet::FractionDigits(_))
            || self.facets().any(|own| match (own, facet) {
                (Facet::TotalDigits(own), Facet::TotalDigits(n) | Facet::FractionDigits(n))
                | (Facet::FractionDigits(own), Facet::FractionDigits(n)) => own <= n,
                _ => false,
            })
    }

    fn is_within(&self, wanted: Bound<'_>) -> bool {
        let datatype = self.sort.datatype();
        self.bounds()
            .iter()
            .any(|own| own.is_lower == wanted.is_lower && own.is_as_tight(wanted, datatype) == Some(true))
    }
}

impl Bound<'_> {
    /// `other` is at the same end.
    fn is_as_tight(self, other: Self, datatype: Datatype) -> Option<bool> {
        if let (Datatype::Integer(..), Some(a), Some(b)) =
            (datatype, self.nearest_integer(), other.nearest_integer())
        {
            return Some(if self.is_lower { a >= b } else { a <= b });
        }
        let (a, b) = (Number::bound(self.text)?, Number::bound(other.text)?);
        let order = if self.is_lower { a.compare(b)? } else { b.compare(a)? };
        // A value may be compared as a float, and rounding can make two different bounds one.
        let (x, y) = (a.promoted(Precision::Double), b.promoted(Precision::Double));
        let is_exact =
            a.exact.and(b.exact).is_some() && matches!(datatype, Datatype::Integer(..) | Datatype::Decimal);
        let largest = x.abs().max(y.abs());
        let stay_apart = is_exact || largest < 1e38 && (x - y).abs() > largest * 1e-6 + 1e-37;
        Some(match order {
            Less => false,
            Greater if stay_apart => true,
            Greater | Equal => a.precision == b.precision && (self.is_strict || !other.is_strict),
        })
    }

    /// The integer within the bound that is nearest to it.
    pub(super) fn nearest_integer(self) -> Option<i128> {
        let Decimal { is_negative, whole, fraction } =
            Decimal::parse(self.text).filter(|d| d.whole.len() < 36)?;
        let truncated = whole.parse().unwrap_or(0) * if is_negative { -1i128 } else { 1 };
        let is_outside = if fraction.is_empty() { self.is_strict } else { is_negative != self.is_lower };
        Some(truncated + i128::from(is_outside) * if self.is_lower { 1 } else { -1 })
    }
}
