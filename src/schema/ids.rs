//! The numbers by which a schema's parts are known.

macro_rules! ids {
    ($($id:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $id(pub u32);
    )*};
}

ids!(DeclId, ExprId, ShapeId, TripleId);

/// A predicate that some constraint names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PredicateId(pub u32);

/// An expression or its negation. The expression is neither a reference nor a NOT.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Goal(pub u32);

impl Goal {
    pub(super) fn of(expr: ExprId) -> Self {
        Self(expr.0 << 1)
    }

    pub fn expr(self) -> ExprId {
        ExprId(self.0 >> 1)
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

/// A shape that can be asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Target {
    /// `None` for START.
    pub decl: Option<DeclId>,
    pub expr: ExprId,
}
