//! Looks for arcs that some shapes match and others do not.
//!
//! The keys fall into components that no shape's expression straddles. A shape matches only if it does
//! on every component, so each shape that must fail is given one component to fail on.

use hashbrown::HashMap;

use super::build::atom;
use super::model::{Claim, Key, Outline, is_inverse};
use super::{Prover, Sketch};
use crate::analysis::refine::Sets;
use crate::bag::{Atom, Exhausted, Rule};
use crate::syntax::Cardinality;

/// After a doubtful find, how many more tries for each component go to finding a sure one.
const PATIENCE: usize = 4;

pub(super) type Claimed<'a> = (Claim, &'a Outline);

/// What one shape says of the keys of one component.
pub(super) struct Side<'a> {
    pub claim: Claim,
    outline: &'a Outline,
    /// Atoms past the outline's own stand for any arc with a key that it leaves open.
    pub rule: Rule,
}

impl<'a> Side<'a> {
    /// `None` if the shape allows any arcs with these keys.
    fn new((claim, outline): Claimed<'a>, keys: &[Key]) -> Option<Self> {
        let (mut parts, mut open) = (Vec::new(), Vec::new());
        for &key in keys {
            match outline.part_of.get(&key) {
                Some(&part) => parts.push(part as u32),
                None if outline.closed && !is_inverse(key) => {}
                None => open.push(atom(outline.atoms.len() + key as usize, Cardinality::STAR)),
            }
        }
        if open.len() == keys.len() {
            return None;
        }
        parts.sort_unstable();
        parts.dedup();
        let rules = parts.into_iter().map(|part| outline.parts[part as usize].clone()).chain(open);
        Some(Self { claim, outline, rule: Rule::each(rules.collect()) })
    }

    /// The atom's key, and what the side's claim says of the value of an arc that decides it.
    pub fn arc(&self, atom: Atom) -> (Key, Claim) {
        let open = || (atom - self.outline.atoms.len() as Atom, Claim::ANYTHING);
        let (key, value) = self.outline.atoms.get(atom as usize).copied().unwrap_or_else(open);
        (key, self.claim.of_part(value))
    }
}

