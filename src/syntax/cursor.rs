//! A place in a stream of tokens, the brackets open there, and the errors that point at it.

use super::lexer::{Kind, Token, token_at};
use crate::graph::Names;
use crate::graph::soundness::Oddities;
use crate::text::words::{code_point, is_invisible, shown};
use crate::text::{Diagnostic, Error, ErrorKind, MAX_NESTING, SourceText, Span};

pub(super) struct Cursor<'a> {
    pub source: &'a SourceText,
    /// The source's text, or while a damaged stretch of it is read, the text up to that stretch's end.
    pub input: &'a str,
    pub names: Names,
    /// The next token, not yet consumed.
    pub token: Token,
    /// The last token consumed.
    pub previous: Span,
    pub blame: ErrorKind,
    /// How many more bytes of IRIs the text may stand for. A long namespace, used often, multiplies.
    pub allowance: usize,
    pub oddities: Oddities,
    /// The names whose prefixes are not declared, which is no reason to stop reading.
    pub unresolved: Vec<Span>,
    pub brackets: Vec<Token>,
}

impl<'a> Cursor<'a> {
    /// Faults in `source` are errors of the kind `blame`.
    pub fn new(source: &'a SourceText, names: Names, blame: ErrorKind) -> Self {
        let (token, previous) = (token_at(source.text(), 0), Span::default());
        let allowance = source.text().len().saturating_mul(32).saturating_add(32 << 20);
        Self {
            source,
            input: source.text(),
            names,
            token,
            previous,
            blame,
            allowance,
            oddities: Oddities::default(),
            unresolved: Vec::new(),
            brackets: Vec::new(),
        }
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.source.text()[span.start as usize..span.end as usize]
    }

