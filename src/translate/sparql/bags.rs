//! A triple expression as a condition on counts of arcs.
//!
//! Where no arc can satisfy two constraints, each constraint has a count of its own, and the condition follows
//! the expression. Constraints that are rivals for an arc are first brought out of their groups and choices,
//! and then Hall's theorem says whether the arcs can be shared among them.

use super::Translator;
use super::focus::{Arcs, Focus};
use crate::bag::{Atom, Rule, RuleKind};
use crate::schema::{ExprKind, Plan, TripleId};
use crate::syntax::{Cardinality, Max};
use crate::text::Error;
use crate::translate::query::{Condition, exists, triple};
use crate::value::{Check, implies};

/// Hall's theorem takes a count for each set of rivals.
const MAX_RIVALS: usize = 5;
/// How many repetitions of a group with rivals in it are written out.
const MAX_UNROLLED: u64 = 3;

const NONE: Cardinality = Cardinality::exactly(0);

/// A part of a shape, under one choice among its alternatives.
pub(super) struct Bag<'a> {
    plan: &'a Plan,
    /// Every constraint of the part.
    atoms: &'a [Atom],
    /// The occurrences of those that the choice has left.
    active: Vec<Atom>,
    /// The constraints that leave a loop to those in the other direction.
    loopless: &'a [Atom],
}

impl Bag<'_> {
    fn id(&self, atom: Atom) -> TripleId {
        self.plan.slots[atom as usize].constraint
    }

    /// The arcs with the predicate and direction of `like`.
    fn arcs(&self, like: Atom, some: Vec<TripleId>, none: Vec<TripleId>) -> Arcs {
        Arcs { like: self.id(like), some, none, skips_loop: self.loopless.contains(&like) }
    }

    fn ids(&self, atoms: &[Atom]) -> Vec<TripleId> {
        atoms.iter().map(|&atom| self.id(atom)).collect()
    }
}

impl<'a> Translator<'a> {
    /// That the arcs which `atoms` speak of match the `‖` of `factors`.
    pub fn factors(
        &mut self,
        focus: &mut Focus,
        plan: &Plan,
        atoms: &[Atom],
        loopless: &[Atom],
        factors: Vec<Rule>,
    ) -> Result<Condition, Error> {
        let bag = Bag { plan, atoms, loopless, active: factors.iter().flat_map(Rule::atoms).collect() };
        self.budget.spend(atoms.len().saturating_mul(atoms.len() + bag.active.len()) / 8)?;
        let rivals: Vec<Atom> =
            bag.active.iter().copied().filter(|&atom| self.has_rival(&bag, atom)).collect();
        let rival_in = |rule: &Rule| rule.atoms().find(|atom| rivals.contains(atom));
        let mut groups =
            factors.iter().enumerate().filter(|(_, rule)| !matches!(rule.kind, RuleKind::Atom(_)));
        if let Some((at, rival)) = groups.find_map(|(at, rule)| Some((at, rival_in(rule)?))) {
            let Some(choices) = unfold(&factors[at]) else {
                let problem = "is in a repeated group, and may take the same triples as another";
                return Ok(self.refuse_constraint(
                    bag.id(rival),
                    problem,
                    "give the two values that exclude each other",
                ));
            };
            self.budget.enter()?;
            let mut alternatives = Vec::new();
            for choice in choices {
                alternatives.push(self.factors(
                    focus,
                    plan,
                    atoms,
                    loopless,
                    [&factors[..at], &choice, &factors[at + 1..]].concat(),
                )?);
            }
            self.budget.leave();
            return Ok(Condition::any(alternatives));
        }

        let (contested, plain): (Vec<&Rule>, _) = factors.iter().partition(|rule| rival_in(rule).is_some());
        let mut conditions = Vec::new();
        for rule in plain {
            conditions.push(self.matches(focus, &bag, rule)?);
        }
        for &atom in atoms {
            let alike = self.alike(&bag, atom, atoms);
            if alike[0] == atom {
                let shares = contested.iter().filter_map(|rule| {
                    Some((rival_in(rule).filter(|it| alike.contains(it))?, rule.cardinality))
                });
                conditions.push(self.can_share(focus, &bag, &Vec::from_iter(shares))?);
                conditions.push(self.are_all_taken(focus, &bag, &alike)?);
            }
        }
        Ok(Condition::all(conditions))
    }