/// Where a shape is first tried: on a component where it can fail whatever the neighbours are like.
fn easiest(shape: &Outline, components: &[Vec<Key>], holding: &[Vec<Side<'_>>]) -> usize {
    let lacks_an_arc = |&i: &usize| {
        let is_needed = |key| shape.part_of.get(key).is_some_and(|&part| !shape.parts[part].nullable());
        components[i].iter().any(is_needed) && holding[i].iter().all(|side| side.rule.nullable())
    };
    let forbids_an_arc = |&i: &usize| {
        let is_allowed = |key| holding[i].iter().all(|side| side.outline.part_of.contains_key(key));
        let is_forbidden = |key: &Key| shape.closed && !is_inverse(*key) && !shape.part_of.contains_key(key);
        components[i].iter().any(|key| is_forbidden(key) && is_allowed(key))
    };
    let all = || 0..components.len();
    all().find(lacks_an_arc).or_else(|| all().find(forbids_an_arc)).unwrap_or(0)
}

impl<'a> Prover<'a> {
    /// Of the sketch, only the arcs and the doubt are filled in.
    pub(super) fn neighbourhood(&mut self, shapes: &[Claimed<'a>]) -> Result<Option<Sketch>, Exhausted> {
        let (mut failing, holding): (Vec<Claimed<'_>>, Vec<_>) =
            shapes.iter().partition(|shape| shape.0.is_failure());
        if failing.len() > 1 {
            // Of many shapes, most cannot hold anyway, and often one is enough to cover the node.
            let beside = |claim| Vec::from_iter(holding.iter().map(|shape| shape.0).chain([claim]));
            for shape in std::mem::take(&mut failing) {
                failing.extend(self.ask(&beside(shape.0.negated()))?.map(|_| shape));
            }
            for shape in failing.iter().filter(|_| failing.len() > 1) {
                if self.ask(&beside(shape.0))?.is_none() {
                    return Ok(None);
                }
            }
        }
        let (exact, inexact): (Vec<Claimed<'_>>, Vec<_>) =
            failing.iter().partition(|shape| shape.1.unseen.is_none());
        let found = self.distribute(&holding, &failing)?;
        let (None, Some((_, outline))) = (&found, inexact.first()) else { return Ok(found) };
        // A shape may fail although its outline matches.
        let doubt = outline.unseen.as_deref().map(Into::into);
        Ok(self.distribute(&holding, &exact)?.map(|sketch| Sketch { doubt, ..sketch }))
    }

    fn distribute(
        &mut self,
        holding: &[Claimed<'a>],
        failing: &[Claimed<'a>],
    ) -> Result<Option<Sketch>, Exhausted> {
        let components = self.components(&[holding, failing].concat())?;
        self.budget.spend(components.len() * (holding.len() + failing.len()))?;
        let mut sides: Vec<Vec<Side<'_>>> = components
            .iter()
            .map(|keys| holding.iter().filter_map(|&shape| Side::new(shape, keys)).collect())
            .collect();

        let firsts: Vec<usize> = failing.iter().map(|shape| easiest(shape.1, &components, &sides)).collect();

        // For each failing shape that has been placed: its component, and that component's arcs so far.
        let mut placed: Vec<(usize, Sketch)> = Vec::new();
        let (mut tries, mut doubtful, mut patience) =
            (vec![0; failing.len() + 1], None, PATIENCE * components.len());
        loop {
            let shape = placed.len();
            if shape == failing.len() {
                match self.complete(&components, &sides, &placed)? {
                    Some(sketch) if sketch.doubt.is_some() => doubtful = doubtful.or(Some(sketch)),
                    answer => return Ok(answer),
                }
            } else if tries[shape] < components.len() && patience > 0 {
                self.budget.spend(1)?;
                patience -= usize::from(doubtful.is_some());
                let component = (firsts[shape] + tries[shape]) % components.len();
                (tries[shape], tries[shape + 1]) = (tries[shape] + 1, 0);
                let Some(side) = Side::new(failing[shape], &components[component]) else { continue };
                sides[component].push(side);
                match self
                    .bag(&components[component], &sides[component])?
                    .filter(|bag| bag.doubt.is_none() || doubtful.is_none())
                {
                    Some(bag) => placed.push((component, bag)),
                    None => drop(sides[component].pop()),
                }
                continue;
            }
            let Some((component, _)) = placed.pop() else { return Ok(doubtful) };
            sides[component].pop();
        }
    }

    /// Adds the arcs that the holding shapes need on the components where nothing fails.
    fn complete(
        &mut self,
        components: &[Vec<Key>],
        sides: &[Vec<Side<'_>>],
        placed: &[(usize, Sketch)],
    ) -> Result<Option<Sketch>, Exhausted> {
        let mut sketch = Sketch::default();
        for (component, keys) in components.iter().enumerate() {
            let own;
            let bag = match placed.iter().rfind(|(place, _)| *place == component) {
                Some((_, bag)) => bag,
                None => {
                    let Some(bag) = self.bag(keys, &sides[component])? else { return Ok(None) };
                    own = bag;
                    &own
                }
            };
            sketch.arcs.extend(bag.arcs.iter().cloned());
            sketch.doubt = sketch.doubt.or(bag.doubt.clone());
        }
        Ok(Some(sketch))
    }

    /// The keys that the shapes mention, and one to stand for all the others.
    fn components(&mut self, shapes: &[Claimed<'_>]) -> Result<Vec<Vec<Key>>, Exhausted> {
        let size = shapes.iter().map(|shape| shape.1.atoms.len()).sum();
        self.budget.spend(size)?;
        let (mut keys, mut places, mut sets) = (Vec::new(), HashMap::<u32, u32>::new(), Sets::new(size));
        for (_, outline) in shapes {
            let mut firsts = vec![None; outline.parts.len()];
            for &(key, _) in &outline.atoms {
                let place = *places.entry(key).or_insert(keys.len() as u32);
                keys.extend((place as usize == keys.len()).then_some(key));
                sets.join(*firsts[outline.part_of[&key]].get_or_insert(place), place);
            }
        }
        let mut components = vec![Vec::new(); keys.len()];
        (0..).zip(keys).for_each(|(place, key)| components[sets.find(place) as usize].push(key));
        components.retain(|keys| !keys.is_empty());
        let mut outgoing = (0..self.model.predicates.len() as Key).map(|id| id * 2);
        components.extend(outgoing.find(|key| !places.contains_key(key)).map(|key| vec![key]));
        Ok(components)
    }
}
