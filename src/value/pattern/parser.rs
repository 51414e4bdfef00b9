//! Reads a pattern and its flags.
//!
//! Beyond XPath's grammar it takes ShEx's `\u` and `\U`, look-ahead, and what can only mean itself: any
//! escaped punctuation mark, and a `)`, `]` or `}` that closes nothing.

use regex_automata::util::look::Look;
use regex_syntax::hir::ClassUnicode;

use super::classes::{self, negated_if, of_ranges};
use super::regex::{MAX_SIZE, Regex, too_large};
use crate::text::{Diagnostic, Error, ErrorKind, MAX_NESTING, words};

/// How many ranges of characters a pattern's classes may hold in all.
const MAX_RANGES: usize = 2_000_000;

pub(super) fn parse(pattern: &str, flags: &str) -> Result<Regex, Error> {
    if let Some(flag) = flags.chars().find(|flag| !"smixq".contains(*flag)) {
        let message = format!("{flag:?} is not a flag of patterns; the flags are s, m, i, x and q");
        return Err(Diagnostic::new("bad-pattern", message).into_error(ErrorKind::Schema));
    }
    if pattern.len() as u64 > MAX_SIZE {
        return Err(too_large());
    }
    let mut parser = Parser {
        pattern,
        rest: pattern,
        dot_matches_all: flags.contains('s'),
        is_multiline: flags.contains('m'),
        ignores_case: flags.contains('i'),
        ignores_space: flags.contains('x'),
        depth: 0,
        ranges: 0,
    };
    if flags.contains('q') {
        let literals = pattern.chars().map(|c| parser.written(&[(c, c)]).map(Regex::Class));
        return literals.collect::<Result<_, _>>().map(Regex::Sequence);
    }
    parser.choice()
}

enum Escape {
    Character(char),
    Class(ClassUnicode),
}

