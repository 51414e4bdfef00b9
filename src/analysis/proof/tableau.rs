//! Takes AND and OR apart, until only claims about the node's term and about shapes are left.

use std::rc::Rc;

use super::model::{Claim, Formula, Model};
use super::{Answer, Prover, Sketch, is_sure, normal};
use crate::bag::Exhausted;
use crate::syntax::shexc;
use crate::text::words;
use crate::value::{self, Check};

/// For this many choices, a branch is tested before the next choice is made.
const EARLY_TESTS: usize = 8;
/// So many levels of AND and OR are compared member by member.
const PAIRED_LEVELS: u32 = 8;

/// One way in which the claims might be true.
#[derive(Clone, Default)]
struct Branch {
    /// In ascending order.
    claims: Vec<Claim>,
    /// The choices that are still to be made, and whether each explains a traced failure.
    choices: Vec<(bool, Vec<Claim>)>,
    depth: usize,
    is_pruned: bool,
}

impl Branch {
    fn has(&self, claim: Claim) -> bool {
        self.claims.binary_search(&claim).is_ok()
    }

    fn denies(&self, claim: Claim) -> bool {
        self.has(claim.negated()) || self.has(claim.negated().traced())
    }

    /// With `pending` and all that follows without a choice. `None` at a contradiction.
    fn with(mut self, mut pending: Vec<Claim>, model: &Model<'_>) -> Option<Self> {
        loop {
            while let Some(claim) = pending.pop() {
                if self.denies(claim) {
                    return None;
                }
                let Err(place) = self.claims.binary_search(&claim) else { continue };
                self.claims.insert(place, claim);
                match alternatives(claim, model) {
                    Some(options) => self.choices.push((claim.is_traced(), options)),
                    None => pending.extend(parts(claim, model)),
                }
            }
            for (is_traced, mut options) in std::mem::take(&mut self.choices) {
                options.retain(|&option| !self.denies(option));
                match options[..] {
                    [] => return None,
                    _ if options.iter().any(|&option| self.has(option)) => {}
                    [only] => pending.push(only),
                    _ => self.choices.push((is_traced, options)),
                }
            }
            if pending.is_empty() {
                return Some(self);
            }
        }
    }

    fn traced_choices(&self) -> usize {
        self.choices.iter().filter(|choice| choice.0).count()
    }

    /// What must fail narrows the rest most, unless there are only a few ways to hold.
    fn next_choice(&self) -> Option<usize> {
        let wants_traced = self.choices.len() - self.traced_choices() > 3;
        (0..self.choices.len()).min_by_key(|&i| (self.choices[i].0 != wants_traced, self.choices[i].1.len()))
    }
}

fn parts(claim: Claim, model: &Model<'_>) -> Vec<Claim> {
    match model.formula(claim) {
        Formula::All(members) | Formula::Any(members) => {
            members.iter().map(|&part| claim.of_part(part)).collect()
        }
        _ => Vec::new(),
    }
}

/// If `claim` says that one of several things is true, those things.
fn alternatives(claim: Claim, model: &Model<'_>) -> Option<Vec<Claim>> {
    let is_choice = |claim: Claim| match model.formula(claim) {
        Formula::All(_) => claim.is_failure(),
        Formula::Any(_) => !claim.is_failure(),
        _ => false,
    };
    let (mut options, mut stack) = (Vec::new(), vec![Some(claim).filter(|&claim| is_choice(claim))?]);
    let mut seen: hashbrown::HashSet<Claim> = hashbrown::HashSet::new();
    while let Some(claim) = stack.pop() {
        if !seen.insert(claim) {
            continue;
        }
        if is_choice(claim) {
            stack.extend(parts(claim, model).into_iter().rev())
        } else {
            options.push(claim)
        }
    }
    Some(options)
}

/// If the claims are that one AND or OR holds and a like one fails, their members place by place. The
/// whole is true only together with one of these pairs. Two versions of a schema are mostly compared so.
fn counterparts(claims: &[Claim], model: &Model<'_>) -> Option<Vec<[Claim; 2]>> {
    let &[a, b] = claims else { return None };
    match (model.formula(a), model.formula(b)) {
        (Formula::All(left), Formula::All(right)) | (Formula::Any(left), Formula::Any(right))
            if a.is_failure() != b.is_failure() && left.len() == right.len() =>
        {
            Some(left.iter().zip(right).map(|(&x, &y)| [a.of_part(x), b.of_part(y)]).collect())
        }
        _ => None,
    }
}

