// The Node entry's own `TextDecoder` and `TextEncoder`, since jsdom hides the global ones. The build puts them
// in the place of those globals, in wasm-bindgen's code too, so nothing is added to the caller's.
export const { TextDecoder, TextEncoder } = process.getBuiltinModule?.("node:util") ?? globalThis;
