//! Why a node's arcs do not match a shape: first each arc by itself, then their numbers.

use hashbrown::{HashMap, HashSet};

use super::counting::{CountedArc, Counting};
use super::demand::Demand;
use super::diagnose::{Arrival, Explainer, Spot};
use super::fault::{Diagnosis, Fault, Kind};
use super::near_miss;
use crate::bag::{Atom, Letter, Rule, runs};
use crate::graph::TermId;
use crate::hash_index::NumberSet;
use crate::schema::{Action, Constraint, Goal, Part, ShapeId, Slot, TripleId};
use crate::syntax::ast::Predicate;
use crate::text::{Error, words};
use crate::typing::{DirectedArc, Taken, TestedArc};

/// A shape's arcs, each with the constraints that it is counted for.
struct Sorted {
    bag: Vec<CountedArc>,
    /// Those that fit no constraint and have no fault of their own yet: they are too many, or lead to one.
    unfit: HashSet<DirectedArc>,
}

impl Explainer<'_, '_> {
    pub fn blame_arcs(
        &mut self,
        out: &mut Diagnosis,
        node: TermId,
        shape: ShapeId,
        within: Option<&[DirectedArc]>,
    ) -> Result<(), Error> {
        let plan = self.typer.schema.plan(shape);
        if within.is_none()
            && let Some(misfits) = self.typer.misfits(node, shape)?
        {
            for &Taken { arc, atom } in &misfits {
                let slot = &plan.slots.as_slice()[atom as usize];
                let Some(value) = slot.value else { continue };
                self.blame(out, self.spot_behind(node, shape, arc, slot), value)?;
            }
            return Ok(());
        }
        let (faults_before, leads_before) = (out.faults.len(), out.leads.len());
        let neighbourhood = self.typer.test_arcs(node, shape, within)?;
        let Sorted { bag, unfit } = self.blame_each_arc(out, node, shape, &neighbourhood)?;

        let mut faults = self.count(node, shape, &bag);
        faults.sort_by_cached_key(|fault| usize::from(fault.arcs().is_empty()));
        for mut fault in faults {
            if let Kind::TooMany { arcs, fitting, .. } = &mut fault.kind {
                arcs.sort_by_cached_key(|arc| usize::from(unfit.contains(arc)));
                *fitting = arcs.iter().position(|arc| unfit.contains(arc));
            }
            match self.nearly_right(shape, &fault, &neighbourhood) {
                Some(CountedArc { arc, mut atoms, .. }) => {
                    _ = self.blame_arc(out, node, shape, arc, &mut atoms, true)?
                }
                None => {
                    self.add_nearest(shape, &mut fault, &neighbourhood)?;
                    out.faults.push(fault);
                }
            }
        }
        if (out.faults.len(), out.leads.len()) == (faults_before, leads_before) {
            self.blame_actions(out, node, shape, &neighbourhood)?;
        }
        // Leads may run in a circle, so the conjuncts are judged as if the nodes behind them conformed.
        let mut shares = Vec::new();
        if out.faults.len() == faults_before && !plan.restrictions.is_empty() {
            let tested = |CountedArc { arc, atoms, .. }| TestedArc {
                arc,
                candidates: Vec::new(),
                atoms,
                is_extra: false,
            };
            shares = self.typer.some_shares(node, shape, bag.into_iter().map(tested).collect())?;
        }
        self.blame_conjuncts(out, node, shape, &shares)
    }

