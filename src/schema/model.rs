//! A schema with its imports merged and its references resolved, in flat tables.

use std::ops::Index;
use std::sync::{Mutex, OnceLock};

use hashbrown::HashMap;

use super::layout::Layouts;
use super::map::LastMap;
use super::member_index::MemberIndexes;
use super::{DeclId, ExprId, Goal, Plan, PredicateId, START, ShapeId, TripleId};
use crate::bag::Matcher;
use crate::graph::Names;
use crate::syntax::Cardinality;
use crate::syntax::ast::{Annotation, Predicate};
use crate::text::{Diagnostic, Range, SourceText, Span};
use crate::value::Check;

/// A ShEx schema, checked and ready to validate with.
///
/// It remembers the derivatives that it has worked out, so keep one for many documents.
#[derive(Debug)]
pub struct Schema {
    pub(super) sources: Vec<SourceText>,
    /// The base and prefixes of the main text, and then of its imports.
    pub(crate) names: Names,
    pub(crate) start: Option<ExprId>,
    pub(crate) start_actions: Vec<Action>,
    pub(crate) decls: Vec<Decl>,
    pub(super) labels: HashMap<String, DeclId>,
    pub(crate) exprs: Vec<Expr>,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) triples: Vec<TripleExpr>,
    pub(crate) predicates: HashMap<String, PredicateId>,
    pub(super) warnings: Vec<Diagnostic>,
    /// For each written expression, whether a shape is reached from it with no NOT on the way.
    pub(super) leads_to_shape: Vec<bool>,
    /// For each expression that was added for a shape's variants, the shape's own.
    pub(super) written: HashMap<ExprId, ExprId>,
    /// For each expression, what is left of it once references and NOTs are followed.
    pub(super) goals: Vec<Goal>,
    /// For each goal, how many negations deep its dependencies go.
    pub(super) strata: Box<[u32]>,
    /// For each expression, whether a look at the term alone decides it.
    pub(super) local: Vec<bool>,
    pub(super) member_indexes: MemberIndexes,
    /// Lent to one validation at a time; another that runs meanwhile starts with an empty one.
    pub(crate) matcher: Mutex<Option<Matcher>>,
    /// Made when a node is first read as an object.
    pub(super) layouts: OnceLock<Box<Layouts>>,
    pub(super) last_map: Mutex<Option<LastMap>>,
}

macro_rules! table {
    ($id:ident indexes $field:ident of $item:ty) => {
        impl Index<$id> for Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field.as_slice()[id.0 as usize]
            }
        }
    };
}

table!(DeclId indexes decls of Decl);
table!(ExprId indexes exprs of Expr);
table!(ShapeId indexes shapes of Shape);
table!(TripleId indexes triples of TripleExpr);

/// A place in one of the schema's texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub source: u32,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Decl {
    pub label: String,
    /// Of the label.
    pub site: Site,
    pub is_abstract: bool,
    pub definition: ExprId,
    /// What a reference to the label means: the definition, or an [`ExprKind::Family`].
    pub referent: ExprId,
}

/// A shape expression.
#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub site: Site,
    /// The declaration that it is written in; `None` within `start`.
    pub owner: Option<DeclId>,
    /// The innermost triple constraint whose value it is written in.
    pub under: Option<TripleId>,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Value(Box<Check>),
    Shape(ShapeId),
    /// With no members, this is `.`.
    And(Vec<ExprId>),
    Or(Vec<ExprId>),
    Not(ExprId),
    Ref(DeclId),
    /// Any one of: the owner's definition unless it is abstract, and the referents of what extends it.
    Family(Vec<ExprId>),
    /// Semantic actions on a node constraint, which stand beside it in an `And`.
    Actions(Vec<Action>),
    /// Declared EXTERNAL, and never supplied.
    External,
}

#[derive(Debug)]
pub(crate) struct Shape {
    /// The expression that this shape is.
    pub expr: ExprId,
    pub closed: bool,
    pub extra: Vec<String>,
    pub parents: Vec<DeclId>,
    pub body: Option<TripleId>,
    pub annotations: Vec<Annotation>,
    pub actions: Vec<Action>,
    /// If it has a choice among its ancestors, the OR of its variants, which is what it means.
    pub variants: Option<ExprId>,
    /// If it is a variant, the branch that it takes of each of those choices.
    pub(super) branches: Vec<ExprId>,
    /// Made on first use: a document meets few of a large schema's shapes.
    pub(super) plan: OnceLock<Box<Plan>>,
}

