//! Node constraints as SPARQL conditions.

use super::patterns::matches;
use super::query::{Condition, Relation, attempt, call, is_among, is_listed, number};
use crate::graph::quoting::quoted;
use crate::graph::vocabulary::XSD;
use crate::graph::{Names, Term, TermRef};
use crate::syntax::ast::{Facet, NodeConstraint, NodeKind, StemKind, Value};
use crate::syntax::is_numeric_datatype;

/// A longer value set becomes a table. Stores nest a list of alternatives, and run out of stack.
const MAX_ALTERNATIVES: usize = 32;

/// That the variable `node` satisfies `constraint`. A blank node has no label to test, and fails string facets.
pub(super) fn satisfies(node: &str, constraint: &NodeConstraint, names: &Names) -> Condition {
    let subject = Subject { node, text: &format!("STR({node})"), names };
    let mut conditions = Vec::new();
    conditions.extend(constraint.kind.map(|kind| subject.has_kind(kind)));
    conditions.extend(constraint.datatype.as_deref().map(|iri| subject.has_datatype(iri)));
    conditions.extend(constraint.values.as_deref().map(|values| subject.is_member(values)));
    let has_text =
        constraint.datatype.is_some() || matches!(constraint.kind, Some(NodeKind::Iri | NodeKind::Literal));
    if !has_text && constraint.facets.iter().any(|facet| !facet.is_numeric()) {
        conditions.push(!subject.has_kind(NodeKind::Blank));
    }
    // Virtuoso orders all terms, so there a string or an IRI is greater than any number.
    if constraint.facets.iter().any(Facet::is_numeric)
        && !constraint.datatype.as_deref().is_some_and(is_numeric_datatype)
    {
        conditions.push(call("isNumeric", &[node]));
    }
    conditions.extend(constraint.facets.iter().map(|facet| subject.meets(facet)));
    Condition::all(conditions)
}

/// That `node` is a well-formed number of none of the XSD types `excluded`.
pub(super) fn is_number_but(node: &str, excluded: &[&str], names: &Names) -> Condition {
    let datatypes: Vec<_> = excluded.iter().map(|name| names.iri(&[XSD, name].concat())).collect();
    call("isNumeric", &[node]).and(!is_among(&format!("DATATYPE({node})"), &datatypes))
}

struct Subject<'a> {
    node: &'a str,
    /// The expression for its IRI or lexical form.
    text: &'a str,
    names: &'a Names,
}

