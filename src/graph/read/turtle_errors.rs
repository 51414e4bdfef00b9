//! Words the errors of the Turtle family, and says what to do about the usual ones.

use super::tokens::Tokens;
use super::window::Window;
use crate::graph::{Names, well_known};
use crate::text::{Diagnostic, words};

/// An error as the parser reports it. `start` and `end` are indexes in the window.
pub(super) struct Fault<'a> {
    pub message: &'a str,
    pub start: usize,
    pub end: usize,
    /// Whether any triple came before it.
    pub has_triples: bool,
}

const SUBJECT: &str = "a subject (an IRI or a blank node)";
const PREDICATE: &str = "a predicate (an IRI or 'a')";
const OBJECT: &str = "an object (an IRI, a blank node or a literal)";
const DOT: &str = "'.' at the end of the statement";
const BRACKET: &str = "';' or ']'";
const BRACE: &str = "'.' or '}'";

/// A part of the parser's message, and what it means was expected.
const EXPECTED: &[(&str, &str)] = &[
    ("is not a valid subject", SUBJECT),
    ("is not a valid RDF subject", SUBJECT),
    ("The subject of a triple", SUBJECT),
    ("is not a valid predicate", PREDICATE),
    ("The predicate of a triple", PREDICATE),
    ("is not a valid RDF object", OBJECT),
    ("The object of a triple", OBJECT),
    ("A dot is expected", DOT),
    (" be followed by a dot", DOT),
    ("should end with a ']'", BRACKET),
    ("A '}' or a '.'", BRACE),
    ("Only a single triple or quad", "the end of the line"),
    ("Expecting a datatype IRI", "a datatype's IRI"),
    ("followed by a prefix like", "a prefix such as ex:"),
    ("prefix and its value", "a namespace in angle brackets"),
    ("The BASE keyword", "an IRI in angle brackets"),
];

pub(super) fn explain(fault: &Fault<'_>, window: &Window<'_>, names: &Names) -> Diagnostic {
    let text = &*window.text;
    let mut found = &text[fault.start..fault.end];
    if fault.message.starts_with("Unexpected end") {
        // An unclosed token runs to the end of the text, but the fault is on its first line.
        found = found.split(['\n', '\r']).next().unwrap_or(found);
    }
    let range = window.range(fault.start, fault.start + found.len());
    if let Some(c) = text[fault.start..].chars().next().filter(|&c| words::is_invisible(c)) {
        let (message, range) = (words::code_point(c), window.range(fault.start, fault.start + c.len_utf8()));
        return Diagnostic::new("syntax", format!("{message} cannot be seen, and is no ordinary space"))
            .at(range.clone())
            .with_fix("Use a space", range, " ");
    }
    if fault.message.ends_with(": has not been declared") {
        return well_known::undeclared_prefix(found.split(':').next().unwrap_or(found), range, names);
    }
    let expected =
        EXPECTED.iter().find(|(part, _)| fault.message.contains(part)).map(|(_, expected)| *expected);
    let message = match expected {
        Some(expected) if fault.start == text.len() => format!("expected {expected}, but the text ends"),
        Some(expected) if found.trim().is_empty() => format!("expected {expected}, but the line ends"),
        Some(expected) => format!("expected {expected}, but found '{}'", printable(found, 60)),
        None if fault.message.starts_with("Unexpected end") => unfinished(found).to_owned(),
        None => plain(fault.message),
    };
    let diagnostic = Diagnostic::new("syntax", message).at(range);
    if may_be_schema(fault, text) {
        diagnostic
            .with_help("this looks like a ShEx schema; check that the schema and the data are not swapped")
    } else if let Some(separator) = missing_separator(expected, found, fault, text) {
        with_separator(diagnostic, separator, fault, window)
    } else {
        Diagnostic { help: advice(expected, found, fault.message).map(str::to_owned), ..diagnostic }
    }
}

/// A library's message as one of ours: short, on one line, and starting in lower case.
pub(super) fn plain(message: &str) -> String {
    let mut message = printable(message, 300);
    if let [b'A'..=b'Z', b'a'..=b'z' | b' ', ..] = message.as_bytes() {
        message[..1].make_ascii_lowercase();
    }
    message
}

fn printable(text: &str, most: usize) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    words::clip(text, most).chars().map(escaped).collect()
}

fn unfinished(token: &str) -> &'static str {
    match token.chars().next() {
        Some('"' | '\'') => "this string is never closed",
        Some('<') => "this IRI is never closed with '>'",
        _ => "the text ends in the middle of a statement",
    }
}

