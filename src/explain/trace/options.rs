//! What a caller can ask of a trace.

/// What to trace, and how far.
#[derive(Clone, Debug)]
#[must_use]
pub struct TraceOptions {
    pub(super) max_steps: usize,
    pub(super) max_backtracking: u64,
    pub(super) order: Vec<usize>,
    pub(super) expression: Option<u64>,
    pub(super) skips_unmentioned: bool,
    pub(super) finds_origins: bool,
}

impl Default for TraceOptions {
    fn default() -> Self {
        Self {
            max_steps: 1000,
            max_backtracking: 100_000,
            order: Vec::new(),
            expression: None,
            skips_unmentioned: false,
            finds_origins: false,
        }
    }
}

impl TraceOptions {
    /// Stops after this many triples. The default is 1,000.
    pub fn with_max_steps(self, max_steps: usize) -> Self {
        Self { max_steps, ..self }
    }

    /// Gives the backtracking matcher up after this many steps. The default is 100,000.
    pub fn with_max_backtracking(self, max_backtracking: u64) -> Self {
        Self { max_backtracking, ..self }
    }

    /// The triples to take first, each by its [`TraceStep::index`](crate::TraceStep::index). The others follow as written.
    pub fn with_order(self, order: impl IntoIterator<Item = usize>) -> Self {
        Self { order: order.into_iter().collect(), ..self }
    }

    /// Leaves out of the steps the triples whose predicates no shape mentions or forbids.
    pub fn with_skip_unmentioned(self, skips_unmentioned: bool) -> Self {
        Self { skips_unmentioned, ..self }
    }

    /// Whether to find the [`Trace::origins`](crate::Trace::origins) of a node's failures.
    pub fn with_origins(self, finds_origins: bool) -> Self {
        Self { finds_origins, ..self }
    }

    /// Traces an expression that is nested in the shape, by its [`expression`](crate::TraceReference::expression).
    pub fn with_expression(self, expression: impl Into<u64>) -> Self {
        Self { expression: Some(expression.into()), ..self }
    }
}
