//! Create Term Definition (JSON-LD 1.1 API, 4.2.2), for all the terms of one context definition.

use std::rc::Rc;

use hashbrown::HashMap;

use super::entries::{Entries, Entry};
use super::term::{Locals, Setting};
use super::{Context, Layer, Local, Meaning, Relative, Term, compact_iri};
use crate::graph::read::json_ld::document::MAX_DEPTH;
use crate::graph::read::json_ld::growth::Growth;
use crate::graph::read::json_ld::keyword::{self, Keyword};
use crate::text::{Error, JsonValue, Member, words};

/// The keys of a context definition that are not terms.
const SETTINGS: &str = "@base @direction @import @language @propagate @protected @version @vocab";
/// The keys of a term's definition.
const PARTS: &str =
    "@id @reverse @container @context @direction @index @language @nest @prefix @protected @type";

/// The terms of a context definition, and all that they took from the active context.
pub(super) struct Definitions<'a> {
    pub layer: Rc<Layer<'a>>,
    /// The terms' own contexts.
    pub scoped: Vec<Local<'a>>,
    vocabulary: Meaning,
    /// Each word that was looked up in the active context, with what was found.
    outer: Vec<(&'a str, Option<Rc<Term<'a>>>)>,
}

impl<'a> Definitions<'a> {
    pub fn create(
        entries: Entries<'a>,
        active: &Context<'a>,
        locals: &mut Locals<'a>,
    ) -> Result<Self, Error> {
        let terms =
            || entries.iter().filter(|(key, _)| !(key.starts_with('@') && words::is_among(key, SETTINGS)));
        let protected =
            entries.get("@protected").map(|entry| entry.boolean("invalid @protected value", "@protected"));
        let mut definer = Definer {
            active,
            locals,
            is_protected: protected.transpose()?.unwrap_or(false),
            waiting: terms().collect(),
            begun: Vec::new(),
            layer: Layer::default(),
            scoped: Vec::new(),
            outer: Vec::new(),
            growth: Growth::default(),
        };
        for (name, _) in terms() {
            definer.define(name)?;
        }
        let Definer { layer, scoped, outer, .. } = definer;
        Ok(Self { layer: Rc::new(layer), scoped, vocabulary: active.vocabulary.clone(), outer })
    }

    /// Whether they would come out the same in `active`.
    pub fn hold_in(&self, active: &Context<'a>) -> bool {
        self.vocabulary == active.vocabulary
            && self.outer.iter().all(|(word, term)| active.term(word) == term.as_ref())
    }
}

struct Definer<'a, 'c> {
    active: &'c Context<'a>,
    locals: &'c mut Locals<'a>,
    is_protected: bool,
    /// The terms whose definitions are not finished.
    waiting: HashMap<&'a str, Entry<'a>>,
    /// The terms that are being defined, each for the sake of the one before.
    begun: Vec<&'a str>,
    layer: Layer<'a>,
    scoped: Vec<Local<'a>>,
    outer: Vec<(&'a str, Option<Rc<Term<'a>>>)>,
    growth: Growth,
}

