// Holds the TypeScript to the tables of architecture.md. An import of types alone counts like any other.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cruise } from "dependency-cruiser";
import { ROOT } from "../package/support.js";

/** These join a tree's folders up, and so may use any of them. */
const JOINTS = ["pkg/src/sources.ts", "pkg/src/sources/index.ts", "pkg/src/cli/main.ts", "www/src/main.tsx"];

const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
const folders = Array.from(page.matchAll(/^\| `((?:pkg|www)\/src[\w/]*)` \|/gm), ([, folder]) => folder);

/** The row of the innermost folder that has `file`. */
function rowOf(file) {
  const holders = folders.filter((folder) => file.startsWith(`${folder}/`));
  assert.ok(holders.length > 0, `no table has the folder of ${file}`);
  return folders.indexOf(holders.sort().at(-1));
}

const trees = ["pkg/src", "www/src"];
const options = { baseDir: ROOT, includeOnly: `^(${trees.join("|")})/`, tsPreCompilationDeps: true };
const circles = { forbidden: [{ name: "circle", from: {}, to: { circular: true } }] };
const { modules } = (await cruise(trees, { ...options, validate: true, ruleSet: circles })).output;
const imports = modules.flatMap(({ source, dependencies }) =>
  dependencies.map(({ resolved, circular }) => ({ from: source, to: resolved, circular })),
);
const listed = (faulty) => imports.filter(faulty).map(({ from, to }) => `${from} imports ${to}`);

test("no file imports itself by way of others", () => {
  assert.ok(imports.length > modules.length && modules.length > 100);
  assert.deepEqual(
    listed(({ circular }) => circular),
    [],
  );
});

test("a folder uses only those above it in its table", () => {
  assert.deepEqual(
    [...folders, ...JOINTS].filter((path) => !existsSync(join(ROOT, path))),
    [],
  );
  assert.deepEqual(
    listed(({ from, to }) => !JOINTS.includes(from) && rowOf(to) > rowOf(from)),
    [],
  );
});
