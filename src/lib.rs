//! A validator for Shape Expressions (ShEx), built on regular-expression derivatives.

mod text;

mod graph;

mod syntax;

mod bag;

mod value;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;

pub use graph::{Graph, GraphFormat, GraphOptions, GraphReader, Term, Triple};
pub use text::{Diagnostic, Error, ErrorKind, Fix, Position, Range};