impl<'a> Definer<'a, '_> {
    fn define(&mut self, name: &'a str) -> Result<(), Error> {
        let Some(&entry) = self.waiting.get(name) else { return Ok(()) };
        if self.begun.contains(&name) {
            let cause = format!("the term {} is defined by itself", words::shown(name));
            return Err(entry.invalid("cyclic IRI mapping", &cause));
        }
        if self.begun.len() == MAX_DEPTH {
            return Err(entry.document.too_deep(entry.value.span));
        }
        check_form(name, entry)?;
        self.layer.terms.insert(name, None);
        self.begun.push(name);
        if let Some(term) = self.term(name, entry)? {
            self.growth.count(&term.meaning, entry.value.span, entry.document)?;
            self.layer.has_protected |= term.is_protected;
            self.layer.terms.insert(name, Some(Rc::new(term)));
        }
        self.begun.pop();
        self.waiting.remove(name);
        Ok(())
    }

    /// The definition of `word`, which is made first if it is among this context's.
    fn look_up(&mut self, word: &'a str) -> Result<Option<Rc<Term<'a>>>, Error> {
        self.define(word)?;
        if let Some(own) = self.layer.terms.get(word) {
            return Ok(own.clone());
        }
        let term = self.active.term(word).cloned();
        self.outer.push((word, term.clone()));
        Ok(term)
    }

    /// IRI Expansion with a local context (5.2.2).
    fn expand(&mut self, word: &'a str) -> Result<Meaning, Error> {
        if let Some(keyword) = Keyword::parse(word) {
            return Ok(Meaning::Keyword(keyword));
        }
        if let Some(term) = self.look_up(word)? {
            return Ok(term.meaning.clone());
        }
        let prefix = compact_iri(word).map(|(prefix, _)| self.look_up(prefix)).transpose()?.flatten();
        Ok(self.active.expand_undefined(word, prefix.as_deref(), Relative::Vocabulary))
    }

    /// `None` if the term, or what it stands for, is a reserved word.
    fn term(&mut self, name: &'a str, entry: Entry<'a>) -> Result<Option<Term<'a>>, Error> {
        let id = if entry.value.as_object().is_some() { entry.get("@id") } else { Some(entry) };
        let target = entry.get("@reverse").or(id).and_then(|target| target.value.as_str());
        if keyword::is_reserved(name) || target.is_some_and(keyword::is_reserved) {
            return Ok(None);
        }
        let mut term = Term { is_protected: self.is_protected, ..Term::default() };
        if let Some(protected) = entry.get("@protected") {
            term.is_protected = protected.boolean("invalid @protected value", "@protected")?;
        }
        if let Some(coercion) = entry.get("@type") {
            term.coercion = self.coercion(coercion)?;
        }
        if let Some(reverse) = entry.get("@reverse") {
            term.meaning = self.reverse_property(reverse, entry)?;
            term.is_reverse = true;
        } else if let Some(id) = id.filter(|id| id.value.as_str() != Some(name)) {
            term.meaning = self.given_meaning(name, id)?;
            term.is_prefix =
                entry.value.as_str().is_some() && !name.contains([':', '/']) && is_namespace(&term.meaning);
        } else {
            term.meaning = self.implied_meaning(name, entry)?;
        }
        self.container(&mut term, entry)?;
        if let Some(Entry { value, document }) = entry.get("@context") {
            term.context = Some(self.locals.of(value, document));
            self.scoped.extend(term.context);
        }
        apply_settings(&mut term, name, entry)?;
        Ok(Some(term))
    }

    fn coercion(&mut self, entry: Entry<'a>) -> Result<Meaning, Error> {
        use Keyword::{Id, Json, None, Vocab};
        match self.expand(entry.string("invalid type mapping", "@type")?)? {
            meaning @ (Meaning::Iri(_) | Meaning::Keyword(Id | Json | None | Vocab)) => Ok(meaning),
            _ => Err(entry
                .invalid("invalid type mapping", "a term's @type is an IRI, @id, @json, @none or @vocab")),
        }
    }

    fn reverse_property(&mut self, reverse: Entry<'a>, entry: Entry<'a>) -> Result<Meaning, Error> {
        if let Some(other) = entry.get("@id").or(entry.get("@nest")) {
            return Err(other.invalid("invalid reverse property", "a term with @reverse has no @id or @nest"));
        }
        if let Some(container) = entry.get("@container")
            && !container.container()?.are_among(&[Keyword::Set, Keyword::Index])
        {
            return Err(container.invalid(
                "invalid reverse property",
                "the container of a reverse property is @set or @index",
            ));
        }
        let meaning = self.expand(reverse.string("invalid IRI mapping", "@reverse")?)?;
        if meaning.text().is_none() {
            return Err(reverse.invalid("invalid IRI mapping", "@reverse takes an IRI"));
        }
        Ok(meaning)
    }

    /// For a term that has an `@id`.
    fn given_meaning(&mut self, name: &'a str, id: Entry<'a>) -> Result<Meaning, Error> {
        let Some(word) = id.string_or_null("invalid IRI mapping", "@id")? else {
            return Ok(Meaning::Nothing);
        };
        let meaning = match self.expand(word)? {
            Meaning::Nothing => return Err(stands_for_nothing(word, id)),
            Meaning::Keyword(Keyword::Context) => {
                return Err(id.invalid("invalid keyword alias", "@context cannot have an alias"));
            }
            meaning => meaning,
        };
        let has_inner_colon = name.match_indices(':').any(|(at, _)| at > 0 && at + 1 < name.len());
        if has_inner_colon || name.contains('/') {
            self.waiting.remove(name);
            if self.expand(name)? != meaning {
                let cause = format!(
                    "the term {} has the form of an IRI, and cannot stand for another",
                    words::shown(name)
                );
                return Err(id.invalid("invalid IRI mapping", &cause));
            }
        }
        Ok(meaning)
    }

    /// For a term that has no `@id`.
    fn implied_meaning(&mut self, name: &'a str, entry: Entry<'a>) -> Result<Meaning, Error> {
        if let Some((prefix, suffix)) = compact_iri(name)
            && let Some(prefix) = self.look_up(prefix)?.filter(|prefix| prefix.meaning.text().is_some())
        {
            return Ok(prefix.meaning.followed_by(suffix));
        }
        match self.active.expand_undefined(name, None, Relative::Vocabulary) {
            _ if name == "@type" => Ok(Meaning::Keyword(Keyword::Type)),
            Meaning::Nothing => Err(stands_for_nothing(name, entry)),
            meaning => Ok(meaning),
        }
    }

    /// The entries `@container` and `@index`.
    fn container(&mut self, term: &mut Term<'a>, entry: Entry<'a>) -> Result<(), Error> {
        if let Some(container) = entry.get("@container") {
            term.container = container.container()?;
        }
        if term.container.has(Keyword::Type) {
            match term.coercion {
                Meaning::Nothing => term.coercion = Meaning::Keyword(Keyword::Id),
                Meaning::Keyword(Keyword::Id | Keyword::Vocab) => {}
                _ => {
                    return Err(
                        entry.invalid("invalid type mapping", "the @type of a type map is @id or @vocab")
                    );
                }
            }
        }
        if let Some(index) = entry.get("@index") {
            let property = index.string("invalid term definition", "@index")?;
            if !term.container.has(Keyword::Index) || !matches!(self.expand(property)?, Meaning::Iri(_)) {
                return Err(index.invalid(
                    "invalid term definition",
                    "@index takes a property, and needs the container @index",
                ));
            }
            term.index = Some(property);
        }
        Ok(())
    }
}

