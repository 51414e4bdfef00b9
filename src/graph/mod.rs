//! RDF graphs: interned terms, the triple index, and the readers that fill them.

mod builder;
mod conversion;
mod dictionary;
mod edit;
pub(crate) mod grammar;
mod index;
pub(crate) mod iri;
mod lexer;
mod locate;
mod locations;
mod merge;
pub(crate) mod names;
mod node_index;
mod partial;
mod places;
mod provenance;
pub(crate) mod quoting;
mod read;
pub(crate) mod soundness;
mod store;
mod term;
pub(crate) mod vocabulary;
pub(crate) mod well_known;
mod write;

use builder::GraphBuilder;
pub(crate) use dictionary::TermId;
pub(crate) use edit::edit_text;
pub(crate) use index::Arc;
pub(crate) use locations::TripleSpans;
#[cfg(feature = "package")]
pub(crate) use merge::Merger;
pub(crate) use names::Names;
pub(crate) use node_index::NodeIndex;
pub(crate) use partial::{PartialGraph, Piece};
pub(crate) use provenance::Provenance;
pub(crate) use read::TripleReader;
pub use read::{GraphFormat, GraphOptions, GraphReader, OnError};
pub use store::Graph;
pub use term::{Direction, Term, Triple};
pub(crate) use term::{MAX_TERM_NESTING, TermRef};
