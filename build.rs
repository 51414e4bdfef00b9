//! Packs the Unicode tables of `regex-syntax` for `src/text/unicode.rs`.
//!
//! As differences between code points they compress to a tenth, which takes 50 kB off the gzipped module.

use std::path::Path;
use std::{env, fs};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// Every general category but that of the surrogates, which are no characters.
const CATEGORIES: &str =
    "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Zs Zl Zp Sm Sc Sk So Cc Cf Co Cn";

fn class(pattern: &str) -> ClassUnicode {
    match regex_syntax::parse(pattern).expect(pattern).into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Literal(only) => single(str::from_utf8(&only.0).unwrap().parse().unwrap()),
        other => panic!("{pattern} is {other:?}"),
    }
}

fn single(c: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(c, c)])
}

/// Writes each code point as its distance from the one before.
fn pack(name: &str, mut rows: Vec<(char, String)>) {
    rows.sort();
    let mut previous = 0;
    let row = |(c, value): (char, String)| {
        format!("({}, {value}),", c as u32 - std::mem::replace(&mut previous, c as u32))
    };
    let table: String = rows.into_iter().map(row).collect();
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join(name), format!("&[{table}]")).unwrap();
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    let mut runs = Vec::new();
    for name in CATEGORIES.split(' ') {
        runs.extend(class(&format!(r"\p{{{name}}}")).iter().map(|run| (run.start(), format!("*b{name:?}"))));
    }
    pack("categories.rs", runs);

    let mut cases = Vec::new();
    for c in class(r"[\p{L}\p{M}\p{Nl}\p{So}]").iter().flat_map(|range| range.start()..=range.end()) {
        let mut variants = single(c);
        variants.case_fold_simple();
        let others =
            variants.iter().flat_map(|range| range.start()..=range.end()).filter(|&other| other != c);
        cases.extend(others.map(|other| (c, (other as i32 - c as i32).to_string())));
    }
    pack("cases.rs", cases);
}
