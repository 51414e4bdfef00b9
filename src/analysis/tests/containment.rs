//! Containment and comparison.

use proptest::prelude::*;
use proptest::sample::Index;

use super::{graph, schema, turtle};
use crate::graph::Term;
use crate::testing::{self, random};
use crate::typing::Validation;
use crate::{Change, Graph, Schema, SchemaOptions, ValidateOptions, Verdict};

#[test]
fn changes_are_told_apart() {
    use Change::{Narrower, Neither, Unchanged, Unknown, Wider};
    for (old, new, expected) in [
        ("{ :a . ; :b . }", "{ :b . ; :a . }", Unchanged),
        ("{ :a . }", "{ :a . ? }", Wider),
        ("{ :a . {2,5} }", "{ :a . {3,700} }", Neither),
        ("{ :a . {1,1000} }", "{ :a . {1,2000000000} }", Wider),
        ("{ }", "{ :a . * }", Unchanged),
        ("{ }", "CLOSED { :a . * }", Narrower),
        ("CLOSED { :a . }", "CLOSED { :a . ; :b . ? }", Wider),
        ("{ :a . }", "{ :a . ; :b . ? }", Narrower),
        ("{ a [:T] }", "{ a [:T] + }", Unchanged),
        ("{ a [:T] }", "EXTRA a { a [:T] }", Wider),
        ("EXTRA a { a [:T] }", "EXTRA a { a [:T :U] }", Neither),
        ("EXTRA :a { :a IRI * }", "{ }", Unchanged),
        ("{ :a xsd:integer MININCLUSIVE 0 }", "{ :a xsd:integer MINEXCLUSIVE -1 }", Unchanged),
        ("{ :a xsd:string /^[a-z]+$/ }", "{ :a xsd:string /^[a-z0-9]*$/ }", Wider),
        ("{ :a [:x~] }", "{ :a IRI }", Wider),
        ("{ :a NONLITERAL * }", "{ :a IRI * ; :a BNODE * }", Unchanged),
        ("{ :a . ? }", "{ :a . {0} } OR { :a . }", Unchanged),
        ("{ :a . | :b . }", "{ :a . ? ; :b . ? }", Wider),
        ("{ (:a . ; :b .)* }", "{ (:b . ; :a .)+ }", Narrower),
        ("{ (:a . ; :b .)* }", "{ :a . * ; :b . * }", Wider),
        ("{ :a . }", "NONLITERAL { :a . }", Unchanged),
        ("LITERAL", "CLOSED { }", Wider),
        ("{ :a @:S }", "{ :a { :a @:S } }", Unchanged),
        ("{ :a @:S ; :b IRI }", "{ :a { :a @:S ; :b . } ; :b IRI }", Wider),
        ("{ :a NOT IRI }", "{ :a NOT NONLITERAL }", Narrower),
        ("{ :a @:S AND NOT @:T } :T { :a { :q . } }", "{ :a { :q . } }", Neither),
        ("{ ^:a @:T } :T { :a IRI ; :b . }", "{ ^:a @:T } :T { :a IRI ; :b . ? }", Wider),
        ("EXTENDS @:T { :b . } :T { :a . }", "{ :a . ; :b . }", Unchanged),
        ("EXTENDS @:T { } :T { :a . * } AND { :a IRI }", "{ :a IRI + }", Wider),
        ("EXTENDS @:T CLOSED { } :T { :a . } OR { :b . }", "CLOSED { :a . | :b . }", Unchanged),
        ("CLOSED { ^:a . }", "CLOSED { ^:a . ; :a . {0} }", Unchanged),
        ("CLOSED { ^:a . }", "CLOSED { ^:a . } AND { :a . {0} }", Narrower),
        ("{ :a . ; ^:a . }", "{ :a . } AND { ^:a . }", Neither),
        ("{ :a . } :T EXTENDS @:S { :a . }", "{ :a . }", Narrower),
        ("{ . - :a . * }", "CLOSED { . . * }", Unchanged),
        ("{ :a . %:x{ 1 %} }", "{ :a . %:x{ 2 %} }", Unknown),
    ] {
        let change = schema(&format!(":S {old}")).compare(&schema(&format!(":S {new}"))).shapes.remove(0);
        assert_eq!(change.change, expected, "{old} to {new}: {change:#?}");
    }
}

