//! The benchmark's yardstick: a module that reads Turtle with `oxttl`, and keeps nothing.

/// The number of triples in `turtle`.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn count(turtle: &[u8]) -> usize {
    oxttl::TurtleParser::new().for_slice(turtle).flatten().count()
}
