//! Reading ShExJ: 2.2 with its `ShapeDecl`, and 2.1 with an `id` on the shape expression itself.

use super::object::{Reader, type_of};
use crate::graph::Names;
use crate::syntax::ast::{
    Action, Annotation, Declaration, Document, Name, Notes, Predicate, Shape, ShapeExpr, ShapeExprKind,
    TripleExpr, TripleExprKind,
};
use crate::syntax::rank::Rank;
use crate::syntax::{Cardinality, Max, too_deep};
use crate::text::{Diagnostic, Error, Json, MAX_NESTING, SourceText};

/// Where an expression stands: inside how many brackets of ShExC, and what it must rank to need no more.
#[derive(Clone, Copy)]
struct Level {
    depth: usize,
    least: Rank,
}

const TOP: Level = Level { depth: 0, least: Rank::Or };

/// The schema and its warnings. `json`'s spans lie in `source`.
pub(in crate::syntax) fn from_json(
    json: &Json,
    source: &SourceText,
    names: &Names,
) -> Result<(Document, Vec<Diagnostic>), Error> {
    let mut reader =
        Reader { source, names: names.clone(), hoisted: Vec::new(), oddities: Default::default() };
    if type_of(json) != "Schema" {
        let mut error = reader.expected("a ShExJ schema: an object whose `type` is \"Schema\"", json);
        error.diagnostics[0].help =
            Some("if this is data or a shape map, pass the schema in its place".to_owned());
        return Err(error);
    }
    reader.only(json, "@context imports startActs start shapes")?;
    reader.context(json)?;
    let mut document = Document {
        imports: reader.each(json, "imports", |iri| Ok(Name { text: reader.iri(iri)?, span: iri.span }))?,
        start_actions: reader.each(json, "startActs", |action| reader.action(action))?,
        ..Document::default()
    };
    if let Some(start) = json.get("start") {
        document.start = Some(reader.operand(start, TOP)?);
    }
    for declaration in reader.list(json, "shapes")? {
        document.declarations.push(reader.declaration(declaration)?);
    }
    document.declarations.append(&mut reader.hoisted);
    Ok((Document { names: reader.names, ..document }, reader.oddities.into_inner().into_warnings()))
}

