//! What brackets and indentation say of a text that does not parse: where a faulty declaration ends.

use super::reserved::is_unknown_word;
use crate::syntax::lexer::{Kind, Token, Tokens};
use crate::text::Span;

/// How many tokens are looked at to tell a declaration from a triple constraint.
const LOOK_AHEAD: usize = 2000;
/// How many open brackets a closing one may pass over to find its own.
const MOST_UNCLOSED: usize = 16;

/// The brackets that are open, in a text where they need not pair up.
#[derive(Default)]
pub(super) struct Brackets {
    pub open: Vec<Kind>,
    /// Whether one was passed over that is never closed.
    has_unclosed: bool,
    /// The first that closes nothing.
    stray: Option<Span>,
}

impl Brackets {
    pub fn read(&mut self, Token { kind, span }: Token) {
        match kind {
            Kind::Mark('{' | '[' | '(') | Kind::Repeat => self.open.push(kind),
            Kind::Mark('}' | ']' | ')') => match self.closed_by(kind) {
                Some(at) => {
                    self.has_unclosed |= at + 1 < self.open.len();
                    self.open.truncate(at);
                }
                None => self.stray = self.stray.or(Some(span)),
            },
            // No cardinality holds one.
            Kind::Mark(';') if self.open.last() == Some(&Kind::Repeat) => {
                self.has_unclosed = true;
                self.open.pop();
            }
            _ => {}
        }
    }

    /// Which open bracket `closer` belongs to. Braces are the most to be trusted: nothing else reaches past one.
    pub fn closed_by(&self, closer: Kind) -> Option<usize> {
        for (at, &opener) in self.open.iter().enumerate().rev().take(MOST_UNCLOSED) {
            if is_pair(opener, closer) {
                return Some(at);
            }
            if opener == Kind::Mark('{') {
                break;
            }
        }
        None
    }
}

pub(super) fn is_pair(opener: Kind, closer: Kind) -> bool {
    matches!(
        (opener, closer),
        (Kind::Mark('{') | Kind::Repeat, Kind::Mark('}'))
            | (Kind::Mark('['), Kind::Mark(']'))
            | (Kind::Mark('('), Kind::Mark(')'))
    )
}

/// The text from a faulty declaration up to the next that surely is one.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub span: Span,
    /// The indentation of its first line.
    pub margin: usize,
    /// Whether its brackets pair up, so that they can be trusted.
    pub is_balanced: bool,
    /// The first of them that closes nothing.
    pub stray: Option<Span>,
}

impl Stretch {
    /// It ends before a line that is indented no more than its first, and begins with a label or a statement's
    /// keyword. A missing bracket hides the depth, and some authors do not indent, so it takes a second sign:
    /// no bracket is open there, or the line does not go on as a constraint does.
    pub fn starting_at(text: &str, first: Token) -> Self {
        let margin = indentation(text, first);
        let (mut brackets, mut previous) = (Brackets::default(), first);
        let mut end = text.len() as u32;
        brackets.read(first);
        for token in Tokens::new(text, first.span.start).skip(1) {
            if begins_line(text, previous, token) {
                let is_outside = brackets.open.is_empty() && previous.kind != Kind::Mark(';');
                let is_candidate = may_be_label(text, token) && indentation(text, token) <= margin;
                if is_statement_keyword(text, token)
                    || is_candidate && (is_outside || !is_member(text, token))
                {
                    end = previous.span.end;
                    break;
                }
            }
            brackets.read(token);
            previous = token;
        }
        let Brackets { open, has_unclosed, stray } = brackets;
        let is_balanced = open.is_empty() && !has_unclosed && stray.is_none();
        Self { span: Span { end, ..first.span }, margin, is_balanced, stray }
    }
}

/// The state of the parser in a damaged stretch.
#[derive(Clone, Copy)]
pub(super) struct Recovery {
    pub stretch: Stretch,
    /// Whether an error has left the parser unsure which brackets are open. It then says no more about them.
    pub is_lost: bool,
}

/// Where a member of a triple expression begins.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub first: Token,
    /// How many brackets are open around it.
    pub depth: usize,
    /// What closes the innermost of them.
    pub closer: char,
}

/// Whether what begins with `first` is a member of a shape or of a value set, and so no declaration. Only a
/// member is followed by a separator, a cardinality or a closing bracket.
pub(super) fn is_member(text: &str, first: Token) -> bool {
    let margin = indentation(text, first);
    let (mut brackets, mut previous) = (Brackets::default(), first);
    // The `;` after it may be missing, so the next line has a say too.
    let mut may_look_further = true;
    for token in Tokens::new(text, first.span.end).take(LOOK_AHEAD) {
        if brackets.open.is_empty() {
            if matches!(
                token.kind,
                Kind::Mark(';' | ',' | '|' | '}' | ')' | ']' | '*' | '+' | '?') | Kind::Repeat
            ) {
                return true;
            }
            if is_statement_keyword(text, token) {
                return false;
            }
            if may_be_label(text, token) && begins_line(text, previous, token) {
                if !may_look_further || indentation(text, token) > margin {
                    return false;
                }
                if previous.span == first.span {
                    return true;
                }
                may_look_further = false;
            }
        }
        may_look_further &= token.kind != Kind::Mark('{');
        brackets.read(token);
        previous = token;
    }
    false
}

/// Or a predicate. Either may be misspelt.
fn may_be_label(text: &str, token: Token) -> bool {
    matches!(token.kind, Kind::Iri | Kind::Prefixed | Kind::Blank | Kind::Unclosed)
        || is_unknown_word(text, token)
}

pub(super) fn is_statement_keyword(text: &str, token: Token) -> bool {
    ["PREFIX", "BASE", "IMPORT", "START", "ABSTRACT"].iter().any(|keyword| token.is_keyword(text, keyword))
}

pub(super) fn begins_line(text: &str, previous: Token, token: Token) -> bool {
    text[previous.span.end as usize..token.span.start as usize].contains(['\n', '\r'])
}

/// Of the line that `token` is on. A tab counts as four spaces.
pub(super) fn indentation(text: &str, token: Token) -> usize {
    const LONGEST_LINE: usize = 1000;
    let before = text.as_bytes()[..token.span.start as usize].iter().rev().take(LONGEST_LINE);
    before.take_while(|byte| !matches!(byte, b'\n' | b'\r')).fold(0, |width, byte| match byte {
        b' ' => width + 1,
        b'\t' => width + 4,
        _ => 0,
    })
}
