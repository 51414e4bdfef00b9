//! Whether one shape is contained in others, and what has changed between two versions of a schema.

use serde::Serialize;

use super::counterexample::{self, Counterexample, STYLES};
use super::proof::{Claim, Model, Prover};
use crate::bag::{Budget, Exhausted};
use crate::graph::{Graph, GraphOptions, Names, Term};
use crate::schema::{START, Schema, Target};
use crate::text::{Error, ErrorKind, words};
use crate::typing::ValidateOptions;
use crate::validate::Outcome;

/// The steps for one question: a second or two.
const WORK: u64 = 10_000_000;
/// In a comparison, each question that runs out of steps halves those of the rest, down to this.
const LEAST_WORK: u64 = 50_000;
/// The triples for all counterexamples together. Each question may have [`LEAST_ROOM`] however few are left.
const ROOM: usize = 100_000;
const LEAST_ROOM: usize = 100;

/// The answer to "is it contained?".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum Verdict {
    /// Proved.
    Yes,
    /// Shown by a counterexample.
    No,
    /// Neither.
    Unknown,
}

/// A verdict, and what it rests on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Containment {
    /// The answer.
    pub verdict: Verdict,
    /// Why, or what stood in the way.
    pub reason: String,
    /// With every "no". The validator has confirmed it against both schemas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
}

/// How the nodes that have a shape differ between two versions of a schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum Change {
    /// They are the same.
    Unchanged,
    /// The newer shape accepts all that the older did, and more.
    Wider,
    /// The newer shape accepts only some of what the older did.
    Narrower,
    /// Each accepts something that the other does not.
    Neither,
    /// One of the two containments was not decided.
    Unknown,
    /// Only the newer schema has the shape.
    Added,
    /// Only the older schema has the shape.
    Removed,
}

/// One shape in two versions of a schema.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ShapeChange {
    /// Its label, or `START`.
    pub shape: String,
    /// The label as the schema would write it.
    pub name: String,
    /// The two containments in a word.
    pub change: Change,
    /// Whether the older shape is contained in the newer. A counterexample used to pass, and now fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward: Option<Containment>,
    /// Whether the newer shape is contained in the older. A counterexample used to fail, and now passes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward: Option<Containment>,
}

/// Two versions of a schema, shape by shape.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Comparison {
    /// Whether all that used to pass still does. It is "no" also if a shape was removed.
    pub compatible: Verdict,
    /// The older schema's shapes in their order, then those that were added.
    pub shapes: Vec<ShapeChange>,
}

/// A shape, where it is declared and where the prover has it.
#[derive(Clone, Copy)]
struct Subject<'a> {
    schema: &'a Schema,
    target: Target,
    claim: Claim,
}

impl Schema {
    /// Whether every node that has `shape` here, in any graph, has one of `other_shapes` in `other`.
    ///
    /// ```
    /// use dshex::{Schema, SchemaOptions, Verdict};
    ///
    /// let old = Schema::parse("<S> { <name> LITERAL }", &SchemaOptions::default())?;
    /// let new = Schema::parse("<S> { <name> LITERAL+ }", &SchemaOptions::default())?;
    /// assert_eq!(old.contained_in(&new, "S", &["S"])?.verdict, Verdict::Yes);
    /// assert_eq!(new.contained_in(&old, "S", &["S"])?.verdict, Verdict::No);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn contained_in(
        &self,
        other: &Self,
        shape: &str,
        other_shapes: &[&str],
    ) -> Result<Containment, Error> {
        let mut targets = vec![(self, self.target(shape, ErrorKind::Usage)?)];
        for label in other_shapes {
            targets.push((other, other.target(label, ErrorKind::Usage)?));
        }
        let (model, subjects) = model(&targets);
        Ok(Judge::new(&model).containment(subjects[0], &subjects[1..], ["this schema", "the other"]))
    }

    /// What each shape accepts in `newer`, against what it accepts here.
    pub fn compare(&self, newer: &Self) -> Comparison {
        let mut targets = Vec::new();
        for schema in [self, newer] {
            let start = schema.start.map(|expr| Target { decl: None, expr });
            let declared =
                schema.decl_ids().map(|decl| Target { decl: Some(decl), expr: schema[decl].referent });
            targets.extend(start.into_iter().chain(declared).map(|target| (schema, target)));
        }
        let (model, subjects) = model(&targets);
        let (old, new) = subjects.split_at(self.decls.len() + usize::from(self.start.is_some()));
        let mut judge = Judge::new(&model);
        let mut shapes = Vec::new();
        for &before in old {
            let Some(after) = before.counterpart(newer).map(|place| new[place]) else {
                shapes.push(before.with_change(Change::Removed));
                continue;
            };
            let backward = judge.containment(before, &[after], ["the old schema", "the new"]);
            let forward = judge.containment(after, &[before], ["the new schema", "the old"]);
            let change = match (backward.verdict, forward.verdict) {
                (Verdict::Yes, Verdict::Yes) => Change::Unchanged,
                (Verdict::Yes, Verdict::No) => Change::Wider,
                (Verdict::No, Verdict::Yes) => Change::Narrower,
                (Verdict::No, Verdict::No) => Change::Neither,
                _ => Change::Unknown,
            };
            shapes.push(ShapeChange {
                backward: Some(backward),
                forward: Some(forward),
                ..before.with_change(change)
            });
        }
        let verdicts = || {
            shapes
                .iter()
                .map(|shape| shape.backward.as_ref().map_or(Verdict::No, |backward| backward.verdict))
        };
        let worst =
            [Verdict::No, Verdict::Unknown].into_iter().find(|&bad| verdicts().any(|verdict| verdict == bad));
        shapes.extend(
            new.iter()
                .filter(|after| after.counterpart(self).is_none())
                .map(|after| after.with_change(Change::Added)),
        );
        Comparison { compatible: worst.unwrap_or(Verdict::Yes), shapes }
    }
}

