//! Node constraints: what can be said of a term without looking at its arcs.