impl Reader<'_> {
    /// Of a JSON-LD context only `@base` can change what a schema means.
    fn context(&mut self, schema: &Json) -> Result<(), Error> {
        let Some(context) = schema.get("@context") else { return Ok(()) };
        for base in
            context.as_array().unwrap_or(std::slice::from_ref(context)).iter().filter_map(|c| c.get("@base"))
        {
            let reference = self.string(base)?;
            self.names.set_base(reference).map_err(|_| self.expected("an IRI", base))?;
        }
        Ok(())
    }

    fn declaration(&mut self, json: &Json) -> Result<Declaration, Error> {
        let definition = match type_of(json) {
            "" => return Err(self.expected("a ShapeDecl", json)),
            "ShapeDecl" => {
                self.only(json, "id abstract shapeExpr")?;
                self.required(json, "shapeExpr")?
            }
            _ => json,
        };
        let (label, is_abstract) = (self.label(self.required(json, "id")?)?, self.flag(json, "abstract")?);
        let expr = match type_of(definition) {
            "ShapeExternal" => self.only(definition, "id").map(|()| None)?,
            // An `id` that says again what the declaration says declares nothing.
            _ if definition.get("id").and_then(Json::as_str) == json.get("id").and_then(Json::as_str) => {
                Some(self.shape_expr(definition, TOP)?)
            }
            _ => Some(self.operand(definition, TOP)?),
        };
        Ok(Declaration { label, is_abstract, expr })
    }

    /// The level inside `json`, which has `rank`, for operands that must rank `least`.
    fn inside(&self, json: &Json, level: Level, rank: Rank, least: Rank) -> Result<Level, Error> {
        let depth = level.depth + usize::from(rank < level.least);
        if depth > MAX_NESTING { Err(too_deep(self.source, json.span)) } else { Ok(Level { depth, least }) }
    }

    /// A shape expression that is part of something else.
    fn operand(&mut self, json: &Json, level: Level) -> Result<ShapeExpr, Error> {
        let mut expr = self.shape_expr(json, level)?;
        if let Some(id) = json.get("id") {
            self.hoist(id, &mut expr)?;
        }
        Ok(expr)
    }

    #[inline(never)]
    fn hoist(&mut self, id: &Json, expr: &mut ShapeExpr) -> Result<(), Error> {
        let label = self.label(id)?;
        let reference = ShapeExpr { kind: ShapeExprKind::Ref(label.text.clone()), span: label.span };
        self.hoisted.push(Declaration {
            label,
            is_abstract: false,
            expr: Some(std::mem::replace(expr, reference)),
        });
        Ok(())
    }

    fn shape_expr(&mut self, json: &Json, level: Level) -> Result<ShapeExpr, Error> {
        let kind = match type_of(json) {
            "ShapeOr" | "ShapeAnd" => self.junction(json, level),
            "ShapeNot" => self.negation(json, level),
            "Shape" => self.shape(json, level),
            "NodeConstraint" => self.node_constraint(json),
            _ if json.as_str().is_some() => self.label(json).map(|label| ShapeExprKind::Ref(label.text)),
            _ => Err(self.expected("a label, Shape, NodeConstraint, ShapeAnd, ShapeOr or ShapeNot", json)),
        };
        Ok(ShapeExpr { kind: kind?, span: json.span })
    }

    #[inline(never)]
    fn junction(&mut self, json: &Json, level: Level) -> Result<ShapeExprKind, Error> {
        self.only(json, "id shapeExprs")?;
        let (items, is_or) = (self.members(json, "shapeExprs")?, type_of(json) == "ShapeOr");
        let is_atom = |item| !matches!(type_of(item), "ShapeOr" | "ShapeAnd" | "ShapeNot");
        let level = match is_or {
            true => self.inside(json, level, Rank::Or, Rank::And)?,
            // Two atoms may be a pair, such as `IRI { … }`, which takes no parentheses.
            false if items.len() == 2 && items.iter().all(is_atom) => level,
            false => self.inside(json, level, Rank::And, Rank::Not)?,
        };
        let mut operands = Vec::with_capacity(items.len());
        for item in items {
            operands.push(self.operand(item, level)?);
        }
        Ok(match operands.len() {
            1 => operands.remove(0).kind,
            _ if is_or => ShapeExprKind::Or(operands),
            _ => ShapeExprKind::And(operands),
        })
    }

    #[inline(never)]
    fn negation(&mut self, json: &Json, level: Level) -> Result<ShapeExprKind, Error> {
        self.only(json, "id shapeExpr")?;
        let level = self.inside(json, level, Rank::Not, Rank::Atom)?;
        Ok(ShapeExprKind::Not(Box::new(self.operand(self.required(json, "shapeExpr")?, level)?)))
    }

    #[inline(never)]
    fn shape(&mut self, json: &Json, level: Level) -> Result<ShapeExprKind, Error> {
        let mut shape = self.shape_head(json)?;
        if let Some(expression) = json.get("expression") {
            // Braces are a level wherever they stand.
            let level = self.inside(json, Level { least: Rank::Atom, ..level }, Rank::Or, Rank::Or)?;
            let mut root = Vec::with_capacity(1);
            self.triple_expr(expression, level, &mut root)?;
            shape.expr = root.pop();
        }
        Ok(ShapeExprKind::Shape(shape))
    }

    #[inline(never)]
    fn shape_head(&self, json: &Json) -> Result<Box<Shape>, Error> {
        self.only(json, "id extends closed extra expression semActs annotations")?;
        Ok(Box::new(Shape {
            extends: self.each(json, "extends", |parent| self.label(parent))?,
            closed: self.flag(json, "closed")?,
            extra: self.each(json, "extra", |predicate| self.iri(predicate))?,
            notes: self.notes(json)?,
            ..Shape::default()
        }))
    }

    /// Adds the expression to `out`, which keeps it off the stack.
    fn triple_expr(&mut self, json: &Json, level: Level, out: &mut Vec<TripleExpr>) -> Result<(), Error> {
        let name = type_of(json);
        let (mut members, mut value) = (Vec::new(), None);
        if name == "EachOf" || name == "OneOf" {
            let (rank, least) = if name == "OneOf" { (Rank::Or, Rank::And) } else { (Rank::And, Rank::Atom) };
            let level = self.inside(json, level, rank, least)?;
            for item in self.members(json, "expressions")? {
                self.triple_expr(item, level, &mut members)?;
            }
        } else if let Some(expr) = json.get("valueExpr") {
            value = Some(self.operand(expr, Level { least: Rank::Or, ..level })?);
        }
        self.push_triple_expr(json, members, value, out)
    }

    #[inline(never)]
    fn push_triple_expr(
        &self,
        json: &Json,
        members: Vec<TripleExpr>,
        value: Option<ShapeExpr>,
        out: &mut Vec<TripleExpr>,
    ) -> Result<(), Error> {
        const GROUP: &str = "id expressions min max semActs annotations";
        let kind = match type_of(json) {
            "EachOf" => self.only(json, GROUP).map(|()| TripleExprKind::EachOf(members))?,
            "OneOf" => self.only(json, GROUP).map(|()| TripleExprKind::OneOf(members))?,
            "TripleConstraint" => {
                self.only(json, "id inverse predicate valueExpr min max semActs annotations")?;
                let predicate = Predicate::Iri(self.iri(self.required(json, "predicate")?)?);
                TripleExprKind::Constraint { inverse: self.flag(json, "inverse")?, predicate, value }
            }
            _ if json.as_str().is_some() => TripleExprKind::Include(self.label(json)?.text),
            _ => return Err(self.expected("a label, TripleConstraint, EachOf or OneOf", json)),
        };
        let min = json.get("min").map_or(Ok(1), |min| self.count(min))?;
        let max = match json.get("max") {
            None => Max::Bounded(1),
            Some(max) if max.as_number().is_some_and(|number| number.parse() == Ok(-1.0)) => Max::Unbounded,
            Some(max) => {
                Max::Bounded(max.as_u64().ok_or_else(|| self.expected("a count, or -1 for no limit", max))?)
            }
        };
        let (label, notes) = (json.get("id").map(|id| self.label(id)).transpose()?, self.notes(json)?);
        out.push(TripleExpr { kind, label, cardinality: Cardinality { min, max }, notes, span: json.span });
        Ok(())
    }

    pub fn notes(&self, json: &Json) -> Result<Notes, Error> {
        let annotations = self.each(json, "annotations", |annotation| self.annotation(annotation))?;
        Ok(Notes { annotations, actions: self.each(json, "semActs", |action| self.action(action))? })
    }

    fn annotation(&self, json: &Json) -> Result<Annotation, Error> {
        if type_of(json) != "Annotation" {
            return Err(self.expected("an Annotation", json));
        }
        self.only(json, "predicate object")?;
        let predicate = self.iri(self.required(json, "predicate")?)?;
        Ok(Annotation { predicate, object: self.iri_or_literal(self.required(json, "object")?)? })
    }

    fn action(&self, json: &Json) -> Result<Action, Error> {
        if type_of(json) != "SemAct" {
            return Err(self.expected("a SemAct", json));
        }
        self.only(json, "name code")?;
        let code = json.get("code").map(|code| self.string(code)).transpose()?.map(str::to_owned);
        Ok(Action { extension: self.iri(self.required(json, "name")?)?, code, span: json.span })
    }
}
