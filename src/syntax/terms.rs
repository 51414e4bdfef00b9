//! RDF terms as every notation spells them: in Turtle's tokens, and in ShExJ's JSON.

use std::borrow::Cow;

use super::ast::Name;
use super::cursor::Cursor;
use super::lexer::{Kind, quotes};
use crate::graph::grammar::is_language_tag;
use crate::graph::soundness::{check_iri, check_language};
use crate::graph::vocabulary::{
    RDF_LANG_STRING, RDF_TYPE, XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING,
};
use crate::graph::{Names, Term, well_known};
use crate::text::words::shown;
use crate::text::{Diagnostic, Error, Json, Span};

/// The places where a backslash escapes. Each takes `\uXXXX` and `\UXXXXXXXX`, and some more of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    Iri,
    String,
    Pattern,
    Code,
}

/// What may follow a backslash in a pattern, and is left for the pattern's own reader: ShExC's
/// escapes, and XPath's for classes of characters.
pub(super) const PATTERN_ESCAPES: &str = "nrt\\|.?*+(){}$-[]^dDsSwWiIcCpP";

impl<'a> Cursor<'a> {
    /// Reads a `PREFIX` or `BASE` line, if one is next.
    pub fn directive(&mut self) -> Result<bool, Error> {
        if self.eat_keyword("BASE") {
            let (reference, span) = (self.iri_reference("the base IRI, in angle brackets")?, self.previous);
            self.names.set_base(&reference).map_err(|reason| self.invalid_iri(span, &reason))?;
        } else if self.eat_keyword("PREFIX") {
            let prefix = match self.text().split_once(':') {
                Some((prefix, "")) if self.token.kind == Kind::Prefixed => prefix,
                _ => {
                    let help =
                        "complete the declaration, as in PREFIX ex: <http://example.org/>, or remove it";
                    return Err(self.expected_with("a name and a colon after PREFIX", help));
                }
            };
            self.bump();
            let namespace = self.bracketed_iri("the prefix's namespace, in angle brackets")?;
            self.names.prefixes.insert(prefix.to_owned(), namespace);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    pub fn at_iri(&self) -> bool {
        matches!(self.token.kind, Kind::Iri | Kind::Prefixed)
    }

    /// `what` names the IRI's role, for the error if there is none.
    pub fn iri(&mut self, what: &str) -> Result<String, Error> {
        let iri =
            if self.token.kind == Kind::Prefixed { self.prefixed_iri()? } else { self.bracketed_iri(what)? };
        self.allowance = self.allowance.checked_sub(iri.len()).ok_or_else(|| {
            Error::limit("too-large", "the IRIs, written out in full, take too much memory")
                .or_at(&self.source.range(self.previous))
        })?;
        self.oddities.note(&iri, check_iri, || self.source.range(self.previous));
        Ok(iri)
    }

    fn prefixed_iri(&mut self) -> Result<String, Error> {
        let name = self.text();
        let colon = name.bytes().position(|byte| byte == b':').unwrap_or_default();
        let (prefix, local) = (&name[..colon], &name[colon + 1..]);
        let Some(namespace) = self.names.prefixes.get(prefix) else {
            return self.undeclared_prefix(prefix);
        };
        let mut iri = String::with_capacity(namespace.len() + local.len());
        iri.push_str(namespace);
        if has_backslash(local) {
            iri.extend(local.split('\\'))
        } else {
            iri.push_str(local)
        }
        self.bump();
        Ok(iri)
    }

    /// Notes that the next token's prefix is not declared, and takes the token as it stands.
    #[cold]
    fn undeclared_prefix(&mut self, prefix: &str) -> Result<String, Error> {
        let (name, span) = (self.text(), self.token.span);
        if name.ends_with(':') && self.input[span.end as usize..].starts_with("//") {
            let found = well_known::undeclared_prefix(prefix, self.source.range(span), &self.names);
            return Err(self.fail(found.with_help("a full IRI goes in angle brackets: <http://…>")));
        }
        self.unresolved.push(span);
        self.bump();
        Ok(name.to_owned())
    }

    /// An error at the first use of each undeclared prefix that has been met.
    pub fn undeclared_prefixes(&self) -> Vec<Diagnostic> {
        const MOST: usize = 20;
        let (mut errors, mut seen) = (Vec::new(), Vec::new());
        for &name in &self.unresolved {
            let prefix = self.slice(name).split(':').next().unwrap_or_default();
            if seen.len() < MOST && !seen.contains(&prefix) {
                seen.push(prefix);
                errors.push(well_known::undeclared_prefix(prefix, self.source.range(name), &self.names));
            }
        }
        errors
    }

    fn bracketed_iri(&mut self, what: &str) -> Result<String, Error> {
        let reference = self.iri_reference(what)?;
        self.names.resolve(&reference).map_err(|reason| self.invalid_iri(self.previous, &reason))
    }

    fn iri_reference(&mut self, what: &str) -> Result<Cow<'a, str>, Error> {
        if self.token.kind != Kind::Iri {
            return Err(self.expected(what));
        }
        let span = self.bump();
        self.unescape(Span { start: span.start + 1, end: span.end - 1 }, Escapes::Iri)
    }

    fn invalid_iri(&self, span: Span, reason: &str) -> Error {
        self.fail(self.problem(span, format!("{} is not a valid IRI: {reason}", shown(self.slice(span)))))
    }

    pub fn at_predicate(&self) -> bool {
        self.at_iri() || self.at_word() && self.text() == "a"
    }

    pub fn predicate(&mut self, what: &str) -> Result<String, Error> {
        if !self.at_word() || self.text() != "a" {
            return self.iri(what);
        }
        self.bump();
        Ok(RDF_TYPE.to_owned())
    }

    pub fn at_label(&self) -> bool {
        self.at_iri() || self.token.kind == Kind::Blank
    }

    /// An IRI or a blank node.
    pub fn label(&mut self, what: &str) -> Result<Name, Error> {
        if self.token.kind != Kind::Blank {
            return Ok(Name { text: self.iri(what)?, span: self.previous });
        }
        Ok(Name { text: self.text().to_owned(), span: self.bump() })
    }

    pub fn at_literal(&self) -> bool {
        matches!(self.token.kind, Kind::String | Kind::Integer | Kind::Decimal | Kind::Double)
            || matches!(self.text(), "true" | "false")
    }

    /// An IRI or a literal.
    pub fn iri_or_literal(&mut self, what: &str) -> Result<Term, Error> {
        let datatype = match self.token.kind {
            Kind::String => return self.quoted_literal(),
            Kind::Word if self.at_literal() => XSD_BOOLEAN,
            kind => match number_datatype(kind) {
                Some(datatype) => datatype,
                None => return self.iri(what).map(Term::Iri),
            },
        };
        let span = self.bump();
        Ok(Term::typed(self.slice(span), datatype))
    }

    fn quoted_literal(&mut self) -> Result<Term, Error> {
        let value = self.string("a string")?;
        if self.token.kind == Kind::Carets {
            self.bump();
            return Ok(Term::typed(value, self.iri("a datatype after `^^`")?));
        }
        let language = if self.token.span.start == self.previous.end { self.language_tag() } else { None };
        Ok(match language {
            Some(language) => Term::Tagged { value, language },
            None => Term::typed(value, XSD_STRING),
        })
    }

    pub fn string(&mut self, what: &str) -> Result<String, Error> {
        if self.token.kind != Kind::String {
            return Err(self.expected(what));
        }
        let quotes = quotes(self.text().as_bytes()) as u32;
        let Span { start, end } = self.bump();
        Ok(self.unescape(Span { start: start + quotes, end: end - quotes }, Escapes::String)?.into_owned())
    }

    /// Reads `@tag`, if that is next, and gives the tag in lower case.
    pub fn language_tag(&mut self) -> Option<String> {
        let word = self.at('@').then(|| self.after(self.token))?;
        let tag = self.slice(word.span);
        (word.span.start == self.token.span.end && is_language_tag(tag)).then(|| {
            self.skip_to(word.span.end as usize);
            let tag = tag.to_ascii_lowercase();
            self.oddities.note(&tag, check_language, || self.source.range(self.previous));
            tag
        })
    }

    /// The text of `span`, with its escapes decoded.
    pub fn unescape(&self, span: Span, escapes: Escapes) -> Result<Cow<'a, str>, Error> {
        let mut rest = self.slice(span);
        if !has_backslash(rest) {
            return Ok(rest.into());
        }
        let mut out = String::with_capacity(rest.len());
        while let Some((before, after)) = rest.split_once('\\') {
            out.push_str(before);
            let Some((c, length)) = decode(after, escapes) else {
                return Err(self.invalid_escape(span.end as usize - after.len() - 1, after, escapes));
            };
            out.push(c);
            rest = &after[length..];
            if length == 0 {
                // The backslash stays, and what it escapes must not be taken for another.
                out.push_str(&rest[..1]);
                rest = &rest[1..];
            }
        }
        Ok((out + rest).into())
    }

