// Runs the command for a table of command lines.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dshex, folderWith } from "../package/support.js";

const assertText = (actual, expected) =>
  expected instanceof RegExp ? assert.match(actual, expected) : assert.equal(actual, expected);

/**
 * A test for each row of a command line, its exit status, its output and its errors. It runs in a folder
 * with `files`, and a last word `<name` makes that file the standard input.
 */
export function table(files, rows) {
  for (const [line, status, stdout, stderr = ""] of rows) {
    test(`dshex ${line}`, (t) => {
      const [words, input] = line.split(/ <(?=[\w.]+$)/);
      const run = dshex(words.split(" ").filter(Boolean), {
        cwd: folderWith(t, files),
        input: files[input] ?? "",
      });
      assertText(run.stderr, stderr);
      assertText(run.stdout, stdout);
      assert.equal(run.status, status);
    });
  }
}
