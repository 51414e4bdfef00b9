//! The failures of a whole report, counted by constraint.

use hashbrown::{HashMap, HashSet};
use serde::Serialize;

use super::FailureKind;
use super::causes::{Causes, PairId};
use super::diagnose::Explainer;
use super::failure::{Failure, PATH_LENGTH};
use super::fault::{FailingPair, Fault};
use super::wording::Wording;
use crate::graph::Triple;
use crate::schema::{Action, DeclId, START, Schema, Site, TripleId};
use crate::text::Range;
use crate::typing::{Nodes, Question, Validation};

const MAX_EXAMPLES: usize = 3;

/// The failures of one kind that one constraint has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FailureGroup {
    /// What sort of thing is wrong.
    #[serde(rename = "code")]
    pub kind: FailureKind,
    /// The label of the shape that the constraint is written in, or `"START"`.
    pub shape: String,
    /// As ShExC.
    pub constraint: String,
    /// Where it was written.
    pub schema_range: Range,
    /// How many distinct failures there are. One that many results share counts once.
    pub count: usize,
    /// Up to three of them, each with its path from the nearest node of the map.
    pub examples: Vec<Failure>,
}

/// The groups for questions whose nodes do not conform, the largest first.
pub(crate) fn failure_groups(validation: &mut Validation<'_>, failed: &[Question]) -> Vec<FailureGroup> {
    if failed.is_empty() {
        return Vec::new();
    }
    let (schema, labelling) = (validation.typer.schema, validation.labelling());
    if let Some(veto) = validation.veto() {
        let nodes = &validation.typer.nodes;
        return vec![vetoed(schema, nodes, &Wording::new(schema, nodes, labelling), failed, veto)];
    }
    let roots = Vec::from_iter(
        failed.iter().map(|question| FailingPair::root(schema, question.node, question.target.expr)),
    );
    let causes = Causes::nearest(&mut Explainer::new(&mut validation.typer), &roots);
    let nodes = &validation.typer.nodes;
    let written = (0..).map(TripleId).zip(&schema.triples);
    let grouper = Grouper {
        schema,
        nodes,
        causes: &causes,
        wording: Wording::new(schema, nodes, labelling),
        written_at: written.map(|(id, expr)| (expr.site, id)).collect(),
    };
    let mut groups = grouper.groups();
    groups.sort_by_cached_key(|group| usize::MAX - group.count);
    groups
}

/// A start action that failed is one failure, whichever the nodes.
fn vetoed(
    schema: &Schema,
    nodes: &Nodes<'_>,
    wording: &Wording<'_>,
    failed: &[Question],
    veto: &Action,
) -> FailureGroup {
    let (kind, schema_range) = (FailureKind::Action, schema.range(veto.site));
    let (message, node) = (wording.start_action(&veto.extension), nodes.term(failed[0].node).to_term());
    FailureGroup {
        kind,
        shape: START.to_owned(),
        constraint: wording.names.action(veto),
        examples: vec![Failure::plain(kind, message, node, schema_range.clone())],
        schema_range,
        count: 1,
    }
}

struct Grouper<'a> {
    schema: &'a Schema,
    nodes: &'a Nodes<'a>,
    causes: &'a Causes,
    wording: Wording<'a>,
    written_at: HashMap<Site, TripleId>,
}

impl Grouper<'_> {
    fn groups(&self) -> Vec<FailureGroup> {
        let (mut groups, mut places, mut counted) = (Vec::new(), HashMap::new(), HashSet::new());
        let mut undescribed = HashSet::new();
        for (pair, diagnosed) in self.causes.pairs() {
            for fault in &diagnosed.faults {
                if fault.is_of_undescribed(self.nodes) && !undescribed.insert(fault.node) {
                    continue;
                }
                let place = *places.entry((fault.failure_kind(), fault.site)).or_insert_with(|| {
                    groups.push(self.empty_group(fault));
                    groups.len() - 1
                });
                if !counted.insert((place, fault.key(self.schema))) {
                    continue;
                }
                let group = &mut groups[place];
                group.count += 1;
                if group.examples.len() < MAX_EXAMPLES {
                    group.examples.push(self.example(pair, fault));
                }
            }
        }
        groups
    }

    fn empty_group(&self, fault: &Fault) -> FailureGroup {
        let (schema, names) = (self.schema, &self.wording.names);
        let (owner, constraint) = match self.written_at.get(&fault.site) {
            Some(&id) => (schema[id].owner, names.triple_expr(id)),
            None => (schema[fault.by].owner, names.expr(fault.by)),
        };
        FailureGroup {
            kind: fault.failure_kind(),
            shape: owner.map_or(START, |decl: DeclId| &schema[decl].label).to_owned(),
            constraint,
            schema_range: schema.range(fault.site),
            count: 0,
            examples: Vec::new(),
        }
    }

    fn example(&self, pair: PairId, fault: &Fault) -> Failure {
        let mut failure = Failure::of(&self.causes[pair], fault, self.schema, self.nodes, &self.wording);
        let way = self.causes.way_to(pair);
        let path: Vec<Triple> =
            way.iter().take(PATH_LENGTH).map(|&ids| self.nodes.graph.triple(ids)).collect();
        failure.prepend(&path, way.len() as u32);
        failure
    }
}
