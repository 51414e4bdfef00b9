//! The engine against the reference, on each family of random cases. Each test also counts what its cases were
//! about, and fails if something that it is there for was rare.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::ancestry::{ancestries, definition};
use super::shapes::Matching;
use super::{Semantics, World};
use crate::graph::{Term, TermId};
use crate::syntax::ast::{Document, ShapeExprKind};
use crate::syntax::{self, ReadOptions, shexc};
use crate::testing::dice::{Dice, dice};
use crate::testing::random::{self, Case};
use crate::testing::{self, additions, crowded, wide};
use crate::text::SourceText;
use crate::typing::Nodes;
use crate::{Error, Graph, ValidateOptions};

/// Up to so many triples, the matcher takes derivatives and no shortcut.
const SHORT_BAG: usize = 12;
/// Some bags are too hard for the engine, which then gives no verdict. With this budget it soon says so.
const MAX_WORK: u64 = 100_000;

/// What a question was about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Inclusion,
    /// The shape has an action, and one failed for the node or for one of its triples.
    FailingAction,
    /// Over [`SHORT_BAG`] triples of one predicate, which each fit one constraint.
    LongBag,
    /// The same, but some fit several.
    LongOverlappingBag,
    /// Of eight or more members.
    WideAnd,
    WideOr,
    /// A literal that is the object of four or more of the graph's triples is one of the node's.
    RepeatedTerm,
}

/// Each topic with the reference's verdict.
type Seen = BTreeSet<(Topic, bool)>;

#[test]
fn the_engine_agrees_on_small_graphs() {
    agrees_on(random::case(), 2000, 0, &[Topic::Inclusion, Topic::FailingAction]);
}

#[test]
fn the_engine_agrees_on_nodes_with_many_triples() {
    let topics = [Topic::LongBag, Topic::LongOverlappingBag, Topic::Inclusion, Topic::FailingAction];
    agrees_on(dice().prop_map(crowded::case), 2000, 20, &topics);
}

#[test]
fn the_engine_agrees_on_wide_schemas() {
    agrees_on(dice().prop_map(wide::case), 500, 0, &[Topic::WideAnd, Topic::WideOr, Topic::RepeatedTerm]);
}

