//! The terms of a graph as its author would recognise them: short, labelled, or by the way to them.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::wikibase;
use crate::graph::vocabulary::{RDF_FIRST, RDF_REST};
use crate::graph::{Arc, Graph, Names, TermId, TermRef};
use crate::text::words;
use crate::typing::{Labelling, Labels};

/// How a value that has no name is shown.
pub(super) const NAMELESS: &str = "[ … ]";
/// No name is much longer than this.
const LONGEST: usize = 320;
/// A way is followed back this far.
const MAX_STEPS: usize = 64;

pub(crate) struct Naming<'a> {
    graph: &'a Graph,
    names: Names,
    labelling: Option<&'a Labelling>,
    /// The labels that have been looked for.
    labels: RefCell<HashMap<String, Option<String>>>,
    /// For cells of a list that has been counted, no more than [`MAX_STEPS`] apart: the list's first cell and the cell's place.
    cells: RefCell<HashMap<TermId, (TermId, usize)>>,
    /// For each triple whose subject has been counted, its place among those with its predicate. 0 if it is alone.
    places: RefCell<HashMap<[TermId; 3], usize>>,
}

impl<'a> Naming<'a> {
    pub fn new(graph: &'a Graph, names: Names, labelling: Option<&'a Labelling>) -> Self {
        let labelling = labelling.filter(|labelling| labelling.labels != Labels::None);
        let (labels, cells, places) = Default::default();
        Self { graph, names, labelling, labels, cells, places }
    }

    /// `name`, followed by the label of `iri` if it has one.
    pub fn labelled(&self, name: String, iri: &str) -> String {
        let Some(labelling) = self.labelling else { return name };
        let mut labels = self.labels.borrow_mut();
        with_label(
            name,
            iri,
            labels.entry_ref(iri).or_insert_with(|| labelling.label(self.graph, iri)).as_deref(),
        )
    }

    pub fn iri(&self, iri: &str) -> String {
        self.labelled(words::clip(&self.names.short(iri), LONGEST), iri)
    }

    pub fn term(&self, term: TermRef<'_>) -> String {
        let value = words::clip(term.lexical(), 60);
        match term {
            TermRef::Iri(iri) => self.iri(iri),
            TermRef::Blank(_) => format!("_:{value}"),
            TermRef::Typed { datatype, .. } => self.names.term(TermRef::Typed { value: &value, datatype }),
            TermRef::Triple(_) => words::clip(&self.names.term(term), LONGEST),
            TermRef::Tagged { language, direction, .. } => {
                self.names.term(TermRef::Tagged { value: &value, language, direction })
            }
        }
    }

    /// A term as the value of an arc. A statement shows its own value: `[ ps:P31 wd:Q5 ]`.
    pub fn value(&self, id: TermId) -> String {
        match self.main_value(id) {
            Some(Arc { predicate, other }) => {
                let predicate = self.names.short(self.graph.term(predicate).lexical());
                format!("[ {predicate} {} ]", self.term(self.graph.term(other)))
            }
            None if self.is_nameless(id) => NAMELESS.to_owned(),
            None => self.term(self.graph.term(id)),
        }
    }

    /// Whether the node's own name means nothing to a reader. With labels on, that goes for every blank node
    /// that there is a way to.
    pub fn is_nameless(&self, id: TermId) -> bool {
        if id.index() >= self.graph.term_count() {
            return false;
        }
        let is_opaque = match self.graph.term(id) {
            TermRef::Iri(iri) => wikibase::is_statement(iri) || wikibase::is_hashed(iri),
            TermRef::Blank(_) => self.labelling.is_some(),
            _ => false,
        };
        self.graph.is_anonymous(id) || is_opaque && !self.graph.incoming(id).is_empty()
    }