#[test]
fn start_actions_count() {
    let veto = "%<http://shex.io/extensions/Test/>{ fail(\"no\") %}";
    for (old, new, expected) in
        [("", veto, Change::Narrower), (veto, veto, Change::Unchanged), ("", "%:x{ 1 %}", Change::Unknown)]
    {
        let [older, newer] = [old, new].map(|actions| schema(&format!("{actions} :S {{ :a . }}")));
        assert_eq!(older.compare(&newer).shapes[0].change, expected, "{old} to {new}");
    }
}

#[test]
fn the_counterexamples_of_a_long_ring_share_their_room() {
    let ring = |last: &str| {
        let links: String = (0..1000).map(|i| format!(":S{i} {{ :next @:S{} ? }}\n", i + 1)).collect();
        schema(&format!("{links} :S1000 {{ :next @:S0 ? ; :end {last} }}"))
    };
    let shapes = ring(".").compare(&ring("IRI")).shapes;
    let changes = [0, 500, 990].map(|place| shapes[place].change);
    assert_eq!(changes, [Change::Narrower, Change::Unknown, Change::Narrower]);
    assert!(shapes[500].backward.as_ref().unwrap().reason.contains("too large"));
}

#[test]
fn a_comparison_lists_every_shape_with_what_broke() {
    let old = schema("start = @:S :S { :name xsd:string + ; :boss @:S ? } :Gone { } :Same IRI");
    let comparison =
        old.compare(&schema("start = @:S :New { } :Same IRI :S { :name xsd:string ; :boss @:S ? }"));
    let changes: Vec<_> =
        comparison.shapes.iter().map(|shape| format!("{} {:?}", shape.name, shape.change)).collect();
    assert_eq!(changes, ["START Narrower", ":S Narrower", ":Gone Removed", ":Same Unchanged", ":New Added"]);
    assert_eq!(comparison.compatible, Verdict::No);
    let example = comparison.shapes[1].backward.clone().unwrap().counterexample.unwrap();
    assert!(example.data.ends_with("\nex:node1 :name \"text\", \"text2\" .\n"), "{}", example.data);
}

#[test]
fn the_slides_schemas_h_and_k_contain_each_other() {
    let closed = |shexc: &str| Schema::parse(shexc, &SchemaOptions::default().with_closed(true)).unwrap();
    let bug = |label: &str, user: &str, related: &str| {
        format!(
            "<{label}> {{ <descr> LITERAL ; <reportedBy> @<{user}> ; <reproducedBy> @<Employee>? ; {related} }}"
        )
    };
    let employee = "<Employee> { <name> LITERAL ; <email> LITERAL }";
    let h = closed(&format!(
        "{} <User> {{ <name> LITERAL ; <email> LITERAL? }} {employee}",
        bug("Bug", "User", "<related> @<Bug>*")
    ));
    let related = "<related> @<Bug1>* ; <related> @<Bug2>*";
    let users = "<User1> { <name> LITERAL } <User2> { <name> LITERAL ; <email> LITERAL }";
    let k =
        closed(&[&bug("Bug1", "User1", related), &bug("Bug2", "User2", related), users, employee].join(" "));
    for (whole, halves) in [("Bug", ["Bug1", "Bug2"]), ("User", ["User1", "User2"])] {
        assert_eq!(h.contained_in(&k, whole, &halves).unwrap().verdict, Verdict::Yes);
        for half in halves {
            assert_eq!(k.contained_in(&h, half, &[whole]).unwrap().verdict, Verdict::Yes);
            assert_eq!(h.contained_in(&k, whole, &[half]).unwrap().verdict, Verdict::No);
        }
    }
}

#[test]
fn a_change_at_the_end_of_a_long_chain_is_found() {
    let links: String = (0..5000).map(|i| format!(":S{i} {{ :next @:S{} }}\n", i + 1)).collect();
    let [narrow, wide] = ["IRI", "."].map(|last| schema(&format!("{links} :S5000 {{ :end {last} }}")));
    assert_eq!(narrow.contained_in(&wide, "http://e/S0", &["http://e/S0"]).unwrap().verdict, Verdict::Yes);
    assert_eq!(wide.contained_in(&narrow, "http://e/S0", &["http://e/S0"]).unwrap().verdict, Verdict::No);
}

