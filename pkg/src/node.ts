// The entry for Node, which reads the module when it is first needed. It is built as CommonJS, and `import`
// is given the same instance.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { useHost, wasm } from "./runtime.js";
import type { WasmSource } from "./types.js";

const ownFile = () => join(__dirname, "dshex.wasm");

/** The bytes that a path, a URL or a response stands for. */
async function contentOf(source: WasmSource): Promise<WasmSource> {
  if (typeof source === "string" || source instanceof URL) {
    const place = String(source);
    if (/^(https?|data|blob):/.test(place)) return contentOf(await fetch(place));
    return readFileSync(place.startsWith("file:") ? new URL(place) : place);
  }
  if (!("arrayBuffer" in Object(source))) return source;
  const response = source as Response;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

// `initSync` leaves alone an instance that a call has made while `load` was waiting.
useHost({
  load: async (source) => wasm.initSync({ module: await contentOf(source ?? ownFile()) }),
  loadNow: () => wasm.initSync({ module: readFileSync(ownFile()) }),
});

export * from "./api.js";
