//! A shape map whose labels have been found in a schema.

use std::sync::Arc;

use super::{START, Schema, Target};
use crate::graph::Names;
use crate::syntax::shape_map::{self, Association};
use crate::text::{Error, ErrorKind, SourceText};

/// A longer text is not remembered.
const MAX_KEPT: usize = 4096;

#[derive(Debug)]
pub(crate) struct ShapeMap {
    pub source: SourceText,
    pub associations: Vec<(Association, Target)>,
    /// What the text means depends on these as well as on the schema's.
    data_names: Names,
}

impl Schema {
    /// One map often serves a run of documents, so the last is remembered.
    pub(crate) fn shape_map(&self, text: &str, data_names: &Names) -> Result<Arc<ShapeMap>, Error> {
        let last = self.last_map.lock().ok().and_then(|last| last.clone());
        if let Some(map) = last.filter(|map| map.source.text() == text && map.data_names == *data_names) {
            return Ok(map);
        }
        let (source, mut associations) = (SourceText::new(text, None), Vec::new());
        for association in shape_map::read(&source, data_names.or(&self.names), self.names.or(data_names))? {
            let target = self.target(association.shape.as_deref().unwrap_or(START), ErrorKind::Map);
            let target = target.map_err(|error| error.or_at(&source.range(association.shape_span)))?;
            associations.push((association, target));
        }
        let map = Arc::new(ShapeMap { source, associations, data_names: data_names.clone() });
        if let Ok(mut last) = self.last_map.lock() {
            *last = (text.len() <= MAX_KEPT).then(|| map.clone());
        }
        Ok(map)
    }
}
