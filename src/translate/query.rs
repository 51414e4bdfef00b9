//! The pieces of a SPARQL 1.1 query, as text.
//!
//! No [`Condition`] raises an error, for FILTER takes an error as false and its negation as false too.

use std::fmt::Write;

use hashbrown::HashMap;

use super::logic::{Logic, Operators, block, indented};
use crate::graph::Names;
use crate::graph::quoting::bracketed;
use crate::syntax::{Cardinality, Max};

pub(super) type Condition = Logic<Test>;

#[derive(Clone)]
pub(super) enum Test {
    Call(String),
    /// Two operands of which either the relation or its opposite holds.
    Relation(String, Relation, String),
    Exists(String),
}

impl Test {
    /// The length of its text, near enough.
    pub fn size(&self) -> usize {
        match self {
            Self::Call(text) | Self::Exists(text) => text.len(),
            Self::Relation(left, _, right) => left.len() + right.len(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        ["=", "!=", "<", "<=", ">", ">=", "IN", "NOT IN"][self as usize]
    }

    pub fn negated_if(self, negate: bool) -> Self {
        use Relation::*;
        if negate { [Unequal, Equal, AtLeast, Greater, AtMost, Less, NotIn, In][self as usize] } else { self }
    }

    /// What holds with the operands swapped.
    pub fn mirrored(self) -> Self {
        use Relation::*;
        [Equal, Unequal, Greater, AtLeast, Less, AtMost, In, NotIn][self as usize]
    }

    pub fn of(self, left: &str, right: &str) -> Condition {
        Condition::atom(Test::Relation(left.to_owned(), self, right.to_owned()))
    }

    /// As [`Self::of`], but false where the operands cannot be compared.
    pub fn attempt(self, left: &str, right: &str) -> Condition {
        attempt(&format!("{left} {} {right}", self.symbol()))
    }
}

pub(super) fn call(function: &str, arguments: &[&str]) -> Condition {
    Condition::atom(Test::Call(format!("{function}({})", arguments.join(", "))))
}

/// `expression`, or false if it raises an error.
pub(super) fn attempt(expression: &str) -> Condition {
    call("COALESCE", &[expression, "false"])
}

pub(super) fn is_among(expression: &str, members: &[String]) -> Condition {
    match members {
        [] => Condition::FALSE,
        [only] => Relation::Equal.of(expression, only),
        _ => {
            let lines: Vec<_> = members.chunks(4).map(|chunk| chunk.join(", ")).collect();
            Relation::In.of(expression, &block("(", &separated(lines, ","), ")"))
        }
    }
}

/// That `variable` is the same term as one of `terms`.
pub(super) fn is_listed(variable: &str, terms: &[String]) -> Condition {
    let (member, rows) =
        (format!("{variable}_member"), Vec::from_iter(terms.chunks(4).map(|row| row.join(" "))));
    let is_same = call("sameTerm", &[variable, &member]).and(Condition::constant(!terms.is_empty()));
    exists(vec![format!("VALUES {member} {}", block("{", &rows, "}"))], &is_same)
}

/// `lines`, with `separator` after each but the last.
pub(super) fn separated(mut lines: Vec<String>, separator: &str) -> Vec<String> {
    lines.iter_mut().rev().skip(1).for_each(|line| line.push_str(separator));
    lines
}

/// A count or a length. Stores need hold only 18 digits, and nothing in one comes near this many.
pub(super) fn number(count: u64) -> String {
    count.min(10u64.pow(15)).to_string()
}

pub(super) fn is_within(count: &str, range: Cardinality) -> Condition {
    let least = Relation::AtLeast.of(count, &number(range.min)).or(Condition::constant(range.min == 0));
    match range.max {
        Max::Bounded(max) if max == range.min => Relation::Equal.of(count, &number(max)),
        Max::Bounded(max) => least.and(Relation::AtMost.of(count, &number(max))),
        Max::Unbounded => least,
    }
}

pub(super) fn triple(subject: &str, path: &str, object: &str) -> String {
    format!("{subject} {path} {object} .")
}

pub(super) fn exists(patterns: Vec<String>, filter: &Condition) -> Condition {
    if filter.is(false) { Condition::FALSE } else { Condition::atom(Test::Exists(group(patterns, filter))) }
}

/// That `subject` has two values or more.
pub(super) fn has_several(subject: &str, path: &str, value: &str) -> Condition {
    let other = format!("{value}_other");
    exists(vec![triple(subject, path, &format!("{value}, {other}"))], &!call("sameTerm", &[value, &other]))
}

/// A pattern that binds `variable` to `function` of the solutions of `group` that agree on `keys`, if there are any.
pub(super) fn aggregate(keys: &str, function: &str, variable: &str, group: &str) -> String {
    let lines = [
        format!("SELECT {keys} ({function} AS {variable})"),
        format!("WHERE {group}"),
        format!("GROUP BY {keys}"),
    ];
    format!("OPTIONAL {{{}\n}}", indented(&lines))
}

/// `patterns` and a FILTER for each conjunct, in braces.
pub(super) fn group(mut patterns: Vec<String>, filter: &Condition) -> String {
    const OPERATORS: Operators = Operators { all: ["&&", "true"], any: ["||", "false"] };
    for conjunct in filter.conjuncts() {
        let text = conjunct.write(&OPERATORS, &mut |test, is_negated| match test {
            Test::Call(call) => [if is_negated { "!" } else { "" }, call].concat(),
            Test::Exists(group) => [if is_negated { "NOT EXISTS " } else { "EXISTS " }, group].concat(),
            Test::Relation(left, relation, right) => {
                [left, relation.negated_if(is_negated).symbol(), right].join(" ")
            }
        });
        let is_enclosed = matches!(conjunct, Logic::Atom(Test::Exists(_), _))
            || text.starts_with('(') && !matches!(conjunct, Logic::Atom(..));
        patterns.push(if is_enclosed { format!("FILTER {text}") } else { format!("FILTER ({text})") });
    }
    block("{", &patterns, "}")
}

/// A whole query.
pub(super) fn finish(body: &str, names: &Names) -> String {
    // A store may undo `\uXXXX` before it parses (SPARQL 1.1, 19.2), so no `u` may follow an escaped backslash.
    let mut out = prologue(body, names);
    let mut chars = body.chars().peekable();
    while let Some(c) = chars.next() {
        out.push(c);
        if c == '\\' && chars.next_if_eq(&'\\').is_some() {
            out.push('\\');
            if let Some(letter) = chars.next_if(|next| matches!(next, 'u' | 'U')) {
                let _ = write!(out, "\\U{:08X}", u32::from(letter));
            }
        }
    }
    out
}

/// Declares the prefixes that `body` seems to use, as SPARQL, Turtle and ShExC all do.
pub(super) fn prologue(body: &str, names: &Names) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
    let used: hashbrown::HashSet<_> =
        body.split(':').map(|before| &before[before.trim_end_matches(is_in_name).len()..]).collect();
    let mut out = String::new();
    for (prefix, namespace) in &names.prefixes {
        if used.contains(prefix.as_str()) || !prefix.is_ascii() {
            let _ = writeln!(out, "PREFIX {prefix}: {}", bracketed(namespace));
        }
    }
    if out.is_empty() { out } else { out + "\n" }
}

/// A comment that `text` cannot end, even by an escape.
pub(super) fn comment(text: &str) -> String {
    format!("# {}", text.replace(|c: char| c.is_control() || c == '\\', " "))
}

/// The letters and digits at the end of `iri`, to name a variable after.
pub(super) fn word(iri: &str) -> String {
    let letters = crate::text::words::local_name(iri).chars().filter(char::is_ascii_alphanumeric);
    Some(letters.take(40).collect::<String>())
        .filter(|word| !word.is_empty())
        .unwrap_or_else(|| "value".to_owned())
}

/// Hands out variables, each once.
#[derive(Default)]
pub(super) struct Variables(HashMap<String, u32>);

impl Variables {
    pub fn fresh(&mut self, iri: &str) -> String {
        let word = word(iri);
        let uses = self.0.entry_ref(&word).or_default();
        *uses += 1;
        if *uses == 1 { format!("?{word}") } else { format!("?{word}_{uses}") }
    }
}
