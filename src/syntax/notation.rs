//! The notations of a schema, and telling which one a text is in.

use super::ast::Document;
use super::shexc;
use crate::graph::Names;
use crate::text::{Diagnostic, Error, SourceText};

/// A notation for schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SchemaFormat {
    /// The compact syntax.
    ShExC,
    /// JSON.
    ShExJ,
    /// RDF, in Turtle.
    ShExR,
}

/// A version of the compact syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// ShEx 2.1 and the 2.2 draft, and nothing older.
    Shex2,
    /// The syntax of the 2014 papers: commas, value sets in parentheses, stems and wildcards as predicates.
    Papers2014,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The base and prefixes that hold before the text declares any.
    pub names: Names,
    /// `None` to recognise it from the text.
    pub format: Option<SchemaFormat>,
    /// `None` for ShEx 2, or else the 2014 syntax with a warning.
    pub dialect: Option<Dialect>,
}

/// Reads a schema, and gives it with its warnings. Imports are not followed, nor references checked.
pub(crate) fn read(source: &SourceText, options: &ReadOptions) -> Result<(Document, Vec<Diagnostic>), Error> {
    shexc::read(source, &options.names, options.dialect)
}
