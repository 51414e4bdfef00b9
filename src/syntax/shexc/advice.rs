//! What the parser says where it cannot go on: what it expected there, and the usual slips that lead there.

use super::parser::Parser;
use super::reserved::{is_unknown_word, keywords};
use crate::graph::vocabulary::{RDF_LANG_STRING, XSD};
use crate::syntax::ast::{Declaration, ShapeExpr, TripleExpr, TripleExprKind};
use crate::syntax::lexer::{Kind, Token};
use crate::text::words::shown;
use crate::text::{Diagnostic, Error, Span, words};

/// Words from other versions of the language, and what to write for them.
const FOREIGN_WORDS: [(&str, &str); 5] = [
    ("VIRTUAL", "ShEx 2 writes ABSTRACT"),
    ("PATTERN", "ShEx 2 writes a pattern between slashes, as in /^[A-Z]+$/"),
    ("RESTRICTS", "RESTRICTS is not part of ShEx: write @<Parent> AND { … }"),
    ("OPEN", "a shape is open unless it says CLOSED: leave the word out"),
    ("UNIQUE", "UNIQUE is not part of ShEx, which cannot compare one node's values with another's"),
];

impl Parser<'_> {
    #[cold]
    pub fn no_declaration(&self, previous: Option<&Declaration>) -> Error {
        let cursor = &self.cursor;
        let found = cursor.unexpected("a shape's label, PREFIX, BASE, IMPORT or start");
        let next = cursor.after(cursor.token);
        let word = cursor.slice(next.span).to_ascii_uppercase();
        let after_datatype = previous.and_then(|previous| previous.expr.as_ref()?.lone_datatype()).is_some();
        let help = match cursor.token.kind {
            Kind::Mark('@') if word == "PREFIX" || word == "BASE" => return self.turtle_directive(),
            Kind::Mark('.' | ';' | ',') => {
                let help = "nothing ends or separates declarations and directives in ShExC: remove it";
                return cursor.fail(cursor.replacing(found.with_help(help), "Remove it", ""));
            }
            Kind::Mark('{') if after_datatype => {
                "a shape has one label; for a reference write `@` and join with AND"
            }
            Kind::Mark('{') => {
                "give the shape a label, as in <Person> { … }, or join it to the one before with AND"
            }
            Kind::Mark('}' | ')' | ']') => "this closes nothing: remove it, or look above for one too many",
            Kind::Mark('@') => {
                "a label is declared without `@`; to add a reference to a shape, write AND before it"
            }
            Kind::Mark('%') => "the schema's own actions go before `start` and the first shape",
            Kind::Mark('*' | '+' | '?') | Kind::Repeat => {
                "only a triple constraint or a group has a cardinality"
            }
            Kind::Slashes => "in ShExC a comment begins with `#`, and JSON has no comments",
            _ => {
                let help =
                    "a label is an IRI in angle brackets, or a prefixed name; a comment begins with `#`";
                return self.advise(found, help);
            }
        };
        cursor.fail(found.with_help(help))
    }

    /// At the `@` of `@prefix` or `@base`, which the fix turns into ShExC's line.
    fn turtle_directive(&self) -> Error {
        let cursor = &self.cursor;
        let word = cursor.after(cursor.token);
        let keyword = cursor.slice(word.span).to_ascii_uppercase();
        let mut last = cursor.after(word);
        if last.kind == Kind::Prefixed {
            last = cursor.after(last);
        }
        let arguments = cursor.slice(Span { start: word.span.end, end: last.span.end });
        let end = Some(cursor.after(last)).filter(|dot| dot.kind == Kind::Mark('.')).unwrap_or(last).span.end;
        let line = Span { end, ..cursor.token.span };
        cursor.fail(
            cursor
                .problem(line, format!("`@{}` is Turtle, not ShExC", cursor.slice(word.span)))
                .with_help(format!("write {keyword}, with no `@` before it and no `.` at the end"))
                .with_fix(format!("Write {keyword}"), cursor.source.range(line), keyword + arguments),
        )
    }

    #[cold]
    pub fn no_shape_expr(&self) -> Error {
        let cursor = &self.cursor;
        let found = cursor.unexpected("a datatype, a node kind, a value set, `@` and a label, `{` or `.`");
        let help = match cursor.token.kind {
            _ if cursor.at_literal() => "a value goes in square brackets, as in [\"text\"] or [1 2]",
            Kind::Blank => return self.missing_at(found),
            Kind::Mark(';' | ',' | '}' | '|' | '*' | '+' | '?') | Kind::Repeat => {
                "say what the value must be, or write `.` for any value"
            }
            Kind::Mark('!') => "negation is written NOT, as in NOT @<Shape>",
            Kind::Mark('&') => "ShEx 2 writes EXTENDS @<Parent>",
            Kind::Mark('~') => "ShEx 2 has stems only in value sets, as in [ex:~]",
            Kind::Mark('=') => "no `=` goes between a label and its shape",
            _ if cursor.at_keyword("NOT") => "put the second NOT in parentheses",
            _ if cursor.text() == "a" => "triple constraints go in braces, as in <Shape> { a [ex:Class] }",
            Kind::Word => return self.advise(found, "a datatype has a prefix, as in xsd:string"),
            _ => return self.advise(found, ""),
        };
        cursor.fail(found.with_help(help))
    }

    #[cold]
    pub fn no_reference(&self) -> Error {
        if self.cursor.at_keyword("PREFIX") || self.cursor.at_keyword("BASE") {
            return self
                .cursor
                .expected_with("a shape's label after `@`", "write PREFIX and BASE with no `@`");
        }
        let help = "a label is written <Name> or ex:Name; a language tag goes in a value set, as in [@en]";
        self.cursor.expected_with("a shape's label after `@`", help)
    }

    #[cold]
    pub fn no_parent(&self) -> Error {
        let found = self.cursor.unexpected("`@` and the label of the shape to extend");
        if self.cursor.at_label() { self.missing_at(found) } else { self.cursor.fail(found) }
    }

    fn missing_at(&self, found: Diagnostic) -> Error {
        let found = found.with_help("a reference to a shape begins with `@`");
        self.cursor.fail(self.cursor.inserting(found, self.cursor.token.span.start, "@"))
    }

    #[cold]
    pub fn no_body(&self) -> Error {
        let help = match self.cursor.token.kind {
            Kind::Mark(',' | ';') => {
                "only spaces go between the predicates after EXTRA; repeat EXTENDS for each parent"
            }
            Kind::Mark('@') => "repeat EXTENDS for each parent; join any other reference with AND",
            _ => "CLOSED, EXTRA and EXTENDS go right before a shape's braces, which may be empty",
        };
        self.advise(self.cursor.unexpected("`{`"), help)
    }

    #[cold]
    pub fn no_predicate(&self) -> Error {
        let cursor = &self.cursor;
        let found = cursor.unexpected("a predicate");
        let help = match cursor.token.kind {
            Kind::Mark(';' | ',') => {
                return cursor.fail(cursor.replacing(
                    found.with_help("one separator is enough"),
                    "Remove it",
                    "",
                ));
            }
            Kind::Mark('!') => {
                "to forbid a predicate write `ex:p . {0}`, and to forbid values `ex:p NOT [ex:v] *`"
            }
            Kind::Mark('`') => {
                "ShEx has no requirement levels: remove `MUST` and the like, and mark what is optional with ? or *"
            }
            Kind::Mark('.') => {
                "ShEx 2 has no wildcard for predicates: a shape that is not CLOSED allows any others"
            }
            Kind::Mark('@') if cursor.slice(cursor.previous) == "," => {
                "a constraint has one value: join references with OR or AND, or repeat the predicate"
            }
            Kind::Mark('@') => {
                "a reference needs a predicate before it; to build on a shape, write EXTENDS @<Shape> before `{`"
            }
            Kind::Mark('{') => "triple constraints are grouped with parentheses, not braces",
            Kind::Mark('}' | ')' | '|') => {
                "a group or an alternative cannot be empty; for an optional part write ( … )?"
            }
            Kind::Slashes => "an annotation goes before the `;` of its constraint; a comment begins with `#`",
            _ if self.at_operator() => {
                "AND, OR and NOT join shapes and values; between triple constraints write `;` or `|`"
            }
            _ if cursor.at_keyword("EXTRA") || cursor.at_keyword("CLOSED") => {
                "it goes before the shape's `{`"
            }
            _ => {
                return self.advise(found, "a predicate is an IRI in angle brackets, a prefixed name or `a`");
            }
        };
        cursor.fail(found.with_help(help))
    }

    fn at_operator(&self) -> bool {
        ["AND", "OR", "NOT"].iter().any(|operator| self.cursor.at_keyword(operator))
    }

    /// After a triple expression, the last of `read`.
    #[cold]
    pub fn no_separator(&self, closer: char, read: &[TripleExpr]) -> Error {
        let cursor = &self.cursor;
        let expected = format!("`;`, `|` or `{closer}`");
        let found = cursor.unexpected(&expected);
        let next = cursor.after(cursor.token);
        let help = match cursor.token.kind {
            Kind::Mark('.') if matches!(next.kind, Kind::Mark('}' | ')' | ';' | '|')) => {
                let found = found.with_help("a triple constraint does not end with a full stop: remove it");
                return cursor.fail(cursor.replacing(found, "Remove it", ""));
            }
            Kind::Mark('.' | ',') => {
                let found = found.with_help("triple constraints are separated by `;`");
                return cursor.fail(cursor.replacing(found, "Replace with ;", ";"));
            }
            _ if self.recovery.is_none() && self.looks_like_declaration() => {
                return cursor.fail(cursor.unclosed_bracket(&format!("`{closer}`")).unwrap_or(found));
            }
            _ if cursor.at_iri()
                && !cursor.at_new_line()
                && matches!(next.kind, Kind::Mark(';' | '}' | ',')) =>
            {
                "a constraint has one predicate and one value: list values in [ ], or join datatypes with OR"
            }
            _ if self.at_member() => {
                let found = found.with_help("a `;` is missing after the constraint before this");
                return cursor.fail(cursor.inserting(found, cursor.previous.end, " ;"));
            }
            Kind::Mark('}' | ')' | ']') => {
                let open = cursor.unclosed_bracket("").and_then(|open| open.range);
                let line = open.map_or(0, |range| range.start.line);
                return cursor.fail(found.with_help(format!("the bracket on line {line} is still open")));
            }
            Kind::Mark('*' | '+' | '?') | Kind::Repeat => {
                "a constraint has one cardinality, right after its value"
            }
            Kind::Mark('{') if ends_with_datatype(read) => {
                "a `;` or `}` may be missing above; a datatype cannot have a shape beside it"
            }
            Kind::Mark('@' | '[' | '{') => "join two constraints on one value with AND or OR",
            Kind::Mark('~' | '-') => "stems and exclusions go in a value set, as in [ex:~ - ex:a]",
            Kind::Pattern => {
                "a pattern goes before the cardinality; in a prefixed name, write a slash as `\\/`"
            }
            _ if self.at_operator() => {
                "the cardinality goes after the whole value; between constraints write `;` or `|`"
            }
            Kind::Word
                if cursor.previous.end == cursor.token.span.start
                    && cursor.slice(cursor.previous).starts_with('/') =>
            {
                "a pattern's flags are s, m, i, x and q"
            }
            _ => return self.advise(found, ""),
        };
        cursor.fail(found.with_help(help))
    }

    /// Whether a label is next that begins its line and is followed by a shape. Recovery has a better test.
    fn looks_like_declaration(&self) -> bool {
        let cursor = &self.cursor;
        let next = cursor.slice(cursor.after(cursor.token).span);
        cursor.at_label()
            && cursor.source.range(cursor.token.span).start.column == 1
            && ["{", "CLOSED", "EXTRA", "EXTENDS"].iter().any(|opener| next.eq_ignore_ascii_case(opener))
    }

    #[cold]
    pub fn no_value(&self, closer: char) -> Error {
        let cursor = &self.cursor;
        let found = cursor.unexpected(&format!("an IRI, a literal, a language tag or `{closer}`"));
        let help = match cursor.token.kind {
            Kind::Mark(',' | '|') => {
                let help = "only spaces go between values; if these are triple constraints, they go in { }";
                return cursor.fail(cursor.replacing(found.with_help(help), "Replace with a space", " "));
            }
            Kind::Mark('@') => {
                "a value set cannot refer to a shape: write @<A> OR @<B>, and put triple constraints in { }"
            }
            Kind::Mark('-') => "an exclusion follows a stem or `.`, as in [ex:~ - ex:a]",
            Kind::Mark(';' | '}') => "close the value set before this",
            Kind::Blank => "a value set cannot hold a blank node: write BNODE for any",
            _ if self.at_operator() => "only spaces go between values, of which any one may match",
            Kind::Word => "put text in quotes, and an IRI in angle brackets",
            _ => return cursor.fail(found),
        };
        cursor.fail(found.with_help(help))
    }

    /// Ends `( shape expression )`, the last of `read`.
    #[inline(never)]
    pub fn close_parenthesis(&mut self, read: &[ShapeExpr]) -> Result<(), Error> {
        if !self.cursor.close(')') {
            let help = match self.cursor.token.kind {
                Kind::Mark('|') => "alternative values are joined by OR",
                Kind::Mark('*' | '+' | '?') | Kind::Repeat => "the cardinality goes after the `)`",
                _ => "parentheses here hold one shape expression; a value set goes in square brackets",
            };
            return Err(self.advise(self.cursor.unexpected("AND, OR or `)`"), help));
        }
        let is_doubtful = |iri: &str| !iri.starts_with(XSD) && iri != RDF_LANG_STRING;
        if let Some(expr) = read.last().filter(|expr| expr.lone_datatype().is_some_and(is_doubtful))
            && self.cursor.after(Token { kind: Kind::Iri, span: expr.span }).span == self.cursor.previous
        {
            let message =
                format!("{} in parentheses is a datatype in ShEx 2", shown(self.cursor.slice(expr.span)));
            self.warnings.push(
                Diagnostic::new("parenthesised-datatype", message)
                    .at(self.cursor.source.range(expr.span))
                    .with_option_help(
                        "for a value set write square brackets",
                        "dialect",
                        "set `dialect` to \"2014\"",
                    ),
            );
        }
        Ok(())
    }

    /// Adds what is known about a stray word, or else `otherwise`, to a diagnostic that has no help yet.
    fn advise(&self, found: Diagnostic, otherwise: &str) -> Error {
        let cursor = &self.cursor;
        let is_unknown = is_unknown_word(cursor.input, cursor.token);
        cursor.fail(if let Some((_, help)) = FOREIGN_WORDS.iter().find(|(word, _)| cursor.at_keyword(word)) {
            found.with_help(*help)
        } else if let Some(near) = words::nearest(cursor.text(), keywords()).filter(|_| is_unknown) {
            let near = near.to_ascii_uppercase();
            cursor.replacing(
                found.with_help(format!("did you mean {near}?")),
                &format!("Write {near}"),
                &near,
            )
        } else if found.help.is_none() && !otherwise.is_empty() {
            found.with_help(otherwise)
        } else {
            found
        })
    }
}

fn ends_with_datatype(read: &[TripleExpr]) -> bool {
    match read.last().map(|expr| &expr.kind) {
        Some(TripleExprKind::EachOf(members)) => ends_with_datatype(members),
        Some(TripleExprKind::Constraint { value: Some(value), .. }) => value.lone_datatype().is_some(),
        _ => false,
    }
}
