//! An expression as its author wrote it, before any simplification.

use super::Atom;
use crate::syntax::Cardinality;

/// Each atom occurs at most once in a rule: two constraints that look alike are still two atoms, and
/// their likeness shows in the letters.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub kind: RuleKind,
    pub cardinality: Cardinality,
    /// For the caller to find where the rule came from. Matching ignores it.
    pub origin: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) enum RuleKind {
    Atom(Atom),
    /// `E ‖ F`; ε if there are no members.
    Each(Vec<Rule>),
    /// `E | F`; ∅ if there are no members.
    One(Vec<Rule>),
}

impl Rule {
    /// Each of `members`, once.
    pub fn each(mut members: Vec<Rule>) -> Self {
        match members.len() {
            1 => members.remove(0),
            _ => Self { kind: RuleKind::Each(members), cardinality: Cardinality::ONE, origin: None },
        }
    }

    pub fn members(&self) -> &[Rule] {
        match &self.kind {
            RuleKind::Atom(_) => &[],
            RuleKind::Each(members) | RuleKind::One(members) => members,
        }
    }

    /// This rule and every rule within it, in the order written.
    pub fn walk(&self) -> impl Iterator<Item = &Rule> {
        let (mut first, mut stack) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            let rule = first.take().or_else(|| stack.pop())?;
            stack.extend(rule.members().iter().rev());
            Some(rule)
        })
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.walk().filter_map(|rule| match rule.kind {
            RuleKind::Atom(atom) => Some(atom),
            _ => None,
        })
    }

    /// The rules that this one is the `‖` of, with plain parentheses taken away.
    pub fn factors(&self) -> Vec<&Rule> {
        match &self.kind {
            RuleKind::Each(members) if self.cardinality == Cardinality::ONE => {
                members.iter().flat_map(Self::factors).collect()
            }
            _ => vec![self],
        }
    }

    /// Whether the empty bag matches.
    pub fn nullable(&self) -> bool {
        !self.cardinality.is_empty() && (self.cardinality.min == 0 || self.body_nullable())
    }

    /// Whether the empty bag matches one repetition.
    pub fn body_nullable(&self) -> bool {
        match &self.kind {
            RuleKind::Atom(_) => false,
            RuleKind::Each(members) => members.iter().all(Self::nullable),
            RuleKind::One(members) => members.iter().any(Self::nullable),
        }
    }

    /// A copy with other atoms, and ∅ where there is none. It may break the rule that each occurs once.
    pub(super) fn renamed(&self, rename: &mut dyn FnMut(Atom) -> Option<Atom>) -> Self {
        let mut members = || self.members().iter().map(|member| member.renamed(rename)).collect();
        let kind = match self.kind {
            RuleKind::Each(_) => RuleKind::Each(members()),
            RuleKind::One(_) => RuleKind::One(members()),
            RuleKind::Atom(atom) => rename(atom).map_or(RuleKind::One(Vec::new()), RuleKind::Atom),
        };
        Self { kind, ..*self }
    }

    /// A copy in which no repetition of the rules that are `barred` can match.
    pub fn without(&self, barred: &dyn Fn(&Rule) -> bool) -> Self {
        let members = || self.members().iter().map(|member| member.without(barred)).collect();
        let kind = match self.kind {
            _ if barred(self) => RuleKind::One(Vec::new()),
            RuleKind::Atom(atom) => RuleKind::Atom(atom),
            RuleKind::Each(_) => RuleKind::Each(members()),
            RuleKind::One(_) => RuleKind::One(members()),
        };
        Self { kind, ..*self }
    }
}
