//! The XML Schema datatypes whose lexical forms are checked.

use super::decimal::{self, Decimal};
use super::temporal;
use crate::graph::vocabulary::{RDF, XSD};
use crate::text::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datatype {
    /// `xsd:integer` or a type derived from it, with its least and greatest values.
    Integer(Option<&'static str>, Option<&'static str>),
    Decimal,
    Float,
    Double,
    Boolean,
    /// A date or a time, with its layout for [`temporal::is_moment`].
    Moment(&'static str),
    /// A duration, with the units that it may use before and after `T`.
    Duration(&'static str, &'static str),
    /// Any text is taken as well formed.
    Other,
}

impl Datatype {
    pub fn of(iri: &str) -> Self {
        let between = |least, greatest| Self::Integer(Some(least), Some(greatest));
        match iri.strip_prefix(XSD).unwrap_or_default() {
            "integer" => Self::Integer(None, None),
            "positiveInteger" => Self::Integer(Some("1"), None),
            "nonNegativeInteger" => Self::Integer(Some("0"), None),
            "nonPositiveInteger" => Self::Integer(None, Some("0")),
            "negativeInteger" => Self::Integer(None, Some("-1")),
            "long" => between("-9223372036854775808", "9223372036854775807"),
            "int" => between("-2147483648", "2147483647"),
            "short" => between("-32768", "32767"),
            "byte" => between("-128", "127"),
            "unsignedLong" => between("0", "18446744073709551615"),
            "unsignedInt" => between("0", "4294967295"),
            "unsignedShort" => between("0", "65535"),
            "unsignedByte" => between("0", "255"),
            "decimal" => Self::Decimal,
            "float" => Self::Float,
            "double" => Self::Double,
            "boolean" => Self::Boolean,
            "dateTime" => Self::Moment("y-m-dTt"),
            "dateTimeStamp" => Self::Moment("y-m-dTtz"),
            "date" => Self::Moment("y-m-d"),
            "time" => Self::Moment("t"),
            "gYear" => Self::Moment("y"),
            "gYearMonth" => Self::Moment("y-m"),
            "gMonth" => Self::Moment("--m"),
            "gMonthDay" => Self::Moment("--m-d"),
            "gDay" => Self::Moment("---d"),
            "duration" => Self::Duration("YMD", "HMS"),
            "yearMonthDuration" => Self::Duration("YM", ""),
            "dayTimeDuration" => Self::Duration("D", "HMS"),
            _ => Self::Other,
        }
    }

    /// Whether `text` is in the lexical space. RDF, unlike XML, strips no white space first.
    pub fn admits(self, text: &str) -> bool {
        match self {
            Self::Integer(None, None) => decimal::is_integer(text),
            Self::Integer(..) | Self::Decimal => self.exact(text).is_some(),
            Self::Float | Self::Double => decimal::is_floating(text),
            Self::Boolean => matches!(text, "true" | "false" | "1" | "0"),
            Self::Moment(layout) => temporal::is_moment(text, layout),
            Self::Duration(date_units, time_units) => temporal::is_duration(text, date_units, time_units),
            Self::Other => true,
        }
    }

    /// The value of `text`, if this type is derived from `xsd:decimal` and admits it.
    pub fn exact(self, text: &str) -> Option<Decimal<'_>> {
        match self {
            Self::Decimal => Decimal::parse(text),
            Self::Integer(least, greatest) => Decimal::parse_integer(text).filter(|value| {
                least.and_then(Decimal::parse_integer).is_none_or(|least| *value >= least)
                    && greatest.and_then(Decimal::parse_integer).is_none_or(|greatest| *value <= greatest)
            }),
            _ => None,
        }
    }
}

