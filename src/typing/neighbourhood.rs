//! Matches a node's arcs with a shape: each arc becomes a letter, and each part of the shape takes its bag.

use std::borrow::Cow;

use super::Typer;
use crate::bag::{Atom, Exhausted, Letter, Rule, RuleKind, Run, runs};
use crate::graph::{Arc, TermId};
use crate::schema::{Plan, PredicateId, ShapeId, Slot, TripleId};
use crate::text::Error;

/// An arc of the node at hand, in either direction. A loop on the node is two links.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Link {
    pub arc: Arc,
    pub inverse: bool,
}

impl Link {
    pub fn triple(self, node: TermId) -> [TermId; 3] {
        let Arc { predicate, other } = self.arc;
        if self.inverse { [other, predicate, node] } else { [node, predicate, other] }
    }
}

/// A link, and how it stands with a shape.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub link: Link,
    /// The atoms for its predicate.
    pub candidates: Vec<Atom>,
    /// Those of them that it satisfies: its letter.
    pub atoms: Vec<Atom>,
    /// Whether EXTRA excuses it if it satisfies none.
    pub is_extra: bool,
}

/// Buffers that are reused from node to node.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// For each term of the graph that has been met as a predicate, the schema's id for it.
    predicates: Vec<Option<Option<PredicateId>>>,
    letters: Vec<(u32, Letter)>,
    /// How many matches are under way. Their letters would not survive a trimming of the matcher.
    matching: usize,
    atoms: Vec<Atom>,
    bag: Vec<Run>,
}

