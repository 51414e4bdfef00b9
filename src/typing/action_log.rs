//! What a validation's semantic actions have done so far.

use hashbrown::HashMap;
use serde::Serialize;

use super::{DirectedArc, ValidateOptions};
use crate::graph::TermId;
use crate::schema::Action;
use crate::text::Diagnostic;

/// A line of output from the built-in Test extension.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Printed {
    /// The extension's IRI, as the action wrote it.
    pub extension: String,
    /// What was printed.
    pub text: String,
}

/// What the semantic actions have left to tell.
pub(crate) struct ActionLog {
    /// The output of the Test extension.
    pub printed: Vec<Printed>,
    /// One for each extension whose actions were skipped.
    pub warnings: Vec<Diagnostic>,
}

/// An action, and what it is run on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Occasion {
    pub action: *const Action,
    pub node: Option<TermId>,
    pub arc: Option<DirectedArc>,
}

pub(super) struct Actions<'a> {
    pub options: &'a ValidateOptions<'a>,
    /// An action runs once for each node or triple, however often a pair is checked.
    pub outcomes: HashMap<Occasion, bool>,
    pub printed: Vec<Printed>,
    /// The first action of each extension that had no handler.
    pub skipped: Vec<&'a Action>,
}

impl<'a> Actions<'a> {
    pub fn new(options: &'a ValidateOptions<'a>) -> Self {
        Self { options, outcomes: HashMap::new(), printed: Vec::new(), skipped: Vec::new() }
    }
}
