//! From a file's bytes to its text: UTF-8, UTF-16 with a byte-order mark, or the Western code page
//! that an XML declaration names.

use std::borrow::Cow;

use super::{Diagnostic, Error, ErrorKind, Position, Range, words};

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

/// As [`decode`], with U+FFFD for each damaged character. What is in no known encoding is taken for UTF-8.
pub(crate) fn decode_lossy(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::of(bytes).unwrap_or((Encoding::Utf8, 0));
    let bytes = &bytes[mark..];
    match encoding {
        Encoding::Utf8 => String::from_utf8_lossy(bytes),
        Encoding::Utf16(unit) => {
            let (pairs, odd) = bytes.as_chunks();
            let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
            let half = odd.first().map(|_| None);
            characters.chain(half).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
        Encoding::OneByte(character) => bytes.iter().copied().map(character).collect(),
    }
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    OneByte(fn(u8) -> char),
}

/// The encoding is told from this many bytes, which have room for an XML declaration.
const HEAD: usize = 256;
const SAVE_AS_UTF8: &str = "save the file as UTF-8";

impl Encoding {
    /// The encoding of a file that starts with `head`, and the length of its byte-order mark.
    fn of(head: &[u8]) -> Result<(Self, usize), Box<Diagnostic>> {
        let refuse = |what: &str, help| {
            Err(Diagnostic::new("encoding", format!("the file is {what}")).with_help(help).into())
        };
        if let Some(compression) = compression(head) {
            let what = format!("compressed with {compression}, and not text in any encoding");
            return refuse(&what, "decompress it first");
        }
        match head {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] => {
                refuse("in the encoding UTF-32", SAVE_AS_UTF8)
            }
            [0xEF, 0xBB, 0xBF, ..] => Ok((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => Ok((Self::Utf16(u16::from_le_bytes), 2)),
            [0xFE, 0xFF, ..] => Ok((Self::Utf16(u16::from_be_bytes), 2)),
            [0, _, ..] | [_, 0, ..] => {
                refuse("in the encoding UTF-16, but has no byte-order mark", SAVE_AS_UTF8)
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => {
                refuse("a zip archive, and not text in any encoding", "unpack it first")
            }
            _ => Ok((Self::declared(head).unwrap_or(Self::Utf8), 0)),
        }
    }

    /// The code page that an XML declaration names (XML 1.0, 4.3.3). US-ASCII is a part of UTF-8.
    fn declared(head: &[u8]) -> Option<Self> {
        let rest = head[..head.len().min(HEAD)].trim_ascii_start().strip_prefix(b"<?xml")?;
        let (declaration, _) = rest.utf8_chunks().next()?.valid().split_once("?>")?;
        let (_, value) = declaration.split_once("encoding")?;
        let name = value.split(['"', '\'']).nth(1)?.to_ascii_lowercase();
        if words::is_among(&name, "iso-8859-1 iso_8859-1 iso8859-1 latin1 latin-1 l1") {
            Some(Self::OneByte(char::from))
        } else if words::is_among(&name, "windows-1252 cp1252") {
            Some(Self::OneByte(windows_1252))
        } else {
            None
        }
    }
}

fn compression(head: &[u8]) -> Option<&'static str> {
    match head {
        [0x1F, 0x8B, ..] => Some("gzip"),
        // A prefixed name may start with `BZh1` too, so the mark of a block or of the end must follow.
        [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
            if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
        {
            Some("bzip2")
        }
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some("xz"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("zstd"),
        _ => None,
    }
}

/// Windows-1252 is Latin-1, with letters and signs in the place of most of the controls from 0x80 to 0x9F.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
        '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
    ];
    match byte {
        0x80..=0x9F => FROM_0X80[usize::from(byte - 0x80)],
        _ => char::from(byte),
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
    /// Takes the text as UTF-8 whatever it declares, unless some of it has come already.
    pub fn assume_utf8(&mut self) {
        if self.pending.is_empty() {
            self.encoding.get_or_insert(Encoding::Utf8);
        }
    }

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
            Encoding::OneByte(character) => {
                text.extend(joined.iter().copied().map(character));
                &[]
            }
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

    fn assert_decodes(bytes: &[u8], text: &str) {
        assert_eq!(decode(bytes, ErrorKind::Data).unwrap(), text);
        assert_eq!(decode_lossy(bytes), text);
        for size in 1..6 {
            let (mut decoder, mut decoded) = (Decoder::default(), String::new());
            bytes.chunks(size).for_each(|chunk| decoder.push(chunk, false, &mut decoded).unwrap());
            decoder.push(&[], true, &mut decoded).unwrap();
            assert_eq!(decoded, text);
        }
    }

    #[test]
    fn every_encoding_gives_the_same_text_however_it_is_cut() {
        for text in ["", "a", "BZh9:a", &"é𠮷\r\n€".repeat(HEAD)] {
            let marked = format!("\u{FEFF}{text}");
            assert_decodes(text.as_bytes(), text);
            assert_decodes(marked.as_bytes(), text);
            assert_decodes(&utf16(&marked, u16::to_le_bytes), text);
            assert_decodes(&utf16(&marked, u16::to_be_bytes), text);
        }
    }

    #[test]
    fn xml_may_declare_a_code_page_unless_it_has_a_byte_order_mark() {
        let cases: [(&str, &[u8], &str); 4] = [
            ("'ISO-8859-1'", b"\xE9\x80\xC3\xA9", "é\u{80}Ã©"),
            ("\"windows-1252\"", b"\xE9\x80\x9F", "é€Ÿ"),
            ("'US-ASCII'", b"e", "e"),
            ("'UTF-8'", b"\xC3\xA9", "é"),
        ];
        for (name, bytes, text) in cases {
            let declaration = format!("<?xml version='1.0'\nencoding = {name}?>");
            let text = format!("{declaration}{}", text.repeat(HEAD));
            assert_decodes(&[declaration.as_bytes(), &bytes.repeat(HEAD)].concat(), &text);
            assert_decodes(format!("\u{FEFF}{text}").as_bytes(), &text);
        }
    }

    #[test]
    fn lossy_decoding_goes_on_after_a_damaged_character() {
        assert_eq!(decode_lossy(b"caf\xE9 noir"), "caf\u{FFFD} noir");
        assert_eq!(decode_lossy(b"\xFF\xFEa\0\x00\xD8b\0c"), "a\u{FFFD}b\u{FFFD}");
    }

    #[test]
    fn other_bytes_get_the_cause_and_the_place() {
        let cases: [(&[u8], &str); 10] = [
            (b"a\ncaf\xE9 ", "line 2, column 4: the byte 0xE9 is not UTF-8"),
            (b"caf\xC3", "line 1, column 4: the byte 0xC3"),
            (b"a\0b\0", "UTF-16, but has no byte-order mark"),
            (b"\xFF\xFEa\0\x00\xD8a\0", "line 1, column 2: the file is in the encoding UTF-16"),
            (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
            (b"\x1F\x8B\x08\0", "gzip"),
            (b"PK\x03\x04", "zip"),
            (b"BZh91AY&SY\xC1", "bzip2"),
            (b"\xFD7zXZ\0\0", "xz"),
            (b"\x28\xB5\x2F\xFD\x04", "zstd"),
        ];
        for (bytes, expected) in cases {
            let error = decode(bytes, ErrorKind::Schema).unwrap_err();
            assert!(error.kind == ErrorKind::Schema && error.to_string().contains(expected), "{error}");
        }
    }
}
