//! Reads the messages of random cases as a user would, and checks each claim in them against the graph.

use proptest::prelude::*;

use crate::testing::{self, random, random::Case};
use crate::{Failure, FailureKind, Term, Triple, ValidateOptions};

/// The words of a message. Its punctuation, but for brackets, is dropped.
fn words(message: &str) -> Vec<String> {
    let spaced = message.replace('(', " ( ").replace(')', " ) ").replace([',', ';', ':'], " ");
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// A term as the messages write those of the random graphs.
fn written(term: &Term) -> String {
    match term {
        Term::Typed { value, .. } => value.clone(),
        _ => term.to_string(),
    }
}

struct Reader<'c> {
    case: &'c Case,
    failure: &'c Failure,
}

impl Reader<'_> {
    /// The other ends of the node's arcs with `predicate`.
    fn values(&self, predicate: &str, incoming: bool) -> Vec<String> {
        let end = |Triple { subject, predicate: own, object }| {
            let (near, far) = if incoming { (object, subject) } else { (subject, object) };
            (near == self.failure.node && format!("<{own}>") == predicate).then(|| written(&far))
        };
        self.case.graph.triples().filter_map(end).collect()
    }

    fn has(&self, predicate: &str, value: &str, incoming: bool) -> bool {
        self.values(predicate, incoming).iter().any(|own| own == value)
    }

    fn conforms(&self, node: &str, shape: &str) -> bool {
        let options = ValidateOptions::default().with_explain(false);
        self.case
            .schema
            .validate(&self.case.graph, Some(&format!("{node}@{shape}")), &options)
            .unwrap()
            .conforms()
    }

    /// `3 <p> values, of which 2 count here (1, 2)`.
    fn is_tally(&self, count: &str, predicate: &str, incoming: bool, rest: &[&str]) -> bool {
        let (listed, rest) = match rest {
            ["of", "which", part, _, "here", rest @ ..] => (*part, rest),
            _ => (count, rest),
        };
        let values: Vec<&str> = rest.iter().skip(1).copied().take_while(|&word| word != ")").collect();
        let is_listed = values.len().to_string() == listed
            && values.iter().all(|value| self.has(predicate, value, incoming));
        self.values(predicate, incoming).len().to_string() == count
            && (rest.first() != Some(&"(") || is_listed)
    }

    /// Whether the claim that begins with `words` is true. `None` if none does.
    fn claim(&self, words: &[&str]) -> Option<bool> {
        let is_count = |word: &str| word.parse::<usize>().is_ok();
        let is_label = |word: &str| random::LABELS.iter().any(|label| word == format!("<{label}>"));
        Some(match *words {
            ["has", "no", "incoming", predicate, "but", ..] => self.values(predicate, true).is_empty(),
            ["has", "no", predicate, "but", ..] => self.values(predicate, false).is_empty(),
            [count, "incoming", predicate, "arc" | "arcs", ref rest @ ..]
                if is_count(count) && !rest.starts_with(&["that"]) =>
            {
                self.is_tally(count, predicate, true, rest)
            }
            [count, predicate, "value" | "values", ref rest @ ..]
                if is_count(count) && predicate.starts_with('<') =>
            {
                self.is_tally(count, predicate, false, rest)
            }
            ["has", "an", "incoming", predicate, "from", value, ..] => self.has(predicate, value, true),
            ["has", predicate, value, ..] if predicate.starts_with('<') => self.has(predicate, value, false),
            ["the", "data", "has", "no", "triples", ..] => {
                self.case.graph.triples_with(Some(&self.failure.node), None).next().is_none()
            }
            [node, "matches", shape, "which", ..] if is_label(shape) => self.conforms(node, shape),
            [value, "which", "fits", "neither", first, "nor", second, ..] => {
                !self.conforms(value, first) && !self.conforms(value, second)
            }
            _ => return None,
        })
    }

    /// Whether the fields `predicate` and `value` name one of the node's triples.
    fn has_true_fields(&self) -> bool {
        let (Some(predicate), Some(value)) = (&self.failure.predicate, &self.failure.value) else {
            return true;
        };
        [false, true].iter().any(|&incoming| self.has(&format!("<{predicate}>"), &written(value), incoming))
    }
}

/// Checks `failure` and its alternatives.
fn check(case: &Case, failure: &Failure) -> Result<(), TestCaseError> {
    let (reader, words) = (Reader { case, failure }, words(&failure.message));
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let claims: Vec<bool> = (0..words.len()).filter_map(|start| reader.claim(&words[start..])).collect();
    prop_assert!(claims.iter().all(|&is_true| is_true), "{}", failure.message);
    let must_claim =
        matches!(failure.kind, FailureKind::Missing | FailureKind::TooMany | FailureKind::Closed);
    prop_assert!(!must_claim || !claims.is_empty(), "not understood: {}", failure.message);
    prop_assert!(reader.has_true_fields(), "{:?}", failure);
    failure.alternatives.iter().flatten().try_for_each(|inner| check(case, inner))
}

proptest! {
    #![proptest_config(testing::config(1000))]

    #[test]
    fn every_count_value_and_shape_in_a_failure_is_true_of_the_graph(case in random::case()) {
        let pairs = random::NODES.iter().flat_map(|node| random::LABELS.map(|label| format!("<{node}>@<{label}>\n")));
        let report = case.schema.validate(&case.graph, Some(&pairs.collect::<String>()), &Default::default()).unwrap();
        for failure in report.results().flat_map(|outcome| outcome.failures) {
            check(&case, &failure)?;
        }
    }
}
