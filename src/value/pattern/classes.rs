//! The character classes that have names (XML Schema 1.1, part 2, G.4.2).

use std::sync::OnceLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::text::unicode::category;

/// XML's NameStartChar.
const NAME_START: &[(char, char)] = &[
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// What XML's NameChar adds to it.
const NAME_REST: &[(char, char)] =
    &[('-', '.'), ('0', '9'), ('\u{B7}', '\u{B7}'), ('\u{300}', '\u{36F}'), ('\u{203F}', '\u{2040}')];

pub(super) fn of_ranges(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

pub(super) fn negated_if(is_negated: bool, mut class: ClassUnicode) -> ClassUnicode {
    if is_negated {
        class.negate();
    }
    class
}

/// `\s`, `\i`, `\c`, `\d` or `\w`, or with a capital its complement.
pub(super) fn escape(letter: char) -> Option<ClassUnicode> {
    static DIGIT: OnceLock<Option<ClassUnicode>> = OnceLock::new();
    static WORD: OnceLock<Option<ClassUnicode>> = OnceLock::new();
    let word = || {
        let mut others = category("P")?;
        others.union(&category("Z")?);
        others.union(&category("C")?);
        Some(negated_if(true, others))
    };
    let class = match letter.to_ascii_lowercase() {
        's' => of_ranges(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
        'i' => of_ranges(NAME_START),
        'c' => of_ranges(&[NAME_START, NAME_REST].concat()),
        'd' => DIGIT.get_or_init(|| category("Nd")).clone()?,
        'w' => WORD.get_or_init(word).clone()?,
        _ => return None,
    };
    Some(negated_if(letter.is_ascii_uppercase(), class))
}

/// What `\p{name}` stands for.
pub(super) fn property(name: &str) -> Option<ClassUnicode> {
    match name.strip_prefix("Is") {
        Some(name) => block(name),
        None => category(name),
    }
}

fn block(name: &str) -> Option<ClassUnicode> {
    let code_point = |hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?);
    let range = |line: &'static str| {
        let (first, last) = line.strip_suffix(name)?.strip_suffix(' ')?.split_once(' ')?;
        Some((code_point(first)?, code_point(last)?))
    };
    let ranges: Vec<_> = include_str!("blocks.txt").lines().filter_map(range).collect();
    (!ranges.is_empty()).then(|| of_ranges(&ranges))
}