/// Whether a new literal may be given this datatype. `rdf:langString` needs a tag in its place, and a name that
/// XML Schema or RDF does not define, such as `xsd:interger`, is a slip. So is a misspelling of their namespaces.
pub(crate) fn is_sensible_datatype(iri: &str) -> bool {
    /// XML Schema 1.1's built-in types, besides those that [`Datatype`] knows.
    const XSD_TEXTS: &str = "string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS \
        ENTITY ENTITIES QName NOTATION anyURI base64Binary hexBinary";
    if let Some(name) = iri.strip_prefix(XSD) {
        return Datatype::of(iri) != Datatype::Other || words::is_among(name, XSD_TEXTS);
    }
    match iri.strip_prefix(RDF) {
        Some(name) => words::is_among(name, "HTML XMLLiteral JSON"),
        None => !iri.contains("w3.org/2001/XMLSchema") && !iri.contains("w3.org/1999/02/22-rdf-syntax-ns"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_datatype_is_sensible_unless_it_is_a_slip_or_needs_a_tag() {
        for (namespace, sensible, senseless) in [
            (XSD, "integer gDay string anyURI hexBinary ENTITY", "interger String datetime"),
            (RDF, "HTML JSON", "langString dirLangString string"),
            ("https://www.w3.org/2001/XMLSchema#", "", "integer"),
            ("http://example.org/", "interger", ""),
        ] {
            for (names, expected) in [(sensible, true), (senseless, false)] {
                for name in names.split_whitespace() {
                    assert_eq!(is_sensible_datatype(&format!("{namespace}{name}")), expected, "{name}");
                }
            }
        }
    }

    #[test]
    fn lexical_spaces_are_those_of_xml_schema() {
        // Forms are separated by `|`.
        for (name, valid, invalid) in [
            ("integer", "0|-0|+007|123456789012345678901234567890", "|+|1.0|1.|1e3| 1|١|--1"),
            ("byte", "-128|127|+0000127", "-129|128"),
            ("unsignedLong", "-0|18446744073709551615", "-1|18446744073709551616"),
            ("negativeInteger", "-1", "0|-0"),
            ("decimal", "1|1.|.5|-0.50", ".|1.2.3|1e0|NaN|1,5"),
            ("double", "1|1.e3|-.5E-2|INF|-INF|NaN|1e999", "+INF|inf|nan|-NaN|1e|e1|1e1.0|Infinity"),
            ("boolean", "true|false|0|1", "TRUE|01|"),
            (
                "date",
                "2024-02-29|2000-02-29Z|-0044-03-15|12345-01-01+14:00",
                "2023-02-29|1900-02-29|2024-04-31",
            ),
            ("date", "0000-02-29", "24-01-01|02024-01-01|2024-1-1|2024-13-01|2024-01-00|2024-01-01+14:01"),
            (
                "dateTime",
                "2024-01-01T24:00:00.0|2024-01-01T23:59:59.123-05:00",
                "2024-01-01|2024-01-01T10:00",
            ),
            ("time", "00:00:00|12:30:00Z", "24:00:01|24:00:00.1|12:60:00|12:00:60|12:00:00.|12:00:00z"),
            ("dateTimeStamp", "2024-01-01T00:00:00Z", "2024-01-01T00:00:00|2024-01-01T00:00:00ZZ"),
            ("gYear", "2024|2024-05:00", "202|2024-05|+2024"),
            ("gMonthDay", "--02-29", "--02-30"),
            ("gDay", "---31", "---32"),
            ("duration", "P1Y2M3DT4H5M6.5S|-PT1M|P0D", "P|PT|P1YT|P1M1Y|P1.5Y|P1S|P1W|1Y|PT1.S|P1D1D"),
            ("yearMonthDuration", "P1Y|P13M", "P1D|PT1M"),
            ("dayTimeDuration", "P1DT1M", "P1M"),
        ] {
            let datatype = Datatype::of(&format!("{XSD}{name}"));
            for (forms, expected) in [(valid, true), (invalid, false)] {
                for form in forms.split('|') {
                    assert_eq!(datatype.admits(form), expected, "{form:?} as {name}");
                }
            }
        }
    }
}
