//! Translators: shapes to SPARQL, and OCL invariants to shapes.
