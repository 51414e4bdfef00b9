//! A sound text as *words*: its tokens, each with the comments before it and its part in the layout.
//!
//! A separator or an operator is no word, but the end of the word before. So it stays on that word's line, ahead
//! of any comment.

use super::gaps::{Distance, Gap};
use crate::syntax::Dialect;
use crate::syntax::ast::Document;
use crate::syntax::lexer::{Kind, Token, Tokens};

/// What a pair of brackets holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Block {
    Shape,
    /// A triple expression in parentheses.
    Group,
    Values,
    /// A shape expression in parentheses.
    Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// The first word of a directive, of a declaration, or of an action of the schema's.
    Statement,
    /// `closer` is the index of the word that closes it.
    Open {
        block: Block,
        closer: usize,
    },
    /// The last word of all is one too. It is empty, and has the comments at the end of the text.
    Close,
    /// `|`.
    Bar,
    /// The first word of an annotation or an action.
    Note,
    /// The first word of a value or an exclusion, in square brackets.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    None,
    Semicolon,
    /// In the 2014 syntax. Even one that separates nothing stays, as it may be all that tells the dialect.
    Comma,
    And,
    Or,
}

#[derive(Debug)]
pub(super) struct Word<'a> {
    pub gap: Gap<'a>,
    /// Whether a space comes before it, if it is on the line of the word before.
    pub is_spaced: bool,
    pub text: String,
    pub role: Role,
    pub ending: Ending,
    token: Token,
}

impl Ending {
    pub fn text(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Semicolon => " ;",
            Self::Comma => ",",
            Self::And => " AND",
            Self::Or => " OR",
        }
    }

    pub fn is_separator(self) -> bool {
        matches!(self, Self::Semicolon | Self::Comma)
    }

    pub fn is_operator(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }
}

/// `document` is what `text` was read as.
pub(super) fn split<'a>(text: &'a str, dialect: Dialect, document: &Document) -> Vec<Word<'a>> {
    let labels = document.declarations.iter().map(|declaration| declaration.label.span.start);
    let mut statements: Vec<u32> =
        labels.chain(document.start_actions.iter().map(|action| action.span.start)).collect();
    statements.sort_unstable();
    let mut splitter = Splitter {
        text,
        dialect,
        statements,
        words: Vec::new(),
        open: Vec::new(),
        gap: Gap::default(),
        is_in_cardinality: false,
        action: None,
    };
    splitter.gap.distance = Distance::LineEnd;
    let mut end = 0;
    for token in Tokens::of(text, dialect) {
        splitter.gap.extend(&text[end..token.span.start as usize]);
        splitter.add(token);
        end = token.span.end as usize;
    }
    splitter.gap.extend(&text[end..]);
    splitter.push(Token { kind: Kind::End, span: Default::default() }, Role::Close);
    splitter.words
}

struct Splitter<'a> {
    text: &'a str,
    dialect: Dialect,
    /// Where the declarations' labels and the schema's actions begin.
    statements: Vec<u32>,
    words: Vec<Word<'a>>,
    /// The indices of the brackets that are open.
    open: Vec<usize>,
    /// Since the last word.
    gap: Gap<'a>,
    is_in_cardinality: bool,
    /// The index of the `%` that began the last action.
    action: Option<usize>,
}

