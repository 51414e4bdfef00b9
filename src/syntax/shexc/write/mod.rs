//! Writing ShExC: a whole schema laid out for reading, or a part of one on a single line.

mod atoms;
mod leaves;

use std::fmt::Write;

use super::parser::Place;
use crate::graph::quoting::bracketed;
use crate::graph::{Names, well_known};
use crate::syntax::Cardinality;
use crate::syntax::ast::{
    Declaration, Document, NodeConstraint, Notes, Predicate, Shape, ShapeExpr, ShapeExprKind, TripleExpr,
    TripleExprKind, Value,
};
use crate::syntax::rank::Rank;
use crate::text::words;

/// A value set, a group or a nested shape that is no longer than this stays on one line.
const SHORT: usize = 64;

/// Declared for a schema that uses their namespaces and has no prefixes for them, as in ShExJ.
const USUAL_PREFIXES: [&str; 9] = ["rdf", "rdfs", "xsd", "owl", "skos", "dct", "foaf", "schema", "prov"];

/// A schema that reads back as `document`. A [`Predicate::Stem`] is written as in 2014.
pub(crate) fn write(document: &Document) -> String {
    let mut names = document.names.clone();
    for prefix in USUAL_PREFIXES {
        if let Some(namespace) = well_known::namespace(prefix)
            && !names.prefixes.values().any(|declared| declared == namespace)
        {
            names.prefixes.entry(prefix.to_owned()).or_insert_with(|| namespace.to_owned());
        }
    }
    let written = |names| {
        let mut writer = Writer { is_document: true, indent: Some(0), ..Writer::new(names) };
        writer.statements(document);
        writer
    };
    let (mut writer, mut baseless) = (written(&names), Names::default());
    if writer.used_base && writer.has_relative {
        baseless.prefixes = names.prefixes.clone();
        writer = written(&baseless);
    }

    let mut head = String::new();
    for (prefix, namespace) in &names.prefixes {
        if document.names.prefixes.contains_key(prefix) || writer.used_prefixes.contains(prefix) {
            let _ = writeln!(head, "PREFIX {prefix}: {}", bracketed(namespace));
        }
    }
    if writer.used_base {
        let _ = writeln!(head, "BASE {}", bracketed(names.base()));
    }
    let body = if head.is_empty() { writer.out.trim_start() } else { &writer.out };
    head + body
}

/// With the prefixes of `names`, which it does not declare.
pub(crate) fn write_declaration(declaration: &Declaration, names: &Names) -> String {
    let mut writer = Writer { is_document: true, indent: Some(0), ..Writer::new(names) };
    writer.statements(&Document { declarations: vec![declaration.clone()], ..Document::default() });
    writer.out
}

/// On one line, with its annotations and with every IRI in full.
pub(crate) fn write_definition(expr: &ShapeExpr) -> String {
    Writer::line(&Names::default(), |writer| {
        writer.is_document = true;
        writer.shape_expr(expr, Rank::Or, Place::Free);
    })
}

/// On one line, without annotations.
pub(crate) fn write_node_constraint(constraint: &NodeConstraint, names: &Names) -> String {
    Writer::line(names, |writer| writer.node_constraint(constraint))
}

pub(crate) fn write_value(value: &Value, names: &Names) -> String {
    Writer::line(names, |writer| writer.value(value))
}

pub(crate) fn write_predicate(predicate: &Predicate, names: &Names) -> String {
    Writer::line(names, |writer| writer.predicate(predicate))
}

struct Writer<'a> {
    names: &'a Names,
    out: String,
    /// `None` while everything goes on one line.
    indent: Option<usize>,
    /// Only a document has annotations, and a `BASE` line for relative IRIs to lean on.
    is_document: bool,
    used_prefixes: hashbrown::HashSet<String>,
    used_base: bool,
    /// Whether an IRI had no base when it was read. A `BASE` line would change its meaning.
    has_relative: bool,
}

impl<'a> Writer<'a> {
    fn new(names: &'a Names) -> Self {
        let (out, used_prefixes) = Default::default();
        Self {
            names,
            out,
            indent: None,
            is_document: false,
            used_prefixes,
            used_base: false,
            has_relative: false,
        }
    }

