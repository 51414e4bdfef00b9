//! Numeric literals, compared as XPath compares them.

use std::cmp::Ordering;

use super::datatype::Datatype;
use super::decimal::{Decimal, is_floating};
use crate::graph::TermRef;

/// How a number is held, in the order of XPath's type promotion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Exact,
    Float,
    Double,
}

/// A well-formed numeric literal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number<'a> {
    text: &'a str,
    pub precision: Precision,
    /// The value, if the type is derived from `xsd:decimal`.
    pub exact: Option<Decimal<'a>>,
}

impl<'a> Number<'a> {
    pub fn of(term: TermRef<'a>) -> Option<Self> {
        Self::new(term.lexical(), Datatype::of(term.datatype()?))
    }

    /// A facet's bound: exact, unless it is written with an exponent.
    pub fn bound(text: &'a str) -> Option<Self> {
        Self::new(text, Datatype::Decimal).or_else(|| Self::new(text, Datatype::Double))
    }

    pub fn new(text: &'a str, datatype: Datatype) -> Option<Self> {
        let (precision, exact) = match datatype {
            Datatype::Float if is_floating(text) => (Precision::Float, None),
            Datatype::Double if is_floating(text) => (Precision::Double, None),
            _ => (Precision::Exact, Some(datatype.exact(text)?)),
        };
        Some(Self { text, precision, exact })
    }

    /// `None` if either is NaN.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        if let (Some(a), Some(b)) = (self.exact, other.exact) {
            return Some(a.cmp(&b));
        }
        let common = self.precision.max(other.precision);
        self.promoted(common).partial_cmp(&other.promoted(common))
    }

    /// The nearest float or double. A float keeps its rounding when it becomes a double.
    pub fn promoted(self, to: Precision) -> f64 {
        if self.precision == Precision::Float || to == Precision::Float && self.exact.is_some() {
            self.text.parse::<f32>().map_or(f64::NAN, f64::from)
        } else {
            self.text.parse().unwrap_or(f64::NAN)
        }
    }
}
