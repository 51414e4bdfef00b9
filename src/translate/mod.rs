//! Translators: shapes to SPARQL, and OCL invariants to shapes.

mod budget;
mod logic;
mod ocl;
mod patterns;
mod query;
mod sparql;
mod values;

pub use ocl::{OclTarget, OclTranslation, from_ocl};
