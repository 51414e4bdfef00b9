//! The schema tools.
