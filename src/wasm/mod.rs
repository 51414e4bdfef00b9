//! The boundary with JavaScript. Only the package's own TypeScript calls it, having checked the arguments.
//!
//! Texts come in as bytes and everything else as one JSON object, a [`Request`]. Answers go out as JSON
//! text, and so do errors, which are thrown as strings.

#[cfg(all(feature = "package", target_arch = "wasm32", not(target_feature = "atomics")))]
mod allocator;
mod analysis;
#[cfg(all(feature = "package", target_arch = "wasm32"))]
mod bytes;
mod graph;
mod request;
mod schema;
mod translate;
mod wire;

use request::{Request, text_of};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::Error;

type Answer<T = String> = Result<T, Error>;

fn json(value: &impl Serialize) -> Answer {
    serde_json::to_string(value).map_err(|error| Error::limit("output-size", error.to_string()))
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        Self::from(json(&error).unwrap_or_default())
    }
}
