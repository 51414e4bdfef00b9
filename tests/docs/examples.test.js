// Runs the examples of the README and the docs, and holds them to the output that they show.
//
// Each page has a folder of its own, in which the package is installed.
// - A block whose first line is `# name.ext`, or in OCL `-- name.ext`, is saved as that file.
// - The `js` blocks are one module, each in the scope of those before it. `// => text` is what a
//   `console.log` prints, and `//   more` continues it. A block marked `js not-run` is left out.
// - In a `console` block each `$ command` is run, and the lines under it are its output.
// White space is not compared, and `…` stands for any text.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { COMMAND, ROOT, folderWith } from "../package/support.js";

const PAGES = [".", "docs"]
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".md"));
const IMPORT = /^import [^;]*;$/gm;
const FUNCTIONS = `dshex() { "${process.execPath}" "${COMMAND}" "$@"; }; npx() { "$@"; }; exec 2>&1`;

function assertShows(actual, shown, title) {
  const squeezed = (text) => text.replace(/\s+/g, "");
  const pattern = squeezed(shown)
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replaceAll("…", ".*");
  assert.ok(
    new RegExp(`^${pattern}$`).test(squeezed(actual)),
    `${title} printed\n${actual}\nand not\n${shown}`,
  );
}

function runScript(blocks, cwd) {
  const imports = new Set(blocks.join("").match(IMPORT));
  const body = blocks.reduceRight((inner, block) => `{\n${block.replace(IMPORT, "")}${inner}}`, "");
  const input = [...imports, body].join("\n");
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    cwd,
    input,
    encoding: "utf8",
  });
  assert.deepEqual([stderr, status], ["", 0]);
  const shown = Array.from(body.matchAll(/\/\/ =>(.*(?:\n *\/\/ {2}.*)*)/g), ([, text]) =>
    text.replace(/\n *\/\//g, "\n"),
  );
  assertShows(stdout, shown.join("\n"), "the script");
}

function runSession(session, cwd) {
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)/.exec(step);
    assertShows(
      spawnSync("bash", ["-c", `${FUNCTIONS}\n${command}`], { cwd, encoding: "utf8" }).stdout,
      shown,
      command,
    );
  }
}

for (const page of PAGES) {
  const markdown = readFileSync(join(ROOT, page), "utf8");
  const blocks = Array.from(markdown.matchAll(/^```(.*)\n([^]*?)^```$/gm), ([, kind, text]) => ({
    kind,
    text,
  }));
  const texts = (wanted) => blocks.filter(({ kind }) => kind === wanted).map(({ text }) => text);

  test(`the examples of ${page}`, (t) => {
    const files = blocks
      .map(({ text }) => [/^(?:#|--) ([\w/-]+\.\w+)\n/.exec(text)?.[1], text])
      .filter(([name]) => name);
    const cwd = folderWith(t, Object.fromEntries(files));
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules/dshex"));
    symlinkSync(join(ROOT, "node_modules/n3"), join(cwd, "node_modules/n3"));
    runScript(texts("js"), cwd);
    for (const session of texts("console")) runSession(session, cwd);
    assert.doesNotMatch(
      texts("sh").join(""),
      /^(npx )?dshex /m,
      "a command that is shown belongs in a `console` block",
    );
  });

  test(`the links of ${page}`, () => {
    const prose = markdown.replace(/^```[^]*?^```$|`[^`\n]*`/gm, "");
    const targets = Array.from(prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => target);
    assert.deepEqual(
      targets.filter((target) => !existsSync(join(ROOT, dirname(page), target))),
      [],
    );
  });
}
