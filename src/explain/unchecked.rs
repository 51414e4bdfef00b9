//! Warnings for nodes that conform although nothing of theirs was checked.
//!
//! A *rule* is a `NOT A OR B`, and applies to the nodes that match its *guard* `A`. A shape that is nothing but
//! rules, as FHIR's start shape is, accepts whatever none of them applies to.

use super::describe::{Describer, some_of};
use super::near_miss;
use crate::graph::{TermId, TermRef};
use crate::schema::{ExprKind, Form, Goal, Schema, Target};
use crate::text::{Diagnostic, words};
use crate::typing::{Question, Typer, Validation};

const CODE: &str = "no-rule-applied";
const MAX_WARNINGS: usize = 20;
/// Rules are looked for within so many ANDs.
const MAX_DEPTH: usize = 2;
/// A slip is looked for in so many nodes, and in so many arcs of each.
const SEARCHED: usize = 20;

/// A shape that is nothing but `rules`, and the nodes that none of them applied to.
struct Unchecked {
    target: Target,
    rules: Vec<Goal>,
    nodes: Vec<TermId>,
}

/// `passed` are the questions whose nodes conform, as they were asked to.
pub(crate) fn unchecked_warnings(
    validation: &mut Validation<'_>,
    passed: &mut dyn Iterator<Item = Question>,
) -> Vec<Diagnostic> {
    let (labelling, typer) = (validation.labelling(), &mut validation.typer);
    let (schema, graph) = (typer.schema, typer.nodes.graph);
    let mut passed = passed.peekable();
    let mut warnings = Vec::from_iter(passed.peek().and_then(|_| other_vocabulary(typer)));
    let mut shapes: Vec<Unchecked> = Vec::new();
    for Question { node, target, .. } in passed {
        if !escapes(typer, schema.goal(target.expr), node, 0) {
            continue;
        }
        if let Some(shape) = shapes.iter_mut().find(|shape| shape.target == target) {
            shape.nodes.push(node);
        } else if shapes.len() < MAX_WARNINGS {
            shapes.push(Unchecked {
                target,
                rules: rules(schema, schema.goal(target.expr)),
                nodes: vec![node],
            });
        }
    }
    for shape in &shapes {
        warnings.push(warning(typer, &Describer::labelled(schema, graph, labelling), shape));
    }
    warnings
}

/// Whether `goal` is nothing but rules, of which none applies to `node`.
fn escapes(typer: &mut Typer<'_>, goal: Goal, node: TermId, depth: usize) -> bool {
    let schema = typer.schema;
    match schema.form(goal) {
        _ if goal.is_negated() || schema.is_local(goal) || depth > MAX_DEPTH => false,
        Form::All(members) => {
            !members.is_empty()
                && members.iter().all(|&member| escapes(typer, schema.goal(member), node, depth + 1))
        }
        Form::Any(members) => {
            (1..members.len()).contains(&guards(schema, goal).count()) && !applies(typer, goal, node)
        }
        _ => false,
    }
}

/// The rules of a goal that has nothing else, in the order written.
fn rules(schema: &Schema, goal: Goal) -> Vec<Goal> {
    match schema.form(goal) {
        Form::All(members) => members.iter().flat_map(|&member| rules(schema, schema.goal(member))).collect(),
        _ => vec![goal],
    }
}

fn guards(schema: &Schema, rule: Goal) -> impl Iterator<Item = Goal> {
    let members = schema.operands(rule.expr()).iter().map(|&member| schema.goal(member));
    members.filter(|member| member.is_negated()).map(|member| member.negated_if(true))
}

/// A rule that the typing never took up was waived at a glance, and need not be looked at again.
fn applies(typer: &mut Typer<'_>, rule: Goal, node: TermId) -> bool {
    let schema = typer.schema;
    typer.has_taken_up(node, rule) && guards(schema, rule).all(|guard| typer.holds(node, guard) != Ok(false))
}

fn warning(typer: &mut Typer<'_>, names: &Describer<'_>, shape: &Unchecked) -> Diagnostic {
    let slip = shape.nodes.iter().take(SEARCHED).find_map(|&node| slip(typer, names, &shape.rules, node));
    let nodes = some_of(&shape.nodes, |&node| names.node(node, typer.nodes.term(node)));
    let (verb, them) = if shape.nodes.len() == 1 { ("conforms", "it") } else { ("conform", "them") };
    let message = format!(
        "{} {verb} to {} only because none of its rules applies to {them}",
        words::list(&nodes, "and"),
        names.goal(typer.schema.goal(shape.target.expr))
    );
    let example = || {
        let guard = guards(typer.schema, *shape.rules.first()?).next()?;
        Some(format!("its first rule is for nodes that match {}", names.goal(guard)))
    };
    Diagnostic { help: slip.or_else(example), ..Diagnostic::new(CODE, message) }
}

/// A value of `node` that is nearly one that a guard asks for.
fn slip(typer: &mut Typer<'_>, names: &Describer<'_>, rules: &[Goal], node: TermId) -> Option<String> {
    let schema = typer.schema;
    let shapes =
        rules.iter().flat_map(|&rule| guards(schema, rule)).filter_map(|guard| match schema.form(guard) {
            Form::Leaf(&ExprKind::Shape(shape)) => Some(shape),
            _ => None,
        });
    let slots: Vec<_> = shapes.flat_map(|shape| &schema.plan(shape).slots).collect();
    typer.nodes.graph.outgoing(node).iter().take(SEARCHED).find_map(|arc| {
        let predicate = typer.nodes.term(arc.predicate).lexical();
        let own = slots.iter().filter(|slot| schema.constraint(slot.constraint).covers(predicate));
        let wanted: Vec<Goal> =
            own.filter_map(|slot| slot.value.filter(|&value| schema.is_local(value))).collect();
        if wanted.iter().any(|&value| typer.holds_locally(arc.other, value)) {
            return None;
        }
        let meant = near_miss::meant_for(schema, typer.nodes.term(arc.other), &wanted)?;
        Some(format!(
            "{} has {} {}; did you mean {}?",
            names.node(node, typer.nodes.term(node)),
            names.iri(predicate),
            names.value(arc.other),
            names.term(meant.as_ref())
        ))
    })
}

/// Open shapes pass over data that has `https` wherever their predicates have `http`, or the other way round.
fn other_vocabulary(typer: &Typer<'_>) -> Option<Diagnostic> {
    let is_in_data = |iri: &str| typer.nodes.graph.find(TermRef::Iri(iri)).is_some();
    if typer.shares_a_property() {
        return None;
    }
    let twin = |iri| Some((iri, words::other_scheme(iri).filter(|other| is_in_data(other))?));
    let (own, other) = typer.schema.predicate_iris().into_iter().find_map(twin)?;
    let (own, other) = (words::printable(own, 200), words::printable(&other, 200));
    let diagnostic =
        Diagnostic::new(CODE, "the data uses none of the schema's properties, so none was checked");
    Some(diagnostic.with_help(format!("the data has <{other}> where the schema has <{own}>")))
}
