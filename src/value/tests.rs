//! Samples and implication, on node constraints written in ShExC.

use super::*;
use crate::graph::{Names, Term};
use crate::syntax::ast::ShapeExprKind;
use crate::syntax::{self, ReadOptions};
use crate::text::SourceText;

/// The constraints of `text`, which are separated by `&`.
fn checks(text: &str) -> Vec<Check> {
    let read = |text: &str| {
        let shexc = format!("PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> :S {text}");
        let (mut document, _) = syntax::read(&SourceText::new(shexc, None), &ReadOptions::default()).unwrap();
        let ShapeExprKind::Node(constraint) = document.declarations.remove(0).expr.unwrap().kind else {
            panic!("{text} is no node constraint")
        };
        Check::new(*constraint).unwrap()
    };
    text.split('&').filter(|text| !text.is_empty()).map(read).collect()
}

fn written(term: &Term) -> String {
    let mut names = Names::default();
    names.prefixes.insert("xsd".to_owned(), crate::graph::vocabulary::XSD.to_owned());
    names.term(term.as_ref())
}

#[test]
fn samples_are_readable_and_distinct() {
    for (text, expected) in [
        ("", "<http://example.org/node1> <http://example.org/node2>"),
        ("LITERAL", r#""text" "text2""#),
        ("xsd:integer MININCLUSIVE 18", "18 19"),
        ("xsd:decimal MINEXCLUSIVE 0 MAXEXCLUSIVE 0.5", "0.25 0.16666666666666666"),
        ("xsd:date", r#""2000-01-01"^^xsd:date "2001-02-02"^^xsd:date"#),
        ("xsd:boolean", "true false"),
        ("xsd:string LENGTH 2", r#""te" "t1""#),
        (r"xsd:string /^[A-Z]{2}-[0-9]+$/", r#""AA-1" "AA-2""#),
        (r"IRI /^http:\/\/a.org\/Q[0-9]+/", "<http://a.org/Q1> <http://a.org/Q2>"),
        ("[:a :b :c] & [. - :a]", "<http://e/b> <http://e/c>"),
        ("[:x~ - :x1]", "<http://e/xx1> <http://e/x2>"),
        ("[@fr]", r#""text"@fr "text2"@fr"#),
        ("LITERAL /a/ & LITERAL /^b/ & LITERAL /c$/ & LITERAL LENGTH 4", r#""baac" "bbac""#),
        ("[1]", "1"),
        ("IRI & LITERAL", ""),
    ] {
        let checks = checks(text);
        let all = Vec::from_iter(&checks);
        let first = sample(&all, &[], 0, &|_| true);
        let second = sample(&all, &[], 1, &|term| Some(term) != first.as_ref());
        let found: Vec<String> = first.iter().chain(&second).map(written).collect();
        assert_eq!(found.join(" "), expected, "{text}");
    }
}

/// Any two of these are either proved to imply each other, or told apart by a sample.
const CONSTRAINTS: &str = r#"IRI; BNODE; LITERAL; NONLITERAL; xsd:string; xsd:integer; xsd:byte; xsd:boolean; xsd:date;
    <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>; [true false]; []; [:a]; [:a :b 1]; [:~]; [:a~]; [:~ - :a];
    [:~ - :a~]; [. - :a]; [@en]; [@en~]; [@en~ - @en-gb]; [@~]; [. - @en~]; ["ab"~]; ["a"~ - "ab"~]; ["ab" "c"@en];
    xsd:integer MININCLUSIVE 1; xsd:integer MINEXCLUSIVE 0; xsd:integer MINEXCLUSIVE -0.5 MAXINCLUSIVE 9;
    xsd:byte MAXINCLUSIVE 200; xsd:decimal MINEXCLUSIVE 0; xsd:decimal MININCLUSIVE 0.1 MAXEXCLUSIVE 0.2;
    xsd:double MININCLUSIVE 1e3; LITERAL MININCLUSIVE 0; xsd:integer MININCLUSIVE 5 MAXINCLUSIVE 4;
    xsd:decimal TOTALDIGITS 3; xsd:decimal FRACTIONDIGITS 4; xsd:string MINLENGTH 2; xsd:string MAXLENGTH 3;
    xsd:string LENGTH 3; xsd:string /^[0-9]{3}$/; xsd:string /^[0-9]+$/; xsd:string /^a/; xsd:string /^a/i;
    IRI /^http:\/\/e\//; IRI MAXLENGTH 30"#;

#[test]
fn implication_and_separation_agree_and_decide() {
    let all: Vec<(&str, Check)> =
        CONSTRAINTS.split(';').map(|text| (text.trim(), checks(text).remove(0))).collect();
    let mut undecided = Vec::new();
    for ((left, a), (right, b)) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        for (question, all, any) in [("implies", &[a][..], &[b][..]), ("excludes", &[a, b], &[])] {
            match (implies(all, any), sample(all, any, 0, &|_| true)) {
                (true, Some(term)) => panic!("{left} {question} {right}, but for {}", written(&term)),
                (false, None) if question == "implies" => {
                    undecided.push(format!("{left} {question} {right}"))
                }
                _ => {}
            }
        }
    }
    assert_eq!(undecided, [""; 0]);
}

#[test]
fn unions_and_conjunctions_are_understood() {
    for (all, any, expected) in [
        ("NONLITERAL", "IRI & BNODE", true),
        ("", "NONLITERAL & LITERAL", true),
        ("[1 :a]", "IRI & xsd:integer", true),
        ("xsd:integer MININCLUSIVE 5 & xsd:integer MAXEXCLUSIVE 5", "", true),
        ("xsd:string /^a/ & xsd:string /^b/", "", true),
        ("[:a~] & [:b~]", "", true),
        ("[@en] & [@fr~]", "", true),
        ("xsd:float MININCLUSIVE 1.00000001", "xsd:float MINEXCLUSIVE 1", false),
    ] {
        assert_eq!(implies(&Vec::from_iter(&checks(all)), &Vec::from_iter(&checks(any))), expected, "{all}");
    }
}
