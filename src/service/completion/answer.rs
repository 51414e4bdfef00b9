//! What completion answers.

use serde::Serialize;

use crate::service::TextEdit;
use crate::text::Range;

/// What may be written at a place.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Completions {
    /// What an item replaces: the word that has been begun, if any.
    pub(super) range: Range,
    /// The likeliest first.
    pub(super) items: Vec<Completion>,
    /// Present where a vocabulary that is known by its labels could supply more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) search: Option<CompletionSearch>,
}

/// One thing that may be written.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Completion {
    pub(super) text: String,
    pub(super) kind: CompletionKind,
    /// A few words to show beside it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) detail: Option<String>,
    /// Declares its prefix. It is made together with the completion, on the text as it is before either.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) declaration: Option<TextEdit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum CompletionKind {
    Keyword,
    Prefix,
    Shape,
    Predicate,
    Datatype,
    Value,
}

/// What to look for among labels.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct CompletionSearch {
    /// `"predicate"` or `"value"`.
    pub(super) kind: CompletionKind,
    /// What has been typed after the prefix, with spaces for its underscores.
    pub(super) words: String,
    /// That of the prefix, if one has been typed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) namespace: Option<String>,
}
