// Loading the module, and going on after it has trapped. Each case needs a process of its own.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { ROOT } from "./support.js";

const SETUP = `
  import assert from "node:assert/strict";
  import { readFileSync } from "node:fs";
  import { createRequire } from "node:module";
  import { pathToFileURL } from "node:url";
  import { Graph, Schema, ShexError, init } from "dshex";
  const require = createRequire(process.cwd() + "/");
  const path = require.resolve("dshex/dshex.wasm");
  const bytes = readFileSync(path);
  const conforms = (schema = Schema.parse("<S> { <p> . }"), graph = Graph.parse("<n> <p> 1 .")) =>
    schema.validate(graph, "<n>@<S>").conforms;
  const exhaust = () => Graph.parse(Buffer.alloc(80 << 20, " "));
  const isTrap = (error) =>
    error instanceof ShexError && error.kind === "limit" && error.diagnostics[0].code === "trap";
`;

/** Runs `script` in a Node whose WebAssembly memory ends at 64 MiB, and then validates once more. */
function scenario(name, script) {
  test(name, () => {
    const input = `${SETUP} ${script}; console.log(conforms());`;
    const flags = ["--wasm-max-mem-pages=1024", "--expose-gc", "--input-type=module"];
    const { stdout, stderr } = spawnSync(process.execPath, flags, { cwd: ROOT, input, encoding: "utf8" });
    assert.deepEqual([stderr, stdout], ["", "true\n"]);
  });
}

scenario(
  "`import` and `require` share one module, and need no `init`",
  `assert.equal(require("dshex").Graph, Graph)`,
);

for (const source of [
  "",
  "path",
  "pathToFileURL(path)",
  "bytes",
  "new Uint8Array(bytes).buffer",
  "new Response(bytes)",
  "new WebAssembly.Module(bytes)",
])
  scenario(`init(${source}) can be repeated`, `await Promise.all([init(${source}), init()]); await init()`);

scenario(
  "a failed `init` is an error, and another may follow",
  `for (const source of ["absent.wasm", new Uint8Array(9), new Response("", { status: 404 }), 42])
     await assert.rejects(init(source), { name: "ShexError", kind: "usage", message: /could not be loaded/ });
   await init()`,
);

scenario(
  "what is made while `init` is under way outlives it",
  `let body;
   const loading = init(new Response(new ReadableStream({ start: (controller) => (body = controller) })));
   await new Promise(setImmediate);
   const [schema, graph] = [Schema.parse("<S> { <p> . }"), Graph.parse("<n> <p> 1 .")];
   body.enqueue(bytes);
   body.close();
   await loading;
   assert.ok(conforms(schema, graph))`,
);

scenario(
  "after a trap, schemas still work and graphs say that they are lost",
  `const text = Buffer.from("<S> { <p> . }");
   const [schema, graph] = [Schema.parse("IMPORT <lib>", { imports: { lib: text } }), Graph.parse("")];
   text.fill(0);
   for (const round of [1, 2]) {
     Graph.parse("").free();
     assert.throws(exhaust, isTrap);
     assert.ok(conforms(schema));
   }
   assert.throws(() => graph.size, { kind: "usage", message: /lost when the module stopped/ });
   graph.free();
   gc();
   await new Promise((resolve) => setTimeout(resolve, 10))`,
);

scenario(
  "a trap under a handler ends the validation, even if the handler catches it",
  `const handler = () => [exhaust, () => Graph.parse("")].forEach((work) => assert.throws(work, isTrap));
   const schema = Schema.parse("<S> { } %<x>%");
   assert.throws(() => schema.validate(Graph.parse(""), "<n>@<S>", { actions: { x: handler } }), isTrap)`,
);

scenario(
  "the memory of a graph that is freed is used again",
  `const text = '<n> <p> "' + "a".repeat(4 << 20) + '" .';
   for (let round = 0; round < 30; round++) Graph.parse(text).free()`,
);
