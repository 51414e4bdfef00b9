//! RDF graphs: interned terms, the triple index, and the readers that fill them.

mod builder;
mod dictionary;
mod locations;
pub(crate) mod names;
mod read;
mod store;
mod term;
pub(crate) mod vocabulary;
pub(crate) mod well_known;

pub(crate) use builder::GraphBuilder;
pub(crate) use dictionary::TermId;
pub(crate) use locations::TripleSpans;
pub(crate) use names::Names;
pub use read::{GraphFormat, GraphOptions, GraphReader};
pub(crate) use store::Arc;
pub use store::Graph;
pub(crate) use term::TermRef;
pub use term::{Term, Triple};
