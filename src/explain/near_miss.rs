//! What a wrong value was probably meant to be.

use crate::graph::vocabulary::{RDF_LANG_STRING, XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER};
use crate::graph::{Term, TermRef};
use crate::schema::{ExprKind, Form, Goal, Schema};
use crate::syntax::ast::Value;
use crate::text::words;
use crate::value::{Check, is_sensible_datatype};

/// Larger value sets are searched only this far.
const MAX_MEMBERS: usize = 2000;

/// What some goals offer, with their ORs taken apart.
pub(super) struct Alternatives<'a> {
    /// The node constraints.
    pub checks: Vec<&'a Check>,
    pub others: Vec<Goal>,
}

pub(super) fn alternatives<'a>(schema: &'a Schema, goals: &[Goal]) -> Alternatives<'a> {
    let (mut checks, mut others, mut seen) = (Vec::new(), Vec::new(), hashbrown::HashSet::new());
    let mut stack: Vec<Goal> = goals.iter().rev().copied().collect();
    while let Some(goal) = stack.pop() {
        match (schema.form(goal), &schema[goal.expr()].kind) {
            _ if !seen.insert(goal) => {}
            (Form::Leaf(ExprKind::Value(check)), _) => checks.push(&**check),
            (Form::Any(members), ExprKind::Or(_)) => {
                stack.extend(members.iter().rev().map(|&member| schema.subgoal(goal, member)))
            }
            _ => others.push(goal),
        }
    }
    Alternatives { checks, others }
}

/// A term that is close to `written` and satisfies one of `goals`.
pub(super) fn meant_for(schema: &Schema, written: TermRef<'_>, goals: &[Goal]) -> Option<Term> {
    let checks = alternatives(schema, goals).checks;
    let guesses = checks.iter().filter_map(|check| meant(schema, written, check));
    // The least change of the text, and then a literal that needs no quotes.
    guesses.min_by_key(|guess| {
        let guess = guess.as_ref();
        let is_bare = matches!(guess.datatype(), Some(XSD_INTEGER | XSD_DECIMAL | XSD_BOOLEAN));
        (words::distance(written.lexical(), guess.lexical()), !is_bare)
    })
}

/// The steps that [`meant_for`] takes: one for each member of a value set.
pub(super) fn cost(schema: &Schema, goals: &[Goal]) -> usize {
    let members = |check: &&Check| check.constraint().values.as_ref().map_or(1, Vec::len).min(MAX_MEMBERS);
    alternatives(schema, goals).checks.iter().map(members).sum()
}

/// A term that is close to `written` and satisfies `check`: the same text as another kind of term, or a
/// member of the value set with a typo mended or in another namespace.
fn meant(schema: &Schema, written: TermRef<'_>, check: &Check) -> Option<Term> {
    let (text, constraint) = (written.lexical(), check.constraint());
    if text.len() > 300 || matches!(written, TermRef::Blank(_) | TermRef::Triple(_)) {
        return None;
    }
    let values = || constraint.values.iter().flatten().take(MAX_MEMBERS);
    let members =
        || values().filter_map(|value| if let Value::Term(term) = value { Some(term) } else { None });

    let mut guesses = Vec::from_iter(constraint.datatype.as_deref().map(|datatype| match datatype {
        RDF_LANG_STRING => Term::tagged(text, "en"),
        _ => Term::typed(text.trim(), datatype),
    }));
    guesses.extend(members().filter(|member| member.as_ref().lexical() == text).cloned());
    guesses.extend(values().filter_map(|value| match value {
        Value::Language(tag) if matches!(written, TermRef::Typed { .. }) => Some(Term::tagged(text, tag)),
        _ => None,
    }));
    if oxiri::Iri::parse(text).is_ok() {
        guesses
            .extend([Some(text.to_owned()), words::other_scheme(text)].into_iter().flatten().map(Term::Iri));
    }
    let near = words::misspelt(text, &mut members().map(|member| member.as_ref().lexical()));
    guesses.extend(members().filter(|member| Some(member.as_ref().lexical()) == near).cloned());
    guesses
        .into_iter()
        .find(|guess| guess.as_ref() != written && is_sensible(schema, guess) && check.accepts(guess))
}

/// Whether `guess` is RDF, and copies no slip of the schema: a misspelt datatype, or a shape's label without its `@`.
fn is_sensible(schema: &Schema, guess: &Term) -> bool {
    match guess {
        Term::Typed { datatype, .. } => is_sensible_datatype(datatype) && schema.decl(datatype).is_none(),
        _ => true,
    }
}
