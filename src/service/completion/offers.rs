//! The list of completions as it grows: how each IRI is spelt, and how its prefix gets declared.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::vocabulary;
use super::{Begun, Completion, CompletionKind, CompletionSearch};
use crate::graph::quoting::bracketed;
use crate::graph::vocabulary::RDF_TYPE;
use crate::graph::{Names, TermRef, well_known};
use crate::service::page::Page;
use crate::service::{Place, Service, TextEdit, Within};
use crate::syntax::ast::{Predicate, TripleExprKind};
use crate::syntax::lexer::Kind;
use crate::text::words::one_line;
use crate::text::{Range, Span};

/// Names are taken from this many of the data's triples.
const SAMPLE: usize = 20_000;
const LONGEST_DETAIL: usize = 100;

pub(super) struct Offers<'a> {
    pub items: Vec<Completion>,
    /// Those that hold at the place.
    pub names: Names,
    pub place: &'a Place<'a>,
    service: &'a Service,
    typed: &'a str,
    /// The prefixes that could be declared: those of the other texts, and the usual ones.
    undeclared: Names,
    /// `None` in a shape map, which borrows the prefixes of the schema and the data.
    site: Option<DeclarationSite>,
    seen: HashSet<String>,
}

/// Where and how a text declares one more prefix: `{before}ex: <…>{after}`.
struct DeclarationSite {
    range: Range,
    before: String,
    after: String,
}

