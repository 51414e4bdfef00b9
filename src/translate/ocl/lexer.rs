//! The tokens of OCL.

use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a keyword.
    Word,
    /// `_'any name'`, which is never a keyword.
    QuotedName,
    String,
    Number,
    Symbol,
    End,
}

pub(super) struct Token {
    pub kind: Kind,
    /// Without quotes or escapes.
    pub text: String,
    pub span: Span,
}

/// The last token is the only [`Kind::End`].
pub(super) fn tokens(source: &SourceText) -> Result<Vec<Token>, Error> {
    let (text, mut at, mut tokens) = (source.text(), 0, Vec::new());
    let fault = |start: usize, length: usize, message: &str| {
        let range = source.range(Span::new(start, start + length));
        Diagnostic::new("syntax", message).at(range).into_error(ErrorKind::Schema)
    };
    loop {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        at = text.len() - rest.len();
        let plain = |kind, length: usize| (kind, rest[..length].to_owned(), length);
        let (kind, text, length) = match rest.as_bytes() {
            [] => plain(Kind::End, 0),
            [b'-', b'-', ..] => {
                at += rest.find(['\n', '\r']).unwrap_or(rest.len());
                continue;
            }
            [b'/', b'*', ..] => {
                at += 4 + rest[2..].find("*/").ok_or_else(|| fault(at, 2, "this comment is never closed"))?;
                continue;
            }
            [b'\'', ..] | [b'_', b'\'', ..] => {
                let (kind, start) =
                    if rest.starts_with('_') { (Kind::QuotedName, 2) } else { (Kind::String, 1) };
                let (text, length) = string(&rest[start..]).map_err(|message| fault(at, start, message))?;
                (kind, text, start + length)
            }
            [b'0'..=b'9', ..] => plain(Kind::Number, number(rest.as_bytes())),
            [b'-' | b'<', b'>', ..] | [b'<' | b'>', b'=', ..] | [b':', b':', ..] | [b'.', b'.', ..] => {
                plain(Kind::Symbol, 2)
            }
            _ => {
                match rest.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').unwrap_or(rest.len())
                {
                    0 => plain(Kind::Symbol, rest.chars().next().map_or(0, char::len_utf8)),
                    length => plain(Kind::Word, length),
                }
            }
        };
        tokens.push(Token { kind, text, span: Span::new(at, at + length) });
        at += length;
        if kind == Kind::End {
            return Ok(tokens);
        }
    }
}

fn number(bytes: &[u8]) -> usize {
    let digits = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

/// Reads up to the closing quote, and gives the string and the length read.
fn string(text: &str) -> Result<(String, usize), &'static str> {
    const ESCAPE: &str = r"this string has a backslash that begins no escape; write \\ for one";
    let (mut out, mut chars) = (String::new(), text.chars());
    loop {
        out.push(match chars.next() {
            None | Some('\n' | '\r') => return Err("this string is never closed"),
            Some('\'') => return Ok((out, text.len() - chars.as_str().len())),
            Some('\\') => match chars.next().ok_or(ESCAPE)? {
                letter @ ('x' | 'u') => {
                    let digits: String = chars.by_ref().take(if letter == 'x' { 2 } else { 4 }).collect();
                    let code = u32::from_str_radix(&digits, 16).ok().filter(|_| !digits.starts_with('+'));
                    code.and_then(char::from_u32).ok_or(ESCAPE)?
                }
                other => char::from(b"\x08\t\n\x0C\r\"'\\"["btnfr\"'\\".find(other).ok_or(ESCAPE)?]),
            },
            Some(c) => c,
        });
    }
}
