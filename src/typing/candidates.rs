//! For a typing of the whole graph, rules shapes out by the arcs that they require.

use hashbrown::HashMap;

use super::Typer;
use crate::bag::{Rule, RuleKind};
use crate::graph::{TermId, TermRef};
use crate::schema::{DeclId, ExprKind, Form, Goal, Plan, Slot};
use crate::syntax::ast::Predicate;
use crate::text::Error;

/// Expressions are looked into this deep.
const MAX_DEPTH: usize = 32;
/// A requirement with more alternatives than this rules out too little to be kept.
const MAX_CLUES: usize = 256;

/// An outgoing arc, with this object or with any.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Clue {
    predicate: TermId,
    object: Option<TermId>,
}

/// A node must have one of these clues. `None` if nothing is known to be required.
type Requirement = Option<Vec<Clue>>;

/// The declarations that a node might satisfy.
#[derive(Default)]
pub(super) struct Candidates {
    by_clue: HashMap<Clue, Vec<DeclId>>,
    unconditional: Vec<DeclId>,
}

impl Candidates {
    /// Each declaration comes with what a node must satisfy to have it.
    pub fn new(typer: &mut Typer<'_>, goals: &[(DeclId, Goal)]) -> Result<Self, Error> {
        let mut uses = vec![0; typer.nodes.graph.term_count()];
        for [_, predicate, object] in typer.nodes.graph.id_triples() {
            uses[predicate.index()] += 1;
            uses[object.index()] += 1;
        }
        let mut finder = Finder { typer, uses, known: HashMap::new() };
        let mut candidates = Self::default();
        for &(decl, goal) in goals {
            match finder.of_goal(goal, 0)? {
                Some(clues) => {
                    clues.iter().for_each(|&clue| candidates.by_clue.entry(clue).or_default().push(decl))
                }
                None => candidates.unconditional.push(decl),
            }
        }
        Ok(candidates)
    }

    /// In the schema's order.
    pub fn of(&self, typer: &Typer<'_>, node: TermId) -> Vec<DeclId> {
        let mut decls = self.unconditional.clone();
        let mut seen = hashbrown::HashSet::new();
        for arc in typer.nodes.graph.outgoing(node) {
            for clue in [None, Some(arc.other)].map(|object| Clue { predicate: arc.predicate, object }) {
                decls.extend(self.by_clue.get(&clue).filter(|_| seen.insert(clue)).into_iter().flatten());
            }
        }
        if decls.len() > self.unconditional.len() {
            decls.sort_unstable();
            decls.dedup();
        }
        decls
    }
}

struct Finder<'t, 'a> {
    typer: &'t mut Typer<'a>,
    /// How many triples have each term as their predicate or object.
    uses: Vec<usize>,
    known: HashMap<Goal, Requirement>,
}

impl Finder<'_, '_> {
    fn of_goal(&mut self, goal: Goal, depth: usize) -> Result<Requirement, Error> {
        if let Some(known) = self.known.get(&goal) {
            return Ok(known.clone());
        }
        let schema = self.typer.schema;
        let mut of_members = |members: &[_]| -> Result<Vec<Requirement>, Error> {
            members.iter().map(|&member| self.of_goal(schema.subgoal(goal, member), depth + 1)).collect()
        };
        let requirement = match schema.form(goal) {
            _ if depth > MAX_DEPTH => None,
            Form::All(members) => of_members(members).map(|all| self.rarest(all))?,
            Form::Any(members) => any_of(of_members(members)?),
            Form::Leaf(&ExprKind::Shape(shape)) => {
                let plan = self.typer.plan(shape)?;
                self.rarest(plan.factors.iter().map(|rule| self.of_rule(plan, rule)).collect())
            }
            _ => None,
        };
        self.known.insert(goal, requirement.clone());
        Ok(requirement)
    }

    fn of_rule(&self, plan: &Plan, rule: &Rule) -> Requirement {
        let members = || rule.members().iter().map(|member| self.of_rule(plan, member)).collect();
        match rule.kind {
            _ if rule.cardinality.min == 0 => None,
            RuleKind::Atom(atom) => self.of_slot(&plan.slots[atom as usize]),
            RuleKind::Each(_) => self.rarest(members()),
            RuleKind::One(_) => any_of(members()),
        }
    }

    fn of_slot(&self, slot: &Slot) -> Requirement {
        let graph = self.typer.nodes.graph;
        let constraint = self.typer.schema.constraint(slot.constraint);
        let (Predicate::Iri(iri), false) = (&constraint.predicate, constraint.inverse) else { return None };
        let Some(predicate) = graph.find(TermRef::Iri(iri)) else { return Some(Vec::new()) };
        Some(match slot.value.and_then(|value| self.typer.schema.listed_terms(value, MAX_CLUES)) {
            Some(terms) => {
                let objects = terms.into_iter().filter_map(|term| graph.find(term.as_ref()));
                objects.map(|object| Clue { predicate, object: Some(object) }).collect()
            }
            None => vec![Clue { predicate, object: None }],
        })
    }

    /// Of requirements that must all be met, the one that the fewest triples meet.
    fn rarest(&self, all: Vec<Requirement>) -> Requirement {
        let uses = |clue: &Clue| self.uses[clue.object.unwrap_or(clue.predicate).index()];
        all.into_iter().flatten().min_by_key(|clues| clues.iter().map(uses).fold(0, usize::saturating_add))
    }
}

fn any_of(alternatives: Vec<Requirement>) -> Requirement {
    let clues = alternatives.into_iter().collect::<Option<Vec<_>>>()?.concat();
    (clues.len() <= MAX_CLUES).then_some(clues)
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use crate::testing::{config, random};
    use crate::{Association, ShapeMap, TypingMode, ValidateOptions};

    proptest! {
        #![proptest_config(config(1000))]

        #[test]
        fn no_shape_that_a_node_has_is_ruled_out(case in random::case()) {
            let options = ValidateOptions::default().with_explain(false);
            for typed in case.schema.typing(&case.graph, TypingMode::Multi, &options).unwrap().nodes {
                for label in random::LABELS {
                    let list = [Association::new(typed.node.clone(), label)];
                    let report = case.schema.validate_map(&case.graph, ShapeMap::List(&list), &options).unwrap();
                    prop_assert_eq!(typed.shapes.contains(&label), report.conforms(), "{} as {}", typed.node, label);
                }
            }
        }
    }
}
