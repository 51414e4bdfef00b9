// The entry for browsers and workers. Bundlers know this form of URL, and copy the file that it names.
import { useHost, wasm } from "./runtime.js";

useHost({
  load: (source) => wasm.default({ module_or_path: source ?? new URL("./dshex.wasm", import.meta.url) }),
  advice: `serve "${ENTRY}/dshex.wasm" and give init() its URL, or import from "${ENTRY}/inline", which needs no file`,
});

export * from "./api.js";
