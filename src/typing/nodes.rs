//! The terms that can be asked about: the graph's, and focus nodes that it never mentions.

use hashbrown::HashMap;

use crate::graph::{Graph, Term, TermId, TermRef};

#[derive(Clone, Debug)]
pub(crate) struct Nodes<'a> {
    pub graph: &'a Graph,
    /// Their ids follow the graph's, where the graph finds no arcs for them.
    unmentioned: Vec<Term>,
    unmentioned_ids: HashMap<Term, TermId>,
}

impl<'a> Nodes<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, unmentioned: Vec::new(), unmentioned_ids: HashMap::new() }
    }

    /// The same nodes, with a borrow of their `graph` that may outlast this one.
    pub(super) fn move_to<'g>(&mut self, graph: &'g Graph) -> Nodes<'g> {
        let unmentioned = std::mem::take(&mut self.unmentioned);
        Nodes { graph, unmentioned, unmentioned_ids: std::mem::take(&mut self.unmentioned_ids) }
    }

    pub fn id(&mut self, term: &Term) -> TermId {
        self.graph.find(term.as_ref()).unwrap_or_else(|| {
            *self.unmentioned_ids.entry_ref(term).or_insert_with(|| {
                self.unmentioned.push(term.clone());
                TermId((self.graph.term_count() + self.unmentioned.len() - 1) as u32)
            })
        })
    }

    pub fn len(&self) -> usize {
        self.graph.term_count() + self.unmentioned.len()
    }

    pub fn is_unmentioned(&self, id: TermId) -> bool {
        id.index() >= self.graph.term_count()
    }

    pub fn term(&self, id: TermId) -> TermRef<'_> {
        match id.index().checked_sub(self.graph.term_count()) {
            Some(index) => self.unmentioned[index].as_ref(),
            None => self.graph.term(id),
        }
    }
}
