//! Removes and adds triples in a text of the Turtle family, and leaves the rest as its author wrote it.
//!
//! A [`Plan`] says what becomes of each triple, and an [`Editor`] turns that into changes of the text. The
//! outcome is read again, so a text that does not say what was meant is never returned.

mod contents;
mod editor;
mod lists;
mod plan;
mod spelling;
mod splices;
#[cfg(test)]
mod tests;

use self::contents::with_contents;
use self::editor::Editor;
use self::plan::Plan;
use super::read::read_editable;
use super::{Graph, GraphOptions, TermRef, Triple};
use crate::text::{Diagnostic, Error, ErrorKind};

/// `text` without the triples of `remove` and with those of `add`. Anonymous nodes go by the labels that
/// reading `text` gives them, and one that is cut off takes its contents with it.
pub(crate) fn edit_text(
    text: &str,
    remove: &[Triple],
    add: &[Triple],
    options: &GraphOptions,
) -> Result<String, Error> {
    let (graph, format) = read_editable(text, options)?;
    let remove = &with_contents(&graph, remove, add);
    let plan = Plan::new(&graph, remove, add)?;
    if plan.additions.is_empty() && plan.changed_subjects().next().is_none() {
        return Ok(text.to_owned());
    }
    let edited = match lists::unfolded(text, &graph, &plan) {
        Some(unfolded) => {
            let (graph, format) = read_editable(&unfolded, options)?;
            Editor::new(&unfolded, &graph, format, Plan::new(&graph, remove, add)?).run()
        }
        None => Editor::new(text, &graph, format, plan.clone()).run(),
    };
    match Graph::parse(&edited, options) {
        Ok(outcome) if is_as_planned(&outcome, plan.size, remove, add) => Ok(edited),
        _ => Err(Diagnostic::new("unwritable-repair", "this repair cannot be written into the text as it stands")
            .with_help("make it by hand: it has a malformed term, or touches an annotated triple or a subject in brackets")
            .into_error(ErrorKind::Usage)),
    }
}

/// Anonymous nodes may have been numbered anew, so only the triples with no blank node can be looked up.
fn is_as_planned(outcome: &Graph, size: usize, remove: &[Triple], add: &[Triple]) -> bool {
    let is_named = |triple: &&Triple| {
        !triple.terms().iter().any(|term| matches!(term, TermRef::Blank(_) | TermRef::Triple(_)))
    };
    let added: hashbrown::HashSet<&Triple> = add.iter().collect();
    outcome.len() == size
        && add.iter().filter(is_named).all(|triple| outcome.contains(triple))
        && remove.iter().filter(is_named).all(|triple| added.contains(triple) || !outcome.contains(triple))
}
