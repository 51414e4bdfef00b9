//! Patterns against what XPath says of them.

use super::*;
use crate::text::ErrorKind;

#[test]
fn patterns_match_as_in_xpath() {
    let cases: &[(&str, &str, &[&str], &[&str])] = &[
        ("", "", &["", "a"], &[]),
        ("bc", "", &["abcd", "ébcé"], &["b c", "BC"]),
        ("^a$", "", &["a"], &["a\n", "b\na"]),
        ("^a$", "m", &["a\n", "b\na", "b\na\nc"], &["a\r\n", "ab\n"]),
        ("^$", "m", &["", "a\n\nb", "\n"], &["a\n"]),
        (r"\n^", "m", &["a\nb", "\n\n"], &["a\n"]),
        ("^.$", "", &["𝒸", "é", "\u{2028}"], &["\n", "\r", "", "e\u{301}"]),
        ("^.$", "s", &["\n", "\r"], &["ab"]),
        ("^[a-cé]ß$", "i", &["Bß", "Éẞ"], &["dß"]),
        ("^[^q]$", "i", &["a"], &["q", "Q"]),
        (r"^\p{Lu}$", "i", &["A", "Ж"], &["a"]),
        (r"^a b [ ] \ d {1, 2}$", "x", &["ab 12"], &["a b 1", "ab1"]),
        ("a.(b ", "qix", &["A.(B "], &["ax(b ", "a.(b"]),
        (r"^\w+$", "", &["aé9$+𝒸"], &["_", "a-b", "a b"]),
        (r"^\d\D\s\S$", "", &["٣a\t\u{A0}"], &["1a\u{C}b"]),
        (r"^\i\c*$", "", &["_a-1.b", "é:·"], &["1a", "a b"]),
        (r"^\p{IsGreek}\P{IsBasicLatin}\p{Zl}$", "", &["αé\u{2028}"], &["aé\u{2028}", "αa\u{2028}"]),
        ("^[a-z-[aeiou-[e]]]+$", "", &["bcde"], &["a"]),
        (r"^[^\p{L}-[0-9]]$", "", &["-", "€"], &["é", "1"]),
        (r"^[-a][a-][\w-.][a&&b][+--]$", "", &["---&,"], &["b--&,"]),
        ("^(?:ab|c|)+?d{2,}?$", "", &["abcdd", "ddd"], &["abd"]),
        (r"^\u0061\U0001D4B8\/\$$", "", &["a𝒸/$"], &["a"]),
        ("[a-[a]]", "", &[], &["", "a"]),
        ("^[α-γ][β-δ][^γ]$", "", &["αδβ", "γβω"], &["δδβ", "ααβ", "ββγ"]),
    ];
    for (source, flags, matching, others) in cases {
        let pattern = Pattern::new(source, flags).unwrap();
        for (texts, expected) in [(matching, true), (others, false)] {
            for text in *texts {
                assert_eq!(pattern.is_match(text), expected, "/{source}/{flags} on {text:?}");
            }
        }
    }
}

#[test]
fn long_repeats_and_long_texts_are_ordinary() {
    for (source, unit, most) in
        [(r"^\p{L}{1,200}$", "ж", 200), ("^.{1,5000}$", "𝒸", 5000), (r"^\w{0,65535}$", "é", 65535)]
    {
        let pattern = Pattern::new(source, "").unwrap();
        assert!(pattern.is_match(&unit.repeat(most)), "{source}");
        assert!(!pattern.is_match(&unit.repeat(most + 1)), "{source}");
    }
    assert!(!Pattern::new("^(a+)+$", "").unwrap().is_match(&("a".repeat(5_000_000) + "!")));
    let deep = "(a|b".repeat(400) + &")*".repeat(400);
    assert!(Pattern::new(&deep, "").unwrap().is_match("b"));
}

#[test]
fn faults_are_named() {
    let (deep, wide) = ("(".repeat(20_000), r"\w".repeat(20_000));
    for (source, flags, kind, expected) in [
        (r"(a)\1", "", ErrorKind::Schema, "at character 5: a back-reference"),
        ("(?<!a)b", "", ErrorKind::Schema, "look-behind"),
        ("(?i)a", "", ErrorKind::Schema, "flags go after"),
        ("a", "g", ErrorKind::Schema, "'g' is not a flag"),
        ("(a", "", ErrorKind::Schema, "never closed"),
        ("[a", "", ErrorKind::Schema, "never closed"),
        ("[z-a]", "", ErrorKind::Schema, "backwards"),
        ("a**", "", ErrorKind::Schema, "nothing to repeat"),
        ("a{3,2}", "", ErrorKind::Schema, "above the maximum"),
        ("a{,2}", "", ErrorKind::Schema, "expected a count"),
        (r"\b", "", ErrorKind::Schema, r"\b is not an escape"),
        (r"\p{Greek}", "", ErrorKind::Schema, "category"),
        (r"\uD800", "", ErrorKind::Schema, "surrogate"),
        ("((a{999}){999}){99999999999}", "", ErrorKind::Limit, "too large"),
        (&wide, "", ErrorKind::Limit, "too large"),
        (&deep, "", ErrorKind::Limit, "nests"),
    ] {
        let error = Pattern::new(source, flags).unwrap_err();
        assert!(error.kind == kind && error.to_string().contains(expected), "{source}: {error}");
    }
}

#[test]
fn look_ahead_is_matched() {
    for (pattern, matched, unmatched) in [
        ("^-?P(?=[0-9]|T[0-9])([0-9]+Y)?(T[0-9]+H)?$", "P1Y -PT1H", "P PT"),
        (r"\d+(?!:)", "1 12: 1:2", "1: :"),
        ("^(?=.*a)(?!.*b(?!c)).{2,3}$", "xa abc", "a ab xx abca"),
        ("^((?!ab).)*$", "ba aa", "ab xaby"),
    ] {
        let compiled = Pattern::new(pattern, "").unwrap();
        for (texts, expected) in [(matched, true), (unmatched, false)] {
            texts
                .split(' ')
                .for_each(|text| assert_eq!(compiled.is_match(text), expected, "{pattern} on {text}"));
        }
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod properties {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    fn source() -> impl Strategy<Value = String> {
        let leaf = select(&["a", "b", "é", "𝒸", ".", "[^aé]", r"\p{L}", "[a-[a]]", "^", "$", "", r"\n"][..]);
        let repeat = select(&["?", "*", "+", "{0}", "{2}", "{1,3}", "{2,}"][..]);
        leaf.prop_map(str::to_owned).prop_recursive(4, 12, 2, move |inner| {
            prop_oneof![
                (inner.clone(), inner.clone()).prop_map(|(a, b)| a + &b),
                (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
                (inner, repeat.clone()).prop_map(|(a, repeat)| format!("({a}){repeat}")),
            ]
        })
    }

    proptest! {
        #![proptest_config(crate::testing::config(3000))]

        #[test]
        fn the_automaton_agrees_with_the_backward_matcher(
            source in source(),
            flags in select(&["", "m", "s"][..]),
            texts in prop::collection::vec("[abé𝒸ж\n]{0,5}", 8),
        ) {
            for source in [format!("^{source}$"), source] {
                let pattern = Pattern::new(&source, flags).unwrap();
                for text in &texts {
                    let end_is_anchor = !(flags == "m" && text.ends_with('\n'));
                    let expected = look_ahead::is_match(&pattern.regex, text, end_is_anchor);
                    prop_assert_eq!(pattern.is_match(text), expected, "/{}/{} on {:?}", source, flags, text);
                }
            }
        }
    }
}
