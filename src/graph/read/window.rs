//! The part of a text that is still held, and places in it.

use std::borrow::Cow;

use crate::text::{Position, Range};

/// Offsets count bytes from the start of the whole text, which may be longer than memory.
#[derive(Debug)]
pub(super) struct Window<'a> {
    pub text: Cow<'a, str>,
    /// The offset of `text`.
    pub start: u64,
    position: Position,
}

impl<'a> Window<'a> {
    /// A byte-order mark is left out, but counts in the offsets of ranges.
    pub fn new(whole: &'a str) -> Self {
        let text = whole.strip_prefix('\u{FEFF}').unwrap_or(whole);
        let position = Position { offset: u32::from(text.len() < whole.len()), ..Position::START };
        Self { text: text.into(), start: 0, position }
    }

    pub fn end(&self) -> u64 {
        self.start + self.text.len() as u64
    }

    /// The index in `text` of the character that is at `offset`, or nearest to it.
    pub fn index(&self, offset: u64) -> usize {
        let index = (offset.clamp(self.start, self.end()) - self.start) as usize;
        (0..=index).rfind(|&i| self.text.is_char_boundary(i)).unwrap_or(0)
    }

    /// The range between two indexes in `text`.
    pub fn range(&self, start: usize, end: usize) -> Range {
        let position = |index| self.position.after(0, &self.text.as_bytes()[..index]);
        Range { start: position(start), end: position(end), source: None }
    }
}
