//! Patterns, spelled so that stores read them as XPath does. Most hand them to their own language's engine.

use super::query::{Condition, attempt};
use crate::graph::quoting::quoted;

/// The escapes that mean something else in Java, Rust and Perl, and what they stand for inside `[ ]`.
const CLASSES: [(char, &str); 3] =
    [('w', r"\p{L}\p{M}\p{N}\p{S}"), ('W', r"\p{P}\p{Z}\p{C}"), ('s', r" \t\n\r")];

/// That `text` matches. It does not on a store that cannot read the pattern.
pub(super) fn matches(text: &str, pattern: &str, flags: &str) -> Condition {
    // SPARQL 1.1 is older than the flag `q`, beside which only `i` counts.
    let (pattern, kept) =
        if flags.contains('q') { (escaped(pattern), "i") } else { (spelled(pattern, flags).0, "smi") };
    let flags = flags.replace(|flag| !kept.contains(flag), "");
    let flags = if flags.is_empty() { flags } else { format!(", {}", quoted(&flags)) };
    attempt(&format!("REGEX({text}, {}{flags})", quoted(&pattern)))
}

pub(super) fn looks_ahead(pattern: &str, flags: &str) -> bool {
    !flags.contains('q') && spelled(pattern, flags).1
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| r"\|.?*+(){}$-[]^".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// `pattern` with the flag `x` applied and its classes written out, and whether it looks ahead.
fn spelled(pattern: &str, flags: &str) -> (String, bool) {
    let (mut out, mut looks_ahead) = (String::new(), false);
    let (mut depth, mut is_escaped, mut last_group) = (0u32, false, None);
    for (at, c) in pattern.char_indices() {
        if flags.contains('x') && depth == 0 && " \t\n\r".contains(c) {
            continue;
        }
        if std::mem::take(&mut is_escaped) {
            match CLASSES.iter().find(|class| class.0 == c) {
                Some((_, members)) if depth > 0 => out += members,
                Some((_, members)) => out.extend(["[", members, "]"]),
                None if c == 'S' && depth == 0 => out += r"[^ \t\n\r]",
                None => out.extend(['\\', c]),
            }
            // A hyphen after a class stands for itself, and must not seem to make a range.
            let rest = &pattern[at + c.len_utf8()..];
            is_escaped =
                depth > 0 && "dDsSwW".contains(c) && rest.starts_with('-') && !rest.starts_with("-[");
            continue;
        }
        match c {
            '\\' => is_escaped = true,
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            '(' if depth == 0 => last_group = Some(out.len()),
            '=' | '!' => looks_ahead |= last_group.is_some_and(|start| &out[start..] == "(?"),
            _ => {}
        }
        out.extend((!is_escaped).then_some(c));
    }
    (out, looks_ahead)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_are_spelled_alike_for_every_engine() {
        for (pattern, flags, expected, looks_ahead) in [
            (r"\s\S\d\\s", "", r"[ \t\n\r][^ \t\n\r]\d\\s", false),
            (r"[\s-x][\d-][\s-[a]]", "", r"[ \t\n\r\-x][\d\-][ \t\n\r-[a]]", false),
            (r"a b [ ] #", "x", "ab[ ]#", false),
            (r"[(?=]\(?!", "", r"[(?=]\(?!", false),
            ("( ? ! a)", "x", "(?!a)", true),
        ] {
            assert_eq!(spelled(pattern, flags), (expected.to_owned(), looks_ahead));
        }
    }
}