    fn invalid_escape(&self, at: usize, after: &str, escapes: Escapes) -> Error {
        let next = after.chars().next();
        let span = Span::new(at, at + 1 + next.map_or(0, char::len_utf8));
        let help = match (next, escapes) {
            (Some('u' | 'U'), _) => {
                "`\\u` takes four hexadecimal digits and `\\U` eight, which name a character"
            }
            (Some('1'..='9'), Escapes::Pattern) => {
                let message =
                    format!("{} is a back-reference, which is not supported", shown(self.slice(span)));
                return self
                    .fail(self.problem(span, message).with_help("it cannot be matched in linear time"));
            }
            (Some('b' | 'B'), Escapes::Pattern) => "XPath's patterns have no word boundary: try `(^|\\W)`",
            (_, Escapes::Iri) => "an IRI takes only the escapes `\\uXXXX` and `\\UXXXXXXXX`",
            _ => "leave the backslash out, or write `\\\\` for a real one",
        };
        let message = format!("{} is not a valid escape here", shown(self.slice(span)));
        self.fail(self.problem(span, message).with_help(help))
    }
}

/// What the token `name`, an IRI, a prefixed name or a blank node, stands for. `None` if the parser would refuse it.
pub(crate) fn resolve_name(name: &str, names: &Names) -> Option<String> {
    let Some(mut rest) = name.strip_prefix('<') else {
        let (prefix, local) = name.split_once(':')?;
        let namespace = if prefix == "_" { "_:" } else { names.prefixes.get(prefix)? };
        return Some(namespace.to_owned() + &local.replace('\\', ""));
    };
    let mut reference = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (c, length) = decode(after, Escapes::Iri)?;
        reference.push_str(before);
        reference.push(c);
        rest = &after[length..];
    }
    names.resolve(&(reference + rest.strip_suffix('>')?)).ok()
}

