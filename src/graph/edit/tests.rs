//! Edits, by example and by a seeded property.

use super::edit_text;
use crate::graph::{Graph, GraphOptions, Triple};

fn options() -> GraphOptions {
    GraphOptions::default().with_prefix("", "e:").with_prefix("rdf", crate::graph::vocabulary::RDF)
}

fn triples(text: &str) -> Vec<Triple> {
    Graph::parse(text, &options()).unwrap().triples().collect()
}

#[test]
fn the_layout_and_the_comments_stay() {
    for [text, remove, add, expected] in [
        [
            ":a :nmae 'Ann' ; # her name\n  :age 3 .",
            ":a :nmae 'Ann' .",
            ":a :name 'Ann' .",
            ":a :name 'Ann' ; # her name\n  :age 3 .",
        ],
        [":a :p 1, '2', 3.", ":a :p '2' .", ":a :p 2 .", ":a :p 1, 2, 3."],
        [":a :p 1, 2, 3 .", ":a :p 2 .", ":a :q 2 .", ":a :p 1 ; :q 2 ; :p 3 ."],
        [":a :p 1, 2, 3 .", ":a :p 1, 3 .", "", ":a :p 2 ."],
        [":a :p 1 ;\n  :q 2 ; # why\n  :r 3 .", ":a :q 2 .", "", ":a :p 1 ;\n   # why\n  :r 3 ."],
        [":a :p 1 ;\n  :q 2 .\n", ":a :q 2 .", "", ":a :p 1 .\n"],
        [":a :p 1 .\n:b :p 1 .\n:a :p 1 .\n", ":a :p 1 .", "", ":b :p 1 .\n"],
        [
            ":a :p 1 ;\r\n\t:q 2 .\r\n",
            "",
            ":a :r _:n . _:n :v 3 .",
            ":a :p 1 ;\r\n\t:q 2 ;\r\n\t:r [ :v 3 ] .\r\n",
        ],
        [":a :p [] .", "", "_:b0 :q 1 . :c a :C .", ":a :p [ :q 1 ] .\n:c a :C .\n"],
        [":a :p [ :v 1 ], [ a :C ; :v ( 2 ) ] .\n", ":a :p _:b1 .", "", ":a :p [ :v 1 ] .\n"],
        [":a :p 1, [ :v :a ] .\n", ":a :p _:b0 .", "", ":a :p 1 .\n[ :v :a ] .\n"],
        [":a :p [ :v 1 ], [ :v 2 ] .\n", ":a :p _:b1 . _:b1 :v 2 .", "", ":a :p [ :v 1 ] .\n"],
        [":a :p [ :v 1 ] .\n", "", ":b :p _:b0 .", ":a :p _:b0 .\n_:b0 :v 1 .\n:b :p _:b0 .\n"],
        [":a :p ( 1 '2' ) .", "_:b1 rdf:first '2' .", "_:b1 rdf:first 2 .", ":a :p ( 1 2 ) ."],
        [":g { :a :p 1 . :b :p 2 }", ":b :p 2 .", ":a :q 1 .", ":g { :a :p 1 ;\n        :q 1 .  }"],
        [
            "<e:a> <e:p> \"1\" <e:g> .\n",
            ":a :p '1' .",
            ":a :p 1 .",
            "<e:a> <e:p> \"1\"^^<http://www.w3.org/2001/XMLSchema#integer> <e:g> .\n",
        ],
        ["<e:a> <e:p> _:x .\n", "", ":a :q :b .", "<e:a> <e:p> _:x .\n<e:a> <e:q> <e:b> .\n"],
        [":a :p 1 . PREFIX x: <x:>", ":a :p 1 .", ":a :p <x:y> .", ":a :p <x:y> . PREFIX x: <x:>"],
    ] {
        assert_eq!(
            edit_text(text, &triples(remove), &triples(add), &options()).as_deref(),
            Ok(expected),
            "{text}"
        );
    }
}

#[test]
fn what_cannot_be_done_is_refused() {
    let code = |text, remove: &[Triple], add: &[Triple]| {
        edit_text(text, remove, add, &options()).unwrap_err().diagnostics[0].code
    };
    assert_eq!(code(":a :p 1 .", &triples(":a :p 2 ."), &[]), "stale-repair");
    assert_eq!(code(r#"{"@id": "e:a", "e:p": 1}"#, &triples(":a :p 1 ."), &[]), "unwritable-repair");
    let smuggler =
        Triple { subject: crate::Term::Blank("x :p 1 . _:y".to_owned()), ..triples(":a :p 1 .").remove(0) };
    assert_eq!(code(":a :p 1 .", &[], &[smuggler]), "unwritable-repair");
}

#[cfg(not(target_arch = "wasm32"))]
mod properties {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};

    use super::super::with_contents;
    use super::*;
    use crate::graph::read::{fingerprint_of, joined, properties};

    fn document() -> impl Strategy<Value = String> {
        let leaf = select(&[":a", ":b", "_:x", "1", "'é'@fr", "[]", "()"][..]).prop_map(str::to_owned);
        let object = leaf.prop_recursive(3, 12, 2, |inner| {
            prop_oneof![
                properties(inner.clone()).prop_map(|inside| format!("[{inside}]")),
                joined(inner, &[" ", " # (\n"]).prop_map(|inside| format!("({inside})")),
            ]
        });
        let frame =
            select(&[(":a ", " .\n"), (":b ", ";. "), ("[", "].\n"), ("{ _:x ", "}"), ("[] ", " .")][..]);
        joined(
            (frame, properties(object.boxed()))
                .prop_map(|((open, close), rest)| format!("{open}{rest}{close}")),
            &[""],
        )
    }

    proptest! {
        #![proptest_config(crate::testing::config(512))]

        #[test]
        fn the_edited_text_says_the_edited_graph(
            text in document(),
            removed in prop::collection::vec(any::<Index>(), 0..4),
            mixed in prop::collection::vec(any::<[Index; 3]>(), 0..4),
        ) {
            let old = triples(&text);
            let pool = [old.clone(), triples("_:n :p _:m . _:m :q 2 . :c :r _:n .")].concat();
            let remove = Vec::from_iter(removed.iter().map(|index| index.get(&old).clone()));
            let add = Vec::from_iter(mixed.iter().map(|[s, p, o]| {
                let near = if remove.is_empty() || o.index(2) == 0 { &pool } else { &remove };
                Triple { subject: s.get(near).subject.clone(), predicate: p.get(near).predicate.clone(), object: o.get(&pool).object.clone() }
            }));
            let gone = with_contents(&Graph::parse(&text, &options()).unwrap(), &remove, &add);
            let expected = Graph::from_triples(old.iter().filter(|triple| !gone.contains(triple)).chain(&add).cloned()).unwrap();
            let edited = edit_text(&text, &remove, &add, &options());
            let found = edited.as_ref().map(|text| fingerprint_of(&Graph::parse(text, &options()).unwrap()));
            prop_assert_eq!(found, Ok(fingerprint_of(&expected)), "{:?} without {:?} and with {:?}", edited, remove, add);
            prop_assert!(edited.unwrap().matches('#').count() >= text.matches('#').count());
        }
    }
}
