//! A validator for Shape Expressions (ShEx), built on regular-expression derivatives.
//!
//! Read a [`Schema`] once, and [`validate`](Schema::validate) any number of [`Graph`]s with it.
//!
//! ```
//! use dshex::{Graph, Schema};
//!
//! let schema = "start = @<Person>  <Person> { <age> MININCLUSIVE 0 ; <knows> @<Person> * }";
//! let schema = Schema::parse(schema, &Default::default())?;
//! let graph = Graph::parse("<ann> <age> 31 ; <knows> <bob> . <bob> <age> -1 .", &Default::default())?;
//!
//! let report = schema.validate(&graph, Some("<ann>@START"), &Default::default())?;
//! let ann = report.results().next().unwrap();
//! assert_eq!(ann.failures[0].message, "<bob> has <age> -1, but <Person> needs a number of at least 0");
//! # Ok::<(), dshex::Error>(())
//! ```
//!
//! Beyond verdicts, a schema gives a node's [`repairs`](Schema::repairs), [`checklist`](Schema::checklist) and
//! [`trace`](Schema::trace), and a graph's [`typing`](Schema::typing) and [`coverage`](Schema::coverage).
//!
//! Every fault in an input is an [`Error`], with its cause and its place. Nothing is ever fetched.

// Each module uses only those above it. The blank lines keep rustfmt from sorting them.
// `docs/architecture.md` has a reading order.

mod digraph;

mod hash_index;

mod text;

mod edition;

mod graph;

mod syntax;

mod bag;

mod algebra;

mod value;

mod schema;

mod typing;

mod explain;

mod validate;

mod live;

mod witness;

mod analysis;

mod translate;

// Of this only `check_schema` is public. The rest is asked through the package's full module.
#[cfg_attr(any(not(feature = "package"), feature = "lite"), allow(dead_code, unused_imports))]
mod service;

// Only the package's full module makes all of these calls, but they are compiled and tested everywhere.
#[cfg_attr(any(not(feature = "package"), feature = "lite"), allow(dead_code))]
mod ffi;

#[cfg(feature = "package")]
mod wasm;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;

pub use analysis::{
    Change, Comparison, Containment, Counterexample, InferMethod, Inferred, Overlap, ShapeChange, ShapeClass,
    Verdict, infer_schema,
};
pub use explain::{
    Backtracking, ChecklistEntry, ChecklistState, Coverage, CoverageVerdict, CoveredRoot, ExpressionKind,
    ExpressionTree, Failure, FailureGroup, FailureKind, Ignored, Repair, RepairKind, Root, Status, Trace,
    TraceOptions, TraceReference, TraceStep, TracedConstraint,
};
pub use graph::{Direction, Graph, GraphFormat, GraphOptions, GraphReader, OnError, Term, Triple};
pub use schema::{Association, Import, Schema, SchemaOptions, ShapeMap};
pub use service::{Problem, Severity, check_schema};
pub use syntax::shexc::format_schema;
pub use syntax::{Dialect, SchemaFormat};
pub use text::{Diagnostic, Error, ErrorKind, Fix, Position, Range};
pub use translate::{OclTarget, OclTranslation, from_ocl};
pub use typing::{ActionCall, Labels, Printed, TypedNode, Typing, TypingMode, ValidateOptions};
pub use validate::{Outcome, Report, Summary};
pub use witness::{Matched, MatchedTriple, Repetition};
