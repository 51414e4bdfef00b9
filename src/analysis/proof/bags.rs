//! The smallest bag of arcs that some expressions match and others do not, found with derivatives.
//!
//! This is the slides' unfolding: an arc is split by which of the constraints on its key it satisfies,
//! and all the expressions are derived together by each such letter.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::arcs::Side;
use super::model::{Claim, Key, is_inverse};
use super::{Arcs, Prover, Sketch, normal};
use crate::bag::{Atom, Budget, Exhausted, Letter, Node, Pool, State};
use crate::graph::Term;

/// The steps that one search may take. It can count to several thousand.
const MAX_STEPS: u64 = 60_000;
/// Arcs to the members of a value set are told apart if it has at most so many.
const FEW_TERMS: usize = 8;
/// How many levels of AND and OR are searched for value sets.
const DEPTH: u32 = 4;
/// In how many ways the failing sides may split one kind of arc.
const MAX_SPLITS: usize = 24;

/// A kind of arc.
#[derive(Clone)]
struct Kind {
    key: Key,
    /// What is true of the node at its other end.
    claims: Vec<Claim>,
    /// For each side, the atoms that may take it.
    atoms: Vec<Vec<Atom>>,
    /// The one node that it leads to, if it was split from others by that.
    term: Option<Term>,
    doubt: Option<Rc<str>>,
}

/// Claims that may be true together, and the doubt about that.
type Split = (Vec<Claim>, Option<Rc<str>>);

/// Kinds that draw on the same supply of nodes, such as the members of one value set.
struct Group {
    kinds: Vec<Kind>,
    /// How many nodes there are, if that is known.
    supply: Option<u64>,
}

/// Arcs are added group by group, so that each bag is met once.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Progress {
    states: Vec<State>,
    group: usize,
    /// How much of the group's supply is used.
    used: u64,
}

