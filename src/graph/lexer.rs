//! The tokens of Turtle and its relatives. What is no token comes out as [`Kind::Broken`].

use crate::graph::grammar::{ascii_class, is_letter, is_name_part, is_name_start};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// `<…>` on one line. What it holds is judged later.
    Iri,
    Prefixed,
    Blank,
    /// In one pair of quotes.
    String,
    /// In three.
    LongString,
    /// A language tag, or the name of a directive, with its `@`.
    Tag,
    Integer,
    Decimal,
    Double,
    /// A keyword, or any other name that has no colon.
    Word,
    Carets,
    /// One of `. , ; [ ] ( ) { }`.
    Mark(u8),
    /// One of RDF 1.2's `<<(`, `<<` and `{|`.
    Opening,
    /// One of `)>>`, `>>` and `|}`.
    Closing,
    Tilde,
    Broken,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub has_escape: bool,
    /// Whether a line ends between the token before and this one.
    pub begins_line: bool,
}

/// A place in a text, and the token that is next there.
#[derive(Clone, Debug)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub token: Token,
    /// Where the token before it ends.
    pub previous_end: usize,
}

static NAME: [bool; 256] = ascii_class(b"_-");
static ALPHANUMERIC: [bool; 256] = ascii_class(b"");
/// What a backslash may escape in a local name.
const LOCAL_ESCAPES: &[u8] = b"_~.-!$&'()*+,;=/?#@%";

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        let token = Token { kind: Kind::End, span: Span::new(at, at), has_escape: false, begins_line: false };
        let mut lexer = Self { text, token, previous_end: at };
        lexer.advance();
        lexer
    }

    #[inline(always)]
    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// The text of the next token.
    #[inline(always)]
    pub fn text(&self) -> &'a str {
        self.slice(self.token.span)
    }

    /// As [`Self::text`], and quicker.
    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.token.span.start as usize..self.token.span.end as usize]
    }

    /// From `start` to the end of what has been consumed.
    #[inline(always)]
    pub fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous_end as u32 }
    }

    /// Whether the next token reaches the end of the text, so that more text might make it another.
    pub fn is_at_end(&self) -> bool {
        self.token.span.end as usize == self.text.len()
    }

    #[inline(always)]
    pub fn at(&self, mark: u8) -> bool {
        matches!(self.token.kind, Kind::Mark(next) if next == mark)
    }

    #[inline(always)]
    pub fn eat(&mut self, mark: u8) -> bool {
        let found = self.at(mark);
        if found {
            self.advance();
        }
        found
    }

    /// Consumes a token or, if it is a string, the whole literal. Gives the first token with the span of all.
    pub fn next_term(&mut self) -> Option<Token> {
        let first = Some(self.token).filter(|token| token.kind != Kind::End)?;
        self.advance();
        if matches!(first.kind, Kind::String | Kind::LongString) {
            match self.token.kind {
                Kind::Tag => self.advance(),
                Kind::Carets => {
                    self.advance();
                    if matches!(self.token.kind, Kind::Iri | Kind::Prefixed) {
                        self.advance();
                    }
                }
                _ => {}
            }
        }
        Some(Token { span: self.since(first.span), ..first })
    }

    /// Consumes the next token.
    pub fn advance(&mut self) {
        self.previous_end = self.token.span.end as usize;
        self.token.has_escape = false;
        let start = self.skip_space(self.previous_end);
        let (kind, end) = match self.byte(start) {
            b'a'..=b'z' | b':' => self.word(start),
            mark @ (b';' | b',' | b'[' | b']' | b'(' | b'}') => (Kind::Mark(mark), start + 1),
            b'"' if self.byte(start + 1) != b'"' => self.string(start),
            b'<' if self.byte(start + 1) != b'<' => self.iri(start),
            b'.' if self.byte(start + 1) <= b' ' => (Kind::Mark(b'.'), start + 1),
            b'0'..=b'9' | b'+' | b'-' => self.number(start),
            _ => self.rarer_token(start),
        };
        self.token.kind = kind;
        self.token.span = Span { start: start as u32, end: end as u32 };
    }

    #[inline(never)]
    fn rarer_token(&mut self, start: usize) -> (Kind, usize) {
        match &self.text.as_bytes()[start..] {
            [] => (Kind::End, start),
            [b'<', b'<', b'(', ..] => (Kind::Opening, start + 3),
            [b')', b'>', b'>', ..] => (Kind::Closing, start + 3),
            [b'<', b'<', ..] | [b'{', b'|', ..] => (Kind::Opening, start + 2),
            [b'>', b'>', ..] | [b'|', b'}', ..] => (Kind::Closing, start + 2),
            [b'~', ..] => (Kind::Tilde, start + 1),
            [b'^', b'^', ..] => (Kind::Carets, start + 2),
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => self.long_string(start),
            [b'"' | b'\'', ..] => self.string(start),
            [b'@', ..] => self.tag(start),
            [b'_', b':', ..] => self.blank(start),
            [b'.', b'0'..=b'9', ..] => self.number(start),
            &[mark @ (b'.' | b')' | b'{'), ..] => (Kind::Mark(mark), start + 1),
            _ => self.word(start),
        }
    }

    /// The byte at `at`, or 0 past the end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        let bytes = self.text.as_bytes();
        if at < bytes.len() { bytes[at] } else { 0 }
    }

    fn char(&self, at: usize) -> char {
        self.text[at..].chars().next().unwrap_or_default()
    }

    /// Where the bytes of `class` that begin at `at` end.
    #[inline(always)]
    fn run(&self, mut at: usize, class: &[bool; 256]) -> usize {
        while class[self.byte(at) as usize] {
            at += 1;
        }
        at
    }

    fn line_end(&self, at: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[at..])
            .map_or(self.text.len(), |length| at + length)
    }

    #[inline(always)]
    fn skip_space(&mut self, mut at: usize) -> usize {
        self.token.begins_line = false;
        loop {
            match self.byte(at) {
                b' ' | b'\t' => at += 1,
                b'\n' | b'\r' => (at, self.token.begins_line) = (at + 1, true),
                b'#' => at = self.line_end(at),
                _ => return at,
            }
        }
    }

    #[inline(always)]
    fn iri(&mut self, start: usize) -> (Kind, usize) {
        let bytes = self.text.as_bytes();
        let mut at = start + 1;
        while at < bytes.len() {
            match bytes[at] {
                b'>' => return (Kind::Iri, at + 1),
                b'\n' | b'\r' => break,
                b'\\' => self.token.has_escape = true,
                _ => {}
            }
            at += 1;
        }
        (Kind::Broken, at)
    }

    #[inline(always)]
    fn string(&mut self, start: usize) -> (Kind, usize) {
        let bytes = self.text.as_bytes();
        let (quote, mut at) = (bytes[start], start + 1);
        while at < bytes.len() {
            match bytes[at] {
                byte if byte == quote => return (Kind::String, at + 1),
                b'\n' | b'\r' => break,
                b'\\' => at += self.escape(at),
                _ => at += 1,
            }
        }
        (Kind::Broken, at)
    }

    fn long_string(&mut self, start: usize) -> (Kind, usize) {
        let bytes = self.text.as_bytes();
        let (quote, mut at) = (bytes[start], start + 3);
        while let Some(length) = memchr::memchr2(quote, b'\\', &bytes[at..]) {
            at += length;
            if bytes[at..].starts_with(&[quote; 3]) {
                return (Kind::LongString, at + 3);
            }
            at += if bytes[at] == quote { 1 } else { self.escape(at) };
        }
        (Kind::Broken, bytes.len())
    }

    /// How far to step from a backslash in a string, so that what it escapes does not end the string.
    fn escape(&mut self, at: usize) -> usize {
        self.token.has_escape = true;
        if matches!(self.byte(at + 1), b'"' | b'\'' | b'\\') { 2 } else { 1 }
    }

    /// LANG_DIR: `@` [a-zA-Z]+ (`-` [a-zA-Z0-9]+)* (`--` [a-zA-Z]+)?
    fn tag(&self, start: usize) -> (Kind, usize) {
        let after_letters = |at: usize| {
            at + self.text.as_bytes()[at..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count()
        };
        let mut end = after_letters(start + 1);
        if end == start + 1 {
            return (Kind::Broken, end);
        }
        while self.byte(end) == b'-' && self.byte(end + 1).is_ascii_alphanumeric() {
            end = self.run(end + 1, &ALPHANUMERIC);
        }
        (Kind::Tag, if self.text[end..].starts_with("--") { after_letters(end + 2) } else { end })
    }

    fn blank(&mut self, start: usize) -> (Kind, usize) {
        match is_name_start(self.char(start + 2)) {
            true => (Kind::Blank, self.name(start + 2, false)),
            false => (Kind::Broken, start + 2),
        }
    }

    /// A prefixed name or a keyword.
    #[inline(always)]
    fn word(&mut self, start: usize) -> (Kind, usize) {
        let colon = match self.byte(start) {
            b':' => start,
            b'a'..=b'z' | b'A'..=b'Z' => self.name(start, false),
            _ if is_letter(self.char(start)) => self.name(start, false),
            _ => return (Kind::Broken, start + self.char(start).len_utf8()),
        };
        if self.byte(colon) != b':' {
            return (Kind::Word, colon);
        }
        let has_local_name = match self.byte(colon + 1) {
            b'-' | b'.' => false,
            0x80.. => is_name_start(self.char(colon + 1)),
            _ => true,
        };
        (Kind::Prefixed, if has_local_name { self.name(colon + 1, true) } else { colon + 1 })
    }

    /// Where a name ends. It may have dots, though not at its end, and a local one colons and escapes too.
    #[inline(always)]
    fn name(&mut self, start: usize, is_local: bool) -> usize {
        let mut end = start;
        loop {
            end = self.run(end, &NAME);
            let may_go_on =
                matches!((self.byte(end), is_local), (b'.' | b'%' | b'\\' | 0x80.., _) | (b':', true));
            if !may_go_on {
                return end;
            }
            match self.rare_name_part(end, is_local) {
                Some(next) => end = next,
                None => return end,
            }
        }
    }

    /// The end of the dots at `at`, if any, and of the part of a name that follows them.
    fn rare_name_part(&mut self, mut at: usize, is_local: bool) -> Option<usize> {
        while self.byte(at) == b'.' {
            at += 1;
        }
        match self.text.as_bytes()[at..] {
            [b':', ..] if is_local => Some(at + 1),
            [b'%', high, low, ..] if is_local && high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                Some(at + 3)
            }
            [b'\\', escaped, ..] if is_local && LOCAL_ESCAPES.contains(&escaped) => {
                self.token.has_escape = true;
                Some(at + 2)
            }
            _ => Some(self.char(at)).filter(|&c| is_name_part(c)).map(|c| at + c.len_utf8()),
        }
    }

    fn number(&self, start: usize) -> (Kind, usize) {
        let first = self.after_sign(start);
        let whole = self.after_digits(first);
        let fraction = if self.byte(whole) == b'.' { self.after_digits(whole + 1) } else { whole };
        let has_fraction = fraction > whole + 1;
        if whole == first && !has_fraction {
            return (Kind::Broken, first);
        }
        if matches!(self.byte(fraction), b'e' | b'E') {
            let digits = self.after_sign(fraction + 1);
            let end = self.after_digits(digits);
            if end > digits {
                return (Kind::Double, end);
            }
        }
        if has_fraction { (Kind::Decimal, fraction) } else { (Kind::Integer, whole) }
    }

    #[inline(always)]
    fn after_sign(&self, at: usize) -> usize {
        at + usize::from(matches!(self.byte(at), b'+' | b'-'))
    }

    #[inline(always)]
    fn after_digits(&self, mut at: usize) -> usize {
        while self.byte(at).is_ascii_digit() {
            at += 1;
        }
        at
    }
}
