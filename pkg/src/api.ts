// Everything that the package exports. `browser.ts` and `node.ts` add the way to load the module.
export * from "./analysis.js";
export { type ErrorKind, ShexError } from "./error.js";
export { Graph } from "./graph.js";
export { convertSchema } from "./loader.js";
export { init } from "./runtime.js";
export { Schema } from "./schema.js";
export * from "./translate.js";
export type * from "./types.js";
