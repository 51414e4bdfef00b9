//! From tokens to interned terms: names are expanded, references resolved and escapes decoded.

use super::scanner::{Scanner, Stop};
use crate::graph::iri::has_scheme;
use crate::graph::lexer::{Kind, Token};
use crate::graph::soundness::{Flaw, check_iri};
use crate::graph::vocabulary::{RDF_TYPE, XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING};
use crate::graph::{Direction, TermId, TermRef, well_known};
use crate::text::Span;

impl Scanner<'_> {
    /// Consumes a predicate.
    #[inline(always)]
    pub fn verb(&mut self) -> Result<TermId, Stop> {
        match self.lexer.token.kind {
            Kind::Prefixed => self.recurring(),
            Kind::Word if self.lexer.bytes() == b"a" => self.recurring(),
            Kind::Iri => self.iri(),
            _ => Err(Stop::NotPlain),
        }
    }

    /// Consumes an IRI, a blank node's label or a literal.
    #[inline(always)]
    pub fn term(&mut self) -> Result<TermId, Stop> {
        match self.lexer.token.kind {
            Kind::Prefixed | Kind::Integer => self.recurring(),
            Kind::Iri => self.iri(),
            Kind::String | Kind::LongString => self.literal(),
            _ => self.bare_term(),
        }
    }

    /// A prefixed name, an integer, or the keyword `a`.
    fn recurring(&mut self) -> Result<TermId, Stop> {
        let token = self.lexer.bytes();
        if let Some(id) = self.recent.find(token) {
            self.lexer.advance();
            return Ok(id);
        }
        let id = match self.lexer.token.kind {
            Kind::Prefixed => self.iri()?,
            Kind::Integer => {
                self.single(TermRef::Typed { value: self.lexer.text(), datatype: XSD_INTEGER })?
            }
            _ => self.single(TermRef::Iri(RDF_TYPE))?,
        };
        self.recent.note(token, id);
        Ok(id)
    }

    fn iri(&mut self) -> Result<TermId, Stop> {
        let token = self.lexer.token;
        let iri = self.spell_iri(token)?.unwrap_or(&self.buffers.iri);
        let id = self.collector.term(TermRef::Iri(iri), &|| Some(self.window.range(token.span)))?;
        self.lexer.advance();
        Ok(id)
    }

    fn bare_term(&mut self) -> Result<TermId, Stop> {
        let text = self.lexer.text();
        let typed = |datatype| TermRef::Typed { value: text, datatype };
        match self.lexer.token.kind {
            Kind::Blank => self.single(TermRef::Blank(&text["_:".len()..])),
            Kind::Decimal => self.single(typed(XSD_DECIMAL)),
            Kind::Double => self.single(typed(XSD_DOUBLE)),
            Kind::Word if matches!(text, "true" | "false") => self.single(typed(XSD_BOOLEAN)),
            _ => Err(Stop::NotPlain),
        }
    }

    /// An IRI that the syntax implies, such as `rdf:first`. No token is spelt like one.
    pub fn implied(&mut self, iri: &'static str) -> Result<TermId, Stop> {
        if let Some(id) = self.recent.find(iri.as_bytes()) {
            return Ok(id);
        }
        let id = self.collector.term(TermRef::Iri(iri), &|| None)?;
        self.recent.note(iri.as_bytes(), id);
        Ok(id)
    }

    /// Consumes the IRI of a directive, and gives it resolved.
    pub fn declared_iri(&mut self) -> Result<String, Stop> {
        let token = self.lexer.token;
        if token.kind != Kind::Iri {
            return Err(Stop::NotPlain);
        }
        let iri = self.spell_iri(token)?.unwrap_or(&self.buffers.iri).to_owned();
        self.refuse_malformed(&iri, token.span)?;
        self.lexer.advance();
        Ok(iri)
    }

    /// Consumes the string of a VERSION, which is judged and forgotten.
    pub fn version(&mut self) -> Result<(), Stop> {
        if self.lexer.token.kind != Kind::String {
            return Err(Stop::NotPlain);
        }
        unescape(self.lexer.text(), true, &mut self.buffers.value).ok_or(Stop::NotPlain)?;
        self.lexer.advance();
        Ok(())
    }

    /// Consumes the one token that stands for `term`.
    fn single(&mut self, term: TermRef<'_>) -> Result<TermId, Stop> {
        self.lexer.advance();
        Ok(self.collector.term(term, &|| None)?)
    }

    fn literal(&mut self) -> Result<TermId, Stop> {
        let string = self.lexer.token;
        let (quotes, text) = (if string.kind == Kind::String { 1 } else { 3 }, self.lexer.text());
        let written = &text[quotes..text.len() - quotes];
        if string.has_escape {
            unescape(written, true, &mut self.buffers.value).ok_or(Stop::NotPlain)?;
        }
        self.lexer.advance();

        let has_datatype = self.lexer.token.kind == Kind::Carets;
        if has_datatype {
            self.lexer.advance();
        }
        let last = self.lexer.token;
        let datatype =
            if has_datatype { self.spell_iri(last)?.unwrap_or(&self.buffers.iri) } else { XSD_STRING };
        let value = if string.has_escape { &self.buffers.value } else { written };
        let is_tagged = !has_datatype && last.kind == Kind::Tag;
        let term = match is_tagged {
            true => tagged(value, &self.lexer.text()[1..]).ok_or(Stop::NotPlain)?,
            false => TermRef::Typed { value, datatype },
        };
        let id = self.collector.term(term, &|| Some(self.window.range(last.span)))?;
        if has_datatype || is_tagged {
            self.lexer.advance();
        }
        Ok(id)
    }

    fn refuse_malformed(&self, iri: &str, span: Span) -> Result<(), Stop> {
        match check_iri(iri) {
            Err(Flaw::Malformed(error)) => Err(Stop::Refused(error.at(self.window.range(span)).into())),
            _ => Ok(()),
        }
    }
}

