// Holds the crate to the table of folders in architecture.md.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { rustImports } from "./rust-imports.js";
import { ROOT } from "./support.js";

/** In most of these, one file has a type, and the other its methods and the type of one of its fields. */
const MUTUAL = [
  "explain/branches.rs and explain/diagnose.rs",
  "explain/failure.rs and explain/fault.rs",
  "graph/locations.rs and graph/store.rs",
  "graph/names.rs and graph/term.rs",
  "graph/places.rs and graph/store.rs",
  "graph/provenance.rs and graph/store.rs",
  "graph/read/turtle/scanner.rs and graph/read/turtle/terms.rs",
  "schema/compile.rs and schema/load.rs",
  "schema/goal.rs and schema/model.rs",
  "schema/layout.rs and schema/model.rs",
  "schema/map.rs and schema/model.rs",
  "schema/members.rs and schema/model.rs",
  "schema/model.rs and schema/plan.rs",
  "typing/actions.rs and typing/options.rs",
  "typing/actions.rs and typing/typer.rs",
  "typing/neighbourhood.rs and typing/typer.rs",
  "value/datatype.rs and value/number.rs",
  "value/pattern/automaton.rs and value/pattern/mod.rs",
  "value/pattern/look_ahead.rs and value/pattern/mod.rs",
  "value/pattern/mod.rs and value/pattern/parser.rs",
];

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

test("no two files of the crate import each other, but for the known pairs", () => {
  const pairs = imports.filter(({ from, to }) => from < to && graph.get(to).has(from));
  assert.deepEqual(
    pairs.map(({ from, to }) => `${from} and ${to}`).filter((pair) => !MUTUAL.includes(pair)),
    [],
  );
});
