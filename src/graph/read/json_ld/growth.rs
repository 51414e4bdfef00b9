//! A bound on the length of expanded IRIs.

use super::context::Meaning;
use super::document::Document;
use crate::text::{Error, Span};

const MAX_BYTES: usize = 1 << 30;

/// The length of the IRIs that words have been expanded to. Many words under one long prefix could fill memory.
#[derive(Default)]
pub(super) struct Growth(usize);

impl Growth {
    pub fn count(&mut self, meaning: &Meaning, span: Span, document: &Document) -> Result<(), Error> {
        self.0 += meaning.text().map_or(0, str::len);
        if self.0 > MAX_BYTES {
            let message = format!("the IRIs of this JSON-LD expand to more than {} MiB", MAX_BYTES >> 20);
            return Err(document.limit(span, "text-size", message));
        }
        Ok(())
    }
}
