//! Context Processing (JSON-LD 1.1 API, 4.1.2). The numbers are its steps.

use std::ptr;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::cache::Cache;
use super::define::Definitions;
use super::entries::{Entries, Entry};
use super::term::{LocalId, Locals};
use super::{Context, Layer, Local, Mode, Relative, Term};
use crate::graph::iri::{Base, has_scheme};
use crate::graph::read::json_ld::document::{Document, MAX_DEPTH, RemoteContexts};
use crate::text::{Error, Json, JsonValue, words};

/// How often one local context may lead to a remote one. A few that each name the next twice come to any number.
const MAX_LOADS: usize = 10_000;

pub(crate) struct Processor<'a> {
    remote: &'a RemoteContexts<'a>,
    /// What a null context goes back to.
    initial: Context<'a>,
    cache: Cache<'a>,
    locals: Locals<'a>,
    loaded: HashMap<*const Document, Local<'a>>,
    /// The scoped contexts that have been tried for errors.
    tried: HashSet<LocalId>,
    /// The remote contexts that are being processed, each named by the one before.
    including: Vec<LocalId>,
    depth: usize,
    loads: usize,
    /// After an error it must not be used again.
    pub has_failed: bool,
}

impl<'a> Processor<'a> {
    pub fn new(remote: &'a RemoteContexts<'a>, initial: Context<'a>) -> Self {
        Self {
            remote,
            initial,
            cache: Cache::default(),
            locals: Locals::default(),
            loaded: HashMap::new(),
            tried: HashSet::new(),
            including: Vec::new(),
            depth: 0,
            loads: 0,
            has_failed: false,
        }
    }

