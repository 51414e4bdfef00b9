// The entry for Node, which reads the module when it is first needed. It is built as CommonJS, and `import`
// is given the same instance.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { useHost } from "./runtime.js";

const read = () => readFileSync(join(__dirname, "dshex.wasm"));

useHost({
  read,
  locate(source = read()) {
    const isPlace = typeof source === "string" || source instanceof URL;
    if (!isPlace || /^(https?|data|blob):/.test(String(source))) return source;
    return readFileSync(String(source).startsWith("file:") ? new URL(source) : source);
  },
});

export * from "./api.js";
