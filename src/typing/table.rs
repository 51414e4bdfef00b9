//! Typings of a whole graph: which shapes each node has, with no shape map.

use serde::Serialize;

use super::{Nodes, Typer, ValidateOptions, single};
use crate::graph::{Graph, TermId, TermRef};
use crate::schema::{DeclId, Schema};
use crate::text::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypingMode {
    /// The maximal typing: every shape that a node satisfies.
    Multi,
    /// One shape for each node, which is also the only one that references to the node can count on.
    Single,
}

#[derive(Debug, Serialize)]
pub(crate) struct Typing<'a> {
    pub nodes: Vec<Typed<'a>>,
    /// Whether every node has a shape.
    pub complete: bool,
}

#[derive(Debug, Serialize)]
pub(crate) struct Typed<'a> {
    pub node: TermRef<'a>,
    pub shapes: Vec<&'a str>,
}

impl Schema {
    pub(crate) fn typing<'a>(
        &'a self,
        graph: &'a Graph,
        mode: TypingMode,
        options: &ValidateOptions<'_>,
    ) -> Result<Typing<'a>, Error> {
        let mut is_node = vec![false; graph.term_count()];
        for [subject, _, object] in graph.id_triples() {
            is_node[subject.index()] = true;
            is_node[object.index()] = graph.term(object).is_resource();
        }
        let members: Vec<TermId> =
            (0..graph.term_count() as u32).map(TermId).filter(|id| is_node[id.index()]).collect();

        let nodes = Nodes::new(graph);
        let mut typer = Typer::new(self, &nodes, options);
        let mut shapes: Vec<Vec<DeclId>> = vec![Vec::new(); graph.term_count()];
        if typer.failing_action(&self.start_actions, None, None)?.is_none() {
            for &node in &members {
                for decl in self.decl_ids() {
                    let holds = match mode {
                        TypingMode::Multi => typer.satisfies(node, self[decl].referent)?,
                        TypingMode::Single => {
                            !self[decl].is_abstract && typer.satisfies(node, self[decl].definition)?
                        }
                    };
                    shapes[node.index()].extend(holds.then_some(decl));
                }
            }
        }
        if mode == TypingMode::Single {
            shapes = single::narrow(&mut typer, &members, shapes)?;
        }

        let labels =
            |node: TermId| shapes[node.index()].iter().map(|&decl| self[decl].label.as_str()).collect();
        let nodes: Vec<Typed<'_>> =
            members.iter().map(|&node| Typed { node: graph.term(node), shapes: labels(node) }).collect();
        Ok(Typing { complete: nodes.iter().all(|typed| !typed.shapes.is_empty()), nodes })
    }
}
