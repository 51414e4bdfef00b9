// Runs `bench/bare.rs`, which `build.sh` puts beside this file's bundle.
import { readFileSync } from "node:fs";
import { first, report } from "./protocol.js";

const glue = new URL("../bare/bare.js", import.meta.url);
const { count, initSync } = (await import(glue.href)) as {
  count(turtle: Uint8Array): number;
  initSync(options: { module: BufferSource }): void;
};
initSync({ module: readFileSync(new URL("bare_bg.wasm", glue)) });

const bytes = new TextEncoder().encode(first.data);
await report(() => {
  if (count(bytes) === 0) throw new Error("no triple was read");
  return [];
});
