// The tarball as a user of Node or of TypeScript gets it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { linksOf, pagesIn } from "../docs/pages.js";
import { PEOPLE, PERSON } from "../package/people.js";
import { ROOT } from "../package/support.js";
import { ENTRIES, VALIDATION, VERDICTS, projectWith, run, tool } from "./support.js";

const TYPED = `
import { Graph, Schema, ShexError, init, type Failure, type Report } from "dshex";

export async function failuresOf(error: unknown): Promise<Failure[] | "limit" | undefined> {
  if (error instanceof ShexError && error.kind === "limit") return error.kind;
  await init(new URL("file:///dshex.wasm"));
  const schema = await Schema.load("", { resolve: async (iri) => iri });
  // @ts-expect-error There is no such format.
  const report: Report = schema.validate(Graph.parse("", { format: "n3" }));
  return report.results[0].failures;
}

let escaped: Graph;
{
  using graph = Graph.parse("");
  escaped = graph;
}
try {
  escaped.triples();
} catch {
  console.log(${VALIDATION});
}
`;

const TYPED_ENTRIES = `
import type { Report } from "dshex";
import { Graph, Schema } from "dshex/lite";
import * as inline from "dshex/inline";
import * as liteInline from "dshex/lite/inline";

export const report: Report = Schema.parse("").validate(Graph.parse(""));
export const converted: string = inline.convertSchema("", { to: "shexj" });
// @ts-expect-error The small entry has no tools.
liteInline.convertSchema("", { to: "shexj" });
`;

const FILES = {
  "entries.js": `
    import { createRequire } from "node:module";
    for (const entry of ${JSON.stringify(ENTRIES)}) {
      const { Graph, Schema } = await import(entry);
      console.log(${VALIDATION}, createRequire(import.meta.url)(entry).Graph === Graph);
    }`,
  "typed-entries.ts": TYPED_ENTRIES,
  "import.js": `import { Graph, Schema } from "dshex"; console.log(${VALIDATION});`,
  "require.cjs": `const { Graph, Schema } = require("dshex"); console.log(${VALIDATION});`,
  "typed.mts": TYPED,
  "typed.cts": TYPED,
  "person.shex": PERSON,
  "people.ttl": PEOPLE,
};

test("the tarball", async (t) => {
  const { folder, tarball, paths } = projectWith(t, FILES);
  const node = (file) => run(folder, process.execPath, file);
  const tsc = (flags) =>
    run(folder, tool("tsc"), "--strict", "--skipDefaultLibCheck", "--target", "es2022", ...flags.split(" "));

  await t.test("has the two modules, the licences, the docs, and nothing else but the package", () => {
    assert.deepEqual(paths.filter((path) => path.endsWith(".wasm")).sort(), [
      "pkg/dist/dshex.wasm",
      "pkg/dist/lite/dshex.wasm",
    ]);
    const others = paths.filter((path) => !/^(pkg\/dist|docs)\//.test(path) && path !== "README.md");
    assert.deepEqual(others.sort(), ["LICENSE-APACHE", "LICENSE-MIT", "NOTICES.txt", "package.json"]);
  });

  await t.test("has all that its README and docs link to", () => {
    const installed = join(folder, "node_modules/dshex");
    const linked = pagesIn(installed).flatMap((page) => linksOf(installed, page).map(({ file }) => file));
    assert.ok(linked.includes("docs/playground.png"));
    assert.deepEqual(
      linked.filter((file) => !paths.includes(file)),
      [],
    );
  });

  await t.test("works by import and by require", () => {
    assert.deepEqual(["import.js", "require.cjs"].map(node), [VERDICTS, VERDICTS]);
  });

  await t.test("gives `import` and `require` one instance of each entry", () => {
    assert.deepEqual(
      node("entries.js").split("\n"),
      ENTRIES.map(() => `${VERDICTS} true`),
    );
  });

  await t.test("has a command for npx", () => {
    const npx = (line) => run(folder, "npx", "--offline", "--no", "--", "dshex", ...line.split(" "));
    assert.equal(npx("validate -s person.shex -m :john@:Person people.ttl"), "1 conformant, 0 nonconformant");
    assert.equal(npx("--version"), JSON.parse(readFileSync(join(ROOT, "package.json"))).version);
  });

  await t.test("has types for nodenext, with no DOM", () => {
    tsc("--module nodenext --lib es2022 typed.mts typed.cts");
    assert.deepEqual(["typed.mjs", "typed.cjs"].map(node), [VERDICTS, VERDICTS]);
  });

  await t.test("has types for a bundler", () => {
    assert.equal(tsc("--module esnext --moduleResolution bundler --lib es2022,dom --noEmit typed.mts"), "");
  });

  await t.test("has types for the other entries", () => {
    assert.equal(tsc("--module nodenext --lib es2022 --noEmit typed-entries.ts"), "");
  });

  await t.test("satisfies publint and Are the Types Wrong", () => {
    assert.match(run(folder, tool("publint"), "run", tarball, "--strict"), /All good/);
    assert.match(run(folder, tool("attw"), tarball, "--no-definitely-typed"), /No problems found/);
  });
});

test("NOTICES.txt is what `npm run notices` would write", () => {
  assert.equal(
    run(ROOT, "npm", "run", "--silent", "notices", "--", "--print"),
    readFileSync(join(ROOT, "NOTICES.txt"), "utf8").trim(),
  );
});
