//! An answer that may not be known yet, with the connectives of Kleene's three-valued logic.

use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Truth {
    No,
    /// It depends on a pair that is still to be settled. Whoever asked will be checked again.
    NotYetKnown,
    Yes,
}

impl Truth {
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::No, _) | (_, Self::No) => Self::No,
            (Self::Yes, Self::Yes) => Self::Yes,
            _ => Self::NotYetKnown,
        }
    }

    /// For an answer that cannot be outstanding: it was asked for outside any check, where the typing is
    /// settled before it answers, or the present check has had it before.
    pub fn known(self) -> bool {
        match self {
            Self::Yes => true,
            Self::No => false,
            Self::NotYetKnown => unreachable!("only a check is ever made to wait"),
        }
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::NotYetKnown => Self::NotYetKnown,
            Self::Yes => Self::No,
        }
    }
}
