//! Writes out the lists whose cells an edit needs to reach: `( a b )` becomes
//! `[ rdf:first a ; rdf:rest [ rdf:first b ; rdf:rest () ] ]`.
//!
//! The anonymous nodes stay in their order, and so keep their labels. To replace an item needs none of this.

use hashbrown::{HashMap, HashSet};

use super::plan::{Fate, Plan};
use super::spelling::Spelling;
use super::splices::Splices;
use crate::graph::lexer::Lexer;
use crate::graph::locations::Written;
use crate::graph::vocabulary::{RDF_FIRST, RDF_REST};
use crate::graph::{Graph, TermId};
use crate::text::Span;

/// `None` if every list can stay as it is.
pub(super) fn unfolded(text: &str, graph: &Graph, plan: &Plan<'_>) -> Option<String> {
    let mut cells: HashMap<TermId, Vec<&Written>> = HashMap::new();
    for written in graph.written().iter().filter(|written| written.is_of_list()) {
        cells.entry(written.triple[0]).or_default().push(written);
    }
    let mentioned =
        plan.new_objects(graph).chain(plan.additions.iter().map(|triple| triple.subject.as_ref()));
    let mut reached: HashSet<TermId> = mentioned.filter_map(|term| graph.find(term)).collect();
    for written in graph.written() {
        let [subject, predicate, object] = written.triple;
        match plan.fate(written.triple) {
            Fate::Kept => continue,
            Fate::Replaced(_) if graph.term(predicate).lexical() == RDF_FIRST => {}
            _ => _ = reached.insert(subject),
        }
        if matches!(plan.fate(written.triple), Fate::Removed | Fate::Replaced(_)) {
            reached.insert(object);
        }
    }

    let spelling = Spelling::new(text, graph, false);
    let (first, rest) = (spelling.predicate(RDF_FIRST), spelling.predicate(RDF_REST));
    let (mut splices, mut is_changed) = (Splices::new(text), false);
    let is_list = |written: &&Written| text[written.spans.object.start as usize..].starts_with('(');
    // Inner lists are read first. Taking them last puts their brackets inside those of the outer ones.
    for owner in graph.written().iter().rev().filter(|written| !written.is_link(graph)).filter(is_list) {
        let next = |cell: &TermId| Some(cells.get(cell)?.last()?.triple[2]);
        let chain = Vec::from_iter(
            std::iter::successors(Some(owner.triple[2]), next).filter(|cell| cells.contains_key(cell)),
        );
        if !chain.iter().any(|cell| reached.contains(cell)) {
            continue;
        }
        let list = owner.spans.object;
        splices.replace(Lexer::new(text, list.start as usize).token.span, format!("[ {first} "));
        for cell in &chain[1..] {
            splices.insert(cells[cell][0].spans.object.start, format!(" ; {rest} [ {first} "));
        }
        splices.replace(
            Span { start: list.end - 1, ..list },
            format!(" ; {rest} (){}", " ]".repeat(chain.len())),
        );
        is_changed = true;
    }
    is_changed.then(|| splices.finish())
}
