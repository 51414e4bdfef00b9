//! A validator for Shape Expressions (ShEx), built on regular-expression derivatives.

mod text;

mod graph;

mod syntax;

mod value;

pub use graph::{Graph, Term, Triple};
pub use text::{Diagnostic, Error, ErrorKind, Fix, Position, Range};
