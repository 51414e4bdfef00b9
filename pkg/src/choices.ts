// The values of the options that take one of a few names. The package checks them, and the command lists them.

export const GRAPH_FORMATS = ["turtle", "ntriples", "trig", "nquads", "jsonld", "rdfxml"] as const;
export const SCHEMA_FORMATS = ["shexc", "shexj", "shexr"] as const;
export const DIALECTS = ["shex2", "2014"] as const;
export const TYPING_MODES = ["multi", "single"] as const;
export const INFER_METHODS = ["typed", "deterministic", "singular"] as const;
export const OCL_TARGETS = ["shexc", "shacl", "spin"] as const;