#[derive(Debug)]
pub(crate) struct TripleExpr {
    pub kind: TripleKind,
    /// If it is a constraint that names its predicate.
    pub(super) predicate: Option<PredicateId>,
    pub cardinality: Cardinality,
    pub annotations: Vec<Annotation>,
    pub actions: Vec<Action>,
    pub site: Site,
    /// The declaration that it is written in; `None` within `start`.
    pub owner: Option<DeclId>,
}

#[derive(Debug)]
pub(crate) enum TripleKind {
    Constraint(Constraint),
    /// Also an inclusion, whose one member is written elsewhere.
    Each(Vec<TripleId>),
    One(Vec<TripleId>),
}

#[derive(Debug)]
pub(crate) struct Constraint {
    pub inverse: bool,
    pub predicate: Predicate,
    /// `None` for `.`.
    pub value: Option<ExprId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub extension: String,
    pub code: Option<String>,
    pub site: Site,
}

impl Constraint {
    /// Whether this constraint speaks of arcs with the predicate `iri`.
    pub fn covers(&self, iri: &str) -> bool {
        match &self.predicate {
            Predicate::Iri(own) => own == iri,
            Predicate::Stem { stem, exclusions } => {
                let excluded = exclusions
                    .iter()
                    .any(|e| if e.is_stem { iri.starts_with(&e.text) } else { iri == e.text });
                iri.starts_with(stem) && !excluded
            }
        }
    }
}

impl TripleExpr {
    pub fn members(&self) -> &[TripleId] {
        match &self.kind {
            TripleKind::Constraint(_) => &[],
            TripleKind::Each(members) | TripleKind::One(members) => members,
        }
    }
}

impl Schema {
    /// The labels of the declared shapes, those of imports included.
    pub fn shapes(&self) -> impl Iterator<Item = &str> {
        self.decls.iter().map(|decl| decl.label.as_str())
    }

    /// What is allowed in this schema but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The predicates that constraints name, in the order written.
    pub(crate) fn predicate_iris(&self) -> Vec<&str> {
        let mut iris = vec![""; self.predicates.len()];
        self.predicates.iter().for_each(|(iri, id)| iris[id.0 as usize] = iri);
        iris
    }

    pub(crate) fn decl(&self, label: &str) -> Option<DeclId> {
        self.labels.get(label).copied()
    }

    pub(crate) fn decl_ids(&self) -> impl Iterator<Item = DeclId> + use<> {
        (0..self.decls.len() as u32).map(DeclId)
    }

    pub(crate) fn range(&self, site: Site) -> Range {
        self.sources[site.source as usize].range(site.span)
    }

    /// The whole of the text that `site` is in.
    pub(crate) fn text(&self, site: Site) -> &str {
        self.sources[site.source as usize].text()
    }

    /// A declaration's label as its author would write it.
    pub(crate) fn name(&self, owner: Option<DeclId>) -> String {
        owner.map_or_else(|| START.to_owned(), |decl| self.names.label(&self[decl].label))
    }

    /// The constraints of `shape`'s own expression, in the order written.
    pub(crate) fn constraints(&self, shape: &Shape) -> impl Iterator<Item = (TripleId, &Constraint)> {
        let mut stack = Vec::from_iter(shape.body);
        std::iter::from_fn(move || {
            loop {
                let id = stack.pop()?;
                match &self[id].kind {
                    TripleKind::Constraint(constraint) => return Some((id, constraint)),
                    TripleKind::Each(members) | TripleKind::One(members) => {
                        stack.extend(members.iter().rev())
                    }
                }
            }
        })
    }

    /// The expressions that `expr` asks of the same node.
    pub(crate) fn operands(&self, expr: ExprId) -> &[ExprId] {
        match &self[expr].kind {
            ExprKind::And(members) | ExprKind::Or(members) | ExprKind::Family(members) => members,
            ExprKind::Not(operand) => std::slice::from_ref(operand),
            ExprKind::Ref(decl) => std::slice::from_ref(&self[*decl].referent),
            ExprKind::Shape(shape) => self[*shape].variants.as_slice(),
            ExprKind::Value(_) | ExprKind::Actions(_) | ExprKind::External => &[],
        }
    }

    /// Every semantic action, wherever it stands.
    pub(crate) fn actions(&self) -> impl Iterator<Item = &Action> {
        let on_values = self.exprs.iter().flat_map(|expr| match &expr.kind {
            ExprKind::Actions(actions) => actions.as_slice(),
            _ => &[],
        });
        let on_shapes = self.shapes.iter().flat_map(|shape| &shape.actions);
        let on_triples = self.triples.iter().flat_map(|triple| &triple.actions);
        self.start_actions.iter().chain(on_triples).chain(on_shapes).chain(on_values)
    }
}
