//! The one rule for terms, in every format, in data and in schemas.
//!
//! What Turtle's grammar cannot write is *malformed*, and is refused. What it can write, but RFC 3987 or
//! BCP 47 does not allow, is *odd*: real dumps have such terms, so they are read, with a warning.

use hashbrown::HashSet;

use super::grammar::{ascii_class, is_language_tag};
use super::vocabulary::{RDF_DIR_LANG_STRING, RDF_LANG_STRING};
use crate::text::words::{code_point, plain, shown};
use crate::text::{Diagnostic, Range, Tally};

/// What is wrong with a term. Neither diagnostic has a place yet.
#[derive(Debug)]
pub(crate) enum Flaw {
    Malformed(Box<Diagnostic>),
    Odd(Box<Diagnostic>),
}

impl Flaw {
    fn malformed(diagnostic: Diagnostic, help: &str) -> Self {
        Self::Malformed(diagnostic.with_help(help).into())
    }

    fn odd(diagnostic: Diagnostic) -> Self {
        Self::Odd(diagnostic.with_help("it is read as written, but other tools may refuse it").into())
    }
}

/// Gathers the warnings about the odd terms of a schema, where a term is judged at each mention.
#[derive(Debug, Default)]
pub(crate) struct Oddities {
    seen: HashSet<String>,
    tally: Tally,
}

impl Oddities {
    /// Notes `text` if `check` finds it odd, and it has not come before.
    pub fn note(&mut self, text: &str, check: fn(&str) -> Result<(), Flaw>, place: impl FnOnce() -> Range) {
        if let Err(Flaw::Odd(warning)) = check(text)
            && self.seen.insert(text.to_owned())
        {
            self.tally.note("", warning.at(place()));
        }
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.tally.into_warnings()
    }
}

/// Judges an IRI or a relative reference, with its escapes decoded.
pub(crate) fn check_iri(iri: &str) -> Result<(), Flaw> {
    if is_plain_url(iri) {
        return Ok(());
    }
    let about = |code, message| Diagnostic::new(code, message).with_arg("iri", iri);
    check_characters(iri).map_err(|cause| {
        Flaw::malformed(
            about("syntax", format!("{} is not a valid IRI: {cause}", shown(iri))),
            "percent-encode what an IRI cannot hold (%20 for a space), or look for a missing '>'",
        )
    })?;
    oxiri::IriRef::parse(iri).map(drop).map_err(|cause| {
        let cause = plain(&cause.to_string());
        Flaw::odd(about("odd-iri", format!("the IRI {} does not follow RFC 3987: {cause}", shown(iri))))
    })
}

/// The half of [`check_iri`] that refuses: Turtle's IRIREF. The error is the cause.
pub(super) fn check_characters(iri: &str) -> Result<(), String> {
    let is_forbidden =
        |byte: &u8| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{'..=b'}' | b'^' | b'`' | b'\\');
    match iri.bytes().find(is_forbidden).map(char::from) {
        None => Ok(()),
        Some(' ') => Err("it has a space".to_owned()),
        Some(c @ '!'..) => Err(format!("it has the character {c}")),
        Some(c) => Err(format!("it has {}", code_point(c))),
    }
}

/// Judges a language tag, without its `@`.
pub(crate) fn check_language(tag: &str) -> Result<(), Flaw> {
    let about = |code, message| Diagnostic::new(code, message).with_arg("language", tag);
    if !is_language_tag(tag) {
        let diagnostic = about("syntax", format!("{} is not a valid language tag", shown(tag)));
        return Err(Flaw::malformed(diagnostic, "a language tag looks like en or en-GB"));
    }
    oxilangtag::LanguageTag::parse(tag).map(drop).map_err(|_| {
        Flaw::odd(about(
            "odd-language-tag",
            format!("the language tag {} does not follow BCP 47", shown(tag)),
        ))
    })
}

/// Judges the datatype of a literal that has no language tag.
pub(crate) fn check_datatype(iri: &str) -> Result<(), Flaw> {
    let name = match iri {
        RDF_LANG_STRING => "rdf:langString",
        RDF_DIR_LANG_STRING => "rdf:dirLangString",
        _ => return check_iri(iri),
    };
    Err(Flaw::malformed(
        Diagnostic::new("syntax", format!("a literal with no language tag cannot have the datatype {name}")),
        "write a language tag in place of the datatype, as in \"chat\"@fr",
    ))
}

/// Most IRIs pass this test, which takes a tenth of the time that parsing does.
fn is_plain_url(iri: &str) -> bool {
    let ([b'h', b't', b't', b'p', b':', b'/', b'/', rest @ ..]
    | [b'h', b't', b't', b'p', b's', b':', b'/', b'/', rest @ ..]) = iri.as_bytes()
    else {
        return false;
    };
    let mut fragments = 0;
    for &byte in rest {
        if !PLAIN[usize::from(byte)] {
            if byte != b'#' {
                return false;
            }
            fragments += 1;
        }
    }
    fragments <= 1
}

/// The bytes that may stand anywhere after a URL's scheme.
static PLAIN: [bool; 256] = ascii_class(b"-._~/?&=+,;()");

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(result: Result<(), Flaw>) -> &'static str {
        match result {
            Ok(()) => "sound",
            Err(Flaw::Odd(_)) => "odd",
            Err(Flaw::Malformed(_)) => "malformed",
        }
    }

    #[test]
    fn terms_are_sound_odd_or_malformed() {
        for (iri, expected) in [
            ("http://e/a?b=(c)#d", "sound"),
            ("urn:é:%20", "sound"),
            ("../a", "sound"),
            ("http://e/a#b#c", "odd"),
            ("http://e/?f[0]=x", "odd"),
            ("http://e/100%", "odd"),
            ("http://e:port/", "odd"),
            ("http://e/a b", "malformed"),
            ("http://e/{a}", "malformed"),
        ] {
            assert_eq!(verdict(check_iri(iri)), expected, "{iri}");
        }
        for (tag, expected) in [("en-gb", "sound"), ("zh-classical", "odd"), ("en_US", "malformed")] {
            assert_eq!(verdict(check_language(tag)), expected, "{tag}");
        }
        assert_eq!(verdict(check_datatype(RDF_LANG_STRING)), "malformed");
    }

    #[test]
    fn the_shortcut_passes_nothing_that_the_parser_refuses() {
        let characters = || (0..128u8).map(char::from);
        for iri in characters().flat_map(|a| characters().map(move |b| format!("http://{a}{b}/{a}{b}"))) {
            assert!(!is_plain_url(&iri) || oxiri::Iri::parse(iri.as_str()).is_ok(), "{iri}");
        }
    }
}
