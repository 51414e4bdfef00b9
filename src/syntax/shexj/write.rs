//! Writing ShExJ 2.2.

use crate::graph::Term;
use crate::graph::vocabulary::XSD_STRING;
use crate::syntax::ast::{
    Action, Declaration, Document, Exclusion, NodeConstraint, Notes, Predicate, Shape, ShapeExpr,
    ShapeExprKind, StemKind, TripleExpr, TripleExprKind, Value,
};
use crate::syntax::keywords::Operand;
use crate::syntax::{Cardinality, Max};
use crate::text::{Json, JsonValue, Member, Span};

/// `document` must have no [`Predicate::Stem`], for which ShExJ has no form.
pub(in crate::syntax) fn to_json(document: &Document) -> Json {
    let mut schema = Object::default();
    schema.text("@context", "http://www.w3.org/ns/shex.jsonld").text("type", "Schema");
    schema.list("imports", document.imports.iter().map(|import| string(&import.text)).collect());
    schema.list("startActs", document.start_actions.iter().map(action).collect());
    if let Some(start) = &document.start {
        schema.put("start", shape_expr(start));
    }
    schema.list("shapes", document.declarations.iter().map(declaration).collect()).done()
}

#[derive(Default)]
struct Object(Vec<Member>);

impl Object {
    #[inline(never)]
    fn of_type(name: &str) -> Self {
        let mut object = Self::default();
        object.text("type", name);
        object
    }

    #[inline(never)]
    fn put(&mut self, key: &str, value: Json) -> &mut Self {
        self.0.push(Member { key: key.to_owned(), key_span: Span::default(), value });
        self
    }

    fn text(&mut self, key: &str, text: &str) -> &mut Self {
        self.put(key, string(text))
    }

    fn number(&mut self, key: &str, text: String) -> &mut Self {
        self.put(key, JsonValue::Number(text).into())
    }

    /// Left out if false.
    fn flag(&mut self, key: &str, is_set: bool) -> &mut Self {
        if is_set { self.put(key, JsonValue::Bool(true).into()) } else { self }
    }

    /// Left out if empty.
    #[inline(never)]
    fn list(&mut self, key: &str, items: Vec<Json>) -> &mut Self {
        if items.is_empty() { self } else { self.put(key, JsonValue::Array(items).into()) }
    }

    #[inline(never)]
    fn notes(&mut self, notes: &Notes) -> &mut Self {
        let annotations = notes.annotations.iter().map(|annotation| {
            let mut object = Self::of_type("Annotation");
            object.text("predicate", &annotation.predicate).put("object", term(&annotation.object)).done()
        });
        self.list("semActs", notes.actions.iter().map(action).collect())
            .list("annotations", annotations.collect())
    }

    fn done(&mut self) -> Json {
        JsonValue::Object(std::mem::take(&mut self.0)).into()
    }
}

fn string(text: &str) -> Json {
    JsonValue::String(text.to_owned()).into()
}

fn declaration(declaration: &Declaration) -> Json {
    let expr = declaration.expr.as_ref().map_or_else(|| Object::of_type("ShapeExternal").done(), shape_expr);
    let mut object = Object::of_type("ShapeDecl");
    object
        .text("id", &declaration.label.text)
        .flag("abstract", declaration.is_abstract)
        .put("shapeExpr", expr)
        .done()
}

fn shape_expr(expr: &ShapeExpr) -> Json {
    let (name, operands) = match &expr.kind {
        ShapeExprKind::Or(operands) => ("ShapeOr", operands),
        ShapeExprKind::And(operands) => ("ShapeAnd", operands),
        ShapeExprKind::Not(operand) => {
            return Object::of_type("ShapeNot").put("shapeExpr", shape_expr(operand)).done();
        }
        ShapeExprKind::Node(constraint) => return node_constraint(constraint),
        ShapeExprKind::Shape(definition) => return shape(definition),
        ShapeExprKind::Ref(label) => return string(label),
    };
    let mut items = Vec::with_capacity(operands.len());
    for operand in operands {
        items.push(shape_expr(operand));
    }
    Object::of_type(name).list("shapeExprs", items).done()
}

#[inline(never)]
fn shape(shape: &Shape) -> Json {
    let mut object = Object::of_type("Shape");
    object.list("extends", shape.extends.iter().map(|parent| string(&parent.text)).collect());
    object.flag("closed", shape.closed).list("extra", shape.extra.iter().map(|iri| string(iri)).collect());
    if let Some(expr) = &shape.expr {
        object.put("expression", triple_expr(expr));
    }
    object.notes(&shape.notes).done()
}

