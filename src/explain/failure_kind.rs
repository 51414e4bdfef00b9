//! The sorts of failure, and their codes.

use std::fmt;

use serde::Serialize;

/// What sort of thing a failure asks to be fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum FailureKind {
    /// A constraint has too few triples.
    Missing,
    /// A constraint has too many triples.
    TooMany,
    /// A term does not satisfy a node constraint.
    Value,
    /// A closed shape does not allow a triple's predicate.
    Closed,
    /// The node fits none of several alternatives.
    Choice,
    /// The triples make no allowed number of repetitions of a group.
    Group,
    /// Something matches what a NOT forbids.
    Negation,
    /// The node matches none of the shapes that extend a label.
    Abstract,
    /// A semantic action failed.
    Action,
}

impl FailureKind {
    /// The name by which JSON and the command know it, such as `too-many`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::TooMany => "too-many",
            Self::Value => "value",
            Self::Closed => "closed",
            Self::Choice => "choice",
            Self::Group => "group",
            Self::Negation => "negation",
            Self::Abstract => "abstract",
            Self::Action => "action",
        }
    }
}

impl fmt::Display for FailureKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.code())
    }
}