impl<'a> Scanner<'a> {
    /// The IRI that `token` stands for, if the text has it in full. Otherwise it is left in its buffer.
    #[inline(always)]
    fn spell_iri(&mut self, token: Token) -> Result<Option<&'a str>, Stop> {
        let text = self.lexer.slice(token.span);
        match token.kind {
            Kind::Prefixed => self.expand(text, token)?,
            Kind::Iri => {
                let reference = &text[1..text.len() - 1];
                if !token.has_escape && has_scheme(reference) {
                    return Ok(Some(reference));
                }
                self.resolve(reference, token)?;
            }
            _ => return Err(Stop::NotPlain),
        }
        Ok(None)
    }

    fn expand(&mut self, name: &'a str, token: Token) -> Result<(), Stop> {
        let local = match self.buffers.expanded {
            Some((prefix, length)) if name.as_bytes().starts_with(prefix) => {
                self.buffers.iri.truncate(length);
                &name[prefix.len()..]
            }
            _ => self.begin_with_namespace(name, token)?,
        };
        let iri = &mut self.buffers.iri;
        if token.has_escape {
            iri.extend(local.split('\\'));
        } else {
            iri.push_str(local);
        }
        Ok(())
    }

    /// Puts the namespace of `name` in the buffer, and gives its local part.
    fn begin_with_namespace(&mut self, name: &'a str, token: Token) -> Result<&'a str, Stop> {
        let colon = name.bytes().position(|byte| byte == b':').unwrap_or_default();
        let prefix = &name[..colon];
        let Some(namespace) = self.state.names.prefixes.get(prefix) else {
            let range = self.window.range(token.span);
            return Err(Stop::Refused(
                well_known::undeclared_prefix(prefix, range, &self.state.names).into(),
            ));
        };
        self.buffers.iri.clone_from(namespace);
        self.buffers.expanded = Some((&name.as_bytes()[..=colon], namespace.len()));
        Ok(&name[colon + 1..])
    }

    fn resolve(&mut self, written: &str, token: Token) -> Result<(), Stop> {
        let mut decoded = String::new();
        if token.has_escape {
            unescape(written, false, &mut decoded).ok_or(Stop::NotPlain)?;
        }
        let reference = if token.has_escape { &decoded } else { written };
        if self.is_in_lines && !has_scheme(reference) {
            return Err(Stop::NotPlain);
        }
        if reference.contains("..") {
            // The segment that `..` takes away would otherwise never be judged.
            self.refuse_malformed(reference, token.span)?;
        }
        self.buffers.expanded = None;
        self.state.names.base.resolve_into(reference, &mut self.buffers.iri);
        Ok(())
    }
}

fn tagged<'a>(value: &'a str, tag: &'a str) -> Option<TermRef<'a>> {
    Some(match tag.rsplit_once('-').and_then(|(rest, last)| Some((rest.strip_suffix('-')?, last))) {
        Some((language, name)) => {
            TermRef::Tagged { value, language, direction: Some(Direction::named(name)?) }
        }
        None => TermRef::Tagged { value, language: tag, direction: None },
    })
}

/// Puts `written` in `out` with UCHAR decoded and, in a string, ECHAR too. `None` if an escape is neither.
fn unescape(mut written: &str, is_string: bool, out: &mut String) -> Option<()> {
    let code_point = |digits: &str| {
        char::from_u32(digits.chars().try_fold(0, |number, digit| Some(number << 4 | digit.to_digit(16)?))?)
    };
    out.clear();
    while let Some((before, after)) = written.split_once('\\') {
        let (c, length) = match after.chars().next()? {
            'u' => (code_point(after.get(1..5)?)?, 5),
            'U' => (code_point(after.get(1..9)?)?, 9),
            _ if !is_string => return None,
            't' => ('\t', 1),
            'b' => ('\u{8}', 1),
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            'f' => ('\u{C}', 1),
            c @ ('"' | '\'' | '\\') => (c, 1),
            _ => return None,
        };
        out.push_str(before);
        out.push(c);
        written = &after[length..];
    }
    out.push_str(written);
    Some(())
}
