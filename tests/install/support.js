// A new project outside the checkout, with the packed tarball installed in it and no use of the network.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { EVERYONE, PEOPLE, PERSON } from "../package/people.js";
import { ROOT, folderWith } from "../package/support.js";

/** An expression for the verdicts of the paper's first example, given `Schema` and `Graph`. */
export const VALIDATION = `Schema.parse(${JSON.stringify(PERSON)})
  .validate(Graph.parse(${JSON.stringify(PEOPLE)}), "${EVERYONE}")
  .results.map((result) => result.status).join()`;
export const VERDICTS = "conformant,conformant,nonconformant";

export const ENTRIES = ["dshex", "dshex/inline", "dshex/lite", "dshex/lite/inline"];

export const tool = (name) => join(ROOT, "node_modules/.bin", name);

/** Runs a program that must succeed, and returns its output. */
export function run(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  assert.equal(status, 0, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Gives the project's `folder`, its `tarball`, and the `paths` in that. */
export function projectWith(t, files) {
  // The one dependency, which has only types, is linked from the checkout.
  const dependencies = { "@rdfjs/types": `file:${join(ROOT, "node_modules/@rdfjs/types")}` };
  const folder = folderWith(t, {
    "package.json": JSON.stringify({ type: "module", dependencies }),
    ...files,
  });
  // Some versions of npm run `prepare` in spite of --ignore-scripts. With `true` for a shell it does nothing.
  const flags = ["--ignore-scripts", "--script-shell=true", "--offline", `--cache=${join(folder, ".cache")}`];
  const [packed] = Object.values(
    JSON.parse(run(ROOT, "npm", "pack", "--json", `--pack-destination=${folder}`, ...flags)),
  );
  const tarball = join(folder, packed.filename);
  run(folder, "npm", "install", tarball, "--no-audit", ...flags);
  return { folder, tarball, paths: packed.files.map(({ path }) => path) };
}
