//! XPath's regular expressions (Functions and Operators 3.1, 5.6.1), matched in linear time.

mod alphabet;
mod automaton;
mod classes;
mod look_ahead;
mod nfa;
mod parser;
mod regex;
mod search;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use self::automaton::Automaton;
use self::regex::{MAX_SIZE, Regex, too_large};
pub(super) use self::search::find_text;
use crate::text::Error;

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