/// One case in a hundred must have each of `topics` with a yes, and as many with a no. At most `hard` in a hundred
/// may be too hard for the engine.
fn agrees_on(family: impl Strategy<Value = Rc<Case>>, cases: u32, hard: u32, topics: &[Topic]) {
    let config = ProptestConfig { max_shrink_iters: 3000, ..testing::config(cases) };
    let (cases, counts) = (config.cases, RefCell::new(BTreeMap::new()));
    let unanswered = Cell::new(0);
    let extended = (family, dice()).prop_map(|(case, mut dice)| (additions::added_to(case, &mut dice), dice));
    let outcome = TestRunner::new(config).run(&extended, |(case, mut dice)| {
        let seen = compare(&case, &mut dice)?;
        unanswered.set(unanswered.get() + u32::from(seen.is_none()));
        for seen in seen.into_iter().flatten() {
            *counts.borrow_mut().entry(seen).or_insert(0) += 1;
        }
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
    let (counts, unanswered) = (counts.into_inner(), unanswered.get());
    println!("of {cases} cases, {unanswered} were too hard; the others had {counts:?}");
    assert!(unanswered <= cases / 100 * hard, "{unanswered} cases were too hard");
    for seen in topics.iter().flat_map(|&topic| [(topic, true), (topic, false)]) {
        assert!(counts.get(&seen).is_some_and(|&count| count > cases / 100), "too few of {seen:?}");
    }
}

/// Asks about every label for every subject and object, and for the nodes that any case may name.
/// `None` if the engine gives up.
fn compare(case: &Case, dice: &mut Dice) -> Result<Option<Seen>, TestCaseError> {
    let (document, _) = syntax::read(&SourceText::new(&case.shexc, None), &ReadOptions::default()).unwrap();
    let mut nodes = Nodes::new(&case.graph);
    let mut terms = BTreeSet::from(random::NODES.map(|name| nodes.id(&Term::node(name))));
    terms.extend(case.graph.id_triples().flat_map(|[subject, _, object]| [subject, object]));
    let terms = Vec::from_iter(terms);
    let world = World::new(&document, &nodes);
    let typing = world.complete_typing(&terms);
    let semantics = Semantics { world: &world, typings: [&typing; 2], settled: &typing };

    let labels = document.declarations.iter().map(|declaration| declaration.label.text.as_str());
    let mut questions = Vec::from_iter(labels.flat_map(|label| terms.iter().map(move |&node| (node, label))));
    // The order decides what is assumed and what is remembered when each pair is met.
    match dice.below(3) {
        0 => {}
        1 => questions.reverse(),
        _ => questions.sort_by_key(|&(node, _)| node),
    }
    let written = |&(node, label): &(TermId, &str)| format!("{}@<{label}>", nodes.term(node).to_term());
    let associations = Vec::from_iter(questions.iter().map(written));
    let (verdicts, refused) = match ask_the_engine(case, &associations.join("\n"), dice) {
        Err(error) if error.diagnostics[0].code == "work-limit" => return Ok(None),
        answer => answer?,
    };
    prop_assert_eq!(verdicts.len(), questions.len());

    let (mut seen, by_label) = (Seen::new(), topics_by_label(&document));
    for ((&(node, label), association), verdict) in questions.iter().zip(&associations).zip(verdicts) {
        let expected = semantics.has_label(node, label);
        prop_assert_eq!(verdict, expected, "{}", association);
        if !case.graph.outgoing(node).is_empty() {
            let is_refused = refused.contains(nodes.term(node).lexical());
            let of_schema =
                by_label[label].iter().filter(|&&topic| topic != Topic::FailingAction || is_refused);
            let of_data = [long_bag(semantics, node, label), repeated_term(&case.graph, node)];
            seen.extend(of_schema.chain(of_data.iter().flatten()).map(|&topic| (topic, expected)));
        }
    }
    Ok(Some(seen))
}

/// The verdicts, and the focus nodes for which an action failed.
fn ask_the_engine(case: &Case, map: &str, dice: &mut Dice) -> Result<(Vec<bool>, BTreeSet<String>), Error> {
    let refused = Cell::new(BTreeSet::new());
    let lexical = |term: &Term| term.as_ref().lexical().to_owned();
    let options = ValidateOptions::default()
        .with_max_work(MAX_WORK)
        .with_explain(dice.one_in(8))
        .with_action(additions::EXTENSION, |call| {
            let node = call.node.as_ref().unwrap();
            let term = call.triple.as_ref().map_or(node, |triple| &triple.object);
            let succeeds = additions::succeeds(call.code, &lexical(term));
            if !succeeds {
                refused.set(refused.take().into_iter().chain([lexical(node)]).collect());
            }
            succeeds
        });
    // What a schema remembers of another graph, in which the terms have other ids, must do no harm.
    if dice.one_in(2) {
        let other = Vec::from_iter(case.turtle.lines().rev().skip(1)).join("\n");
        case.schema.validate(&Graph::parse(&other, &Default::default())?, Some(map), &options)?;
        refused.take();
    }
    let report = case.schema.validate(&case.graph, Some(map), &options)?;
    Ok((report.results().map(|result| result.conformant).collect(), refused.take()))
}

fn topics_by_label(document: &Document) -> BTreeMap<&str, Vec<Topic>> {
    let topics = |label| {
        let expr = definition(document, label);
        let text = shexc::write_definition(expr);
        let candidates = [
            (Topic::Inclusion, text.contains('&')),
            (Topic::FailingAction, text.contains('%')),
            (Topic::WideAnd, matches!(&expr.kind, ShapeExprKind::And(members) if members.len() >= 8)),
            (Topic::WideOr, matches!(&expr.kind, ShapeExprKind::Or(members) if members.len() >= 8)),
        ];
        candidates.into_iter().filter_map(|(topic, applies)| applies.then_some(topic)).collect()
    };
    let labels = document.declarations.iter().map(|declaration| declaration.label.text.as_str());
    labels.map(|label| (label, topics(label))).collect()
}

/// A triple that fits no constraint fails the node before any matcher is asked, so such a bag does not count.
fn long_bag(semantics: Semantics<'_>, node: TermId, label: &str) -> Option<Topic> {
    let world = semantics.world;
    let ShapeExprKind::Shape(shape) = &definition(world.document, label).kind else { return None };
    let arcs = Some(world.neighbourhood(node)).filter(|arcs| arcs.len() > SHORT_BAG)?;
    let ancestry = ancestries(world.document, shape).pop()?;
    let mut letters = Matching::new(semantics, node, shape, &ancestry, &arcs).letters;
    if letters.iter().any(|(_, atoms)| atoms.is_empty()) {
        return None;
    }
    letters.retain(|(arc, _)| world.nodes.term(arc.predicate).lexical() == "p");
    let overlaps = letters.iter().any(|(_, atoms)| atoms.len() > 1);
    (letters.len() > SHORT_BAG).then_some(if overlaps { Topic::LongOverlappingBag } else { Topic::LongBag })
}

fn repeated_term(graph: &Graph, node: TermId) -> Option<Topic> {
    let is_repeated = |term| graph.term(term).is_literal() && graph.incoming(term).len() >= 4;
    graph.outgoing(node).iter().any(|arc| is_repeated(arc.other)).then_some(Topic::RepeatedTerm)
}