    /// Those of `atoms` that have the predicate and direction of `atom`.
    fn alike(&self, bag: &Bag<'_>, atom: Atom, atoms: &[Atom]) -> Vec<Atom> {
        let arc = |atom| {
            let constraint = self.schema.constraint(bag.id(atom));
            (constraint.inverse, &constraint.predicate)
        };
        atoms.iter().copied().filter(|&other| arc(other) == arc(atom)).collect()
    }

    fn has_rival(&self, bag: &Bag<'_>, atom: Atom) -> bool {
        let mut others = self.alike(bag, atom, &bag.active);
        others.iter().position(|&other| other == atom).map(|itself| others.remove(itself));
        others.into_iter().any(|other| {
            let (mut met, mut failed) = (Vec::new(), Vec::new());
            for id in [bag.id(atom), bag.id(other)] {
                self.add_checks(id, &mut met, &mut failed);
            }
            met.is_empty() || !implies(&met, &failed)
        })
    }

    /// Adds node constraints that a value of the constraint `id` is sure to meet, and to fail.
    fn add_checks(&self, id: TripleId, met: &mut Vec<&'a Check>, failed: &mut Vec<&'a Check>) {
        let schema = self.schema;
        let Some(value) = schema.constraint(id).value else { return };
        let goal = schema.goal(value);
        let conjuncts = if goal.is_negated() { vec![value] } else { schema.conjuncts(goal.expr()) };
        for goal in conjuncts.into_iter().map(|conjunct| schema.goal(conjunct)) {
            if let ExprKind::Value(check) = &schema[goal.expr()].kind {
                if goal.is_negated() { failed.push(check) } else { met.push(check) }
            }
        }
    }

    /// That each arc with the predicate of `alike` satisfies an active constraint, unless EXTRA excuses it.
    fn are_all_taken(
        &mut self,
        focus: &mut Focus,
        bag: &Bag<'_>,
        alike: &[Atom],
    ) -> Result<Condition, Error> {
        let (active, inactive): (Vec<_>, Vec<_>) = alike.iter().partition(|atom| bag.active.contains(atom));
        let some = match bag.plan.slots[alike[0] as usize].is_extra {
            true if inactive.is_empty() => return Ok(Condition::TRUE),
            true => bag.ids(&inactive),
            false => Vec::new(),
        };
        self.are_within(focus, &bag.arcs(alike[0], some, bag.ids(&active)), NONE)
    }

    /// That every set of `rivals` has enough arcs to choose from, and room for those that suit no other.
    fn can_share(
        &mut self,
        focus: &mut Focus,
        bag: &Bag<'_>,
        rivals: &[(Atom, Cardinality)],
    ) -> Result<Condition, Error> {
        if rivals.iter().any(|(_, range)| range.is_empty()) {
            return Ok(Condition::FALSE);
        }
        // A rival that takes any number of arcs is in no set that can fail.
        let (free, bounded): (Vec<_>, Vec<_>) =
            rivals.iter().partition(|(_, range)| *range == Cardinality::STAR);
        if let Some(&(atom, _)) = bounded.get(MAX_RIVALS) {
            let problem = format!("is one of more than {MAX_RIVALS} that may take the same triples");
            return Ok(self.refuse_constraint(
                bag.id(atom),
                &problem,
                "give them values that exclude each other",
            ));
        }
        let mut conditions = Vec::new();
        for set in 1..1usize << bounded.len() {
            let (mut some, mut total, mut are_required) = (Vec::new(), NONE, true);
            let mut none: Vec<_> = free.iter().map(|&(atom, _)| bag.id(atom)).collect();
            for (i, &(atom, range)) in bounded.iter().enumerate() {
                if set >> i & 1 == 1 {
                    some.push(bag.id(atom));
                    (total, are_required) = (total.plus(range), are_required && range.min > 0);
                } else {
                    none.push(bag.id(atom));
                }
            }
            let mut arcs = bag.arcs(bounded[0].0, some, none);
            conditions.push(self.are_within(focus, &arcs, Cardinality { min: 0, ..total })?);
            if are_required {
                arcs.none.clear();
                conditions.push(self.are_within(
                    focus,
                    &arcs,
                    Cardinality { max: Max::Unbounded, ..total },
                )?);
            }
        }
        Ok(Condition::all(conditions))
    }

    /// The arcs that fall to `atom`, which has no rival, given [`Self::are_all_taken`].
    pub fn arcs_of(&self, bag: &Bag<'_>, atom: Atom) -> Arcs {
        let takes_all =
            !bag.plan.slots[atom as usize].is_extra && self.alike(bag, atom, &bag.active).len() == 1;
        bag.arcs(atom, Vec::from_iter((!takes_all).then(|| bag.id(atom))), Vec::new())
    }

