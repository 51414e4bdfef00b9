//! A text's base and prefixes: reading names with them, and writing terms back in Turtle's syntax.

use std::collections::BTreeMap;
use std::fmt::Write;

use oxiri::Iri;

use super::TermRef;
use super::vocabulary::{RDF_TYPE, XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER, XSD_STRING};

/// Stands in for the base where none was given, and is taken off again after resolving. Relative IRIs
/// so stay relative, and come out the same in the schema, the data and the map.
pub(crate) const NO_BASE: &str = "no-base://dshex./";

/// Takes [`NO_BASE`] off a resolved IRI. Its final `./` stays where the rest would be read as something else.
pub(crate) fn unbased(iri: &str) -> &str {
    let Some(rest) = iri.strip_prefix(NO_BASE) else { return iri };
    let first_segment = rest.split(['/', '?', '#']).next().unwrap_or(rest);
    if rest.starts_with('/') || first_segment.contains(':') { &iri[NO_BASE.len() - 2..] } else { rest }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    base: Option<Iri<String>>,
    /// Namespaces by prefix, without the colon.
    pub prefixes: BTreeMap<String, String>,
}

impl Names {
    /// The base to resolve against: [`NO_BASE`] if none was set.
    pub fn base(&self) -> &str {
        self.base.as_ref().map_or(NO_BASE, Iri::as_str)
    }

    /// Sets the base, resolving it against the present one. The error says why it is no IRI.
    pub fn set_base(&mut self, reference: &str) -> Result<(), String> {
        self.base = Some(match is_plain_url(reference) {
            true => Iri::parse_unchecked(reference.to_owned()),
            false => self.absolute(reference)?,
        });
        Ok(())
    }

    /// Resolves an IRI reference against the base. The error says why it is none.
    pub fn resolve(&self, reference: &str) -> Result<String, String> {
        if is_plain_url(reference) {
            return Ok(reference.to_owned());
        }
        if is_plain_path(reference) && is_folder(self.base()) {
            return Ok([unbased(self.base()), reference].concat());
        }
        let iri = self.absolute(reference)?.into_inner();
        Ok(if iri.starts_with(NO_BASE) { unbased(&iri).to_owned() } else { iri })
    }

    fn absolute(&self, reference: &str) -> Result<Iri<String>, String> {
        match &self.base {
            Some(base) => base.resolve(reference),
            None => Iri::parse_unchecked(NO_BASE).resolve(reference),
        }
        .map_err(|error| error.to_string())
    }

    /// These names, and those of `other` wherever they say nothing.
    pub fn or(&self, other: &Self) -> Self {
        let mut prefixes = self.prefixes.clone();
        for (prefix, namespace) in
            other.prefixes.iter().filter(|(prefix, _)| !self.prefixes.contains_key(*prefix))
        {
            prefixes.insert(prefix.clone(), namespace.clone());
        }
        Self { base: self.base.clone().or_else(|| other.base.clone()), prefixes }
    }

    /// `prefix:local` if a prefix fits with no escapes, the longest namespace first.
    pub fn prefixed(&self, iri: &str) -> Option<String> {
        self.prefixes
            .iter()
            .filter_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace.as_str())?)))
            .filter(|(_, local)| is_plain_local_name(local))
            .min_by_key(|(prefix, local)| (local.len(), prefix.len()))
            .map(|(prefix, local)| format!("{prefix}:{local}"))
    }

    /// An IRI as Turtle, ShExC and SPARQL all write it: prefixed, or else in angle brackets.
    pub fn iri(&self, iri: &str) -> String {
        self.prefixed(iri).unwrap_or_else(|| bracketed(iri))
    }

    /// As [`Self::iri`], but `a` for `rdf:type`.
    pub fn predicate(&self, iri: &str) -> String {
        if iri == RDF_TYPE { "a".to_owned() } else { self.iri(iri) }
    }

    /// A shape's label: an IRI, or `_:label`.
    pub fn label(&self, label: &str) -> String {
        if label.starts_with("_:") { label.to_owned() } else { self.iri(label) }
    }

    /// A term as Turtle, ShExC and SPARQL all write it.
    pub fn term(&self, term: TermRef<'_>) -> String {
        match term {
            TermRef::Iri(iri) => self.iri(iri),
            TermRef::Blank(label) => format!("_:{label}"),
            TermRef::Tagged { value, language } => format!("{}@{language}", quoted(value)),
            TermRef::Typed { value, datatype: XSD_STRING } => quoted(value),
            TermRef::Typed { value, datatype } if has_bare_form(value, datatype) => value.to_owned(),
            TermRef::Typed { value, datatype } => format!("{}^^{}", quoted(value), self.iri(datatype)),
        }
    }
}

