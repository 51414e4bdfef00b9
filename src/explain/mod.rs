//! Everything that is said about a finished typing: failures, checklists, repairs and traces.
//!
//! `diagnose`, `arcs`, `counting` and `branches` find the `fault`s of one failing pair, `causes` follows
//! references from pair to pair, and `wording` has all the words. A node that conforms costs nothing here.

mod arcs;
mod branches;
mod causes;
mod checklist;
mod counting;
mod coverage;
mod describe;
mod diagnose;
mod failure;
mod fault;
mod near_miss;
mod repair;
mod report;
mod tables;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod trace;
mod wording;

pub use failure::Failure;
pub use report::{Outcome, Report};
pub(crate) use trace::TraceOptions;
