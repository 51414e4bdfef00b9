//! A short shape map for a draft: patterns where they select only the right nodes, and then single nodes.

use hashbrown::HashMap;

use super::classes::Classes;
use super::data::Data;
use crate::graph::TermId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pattern {
    Type(TermId),
    SubjectsOf(TermId),
    ObjectsOf(TermId),
}

pub(super) fn write(data: &Data<'_>, classes: &Classes, labels: &[String]) -> String {
    let (graph, names) = (data.graph, data.graph.names());
    let (mut places, mut selections) = (HashMap::new(), Vec::<(Pattern, Vec<TermId>)>::new());
    for [subject, predicate, object] in graph.id_triples() {
        let by_type = data.is_typing(predicate, object).then_some((Pattern::Type(object), subject));
        for (pattern, node) in by_type
            .into_iter()
            .chain([(Pattern::SubjectsOf(predicate), subject), (Pattern::ObjectsOf(predicate), object)])
        {
            let place = *places.entry(pattern).or_insert(selections.len());
            if place == selections.len() {
                selections.push((pattern, Vec::new()));
            }
            let nodes = &mut selections[place].1;
            nodes.extend((nodes.last() != Some(&node)).then_some(node));
        }
    }
    // For each class that is not a type's, the patterns that select only its nodes.
    let mut fitting: Vec<Vec<u64>> = vec![Vec::new(); labels.len()];
    for (place, (pattern, nodes)) in (0..).zip(&selections) {
        let of = |node: &TermId| &classes.of[node.index()];
        if let [class] = of(&nodes[0])[..]
            && nodes.iter().all(|node| of(node)[..] == [class])
        {
            let rank = match pattern {
                Pattern::Type(_) => 0,
                Pattern::ObjectsOf(_) => u32::MAX - 2 * nodes.len() as u32,
                Pattern::SubjectsOf(_) => u32::MAX - 2 * nodes.len() as u32 + 1,
            };
            fitting[class as usize].push(u64::from(rank) << 32 | place);
        }
    }

    let (mut lines, mut is_covered) = (Vec::new(), vec![false; graph.term_count()]);
    for (class, label) in labels.iter().enumerate() {
        let written = |pattern| match pattern {
            Pattern::Type(kind) => format!("{{FOCUS a {}}}@{label}", names.term(graph.term(kind))),
            Pattern::SubjectsOf(p) => {
                format!("{{FOCUS {} _}}@{label}", names.predicate(graph.term(p).lexical()))
            }
            Pattern::ObjectsOf(p) => {
                format!("{{_ {} FOCUS}}@{label}", names.predicate(graph.term(p).lexical()))
            }
        };
        if let Some(kind) = classes.types[class] {
            lines.push(written(Pattern::Type(kind)));
            continue;
        }
        fitting[class].sort_unstable();
        for (pattern, nodes) in fitting[class].iter().map(|&key| &selections[key as u32 as usize]) {
            if nodes.iter().filter(|node| !std::mem::replace(&mut is_covered[node.index()], true)).count() > 0
            {
                lines.push(written(*pattern));
            }
        }
        let rest = classes.members[class].iter().filter(|node| !is_covered[node.index()]);
        lines.extend(rest.map(|&node| format!("{}@{label}", names.term(graph.term(node)))));
    }
    if lines.is_empty() { String::new() } else { lines.join(",\n") + "\n" }
}