    /// Blames the arcs that satisfy no constraint. Returns the bag to count, in which each of them stands for
    /// the constraint that it was most likely meant for.
    fn blame_each_arc(
        &mut self,
        out: &mut Diagnosis,
        node: TermId,
        shape: ShapeId,
        neighbourhood: &[TestedArc],
    ) -> Result<Sorted, Error> {
        let (schema, plan) = (self.typer.schema, self.typer.schema.plan(shape));
        let (mut bag, mut wrong) = (Vec::new(), Vec::new());
        for tested in neighbourhood {
            if !tested.atoms.is_empty() {
                bag.push(CountedArc { arc: tested.arc, atoms: tested.atoms.clone(), spare: false });
            } else if !tested.is_ignored(schema[shape].closed) {
                wrong.push(tested);
            }
        }
        if wrong.is_empty() {
            return Ok(Sorted { bag, unfit: HashSet::new() });
        }
        let has_rivals = wrong.iter().any(|tested| tested.candidates.len() > 1);
        let short = if has_rivals { absences(&self.count(node, shape, &bag)) } else { Vec::new() };
        let (mut demand, mut unfit) = (Demand::new(plan, &bag, short), HashSet::new());
        let crowded = self.sort_crowded(shape, &demand, &mut wrong);
        for &TestedArc { arc, ref candidates, .. } in wrong {
            if candidates.is_empty() {
                bag.extend(self.blame_stray(out, node, shape, arc));
                continue;
            }
            let mut atoms = demand.neediest(schema, plan, candidates);
            let has_room = atoms.iter().any(|&atom| demand.has_room(atom, 1));
            // What is wrong inside a node that is too many anyway is beside the point.
            let is_crowded = crowded.contains(&arc);
            let has_own_fault =
                (has_room || !is_crowded) && self.blame_arc(out, node, shape, arc, &mut atoms, has_room)?;
            let counted = CountedArc { arc, atoms, spare: has_own_fault && !is_crowded };
            unfit.extend((!counted.spare).then_some(arc));
            demand.note(&counted);
            bag.push(counted);
        }
        Ok(Sorted { bag, unfit })
    }

    /// The `wrong` arcs to nodes that their one constraint has no room for, all told. They are put last, and
    /// those that come nearest to fitting before the others.
    fn sort_crowded(
        &mut self,
        shape: ShapeId,
        demand: &Demand,
        wrong: &mut [&TestedArc],
    ) -> HashSet<DirectedArc> {
        let (schema, graph) = (self.typer.schema, self.typer.nodes.graph);
        let reference = |tested: &TestedArc| {
            let &[atom] = &tested.candidates[..] else { return None };
            let value = schema.plan(shape).slots[atom as usize].value?;
            (!schema.is_local(value) && graph.term(tested.arc.other).is_resource()).then_some((atom, value))
        };
        let mut counts: HashMap<Atom, u64> = HashMap::new();
        for (atom, _) in wrong.iter().filter_map(|tested| reference(tested)) {
            *counts.entry(atom).or_default() += 1;
        }
        let mut ranks: HashMap<DirectedArc, usize> = HashMap::new();
        for tested in wrong.iter() {
            if let Some((_, value)) =
                reference(tested).filter(|(atom, _)| !demand.has_room(*atom, counts[atom]))
            {
                let affinity = self.affinity(tested.arc.other, value, 0);
                ranks.insert(tested.arc, i64::from(i32::MAX).abs_diff(affinity) as usize);
            }
        }
        wrong.sort_by_cached_key(|tested| ranks.get(&tested.arc).copied().unwrap_or(0));
        ranks.into_keys().collect()
    }

    /// Blames an arc that a closed shape does not know. If its predicate is misspelt, it counts as what was meant.
    fn blame_stray(
        &mut self,
        out: &mut Diagnosis,
        node: TermId,
        shape: ShapeId,
        arc: DirectedArc,
    ) -> Option<CountedArc> {
        let schema = self.typer.schema;
        let expr = schema[shape].expr;
        let near = self.near_miss(shape, arc.predicate);
        let site = near.map_or(schema[expr].site, |constraint| schema[constraint].site);
        out.faults.push(Fault::new(node, expr, site, Kind::Closed { arc, near }));
        let meant = schema.plan(shape).slots.iter().position(|slot| Some(slot.constraint) == near)?;
        Some(CountedArc { arc, atoms: vec![meant as Atom], spare: true })
    }

