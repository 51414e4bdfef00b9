//! Turns the prover's sketches into a graph, written in Turtle.

use std::collections::VecDeque;
use std::fmt::Write;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use serde::Serialize;

use super::prefixes::Prefixes;
use super::proof::{Claim, Key, Prover, Sketch, is_inverse};
use crate::graph::Term;
use crate::value;

/// Data that one shape accepts and others do not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Counterexample {
    /// The graph, in Turtle.
    pub data: String,
    /// The node to validate.
    pub node: Term,
}

/// The sketches do not see that an arc is also an arc of the node at its other end. Where that matters,
/// one of these ways of putting them together usually works.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// From this depth on, one node serves wherever the same is claimed.
    shared_from: usize,
    /// Whether the arc that leads to a node stands in for one that its sketch has in that direction.
    counts_way_in: bool,
}

pub(super) const STYLES: [Style; 4] = [
    Style { shared_from: 0, counts_way_in: true },
    Style { shared_from: 4, counts_way_in: true },
    Style { shared_from: 0, counts_way_in: false },
    Style { shared_from: 4, counts_way_in: false },
];

/// A node whose arcs are still to be made.
struct Bud {
    term: Term,
    sketch: Rc<Sketch>,
    depth: usize,
    /// The key of the arc that leads here, as seen from here, and the node that it comes from.
    way_in: Option<(Key, Term)>,
}

struct Builder<'p, 'a> {
    prover: &'p mut Prover<'a>,
    room: &'p mut usize,
    style: Style,
    /// The nodes made so far for each set of claims.
    made: HashMap<Vec<Claim>, Vec<Term>>,
    resources: HashSet<Term>,
    buds: VecDeque<Bud>,
    triples: Vec<(Term, Key, Term)>,
}

/// A graph in which `claims` are likely to be true of the node. Its triples are taken from `room`.
pub(super) fn build(
    prover: &mut Prover<'_>,
    claims: &[Claim],
    style: Style,
    room: &mut usize,
) -> Option<Counterexample> {
    let mut builder = Builder {
        prover,
        room,
        style,
        made: HashMap::new(),
        resources: HashSet::new(),
        buds: VecDeque::new(),
        triples: Vec::new(),
    };
    let node = builder.node(claims, None, &HashSet::new(), 0, None)?;
    let mut grown = HashSet::new();
    while let Some(bud) = builder.buds.pop_front() {
        // A value set may force one term on several nodes. It gets the arcs of the first that has any.
        if !bud.sketch.arcs.is_empty() && grown.insert(bud.term.clone()) {
            builder.grow(bud)?;
        }
    }
    Some(Counterexample { data: builder.turtle(&node), node })
}

impl Builder<'_, '_> {
    fn grow(&mut self, Bud { term, sketch, depth, way_in }: Bud) -> Option<()> {
        let mut neighbours: HashMap<Key, HashSet<Term>> = HashMap::new();
        let mut spare = way_in.as_ref().map(|way| way.0).filter(|_| self.style.counts_way_in);
        neighbours.extend(way_in.map(|(key, from)| (key, HashSet::from_iter([from]))));
        let fixed_first = [true, false]
            .into_iter()
            .flat_map(|is_fixed| sketch.arcs.iter().filter(move |arcs| arcs.term.is_some() == is_fixed));
        for arcs in fixed_first {
            if self.prover.model.is_loop(arcs.key) {
                self.triples.push((term.clone(), arcs.key, term.clone()));
                continue;
            }
            let taken = neighbours.entry(arcs.key).or_default();
            for _ in usize::from(spare.take_if(|key| *key == arcs.key).is_some())..arcs.count {
                *self.room = self.room.checked_sub(1)?;
                let known = self
                    .made
                    .get(&arcs.claims)
                    .filter(|_| depth >= self.style.shared_from && arcs.term.is_none());
                // Those at the start are likely to be taken, and looking at them all would take quadratic time.
                let mut known = known.into_iter().flatten().skip(taken.len().saturating_sub(8));
                let other = match known.find(|other| !taken.contains(*other)) {
                    Some(other) => other.clone(),
                    None => self.node(
                        &arcs.claims,
                        arcs.term.as_ref(),
                        taken,
                        depth + 1,
                        Some((arcs.key ^ 1, term.clone())),
                    )?,
                };
                taken.insert(other.clone());
                self.triples.push(if is_inverse(arcs.key) {
                    (other, arcs.key, term.clone())
                } else {
                    (term.clone(), arcs.key, other)
                });
            }
        }
        Some(())
    }

    fn node(
        &mut self,
        claims: &[Claim],
        fixed: Option<&Term>,
        taken: &HashSet<Term>,
        depth: usize,
        way_in: Option<(Key, Term)>,
    ) -> Option<Term> {
        let sketch = self.prover.decide(claims).ok()??;
        let is_subject = sketch.arcs.iter().any(|arcs| !is_inverse(arcs.key));
        let [all, none] = self.prover.model.checks(
            &[&sketch.term[..], &[if is_subject { Claim::RESOURCE } else { Claim::ANYTHING }]].concat(),
        );
        let is_new = |term: &Term| !taken.contains(term) && !self.resources.contains(term);
        let mut term = fixed
            .cloned()
            .or_else(|| value::sample(&all, &none, taken.len(), &|term| !taken.contains(term)))?;
        if fixed.is_none() && (!term.as_ref().is_literal() || !sketch.arcs.is_empty()) {
            term = value::sample(&all, &none, self.resources.len(), &is_new).unwrap_or(term);
            self.resources.insert(term.clone());
        }
        self.made.entry_ref(claims).or_default().push(term.clone());
        self.buds.push_back(Bud { term: term.clone(), sketch, depth, way_in });
        Some(term)
    }

    fn turtle(&self, node: &Term) -> String {
        let model = self.prover.model;
        let mut prefixes = Prefixes::new(&model.names);
        let (mut text, mut previous) = (String::new(), None);
        for (subject, key, object) in &self.triples {
            let predicate = prefixes.predicate(model.predicate(*key));
            let _ = match previous.replace((subject, key)) {
                Some(before) if before == (subject, key) => write!(text, ", "),
                Some(before) if before.0 == subject => write!(text, " ;\n  {predicate} "),
                Some(_) => write!(text, " .\n{} {predicate} ", prefixes.term(subject.as_ref())),
                None => write!(text, "{} {predicate} ", prefixes.term(subject.as_ref())),
            };
            text += &prefixes.term(object.as_ref());
        }
        match previous {
            Some(_) => prefixes.declared_for(&(text + " .\n")),
            None => format!("# {} has no triples.\n", model.names.term(node.as_ref())),
        }
    }
}
