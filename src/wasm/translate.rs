//! The translators.

use wasm_bindgen::prelude::wasm_bindgen;

use super::schema::RawSchema;
use super::{Answer, Request, json, text_of};
use crate::{ErrorKind, OclTarget, from_ocl};

const TARGETS: &[(&str, OclTarget)] = &[("shacl", OclTarget::Shacl), ("spin", OclTarget::Spin)];

#[wasm_bindgen]
impl RawSchema {
    pub fn sparql(&self, shape: &str, conformant: bool) -> Answer {
        if conformant { self.0.to_sparql(shape) } else { self.0.to_sparql_nonconformant(shape) }
    }
}

#[wasm_bindgen]
pub fn ocl(bytes: &[u8], is_string: bool, request: &str) -> Answer {
    let request = Request::new(request)?;
    let to = request.choice("to", TARGETS).unwrap_or(OclTarget::ShExC);
    json(&from_ocl(&text_of(bytes, is_string, ErrorKind::Schema)?, request.required("namespace")?, to)?)
}