struct Parser<'a> {
    pattern: &'a str,
    rest: &'a str,
    dot_matches_all: bool,
    is_multiline: bool,
    ignores_case: bool,
    /// Off while inside `[ ]`.
    ignores_space: bool,
    depth: usize,
    ranges: usize,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        if self.ignores_space {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
        }
        self.rest.chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.rest = &self.rest[c.len_utf8()..])
    }

    fn eat(&mut self, c: char) -> bool {
        self.peek() == Some(c) && self.next().is_some()
    }

    /// A fault at the character that was read last.
    fn error(&self, problem: &str) -> Error {
        let at = self.pattern[..self.pattern.len() - self.rest.len()].chars().count();
        let pattern = words::clip(self.pattern, 60).replace(char::is_control, "\u{FFFD}");
        let message = format!("in the pattern /{pattern}/, at character {at}: {problem}");
        Diagnostic::new("bad-pattern", message).into_error(ErrorKind::Schema)
    }

    fn descend(&mut self) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Error::limit(
                "pattern-nesting",
                format!("the pattern nests more than {MAX_NESTING} deep"),
            ));
        }
        Ok(())
    }

    fn charge(&mut self, ranges: usize) -> Result<(), Error> {
        self.ranges += ranges;
        if self.ranges > MAX_RANGES { Err(too_large()) } else { Ok(()) }
    }

    fn choice(&mut self) -> Result<Regex, Error> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while let Some(c) = self.peek().filter(|&c| c != '|' && (c != ')' || self.depth == 0)) {
                self.next();
                let atom = if c == '(' { self.group()? } else { self.atom(c)? };
                pieces.push(self.quantified(atom)?);
            }
            branches.push(Regex::Sequence(pieces));
            if !self.eat('|') {
                return Ok(Regex::Choice(branches));
            }
        }
    }

    fn group(&mut self) -> Result<Regex, Error> {
        let mark = if self.eat('?') { ":=!".chars().find(|&mark| self.eat(mark)) } else { Some(':') };
        let Some(mark) = mark else {
            return Err(self.error(if self.rest.starts_with("<=") || self.rest.starts_with("<!") {
                "look-behind is not part of XPath's patterns; combine patterns with AND and NOT instead"
            } else {
                "only (?: (?= and (?! may start a group with ?; flags go after the pattern, as in /abc/i"
            }));
        };
        self.descend()?;
        let regex = self.choice()?;
        self.depth -= 1;
        match mark {
            _ if !self.eat(')') => Err(self.error("a ( is never closed")),
            ':' => Ok(regex),
            _ => Ok(Regex::Ahead { regex: Box::new(regex), is_negated: mark == '!' }),
        }
    }

    fn atom(&mut self, first: char) -> Result<Regex, Error> {
        Ok(Regex::Class(match first {
            '^' => return Ok(Regex::Anchor(if self.is_multiline { Look::StartLF } else { Look::Start })),
            '$' => return Ok(Regex::Anchor(if self.is_multiline { Look::EndLF } else { Look::End })),
            '?' | '*' | '+' | '{' => {
                return Err(
                    self.error(&format!("{first} has nothing to repeat; for the character, write \\{first}"))
                );
            }
            '.' if self.dot_matches_all => of_ranges(&[('\0', char::MAX)]),
            '.' => negated_if(true, of_ranges(&[('\n', '\n'), ('\r', '\r')])),
            '[' => {
                let ignored_space = std::mem::take(&mut self.ignores_space);
                let class = self.class()?;
                self.ignores_space = ignored_space;
                class
            }
            _ => match self.character_or_escape(first)? {
                Escape::Character(c) => self.written(&[(c, c)])?,
                Escape::Class(class) => class,
            },
        }))
    }

    fn quantified(&mut self, regex: Regex) -> Result<Regex, Error> {
        let Some('?' | '*' | '+' | '{') = self.peek() else { return Ok(regex) };
        let (min, max) = match self.next() {
            Some('?') => (0, Some(1)),
            Some('*') => (0, None),
            Some('+') => (1, None),
            _ => self.counts()?,
        };
        // Reluctance changes which text matches, but not whether any does.
        self.eat('?');
        Ok(Regex::Repeat { regex: Box::new(regex), min, max })
    }

    fn counts(&mut self) -> Result<(u32, Option<u32>), Error> {
        let min = self.count();
        let max = if self.eat(',') { self.count() } else { min };
        match min.filter(|_| self.eat('}')) {
            None => {
                Err(self.error("expected a count such as {3}, {3,} or {3,5}; for the character, write \\{"))
            }
            Some(min) if max.is_some_and(|max| max < min) => {
                Err(self.error("the minimum count is above the maximum"))
            }
            Some(min) => Ok((min, max)),
        }
    }

    fn count(&mut self) -> Option<u32> {
        let mut count = None;
        while let Some(digit) = self.peek().and_then(|c| c.to_digit(10)) {
            self.next();
            count = Some(count.unwrap_or(0u32).saturating_mul(10).saturating_add(digit));
        }
        count
    }

    /// What follows a `[`.
    fn class(&mut self) -> Result<ClassUnicode, Error> {
        self.descend()?;
        let is_negated = self.eat('^');
        let (mut written, mut named) = (Vec::new(), Vec::new());
        let subtracted = loop {
            let is_empty = written.is_empty() && named.is_empty();
            match self.next() {
                None => return Err(self.error("a [ is never closed")),
                Some(']') if is_empty => {
                    return Err(self.error("the class is empty; for the character, write \\]"));
                }
                Some(']') => break ClassUnicode::empty(),
                Some('[') => return Err(self.error("inside a class, write [ as \\[")),
                Some('-') if !is_empty && self.eat('[') => {
                    let subtracted = self.class()?;
                    if !self.eat(']') {
                        return Err(self.error("a subtraction must end its class, as in [a-z-[aeiou]]"));
                    }
                    break subtracted;
                }
                Some(c) => match self.character_or_escape(c)? {
                    Escape::Character(first) => written.push((first, self.range_end(first)?)),
                    Escape::Class(class) => {
                        named.extend(class.iter().map(|range| (range.start(), range.end())))
                    }
                },
            }
        };
        self.depth -= 1;
        let mut class = self.written(&written)?;
        class.union(&of_ranges(&named));
        class = negated_if(is_negated, class);
        class.difference(&subtracted);
        Ok(class)
    }

    /// The last character of the range that `first` starts; itself, if it starts none.
    fn range_end(&mut self, first: char) -> Result<char, Error> {
        let after_hyphen = self.rest.strip_prefix('-').and_then(|rest| rest.chars().next());
        let Some(c) = after_hyphen.filter(|c| !matches!(c, '[' | ']')) else { return Ok(first) };
        self.rest = &self.rest[1 + c.len_utf8()..];
        match self.character_or_escape(c)? {
            Escape::Character(last) if first <= last => Ok(last),
            Escape::Character(_) => Err(self.error("the range runs backwards; for a hyphen, write \\-")),
            Escape::Class(_) => Err(self.error("a range cannot end in a class; for a hyphen, write \\-")),
        }
    }

    /// Characters that are written out. The flag i widens these, and not the named classes.
    fn written(&mut self, ranges: &[(char, char)]) -> Result<ClassUnicode, Error> {
        let mut class = of_ranges(ranges);
        if self.ignores_case {
            // Folding visits every character, which costs far less than keeping a range.
            self.charge(class.iter().map(|range| range.len() / 16).sum())?;
            class = crate::text::unicode::in_any_case(&class);
        }
        Ok(class)
    }

    fn character_or_escape(&mut self, first: char) -> Result<Escape, Error> {
        if first != '\\' {
            return Ok(Escape::Character(first));
        }
        let class = match self.next().ok_or_else(|| self.error("nothing follows the backslash"))? {
            'n' => return Ok(Escape::Character('\n')),
            'r' => return Ok(Escape::Character('\r')),
            't' => return Ok(Escape::Character('\t')),
            'u' => return self.code_point(4),
            'U' => return self.code_point(8),
            c if c.is_ascii_punctuation() => return Ok(Escape::Character(c)),
            '1'..='9' => {
                return Err(
                    self.error("a back-reference is not supported, as it cannot be matched in linear time")
                );
            }
            c @ ('p' | 'P') => negated_if(c == 'P', self.property()?),
            c => classes::escape(c).ok_or_else(|| {
                self.error(&format!("\\{} is not an escape in XPath's patterns", c.escape_debug()))
            })?,
        };
        self.charge(class.ranges().len())?;
        Ok(Escape::Class(class))
    }

    fn code_point(&mut self, digits: usize) -> Result<Escape, Error> {
        let code = (0..digits).try_fold(0, |code, _| Some(code << 4 | self.next()?.to_digit(16)?));
        let problem =
            || format!("expected {digits} hexadecimal digits that name a character, and not a surrogate");
        code.and_then(char::from_u32).map(Escape::Character).ok_or_else(|| self.error(&problem()))
    }

    fn property(&mut self) -> Result<ClassUnicode, Error> {
        let mut name = String::new();
        if self.eat('{') {
            while let Some(c) = self.next() {
                if c == '}'
                    && let Some(class) = classes::property(&name)
                {
                    return Ok(class);
                } else if c == '}' {
                    break;
                }
                name.push(c);
            }
        }
        Err(self.error("expected a Unicode category such as \\p{Lu}, or a block such as \\p{IsGreek}"))
    }
}
