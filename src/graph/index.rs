//! Arcs in flat arrays, grouped by node.

use super::TermId;
use crate::hash_index::{HashIndex, scatter_both};

/// A triple as seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Arc {
    pub predicate: TermId,
    /// The object of an outgoing arc, the subject of an incoming one.
    pub other: TermId,
}

/// The arcs of node `n` are `arcs[starts[n]..starts[n + 1]]`.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    starts: Box<[u32]>,
    arcs: Box<[Arc]>,
}

impl Index {
    /// A stable counting sort by node.
    pub fn new(nodes: usize, arcs: impl Iterator<Item = (TermId, Arc)> + Clone) -> Self {
        // `starts[n + 1]` is node n's cursor while filling, and so ends as the start of node n + 1.
        let mut starts: Box<[u32]> = vec![0; nodes + 2].into();
        for (node, _) in arcs.clone() {
            starts[node.index() + 2] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sorted: Box<[Arc]> =
            vec![Arc { predicate: TermId(0), other: TermId(0) }; total as usize].into();
        for (node, arc) in arcs {
            let cursor = &mut starts[node.index() + 1];
            sorted[*cursor as usize] = arc;
            *cursor += 1;
        }
        Self { starts, arcs: sorted }
    }

    /// Keeps the first of each node's equal arcs.
    pub fn without_duplicates(self) -> Self {
        let Self { mut starts, mut arcs } = self;
        // For each term, the end of the arcs of the last node that had it for an object.
        let mut marks: Box<[u32]> = vec![0; starts.len()].into();
        let (mut start, mut kept) = (0, 0);
        for end in &mut starts {
            if *end > start {
                let own = &mut arcs[start as usize..*end as usize];
                let distinct =
                    if repeats_an_object(own, &mut marks, *end) { deduplicate(own) } else { own.len() };
                if kept < start {
                    arcs.copy_within(start as usize..start as usize + distinct, kept as usize);
                }
                (start, kept) = (*end, kept + distinct as u32);
            }
            *end = kept;
        }
        let mut arcs = Vec::from(arcs);
        arcs.truncate(kept as usize);
        Self { starts, arcs: arcs.into() }
    }

    /// The nodes that have arcs, in ascending order.
    pub fn nodes(&self) -> impl Iterator<Item = TermId> + Clone {
        let (starts, mut next) = (&self.starts[..], 0);
        // Most terms have none, and adapters would make several calls for each.
        std::iter::from_fn(move || {
            while next + 1 < starts.len() {
                next += 1;
                if starts[next - 1] < starts[next] {
                    return Some(TermId(next as u32 - 1));
                }
            }
            None
        })
    }

    /// Those of all nodes.
    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// Where the arcs of `node` are among those of all.
    pub fn span(&self, node: TermId) -> std::ops::Range<usize> {
        match self.starts.get(node.index()..node.index() + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    #[inline(always)]
    pub fn of(&self, node: TermId) -> &[Arc] {
        match self.starts.get(node.index()..node.index() + 2) {
            Some(&[start, end]) => &self.arcs[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// Gives each object the `mark`, and tells whether one had it already.
fn repeats_an_object(arcs: &[Arc], marks: &mut [u32], mark: u32) -> bool {
    arcs.iter().any(|arc| std::mem::replace(&mut marks[arc.other.index()], mark) == mark)
}

/// Moves the first of equal arcs to the front, in their order, and tells how many those are.
fn deduplicate(arcs: &mut [Arc]) -> usize {
    let (mut seen, mut kept) = (HashIndex::with_capacity(arcs.len()), 0);
    for at in 0..arcs.len() {
        let (arc, hash) = (arcs[at], scatter_both(arcs[at].other.0, arcs[at].predicate.0));
        if seen.find(hash, |earlier| arcs[earlier as usize] == arc).is_none() {
            seen.insert(hash, kept as u32);
            arcs[kept] = arc;
            kept += 1;
        }
    }
    kept
}
