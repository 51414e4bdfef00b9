//! Follows failures to their causes, through cycles and long lists, in time linear in the data.
//!
//! The failing pairs and the leads between them make a graph. One breadth-first search, backwards
//! from all the pairs that have faults of their own, tells every pair its nearest causes.

use std::ops::{Index, RangeInclusive};

use hashbrown::{HashMap, HashSet};

use super::diagnose::Explainer;
use super::fault::{FailingPair, Fault};
use super::id::id;
use crate::digraph::Digraph;
use crate::graph::TermId;

/// Each pair learns of as many causes as this allows for all pairs together, within [`CAUSES`].
const WORK: usize = 2_000_000;
const CAUSES: RangeInclusive<usize> = 8..=1000;

id!(pub(super) struct PairId);
id!(pub(super) struct RouteId);

/// A failing pair with its own faults. One that has any is a *cause*.
pub(super) struct Diagnosed {
    pub pair: FailingPair,
    pub faults: Vec<Fault>,
}

/// A shortest way from a failing pair to one of its causes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    from: PairId,
    pub cause: PairId,
    /// How many arcs it has.
    pub depth: u32,
    /// `None` if it has no arc.
    pub start: Option<RouteStart>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RouteStart {
    pub triple: [TermId; 3],
    /// The route from the other end of that triple.
    pub rest: RouteId,
}

pub(super) struct Causes {
    pairs: Vec<Diagnosed>,
    routes: Vec<Route>,
    /// The pairs that were asked about, in their order.
    roots: Vec<PairId>,
    /// From each pair to its routes.
    routes_from: Digraph,
    /// For each pair, whether it has more causes than routes.
    is_cut_short: Vec<bool>,
}

impl Causes {
    pub fn find(explainer: &mut Explainer<'_, '_>, roots: &[FailingPair]) -> Self {
        let mut failures =
            FailureGraph { ids: HashMap::with_capacity(roots.len()), ..FailureGraph::default() };
        let roots: Vec<PairId> = roots.iter().map(|&root| failures.id(root)).collect();
        failures.diagnose_all(explainer);
        let mut search = Search::new(&failures);
        search.find_routes();
        search.spread_cuts();

        let Search { mut routes, counts, is_cut_short, .. } = search;
        let mut pairs = failures.pairs;
        // Leads may run in a circle that has no fault on it.
        for &root in roots.iter().filter(|root| counts[root.index()] == 0) {
            let Diagnosed { pair, faults } = &mut pairs[root.index()];
            if faults.is_empty() {
                faults.push(explainer.unexplained(pair.node, pair.goal));
                routes.push(Route::staying_at(root));
            }
        }
        let routes_from = Digraph::grouping(pairs.len(), routes.len(), &|route| routes[route].from.0);
        Self { pairs, routes, roots, routes_from, is_cut_short }
    }

    pub fn roots(&self) -> &[PairId] {
        &self.roots
    }

    pub fn route_count(&self) -> usize {
        self.routes.len()
    }

    /// Nearest first. A root has at least one.
    pub fn routes_from(&self, pair: PairId) -> Vec<RouteId> {
        let mut routes: Vec<RouteId> =
            self.routes_from.successors(pair.0).iter().copied().map(RouteId).collect();
        routes.sort_by_key(|&route| self[route].depth);
        routes
    }

    /// What lies at the end of `route`.
    pub fn cause(&self, route: RouteId) -> &Diagnosed {
        &self.pairs[self[route].cause.index()]
    }

    /// Whether `pair` has causes that none of its routes leads to.
    pub fn is_cut_short(&self, pair: PairId) -> bool {
        self.is_cut_short[pair.index()]
    }

    /// The triples that `route` follows.
    pub fn path(&self, route: RouteId) -> impl Iterator<Item = [TermId; 3]> {
        std::iter::successors(self[route].start, |start| self[start.rest].start).map(|start| start.triple)
    }
}

impl Index<RouteId> for Causes {
    type Output = Route;

