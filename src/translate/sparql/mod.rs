//! A shape as a SPARQL query.
//!
//! Whether a node has a shape depends only on how many of its arcs satisfy which constraints. `bags` says
//! which counts will do, and `arcs` has the store count. References are written out, so none may recur.

mod arcs;
mod bags;
mod focus;
mod loops;
mod repeats;

use hashbrown::HashSet;

use self::focus::Focus;
use super::budget::Budget;
use super::query::{self, Condition, Test, Variables, call, exists, is_among, triple};
use super::{patterns, values};
use crate::graph::Names;
use crate::graph::vocabulary::XSD;
use crate::schema::{Action, ExprId, ExprKind, Goal, Plan, Schema, ShapeId, Site, TripleId};
use crate::syntax::ast::{Facet, NodeKind, Predicate};
use crate::syntax::shexc::write_predicate;
use crate::text::{Diagnostic, Error, ErrorKind};

/// The pattern that proposes nodes. Nothing else depends on it, so the user may put another in its place.
const SUBJECTS: &str = "{ SELECT DISTINCT ?node WHERE { ?node ?any_predicate ?any_object } }";

impl Schema {
    /// A SPARQL 1.1 SELECT whose `?node` takes the subjects that conform to `shape`, a label or `"START"`.
    ///
    /// The error names each part of the shape that SPARQL cannot express, such as recursion.
    ///
    /// ```
    /// use dshex::{Schema, SchemaOptions};
    ///
    /// let schema = Schema::parse("PREFIX : <x:> :Named { :name . + }", &SchemaOptions::default())?;
    /// assert!(schema.to_sparql("x:Named")?.contains("FILTER EXISTS { ?node :name ?name . }"));
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn to_sparql(&self, shape: &str) -> Result<String, Error> {
        self.select(shape, true)
    }

    /// As [`Self::to_sparql`], for the subjects that do not conform.
    pub fn to_sparql_nonconformant(&self, shape: &str) -> Result<String, Error> {
        self.select(shape, false)
    }

    fn select(&self, shape: &str, conformant: bool) -> Result<String, Error> {
        let target = self.target(shape, ErrorKind::Usage)?;
        let mut names = self.names.clone();
        if !names.prefixes.values().any(|namespace| namespace == XSD) {
            names.prefixes.entry("xsd".to_owned()).or_insert_with(|| XSD.to_owned());
        }
        let (budget, variables, path, refused, refusals) = Default::default();
        let mut translator =
            Translator { schema: self, names: &names, budget, variables, path, refused, refusals };
        translator.refuse_actions(&self.start_actions);
        let mut focus = Focus::new("?node".to_owned(), 0, vec![SUBJECTS.to_owned()]);
        let condition = translator.satisfies(&mut focus, self.goal(target.expr), None);
        if !translator.refusals.is_empty() {
            return Err(Error { kind: ErrorKind::Schema, diagnostics: translator.refusals });
        }
        let condition = condition.map_err(|error| error.or_at(&self.range(self[target.expr].site)))?;
        let verb = if conformant { "conform" } else { "do not conform" };
        let heading = query::comment(&format!("The subjects that {verb} to {}", self.name(target.decl)));
        let group = query::group(focus.patterns, &condition.negated_if(!conformant));
        Ok(query::finish(&format!("{heading}\nSELECT ?node WHERE {group}\n"), &names))
    }
}

/// After a refusal it goes on, to find the others. Its own errors are limits.
struct Translator<'a> {
    schema: &'a Schema,
    names: &'a Names,
    budget: Budget,
    variables: Variables,
    /// The expressions being written, each inside the one before.
    path: Vec<ExprId>,
    refused: HashSet<(u32, u32, u32)>,
    refusals: Vec<Diagnostic>,
}

