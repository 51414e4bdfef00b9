//! XPath's regular expressions (Functions and Operators 3.1, 5.6.1), matched in linear time.

mod alphabet;
mod automaton;
mod classes;
mod look_ahead;
mod nfa;
mod parser;
mod search;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use regex_automata::util::look::Look;
use regex_syntax::hir::ClassUnicode;

use self::automaton::Automaton;
pub(super) use self::search::find_text;
use crate::text::Error;

/// The most characters and classes that a pattern may have, once its counted repeats are written out.
const MAX_SIZE: u64 = 250_000;

/// A pattern's meaning, with its flags applied.
#[derive(Debug)]
enum Regex {
    Class(ClassUnicode),
    Anchor(Look),
    Ahead { regex: Box<Regex>, is_negated: bool },
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { regex: Box<Regex>, min: u32, max: Option<u32> },
}

fn contains(class: &ClassUnicode, c: char) -> bool {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|range| range.start() <= c)
}

impl Regex {
    fn looks_ahead(&self) -> bool {
        match self {
            Self::Class(_) | Self::Anchor(_) => false,
            Self::Ahead { .. } => true,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::looks_ahead),
            Self::Repeat { regex, .. } => regex.looks_ahead(),
        }
    }

    /// About the number of states in its nondeterministic automaton.
    fn size(&self) -> u64 {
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

#[derive(Debug)]
pub(super) struct Pattern {
    regex: Regex,
    is_multiline: bool,
    /// If so, the automaton takes no notice of the look-aheads, and matches too much.
    looks_ahead: bool,
    automaton: OnceLock<Box<Automaton>>,
}

impl Pattern {
    pub fn new(pattern: &str, flags: &str) -> Result<Self, Error> {
        /// A pattern of this length and size is far within every limit of [`Automaton::new`].
        const SMALL: u64 = 1000;
        let regex = parser::parse(pattern, flags)?;
        let automaton = match regex.size().max(pattern.len() as u64) {
            size if size <= SMALL => OnceLock::new(),
            ..=MAX_SIZE => Box::new(Automaton::new(&regex).ok_or_else(too_large)?).into(),
            _ => return Err(too_large()),
        };
        Ok(Self { looks_ahead: regex.looks_ahead(), regex, is_multiline: flags.contains('m'), automaton })
    }

    /// Whether some part of `text` matches, as `fn:matches` has it.
    pub fn is_match(&self, text: &str) -> bool {
        // Under the flag m, a final line end starts no further line.
        let end_is_anchor = !(self.is_multiline && text.ends_with('\n'));
        // The automaton cannot tell that a line end is the last, and lets `^` match after it.
        let is_exact = end_is_anchor && !self.looks_ahead;
        self.automaton().is_match(text, end_is_anchor)
            && (is_exact || look_ahead::is_match(&self.regex, text, end_is_anchor))
    }

    fn automaton(&self) -> &Automaton {
        let build = || Box::new(Automaton::new(&self.regex).expect("large patterns were compiled at once"));
        self.automaton.get_or_init(build)
    }
}

fn too_large() -> Error {
    let message = format!(
        "the pattern is too large: with its counted repeats written out, it may have {MAX_SIZE} characters, \
         and fewer if they are large classes; MINLENGTH and MAXLENGTH have no such limit"
    );
    Error::limit("pattern-size", message)
}
