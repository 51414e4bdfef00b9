//! Texts that patterns match: a readable one from a pattern's tree, or a shortest one for several at once.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use hashbrown::HashSet;

use super::Pattern;
use super::automaton::Walk;
use super::regex::{Regex, contains};
use crate::bag::{Budget, Exhausted};

/// Characters in the order in which examples prefer them.
const READABLE: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./:";
/// How many transitions a search may take.
const MAX_STEPS: u64 = 400_000;

impl Pattern {
    /// A text that the pattern is likely to match. Different variants mostly give different texts.
    pub fn example(&self, mut variant: usize) -> String {
        let mut reversed = Vec::new();
        self.regex.spell_backwards(false, &mut variant, &mut reversed);
        reversed.into_iter().rev().collect()
    }
}

impl Regex {
    /// Each choice takes a digit off `variant`, so that the end of the text varies first.
    fn spell_backwards(&self, is_repeated: bool, variant: &mut usize, out: &mut Vec<char>) {
        let mut pick =
            |choices: usize| std::mem::replace(variant, *variant / choices.max(1)) % choices.max(1);
        match self {
            // A lone `.` is usually a dot that its author did not escape.
            Self::Class(class) if !is_repeated && ['.', 'a', ' '].iter().all(|&c| contains(class, c)) => {
                out.push('.')
            }
            Self::Class(class) => {
                let mut chars: Vec<char> = READABLE.chars().filter(|&c| contains(class, c)).collect();
                if chars.is_empty() {
                    chars.extend(class.iter().flat_map(|range| range.start()..=range.end()).take(26));
                    chars.sort_by_cached_key(|c| usize::from(c.is_control()));
                }
                out.extend(chars.get(pick(chars.len())));
            }
            Self::Anchor(_) | Self::Ahead { .. } => {}
            Self::Sequence(parts) => {
                parts.iter().rev().for_each(|part| part.spell_backwards(is_repeated, variant, out));
            }
            Self::Choice(parts) => {
                if let Some(part) = parts.get(pick(parts.len())) {
                    part.spell_backwards(is_repeated, variant, out);
                }
            }
            Self::Repeat { regex, min, max } => {
                let mut count = 0;
                while count < *min || max.is_none_or(|max| count < max) && count < 8 && *variant > 0 {
                    regex.spell_backwards(true, variant, out);
                    count += 1;
                }
            }
        }
    }
}

/// A shortest text that starts with `prefix`, has one of the `lengths`, and is matched by each of `all`
/// and by none of `none`. `Ok(None)` is a proof that there is no such text. Look-aheads in `all` are ignored.
pub(in crate::value) fn find_text(
    prefix: &str,
    lengths: &RangeInclusive<u64>,
    all: &[&Pattern],
    none: &[&Pattern],
    variant: usize,
) -> Result<Option<String>, Exhausted> {
    if none.iter().any(|pattern| pattern.looks_ahead) {
        return Err(Exhausted);
    }
    let patterns = || all.iter().chain(none);
    let mut walks: Vec<Walk<'_>> = patterns().map(|pattern| pattern.automaton().walk()).collect();
    let mut letters: Vec<char> = READABLE.chars().collect();
    letters.rotate_left(variant % READABLE.len());
    letters.extend((' '..='\x7F').chain('\0'..' ').filter(|&c| !READABLE.contains(c)));
    letters.extend(patterns().flat_map(|pattern| pattern.automaton().non_ascii_letters()));

    let start: Option<Vec<_>> = walks.iter_mut().map(|walk| walk.after(prefix)).collect();
    // Each text is the index of a shorter one, and one more character.
    let mut texts = vec![(0, prefix.chars().last().unwrap_or(' '))];
    let mut queue = VecDeque::from([(0, prefix.chars().count() as u64, start.ok_or(Exhausted)?)]);
    let (mut seen, mut budget) = (HashSet::new(), Budget::new(MAX_STEPS));
    while let Some((text, length, states)) = queue.pop_front() {
        let mut is_wanted = lengths.contains(&length);
        for (i, pattern) in patterns().enumerate() {
            let end_is_anchor = !(pattern.is_multiline && texts[text].1 == '\n');
            is_wanted &=
                walks[i].ends_in_match(states[i], end_is_anchor).ok_or(Exhausted)? == (i < all.len());
        }
        if is_wanted {
            let chain = std::iter::successors(Some(text), |&i| Some(texts[i].0)).take_while(|&i| i > 0);
            let reversed: Vec<char> = chain.map(|i| texts[i].1).collect();
            return Ok(Some(prefix.chars().chain(reversed.into_iter().rev()).collect()));
        }
        let (wanted, unwanted) = states.split_at(all.len());
        if length >= *lengths.end()
            || wanted.iter().any(|s| s.is_dead())
            || unwanted.iter().any(|s| s.is_match())
        {
            continue;
        }
        budget.spend(letters.len() * walks.len().max(1))?;
        for &c in &letters {
            let next: Option<Vec<_>> =
                walks.iter_mut().zip(&states).map(|(walk, &s)| walk.step(s, c)).collect();
            let next = next.ok_or(Exhausted)?;
            // Once a text is long enough, a shorter one that leads to the same states serves as well.
            if seen.insert((next.clone(), (length + 1).min(*lengths.start()), c == '\n')) {
                texts.push((text, c));
                queue.push_back((texts.len() - 1, length + 1, next));
            }
        }
    }
    Ok(None)
}
