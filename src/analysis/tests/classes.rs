//! Classes of shapes.

use super::schema;

#[test]
fn shapes_are_placed_in_the_slides_classes() {
    for (shape, expected) in [
        ("{ :a . ; :b @:S * }", "rbe0 single deterministic polynomial"),
        ("{ :a @:S ; :b IRI * ; :a @:S }", "rbe0 deterministic polynomial"),
        ("{ :a IRI ; :a . ? }", "rbe0 single polynomial"),
        ("{ (:a @:S ; :b .) | (:a IRI ; :c .) }", "single polynomial"),
        ("{ (:a @:S ; :b .)* ; :c . }", "single deterministic polynomial"),
        ("{ (:a IRI ; :b .)* ; (:a LITERAL ; :c .)* }", "single polynomial"),
        ("{ (:a IRI ; :b .)* ; (^:a IRI ; :c .)* }", "single deterministic polynomial"),
        ("{ (:a IRI ; :b .)* ; (:a . ; :c .)* }", "single"),
        ("EXTENDS @:T { :a . } :T { :a . * } AND { :a IRI }", "rbe0 deterministic"),
    ] {
        let class = schema(&format!(":S {shape}")).classes().remove(0);
        let flags = [class.rbe0, class.single_occurrence, class.deterministic, class.polynomial];
        let names = ["rbe0", "single", "deterministic", "polynomial"].into_iter().zip(flags);
        assert_eq!(
            Vec::from_iter(names.filter(|name| name.1).map(|name| name.0)).join(" "),
            expected,
            "{shape}"
        );
        assert_eq!(class.overlaps.is_empty(), class.polynomial, "{shape}");
    }
}

#[test]
fn overlaps_have_their_places_and_spread_to_users() {
    let classes =
        schema("start = @:U :U { :p @:S } :V { }\n:S { (:a IRI ; :b .)* ;\n(:a . ; :c .)* }").classes();
    let through: Vec<_> = classes.iter().map(|class| (&*class.name, class.through.as_deref())).collect();
    assert_eq!(
        through,
        [("START", Some("http://e/S")), (":U", Some("http://e/S")), (":V", None), (":S", None)]
    );
    let [overlap] = &classes[3].overlaps[..] else { panic!("{classes:?}") };
    assert_eq!(
        overlap.ranges.each_ref().map(|range| (range.start.line, range.start.column)),
        [(3, 7), (4, 2)]
    );
}