impl Translator<'_> {
    fn refuse(&mut self, site: Site, message: &str, help: &str) -> Condition {
        self.refuse_with(site, Diagnostic::new("untranslatable", message).with_help(help))
    }

    fn refuse_with(&mut self, site: Site, diagnostic: Diagnostic) -> Condition {
        if self.refused.insert((site.source, site.span.start, site.span.end)) {
            self.refusals.push(diagnostic.at(self.schema.range(site)));
        }
        Condition::TRUE
    }

    /// Refuses a triple constraint, of which `problem` is said.
    fn refuse_constraint(&mut self, id: TripleId, problem: &str, help: &str) -> Condition {
        let message = format!(
            "the constraint on {} in {} {problem}",
            self.path_of(id),
            self.schema.name(self.schema[id].owner)
        );
        self.refuse(self.schema[id].site, &message, help)
    }

    fn refuse_actions(&mut self, actions: &[Action]) {
        for action in actions {
            self.refuse(
                action.site,
                "a query cannot run a semantic action",
                "remove it, if no verdict depends on it",
            );
        }
    }

    /// A constraint's predicate and direction, which ShExC and SPARQL write alike.
    fn path_of(&self, id: TripleId) -> String {
        let constraint = self.schema.constraint(id);
        [if constraint.inverse { "^" } else { "" }, &write_predicate(&constraint.predicate, self.names)]
            .concat()
    }

    /// `via` is the constraint whose value the focus is.
    fn satisfies(
        &mut self,
        focus: &mut Focus,
        goal: Goal,
        via: Option<TripleId>,
    ) -> Result<Condition, Error> {
        let (schema, expr) = (self.schema, &self.schema[goal.expr()]);
        if self.path.contains(&goal.expr()) {
            let problem = format!("leads back to {}, and SPARQL has no recursion", schema.name(expr.owner));
            let help = "to check one level only, write IRI or . in the place of the reference";
            return Ok(match via {
                Some(via) => self.refuse_constraint(via, &problem, help),
                None => self.refuse(expr.site, &format!("this {problem}"), help),
            });
        }
        self.budget.enter()?;
        self.path.push(goal.expr());
        let condition = match &expr.kind {
            ExprKind::Shape(shape) => self.shape(focus, *shape)?,
            ExprKind::Value(check) => {
                let constraint = check.constraint();
                if constraint.kind == Some(NodeKind::Blank)
                    && constraint.facets.iter().any(|facet| !facet.is_numeric())
                {
                    self.refuse(
                        expr.site,
                        "a query cannot see the label of a blank node",
                        "remove the facets after BNODE",
                    );
                }
                for facet in &constraint.facets {
                    if matches!(facet, Facet::Pattern { pattern, flags } if patterns::looks_ahead(pattern, flags))
                    {
                        self.refuse(
                            expr.site,
                            "SPARQL's patterns have no look-ahead",
                            "combine patterns with AND and NOT",
                        );
                    }
                }
                let condition = values::satisfies(&focus.node, constraint, self.names);
                self.budget.spend(condition.atoms().into_iter().map(Test::size).sum())?;
                condition
            }
            ExprKind::Actions(actions) => {
                self.refuse_actions(actions);
                Condition::TRUE
            }
            ExprKind::External => {
                let message = format!("{} is EXTERNAL, and has no definition", schema.name(expr.owner));
                let diagnostic = Diagnostic::new("untranslatable", message).with_arg("option", "externals");
                self.refuse_with(expr.site, diagnostic.with_help("supply it with the option `externals`"))
            }
            kind => {
                let mut members = Vec::new();
                for &member in schema.operands(goal.expr()) {
                    members.push(self.satisfies(focus, schema.goal(member), via)?);
                }
                Condition::junction(matches!(kind, ExprKind::And(_)), members)
            }
        };
        self.path.pop();
        self.budget.leave();
        Ok(condition.negated_if(goal.is_negated()))
    }

    fn shape(&mut self, focus: &mut Focus, id: ShapeId) -> Result<Condition, Error> {
        let (schema, mut conditions) = (self.schema, Vec::new());
        let plan = schema.plan(id);
        self.budget.spend(plan.slots.len())?;
        plan.acting_shapes.iter().for_each(|&shape| self.refuse_actions(&schema[shape].actions));
        for origin in plan.factors.iter().flat_map(|factor| factor.walk()).filter_map(|rule| rule.origin) {
            self.refuse_actions(&schema[TripleId(origin)].actions);
        }
        for &atom in &plan.stems {
            let help = "write a triple constraint for each predicate that it stands for";
            self.refuse_constraint(
                plan.slots[atom as usize].constraint,
                "has a stem or a wildcard for its predicate",
                help,
            );
        }
        for &conjunct in plan.restrictions.iter().flat_map(|restriction| &restriction.conjuncts) {
            conditions.push(if schema.is_local(schema.goal(conjunct)) {
                self.satisfies(focus, schema.goal(conjunct), None)?
            } else {
                let message =
                    "a query cannot work out which triples this part of an extended shape must hold of";
                self.refuse(
                    schema[conjunct].site,
                    message,
                    "move its constraints into the shape that is extended",
                )
            });
        }
        for part in plan.parts.iter().filter(|_| plan.stems.is_empty()) {
            conditions.push(self.part(focus, plan, &part.rule)?);
        }
        if schema[id].closed {
            conditions.push(self.is_closed(focus, plan)?);
        }
        Ok(Condition::all(conditions))
    }

    /// That every arc out of the focus is one that a constraint speaks of. An inverse one speaks of a loop.
    fn is_closed(&mut self, focus: &Focus, plan: &Plan) -> Result<Condition, Error> {
        let (mut forward, mut inverse) = (Vec::new(), Vec::new());
        let mut seen = HashSet::new();
        for constraint in plan.slots.iter().map(|slot| self.schema.constraint(slot.constraint)) {
            if let Predicate::Iri(iri) = &constraint.predicate
                && seen.insert((iri, constraint.inverse))
            {
                if constraint.inverse { &mut inverse } else { &mut forward }.push(self.names.iri(iri));
            }
        }
        self.budget.spend(forward.iter().chain(&inverse).map(String::len).sum())?;
        let is_loop = call("sameTerm", &[&focus.node, "?other_object"]);
        let is_allowed =
            is_among("?other_predicate", &forward).or(is_among("?other_predicate", &inverse).and(is_loop));
        Ok(!exists(vec![triple(&focus.node, "?other_predicate", "?other_object")], &!is_allowed))
    }
}
