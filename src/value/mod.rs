//! Node constraints: what can be said of a term without looking at its arcs.

mod check;
mod datatype;
mod decimal;
mod implication;
mod number;
mod pattern;
mod region;
mod sample;
mod temporal;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod value_set;

pub(crate) use check::{Check, Violation, is_well_formed};
pub(crate) use datatype::{Datatype, is_sensible_datatype};
pub(crate) use decimal::Decimal;
pub(crate) use implication::implies;
pub(crate) use sample::sample;
