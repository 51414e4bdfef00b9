//! What a graph that was fetched knows of its source, beyond its triples.

use hashbrown::{HashMap, HashSet};

use super::Term;

#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    /// The nodes that each SPARQL selector gave, by its text.
    pub selections: HashMap<String, Vec<Term>>,
    /// The nodes that the source is known to have no triples about.
    pub undescribed: HashSet<Term>,
    /// If it was fetched for traces: the nodes and the labels of shapes that it gives the source's verdicts for.
    pub answered: HashSet<(Term, String)>,
}
