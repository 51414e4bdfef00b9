//! Which nodes have which shapes.
//!
//! A `validation` is where every question begins. `pairs` is the greatest fixed point, `typer` evaluates one
//! goal for it, and `neighbourhood` turns a node's arcs into the bag of letters that a shape must match.
//! `reference` is the definition that they are tested against.

mod action_log;
mod actions;
mod arc;
mod candidates;
mod fitting;
mod neighbourhood;
mod nodes;
mod options;
mod pairs;
mod query;
mod recent;
mod restriction;
mod scratch;
mod selection;
mod single;
mod table;
mod truth;
mod typer;
mod validation;
mod witness;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod reference;

pub use action_log::Printed;
pub(crate) use arc::{DirectedArc, Orientation, Taken, TestedArc};
pub(crate) use nodes::Nodes;
pub(crate) use options::Labelling;
pub use options::{ActionCall, Labels, ValidateOptions};
pub(crate) use query::{Query, Question};
pub use table::{TypedNode, Typing, TypingMode};
pub(crate) use typer::{Look, Typer};
pub(crate) use validation::Validation;
#[cfg(test)]
pub(crate) use witness::Repetitions;
pub(crate) use witness::{Match, Witness};
