//! Regular expressions as they are worked on paper: as written, and rewritten by one law at a time.
//!
//! `bag` keeps every expression in normal form and derives it in one go, which is right for validating and hides
//! all that a student has to see. Here an `expression` stays as it is until `rewrite` applies a `law` to it, and
//! `line` writes each stage down. `parse` reads what people type, and `compare` tells whether two expressions
//! mean the same. Words, in which order matters, are here too: they are where derivatives come from.

mod compare;
mod derivation;
mod expression;
pub(crate) mod law;
mod line;
mod parse;
mod rewrite;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod vocabulary;

pub(crate) use compare::{Judgement, judge};
pub(crate) use derivation::{Derivation, DerivationStep, derive};
pub(crate) use expression::{Expression, Kind};
pub(crate) use line::Line;
pub(crate) use parse::Reading;
pub(crate) use rewrite::{Fit, Rewriter};
