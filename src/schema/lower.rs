//! Merges syntax trees into one schema's tables, and resolves every label.

use std::sync::{Mutex, OnceLock};

use hashbrown::{HashMap, HashSet};

use super::model::{Decl, Expr, TripleExpr};
use super::texts::Role;
use super::{
    Action, Constraint, DeclId, ExprId, ExprKind, PredicateId, Schema, Shape, ShapeId, Site, TripleId,
    TripleKind,
};
use crate::graph::Names;
use crate::syntax::ast::{self, Document, Predicate, ShapeExprKind, TripleExprKind};
use crate::syntax::shexc;
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span, words};
use crate::value::Check;

/// Looking for the nearest name takes a pass over all labels, so only so many errors get one.
const MAX_SUGGESTIONS: usize = 50;

/// Adds each mistake to `errors`. Beside a limit's error, the schema is unfinished.
pub(super) fn lower(
    sources: Vec<SourceText>,
    documents: Vec<(Role, Document)>,
    closed: bool,
    errors: &mut Vec<Diagnostic>,
) -> (Schema, Result<(), Error>) {
    let schema = Schema {
        sources,
        names: merged_names(&documents),
        start: None,
        start_actions: Vec::new(),
        decls: Vec::new(),
        labels: HashMap::new(),
        exprs: Vec::new(),
        shapes: Vec::new(),
        triples: Vec::new(),
        predicates: HashMap::new(),
        warnings: Vec::new(),
        leads_to_shape: Vec::new(),
        written: HashMap::new(),
        goals: Vec::new(),
        strata: Box::default(),
        local: Vec::new(),
        member_indexes: HashMap::new(),
        matcher: Mutex::new(None),
        layouts: OnceLock::new(),
        last_map: Mutex::new(None),
    };
    let mut lowering = Lowering {
        schema,
        closed,
        source: 0,
        owner: None,
        triple_labels: HashMap::new(),
        inclusions: Vec::new(),
        undefined: HashSet::new(),
        errors: Vec::new(),
    };
    let outcome = lowering.documents(documents).map(|()| lowering.resolve_inclusions());
    errors.append(&mut lowering.errors);
    (lowering.schema, outcome)
}

/// The prefixes of all texts, the earlier first. An import's base is its own affair, and is left out.
fn merged_names(documents: &[(Role, Document)]) -> Names {
    let mut names = documents[0].1.names.clone();
    for (prefix, namespace) in documents[1..].iter().flat_map(|(_, document)| &document.names.prefixes) {
        names.prefixes.entry(prefix.clone()).or_insert_with(|| namespace.clone());
    }
    names
}

/// Whether two definitions differ only in their layout, comments and spelling of names. `None` is EXTERNAL.
fn is_written_alike(a: Option<&ast::ShapeExpr>, b: Option<&ast::ShapeExpr>) -> bool {
    a.map(shexc::write_definition) == b.map(shexc::write_definition)
}

struct Lowering {
    schema: Schema,
    closed: bool,
    /// The text and the declaration at hand.
    source: u32,
    owner: Option<DeclId>,
    triple_labels: HashMap<String, TripleId>,
    inclusions: Vec<(TripleId, String)>,
    /// The labels already reported: each is listed once, at its first use.
    undefined: HashSet<String>,
    errors: Vec<Diagnostic>,
}