impl Splitter<'_> {
    fn add(&mut self, token: Token) {
        let ending = match token.kind {
            Kind::Mark(';') => Ending::Semicolon,
            Kind::Mark(',') if !self.is_in_cardinality => Ending::Comma,
            _ if self.is_keyword(token, "AND") => Ending::And,
            _ if self.is_keyword(token, "OR") => Ending::Or,
            _ => return self.push(token, self.role_of(token)),
        };
        if let Some(last) = self.words.last_mut() {
            last.ending = ending;
        }
    }

    /// The token of the last word if `back` is 1, and of the one before that if it is 2.
    fn before(&self, back: usize) -> Option<Token> {
        Some(self.words.get(self.words.len().checked_sub(back)?)?.token)
    }

    fn follows(&self, back: usize, mark: char) -> bool {
        self.before(back).is_some_and(|token| token.kind == Kind::Mark(mark))
    }

    /// Whether the next word is an action's extension.
    fn is_at_extension(&self) -> bool {
        self.action.is_some_and(|percent| percent + 1 == self.words.len())
    }

    /// Whether the next word is an action's code, or the `%` that stands in its place.
    fn is_at_code(&self) -> bool {
        self.action.is_some_and(|percent| percent + 2 == self.words.len())
    }

    /// A language tag or, in 2014, an extension may be spelt as a keyword is.
    fn may_be_keyword(&self, token: Token) -> bool {
        token.kind == Kind::Word && !self.follows(1, '@') && !self.is_at_extension()
    }

    fn is_keyword(&self, token: Token, keyword: &str) -> bool {
        self.may_be_keyword(token) && token.is_keyword(self.text, keyword)
    }

    fn block(&self) -> Option<Block> {
        match self.words[*self.open.last()?].role {
            Role::Open { block, .. } => Some(block),
            _ => None,
        }
    }

    fn role_of(&self, token: Token) -> Role {
        let open = |block| Role::Open { block, closer: 0 };
        match token.kind {
            _ if self.is_in_cardinality => Role::Plain,
            _ if self.open.is_empty() && self.begins_statement(token) => Role::Statement,
            Kind::Mark('{') => open(Block::Shape),
            Kind::Mark('[') => open(Block::Values),
            Kind::Mark('(') if self.is_at_member() => open(Block::Group),
            Kind::Mark('(') => open(Block::Operand),
            Kind::Mark('}' | ']' | ')') => Role::Close,
            Kind::Mark('|') => Role::Bar,
            Kind::Slashes => Role::Note,
            Kind::Mark('%') if !self.is_at_code() => Role::Note,
            _ if self.block() == Some(Block::Values) && self.begins_value(token) => Role::Value,
            _ => Role::Plain,
        }
    }

    fn begins_statement(&self, token: Token) -> bool {
        let is_modifier = |token| self.is_keyword(token, "ABSTRACT") || self.is_keyword(token, "VIRTUAL");
        if self.statements.binary_search(&token.span.start).is_ok() {
            return !self
                .words
                .last()
                .is_some_and(|last| last.role == Role::Statement && is_modifier(last.token));
        }
        is_modifier(token)
            || ["PREFIX", "BASE", "IMPORT", "START"].iter().any(|keyword| self.is_keyword(token, keyword))
    }

    fn is_at_member(&self) -> bool {
        let is_after_separator = |last: &Word<'_>| {
            last.ending.is_separator() || matches!(last.role, Role::Open { .. } | Role::Bar)
        };
        matches!(self.block(), Some(Block::Shape | Block::Group))
            && (self.follows(2, '$') || self.words.last().is_some_and(is_after_separator))
    }

    fn begins_value(&self, token: Token) -> bool {
        !self.is_joined(token) && !self.follows(1, '-')
    }

    /// Whether `token` is a further part of the name, literal, cardinality or action before it.
    fn is_joined(&self, token: Token) -> bool {
        let Some(last) = self.before(1) else { return false };
        match (last.kind, token.kind) {
            _ if self.is_in_cardinality || self.is_at_extension() || self.is_at_code() => true,
            (Kind::Mark('@' | '^' | '$' | '&') | Kind::Carets, _) | (_, Kind::Carets | Kind::Mark('~')) => {
                true
            }
            // With a space they are two values.
            (Kind::String, Kind::Mark('@')) => last.span.end == token.span.start,
            _ => false,
        }
    }

    fn push(&mut self, token: Token, role: Role) {
        let index = self.words.len();
        let is_first_inside = self.open.last().is_some_and(|&opener| opener + 1 == index);
        let is_snug = matches!(self.block(), Some(Block::Values | Block::Operand))
            && (is_first_inside || role == Role::Close);
        let adjoining = if role == Role::Close { String::new() } else { self.gap.take_adjoining() };
        let is_spaced = !is_snug && (!adjoining.is_empty() || !self.is_joined(token));
        let text = adjoining + &self.spelling(token);

        // A brace on a line of its own moves up, past the comments at the end of the line before.
        let moves_up =
            token.kind == Kind::Mark('{') && !self.gap.comments.is_empty() && !self.gap.has_comment_line();
        let mut gap = if moves_up { Gap::default() } else { std::mem::take(&mut self.gap) };
        let is_item = matches!(role, Role::Statement | Role::Bar | Role::Value)
            || self.words.last().is_some_and(|last| last.ending.is_separator());
        if is_first_inside || index == 0 {
            gap.tighten_start();
        }
        if role == Role::Close || !is_item && !gap.has_comment_line() {
            gap.tighten_end();
        }

        if let (Role::Close | Role::Bar, Some(last)) = (role, self.words.last_mut())
            && last.ending == Ending::Semicolon
        {
            last.ending = Ending::None;
        }
        match (role, token.kind) {
            (Role::Open { .. }, _) => self.open.push(index),
            (Role::Close, _) => self.close(index),
            (Role::Note | Role::Statement, Kind::Mark('%')) => self.action = Some(index),
            (_, Kind::Repeat) => self.is_in_cardinality = true,
            (_, Kind::Mark('}')) => self.is_in_cardinality = false,
            _ => {}
        }
        self.words.push(Word { gap, is_spaced, text, role, ending: Ending::None, token });
    }

    fn spelling(&self, token: Token) -> String {
        match token.text(self.text) {
            written if !self.may_be_keyword(token) || matches!(written, "a" | "true" | "false") => {
                written.to_owned()
            }
            _ if token.is_keyword(self.text, "start") => "start".to_owned(),
            keyword => keyword.to_ascii_uppercase(),
        }
    }

    fn close(&mut self, closer: usize) {
        let (Some(mut block), Some(opener)) = (self.block(), self.open.pop()) else { return };
        // In 2014 a value set was in parentheses.
        let is_simple = |word: &Word<'_>| word.role == Role::Plain && !word.ending.is_operator();
        if block == Block::Operand
            && self.dialect == Dialect::Papers2014
            && self.words[opener + 1..].iter().all(is_simple)
        {
            block = Block::Values;
            self.words[opener + 1..]
                .iter_mut()
                .filter(|word| word.is_spaced)
                .for_each(|word| word.role = Role::Value);
        }
        self.words[opener].role = Role::Open { block, closer };
    }
}
