//! What a caller can ask of a validation.

use super::ActionCall;
use crate::graph::Graph;

/// Steps allowed for the work that can grow faster than the data: a second or two.
const BASE_WORK: u64 = 30_000_000;
const WORK_PER_TRIPLE: u64 = 500;

type Handler<'a> = Box<dyn Fn(&ActionCall<'_>) -> bool + 'a>;

/// How to validate.
#[derive(Default)]
pub struct ValidateOptions<'a> {
    pub(crate) verdicts_only: bool,
    max_work: Option<u64>,
    pub(super) handlers: Vec<(String, Handler<'a>)>,
}

impl<'a> ValidateOptions<'a> {
    /// Whether to give each nonconformant result its reason and failures. The default is to do so.
    pub fn with_explain(self, explain: bool) -> Self {
        Self { verdicts_only: !explain, ..self }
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