impl Lowering {
    fn documents(&mut self, documents: Vec<(Role, Document)>) -> Result<(), Error> {
        // Every label is known before any expression is lowered, so references may point forwards.
        let mut definitions = Vec::new();
        let mut start = None;
        for (source, (role, document)) in (0..).zip(documents) {
            self.source = source;
            if role == Role::Main {
                start = document.start;
                self.schema.start_actions = self.actions(document.start_actions);
            } else if let (Role::Import, Some(action)) = (role, document.start_actions.first()) {
                self.error(
                    "imported-start-action",
                    "an imported schema may not have start actions".to_owned(),
                    action.span,
                );
            }
            for declaration in document.declarations {
                self.declare(declaration, role, &mut definitions);
            }
        }
        self.source = 0;
        self.schema.start = start.map(|expr| self.expr(expr)).transpose()?;
        for (id, definition) in self.schema.decl_ids().zip(definitions) {
            let site = self.schema[id].site;
            (self.source, self.owner) = (site.source, Some(id));
            let expr = match definition {
                Some(definition) => self.expr(definition)?,
                None => self.push(ExprKind::External, site.span),
            };
            let decl = &mut self.schema.decls[id.0 as usize];
            (decl.definition, decl.referent) = (expr, expr);
        }
        Ok(())
    }

    fn declare(
        &mut self,
        declaration: ast::Declaration,
        role: Role,
        definitions: &mut Vec<Option<ast::ShapeExpr>>,
    ) {
        let ast::Declaration { label, is_abstract, expr } = declaration;
        let site = self.site(label.span);
        let Some(id) = self.schema.decl(&label.text) else {
            self.schema.labels.insert(label.text.clone(), DeclId(definitions.len() as u32));
            self.schema.decls.push(Decl {
                label: label.text,
                site,
                is_abstract,
                definition: ExprId(0),
                referent: ExprId(0),
            });
            return definitions.push(expr);
        };
        let first = &mut self.schema.decls[id.0 as usize];
        let elsewhere = first.site.source != site.source;
        match (&definitions[id.0 as usize], expr) {
            (None, Some(expr)) if elsewhere => {
                (first.site, first.is_abstract) = (site, first.is_abstract || is_abstract);
                definitions[id.0 as usize] = Some(expr);
            }
            (_, expr) if elsewhere && (expr.is_none() || role == Role::Externals) => {}
            _ if role == Role::CopyOfMain => {}
            (definition, expr) => {
                let is_same =
                    first.is_abstract == is_abstract && is_written_alike(definition.as_ref(), expr.as_ref());
                if !is_same {
                    self.errors.push(self.declared_twice(id, site, "duplicate-label"));
                } else if role != Role::Copy {
                    let warning = self.declared_twice(id, site, "repeated-declaration");
                    self.schema
                        .warnings
                        .push(warning.with_help("the two are the same, so one can be removed"));
                }
            }
        }
    }

    fn declared_twice(&self, id: DeclId, again: Site, code: &'static str) -> Diagnostic {
        let first = self.schema.range(self.schema[id].site);
        let text = first.source.filter(|_| self.schema[id].site.source != again.source);
        let text = text.map_or(String::new(), |source| format!(" of {source}"));
        let name = self.schema.name(Some(id));
        self.schema.breach(
            code,
            format!("{name} is declared twice, first on line {}{text}", first.start.line),
            again,
        )
    }

    fn expr(&mut self, expr: ast::ShapeExpr) -> Result<ExprId, Error> {
        let kind = match expr.kind {
            ShapeExprKind::Or(members) => ExprKind::Or(self.exprs(members)?),
            ShapeExprKind::And(members) => ExprKind::And(self.exprs(members)?),
            ShapeExprKind::Not(operand) => ExprKind::Not(self.expr(*operand)?),
            ShapeExprKind::Ref(label) => {
                self.reference(&label, expr.span).map_or(ExprKind::And(Vec::new()), ExprKind::Ref)
            }
            ShapeExprKind::Node(constraint) => self.node_constraint(constraint, expr.span)?,
            ShapeExprKind::Shape(shape) if shape.is_dot => ExprKind::And(Vec::new()),
            ShapeExprKind::Shape(mut shape) => {
                let body = shape.expr.take().map(|body| self.triple_expr(Box::new(body))).transpose()?;
                self.shape(&mut shape, body)
            }
        };
        Ok(self.push(kind, expr.span))
    }