    /// Blames an arc that satisfies none of `atoms`, and narrows them to those that it would then
    /// satisfy. Returns whether the fault is in the arc itself, as it is if none of several `has_room`.
    fn blame_arc(
        &mut self,
        out: &mut Diagnosis,
        node: TermId,
        shape: ShapeId,
        arc: DirectedArc,
        atoms: &mut Vec<Atom>,
        has_room: bool,
    ) -> Result<bool, Error> {
        let (schema, other) = (self.typer.schema, arc.other);
        let slots = || atoms.iter().map(|&atom| &schema.plan(shape).slots[atom as usize]);
        for slot in slots().filter(|slot| slot.has_actions) {
            if slot.value.map_or(Ok(true), |value| self.typer.holds(other, value))?
                && let Some(action) = self.typer.failing_triple_action(node, arc, slot.constraint)?
            {
                out.faults.push(self.failed_action(node, shape, Some(arc), action));
                return Ok(true);
            }
        }
        let mut goals: Vec<Goal> = slots().filter_map(|slot| slot.value).collect();
        let mut seen = NumberSet::default();
        goals.retain(|goal| seen.insert(goal.0));
        let fits_nowhere = !has_room && atoms.len() > 1;
        if !fits_nowhere {
            goals = self.likeliest(other, goals);
        }
        // Of rival constraints, one that the value nearly satisfies was meant.
        if goals.len() > 1
            && self.effort.spend(200 * goals.len() + 40 * near_miss::cost(schema, &goals)).is_ok()
        {
            let written = self.typer.nodes.term(other);
            let is_meant = |&goal: &Goal| near_miss::meant_for(schema, written, &[goal]).is_some();
            if let Some(meant) = goals.iter().copied().find(is_meant) {
                goals = vec![meant];
            }
        }
        let Some(slot) = slots().find(|slot| slot.value.is_some() && slot.value == goals.first().copied())
        else {
            return Ok(true);
        };
        let (spot, faults) = (self.spot_behind(node, shape, arc, slot), out.faults.len());
        let is_of_term = |goal: &Goal| schema.is_local(*goal) || self.typer.nodes.term(other).is_literal();
        match goals[..] {
            [first, _, ..] if fits_nowhere || goals.iter().all(is_of_term) => {
                out.faults.push(self.of_term(spot, first, Kind::Value { arc: Some(arc), expected: goals }));
            }
            [first, _, ..] => {
                self.blame_branches(out, spot, first, &goals)?;
                // With no fault, there is a lead to the one branch that was meant.
                if let Some(lead) = out.leads.last().filter(|_| out.faults.len() == faults) {
                    atoms.retain(|&atom| schema.plan(shape).slots[atom as usize].value == Some(lead.to.goal));
                }
            }
            _ => {
                atoms.retain(|&atom| schema.plan(shape).slots[atom as usize].value == Some(goals[0]));
                self.blame(out, spot, goals[0])?;
            }
        }
        Ok(out.faults.len() > faults)
    }

