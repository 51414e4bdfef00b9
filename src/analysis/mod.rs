//! Tools for schemas: their classes, inference from data, and containment.
//!
//! `proof` decides whether some shape expressions can hold while others fail. `containment` and
//! `classes` put their questions to it, and `counterexample` turns a failed proof into data.

mod classes;
mod containment;
mod counterexample;
mod infer;
mod prefixes;
mod proof;
mod refine;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use classes::{Overlap, ShapeClass};
pub use containment::{Change, Comparison, Containment, ShapeChange, Verdict};
pub use counterexample::Counterexample;
pub use infer::{InferMethod, Inferred, infer_schema};