    fn exprs(&mut self, members: Vec<ast::ShapeExpr>) -> Result<Vec<ExprId>, Error> {
        // A loop, as collecting results would put several frames on the stack for each level.
        let mut ids = Vec::with_capacity(members.len());
        for member in members {
            ids.push(self.expr(member)?);
        }
        Ok(ids)
    }

    #[expect(clippy::boxed_local, reason = "unboxed, it would take room in each frame of the recursion")]
    fn node_constraint(
        &mut self,
        mut constraint: Box<ast::NodeConstraint>,
        span: Span,
    ) -> Result<ExprKind, Error> {
        let actions = self.actions(std::mem::take(&mut constraint.notes.actions));
        let check =
            match Check::new(*constraint).map_err(|error| error.or_at(&self.schema.range(self.site(span)))) {
                Ok(check) => check,
                Err(Error { kind: ErrorKind::Schema, diagnostics }) => {
                    self.errors.extend(diagnostics);
                    return Ok(ExprKind::And(Vec::new()));
                }
                Err(limit) => return Err(limit),
            };
        let value = ExprKind::Value(Box::new(check));
        if actions.is_empty() {
            return Ok(value);
        }
        Ok(ExprKind::And(vec![self.push(value, span), self.push(ExprKind::Actions(actions), span)]))
    }

    /// The shape becomes the next expression to be pushed.
    fn shape(&mut self, shape: &mut ast::Shape, body: Option<TripleId>) -> ExprKind {
        let shape = Shape {
            expr: ExprId(self.schema.exprs.len() as u32),
            closed: shape.closed || self.closed,
            extra: std::mem::take(&mut shape.extra),
            parents: shape
                .extends
                .iter()
                .filter_map(|parent| self.reference(&parent.text, parent.span))
                .collect(),
            body,
            actions: self.actions(std::mem::take(&mut shape.notes.actions)),
            annotations: std::mem::take(&mut shape.notes.annotations),
            variants: None,
            branches: Vec::new(),
            plan: OnceLock::new(),
        };
        self.schema.shapes.push(shape);
        ExprKind::Shape(ShapeId(self.schema.shapes.len() as u32 - 1))
    }

    fn triple_expr(&mut self, expr: Box<ast::TripleExpr>) -> Result<TripleId, Error> {
        let (mut included, mut named) = (None, None);
        let kind = match expr.kind {
            TripleExprKind::EachOf(members) => TripleKind::Each(self.triple_exprs(members)?),
            TripleExprKind::OneOf(members) => TripleKind::One(self.triple_exprs(members)?),
            TripleExprKind::Constraint { inverse, predicate, value } => {
                if let Predicate::Iri(iri) = &predicate {
                    let next = PredicateId(self.schema.predicates.len() as u32);
                    named = Some(*self.schema.predicates.entry_ref(iri).or_insert(next));
                }
                let first = self.schema.exprs.len();
                let value = value.map(|value| self.expr(value)).transpose()?;
                let id = TripleId(self.schema.triples.len() as u32);
                self.schema.exprs[first..].iter_mut().for_each(|expr| expr.under = expr.under.or(Some(id)));
                TripleKind::Constraint(Constraint { inverse, predicate, value })
            }
            TripleExprKind::Include(label) => {
                included = Some(label);
                TripleKind::Each(Vec::new())
            }
        };
        let id = TripleId(self.schema.triples.len() as u32);
        let (actions, site) = (self.actions(expr.notes.actions), self.site(expr.span));
        self.schema.triples.push(TripleExpr {
            kind,
            predicate: named,
            cardinality: expr.cardinality,
            annotations: expr.notes.annotations,
            actions,
            site,
            owner: self.owner,
        });
        self.inclusions.extend(included.map(|label| (id, label)));
        if let Some(label) = expr.label {
            self.label_triple_expr(label, id);
        }
        Ok(id)
    }

