//! Follows failures to their causes, through cycles and long lists, in time linear in the data.
//!
//! The failing pairs and the leads between them make a graph. One breadth-first search, backwards
//! from all the pairs that have faults of their own, tells every pair its few nearest causes. For a pair that
//! was asked about and has more, a search forwards then finds as many as its share of the work allows.

use std::ops::Index;

use hashbrown::HashMap;

use super::diagnose::Explainer;
use super::fault::{FailingPair, Fault};
use super::id::id;
use crate::digraph::Digraph;
use crate::graph::{NodeIndex, TermId};

/// Every pair learns of so many causes besides itself.
pub(super) const NEAREST: usize = 3;
/// A search forwards stops at so many causes.
const MAX_CAUSES: usize = 1000;
/// The steps that those searches share: so many, and so many more for each pair and each lead.
const WORK: usize = 1_000_000;
const WORK_PER_ITEM: usize = 4;

id!(pub(super) struct PairId);
id!(pub(super) struct RouteId);
id!(struct EdgeId);
id!(struct VisitId);

/// A failing pair with its own faults. One that has any is a *cause*.
pub(super) struct Diagnosed {
    pub pair: FailingPair,
    pub faults: Vec<Fault>,
    /// The last lead of a shortest way from a root, unless it is one.
    reached_by: Option<EdgeId>,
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
    edges: Vec<Edge>,
    routes: Vec<Route>,
    /// The pairs that were asked about, in their order.
    roots: Vec<PairId>,
    /// From each pair to its routes.
    routes_from: Digraph,
    /// For the roots where a search forwards found more, the routes that replace those.
    further_routes: HashMap<PairId, Vec<RouteId>>,
    /// For each pair, whether it has more causes than routes.
    is_cut_short: Vec<bool>,
}

impl Causes {
    pub fn find(explainer: &mut Explainer<'_, '_>, roots: &[FailingPair]) -> Self {
        let mut causes = Self::nearest(explainer, roots);
        causes.search_further();
        causes
    }

    /// Diagnoses every pair behind `roots`, but finds routes to only the [`NEAREST`] causes of each.
    pub fn nearest(explainer: &mut Explainer<'_, '_>, roots: &[FailingPair]) -> Self {
        let (pairs, edges) = (Vec::with_capacity(roots.len()), Vec::with_capacity(roots.len()));
        let mut failures = FailureGraph { pairs, edges, ids: NodeIndex::default() };
        let roots: Vec<PairId> = roots.iter().map(|&root| failures.id(root, None)).collect();
        failures.diagnose_all(explainer);
        let mut search = Search::new(&failures);
        search.find_routes();
        search.spread_cuts();

        let Search { mut routes, reached, is_cut_short, .. } = search;
        let FailureGraph { mut pairs, edges, .. } = failures;
        // Leads may run in a circle that has no fault on it.
        for &root in roots.iter().filter(|root| reached[root.index()][0].is_none()) {
            let Diagnosed { pair, faults, .. } = &mut pairs[root.index()];
            if faults.is_empty() {
                faults.push(explainer.unexplained(pair.node, pair.goal));
                routes.push(Route::staying_at(root));
            }
        }
        let routes_from = Digraph::grouping(pairs.len(), routes.len(), &|route| routes[route].from.0);
        Self { pairs, edges, routes, roots, routes_from, further_routes: HashMap::new(), is_cut_short }
    }

    /// Searches forwards from each root that has more causes than its nearest.
    fn search_further(&mut self) {
        let cut: Vec<PairId> = self.roots.iter().copied().filter(|&root| self.is_cut_short(root)).collect();
        if cut.is_empty() {
            return;
        }
        let share = (WORK + WORK_PER_ITEM * (self.pairs.len() + self.edges.len())) / cut.len();
        let mut search = ForwardSearch {
            pairs: &self.pairs,
            edges: &self.edges,
            edges_from: Digraph::grouping(self.pairs.len(), self.edges.len(), &|edge| {
                self.edges[edge].from.0
            }),
            visits: Vec::new(),
            is_visited: vec![false; self.pairs.len()],
        };
        for root in cut {
            let Found { causes, is_complete } = search.run(root, share);
            if causes.len() > self.routes_from.successors(root.0).len() {
                let routes =
                    causes.into_iter().map(|visit| search.route_to(visit, &mut self.routes)).collect();
                self.further_routes.insert(root, routes);
                self.is_cut_short[root.index()] = !is_complete;
            }
        }
    }

