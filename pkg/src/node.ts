// The entry for Node, which loads the module when it is first needed. It is built as CommonJS, and `import`
// is given the same instance.
//
// Bundlers for servers lose a file that is found by its path, and some cannot require a builtin. So the
// module comes as JavaScript, and builtins are asked for only at run time.
import { useHost, wasm } from "./runtime.js";
import type { WasmSource } from "./types.js";

function ownBytes(): Uint8Array {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a use of the module pays for it.
  return Buffer.from(require("./base64.cjs"), "base64");
}

/** The bytes that a path, a URL or a response stands for. */
async function contentOf(source: WasmSource): Promise<WasmSource> {
  // Under jsdom, a URL from Node is no instance of the global `URL`.
  if (typeof source === "string" || "href" in Object(source)) {
    const place = String(source);
    if (/^(https?|data|blob):/.test(place)) return contentOf(await fetch(place));
    // Test runners may refuse `import()`, and Node before 20.16 has nothing else.
    const { readFileSync } = process.getBuiltinModule?.("node:fs") ?? (await import("node:fs"));
    return readFileSync(place.startsWith("file:") ? new URL(place) : place);
  }
  if (!("arrayBuffer" in Object(source))) return source;
  const response = source as Response;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

// `initSync` leaves alone an instance that a call has made while `load` was waiting.
useHost({
  load: async (source) => wasm.initSync({ module: await contentOf(source ?? ownBytes()) }),
  loadNow: () => wasm.initSync({ module: ownBytes() }),
  advice: `call init() with no argument, or with the path, the URL or the bytes of "${ENTRY}/dshex.wasm"`,
});

export * from "./api.js";
