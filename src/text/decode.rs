//! From a file's bytes to its text: UTF-8, or UTF-16 with a byte-order mark.

use std::borrow::Cow;

use super::{Diagnostic, Error, ErrorKind, Position, Range};

/// The text of a whole file, without its byte-order mark. An error is of the given kind.
pub(crate) fn decode(bytes: &[u8], kind: ErrorKind) -> Result<Cow<'_, str>, Error> {
    if let Ok((Encoding::Utf8, mark)) = Encoding::of(bytes)
        && let Ok(text) = str::from_utf8(&bytes[mark..])
    {
        return Ok(Cow::Borrowed(text));
    }
    let mut text = String::new();
    match Decoder::default().push(bytes, true, &mut text) {
        Ok(()) => Ok(Cow::Owned(text)),
        Err(diagnostic) => {
            let at = Position::START.after(0, text.as_bytes());
            Err(diagnostic.at(Range { start: at, end: at, source: None }).into_error(kind))
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// The encoding is told from this many bytes.
const HEAD: usize = 4;
const SAVE_AS_UTF8: &str = "save the file as UTF-8";

impl Encoding {
    /// The encoding of a file that starts with `head`, and the length of its byte-order mark.
    fn of(head: &[u8]) -> Result<(Self, usize), Box<Diagnostic>> {
        let (what, help) = match head {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] => {
                ("in the encoding UTF-32", SAVE_AS_UTF8)
            }
            [0xEF, 0xBB, 0xBF, ..] => return Ok((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => return Ok((Self::Utf16(u16::from_le_bytes), 2)),
            [0xFE, 0xFF, ..] => return Ok((Self::Utf16(u16::from_be_bytes), 2)),
            [0, _, ..] | [_, 0, ..] => ("in the encoding UTF-16, but has no byte-order mark", SAVE_AS_UTF8),
            [0x1F, 0x8B, ..] => ("compressed with gzip, and not text in any encoding", "decompress it first"),
            [b'P', b'K', 3, 4, ..] => ("a zip archive, and not text in any encoding", "unpack it first"),
            _ => return Ok((Self::Utf8, 0)),
        };
        Err(Diagnostic::new("encoding", format!("the file is {what}")).with_help(help).into())
    }
}

/// Decodes a file that arrives in chunks, which may be cut anywhere.
#[derive(Debug, Default)]
pub(crate) struct Decoder {
    encoding: Option<Encoding>,
    /// The start of the file, or of a character, that is not yet complete.
    pending: Vec<u8>,
}

impl Decoder {
    /// Appends to `text`. After an error, `text` ends where the fault is.
    pub fn push(&mut self, chunk: &[u8], is_last: bool, text: &mut String) -> Result<(), Box<Diagnostic>> {
        let joined = if self.pending.is_empty() {
            Cow::Borrowed(chunk)
        } else {
            [&self.pending, chunk].concat().into()
        };
        let (encoding, mark) = match self.encoding {
            Some(encoding) => (encoding, 0),
            None if joined.len() >= HEAD || is_last => Encoding::of(&joined)?,
            None => {
                self.pending = joined.into_owned();
                return Ok(());
            }
        };
        self.encoding = Some(encoding);
        let rest = match encoding {
            Encoding::Utf8 => utf8(&joined[mark..], is_last, text)?,
            Encoding::Utf16(unit) => utf16(&joined[mark..], unit, is_last, text)?,
        };
        self.pending = rest.to_vec();
        Ok(())
    }
}

/// Returns the bytes of an unfinished character.
fn utf8<'a>(bytes: &'a [u8], is_last: bool, text: &mut String) -> Result<&'a [u8], Box<Diagnostic>> {
    let error = match str::from_utf8(bytes) {
        Ok(valid) => {
            text.push_str(valid);
            return Ok(&[]);
        }
        Err(error) => error,
    };
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    text.push_str(str::from_utf8(valid).unwrap_or_default());
    if error.error_len().is_none() && !is_last {
        return Ok(rest);
    }
    let message = format!(
        "the byte 0x{:02X} is not UTF-8: the file is in another encoding, such as Windows-1252 or Latin-1, or is damaged",
        rest[0]
    );
    Err(Diagnostic::new("encoding", message).with_help(SAVE_AS_UTF8).into())
}

/// Returns the bytes of an unfinished character.
fn utf16<'a>(
    bytes: &'a [u8],
    unit: fn([u8; 2]) -> u16,
    is_last: bool,
    text: &mut String,
) -> Result<&'a [u8], Box<Diagnostic>> {
    let mut rest = bytes;
    for c in char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair))).map_while(Result::ok) {
        text.push(c);
        rest = &rest[2 * c.len_utf16()..];
    }
    if rest.is_empty() || rest.len() < 4 && !is_last {
        return Ok(rest);
    }
    let message = "the file is in the encoding UTF-16, but has half of a character here";
    Err(Diagnostic::new("encoding", message).with_help(SAVE_AS_UTF8).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text_however_it_is_cut() {
        for text in ["", "a", "é𠮷\r\n€"] {
            let marked = format!("\u{FEFF}{text}");
            for bytes in [
                text.into(),
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
                marked.into(),
            ] {
                assert_eq!(decode(&bytes, ErrorKind::Data).unwrap(), text);
                for size in 1..6 {
                    let (mut decoder, mut decoded) = (Decoder::default(), String::new());
                    bytes.chunks(size).for_each(|chunk| decoder.push(chunk, false, &mut decoded).unwrap());
                    decoder.push(&[], true, &mut decoded).unwrap();
                    assert_eq!(decoded, text);
                }
            }
        }
    }

    #[test]
    fn other_bytes_get_the_cause_and_the_place() {
        let cases: [(&[u8], &str); 7] = [
            (b"a\ncaf\xE9 ", "line 2, column 4: the byte 0xE9 is not UTF-8"),
            (b"caf\xC3", "line 1, column 4: the byte 0xC3"),
            (b"a\0b\0", "UTF-16, but has no byte-order mark"),
            (b"\xFF\xFEa\0\x00\xD8a\0", "line 1, column 2: the file is in the encoding UTF-16"),
            (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
            (b"\x1F\x8B\x08\0", "gzip"),
            (b"PK\x03\x04", "zip"),
        ];
        for (bytes, expected) in cases {
            let error = decode(bytes, ErrorKind::Schema).unwrap_err();
            assert!(error.kind == ErrorKind::Schema && error.to_string().contains(expected), "{error}");
        }
    }
}
