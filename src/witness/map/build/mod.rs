//! Builds the output: each constraint makes a triple, from a variable, a constant or a shape.
//!
//! What cannot be made is a [`Miss`]. An optional part or a branch with one is left out, and anywhere else it is the
//! error. Of the branches that can be made, the one that reads most is taken, then the largest, then the first.

mod values;

use hashbrown::{HashMap, HashSet};

use super::code::{Captures, Codes};
use super::lists::Lists;
use super::scopes::{ROOT, ScopeId, Scopes};
use crate::bag::Budget;
use crate::graph::vocabulary::XSD_STRING;
use crate::graph::{Graph, Term, TermRef, Triple};
use crate::schema::{Constraint, ExprKind, Form, Goal, Schema, ShapeId, Site, TripleId, TripleKind};
use crate::syntax::ast::{Predicate, Value};
use crate::syntax::{Cardinality, Max};
use crate::text::{Diagnostic, Error, ErrorKind, MAX_NESTING, words};
use crate::value::Check;

const MAX_STEPS: u64 = 20_000_000;
const WRONG_VALUE: &str = "wrong-value";

/// What to build.
pub(crate) struct Transformation<'a> {
    pub to: &'a Schema,
    pub shape: &'a str,
    pub root: &'a Term,
    /// The static ones, by their IRIs.
    pub variables: &'a HashMap<String, Term>,
    pub captures: Captures<'a>,
}

#[derive(Default)]
struct Built<'a> {
    triples: Vec<Triple>,
    reads: HashSet<(ScopeId, &'a str)>,
    /// Why values of the input were left out, once for each place.
    losses: Vec<Miss>,
}

impl Built<'_> {
    fn add(&mut self, mut other: Self) {
        self.triples.append(&mut other.triples);
        self.reads.extend(other.reads);
        other.losses.into_iter().for_each(|loss| self.lose(loss));
    }

    fn lose(&mut self, loss: Miss) {
        if self.losses.iter().all(|other| other.site != loss.site) {
            self.losses.push(loss);
        }
    }
}

enum Stop {
    Miss(Box<Miss>),
    Error(Error),
}

#[derive(Clone)]
struct Miss {
    diagnostic: Diagnostic,
    site: Site,
}

type Outcome<'a> = Result<Built<'a>, Stop>;

fn miss(site: Site, diagnostic: Diagnostic) -> Stop {
    Stop::Miss(Miss { diagnostic, site }.into())
}

pub(super) struct Builder<'a> {
    to: &'a Schema,
    transformation: &'a Transformation<'a>,
    codes: &'a Codes,
    scopes: &'a Scopes<'a>,
    lists: Lists<'a>,
    /// The shapes that are being built. One that comes again in the same scope would never end.
    building: Vec<(ShapeId, ScopeId)>,
    /// The blank nodes of `id`, by the shape and the values.
    keyed: HashMap<(Option<Goal>, Vec<Term>), Term>,
    /// How many blank nodes have been made, and a start for their labels that none of the input's has.
    minted: (usize, String),
    /// About the variables that nothing binds, in parts that were left out.
    warnings: Vec<Diagnostic>,
    budget: Budget,
}

impl<'a> Builder<'a> {
    pub fn new(
        from: &Schema,
        reading: &'a Codes,
        goal: Goal,
        scopes: &'a Scopes<'a>,
        transformation: &'a Transformation<'a>,
        codes: &'a Codes,
    ) -> Self {
        let to = transformation.to;
        Self {
            to,
            transformation,
            codes,
            scopes,
            lists: Lists::new(from, reading, goal, to, codes),
            building: Vec::new(),
            keyed: HashMap::new(),
            minted: (0, "m".to_owned()),
            warnings: Vec::new(),
            budget: Budget::new(MAX_STEPS),
        }
    }

    pub fn build(mut self, root: &Term, goal: Goal, input: &Graph) -> Result<Graph, Error> {
        let given = self.transformation.variables.values().chain([root]).map(Term::as_ref);
        let terms =
            (0..input.term_count() as u32).map(|id| input.term(crate::graph::TermId(id))).chain(given);
        let labels: HashSet<&str> = terms
            .filter_map(|term| if let TermRef::Blank(label) = term { Some(label) } else { None })
            .collect();
        while labels.iter().any(|label| label.starts_with(&self.minted.1)) {
            self.minted.1.push('m');
        }
        match self.goal(root, goal, ROOT) {
            Ok(built) => {
                self.warnings.extend(built.losses.into_iter().map(|Miss { diagnostic, site }| {
                    let message = format!("something was left out: {}", diagnostic.message);
                    Diagnostic::new("left-out", message).at(self.to.range(site)).with_arg("schema", "to")
                }));
                let minted = |label: &str| label.starts_with(&self.minted.1);
                let graph = Graph::from_triples(built.triples)?.with_anonymous(&minted);
                Ok(graph.with_names(self.to.names.clone()).with_warnings(self.warnings))
            }
            Err(Stop::Error(error)) => Err(error),
            Err(Stop::Miss(miss)) => {
                Err(miss.diagnostic.at(self.to.range(miss.site)).into_error(ErrorKind::Schema))
            }
        }
    }

