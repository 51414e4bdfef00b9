//! The tokens of ShExC and of compact shape maps. A token is a kind and a place: nothing is copied.

use super::Dialect;
use crate::graph::grammar::{is_letter, is_name_part, is_name_start};
use crate::text::Span;

pub(super) const PATTERN_FLAGS: &[u8] = b"smixq";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `<…>`.
    Iri,
    /// `prefix:local`, either part perhaps empty.
    Prefixed,
    /// `_:label`.
    Blank,
    /// A name with no colon: a keyword, or after `@` a language tag.
    Word,
    /// In any of the four kinds of quotes.
    String,
    Integer,
    Decimal,
    Double,
    /// `/…/flags`.
    Pattern,
    /// The `{` of a cardinality, which is told from a shape's by the number after it.
    Repeat,
    /// `//`.
    Slashes,
    /// `^^`.
    Carets,
    /// An action's `{ … %}`. Only [`Tokens`] gives it, as it takes the tokens before it to tell.
    Code,
    /// Any other character.
    Mark(char),
    /// An IRI, a string, a pattern or a comment that breaks off at the end of its span.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    pub fn text(self, text: &str) -> &str {
        &text[self.span.start as usize..self.span.end as usize]
    }

    pub fn is_keyword(self, text: &str, keyword: &str) -> bool {
        matches!(self.kind, Kind::Word) && self.text(text).eq_ignore_ascii_case(keyword)
    }
}

/// The tokens of a text that need not parse. What lies between them is spaces and comments.
pub(crate) struct Tokens<'a> {
    text: &'a str,
    at: usize,
    /// How many tokens of an action have been read: its `%`, and then its extension.
    of_action: u8,
    /// In 2014 code had no escapes.
    has_escapes: bool,
}

impl<'a> Tokens<'a> {
    /// From the byte `at`, where a token may begin.
    pub fn new(text: &'a str, at: u32) -> Self {
        Self { text, at: at as usize, of_action: 0, has_escapes: true }
    }

    pub fn of(text: &'a str, dialect: Dialect) -> Self {
        Self { has_escapes: dialect == Dialect::Shex2, ..Self::new(text, 0) }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let mut token = token_at(self.text, self.at);
        self.of_action = match (self.of_action, token.kind) {
            (_, Kind::End) => return None,
            (0, Kind::Mark('%')) => 1,
            (1, Kind::Iri | Kind::Prefixed | Kind::Word) => 2,
            (2, Kind::Mark('{') | Kind::Repeat) => {
                let (Ok(end) | Err(end)) = end_of_code(self.text, token.span.end as usize, self.has_escapes);
                token = Token { kind: Kind::Code, span: Span { end: end as u32, ..token.span } };
                0
            }
            _ => 0,
        };
        self.at = token.span.end as usize;
        Some(token)
    }
}

/// Just past the `%}` of the code that begins at `start`. If there is none, the error is the end of its first line.
pub(super) fn end_of_code(text: &str, start: usize, has_escapes: bool) -> Result<usize, usize> {
    let (bytes, mut at) = (text.as_bytes(), start);
    loop {
        at += match &bytes[at..] {
            [b'%', b'}', ..] => return Ok(at + 2),
            [b'\\', _, ..] if has_escapes => 2,
            [byte, ..] if *byte != b'%' || !has_escapes => 1,
            _ => return Err(start + run(&bytes[start..], |byte| byte != b'\n' && byte != b'\r')),
        };
    }
}

/// The first token at or after byte `at`. Escapes are stepped over here, and checked when they are decoded.
pub(crate) fn token_at(text: &str, at: usize) -> Token {
    let start = skip_space(text, at);
    let rest = &text[start..];
    let (kind, length) = match rest.as_bytes() {
        [] => (Kind::End, 0),
        [b'<', ..] => iri(rest.as_bytes()),
        [b'"' | b'\'', ..] => delimited(rest.as_bytes(), quotes(rest.as_bytes()), Kind::String),
        [b'/', b'/', ..] => (Kind::Slashes, 2),
        [b'/', b'*', ..] => (Kind::Unclosed, rest.len()),
        [b'/', ..] => pattern(rest.as_bytes()),
        [b'^', b'^', ..] => (Kind::Carets, 2),
        [b'{', after @ ..] if matches!(after.trim_ascii_start(), [b'0'..=b'9' | b'+' | b',', ..]) => {
            (Kind::Repeat, 1)
        }
        [b'_', b':', ..] if rest[2..].starts_with(is_name_start) => {
            (Kind::Blank, 2 + name(&rest[2..], false))
        }
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
            number(rest.as_bytes()).unwrap_or_else(|| name_or_mark(rest))
        }
        [b':' | b'a'..=b'z' | b'A'..=b'Z' | 0x80.., ..] => name_or_mark(rest),
        &[mark, ..] => (Kind::Mark(mark.into()), 1),
    };
    Token { kind, span: Span::new(start, start + length) }
}

pub(crate) fn is_one_token(text: &str, kind: Kind) -> bool {
    let token = token_at(text, 0);
    token.kind == kind && token.span == Span::new(0, text.len())
}

