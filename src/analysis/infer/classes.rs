//! What a method of inference gives: the subjects that are to share each shape.

use super::data::Data;
use crate::graph::TermId;

/// Subjects, sorted into classes that are numbered in the order of their first members.
#[derive(Default)]
pub(super) struct Classes {
    /// For each term, its classes. A subject has at least one.
    pub of: Vec<Vec<u32>>,
    pub members: Vec<Vec<TermId>>,
    /// For each class, the type that it stands for.
    pub types: Vec<Option<TermId>>,
}

impl Classes {
    /// With `by_type`, a typed node is in the class of each of its types. The others go by `group`.
    pub fn new(data: &Data<'_>, by_type: bool, group: &mut dyn FnMut(TermId) -> u32) -> Self {
        let mut classes = Self { of: vec![Vec::new(); data.graph.term_count()], ..Self::default() };
        let mut ids: hashbrown::HashMap<(u32, u32), u32> = hashbrown::HashMap::new();
        for node in data.graph.subjects() {
            let mut types: Vec<Option<TermId>> = data.types(node).filter(|_| by_type).map(Some).collect();
            types.resize(types.len().max(1), None);
            for kind in types {
                let key = kind.map_or_else(|| (0, group(node)), |kind| (1, kind.0));
                let class = *ids.entry(key).or_insert(classes.members.len() as u32);
                if class as usize == classes.members.len() {
                    classes.members.push(Vec::new());
                    classes.types.push(kind);
                }
                classes.members[class as usize].push(node);
                classes.of[node.index()].push(class);
            }
        }
        classes
    }
}
