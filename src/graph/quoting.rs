//! An IRI and a string in Turtle's syntax.

use std::fmt::Write;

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
