//! Where triples and nodes were written, for a graph that does not keep its text: a stream, or a union.

use super::index::Index;
use super::{Arc, TermId};
use crate::hash_index::{HashIndex, scatter_both};
use crate::text::{Position, Range};

/// Lines count from 1, so this is no place.
const NOWHERE: Position = Position { line: 0, column: 0, offset: 0 };
/// A log grows by this many places at a time, and so is never copied.
const RUN: usize = 1 << 16;
/// Up to this many arcs of a node are looked through for one.
const FEW: usize = 64;
const UNSET: u32 = u32::MAX;

/// Consecutive places in one text.
#[derive(Clone, Debug)]
struct Run {
    /// The number of the first.
    first: usize,
    source: Option<String>,
    starts: Vec<Position>,
    /// Left short where places end as they start, as all do in a stream.
    ends: Vec<Position>,
}

/// Places, numbered as they come.
#[derive(Clone, Debug, Default)]
struct Log(Vec<Run>);

impl Log {
    fn len(&self) -> usize {
        self.0.last().map_or(0, |run| run.first + run.starts.len())
    }

    fn push(&mut self, source: Option<&str>, range: Option<Range>) {
        let (start, end) = range.map_or((NOWHERE, NOWHERE), |range| (range.start, range.end));
        if self.0.last().is_none_or(|run| run.starts.len() == RUN || run.source.as_deref() != source) {
            let (first, source) = (self.len(), source.map(str::to_owned));
            self.0.push(Run { first, source, starts: Vec::new(), ends: Vec::new() });
        }
        let Some(run) = self.0.last_mut() else { return };
        if end != start {
            run.ends.extend_from_slice(&run.starts[run.ends.len()..]);
            run.ends.push(end);
        }
        run.starts.push(start);
    }

    fn get(&self, number: u32) -> Option<Range> {
        let run = self.0[..self.0.partition_point(|run| run.first <= number as usize)].last()?;
        let index = number as usize - run.first;
        let start = *run.starts.get(index).filter(|&&start| start != NOWHERE)?;
        Some(Range { start, end: *run.ends.get(index).unwrap_or(&start), source: run.source.clone() })
    }
}

/// Where a node came first. To be a subject counts for more than to be an object.
#[derive(Clone, Copy, Debug)]
struct Mention(u32);

impl Mention {
    /// Set if the rest is a number in the log of subjects, and not in that of triples.
    const SUBJECT: u32 = 1 << 31;

    fn is_subject(self) -> bool {
        self.0 != UNSET && self.0 & Self::SUBJECT != 0
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    /// The triples that were added, with repeats, until they are indexed. One list would leave a hole each time it grew.
    filed: Vec<Vec<[TermId; 3]>>,
    /// One for each of those.
    triples: Log,
    subjects: Log,
    /// By the id of the node.
    mentions: Vec<Mention>,
    /// For each arc of the graph's index, its number in `triples`.
    numbers: Vec<u32>,
    /// The places in the index of the arcs of those nodes that have more than [`FEW`].
    of_hubs: HashIndex,
}

impl Places {
    /// How many triples have been filed.
    pub fn len(&self) -> usize {
        self.triples.len()
    }

    /// Files a triple with its place. `subject` is asked only the first time.
    pub fn push(
        &mut self,
        triple @ [node, _, object]: [TermId; 3],
        source: Option<&str>,
        range: Option<Range>,
        subject: &dyn Fn() -> Option<Range>,
    ) {
        let needed = node.index().max(object.index()) + 1;
        if self.mentions.len() < needed {
            self.mentions.resize(needed, Mention(UNSET));
        }
        if !self.mentions[node.index()].is_subject() {
            self.mentions[node.index()] = Mention(self.subjects.len() as u32 | Mention::SUBJECT);
            self.subjects.push(source, subject());
        }
        if self.mentions[object.index()].0 == UNSET {
            self.mentions[object.index()] = Mention(self.triples.len() as u32);
        }
        self.triples.push(source, range);
        match self.filed.last_mut() {
            Some(run) if run.len() < RUN => run.push(triple),
            _ => self.filed.push(vec![triple]),
        }
    }

    /// Makes the index of the filed triples, in a graph of `nodes` terms, and ties the places to it.
    pub fn index(&mut self, nodes: usize) -> Index {
        let filed = std::mem::take(&mut self.filed);
        let written =
            filed.iter().flatten().map(|&[subject, predicate, other]| (subject, Arc { predicate, other }));
        let outgoing = Index::new(nodes, written.clone()).without_duplicates();
        let arcs = outgoing.arcs();
        // The index has the first of each node's equal arcs, in the order written.
        let mut seen = vec![0u32; self.mentions.len()];
        self.numbers = vec![UNSET; arcs.len()];
        for (number, (subject, arc)) in written.enumerate() {
            let next = outgoing.span(subject).nth(seen[subject.index()] as usize);
            if let Some(next) = next.filter(|&next| arcs[next] == arc) {
                self.numbers[next] = number as u32;
                seen[subject.index()] += 1;
            }
        }
        for node in (0..seen.len() as u32).map(TermId).filter(|&node| outgoing.span(node).len() > FEW) {
            outgoing.span(node).for_each(|place| self.of_hubs.insert(hash(node, arcs[place]), place as u32));
        }
        outgoing
    }

    pub fn triple_range(&self, outgoing: &Index, [subject, predicate, other]: [TermId; 3]) -> Option<Range> {
        let (arc, mut own) = (Arc { predicate, other }, outgoing.span(subject));
        let is_it = |place: usize| outgoing.arcs()[place] == arc;
        let place = match own.len() {
            ..=FEW => own.find(|&place| is_it(place))?,
            _ => self
                .of_hubs
                .find(hash(subject, arc), |place| own.contains(&(place as usize)) && is_it(place as usize))?
                as usize,
        };
        self.triples.get(self.numbers[place])
    }

    pub fn node_range(&self, node: TermId) -> Option<Range> {
        let mention = *self.mentions.get(node.index())?;
        if mention.is_subject() {
            self.subjects.get(mention.0 & !Mention::SUBJECT)
        } else {
            self.triples.get(mention.0)
        }
    }
}

fn hash(node: TermId, Arc { predicate, other }: Arc) -> u32 {
    scatter_both(other.0, scatter_both(predicate.0, node.0))
}
