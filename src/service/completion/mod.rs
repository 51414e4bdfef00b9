//! What may be written at a place. The editor narrows the list down by what has been typed.

mod answer;
mod begun;
mod data;
mod expectation;
mod offers;
mod schema;
mod sketch;
mod vocabulary;

use serde::Deserialize;

pub use self::answer::Completions;
use self::answer::{Completion, CompletionKind, CompletionSearch};
use self::begun::Begun;
use self::offers::Offers;
use super::{Place, Service, Within};

/// A result of a search among labels.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Found {
    iri: String,
    label: String,
}

impl Service {
    /// With what has been `found` for an earlier answer's search, only that is offered.
    pub fn complete(&self, place: &Place<'_>, found: Option<&[Found]>) -> Option<Completions> {
        let (page, at) = self.page_at(place)?;
        let word = page.begun_at(at)?;
        let mut offers = Offers::new(self, place, &page, word);
        let searched = if page.is_keyword(page.before(word.index), "PREFIX") {
            offers.namespaces();
            None
        } else {
            match place.within {
                Within::Schema(_) => self.complete_schema(&page, word, &mut offers),
                Within::Data => self.complete_data(&page, word, &mut offers),
                Within::Map => self.complete_map(&page, word, &mut offers),
            }
        };
        if let (Some(kind), Some(found)) = (searched, found) {
            offers.clear();
            found.iter().for_each(|Found { iri, label }| offers.name(iri, kind, Some(label)));
        }
        let search = searched.and_then(|kind| offers.search(kind));
        Some(Completions { range: page.source.range(word.span), items: offers.items, search })
    }
}
