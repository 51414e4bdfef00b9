//! The versions of the compact syntax.

/// A version of the compact syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum Dialect {
    /// ShEx 2.1 and the 2.2 draft, and nothing older.
    Shex2,
    /// The syntax of the 2014 papers: commas, value sets in parentheses, stems and wildcards as predicates.
    #[serde(rename = "2014")]
    Papers2014,
}
