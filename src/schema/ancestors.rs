//! EXTENDS: what each ancestor hands down to a shape.
//!
//! The specification extends only a *main shape* with further conjuncts. Where a reference or a choice
//! stands in that place, the main shape is that of the declaration referred to, or of the branch taken.

use hashbrown::HashSet;

use super::{DeclId, ExprId, ExprKind, Schema, Shape};

/// A declaration as one of its descendants sees it.
pub(crate) struct Ancestor<'a> {
    pub decl: DeclId,
    /// The shape whose constraints join the descendant's.
    pub main: Option<&'a Shape>,
    /// The declarations that it inherits from in its turn.
    pub parents: &'a [DeclId],
    /// What must hold of its share of the triples.
    pub conjuncts: Vec<ExprId>,
    /// The OR that stands in the place of its main shape, if the descendant has taken no branch of it.
    pub open_choice: Option<ExprId>,
}

impl Schema {
    /// Everything that `shape` inherits from, each once, a parent before that parent's own.
    pub(crate) fn ancestors(&self, shape: &Shape) -> Vec<Ancestor<'_>> {
        self.lineage(&shape.parents, &shape.branches)
    }

    /// `decls` and their ancestors, for a descendant that takes `branches`.
    pub(super) fn lineage(&self, decls: &[DeclId], branches: &[ExprId]) -> Vec<Ancestor<'_>> {
        let mut lineage = Vec::new();
        let mut seen = HashSet::new();
        let mut stack: Vec<DeclId> = decls.iter().rev().copied().collect();
        while let Some(decl) = stack.pop() {
            if seen.insert(decl) {
                let ancestor = self.ancestor(decl, branches);
                stack.extend(ancestor.parents.iter().rev());
                lineage.push(ancestor);
            }
        }
        lineage
    }

    fn ancestor(&self, decl: DeclId, branches: &[ExprId]) -> Ancestor<'_> {
        let mut ancestor =
            Ancestor { decl, main: None, parents: &[], conjuncts: Vec::new(), open_choice: None };
        let mut next = Some(self[decl].definition);
        while let Some(expr) = next.take() {
            let conjuncts = self.conjuncts(expr);
            let main = self.main_conjunct(&conjuncts);
            ancestor.conjuncts.extend(conjuncts.into_iter().filter(|&conjunct| Some(conjunct) != main));
            match main.map(|main| &self[main].kind) {
                Some(&ExprKind::Shape(shape)) => {
                    ancestor.main = Some(&self[shape]);
                    ancestor.parents = &self[shape].parents;
                }
                Some(ExprKind::Ref(referred)) => ancestor.parents = std::slice::from_ref(referred),
                Some(ExprKind::Or(members)) => {
                    next = branches.iter().copied().find(|branch| members.contains(branch));
                    ancestor.open_choice = main.filter(|_| next.is_none());
                }
                _ => {}
            }
        }
        ancestor
    }

    /// The specification's main shape is the first conjunct. The test suite also puts it later, so it is
    /// here the first that extends something, or else the first shape, or else the first that leads to one.
    fn main_conjunct(&self, conjuncts: &[ExprId]) -> Option<ExprId> {
        let shapes = conjuncts.iter().filter_map(|&expr| self.as_shape(expr));
        match shapes.min_by_key(|shape| shape.parents.is_empty()) {
            Some(shape) => Some(shape.expr),
            None => conjuncts.iter().copied().find(|expr| self.leads_to_shape[expr.0 as usize]),
        }
    }
}
