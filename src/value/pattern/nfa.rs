//! Thompson's construction, from a pattern over its alphabet's symbols.
//!
//! It drives the builder of `regex-automata`, whose own compiler would have the pattern as a second tree.

use regex_automata::nfa::thompson::{Builder, NFA, Transition};
use regex_automata::util::look::Look;
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::Utf8Sequences;

use super::regex::Regex;

const MAX_BYTES: usize = 128 << 20;

/// An automaton that looks for `regex` anywhere in a text, and takes no notice of look-aheads.
/// Here and below, `None` is for one that is too large.
pub(super) fn compile(regex: &Regex) -> Option<NFA> {
    let mut builder = Builder::new();
    builder.set_size_limit(Some(MAX_BYTES)).ok()?;
    builder.start_pattern().ok()?;
    let end = builder.add_match().ok()?;
    let start = add(&mut builder, regex, end)?;
    builder.finish_pattern(start).ok()?;
    if is_anchored(regex) {
        return builder.build(start, start).ok();
    }
    let anywhere = builder.add_union(vec![start]).ok()?;
    let skip = builder.add_range(Transition { start: 0, end: u8::MAX, next: anywhere }).ok()?;
    builder.patch(anywhere, skip).ok()?;
    builder.build(start, anywhere).ok()
}

/// Whether every match plainly begins at the start of the text, so that a search can give up early.
fn is_anchored(regex: &Regex) -> bool {
    match regex {
        Regex::Anchor(look) => *look == Look::Start,
        Regex::Sequence(parts) => parts.first().is_some_and(is_anchored),
        Regex::Choice(parts) => parts.iter().all(is_anchored),
        Regex::Class(_) | Regex::Ahead { .. } | Regex::Repeat { .. } => false,
    }
}

/// The state from which a match of `regex` leads to `next`.
fn add(builder: &mut Builder, regex: &Regex, next: StateID) -> Option<StateID> {
    match regex {
        Regex::Class(class) => add_class(builder, class, next),
        Regex::Anchor(look) => builder.add_look(next, *look).ok(),
        Regex::Ahead { .. } => Some(next),
        Regex::Sequence(parts) => parts.iter().try_rfold(next, |next, part| add(builder, part, next)),
        Regex::Choice(parts) => {
            let starts = parts.iter().map(|part| add(builder, part, next)).collect::<Option<_>>()?;
            builder.add_union(starts).ok()
        }
        Regex::Repeat { regex, min, max: Some(max) } => {
            let optional = (*min..*max).try_fold(next, |rest, _| {
                let once_more = add(builder, regex, rest)?;
                builder.add_union(vec![once_more, next]).ok()
            })?;
            (0..*min).try_fold(optional, |rest, _| add(builder, regex, rest))
        }
        // The loop is the last of the required copies too, or nested repeats would double at each level.
        Regex::Repeat { regex, min, max: None } => {
            let again = builder.add_union(vec![next]).ok()?;
            let last = add(builder, regex, again)?;
            builder.patch(again, last).ok()?;
            (1..*min).try_fold(if *min == 0 { again } else { last }, |rest, _| add(builder, regex, rest))
        }
    }
}

/// The class in UTF-8: one state for all of its ASCII, and a chain of states for each other run of bytes.
fn add_class(builder: &mut Builder, class: &ClassUnicode, next: StateID) -> Option<StateID> {
    let (mut ascii, mut starts) = (Vec::new(), Vec::new());
    for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
        match sequence.as_slice() {
            [only] => ascii.push(Transition { start: only.start, end: only.end, next }),
            bytes => starts.push(bytes.iter().try_rfold(next, |next, byte| {
                builder.add_range(Transition { start: byte.start, end: byte.end, next }).ok()
            })?),
        }
    }
    let ascii = builder.add_sparse(ascii).ok()?;
    if starts.is_empty() {
        return Some(ascii);
    }
    starts.push(ascii);
    builder.add_union(starts).ok()
}
