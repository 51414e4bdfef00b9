//! The prefixed names and the integers that came lately. Most are predicates, classes and counts that come again and
//! again, and to find one here spares spelling its term out and hashing that.

use crate::graph::TermId;
use crate::hash_index::scatter;

const MAX_SLOTS: usize = 1024;

/// Each token has one slot, which the next token with the same slot takes over.
pub(super) struct RecentTokens<'a>(Box<[(&'a [u8], TermId)]>);

impl<'a> RecentTokens<'a> {
    /// With room for a text of so many bytes.
    pub fn new(bytes: usize) -> Self {
        Self(vec![(&[][..], TermId(0)); (bytes / 32).clamp(1, MAX_SLOTS)].into())
    }

    /// Forgets the terms from `first` on.
    pub fn forget(&mut self, first: TermId) {
        for (token, id) in &mut self.0 {
            if id.0 >= first.0 {
                *token = &[];
            }
        }
    }

    #[inline(always)]
    pub fn find(&self, token: &[u8]) -> Option<TermId> {
        let (known, id) = self.0[self.slot(token)];
        if known == token { Some(id) } else { None }
    }

    #[inline(always)]
    pub fn note(&mut self, token: &'a [u8], id: TermId) {
        self.0[self.slot(token)] = (token, id);
    }

    /// Names differ most at their ends. `token` is not empty.
    #[inline(always)]
    fn slot(&self, token: &[u8]) -> usize {
        let sample = match *token {
            [.., a, b, c] => [a, b, c, token[token.len() / 2]],
            _ => [token[0], token[token.len() - 1], 0, 0],
        };
        let hash = scatter(u32::from_le_bytes(sample).wrapping_add((token.len() as u32) << 13));
        ((hash >> 16) as usize * self.0.len()) >> 16
    }
}