    /// Every failing pair behind the roots, those nearest to a root first.
    pub fn pairs(&self) -> impl Iterator<Item = (PairId, &Diagnosed)> {
        (0..).map(PairId).zip(&self.pairs)
    }

    /// The triples on a shortest way from a root to `pair`.
    pub fn way_to(&self, pair: PairId) -> Vec<[TermId; 3]> {
        let edge_to = |pair: PairId| Some(&self.edges[self[pair].reached_by?.index()]);
        let edges = std::iter::successors(edge_to(pair), |edge| edge_to(edge.from));
        let mut way: Vec<[TermId; 3]> = edges.filter_map(|edge| edge.via).collect();
        way.reverse();
        way
    }

    pub fn roots(&self) -> &[PairId] {
        &self.roots
    }

    pub fn route_count(&self) -> usize {
        self.routes.len()
    }

    /// Nearest first. A root has at least one.
    pub fn routes_from(&self, pair: PairId) -> Vec<RouteId> {
        let nearest = || self.routes_from.successors(pair.0).iter().copied().map(RouteId).collect();
        let mut routes: Vec<RouteId> = self.further_routes.get(&pair).cloned().unwrap_or_else(nearest);
        routes.sort_by_cached_key(|&route| self[route].depth as usize);
        routes
    }

