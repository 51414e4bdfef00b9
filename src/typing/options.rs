//! What a caller can ask of a validation.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::graph::{Graph, Term, Triple};

/// Steps allowed for the work that can grow faster than the data: a second or two.
const BASE_WORK: u64 = 30_000_000;
const WORK_PER_TRIPLE: u64 = 500;

type Handler<'a> = Box<dyn Fn(&ActionCall<'_>) -> bool + 'a>;

/// Where the labels come from that messages show beside IRIs, as in `wd:Q5 (human)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// No labels are shown.
    #[default]
    None,
    /// The data's `rdfs:label`, `skos:prefLabel`, `schema:name`, `foaf:name` or Dublin Core title.
    FromData,
    /// A label for each IRI.
    Given(BTreeMap<String, String>),
}

/// Which labels a reader is shown.
#[derive(Debug)]
pub(crate) struct Labelling {
    pub labels: Labels,
    /// Language tags, the reader's first.
    pub languages: Vec<String>,
    /// If present, it gathers the IRIs whose labels are looked for in the data.
    pub asked: Option<RefCell<BTreeSet<String>>>,
}

impl Default for Labelling {
    fn default() -> Self {
        Self { labels: Labels::None, languages: vec!["en".to_owned()], asked: None }
    }
}

/// How to validate.
#[derive(Default)]
pub struct ValidateOptions<'a> {
    pub(crate) verdicts_only: bool,
    pub(crate) labelling: Labelling,
    pub(crate) max_work: Option<u64>,
    pub(super) handlers: Vec<(String, Handler<'a>)>,
}

impl<'a> ValidateOptions<'a> {
    /// Whether to give each nonconformant result its reason and failures. The default is to do so.
    pub fn with_explain(self, explain: bool) -> Self {
        Self { verdicts_only: !explain, ..self }
    }

    /// Shows labels beside IRIs in failures, checklists and repairs.
    ///
    /// ```
    /// use dshex::{Graph, Labels, Schema, ValidateOptions};
    ///
    /// let schema = Schema::parse("<S> { <P1> . }", &Default::default())?;
    /// let data = "<Q1> <http://www.w3.org/2000/01/rdf-schema#label> 'Earth'@en, 'Terre'@fr .";
    /// let graph = Graph::parse(data, &Default::default())?;
    ///
    /// let options = ValidateOptions::default().with_labels(Labels::FromData).with_languages(["fr"]);
    /// let result = schema.validate(&graph, Some("<Q1>@<S>"), &options)?.results().next().unwrap();
    /// assert_eq!(result.reason.unwrap(), "<Q1> (Terre) has no <P1>, but <S> needs exactly 1");
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn with_labels(mut self, labels: Labels) -> Self {
        self.labelling.labels = labels;
        self
    }

    /// The languages to take labels in, the reader's first; by default English. Untagged text comes next, then any.
    pub fn with_languages(mut self, tags: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.labelling.languages = tags.into_iter().map(Into::into).collect();
        self
    }

    /// The steps that hard cases may take before the answer is a `limit` error.
    pub fn with_max_work(self, steps: u64) -> Self {
        Self { max_work: Some(steps), ..self }
    }

    /// Handles the semantic actions of one extension. Returning `false` fails the match.
    pub fn with_action(
        mut self,
        extension: impl Into<String>,
        handler: impl Fn(&ActionCall<'_>) -> bool + 'a,
    ) -> Self {
        self.handlers.push((extension.into(), Box::new(handler)));
        self
    }

    pub(crate) fn work(&self, graph: &Graph) -> u64 {
        self.max_work.unwrap_or(BASE_WORK + WORK_PER_TRIPLE * graph.len() as u64)
    }
}

/// What a handler is told of a semantic action.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ActionCall<'a> {
    /// The text between the action's braces.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'a str>,
    /// The node being matched; a start action has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub node: Option<Term>,
    /// For an action on a triple constraint, the triple.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub triple: Option<Triple>,
}