/// Whether `text` is an INTEGER, a DECIMAL or a DOUBLE.
pub(super) fn is_number(text: &str) -> bool {
    number(text.as_bytes()).is_some_and(|(_, length)| length == text.len())
}

fn skip_space(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    loop {
        while at < bytes.len() && matches!(bytes[at], b' ' | b'\t' | b'\n' | b'\r') {
            at += 1;
        }
        at += match &bytes[at..] {
            rest @ [b'#', ..] => run(rest, |byte| byte != b'\n' && byte != b'\r'),
            [b'/', b'*', ..] => match text[at + 2..].find("*/") {
                Some(length) => length + 4,
                None => return at,
            },
            [0xEF, 0xBB, 0xBF, ..] if at == 0 => 3,
            _ => return at,
        };
    }
}

fn run(bytes: &[u8], keep: impl Fn(u8) -> bool) -> usize {
    bytes.iter().position(|&byte| !keep(byte)).unwrap_or(bytes.len())
}

fn iri(bytes: &[u8]) -> (Kind, usize) {
    let allowed = |b: u8| b > b' ' && !matches!(b, b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`');
    let length = 1 + run(&bytes[1..], allowed);
    if bytes.get(length) == Some(&b'>') { (Kind::Iri, length + 1) } else { (Kind::Unclosed, length) }
}

/// How many quotes the string at the start of `bytes` has at each end.
pub(super) fn quotes(bytes: &[u8]) -> usize {
    if bytes.starts_with(&[bytes[0]; 3]) { 3 } else { 1 }
}

fn pattern(bytes: &[u8]) -> (Kind, usize) {
    match delimited(bytes, 1, Kind::Pattern) {
        (Kind::Pattern, length) => {
            (Kind::Pattern, length + run(&bytes[length..], |b| PATTERN_FLAGS.contains(&b)))
        }
        unclosed => unclosed,
    }
}

/// Text that ends with the `width` bytes that it begins with. Only a wide delimiter holds line ends.
fn delimited(bytes: &[u8], width: usize, kind: Kind) -> (Kind, usize) {
    let mut at = width;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' | b'\r' if width == 1 => break,
            b'\\' if matches!(bytes.get(at + 1), Some(b' '..=b'~')) => at += 2,
            _ if byte == bytes[0] && bytes[at..].starts_with(&bytes[..width]) => return (kind, at + width),
            _ => at += 1,
        }
    }
    (Kind::Unclosed, at)
}

fn number(bytes: &[u8]) -> Option<(Kind, usize)> {
    let sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let digits = |at: usize| at + run(&bytes[at..], |byte| byte.is_ascii_digit());
    let point = digits(sign(0));
    let mantissa = if bytes.get(point) == Some(&b'.') { digits(point + 1) } else { point };
    let has_fraction = mantissa > point + 1;
    if point == sign(0) && !has_fraction {
        return None;
    }
    if matches!(bytes.get(mantissa), Some(b'e' | b'E')) && digits(sign(mantissa + 1)) > sign(mantissa + 1) {
        return Some((Kind::Double, digits(sign(mantissa + 1))));
    }
    Some(if has_fraction { (Kind::Decimal, mantissa) } else { (Kind::Integer, point) })
}

fn name_or_mark(text: &str) -> (Kind, usize) {
    let has_prefix = text.as_bytes()[0].is_ascii_alphabetic() || text.starts_with(is_letter);
    let prefix = if has_prefix { name(text, false) } else { 0 };
    let begins_local = |c| is_name_start(c) || matches!(c, ':' | '%' | '\\');
    match text.as_bytes()[prefix..] {
        [b':', first, ..] if first.is_ascii_alphabetic() || text[prefix + 1..].starts_with(begins_local) => {
            (Kind::Prefixed, prefix + 1 + name(&text[prefix + 1..], true))
        }
        [b':', ..] => (Kind::Prefixed, prefix + 1),
        _ if prefix > 0 => (Kind::Word, prefix),
        _ => text.chars().next().map_or((Kind::End, 0), |c| (Kind::Mark(c), c.len_utf8())),
    }
}

/// The length of a run of PN_CHARS and inner dots. A local name may also hold colons and PLX.
fn name(text: &str, is_local: bool) -> usize {
    let (bytes, mut at, mut end) = (text.as_bytes(), 0, 0);
    loop {
        while at < bytes.len() && matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-') {
            at += 1;
            end = at;
        }
        at += match &bytes[at..] {
            [b'.', ..] => {
                at += 1;
                continue;
            }
            [b':', ..] if is_local => 1,
            [b'%', a, b, ..] if is_local && a.is_ascii_hexdigit() && b.is_ascii_hexdigit() => 3,
            [b'\\', c, ..] if is_local && b"_~.-!$&'()*+,;=/?#@%".contains(c) => 2,
            [] | [..0x80, ..] => return end,
            _ => match text[at..].chars().next() {
                Some(c) if is_name_part(c) => c.len_utf8(),
                _ => return end,
            },
        };
        end = at;
    }
}
