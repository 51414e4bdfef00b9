//! A pattern as a tree, and how large one may be.

use regex_automata::util::look::Look;
use regex_syntax::hir::ClassUnicode;

use crate::text::Error;

/// The most characters and classes that a pattern may have, once its counted repeats are written out.
pub(super) const MAX_SIZE: u64 = 250_000;

/// A pattern's meaning, with its flags applied.
#[derive(Debug)]
pub(super) enum Regex {
    Class(ClassUnicode),
    Anchor(Look),
    Ahead { regex: Box<Regex>, is_negated: bool },
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { regex: Box<Regex>, min: u32, max: Option<u32> },
}

pub(super) fn contains(class: &ClassUnicode, c: char) -> bool {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|range| range.start() <= c)
}

impl Regex {
    pub fn looks_ahead(&self) -> bool {
        match self {
            Self::Class(_) | Self::Anchor(_) => false,
            Self::Ahead { .. } => true,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::looks_ahead),
            Self::Repeat { regex, .. } => regex.looks_ahead(),
        }
    }

    /// About the number of states in its nondeterministic automaton.
    pub fn size(&self) -> u64 {
        match self {
            Self::Class(_) | Self::Anchor(_) => 1,
            Self::Ahead { regex, .. } => regex.size().saturating_add(1),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().map(Self::size).fold(0, u64::saturating_add).max(1)
            }
            Self::Repeat { regex, min, max } => {
                regex.size().saturating_mul(max.unwrap_or(*min).max(1).into())
            }
        }
    }
}

pub(super) fn too_large() -> Error {
    let message = format!(
        "the pattern is too large: with its counted repeats written out, it may have {MAX_SIZE} characters, \
         and fewer if they are large classes; MINLENGTH and MAXLENGTH have no such limit"
    );
    Error::limit("pattern-size", message)
}