fn model<'a>(targets: &[(&'a Schema, Target)]) -> (Model<'a>, Vec<Subject<'a>>) {
    let roots: Vec<_> = targets.iter().map(|&(schema, target)| (schema, target.expr)).collect();
    let (model, claims) = Model::new(&roots);
    (
        model,
        targets
            .iter()
            .zip(claims)
            .map(|(&(schema, target), claim)| Subject { schema, target, claim })
            .collect(),
    )
}

impl Subject<'_> {
    fn name(self) -> String {
        self.schema.name(self.target.decl)
    }

    /// The place of the shape with the same label, among the start and the declarations of `other`.
    fn counterpart(self, other: &Schema) -> Option<usize> {
        match self.schema.label(self.target) {
            START if self.target.decl.is_none() => other.start.map(|_| 0),
            label => other.decl(label).map(|decl| decl.0 as usize + usize::from(other.start.is_some())),
        }
    }

    fn with_change(self, change: Change) -> ShapeChange {
        let shape = self.schema.label(self.target).to_owned();
        ShapeChange { shape, name: self.name(), change, backward: None, forward: None }
    }

    /// What the validator says of `node`.
    fn outcome(self, graph: &Graph, node: &Term) -> Option<Outcome> {
        let plain = Names::default();
        let shape = self.target.decl.map_or(START.to_owned(), |decl| plain.label(&self.schema[decl].label));
        let map = format!("{}@{shape}", plain.term(node.as_ref()));
        self.schema.validate(graph, Some(&map), &ValidateOptions::default()).ok()?.results().next()
    }
}

struct Judge<'a> {
    prover: Prover<'a>,
    work: u64,
    room: usize,
}

impl<'a> Judge<'a> {
    fn new(model: &'a Model<'a>) -> Self {
        Self { prover: Prover::new(model, Budget::new(WORK)), work: WORK, room: ROOM }
    }

    /// `places` are what to call the two schemas.
    fn containment(
        &mut self,
        inner: Subject<'_>,
        outer: &[Subject<'_>],
        [here, there]: [&str; 2],
    ) -> Containment {
        let answer = |verdict, reason| Containment { verdict, reason, counterexample: None };
        let others = words::list(&outer.iter().map(|subject| subject.name()).collect::<Vec<_>>(), "or");
        let (name, others) =
            (inner.name(), if outer.is_empty() { "any of the given shapes".to_owned() } else { others });
        let claims: Vec<Claim> =
            outer.iter().map(|subject| subject.claim.negated()).chain([inner.claim]).collect();
        self.prover.budget = Budget::new(self.work);
        let sketch = match self.prover.decide(&claims) {
            Ok(Some(sketch)) => sketch,
            Ok(None) => {
                return answer(
                    Verdict::Yes,
                    format!("every node that has {name} in {here} has {others} in {there}"),
                );
            }
            Err(Exhausted) => {
                self.work = (self.work / 2).max(LEAST_WORK);
                return answer(
                    Verdict::Unknown,
                    "the shapes can be combined in too many ways to try them all".to_owned(),
                );
            }
        };
        self.room = self.room.max(LEAST_ROOM);
        for style in STYLES {
            if let Some(example) = counterexample::build(&mut self.prover, &claims, style, &mut self.room)
                && let Ok(graph) = Graph::parse(&example.data, &GraphOptions::default())
                && inner.outcome(&graph, &example.node).is_some_and(|outcome| outcome.conformant)
                && let Some(reasons) = (outer.iter())
                    .map(|subject| {
                        subject.outcome(&graph, &example.node).filter(|outcome| !outcome.conformant)
                    })
                    .map(|outcome| Some(format!("; {}", outcome?.reason?)))
                    .collect::<Option<String>>()
            {
                let node =
                    words::clip(&graph.names().or(&inner.schema.names).term(example.node.as_ref()), 80);
                let reason = format!(
                    "{node} has {name} in {here}, but not {others} in {there}{}",
                    reasons.replacen(';', ":", 1)
                );
                return Containment { verdict: Verdict::No, reason, counterexample: Some(example) };
            }
        }
        let unconfirmed = match self.room {
            0 => "no proof was found, and a counterexample would be too large to write out",
            _ => {
                "no proof was found, and the validator rejected the counterexamples that were tried; \
                  the usual causes are inverse constraints, and deep nesting of EXTRA or NOT"
            }
        };
        answer(Verdict::Unknown, sketch.doubt.as_deref().unwrap_or(unconfirmed).to_owned())
    }
}
