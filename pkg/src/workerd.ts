// The entry for Cloudflare's runtime, which compiles no bytes at run time, but imports a module compiled.
import compiled from "./dshex.wasm";
import { useHost, wasm } from "./runtime.js";

useHost({
  load: async (source) => wasm.initSync({ module: source ?? compiled }),
  loadNow: () => wasm.initSync({ module: compiled }),
  advice: "call init() with no argument, and have the bundler keep each .wasm file as a CompiledWasm module",
});

export * from "./api.js";
