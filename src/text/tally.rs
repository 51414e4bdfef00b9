//! Warnings that may come a million times: one for each kind, with a count and the first places.

use super::{Diagnostic, words};

/// How many places a warning lists.
const PLACES: usize = 10;
/// How many warnings may have one code. Further topics are counted together.
const TOPICS: usize = 50;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(Vec<Group>);

#[derive(Clone, Debug)]
struct Group {
    /// `None` for the group of all the topics that came too late.
    topic: Option<String>,
    first: Diagnostic,
}

impl Tally {
    /// Counts `warning` with the earlier ones that have its code and its `topic`, such as a key's name.
    pub fn note(&mut self, topic: &str, warning: Diagnostic) {
        let topics = self.0.iter().filter(|group| group.first.code == warning.code).count();
        let place_of = |topic: Option<&str>| {
            self.0
                .iter()
                .position(|group| group.first.code == warning.code && group.topic.as_deref() == topic)
        };
        let Some(known) = place_of(Some(topic)).or_else(|| place_of(None)) else {
            let first =
                Diagnostic { count: Some(1), places: Vec::from_iter(warning.range.clone()), ..warning };
            return self.0.push(Group { topic: (topics < TOPICS).then(|| topic.to_owned()), first });
        };
        let first = &mut self.0[known].first;
        first.count = first.count.map(|count| count + 1);
        if first.places.len() < PLACES {
            first.places.extend(warning.range);
        }
    }

    /// The warnings in the order of their first occurrences, each with its count in its message.
    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.0.into_iter().map(|group| with_count(group.first)).collect()
    }
}

fn with_count(warning: Diagnostic) -> Diagnostic {
    let Some(count @ 2..) = warning.count else { return warning };
    let mut lines: Vec<String> = warning.places.iter().map(|place| place.start.line.to_string()).collect();
    lines.dedup();
    let others = match lines.get(1..lines.len().min(5)).unwrap_or_default() {
        [] => String::new(),
        [line] => format!("; see also line {line}"),
        lines => format!("; see also lines {}", words::list(lines, "and")),
    };
    Diagnostic { message: format!("{} (the first of {count} like it{others})", warning.message), ..warning }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{SourceText, Span};

    #[test]
    fn repeats_are_counted_and_topics_are_bounded() {
        let source = SourceText::new("\n".repeat(1000), None);
        let mut tally = Tally::default();
        for i in 0..1000 {
            let place = source.range(Span::new(i, i));
            tally.note("", Diagnostic::new("same", "it is odd").at(place));
            tally.note(&i.to_string(), Diagnostic::new("each", "it is new"));
        }
        let warnings = tally.into_warnings();
        assert_eq!(
            warnings[0].message,
            "it is odd (the first of 1000 like it; see also lines 2, 3, 4 and 5)"
        );
        assert_eq!((warnings[0].places.len(), warnings.len()), (PLACES, 2 + TOPICS));
        assert_eq!(warnings[1..].iter().filter_map(|warning| warning.count).sum::<usize>(), 1000);
    }
}
