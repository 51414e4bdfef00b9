//! Random choices for generators that are plain functions. A failing case shrinks towards the first of each choice.

use proptest::collection::vec;
use proptest::prelude::*;

const THROWS: usize = 500;

#[derive(Clone)]
pub(crate) struct Dice {
    throws: Vec<u8>,
    used: usize,
}

pub(crate) fn dice() -> impl Strategy<Value = Dice> {
    vec(any::<u8>(), THROWS).prop_map(|throws| Dice { throws, used: 0 })
}

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        // When the throws run out they are used again, each mixed with another.
        let (round, place) = (self.used / THROWS, self.used % THROWS);
        let other = if round == 0 { 0 } else { self.throws[(place + round) % THROWS] };
        self.used += 1;
        usize::from(self.throws[place] ^ other) * bound / 256
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == chances - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn several<T>(&mut self, fewest: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..fewest + self.below(most - fewest + 1)).map(|_| make(self)).collect()
    }
}

impl std::fmt::Debug for Dice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("dice")
    }
}