fn tokens_before<'a>(fault: &Fault<'_>, text: &'a str) -> Tokens<'a> {
    Tokens::new(&text[..fault.start], 0)
}

/// A schema's prefixes read as Turtle, and its first label and brace as TriG.
fn may_be_schema(fault: &Fault<'_>, text: &str) -> bool {
    const KEYWORDS: &str =
        "start IMPORT ABSTRACT EXTENDS EXTRA CLOSED IRI BNODE LITERAL NONLITERAL NOT AND OR";
    let found = Tokens::new(text, fault.start).next().map_or("", |(token, _)| token);
    !fault.has_triples
        && (KEYWORDS.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(found))
            || found.starts_with([';', '}', '[', '@', '*', '+', '?', '|'])
                && tokens_before(fault, text).any(|(token, _)| token == "{"))
}

/// What would let the statement go on, judged by how many terms follow.
fn missing_separator(expected: Option<&str>, found: &str, fault: &Fault<'_>, text: &str) -> Option<char> {
    let is_unfinished = fault.start == text.len() && fault.message.starts_with("Unexpected end");
    if is_unfinished && lacks_only_a_dot(text) || expected == Some(DOT) && found.trim().is_empty() {
        return Some('.');
    }
    let expected = expected.filter(|expected| [DOT, BRACKET, BRACE].contains(expected))?;
    let mut terms = 0;
    for (token, _) in Tokens::new(text, fault.start).take(3) {
        terms += usize::from(!token.starts_with(['.', ';', ',', ']', ')', '}']) || token.len() > 1);
        if matches!(token, "." | ";" | "," | "[" | "]" | "(" | ")" | "}") {
            break;
        }
    }
    match terms {
        1 => Some(','),
        2 => Some(';'),
        3 if expected != BRACKET => Some('.'),
        _ => None,
    }
}

/// Whether the last statement of `text` has its brackets closed, and ends with an object.
fn lacks_only_a_dot(text: &str) -> bool {
    let (mut depth, mut terms) = (0usize, 0);
    for (token, _) in Tokens::new(text, 0) {
        match token {
            "[" | "(" | "{" => depth += 1,
            "]" | ")" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        terms = match token {
            _ if depth > 0 => terms,
            "." | "}" => 0,
            ";" => 1,
            "," => 2,
            // What follows these needs no dot.
            _ if token.eq_ignore_ascii_case("PREFIX") => -2,
            _ if token.eq_ignore_ascii_case("BASE") => -1,
            _ => terms + 1,
        };
    }
    depth == 0 && terms == 3
}

fn with_separator(
    diagnostic: Diagnostic,
    separator: char,
    fault: &Fault<'_>,
    window: &Window<'_>,
) -> Diagnostic {
    let diagnostic = diagnostic.with_help(match separator {
        ',' => "put ',' between the objects of one predicate",
        ';' => "put ';' between the predicates of one subject",
        _ => "end each statement with '.'",
    });
    // A window that has moved on may start inside a string, where tokens cannot be told.
    match tokens_before(fault, &window.text).last().filter(|_| window.start == 0) {
        Some(("." | ";" | ",", _)) | None => diagnostic,
        Some((_, span)) => {
            let after = window.range(span.end as usize, span.end as usize);
            diagnostic.with_fix(format!("Insert '{separator}'"), after, format!(" {separator}"))
        }
    }
}

fn advice(expected: Option<&str>, found: &str, message: &str) -> Option<&'static str> {
    Some(match expected {
        _ if found.starts_with(['“', '”', '‘', '’']) => {
            "use straight quotes, and not typographic ones"
        }
        _ if found.starts_with('/') => "in Turtle a comment begins with '#', and JSON has no comments",
        Some(SUBJECT | OBJECT) if found == "<<" => "RDF-star is not supported",
        Some(SUBJECT) if found == "." => "PREFIX and BASE take no '.', unlike @prefix and @base",
        Some(OBJECT) if found.starts_with(char::is_alphabetic) && !found.contains(':') => {
            "put a string in quotes, and an IRI in angle brackets or after a prefix"
        }
        None if message.contains("subtag") || message.contains("language") => {
            "a language tag looks like @en or @en-GB; in a stream it must also follow BCP 47"
        }
        None if message.starts_with("Line jumps") => {
            "close the string, or use \"\"\" for one of several lines"
        }
        None if message.starts_with("Invalid IRI code point") => {
            "check for a missing '>', and percent-encode what an IRI cannot hold (%20 for a space)"
        }
        _ => return None,
    })
}
