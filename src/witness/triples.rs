//! The triples that a conformant node matches with: its own, and all that it reaches.

use hashbrown::HashSet;
use serde::Serialize;

use super::conformant::Conformant;
use crate::graph::{Graph, Term, Triple};
use crate::schema::{Schema, ShapeMap};
use crate::text::{Error, Range};
use crate::typing::{Query, Taken, ValidateOptions, Validation};

/// How a node conforms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Matched {
    /// A triple is here once for each shape that took it: under AND that may be several.
    pub triples: Vec<MatchedTriple>,
}

/// A triple, and the constraint that took it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct MatchedTriple {
    /// The node is its subject or, under an inverse constraint, its object.
    pub triple: Triple,
    /// Where the constraint was written.
    pub schema_range: Range,
    /// One for each group around the constraint that may repeat, the outermost first.
    pub repetitions: Vec<Repetition>,
}

/// One repetition of a group.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Repetition {
    /// Where the group was written.
    pub schema_range: Range,
    /// From 0. The count runs on through the repetitions of the groups around it.
    pub index: usize,
}

impl Schema {
    /// Which constraint of `shape`, a label or `"START"`, took each triple of `node`, if the node conforms.
    ///
    /// ```
    /// use dshex::{Graph, Schema, Term};
    ///
    /// let schema = Schema::parse("<S> { <p> . ; <p> [1] }", &Default::default())?;
    /// let graph = Graph::parse("<n> <p> 1, 2 .", &Default::default())?;
    ///
    /// let matched = schema.matched(&graph, &Term::Iri("n".into()), "S", &Default::default())?.unwrap();
    /// let columns: Vec<_> = matched.triples.iter().map(|taken| taken.schema_range.start.column).collect();
    /// assert_eq!(columns, [15, 7]);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn matched(
        &self,
        graph: &Graph,
        node: &Term,
        shape: &str,
        options: &ValidateOptions<'_>,
    ) -> Result<Option<Matched>, Error> {
        let Some(Conformant { mut typer, node, goal }) = self.conformant(graph, node, shape, options)? else {
            return Ok(None);
        };
        let mut triples = Vec::new();
        for found in typer.witness(node, goal)?.matches {
            for (Taken { arc, atom }, repetitions) in found.taken.iter().zip(typer.repetitions(&found)) {
                let constraint = self.plan(found.shape).slots[*atom as usize].constraint;
                let repetitions = repetitions.into_iter().map(|(group, index)| Repetition {
                    schema_range: self.range(self[group].site),
                    index: index as usize,
                });
                triples.push(MatchedTriple {
                    triple: graph.triple(arc.triple(node)),
                    schema_range: self.range(self[constraint].site),
                    repetitions: repetitions.collect(),
                });
            }
        }
        Ok(Some(Matched { triples }))
    }

    /// The triples that the map's conformant nodes match with, through their references. The map's warnings are the
    /// graph's. Triples that a NOT looks at are not among them, so there a node's verdict may change.
    ///
    /// ```
    /// use dshex::{Graph, Schema, ShapeMap};
    ///
    /// let schema = Schema::parse("<S> { <name> . ; <knows> @<S> * }", &Default::default())?;
    /// let graph = Graph::parse("<a> <name> 'A' ; <knows> <b> ; <age> 7 . <b> <name> 'B' .", &Default::default())?;
    /// assert_eq!(schema.extract(&graph, ShapeMap::Text("<a>@<S>"), &Default::default())?.len(), 3);
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn extract(
        &self,
        graph: &Graph,
        map: ShapeMap<'_>,
        options: &ValidateOptions<'_>,
    ) -> Result<Graph, Error> {
        let Query { nodes, questions, warnings } = Query::new(self, graph, map)?;
        let mut validation = Validation::start_with(self, nodes, options)?;
        let (mut stack, mut seen, mut kept) = (Vec::new(), HashSet::new(), HashSet::new());
        for question in questions {
            let pair = (question.node, self.goal(question.target.expr));
            if validation.conforms(question.node, question.target.expr)? && seen.insert(pair) {
                stack.push(pair);
            }
        }
        while let Some((node, goal)) = stack.pop() {
            for found in validation.typer.witness(node, goal)?.matches {
                for Taken { arc, atom } in found.taken {
                    kept.insert(arc.triple(node));
                    let value = self.plan(found.shape).slots[atom as usize]
                        .value
                        .filter(|&value| !self.is_local(value));
                    stack.extend(value.map(|value| (arc.other, value)).filter(|&pair| seen.insert(pair)));
                }
            }
        }
        let triples = Vec::from_iter(graph.id_triples().filter(|triple| kept.contains(triple)));
        Ok(graph.excerpt(&triples).with_names(graph.names().or(&self.names)).with_warnings(warnings))
    }
}
