//! Everything that is said about a finished typing: failures, checklists, repairs and traces.
//!
//! `diagnose`, `arcs`, `counting`, `nearest` and `branches` find the `fault`s of one failing pair, `causes` follows
//! references from pair to pair, and `wording` has all the words. A node that conforms costs nothing here.
//!
//! An *arc* is a triple as one of its nodes sees it. A *fault* is something to fix, as data, and a *failure*
//! is a fault in words. A *lead* goes from one failing pair to another, and a *route* is a chain of leads.

mod arcs;
mod branches;
mod causes;
mod checklist;
mod comment;
mod counting;
mod coverage;
mod demand;
mod describe;
mod diagnose;
mod failure;
mod failure_kind;
mod fault;
mod id;
mod labels;
mod naming;
mod near_miss;
mod nearest;
mod repair;
mod rounds;
mod summary;
mod tables;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod trace;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod truth_tests;
mod unchecked;
mod wikibase;
mod wording;

pub use checklist::{ChecklistEntry, ChecklistState};
pub(crate) use comment::{
    RDFS_COMMENT, annotation, comment_above, comment_beside, constraint_comment, shape_comment,
};
pub use coverage::{Coverage, CoverageVerdict, CoveredRoot, Root};
pub(crate) use describe::{some_of, written_constraint};
pub use failure::Failure;
pub use failure_kind::FailureKind;
pub(crate) use labels::{LABEL_PREDICATES, RDFS_LABEL};
pub(crate) use naming::{Naming, with_label};
pub(crate) use repair::corrections;
pub use repair::{Repair, RepairKind};
pub(crate) use rounds::Rounds;
pub use summary::FailureGroup;
pub(crate) use summary::failure_groups;
pub(crate) use tables::{PathId, Tables};
pub(crate) use trace::{Automaton, Course, Splits, Tracer};
pub use trace::{
    Backtracking, ExpressionKind, ExpressionTree, Ignored, Status, Trace, TraceOptions, TraceReference,
    TraceStep, TracedConstraint,
};
pub(crate) use unchecked::unchecked_warnings;
