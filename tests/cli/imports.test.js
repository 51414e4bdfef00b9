// Where the command finds a schema's imports: in files, and on the web only when told to.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { listen } from "../browser/support.js";
import { COMMAND, EX, folderWith } from "../package/support.js";
import { table } from "./support.js";

const FILES = {
  "shapes/main.shex": "IMPORT <lib/a> start = @<lib/A>",
  "shapes/lib/a.shex": "IMPORT <b.shex> IMPORT <../main> <A> { <p> @<B> }",
  "shapes/lib/b.shex": "\n<B> IRI",
  "shapes/named.shex": `IMPORT <${EX}lib?v=1>`,
  "shapes/lost.shex": "IMPORT <lib/c>",
  "outside.shex": "<Outside> { }",
  "team/main.shex": "IMPORT <../common.shex> <S> @<../Common>",
  "team/common.shex": "<Decoy> { }",
  "common.shex": "IMPORT <parts/name> <Common> @<parts/Name>",
  "parts/name.shex": "IMPORT <../team/main.shex> IMPORT <../outside> <Name> IRI",
  "data.ttl": "<n> <lib/p> 1 .",
};

table(FILES, [
  ["check shapes/main.shex", 0, /2 shapes/],
  [`check --base ${EX}main.shex shapes/main.shex`, 0, /2 shapes/],
  ["check team/main.shex", 0, /<\.\.\/Common>[^]*<\.\.\/parts\/Name>[^]*<\.\.\/Outside>/],
  ["validate -s team/main.shex -m <n>@<S> data.ttl", 0, /^1 conformant/],
  ["validate -s shapes/main.shex data.ttl", 1, /constraint: shapes\/lib\/[ab].shex:\d:\d+\n +\d \| /],
  [`check --import ${EX}lib?v=1=outside.shex shapes/named.shex`, 0, /1 shape/],
  [
    "check shapes/lost.shex",
    2,
    "",
    /^shapes\/lost.shex:1:8: error: .*there is no file shapes\/lib\/c; .*--import/,
  ],
]);

test("the web is read only with --fetch-imports, and then cannot name a file outside the schema's folder", async (t) => {
  const [requests, pages] = [[], { "/a": "IMPORT <b> <A> { }", "/b": "<B> { }" }];
  const { origin, close } = await listen(({ url }, response) => {
    requests.push(url);
    response.writeHead(url in pages ? 200 : 404).end(pages[url]);
  });
  t.after(close);
  const cwd = join(folderWith(t, FILES), "shapes");
  const check = (path, ...flags) =>
    new Promise((resolve) => {
      const done = (error, stdout, stderr) => resolve(stdout + stderr);
      execFile(process.execPath, [COMMAND, "check", "-", ...flags], { cwd }, done).stdin.end(
        `IMPORT <${origin}${path}>`,
      );
    });

  assert.match(await check("/a"), /error: .*--fetch-imports/);
  assert.deepEqual(requests, []);
  assert.match(await check("/a", "--fetch-imports"), /2 shapes/);
  assert.deepEqual(requests, ["/a", "/b"]);
  assert.match(await check("/absent", "--fetch-imports"), /error: .*404/);

  const outside = pathToFileURL(join(cwd, "../outside.shex"));
  const base = `${origin}/base/`;
  for (const iri of [
    outside,
    base + outside,
    base + outside.pathname,
    `${base}../outside.shex`,
    `${base}%2e%2e/outside.shex`,
  ]) {
    pages["/c"] = JSON.stringify({ type: "Schema", imports: [iri] });
    assert.match(
      await check("/c", "--fetch-imports", "--base", base),
      /error: .*could not be read/,
      `${iri}`,
    );
  }
});

test("after a redirect, an import's relative IRIs lead to the new place", async (t) => {
  const pages = { "/new/a": "IMPORT <b> <A> { }", "/new/b": "<B> { }" };
  const { origin, close } = await listen(({ url }, response) => {
    if (url === "/old/a") response.writeHead(302, { location: "/new/a" }).end();
    else response.writeHead(url in pages ? 200 : 404).end(pages[url]);
  });
  t.after(close);
  const cwd = folderWith(t, { "main.shex": `IMPORT <${origin}/old/a> start = @<${origin}/new/A>` });
  const command = [COMMAND, "check", "--fetch-imports", "main.shex"];
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd });
  assert.match(stdout, /2 shapes/);
});
