//! From a match to the user's data. Each part is a reader of the witnesses of `typing/witness.rs`.
//!
//! `triples` lists and extracts what was matched, `objects` reads it as objects whose types `typescript` writes,
//! and `map` is ShExMap.

mod conformant;
mod map;
mod objects;
mod scalar;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod triples;
mod typescript;

pub(crate) use map::{Captures, Transformation};
pub use triples::{Matched, MatchedTriple, Repetition};