    pub fn local(&mut self, json: &'a Json, document: &'a Document) -> Local<'a> {
        self.locals.of(json, document)
    }

    pub fn process(
        &mut self,
        active: &Rc<Context<'a>>,
        local: Local<'a>,
        mode: Mode,
    ) -> Result<Rc<Context<'a>>, Error> {
        if let Some(result) = self.cache.result(active, local, mode) {
            return Ok(result);
        }
        match self.depth {
            0 => self.loads = 0,
            MAX_DEPTH => return Err(local.document.too_deep(local.json.span)),
            _ => {}
        }
        self.depth += 1;
        let result = self.process_anew(active, local, mode).inspect_err(|_| self.has_failed = true)?;
        self.depth -= 1;
        self.cache.keep_result(active, local, mode, &result);
        Ok(result)
    }

    fn process_anew(
        &mut self,
        active: &Rc<Context<'a>>,
        local: Local<'a>,
        mut mode: Mode,
    ) -> Result<Rc<Context<'a>>, Error> {
        let Local { json, document, .. } = local;
        // 1 to 3
        let mut result = Rc::clone(active);
        mode.propagates = json.get("@propagate").and_then(Json::as_bool).unwrap_or(mode.propagates);
        if !mode.propagates && result.previous.is_none() {
            Rc::make_mut(&mut result).previous = Some(Rc::clone(active));
        }
        // 4, 5
        for item in json.one_or_many() {
            result = match &item.value {
                JsonValue::Null => self.nullify(&result, item, document, mode)?,
                JsonValue::String(url) => self.include(&result, url, item, document, mode)?,
                JsonValue::Object(_) if ptr::eq(item, json) => self.extend(&result, local, mode)?,
                JsonValue::Object(_) => {
                    let definition = self.local(item, document);
                    self.extend(&result, definition, mode)?
                }
                _ => {
                    return Err(document.invalid(
                        item.span,
                        "invalid local context",
                        "a context is an object, a URL or null",
                    ));
                }
            };
        }
        Ok(result)
    }

    /// 5.1
    fn nullify(
        &self,
        active: &Context<'a>,
        null: &Json,
        document: &Document,
        mode: Mode,
    ) -> Result<Rc<Context<'a>>, Error> {
        if !mode.overrides_protected
            && active.may_have_protected()
            && active.terms().any(|(_, term)| term.is_protected)
        {
            return Err(document.invalid(
                null.span,
                "invalid context nullification",
                "null cannot remove protected terms",
            ));
        }
        let previous = active.previous.clone().filter(|_| !mode.propagates);
        Ok(Rc::new(Context { previous, ..self.initial.clone() }))
    }

    /// 5.2
    fn include(
        &mut self,
        active: &Rc<Context<'a>>,
        url: &str,
        reference: &Json,
        document: &Document,
        mode: Mode,
    ) -> Result<Rc<Context<'a>>, Error> {
        let remote = self.load(url, reference, document)?;
        if self.including.contains(&remote.id) {
            return Err(document.invalid(reference.span, "context overflow", "this context includes itself"));
        }
        self.including.push(remote.id);
        let result = self.process(active, remote, Mode { is_remote: true, ..mode });
        self.including.pop();
        result
    }

    fn load(&mut self, url: &str, reference: &Json, from: &Document) -> Result<Local<'a>, Error> {
        self.loads += 1;
        if self.loads > MAX_LOADS {
            let message = format!("a JSON-LD context may include others {MAX_LOADS} times");
            return Err(from.limit(reference.span, "data-size", message));
        }
        let document = self.remote.load(url, reference.span, from)?;
        let Some(json) = document.json.get("@context") else {
            let cause = "the text that was given for this context is not an object with the key \"@context\"";
            return Err(from.invalid(reference.span, "invalid remote context", cause));
        };
        Ok(*self.loaded.entry(ptr::from_ref(document)).or_insert_with(|| self.locals.of(json, document)))
    }

    /// 5.4 to 5.13
    fn extend(
        &mut self,
        active: &Rc<Context<'a>>,
        local: Local<'a>,
        mode: Mode,
    ) -> Result<Rc<Context<'a>>, Error> {
        let entries = Entries { own: local, imported: self.import(local)? };
        let mut result = Context::clone(active);
        self.apply_settings(&mut result, entries, mode)?;

        let definitions = match self.cache.definitions(local, &result) {
            Some(definitions) => definitions,
            None => {
                let definitions = Rc::new(Definitions::create(entries, &result, &mut self.locals)?);
                self.cache.keep_definitions(local, &definitions);
                definitions
            }
        };
        let mut copied = result.push(Rc::clone(&definitions.layer));
        if !mode.overrides_protected && active.may_have_protected() {
            let kept = protected_terms(active, &definitions.layer, entries)?;
            copied += kept.terms.len() + result.push(Rc::new(kept));
        }
        self.cache.weigh(copied);

        let result = Rc::new(result);
        self.try_scoped(&result, &definitions.scoped)?;
        Ok(result)
    }

    /// 5.6
    fn import(&mut self, local: Local<'a>) -> Result<Option<Local<'a>>, Error> {
        let Some(reference) = local.json.get("@import") else { return Ok(None) };
        let invalid = |name, cause| local.document.invalid(reference.span, name, cause);
        let url =
            reference.as_str().ok_or_else(|| invalid("invalid @import value", "@import takes a URL"))?;
        let imported = self.load(url, reference, local.document)?;
        if imported.json.as_object().is_none() {
            return Err(invalid("invalid remote context", "a context that is imported must be one object"));
        }
        if imported.json.get("@import").is_some() {
            return Err(invalid("invalid context entry", "a context that is imported cannot import another"));
        }
        Ok(Some(imported))
    }

    /// 5.5, and 5.7 to 5.11
    fn apply_settings(
        &self,
        result: &mut Context<'a>,
        entries: Entries<'a>,
        mode: Mode,
    ) -> Result<(), Error> {
        if let Some(entry) = entries.get("@version")
            && entry.value.as_number().and_then(|number| number.parse().ok()) != Some(1.1)
        {
            return Err(entry.invalid("invalid @version value", "@version takes the number 1.1"));
        }
        if let Some(entry) = entries.get("@base").filter(|_| !mode.is_remote) {
            result.base = self.base(result.base.as_deref(), entry)?;
        }
        if let Some(entry) = entries.get("@vocab") {
            let word = entry.string_or_null("invalid vocab mapping", "@vocab")?;
            let vocabulary = word.map(|word| result.expand(word, Relative::VocabularyOrBase));
            if vocabulary.as_ref().is_some_and(|meaning| meaning.text().is_none()) {
                return Err(entry.invalid("invalid vocab mapping", "@vocab takes an IRI"));
            }
            result.vocabulary = vocabulary.unwrap_or_default();
        }
        if let Some(entry) = entries.get("@language") {
            result.language = entry.string_or_null("invalid default language", "@language")?;
        }
        if let Some(entry) = entries.get("@direction") {
            result.direction = entry.direction()?;
        }
        if let Some(entry) = entries.get("@propagate") {
            entry.boolean("invalid @propagate value", "@propagate")?;
        }
        Ok(())
    }

    /// 5.7
    fn base(&self, current: Option<&Base>, entry: Entry<'a>) -> Result<Option<Rc<Base>>, Error> {
        match (entry.string_or_null("invalid base IRI", "@base")?, current) {
            // Data that is read with no base keeps its relative IRIs.
            (None, _) => Ok(self.initial.base.clone().filter(|base| !has_scheme(base.as_str()))),
            (Some(reference), Some(base)) => Ok(Some(base.join(reference).into())),
            (Some(iri), None) if has_scheme(iri) => Ok(Some(Base::default().join(iri).into())),
            (Some(_), None) => {
                Err(entry.invalid("invalid base IRI", "this @base is relative, and the base was removed"))
            }
        }
    }

    /// A scoped context must be valid even if nothing uses it (4.2.2, the step for `@context`). Each is
    /// tried once, which also ends the recursion of one that names the context that it is in.
    fn try_scoped(&mut self, active: &Rc<Context<'a>>, scoped: &[Local<'a>]) -> Result<(), Error> {
        let including = std::mem::take(&mut self.including);
        for &local in scoped {
            if self.tried.insert(local.id) {
                self.process(active, local, Mode::PROPERTY_SCOPED)?;
            }
        }
        self.including = including;
        Ok(())
    }
}

/// A protected term may be defined again only as it was, and stays protected (4.2.2, the last steps).
/// Returns the terms of `layer` that would otherwise lose their protection.
fn protected_terms<'a>(
    active: &Context<'a>,
    layer: &Layer<'a>,
    entries: Entries<'a>,
) -> Result<Layer<'a>, Error> {
    let mut kept = Layer { has_protected: true, ..Layer::default() };
    for (name, entry) in entries.iter() {
        let Some(old) = active.term(name).filter(|old| old.is_protected) else { continue };
        match layer.terms.get(name) {
            Some(Some(new)) if new == old => {}
            Some(Some(new)) if Term { is_protected: true, ..Term::clone(new) } == **old => {
                kept.terms.insert(name, Some(Rc::clone(old)));
            }
            _ => {
                let cause = format!(
                    "the term {} is protected, and cannot be given another meaning",
                    words::shown(name)
                );
                return Err(entry.invalid("protected term redefinition", &cause));
            }
        }
    }
    Ok(kept)
}
