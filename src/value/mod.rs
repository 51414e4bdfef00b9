//! Node constraints: what can be said of a term without looking at its arcs.

mod check;
mod datatype;
mod number;
mod pattern;
mod temporal;
mod value_set;

pub(crate) use check::{Check, Violation};
