//! A pattern's deterministic automaton, built state by state as texts ask for it.

use std::sync::{Mutex, PoisonError};

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

use super::alphabet::Alphabet;
use super::nfa;
use super::regex::Regex;

/// When the states seen so far fill this, they are dropped and built again.
const MAX_CACHE_BYTES: usize = 32 << 20;
/// No UTF-8 has this byte, so it is in no class and ends no line.
const NO_CHARACTER: u8 = 0xFF;

#[derive(Debug)]
pub(super) struct Automaton {
    alphabet: Alphabet,
    dfa: DFA,
    cache: Mutex<Cache>,
}

impl Automaton {
    /// `None` if it would be too large.
    pub fn new(regex: &Regex) -> Option<Self> {
        let (alphabet, over_symbols) = Alphabet::new(regex)?;
        let nfa = nfa::compile(&over_symbols)?;
        let config = DFA::config().cache_capacity(MAX_CACHE_BYTES).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(Self { alphabet, cache: Mutex::new(dfa.create_cache()), dfa })
    }

    /// `$` matches at the end of `text` only if `end_is_anchor`.
    pub fn is_match(&self, text: &str, end_is_anchor: bool) -> bool {
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        self.run(&mut cache, text, end_is_anchor).expect("the automaton is not configured to give up")
    }

    fn run(&self, cache: &mut Cache, text: &str, end_is_anchor: bool) -> Option<bool> {
        let state = self.after(cache, text)?;
        self.ends_in_match(cache, state, end_is_anchor)
    }

    fn after(&self, cache: &mut Cache, text: &str) -> Option<LazyStateID> {
        let mut state = self.dfa.start_state(cache, &start::Config::new()).ok()?;
        for c in text.chars() {
            state = self.step(cache, state, c)?;
            if is_settled(state) {
                break;
            }
        }
        Some(state)
    }

    #[inline]
    fn step(&self, cache: &mut Cache, mut state: LazyStateID, c: char) -> Option<LazyStateID> {
        if c.is_ascii() {
            return self.dfa.next_state(cache, state, c as u8).ok();
        }
        for byte in self.alphabet.symbol(c).encode_utf8(&mut [0; 4]).bytes() {
            state = self.dfa.next_state(cache, state, byte).ok()?;
            if state.is_match() {
                break;
            }
        }
        Some(state)
    }

    fn ends_in_match(&self, cache: &mut Cache, state: LazyStateID, end_is_anchor: bool) -> Option<bool> {
        // A match shows one step after its end.
        let last = match end_is_anchor {
            _ if is_settled(state) => Ok(state),
            true => self.dfa.next_eoi_state(cache, state),
            false => self.dfa.next_state(cache, state, NO_CHARACTER),
        };
        Some(last.ok()?.is_match())
    }

    /// At least one of each set of characters past ASCII that the pattern cannot tell apart.
    pub fn non_ascii_letters(&self) -> impl Iterator<Item = char> {
        self.alphabet.first_characters()
    }

    pub fn walk(&self) -> Walk<'_> {
        Walk { automaton: self, cache: self.dfa.create_cache() }
    }
}

/// Whether no further character can change the verdict.
fn is_settled(state: LazyStateID) -> bool {
    state.is_match() || state.is_dead()
}

/// The automaton for a caller who keeps many states. Every answer is `None` once the cache has
/// overflowed, for that voids them.
pub(super) struct Walk<'a> {
    automaton: &'a Automaton,
    cache: Cache,
}

impl Walk<'_> {
    pub fn after(&mut self, text: &str) -> Option<LazyStateID> {
        self.automaton.after(&mut self.cache, text).filter(|_| self.cache.clear_count() == 0)
    }

    pub fn step(&mut self, state: LazyStateID, c: char) -> Option<LazyStateID> {
        if is_settled(state) {
            return Some(state);
        }
        self.automaton.step(&mut self.cache, state, c).filter(|_| self.cache.clear_count() == 0)
    }

    pub fn ends_in_match(&mut self, state: LazyStateID, end_is_anchor: bool) -> Option<bool> {
        self.automaton
            .ends_in_match(&mut self.cache, state, end_is_anchor)
            .filter(|_| self.cache.clear_count() == 0)
    }
}
