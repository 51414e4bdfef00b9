//! Unicode's general categories and case variants, from the tables that `build.rs` packs.
//!
//! Each row of a table begins with the distance of its code point from that of the row before.

use std::sync::OnceLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// Where each run of characters of one category starts. It ends where the next one does.
const CATEGORIES: &[(u32, [u8; 2])] = include!(concat!(env!("OUT_DIR"), "/categories.rs"));
/// For each character and each of its other cases under simple folding, how far off that is.
const CASES: &[(u32, i32)] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

fn unpacked<T: Copy>(table: &[(u32, T)]) -> impl Iterator<Item = (u32, T)> {
    table.iter().scan(0, |at, &(distance, value)| {
        *at += distance;
        Some((*at, value))
    })
}

/// A category such as `Lu`, or a group of them such as `L`.
pub(crate) fn category(name: &str) -> Option<ClassUnicode> {
    let ends = unpacked(CATEGORIES).skip(1).map(|(next, _)| next - 1).chain([char::MAX.into()]);
    let mut ranges = Vec::new();
    for ((start, own), end) in unpacked(CATEGORIES).zip(ends) {
        if !name.is_empty() && own.starts_with(name.as_bytes()) {
            // One run is followed by the surrogates, and stops before them.
            ranges.push(ClassUnicodeRange::new(
                char::from_u32(start)?,
                char::from_u32(end).unwrap_or('\u{D7FF}'),
            ));
        }
    }
    (!ranges.is_empty()).then(|| ClassUnicode::new(ranges))
}

/// `class`, with the other cases of its characters.
pub(crate) fn in_any_case(class: &ClassUnicode) -> ClassUnicode {
    let mut ranges = class.ranges().to_vec();
    for range in class.iter() {
        let others = other_cases(range.start(), range.end());
        ranges.extend(others.map(|other| ClassUnicodeRange::new(other, other)));
    }
    ClassUnicode::new(ranges)
}

/// `text` with each character in the first of its cases, for comparing texts whatever their case.
/// `str::to_lowercase` would link a second table of cases, of 9 kB gzipped.
pub(crate) fn folded(text: &str) -> String {
    let first_case =
        |c: char| if c.is_ascii() { c.to_ascii_uppercase() } else { other_cases(c, c).fold(c, char::min) };
    text.chars().map(first_case).collect()
}

/// The other cases of the characters from `first` to `last`.
fn other_cases(first: char, last: char) -> impl Iterator<Item = char> {
    static PAIRS: OnceLock<Vec<(u32, i32)>> = OnceLock::new();
    let pairs = PAIRS.get_or_init(|| unpacked(CASES).collect());
    let from = &pairs[pairs.partition_point(|pair| pair.0 < first.into())..];
    let within = from.iter().take_while(move |pair| pair.0 <= last.into());
    within.filter_map(|&(c, offset)| char::from_u32(c.checked_add_signed(offset)?))
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn texts_that_differ_only_in_case_fold_alike() {
        for (one, other) in [("Name", "nAME"), ("Ünal", "üNAL"), ("ΟΔΟΣ", "οδος"), ("\u{212A}m", "km")]
        {
            assert_eq!(folded(one), folded(other));
        }
        assert_ne!(folded("é"), folded("e"));
    }
}
