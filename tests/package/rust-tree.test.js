// Holds the crate to the table of folders in architecture.md.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { rustImports } from "./rust-imports.js";
import { ROOT } from "./support.js";

const graph = rustImports();
const imports = [...graph].flatMap(([from, files]) => Array.from(files, (to) => ({ from, to })));

test("imports are followed to the file that defines the name", () => {
  assert.ok(graph.size > 300 && imports.length > 5 * graph.size);
  assert.deepEqual([...graph.get("bag/interval.rs")].sort(), [
    "bag/letter.rs",
    "bag/rule.rs",
    "syntax/cardinality.rs",
  ]);
});

test("a folder of the crate uses only those above it in the table", () => {
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  const folders = Array.from(page.matchAll(/^\| `src\/([\w.]+)` \|/gm), ([, folder]) => folder);
  function rowOf(file) {
    const row = folders.indexOf(file.split("/")[0]);
    assert.ok(row >= 0, `the table does not have the folder of ${file}`);
    return row;
  }
  assert.deepEqual(
    imports.filter(({ from, to }) => rowOf(to) > rowOf(from)),
    [],
  );
});

/** Whether the import leads back to its file. */
function closesCycle({ from, to }) {
  // The loop also visits those that it adds.
  const reached = new Set([to]);
  for (const file of reached) for (const next of graph.get(file)) reached.add(next);
  return reached.has(from);
}

test("no file of the crate imports itself by way of others", () => {
  assert.deepEqual(imports.filter(closesCycle), []);
});
