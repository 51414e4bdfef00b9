//! The schema's syntax tree, and the notations that it is read from and written to.

pub(crate) mod ast;
mod cardinality;

pub(crate) use cardinality::{Cardinality, Max};
