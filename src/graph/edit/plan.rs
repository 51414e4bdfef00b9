//! What becomes of each triple. A removal and an addition that differ in one term are one change, in place.

use hashbrown::{HashMap, HashSet};

use crate::graph::{Graph, Term, TermId, TermRef, Triple};
use crate::text::{Diagnostic, Error, ErrorKind, words};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fate<'a> {
    Kept,
    Removed,
    /// It gets this predicate.
    Renamed(&'a str),
    /// It gets this object.
    Replaced(TermRef<'a>),
}

#[derive(Clone, Debug)]
pub(super) struct Plan<'a> {
    fates: HashMap<[TermId; 3], Fate<'a>>,
    /// The new triples that take no other's place.
    pub additions: Vec<&'a Triple>,
    /// How many triples there will be.
    pub size: usize,
}

impl<'a> Plan<'a> {
    pub fn new(graph: &Graph, remove: &[Triple], add: &'a [Triple]) -> Result<Self, Error> {
        let added: HashSet<&Triple> = add.iter().collect();
        let (mut unplaced, mut by_subject) = (HashSet::new(), HashMap::<&Term, Vec<&Triple>>::new());
        for triple in add.iter().filter(|triple| !graph.contains(triple) && unplaced.insert(*triple)) {
            by_subject.entry(&triple.subject).or_default().push(triple);
        }
        let (mut fates, new) = (HashMap::new(), unplaced.len());
        for old in remove.iter().filter(|triple| !added.contains(triple)) {
            let ids = graph.find_triple(old).ok_or_else(|| absent(old))?;
            fates.entry(ids).or_insert_with(|| {
                let mut take = |is_heir: &dyn Fn(&Triple) -> bool| {
                    let own = by_subject.get_mut(&old.subject)?;
                    let heir = own.remove(own.iter().position(|new| is_heir(new))?);
                    unplaced.take(heir)
                };
                if let Some(heir) = take(&|new| new.object == old.object) {
                    return Fate::Renamed(&heir.predicate);
                }
                take(&|new| new.predicate == old.predicate)
                    .map_or(Fate::Removed, |heir| Fate::Replaced(heir.object.as_ref()))
            });
        }
        let additions = add.iter().filter(|triple| unplaced.remove(triple)).collect();
        Ok(Self { size: graph.len() + new - fates.len(), fates, additions })
    }

    pub fn fate(&self, triple: [TermId; 3]) -> Fate<'a> {
        self.fates.get(&triple).copied().unwrap_or(Fate::Kept)
    }

    /// The subjects of the triples that are removed or changed.
    pub fn changed_subjects(&self) -> impl Iterator<Item = TermId> {
        self.fates.keys().map(|&[subject, ..]| subject)
    }

    /// The objects that are to be written, once for each place.
    pub fn new_objects(&self, graph: &Graph) -> impl Iterator<Item = TermRef<'a>> {
        let replacements = graph.written().iter().filter_map(|written| match self.fate(written.triple) {
            Fate::Replaced(object) => Some(object),
            _ => None,
        });
        replacements.chain(self.additions.iter().map(|triple| triple.object.as_ref()))
    }
}

fn absent(triple: &Triple) -> Error {
    let message =
        format!("the repair removes {}, which the text does not have", words::clip(&triple.to_string(), 300));
    Diagnostic::new("stale-repair", message)
        .with_help("pass the text that the repair was found for, with the same `base` and `prefixes`")
        .into_error(ErrorKind::Usage)
}
