// Holds docs/codes.md equal to the codes in the source of the crate, the package and the command.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../package/support.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, captured]) => captured);

/** Without its tests and its comments. */
function sourceOf(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((path) => /\.(rs|ts)$/.test(path) && !/tests|testing|properties|reference|generated/.test(path))
    .map((path) => read(join(folder, path)).split(/#\[cfg\(test\)\]\nmod \w+ \{/)[0])
    .join("\n")
    .replace(/^\s*\/\/.*/gm, "");
}

/** A code may pass through any function, so every string that has the look of one is taken, but for these. */
const NOT_CODES = ["kebab-case", "y-m", "y-m-d"];

function codesOfCrate() {
  const source = sourceOf("src");
  const failures = /fn code\(self\)[^]*?\n {4}\}/.exec(read("src/explain/failure_kind.rs"))[0];
  return [
    ...captures(source, /"([a-z]+(?:-[a-z]+)+)"/g).filter((code) => !NOT_CODES.includes(code)),
    // One word alone is known by its place.
    ...captures(source, /(?:Diagnostic::new\(|limit\(|usage\(|breach\(|found\(|\bcode: )\s*"([a-z]+)"/g),
    ...captures(failures, /"([a-z]+)"/g),
  ];
}

const TEMPLATES = { "no-${what}": ["no-hints", "no-labels"], "max-${what}": ["max-triples", "max-requests"] };

function codesOfPackage() {
  const expressions = captures(sourceOf("pkg/src"), /(?:usageError\(|SourceError\(|\bcode: )\s*([^,;\n]+),/g);
  return expressions
    .flatMap((expression) => captures(expression, /["`]([^"`]+)["`]/g))
    .flatMap((code) => TEMPLATES[code] ?? code);
}

test("the list of codes has each that can be given, once, and no other", () => {
  const listed = captures(read("docs/codes.md"), /^\| (`.*?) \|/gm).flatMap((cell) =>
    captures(cell, /`(.*?)`/g),
  );
  assert.deepEqual(listed.sort(), [...new Set([...codesOfCrate(), ...codesOfPackage()])].sort());
});
