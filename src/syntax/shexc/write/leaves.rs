//! Writing the parts of ShExC that do not nest: node constraints, values, notes and names.

use std::fmt::Write;

use super::atoms::Part;
use super::{SHORT, Writer};
use crate::graph::Term;
use crate::graph::quoting::{bracketed, quoted};
use crate::graph::vocabulary::{RDF_TYPE, XSD_STRING};
use crate::syntax::ast::{Action, Exclusion, Facet, NodeConstraint, Notes, Predicate, StemKind, Value};
use crate::syntax::keywords::Operand;
use crate::syntax::terms::PATTERN_ESCAPES;

impl Writer<'_> {
    #[inline(never)]
    pub(super) fn predicate(&mut self, predicate: &Predicate) {
        match predicate {
            Predicate::Iri(iri) => self.predicate_iri(iri),
            Predicate::Stem { stem, exclusions } => {
                self.stem(StemKind::Iri, Some(stem.as_str()).filter(|stem| !stem.is_empty()), exclusions);
            }
        }
    }

    #[inline(never)]
    pub(super) fn node_constraint(&mut self, constraint: &NodeConstraint) {
        let atoms = constraint.atoms();
        if atoms.is_empty() {
            self.put(if constraint.notes.is_empty() { "." } else { "{ }" });
        }
        for (i, atom) in atoms.iter().enumerate() {
            for (j, part) in atom.iter().enumerate() {
                self.put(if j > 0 {
                    " "
                } else if i > 0 {
                    " AND "
                } else {
                    ""
                });
                match *part {
                    Part::Kind(kind) => self.put(&kind.name().to_ascii_uppercase()),
                    Part::Datatype(iri) => self.iri(iri),
                    Part::Values(values) => self.block(["[", "]"], true, &|writer| writer.values(values)),
                    Part::Facet(facet) => self.facet(facet),
                }
            }
        }
        self.notes(&constraint.notes);
    }

    fn facet(&mut self, facet: &Facet) {
        let name = facet.name().to_ascii_uppercase();
        let _ = match facet.operand() {
            Operand::Count(count) => write!(self.out, "{name} {count}"),
            Operand::Bound(bound) => write!(self.out, "{name} {bound}"),
            // `//` is no pattern. An empty one matches everything, whatever its flags.
            Operand::Pattern { pattern: "", .. } => write!(self.out, "/.?/"),
            Operand::Pattern { pattern, flags } => write!(self.out, "/{}/{flags}", escape_pattern(pattern)),
        };
    }

    fn values(&mut self, values: &[Value]) {
        let mut line_start = self.out.len();
        for (i, value) in values.iter().enumerate() {
            if self.out.len() - line_start > SHORT {
                self.gap();
                line_start = self.out.len();
            } else if i > 0 {
                self.put(" ");
            }
            self.value(value);
        }
    }

    pub(super) fn value(&mut self, value: &Value) {
        match value {
            Value::Term(term) => self.term(term),
            Value::Language(tag) => self.stem_text(StemKind::Language, tag, false),
            Value::Stem { kind, stem, exclusions } => self.stem(*kind, stem.as_deref(), exclusions),
        }
    }

    fn stem(&mut self, kind: StemKind, stem: Option<&str>, exclusions: &[Exclusion]) {
        match stem {
            Some(stem) => self.stem_text(kind, stem, true),
            None => self.put("."),
        }
        for exclusion in exclusions {
            self.put(" - ");
            self.stem_text(kind, &exclusion.text, exclusion.is_stem);
        }
    }

    fn stem_text(&mut self, kind: StemKind, text: &str, is_stem: bool) {
        match kind {
            StemKind::Iri => self.iri(text),
            StemKind::Literal => self.put(&quoted(text)),
            StemKind::Language => self.put(&format!("@{text}")),
        }
        self.put(if is_stem { "~" } else { "" });
    }

    #[inline(never)]
    pub(super) fn notes(&mut self, notes: &Notes) {
        let outer = self.indent;
        let annotations = if self.is_document { notes.annotations.as_slice() } else { &[] };
        self.indent = outer.filter(|_| annotations.len() + notes.actions.len() > 1).map(|levels| levels + 1);
        for annotation in annotations {
            self.gap();
            self.put("// ");
            self.predicate_iri(&annotation.predicate);
            self.put(" ");
            self.term(&annotation.object);
        }
        for action in &notes.actions {
            self.gap();
            self.action(action);
        }
        self.indent = outer;
    }

    pub(super) fn action(&mut self, action: &Action) {
        self.put("%");
        self.iri(&action.extension);
        let Some(code) = &action.code else { return self.put("%") };
        self.put("{");
        for c in code.chars() {
            let _ = match c {
                '%' | '\\' => write!(self.out, "\\{c}"),
                '\n' | '\t' if self.is_document => self.out.write_char(c),
                _ if c.is_control() => write!(self.out, "\\u{:04X}", u32::from(c)),
                _ => self.out.write_char(c),
            };
        }
        self.put("%}");
    }

    fn term(&mut self, term: &Term) {
        let text = self.names.term(term.as_ref());
        match term {
            Term::Iri(iri) => self.iri(iri),
            Term::Typed { value, datatype } if datatype != XSD_STRING && text != *value => {
                self.put(&(quoted(value) + "^^"));
                self.iri(datatype);
            }
            _ => self.put(&text),
        }
    }

    pub(super) fn predicate_iri(&mut self, iri: &str) {
        if iri == RDF_TYPE { self.put("a") } else { self.iri(iri) }
    }

    #[inline(never)]
    pub(super) fn label(&mut self, label: &str) {
        if label.starts_with("_:") { self.put(label) } else { self.iri(label) }
    }

    fn iri(&mut self, iri: &str) {
        let text = self.names.prefixed(iri).unwrap_or_else(|| self.unprefixed(iri));
        if let Some((prefix, _)) = text.split_once(':').filter(|_| self.is_document && !text.starts_with('<'))
        {
            self.used_prefixes.insert(prefix.to_owned());
        }
        self.put(&text);
    }

    /// Relative, if it lies under the base and would be resolved to itself again.
    pub(super) fn unprefixed(&mut self, iri: &str) -> String {
        let base = self.names.base();
        let folder = &base[..base.rfind('/').map_or(0, |slash| slash + 1)];
        let relative = [base, folder]
            .into_iter()
            .filter_map(|start| iri.strip_prefix(start).filter(|_| self.is_document && !base.is_empty()))
            .find(|rest| !rest.is_empty() && *rest != iri && self.names.resolve(rest).as_deref() == Ok(iri));
        self.used_base |= relative.is_some();
        self.has_relative |= !base.is_empty() && self.names.resolve(iri).as_deref() != Ok(iri);
        bracketed(relative.unwrap_or(iri))
    }
}

/// What goes between slashes to be read back as `pattern`, character for character.
fn escape_pattern(pattern: &str) -> String {
    let (mut out, mut chars) = (String::new(), pattern.chars().peekable());
    while let Some(c) = chars.next() {
        if let Some(escaped) = chars.next_if(|next| c == '\\' && PATTERN_ESCAPES.contains(*next)) {
            out.extend([c, escaped]);
        } else if c == '/' {
            out.push_str("\\/");
        } else if c == '\\' || c.is_control() || (c == '*' && out.is_empty()) {
            let _ = write!(out, "\\u{:04X}", u32::from(c));
        } else {
            out.push(c);
        }
    }
    out
}
