//! The words that ShExC reserves.

use crate::syntax::ast::NodeKind;
use crate::syntax::keywords::FacetForm;
use crate::syntax::lexer::{Kind, Token};

const KEYWORDS: [&str; 12] = [
    "PREFIX", "BASE", "IMPORT", "start", "ABSTRACT", "EXTERNAL", "EXTENDS", "CLOSED", "EXTRA", "AND", "OR",
    "NOT",
];

pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    KEYWORDS
        .into_iter()
        .chain(NodeKind::ALL.map(NodeKind::name))
        .chain(FacetForm::ALL.iter().map(|form| form.name))
}

/// Whether `token` is a word, and no keyword.
pub(super) fn is_unknown_word(text: &str, token: Token) -> bool {
    token.kind == Kind::Word && !keywords().any(|keyword| token.is_keyword(text, keyword))
}