/// Four closed shapes that use each predicate at most once.
fn deterministic() -> impl Strategy<Value = String> {
    let arc = prop::option::weighted(0.6, (0..5usize, prop::sample::select(&["", "?", "*", "*"][..])));
    prop::collection::vec([arc.clone(), arc.clone(), arc], 4).prop_map(|shapes| {
        let constraint = |(predicate, arc): (usize, &Option<(usize, &str)>)| {
            let value = |target| if target == 4 { "LITERAL".to_owned() } else { format!("@:S{target}") };
            arc.map(|(target, count)| format!(":p{predicate} {}{count} ; ", value(target)))
        };
        let body = |arcs: &[_; 3]| String::from_iter(arcs.iter().enumerate().filter_map(constraint));
        shapes.iter().enumerate().map(|(i, arcs)| format!(":S{i} CLOSED {{ {} }}\n", body(arcs))).collect()
    })
}

/// For each of the random graphs' nodes, whether it has `label`.
fn verdicts(schema: &Schema, label: &str, graph: &Graph) -> Vec<bool> {
    let options = ValidateOptions::default();
    let mut validation = Validation::start(schema, graph, &options).unwrap();
    let terms = random::NODES
        .map(Term::node)
        .into_iter()
        .chain([Term::typed("1", crate::graph::vocabulary::XSD_INTEGER)]);
    let ids: Vec<_> = terms.map(|term| validation.node(&term)).collect();

    ids.into_iter()
        .map(|id| validation.conforms(id, schema[schema.decl(label).unwrap()].referent).unwrap())
        .collect()
}

proptest! {
    #![proptest_config(testing::config(300))]

    #[test]
    fn deterministic_schemas_are_always_decided(old in deterministic(), new in deterministic()) {
        // Random schemas differ at once, and those with half their shapes in common only deeper down.
        let mixed = Vec::from_iter(old.lines().take(2).chain(new.lines().skip(2))).join("\n");
        for other in [&new, &mixed] {
            for shape in schema(&old).compare(&schema(other)).shapes {
                prop_assert_ne!(shape.change, Change::Unknown, "{:?}", shape);
            }
        }
    }
}

#[test]
fn after_a_yes_no_graph_separates_the_two() {
    let graphs =
        prop::collection::vec(turtle(["<x>|<x>|<y>|<z>", "<p>|<p>|<q>|<r>", "<x>|<y>|<z>|1|2"], 7), 40);
    let (config, tried) = (testing::config(50), std::cell::Cell::new(0));
    let cases = config.cases;
    proptest!(config, |(case in random::case(), edit in any::<(Index, Index)>(), graphs in graphs)| {
        const EDITS: [(&str, &str); 12] = [
            ("*", "+"), ("?", "*"), ("{2}", "?"), ("{0}", "?"), (" ; ", " | "), ("CLOSED", ""), ("IRI", "."),
            ("[1]", "[1 2]"), ("AND", "OR"), ("@<A>", "@<B>"), ("EXTRA <p>", ""), ("<q>", "<p>"),
        ];
        let places: Vec<_> = EDITS.iter().flat_map(|edit| case.shexc.match_indices(edit.0).map(move |found| (found.0, edit))).collect();
        let mut edited = case.shexc.clone();
        if let Some(&(at, (from, to))) = places.get(edit.0.index(places.len().max(1))) {
            edited.replace_range(at..at + from.len(), to);
        }
        let Ok(other) = Schema::parse(&edited, &SchemaOptions::default()) else { return Ok(()) };
        let graphs: Vec<Graph> = graphs.iter().map(|turtle| graph(turtle)).collect();
        let another = *edit.1.get(&random::LABELS);
        for (inner, outer) in [(&case.schema, &other), (&other, &case.schema)] {
            for (label, cover) in random::LABELS.iter().flat_map(|&l| [(l, vec![l]), (l, vec![another]), (l, vec!["A", another])]) {
                if inner.contained_in(outer, label, &cover).unwrap().verdict != Verdict::Yes {
                    continue;
                }
                for graph in &graphs {
                    let covered: Vec<_> = cover.iter().map(|label| verdicts(outer, label, graph)).collect();
                    for (node, _) in verdicts(inner, label, graph).iter().enumerate().filter(|verdict| *verdict.1) {
                        tried.set(tried.get() + 1);
                        prop_assert!(covered.iter().any(|verdicts| verdicts[node]), "{} in {:?} of\n{}", label, cover, edited);
                    }
                }
            }
        }
    });
    assert!(tried.get() > 100 * u64::from(cases), "only {} nodes were put to a yes", tried.get());
}
