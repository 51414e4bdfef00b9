//! The derivative: what is left of an expression once it has consumed one letter.
//!
//! A bag matches if the derivative by all of its letters, in any order, is nullable.

use super::{Budget, Exhausted, Letter, Node, Pool, Run, State};

/// One match that needs more memory than this is given up.
const MAX_BYTES: usize = 256 << 20;

impl Pool {
    /// ∂ₜ(E), remembered.
    pub fn derive(&mut self, state: State, letter: Letter, budget: &mut Budget) -> Result<State, Exhausted> {
        if let Some(&known) = self.derivatives.get(&(state, letter)) {
            return Ok(known);
        }
        let derivative = self.work_out(state, letter, budget)?;
        self.derivatives.insert((state, letter), derivative);
        if self.bytes() > MAX_BYTES { Err(Exhausted) } else { Ok(derivative) }
    }

    #[cold]
    fn work_out(&mut self, state: State, letter: Letter, budget: &mut Budget) -> Result<State, Exhausted> {
        budget.spend(1)?;
        Ok(match self.node(state).clone() {
            // ∂(∅) = ∂(ε) = ∅
            Node::Fail | Node::Empty => State::FAIL,

            // ∂(p→v) = ε if the triple satisfies the constraint, and ∅ if not
            Node::Atom(atom) if self.alphabet.atoms(&letter).binary_search(&atom).is_ok() => State::EMPTY,
            Node::Atom(_) => State::FAIL,

            // ∂(E{m,n}) = ∂(E) ‖ E{m-1,n-1}, and so ∂(E*) = ∂(E) ‖ E*
            Node::Repeat(body, count) => {
                let begun = self.derive(body, letter, budget)?;
                let rest = self.repeat(body, count.less_one());
                self.each(vec![begun, rest])
            }

            // ∂(E ‖ F) = ∂(E) ‖ F | E ‖ ∂(F)
            Node::Each(members) => {
                budget.spend(members.len())?;
                let mut choices = Vec::new();
                for (i, &member) in members.iter().enumerate() {
                    let derivative = self.derive(member, letter, budget)?;
                    if derivative != State::FAIL {
                        budget.spend(members.len())?;
                        let mut choice = members.to_vec();
                        choice[i] = derivative;
                        choices.push(self.each(choice));
                    }
                }
                self.one(choices)
            }

            // ∂(E | F) = ∂(E) | ∂(F)
            Node::One(members) => {
                let mut choices = Vec::with_capacity(members.len());
                for member in members {
                    let derivative = self.derive(member, letter, budget)?;
                    budget.spend(if let Node::One(inner) = self.node(derivative) {
                        inner.len()
                    } else {
                        1
                    })?;
                    choices.push(derivative);
                }
                self.one(choices)
            }
        })
    }

    /// Whether `bag` matches, by derivatives alone.
    pub fn accepts(&mut self, mut state: State, bag: &[Run], budget: &mut Budget) -> Result<bool, Exhausted> {
        for run in bag {
            for _ in 0..run.count {
                let next = self.derive(state, run.letter, budget)?;
                // The rest of the run would change nothing, as under a star or at ∅.
                if next == state {
                    break;
                }
                state = next;
            }
        }
        Ok(self.nullable(state))
    }
}