    fn goal(&mut self, node: &Term, goal: Goal, scope: ScopeId) -> Outcome<'a> {
        let to = self.to;
        let goals = |members: &[_]| Vec::from_iter(members.iter().map(|&member| to.subgoal(goal, member)));
        match to.form(goal) {
            _ if to.is_local(goal) && !to.holds_locally(node.as_ref(), goal) => {
                Err(self.misfit(node, to[goal.expr()].site))
            }
            _ if to.is_local(goal) => Ok(Built::default()),
            Form::All(members) => {
                self.each(&goals(members), &mut |this, member| this.goal(node, member, scope))
            }
            Form::Any(members) => self.best(&goals(members), to[goal.expr()].site, &mut |this, member| {
                this.goal(node, member, scope)
            }),
            Form::Leaf(&ExprKind::Shape(shape)) => {
                if self.building.contains(&(shape, scope)) {
                    let message = "this shape would be built within itself without end";
                    return Err(miss(to[goal.expr()].site, Diagnostic::new("endless-output", message)));
                }
                if self.building.len() == MAX_NESTING / 2 {
                    return Err(Stop::Error(Error::limit(
                        "too-deep",
                        format!("the output may nest {} shapes deep", MAX_NESTING / 2),
                    )));
                }
                self.building.push((shape, scope));
                let plan = to.plan(shape);
                let own = plan
                    .factors
                    .iter()
                    .filter(|factor| factor.atoms().all(|atom| (atom as usize) < plan.main_slots));
                let factors = Vec::from_iter(own.filter_map(|factor| factor.origin.map(TripleId)));
                let built = self.each(&factors, &mut |this, factor| this.repeated(node, factor, scope));
                self.building.pop();
                built
            }
            Form::Leaf(_) | Form::Complement(_) => Ok(Built::default()),
        }
    }

    fn each<T: Copy>(
        &mut self,
        parts: &[T],
        build: &mut dyn FnMut(&mut Self, T) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let mut all = Built::default();
        for &part in parts {
            all.add(build(self, part)?);
        }
        Ok(all)
    }

    fn best<T: Copy>(
        &mut self,
        branches: &[T],
        site: Site,
        build: &mut dyn FnMut(&mut Self, T) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let (mut best, mut first_miss) = (None::<Built<'a>>, None);
        let rank = |built: &Built<'_>| (built.reads.len(), built.triples.len());
        for &branch in branches {
            match build(self, branch) {
                Ok(built) if best.as_ref().is_none_or(|best| rank(&built) > rank(best)) => best = Some(built),
                Ok(_) => {}
                Err(Stop::Miss(miss)) => _ = first_miss.get_or_insert(Stop::Miss(miss)),
                Err(error) => return Err(error),
            }
        }
        best.ok_or_else(|| {
            first_miss
                .unwrap_or_else(|| miss(site, Diagnostic::new("no-value", "no shape can be built here")))
        })
    }

    /// Once for each scope of the list that it runs over, up to its maximum.
    fn repeated(&mut self, node: &Term, id: TripleId, scope: ScopeId) -> Outcome<'a> {
        let Cardinality { min, max } = self.to[id].cardinality;
        if self.to[id].cardinality == Cardinality::ONE {
            return self.once(node, id, scope);
        }
        let chain = self.lists.chain_for(id, self.scopes.get(scope).list).map_err(Stop::Error)?;
        let (mut all, mut count, mut first_miss) = (Built::default(), 0, None);
        for scope in self.scopes.below(scope, &chain) {
            match self.once(node, id, scope) {
                Ok(_) if Max::Bounded(count) == max => {
                    let message = format!("this allows {count}, and the input has values for more");
                    all.lose(Miss {
                        diagnostic: Diagnostic::new("too-many-values", message),
                        site: self.to[id].site,
                    });
                    break;
                }
                Ok(built) => {
                    all.add(built);
                    count += 1;
                }
                Err(Stop::Miss(miss)) => {
                    if miss.diagnostic.code == WRONG_VALUE {
                        all.lose(Miss::clone(&miss));
                    }
                    first_miss.get_or_insert(Stop::Miss(miss));
                }
                Err(error) => return Err(error),
            }
        }
        let message =
            format!("this must be repeated at least {min} times, and the input has values for {count}");
        let too_few = || miss(self.to[id].site, Diagnostic::new("too-few-values", message));
        if count >= min { Ok(all) } else { Err(first_miss.unwrap_or_else(too_few)) }
    }

    fn once(&mut self, node: &Term, id: TripleId, scope: ScopeId) -> Outcome<'a> {
        if self.budget.spend(10).is_err() {
            return Err(Stop::Error(Error::limit(
                "work-limit",
                "no answer: the output is too large to build",
            )));
        }
        match &self.to[id].kind {
            TripleKind::Each(members) => {
                self.each(members, &mut |this, member| this.repeated(node, member, scope))
            }
            TripleKind::One(members) => {
                self.best(members, self.to[id].site, &mut |this, member| this.repeated(node, member, scope))
            }
            TripleKind::Constraint(constraint) => self.constraint(node, id, constraint, scope),
        }
    }

    fn constraint(
        &mut self,
        node: &Term,
        id: TripleId,
        constraint: &Constraint,
        scope: ScopeId,
    ) -> Outcome<'a> {
        let (to, goal) = (self.to, constraint.value.map(|value| self.to.goal(value)));
        let no_value = |message: &str| miss(to[id].site, Diagnostic::new("no-value", message));
        let Predicate::Iri(predicate) = &constraint.predicate else {
            return Err(no_value("a stem names no predicate to write"));
        };
        let mut built = Built::default();
        let candidates = match self.codes.on(id).first() {
            Some((code, site)) => {
                let value = self
                    .value(code, goal, scope, &mut built)
                    .map_err(|diagnostic| self.unbound(*diagnostic, *site))?;
                retyped(to, value, goal)
            }
            None => {
                let minted = goal.filter(|&goal| !to.is_local(goal)).map(|_| self.mint());
                let constants =
                    checks_of(to, goal).filter_map(|check| match check.constraint().values.as_deref() {
                        Some([Value::Term(only)]) => Some(only.clone()),
                        _ => None,
                    });
                minted.into_iter().chain(constants).collect()
            }
        };
        let mut first_miss = None;
        for value in
            candidates.into_iter().filter(|value| !constraint.inverse || value.as_ref().is_resource())
        {
            match goal.map_or(Ok(Built::default()), |goal| self.goal(&value, goal, scope)) {
                Ok(within) if node.as_ref().is_resource() || constraint.inverse => {
                    let (subject, object) =
                        if constraint.inverse { (value, node.clone()) } else { (node.clone(), value) };
                    built.triples.push(Triple { subject, predicate: predicate.clone(), object });
                    built.add(within);
                    return Ok(built);
                }
                Ok(_) => return Err(no_value("a literal cannot have this triple")),
                Err(Stop::Miss(miss)) => _ = first_miss.get_or_insert(Stop::Miss(miss)),
                Err(error) => return Err(error),
            }
        }
        Err(first_miss.unwrap_or_else(|| {
            no_value("this constraint has no variable, and names no single value to write")
        }))
    }

    /// A variable that nothing can bind is most likely a slip, even where it is optional.
    fn unbound(&mut self, diagnostic: Diagnostic, site: Site) -> Stop {
        if diagnostic.args.get("variable").is_some_and(|variable| !self.lists.is_ever_bound(variable)) {
            let warning = diagnostic.clone().at(self.to.range(site)).with_arg("schema", "to");
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        miss(site, diagnostic)
    }

    fn misfit(&self, value: &Term, site: Site) -> Stop {
        let value = words::printable(&self.to.names.short_term(value.as_ref()), 120);
        miss(
            site,
            Diagnostic::new(WRONG_VALUE, format!("the value {value} does not satisfy this constraint")),
        )
    }

    fn mint(&mut self) -> Term {
        self.minted.0 += 1;
        Term::node(&format!("_:{}{}", self.minted.1, self.minted.0))
    }
}

/// The node constraints that `goal` may put to a node.
fn checks_of(schema: &Schema, goal: Option<Goal>) -> impl Iterator<Item = &Check> {
    let (mut stack, mut seen) = (Vec::from_iter(goal), HashSet::new());
    std::iter::from_fn(move || {
        loop {
            let goal = stack.pop()?;
            match schema.form(goal) {
                _ if !seen.insert(goal) => {}
                Form::All(members) | Form::Any(members) => {
                    stack.extend(members.iter().rev().map(|&member| schema.subgoal(goal, member)))
                }
                Form::Leaf(ExprKind::Value(check)) => return Some(&**check),
                _ => {}
            }
        }
    })
}

/// `value`, and if it is a plain string, its text under each datatype that `goal` names.
fn retyped(schema: &Schema, value: Term, goal: Option<Goal>) -> Vec<Term> {
    let datatypes = checks_of(schema, goal).filter_map(|check| check.constraint().datatype.as_deref());
    let datatypes = datatypes.filter(|_| value.as_ref().datatype() == Some(XSD_STRING));
    let others = Vec::from_iter(datatypes.map(|datatype| Term::typed(value.as_ref().lexical(), datatype)));
    [value].into_iter().chain(others).collect()
}