impl<'a> Offers<'a> {
    pub fn new(service: &'a Service, place: &'a Place<'a>, page: &Page<'a>, word: Begun) -> Self {
        let names = page.names_at(word.index);
        let others =
            service.texts().iter().map(|text| &text.reading.document.names).chain([place.graph.names()]);
        let others = others
            .flat_map(|names| names.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str())));
        let mut undeclared = BTreeMap::new();
        for (prefix, namespace) in others.chain(well_known::NAMESPACES.iter().copied()) {
            if !names.prefixes.contains_key(prefix) && !undeclared.contains_key(prefix) {
                undeclared.insert(prefix.to_owned(), namespace.to_owned());
            }
        }
        Self {
            items: Vec::new(),
            names,
            place,
            service,
            typed: page.slice(word.span),
            undeclared: Names { prefixes: undeclared, ..Names::default() },
            site: (place.within != Within::Map).then(|| page.declaration_site(word.index)),
            seen: HashSet::new(),
        }
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.seen.clear();
    }

    /// Keeps `iri` from being offered.
    pub fn rule_out(&mut self, iri: &str) {
        self.seen.insert(iri.to_owned());
    }

    /// Offers `text` as it is.
    pub fn text(&mut self, text: String, kind: CompletionKind, detail: Option<&str>) {
        let detail = detail.and_then(|detail| one_line(detail, LONGEST_DETAIL));
        self.items.push(Completion { text, kind, detail, declaration: None });
    }

    /// `words` are separated by spaces.
    pub fn keywords(&mut self, words: &str) {
        words.split(' ').for_each(|word| self.text(word.to_owned(), CompletionKind::Keyword, None));
    }

    /// Offers an IRI or a blank node, once. With no `detail` it has its label in the data.
    pub fn name(&mut self, iri: &str, kind: CompletionKind, detail: Option<&str>) {
        self.signed_name("", iri, kind, detail);
    }

    fn signed_name(&mut self, sign: &str, iri: &str, kind: CompletionKind, detail: Option<&str>) {
        if !self.seen.insert(iri.to_owned()) {
            return;
        }
        // Whoever has typed `dct:` wants that spelling, even if the namespace has another prefix.
        let as_typed = self.typed_namespace().and_then(|(prefix, namespace)| {
            let local = iri
                .strip_prefix(namespace)
                .filter(|local| local.chars().all(|c| c.is_ascii_alphanumeric()))?;
            Some(format!("{prefix}:{local}"))
        });
        let spelling = match iri {
            _ if iri.starts_with("_:") => Some(iri.to_owned()),
            _ if self.typed.starts_with('<') => None,
            RDF_TYPE if kind == CompletionKind::Predicate && !self.typed.starts_with('r') => {
                Some("a".to_owned())
            }
            _ => as_typed.or_else(|| self.names.prefixed(iri)).or_else(|| {
                let is_declarable = self.site.is_some() && self.names.relative(iri) == iri;
                self.undeclared.prefixed(iri).filter(|_| is_declarable)
            }),
        };
        let declaration = spelling.as_ref().and_then(|name| self.declaration(name.split_once(':')?.0));
        let spelling = spelling.unwrap_or_else(|| bracketed(self.names.relative(iri)));
        let label = self.place.labelling.label(self.place.graph, iri);
        let detail = detail.and_then(|detail| one_line(detail, LONGEST_DETAIL)).or(label);
        self.items.push(Completion { text: [sign, &spelling].concat(), kind, detail, declaration });
    }

    /// The prefix that has been typed, and its namespace if that is declared or can be.
    fn typed_namespace(&self) -> Option<(&'a str, &str)> {
        let (prefix, _) = self.typed.split_once(':')?;
        let declarable = || self.undeclared.prefixes.get(prefix).filter(|_| self.site.is_some());
        Some((prefix, self.names.prefixes.get(prefix).or_else(declarable)?))
    }

    /// `None` if `prefix` needs none.
    fn declaration(&self, prefix: &str) -> Option<TextEdit> {
        let (namespace, DeclarationSite { range, before, after }) =
            (self.undeclared.prefixes.get(prefix)?, self.site.as_ref()?);
        Some(TextEdit {
            range: range.clone(),
            text: format!("{before}{prefix}: {}{after}", bracketed(namespace)),
        })
    }

    pub fn search(&self, kind: CompletionKind) -> Option<CompletionSearch> {
        let (words, namespace) = match self.typed.split_once(':') {
            Some((_, local)) => (local, Some(self.typed_namespace()?.1.to_owned())),
            None => (self.typed, None),
        };
        (!words.starts_with('<')).then(|| CompletionSearch {
            kind,
            words: words.replace('_', " "),
            namespace,
        })
    }

    /// For the start of a name: `wdt:`. One that is not declared is offered once a word has been begun.
    pub fn prefixes(&mut self) {
        let declarable =
            self.undeclared.prefixes.iter().filter(|_| self.site.is_some() && !self.typed.is_empty());
        for (prefix, namespace) in self.names.prefixes.iter().chain(declarable) {
            let (text, detail) = (format!("{prefix}:"), Some(namespace.clone()));
            let declaration = self.declaration(prefix);
            self.items.push(Completion { text, kind: CompletionKind::Prefix, detail, declaration });
        }
    }

    /// For what follows PREFIX: `wdt: <http://…>`.
    pub fn namespaces(&mut self) {
        for (prefix, namespace) in std::mem::take(&mut self.undeclared.prefixes) {
            self.text(format!("{prefix}: {}", bracketed(&namespace)), CompletionKind::Prefix, None);
        }
    }

    /// The labels of the declarations, each after `sign`.
    pub fn shapes(&mut self, sign: &str) {
        for declaration in self.service.declarations() {
            self.signed_name(sign, &declaration.item.label.text, CompletionKind::Shape, None);
        }
    }

    /// Those of the data, of the schema, and of the usual vocabularies.
    pub fn predicates(&mut self) {
        let graph = self.place.graph;
        for [_, predicate, _] in graph.id_triples().take(SAMPLE) {
            let iri = graph.term(predicate).lexical();
            if !self.seen.contains(iri) {
                let label = self.place.labelling.label(graph, iri);
                self.name(iri, CompletionKind::Predicate, Some(label.as_deref().unwrap_or("in the data")));
            }
        }
        for expr in self.service.triple_exprs() {
            if let TripleExprKind::Constraint { predicate: Predicate::Iri(iri), .. } = &expr.item.kind {
                self.name(iri, CompletionKind::Predicate, None);
            }
        }
        self.vocabulary(vocabulary::PREDICATES, CompletionKind::Predicate);
        self.prefixes();
    }

    /// The terms of `table`, each in the namespace that its prefix has here, or else in the usual one.
    pub fn vocabulary(&mut self, table: &[(&str, &str)], kind: CompletionKind) {
        for (prefix, locals) in table {
            let Some(usual) = well_known::namespace(prefix) else { continue };
            // As with https://schema.org/.
            let own = self
                .names
                .prefixes
                .get(*prefix)
                .filter(|own| own.ends_with(usual.trim_start_matches("http")));
            let namespace = own.map_or(usual, String::as_str).to_owned();
            locals.split_whitespace().for_each(|local| self.name(&[&namespace, local].concat(), kind, None));
        }
    }

    pub fn datatypes(&mut self) {
        self.vocabulary(vocabulary::COMMON_DATATYPES, CompletionKind::Datatype);
        self.vocabulary(vocabulary::OTHER_DATATYPES, CompletionKind::Datatype);
    }

    /// Those of the values that `predicate` has.
    pub fn datatypes_in_data(&mut self, predicate: Option<&str>) {
        for object in self.objects(predicate) {
            if let TermRef::Typed { datatype, .. } = object {
                self.name(datatype, CompletionKind::Datatype, Some("in the data"));
            }
        }
    }

    /// The values that `predicate` has in the data.
    pub fn objects(&self, predicate: Option<&str>) -> Vec<TermRef<'a>> {
        let graph = self.place.graph;
        let Some(predicate) = predicate.and_then(|iri| graph.find(TermRef::Iri(iri))) else {
            return Vec::new();
        };
        let triples = graph.id_triples().take(SAMPLE).filter(|triple| triple[1] == predicate);
        triples.map(|[_, _, object]| graph.term(object)).collect()
    }

    /// A blank node is left out.
    pub fn term(&mut self, term: TermRef<'_>) {
        if let TermRef::Iri(iri) = term {
            self.name(iri, CompletionKind::Value, None);
        } else if term.is_literal() && term.lexical().len() <= LONGEST_DETAIL {
            let text = self.names.term(term);
            if self.seen.insert(text.clone()) {
                self.text(text, CompletionKind::Value, None);
            }
        }
    }

    /// The data's subjects.
    pub fn nodes(&mut self) {
        let graph = self.place.graph;
        graph.subjects().take(SAMPLE / 10).for_each(|subject| self.term(graph.term(subject)));
    }
}

