//! The graph: a dictionary of terms, and an index of arcs in each direction.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::OnceLock;

use super::dictionary::Dictionary;
use super::index::{Arc, Index};
use super::locations::Locations;
use super::places::Places;
use super::{Names, Provenance, Term, TermId, TermRef, Triple};
use crate::edition::{FullOnly, IS_LITE};
use crate::text::Diagnostic;

/// An RDF graph, indexed for validation. It never changes once it is read. It displays as N-Triples.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(super) terms: Dictionary,
    pub(super) outgoing: Index,
    /// Built when first asked for: most schemas have no inverse arcs.
    pub(super) incoming: OnceLock<Index>,
    /// The blank nodes that were written without a label, in ascending order.
    pub(super) anonymous: Vec<TermId>,
    pub(super) locations: Option<Locations>,
    /// In the place of `locations`, where the text is not kept.
    pub(super) places: FullOnly<Box<Places>>,
    pub(super) names: Names,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) provenance: Option<std::sync::Arc<Provenance>>,
}

impl Graph {
    /// The number of distinct triples.
    pub fn len(&self) -> usize {
        self.outgoing.arcs().len()
    }

    /// Whether there are no triples.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The triples, grouped by subject. Subjects, and the triples of each, are in the order written.
    ///
    /// ```
    /// let graph = dshex::Graph::parse("<ann> <knows> <bob>, [] .", &Default::default())?;
    /// let objects: Vec<_> = graph.triples().map(|triple| triple.object.to_string()).collect();
    /// assert_eq!(objects, ["<bob>", "_:b0"]);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        self.id_triples().map(|triple| self.triple(triple))
    }

    /// The triples that have this subject, this object, or both.
    ///
    /// ```
    /// use dshex::{Graph, Term};
    ///
    /// let graph = Graph::parse("<ann> <knows> <bob> . <eve> <knows> <bob>, <ann> .", &Default::default())?;
    /// assert_eq!(graph.triples_with(None, Some(&Term::Iri("bob".into()))).count(), 2);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn triples_with<'a>(
        &'a self,
        subject: Option<&Term>,
        object: Option<&Term>,
    ) -> impl Iterator<Item = Triple> + use<'a> {
        self.id_triples_with(subject, object).map(|triple| self.triple(triple))
    }

    pub(crate) fn id_triples_with<'a>(
        &'a self,
        subject: Option<&Term>,
        object: Option<&Term>,
    ) -> Box<dyn Iterator<Item = [TermId; 3]> + 'a> {
        let [subject, object] = [subject, object].map(|end| end.map(|term| self.find(term.as_ref())));
        match (subject, object) {
            (Some(None), _) | (_, Some(None)) => Box::new(std::iter::empty()),
            (Some(Some(subject)), object) => {
                let arcs = self
                    .outgoing(subject)
                    .iter()
                    .filter(move |arc| object.is_none_or(|id| id == Some(arc.other)));
                Box::new(arcs.map(move |arc| [subject, arc.predicate, arc.other]))
            }
            (None, Some(Some(object))) => {
                Box::new(self.incoming(object).iter().map(move |arc| [arc.other, arc.predicate, object]))
            }
            (None, None) => Box::new(self.id_triples()),
        }
    }

    /// Whether the graph has `triple`.
    pub fn contains(&self, triple: &Triple) -> bool {
        self.find_triple(triple).is_some()
    }

    /// The namespace of each prefix that the text declared or was given.
    pub fn prefixes(&self) -> &BTreeMap<String, String> {
        &self.names.prefixes
    }

    /// What was odd in the text, or was left out of the graph.
    ///
    /// ```
    /// let graph = dshex::Graph::parse("<ann> <name> 'Ann'@zh-classical .", &Default::default())?;
    /// assert_eq!(graph.warnings()[0].code, "odd-language-tag");
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The base and the prefixes that the text declared.
    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// Present if the graph holds only what some validation fetched.
    pub(crate) fn provenance(&self) -> Option<&Provenance> {
        self.provenance.as_deref().filter(|_| !IS_LITE)
    }

    /// Whether the data has no triples about `node`. That none were fetched does not show it.
    pub(crate) fn is_undescribed(&self, node: TermId) -> bool {
        let is_so_at_source = |provenance: &Provenance| {
            node.index() >= self.term_count()
                || !self.term(node).is_resource()
                || provenance.undescribed.contains(&self.term(node).to_term())
        };
        self.outgoing(node).is_empty() && self.provenance().is_none_or(is_so_at_source)
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn term(&self, id: TermId) -> TermRef<'_> {
        self.terms.get(id)
    }

    pub(crate) fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        self.terms.find(term)
    }

    pub(crate) fn find_triple(&self, triple: &Triple) -> Option<[TermId; 3]> {
        let [subject, predicate, object] = triple.terms().map(|term| self.find(term));
        let (subject, arc) = (subject?, Arc { predicate: predicate?, other: object? });
        self.outgoing(subject).contains(&arc).then_some([subject, arc.predicate, arc.other])
    }

    /// Whether `node` was written as `[ … ]` or in a list, so that its label means nothing to the author.
    pub(crate) fn is_anonymous(&self, node: TermId) -> bool {
        self.anonymous.binary_search(&node).is_ok()
    }

    /// The arcs from `node`, in the order written. An id past the dictionary has none.
    pub(crate) fn outgoing(&self, node: TermId) -> &[Arc] {
        self.outgoing.of(node)
    }

    /// The arcs to `node`, by subject. An id past the dictionary has none.
    pub(crate) fn incoming(&self, node: TermId) -> &[Arc] {
        let reversed = || self.id_triples().map(|[s, predicate, o]| (o, Arc { predicate, other: s }));
        self.incoming.get_or_init(|| Index::new(self.term_count(), reversed())).of(node)
    }

    /// Every term that has an outgoing arc, in the order of first appearance.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = TermId> + Clone {
        self.outgoing.nodes()
    }

    /// Every triple as subject, predicate and object, grouped by subject.
    pub(crate) fn id_triples(&self) -> impl Iterator<Item = [TermId; 3]> + Clone {
        self.subjects().flat_map(|s| self.outgoing(s).iter().map(move |arc| [s, arc.predicate, arc.other]))
    }

    pub(crate) fn triple(&self, ids: [TermId; 3]) -> Triple {
        self.terms.triple(ids)
    }
}

impl<'a> IntoIterator for &'a Graph {
    type Item = Triple;
    type IntoIter = Box<dyn Iterator<Item = Triple> + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.triples())
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_ntriples())
    }
}
