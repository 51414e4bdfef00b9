//! Tools for schemas: their classes, inference from data, and containment.
