//! Small edits after which a node conforms.
//!
//! Each of a few strategies mends the faults that it sees, validates again, and goes on until none is
//! left. Every change that is not needed is then dropped, and a bounded search over single `moves` looks
//! for a smaller edit still. What is offered has been validated as it stands.

mod invent;
mod mend;
mod moves;
mod search;

use std::fmt;

use serde::Serialize;

use self::mend::{Strategy, Tactic};
use self::search::Search;
use super::describe::Describer;
use crate::graph::{Graph, Term, Triple};
use crate::schema::Schema;
use crate::text::{Error, ErrorKind, words};
use crate::typing::{ValidateOptions, Validation};

const MAX_REPAIRS: usize = 5;
/// More changes than this are no small edit.
const MAX_CHANGES: usize = 300;
const VARIANTS: usize = 4;

/// An edit of the graph after which a node conforms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Repair {
    /// The edit in words, with the prefixes of the user's texts.
    pub description: String,
    /// The triples to take out of the graph.
    pub remove: Vec<Triple>,
    /// The triples to put in.
    pub add: Vec<Triple>,
}

/// The description.
impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

impl Repair {
    fn is_like(&self, other: &Self) -> bool {
        let same =
            |a: &[Triple], b: &[Triple]| a.len() == b.len() && a.iter().all(|triple| b.contains(triple));
        same(&self.remove, &other.remove) && same(&self.add, &other.add)
    }
}

/// A removal, an addition, or both where the one only corrects the other.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Change {
    remove: Option<Triple>,
    add: Option<Triple>,
}

impl Schema {
    /// Up to five edits that each make `node` conform to `shape`, a label or `"START"`. Each has been tried, and
    /// the smallest comes first. A node that conforms, or that no edit was found for, has none.
    ///
    /// ```
    /// use dshex::{Graph, Schema, Term};
    ///
    /// let schema = Schema::parse("<Person> CLOSED { <name> . }", &Default::default())?;
    /// let graph = Graph::parse("<ann> <name> 'Ann' ; <age> 31 .", &Default::default())?;
    ///
    /// let repairs = schema.repairs(&graph, &Term::Iri("ann".into()), "Person", &Default::default())?;
    /// assert_eq!(repairs[0].to_string(), "remove <age> 31 from <ann>");
    /// assert_eq!(repairs[0].remove[0].predicate, "age");
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn repairs(
        &self,
        graph: &Graph,
        node: &Term,
        shape: &str,
        options: &ValidateOptions<'_>,
    ) -> Result<Vec<Repair>, Error> {
        let focus = self.focus(graph, node)?;
        let expr = self.target(shape, ErrorKind::Usage)?.expr;
        let mut validation = Validation::start(self, graph, options)?;
        let node = validation.node(&focus);
        // No edit of the graph can lift a veto.
        if validation.veto().is_some() || validation.conforms(node, expr)? {
            return Ok(Vec::new());
        }

        let mut search = Search::new(&validation, &focus, expr, options.work(graph));
        let (mut tried, mut edits) = (Vec::new(), Vec::new());
        let tactics = [Tactic::Correct, Tactic::Remove, Tactic::CutLast, Tactic::CutFirst];
        for strategy in (0..VARIANTS).flat_map(|variant| tactics.map(|tactic| Strategy { tactic, variant })) {
            if let Some(changes) = search.follow(strategy).filter(|changes| !tried.contains(changes)) {
                edits.push(search.minimal(changes.clone()));
                tried.push(changes);
            }
        }
        edits.sort_by_key(|edit| (search.weight(edit), size(edit)));
        let smaller = search.shrink(edits.first().map(Vec::as_slice));

        let (mut repairs, mut least) = (Vec::new(), 0);
        for edit in smaller.iter().chain(&edits) {
            let repair = describe(&Describer::labelled(self, graph, &options.labelling), graph, edit);
            // Edits come by weight, and are listed only while their sizes rise too. Removing `:address [ … ]` is one
            // change that loses many triples, so it is not offered after two changes that mend the address.
            if size(edit) >= least && !repairs.iter().any(|other| repair.is_like(other)) {
                least = size(edit);
                repairs.push(repair);
            }
        }
        repairs.truncate(MAX_REPAIRS);
        Ok(repairs)
    }
}

/// How many triples are removed and added.
fn size(changes: &[Change]) -> usize {
    changes
        .iter()
        .map(|change| usize::from(change.remove.is_some()) + usize::from(change.add.is_some()))
        .sum()
}

fn describe(names: &Describer<'_>, graph: &Graph, changes: &[Change]) -> Repair {
    let node = |term: &Term| {
        graph
            .find(term.as_ref())
            .map_or_else(|| names.term(term.as_ref()), |id| names.node(id, term.as_ref()))
    };
    let value = |term: &Term| {
        graph.find(term.as_ref()).map_or_else(|| names.term(term.as_ref()), |id| names.value(id))
    };
    let arc = |triple: &Triple| format!("{} {}", names.iri(&triple.predicate), value(&triple.object));
    let phrase = |change: &Change| match (&change.remove, &change.add) {
        (Some(old), Some(new)) if old.subject == new.subject => {
            format!("change {} to {} on {}", arc(old), arc(new), node(&old.subject))
        }
        (Some(old), Some(new)) => {
            format!("move {} from {} to {}", arc(old), node(&old.subject), node(&new.subject))
        }
        (Some(old), None) => format!("remove {} from {}", arc(old), node(&old.subject)),
        (None, new) => {
            new.as_ref().map_or(String::new(), |new| format!("add {} to {}", arc(new), node(&new.subject)))
        }
    };
    Repair {
        description: words::list(&super::describe::some_of(changes, phrase), "and"),
        remove: changes.iter().filter_map(|change| change.remove.clone()).collect(),
        add: changes.iter().filter_map(|change| change.add.clone()).collect(),
    }
}
