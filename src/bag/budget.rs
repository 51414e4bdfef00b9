//! A bound on work that can grow faster than its input.

/// The steps that may still be taken.
#[derive(Debug)]
pub(crate) struct Budget(u64);

/// The budget ran out: there is no answer, which is not the same as "no".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exhausted;

impl Budget {
    pub fn new(steps: u64) -> Self {
        Self(steps)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.0.checked_sub(steps as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }
}
