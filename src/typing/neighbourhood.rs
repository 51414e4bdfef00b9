//! Matches a node's arcs with a shape: each arc becomes a letter, and `fitting` judges the bag of those.

use std::borrow::Cow;

use super::truth::Truth;
use super::{DirectedArc, Look, Orientation, Taken, TestedArc, Typer};
use crate::bag::{Atom, Letter};
use crate::graph::vocabulary::RDF_TYPE;
use crate::graph::{TermId, TermRef};
use crate::schema::{Plan, PredicateId, ShapeId, Slot};
use crate::text::Error;

/// What one arc comes to.
enum Spelling {
    Letter(Letter),
    /// It satisfies no constraint.
    NoLetter,
    NotYetKnown,
}

impl<'a> Typer<'a> {
    /// The arcs that `shape` can see: all that go out, and those that come in if it has inverse constraints.
    pub fn arcs(&self, node: TermId, shape: ShapeId) -> impl Iterator<Item = DirectedArc> + Clone + use<'a> {
        self.note(node, Look::Arcs(shape));
        DirectedArc::around(self.nodes.graph, node, self.schema.plan(shape).has_inverse)
    }

    /// Whether `node` matches `shape`, with all of its arcs or with just those `within`.
    pub(super) fn matches_shape(
        &mut self,
        node: TermId,
        shape: ShapeId,
        within: Option<&[DirectedArc]>,
    ) -> Result<Truth, Error> {
        if self.scratch.matching == 0 {
            self.matcher.trim();
        }
        self.scratch.matching += 1;
        let mut letters = std::mem::take(&mut self.scratch.letters);
        letters.clear();
        let plan = self.schema.plan(shape);
        let spelled = match within {
            Some(arcs) => self.spell(node, shape, plan, arcs.iter().copied(), &mut letters),
            None => self.spell(node, shape, plan, self.arcs(node, shape), &mut letters),
        };
        let verdict = match spelled {
            Ok(Truth::Yes) => self.fits_letters(node, shape, plan, &mut letters).map(Truth::from),
            other => other,
        };
        self.scratch.letters = letters;
        self.scratch.matching -= 1;

        let verdict = verdict?;
        if verdict != Truth::Yes || plan.is_plain() {
            return Ok(verdict);
        }
        let neighbourhood = self.test_arcs(node, shape, within)?;
        let barred = self.barred_groups(node, shape, &neighbourhood)?;
        match self.meets_restrictions(node, shape, neighbourhood, &barred)? {
            Truth::Yes => Ok(self.failing_shape_action(node, shape)?.is_none().into()),
            other => Ok(other),
        }
    }

    /// Whether `node` matches `shape`, if that can be told with no look at other nodes' arcs.
    pub(super) fn glance(&mut self, node: TermId, shape: ShapeId) -> Result<Option<bool>, Error> {
        /// The answer is not remembered, so a node with more arcs gets no glance.
        const FEW: usize = 64;
        let plan = self.plan(shape)?;
        if self.nodes.graph.outgoing(node).len() > FEW || plan.has_inverse {
            return Ok(None);
        }
        if plan.is_flat {
            return Ok(Some(self.matches_shape(node, shape, None)?.known()));
        }
        let has_stray =
            plan.is_closed && self.arcs(node, shape).any(|arc| self.candidates(plan, arc).is_empty());
        Ok(has_stray.then_some(false))
    }

    /// Appends each arc's part and letter. The answer is no at an arc that the shape cannot have.
    /// An arc that is not known yet does not stop the others from being asked about, so that one wait serves them all.
    fn spell(
        &mut self,
        node: TermId,
        shape: ShapeId,
        plan: &'a Plan,
        arcs: impl Iterator<Item = DirectedArc> + Clone,
        letters: &mut Vec<(u32, Letter)>,
    ) -> Result<Truth, Error> {
        let slots = plan.slots.as_slice();
        let mut truth = Truth::Yes;
        // A node that fails a cheap test never sets off the typing of its neighbours.
        for cheap in [true, false] {
            let mut skipped = false;
            for arc in arcs.clone() {
                let candidates = self.candidates(plan, arc);
                let Some(&first) = candidates.first() else {
                    if plan.is_closed && !arc.is_inverse() {
                        return Ok(Truth::No);
                    }
                    continue;
                };
                let is_cheap = |&atom: &Atom| slots[atom as usize].is_cheap;
                if (slots[first as usize].is_cheap && candidates[1..].iter().all(is_cheap)) != cheap {
                    skipped = true;
                    continue;
                }
                match self.letter(node, plan, arc, &candidates, truth)? {
                    Spelling::Letter(letter) => letters.push((slots[first as usize].part, letter)),
                    Spelling::NotYetKnown => truth = Truth::NotYetKnown,
                    Spelling::NoLetter if self.is_extra(shape, arc, first) => {}
                    Spelling::NoLetter => return Ok(Truth::No),
                }
            }
            if !skipped {
                break;
            }
        }
        Ok(truth)
    }

    /// Which of the candidates `arc` satisfies. `so_far` is how the node's earlier arcs stand.
    fn letter(
        &mut self,
        node: TermId,
        plan: &'a Plan,
        arc: DirectedArc,
        candidates: &[Atom],
        so_far: Truth,
    ) -> Result<Spelling, Error> {
        if let &[only] = candidates {
            return Ok(match self.fills(node, arc, &plan.slots.as_slice()[only as usize], so_far)? {
                Truth::Yes => Spelling::Letter(Letter::One(only)),
                Truth::No => Spelling::NoLetter,
                Truth::NotYetKnown => Spelling::NotYetKnown,
            });
        }
        let mut atoms = std::mem::take(&mut self.scratch.atoms);
        atoms.clear();
        let mut truth = so_far;
        for &atom in candidates {
            match self.fills(node, arc, &plan.slots[atom as usize], truth)? {
                Truth::Yes => atoms.push(atom),
                Truth::No => {}
                Truth::NotYetKnown => truth = Truth::NotYetKnown,
            }
        }
        let spelling = match truth {
            Truth::NotYetKnown => Spelling::NotYetKnown,
            _ if atoms.is_empty() => Spelling::NoLetter,
            _ => Spelling::Letter(self.matcher.pool.alphabet.letter(&atoms)),
        };
        self.scratch.atoms = atoms;
        Ok(spelling)
    }

    /// Each arc that the shape speaks of with its constraint, whatever its value. There is none if an arc has a choice
    /// of constraints or an excuse, or if the shape cannot have it.
    pub(super) fn only_assignment(&mut self, node: TermId, shape: ShapeId) -> Option<Vec<Taken>> {
        let plan = self.schema.plan(shape);
        if !plan.is_plain() || !self.schema[shape].extra.is_empty() {
            return None;
        }
        let mut taken = Vec::with_capacity(8);
        for arc in self.arcs(node, shape) {
            match self.candidates(plan, arc)[..] {
                [] if !plan.is_closed || arc.is_inverse() => {}
                [atom] => taken.push(Taken { arc, atom }),
                _ => return None,
            }
        }
        Some(taken)
    }

    /// The arcs whose values do not satisfy their constraints, if nothing else can be wrong. So it is with most
    /// nodes that fail for what they refer to.
    pub fn misfits(&mut self, node: TermId, shape: ShapeId) -> Result<Option<Vec<Taken>>, Error> {
        let Some(taken) = self.only_assignment(node, shape) else { return Ok(None) };
        let plan = self.schema.plan(shape);
        let slots = plan.slots.as_slice();
        let (mut letters, mut misfits) = (Vec::with_capacity(taken.len()), Vec::with_capacity(taken.len()));
        for &Taken { arc, atom } in &taken {
            let slot = &slots[atom as usize];
            if slot.has_actions {
                return Ok(None);
            }
            letters.push((slot.part, Letter::One(atom)));
            if !self.fills(node, arc, slot, Truth::Yes)?.known() {
                misfits.push(Taken { arc, atom });
            }
        }
        Ok(matches!(self.fits_letters(node, shape, plan, &mut letters), Ok(true)).then_some(misfits))
    }

    /// Every arc with its letter. Unlike `spell` this stops at nothing, and so serves explanations too.
    pub fn test_arcs(
        &mut self,
        node: TermId,
        shape: ShapeId,
        within: Option<&[DirectedArc]>,
    ) -> Result<Vec<TestedArc>, Error> {
        let plan = self.schema.plan(shape);
        let arcs: Vec<DirectedArc> =
            within.map_or_else(|| self.arcs(node, shape).collect(), <[DirectedArc]>::to_vec);
        let mut neighbourhood = Vec::with_capacity(arcs.len());
        for arc in arcs {
            let candidates = self.candidates(plan, arc).into_owned();
            let mut atoms = Vec::new();
            for &atom in &candidates {
                if self.fills(node, arc, &plan.slots[atom as usize], Truth::Yes)?.known() {
                    atoms.push(atom);
                }
            }
            let is_extra = candidates.first().is_some_and(|&first| self.is_extra(shape, arc, first));
            neighbourhood.push(TestedArc { arc, candidates, atoms, is_extra });
        }
        Ok(neighbourhood)
    }

    /// The atoms whose constraints speak of `arc`'s predicate and direction, in ascending order.
    pub fn candidates(&mut self, plan: &'a Plan, arc: DirectedArc) -> Cow<'a, [Atom]> {
        let id = match self.scratch.predicates.get(arc.predicate.index()) {
            Some(&Some(id)) => id,
            _ => self.meet_predicate(arc.predicate),
        };
        let named = id.map_or(&[][..], |id| plan.atoms_for(id, arc.is_inverse()));
        let is_two_way = arc.orientation == Orientation::Loop && plan.has_inverse;
        if plan.stems.is_empty() && !is_two_way {
            return Cow::Borrowed(named);
        }
        let (schema, iri) = (self.schema, self.nodes.graph.term(arc.predicate).lexical());
        let inverse = id.filter(|_| is_two_way).map_or(&[][..], |id| plan.atoms_for(id, true));
        let covers = |&&atom: &&Atom| {
            let constraint = schema.constraint(plan.slots[atom as usize].constraint);
            arc.runs(constraint.inverse) && constraint.covers(iri)
        };
        let mut atoms: Vec<Atom> =
            named.iter().chain(inverse).chain(plan.stems.iter().filter(covers)).copied().collect();
        atoms.sort_unstable();
        Cow::Owned(atoms)
    }

    /// Looks a predicate of the graph up in the schema, and remembers the answer.
    #[cold]
    fn meet_predicate(&mut self, predicate: TermId) -> Option<PredicateId> {
        let (iri, known) = (self.nodes.graph.term(predicate).lexical(), &mut self.scratch.predicates);
        let id = self.schema.predicates.get(iri).copied();
        known.resize(known.len().max(predicate.index() + 1), None);
        known[predicate.index()] = Some(id);
        self.scratch.has_met_property |= id.is_some() && iri != RDF_TYPE;
        id
    }

    /// Whether the graph uses a predicate of the schema, other than `rdf:type`.
    pub fn shares_a_property(&self) -> bool {
        let is_used = |iri: &String| iri != RDF_TYPE && self.nodes.graph.find(TermRef::Iri(iri)).is_some();
        self.scratch.has_met_property || self.schema.predicates.keys().any(is_used)
    }

    /// Whether EXTRA names the predicate of `arc`, which `candidate` speaks of.
    pub fn is_extra(&self, shape: ShapeId, arc: DirectedArc, candidate: Atom) -> bool {
        let plan = self.schema.plan(shape);
        match plan.stems.is_empty() {
            true => plan.slots[candidate as usize].is_extra,
            false => {
                self.schema[shape].extra.iter().any(|iri| iri == self.nodes.term(arc.predicate).lexical())
            }
        }
    }

    /// Whether `arc`, which has the right predicate, satisfies the slot's constraint. No action runs in a
    /// check that is `so_far` waiting: it will be made again, and may then not get this far.
    fn fills(&mut self, node: TermId, arc: DirectedArc, slot: &Slot, so_far: Truth) -> Result<Truth, Error> {
        let truth = match slot.value {
            Some(value) => self.ask(arc.other, value)?,
            None => Truth::Yes,
        };
        if !slot.has_actions {
            return Ok(truth);
        }
        match truth.and(so_far) {
            Truth::Yes => Ok(self.failing_triple_action(node, arc, slot.constraint)?.is_none().into()),
            other => Ok(other),
        }
    }
}