    fn line(names: &'a Names, write: impl FnOnce(&mut Self)) -> String {
        let mut writer = Self::new(names);
        write(&mut writer);
        writer.out
    }

    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }

    /// A new line, or on one line a space.
    fn gap(&mut self) {
        match self.indent {
            Some(levels) => words::new_line(levels, &mut self.out),
            None => self.put(" "),
        }
    }

    /// Writes `contents` between `brackets`: on this line if they are flat and short, or else indented.
    /// What is flat holds no block but a value set, so nothing is written more than three times.
    fn block(&mut self, brackets: [&str; 2], is_flat: bool, contents: &dyn Fn(&mut Self)) {
        self.put(brackets[0]);
        let (start, indent) = (self.out.len(), self.indent);
        if is_flat || indent.is_none() {
            let padding = if brackets[0] == "[" { "" } else { " " };
            self.indent = None;
            self.put(padding);
            contents(self);
            self.put(padding);
            self.indent = indent;
            if indent.is_none() || self.out.len() - start <= SHORT {
                return self.put(brackets[1]);
            }
            self.out.truncate(start);
        }
        self.indent = indent.map(|levels| levels + 1);
        self.gap();
        contents(self);
        self.indent = indent;
        self.gap();
        self.put(brackets[1]);
    }

    fn statements(&mut self, document: &Document) {
        for import in &document.imports {
            // The grammar takes no prefixed name here.
            let iri = self.unprefixed(&import.text);
            let _ = writeln!(self.out, "IMPORT {iri}");
        }
        for action in &document.start_actions {
            self.put("\n");
            self.action(action);
            self.put("\n");
        }
        if let Some(start) = &document.start {
            self.put("\nstart = ");
            self.shape_expr(start, Rank::Or, Place::Inline);
            self.put("\n");
        }
        for declaration in &document.declarations {
            self.put(if declaration.is_abstract { "\nABSTRACT " } else { "\n" });
            self.label(&declaration.label.text);
            self.put(" ");
            match &declaration.expr {
                Some(expr) => self.shape_expr(expr, Rank::Or, Place::Free),
                None => self.put("EXTERNAL"),
            }
            self.put("\n");
        }
    }

    /// In parentheses if it binds more loosely than `least`, or has notes that `place` would take from it.
    fn shape_expr(&mut self, expr: &ShapeExpr, least: Rank, place: Place) {
        let (rank, notes) = match &expr.kind {
            ShapeExprKind::Node(node) if node.atoms().len() > 1 => (Rank::And, Some(&node.notes)),
            ShapeExprKind::Node(node) => (Rank::Atom, Some(&node.notes)),
            ShapeExprKind::Shape(shape) => (Rank::Atom, Some(&shape.notes)),
            // A pair inside a conjunction would be read back as two of its members.
            _ if expr.is_pair() && least != Rank::Not => (Rank::Atom, None),
            kind => (Rank::of(kind), None),
        };
        let has_notes = |notes: &Notes| !notes.actions.is_empty() || (self.is_document && !notes.is_empty());
        let is_enclosed = rank < least || (place == Place::Inline && notes.is_some_and(has_notes));
        let place = if is_enclosed { Place::Free } else { place };
        self.put(if is_enclosed { "(" } else { "" });
        match &expr.kind {
            ShapeExprKind::Or(operands) => self.operands(operands, " OR ", Rank::And, place),
            ShapeExprKind::And(operands) if expr.is_pair() => self.operands(operands, " ", Rank::Atom, place),
            ShapeExprKind::And(operands) => self.operands(operands, " AND ", Rank::Not, place),
            ShapeExprKind::Not(operand) => {
                self.put("NOT ");
                self.shape_expr(operand, Rank::Atom, place);
            }
            ShapeExprKind::Node(constraint) => self.node_constraint(constraint),
            ShapeExprKind::Shape(shape) => self.shape(shape, place),
            ShapeExprKind::Ref(label) => {
                self.put("@");
                self.label(label);
            }
        }
        self.put(if is_enclosed { ")" } else { "" });
    }

    fn operands(&mut self, operands: &[ShapeExpr], operator: &str, least: Rank, place: Place) {
        let mut line_start = self.out.len();
        for (i, operand) in operands.iter().enumerate() {
            let line = &self.out[line_start..];
            let is_long = line.len() > SHORT && !line.ends_with('}') && operator != " ";
            if i > 0 && is_long && self.indent.is_some() {
                self.gap();
                self.put(" ");
                line_start = self.out.len();
            }
            self.put(if i > 0 { operator } else { "" });
            self.shape_expr(operand, least, place);
        }
    }

    fn shape(&mut self, shape: &Shape, place: Place) {
        if shape.is_dot {
            return self.put(".");
        }
        self.shape_head(shape);
        match &shape.expr {
            Some(expr) => {
                let is_flat = if place == Place::Free { is_leaf(expr) } else { is_flat(expr) };
                self.block(["{", "}"], is_flat, &|writer| writer.triple_expr(expr, Rank::Or));
            }
            None => self.put("{ }"),
        }
        self.notes(&shape.notes);
    }

    #[inline(never)]
    fn shape_head(&mut self, shape: &Shape) {
        for parent in &shape.extends {
            self.put("EXTENDS @");
            self.label(&parent.text);
            self.put(" ");
        }
        self.put(if shape.closed { "CLOSED " } else { "" });
        self.put(if shape.extra.is_empty() { "" } else { "EXTRA " });
        for predicate in &shape.extra {
            self.predicate_iri(predicate);
            self.put(" ");
        }
    }

    fn triple_expr(&mut self, expr: &TripleExpr, least: Rank) {
        if let Some(label) = &expr.label {
            self.put("$");
            self.label(&label.text);
            self.put(" ");
        }
        match &expr.kind {
            TripleExprKind::Constraint { .. } => self.triple_body(expr),
            kind if expr.is_bare() && Rank::of_triples(kind) >= least => self.triple_body(expr),
            _ => self.block(["(", ")"], is_flat(expr), &|writer| writer.triple_body(expr)),
        }
        if expr.cardinality != Cardinality::ONE {
            let _ = write!(self.out, " {}", expr.cardinality);
        }
        self.notes(&expr.notes);
    }

    fn triple_body(&mut self, expr: &TripleExpr) {
        let (members, separator, least) = match &expr.kind {
            TripleExprKind::OneOf(members) => (members, " |", Rank::And),
            TripleExprKind::EachOf(members) => (members, " ;", Rank::Atom),
            TripleExprKind::Include(label) => {
                self.put("&");
                return self.label(label);
            }
            TripleExprKind::Constraint { inverse, predicate, value } => {
                self.put(if *inverse { "^" } else { "" });
                self.predicate(predicate);
                self.put(" ");
                return match value {
                    Some(value) => self.shape_expr(value, Rank::Or, Place::Inline),
                    None => self.put("."),
                };
            }
        };
        for (i, member) in members.iter().enumerate() {
            if i > 0 && least == Rank::And && !members.iter().take(i + 1).skip(i - 1).all(is_leaf) {
                // Between alternatives of several lines, a bar at the end of one would be missed.
                self.gap();
                self.put("|");
                self.gap();
            } else if i > 0 {
                self.put(separator);
                self.gap();
            }
            self.triple_expr(member, least);
        }
    }
}

/// Whether `expr` holds no other triple expression.
fn is_leaf(expr: &TripleExpr) -> bool {
    fn holds_triples(expr: &ShapeExpr) -> bool {
        match &expr.kind {
            ShapeExprKind::Or(operands) | ShapeExprKind::And(operands) => operands.iter().any(holds_triples),
            ShapeExprKind::Not(operand) => holds_triples(operand),
            ShapeExprKind::Shape(shape) => shape.expr.is_some(),
            ShapeExprKind::Node(_) | ShapeExprKind::Ref(_) => false,
        }
    }
    match &expr.kind {
        TripleExprKind::Constraint { value, .. } => !value.as_ref().is_some_and(holds_triples),
        TripleExprKind::Include(_) => true,
        TripleExprKind::EachOf(_) | TripleExprKind::OneOf(_) => false,
    }
}

/// Whether `expr` is a leaf, or a group of leaves.
fn is_flat(expr: &TripleExpr) -> bool {
    match &expr.kind {
        TripleExprKind::EachOf(members) | TripleExprKind::OneOf(members) => members.iter().all(is_leaf),
        _ => is_leaf(expr),
    }
}
