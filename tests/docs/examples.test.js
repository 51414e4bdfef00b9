// Runs the examples of the README and the docs, and holds them to the output that they show.
//
// Each page has a folder of its own, in which the package is installed. Its blocks are taken in their order:
// - A block whose first line is `# name.ext`, or in OCL `-- name.ext`, is saved as that file.
// - In a `console` block each `$ command` is run, and the lines under it are its output.
// - In a `yaml` block each `npx dshex` command is run, and must pass and write the report that the job uploads.
// - Last, the `js` or `ts` blocks are one module, each in the scope of those before it. `// => text` is what a
//   `console.log` prints, and `//   more` continues it.
// White space is not compared, and `…` stands for any text.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { WD, standInFor } from "../live/servers.js";
import { COMMAND, ROOT, folderWith } from "../package/support.js";
import { blocksOf, pagesIn } from "./pages.js";

const RUNNABLE = ["console", "js", "ts"];
const IMPORT = /^import [^;]*;/gm;
const FUNCTIONS = `dshex() { "${process.execPath}" "${COMMAND}" "$@"; }; npx() { "$@"; }; exec 2>&1`;

const LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>";
const WIKIDATA = {
  pages: {
    Q42: `<${WD}Q42> ${LABEL} "Douglas Adams"@en ; <http://www.wikidata.org/prop/direct/P31> <${WD}Q5> .`,
  },
  turtle: Object.entries({ P31: "instance of", Q5: "human", Q571: "book" })
    .map(([id, label]) => `<${WD}${id}> ${LABEL} "${label}"@en .`)
    .join("\n"),
};

/** The stand-in for Wikidata is in this process, which must therefore not wait. */
const run = (cwd, program, ...args) =>
  new Promise((resolve) =>
    execFile(program, args, { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    ),
  );

async function shell(t, cwd, command, lastStatus = 0) {
  const bash = (line) => run(cwd, "bash", "-c", `${FUNCTIONS}\n(exit ${lastStatus})\n${line}`);
  if (!command.includes("--wikidata")) return bash(command);
  const { origin } = await standInFor(t, WIKIDATA);
  const { status, output } = await bash(
    command.replaceAll("--wikidata", `--wikibase ${origin} --entity-prefix ${WD}`),
  );
  return { status, output: output.replaceAll(new URL(origin).host, "www.wikidata.org") };
}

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

async function runSession(t, cwd, session) {
  let last = { status: 0 };
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)/.exec(step);
    last = await shell(t, cwd, command, last.status);
    assertShows(last.output, shown, command);
  }
}

async function runJob(t, cwd, job) {
  const [command, report] = /npx dshex .* > (\S+)/.exec(job);
  assert.deepEqual(await shell(t, cwd, command), { status: 0, output: "" });
  assert.match(readFileSync(join(cwd, report), "utf8"), /"name":"dshex"|<testsuites name="dshex"/);
  assert.ok(job.includes(`: ${report}\n`), `the job does not upload ${report}`);
}

async function runScript(cwd, blocks) {
  const texts = blocks.map(({ text }) => text);
  const imports = new Set(texts.join("").match(IMPORT));
  const body = texts.reduceRight((inner, text) => `{\n${text.replace(IMPORT, "")}${inner}}`, "");
  const isTyped = blocks.some(({ kind }) => kind === "ts");
  writeFileSync(join(cwd, isTyped ? "script.ts" : "script.js"), [...imports, body].join("\n"));
  if (isTyped) {
    const flags = "--strict --skipLibCheck --target es2022 --module nodenext --types node script.ts";
    const compiled = await run(cwd, join(ROOT, "node_modules/.bin/tsc"), ...flags.split(" "));
    assert.deepEqual(compiled, { status: 0, output: "" });
  }
  const shown = Array.from(body.matchAll(/\/\/ =>(.*(?:\n *\/\/ {2}.*)*)/g), ([, text]) =>
    text.replace(/\n *\/\//g, "\n"),
  );
  assert.ok(shown.length > 0, "a script has to show what it prints");
  const { status, output } = await run(cwd, process.execPath, "script.js");
  assertShows(output, shown.join("\n"), "the script");
  assert.equal(status, 0);
}

function projectFor(t) {
  const cwd = folderWith(t, { "package.json": '{ "type": "module" }' });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/dshex"));
  for (const name of ["n3", "@types"])
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  return cwd;
}

const PAGES = pagesIn(ROOT).map((page) => [page, blocksOf(readFileSync(join(ROOT, page), "utf8"))]);

for (const [page, blocks] of PAGES.filter(([, blocks]) =>
  blocks.some(({ kind }) => RUNNABLE.includes(kind)),
)) {
  test(`the examples of ${page}`, async (t) => {
    const cwd = projectFor(t);
    for (const { kind, text } of blocks) {
      const [, name] = /^(?:#|--) ([\w/-]+\.\w+)\n/.exec(text) ?? [];
      if (name) {
        mkdirSync(dirname(join(cwd, name)), { recursive: true });
        writeFileSync(join(cwd, name), text);
      }
      if (kind === "console") await runSession(t, cwd, text);
      if (kind === "yaml") await runJob(t, cwd, text);
    }
    const script = blocks.filter(({ kind }) => kind === "js" || kind === "ts");
    if (script.length > 0) await runScript(cwd, script);
  });
}

test("a command that is shown is in a `console` block, and so is run", () => {
  const isUnrun = ({ kind, text }) => kind === "sh" && /^(npx )?dshex /m.test(text);
  assert.deepEqual(
    PAGES.filter(([, blocks]) => blocks.some(isUnrun)).map(([page]) => page),
    [],
  );
});
