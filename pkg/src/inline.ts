// The entry for browsers with the module inside it, for bundlers that copy no files.
import base64 from "./base64.cjs";
import { useHost, wasm } from "./runtime.js";

function ownBytes(): Uint8Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

useHost({
  load: (source) => wasm.default({ module_or_path: source ?? ownBytes() }),
  advice: `call init() with no argument: "${ENTRY}/inline" has the module inside it`,
});

export * from "./api.js";
