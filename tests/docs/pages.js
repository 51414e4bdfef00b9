// The README and the docs, and what they link to.
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const BLOCK = /^```(.*)\n([^]*?)^```$/gm;

export const pagesIn = (root) =>
  [".", "docs"]
    .flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name)))
    .filter((path) => path.endsWith(".md"));

export const blocksOf = (markdown) =>
  Array.from(markdown.matchAll(BLOCK), ([, kind, text]) => ({ kind, text }));

/** Each link and picture of a page that is not on the web, as the `file` under `root` and the `anchor` in it. */
export function linksOf(root, page) {
  const prose = readFileSync(join(root, page), "utf8")
    .replace(BLOCK, "")
    .replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)/g), ([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

/** As code hosts make them of the headings. */
export function anchorsOf(markdown) {
  return Array.from(markdown.replace(BLOCK, "").matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}