    /// The text of the next token.
    pub fn text(&self) -> &'a str {
        self.slice(self.token.span)
    }

    pub fn after(&self, token: Token) -> Token {
        token_at(self.input, token.span.end as usize)
    }

    /// Consumes the next token, and gives its place.
    pub fn bump(&mut self) -> Span {
        self.skip_to(self.token.span.end as usize);
        self.previous
    }

    /// Consumes the text up to byte `end` as if it were one token.
    pub fn skip_to(&mut self, end: usize) {
        self.previous = Span { start: self.token.span.start, end: end as u32 };
        self.token = token_at(self.input, end);
    }

    /// From `start` to the end of what has been consumed.
    pub fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous.end }
    }

    pub fn at(&self, mark: char) -> bool {
        matches!(self.token.kind, Kind::Mark(next) if next == mark)
    }

    pub fn eat(&mut self, mark: char) -> bool {
        self.at(mark).then(|| self.bump()).is_some()
    }

    pub fn at_keyword(&self, keyword: &str) -> bool {
        self.at_word() && self.token.is_keyword(self.input, keyword)
    }

    pub fn at_word(&self) -> bool {
        matches!(self.token.kind, Kind::Word)
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.at_keyword(keyword).then(|| self.bump()).is_some()
    }

    /// Whether a line ends between the last token and the next.
    pub fn at_new_line(&self) -> bool {
        self.slice(Span { start: self.previous.end, end: self.token.span.start }).contains(['\n', '\r'])
    }

    /// Consumes an opening bracket. All recursion passes through here.
    pub fn open(&mut self) -> Result<(), Error> {
        if self.brackets.len() == MAX_NESTING {
            return Err(super::too_deep(self.source, self.token.span));
        }
        self.brackets.push(self.token);
        self.bump();
        Ok(())
    }

    /// Consumes the closing bracket `mark`, if it is next.
    pub fn close(&mut self, mark: char) -> bool {
        self.eat(mark) && self.brackets.pop().is_some()
    }

    pub fn problem(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new("syntax", message).at(self.source.range(span))
    }

    pub fn fail(&self, diagnostic: Diagnostic) -> Error {
        diagnostic.into_error(self.blame)
    }

    /// The error that `what` should have come next.
    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        self.fail(self.unexpected(what))
    }

    /// As [`Self::expected`], with `help` unless the token has a fault of its own.
    #[cold]
    pub fn expected_with(&self, what: &str, help: &str) -> Error {
        let diagnostic = self.unexpected(what);
        self.fail(if diagnostic.help.is_some() { diagnostic } else { diagnostic.with_help(help) })
    }

    /// Says what was expected and what was found, with help if what was found is wrong wherever it stands.
    pub fn unexpected(&self, what: &str) -> Diagnostic {
        let found = match self.token.kind {
            Kind::Unclosed => return self.unclosed_token(),
            Kind::End => match self.unclosed_bracket(what) {
                Some(diagnostic) => return diagnostic,
                None if self.input.len() < self.source.text().len() => "the next declaration".to_owned(),
                None => "the end of the text".to_owned(),
            },
            Kind::Mark(c) if c.is_control() || is_invisible(c) => code_point(c),
            _ => shown(self.text()),
        };
        let diagnostic = self.problem(self.token.span, format!("expected {what}, but found {found}"));
        let (help, title, text) = match self.token.kind {
            Kind::Mark('“' | '”' | '„' | '‘' | '’') => {
                ("this is a typographic quote: use a straight one", "Use a straight quote", "\"")
            }
            Kind::Mark(c) if is_invisible(c) => {
                ("this character cannot be seen, and is no ordinary space: replace it", "Use a space", " ")
            }
            _ => return diagnostic,
        };
        self.replacing(diagnostic.with_help(help), title, text)
    }

    /// Offers to put `text` in the place of the next token.
    pub fn replacing(&self, diagnostic: Diagnostic, title: &str, text: &str) -> Diagnostic {
        diagnostic.with_fix(title, self.source.range(self.token.span), text)
    }

    /// Offers to insert `text` at byte `at`.
    pub fn inserting(&self, diagnostic: Diagnostic, at: u32, text: &str) -> Diagnostic {
        let range = self.source.range(Span { start: at, end: at });
        diagnostic.with_fix(format!("Insert {}", text.trim()), range, text)
    }

    /// Points at the innermost open bracket, if there is one.
    pub fn unclosed_bracket(&self, expected: &str) -> Option<Diagnostic> {
        let span = self.brackets.last()?.span;
        let opener = self.slice(span);
        let closer = match opener {
            "{" => "}",
            "[" => "]",
            _ => ")",
        };
        let line = self.source.range(self.previous).end.line;
        let diagnostic = self
            .problem(span, format!("this `{opener}` is never closed: expected {expected} after line {line}"))
            .with_help(format!("add the missing `{closer}`"));
        Some(self.inserting(diagnostic, self.previous.end, &format!(" {closer}")))
    }

    fn unclosed_token(&self) -> Diagnostic {
        let (text, span) = (self.text(), self.token.span);
        let next = self.source.text()[span.end as usize..].chars().next();
        let (message, help) = match (text.as_bytes(), next) {
            ([b'<'], Some(' ')) => ("an IRI cannot begin with a space", "remove the space after `<`"),
            ([b'<', ..], Some(c)) if c != '\n' && c != '\r' => {
                let name = if c == ' ' { "a space".to_owned() } else { shown(&c.to_string()) };
                let help = format!("end the IRI with `>`, or write the character as %{:02X}", u32::from(c));
                return self.problem(span, format!("an IRI cannot hold {name}")).with_help(help);
            }
            ([b'<', ..], _) => ("this IRI is never closed", "end it with `>`"),
            ([b'/', b'*', ..], _) => ("this comment is never closed", "end it with `*/`"),
            ([b'/', ..], _) => (
                "this pattern is never closed",
                "end it with `/`; in a prefixed name, write a slash as `\\/`",
            ),
            _ => (
                "this string is never closed",
                "end it with the quotes that it begins with; only triple quotes can hold a line end",
            ),
        };
        self.problem(span, message).with_help(help)
    }
}