    /// That the arcs of `rule`, in which no constraint has a rival, match it.
    fn matches(&mut self, focus: &mut Focus, bag: &Bag<'_>, rule: &Rule) -> Result<Condition, Error> {
        self.budget.enter()?;
        let condition = match (&rule.kind, rule.cardinality) {
            (RuleKind::Atom(atom), range) => self.are_within(focus, &self.arcs_of(bag, *atom), range)?,
            (_, Cardinality::ONE) => self.matches_once(focus, bag, rule)?,
            (_, Cardinality::OPTIONAL) if rule.body_nullable() => self.matches_once(focus, bag, rule)?,
            (_, Cardinality::OPTIONAL) => {
                self.are_absent(focus, bag, &[rule])?.or(self.matches_once(focus, bag, rule)?)
            }
            (RuleKind::One(members), Cardinality::STAR) => {
                self.matches(focus, bag, &Rule::each(members.iter().map(starred).collect()))?
            }
            _ => self.matches_repeated(focus, bag, rule)?,
        };
        self.budget.leave();
        Ok(condition)
    }

    fn matches_once(&mut self, focus: &mut Focus, bag: &Bag<'_>, group: &Rule) -> Result<Condition, Error> {
        let (is_each, mut conditions) = (matches!(group.kind, RuleKind::Each(_)), Vec::new());
        for (i, member) in group.members().iter().enumerate() {
            let mut others = Vec::from_iter(group.members().iter().filter(|_| !is_each));
            if !is_each {
                others.remove(i);
            }
            conditions.push(self.matches(focus, bag, member)?.and(self.are_absent(focus, bag, &others)?));
        }
        Ok(Condition::junction(is_each, conditions))
    }

    fn are_absent(&mut self, focus: &mut Focus, bag: &Bag<'_>, rules: &[&Rule]) -> Result<Condition, Error> {
        let (mut paths, mut conditions) = (Vec::new(), Vec::new());
        for atom in rules.iter().flat_map(|rule| rule.atoms()) {
            self.budget.spend(bag.atoms.len() / 8)?;
            match self.arcs_of(bag, atom) {
                arcs if arcs.some.is_empty() && !arcs.skips_loop => paths.push(self.path_of(arcs.like)),
                arcs => conditions.push(self.are_within(focus, &arcs, NONE)?),
            }
        }
        if !paths.is_empty() {
            let pattern = triple(&focus.node, &paths.join("|"), "?any_value");
            self.budget.spend(pattern.len())?;
            conditions.push(!exists(vec![pattern], &Condition::TRUE));
        }
        Ok(Condition::all(conditions))
    }
}

/// The lists of factors that `group` is a choice among, if they are few.
fn unfold(group: &Rule) -> Option<Vec<Vec<Rule>>> {
    let repeated = |cardinality| Rule { cardinality, ..group.clone() };
    let range = group.cardinality;
    Some(match (&group.kind, range) {
        _ if range.is_empty() => Vec::new(),
        (_, NONE) => vec![Vec::new()],
        (RuleKind::Each(members), Cardinality::ONE) => vec![members.clone()],
        (RuleKind::One(members), Cardinality::ONE) => {
            members.iter().map(|member| vec![member.clone()]).collect()
        }
        (_, Cardinality::STAR) => match group.members() {
            [only] if only.cardinality.contains(1) => vec![vec![starred(only)]],
            members @ [_, _, ..] if matches!(group.kind, RuleKind::One(_)) => {
                vec![members.iter().map(starred).collect()]
            }
            _ => return None,
        },
        _ if range.min > MAX_UNROLLED
            || (range.max.allows(MAX_UNROLLED + 1) && range.max != Max::Unbounded) =>
        {
            return None;
        }
        _ => {
            let again = vec![repeated(Cardinality::ONE), repeated(range.less_one())];
            (range.min == 0).then(Vec::new).into_iter().chain([again]).collect()
        }
    })
}

/// `rule*`. Among bags, `(E | F)*` is `E* ‖ F*`.
fn starred(rule: &Rule) -> Rule {
    let kind =
        if rule.cardinality.contains(1) { rule.kind.clone() } else { RuleKind::Each(vec![rule.clone()]) };
    Rule { kind, cardinality: Cardinality::STAR, origin: None }
}
