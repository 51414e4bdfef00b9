//! The coarsest bisimulation of a labelled graph.

use hashbrown::HashMap;

/// Splits `classes` until two vertices share one only if their edges have the same labels and lead
/// to the same classes. An edge is a label and a target. Class numbers are below the number of vertices.
pub(super) fn refine(classes: &mut [u32], edges: &[Vec<(u32, u32)>]) {
    let mut sources = vec![Vec::new(); edges.len()];
    let mut sizes = vec![0; classes.iter().max().map_or(0, |&last| last as usize + 1)];
    for (vertex, edges) in (0u32..).zip(edges) {
        edges.iter().for_each(|&(_, target)| sources[target as usize].push(vertex));
        sizes[classes[vertex as usize] as usize] += 1;
    }
    // Only a vertex with an edge to one that has just moved can differ from the rest of its class.
    let mut suspects: Vec<u32> = (0..edges.len() as u32).collect();
    while !suspects.is_empty() {
        let mut signatures: HashMap<Vec<u64>, usize> = HashMap::new();
        let mut groups: Vec<Vec<u32>> = Vec::new();
        // One that is alone in its class has nothing to differ from, however many edges it has.
        for vertex in suspects.drain(..).filter(|&vertex| sizes[classes[vertex as usize] as usize] > 1) {
            let edge =
                |&(label, target): &(u32, u32)| u64::from(label) << 32 | u64::from(classes[target as usize]);
            let mut signature: Vec<u64> = edges[vertex as usize].iter().map(edge).collect();
            signature.sort_unstable();
            signature.dedup();
            signature.push(classes[vertex as usize].into());
            let group = *signatures.entry(signature).or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(vertex);
        }
        // Where a whole class is suspect its largest group comes last, and so stays.
        let mut order: Vec<u64> =
            (0..).zip(&groups).map(|(i, group)| (group.len() as u64) << 32 | i).collect();
        order.sort_unstable();
        for group in order.into_iter().map(|key| &groups[key as u32 as usize]) {
            let class = classes[group[0] as usize] as usize;
            if group.len() < sizes[class] {
                sizes[class] -= group.len();
                for &vertex in group {
                    classes[vertex as usize] = sizes.len() as u32;
                    suspects.extend(&sources[vertex as usize]);
                }
                sizes.push(group.len());
            }
        }
        suspects.sort_unstable();
        suspects.dedup();
    }
}

/// Numbers texts in the order in which they first come.
#[derive(Default)]
pub(super) struct Numbering(HashMap<String, u32>);

impl Numbering {
    pub fn of(&mut self, text: &str) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry_ref(text).or_insert(next)
    }
}

/// Disjoint sets of the numbers below some bound.
pub(super) struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    /// The set of `kept` keeps its representative.
    pub fn join(&mut self, kept: u32, other: u32) {
        let other = self.find(other);
        self.0[other as usize] = self.find(kept);
    }
}
