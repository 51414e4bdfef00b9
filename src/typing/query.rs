//! From a shape map to the list of (node, shape) pairs that it asks about.

use hashbrown::HashSet;

use super::Nodes;
use super::selection::Selection;
use crate::graph::{Graph, Names, Term, TermId, TermRef};
use crate::schema::{DeclId, ExprId, START, Schema};
use crate::syntax::shape_map::{self, Association, Selector};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, words};

/// Each warning looks through the graph for a near miss, so only so many are given.
const MAX_WARNINGS: usize = 20;

/// A shape that can be asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Target {
    /// `None` for START.
    pub decl: Option<DeclId>,
    pub expr: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Question {
    pub node: TermId,
    pub target: Target,
    /// The verdict asked for.
    pub conformant: bool,
}

#[derive(Debug)]
pub(crate) struct Query<'a> {
    pub nodes: Nodes<'a>,
    pub questions: Vec<Question>,
    pub warnings: Vec<Diagnostic>,
}

impl Schema {
    /// The shape with `label`, or the start shape for `"START"`. A wrong label is an error of the given kind.
    pub(crate) fn target(&self, label: &str, kind: ErrorKind) -> Result<Target, Error> {
        let declared = |decl| Target { decl: Some(decl), expr: self[decl].referent };
        let start = self.start.filter(|_| label == START).map(|expr| Target { decl: None, expr });
        let resolved = || self.decl(&self.names.resolve(label).ok()?);
        start.or_else(|| self.decl(label).or_else(resolved).map(declared)).ok_or_else(|| {
            let near = words::nearest_name(label, &mut self.shapes()).map(|near| self.names.label(near));
            let diagnostic = match label {
                START => Diagnostic::new("no-start", "the schema has no start shape"),
                _ => Diagnostic::new(
                    "undefined-shape",
                    format!("the schema has no shape {}", self.names.label(label)),
                ),
            };
            let mut known: Vec<String> = self.decl_ids().take(6).map(|decl| self.name(Some(decl))).collect();
            known.extend(
                self.decls.len().checked_sub(6).filter(|&more| more > 0).map(|more| format!("{more} more")),
            );
            let help = match (label, near) {
                _ if known.is_empty() => "the schema declares no shapes".to_owned(),
                (START, _) => {
                    format!("name a shape in the shape map, or add `start = @{}` to the schema", known[0])
                }
                (_, Some(near)) => format!("did you mean {near}?"),
                (_, None) => format!("it has {}", words::list(&known, "and")),
            };
            diagnostic.with_help(help).into_error(kind)
        })
    }

    /// A node as a caller names it, with its IRI resolved as in a shape map.
    pub(crate) fn focus(&self, graph: &Graph, node: Term) -> Result<Term, Error> {
        let Term::Iri(iri) = &node else { return Ok(node) };
        if graph.find(node.as_ref()).is_some() {
            return Ok(node);
        }
        graph.names().or(&self.names).resolve(iri).map(Term::Iri).map_err(|reason| {
            Error::usage(
                "bad-argument",
                format!("the node {} is not a valid IRI: {reason}", words::shown(iri)),
            )
        })
    }

    /// The expression that a trace's reference gave this number.
    pub(crate) fn nested_expr(&self, number: u64) -> Result<ExprId, Error> {
        let id = (number < self.exprs.len() as u64).then_some(ExprId(number as u32));
        id.ok_or_else(|| Error::usage("bad-argument", "`expression` must come from a trace of this schema"))
    }

    pub(crate) fn label(&self, target: Target) -> &str {
        target.decl.map_or(START, |decl| &self[decl].label)
    }
}

impl<'a> Query<'a> {
    /// With no map, every subject is asked about as START.
    pub fn new(schema: &Schema, graph: &'a Graph, map: Option<&str>) -> Result<Self, Error> {
        let mut query = Self { nodes: Nodes::new(graph), questions: Vec::new(), warnings: Vec::new() };
        let Some(map) = map else {
            let target = schema.target(START, ErrorKind::Map)?;
            query.questions =
                graph.subjects().map(|node| Question { node, target, conformant: true }).collect();
            if query.questions.is_empty() {
                query.warnings.push(Diagnostic::new(
                    "empty-selection",
                    "the data has no triples, so nothing was validated",
                ));
            }
            return Ok(query);
        };

        let (source, names) = (SourceText::new(map, None), graph.names().or(&schema.names));
        let associations = shape_map::read(&source, &names, &schema.names.or(graph.names()))?;
        if associations.is_empty() {
            query
                .warnings
                .push(Diagnostic::new("empty-selection", "the shape map is empty, so nothing was validated"));
        }
        let mut selection = Selection::default();
        for association in &associations {
            let Association { selector, shape, conformant, node_span, shape_span } = association;
            let target = schema.target(shape.as_deref().unwrap_or(START), ErrorKind::Map);
            let target = target.map_err(|error| error.or_at(&source.range(*shape_span)))?;
            let selected = selection.select(&mut query.nodes, selector);
            let is_void = selected.iter().all(|&node| query.nodes.is_stranger(node));
            if is_void && query.warnings.len() < MAX_WARNINGS {
                query.warnings.extend(
                    warning(graph, selector, &names).map(|warning| warning.at(source.range(*node_span))),
                );
            }
            query.questions.extend(selected.into_iter().map(|node| Question {
                node,
                target,
                conformant: *conformant,
            }));
        }
        if associations.len() > 1 {
            let mut asked = HashSet::new();
            query.questions.retain(|&question| asked.insert(question));
        }
        Ok(query)
    }
}

/// For a selector that found nothing in the data. A literal can well be validated on its own.
fn warning(graph: &Graph, selector: &Selector, names: &Names) -> Option<Diagnostic> {
    let (diagnostic, written) = match selector {
        Selector::Node(term) if term.as_ref().is_literal() => return None,
        Selector::Node(term) => {
            let message = format!("the data never mentions {}", names.term(term.as_ref()));
            (Diagnostic::new("unknown-node", message), vec![term.clone()])
        }
        Selector::Subjects { predicate, object: fixed } | Selector::Objects { subject: fixed, predicate } => {
            let written = [Term::Iri(predicate.clone())].into_iter().chain(fixed.clone()).collect();
            (Diagnostic::new("empty-selection", "this pattern selects no node"), written)
        }
    };
    let Some(Term::Iri(absent)) = written.iter().find(|term| graph.find(term.as_ref()).is_none()) else {
        return Some(diagnostic);
    };
    let terms = (0..graph.term_count().min(20_000) as u32).map(|id| graph.term(TermId(id)));
    let mut iris = terms.filter_map(|term| if let TermRef::Iri(iri) = term { Some(iri) } else { None });
    let help = words::nearest_name(absent, &mut iris)
        .map(|near| format!("did you mean {}?{}", names.iri(near), words::likeness(absent, near)));
    Some(Diagnostic { help, ..diagnostic })
}
