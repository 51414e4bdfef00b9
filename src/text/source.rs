//! Places in a text: byte spans inside the crate, lines and UTF-16 columns outside it.

use std::sync::OnceLock;

use serde::Serialize;

/// A half-open range of bytes in one text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }
}

/// A place between two characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Position {
    /// Counts from 1. A line ends with LF, CRLF or CR.
    pub line: u32,
    /// Counts UTF-16 units from 1.
    pub column: u32,
    /// Counts UTF-16 units from 0.
    pub offset: u32,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1, offset: 0 };

    /// The position after `bytes`, which are UTF-8 but may be cut anywhere. `previous` is the byte
    /// before them, so that a CRLF cut in two is still one line end.
    pub(crate) fn after(mut self, mut previous: u8, bytes: &[u8]) -> Self {
        // A byte-order mark has an offset, but takes no room on the screen.
        if self.offset == 0 && bytes.starts_with("\u{FEFF}".as_bytes()) {
            self.column -= 1;
        }
        let mut rest = bytes;
        while let &[byte, ref later @ ..] = rest {
            if let Some((word, later)) = rest.split_first_chunk()
                && is_ordinary(*word)
            {
                (self.offset, self.column) = (self.offset.saturating_add(8), self.column.saturating_add(8));
                (previous, rest) = (word[7], later);
                continue;
            }
            let units = match byte {
                0x80..=0xBF => 0,
                0xF0.. => 2,
                _ => 1,
            };
            self.offset = self.offset.saturating_add(units);
            self.column = self.column.saturating_add(units);
            if byte == b'\r' || byte == b'\n' {
                self.line += u32::from(byte == b'\r' || previous != b'\r');
                self.column = 1;
            }
            (previous, rest) = (byte, later);
        }
        self
    }
}

/// Whether each byte is ASCII and past CR. Subtracting sets the high bit of one that is below.
#[inline(always)]
fn is_ordinary(bytes: [u8; 8]) -> bool {
    let word = u64::from_le_bytes(bytes);
    (word | word.wrapping_sub(u64::from_le_bytes([b'\r' + 1; 8]))) & u64::from_le_bytes([0x80; 8]) == 0
}

/// A stretch of text, from `start` up to but not including `end`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Range {
    /// Where it begins.
    pub start: Position,
    /// Where it ends.
    pub end: Position,
    /// The IRI of the import that it lies in, if it is not in the main text. In merged data, the name of its source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
}

/// Bytes between remembered positions. Finding a position costs at most this many steps, however
/// long the lines are.
const STRIDE: usize = 128;

/// Finds positions in one text, which it does not hold.
#[derive(Clone, Debug)]
pub(crate) struct Ruler {
    /// Where the text begins, if it is the rest of a longer one.
    origin: Position,
    milestones: OnceLock<Vec<Position>>,
}

impl Ruler {
    pub fn new(origin: Position) -> Self {
        Self { origin, milestones: OnceLock::new() }
    }

    pub fn position(&self, text: &str, byte: usize) -> Position {
        let byte = byte.min(text.len());
        advanced(self.milestones(text)[byte / STRIDE], text, byte - byte % STRIDE, byte)
    }

    /// The position at each multiple of [`STRIDE`].
    fn milestones(&self, text: &str) -> &[Position] {
        self.milestones.get_or_init(|| {
            let mut milestones = vec![self.origin];
            for i in 0..text.len() / STRIDE {
                milestones.push(advanced(milestones[i], text, i * STRIDE, (i + 1) * STRIDE));
            }
            milestones
        })
    }
}

/// The position at the byte `to`, given that at `from`.
fn advanced(position: Position, text: &str, from: usize, to: usize) -> Position {
    let bytes = text.as_bytes();
    position.after(from.checked_sub(1).map_or(0, |i| bytes[i]), &bytes[from..to])
}

/// A text that can turn a [`Span`] into a [`Range`].
#[derive(Clone, Debug)]
pub(crate) struct SourceText {
    text: String,
    name: Option<String>,
    ruler: Ruler,
}

impl SourceText {
    /// `name` becomes the `source` of every range.
    pub fn new(text: impl Into<String>, name: Option<String>) -> Self {
        Self { text: text.into(), name, ruler: Ruler::new(Position::START) }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The byte at which a [`Position`] has this offset, or else the end of the text.
    pub fn byte_at(&self, offset: usize) -> u32 {
        let milestones = self.ruler.milestones(&self.text);
        let nearest = milestones.partition_point(|milestone| milestone.offset as usize <= offset) - 1;
        // A milestone in the middle of a character has counted that.
        let start = (nearest * STRIDE..).find(|&byte| self.text.is_char_boundary(byte)).unwrap_or_default();
        let mut units = milestones[nearest].offset as usize;
        let reached = self.text[start..].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > offset
        });
        reached.map_or(self.text.len(), |(byte, _)| start + byte) as u32
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |byte: u32| self.ruler.position(&self.text, byte as usize);
        Range { start: position(span.start), end: position(span.end), source: self.name.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_and_every_kind_of_line_end() {
        let cut_crlf = format!("{}\r\nx", "a".repeat(STRIDE - 1));
        for (text, expected) in [
            ("x", (1, 1, 0)),
            ("é𠮷x", (1, 4, 3)),
            ("a\nb\r\nc\r x", (4, 2, 8)),
            ("\u{FEFF}ax", (1, 2, 2)),
            (&cut_crlf, (2, 1, STRIDE as u32 + 1)),
        ] {
            let at = text.find('x').unwrap();
            let Position { line, column, offset } =
                SourceText::new(text, None).range(Span::new(at, at)).start;
            assert_eq!((line, column, offset), expected, "{text:?}");
        }
    }

    #[test]
    fn an_offset_leads_back_to_its_byte() {
        let source = SourceText::new("aé€𠮷\n".repeat(STRIDE), None);
        for (byte, _) in source.text().char_indices().chain([(source.text().len(), ' ')]) {
            let offset = source.range(Span::new(byte, byte)).start.offset;
            assert_eq!(source.byte_at(offset as usize), byte as u32);
        }
    }
}
