//! A shape expression as a Boolean combination of bag expressions. Derivatives pass through AND, OR and NOT.

use super::standing::Standings;
use crate::bag::{Budget, Exhausted, Pool, State};
use crate::schema::ShapeId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Formula {
    /// Something that no triple changes, such as a node constraint, with its text. ⊤ and ∅ have none.
    Known(bool, String),
    Leaf(Leaf),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Not(Box<Formula>),
}

/// What is left of a shape's expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Leaf {
    pub shape: ShapeId,
    pub state: State,
}

impl Formula {
    pub fn members(&self) -> &[Self] {
        match self {
            Self::And(members) | Self::Or(members) => members,
            Self::Not(operand) => std::slice::from_ref(operand),
            Self::Known(..) | Self::Leaf(_) => &[],
        }
    }

    pub fn leaves(&self) -> Vec<Leaf> {
        if let Self::Leaf(leaf) = self {
            vec![*leaf]
        } else {
            self.members().iter().flat_map(Self::leaves).collect()
        }
    }

    pub fn nullable(&self, pool: &Pool) -> bool {
        match self {
            Self::Known(holds, _) => *holds,
            Self::Leaf(leaf) => pool.nullable(leaf.state),
            Self::And(members) => members.iter().all(|member| member.nullable(pool)),
            Self::Or(members) => members.iter().any(|member| member.nullable(pool)),
            Self::Not(operand) => !operand.nullable(pool),
        }
    }

    pub fn derive(
        &self,
        pool: &mut Pool,
        budget: &mut Budget,
        standings: &Standings,
    ) -> Result<Self, Exhausted> {
        let mut members = self
            .members()
            .iter()
            .map(|member| member.derive(pool, budget, standings))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(match self {
            Self::Leaf(leaf) => {
                let Some(standing) = standings.of(leaf.shape) else { return Ok(self.clone()) };
                let letter = pool.alphabet.letter(&standing.atoms);
                Self::Leaf(Leaf { state: pool.derive(leaf.state, letter, budget)?, ..*leaf })
            }
            Self::Known(..) => self.clone(),
            Self::And(_) => Self::And(members),
            Self::Or(_) => Self::Or(members),
            Self::Not(_) => Self::Not(members.remove(0).into()),
        })
    }

    /// With everything that is already decided taken out.
    pub fn simplified(self) -> Self {
        let (members, decisive) = match self {
            Self::Known(holds, _) => return Self::Known(holds, String::new()),
            Self::Leaf(Leaf { state: State::FAIL, .. }) => return Self::Known(false, String::new()),
            Self::Leaf(_) => return self,
            Self::Not(operand) => {
                return match operand.simplified() {
                    Self::Known(holds, text) => Self::Known(!holds, text),
                    operand => Self::Not(operand.into()),
                };
            }
            Self::And(members) => (members, false),
            Self::Or(members) => (members, true),
        };
        let mut open = Vec::new();
        for member in members.into_iter().map(Self::simplified) {
            match member {
                Self::Known(holds, _) if holds == decisive => return member,
                Self::Known(..) => {}
                _ => open.push(member),
            }
        }
        match (open.len(), decisive) {
            (0, _) => Self::Known(!decisive, String::new()),
            (1, _) => open.remove(0),
            (_, true) => Self::Or(open),
            (_, false) => Self::And(open),
        }
    }
}
