//! A cursor over XML's markup. It finds where things end, and leaves most checks to the parser.

use crate::text::Span;

/// The production S.
pub(crate) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// The production NameStartChar.
fn starts_name(c: char) -> bool {
    matches!(c,
        ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}'
        | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

/// The production NameChar.
fn continues_name(c: char) -> bool {
    starts_name(c)
        || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// The production NCName, of Namespaces in XML.
pub(crate) fn is_local_name(text: &str) -> bool {
    !text.contains(':') && Cursor::new(text).name() == Some(text)
}

/// The name of the element whose start tag `text` begins with, or of the attribute that it begins with.
pub(crate) fn written_name(text: &str) -> &str {
    Cursor::new(text.strip_prefix('<').unwrap_or(text)).name().unwrap_or_default()
}

/// A method that finds nothing leaves the cursor where it was.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.text.as_bytes()[self.at..].starts_with(expected.as_bytes());
        if is_there {
            self.at += expected.len();
        }
        is_there
    }

    pub fn skip_spaces(&mut self) {
        self.skip_ascii(is_space);
    }

    /// It is several times as fast as [`Self::take_while`], and nearly all markup is ASCII.
    fn skip_ascii(&mut self, test: impl Fn(char) -> bool) {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() && bytes[self.at].is_ascii() && test(char::from(bytes[self.at])) {
            self.at += 1;
        }
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Moves past the next `end`, or to the end of the text if there is none.
    pub fn skip_past(&mut self, end: &str) {
        self.at = self.rest().find(end).map_or(self.text.len(), |length| self.at + length + end.len());
    }

    /// Moves past a comment or a processing instruction.
    pub fn skip_aside(&mut self) -> bool {
        let end = if self.eat("<!--") {
            "-->"
        } else if self.eat("<?") {
            "?>"
        } else {
            return false;
        };
        self.skip_past(end);
        true
    }

    pub fn name(&mut self) -> Option<&'a str> {
        if !self.rest().starts_with(starts_name) {
            return None;
        }
        let start = self.at;
        self.skip_ascii(|c| matches!(c, 'a'..='z' | 'A'..='Z' | ':'));
        self.take_while(continues_name);
        Some(&self.text[start..self.at])
    }

    /// What stands between two quotes of either kind.
    pub fn quoted(&mut self) -> Option<&'a str> {
        let quote = self.rest().chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (inside, _) = self.rest()[1..].split_once(quote)?;
        self.at += inside.len() + 2;
        Some(inside)
    }

    /// The name in a reference such as `&name;`, which starts with `sign`.
    pub fn reference(&mut self, sign: &str) -> Option<&'a str> {
        let mut ahead = *self;
        if !ahead.eat(sign) {
            return None;
        }
        let name = ahead.name()?;
        if !ahead.eat(";") {
            return None;
        }
        *self = ahead;
        Some(name)
    }

    /// The character of `&#233;` or `&#xE9;`.
    pub fn character_reference(&mut self) -> Option<char> {
        let mut ahead = *self;
        if !ahead.eat("&#") {
            return None;
        }
        let radix = if ahead.eat("x") { 16 } else { 10 };
        let code = u32::from_str_radix(ahead.take_while(|c| c.is_digit(radix)), radix).ok()?;
        let character = char::from_u32(code)?;
        if !ahead.eat(";") {
            return None;
        }
        *self = ahead;
        Some(character)
    }

    /// The next attribute of a start tag.
    pub fn attribute(&mut self) -> Option<Attribute<'a>> {
        let mut ahead = *self;
        ahead.skip_spaces();
        let name = ahead.name()?;
        ahead.skip_spaces();
        if !ahead.eat("=") {
            return None;
        }
        ahead.skip_spaces();
        let start = ahead.at;
        let value = ahead.quoted()?;
        *self = ahead;
        Some(Attribute { name, value, quoted: self.span_from(start) })
    }
}

pub(super) struct Attribute<'a> {
    pub name: &'a str,
    pub value: &'a str,
    /// The value with its quotes.
    pub quoted: Span,
}
