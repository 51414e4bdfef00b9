//! Reads a schema and, one by one, the schemas that it imports.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::Schema;
use super::compile::{Compiled, compile};
use super::texts::{Role, Text};
use crate::graph::quoting::bracketed;
use crate::graph::{GraphOptions, Names};
use crate::syntax::{self, Dialect, ReadOptions, Reading, SchemaFormat};
use crate::text::{Diagnostic, Error, ErrorKind, Range, SourceText};

/// A resolver that invents a new import in every answer must not keep us for ever.
const MAX_IMPORTS: usize = 10_000;
/// Nor must one that gives the same text for every IRI, where a relative import grows each time.
const MAX_COPIES: usize = 1000;

/// How to read a schema.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SchemaOptions {
    base: Option<String>,
    /// The base and the prefixes, which are given and checked as for data.
    names: GraphOptions,
    format: Option<SchemaFormat>,
    dialect: Option<Dialect>,
    externals: Option<String>,
    closed: bool,
}

impl SchemaOptions {
    /// The IRI that relative IRIs are resolved against. Without one they stay relative.
    pub fn with_base(self, base: impl Into<String>) -> Self {
        let base = base.into();
        Self { names: self.names.with_base(&base), base: Some(base), ..self }
    }

    /// A prefix that the text may use without declaring it.
    pub fn with_prefix(self, prefix: impl Into<String>, namespace: impl Into<String>) -> Self {
        Self { names: self.names.with_prefix(prefix, namespace), ..self }
    }

    /// The notation, which is otherwise recognised from the text.
    pub fn with_format(self, format: SchemaFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// The only dialect of ShExC to accept.
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// A schema that defines the shapes declared EXTERNAL.
    pub fn with_externals(self, text: impl Into<String>) -> Self {
        Self { externals: Some(text.into()), ..self }
    }

    /// Whether to treat every shape as CLOSED, as the papers do.
    pub fn with_closed(self, closed: bool) -> Self {
        Self { closed, ..self }
    }

    pub(crate) fn for_reading(&self) -> Result<ReadOptions, Error> {
        Ok(ReadOptions { names: self.names.names()?, format: self.format, dialect: self.dialect })
    }
}

/// What was found for an IRI that a schema imports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The imported schema.
    pub text: String,
    /// What its relative IRIs are resolved against, if that is not the IRI that was asked for.
    pub base: Option<String>,
}

impl Schema {
    /// Reads a schema that has no imports.
    pub fn parse(text: &str, options: &SchemaOptions) -> Result<Self, Error> {
        Self::load(text, options, |_| None)
    }

    /// Reads a schema, asking `resolve` once for the text of each IRI that is imported.
    pub fn load(
        text: &str,
        options: &SchemaOptions,
        mut resolve: impl FnMut(&str) -> Option<String>,
    ) -> Result<Self, Error> {
        Self::load_with_bases(text, options, |iri| resolve(iri).map(|text| Import { text, base: None }))
    }

    /// As [`Self::load`], where an import may be found under another IRI, as after an HTTP redirect.
    ///
    /// ```
    /// use dshex::{Import, Schema};
    ///
    /// let moved = |_: &str| Some(Import { text: "<S> { }".into(), base: Some("http://new.example/lib".into()) });
    /// let schema = Schema::load_with_bases("IMPORT <http://old.example/lib>", &Default::default(), moved)?;
    /// assert!(schema.shapes().eq(["http://new.example/S"]));
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn load_with_bases(
        text: &str,
        options: &SchemaOptions,
        mut resolve: impl FnMut(&str) -> Option<Import>,
    ) -> Result<Self, Error> {
        let mut loader = Loader::new(text, options)?;
        while let Some(iri) = loader.wanted() {
            match resolve(iri) {
                Some(Import { text, base }) => loader.supply(&text, base.as_deref())?,
                None => loader.refuse(None),
            }
        }
        loader.finish()
    }

    /// Writes a schema in another notation. Imports are not followed, and references are not checked.
    pub fn convert(text: &str, options: &SchemaOptions, to: SchemaFormat) -> Result<String, Error> {
        let source = SourceText::new(text, None);
        syntax::write(&syntax::read(&source, &options.for_reading()?)?.0, &source, to)
    }
}

/// An import that is still to be asked for.
#[derive(Clone, Debug)]
struct Wanted {
    iri: String,
    /// Where it is named.
    range: Range,
}

/// A schema whose imports are still being gathered. The caller fetches each in its own way and time.
#[derive(Clone, Debug)]
pub(crate) struct Loader {
    options: ReadOptions,
    closed: bool,
    /// The main one first.
    pub texts: Vec<Text>,
    wanted: VecDeque<Wanted>,
    asked: HashSet<String>,
    /// The texts by their length, to find a text that has come before under another IRI.
    by_length: HashMap<usize, Vec<usize>>,
}

