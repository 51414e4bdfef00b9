//! How a shape's values are laid out as an object: a key for each constraint, and a field for each key.

use std::sync::OnceLock;

use hashbrown::HashMap;

use crate::bag::{Atom, Rule, RuleKind};
use crate::graph::Term;
use crate::graph::vocabulary::RDF_NIL;
use crate::syntax::ast::Value;
use crate::syntax::{Cardinality, Max};
use crate::value::Check;

pub(crate) const ID_KEY: &str = "@id";

#[derive(Debug)]
pub(super) struct Layouts {
    /// For each expression, which set of combined shapes it is in.
    pub set_of: Box<[u32]>,
    /// For each set, the key of each predicate and direction.
    pub keys: HashMap<(u32, String, bool), String>,
    pub layouts: Vec<OnceLock<Layout>>,
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// Those of the furthest ancestor first, and then as written.
    pub fields: Vec<Field>,
    /// For each atom, its place in `fields`. A stem's arcs are keyed by their predicates.
    pub field_of: Vec<Option<usize>>,
    /// Whether an annotation names any key.
    pub has_given_keys: bool,
    /// If the shape is that of a list's cell and no more, the atoms for `rdf:first` and `rdf:rest`.
    pub cell: Option<[Atom; 2]>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub key: String,
    pub atoms: Vec<Atom>,
    /// How many values it can have.
    pub count: Cardinality,
}

impl Field {
    pub fn is_array(&self) -> bool {
        self.count.max.allows(2)
    }
}

/// Whether `check` is `[rdf:nil]`, which is read as the empty list.
pub(crate) fn is_end_of_list(check: &Check) -> bool {
    matches!(check.constraint().values.as_deref(), Some([Value::Term(Term::Iri(iri))]) if iri == RDF_NIL)
}

/// Bounds on how many items of `atoms` a bag that matches `rule` has.
pub(crate) fn count_of(rule: &Rule, atoms: &[Atom]) -> Cardinality {
    let members = rule.members().iter().map(|member| count_of(member, atoms));
    let body = match rule.kind {
        RuleKind::Atom(atom) => Some(Cardinality::exactly(atoms.contains(&atom).into())),
        RuleKind::Each(_) => members.reduce(Cardinality::plus),
        RuleKind::One(_) => {
            members.reduce(|a, b| Cardinality { min: a.min.min(b.min), max: a.max.max(b.max) })
        }
    };
    let (body, times) = (body.unwrap_or(Cardinality::exactly(0)), rule.cardinality);
    let max = match (body.max, times.max) {
        (Max::Bounded(0), _) | (_, Max::Bounded(0)) => Max::Bounded(0),
        (Max::Bounded(a), Max::Bounded(b)) => Max::Bounded(a.saturating_mul(b)),
        _ => Max::Unbounded,
    };
    Cardinality { min: body.min.saturating_mul(times.min), max }
}
