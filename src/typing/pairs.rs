//! The greatest fixed point, on a worklist.
//!
//! A (node, goal) pair is assumed to hold from the moment that it is asked about. It is then checked,
//! and if it falls, the pairs that leaned on it are checked again. A fall is final. Lower strata are
//! always finished first, so that a negation never looks at a mere assumption.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::num::NonZeroU32;

use crate::graph::{NodeIndex, TermId};
use crate::schema::Goal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PairId(NonZeroU32);

/// It counts from 1, so that an `Option` of it takes no more room.
impl PairId {
    #[inline(always)]
    fn at(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Debug)]
pub(super) struct Pair {
    pub node: TermId,
    pub goal: Goal,
    pub holds: bool,
}

/// What is kept of a pair only until it is final.
#[derive(Debug)]
struct Open {
    stratum: u32,
    queued: bool,
    /// What checking it costs, roughly.
    weight: u32,
    /// How many of a choice's members are known to fail.
    failed_members: u32,
    /// The head of a list in `leaning`.
    dependents: Option<u32>,
}

#[derive(Debug, Default)]
struct Stratum {
    unchecked: Vec<PairId>,
    /// Cheap pairs go first. A node with many arcs so waits until its neighbours have stopped
    /// falling, and is not checked again for each of them.
    doubted: BinaryHeap<Reverse<(u32, PairId)>>,
}

#[derive(Debug, Default)]
pub(super) struct Pairs {
    pairs: Vec<Pair>,
    ids: NodeIndex,
    /// The pairs before this one are final; `open` describes the rest.
    first_open: usize,
    open: Vec<Open>,
    /// Linked lists of dependents: each cell is a pair and the next cell.
    leaning: Vec<(PairId, Option<u32>)>,
    strata: Vec<Stratum>,
    /// No stratum below this one has work.
    lowest: usize,
}

impl Pairs {
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    #[inline(always)]
    pub fn get(&self, id: PairId) -> &Pair {
        &self.pairs.as_slice()[id.index()]
    }

    pub fn find(&self, node: TermId, goal: Goal) -> Option<PairId> {
        let found = self.ids.find(node, goal.0, |index| self.pairs.as_slice()[index as usize].goal == goal);
        Some(PairId::at(found? as usize))
    }

    /// Adds a pair that is not there yet, as holding and waiting to be checked.
    pub fn assume(&mut self, node: TermId, goal: Goal, stratum: u32, weight: u32) -> PairId {
        let id = PairId::at(self.pairs.len());
        self.pairs.push(Pair { node, goal, holds: true });
        self.open.push(Open { stratum, queued: false, weight, failed_members: 0, dependents: None });
        self.ids.push(node, goal.0, id.index() as u32);
        self.postpone(id);
        id
    }

    #[inline(always)]
    pub fn is_final(&self, id: PairId) -> bool {
        id.index() < self.first_open || !self.get(id).holds
    }

    /// Whether `reader`, which is being checked, may use what `id` says now. Within a stratum it may,
    /// and is checked again if that changes. A lower stratum must have no work left.
    pub fn consult(&mut self, id: PairId, reader: PairId) -> bool {
        if self.is_final(id) {
            return true;
        }
        let stratum = self.open(id).stratum;
        if stratum < self.open(reader).stratum {
            return self.lowest > stratum as usize;
        }
        let cell = self.leaning.len() as u32;
        let next = self.open(id).dependents.replace(cell);
        self.leaning.push((reader, next));
        true
    }

    #[inline(always)]
    pub fn failed_members(&mut self, id: PairId) -> &mut u32 {
        &mut self.open(id).failed_members
    }

    /// Has `id` checked once the strata below it are finished.
    pub fn postpone(&mut self, id: PairId) {
        if let Some(stratum) = self.enqueue(id) {
            stratum.unchecked.push(id);
        }
    }

    pub fn fall(&mut self, id: PairId) {
        self.pairs[id.index()].holds = false;
        let mut cell = self.open(id).dependents.take();
        while let Some(index) = cell {
            let (dependent, next) = self.leaning[index as usize];
            let weight = self.open(dependent).weight;
            if let Some(stratum) = self.enqueue(dependent) {
                stratum.doubted.push(Reverse((weight, dependent)));
            }
            cell = next;
        }
    }

    /// The next pair to check. When there is none, every pair is final.
    pub fn next(&mut self) -> Option<PairId> {
        while let Some(stratum) = self.strata.get_mut(self.lowest) {
            let Some(id) =
                stratum.unchecked.pop().or_else(|| stratum.doubted.pop().map(|Reverse((_, id))| id))
            else {
                self.lowest += 1;
                continue;
            };
            self.open(id).queued = false;
            if self.get(id).holds {
                return Some(id);
            }
        }
        self.first_open = self.pairs.len();
        self.open.clear();
        self.leaning.clear();
        None
    }

    /// Forgets the pairs that are not final, when their checking cannot be finished.
    pub fn abandon(&mut self) {
        while self.pairs.len() > self.first_open
            && let Some(Pair { node, goal, .. }) = self.pairs.pop()
        {
            self.ids.pop(node, goal.0, self.pairs.len() as u32);
        }
        self.open.clear();
        self.leaning.clear();
        self.strata.clear();
    }

    /// Marks `id` as queued and returns the stratum to put it in, unless it is there or has fallen.
    fn enqueue(&mut self, id: PairId) -> Option<&mut Stratum> {
        if !self.get(id).holds || std::mem::replace(&mut self.open(id).queued, true) {
            return None;
        }
        let stratum = self.open(id).stratum as usize;
        if stratum >= self.strata.len() {
            self.strata.resize_with(stratum + 1, Stratum::default);
        }
        self.lowest = self.lowest.min(stratum);
        Some(&mut self.strata[stratum])
    }

    #[inline(always)]
    fn open(&mut self, id: PairId) -> &mut Open {
        &mut self.open.as_mut_slice()[id.index() - self.first_open]
    }
}
