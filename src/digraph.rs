//! Strongly connected components, without recursion: a chain of references may be any length.

use std::collections::VecDeque;

/// Finding a cycle takes a pass over the graph, so only so many are reported.
pub(crate) const MAX_CYCLES: usize = 20;

/// A directed graph on the vertices `0..n`.
#[derive(Debug)]
pub(crate) struct Digraph {
    starts: Box<[u32]>,
    targets: Box<[u32]>,
}

#[derive(Debug)]
pub(crate) struct Components {
    /// Each vertex's component.
    pub of: Box<[u32]>,
    /// The vertices, component by component, each component after all that it leads to.
    pub order: Vec<u32>,
}

/// Built for size, to index a `Vec` is a call, and to index a boxed slice is not.
fn filled(number: u32, len: usize) -> Box<[u32]> {
    vec![number; len].into()
}

impl Digraph {
    /// `successors` appends those of a vertex to the list that it is given.
    pub fn new(vertices: usize, successors: &mut dyn FnMut(u32, &mut Vec<u32>)) -> Self {
        let (mut starts, mut targets) = (filled(0, vertices + 1), Vec::new());
        for vertex in 0..vertices {
            successors(vertex as u32, &mut targets);
            starts[vertex + 1] = targets.len() as u32;
        }
        Self { starts, targets: targets.into() }
    }

    /// Sorts the items `0..items` under their keys: the successors of a key are its items, in order.
    pub fn grouping(keys: usize, items: usize, key_of: &dyn Fn(usize) -> u32) -> Self {
        let mut starts = filled(0, keys + 1);
        (0..items).for_each(|item| starts[key_of(item) as usize] += 1);
        (0..keys).for_each(|key| starts[key + 1] += starts[key]);
        let mut targets = filled(0, items);
        for item in (0..items).rev() {
            let end = &mut starts[key_of(item) as usize];
            *end -= 1;
            targets[*end as usize] = item as u32;
        }
        Self { starts, targets }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn successors(&self, vertex: u32) -> &[u32] {
        &self.targets[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// Tarjan's algorithm.
    pub fn components(&self) -> Components {
        const NONE: u32 = u32::MAX;
        let (mut of, mut low) = (filled(NONE, self.len()), filled(NONE, self.len()));
        let (mut order, mut open, mut visited) = (Vec::with_capacity(self.len()), Vec::new(), 0);
        // Each frame holds a vertex, its number, and the successors that are not done.
        let mut frames: Vec<(u32, u32, &[u32])> = Vec::new();
        for root in 0..self.len() as u32 {
            let mut entering = (low[root as usize] == NONE).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex as usize] = visited;
                    frames.push((vertex, visited, self.successors(vertex)));
                    visited += 1;
                }
                let Some(&mut (vertex, number, ref mut pending)) = frames.last_mut() else { break };
                match **pending {
                    [next, ..] if low[next as usize] == NONE => entering = Some(next),
                    [next, ref rest @ ..] => {
                        if of[next as usize] == NONE {
                            low[vertex as usize] = low[vertex as usize].min(low[next as usize]);
                        }
                        *pending = rest;
                    }
                    [] if low[vertex as usize] < number => {
                        frames.pop();
                        open.push(vertex);
                    }
                    [] => {
                        frames.pop();
                        while let Some(member) = open.pop_if(|&mut member| low[member as usize] >= number) {
                            of[member as usize] = number;
                            order.push(member);
                        }
                        of[vertex as usize] = number;
                        order.push(vertex);
                    }
                }
            }
        }
        Components { of, order }
    }

    /// The vertices, each after all that it leads to; or else a cycle from each of the first components that have
    /// one. A cycle's first vertex is not repeated.
    pub fn sorted(&self) -> Result<Vec<u32>, Vec<Vec<u32>>> {
        let Components { of, order } = self.components();
        let (mut cycles, mut seen) = (Vec::new(), Vec::new());
        for (vertex, &component) in (0..).zip(&of) {
            if let Some(&next) = self.successors(vertex).iter().find(|&&next| of[next as usize] == component)
                && seen.len() < MAX_CYCLES
                && !seen.contains(&component)
            {
                seen.push(component);
                cycles.push(self.cycle(vertex, next));
            }
        }
        if cycles.is_empty() { Ok(order) } else { Err(cycles) }
    }

    /// A shortest cycle that begins with the edge from `first` to `second`, which lies on one.
    pub fn cycle(&self, first: u32, second: u32) -> Vec<u32> {
        let mut previous = vec![None; self.len()];
        previous[second as usize] = Some(first);
        let mut queue = VecDeque::from([second]);
        while let Some(vertex) = queue.pop_front() {
            for &next in self.successors(vertex) {
                if previous[next as usize].is_none() {
                    previous[next as usize] = Some(vertex);
                    queue.push_back(next);
                }
            }
        }
        let back = |&vertex: &u32| previous[vertex as usize].filter(|_| vertex != first);
        let mut cycle: Vec<u32> = std::iter::successors(previous[first as usize], back).collect();
        cycle.reverse();
        cycle
    }
}