// Most IRIs pass the next three tests, which take a tenth of the time that parsing does.

/// Letters, digits and harmless marks, with no `.` or `..` segment, and no `/` in front.
fn is_plain_path(path: &str) -> bool {
    let mut previous = b'/';
    for &byte in path.as_bytes() {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => {}
            b'.' | b'/' if previous != b'/' => {}
            _ => return false,
        }
        previous = byte;
    }
    true
}

pub(super) fn is_plain_url(iri: &str) -> bool {
    let rest = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://"));
    rest.is_some_and(|rest| rest.splitn(2, '#').all(is_plain_path))
}

fn is_folder(base: &str) -> bool {
    base == NO_BASE
        || base.ends_with('/') && !base.ends_with("//") && is_plain_url(base) && !base.contains('#')
}

/// `[a-zA-Z]+ ("-" [a-zA-Z0-9]+)*`.
pub(crate) fn is_language_tag(text: &str) -> bool {
    text.split('-').enumerate().all(|(i, part)| {
        !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphabetic() || (i > 0 && b.is_ascii_digit()))
    })
}

fn is_plain_local_name(local: &str) -> bool {
    let is_letter =
        |c: char| c.is_ascii_alphanumeric() || c == '_' || (c >= 'À' && c.is_alphabetic() && c < '\u{300}');
    !local.starts_with(['-', '.'])
        && !local.ends_with('.')
        && local.chars().all(|c| is_letter(c) || c == '-' || c == '.')
}

fn has_bare_form(value: &str, datatype: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = value.strip_prefix(['+', '-']).unwrap_or(value);
    match datatype {
        XSD_BOOLEAN => value == "true" || value == "false",
        XSD_INTEGER => digits(unsigned),
        XSD_DECIMAL => {
            unsigned.split_once('.').is_some_and(|(whole, fraction)| digits(whole) && digits(fraction))
        }
        _ => false,
    }
}

/// `<iri>`, with whatever could end it or hide in it escaped.
pub(crate) fn bracketed(iri: &str) -> String {
    let mut out = String::from('<');
    for c in iri.chars() {
        if c.is_control() || " <>\"{}|^`\\".contains(c) {
            let _ = write!(out, "\\u{:04X}", u32::from(c));
        } else {
            out.push(c);
        }
    }
    out + ">"
}

/// `"text"` on one line, with quotes, backslashes and control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if c.is_control() => {
                let _ = write!(out, "\\u{:04X}", u32::from(c));
            }
            _ => out.push(c),
        }
    }
    out + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_no_base_a_resolved_iri_resolves_to_itself() {
        for (reference, iri) in
            [("./a", "a"), (".//a", ".//a"), ("/a:b", "./a:b"), ("a/b:c", "a/b:c"), ("#a:b", "#a:b")]
        {
            assert_eq!([reference, iri].map(|text| Names::default().resolve(text).unwrap()), [iri; 2]);
        }
    }

    #[test]
    fn the_shortcuts_resolve_as_the_parser_does() {
        let parts = ["", "a", "a.b", ".", "..", "/", "#", "?", ":", "%", "http://", "https://e/"];
        let pairs = || parts.iter().flat_map(|a| parts.map(|b| format!("{a}{b}")));
        for base in pairs().map(|rest| format!("http://{rest}")).chain([NO_BASE.to_owned()]) {
            let mut names = Names::default();
            let parsed = names.absolute(&base);
            assert_eq!(names.set_base(&base).map(|()| names.base.clone()), parsed.map(Some), "{base}");
            for reference in pairs().flat_map(|start| parts.map(|end| format!("{start}{end}"))) {
                let parsed = names.absolute(&reference).map(|iri| unbased(&iri).to_owned());
                assert_eq!(names.resolve(&reference), parsed, "{reference} against {base}");
            }
        }
    }
}
