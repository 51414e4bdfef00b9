//! Classes by fusing: nodes that look alike, then nodes that are reached alike, then classes that are alike.

use hashbrown::HashMap;

use super::classes::Classes;
use super::data::Data;
use crate::analysis::refine::{Numbering, Sets, refine};
use crate::graph::{Arc, TermId, TermRef};

/// How many kinds of node with the same types a new set of predicates is compared with.
const MAX_CLUSTERS: usize = 64;
/// How many of a node's arcs are looked at to tell what it is like.
const FEW_ARCS: usize = 32;

/// With `by_type`, types make the classes, and only untyped nodes are fused.
pub(super) fn classes(data: &Data<'_>, by_type: bool) -> Classes {
    let is_free = |node| !by_type || data.types(node).next().is_none();
    let count = data.graph.term_count();
    let mut fusion = Fusion {
        sets: Sets::new(count),
        targets: HashMap::new(),
        predicates: vec![Vec::new(); count],
        pending: Vec::new(),
    };
    fusion.pending = lookalikes(data, &is_free);
    let mut first_targets: HashMap<(u32, u32), u32> = HashMap::new();
    for node in data.graph.subjects() {
        for (predicate, other) in data.links(node).filter(|link| is_free(link.1)) {
            if is_free(node) && is_recursive(data, node, predicate, other) {
                fusion.pending.push((node.0, other.0));
            }
            // Where types lead, a named node is not taken for another just because both are linked to.
            let is_named = by_type && data.is_iri(other);
            if is_free(node) && !is_named {
                fusion.link(node.0, predicate.0, other.0);
            }
            for kind in data.types(node).filter(|_| by_type) {
                let first =
                    *first_targets.entry((kind.0 * 2 + u32::from(is_named), predicate.0)).or_insert(other.0);
                if !is_named || share_a_predicate(data, TermId(first), other) {
                    fusion.pending.push((first, other.0));
                }
            }
        }
    }
    fusion.settle();
    let fused = Classes::new(data, by_type, &mut |node| fusion.sets.find(node.0));
    let alike = alike(data, &fused);
    Classes::new(data, by_type, &mut |node| alike[fused.of[node.index()][0] as usize])
}

/// Whether the arc is a link in a chain: of a list's cells, or of nodes that are reached by the predicate they have.
fn is_recursive(data: &Data<'_>, node: TermId, predicate: TermId, other: TermId) -> bool {
    let has = |arcs: &[Arc]| arcs.iter().take(FEW_ARCS).any(|arc| arc.predicate == predicate);
    if Some(predicate) == data.rest {
        return data.is_cell(other);
    }
    Some(predicate) != data.first && has(data.graph.incoming(node)) && has(data.graph.outgoing(other))
}

fn share_a_predicate(data: &Data<'_>, a: TermId, b: TermId) -> bool {
    let first_few = |node| data.graph.outgoing(node).iter().take(FEW_ARCS).map(|arc| arc.predicate);
    first_few(a).any(|predicate| first_few(b).any(|other| other == predicate))
}

/// Pairs of nodes that stand on their own, with the same types and mostly the same predicates.
/// A blank node that something refers to is a part of that, and is known by its place.
fn lookalikes(data: &Data<'_>, is_free: &dyn Fn(TermId) -> bool) -> Vec<(u32, u32)> {
    let sorted = |ids: &mut dyn Iterator<Item = TermId>| {
        let mut ids: Vec<u32> = ids.map(|id| id.0).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    };
    // By types: the first node of each cluster, and its predicates.
    let mut clusters: HashMap<Vec<u32>, Vec<(u32, Vec<u32>)>> = HashMap::new();
    let mut exact: HashMap<Vec<u32>, u32> = HashMap::new();
    let mut pairs = Vec::new();
    for node in data.graph.subjects().filter(|&node| is_free(node) && !data.is_cell(node)) {
        let types = sorted(&mut data.types(node));
        if types.is_empty() && !data.is_iri(node) && !data.graph.incoming(node).is_empty() {
            continue;
        }
        let predicates = sorted(&mut data.graph.outgoing(node).iter().map(|arc| arc.predicate));
        let first = *exact.entry([&types[..], &[u32::MAX], &predicates].concat()).or_insert_with(|| {
            let is_typed = !types.is_empty();
            let known = clusters.entry(types).or_default();
            let is_near = |(_, theirs): &&mut (u32, Vec<u32>)| {
                let shared = predicates.iter().filter(|id| theirs.binary_search(id).is_ok()).count();
                is_typed || 2 * shared > predicates.len().min(theirs.len())
            };
            let Some((first, theirs)) = known.iter_mut().take(MAX_CLUSTERS).find(is_near) else {
                known.push((node.0, predicates));
                return node.0;
            };
            // A cluster learns its optional predicates, up to a point.
            if theirs.len() < 1000 {
                *theirs = sorted(&mut theirs.iter().chain(&predicates).map(|&id| TermId(id)));
            }
            *first
        });
        pairs.push((first, node.0));
    }
    pairs
}

/// Sets of nodes in which fusing two sets also fuses what they reach by the same predicate.
struct Fusion {
    sets: Sets,
    /// For a set and a predicate, a node that it leads to.
    targets: HashMap<(u32, u32), u32>,
    predicates: Vec<Vec<u32>>,
    pending: Vec<(u32, u32)>,
}

impl Fusion {
    fn link(&mut self, set: u32, predicate: u32, target: u32) {
        match self.targets.insert((set, predicate), target) {
            Some(earlier) => self.pending.push((earlier, target)),
            None => self.predicates[set as usize].push(predicate),
        }
    }

    fn settle(&mut self) {
        while let Some((a, b)) = self.pending.pop() {
            let (a, b) = (self.sets.find(a), self.sets.find(b));
            if a == b {
                continue;
            }
            let (kept, other) = if self.predicates[a as usize].len() < self.predicates[b as usize].len() {
                (b, a)
            } else {
                (a, b)
            };
            self.sets.join(kept, other);
            for predicate in std::mem::take(&mut self.predicates[other as usize]) {
                if let Some(target) = self.targets.remove(&(other, predicate)) {
                    self.link(kept, predicate, target);
                }
            }
        }
    }
}

/// The same number for classes that have the same predicates, with the same sorts of values.
fn alike(data: &Data<'_>, classes: &Classes) -> Vec<u32> {
    let (mut sorts, mut labels) = (Numbering::default(), HashMap::<(u32, u32), u32>::new());
    let mut edges = vec![Vec::new(); classes.members.len()];
    let mut blocks: Vec<u32> = (1..).zip(&classes.types).map(|(own, kind)| kind.map_or(0, |_| own)).collect();
    for (class, members) in
        classes.members.iter().enumerate().filter(|&(class, _)| classes.types[class].is_none())
    {
        for arc in members.iter().flat_map(|&node| data.graph.outgoing(node)) {
            let target =
                classes.of[arc.other.index()].first().filter(|_| !data.is_typing(arc.predicate, arc.other));
            let sort = match data.graph.term(arc.other) {
                _ if target.is_some() => "@",
                TermRef::Iri(iri) if Some(arc.predicate) == data.rdf_type => iri,
                term => term.datatype().unwrap_or_default(),
            };
            let next = labels.len() as u32;
            let label = *labels.entry((arc.predicate.0, sorts.of(sort))).or_insert(next);
            edges[class].push((label, target.copied().unwrap_or(class as u32)));
        }
        edges[class].sort_unstable();
        edges[class].dedup();
    }
    refine(&mut blocks, &edges);
    blocks
}
