//! ShExJ lets one node constraint say anything at once. ShExC does not, so it may take several, joined by AND.

use crate::syntax::ast::{Facet, NodeConstraint, NodeKind, Value};
use crate::syntax::keywords::is_numeric_datatype;

#[derive(Clone, Copy)]
pub(in crate::syntax) enum Part<'a> {
    Kind(NodeKind),
    Datatype(&'a str),
    Values(&'a [Value]),
    Facet(&'a Facet),
}

impl NodeConstraint {
    /// The fewest runs of parts that each are a node constraint of ShExC's grammar.
    pub(in crate::syntax) fn atoms(&self) -> Vec<Vec<Part<'_>>> {
        let heads = [
            self.kind.map(Part::Kind),
            self.datatype.as_deref().map(Part::Datatype),
            self.values.as_deref().map(Part::Values),
        ];
        let mut atoms: Vec<_> = heads.into_iter().flatten().map(|head| vec![head]).collect();
        for facet in &self.facets {
            match atoms.iter_mut().find(|atom| admits(atom, facet)) {
                Some(atom) => atom.push(Part::Facet(facet)),
                None => atoms.push(vec![Part::Facet(facet)]),
            }
        }
        atoms
    }
}

fn admits(atom: &[Part<'_>], facet: &Facet) -> bool {
    let suits_head = match atom[0] {
        Part::Kind(kind) => kind == NodeKind::Literal || !facet.is_numeric(),
        Part::Datatype(iri) => is_numeric_datatype(iri) || !facet.is_numeric(),
        Part::Values(_) => true,
        Part::Facet(first) => first.is_numeric() == facet.is_numeric(),
    };
    suits_head && !atom.iter().any(|part| matches!(part, Part::Facet(other) if other.name() == facet.name()))
}
