//! Matching a flat group whose constraints overlap, as a flow from letters to constraints.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Alphabet, Atom, Budget, Exhausted, Rule, RuleKind, Run};
use crate::syntax::{Cardinality, Max};

/// Whether `rule` merely counts items: it is `a{m,n}` or `(a | b | …){m,n}`.
pub(crate) fn is_counter(rule: &Rule) -> bool {
    let is_plain_atom =
        |rule: &Rule| matches!(rule.kind, RuleKind::Atom(_)) && rule.cardinality == Cardinality::ONE;
    !matches!(rule.kind, RuleKind::Each(_)) && rule.members().iter().all(is_plain_atom)
}

/// A way from a run to a counter that can take its items.
struct Edge {
    run: usize,
    counter: usize,
    flow: u64,
}

/// A bag, and the counters that it is to be shared among.
pub(crate) struct Network<'a> {
    bag: &'a [Run],
    counters: &'a [&'a Rule],
    edges: Vec<Edge>,
    from_run: Vec<Vec<usize>>,
    to_counter: Vec<Vec<usize>>,
    /// For each run, the items that no counter has taken.
    pub left: Vec<u64>,
    /// For each counter, the items that it has taken.
    pub taken: Vec<u64>,
}

impl<'a> Network<'a> {
    pub fn new(counters: &'a [&'a Rule], bag: &'a [Run], alphabet: &Alphabet) -> Self {
        let owners: HashMap<Atom, usize> = counters
            .iter()
            .enumerate()
            .flat_map(|(i, rule)| rule.atoms().map(move |atom| (atom, i)))
            .collect();
        let (mut from_run, mut to_counter) = (vec![Vec::new(); bag.len()], vec![Vec::new(); counters.len()]);
        let mut edges = Vec::new();
        for (run, Run { letter, .. }) in bag.iter().enumerate() {
            for &counter in alphabet.atoms(letter).iter().filter_map(|atom| owners.get(atom)) {
                from_run[run].push(edges.len());
                to_counter[counter].push(edges.len());
                edges.push(Edge { run, counter, flow: 0 });
            }
        }
        Self { bag, counters, edges, from_run, to_counter, left: Vec::new(), taken: Vec::new() }
    }

    /// Shares the bag out as well as can be for `times` repetitions of the counters, and says whether
    /// that is a match. Minimums are filled first; what follows never takes from a counter's total.
    pub fn share(&mut self, times: u64, budget: &mut Budget) -> Result<bool, Exhausted> {
        budget.spend(self.counters.len() + self.edges.len())?;
        self.left = self.bag.iter().map(|run| u64::from(run.count)).collect();
        self.taken = vec![0; self.counters.len()];
        self.edges.iter_mut().for_each(|edge| edge.flow = 0);

        let wanted: Vec<Cardinality> =
            self.counters.iter().map(|rule| rule.cardinality.times(times)).collect();
        let most = |count: &Cardinality| if let Max::Bounded(max) = count.max { max } else { u64::MAX };
        self.fill(&wanted.iter().map(|count| count.min.min(most(count))).collect::<Vec<_>>(), budget)?;
        self.fill(&wanted.iter().map(most).collect::<Vec<_>>(), budget)?;
        let all_placed = self.left.iter().all(|&left| left == 0);
        Ok(all_placed && wanted.iter().zip(&self.taken).all(|(count, &taken)| count.contains(taken)))
    }

    /// The runs that `counter` took from, and how many items of each.
    pub fn sources(&self, counter: usize) -> impl Iterator<Item = (usize, u64)> {
        self.to_counter[counter].iter().map(|&edge| (self.edges[edge].run, self.edges[edge].flow))
    }

    fn fill(&mut self, capacity: &[u64], budget: &mut Budget) -> Result<(), Exhausted> {
        for edge in 0..self.edges.len() {
            self.push(&[edge], capacity);
        }
        while let Some(path) = self.augmenting_path(capacity, budget)? {
            self.push(&path, capacity);
        }
        Ok(())
    }

    /// `path` leads back from a counter to a run, along edges that gain and lose flow in turn.
    fn push(&mut self, path: &[usize], capacity: &[u64]) {
        let (counter, run) = (self.edges[path[0]].counter, self.edges[path[path.len() - 1]].run);
        let losing = path.iter().skip(1).step_by(2).map(|&edge| self.edges[edge].flow);
        let amount = losing.fold(self.left[run].min(capacity[counter] - self.taken[counter]), u64::min);
        for (i, &edge) in path.iter().enumerate() {
            let flow = &mut self.edges[edge].flow;
            *flow = if i % 2 == 0 { *flow + amount } else { *flow - amount };
        }
        self.left[run] -= amount;
        self.taken[counter] += amount;
    }

    /// A shortest path from a run with items left to a counter with room.
    fn augmenting_path(
        &self,
        capacity: &[u64],
        budget: &mut Budget,
    ) -> Result<Option<Vec<usize>>, Exhausted> {
        let mut queue: VecDeque<usize> = (0..self.bag.len()).filter(|&run| self.left[run] > 0).collect();
        if queue.is_empty() {
            return Ok(None);
        }
        budget.spend(self.counters.len() + self.edges.len())?;
        let mut run_via: Vec<Option<usize>> = vec![None; self.bag.len()];
        let mut counter_via: Vec<Option<usize>> = vec![None; self.counters.len()];
        while let Some(run) = queue.pop_front() {
            for &edge in &self.from_run[run] {
                let counter = self.edges[edge].counter;
                if counter_via[counter].is_some() {
                    continue;
                }
                counter_via[counter] = Some(edge);
                if self.taken[counter] < capacity[counter] {
                    let (mut path, mut run) = (vec![edge], run);
                    while let Some(losing) = run_via[run]
                        && let Some(gaining) = counter_via[self.edges[losing].counter]
                    {
                        path.extend([losing, gaining]);
                        run = self.edges[gaining].run;
                    }
                    return Ok(Some(path));
                }
                for &back in &self.to_counter[counter] {
                    let Edge { run, flow, .. } = self.edges[back];
                    if flow > 0 && self.left[run] == 0 && run_via[run].is_none() {
                        run_via[run] = Some(back);
                        queue.push_back(run);
                    }
                }
            }
        }
        Ok(None)
    }
}
