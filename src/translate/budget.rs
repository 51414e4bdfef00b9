//! The limits on a translation, which writes out in full whatever its source only refers to.

use crate::text::Error;

/// How many levels a translation may nest.
pub(super) const MAX_DEPTH: usize = 100;
/// Roughly, how many bytes it may come to.
const MAX_SIZE: usize = 4_000_000;
/// About the bytes that one test takes.
pub(super) const STEP: usize = 40;

#[derive(Default)]
pub(super) struct Budget {
    depth: usize,
    size: usize,
}

impl Budget {
    pub fn spend(&mut self, size: usize) -> Result<(), Error> {
        self.size = self.size.saturating_add(size);
        if self.size > MAX_SIZE {
            let message = "the translation is too large, with every reference and alternative written out";
            return Err(Error::limit("too-large", message));
        }
        Ok(())
    }

    /// Goes a level deeper, until [`Self::leave`].
    pub fn enter(&mut self) -> Result<(), Error> {
        self.depth += 1;
        check_depth(self.depth)?;
        self.spend(STEP)
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}

pub(super) fn check_depth(depth: usize) -> Result<(), Error> {
    if depth > MAX_DEPTH {
        return Err(Error::limit(
            "too-deep",
            format!("the translation would nest more than {MAX_DEPTH} levels deep"),
        ));
    }
    Ok(())
}