    /// A nameless node is named by the way to it: `the :name[2]/:family of :ann`.
    pub fn node(&self, id: TermId, term: TermRef<'_>) -> String {
        if !self.is_nameless(id) {
            return self.term(term);
        }
        let (mut steps, mut at, mut suffix) = (Vec::new(), id, String::new());
        while let Some(arc) = self.parent(at).filter(|_| !self.is_statement(at)) {
            // Blank nodes that refer to each other in a circle have only their labels.
            if steps.len() == MAX_STEPS && !self.graph.is_anonymous(id) {
                return self.term(term);
            }
            if steps.len() == MAX_STEPS || suffix.len() > LONGEST / 2 {
                break;
            }
            let predicate = self.graph.term(arc.predicate).lexical();
            if predicate == RDF_FIRST || predicate == RDF_REST {
                let (head, place) = self.place_in_list(if predicate == RDF_FIRST { arc.other } else { at });
                let cell = if predicate == RDF_FIRST { "" } else { "cell " };
                (at, suffix) = (head, format!("[{cell}{place}]{suffix}"));
                continue;
            }
            let place = self.place_among_values(at, arc).map_or(String::new(), |place| format!("[{place}]"));
            steps.push(self.iri(predicate) + &place + &std::mem::take(&mut suffix));
            at = arc.other;
        }
        if steps.len() > 5 {
            steps.splice(4..steps.len() - 1, ["…".to_owned()]);
        }
        steps.reverse();
        let root = self.root(at);
        if steps.is_empty() { root + &suffix } else { format!("the {} of {root}{suffix}", steps.join("/")) }
    }

    /// Where a way begins.
    fn root(&self, node: TermId) -> String {
        match self.parent(node) {
            Some(arc) if self.is_statement(node) => self.statement(node, arc),
            _ if self.graph.is_anonymous(node) => "an unnamed node".to_owned(),
            _ => self.term(self.graph.term(node)),
        }
    }

    /// `the p:P31 statement of wd:Q42`. One of several is told by its value, as the site shows it.
    fn statement(&self, node: TermId, parent: Arc) -> String {
        let name = |id: TermId| self.term(self.graph.term(id));
        let which = match (self.place_among_values(node, parent), self.main_value(node)) {
            (None, _) => String::new(),
            (Some(_), Some(value)) => format!(" for {}", name(value.other)),
            (Some(place), None) => format!(" number {place}"),
        };
        format!("the {} statement{which} of {}", name(parent.predicate), name(parent.other))
    }

    fn is_statement(&self, node: TermId) -> bool {
        matches!(self.graph.term(node), TermRef::Iri(iri) if wikibase::is_statement(iri))
    }

    fn main_value(&self, node: TermId) -> Option<Arc> {
        let arcs = if self.is_statement(node) { self.graph.outgoing(node) } else { &[] };
        arcs.iter().copied().find(|arc| wikibase::is_main_value(self.graph.term(arc.predicate).lexical()))
    }

    /// The first arc to a nameless node.
    fn parent(&self, node: TermId) -> Option<Arc> {
        if self.is_nameless(node) { self.graph.incoming(node).first().copied() } else { None }
    }

    /// Which of its parent's values for that predicate `node` is, counted from 1, if there are several.
    fn place_among_values(&self, node: TermId, parent: Arc) -> Option<usize> {
        let (mut places, triple) = (self.places.borrow_mut(), [parent.other, parent.predicate, node]);
        if !places.contains_key(&triple) {
            let arcs = self.graph.outgoing(parent.other).iter();
            let values: Vec<&Arc> = arcs.filter(|arc| arc.predicate == parent.predicate).collect();
            for (place, arc) in (usize::from(values.len() > 1)..).zip(values) {
                places.insert([parent.other, arc.predicate, arc.other], place);
            }
        }
        places.get(&triple).copied().filter(|&place| place > 0)
    }

    fn place_in_list(&self, cell: TermId) -> (TermId, usize) {
        let mut cells = self.cells.borrow_mut();
        let (mut uncounted, mut at) = (Vec::new(), cell);
        let (head, place) = loop {
            match (cells.get(&at), self.parent(at)) {
                (Some(&known), _) => break known,
                (None, Some(arc))
                    if self.graph.term(arc.predicate).lexical() == RDF_REST
                        && uncounted.len() < self.graph.len() =>
                {
                    uncounted.push(std::mem::replace(&mut at, arc.other));
                }
                _ => break (at, 1),
            }
        };
        for (steps, &cell) in uncounted.iter().enumerate().step_by(MAX_STEPS) {
            cells.insert(cell, (head, place + uncounted.len() - steps));
        }
        (head, place + uncounted.len())
    }
}

/// `wd:Q5 (human)`, unless the label only repeats the IRI's own name.
pub(crate) fn with_label(name: String, iri: &str, label: Option<&str>) -> String {
    match label {
        Some(label) if !label.eq_ignore_ascii_case(words::local_name(iri)) => format!("{name} ({label})"),
        _ => name,
    }
}
