//! What must hold of every explanation, on random schemas and graphs.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::graph::{Graph, Term, Triple};

use crate::testing;
use crate::testing::random::{self, Case};
use crate::typing::Validation;
use crate::{
    CoverageVerdict, Failure, FailureKind, Outcome, Root, Schema, Status, TraceOptions, TypingMode,
    ValidateOptions,
};

/// For every pair of a node and a label.
fn outcomes(case: &Case, graph: &Graph) -> Vec<Outcome> {
    let pairs =
        random::NODES.iter().flat_map(|node| random::LABELS.map(|label| format!("<{node}>@<{label}>\n")));
    let report =
        case.schema.validate(graph, Some(&pairs.collect::<String>()), &ValidateOptions::default()).unwrap();
    report.results().collect()
}

fn triples(graph: &Graph) -> BTreeSet<Triple> {
    graph.id_triples().map(|triple| graph.triple(triple)).collect()
}

/// Whether taking at most `count` of `triples` away makes `node` conform to `shape`. Every way is tried.
fn can_be_cut(case: &Case, triples: &BTreeSet<Triple>, node: &Term, shape: &str, count: usize) -> bool {
    let (graph, options) =
        (Graph::from_triples(triples.iter().cloned()).unwrap(), ValidateOptions::default());
    let mut validation = Validation::start(&case.schema, &graph, &options).unwrap();
    let id = validation.node(node);
    let without = |gone: &Triple| triples.iter().filter(|&triple| triple != gone).cloned().collect();
    let conforms = validation.conforms(id, case.schema[case.schema.decl(shape).unwrap()].referent).unwrap();
    conforms
        || count > 0 && triples.iter().any(|gone| can_be_cut(case, &without(gone), node, shape, count - 1))
}

/// Whether the failure's path is a way through the graph from `focus` to its node.
fn is_reached(failure: &Failure, focus: &Term, graph: &BTreeSet<Triple>) -> bool {
    let end = failure.path.iter().try_fold(focus, |at, arc| match graph.contains(arc) {
        true if arc.subject == *at => Some(&arc.object),
        true if arc.object == *at => Some(&arc.subject),
        _ => None,
    });
    let is_whole = failure.depth as usize == failure.path.len();
    end.is_some_and(|end| !is_whole || *end == failure.node)
        && failure.alternatives.iter().flatten().all(|inner| is_reached(inner, focus, graph))
}

proptest! {
    #![proptest_config(testing::config(600))]

    #[test]
    fn a_node_has_failures_exactly_when_it_does_not_conform(case in random::case()) {
        for outcome in outcomes(&case, &case.graph) {
            prop_assert_eq!(outcome.failures.is_empty(), outcome.conformant);
            prop_assert_eq!(outcome.reason.is_none(), outcome.conformant);
            for failure in &outcome.failures {
                prop_assert!(!failure.message.contains("no single cause"), "{:?} as {}", outcome.node, outcome.shape);
                prop_assert_eq!(&serde_json::to_value(failure).unwrap()["code"], failure.code);
                prop_assert!(is_reached(failure, &outcome.node, &triples(&case.graph)), "{:#?}", outcome);
            }
        }
    }

    #[test]
    fn traces_backtracking_and_checklists_agree_with_validation(case in random::case(), order in proptest::collection::vec(0..6usize, 0..4)) {
        let settings = TraceOptions::default().with_max_steps(100).with_max_backtracking(10_000).with_order(order);
        let options = ValidateOptions::default();
        for Outcome { node, shape, conformant, .. } in outcomes(&case, &case.graph) {
            let trace = case.schema.trace(&case.graph, &node, &shape, &settings, &options).unwrap();
            let last = trace.steps.last().map_or(trace.start_nullable, |step| step.nullable);
            prop_assert_eq!(last, conformant, "{} as {}", node, shape);
            prop_assert_eq!(trace.status, Status::from(conformant));
            prop_assert!(trace.backtracking.status.is_none_or(|status| status == trace.status));

            let list = case.schema.checklist(&case.graph, &node, &shape, &options).unwrap();
            let is_clean = list.iter().all(|entry| entry.state.is_met());
            prop_assert_eq!(is_clean, conformant, "{} as {}: {:?}", node, shape, list);
        }
    }
}