impl Subject<'_> {
    fn has_kind(&self, kind: NodeKind) -> Condition {
        let function = match kind {
            NodeKind::Iri => "isIRI",
            NodeKind::Blank => "isBlank",
            NodeKind::Literal | NodeKind::NonLiteral => "isLiteral",
        };
        call(function, &[self.node]).negated_if(kind == NodeKind::NonLiteral)
    }

    fn has_datatype(&self, iri: &str) -> Condition {
        let is_literal = call(if is_numeric_datatype(iri) { "isNumeric" } else { "isLiteral" }, &[self.node]);
        let is_typed = Relation::Equal.of(&format!("DATATYPE({})", self.node), &self.names.iri(iri));
        Condition::all(vec![
            is_literal,
            is_typed,
            self.is_well_formed(iri.strip_prefix(XSD).unwrap_or_default()),
        ])
    }

    /// Of dates and times SPARQL knows only `xsd:dateTime`, so the others are filled out and cast to that.
    fn is_well_formed(&self, datatype: &str) -> Condition {
        let text = self.text;
        let filled = |rest| {
            format!(r#"CONCAT(REPLACE({text}, "(Z|[+-][01][0-9]:[0-5][0-9])$", ""), "{rest}T00:00:00")"#)
        };
        let in_leap_year = |start, dashes, rest| {
            format!(
                r#"IF(STRSTARTS({text}, "{dashes}"), REPLACE({}, "^{dashes}", "{start}"), "")"#,
                filled(rest)
            )
        };
        let duration =
            |units: &str| matches(text, &format!("^-?P{units}$"), "").and(matches(text, "[YMDHS]$", ""));
        let days_and_time = "([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9]+([.][0-9]+)?S)?)?";
        let moment = match datatype {
            "boolean" => return is_among(text, &["true", "false", "1", "0"].map(quoted)),
            "dateTime" | "dateTimeStamp" => text.to_owned(),
            "time" => format!(r#"CONCAT("2000-01-01T", {text})"#),
            "date" => filled(""),
            "gYearMonth" => filled("-01"),
            "gYear" => filled("-01-01"),
            "gMonthDay" => in_leap_year("2000-", "--", ""),
            "gMonth" => in_leap_year("2000-", "--", "-01"),
            "gDay" => in_leap_year("2000-01-", "---", ""),
            "duration" => return duration(&["([0-9]+Y)?([0-9]+M)?", days_and_time].concat()),
            "yearMonthDuration" => return duration("([0-9]+Y)?([0-9]+M)?"),
            "dayTimeDuration" => return duration(days_and_time),
            _ => return Condition::TRUE,
        };
        let cast = format!("{}({moment})", self.names.iri(&[XSD, "dateTime"].concat()));
        attempt(&if datatype == "dateTimeStamp" {
            format!(r#"TZ({cast}) != """#)
        } else {
            format!("isLiteral({cast})")
        })
    }

    fn meets(&self, facet: &Facet) -> Condition {
        let Self { node, text, names } = *self;
        let length = |relation: Relation, text: &str, count: &u64| {
            relation.of(&format!("STRLEN({text})"), &number(*count))
        };
        let digits = |digits: String, most| {
            is_number_but(node, &["float", "double"], names).and(length(Relation::AtMost, &digits, most))
        };
        match facet {
            Facet::Length(count) => length(Relation::Equal, text, count),
            Facet::MinLength(count) => length(Relation::AtLeast, text, count),
            Facet::MaxLength(count) => length(Relation::AtMost, text, count),
            Facet::Pattern { pattern, flags } => matches(text, pattern, flags),
            Facet::MinInclusive(bound) => Relation::AtLeast.attempt(node, &in_range(bound)),
            Facet::MinExclusive(bound) => Relation::Greater.attempt(node, &in_range(bound)),
            Facet::MaxInclusive(bound) => Relation::AtMost.attempt(node, &in_range(bound)),
            Facet::MaxExclusive(bound) => Relation::Less.attempt(node, &in_range(bound)),
            Facet::TotalDigits(0) => Condition::FALSE,
            Facet::TotalDigits(most) => digits(
                format!(r#"REPLACE(REPLACE({text}, "([.][0-9]*?)0+$", "$1"), "^[-+0]+|[.]", "")"#),
                most,
            ),
            Facet::FractionDigits(most) => {
                digits(format!(r#"REPLACE(STRAFTER({text}, "."), "0+$", "")"#), most)
            }
        }
    }

    fn is_member(&self, values: &[Value]) -> Condition {
        let (mut iris, mut table, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for value in values {
            match value {
                Value::Term(term) if values.len() > MAX_ALTERNATIVES => {
                    table.push(self.names.term(term.as_ref()))
                }
                Value::Term(Term::Iri(iri)) => iris.push(self.names.iri(iri)),
                Value::Term(term) => others.push(self.is_literal(term.as_ref())),
                Value::Language(tag) => {
                    others.push(self.has_part(StemKind::Language).and(self.part_is(
                        StemKind::Language,
                        tag,
                        false,
                    )));
                }
                Value::Stem { kind, stem, exclusions } => {
                    let excluded = exclusions.iter().map(|it| self.part_is(*kind, &it.text, it.is_stem));
                    let (has_part, is_excluded) = (self.has_part(*kind), Condition::any(excluded.collect()));
                    others.push(match stem {
                        Some(stem) => {
                            Condition::all(vec![has_part, self.part_is(*kind, stem, true), !is_excluded])
                        }
                        None => !has_part.and(is_excluded),
                    });
                }
            }
        }
        is_among(self.node, &iris).or(is_listed(self.node, &table)).or(Condition::any(others))
    }

    /// `=` would take 1.0 for 1. Virtuoso's `sameTerm` misses literals, so it is left for those that a store may respell.
    fn is_literal(&self, literal: TermRef<'_>) -> Condition {
        match literal {
            TermRef::Typed { value, datatype } if has_one_spelling(value, datatype) => Condition::all(vec![
                self.has_kind(NodeKind::Literal),
                Relation::Equal.of(self.text, &quoted(value)),
                Relation::Equal.of(&format!("DATATYPE({})", self.node), &self.names.iri(datatype)),
            ]),
            _ => call("sameTerm", &[self.node, &self.names.term(literal)]),
        }
    }

    fn has_part(&self, kind: StemKind) -> Condition {
        self.has_kind(if kind == StemKind::Iri { NodeKind::Iri } else { NodeKind::Literal })
    }

    fn part_is(&self, kind: StemKind, text: &str, is_stem: bool) -> Condition {
        let language = format!("LANG({})", self.node);
        match (kind, is_stem) {
            (StemKind::Language, true) => {
                call("LANGMATCHES", &[&language, &quoted(if text.is_empty() { "*" } else { text })])
            }
            (StemKind::Language, false) => Relation::Equal.of(&format!("LCASE({language})"), &quoted(text)),
            (_, true) => call("STRSTARTS", &[self.text, &quoted(text)]),
            (_, false) => Relation::Equal.of(self.text, &quoted(text)),
        }
    }
}

/// Whether every store gives this literal back as it was written.
fn has_one_spelling(text: &str, datatype: &str) -> bool {
    match datatype.strip_prefix(XSD) {
        None | Some("string") => true,
        Some("boolean") => matches!(text, "true" | "false"),
        Some("integer") => text.parse::<i64>().is_ok_and(|number| number.to_string() == text),
        Some(_) => false,
    }
}

/// `bound`, as a double if it has more digits than a store need hold. Such a store could compare nothing with it.
fn in_range(bound: &str) -> String {
    let fits = bound.parse::<i64>().is_ok() || bound.split('.').all(|digits| digits.len() <= 18);
    [bound, if fits || bound.contains(['e', 'E']) { "" } else { "e0" }].concat()
}
