//! Semantic actions: the caller's handlers, and the test suite's extension. No code is ever evaluated.

use super::action_log::{ActionLog, Occasion, Printed};
use super::options::ActionCall;
use super::{DirectedArc, TestedArc, Typer};
use crate::bag::RuleKind;
use crate::graph::{Term, TermId};
use crate::schema::{Action, MAP_EXTENSION, ShapeId, TEST_EXTENSION, TripleId};
use crate::text::{Diagnostic, Error, ErrorKind};

impl<'a> Typer<'a> {
    /// Runs `actions` in order, up to the first that fails.
    pub fn failing_action(
        &mut self,
        actions: &'a [Action],
        node: Option<TermId>,
        arc: Option<DirectedArc>,
    ) -> Result<Option<&'a Action>, Error> {
        for action in actions {
            let occasion = Occasion { action, node, arc };
            let succeeds = match self.actions.outcomes.get(&occasion) {
                Some(&known) => known,
                None => self.run(action, node, arc)?,
            };
            self.actions.outcomes.insert(occasion, succeeds);
            if !succeeds {
                return Ok(Some(action));
            }
        }
        Ok(None)
    }

    pub fn failing_triple_action(
        &mut self,
        node: TermId,
        arc: DirectedArc,
        constraint: TripleId,
    ) -> Result<Option<&'a Action>, Error> {
        let schema = self.schema;
        self.failing_action(&schema[constraint].actions, Some(node), Some(arc))
    }

    /// Among the actions of `shape` and of its ancestors.
    pub fn failing_shape_action(
        &mut self,
        node: TermId,
        shape: ShapeId,
    ) -> Result<Option<&'a Action>, Error> {
        let schema = self.schema;
        let outcomes = schema
            .plan(shape)
            .acting_shapes
            .iter()
            .map(|&shape| self.failing_action(&schema[shape].actions, Some(node), None));
        outcomes.filter_map(Result::transpose).next().transpose()
    }

    /// Runs the actions of the groups that could take part in the match, and returns the groups whose actions fail.
    pub fn barred_groups(
        &mut self,
        node: TermId,
        shape: ShapeId,
        neighbourhood: &[TestedArc],
    ) -> Result<Vec<TripleId>, Error> {
        let (schema, mut barred) = (self.schema, Vec::new());
        let present: hashbrown::HashSet<_> = neighbourhood.iter().flat_map(|tested| &tested.atoms).collect();
        for rule in schema.plan(shape).factors.iter().flat_map(|factor| factor.walk()) {
            if let (Some(id), RuleKind::Each(_) | RuleKind::One(_)) = (rule.origin.map(TripleId), &rule.kind)
                && !schema[id].actions.is_empty()
                && (rule.body_nullable() || rule.atoms().any(|atom| present.contains(&atom)))
                && self.failing_action(&schema[id].actions, Some(node), None)?.is_some()
            {
                barred.push(id);
            }
        }
        Ok(barred)
    }

    /// Takes what the actions have left to tell so far.
    pub fn action_log(&mut self) -> ActionLog {
        let warn = |action: &&Action| {
            let message = format!(
                "the actions of {} were skipped: it has no handler",
                self.schema.names.iri(&action.extension)
            );
            Diagnostic::new("unknown-extension", message)
                .with_arg("iri", &action.extension)
                .with_help("pass a handler in the `actions` option")
        };
        let warnings = self.actions.skipped.iter().map(warn).collect();
        ActionLog { printed: std::mem::take(&mut self.actions.printed), warnings }
    }

    fn run(
        &mut self,
        action: &'a Action,
        node: Option<TermId>,
        arc: Option<DirectedArc>,
    ) -> Result<bool, Error> {
        let call = ActionCall {
            code: action.code.as_deref(),
            node: node.map(|node| self.nodes.term(node).to_term()),
            triple: node.zip(arc).map(|(node, arc)| self.nodes.graph.triple(arc.triple(node))),
        };
        if let Some((_, handler)) =
            self.actions.options.handlers.iter().find(|(iri, _)| *iri == action.extension)
        {
            return Ok(handler(&call));
        }
        if !action.extension.starts_with(TEST_EXTENSION) {
            let is_new = self.actions.skipped.iter().all(|other| other.extension != action.extension);
            if is_new && !action.extension.starts_with(MAP_EXTENSION) {
                self.actions.skipped.push(action);
            }
            return Ok(true);
        }
        let Some(code) = call.code else { return Ok(true) };
        let Some((succeeds, text)) = test_extension(code, &call) else {
            let message =
                "the Test extension knows print(x) and fail(x), where x is s, p, o or a quoted string";
            return Err(Diagnostic::new("bad-action", message)
                .at(self.schema.range(action.site))
                .into_error(ErrorKind::Schema));
        };
        self.actions.printed.push(Printed { extension: action.extension.clone(), text });
        Ok(succeeds)
    }
}

/// Whether `code` succeeds and what it prints, if it is `print(…)` or `fail(…)`.
fn test_extension(code: &str, call: &ActionCall<'_>) -> Option<(bool, String)> {
    let (function, argument) = code.trim().strip_suffix(')')?.split_once('(')?;
    let succeeds =
        [("print", true), ("fail", false)].into_iter().find(|(name, _)| *name == function.trim())?.1;
    let (triple, node) = (call.triple.as_ref(), call.node.as_ref());
    let lexical = |term: Option<&Term>| term.map_or("", |term| term.as_ref().lexical()).to_owned();
    let text = match argument.trim() {
        "s" => lexical(triple.map(|triple| &triple.subject).or(node)),
        "p" => triple.map(|triple| triple.predicate.clone()).unwrap_or_default(),
        "o" => lexical(triple.map(|triple| &triple.object).or(node)),
        quoted => ['"', '\'']
            .into_iter()
            .find_map(|quote| quoted.strip_prefix(quote)?.strip_suffix(quote))?
            .to_owned(),
    };
    Some((succeeds, text))
}
