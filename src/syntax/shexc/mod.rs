//! ShExC, the compact syntax, and its ancestor of 2014.

mod advice;
mod constraints;
mod dialect;
mod parser;
mod write;

pub(super) use dialect::read;
pub(crate) use write::{write, write_node_constraint, write_predicate, write_value};