impl Page<'_> {
    /// After the line of the last prefix that is declared before the token `index`, or else at the top.
    fn declaration_site(&self, index: usize) -> DeclarationSite {
        let text = self.source.text();
        let line_end =
            if text.split('\n').next().is_some_and(|line| line.ends_with('\r')) { "\r\n" } else { "\n" };
        let is_declaration = |&name: &usize| {
            self.is_keyword(self.before(name), "PREFIX") && self.token(name + 1).kind == Kind::Iri
        };
        let Some(name) = (0..index.saturating_sub(1)).rev().find(is_declaration) else {
            let top = text.len() - text.trim_start_matches('\u{FEFF}').len();
            let range = self.source.range(Span::new(top, top));
            return DeclarationSite { range, before: "PREFIX ".to_owned(), after: line_end.to_owned() };
        };
        let is_turtle =
            self.before(name - 1).kind == Kind::Mark('@') && self.token(name + 2).kind == Kind::Mark('.');
        let mut end = self.token(name + if is_turtle { 2 } else { 1 }).span.end as usize;
        let rest = text[end..].split(['\n', '\r']).next().unwrap_or_default();
        if rest.trim_start().starts_with('#') {
            end += rest.len();
        }
        let (keyword, after) = if is_turtle { ("@prefix", " .") } else { ("PREFIX", "") };
        let range = self.source.range(Span::new(end, end));
        DeclarationSite { range, before: format!("{line_end}{keyword} "), after: after.to_owned() }
    }
}