impl Prover<'_> {
    /// The sides that hold come first.
    pub(super) fn bag(&mut self, keys: &[Key], sides: &[Side<'_>]) -> Result<Option<Sketch>, Exhausted> {
        self.budget.spend(1 + sides.iter().map(|side| side.rule.walk().count()).sum::<usize>())?;
        if sides.iter().all(|side| side.rule.nullable() != side.claim.is_failure()) {
            return Ok(Some(Sketch::default()));
        }
        let (holding, failing) = sides.split_at(sides.partition_point(|side| !side.claim.is_failure()));
        // The earlier failing sides were tried when they were added.
        for (inner, outer) in holding.iter().flat_map(|inner| Some((inner, failing.last()?))) {
            if self.embeds((inner, outer), &inner.rule, &outer.rule)? {
                return Ok(None);
            }
        }
        let (mut groups, mut is_complete) = (Vec::new(), true);
        for &key in keys {
            let kinds = self.kinds(key, holding, failing, &mut is_complete)?;
            groups.extend(self.groups(kinds)?);
        }
        let mut search = Search {
            sides,
            groups: &groups,
            pool: Pool::default(),
            budget: Budget::new(MAX_STEPS),
            steps: 0,
        };
        let found = search.run();
        self.budget.spend(if found.is_ok() { search.steps } else { MAX_STEPS as usize })?;
        let found =
            found.and_then(|found| if found.is_some() || is_complete { Ok(found) } else { Err(Exhausted) });
        Ok(found.unwrap_or_else(|Exhausted| {
            let predicate = self.model.names.predicate(self.model.predicate(keys[0]));
            let doubt = format!("the constraints on {predicate} allow too many combinations of arcs to try");
            Some(Sketch { doubt: Some(doubt.into()), ..Sketch::default() })
        }))
    }

    /// A node has only one arc with a given key to each term, so `a [:T]+` is `a [:T]`.
    fn groups(&mut self, kinds: Vec<Kind>) -> Result<Vec<Group>, Exhausted> {
        let (model, mut groups) = (self.model, Vec::<Group>::new());
        for kind in kinds {
            if model.is_loop(kind.key) {
                // A node has one loop with a predicate at most, whatever its kind.
                match groups.first_mut() {
                    Some(group) => group.kinds.push(kind),
                    None => groups.push(Group { kinds: vec![kind], supply: Some(1) }),
                }
                continue;
            }
            let listed =
                kind.claims.iter().filter_map(|&claim| model.listed(claim, DEPTH)).min_by_key(Vec::len);
            let Some(mut terms) = listed else {
                groups.push(Group { kinds: vec![kind], supply: None });
                continue;
            };
            self.budget.spend(terms.len() * kind.claims.len())?;
            terms.retain(|term| kind.claims.iter().all(|&claim| model.may_be_true(claim, term, DEPTH)));
            if terms.len() > FEW_TERMS {
                groups.push(Group { kinds: vec![kind], supply: Some(terms.len() as u64) });
                continue;
            }
            for kind in terms.into_iter().map(|term| Kind { term: Some(term), ..kind.clone() }) {
                match groups.iter_mut().find(|group| group.kinds[0].term == kind.term) {
                    Some(group) => group.kinds.push(kind),
                    None => groups.push(Group { kinds: vec![kind], supply: Some(1) }),
                }
            }
        }
        Ok(groups)
    }

    /// The arcs that are worth trying: those that one atom of each holding side takes, and as few as
    /// can be of the others.
    fn kinds(
        &mut self,
        key: Key,
        holding: &[Side<'_>],
        failing: &[Side<'_>],
        is_complete: &mut bool,
    ) -> Result<Vec<Kind>, Exhausted> {
        let on_key = |side: &Side<'_>| -> Vec<(Atom, Claim)> {
            side.rule
                .atoms()
                .map(|atom| (atom, side.arc(atom)))
                .filter(|(_, arc)| arc.0 == key)
                .map(|(atom, arc)| (atom, arc.1))
                .collect()
        };
        let is_subject = is_inverse(key) || self.model.is_loop(key);
        let claims = Vec::from_iter(is_subject.then_some(Claim::RESOURCE));
        let mut taken = vec![Kind { key, claims, atoms: Vec::new(), term: None, doubt: None }];
        for atoms in holding.iter().map(on_key) {
            for kind in std::mem::take(&mut taken) {
                for &(atom, value) in &atoms {
                    let mut kind = kind.clone();
                    kind.claims.push(value);
                    kind.atoms.push(vec![atom]);
                    taken.extend(self.ask(&kind.claims)?.map(|_| kind));
                }
            }
        }
        let rivals: Vec<Vec<(Atom, Claim)>> = failing.iter().map(on_key).collect();
        let mut denials: Vec<Claim> = rivals.iter().flatten().map(|rival| rival.1).collect();
        denials.sort_unstable();
        denials.dedup();
        let mut kinds = Vec::new();
        for kind in taken {
            let splits = self.most_denials(&kind.claims, &denials)?;
            *is_complete &= splits.len() < MAX_SPLITS;
            for (claims, doubt) in splits {
                let undenied = |atoms: &Vec<(Atom, Claim)>| {
                    let mut atoms: Vec<Atom> =
                        atoms.iter().filter(|atom| !claims.contains(&atom.1)).map(|atom| atom.0).collect();
                    atoms.sort_unstable();
                    atoms
                };
                let atoms = kind.atoms.iter().cloned().chain(rivals.iter().map(undenied)).collect();
                kinds.push(Kind { key, atoms, claims: normal(claims), term: None, doubt });
            }
        }
        Ok(kinds)
    }

    /// `claims` with each largest set of `denials` that is possible beside them.
    fn most_denials(&mut self, claims: &[Claim], denials: &[Claim]) -> Result<Vec<Split>, Exhausted> {
        let mut possible = Vec::new();
        for &denial in denials {
            possible.extend(self.ask(&[claims, &[denial]].concat())?.map(|_| denial));
        }
        let mut found: Vec<Split> = Vec::new();
        let mut stack = vec![(claims.to_vec(), &possible[..])];
        while let Some((chosen, open)) = stack.pop().filter(|_| found.len() < MAX_SPLITS) {
            let all = [&chosen, open].concat();
            self.budget.spend(found.len() * all.len())?;
            if found
                .iter()
                .any(|(larger, doubt)| doubt.is_none() && all.iter().all(|claim| larger.contains(claim)))
            {
                continue;
            }
            if let Some(sketch) = self.ask(&all)? {
                found.push((all, sketch.doubt.clone()));
            } else if let [first, rest @ ..] = open {
                let with_first = [&chosen[..], &[*first]].concat();
                stack.push((chosen, rest));
                stack.extend(self.ask(&with_first)?.map(|_| (with_first, rest)));
            }
        }
        Ok(found)
    }
}

struct Search<'s> {
    sides: &'s [Side<'s>],
    groups: &'s [Group],
    pool: Pool,
    budget: Budget,
    steps: usize,
}

