//! The little of Turtle that SHACL and SPIN are written with.

use crate::translate::logic::indented;
use crate::translate::query::separated;

/// A statement of Turtle, and an empty line.
pub(super) fn statement(subject: &str, properties: Vec<String>) -> String {
    format!("{subject}{} .\n\n", indented(&separated(properties, " ;")))
}

/// `text` as a string of Turtle that keeps its lines.
pub(super) fn long_string(text: &str) -> String {
    let lines: Vec<_> =
        text.replace('\\', r"\\").replace("\"\"", "\\\"\\\"").lines().map(str::to_owned).collect();
    format!("\"\"\"{}\n\"\"\"", indented(&lines))
}
