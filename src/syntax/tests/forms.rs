//! What each notation accepts, shown by the ShExC that it comes to.

use super::{FORMATS, convert, options};
use crate::syntax::SchemaFormat::{ShExC, ShExJ};
use crate::syntax::ast::{ShapeExprKind, TripleExprKind};
use crate::syntax::{read, shexc};
use crate::text::{ErrorKind, MAX_HEIGHT, MAX_NESTING, SourceText, Span};

/// The schema as ShExC on one line with no prefixes declared, and the codes of its warnings.
fn respell(text: &str) -> (String, Vec<&'static str>) {
    let (document, warnings) =
        read(&SourceText::new(text, None), &options()).unwrap_or_else(|e| panic!("{text}: {e}"));
    let written = shexc::write(&document);
    let lines = written.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("PREFIX"));
    (lines.collect::<Vec<_>>().join(" "), warnings.iter().map(|warning| warning.code).collect())
}

#[test]
fn shex2_is_read_and_survives_every_notation() {
    for (text, expected) in [
        ("\u{FEFF}# a\r:S /* b */ closed{a iri}", ":S CLOSED { a IRI }"),
        ("<S> { <#p> . { 2, * } ; ^:q .{3,1} ; }", "<S> { <#p> . {2,} ; ^:q . {3,1} }"),
        ("<S> . BASE <http://e/> <T> .", "<S> { } <http://e/T> { }"),
        ("<.//S> { <./a:b> . }", "<.//S> { <./a:b> . }"),
        (":S { :p .{0,99999999999999999999} }", ":S { :p . {0,18446744073709551615} }"),
        (":S { (:p .{2}){3} }", ":S { ( :p . {2} ) {3} }"),
        (":S { ($:e :p .)* ; (&:e)? }", ":S { ( $:e :p . ) * ; ( &:e ) ? }"),
        (":S not iri @:T or (@:A and @:B) and .", ":S NOT IRI @:T OR (@:A AND @:B) AND { }"),
        (r":S /^\d\p{Lu}\/\u0041\\u$/ix", r":S /^\d\p{Lu}\/A\\u$/ix"),
        (r#":S ['\uD83D\uDE00' "a" @EN "b"@EN @~ - @fr~ -1]"#, r#":S ["😀" "a" @en "b"@en @~ - @fr~ -1]"#),
        (":S { :p ({ } // :a 1) // :b 2 %:c{ \\% %} }", ":S { :p ({ } // :a 1) // :b 2 %:c{ \\% %} }"),
        (
            ":S xsd:decimal MININCLUSIVE +.50000000000000000000001",
            ":S xsd:decimal MININCLUSIVE 0.50000000000000000000001",
        ),
        (
            "ABSTRACT _:S EXTERNAL :T EXTENDS @_:S EXTRA a :p { }",
            "ABSTRACT _:S EXTERNAL :T EXTENDS @_:S EXTRA a :p { }",
        ),
        (":S []", ":S []"),
    ] {
        let json = convert(text, &options(), ShExJ).unwrap_or_else(|error| panic!("{text}: {error}"));
        for format in FORMATS {
            assert_eq!(respell(&convert(&json, &options(), format).unwrap()), (expected.to_owned(), vec![]));
        }
    }
}

#[test]
fn the_2014_syntax_is_read_with_a_warning() {
    for (text, expected) in [
        (":S { :p xsd:string+, :q @:S*, }", ":S { :p xsd:string + ; :q @:S * }"),
        ("start = :S :S { a (:T) }", "start = @:S :S { a [:T] }"),
        (
            ":S { :p (1 'a'@en :v~ - :vw), :q (IRI OR @:S), :r (@:S) }",
            ":S { :p [1 \"a\"@en :v~ - :vw] ; :q IRI OR @:S ; :r @:S }",
        ),
        (":S { :p :v~ | :q . - :a - :b~ }", ":S { :p [:v~] | :q [. - :a - :b~] }"),
        (":S { :~ IRI, . - :p - :q~ .* }", ":S { :~ IRI ; . - :p - :q~ . * }"),
        (":A { } :B { & :A, :p . }", ":A { } :B EXTENDS @:A { :p . }"),
        ("VIRTUAL :A { } :B & :A & :C { }", "ABSTRACT :A { } :B EXTENDS @:A EXTENDS @:C { }"),
        (r#":S { :p LITERAL PATTERN "^\\d/" %js{ 5 % 2 %} }"#, r":S { :p LITERAL /^\d\// %<js>{ 5 \% 2 %} }"),
        (":S { :p <http://www.w3.org/1999/02/22-rdf-syntax-ns#Resource>, }", ":S { :p IRI }"),
    ] {
        assert_eq!(respell(text), (expected.to_owned(), vec!["old-syntax"]));
    }
    assert_eq!(respell(":S { a (:T) }"), (":S { a :T }".to_owned(), vec!["parenthesised-datatype"]));
}

#[test]
fn what_only_shexj_can_say_has_an_equivalent_in_shexc() {
    for (members, expected) in [
        (r#""nodeKind": "iri", "values": ["x:a"], "mininclusive": 1"#, ":S IRI AND [:a] MININCLUSIVE 1"),
        (r#""datatype": "x:t", "length": 2, "totaldigits": 1"#, ":S :t LENGTH 2 AND TOTALDIGITS 1"),
        (r#""pattern": "*\n\\1\\/\\", "flags": "q""#, r":S /\u002A\u000A\u005C1\u005C\/\u005C/q"),
        (r#""pattern": """#, ":S /.?/"),
        (r#""values": [{"value": "\"]\n"}]"#, r#":S ["\"]\n"]"#),
    ] {
        let json = format!(
            r#"{{"type": "Schema", "shapes": [{{"id": "x:S", "type": "NodeConstraint", {members}}}]}}"#
        );
        assert_eq!(respell(&json).0, expected);
        assert_eq!(respell(expected).0, expected);
    }
}

#[test]
fn older_shexj_and_shexr_are_read() {
    for text in [
        r#"{"type": "Schema", "shapes": [{"id": "x:S", "type": "ShapeNot", "shapeExpr": {"id": "x:T", "type": "Shape"}}]}"#,
        "PREFIX sx: <http://www.w3.org/ns/shex#>
         [] a sx:Schema; sx:shapes :S, :T. :S a sx:ShapeNot; sx:shapeExpr :T. :T a sx:Shape.",
    ] {
        assert_eq!(respell(text).0, ":S NOT @:T :T { }");
    }
}

#[test]
fn printed_shexc_is_laid_out() {
    let tidy = "\
PREFIX : <x:>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
BASE <http://example.org/>

start = @<Issue>

<Issue> CLOSED {
  :state [:open :closed] ;
  :by { :name xsd:string } + ;
  ( :fixer IRI ; :fixed xsd:date ) ? ;
  (
    :name xsd:string
    |
    :givenName xsd:string + ;
    :familyName xsd:string
  )
}
";
    assert_eq!(convert(&tidy.replace('\n', " "), &options(), ShExC).unwrap(), tidy);
}

#[test]
fn spans_cover_what_was_written() {
    let text = ":S { $:e ^:p NOT IRI{2} // :a 1 ; ( :q . | :r . )* ; } ";
    let written = |span: Span| &text[span.start as usize..span.end as usize];
    let (document, _) = read(&SourceText::new(text, None), &options()).unwrap();
    let expr = document.declarations[0].expr.as_ref().unwrap();
    let ShapeExprKind::Shape(shape) = &expr.kind else { panic!("{expr:?}") };
    let group = shape.expr.as_ref().unwrap();
    let TripleExprKind::EachOf(members) = &group.kind else { panic!("{group:?}") };
    let TripleExprKind::Constraint { value: Some(value), .. } = &members[0].kind else {
        panic!("{members:?}")
    };
    assert_eq!(
        [expr.span, group.span, members[0].span, value.span, members[1].span].map(written),
        [text[3..].trim(), &text[5..50], "$:e ^:p NOT IRI{2} // :a 1", "NOT IRI", "( :q . | :r . )*"]
    );
}

#[test]
fn nesting_is_bounded_alike_in_every_notation() {
    for (start, open, core, close, most) in [
        ("", "{ :p ", "IRI", " }", MAX_NESTING - 1),
        ("", "NOT (", "NOT IRI", ")", MAX_NESTING - 1),
        ("", "IRI AND (LITERAL OR ", "BNODE", ")", MAX_NESTING - 1),
        ("{ ", ":p . ; ( :q . | ", ":r .", " )*", MAX_NESTING - 1),
        ("", "@:S OR @:S AND NOT IRI { :a . | :b . ; :c ", "IRI", " }", MAX_HEIGHT / 8),
    ] {
        let end = if start.is_empty() { "" } else { " }" };
        let nest = |depth| format!(":S {start}{}{core}{}{end}", open.repeat(depth), close.repeat(depth));
        let text = nest(most);
        let expected = convert(&text, &options(), ShExC).unwrap();
        for format in FORMATS {
            let json = convert(&convert(&text, &options(), format).unwrap(), &options(), ShExJ).unwrap();
            assert!(convert(&json, &options(), ShExC).unwrap() == expected, "{open} by way of {format:?}");
        }
        for depth in [most + 2, 50_000] {
            assert_eq!(convert(&nest(depth), &options(), ShExC).unwrap_err().kind, ErrorKind::Limit);
        }
    }
    let not = r#"{"type": "ShapeNot", "shapeExpr": "#.repeat(2 * MAX_NESTING);
    let json = format!(r#"{{"type": "Schema", "start": {not}"x:S"{}}}"#, "}".repeat(2 * MAX_NESTING));
    assert_eq!(convert(&json, &options(), ShExC).unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn long_lists_and_chains_of_inclusions_cost_no_depth() {
    let chain: String =
        (0..2000).map(|i| format!(":S{i} {{ $:e{i} (:p . ; &:e{}) ; :q . }}", i + 1)).collect();
    let lists = ["IRI AND ", "IRI OR "].map(|item| format!(":S {} IRI", item.repeat(5000)));
    for text in lists.into_iter().chain([format!(":S {{ {} :p . }}", ":p . ; :q . | ".repeat(5000)), chain]) {
        for format in FORMATS {
            assert!(respell(&convert(&text, &options(), format).unwrap()) == respell(&text), "{format:?}");
        }
    }
}
