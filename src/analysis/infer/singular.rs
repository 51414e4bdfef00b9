//! The slides' singular inference. Generalise: with `*` on every arc, a node embeds in another if each
//! of its arcs has a counterpart there. Reduce: keep the nodes that embed in no other. Specialise:
//! `summary` counts the arcs of the nodes that each kept one stands for.

use hashbrown::HashMap;

use super::classes::Classes;
use super::data::Data;
use crate::analysis::refine::{Numbering, Sets, refine};
use crate::bag::{Budget, Exhausted};
use crate::graph::TermId;
use crate::text::Error;

const WORK: u64 = 60_000_000;
/// Remembering a pair takes as long as this many looks at a label.
const PAIR_WORK: usize = 50;

pub(super) fn classes(data: &Data<'_>) -> Result<Classes, Error> {
    let (vertex_of, edges) = generalise(data);
    let mut embedding = Embedding { edges: &edges, known: HashMap::new(), budget: Budget::new(WORK) };
    let image = embedding.reduce().map_err(|Exhausted| {
        let message = "the graph has too many different nodes for the singular method, which compares them in pairs; \
                       use the typed or the deterministic one";
        Error::limit("work-limit", message)
    })?;
    Ok(Classes::new(data, false, &mut |node| image[vertex_of[node.index()] as usize]))
}

/// The graph with stars, and each node's vertex in it. A vertex's edges are sorted. Values have no
/// edges, and their sort is a part of the label. Nodes that only counting tells apart are one vertex,
/// and so are the cells of a list.
fn generalise(data: &Data<'_>) -> (Vec<u32>, Vec<Vec<(u32, u32)>>) {
    let count = data.graph.term_count();
    let mut lists = Sets::new(count);
    for node in data.graph.subjects() {
        let rests = data
            .links(node)
            .filter(|&(predicate, other)| Some(predicate) == data.rest && data.is_cell(other));
        rests.for_each(|(_, other)| lists.join(node.0, other.0));
    }
    let (mut sorts, mut labels) = (Numbering::default(), HashMap::<(u32, u32), u32>::new());
    let mut edges = vec![Vec::new(); count + 1];
    for [node, predicate, other] in data.graph.id_triples() {
        let (term, is_typing) = (data.graph.term(other), data.is_typing(predicate, other));
        let sort = if is_typing { term.lexical() } else { term.datatype().unwrap_or_default() };
        let next = labels.len() as u32;
        let label = *labels.entry((predicate.0, sorts.of(sort))).or_insert(next);
        let target = if is_typing || !data.is_subject(other) { count as u32 } else { lists.find(other.0) };
        edges[lists.find(node.0) as usize].push((label, target));
    }
    let mut blocks = vec![0; count + 1];
    refine(&mut blocks, &edges);
    let mut merged = vec![Vec::new(); blocks.iter().max().map_or(0, |&last| last as usize + 1)];
    for (&block, edges) in blocks.iter().zip(edges) {
        let own: &mut Vec<(u32, u32)> = &mut merged[block as usize];
        if own.is_empty() {
            own.extend(edges.into_iter().map(|(label, target)| (label, blocks[target as usize])));
            own.sort_unstable();
            own.dedup();
        }
    }
    ((0..count as u32).map(TermId).map(|node| blocks[lists.find(node.0) as usize]).collect(), merged)
}

struct Embedding<'a> {
    edges: &'a [Vec<(u32, u32)>],
    known: HashMap<(u32, u32), bool>,
    budget: Budget,
}

impl<'a> Embedding<'a> {
    /// For each vertex, one that it embeds in and that embeds in no other.
    fn reduce(&mut self) -> Result<Vec<u32>, Exhausted> {
        let mut image: Vec<u32> = (0..self.edges.len() as u32).collect();
        // Vertices with many edges tend to be the ones that are kept.
        let mut order: Vec<u64> = (0..)
            .zip(self.edges)
            .map(|(vertex, edges)| u64::from(!(edges.len() as u32)) << 32 | vertex)
            .collect();
        order.sort_unstable();
        let mut kept: Vec<u32> = Vec::new();
        'vertices: for vertex in order.into_iter().map(|key| key as u32) {
            for &other in &kept {
                if self.embeds(vertex, other)? {
                    image[vertex as usize] = other;
                    continue 'vertices;
                }
            }
            for other in std::mem::take(&mut kept) {
                if self.embeds(other, vertex)? { image[other as usize] = vertex } else { kept.push(other) }
            }
            kept.push(vertex);
        }
        let mut sets = Sets::new(image.len());
        (0..).zip(&image).for_each(|(vertex, &above)| sets.join(above, vertex));
        Ok((0..image.len() as u32).map(|vertex| sets.find(vertex)).collect())
    }

    fn targets(&self, vertex: u32, label: u32) -> impl Iterator<Item = u32> + use<'a> {
        let edges = &self.edges[vertex as usize];
        edges[edges.partition_point(|edge| edge.0 < label)..]
            .iter()
            .take_while(move |edge| edge.0 == label)
            .map(|edge| edge.1)
    }

    /// What shows without looking past the labels, or is known or assumed already.
    fn glance(&mut self, (a, b): (u32, u32)) -> Result<Option<bool>, Exhausted> {
        let edges = &self.edges[a as usize];
        let missing = edges.iter().position(|edge| self.targets(b, edge.0).next().is_none());
        self.budget.spend(1 + missing.unwrap_or(edges.len()))?;
        Ok(match missing {
            Some(_) => Some(false),
            None if a == b || edges.is_empty() => Some(true),
            None => self.known.get(&(a, b)).copied(),
        })
    }

    /// The greatest fixed point over the pairs that the question reaches.
    fn embeds(&mut self, a: u32, b: u32) -> Result<bool, Exhausted> {
        if let Some(answer) = self.glance((a, b))? {
            return Ok(answer);
        }
        let mut readers: HashMap<(u32, u32), Vec<(u32, u32)>> = HashMap::from_iter([((a, b), Vec::new())]);
        let mut stack = vec![(a, b)];
        self.known.insert((a, b), true);
        while let Some(pair) = stack.pop() {
            self.budget.spend(PAIR_WORK)?;
            let mut holds = self.known[&pair];
            let edges = if holds { &self.edges[pair.0 as usize][..] } else { &[] };
            'edges: for &(label, target) in edges {
                for next in self.targets(pair.1, label).map(|other| (target, other)) {
                    let answer = self.glance(next)?;
                    if answer.is_none() {
                        self.known.insert(next, true);
                        readers.insert(next, Vec::new());
                        stack.push(next);
                    }
                    if answer != Some(false) {
                        readers.get_mut(&next).into_iter().for_each(|readers| readers.push(pair));
                        continue 'edges;
                    }
                }
                holds = false;
                break;
            }
            if !holds {
                self.known.insert(pair, false);
                stack.extend(readers.remove(&pair).unwrap_or_default());
            }
        }
        Ok(self.known[&(a, b)])
    }
}
