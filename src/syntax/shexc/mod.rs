//! ShExC, the compact syntax, and its ancestor of 2014.

mod advice;
mod constraints;
mod dialect;
mod format;
mod layout;
mod parser;
mod recovery;
mod reserved;
mod suffixes;
mod write;

pub(super) use dialect::read;
pub use format::format_schema;
pub(crate) use write::{
    write, write_declaration, write_definition, write_node_constraint, write_predicate, write_value,
};
