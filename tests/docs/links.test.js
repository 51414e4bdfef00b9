// Every link of the docs leads to a file and a heading, and the README leads to every page.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../package/support.js";
import { anchorsOf, linksOf, pagesIn } from "./pages.js";

const leads = ({ file, anchor }) =>
  existsSync(join(ROOT, file)) &&
  (!anchor || anchorsOf(readFileSync(join(ROOT, file), "utf8")).includes(anchor));

test("no link is broken", () => {
  const links = pagesIn(ROOT).flatMap((page) => linksOf(ROOT, page).map((link) => ({ page, ...link })));
  assert.ok(links.some(({ anchor }) => anchor));
  assert.deepEqual(
    links.filter((link) => !leads(link)),
    [],
  );
});

test("the README links to every page", () => {
  const linked = linksOf(ROOT, "README.md").map(({ file }) => file);
  assert.deepEqual(
    pagesIn(ROOT).filter((page) => !linked.includes(page)),
    ["README.md"],
  );
});