fn check_form(name: &str, entry: Entry<'_>) -> Result<(), Error> {
    let members = entry.value.as_object().unwrap_or_default();
    if let Some(keyword) = Keyword::parse(name) {
        let is_allowed = |member: &Member| match &*member.key {
            "@container" => member.value.as_str() == Some("@set"),
            key => key == "@protected",
        };
        if keyword != Keyword::Type || members.is_empty() || !members.iter().all(is_allowed) {
            return Err(
                entry.invalid("keyword redefinition", &format!("the keyword {name} cannot be defined"))
            );
        }
    }
    if name.is_empty() {
        return Err(entry.invalid("invalid term definition", "a term cannot be empty"));
    }
    if !matches!(entry.value.value, JsonValue::Null | JsonValue::String(_) | JsonValue::Object(_)) {
        return Err(
            entry.invalid("invalid term definition", "a term is defined by a string, an object or null")
        );
    }
    if let Some(member) = members.iter().find(|member| !words::is_among(&member.key, PARTS)) {
        let cause = format!("the definition of a term has no key {}", words::shown(&member.key));
        return Err(entry.document.invalid(member.key_span, "invalid term definition", &cause));
    }
    Ok(())
}

/// The entries `@language`, `@direction`, `@nest` and `@prefix`.
fn apply_settings<'a>(term: &mut Term<'a>, name: &str, entry: Entry<'a>) -> Result<(), Error> {
    if entry.get("@type").is_none() {
        if let Some(language) = entry.get("@language") {
            term.language = Setting::Own(language.string_or_null("invalid language mapping", "@language")?);
        }
        if let Some(direction) = entry.get("@direction") {
            term.direction = Setting::Own(direction.direction()?);
        }
    }
    if let Some(nest) = entry.get("@nest") {
        let key = nest.string("invalid @nest value", "@nest")?;
        if Keyword::parse(key).is_some_and(|keyword| keyword != Keyword::Nest) {
            return Err(nest.invalid("invalid @nest value", "@nest takes a term, or @nest"));
        }
        term.nest = Some(key);
    }
    if let Some(prefix) = entry.get("@prefix") {
        term.is_prefix = prefix.boolean("invalid @prefix value", "@prefix")?;
        if name.contains([':', '/']) || term.is_prefix && matches!(term.meaning, Meaning::Keyword(_)) {
            return Err(prefix.invalid(
                "invalid term definition",
                "neither an IRI nor the alias of a keyword can be a prefix",
            ));
        }
    }
    Ok(())
}

/// Whether a term that is defined by a string with this meaning is a prefix.
fn is_namespace(meaning: &Meaning) -> bool {
    match meaning {
        Meaning::Iri(iri) => iri.ends_with([':', '/', '?', '#', '[', ']', '@']),
        Meaning::Blank(_) => true,
        Meaning::Nothing | Meaning::Keyword(_) => false,
    }
}

fn stands_for_nothing(word: &str, entry: Entry<'_>) -> Error {
    let cause =
        format!("{} stands for no IRI; write it in full, or give the context a @vocab", words::shown(word));
    entry.invalid("invalid IRI mapping", &cause)
}
