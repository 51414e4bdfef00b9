//! Reads a schema and, one by one, the schemas that it imports.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::{Schema, lower};
use crate::graph::GraphOptions;
use crate::graph::names::bracketed;
use crate::syntax::ast::{Document, Name};
use crate::syntax::{self, Dialect, ReadOptions, SchemaFormat};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText};

/// A resolver that invents a new import in every answer must not keep us for ever.
const MAX_IMPORTS: usize = 10_000;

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
        let mut loader = Loader::new(text, options)?;
        while let Some(iri) = loader.wanted() {
            let text = resolve(iri);
            loader.supply(text.as_deref().ok_or(None))?;
        }
        loader.finish()
    }

    /// Writes a schema in another notation. Imports are not followed, and references are not checked.
    pub fn convert(text: &str, options: &SchemaOptions, to: SchemaFormat) -> Result<String, Error> {
        let source = SourceText::new(text, None);
        syntax::write(&syntax::read(&source, &options.for_reading()?)?.0, &source, to)
    }
}

/// Why a text was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Main,
    Import,
    Externals,
}

/// A schema whose imports are still being gathered. The caller fetches each in its own way and time.
#[derive(Debug)]
pub(crate) struct Loader {
    options: ReadOptions,
    closed: bool,
    sources: Vec<SourceText>,
    documents: Vec<(Role, Document)>,
    warnings: Vec<Diagnostic>,
    /// The imports to ask for, each with the index of the text that names it.
    wanted: VecDeque<(Name, usize)>,
    asked: HashSet<String>,
    /// The sources by their length, to find a text that has come before under another IRI.
    by_length: HashMap<usize, Vec<usize>>,
}

impl Loader {
    pub fn new(text: &str, options: &SchemaOptions) -> Result<Self, Error> {
        let mut loader = Self {
            options: options.for_reading()?,
            closed: options.closed,
            sources: Vec::new(),
            documents: Vec::new(),
            warnings: Vec::new(),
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
        self.wanted.front().map(|(import, _)| import.text.as_str())
    }

    /// Takes the text of the wanted import, or else why there is none, if that is known.
    pub fn supply(&mut self, text: Result<&str, Option<&str>>) -> Result<(), Error> {
        let Some((import, importer)) = self.wanted.pop_front() else { return Ok(()) };
        let (iri, range) = (bracketed(&import.text), self.sources[importer].range(import.span));
        let refusal = |diagnostic: Diagnostic| diagnostic.at(range.clone()).into_error(ErrorKind::Schema);
        let text = text.map_err(|reason| {
            refusal(match reason {
                Some(reason) => {
                    Diagnostic::new("missing-import", format!("the import {iri} could not be read: {reason}"))
                }
                None => Diagnostic::new("missing-import", format!("the import {iri} was not supplied"))
                    .with_help(
                        "pass its text in the `imports` option, or use Schema.load with a `resolve` function",
                    ),
            })
        })?;
        if self.sources.len() > MAX_IMPORTS {
            return Err(Error::limit(
                "import-count",
                format!("the schema has more than {MAX_IMPORTS} imports"),
            )
            .or_at(&range));
        }
        if self
            .by_length
            .get(&text.len())
            .is_some_and(|same| same.iter().any(|&i| self.sources[i].text() == text))
        {
            return Ok(());
        }
        let mut options = self.options.clone();
        options
            .names
            .set_base(&import.text)
            .map_err(|why| refusal(Diagnostic::new("bad-iri", format!("{iri}: {why}"))))?;
        self.read(Role::Import, SourceText::new(text, Some(import.text)), &options)
    }

    pub fn finish(self) -> Result<Schema, Error> {
        let mut schema = lower::lower(self.sources, self.documents, self.closed)?;
        schema.check_requirements()?;
        schema.stratify()?;
        schema.warnings = [self.warnings, schema.lint()].concat();
        Ok(schema)
    }

    fn read(&mut self, role: Role, source: SourceText, options: &ReadOptions) -> Result<(), Error> {
        let (mut document, warnings) = syntax::read(&source, options)?;
        let index = self.sources.len();
        let new = document.imports.drain(..).filter(|import| self.asked.insert(import.text.clone()));
        self.wanted.extend(new.map(|import| (import, index)));
        self.by_length.entry(source.text().len()).or_default().push(index);
        self.warnings.extend(warnings);
        self.sources.push(source);
        self.documents.push((role, document));
        Ok(())
    }
}
