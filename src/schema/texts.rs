//! The texts that make one schema, as they were read.

use crate::graph::Names;
use crate::syntax::Reading;
use crate::text::SourceText;

/// Why a text was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Main,
    Import,
    Externals,
    /// An import with the text of an earlier one. Its relative IRIs may mean something else here.
    Copy,
    /// An import with the main text, as at the end of a circle of imports.
    CopyOfMain,
}

/// One of a schema's texts, as it was read.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(super) role: Role,
    pub source: SourceText,
    /// The base and prefixes that hold before it declares any.
    pub given: Names,
    pub reading: Reading,
}
