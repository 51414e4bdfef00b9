//! Parts of a schema and nodes of a graph as their authors would recognise them, and never at great length.

use std::cell::RefCell;

use hashbrown::HashMap;

use crate::graph::vocabulary::{RDF_FIRST, RDF_REST};
use crate::graph::{Graph, Names, TermId, TermRef};
use crate::schema::{Constraint, DeclId, ExprId, ExprKind, Goal, START, Schema, TripleId, TripleKind};
use crate::syntax::ast::{NodeConstraint, Predicate};
use crate::syntax::{Cardinality, shexc};
use crate::text::words;

/// Of a long list, this many members are shown.
pub(super) const SHOWN: usize = 6;
const LONGEST: usize = 160;
const DEEPEST: usize = 3;

pub(super) struct Describer<'a> {
    schema: &'a Schema,
    graph: &'a Graph,
    /// The data's prefixes before the schema's, and the other way round.
    data_names: Names,
    schema_names: Names,
    /// For each cell of a list that has been counted, the list's first cell and the cell's place.
    cells: RefCell<HashMap<TermId, (TermId, usize)>>,
}

/// The first few of `items`, and how many more there are.
pub(super) fn some_of<T>(items: &[T], show: impl Fn(&T) -> String) -> Vec<String> {
    let shown = if items.len() > SHOWN + 1 { SHOWN } else { items.len() };
    let more = (shown < items.len()).then(|| format!("{} more", items.len() - shown));
    items[..shown].iter().map(show).chain(more).collect()
}

impl<'a> Describer<'a> {
    pub fn new(schema: &'a Schema, graph: &'a Graph) -> Self {
        let (data_names, schema_names) = (graph.names().or(&schema.names), schema.names.or(graph.names()));
        Self { schema, graph, data_names, schema_names, cells: RefCell::default() }
    }

    pub fn iri(&self, iri: &str) -> String {
        short_iri(&self.data_names, iri)
    }

    pub fn term(&self, term: TermRef<'_>) -> String {
        let value = words::clip(term.lexical(), 60);
        match term {
            TermRef::Iri(iri) => self.iri(iri),
            TermRef::Blank(_) => format!("_:{value}"),
            TermRef::Typed { datatype, .. } => {
                self.data_names.term(TermRef::Typed { value: &value, datatype })
            }
            TermRef::Triple(_) => words::clip(&self.data_names.term(term), 2 * LONGEST),
            TermRef::Tagged { language, direction, .. } => {
                self.data_names.term(TermRef::Tagged { value: &value, language, direction })
            }
        }
    }

    /// A term as the value of an arc.
    pub fn value(&self, id: TermId) -> String {
        if self.graph.is_anonymous(id) { "[ … ]".to_owned() } else { self.term(self.graph.term(id)) }
    }

    /// A node that has no label is named by the way to it: `the :name[2]/:family of :ann`.
    pub fn node(&self, id: TermId, term: TermRef<'_>) -> String {
        let (mut steps, mut at, mut suffix) = (Vec::new(), id, String::new());
        while let (true, &[arc], ..64) = (self.graph.is_anonymous(at), self.parents(at), steps.len()) {
            let predicate = self.graph.term(arc.predicate).lexical();
            if predicate == RDF_FIRST || predicate == RDF_REST {
                let (head, place) = self.place_in_list(if predicate == RDF_FIRST { arc.other } else { at });
                let cell = if predicate == RDF_FIRST { "" } else { "cell " };
                (at, suffix) = (head, format!("[{cell}{place}]{suffix}"));
                if suffix.len() < LONGEST {
                    continue;
                }
                break;
            }
            steps.push(self.iri(predicate) + &std::mem::take(&mut suffix));
            at = arc.other;
        }
        let root = match (self.graph.is_anonymous(at), at == id) {
            (true, _) => "an unnamed node".to_owned(),
            (false, true) => self.term(term),
            (false, false) => self.value(at),
        };
        if steps.len() > 5 {
            steps.splice(4..steps.len() - 1, ["…".to_owned()]);
        }
        steps.reverse();
        if steps.is_empty() { root + &suffix } else { format!("the {} of {root}{suffix}", steps.join("/")) }
    }

    fn parents(&self, node: TermId) -> &[crate::graph::Arc] {
        if self.graph.is_anonymous(node) { self.graph.incoming(node) } else { &[] }
    }

    fn place_in_list(&self, cell: TermId) -> (TermId, usize) {
        let mut cells = self.cells.borrow_mut();
        let (mut uncounted, mut at) = (Vec::new(), cell);
        let (head, place) = loop {
            match (cells.get(&at), self.parents(at)) {
                (Some(&known), _) => break known,
                (None, &[arc])
                    if self.graph.term(arc.predicate).lexical() == RDF_REST
                        && uncounted.len() < self.graph.len() =>
                {
                    uncounted.push(std::mem::replace(&mut at, arc.other));
                }
                _ => break (at, 1),
            }
        };
        cells.extend(uncounted.iter().rev().zip(place + 1..).map(|(&cell, place)| (cell, (head, place))));
        (head, place + uncounted.len())
    }

    pub fn label(&self, decl: Option<DeclId>) -> String {
        match decl.map(|decl| &self.schema[decl].label) {
            Some(label) if label.starts_with("_:") => label.clone(),
            Some(label) => short_iri(&self.schema_names, label),
            None => START.to_owned(),
        }
    }

