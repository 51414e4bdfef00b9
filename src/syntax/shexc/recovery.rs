//! Going on after a syntax error, so that each mistake is reported, and nothing that only follows from one.
//!
//! A statement is first read strictly, which is all that a sound text costs. If that fails, `layout` says how
//! far the damage reaches, and that stretch is read again as if the text ended with it. In it the parser skips
//! from an error to the next triple constraint or declaration.
//!
//! The small module has no room for this, and stops at the first error.

use super::layout::{
    Brackets, Member, Recovery, Stretch, begins_line, indentation, is_member, is_pair, is_statement_keyword,
};
use super::parser::{Parser, Place};
use crate::edition::IS_LITE;
use crate::syntax::Reading;
use crate::syntax::ast::{Document, ShapeExpr, ShapeExprKind};
use crate::syntax::lexer::{Kind, Token, Tokens};
use crate::text::words::{distance, local_name};
use crate::text::{Error, ErrorKind, Span};

/// A text with more errors than this is hardly ShExC, and is read no further.
const MAX_ERRORS: usize = 100;

/// Where a statement begins, and what the document held before it.
#[derive(Clone, Copy)]
struct Checkpoint {
    token: Token,
    previous: Span,
    declarations: usize,
    has_start: bool,
    warnings: usize,
}

