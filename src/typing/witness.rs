//! How a node matches: which shapes, which constraint took each arc, and in which repetition of its groups.
//!
//! Matchers answer only yes or no, so this is a pass over the finished typing. Wherever there is a choice it takes
//! the first in the schema's order that still matches, and so is the same on every run.

use hashbrown::{HashMap, HashSet};

use super::{DirectedArc, Taken, TestedArc, Typer};
use crate::bag::{Atom, place};
use crate::graph::TermId;
use crate::schema::{ExprKind, Form, Goal, ShapeId, TripleId};
use crate::text::Error;
use crate::value::Check;

/// All that makes one node satisfy one goal. A negation adds nothing.
#[derive(Debug, Default)]
pub(crate) struct Witness<'a> {
    pub matches: Vec<Match>,
    /// The node constraints that it met on the way.
    pub checks: Vec<&'a Check>,
}

#[derive(Debug)]
pub(crate) struct Match {
    pub shape: ShapeId,
    /// In the order of the arcs.
    pub taken: Vec<Taken>,
    /// Whether it is a further conjunct of an ancestor, which saw only some of the arcs.
    pub is_of_share: bool,
}

/// For each group around a constraint that may repeat, the outermost first: which of all its repetitions.
pub(crate) type Repetitions = Vec<(TripleId, u64)>;

impl<'a> Typer<'a> {
    /// `node` must satisfy `goal`. Of an OR, the first branch that holds is taken.
    pub fn witness(&mut self, node: TermId, goal: Goal) -> Result<Witness<'a>, Error> {
        let schema = self.schema;
        let (mut witness, mut seen) = (Witness::default(), HashSet::new());
        // The goal at hand is kept off the stack, as most goals are a single shape or node constraint.
        let (mut next, mut stack) = (Some((goal, None::<Vec<DirectedArc>>)), Vec::new());
        while let Some((goal, share)) = next.take().or_else(|| stack.pop()) {
            let mut members = Vec::new();
            match schema.form(goal) {
                Form::Leaf(ExprKind::Value(check)) => witness.checks.push(check),
                Form::Leaf(&ExprKind::Shape(shape)) => {
                    let (taken, shares) = self.assignment(node, shape, share.as_deref())?;
                    witness.matches.push(Match { shape, taken, is_of_share: share.is_some() });
                    for (restriction, share) in schema.plan(shape).restrictions.iter().zip(shares) {
                        let conjuncts = restriction.conjuncts.iter();
                        members
                            .extend(conjuncts.map(|&conjunct| (schema.goal(conjunct), Some(share.clone()))));
                    }
                }
                Form::All(all) => {
                    members.extend(all.iter().map(|&member| (schema.subgoal(goal, member), share.clone())))
                }
                Form::Any(any) => {
                    let branches = any.iter().map(|&member| schema.subgoal(goal, member));
                    members.extend(
                        self.first_holding(node, branches, share.as_deref())?.map(|branch| (branch, share)),
                    );
                }
                Form::Leaf(_) | Form::Complement(_) => {}
            }
            members.retain(|(member, share)| seen.insert((*member, share.as_ref().map(Vec::len))));
            stack.extend(members.into_iter().rev());
        }
        Ok(witness)
    }

    fn first_holding(
        &mut self,
        node: TermId,
        goals: impl Iterator<Item = Goal>,
        share: Option<&[DirectedArc]>,
    ) -> Result<Option<Goal>, Error> {
        for goal in goals {
            let holds = match share {
                Some(arcs) => self.holds_within(node, goal, arcs)?,
                None => self.holds(node, goal)?,
            };
            if holds {
                return Ok(Some(goal));
            }
        }
        Ok(None)
    }

    /// The slot for each arc that `shape` takes, and the arcs that each of its restrictions sees. `node` must match.
    pub fn assignment(
        &mut self,
        node: TermId,
        shape: ShapeId,
        within: Option<&[DirectedArc]>,
    ) -> Result<(Vec<Taken>, Vec<Vec<DirectedArc>>), Error> {
        let plan = self.schema.plan(shape);
        if let Some(taken) = self.only_assignment(node, shape).filter(|_| within.is_none()) {
            return Ok((taken, Vec::new()));
        }
        let mut neighbourhood = self.test_arcs(node, shape, within)?;
        let barred = self.barred_groups(node, shape, &neighbourhood)?;
        let mut shares = Vec::new();
        if !plan.restrictions.is_empty() {
            let order: HashMap<DirectedArc, usize> =
                neighbourhood.iter().map(|tested| tested.arc).zip(0..).collect();
            (neighbourhood, shares) = self.meeting_split(node, shape, neighbourhood, &barred)?;
            neighbourhood.sort_by_cached_key(|tested| order[&tested.arc]);
        }
        self.pin(node, shape, &mut neighbourhood, &barred)?;
        // The other slots only show arcs to an ancestor's conjuncts, which have matches of their own.
        let taken = |tested: &TestedArc| {
            let &atom = tested.atoms.first().filter(|&&atom| (atom as usize) < plan.main_slots)?;
            Some(Taken { arc: tested.arc, atom })
        };
        Ok((neighbourhood.iter().filter_map(taken).collect(), shares))
    }

    /// Leaves each arc with one atom. Of the arcs that have the same letter, each atom in turn gets as many as it can.
    fn pin(
        &mut self,
        node: TermId,
        shape: ShapeId,
        neighbourhood: &mut [TestedArc],
        barred: &[TripleId],
    ) -> Result<(), Error> {
        while let Some(atoms) =
            neighbourhood.iter().map(|tested| &tested.atoms).find(|atoms| atoms.len() > 1).cloned()
        {
            let alike =
                Vec::from_iter((0..neighbourhood.len()).filter(|&at| neighbourhood[at].atoms == atoms));
            let give = |neighbourhood: &mut [TestedArc], count: usize, rest: &[Atom]| {
                for (place, &at) in alike.iter().enumerate() {
                    neighbourhood[at].atoms = if place < count { &atoms[..1] } else { rest }.to_vec();
                }
            };
            // If so many can go to the first atom, then fewer can be made to.
            let (mut possible, mut too_many) = (0, alike.len() + 1);
            while possible + 1 < too_many {
                let count = if too_many > alike.len() { alike.len() } else { possible.midpoint(too_many) };
                give(neighbourhood, count, &atoms);
                self.budget.spend(neighbourhood.len()).map_err(|_| self.gave_up_on(node, shape))?;
                *(if self.fits(node, shape, neighbourhood, barred)? {
                    &mut possible
                } else {
                    &mut too_many
                }) = count;
            }
            give(neighbourhood, possible, &atoms[1..]);
        }
        Ok(())
    }

    /// For each of `found.taken`, in order.
    pub fn repetitions(&self, found: &Match) -> Vec<Repetitions> {
        let plan = self.schema.plan(found.shape);
        let mut items = vec![Vec::new(); plan.slots.len()];
        found.taken.iter().enumerate().for_each(|(at, taken)| items[taken.atom as usize].push(at));
        let mut all = vec![Vec::new(); found.taken.len()];
        for placed in
            plan.factors.iter().flat_map(|rule| place(rule, &|atom| items[atom as usize].len() as u64))
        {
            let outermost_first =
                placed.repetitions.iter().rev().map(|&(origin, number)| (TripleId(origin), number));
            all[items[placed.atom as usize][placed.item as usize]] = outermost_first.collect();
        }
        all
    }
}