impl Prover<'_> {
    /// The first branch that is sure to be possible, or else the first that may be.
    pub(super) fn explore(&mut self, claims: &[Claim]) -> Result<Answer, Exhausted> {
        self.pair_by_pair(&[], claims, PAIRED_LEVELS)
    }

    /// Explores `claims` beside those that `led` to them, taking at most `levels` apart by their counterparts.
    fn pair_by_pair(&mut self, led: &[Claim], claims: &[Claim], levels: u32) -> Result<Answer, Exhausted> {
        let (all, mut doubtful) = ([led, claims].concat(), None);
        let Some(pairs) = counterparts(claims, self.model).filter(|_| levels > 0) else {
            return self.branches(all);
        };
        for pair in pairs {
            if self.ask(&pair)?.is_some() {
                let answer = self.pair_by_pair(&all, &pair, levels - 1)?;
                if is_sure(&answer) {
                    return Ok(answer);
                }
                doubtful = doubtful.or(answer);
            }
        }
        Ok(doubtful)
    }

    /// Explores `claims` by making one choice after another.
    fn branches(&mut self, claims: Vec<Claim>) -> Result<Answer, Exhausted> {
        let (mut stack, mut doubtful) = (vec![(Rc::new(Branch::default()), claims)], None);
        while let Some((parent, chosen)) = stack.pop() {
            let Some(mut branch) = self.extend(&parent, chosen)? else { continue };
            let Some(choice) = branch.next_choice() else {
                let answer = self.test(&branch.claims)?;
                if is_sure(&answer) {
                    return Ok(answer);
                }
                doubtful = doubtful.or(answer);
                continue;
            };
            if branch.depth < EARLY_TESTS && self.test(&branch.claims)?.is_none() {
                continue;
            }
            if branch.choices[choice].0 && branch.traced_choices() > 1 && !branch.is_pruned {
                self.prune(&mut branch)?;
                stack.push((Rc::new(branch), Vec::new()));
                continue;
            }
            let (_, options) = branch.choices.remove(choice);
            branch.depth += 1;
            let branch = Rc::new(branch);
            stack.extend(options.into_iter().rev().map(|option| (Rc::clone(&branch), vec![option])));
        }
        Ok(doubtful)
    }

    fn extend(&mut self, branch: &Branch, claims: Vec<Claim>) -> Result<Option<Branch>, Exhausted> {
        let extended = branch.clone().with(claims, self.model);
        let size = extended.as_ref().unwrap_or(branch);
        self.budget.spend(4 + size.claims.len() + size.choices.len())?;
        Ok(extended)
    }

    /// Drops the ways to fail that are impossible even alone. If one shape is enough to cover the
    /// branch, this shows it without trying every combination of the ways in which the others fail.
    fn prune(&mut self, branch: &mut Branch) -> Result<(), Exhausted> {
        let bare = Branch { claims: branch.claims.clone(), ..Branch::default() };
        branch.is_pruned = true;
        for (_, options) in branch.choices.iter_mut().filter(|choice| choice.0) {
            for option in std::mem::take(options) {
                if let Some(extended) = self.extend(&bare, vec![option])?
                    && self.test(&extended.claims)?.is_some()
                {
                    options.push(option);
                }
            }
            if options.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Looks only at the claims that have no parts.
    fn test(&mut self, claims: &[Claim]) -> Result<Answer, Exhausted> {
        let (mut term, mut shapes, mut doubt) = (Vec::new(), Vec::new(), None);
        for &claim in claims {
            match self.model.formula(claim) {
                Formula::Value(_) => term.push(claim),
                Formula::Shape(outline) => shapes.push((claim, outline)),
                Formula::Opaque(reason) => doubt = Some(Rc::from(reason.as_str())),
                Formula::All(_) | Formula::Any(_) => {}
            }
        }
        let Some(any) = self.term(&term, Claim::ANYTHING)? else { return Ok(None) };
        if !shapes.is_empty()
            && self.term(&term, Claim::RESOURCE)?.is_none()
            && let Formula::Shape(outline) = self.model.formula(Claim::NO_OUTGOING_ARCS)
        {
            shapes.push((Claim::NO_OUTGOING_ARCS, outline));
        }
        let Some(found) = self.neighbourhood(&shapes)? else { return Ok(None) };
        Ok(Some(Rc::new(Sketch {
            term,
            doubt: doubt.or(found.doubt).or(any.doubt.clone()),
            arcs: found.arcs,
        })))
    }

    /// Whether some term of the given kind bears out `claims`, which are about node constraints.
    fn term(&mut self, claims: &[Claim], kind: Claim) -> Result<Answer, Exhausted> {
        let claims = normal(claims.iter().chain([&kind]).map(|claim| claim.traced()).collect());
        if let Some(known) = self.terms.get(&claims) {
            return Ok(known.clone());
        }
        let [all, none] = self.model.checks(&claims);
        self.budget.spend(all.iter().chain(&none).map(|check| check.weight()).sum())?;
        let written = |checks: &[&Check], conjunction| {
            let write = |check: &&Check| {
                words::clip(&shexc::write_node_constraint(check.constraint(), &self.model.names), 80)
            };
            format!("`{}`", checks.iter().map(write).collect::<Vec<_>>().join(conjunction))
        };
        let answer = (!value::implies(&all, &none)).then(|| {
            let doubt =
                value::sample(&all, &none, 0, &|_| true).is_none().then(|| match (&all[..], &none[..]) {
                    (_, []) => format!("no value was found that satisfies {}", written(&all, " AND ")),
                    ([], _) => format!("no value was found outside {}", written(&none, " OR ")),
                    _ => format!(
                        "whether {} implies {} is not known",
                        written(&all, " AND "),
                        written(&none, " OR ")
                    ),
                });
            Rc::new(Sketch { doubt: doubt.map(Rc::from), ..Sketch::default() })
        });
        self.terms.insert(claims, answer.clone());
        Ok(answer)
    }
}
