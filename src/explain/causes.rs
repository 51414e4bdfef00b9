//! Follows failures to their causes, through cycles and long lists, in time linear in the data.
//!
//! The failing pairs and the leads between them make a graph. One breadth-first search, backwards
//! from all the pairs that have faults of their own, tells every pair its nearest causes.

use hashbrown::{HashMap, HashSet};

use super::diagnose::Explainer;
use super::fault::{Fault, Vertex};
use crate::digraph::Digraph;
use crate::graph::TermId;

/// Each pair learns of as many causes as this allows for all pairs together, within [`CAUSES`].
const WORK: usize = 2_000_000;
const CAUSES: std::ops::RangeInclusive<usize> = 8..=1000;

/// A step on a shortest way from a failing pair to one of its causes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    from: u32,
    /// An index into [`Causes::vertices`].
    pub cause: u32,
    /// The arcs on the whole way.
    pub depth: u32,
    /// Its first arc, and the route from there on.
    pub first: Option<([TermId; 3], u32)>,
}

pub(super) struct Causes {
    /// Each failing pair, with its own faults.
    pub vertices: Vec<(Vertex, Vec<Fault>)>,
    pub routes: Vec<Route>,
    /// For each of the pairs that were asked about, its index among `vertices`.
    roots: Vec<u32>,
    routes_from: Digraph,
    /// For each vertex, whether it has more causes than routes.
    is_cut_short: Vec<bool>,
}

impl Causes {
    pub fn find(explainer: &mut Explainer<'_, '_>, roots: &[Vertex]) -> Self {
        let (mut vertices, mut ids) = (Vec::new(), HashMap::with_capacity(roots.len()));
        let mut id_of = |vertices: &mut Vec<(Vertex, Vec<Fault>)>, vertex| {
            *ids.entry(vertex).or_insert_with(|| {
                vertices.push((vertex, Vec::new()));
                vertices.len() as u32 - 1
            })
        };
        let roots = roots.iter().map(|&root| id_of(&mut vertices, root)).collect();
        let mut leads = Vec::new();
        for from in 0.. {
            let Some(&(vertex, _)) = vertices.get(from as usize) else { break };
            let diagnosis = explainer.diagnose(vertex);
            vertices[from as usize].1 = diagnosis.faults;
            leads.extend(diagnosis.leads.iter().map(|lead| (id_of(&mut vertices, lead.to), from, lead.via)));
        }
        let leads_to = Digraph::grouping(vertices.len(), leads.len(), &|lead| leads[lead].0);

        let most = (WORK / (vertices.len() + leads.len()).max(1)).clamp(*CAUSES.start(), *CAUSES.end());
        let has_faults = |&id: &u32| !vertices[id as usize].1.is_empty();
        let own = |id| Route { from: id, cause: id, depth: 0, first: None };
        let mut routes: Vec<Route> = (0..vertices.len() as u32).filter(has_faults).map(own).collect();
        let mut known: HashSet<(u32, u32)> = routes.iter().map(|route| (route.from, route.cause)).collect();
        let (mut counts, mut is_cut_short) = (vec![0; vertices.len()], vec![false; vertices.len()]);
        for next in 0.. {
            let Some(&route) = routes.get(next as usize) else { break };
            for &lead in leads_to.successors(route.from) {
                let (_, from, via) = leads[lead as usize];
                if counts[from as usize] == most {
                    is_cut_short[from as usize] |= !known.contains(&(from, route.cause));
                } else if known.insert((from, route.cause)) {
                    counts[from as usize] += 1;
                    let first = via.map(|triple| (triple, next)).or(route.first);
                    routes.push(Route {
                        from,
                        depth: route.depth + u32::from(via.is_some()),
                        first,
                        ..route
                    });
                }
            }
        }
        let mut spreading: Vec<u32> =
            (0..vertices.len() as u32).filter(|&id| is_cut_short[id as usize]).collect();
        while let Some(id) = spreading.pop() {
            let sources = leads_to.successors(id).iter().map(|&lead| leads[lead as usize].1);
            spreading
                .extend(sources.filter(|&from| !std::mem::replace(&mut is_cut_short[from as usize], true)));
        }

        let mut causes =
            Self { routes_from: Digraph::new(0, &mut |_, _| ()), vertices, routes, roots, is_cut_short };
        for &root in causes.roots.iter().filter(|&&root| counts[root as usize] == 0) {
            let (vertex, faults) = &mut causes.vertices[root as usize];
            if faults.is_empty() {
                faults.push(explainer.unexplained(vertex.node, vertex.goal));
                causes.routes.push(own(root));
            }
        }
        causes.routes_from =
            Digraph::grouping(causes.vertices.len(), causes.routes.len(), &|route| causes.routes[route].from);
        causes
    }

    /// The routes from the `root`th pair that was asked about, nearest first.
    pub fn of(&self, root: usize) -> Vec<u32> {
        let mut routes = self.routes_from.successors(self.roots[root]).to_vec();
        routes.sort_by_key(|&route| self.routes[route as usize].depth);
        routes
    }

    /// Whether that pair has causes that none of its routes leads to.
    pub fn is_cut_short(&self, root: usize) -> bool {
        self.is_cut_short[self.roots[root] as usize]
    }

    pub fn arcs(&self, route: u32) -> impl Iterator<Item = [TermId; 3]> {
        let first = |route: u32| self.routes[route as usize].first;
        std::iter::successors(first(route), move |&(_, rest)| first(rest)).map(|(triple, _)| triple)
    }
}
