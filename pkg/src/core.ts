// What `dshex/lite` exports.
export { ShexError } from "./error.js";
export { Graph } from "./graph.js";
export { init } from "./runtime.js";
export { Schema, type TransformOptions } from "./schema.js";
export type * from "./types.js";
