//! Finds where the tokens of Turtle and its relatives begin and end.
//!
//! It checks nothing: the boundaries are exact in a text that has parsed, and a guess in any other.

use crate::text::Span;

/// The tokens of a text. A literal is one token, with its language tag or datatype.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    /// Starts at the index `at`.
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    fn eat(&mut self, start: &[u8]) -> bool {
        let found = self.rest().starts_with(start);
        self.at += if found { start.len() } else { 0 };
        found
    }

    fn skip(&mut self, is_skipped: fn(&u8) -> bool) {
        self.at += self.rest().iter().take_while(|byte| is_skipped(byte)).count();
    }

    fn skip_space(&mut self) {
        self.skip(u8::is_ascii_whitespace);
        while self.eat(b"#") {
            self.skip(|byte| !matches!(byte, b'\n' | b'\r'));
            self.skip(u8::is_ascii_whitespace);
        }
    }

    fn literal(&mut self, quote: u8) {
        let long = [quote; 3];
        let delimiter = if self.rest().starts_with(&long) { &long[..] } else { &long[..1] };
        self.eat(delimiter);
        while !self.rest().is_empty() && !self.eat(delimiter) {
            self.at += if self.rest()[0] == b'\\' { 2 } else { 1 };
        }
        let end = self.at;
        self.skip_space();
        if self.eat(b"@") {
            self.skip(u8::is_ascii_alphabetic);
            while self.eat(b"-") {
                self.skip(u8::is_ascii_alphanumeric);
            }
        } else if self.eat(b"^^") {
            self.skip_space();
            self.iri();
        } else {
            self.at = end;
        }
    }

    fn number(&mut self) {
        let is_exponent = |rest: &[u8]| matches!(rest, [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..]);
        let _ = self.eat(b"+") || self.eat(b"-");
        self.skip(u8::is_ascii_digit);
        if let [b'.', rest @ ..] = self.rest()
            && (rest.first().is_some_and(u8::is_ascii_digit) || is_exponent(rest))
        {
            self.at += 1;
            self.skip(u8::is_ascii_digit);
        }
        if is_exponent(self.rest()) {
            self.at += 2;
            self.skip(u8::is_ascii_digit);
        }
    }

    /// An IRI in brackets, a prefixed name or a keyword.
    fn iri(&mut self) {
        if self.eat(b"<") {
            self.skip(|&byte| byte != b'>');
            self.eat(b">");
            return;
        }
        self.name(b"");
        if self.eat(b":") && !matches!(self.rest(), [b'-' | b'.', ..]) {
            self.name(b":%\\");
        }
    }

    /// Name characters and those of `others`, with dots inside but not at the end.
    fn name(&mut self, others: &[u8]) {
        let mut end = self.at;
        while let Some(&byte) = self.rest().first().filter(|byte| is_name(**byte) || others.contains(byte)) {
            self.at += if byte == b'\\' { 2 } else { 1 };
            end = if byte == b'.' { end } else { self.at };
        }
        self.at = end;
    }
}

fn is_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..)
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (&'a str, Span);

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_space();
        let start = self.at;
        match *self.rest() {
            [] => return None,
            [quote @ (b'"' | b'\''), ..] => self.literal(quote),
            [b'0'..=b'9' | b'+' | b'-', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [b'_', b':', ..] => {
                self.at += 2;
                self.name(b"");
            }
            [b'@', ..] => {
                self.at += 1;
                self.skip(u8::is_ascii_alphabetic);
            }
            [b'.', ..] => {}
            _ => self.iri(),
        }
        self.at = self.at.clamp(start + 1, self.text.len());
        Some((self.text.get(start..self.at)?, Span::new(start, self.at)))
    }
}