    /// What lies at the end of `route`.
    pub fn cause(&self, route: RouteId) -> &Diagnosed {
        &self[self[route].cause]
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

impl Index<PairId> for Causes {
    type Output = Diagnosed;

    fn index(&self, id: PairId) -> &Diagnosed {
        &self.pairs[id.index()]
    }
}

impl Route {
    /// The route of a cause to its own faults.
    fn staying_at(cause: PairId) -> Self {
        Self { from: cause, cause, depth: 0, start: None }
    }

    /// The route that takes `edge` and then this one, whose id is `rest`.
    fn after(self, Edge { from, via, .. }: Edge, rest: RouteId) -> Self {
        let start = via.map(|triple| RouteStart { triple, rest }).or(self.start);
        Self { from, cause: self.cause, depth: self.depth + u32::from(via.is_some()), start }
    }
}

/// A lead, between two pairs that have their ids.
#[derive(Clone, Copy)]
struct Edge {
    from: PairId,
    to: PairId,
    via: Option<[TermId; 3]>,
}

struct FailureGraph {
    pairs: Vec<Diagnosed>,
    ids: NodeIndex,
    edges: Vec<Edge>,
}

impl FailureGraph {
    fn id(&mut self, pair: FailingPair, reached_by: Option<EdgeId>) -> PairId {
        let known =
            self.ids.find(pair.node, pair.goal.0, |id| self.pairs.as_slice()[id as usize].pair == pair);
        PairId(known.unwrap_or_else(|| {
            self.ids.push(pair.node, pair.goal.0, self.pairs.len() as u32);
            self.pairs.push(Diagnosed { pair, faults: Vec::new(), reached_by });
            self.pairs.len() as u32 - 1
        }))
    }

    /// Diagnoses each pair once, and adds those that it leads to.
    fn diagnose_all(&mut self, explainer: &mut Explainer<'_, '_>) {
        for from in (0..).map(PairId) {
            let Some(diagnosed) = self.pairs.get_mut(from.index()) else { break };
            let diagnosis = explainer.diagnose(diagnosed.pair);
            diagnosed.faults = diagnosis.faults;
            for lead in &diagnosis.leads {
                let to = self.id(lead.to, Some(EdgeId::at(self.edges.len())));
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
    /// For each pair, the other pairs that routes lead to from it.
    reached: Vec<[Option<PairId>; NEAREST]>,
    is_cut_short: Vec<bool>,
}

impl<'g> Search<'g> {
    fn new(FailureGraph { pairs, edges, .. }: &'g FailureGraph) -> Self {
        let causes = (0..pairs.len()).filter(|&index| !pairs[index].faults.is_empty());
        let mut routes = Vec::with_capacity(pairs.len());
        routes.extend(causes.map(PairId::at).map(Route::staying_at));
        Self {
            edges,
            edges_to: Digraph::grouping(pairs.len(), edges.len(), &|edge| edges[edge].to.0),
            routes,
            reached: vec![[None; NEAREST]; pairs.len()],
            is_cut_short: vec![false; pairs.len()],
        }
    }

    fn find_routes(&mut self) {
        for rest in (0..).map(RouteId::at) {
            let Some(&route) = self.routes.get(rest.index()) else { break };
            for &edge in self.edges_to.successors(route.from.0) {
                let edge @ Edge { from, .. } = self.edges[edge as usize];
                let reached = &mut self.reached[from.index()];
                match reached.iter_mut().find(|known| known.is_none_or(|known| known == route.cause)) {
                    _ if from == route.cause => {}
                    Some(Some(_)) => {}
                    Some(free) => {
                        *free = Some(route.cause);
                        self.routes.push(route.after(edge, rest));
                    }
                    None => self.is_cut_short[from.index()] = true,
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

/// A pair that a search forwards has come to.
#[derive(Clone, Copy)]
struct Visit {
    pair: PairId,
    /// The visit before it and the lead from there, unless it is the root.
    came_from: Option<(VisitId, Edge)>,
    /// How many leads lie between the root and it.
    distance: usize,
}

struct Found {
    causes: Vec<VisitId>,
    is_complete: bool,
}

/// A breadth-first search from one root at a time.
struct ForwardSearch<'g> {
    pairs: &'g [Diagnosed],
    edges: &'g [Edge],
    edges_from: Digraph,
    /// Also the search's queue.
    visits: Vec<Visit>,
    is_visited: Vec<bool>,
}

impl ForwardSearch<'_> {
    /// A lead costs one of the `steps`, and a cause as many as its route will have leads.
    fn run(&mut self, root: PairId, mut steps: usize) -> Found {
        self.visits.drain(..).for_each(|visit| self.is_visited[visit.pair.index()] = false);
        self.visit(Visit { pair: root, came_from: None, distance: 0 });
        let mut found = Found { causes: Vec::new(), is_complete: true };
        for id in (0..).map(VisitId::at) {
            let Some(&Visit { pair, distance, .. }) = self.visits.get(id.index()) else { break };
            if !self.pairs[pair.index()].faults.is_empty() {
                if found.causes.len() == MAX_CAUSES || distance > steps {
                    return Found { is_complete: false, ..found };
                }
                steps -= distance;
                found.causes.push(id);
            }
            let leads = self.edges_from.successors(pair.0).len();
            let affordable = leads.min(steps);
            found.is_complete &= affordable == leads;
            steps -= affordable;
            for lead in 0..affordable {
                let edge = self.edges[self.edges_from.successors(pair.0)[lead] as usize];
                self.visit(Visit { pair: edge.to, came_from: Some((id, edge)), distance: distance + 1 });
            }
        }
        found
    }

    fn visit(&mut self, visit: Visit) {
        if !std::mem::replace(&mut self.is_visited[visit.pair.index()], true) {
            self.visits.push(visit);
        }
    }

    /// Adds the route from the root to `cause`, from its end backwards.
    fn route_to(&self, cause: VisitId, routes: &mut Vec<Route>) -> RouteId {
        let mut visit = self.visits[cause.index()];
        routes.push(Route::staying_at(visit.pair));
        while let Some((before, edge)) = visit.came_from {
            let rest = RouteId::at(routes.len() - 1);
            routes.push(routes[rest.index()].after(edge, rest));
            visit = self.visits[before.index()];
        }
        RouteId::at(routes.len() - 1)
    }
}
