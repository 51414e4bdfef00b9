// Everything that the package exports. `browser.ts` and `node.ts` add the way to load the module.
import { Graph } from "./graph.js";
import { Schema } from "./schema.js";

export * from "./analysis.js";
export { type ErrorKind, ShexError } from "./error.js";
export { convertSchema } from "./loader.js";
export { type WasmSource, init } from "./runtime.js";
export type { Outline } from "./schema.js";
export * from "./translate.js";
export type * from "./types.js";
export { Graph, Schema };

// `using` frees a graph or a schema at the end of its block.
for (const { prototype } of [Graph, Schema]) {
  Object.defineProperty(prototype, Symbol.dispose ?? Symbol.for("Symbol.dispose"), {
    value: prototype.free,
    configurable: true,
    writable: true,
  });
}