    fn index(&self, id: RouteId) -> &Route {
        &self.routes[id.index()]
    }
}

impl Route {
    /// The route of a cause to its own faults.
    fn staying_at(cause: PairId) -> Self {
        Self { from: cause, cause, depth: 0, start: None }
    }
}

/// A lead, between two pairs that have their ids.
#[derive(Clone, Copy)]
struct Edge {
    from: PairId,
    to: PairId,
    via: Option<[TermId; 3]>,
}

#[derive(Default)]
struct FailureGraph {
    pairs: Vec<Diagnosed>,
    ids: HashMap<FailingPair, PairId>,
    edges: Vec<Edge>,
}

impl FailureGraph {
    fn id(&mut self, pair: FailingPair) -> PairId {
        *self.ids.entry(pair).or_insert_with(|| {
            self.pairs.push(Diagnosed { pair, faults: Vec::new() });
            PairId::at(self.pairs.len() - 1)
        })
    }

    /// Diagnoses each pair once, and adds those that it leads to.
    fn diagnose_all(&mut self, explainer: &mut Explainer<'_, '_>) {
        for from in (0..).map(PairId) {
            let Some(diagnosed) = self.pairs.get_mut(from.index()) else { break };
            let diagnosis = explainer.diagnose(diagnosed.pair);
            diagnosed.faults = diagnosis.faults;
            for lead in diagnosis.leads {
                let to = self.id(lead.to);
                self.edges.push(Edge { from, to, via: lead.via });
            }
        }
    }
}

/// The search backwards from the causes.
struct Search<'g> {
    edges: &'g [Edge],
    /// From each pair to the edges that end there.
    edges_to: Digraph,
    /// Also the search's queue.
    routes: Vec<Route>,
    /// For each pair, how many routes lead from it to other pairs.
    counts: Vec<usize>,
    is_cut_short: Vec<bool>,
}

impl<'g> Search<'g> {
    fn new(FailureGraph { pairs, edges, .. }: &'g FailureGraph) -> Self {
        let causes = (0..pairs.len()).filter(|&index| !pairs[index].faults.is_empty());
        Self {
            edges,
            edges_to: Digraph::grouping(pairs.len(), edges.len(), &|edge| edges[edge].to.0),
            routes: causes.map(PairId::at).map(Route::staying_at).collect(),
            counts: vec![0; pairs.len()],
            is_cut_short: vec![false; pairs.len()],
        }
    }

    fn find_routes(&mut self) {
        let size = self.counts.len() + self.edges.len();
        let most = (WORK / size.max(1)).clamp(*CAUSES.start(), *CAUSES.end());
        let mut known: HashSet<(PairId, PairId)> =
            self.routes.iter().map(|route| (route.from, route.cause)).collect();
        for rest in (0..).map(RouteId::at) {
            let Some(&route) = self.routes.get(rest.index()) else { break };
            for &edge in self.edges_to.successors(route.from.0) {
                let Edge { from, via, .. } = self.edges[edge as usize];
                if self.counts[from.index()] == most {
                    self.is_cut_short[from.index()] |= !known.contains(&(from, route.cause));
                } else if known.insert((from, route.cause)) {
                    self.counts[from.index()] += 1;
                    let start = via.map(|triple| RouteStart { triple, rest }).or(route.start);
                    let depth = route.depth + u32::from(via.is_some());
                    self.routes.push(Route { from, cause: route.cause, depth, start });
                }
            }
        }
    }

    /// A pair that leads to one whose causes are cut short misses those causes too.
    fn spread_cuts(&mut self) {
        let cut = (0..self.is_cut_short.len()).filter(|&index| self.is_cut_short[index]);
        let mut spreading: Vec<PairId> = cut.map(PairId::at).collect();
        while let Some(pair) = spreading.pop() {
            for &edge in self.edges_to.successors(pair.0) {
                let from = self.edges[edge as usize].from;
                if !std::mem::replace(&mut self.is_cut_short[from.index()], true) {
                    spreading.push(from);
                }
            }
        }
    }
}
