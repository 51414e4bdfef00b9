//! Typings of a whole graph: which shapes each node has, with no shape map.

use std::fmt;

use serde::Serialize;

use super::candidates::Candidates;
use super::typer::{MAX_PAIRS, too_many_pairs};
use super::{ValidateOptions, Validation, single};
use crate::graph::{Graph, Names, Term, TermId};
use crate::schema::{DeclId, Schema};
use crate::text::Error;

/// How many shapes a typing gives to a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub enum TypingMode {
    /// Every shape that it satisfies: the maximal typing.
    #[default]
    Multi,
    /// One shape, which is also the only one that references to the node can count on. This takes a search.
    Single,
}

/// The shapes of every node of a graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Typing<'a> {
    /// Each IRI or blank node that is the subject or object of a triple, in the order of first appearance.
    pub nodes: Vec<TypedNode<'a>>,
    /// Whether no node is left without a shape.
    pub complete: bool,
}

/// A node of a typing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TypedNode<'a> {
    /// An IRI or a blank node.
    pub node: Term,
    /// The labels of its shapes, in the schema's order.
    pub shapes: Vec<&'a str>,
}

/// As a shape map, with a line for each shape of each node.
impl fmt::Display for Typing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Names::default();
        for TypedNode { node, shapes } in &self.nodes {
            for shape in shapes {
                writeln!(f, "{node}@{}", names.label(shape))?;
            }
        }
        Ok(())
    }
}

impl Schema {
    /// Finds the shapes of every node, with no shape map.
    ///
    /// ```
    /// use dshex::{Graph, Schema, TypingMode};
    ///
    /// let schema = Schema::parse("<Named> { <name> . }  <Parent> { <child> @<Named> + }", &Default::default())?;
    /// let graph = Graph::parse("<ann> <name> 'Ann' ; <child> <bob> . <bob> <name> 'Bob' .", &Default::default())?;
    ///
    /// let typing = schema.typing(&graph, TypingMode::Multi, &Default::default())?;
    /// assert_eq!(typing.to_string(), "<ann>@<Named>\n<ann>@<Parent>\n<bob>@<Named>\n");
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn typing(
        &self,
        graph: &Graph,
        mode: TypingMode,
        options: &ValidateOptions<'_>,
    ) -> Result<Typing<'_>, Error> {
        let mut is_node = vec![false; graph.term_count()];
        for [subject, _, object] in graph.id_triples() {
            is_node[subject.index()] = true;
            is_node[object.index()] = graph.term(object).is_resource();
        }
        let members: Vec<TermId> =
            (0..graph.term_count() as u32).map(TermId).filter(|id| is_node[id.index()]).collect();

        let mut validation = Validation::start(self, graph, options)?;
        let mut shapes: Vec<Vec<DeclId>> = vec![Vec::new(); graph.term_count()];
        let expr = |decl: DeclId| {
            if mode == TypingMode::Multi { self[decl].referent } else { self[decl].definition }
        };
        let decls = self.decl_ids().filter(|&decl| mode == TypingMode::Multi || !self[decl].is_abstract);
        let goals = Vec::from_iter(decls.map(|decl| (decl, self.goal(expr(decl)))));
        let candidates = Candidates::new(&mut validation.typer, &goals)?;
        // Each candidate will be a pair, so an answer that is out of reach is known to be before any is tried.
        if members.len().saturating_mul(goals.len()) > MAX_PAIRS {
            let mut pairs = 0;
            for &node in &members {
                pairs += candidates.of(&validation.typer, node).len();
                if pairs > MAX_PAIRS {
                    return Err(too_many_pairs());
                }
            }
        }
        for &node in &members {
            for decl in candidates.of(&validation.typer, node) {
                shapes[node.index()].extend(validation.conforms(node, expr(decl))?.then_some(decl));
            }
        }
        if mode == TypingMode::Single {
            shapes = single::narrow(&mut validation.typer, &members, shapes)?;
        }

        let labels =
            |node: TermId| shapes[node.index()].iter().map(|&decl| self[decl].label.as_str()).collect();
        let typed = |&node: &TermId| TypedNode { node: graph.term(node).to_term(), shapes: labels(node) };
        let nodes: Vec<TypedNode<'_>> = members.iter().map(typed).collect();
        Ok(Typing { complete: nodes.iter().all(|typed| !typed.shapes.is_empty()), nodes })
    }
}
