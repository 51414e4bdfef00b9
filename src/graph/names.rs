//! A text's base and prefixes: reading names with them, and writing terms back in Turtle's syntax.

use std::collections::BTreeMap;

use super::TermRef;
use super::iri::Base;
use super::quoting::{bracketed, quoted};
use super::soundness::check_characters;
use super::vocabulary::{RDF, RDF_TYPE, XSD, XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER, XSD_STRING};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    pub base: Base,
    /// Namespaces by prefix, without the colon.
    pub prefixes: BTreeMap<String, String>,
}

impl Names {
    /// The base to resolve against, which is empty if none was set.
    pub fn base(&self) -> &str {
        self.base.as_str()
    }

    /// Sets the base, resolving it against the present one. The error says why it is no IRI.
    pub fn set_base(&mut self, reference: &str) -> Result<(), String> {
        check_characters(reference)?;
        self.base = self.base.join(reference);
        Ok(())
    }

    /// Resolves an IRI reference against the base. The error says why it is none.
    pub fn resolve(&self, reference: &str) -> Result<String, String> {
        check_characters(reference)?;
        Ok(self.base.resolve(reference))
    }

    /// These names, and those of `other` wherever they say nothing.
    pub fn or(&self, other: &Self) -> Self {
        let mut prefixes = self.prefixes.clone();
        for (prefix, namespace) in
            other.prefixes.iter().filter(|(prefix, _)| !self.prefixes.contains_key(*prefix))
        {
            prefixes.insert(prefix.clone(), namespace.clone());
        }
        Self { base: if self.base().is_empty() { &other.base } else { &self.base }.clone(), prefixes }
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

    /// `iri` relative to the base, if it is a fragment of that or lies in its folder, and else as it is.
    pub fn relative<'a>(&self, iri: &'a str) -> &'a str {
        let fragment = iri.strip_prefix(self.base()).filter(|rest| rest.starts_with('#'));
        let folder = self.base().trim_end_matches(|c| c != '/');
        let is_plain = |rest: &&str| rest.starts_with(char::is_alphanumeric) && !rest.contains(':');
        let rest = fragment.or(iri.strip_prefix(folder).filter(is_plain));
        rest.filter(|rest| self.base.resolve(rest) == iri).unwrap_or(iri)
    }

    /// An IRI for a person to read: prefixed, or with `rdf:` or `xsd:` even if undeclared, or relative.
    pub fn short(&self, iri: &str) -> String {
        let standard = || {
            let (prefix, local) = [("rdf", RDF), ("xsd", XSD)]
                .into_iter()
                .find_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)))?;
            (!self.prefixes.contains_key(prefix) && local.chars().all(char::is_alphanumeric))
                .then(|| format!("{prefix}:{local}"))
        };
        self.prefixed(iri).or_else(standard).unwrap_or_else(|| bracketed(self.relative(iri)))
    }

    /// A term for a person to read, with each IRI [short](Self::short).
    pub fn short_term(&self, term: TermRef<'_>) -> String {
        spell(term, &|iri| self.short(iri))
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
        spell(term, &|iri| self.iri(iri))
    }
}

fn spell(term: TermRef<'_>, name: &dyn Fn(&str) -> String) -> String {
    match term {
        TermRef::Iri(iri) => name(iri),
        TermRef::Blank(label) => format!("_:{label}"),
        TermRef::Tagged { value, language, direction: None } => format!("{}@{language}", quoted(value)),
        TermRef::Tagged { value, language, direction: Some(direction) } => {
            format!("{}@{language}--{direction}", quoted(value))
        }
        TermRef::Triple(triple) => {
            let [subject, object] = [&triple.subject, &triple.object].map(|term| spell(term.as_ref(), name));
            format!("<<( {subject} {} {object} )>>", name(&triple.predicate))
        }
        TermRef::Typed { value, datatype: XSD_STRING } => quoted(value),
        TermRef::Typed { value, datatype } if has_bare_form(value, datatype) => value.to_owned(),
        TermRef::Typed { value, datatype } => format!("{}^^{}", quoted(value), name(datatype)),
    }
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
