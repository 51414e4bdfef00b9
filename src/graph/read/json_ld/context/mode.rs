//! The flags with which a local context is processed (JSON-LD 1.1 API, 4.1.2).

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
    pub(super) overrides_protected: bool,
    pub(super) propagates: bool,
    pub(super) is_remote: bool,
}

impl Mode {
    /// For the `@context` of an object.
    pub const EMBEDDED: Self = Self { overrides_protected: false, propagates: true, is_remote: false };
    pub const PROPERTY_SCOPED: Self = Self { overrides_protected: true, ..Self::EMBEDDED };
    pub const TYPE_SCOPED: Self = Self { propagates: false, ..Self::EMBEDDED };
}
