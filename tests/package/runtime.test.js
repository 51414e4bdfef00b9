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

scenario(
  "a failed `init` says what to do",
  `await assert.rejects(init("absent.wasm"), { message: /ENOENT.*\\n {2}help: call init\\(\\) with no argument/ });
   // A module whose one import is the function "f" of the glue, as a module of another version might have.
   const glue = WebAssembly.Module.imports(new WebAssembly.Module(bytes))[0].module;
   const imports = [1, glue.length, ...Buffer.from(glue), 1, ...Buffer.from("f"), 0, 0];
   const other = Uint8Array.of(...bytes.subarray(0, 8), 1, 4, 1, 0x60, 0, 0, 2, imports.length, ...imports);
   await assert.rejects(init(other), { message: /help: the module must be .* the same version/ })`,
);

scenario(
  "running out of memory is told apart from a bug, and says how to give memory back",
  `assert.throws(exhaust, ({ diagnostics: [{ message, help, args }] }) => {
     assert.match(message, /run out of memory/);
     assert.match(help, /free\\(\\)/);
     assert.deepEqual(args, { cause: "memory" });
     return true;
   })`,
);

scenario(
  "the message and the place of a panic reach the error and the console",
  `let memory, logged;
   WebAssembly.Instance = class extends WebAssembly.Instance {
     constructor(...args) {
       super(...args);
       memory = this.exports.memory;
     }
   };
   console.error = (text) => (logged = text);

   // Terms lie end to end in one string. A character across the start of one makes Rust refuse to slice it.
   const graph = Graph.parse("<n> <p> <landmark> .");
   const heap = Buffer.from(memory.buffer);
   for (let at = heap.indexOf("landmark"); at >= 0; at = heap.indexOf("landmark", at)) heap.write("é", at - 1);

   assert.throws(() => graph.triples(), (error) => {
     const { cause, message, place } = error.diagnostics[0].args;
     assert.equal(cause, "bug");
     assert.match(message, /not a char boundary/);
     assert.match(place, /^src\\/graph\\/\\w+\\.rs:\\d+:\\d+$/);
     for (const text of [error.message, logged]) assert.ok(text.includes(message) && text.includes(place), text);
     return isTrap(error);
   });
   assert.throws(exhaust, /run out of memory/)`,
);
