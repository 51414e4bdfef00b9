//! ShExC, the compact syntax, and its ancestor of 2014.

mod advice;
mod constraints;
mod dialect;
mod parser;

pub(super) use dialect::read;
