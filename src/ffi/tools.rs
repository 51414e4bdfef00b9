//! The schema tools and the translators.

use std::borrow::Cow;

use serde::Deserialize;

use super::Answer;
use super::values::Text;
use crate::text::{decode, decode_lossy};
use crate::{
    Containment, ErrorKind, Graph, InferMethod, Inferred, OclTarget, OclTranslation, Schema, Status,
    from_ocl, infer_schema,
};

/// How to draft a schema.
#[derive(Default, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct InferOptions {
    /// How nodes are grouped into shapes. The default is `"typed"`.
    method: Option<InferMethod>,
}

impl InferOptions {
    pub fn answer(&self, graph: &Graph) -> Answer<Inferred> {
        infer_schema(graph, self.method.unwrap_or_default())
    }
}

/// Asks whether a shape is contained in some of another schema's.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct ContainmentCall {
    shape: String,
    other_shapes: Vec<String>,
}

impl ContainmentCall {
    pub fn answer(&self, schema: &Schema, other: &Schema) -> Answer<Containment> {
        schema.contained_in(other, &self.shape, &Vec::from_iter(self.other_shapes.iter().map(String::as_str)))
    }
}

/// Asks for a query that selects the subjects with a verdict.
#[derive(Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct SparqlCall {
    shape: String,
    #[serde(default)]
    status: Option<Status>,
}

impl SparqlCall {
    pub fn answer(&self, schema: &Schema) -> Answer<String> {
        match self.status {
            Some(Status::Nonconformant) => schema.to_sparql_nonconformant(&self.shape),
            Some(Status::Conformant) | None => schema.to_sparql(&self.shape),
        }
    }
}

/// How to translate OCL.
#[derive(Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct OclOptions {
    /// The class `C` and the property `p` become `namespace + "C"` and `namespace + "p"`.
    namespace: String,
    /// The language to write.
    to: OclTarget,
}

impl OclOptions {
    pub fn answer(&self, text: Text<'_>) -> Answer<OclTranslation> {
        from_ocl(&text.decode(ErrorKind::Schema)?, &self.namespace, self.to)
    }
}

/// How to decode a file.
#[derive(Default, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct DecodeOptions {
    /// Give U+FFFD for what cannot be decoded, in place of an error.
    lossy: Option<bool>,
}

impl DecodeOptions {
    pub fn answer<'a>(&self, bytes: &'a [u8]) -> Answer<Cow<'a, str>> {
        if self.lossy == Some(true) { Ok(decode_lossy(bytes)) } else { decode(bytes, ErrorKind::Data) }
    }
}
