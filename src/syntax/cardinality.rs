//! How often something may be repeated.

use std::fmt;

/// An upper bound. Every bounded one is less than `Unbounded`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Max {
    Bounded(u64),
    Unbounded,
}

impl Max {
    pub fn allows(self, count: u64) -> bool {
        !matches!(self, Self::Bounded(max) if max < count)
    }
}

/// From `min` to `max` times. A minimum above the maximum can be written, and is never met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cardinality {
    pub min: u64,
    pub max: Max,
}

impl Cardinality {
    pub const ONE: Self = Self::exactly(1);
    pub const OPTIONAL: Self = Self { min: 0, max: Max::Bounded(1) };
    pub const STAR: Self = Self { min: 0, max: Max::Unbounded };
    pub const PLUS: Self = Self { min: 1, max: Max::Unbounded };

    pub const fn exactly(count: u64) -> Self {
        Self { min: count, max: Max::Bounded(count) }
    }

    pub fn contains(self, count: u64) -> bool {
        self.min <= count && self.max.allows(count)
    }

    pub fn is_empty(self) -> bool {
        !self.max.allows(self.min)
    }

    /// What is left after one repetition.
    pub fn less_one(self) -> Self {
        let max = match self.max {
            Max::Bounded(max) => Max::Bounded(max.saturating_sub(1)),
            Max::Unbounded => Max::Unbounded,
        };
        Self { min: self.min.saturating_sub(1), max }
    }

    /// The sums of `n` counts.
    pub fn times(self, n: u64) -> Self {
        let max = match self.max {
            Max::Bounded(max) => Max::Bounded(max.saturating_mul(n)),
            Max::Unbounded if n == 0 => Max::Bounded(0),
            Max::Unbounded => Max::Unbounded,
        };
        Self { min: self.min.saturating_mul(n), max }
    }

    /// The sums of a count from each. Saturating is exact here, for no graph has 2^64 triples.
    pub fn plus(self, other: Self) -> Self {
        let max = match (self.max, other.max) {
            (Max::Bounded(a), Max::Bounded(b)) => Max::Bounded(a.saturating_add(b)),
            _ => Max::Unbounded,
        };
        Self { min: self.min.saturating_add(other.min), max }
    }
}

/// The suffix that ShExC writes: nothing, `?`, `*`, `+`, `{2}`, `{2,}` or `{2,5}`.
impl fmt::Display for Cardinality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ONE => Ok(()),
            Self::OPTIONAL => f.write_str("?"),
            Self::STAR => f.write_str("*"),
            Self::PLUS => f.write_str("+"),
            Self { min, max: Max::Unbounded } => write!(f, "{{{min},}}"),
            Self { min, max: Max::Bounded(max) } if min == max => write!(f, "{{{min}}}"),
            Self { min, max: Max::Bounded(max) } => write!(f, "{{{min},{max}}}"),
        }
    }
}