    /// The declaration that `expr` is in: `:Person`, or for a nested one `:Person's :address`.
    pub fn place(&self, expr: ExprId) -> String {
        let owner = self.label(self.schema[expr].owner);
        match self.schema[expr].under {
            Some(constraint) => format!("{owner}'s {}", self.predicate(self.schema.constraint(constraint))),
            None => owner,
        }
    }

    pub fn predicate(&self, constraint: &Constraint) -> String {
        let predicate = match &constraint.predicate {
            Predicate::Iri(iri) => self.iri(iri),
            stem => shexc::write_predicate(stem, &self.schema_names),
        };
        if constraint.inverse { format!("^{predicate}") } else { predicate }
    }

    /// A goal by its label if it has one, or else written out.
    pub fn goal(&self, goal: Goal) -> String {
        let expr = self.schema.as_written(goal.expr());
        let owner = self.schema[expr].owner;
        let is_whole = owner
            .is_some_and(|decl| [self.schema[decl].definition, self.schema[decl].referent].contains(&expr));
        let text = if is_whole {
            self.label(owner)
        } else {
            words::clip(&self.nested(expr, 0, goal.is_negated()), LONGEST)
        };
        if goal.is_negated() { format!("NOT {text}") } else { text }
    }

    pub fn expr(&self, expr: ExprId) -> String {
        words::clip(&self.nested(self.schema.as_written(expr), 0, false), LONGEST)
    }

    pub fn triple_expr(&self, id: TripleId) -> String {
        words::clip(&self.nested_triples(id, 0, false), LONGEST)
    }

    pub fn node_constraint(&self, constraint: &NodeConstraint) -> String {
        let NodeConstraint { kind, datatype, facets, values, .. } = constraint;
        let rest = NodeConstraint {
            kind: *kind,
            datatype: datatype.clone(),
            facets: facets.clone(),
            ..Default::default()
        };
        let rest = (values.is_none() || !facets.is_empty())
            .then(|| shexc::write_node_constraint(&rest, &self.schema_names));
        let values = values.as_ref().map(|values| {
            let shown: Vec<String> = values.iter().take(SHOWN).map(|value| self.member(value)).collect();
            format!("[{}{}]", shown.join(" "), if values.len() > SHOWN { " …" } else { "" })
        });
        Vec::from_iter(values.into_iter().chain(rest)).join(" ")
    }

    pub fn member(&self, value: &crate::syntax::ast::Value) -> String {
        words::clip(&shexc::write_value(value, &self.schema_names), LONGEST)
    }

    fn nested(&self, expr: ExprId, depth: usize, is_operand: bool) -> String {
        let join = |members: &[ExprId], operator: &str| {
            let text = joined(members, operator, |&member| self.nested(member, depth + 1, true));
            if is_operand { format!("({text})") } else { text }
        };
        match &self.schema[expr].kind {
            ExprKind::Value(check) => self.node_constraint(check.constraint()),
            ExprKind::Ref(decl) => format!("@{}", self.label(Some(*decl))),
            ExprKind::Family(_) | ExprKind::External => format!("@{}", self.label(self.schema[expr].owner)),
            ExprKind::And(members) if members.is_empty() => ".".to_owned(),
            _ if depth > DEEPEST => "…".to_owned(),
            ExprKind::And(members) => join(members, " AND "),
            ExprKind::Or(members) => join(members, " OR "),
            ExprKind::Not(operand) => format!("NOT {}", self.nested(*operand, depth + 1, true)),
            ExprKind::Actions(_) => "%…%".to_owned(),
            ExprKind::Shape(shape) => {
                let shape = &self.schema[*shape];
                let parents: String = shape
                    .parents
                    .iter()
                    .map(|&parent| format!("EXTENDS @{} ", self.label(Some(parent))))
                    .collect();
                let body = shape
                    .body
                    .map_or(String::new(), |body| self.nested_triples(body, depth + 1, false) + " ");
                format!("{parents}{}{{ {body}}}", if shape.closed { "CLOSED " } else { "" })
            }
        }
    }

    fn nested_triples(&self, id: TripleId, depth: usize, is_member: bool) -> String {
        let count = self.schema[id].cardinality;
        let (members, operator) = match &self.schema[id].kind {
            TripleKind::Constraint(constraint) => {
                let value = constraint.value.map_or(".".to_owned(), |value| self.nested(value, depth, false));
                return format!("{} {value} {count}", self.predicate(constraint)).trim_end().to_owned();
            }
            _ if depth > DEEPEST => return "…".to_owned(),
            TripleKind::Each(members) => (members, " ; "),
            TripleKind::One(members) => (members, " | "),
        };
        let text = joined(members, operator, |&member| self.nested_triples(member, depth + 1, true));
        if is_member || count != Cardinality::ONE { format!("({text}){count}") } else { text }
    }
}

fn joined<T>(members: &[T], operator: &str, show: impl Fn(&T) -> String) -> String {
    let more = (members.len() > SHOWN).then(|| "…".to_owned());
    Vec::from_iter(members.iter().take(SHOWN).map(show).chain(more)).join(operator)
}

fn short_iri(names: &Names, iri: &str) -> String {
    words::clip(&names.short(iri), 2 * LONGEST)
}