proptest! {
    #![proptest_config(testing::config(50))]

    #[test]
    fn a_printed_report_is_a_map_that_asks_for_its_own_verdicts(case in random::case()) {
        let options = ValidateOptions::default();
        let printed: String = outcomes(&case, &case.graph).iter().map(|outcome| format!("{outcome}\n")).collect();
        let again = case.schema.validate(&case.graph, Some(&printed), &options).unwrap();
        prop_assert!(again.conforms());
        prop_assert_eq!(again.to_string(), printed);
    }
}

#[test]
fn a_start_action_that_fails_vetoes_every_answer() {
    let text = "%<http://shex.io/extensions/Test/>{ fail(s) %} <S> { <p> . }";
    let schema = Schema::parse(text, &Default::default()).unwrap();
    let graph = Graph::parse("<n> <p> 1 .", &Default::default()).unwrap();
    let (node, options) = (Term::node("n"), ValidateOptions::default());

    let outcome = schema.validate(&graph, Some("<n>@<S>"), &options).unwrap().results().next().unwrap();
    assert_eq!(outcome.failures[0].kind, FailureKind::Action);
    let checklist = schema.checklist(&graph, &node, "S", &options).unwrap();
    let lines: Vec<String> = checklist.iter().map(ToString::to_string).collect();
    assert_eq!(lines, ["FAIL %<http://shex.io/extensions/Test/>{ … %}", "PASS <p> ."]);
    let trace = schema.trace(&graph, &node, "S", &TraceOptions::default(), &options).unwrap();
    assert!(trace.to_string().ends_with(" ⇒ ∅\nnonconformant"), "{trace}");
    assert_eq!(schema.repairs(&graph, &node, "S", &options), Ok(Vec::new()));
    for mode in [TypingMode::Multi, TypingMode::Single] {
        assert_eq!(schema.typing(&graph, mode, &options).unwrap().to_string(), "");
    }
    let root = Root { shape: "S".to_owned(), min: 1, max: None };
    assert_eq!(schema.coverage(&graph, &[root], &options).unwrap().verdict, CoverageVerdict::Fail);
}

proptest! {
    #![proptest_config(testing::config(100))]

    #[test]
    fn every_repair_works_and_there_is_one_if_removals_would_do(case in random::case(), is_excerpted in any::<bool>()) {
        let before = triples(&case.graph);
        for (index, outcome) in outcomes(&case, &case.graph).into_iter().enumerate() {
            let (small, options) = (if is_excerpted { 0 } else { usize::MAX }, ValidateOptions::default());
            let repairs = case.schema.repairs_copying(small, &case.graph, &outcome.node, &outcome.shape, &options).unwrap();
            prop_assert!(repairs.is_sorted_by_key(|repair| repair.kind == crate::RepairKind::Escape));
            prop_assert!(repairs.is_empty() || !outcome.conformant);
            let is_hopeless = || !can_be_cut(&case, &before, &outcome.node, &outcome.shape, 2);
            prop_assert!(outcome.conformant || is_excerpted || !repairs.is_empty() || is_hopeless(), "{:?}", outcome);
            for repair in repairs {
                prop_assert!(repair.remove.iter().all(|triple| before.contains(triple)), "{:?}", repair);
                prop_assert!(!repair.add.iter().any(|triple| before.contains(triple)), "{:?}", repair);
                let kept = before.iter().filter(|triple| !repair.remove.contains(triple));
                let after = Graph::from_triples(kept.chain(&repair.add).cloned()).unwrap();
                prop_assert!(outcomes(&case, &after)[index].conformant, "{:?}", repair);
            }
        }
    }
}
