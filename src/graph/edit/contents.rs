//! What goes with a triple that is removed: all that stood in the brackets of its object.

use hashbrown::HashSet;

use crate::graph::{Graph, TermId, TermRef, Triple};

/// `remove`, and the triples inside each `[ … ]` or list that nothing leads to any more.
pub(super) fn with_contents(graph: &Graph, remove: &[Triple], add: &[Triple]) -> Vec<Triple> {
    let wanted: HashSet<TermRef<'_>> = add.iter().flat_map(Triple::terms).collect();
    let is_loose = |node: TermId| {
        graph.is_anonymous(node) && graph.incoming(node).len() == 1 && !wanted.contains(&graph.term(node))
    };
    let removed = remove.iter().filter_map(|triple| graph.find_triple(triple));
    let objects = removed.map(|[.., object]| object).filter(|&object| is_loose(object));
    let contents = objects.filter_map(|object| contents(graph, object, &is_loose)).flatten();
    remove.iter().cloned().chain(contents.map(|triple| graph.triple(triple))).collect()
}

/// `None` if they lead to a named node that the data describes, whose shape may ask for the arcs into it.
fn contents(graph: &Graph, brackets: TermId, is_loose: &dyn Fn(TermId) -> bool) -> Option<Vec<[TermId; 3]>> {
    let (mut nodes, mut triples) = (vec![brackets], Vec::new());
    while let Some(node) = nodes.pop() {
        for arc in graph.outgoing(node) {
            triples.push([node, arc.predicate, arc.other]);
            if is_loose(arc.other) {
                nodes.push(arc.other);
            } else if !graph.is_anonymous(arc.other) && !graph.outgoing(arc.other).is_empty() {
                return None;
            }
        }
    }
    Some(triples)
}