impl Loader {
    pub fn new(text: &str, options: &SchemaOptions) -> Result<Self, Error> {
        let mut loader = Self {
            options: options.for_reading()?,
            closed: options.closed,
            texts: Vec::new(),
            wanted: VecDeque::new(),
            asked: options.base.iter().cloned().collect(),
            by_length: HashMap::new(),
        };
        loader.read(Role::Main, SourceText::new(text, None), &loader.options.clone())?;
        loader.options.format = None;
        if let Some(externals) = &options.externals {
            let source = SourceText::new(externals, Some("externals".to_owned()));
            loader.read(Role::Externals, source, &loader.options.clone())?;
        }
        Ok(loader)
    }

    /// The IRI whose text [`Self::supply`] takes next.
    pub fn wanted(&self) -> Option<&str> {
        self.wanted.front().map(|wanted| wanted.iri.as_str())
    }

    /// Takes the text of the wanted import. Its `base` is the import's IRI unless another is given.
    pub fn supply(&mut self, text: &str, base: Option<&str>) -> Result<(), Error> {
        let Some(Wanted { iri, range }) = self.wanted.pop_front() else { return Ok(()) };
        let alike = self.by_length.get(&text.len()).into_iter().flatten();
        let copies: Vec<usize> =
            alike.copied().filter(|&index| self.texts[index].source.text() == text).collect();
        if self.texts.len() > MAX_IMPORTS || copies.len() >= MAX_COPIES {
            let message =
                format!("the schema has more than {MAX_IMPORTS} imports, or {MAX_COPIES} with one text");
            return Err(Error::limit("import-count", message).or_at(&range));
        }
        let role = match copies.first().map(|&index| self.texts[index].role) {
            Some(Role::Main) => Role::CopyOfMain,
            Some(_) => Role::Copy,
            None => Role::Import,
        };
        let bad_base = |base: &str, why: String| {
            Diagnostic::new("bad-iri", format!("{}: {why}", bracketed(base)))
                .at(range.clone())
                .into_error(ErrorKind::Schema)
        };
        // The IRI is resolved already, and so must not be resolved against the main text's base again.
        let mut options = self.options.clone();
        options.names = Names::default();
        options.names.prefixes.clone_from(&self.options.names.prefixes);
        options.names.set_base(&iri).map_err(|why| bad_base(&iri, why))?;
        if let Some(base) = base {
            self.asked.insert(options.names.resolve(base).map_err(|why| bad_base(base, why))?);
            options.names.set_base(base).map_err(|why| bad_base(base, why))?;
        }
        self.read(role, SourceText::new(text, Some(iri)), &options)
    }

    /// Notes that the wanted import has no text, with the reason if that is known.
    pub fn refuse(&mut self, reason: Option<&str>) {
        let Some(Wanted { iri: wanted, range }) = self.wanted.pop_front() else { return };
        let iri = bracketed(&wanted);
        let diagnostic = match reason {
            Some(reason) => {
                Diagnostic::new("missing-import", format!("the import {iri} could not be read: {reason}"))
            }
            None => Diagnostic::new("missing-import", format!("the import {iri} was not supplied"))
                .with_help(
                    "pass its text in the `imports` option, or use Schema.load with a `resolve` function",
                ),
        };
        self.note_loss(vec![diagnostic.with_arg("iri", wanted).at(range)]);
    }

    /// Notes `errors`, because of which a part of the schema is not there.
    pub fn note_loss(&mut self, errors: Vec<Diagnostic>) {
        self.texts[0].reading.damage.add(Reading::failed(errors).damage);
    }

    pub fn finish(self) -> Result<Schema, Error> {
        self.compile().schema
    }

    pub fn compile(self) -> Compiled {
        compile(self.texts, self.closed)
    }

    /// A mistake in the text is kept for the end, where it is reported with the others.
    fn read(&mut self, role: Role, source: SourceText, options: &ReadOptions) -> Result<(), Error> {
        let mut reading = match syntax::read_leniently(&source, options) {
            Err(Error { kind: ErrorKind::Schema, diagnostics }) => Reading::failed(diagnostics),
            outcome => outcome?,
        };
        for import in &reading.document.imports {
            if self.asked.insert(import.text.clone()) {
                self.wanted.push_back(Wanted { range: source.range(import.span), iri: import.text.clone() });
            }
        }
        self.by_length.entry(source.text().len()).or_default().push(self.texts.len());
        // What there is to say of a copy has been said of the first text.
        if matches!(role, Role::Copy | Role::CopyOfMain) {
            reading.warnings.clear();
            if self.texts.iter().any(|text| !text.reading.damage.errors.is_empty()) {
                reading.damage.errors.clear();
            }
        }
        self.texts.push(Text { role, source, given: options.names.clone(), reading });
        Ok(())
    }
}
