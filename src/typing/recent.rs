//! The values that were tested lately. Types, states and small numbers come again and again.

use crate::graph::TermId;
use crate::hash_index::scatter_both;
use crate::schema::Goal;

const SLOT_BITS: u32 = 10;
/// So many tests go by before any is remembered, so that a question about one node does not pay for the slots.
const UNREMEMBERED: usize = 64;

/// Each pair has one slot, which the next pair with the same slot takes over.
#[derive(Default)]
pub(super) struct RecentValues {
    slots: Box<[Option<(TermId, Goal, bool)>]>,
    unremembered: usize,
}

impl RecentValues {
    /// What is known of `value` and `goal`, or else what `test` says of them.
    #[inline(always)]
    pub fn holds(&mut self, value: TermId, goal: Goal, test: impl FnOnce() -> bool) -> bool {
        let slot = self.slots.get_mut((scatter_both(value.0, goal.0) >> (32 - SLOT_BITS)) as usize);
        if let Some(&mut Some((known, of, holds))) = slot
            && (known, of) == (value, goal)
        {
            return holds;
        }
        let holds = test();
        match slot {
            Some(slot) => *slot = Some((value, goal, holds)),
            None if self.unremembered < UNREMEMBERED => self.unremembered += 1,
            None => self.slots = vec![None; 1 << SLOT_BITS].into(),
        }
        holds
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_gets_its_own_answer_and_a_recent_one_no_test() {
        let (mut recent, mut tests) = (RecentValues::default(), 0);
        let truth = |value: u32, goal: u32| (value + goal).is_multiple_of(3);
        // There are ten times as many pairs as slots.
        let pairs = (0..100).flat_map(|value| (0..100).map(move |goal| (value, goal)));
        for (value, goal) in pairs.clone().chain(pairs).flat_map(|pair| [pair, pair]) {
            let test = || {
                tests += 1;
                truth(value, goal)
            };
            assert_eq!(recent.holds(TermId(value), Goal(goal), test), truth(value, goal));
        }
        assert!(tests <= 20_000 + UNREMEMBERED, "{tests}");
    }
}
