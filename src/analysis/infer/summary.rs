//! What the members of each class have: their predicates, how often, and with what values.

use hashbrown::HashMap;

use super::classes::Classes;
use super::data::Data;
use crate::graph::vocabulary::{RDF_LANG_STRING, RDF_NIL, XSD_STRING};
use crate::graph::{TermId, TermRef};
use crate::value;

/// A value set has at most so many members, and types twice as many.
const MAX_VALUES: usize = 10;
/// On average, each member of a value set was seen at least so often.
const REPEATS: usize = 3;
const MAX_VALUE_LENGTH: usize = 60;

pub(super) struct Shape<'a> {
    pub nodes: usize,
    /// The type that it stands for, or that all its nodes have.
    pub kind: Option<TermId>,
    /// Whether some of its nodes have further types, which are left to their own shapes.
    pub has_extra_types: bool,
    /// Whether nothing refers to some of its nodes.
    pub has_roots: bool,
    pub constraints: Vec<Constraint<'a>>,
}

#[derive(Default)]
pub(super) struct Constraint<'a> {
    pub predicate: u32,
    /// How many nodes have the predicate, and the fewest and the most values among those.
    pub nodes: usize,
    pub fewest: usize,
    pub most: usize,
    pub references: Vec<u32>,
    /// The values that are not references, by datatype.
    pub sorts: Vec<Sort<'a>>,
    /// The nodes that references are needed for, until they are chosen.
    targets: Vec<TermId>,
}

pub(super) struct Sort<'a> {
    pub name: SortName<'a>,
    /// The first few different values; for tagged strings, one for each language.
    pub values: Vec<TermId>,
    occurrences: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SortName<'a> {
    Iri,
    Blank,
    TripleTerm,
    /// A literal that its datatype does not admit.
    IllFormed,
    Datatype(&'a str),
}

impl Sort<'_> {
    /// Whether `values` are all there are, and so few or so often seen that they look like all there can be.
    pub fn is_closed(&self, data: &Data<'_>, predicate: u32) -> bool {
        let mut texts = self.values.iter().map(|&value| data.graph.term(value).lexical());
        let repeats = self.values.len() <= MAX_VALUES && self.occurrences >= REPEATS * self.values.len();
        match self.name {
            SortName::Iri if Some(TermId(predicate)) == data.rdf_type => self.values.len() <= 2 * MAX_VALUES,
            SortName::Iri => repeats || texts.all(|iri| iri == RDF_NIL),
            SortName::Datatype(XSD_STRING) => repeats && texts.all(|text| text.len() <= MAX_VALUE_LENGTH),
            SortName::Datatype(RDF_LANG_STRING) => repeats,
            _ => false,
        }
    }
}

/// With `splits`, a predicate gets a constraint for each class that it leads to.
pub(super) fn summarise<'a>(data: &Data<'a>, classes: &Classes, splits: bool) -> Vec<Shape<'a>> {
    let summarise = |(members, &kind): (&Vec<TermId>, &Option<TermId>)| {
        let mut shape = Shape {
            nodes: members.len(),
            kind,
            has_extra_types: false,
            has_roots: false,
            constraints: Vec::new(),
        };
        let (mut places, mut counts) = (HashMap::<(u32, u32), u32>::new(), Vec::new());
        for &node in members {
            shape.has_roots |= kind.is_none() && data.graph.incoming(node).is_empty();
            let mut touched = Vec::new();
            for arc in data.graph.outgoing(node) {
                if Some(arc.predicate) == data.rdf_type && kind.is_some_and(|kind| kind != arc.other) {
                    shape.has_extra_types = true;
                    continue;
                }
                let target = classes.of[arc.other.index()]
                    .first()
                    .filter(|_| !data.is_typing(arc.predicate, arc.other));
                // The end of a list belongs with its next cell.
                let branch = target
                    .filter(|_| splits && Some(arc.predicate) != data.rest)
                    .map_or(u32::MAX, |&class| class);
                let place = *places.entry((arc.predicate.0, branch)).or_insert(counts.len() as u32) as usize;
                if place == counts.len() {
                    counts.push(0);
                    shape.constraints.push(Constraint {
                        predicate: arc.predicate.0,
                        fewest: usize::MAX,
                        ..Constraint::default()
                    });
                }
                touched.extend((counts[place] == 0).then_some(place));
                counts[place] += 1;
                let constraint = &mut shape.constraints[place];
                if target.is_some() {
                    constraint.targets.push(arc.other)
                } else {
                    constraint.add_value(data, arc.other)
                }
            }
            for place in touched {
                let (constraint, count) = (&mut shape.constraints[place], std::mem::take(&mut counts[place]));
                constraint.nodes += 1;
                (constraint.fewest, constraint.most) =
                    (constraint.fewest.min(count), constraint.most.max(count));
            }
        }
        shape.constraints.iter_mut().for_each(|constraint| constraint.choose_references(classes));
        let is_shared = |&kind: &TermId| members.iter().all(|&node| data.types(node).any(|own| own == kind));
        shape.kind = kind.or_else(|| data.types(members[0]).take(4).find(is_shared));
        shape
    };
    classes.members.iter().zip(&classes.types).map(summarise).collect()
}

impl<'a> Constraint<'a> {
    fn add_value(&mut self, data: &Data<'a>, value: TermId) {
        let term = data.graph.term(value);
        let name = match term.datatype() {
            // Past a few datatypes, naming them says no more than LITERAL does.
            Some(datatype) if value::is_well_formed(term) && self.sorts.len() <= MAX_VALUES => {
                SortName::Datatype(datatype)
            }
            Some(_) => SortName::IllFormed,
            None if data.is_iri(value) => SortName::Iri,
            None if term.is_resource() => SortName::Blank,
            None => SortName::TripleTerm,
        };
        let place = self.sorts.iter().position(|sort| sort.name == name).unwrap_or_else(|| {
            self.sorts.push(Sort { name, values: Vec::new(), occurrences: 0 });
            self.sorts.len() - 1
        });
        let is_same = |&known: &TermId| match (data.graph.term(known), term) {
            (TermRef::Tagged { language: a, .. }, TermRef::Tagged { language: b, .. }) => a == b,
            _ => known == value,
        };
        let sort = &mut self.sorts[place];
        sort.occurrences += 1;
        if sort.values.len() <= 2 * MAX_VALUES && !sort.values.iter().any(is_same) {
            sort.values.push(value);
        }
    }

    /// Few classes that cover the targets: for each, its class with the most targets, and of those the smallest.
    fn choose_references(&mut self, classes: &Classes) {
        let mut tally: HashMap<u32, u32> = HashMap::new();
        let targets = std::mem::take(&mut self.targets);
        targets
            .iter()
            .flat_map(|target| &classes.of[target.index()])
            .for_each(|&class| *tally.entry(class).or_default() += 1);
        let merit = |class: &&u32| (tally[*class], !classes.members[**class as usize].len(), !**class);
        self.references = targets
            .iter()
            .filter_map(|target| classes.of[target.index()].iter().max_by_key(merit))
            .copied()
            .collect();
        self.references.sort_unstable();
        self.references.dedup();
    }
}