    fn triple_exprs(&mut self, members: Vec<ast::TripleExpr>) -> Result<Vec<TripleId>, Error> {
        let mut ids = Vec::with_capacity(members.len());
        for member in members {
            ids.push(self.triple_expr(Box::new(member))?);
        }
        Ok(ids)
    }

    fn label_triple_expr(&mut self, label: ast::Name, id: TripleId) {
        let name = self.schema.names.label(&label.text);
        if self.schema.decl(&label.text).is_some() {
            self.error(
                "duplicate-label",
                format!("{name} labels both a shape and a triple expression"),
                label.span,
            );
        } else if self.triple_labels.insert(label.text, id).is_some() {
            self.error("duplicate-label", format!("{name} labels two triple expressions"), label.span);
        }
    }

    fn resolve_inclusions(&mut self) {
        for (id, label) in std::mem::take(&mut self.inclusions) {
            if let Some(&target) = self.triple_labels.get(&label) {
                self.schema.triples[id.0 as usize].kind = TripleKind::Each(vec![target]);
            } else if self.undefined.insert(label.clone()) {
                let name = self.schema.names.label(&label);
                let help = match self.schema.decl(&label) {
                    Some(_) => Some(format!(
                        "{name} is a shape: to take over its constraints, write EXTENDS @{name} before the {{"
                    )),
                    None => self
                        .nearest(&label, &mut self.triple_labels.keys().map(String::as_str))
                        .map(|near| format!("did you mean {near}?")),
                };
                let message = format!("no triple expression is labelled ${name}");
                let diagnostic =
                    Diagnostic::new("undefined-triple-expression", message).with_arg("label", &label);
                self.errors
                    .push(Diagnostic { help, ..diagnostic.at(self.schema.range(self.schema[id].site)) });
            }
        }
    }

    fn reference(&mut self, label: &str, span: Span) -> Option<DeclId> {
        let decl = self.schema.decl(label);
        if decl.is_none() && self.undefined.insert(label.to_owned()) {
            let name = self.schema.names.label(label);
            let (site, range) = (self.site(span), self.schema.range(self.site(span)));
            let diagnostic = Diagnostic::new("undefined-shape", format!("the shape {name} is not defined"))
                .with_arg("shape", label)
                .at(range.clone());
            let near = self.nearest(label, &mut self.schema.shapes());
            let diagnostic = diagnostic.with_help(match &near {
                Some(near) => format!("did you mean {near}?"),
                None => format!("declare it, as in {name} {{ … }}, or IMPORT the schema that does"),
            });
            let is_shexc = self.schema.text(site).as_bytes().get(span.start as usize) == Some(&b'@');
            self.errors.push(match near.filter(|_| is_shexc) {
                Some(near) => diagnostic.with_fix(format!("Write @{near}"), range, format!("@{near}")),
                None => diagnostic,
            });
        }
        decl
    }

    /// The label that `label` is most likely a misspelling of, as it would be written.
    fn nearest(&self, label: &str, known: &mut dyn Iterator<Item = &str>) -> Option<String> {
        if self.errors.len() >= MAX_SUGGESTIONS {
            return None;
        }
        Some(self.schema.names.label(words::nearest_name(label, known)?))
    }

    fn actions(&self, actions: Vec<ast::Action>) -> Vec<Action> {
        let lower = |ast::Action { extension, code, span }| Action { extension, code, site: self.site(span) };
        actions.into_iter().map(lower).collect()
    }

    fn push(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.schema.exprs.push(Expr { kind, site: self.site(span), owner: self.owner, under: None });
        ExprId(self.schema.exprs.len() as u32 - 1)
    }

    fn site(&self, span: Span) -> Site {
        Site { source: self.source, span }
    }

    fn error(&mut self, code: &'static str, message: String, span: Span) {
        self.errors.push(Diagnostic::new(code, message).at(self.schema.range(self.site(span))));
    }
}