impl Search<'_> {
    /// A bag with no doubtful arc if there is one.
    fn run(&mut self) -> Result<Option<Sketch>, Exhausted> {
        let has_doubts = self.groups.iter().flat_map(|group| &group.kinds).any(|kind| kind.doubt.is_some());
        match self.smallest(false) {
            Ok(None) | Err(Exhausted) if has_doubts => self.smallest(true),
            found => found,
        }
    }

    fn smallest(&mut self, allows_doubt: bool) -> Result<Option<Sketch>, Exhausted> {
        // For each side's atom, the last group that has arcs for it.
        let mut last_groups: Vec<HashMap<Atom, usize>> = vec![HashMap::new(); self.sides.len()];
        for (group, kind) in self
            .groups
            .iter()
            .enumerate()
            .flat_map(|(i, group)| group.kinds.iter().map(move |kind| (i, kind)))
        {
            last_groups
                .iter_mut()
                .zip(&kind.atoms)
                .for_each(|(last, atoms)| last.extend(atoms.iter().map(|&atom| (atom, group))));
        }
        let states = self.sides.iter().map(|side| self.pool.rule(&side.rule)).collect();
        // Each bag is the index of a smaller one, and one more arc.
        let mut bags: Vec<(Option<usize>, &Kind)> = Vec::new();
        let (mut queue, mut seen) =
            (VecDeque::from([(None, Progress { states, group: 0, used: 0 })]), HashSet::new());
        while let Some((bag, progress)) = queue.pop_front() {
            let claims = || self.sides.iter().map(|side| side.claim).zip(&progress.states);
            if claims().all(|(claim, &state)| self.pool.nullable(state) != claim.is_failure()) {
                return Ok(Some(sketch(
                    std::iter::successors(bag, |&i: &usize| bags[i].0).map(|i| bags[i].1).collect(),
                )));
            }
            let is_dead = claims().any(|(claim, &state)| state == State::FAIL && !claim.is_failure());
            let Some(group) =
                self.groups.get(progress.group).filter(|_| !is_dead && seen.insert(progress.clone()))
            else {
                continue;
            };
            let cost = self.sides.len() * (1 + group.kinds.len());
            self.steps += cost;
            self.budget.spend(cost)?;

            let mut states = Vec::new();
            for (&state, last) in progress.states.iter().zip(&last_groups) {
                let is_to_come = |atom| last.get(&atom).is_some_and(|&last| last > progress.group);
                states.push(self.restrict(state, &is_to_come, &mut HashMap::new())?);
            }
            queue.push_front((bag, Progress { states, group: progress.group + 1, used: 0 }));
            let used = progress.used + u64::from(group.supply.is_some());
            let is_usable = |kind: &&Kind| {
                group.supply.is_none_or(|supply| used <= supply) && (allows_doubt || kind.doubt.is_none())
            };
            for kind in group.kinds.iter().filter(is_usable) {
                let mut states = Vec::new();
                for (&state, atoms) in progress.states.iter().zip(&kind.atoms) {
                    let letter: Letter = self.pool.alphabet.letter(atoms);
                    states.push(self.pool.derive(state, letter, &mut self.budget)?);
                }
                if states != progress.states {
                    bags.push((bag, kind));
                    queue.push_back((Some(bags.len() - 1), Progress { states, group: progress.group, used }));
                }
            }
        }
        Ok(None)
    }

    /// `state` with ∅ for each atom that is not kept. States that differ only in their past so become one.
    fn restrict(
        &mut self,
        state: State,
        keeps: &dyn Fn(Atom) -> bool,
        done: &mut HashMap<State, State>,
    ) -> Result<State, Exhausted> {
        if let Some(&restricted) = done.get(&state) {
            return Ok(restricted);
        }
        self.steps += 1;
        self.budget.spend(1)?;
        let node = self.pool.node(state).clone();
        let members = match &node {
            Node::Repeat(body, _) => std::slice::from_ref(body),
            Node::Each(members) | Node::One(members) => members,
            Node::Atom(atom) if !keeps(*atom) => return Ok(State::FAIL),
            _ => return Ok(state),
        };
        let members = members
            .iter()
            .map(|&member| self.restrict(member, keeps, done))
            .collect::<Result<Vec<_>, _>>()?;
        let restricted = match node {
            Node::Repeat(_, count) => self.pool.repeat(members[0], count),
            Node::Each(_) => self.pool.each(members),
            _ => self.pool.one(members),
        };
        done.insert(state, restricted);
        Ok(restricted)
    }
}

/// `arcs` are in reverse order.
fn sketch(arcs: Vec<&Kind>) -> Sketch {
    let runs = arcs.chunk_by(|a, b| std::ptr::eq(*a, *b)).rev();
    Sketch {
        term: Vec::new(),
        arcs: runs
            .map(|run| Arcs {
                key: run[0].key,
                claims: run[0].claims.clone(),
                term: run[0].term.clone(),
                count: run.len(),
            })
            .collect(),
        doubt: arcs.iter().find_map(|kind| kind.doubt.clone()),
    }
}
