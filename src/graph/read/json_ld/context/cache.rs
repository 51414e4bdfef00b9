//! Remembers what contexts came to, so that each is processed once and not for each use.
//!
//! A local context that meets the same active context again costs one lookup. One that meets another
//! keeps its terms, unless they were defined by something that now differs.

use std::rc::Rc;

use hashbrown::HashMap;

use super::define::Definitions;
use super::term::LocalId;
use super::{Context, Local, Mode};

/// How many terms and contexts are kept, or more if a few contexts alone have that many terms.
const CAPACITY: usize = 250_000;

#[derive(Default)]
pub(super) struct Cache<'a> {
    results: HashMap<Use<'a>, Outcome<'a>>,
    definitions: HashMap<LocalId, Rc<Definitions<'a>>>,
    /// How many terms and contexts were made since the cache was last emptied.
    weight: usize,
    /// The most terms that one definition had.
    largest: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Use<'a> {
    active: *const Context<'a>,
    local: LocalId,
    mode: Mode,
}

struct Outcome<'a> {
    result: Rc<Context<'a>>,
    /// Held so that no other context gets its address.
    _active: Rc<Context<'a>>,
}

impl<'a> Cache<'a> {
    pub fn result(&self, active: &Rc<Context<'a>>, local: Local<'a>, mode: Mode) -> Option<Rc<Context<'a>>> {
        let outcome = self.results.get(&Use { active: Rc::as_ptr(active), local: local.id, mode })?;
        Some(Rc::clone(&outcome.result))
    }

    pub fn keep_result(
        &mut self,
        active: &Rc<Context<'a>>,
        local: Local<'a>,
        mode: Mode,
        result: &Rc<Context<'a>>,
    ) {
        self.weigh(1);
        let outcome = Outcome { result: Rc::clone(result), _active: Rc::clone(active) };
        self.results.insert(Use { active: Rc::as_ptr(active), local: local.id, mode }, outcome);
    }

    pub fn definitions(&self, local: Local<'a>, active: &Context<'a>) -> Option<Rc<Definitions<'a>>> {
        self.definitions.get(&local.id).filter(|definitions| definitions.hold_in(active)).cloned()
    }

    pub fn keep_definitions(&mut self, local: Local<'a>, definitions: &Rc<Definitions<'a>>) {
        self.largest = self.largest.max(definitions.layer.terms.len());
        self.weigh(definitions.layer.terms.len());
        self.definitions.insert(local.id, Rc::clone(definitions));
    }

    /// Makes room for `amount` more terms or contexts.
    pub fn weigh(&mut self, amount: usize) {
        self.weight += amount;
        if self.weight > CAPACITY.max(8 * self.largest) {
            self.results.clear();
            self.definitions.clear();
            self.weight = amount;
        }
    }
}
