//! Reads a shape map, and finds its labels in the schema.

use std::sync::Arc;

use super::map::{Association, LastMap, MapEntry, ShapeMap};
use super::{START, Schema};
use crate::graph::{Names, Term};
use crate::syntax::shape_map::{self, Selector};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText};

/// A longer text is not remembered.
const MAX_KEPT: usize = 4096;

impl Schema {
    /// There are none for [`ShapeMap::Subjects`].
    pub(crate) fn entries(
        &self,
        map: ShapeMap<'_>,
        data_names: &Names,
    ) -> Result<Option<Arc<[MapEntry]>>, Error> {
        match map {
            ShapeMap::Subjects => Ok(None),
            ShapeMap::Text(text) => self.entries_of_text(text, data_names).map(Some),
            ShapeMap::List(list) => self.entries_of_list(list, data_names).map(Some),
        }
    }

    fn entries_of_text(&self, text: &str, data_names: &Names) -> Result<Arc<[MapEntry]>, Error> {
        if let Ok(Some(last)) = self.last_map.lock().as_deref()
            && last.text == text
            && last.data_names == *data_names
        {
            return Ok(last.entries.clone());
        }
        let (source, mut entries) = (SourceText::new(text, None), Vec::new());
        for written in shape_map::read(&source, data_names.or(&self.names), self.names.or(data_names))? {
            let target = self.target(written.shape.as_deref().unwrap_or(START), ErrorKind::Map);
            let target = target.map_err(|error| error.or_at(&source.range(written.shape_span)))?;
            let span = Some(written.node_span);
            entries.push(MapEntry {
                selector: written.selector,
                target,
                conformant: written.conformant,
                span,
            });
        }
        let entries: Arc<[MapEntry]> = entries.into();
        if let Ok(mut last) = self.last_map.lock() {
            let keep = || LastMap {
                text: text.to_owned(),
                data_names: data_names.clone(),
                entries: entries.clone(),
            };
            *last = (text.len() <= MAX_KEPT).then(keep);
        }
        Ok(entries)
    }

    fn entries_of_list(&self, list: &[Association], data_names: &Names) -> Result<Arc<[MapEntry]>, Error> {
        let (nodes, shapes) = (data_names.or(&self.names), self.names.or(data_names));
        let resolve = |written: &str, names: &Names| {
            shape_map::resolve(written, names)
                .map_err(|message| Diagnostic::new("syntax", message).into_error(ErrorKind::Map))
        };
        let entry = |Association { node, shape, conformant }: &Association| {
            let node = match node {
                Term::Iri(iri) => Term::Iri(resolve(iri, &nodes)?),
                other => other.clone(),
            };
            let is_iri = shape != START && !shape.starts_with("_:");
            let target =
                self.target(&if is_iri { resolve(shape, &shapes)? } else { shape.clone() }, ErrorKind::Map)?;
            Ok(MapEntry { selector: Selector::Node(node), target, conformant: *conformant, span: None })
        };
        list.iter().map(entry).collect()
    }
}