impl<'a> Typer<'a> {
    /// The links that `shape` can see: all that go out, and those that come in if it has inverse constraints.
    pub fn links(&self, node: TermId, shape: ShapeId) -> impl Iterator<Item = Link> + Clone + use<'a> {
        let graph = self.nodes.graph;
        let incoming = if self.schema.plan(shape).has_inverse { graph.incoming(node) } else { &[] };
        let outgoing = graph.outgoing(node).iter().map(|&arc| Link { arc, inverse: false });
        outgoing.chain(incoming.iter().map(|&arc| Link { arc, inverse: true }))
    }

    /// Whether `node` matches `shape`, with all of its arcs or with just those `within`.
    pub(super) fn matches_shape(
        &mut self,
        node: TermId,
        shape: ShapeId,
        within: Option<&[Link]>,
    ) -> Result<bool, Error> {
        if self.scratch.matching == 0 {
            self.matcher.trim();
        }
        self.scratch.matching += 1;
        let mut letters = std::mem::take(&mut self.scratch.letters);
        letters.clear();
        let spelled = match within {
            Some(links) => self.spell(node, shape, links.iter().copied(), &mut letters),
            None => self.spell(node, shape, self.links(node, shape), &mut letters),
        };
        let verdict = match spelled {
            Ok(true) if !self.waiting => self.fits_letters(node, shape, &mut letters),
            other => other,
        };
        self.scratch.letters = letters;
        self.scratch.matching -= 1;

        if !verdict? {
            return Ok(false);
        }
        if self.schema.plan(shape).is_plain() || self.waiting {
            return Ok(true);
        }
        let items = self.items(node, shape, within)?;
        let barred = self.barred_groups(node, shape, &items)?;
        Ok(self.meets_restrictions(node, shape, items, &barred)?
            && self.failing_shape_action(node, shape)?.is_none())
    }

    /// Whether `node` matches `shape`, if that can be told with no look at other nodes' arcs.
    pub(super) fn glance(&mut self, node: TermId, shape: ShapeId) -> Result<Option<bool>, Error> {
        /// The answer is not remembered, so a node with more arcs gets no glance.
        const FEW: usize = 64;
        let (plan, arcs) = (self.plan(shape)?, self.nodes.graph.outgoing(node));
        if arcs.len() > FEW || plan.has_inverse {
            return Ok(None);
        }
        if plan.is_flat {
            return self.matches_shape(node, shape, None).map(Some);
        }
        let closed = self.schema[shape].closed;
        let is_unknown = |&arc: &Arc| self.candidates(plan, Link { arc, inverse: false }).is_empty();
        Ok((closed && arcs.iter().any(is_unknown)).then_some(false))
    }

    /// Appends each link's part and letter. Returns `false` at a link that the shape cannot have.
    fn spell(
        &mut self,
        node: TermId,
        shape: ShapeId,
        links: impl Iterator<Item = Link> + Clone,
        letters: &mut Vec<(u32, Letter)>,
    ) -> Result<bool, Error> {
        let schema = self.schema;
        let (plan, closed) = (schema.plan(shape), schema[shape].closed);
        let is_cheap = |&atom: &Atom| plan.slots[atom as usize].is_cheap;
        // A node that fails a cheap test never sets off the typing of its neighbours.
        for cheap in [true, false] {
            let mut skipped = false;
            for link in links.clone() {
                let candidates = self.candidates(plan, link);
                let Some(&first) = candidates.first() else {
                    if closed && !link.inverse {
                        return Ok(false);
                    }
                    continue;
                };
                if candidates.iter().all(is_cheap) != cheap {
                    skipped = true;
                    continue;
                }
                match self.letter(node, plan, link, &candidates)? {
                    Some(letter) => letters.push((plan.slots[first as usize].part, letter)),
                    None if self.is_extra(shape, link, first) => {}
                    None => return Ok(false),
                }
            }
            if !skipped {
                break;
            }
        }
        Ok(true)
    }

    /// The candidates that `link` satisfies, unless there are none.
    fn letter(
        &mut self,
        node: TermId,
        plan: &'a Plan,
        link: Link,
        candidates: &[Atom],
    ) -> Result<Option<Letter>, Error> {
        if let &[only] = candidates {
            return Ok(self.fills(node, link, &plan.slots[only as usize])?.then_some(Letter::One(only)));
        }
        let mut atoms = std::mem::take(&mut self.scratch.atoms);
        self.keep_filled(node, plan, link, candidates, &mut atoms)?;
        let letter = (!atoms.is_empty()).then(|| self.matcher.pool.alphabet.letter(&atoms));
        self.scratch.atoms = atoms;
        Ok(letter)
    }

    fn keep_filled(
        &mut self,
        node: TermId,
        plan: &'a Plan,
        link: Link,
        candidates: &[Atom],
        atoms: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        atoms.clear();
        for &atom in candidates {
            if self.fills(node, link, &plan.slots[atom as usize])? {
                atoms.push(atom);
            }
        }
        Ok(())
    }

    /// Every link with its letter. Unlike `spell` this stops at nothing, and so serves explanations too.
    pub fn items(
        &mut self,
        node: TermId,
        shape: ShapeId,
        within: Option<&[Link]>,
    ) -> Result<Vec<Item>, Error> {
        let plan = self.schema.plan(shape);
        let links: Vec<Link> = within.map_or_else(|| self.links(node, shape).collect(), <[Link]>::to_vec);
        let mut items = Vec::with_capacity(links.len());
        for link in links {
            let (candidates, mut atoms) = (self.candidates(plan, link).into_owned(), Vec::new());
            self.keep_filled(node, plan, link, &candidates, &mut atoms)?;
            let is_extra = candidates.first().is_some_and(|&first| self.is_extra(shape, link, first));
            items.push(Item { link, candidates, atoms, is_extra });
        }
        Ok(items)
    }

    /// The atoms whose constraints speak of `link`'s predicate and direction, in ascending order.
    pub fn candidates(&mut self, plan: &'a Plan, link: Link) -> Cow<'a, [Atom]> {
        let (schema, predicate) = (self.schema, link.arc.predicate);
        let iri = || self.nodes.graph.term(predicate).lexical();
        let known = &mut self.scratch.predicates;
        if known.len() <= predicate.index() {
            known.resize(predicate.index() + 1, None);
        }
        let id = *known[predicate.index()].get_or_insert_with(|| schema.predicates.get(iri()).copied());
        let named = id.map_or(&[][..], |id| plan.atoms_for(id, link.inverse));
        if plan.stems.is_empty() {
            return Cow::Borrowed(named);
        }
        let covers = |&&atom: &&Atom| {
            let constraint = schema.constraint(plan.slots[atom as usize].constraint);
            constraint.inverse == link.inverse && constraint.covers(iri())
        };
        let mut atoms: Vec<Atom> = named.iter().chain(plan.stems.iter().filter(covers)).copied().collect();
        atoms.sort_unstable();
        Cow::Owned(atoms)
    }

    fn is_extra(&self, shape: ShapeId, link: Link, candidate: Atom) -> bool {
        let plan = self.schema.plan(shape);
        match plan.stems.is_empty() {
            true => plan.slots[candidate as usize].is_extra,
            false => self.schema[shape]
                .extra
                .iter()
                .any(|iri| iri == self.nodes.term(link.arc.predicate).lexical()),
        }
    }

    /// Whether `link`, which has the right predicate, satisfies the slot's constraint.
    fn fills(&mut self, node: TermId, link: Link, slot: &Slot) -> Result<bool, Error> {
        if let Some(value) = slot.value
            && !self.holds(link.arc.other, value)?
        {
            return Ok(false);
        }
        Ok(!slot.has_actions || self.failing_triple_action(node, link, slot.constraint)?.is_none())
    }

    fn fits_letters(
        &mut self,
        node: TermId,
        shape: ShapeId,
        letters: &mut [(u32, Letter)],
    ) -> Result<bool, Error> {
        let plan = self.schema.plan(shape);
        letters.sort_unstable();
        let mut required = 0;
        for group in letters.chunk_by(|a, b| a.0 == b.0) {
            let part = group[0].0;
            let (rule, nullable) = &plan.parts[part as usize];
            let fits = match rule.kind {
                RuleKind::Atom(_) => rule.cardinality.contains(group.len() as u64),
                _ => {
                    runs(group.iter().map(|&(_, letter)| letter), &mut self.scratch.bag);
                    let key = u64::from(shape.0) << 32 | u64::from(part);
                    let verdict = self.matcher.accepts(rule, Some(key), &self.scratch.bag, &mut self.budget);
                    verdict.map_err(|Exhausted| self.gave_up_on(node, shape))?
                }
            };
            if !fits {
                return Ok(false);
            }
            required += usize::from(!nullable);
        }
        Ok(required == plan.required_parts)
    }

    /// Whether the items' letters match the shape's expression, with no repetition of the `barred` groups.
    /// Items without a letter are left out.
    pub fn fits(
        &mut self,
        node: TermId,
        shape: ShapeId,
        items: &[Item],
        barred: &[TripleId],
    ) -> Result<bool, Error> {
        let (plan, alphabet) = (self.schema.plan(shape), &mut self.matcher.pool.alphabet);
        let spelled = items
            .iter()
            .filter_map(|item| Some((plan.slots[*item.atoms.first()? as usize].part, &item.atoms)));
        let mut letters: Vec<(u32, Letter)> =
            spelled.map(|(part, atoms)| (part, alphabet.letter(atoms))).collect();
        if !self.fits_letters(node, shape, &mut letters)? {
            return Ok(false);
        }
        let is_barred = |rule: &Rule| rule.origin.is_some_and(|origin| barred.contains(&TripleId(origin)));
        for (part, (rule, _)) in
            (0..).zip(&plan.parts).filter(|(_, (rule, _))| !barred.is_empty() && rule.walk().any(is_barred))
        {
            runs(
                letters.iter().filter(|letter| letter.0 == part).map(|letter| letter.1),
                &mut self.scratch.bag,
            );
            let verdict =
                self.matcher.accepts(&rule.without(&is_barred), None, &self.scratch.bag, &mut self.budget);
            if !verdict.map_err(|Exhausted| self.gave_up_on(node, shape))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn gave_up_on(&self, node: TermId, shape: ShapeId) -> Error {
        let expr = &self.schema[self.schema[shape].expr];
        self.gave_up(node, expr.owner, expr.site)
    }
}
