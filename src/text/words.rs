//! Words and names: finding the one that was meant, and listing and quoting them in messages.

use super::unicode::folded;

/// The candidate that `written` is most likely a misspelling of.
pub(crate) fn nearest<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 300;
    if written.len() > LONGEST {
        return None;
    }
    // A namespace is the same in most candidates, so only the name after it earns tolerance.
    let tolerance = (local_name(written).chars().count() / 3).min(3);
    let (mut best, mut to_beat) = (None, tolerance + 1);
    for candidate in candidates {
        let is_worth_measuring = candidate.len().abs_diff(written.len()) <= 2 * tolerance
            && may_be_under(written, candidate, to_beat)
            && candidate != written;
        if let Some(edits) =
            is_worth_measuring.then(|| distance(written, candidate)).filter(|&edits| edits < to_beat)
        {
            (best, to_beat) = (Some(candidate), edits);
        }
    }
    best
}

/// The edits between two texts, whatever their case.
pub(crate) fn distance(a: &str, b: &str) -> usize {
    let (a, b) = past_shared_start(a, b);
    strsim::osa_distance(&folded(a), &folded(b))
}

/// Whether [`distance`] may be under `limit`, which is far quicker to tell: each character that the other text has
/// nowhere near its place takes an edit.
fn may_be_under(a: &str, b: &str, limit: usize) -> bool {
    let (a, b) = past_shared_start(a, b);
    if !a.is_ascii() || !b.is_ascii() {
        return true;
    }
    let is_lost = |&(at, byte): &(usize, u8)| {
        let near = b.as_bytes().get((at + 1).saturating_sub(limit)..b.len().min(at + limit));
        !near.unwrap_or_default().iter().any(|other| other.eq_ignore_ascii_case(&byte))
    };
    a.bytes().enumerate().filter(is_lost).take(limit).count() < limit
}

/// What two texts begin with alike, such as a namespace, needs no comparing.
fn past_shared_start<'a>(a: &'a str, b: &'a str) -> (&'a str, &'a str) {
    let mut shared = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    while !a.is_char_boundary(shared) {
        shared -= 1;
    }
    (&a[shared..], &b[shared..])
}

/// `iri` with `https` for `http`, or the other way round.
pub(crate) fn other_scheme(iri: &str) -> Option<String> {
    match iri.split_once(':')? {
        ("http", rest) => Some(format!("https:{rest}")),
        ("https", rest) => Some(format!("http:{rest}")),
        _ => None,
    }
}

/// The IRI that has the same name in another namespace, or else as [`nearest`].
pub(crate) fn nearest_name<'a>(
    written: &str,
    candidates: &mut dyn Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let candidates: Vec<&str> = candidates.collect();
    let name = local_name(written);
    let namesake = candidates
        .iter()
        .find(|iri| iri.ends_with(name) && !name.is_empty() && local_name(iri) == name && **iri != written);
    namesake.copied().or_else(|| nearest(written, candidates))
}

/// As [`nearest_name`], but one number is no misspelling of another, nor is an identifier such as P31 of P30.
pub(crate) fn misspelt<'a>(written: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    nearest_name(written, candidates).filter(|near| letters(near) != letters(written))
}

/// What follows an IRI's namespace.
pub(crate) fn local_name(iri: &str) -> &str {
    iri.rsplit(['/', '#', ':']).next().unwrap_or(iri)
}

/// Whether `word` is one of `words`, which are separated by spaces.
pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

/// `a`, `a or b`, `a, b or c`, with `conjunction` in the place of "or".
pub(crate) fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

/// The first `most` characters of `text`, and an ellipsis if there were more.
pub(crate) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A user's prose on one line and [clipped](clip), with nothing that could move a terminal's cursor or turn
/// the rest of a message round. `None` if nothing is left.
pub(crate) fn one_line(text: &str, most: usize) -> Option<String> {
    let is_break = |c: char| {
        c.is_whitespace() || c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let words: Vec<&str> = text.split(is_break).filter(|word| !word.is_empty()).take(most).collect();
    (!words.is_empty()).then(|| clip(&words.join(" "), most))
}

/// Begins a line indented by `levels`. Past a point lines move no further, or deep text would be mostly spaces.
pub(crate) fn new_line(levels: usize, out: &mut String) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", levels.min(40)));
}

/// The user's text as a message quotes it: short, on one line, and with no control character.
pub(crate) fn shown(text: &str) -> String {
    let quote = if text.contains('`') { '"' } else { '`' };
    format!("{quote}{}{quote}", clip(text, 60).replace(char::is_control, " "))
}

/// A library's message as one of ours: short, on one line, and starting in lower case.
pub(crate) fn plain(message: &str) -> String {
    let mut message = printable(message, 300);
    if let [b'A'..=b'Z', b'a'..=b'z' | b' ', ..] = message.as_bytes() {
        message[..1].make_ascii_lowercase();
    }
    message
}

/// Up to `most` characters of `text`, with the control characters escaped.
pub(crate) fn printable(text: &str, most: usize) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    clip(text, most).chars().map(escaped).collect()
}

pub(crate) fn code_point(c: char) -> String {
    format!("the character U+{:04X}", u32::from(c))
}

/// Whether `c` looks like a space or like nothing, and is no ordinary space.
pub(crate) fn is_invisible(c: char) -> bool {
    let has_no_width = matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}');
    has_no_width || c.is_whitespace() && !matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// What to add to "did you mean …?" where the two texts may look alike.
pub(crate) fn likeness(written: &str, meant: &str) -> &'static str {
    let has = |test: fn(char) -> bool| written.contains(test) != meant.contains(test);
    if has(|c| matches!(c, '\u{300}'..='\u{36F}')) {
        " (one of the two writes an accent as a character of its own)"
    } else if has(is_invisible) {
        " (one of the two has a character that cannot be seen)"
    } else {
        ""
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::config(2000))]

        #[test]
        fn no_near_text_is_ruled_out(a in "[a-dA]{0,7}", b in "[a-dB]{0,7}") {
            prop_assert!(may_be_under(&a, &b, distance(&a, &b) + 1));
        }
    }
}
