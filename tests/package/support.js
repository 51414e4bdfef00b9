// What the tests of the package and of its command share.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "pkg/dist/cli/main.js");
export const DATA = resolve(ROOT, process.env.DSHEX_TEST_DATA ?? "../shared");

const absence = `the test data is not at ${DATA}; set DSHEX_TEST_DATA to its folder`;

/** The options of a test that reads the shared data. Without the data it is skipped, or in CI left to fail. */
export const NEEDS_DATA = { skip: !existsSync(join(DATA, "shextest")) && !process.env.CI && absence };

export const readData = (path) => readFileSync(join(DATA, path), "utf8");
export const readDataJson = (path) => JSON.parse(readData(path));

/** The entries of a list in the shared data. A loop over too few of them would pass, and prove little. */
export function readEntries(path, count) {
  const entries = readDataJson(path);
  assert.ok(entries.length >= count, `${path} has ${entries.length} entries, and should have ${count}`);
  return entries;
}

export const EX = "http://example.org/";
export const XSD = "http://www.w3.org/2001/XMLSchema#";
export const PREFIXES = {
  "": EX,
  foaf: "http://xmlns.com/foaf/0.1/",
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  xsd: XSD,
};

/** A folder with the given files, which is removed when the test `t` ends. */
export function folderWith(t, files) {
  const folder = mkdtempSync(join(tmpdir(), "dshex-"));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command, and returns its `status`, `stdout` and `stderr`. */
export function dshex(args, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: "utf8",
    ...options,
  });
}

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

/** The ways in which editors save a text. */
export const SAVINGS = {
  "UTF-8": (text) => text,
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final line end": (text) => text.trimEnd(),
};