impl Parser<'_> {
    /// Reads to the end of the text. Only a limit stops it.
    pub fn statements(&mut self, document: &mut Document) -> Result<(), Error> {
        let (mut checkpoint, mut end_of_damage) = (self.checkpoint(document), 0);
        while self.cursor.token.kind != Kind::End {
            let first = self.cursor.token;
            // `:S :p xsd:string ;` has lost its `{`, and is read as two declarations before the error shows.
            let follows_shape = document.declarations.len() > checkpoint.declarations
                || document.start.is_some() != checkpoint.has_start;
            if !follows_shape || self.cursor.at_new_line() || is_statement_keyword(self.cursor.input, first) {
                checkpoint = self.checkpoint(document);
            }
            let Err(error) = self.statement(document) else { continue };
            if error.kind != ErrorKind::Schema {
                return Err(error);
            }
            if IS_LITE {
                (self.obstacle, self.may_be_2014) = (Some(error.clone()), true);
                self.damage = Reading::failed(error.diagnostics).damage;
                break;
            }
            // What 2014 reads as the rest of a declaration may be a statement of its own in ShEx 2.
            let before =
                document.declarations[..checkpoint.declarations].last().map_or(0, |it| it.label.span.start);
            self.may_be_2014 = self.may_be_2014 || self.is_passed_in_2014(&error, before.max(end_of_damage));
            self.obstacle.get_or_insert_with(|| error.clone());
            self.cursor.brackets.clear();
            if self.skip_directive(first) {
                self.report(error)?;
            } else {
                self.return_to(checkpoint, document);
                self.damaged_statements(document)?;
                // However the stretch was cut, a text that fails when it is read strictly must never load.
                if self.damage.errors.is_empty() {
                    self.report(error)?;
                }
            }
            end_of_damage = self.cursor.previous.end;
            checkpoint = self.checkpoint(document);
        }
        Ok(())
    }

    fn checkpoint(&self, document: &Document) -> Checkpoint {
        Checkpoint {
            token: self.cursor.token,
            previous: self.cursor.previous,
            declarations: document.declarations.len(),
            has_start: document.start.is_some(),
            warnings: self.warnings.len(),
        }
    }

    fn return_to(&mut self, checkpoint: Checkpoint, document: &mut Document) {
        (self.cursor.token, self.cursor.previous) = (checkpoint.token, checkpoint.previous);
        document.declarations.truncate(checkpoint.declarations);
        document.start.take_if(|_| !checkpoint.has_start);
        self.warnings.truncate(checkpoint.warnings);
        self.cursor.unresolved.retain(|name| name.start < checkpoint.token.span.start);
    }

    /// If `first` begins a directive, however misspelt, skips that and takes from it what it can.
    fn skip_directive(&mut self, first: Token) -> bool {
        let text = self.cursor.input;
        let keyword = if first.kind == Kind::Mark('@') { self.cursor.after(first) } else { first };
        let is_meant = |word| keyword.kind == Kind::Word && distance(keyword.text(text), word) <= 1;
        if !["PREFIX", "BASE", "IMPORT"].into_iter().any(is_meant) {
            return false;
        }
        let (name, mut last) = (self.cursor.after(keyword), keyword);
        for token in Tokens::new(text, keyword.span.end) {
            if begins_line(text, last, token) || last.kind == Kind::Iri && token.kind != Kind::Mark('.') {
                break;
            }
            if token.kind == Kind::Mark('{') {
                return false;
            }
            last = token;
        }
        if is_meant("PREFIX") && last.span != keyword.span {
            let prefix = if name.kind == Kind::Iri { "" } else { name.text(text) };
            let namespace = self.cursor.slice(Span { start: name.span.start, end: last.span.end });
            let namespace = namespace.split(['<', '>']).nth(1).unwrap_or(prefix);
            let prefix = prefix.split(':').next().unwrap_or_default();
            self.cursor.names.prefixes.insert(prefix.to_owned(), namespace.to_owned());
        }
        self.damage.may_hide_any_label |= is_meant("IMPORT");
        self.cursor.skip_to(last.span.end as usize);
        true
    }

    /// Reads the stretch that begins with the next token, which holds at least one error.
    fn damaged_statements(&mut self, document: &mut Document) -> Result<(), Error> {
        let text = self.cursor.input;
        let stretch = Stretch::starting_at(text, self.cursor.token);
        self.cursor.input = &text[..stretch.span.end as usize];
        self.recovery = Some(Recovery { stretch, is_lost: false });
        self.note_damage(stretch.span);
        while self.cursor.token.kind != Kind::End {
            let first = self.cursor.token;
            if let Err(error) = self.statement(document) {
                self.cursor.brackets.clear();
                if self.skip_directive(first) {
                    self.report(error)?;
                } else {
                    self.skip_declaration(error, first)?;
                }
            } else if self.is_lost() {
                self.skip_to_declaration(first)?;
            }
        }
        (self.cursor.input, self.recovery) = (text, None);
        self.cursor.skip_to(stretch.span.end as usize);
        Ok(())
    }

    /// Notes each name in `span` that may be a label which the parser will not see as one.
    fn note_damage(&mut self, span: Span) {
        let text = self.cursor.input;
        self.damage.stretches.push(self.cursor.source.range(span));
        let mut previous = self.cursor.token;
        for token in Tokens::new(text, span.start) {
            let is_reference =
                matches!(previous.kind, Kind::Mark('@' | '&')) && previous.span.start > span.start;
            if !is_reference || begins_line(text, previous, token) {
                self.damage.names.insert(local_name(token.text(text).trim_matches(['<', '>'])).to_owned());
            }
            let runs_on = token.text(text).starts_with("/*") || token.text(text).contains('\n');
            self.damage.may_hide_any_label |= token.kind == Kind::Unclosed && runs_on;
            previous = token;
        }
    }

    /// Fails with `error` itself if it is a limit's, and with another if there are too many.
    fn report(&mut self, error: Error) -> Result<(), Error> {
        if error.kind != ErrorKind::Schema {
            return Err(error);
        }
        if self.damage.errors.len() >= MAX_ERRORS {
            let message =
                format!("there are more than {MAX_ERRORS} errors, and the text was read no further");
            return Err(Error::limit("too-many-errors", message)
                .or_at(&self.cursor.source.range(self.cursor.token.span)));
        }
        self.damage.errors.extend(error.diagnostics);
        Ok(())
    }

    /// As [`Self::report`], unless the parser is reading strictly, or `error` is about brackets and it is lost.
    fn recover_from(&mut self, error: Error) -> Result<Stretch, Error> {
        let Some(Recovery { stretch, is_lost }) = self.recovery else { return Err(error) };
        let next = self.cursor.token.kind;
        let is_awaited = self.cursor.brackets.last().is_some_and(|opener| is_pair(opener.kind, next));
        let is_about_brackets = matches!(next, Kind::End | Kind::Mark('}' | ')' | ']')) && !is_awaited;
        if !(is_lost && is_about_brackets) {
            self.report(error)?;
        }
        self.lose_way_if(
            next == Kind::End || stretch.stray.is_some() || is_about_brackets && !stretch.is_balanced,
        );
        Ok(stretch)
    }

    fn is_lost(&self) -> bool {
        self.recovery.is_some_and(|recovery| recovery.is_lost)
    }

    fn lose_way_if(&mut self, is_lost: bool) {
        if let Some(recovery) = &mut self.recovery {
            recovery.is_lost |= is_lost;
        }
    }

    /// Reports `error`, met outside all braces in the statement that begins with `first`, and skips the rest of
    /// that. Gives the shapes that it finds on the way.
    #[cold]
    pub fn skip_declaration(&mut self, mut error: Error, first: Token) -> Result<ShapeExpr, Error> {
        if let Some(stray) = self.recovery.and_then(|recovery| recovery.stretch.stray)
            && stray.start > self.cursor.token.span.start
        {
            let (closer, line) = (self.cursor.slice(stray), self.cursor.source.range(stray).start.line);
            let help = format!(
                "the `{closer}` on line {line} closes nothing: look above for a missing bracket, or one too many"
            );
            (error.diagnostics[0].help, error.diagnostics[0].fix) = (Some(help), None);
        }
        self.recover_from(error)?;
        self.cursor.brackets.clear();
        self.skip_to_declaration(first)
    }

    fn skip_to_declaration(&mut self, first: Token) -> Result<ShapeExpr, Error> {
        let mut shapes = Vec::new();
        while self.cursor.token.kind != Kind::End
            && (self.cursor.token.span == first.span || !self.at_declaration())
        {
            let start = self.cursor.token.span;
            if self.cursor.at('{') {
                shapes.push(ShapeExpr { kind: self.shape(Place::Inline)?, span: self.cursor.since(start) });
            } else {
                self.pass();
            }
        }
        self.recovery = self.recovery.map(|recovery| Recovery { is_lost: false, ..recovery });
        Ok(ShapeExpr { kind: ShapeExprKind::And(shapes), span: self.cursor.since(first.span) })
    }

    fn at_declaration(&self) -> bool {
        let cursor = &self.cursor;
        // Where no `{` is missing, a line that begins at the margin is no constraint, even if it ends with `;`.
        let is_at_margin = self.recovery.is_some_and(|Recovery { stretch, .. }| {
            stretch.stray.is_none()
                && cursor.at_new_line()
                && indentation(cursor.input, cursor.token) <= stretch.margin
        });
        let follows_end = match cursor.slice(cursor.previous) {
            // With no space after it, it is in the middle of a misspelt name.
            "." => cursor.previous.end < cursor.token.span.start,
            previous => matches!(previous, "}" | "]" | ";"),
        };
        is_statement_keyword(cursor.input, cursor.token)
            || cursor.at_label() && follows_end && (is_at_margin || !is_member(cursor.input, cursor.token))
    }

    /// Reports `error`, met in or after `member`, and skips to the next member or to the end of their group.
    #[cold]
    #[inline(never)]
    pub fn skip_member(&mut self, error: Error, member: Member) -> Result<(), Error> {
        let stretch = self.recover_from(error)?;
        let (text, mut inner) = (self.cursor.input, Brackets::default());
        inner.open.extend(self.cursor.brackets.drain(member.depth..).map(|bracket| bracket.kind));
        let margin = indentation(text, member.first);
        // Only what comes straight after the error, or after a wrong separator, may follow on the same line.
        let mut is_straight_after = true;
        loop {
            let token = self.cursor.token;
            self.lose_way_if(
                !stretch.is_balanced && (!inner.open.is_empty() || token.kind == Kind::Unclosed),
            );
            let is_outside = inner.open.is_empty()
                || !stretch.is_balanced
                    && inner.closed_by(Kind::Mark('}')).is_none_or(|at| inner.open[at] == Kind::Repeat);
            let has_arrived = match token.kind {
                Kind::End => true,
                Kind::Mark(';') => is_outside,
                Kind::Mark('|') => inner.open.is_empty(),
                Kind::Mark(',') => self.is_2014 && inner.open.is_empty(),
                Kind::Mark(mark) if mark == '}' || mark == member.closer => {
                    inner.closed_by(token.kind).is_none()
                }
                _ if !is_outside || token.span == member.first.span || !self.at_member() => false,
                _ if self.cursor.at_new_line() && indentation(text, token) <= margin => true,
                _ => is_straight_after && inner.open.is_empty() && self.at_plain_constraint(),
            };
            if has_arrived {
                break;
            }
            is_straight_after &= matches!(token.kind, Kind::Mark('.' | ','));
            inner.read(token);
            self.pass();
        }
        while self.eat_separator() {}
        if self.cursor.token.kind == Kind::End || self.cursor.at('}') && member.closer != '}' {
            let unclosed = self.cursor.unclosed_bracket(&format!("`{}`", member.closer));
            self.recover_from(Error { kind: ErrorKind::Schema, diagnostics: Vec::from_iter(unclosed) })?;
        }
        Ok(())
    }

    /// Whether a predicate is next, and then what can only be its value.
    fn at_plain_constraint(&self) -> bool {
        let value = self.cursor.after(self.cursor.token);
        self.cursor.at_predicate()
            && (matches!(value.kind, Kind::Word | Kind::Mark('@' | '[' | '{' | '(' | '.'))
                || self.cursor.slice(value.span).starts_with("xsd:"))
    }

    /// Steps over a token, or over an action, whose code is not made of tokens.
    fn pass(&mut self) {
        if self.cursor.at('%') {
            let _ = self.action();
        } else {
            self.cursor.bump();
        }
    }
}
