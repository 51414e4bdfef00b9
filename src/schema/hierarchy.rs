//! EXTENDS: who inherits from a declaration, and so what its label stands for.

use hashbrown::HashSet;

use super::model::Expr;
use super::{DeclId, ExprId, ExprKind, Schema, Shape};

impl Schema {
    /// The members of `expr`, if it is an AND, and of the ANDs among them; or else itself.
    pub(crate) fn conjuncts(&self, expr: ExprId) -> Vec<ExprId> {
        match &self[expr].kind {
            ExprKind::And(members) => members.iter().flat_map(|&member| self.conjuncts(member)).collect(),
            _ => vec![expr],
        }
    }

    pub(crate) fn as_shape(&self, expr: ExprId) -> Option<&Shape> {
        match self[expr].kind {
            ExprKind::Shape(shape) => Some(&self[shape]),
            _ => None,
        }
    }

    pub(crate) fn descends_from(&self, decl: DeclId, ancestor: DeclId) -> bool {
        let (mut stack, mut seen) = (vec![decl], HashSet::new());
        while let Some(decl) = stack.pop() {
            stack.extend(self.parents(decl).filter(|&parent| seen.insert(parent)));
        }
        seen.contains(&ancestor)
    }

    /// The declarations that `decl` directly extends.
    pub(super) fn parents(&self, decl: DeclId) -> impl Iterator<Item = DeclId> {
        let shapes = self.conjuncts(self[decl].definition).into_iter().filter_map(|expr| self.as_shape(expr));
        shapes.flat_map(|shape| shape.parents.iter().copied())
    }

    /// Makes each label that is abstract or extended refer to its family. `order` has parents first.
    /// An abstract label that no concrete shape descends from gets a family with no members.
    pub(super) fn gather_families(&mut self, order: &[u32]) {
        let mut heirs: Vec<Vec<DeclId>> = vec![Vec::new(); self.decls.len()];
        for &id in order.iter().rev() {
            let (decl, mut own_heirs) = (&self[DeclId(id)], std::mem::take(&mut heirs[id as usize]));
            own_heirs.sort_unstable();
            own_heirs.dedup();
            if !decl.is_abstract || !own_heirs.is_empty() {
                self.parents(DeclId(id)).for_each(|parent| heirs[parent.0 as usize].push(DeclId(id)));
            }
            if decl.is_abstract || !own_heirs.is_empty() {
                let itself = (!decl.is_abstract).then_some(decl.definition);
                let members =
                    itself.into_iter().chain(own_heirs.iter().map(|&heir| self[heir].referent)).collect();
                let family = Expr {
                    kind: ExprKind::Family(members),
                    site: decl.site,
                    owner: Some(DeclId(id)),
                    under: None,
                };
                self.decls[id as usize].referent = ExprId(self.exprs.len() as u32);
                self.exprs.push(family);
            }
        }
    }
}