fn has_backslash(text: &str) -> bool {
    memchr::memchr(b'\\', text.as_bytes()).is_some()
}

/// The character that a backslash before `after` stands for, and how much of `after` that takes.
fn decode(after: &str, escapes: Escapes) -> Option<(char, usize)> {
    let c = match (after.chars().next()?, escapes) {
        ('u' | 'U', _) => return code_point(after),
        ('t', Escapes::String) => '\t',
        ('b', Escapes::String) => '\u{8}',
        ('n', Escapes::String) => '\n',
        ('r', Escapes::String) => '\r',
        ('f', Escapes::String) => '\u{C}',
        (c @ ('"' | '\'' | '\\'), Escapes::String) | (c @ ('%' | '\\'), Escapes::Code) => c,
        ('/', Escapes::Pattern) => '/',
        (c, Escapes::Pattern) if PATTERN_ESCAPES.contains(c) => return Some(('\\', 0)),
        _ => return None,
    };
    Some((c, 1))
}

/// Reads `uXXXX` or `UXXXXXXXX`. Two surrogates in a row, as JavaScript writes them, are one character.
fn code_point(text: &str) -> Option<(char, usize)> {
    let hex = |digits: &str| digits.chars().try_fold(0, |number, c| Some(number * 16 + c.to_digit(16)?));
    let length = if text.starts_with('u') { 5 } else { 9 };
    let first = hex(text.get(1..length)?)?;
    if let Some(c) = char::from_u32(first) {
        return Some((c, length));
    }
    let second = hex(text[length..].strip_prefix("\\u")?.get(..4)?)?;
    let pair = char::decode_utf16([u16::try_from(first).ok()?, second as u16]).next()?.ok()?;
    Some((pair, length + 6))
}

fn number_datatype(kind: Kind) -> Option<&'static str> {
    match kind {
        Kind::Integer => Some(XSD_INTEGER),
        Kind::Decimal => Some(XSD_DECIMAL),
        Kind::Double => Some(XSD_DOUBLE),
        _ => None,
    }
}

/// Reads ShExJ's spelling of a term: an IRI, `_:label`, or `{value, type?, language?}`. Nothing is resolved.
pub(crate) fn term_from_json(json: &Json) -> Option<Term> {
    if let Some(text) = json.as_str() {
        return Some(Term::node(text));
    }
    let (mut value, mut datatype, mut language) = (None, None, None);
    for member in json.as_object()? {
        let slot = match member.key.as_str() {
            "value" => &mut value,
            "type" => &mut datatype,
            "language" => &mut language,
            _ => return None,
        };
        *slot = Some(member.value.as_str()?);
    }
    match (language.filter(|tag| !tag.is_empty()), datatype) {
        (None, _) => Some(Term::typed(value?, datatype.unwrap_or(XSD_STRING))),
        (Some(tag), None | Some(RDF_LANG_STRING)) if is_language_tag(tag) => Some(Term::tagged(value?, tag)),
        _ => None,
    }
}
