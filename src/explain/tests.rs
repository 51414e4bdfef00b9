//! What must hold of every explanation, on random schemas and graphs.

use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::Value;

use super::TraceOptions;
use crate::graph::{Graph, Term, Triple};
use crate::schema::ExprId;
use crate::testing;
use crate::testing::random::{self, Case};
use crate::typing::{Nodes, Typer};
use crate::{Failure, Outcome, ValidateOptions};

/// Every pair of a node and a label, with its expression.
fn outcomes(case: &Case, graph: &Graph) -> Vec<(Outcome, ExprId)> {
    let pairs =
        random::NODES.iter().flat_map(|node| random::LABELS.map(|label| format!("<{node}>@<{label}>\n")));
    let report =
        case.schema.validate(graph, Some(&pairs.collect::<String>()), &ValidateOptions::default()).unwrap();
    let expr = |label: &str| case.schema[case.schema.decl(label).unwrap()].referent;
    report.results().map(|outcome| (outcome.clone(), expr(&outcome.shape))).collect()
}

fn triples(graph: &Graph) -> BTreeSet<Triple> {
    graph.id_triples().map(|triple| graph.triple(triple)).collect()
}

/// Whether taking at most `count` of `triples` away makes `node` satisfy `expr`. Every way is tried.
fn can_be_cut(case: &Case, triples: &BTreeSet<Triple>, node: &Term, expr: ExprId, count: usize) -> bool {
    let (graph, options) =
        (Graph::from_triples(triples.iter().cloned()).unwrap(), ValidateOptions::default());
    let mut nodes = Nodes::new(&graph);
    let id = nodes.id(node);
    let without = |gone: &Triple| triples.iter().filter(|&triple| triple != gone).cloned().collect();
    let conforms = Typer::new(&case.schema, &nodes, &options).satisfies(id, expr).unwrap();
    conforms
        || count > 0 && triples.iter().any(|gone| can_be_cut(case, &without(gone), node, expr, count - 1))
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
        for (outcome, _) in outcomes(&case, &case.graph) {
            prop_assert_eq!(outcome.failures.is_empty(), outcome.conformant);
            prop_assert_eq!(outcome.reason.is_none(), outcome.conformant);
            for failure in &outcome.failures {
                prop_assert!(!failure.message.contains("no single cause"), "{:?} as {}", outcome.node, outcome.shape);
                prop_assert!(is_reached(failure, &outcome.node, &triples(&case.graph)), "{:#?}", outcome);
            }
        }
    }

    #[test]
    fn traces_backtracking_and_checklists_agree_with_validation(case in random::case(), order in proptest::collection::vec(0..6usize, 0..4)) {
        let (settings, options) = (TraceOptions { max_steps: 100, max_backtracking: 10_000, order }, ValidateOptions::default());
        for (Outcome { node, shape, conformant, .. }, expr) in outcomes(&case, &case.graph) {
            let trace = serde_json::to_value(case.schema.trace(&case.graph, &node, expr, &settings, &options).unwrap()).unwrap();
            let last = trace["steps"].as_array().unwrap().last().map_or(&trace["startNullable"], |step| &step["nullable"]);
            prop_assert_eq!(last, conformant, "{:?} as {}", node, shape);
            prop_assert!([&Value::Null, &trace["status"]].contains(&&trace["backtracking"]["status"]));

            let list = serde_json::to_value(case.schema.checklist(&case.graph, &node, expr, &options).unwrap()).unwrap();
            let is_clean = list.as_array().unwrap().iter().all(|entry| entry["state"] == "PASS" || entry["state"] == "OPEN");
            prop_assert_eq!(is_clean, conformant, "{:?} as {}: {}", node, shape, list);
        }
    }
}

proptest! {
    #![proptest_config(testing::config(100))]

    #[test]
    fn every_repair_works_and_no_fewer_removals_would(case in random::case()) {
        let before = triples(&case.graph);
        for (index, (outcome, expr)) in outcomes(&case, &case.graph).into_iter().enumerate() {
            let repairs = case.schema.repairs(&case.graph, &outcome.node, expr, &ValidateOptions::default()).unwrap();
            prop_assert!(repairs.is_sorted_by_key(|repair| repair.add.len() + repair.remove.len()));
            prop_assert!(repairs.is_empty() || !outcome.conformant);
            let fewer = repairs.first().map_or(2, |first| (first.add.len() + first.remove.len() - 1).min(2));
            prop_assert!(outcome.conformant || !can_be_cut(&case, &before, &outcome.node, expr, fewer), "{:?}", outcome);
            for repair in repairs {
                prop_assert!(repair.remove.iter().all(|triple| before.contains(triple)), "{:?}", repair);
                prop_assert!(!repair.add.iter().any(|triple| before.contains(triple)), "{:?}", repair);
                let kept = before.iter().filter(|triple| !repair.remove.contains(triple));
                let after = Graph::from_triples(kept.chain(&repair.add).cloned()).unwrap();
                prop_assert!(outcomes(&case, &after)[index].0.conformant, "{:?}", repair);
            }
        }
    }
}
