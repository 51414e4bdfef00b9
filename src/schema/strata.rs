//! The negation requirement, and the strata in which the typing is then worked out.

use super::{ExprId, ExprKind, Form, Goal, Schema, Shape, Site};
use crate::digraph::{Components, Digraph, MAX_CYCLES};
use crate::text::Diagnostic;

/// A combination of node constraints with more parts than this is typed like a shape, which keeps
/// its evaluation from recursing far or repeating itself.
const MAX_LOCAL_PARTS: u32 = 64;

/// A dependency whose answer must be final before it is used.
struct Negation {
    from: Goal,
    to: Goal,
    /// The constraint, if the cause is EXTRA and not NOT.
    extra: Option<Site>,
}

impl Schema {
    pub(super) fn stratify(&mut self, errors: &mut Vec<Diagnostic>) {
        self.resolve_goals();
        let mut negations = Vec::new();
        let graph = Digraph::new(2 * self.exprs.len(), &mut |id, out| {
            self.dependencies(Goal(id), out, &mut negations)
        });
        let Components { of, order } = graph.components();
        let mut seen = Vec::new();
        for negation in &negations {
            let component = of[negation.from.0 as usize];
            if component == of[negation.to.0 as usize]
                && seen.len() < MAX_CYCLES
                && !seen.contains(&component)
            {
                seen.push(component);
                let error = self.negation_cycle(negation, &graph.cycle(negation.from.0, negation.to.0));
                // A cycle of goals may have a mirror image, of their negations.
                if errors.iter().all(|other| (other.code, &other.range) != (error.code, &error.range)) {
                    errors.push(error);
                }
            }
        }

        let negated = Digraph::grouping(order.len(), negations.len(), &|place| negations[place].from.0);
        let mut strata: Box<[u32]> = vec![0; order.len()].into();
        for component in order.chunk_by(|&a, &b| of[a as usize] == of[b as usize]) {
            let mut stratum = 0;
            for &goal in component {
                for &next in graph.successors(goal) {
                    stratum = stratum.max(strata[next as usize]);
                }
                for &place in negated.successors(goal) {
                    stratum = stratum.max(strata[negations[place as usize].to.0 as usize] + 1);
                }
            }
            component.iter().for_each(|&goal| strata[goal as usize] = stratum);
        }
        self.strata = strata;
    }

    /// Follows references and NOTs, and finds what is local.
    fn resolve_goals(&mut self) {
        let graph = Digraph::new(self.exprs.len(), &mut |id, out| {
            out.extend(self.operands(ExprId(id)).iter().map(|expr| expr.0))
        });
        let mut goals: Vec<Goal> = (0..self.exprs.len() as u32).map(|id| Goal::of(ExprId(id))).collect();
        let mut parts = vec![u32::MAX; self.exprs.len()];
        // Only a family can close a cycle here, and nothing on such a cycle is local.
        for id in graph.components().order {
            let (operands, at) = (graph.successors(id), id as usize);
            match self[ExprId(id)].kind {
                ExprKind::Value(_) => parts[at] = 1,
                ExprKind::And(_) | ExprKind::Or(_) => {
                    parts[at] =
                        operands.iter().fold(1, |sum, &operand| sum.saturating_add(parts[operand as usize]));
                }
                ExprKind::Ref(_) | ExprKind::Not(_) => parts[at] = parts[operands[0] as usize],
                _ => {}
            }
        }
        let alias = |id: u32, out: &mut Vec<u32>| {
            // A shape has an operand only if it stands for its variants.
            if let ExprKind::Ref(_) | ExprKind::Not(_) | ExprKind::Shape(_) = self[ExprId(id)].kind {
                out.extend(graph.successors(id));
            }
        };
        let aliases = Digraph::new(self.exprs.len(), &mut { alias });
        for id in aliases.components().order {
            if let &[target] = aliases.successors(id) {
                goals[id as usize] =
                    goals[target as usize].negated_if(matches!(self[ExprId(id)].kind, ExprKind::Not(_)));
            }
        }
        self.goals = goals;
        self.local = parts.iter().map(|&parts| parts <= MAX_LOCAL_PARTS).collect();
    }

    /// Appends what `goal` depends on to `out`, and those that it negates to `negations` too.
    fn dependencies(&self, goal: Goal, out: &mut Vec<u32>, negations: &mut Vec<Negation>) {
        if self.is_local(goal) || self.goal(goal.expr()).expr() != goal.expr() {
            return;
        }
        match self.form(goal) {
            Form::All(members) | Form::Any(members) => {
                out.extend(members.iter().map(|&member| self.subgoal(goal, member).0))
            }
            Form::Complement(opposite) => {
                out.push(opposite.0);
                negations.push(Negation { from: goal, to: opposite, extra: None });
            }
            Form::Leaf(&ExprKind::Shape(shape)) => {
                let shape = &self[shape];
                out.extend(
                    self.constraints(shape)
                        .filter_map(|(_, constraint)| Some(self.goal(constraint.value?).0)),
                );
                out.extend(shape.parents.iter().map(|&parent| self.goal(self[parent].definition).0));
                for (to, site) in self.excusable(shape) {
                    out.push(to.0);
                    negations.push(Negation { from: goal, to, extra: Some(site) });
                }
            }
            Form::Leaf(_) => {}
        }
    }

    /// The values under `shape`'s EXTRA predicates. A triple is excused only if it does not satisfy them.
    fn excusable(&self, shape: &Shape) -> Vec<(Goal, Site)> {
        if shape.extra.is_empty() {
            return Vec::new();
        }
        let inherited = self.ancestors(shape).into_iter().filter_map(|ancestor| ancestor.main);
        let constraints = inherited.chain([shape]).flat_map(|shape| self.constraints(shape));
        constraints
            .filter(|(_, constraint)| shape.extra.iter().any(|iri| constraint.covers(iri)))
            .filter_map(|(id, constraint)| Some((self.goal(constraint.value?), self[id].site)))
            .filter(|&(goal, _)| !self.is_local(goal))
            .collect()
    }

    fn negation_cycle(&self, negation: &Negation, cycle: &[u32]) -> Diagnostic {
        let exprs = || cycle.iter().map(|&goal| Goal(goal).expr());
        let on_cycle: hashbrown::HashSet<u32> = cycle.iter().copied().collect();
        // NOTs are folded into goals, so the one to point at is looked up among the expressions.
        let is_culprit = |id: &u32| {
            matches!(self[ExprId(*id)].kind, ExprKind::Not(_)) && on_cycle.contains(&self.goal(ExprId(*id)).0)
        };
        let owners: hashbrown::HashSet<_> = exprs().map(|expr| self[expr].owner).collect();
        let not = (0..self.exprs.len() as u32)
            .filter(is_culprit)
            .min_by_key(|&id| !owners.contains(&self[ExprId(id)].owner));
        let site = negation.extra.unwrap_or(self[not.map_or(negation.from.expr(), ExprId)].site);

        let (name, route) =
            (self.name(self[negation.from.expr()].owner), self.route(exprs().map(|expr| self[expr].owner)));
        let (cause, help) = match negation.extra {
            Some(_) => (
                "EXTRA",
                "EXTRA excuses only the values that fail a constraint, so it negates that constraint; take the predicate out of EXTRA, or add a second constraint on it with the value `.` and the cardinality `*`",
            ),
            None => (
                "NOT",
                "a node would have the shape only if it did not; take the NOT, or one of these references, out of the cycle",
            ),
        };
        let message = format!("{name} depends on itself through {cause}: {route}");
        self.breach("negation-cycle", message, site).with_help(help)
    }
}
