//! Each figure against `validate`, on random schemas and graphs, and the paper's examples.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::splits::SplitRow;
use super::*;
use crate::algebra::{Expression, Kind};
use crate::bag::Budget;
use crate::testing::config;
use crate::testing::random::{self, Case};

fn conforms(schema: &Schema, graph: &Graph, map: &str) -> bool {
    schema.validate(graph, Some(map), &ValidateOptions::default()).unwrap().conforms()
}

/// Runs `test` on every node and shape of the case, with the verdict of `validate`.
fn for_each_pair(case: &Case, settings: &TraceOptions, test: impl Fn(&mut Tracer<'_>, &Course, bool)) {
    let (Case { schema, graph, .. }, options) = (case, ValidateOptions::default());
    for node in random::NODES {
        for label in random::LABELS {
            let (mut tracer, course) =
                Tracer::start(schema, graph, &Term::node(node), label, settings, &options).unwrap();
            test(&mut tracer, &course, conforms(schema, graph, &format!("<{node}>@<{label}>")));
        }
    }
}

fn assert_follows_from_its_premises(rows: &[SplitRow], at: usize) {
    let row = &rows[at];
    let below = rows[at + 1..].iter().take_while(|other| other.depth > row.depth);
    let premises = Vec::from_iter(below.filter(|other| other.depth == row.depth + 1));
    let (Some(last), [whole, ..]) = (premises.last(), &row.parts[..]) else { return };
    assert_eq!(row.holds, last.holds);
    for (side, premise) in premises.iter().enumerate() {
        let is_split = row.expression.is_none();
        // A split needs all of its premises, and anything else one.
        assert!(side + 1 == premises.len() || premise.holds == Some(is_split));
        let mut triples = premise.parts.concat();
        triples.sort_unstable();
        assert_eq!(&triples, if is_split { &row.parts[side] } else { whole });
    }
}

/// `None` if some are folded away.
fn constraints_in(expression: &Expression) -> Option<BTreeSet<(u32, u32)>> {
    match expression.kind {
        Kind::Atom { scope, atom } => Some([(scope, atom)].into()),
        Kind::Fold(_) => None,
        _ => expression
            .members
            .iter()
            .try_fold(BTreeSet::new(), |all, member| Some(&all | &constraints_in(member)?)),
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_automaton_accepts_the_nodes_that_conform(case in random::case(), order in vec(0..6usize, 0..4)) {
        for_each_pair(&case, &TraceOptions::default().with_order(order), |tracer, course, conforms| {
            let Automaton { states, transitions, path, detour, truncated, .. } = tracer.automaton(course, 12).unwrap();
            assert!(!truncated);
            let end = path.iter().fold(0, |state, &step| {
                assert_eq!(transitions[step].from, state);
                transitions[step].to
            });
            assert_eq!(states[end].nullable, conforms);
            if let [first, second] = detour[..] {
                let [first, second] = [&transitions[first], &transitions[second]];
                assert_eq!(first.to, second.from);
                assert!(path.windows(2).any(|steps| {
                    let [a, b] = [&transitions[steps[0]], &transitions[steps[1]]];
                    (a.from, b.to, &a.letter, &b.letter) == (first.from, second.to, &second.letter, &first.letter)
                }));
            }
        });
    }

    #[test]
    fn the_tree_of_splits_proves_the_verdict(case in random::case(), max_rows in 1..200usize) {
        let settings = TraceOptions::default().with_max_backtracking(5_000);
        for_each_pair(&case, &settings, |tracer, course, conforms| {
            let Splits { rows, steps } = tracer.splits(course, max_rows).unwrap();
            assert!(rows[0].holds == Some(conforms) || rows[0].holds.is_none() && steps == 5_000);
            assert_eq!(steps, tracer.backtracking(&course.start, 5_000).unwrap().steps);
            (0..rows.len()).for_each(|at| assert_follows_from_its_premises(&rows, at));
        });
    }

    #[test]
    fn the_laws_lead_to_the_matchers_derivatives(case in random::case()) {
        for_each_pair(&case, &TraceOptions::default(), |tracer, course, conforms| {
            assert_eq!(tracer.derivation(course, &[]).unwrap().steps.last().unwrap().nullable, conforms);
            let mut current = course.start.clone();
            for &arc in &course.arcs {
                let standings = tracer.standings(&current, arc).unwrap();
                let by_laws = tracer.rewrite(&current, &standings, &mut Vec::new(), &mut Budget::new(20_000));
                current = tracer.advance(&current, &standings).unwrap();
                let (Some(by_laws), by_matcher) = (by_laws, tracer.written(&current)) else { continue };
                assert_eq!(by_laws.nullable(), current.nullable(&tracer.notation.pool));
                if let (Some(ours), Some(theirs)) = (constraints_in(&by_laws), constraints_in(&by_matcher)) {
                    assert_eq!(ours, theirs);
                }
            }
        });
    }

    #[test]
    fn the_rounds_end_in_the_typing(case in random::case(), max_nodes in 1..5usize) {
        let Case { schema, graph, .. } = &*case;
        let rounds = schema.rounds(graph, &Term::node("x"), "A", max_nodes, &Default::default()).unwrap();
        prop_assert_eq!(rounds.pairs.len(), rounds.nodes.len() * random::LABELS.len());
        for pair in &rounds.pairs {
            let map = format!("{}@{}", rounds.nodes[pair.node], pair.shape);
            prop_assert_eq!(pair.loss.is_none(), conforms(schema, graph, &map), "{}", map);
            let reason = pair.loss.as_ref().map_or("", |loss| &loss.reason);
            prop_assert!(!reason.contains("no single cause"), "{}", map);
        }
    }
}

fn parsed(shexc: &str, turtle: &str) -> (Schema, Graph) {
    (Schema::parse(shexc, &Default::default()).unwrap(), Graph::parse(turtle, &Default::default()).unwrap())
}

/// The figure that `draw` makes of `<n>` as `<S>`.
fn figure<T>(shexc: &str, turtle: &str, draw: impl Fn(&mut Tracer<'_>, &Course) -> Result<T, Error>) -> T {
    let ((schema, graph), options) = (parsed(shexc, turtle), ValidateOptions::default());
    let (mut tracer, course) =
        Tracer::start(&schema, &graph, &Term::node("n"), "S", &TraceOptions::default(), &options).unwrap();
    draw(&mut tracer, &course).unwrap()
}

#[test]
fn an_automaton_is_whole_or_says_where_it_goes_on() {
    let explored = |shexc| {
        let automaton = figure(shexc, "<n> <a> 1 ; <b> 1 .", |tracer, course| tracer.automaton(course, 10));
        assert_eq!(automaton.detour.len(), 2);
        (automaton.states.len(), automaton.states.iter().all(|state| state.explored))
    };
    assert_eq!(explored("<S> { <a> . ; <b> . }"), (4, true));
    assert_eq!(explored("<S> { <a> . ; <b> . ; <c> . }"), (8, true));
    assert_eq!(explored("<S> { (<a> . ; <b> .)* }"), (10, false));
}

#[test]
fn a_wide_shape_folds_the_optional_constraints_that_the_triple_does_not_concern() {
    let optional: String = (0..30).map(|at| format!("<p{at}> . ? ; ")).collect();
    let shexc = format!("<S> {{ {optional} <needed> . }}");
    let steps = figure(&shexc, "<n> <p7> 1 .", |tracer, course| tracer.derivation(course, &[1])).steps;
    assert_eq!(steps[0].result.text(), "<needed>→. ‖ [30 optional]");
    assert_eq!(steps[1].lines[0].text(), "∂(<p7>→.? ‖ <needed>→. ‖ [29 optional])");
    assert_eq!(steps[1].result.text(), "<needed>→. ‖ [29 optional]");
}

#[test]
fn a_loss_travels_one_arc_a_round() {
    let (schema, graph) = parsed(
        "<S> { <name> LITERAL ; <next> { <to> @<S> } }",
        "<a> <name> 1 ; <next> [ <to> <b> ] . <b> <name> 2 ; <next> [ <to> <c> ] . <c> <next> [ <to> <a> ] .",
    );
    let rounds = schema.rounds(&graph, &Term::node("a"), "S", 12, &Default::default()).unwrap();
    let loss = |name: &str| {
        let pair = rounds.pairs.iter().find(|pair| rounds.nodes[pair.node] == name).unwrap();
        pair.loss.clone().map(|loss| (loss.round, loss.after.map(|node| rounds.nodes[node].as_str())))
    };
    assert_eq!(
        [loss("<c>"), loss("<b>"), loss("<a>")],
        [Some((1, None)), Some((2, Some("<c>"))), Some((3, Some("<b>")))]
    );
}

#[test]
fn a_constraint_that_earlier_triples_have_filled_is_used_up() {
    let trace = figure("<S> { <x> . ; <y> . }", "<n> <x> 1, 2, 3 .", |tracer, course| tracer.trace(course));
    let used_up = Vec::from_iter(trace.steps.iter().map(|step| step.constraints[0].used_up));
    assert_eq!(used_up, [false, true, false]);
}

#[test]
fn a_slot_that_only_shows_a_triple_to_an_ancestor_takes_any_value() {
    let shexc = "<A> { } AND NOT { <r> LITERAL } <S> EXTENDS @<A> { }";
    let steps = figure(shexc, "<n> <r> <n> .", |tracer, course| tracer.derivation(course, &[])).steps;
    assert_eq!(steps[1].result.text(), "<r>→.*");
}