    /// The other end of `arc`, as a value for `slot`.
    fn spot_behind(&self, node: TermId, shape: ShapeId, arc: DirectedArc, slot: &Slot) -> Spot<'static> {
        let schema = self.typer.schema;
        let arrival =
            Arrival { subject: node, arc, shape: schema[shape].expr, site: schema[slot.constraint].site };
        let forbidder = schema.constraint(slot.constraint).value;
        Spot { arrival: Some(arrival), forbidder, ..Spot::at(arc.other) }
    }

    /// The faults in the numbers of the arcs of `bag`, part by part.
    pub fn count(&mut self, node: TermId, shape: ShapeId, bag: &[CountedArc]) -> Vec<Fault> {
        let (schema, plan) = (self.typer.schema, self.typer.schema.plan(shape));
        let part_of = |counted: &CountedArc| plan.slots[counted.atoms[0] as usize].part as usize;
        let mut sorted: Vec<&CountedArc> = bag.iter().collect();
        sorted.sort_by_cached_key(|counted| part_of(counted));
        let (mut rest, mut faults) = (&sorted[..], Vec::new());
        for (part, Part { rule, nullable, .. }) in plan.parts.iter().enumerate() {
            let (own, after) =
                rest.split_at(rest.iter().take_while(|counted| part_of(counted) == part).count());
            rest = after;
            let has_spares = own.iter().any(|counted| counted.spare);
            let fits = if own.is_empty() {
                *nullable
            } else {
                self.fits(rule, own, true) || has_spares && self.fits(rule, own, false)
            };
            if !fits {
                let mut counting = Counting {
                    schema,
                    plan,
                    node,
                    shape: schema[shape].expr,
                    budget: &mut self.typer.budget,
                };
                match counting.faults(rule, rule.cardinality, own) {
                    Ok(found) if !found.is_empty() || has_spares => faults.extend(found),
                    _ => faults.push(counting.unbalanced(rule, own, Vec::new())),
                }
            }
        }
        faults
    }

    fn fits(&mut self, rule: &Rule, bag: &[&CountedArc], with_spares: bool) -> bool {
        if rule.members().is_empty() {
            return rule
                .cardinality
                .contains(bag.iter().filter(|counted| with_spares || !counted.spare).count() as u64);
        }
        let alphabet = &mut self.typer.matcher.pool.alphabet;
        let counted = bag.iter().filter(|counted| with_spares || !counted.spare);
        let mut letters: Vec<Letter> = counted.map(|counted| alphabet.letter(&counted.atoms)).collect();
        letters.sort_by_cached_key(|letter| letter.rank());
        let mut spelling = Vec::new();
        runs(letters, &mut spelling);
        self.typer.matcher.accepts(rule, None, &spelling, &mut self.typer.budget) == Ok(true)
    }

    /// The semantic actions of a shape whose expression `neighbourhood` matches.
    fn blame_actions(
        &mut self,
        out: &mut Diagnosis,
        node: TermId,
        shape: ShapeId,
        neighbourhood: &[TestedArc],
    ) -> Result<(), Error> {
        let (schema, barred) = (self.typer.schema, self.typer.barred_groups(node, shape, neighbourhood)?);
        let action = match barred.first() {
            Some(&group) if !self.typer.fits(node, shape, neighbourhood, &barred)? => {
                self.typer.failing_action(&schema[group].actions, Some(node), None)?
            }
            _ => self.typer.failing_shape_action(node, shape)?,
        };
        out.faults.extend(action.map(|action| self.failed_action(node, shape, None, action)));
        Ok(())
    }

    /// The conjuncts of ancestors, each on its share. With no shares, only node constraints can be judged.
    fn blame_conjuncts(
        &mut self,
        out: &mut Diagnosis,
        node: TermId,
        shape: ShapeId,
        shares: &[Vec<DirectedArc>],
    ) -> Result<(), Error> {
        let (schema, plan) = (self.typer.schema, self.typer.schema.plan(shape));
        for (index, restriction) in plan.restrictions.iter().enumerate() {
            let within = shares.get(index).map(Vec::as_slice);
            for &conjunct in &restriction.conjuncts {
                let goal = schema.goal(conjunct);
                let spot = Spot { within, forbidder: Some(conjunct), ..Spot::at(node) };
                if (spot.within.is_some() || schema.is_local(goal)) && !self.holds(spot, goal)? {
                    self.blame(out, spot, goal)?;
                }
            }
        }
        Ok(())
    }

    fn failed_action(
        &self,
        node: TermId,
        shape: ShapeId,
        arc: Option<DirectedArc>,
        action: &Action,
    ) -> Fault {
        Fault::new(
            node,
            self.typer.schema[shape].expr,
            action.site,
            Kind::Action { arc, extension: action.extension.clone() },
        )
    }

    pub fn near_miss(&mut self, shape: ShapeId, predicate: TermId) -> Option<TripleId> {
        let (schema, written) = (self.typer.schema, self.typer.nodes.term(predicate).lexical());
        let known =
            schema.plan(shape).slots.iter().filter_map(|slot| match schema.constraint(slot.constraint) {
                Constraint { inverse: false, predicate: Predicate::Iri(iri), .. } => {
                    Some((iri.as_str(), slot.constraint))
                }
                _ => None,
            });
        let effort = &mut self.effort;
        *self.near_misses.entry((shape, predicate)).or_insert_with(|| {
            effort.spend(20 * schema.plan(shape).slots.len()).ok()?;
            let near = words::misspelt(written, &mut known.clone().map(|(iri, _)| iri))?;
            known.clone().find(|(iri, _)| *iri == near).map(|(_, constraint)| constraint)
        })
    }
}

/// The constraints that `faults`, or their alternatives, find short.
pub(super) fn absences(faults: &[Fault]) -> Vec<TripleId> {
    let within = |fault: &Fault| match &fault.kind {
        Kind::Group { remedy, .. } => absences(remedy),
        _ => fault.alternatives().iter().flat_map(|faults| absences(faults)).chain(fault.absent()).collect(),
    };
    faults.iter().flat_map(within).collect()
}
