//! A validator for Shape Expressions (ShEx), built on regular-expression derivatives.

mod text;

mod graph;

mod syntax;

mod bag;

mod value;

mod schema;

mod typing;

mod explain;

mod analysis;

mod translate;

mod wasm;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;

pub use analysis::*;
pub use explain::{Failure, Outcome, Report};
pub use graph::{Graph, GraphFormat, GraphOptions, GraphReader, Term, Triple};
pub use schema::{Schema, SchemaOptions};
pub use syntax::{Dialect, SchemaFormat};
pub use text::{Diagnostic, Error, ErrorKind, Fix, Position, Range};
pub use translate::*;
pub use typing::{ActionCall, Printed, ValidateOptions};