fn triple_expr(expr: &TripleExpr) -> Json {
    let mut object = Object::of_type(match &expr.kind {
        TripleExprKind::EachOf(_) => "EachOf",
        TripleExprKind::OneOf(_) => "OneOf",
        TripleExprKind::Constraint { .. } => "TripleConstraint",
        TripleExprKind::Include(label) => return string(label),
    });
    if let Some(label) = &expr.label {
        object.text("id", &label.text);
    }
    if let TripleExprKind::EachOf(members) | TripleExprKind::OneOf(members) = &expr.kind {
        let mut items = Vec::with_capacity(members.len());
        for member in members {
            items.push(triple_expr(member));
        }
        object.list("expressions", items);
    } else if let TripleExprKind::Constraint { inverse, predicate: Predicate::Iri(iri), value } = &expr.kind {
        object.flag("inverse", *inverse).text("predicate", iri);
        if let Some(value) = value {
            object.put("valueExpr", shape_expr(value));
        }
    }
    cardinality(expr.cardinality, &mut object);
    object.notes(&expr.notes).done()
}

#[inline(never)]
fn cardinality(cardinality: Cardinality, object: &mut Object) {
    if cardinality != Cardinality::ONE {
        let max = if let Max::Bounded(max) = cardinality.max { max.to_string() } else { "-1".to_owned() };
        object.number("min", cardinality.min.to_string()).number("max", max);
    }
}

#[inline(never)]
fn node_constraint(constraint: &NodeConstraint) -> Json {
    let mut object = Object::of_type("NodeConstraint");
    if let Some(kind) = constraint.kind {
        object.text("nodeKind", kind.name());
    }
    if let Some(datatype) = &constraint.datatype {
        object.text("datatype", datatype);
    }
    if let Some(values) = &constraint.values {
        object.put("values", JsonValue::Array(values.iter().map(value).collect()).into());
    }
    for facet in &constraint.facets {
        match facet.operand() {
            Operand::Count(count) => object.number(facet.name(), count.to_string()),
            Operand::Bound(bound) => object.number(facet.name(), json_number(bound)),
            Operand::Pattern { pattern, flags: "" } => object.text("pattern", pattern),
            Operand::Pattern { pattern, flags } => object.text("pattern", pattern).text("flags", flags),
        };
    }
    object.notes(&constraint.notes).done()
}

/// A number of Turtle's grammar in JSON's, with no zeros that say nothing.
fn json_number(number: &str) -> String {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut out = String::from(if whole.starts_with('-') { "-" } else { "" });
    out += Some(whole.trim_start_matches(['+', '-', '0'])).filter(|digits| !digits.is_empty()).unwrap_or("0");
    if fraction.contains(|digit| digit != '0') {
        out.extend([".", fraction.trim_end_matches('0')]);
    }
    if exponent.contains(|digit| matches!(digit, '1'..='9')) {
        out.extend(["e", exponent]);
    }
    out
}

fn value(value: &Value) -> Json {
    match value {
        Value::Term(value) => term(value),
        Value::Language(tag) => Object::of_type("Language").text("languageTag", tag).done(),
        Value::Stem { kind, stem: Some(text), exclusions } if exclusions.is_empty() => stem(*kind, text),
        Value::Stem { kind, stem: text, exclusions } => {
            let exclusion = |Exclusion { text, is_stem }: &Exclusion| {
                if *is_stem { stem(*kind, text) } else { string(text) }
            };
            Object::of_type(&format!("{}Range", kind.name()))
                .put("stem", text.as_deref().map_or_else(|| Object::of_type("Wildcard").done(), string))
                .list("exclusions", exclusions.iter().map(exclusion).collect())
                .done()
        }
    }
}

fn stem(kind: StemKind, text: &str) -> Json {
    Object::of_type(kind.name()).text("stem", text).done()
}

fn term(term: &Term) -> Json {
    match term {
        Term::Iri(iri) => string(iri),
        Term::Blank(label) => string(&format!("_:{label}")),
        Term::Typed { value, datatype } if datatype == XSD_STRING => {
            Object::default().text("value", value).done()
        }
        Term::Typed { value, datatype } => {
            Object::default().text("value", value).text("type", datatype).done()
        }
        Term::Tagged { value, language } => {
            Object::default().text("value", value).text("language", language).done()
        }
        Term::Directed { .. } | Term::Triple(_) => {
            unreachable!("no notation of ShEx has the terms of RDF 1.2")
        }
    }
}

fn action(action: &Action) -> Json {
    let mut object = Object::of_type("SemAct");
    object.text("name", &action.extension);
    if let Some(code) = &action.code {
        object.text("code", code);
    }
    object.done()
}
