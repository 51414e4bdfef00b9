//! The active context, and what words mean in it (JSON-LD 1.1 API, 4.1 and 5.2).

mod cache;
mod define;
mod entries;
mod mode;
mod process;
mod term;

use std::rc::Rc;

use hashbrown::HashMap;

pub(super) use self::mode::Mode;
pub(super) use self::process::Processor;
pub(super) use self::term::{Local, Meaning, Term};
use super::keyword::{self, Keyword};
use crate::graph::iri::{Base, has_scheme};

/// What a word that is no IRI is taken to be relative to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relative {
    /// As a key is. It may be a term.
    Vocabulary,
    /// As the value of `@id` is.
    Base,
    /// As the value of `@type` is.
    VocabularyOrBase,
}

/// The terms of one context definition. `None` hides a term of the layers below.
#[derive(Clone, Default)]
struct Layer<'a> {
    terms: HashMap<&'a str, Option<Rc<Term<'a>>>>,
    has_protected: bool,
}

/// A lookup goes through at most this many layers.
const MAX_LAYERS: usize = 12;

#[derive(Clone, Default)]
pub(super) struct Context<'a> {
    /// The latest last. Contexts share layers, so a small one on top of a large one costs little.
    layers: Vec<Rc<Layer<'a>>>,
    /// `None` after `"@base": null`, when a relative IRI stands for nothing.
    pub base: Option<Rc<Base>>,
    vocabulary: Meaning,
    pub language: Option<&'a str>,
    pub direction: Option<&'a str>,
    /// The context to go back to in the next node object, if this one is not propagated.
    pub previous: Option<Rc<Self>>,
}

impl<'a> Context<'a> {
    pub fn new(base: Base) -> Self {
        Self { base: Some(base.into()), ..Self::default() }
    }

    pub fn term(&self, name: &str) -> Option<&Rc<Term<'a>>> {
        self.layers.iter().rev().find_map(|layer| layer.terms.get(name))?.as_ref()
    }

    /// Each term with its definition, in no order. One that was defined twice may come twice.
    pub fn terms(&self) -> impl Iterator<Item = (&'a str, &Rc<Term<'a>>)> {
        let names = self.layers.iter().flat_map(|layer| layer.terms.keys());
        names.filter_map(|&name| Some((name, self.term(name)?)))
    }

    /// The keyword that `key` is, or is an alias of.
    pub fn keyword(&self, key: &str) -> Option<Keyword> {
        Keyword::parse(key).or_else(|| match self.term(key)?.meaning {
            Meaning::Keyword(keyword) => Some(keyword),
            _ => None,
        })
    }

    /// IRI Expansion (5.2.2).
    pub fn expand(&self, word: &str, relative: Relative) -> Meaning {
        if let Some(keyword) = Keyword::parse(word) {
            return Meaning::Keyword(keyword);
        }
        // An `@id` that happens to be the alias of a keyword, such as "type", is still a relative IRI.
        if relative != Relative::Base
            && let Some(term) = self.term(word)
        {
            return term.meaning.clone();
        }
        let prefix = compact_iri(word).and_then(|(prefix, _)| self.term(prefix));
        self.expand_undefined(word, prefix.map(Rc::as_ref), relative)
    }

    /// Expands a word that is neither a keyword nor a term. `prefix` is the term before its colon.
    fn expand_undefined(&self, word: &str, prefix: Option<&Term<'a>>, relative: Relative) -> Meaning {
        if keyword::is_reserved(word) {
            return Meaning::Nothing;
        }
        if let Some(label) = word.strip_prefix("_:") {
            return Meaning::Blank(label.into());
        }
        if let Some(prefix) = prefix.filter(|prefix| prefix.is_prefix && prefix.meaning.text().is_some())
            && let Some((_, suffix)) = compact_iri(word)
        {
            return prefix.meaning.followed_by(suffix);
        }
        if has_scheme(word) {
            return Meaning::Iri(word.into());
        }
        if relative != Relative::Base && self.vocabulary != Meaning::Nothing {
            return self.vocabulary.followed_by(word);
        }
        match (relative, &self.base) {
            (Relative::Vocabulary, _) | (_, None) => Meaning::Nothing,
            (_, Some(base)) => Meaning::Iri(base.resolve(word).into()),
        }
    }

    /// Whether some layer has a protected term, which a later one may hide.
    fn may_have_protected(&self) -> bool {
        self.layers.iter().any(|layer| layer.has_protected)
    }

    /// Returns how many terms were copied to make room.
    fn push(&mut self, layer: Rc<Layer<'a>>) -> usize {
        self.layers.retain(|hidden| !Rc::ptr_eq(hidden, &layer));
        if !layer.terms.is_empty() {
            self.layers.push(layer);
        }
        if self.layers.len() <= MAX_LAYERS {
            return 0;
        }
        let size = |&upper: &usize| self.layers[upper - 1].terms.len() + self.layers[upper].terms.len();
        let smallest = (1..self.layers.len()).min_by_key(size).unwrap_or(1);
        let upper = self.layers.remove(smallest);
        let merged = Rc::make_mut(&mut self.layers[smallest - 1]);
        merged.terms.extend(upper.terms.iter().map(|(&name, term)| (name, term.clone())));
        merged.has_protected |= upper.has_protected;
        merged.terms.len()
    }
}

/// The prefix and the suffix, if `word` has the form of a compact IRI.
fn compact_iri(word: &str) -> Option<(&str, &str)> {
    word.split_once(':').filter(|&(prefix, suffix)| !matches!(prefix, "" | "_") && !suffix.starts_with("//"))
}
